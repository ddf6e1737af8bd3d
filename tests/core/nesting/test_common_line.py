import math
from collections import Counter
from dataclasses import replace
from itertools import combinations

import pytest
import shapely

from freecad.sheetmetal_wb.core.geometry.loop import Loop
from freecad.sheetmetal_wb.core.geometry.region import Region
from freecad.sheetmetal_wb.core.geometry.segment import QUARTER_CIRCLE, Move, Segment
from freecad.sheetmetal_wb.core.nesting.common_line import CENTRE_LINE, without_repeats
from freecad.sheetmetal_wb.core.nesting.job import Board, Item, NestOptions, Placement, Stock
from freecad.sheetmetal_wb.core.nesting.nest import nest
from freecad.sheetmetal_wb.core.nesting.verify import fault_in
from support.blanks import polygon, rectangle, ring

SHARING = NestOptions(spacing=4, kerf=0.4, common_line=True, strategy="boxes", steps=1)
SLACK = 0.003  # mm, for shapely's chords


def shape(*corners):
    return Region.of(Loop.polygon([complex(corner) for corner in corners]))


def rounded(length, width, radius):
    along, up = length - radius, (width - radius) * 1j
    ends = [radius, along, length + radius * 1j, length + up, along + width * 1j, radius + width * 1j, up, radius * 1j]
    return Region.of(Loop(tuple(map(Segment, ends, ends[1:] + ends[:1], [0, QUARTER_CIRCLE] * 4))))


TILE, DISC = rectangle(40, 40), Region.of(Loop.circle(20 + 20j, 20))
MIX = [
    Item("lid", rounded(120, 80, 3), 4, (0, 180)),
    Item("strip", rectangle(200, 61), 3),
    Item("gusset", shape(0, 90, 60j), 5),
    Item("web", shape(0, 120, 95 + 50j, 25 + 50j), 4, (90, 270)),
    Item("ring", ring(40, 25), 2),
]


def cuts_of(board, kerf):
    loops = [loop.moved(move) for item, move in board.placements for loop in item.region.loops]
    return [cut for cuts in without_repeats(loops, kerf) for cut in cuts]


def swath(cut, kerf):
    """What the beam takes: it is offset to the right of all but a centre line."""
    sides = cut.segments if isinstance(cut, Loop) else [cut]
    for side in sides:
        offset = 0 if side.name == CENTRE_LINE else kerf / 2
        shares = [step / 200 for step in range(201)] if side.bulge else [0, 1]
        path = [side.point(share) - 1j * side.tangent(share) * offset for share in shares]
        yield shapely.LineString([(point.real, point.imag) for point in path]).buffer(kerf / 2)


@pytest.mark.parametrize(
    ("others", "is_allowed"),
    [
        ([(TILE, 40.4)], True),
        ([(TILE, 40.4 + 25j)], True),
        ([(TILE, 44)], True),
        ([(TILE, 40.4), (TILE, 40.4j), (TILE, 40.4 + 40.4j)], True),
        ([(rounded(40, 40, 9), 40.4)], True),
        ([(TILE, 40)], False),
        ([(TILE, 40.39)], False),
        ([(TILE, 40.41)], False),
        ([(TILE, 43.9)], False),
        ([(TILE, 40.4 + 40.4j)], False),
        ([(DISC, 40.4)], False),
        ([(DISC, 40.4 + 15j), (TILE, 40.4j - 0.1)], False),
        ([(shape(20j, 30, 30 + 40j), 40.4)], False),
        ([(shape(0, 40, 40 + 40j, 0.5 + 40j), 40.4)], False),
        ([(shape(0, 40, 40 + 40j, 1 + 40j, 1 + 20j, 20j), 40.4)], False),
        ([(shape(0, 40, 40 + 40j, 9 + 40j, 1 + 35j, 9 + 30j, 9 + 10j, 10j), 40.4)], False),
    ],
)
def test_the_final_check_lets_only_straight_edges_meet_a_kerf_apart(others, is_allowed):
    parts = [Placement(Item("part", region), Move(shift=at + 50 + 50j)) for region, at in [(TILE, 0), *others]]
    assert (fault_in(Board(Stock(300, 300), parts, 300), SHARING) is None) == is_allowed


def test_no_line_is_shared_with_a_keep_out_zone():
    stock = Stock(300, 300, keep_out=(Loop.rectangle(0j, 49.6 + 99j),))
    assert "keep-out" in fault_in(Board(stock, [Placement(Item("tile", TILE), Move(shift=50 + 50j))], 300), SHARING)


@pytest.mark.parametrize(("spacing", "kerf", "gap"), [(3, 0.2, 3), (0, 1.5, 3)])
def test_parts_keep_the_spacing_or_two_kerfs(spacing, kerf, gap):
    options = NestOptions(spacing=spacing, kerf=kerf, margin=0, strategy="boxes")
    (board,) = nest([Item("tile", TILE, 2)], [Stock(math.inf, 41)], options).boards
    assert board.used_length == pytest.approx(80 + gap, abs=0.01)


def test_a_mixed_job_is_cut_to_size_with_less_cutting_and_no_more_stock():
    stocks = [Stock(900, 300, keep_out=(Loop.rectangle(300 + 0j, 340 + 20j),))]
    (board,), (plain,) = (nest(MIX, stocks, replace(SHARING, common_line=on)).boards for on in (True, False))
    assert Counter(item for item, _ in board.placements) == {item: item.quantity for item in MIX}
    assert board.used_length <= plain.used_length + 0.02
    cuts = cuts_of(board, SHARING.kerf)
    assert sum(cut.length for cut in cuts) < 0.88 * sum(cut.length for cut in cuts_of(plain, SHARING.kerf))
    swaths = [piece for cut in cuts for piece in swath(cut, SHARING.kerf)]
    removed = shapely.union_all(swaths)
    reached = shapely.union_all(shapely.buffer(swaths, SLACK))  # GEOS 3.13 fails to grow their union
    parts = [polygon(item.region.moved(move)) for item, move in board.placements]
    for part, (item, move) in zip(parts, board.placements, strict=True):
        assert not removed.intersects(part.buffer(-SLACK))
        assert reached.contains(part.boundary)
        assert round(math.degrees(math.atan2(move.turn.imag, move.turn.real))) % 360 in (item.rotations or range(360))
    for a, b in combinations(parts, 2):
        assert a.distance(b) > (4 if a.interiors or b.interiors else 0.4) - SLACK


def test_discs_keep_the_whole_spacing():
    (board,) = nest([Item("disc", DISC, 6)], [Stock(400, 200)], SHARING).boards
    assert (
        min(abs(a.point(20 + 20j) - b.point(20 + 20j)) for (_, a), (_, b) in combinations(board.placements, 2)) > 43.99
    )


@pytest.mark.parametrize("kerf", [0, 0.4])
@pytest.mark.parametrize(
    "tiles", [[(50, 30, 20)], [(100, 60, 2), (50, 60, 4), (100, 30, 2)], [(200, 110, 1), (80, 40, 1), (120, 40, 1)]]
)
def test_rectangles_tile_a_sheet_exactly(tiles, kerf):
    items = [Item("tile", rectangle(length - kerf, width - kerf), 2 * count) for length, width, count in tiles]
    layout = nest(items, [Stock(210 - kerf, 160 - kerf, 2)], replace(SHARING, kerf=kerf))
    assert not layout.unplaced


def test_two_kinds_with_edges_of_like_length_share_them():
    items = [Item("lower", shape(0, 90, 60j), 1, (0,)), Item("upper", shape(90, 90 + 60j, 60j), 1, (0,))]
    (board,) = nest(items, [Stock(math.inf, 75)], SHARING).boards
    assert board.used_length < 101


def test_blocks_do_not_take_the_place_of_a_part_with_priority():
    items = [Item("filler", TILE, 9), Item("urgent", rectangle(81, 81), 1, priority=1), Item("long", rectangle(9, 900))]
    layout = nest(items, [Stock(132, 92, 1)], SHARING)
    left_out = [(left.item, left.quantity, left.why.code) for left in layout.unplaced]
    assert left_out == [(items[0], 7, "OUT_OF_STOCK"), (items[2], 1, "PART_TOO_LARGE")]


def test_centre_lines_meet_in_the_middle_of_a_grid():
    loops = [Loop.rectangle(low, low + 40 + 40j) for low in (0j, 41 + 0j, 41j, 41 + 41j)]
    lines = [cut for cuts in without_repeats(loops, 1.0) for cut in cuts if cut.name == CENTRE_LINE]
    assert [line.length for line in lines] == pytest.approx([41] * 4)
    assert [line.distance(40.5 + 40.5j) for line in lines] == pytest.approx([0] * 4, abs=1e-9)


def test_a_side_that_faces_two_neighbours_leaves_no_stub_between_them():
    loops = [Loop.rectangle(0j, 40 + 81j), Loop.rectangle(41 + 0j, 81 + 40j), Loop.rectangle(41 + 41j, 81 + 81j)]
    assert min(cut.length for cuts in without_repeats(loops, 1.0) for cut in cuts) == pytest.approx(40)
