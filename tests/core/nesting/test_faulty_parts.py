import pytest

from freecad.sheetmetal_wb.core.geometry.loop import Loop
from freecad.sheetmetal_wb.core.geometry.region import Region
from freecad.sheetmetal_wb.core.geometry.segment import Segment
from freecad.sheetmetal_wb.core.nesting.job import Item, NestOptions, Stock, Strategy
from freecad.sheetmetal_wb.core.nesting.nest import nest


def test_an_outline_that_crosses_itself_costs_only_its_own_part():
    corners = [0j, 100 + 60j, 100 + 0j, 50j]
    bow_tie = Region.nested([Loop(tuple(map(Segment, corners, [*corners[1:], 0j])))])
    items = [Item("bow tie", bow_tie, 2), Item("plate", Region.of(Loop.rectangle(0j, 100 + 60j)), 3)]
    layout = nest(items, [Stock(1000, 500)], NestOptions(strategy=Strategy.BOXES))
    assert [placement.item.name for placement in layout.boards[0].placements] == ["plate"] * 3
    assert [(left.item.name, left.quantity) for left in layout.unplaced] == [("bow tie", 2)]


@pytest.mark.parametrize("common_line", [False, True])
def test_an_outline_with_no_area_costs_only_its_own_part(common_line):
    line = Region((Loop.polygon([0j, 50 + 0j, 100 + 0j]),))
    items = [Item("line", line, 2), Item("plate", Region.of(Loop.rectangle(0j, 100 + 60j)), 3)]
    layout = nest(items, [Stock(1000, 500)], NestOptions(strategy=Strategy.BOXES, common_line=common_line))
    assert [placement.item.name for placement in layout.boards[0].placements] == ["plate"] * 3
    assert [(left.item.name, left.quantity) for left in layout.unplaced] == [("line", 2)]
