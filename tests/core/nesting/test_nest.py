import math
import random

import numpy as np
import pytest
import shapely
from shapely import affinity

from freecad.sheetmetal_wb.core.geometry.loop import Loop
from freecad.sheetmetal_wb.core.geometry.region import Region
from freecad.sheetmetal_wb.core.geometry.segment import Move
from freecad.sheetmetal_wb.core.nesting.common_line import without_repeats
from freecad.sheetmetal_wb.core.nesting.envelope import envelope
from freecad.sheetmetal_wb.core.nesting.job import Board, Item, NestOptions, Placement, Stock
from freecad.sheetmetal_wb.core.nesting.nest import nest
from freecad.sheetmetal_wb.core.nesting.no_fit import forbidden
from freecad.sheetmetal_wb.core.nesting.verify import fault_in
from support.blanks import any_blank, rectangle, ring, star
from support.layouts import assert_valid

TIGHT = {"spacing": 0, "margin": 0}


@pytest.mark.parametrize("seed", range(16))
def test_random_jobs_have_no_fault_of_overlap_spacing_margin_grain_or_count(seed, monkeypatch):
    monkeypatch.setenv("NUMBA_DISABLE_JIT", str(seed // 4 % 2))
    chance = random.Random(seed)
    grains = [(), (), (0, 180), (30,)]
    items = [Item(f"p{kind}", any_blank(chance), chance.randint(1, 6), chance.choice(grains)) for kind in range(5)]
    clamp = (Loop.rectangle(40 + 0j, 70 + 25j), Loop.circle(150 + 100j, 12))
    offcut = Region.nested(
        [Loop.polygon([0j, 260 + 0j, 260 + 90j, 120 + 110j, 90 + 220j, 220j]), Loop.circle(50 + 60j, 9)]
    )
    stocks = [
        [Stock(math.inf, 210)],
        [Stock(300, 200, keep_out=clamp)],
        [Stock(260, 220, 1, offcut), Stock(200, 150, 1), Stock(400, 200)],
        [Stock(190, 100, 2)],
    ][seed % 4]
    options = NestOptions(
        spacing=chance.choice([0, 1.5, 6]),
        margin=chance.choice([0, 1, 7]),
        rotation_step=chance.choice([90, 180, 45]),
        mirror=seed % 5 == 0,
        strategy="boxes" if seed in (1, 2) else "true shape",
        straighten=False,
        steps=600,
        seed=seed,
    )
    heard = []
    layout = nest(items, stocks, options, 1 + seed % 2, lambda layout, _: heard.append(layout))
    for stage in (heard[0], heard[len(heard) // 2], layout):
        assert_valid(stage, items, options)
    assert layout.utilisation == heard[-1].utilisation, "the best layout failed its verification"


@pytest.mark.parametrize("seed", range(6))
def test_the_no_fit_map_agrees_with_shapely(seed):
    chance = random.Random(seed)
    regions = (ring(14, 11) if seed % 2 else star(chance, 14)), star(chance, 7)
    fixed, moving = (envelope(region, 0, 0.05, 1) for region in regions)
    a, b = (
        shapely.Polygon(np.c_[part.outline.real, part.outline.imag], [np.c_[h.real, h.imag] for h in part.holes])
        for part in (fixed, moving)
    )
    expected = [[a.intersects(affinity.translate(b, x - 22.3, y - 22.4)) for y in range(45)] for x in range(45)]
    assert forbidden(fixed, moving, -22.3 - 22.4j, (45, 45)).tolist() == expected


def length_on_coil(items, width, **options):
    layout = nest(items, [Stock(math.inf, width)], settings := NestOptions(**{**TIGHT, "steps": 1500, **options}))
    assert_valid(layout, items, settings)
    return layout.boards[0].used_length


def test_angles_interlock_into_a_block_with_no_scrap(engine):
    angle = Item("angle", Region.of(Loop.polygon([0j, 40 + 0j, 40 + 20j, 20 + 20j, 20 + 40j, 40j])), 8)
    assert length_on_coil([angle], 120) == pytest.approx(80, abs=0.01)
    assert length_on_coil([angle], 120, strategy="boxes") == pytest.approx(120, abs=0.01)


def test_small_parts_go_into_holes_unless_told_not_to():
    items = [Item("ring", ring(50, 40), 2), Item("disc", Region.of(Loop.circle(0j, 36)), 2)]
    assert length_on_coil(items, 100.5, spacing=3) == pytest.approx(203, abs=0.5)
    assert length_on_coil(items, 100.5, spacing=3, in_holes=False) > 330


def test_a_fixed_number_of_steps_gives_the_same_layout(engine):
    items = [Item(str(kind), star(random.Random(kind), 40), 6) for kind in range(4)]
    layouts = [nest(items, [Stock(250, 150)], NestOptions(steps=800, seed=seed), jobs=2) for seed in (7, 7, 8)]
    first, again, other = ([board.placements for board in layout.boards] for layout in layouts)
    assert first == again != other


def test_a_cancelled_search_gives_a_valid_layout():
    items, options, heard = [Item("star", star(random.Random(1), 40), 9)], NestOptions(time=3600, straighten=False), []
    layout = nest(items, [Stock(300, 200)], options, 1, lambda *_: heard.append(None), lambda: len(heard) > 2)
    assert_valid(layout, items, options)


def test_the_least_stock_is_chosen_and_a_remnant_goes_first():
    items, options = [Item("tile", rectangle(50, 50), 10)], NestOptions(**TIGHT, strategy="boxes")
    large, small, offcut = Stock(200, 100), Stock(100, 50), Stock(100, 100, 1, rectangle(100, 100))
    assert [board.stock for board in nest(items, [large, small], options).boards] == [large, small]
    boards = nest(items, [large, offcut], options).boards
    assert [(board.stock, board.used_length) for board in boards] == [
        (offcut, pytest.approx(100, abs=0.01)),
        (large, pytest.approx(150, abs=0.01)),
    ]


def test_parts_that_do_not_fit_are_listed():
    items = [Item("long", rectangle(90, 300), 2, (0,)), Item("tile", rectangle(90, 90), 5)]
    layout = nest(items, [Stock(320, 100, 1)], NestOptions(steps=10))
    assert [(left.item.name, left.quantity, left.why.code) for left in layout.unplaced] == [
        ("long", 2, "PART_TOO_LARGE"),
        ("tile", 2, "OUT_OF_STOCK"),
    ]


@pytest.mark.parametrize(
    ("second", "spacing", "fault"),
    [
        (Move(shift=52 + 5j), 3, "too near"),
        (Move(shift=49.9 + 5j), 0, "too near"),
        (Move(shift=5 + 5j), 0, "too near"),
        (Move(shift=53 + 1j), 3, "margin"),
        (Move(1j, 110 + 5j), 3, "grain"),
        (Move(shift=53 + 5j), 3, None),
    ],
)
def test_verification_finds_each_fault(second, spacing, fault):
    item = Item("tile", rectangle(45, 45), 2, (0,))
    board = Board(Stock(200, 100), [Placement(item, Move(shift=5 + 5j)), Placement(item, second)], 200)
    found = fault_in(board, NestOptions(spacing=spacing))
    assert fault in found if fault else found is None


def test_a_shared_edge_is_cut_once():
    loops = [Loop.rectangle(0j, 40 + 30j), Loop.rectangle(40 + 10j, 70 + 60j), Loop.circle(100j, 5)]
    cuts = without_repeats(loops)
    assert [sum(path.length for path in paths) for paths in cuts] == pytest.approx([140, 160 - 20, 10 * math.pi])


def test_stock_that_is_all_margin_or_missing_is_passed_over():
    items, options = [Item("tile", rectangle(50, 50), 2)], NestOptions(steps=10)
    assert [board.stock.length for board in nest(items, [Stock(4, 4), Stock(200, 100)], options).boards] == [200]
    assert [nest(items, stocks, options).unplaced[0].why.code for stocks in ([], [Stock(4, 4)])] == [
        "OUT_OF_STOCK",
        "PART_TOO_LARGE",
    ]
