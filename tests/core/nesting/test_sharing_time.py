"""How common lines share a nest's time out."""

import pytest

from freecad.sheetmetal_wb.core.geometry.loop import Loop
from freecad.sheetmetal_wb.core.geometry.region import Region
from freecad.sheetmetal_wb.core.nesting.job import Item, NestOptions, Stock
from freecad.sheetmetal_wb.core.nesting.nest import nest
from freecad.sheetmetal_wb.core.nesting.sharing import nest_sharing
from support.blanks import rectangle

STOCKS = [Stock(1000, 500)]


def times_of_searches(discs, plates, seconds):
    times = []

    def search(items, options, listener):
        times.append(options.time)
        return nest(items, STOCKS, options, 1, listener)

    items = [Item("disc", Region.of(Loop.circle(20 + 20j, 20)), discs), Item("plate", rectangle(80, 40), plates)]
    nest_sharing(items, STOCKS, NestOptions(common_line=True, strategy="boxes", time=seconds), search, None, None)
    return times


@pytest.mark.parametrize(("discs", "plates", "least"), [(40, 0, 1), (40, 1, 1), (40, 2, 0.9), (0, 20, 0.5)])
def test_the_plain_search_gives_up_only_as_much_time_as_there_is_to_share(discs, plates, least):
    assert times_of_searches(discs, plates, 3600)[0] >= least * 3600


def test_with_no_time_there_is_one_search():
    assert times_of_searches(0, 20, 0) == [0]
