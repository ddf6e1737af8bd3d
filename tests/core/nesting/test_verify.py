import cmath
import random

import pytest
import shapely

from freecad.sheetmetal_wb.core.geometry.loop import Loop
from freecad.sheetmetal_wb.core.geometry.region import Region
from freecad.sheetmetal_wb.core.geometry.segment import Move, Segment
from freecad.sheetmetal_wb.core.nesting.job import Board, Item, NestOptions, Placement, Stock
from freecad.sheetmetal_wb.core.nesting.verify import bounds_of_placed, fault_in
from support.blanks import any_blank, polygon, rectangle, ring, wavy

SHEET = Stock(2000, 2000)


def fault(*placed, stock=SHEET, **options):
    placements = [Placement(Item("part", region), Move(shift=at + 500 + 500j)) for region, at in placed]
    return fault_in(Board(stock, placements, stock.length), NestOptions(**options))


@pytest.mark.parametrize("seed", range(4))
def test_distances_overlaps_and_bounds_agree_with_shapely(seed):
    chance = random.Random(seed)
    items = [Item("part", region) for region in (wavy(chance, 160), *(any_blank(chance) for _ in range(4)))]
    for _ in range(25):
        shifts = (500 + 500j, 500 + 500j + cmath.rect(chance.uniform(0, 140), chance.uniform(0, 7)))
        moves = [Move(cmath.rect(1, chance.uniform(0, 7)), shift, chance.random() < 0.5) for shift in shifts]
        board = Board(SHEET, [Placement(chance.choice(items), move) for move in moves], 2000)
        a, b = (polygon(item.region.moved(move)) for item, move in board.placements)
        assert bounds_of_placed(board.placements[0]) == pytest.approx(a.bounds, abs=0.001)
        distance = shapely.distance(a, b)
        assert fault_in(board, NestOptions(spacing=distance + 0.003, mirror=True))
        if distance > 0.003:
            assert not fault_in(board, NestOptions(spacing=distance - 0.001, mirror=True))
        assert bool(fault_in(board, NestOptions(spacing=0, mirror=True))) == (distance == 0)


@pytest.mark.parametrize(("depth", "is_fault"), [(0, False), (0.0008, False), (0.002, True)])
def test_parts_may_touch_at_no_spacing_but_not_overlap(depth, is_fault):
    disc, tile = Region.of(Loop.circle(0j, 20)), rectangle(40, 40)
    half_disc = Region.of(Loop((Segment(20 + 0j, -20 + 0j, 1.0), Segment(-20 + 0j, 20 + 0j))))
    for pair in (
        [(tile, 0), (tile, 40 - depth)],
        [(disc, 0), (disc, cmath.rect(40 - depth, 1))],
        [(half_disc, 0), (tile, -9 + (20 - depth) * 1j)],
        [(ring(30, 20 - depth), 0), (disc, 0)],
    ):
        assert bool(fault(*pair, spacing=0)) == is_fault


def test_a_part_is_kept_off_zones_and_on_its_remnant():
    tile, zones = rectangle(40, 40), (Loop.circle(520 + 520j, 5), Loop.circle(521 + 520j, 5))
    assert "keep-out" in fault((tile, 0), stock=Stock(900, 900, keep_out=zones))
    assert fault((tile, 29), stock=Stock(900, 900, keep_out=zones)) is None
    offcut = Stock(900, 900, 1, rectangle(900, 900).minus(Region.of(Loop.circle(500 + 500j, 100))))
    assert "remnant" in fault((tile, 0), stock=offcut)
    assert "remnant" in fault((tile, 104), stock=offcut)
    assert fault((tile, 105), stock=offcut) is None
