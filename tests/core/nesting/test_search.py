"""What the search must gain on large and mixed jobs, and how it chooses stock and angles."""

import cmath
import math
import random
from collections import Counter

import pytest

from freecad.sheetmetal_wb.core.geometry.loop import Loop
from freecad.sheetmetal_wb.core.geometry.region import Region
from freecad.sheetmetal_wb.core.geometry.segment import Move
from freecad.sheetmetal_wb.core.nesting.batches import dealt
from freecad.sheetmetal_wb.core.nesting.job import Item, NestOptions, Stock
from freecad.sheetmetal_wb.core.nesting.nest import nest
from freecad.sheetmetal_wb.core.nesting.problem import Problem
from support.blanks import rectangle, star
from support.layouts import assert_valid


def triangle(length, width):
    """It fills half of its box, so boxes can use no more than half of the stock."""
    return Region.of(Loop.polygon([0j, complex(length), width * 1j]))


def triangles(kinds, quantity):
    chance = random.Random(kinds)
    return [
        Item(str(kind), triangle(chance.uniform(50, 110), chance.uniform(40, 80)), quantity) for kind in range(kinds)
    ]


def turned(region, degrees):
    return region.moved(Move(cmath.rect(1, math.radians(degrees))))


def nested(items, stocks, jobs=1, **options):
    settings = NestOptions(**{"spacing": 0, "margin": 0, "steps": 2000, **options})
    layout = nest(items, stocks, settings, jobs)
    assert_valid(layout, items, settings)
    return layout


def test_a_hundred_kinds_on_a_coil_are_searched(engine):
    layout = nested(triangles(100, 1), [Stock(math.inf, 300)], steps=30_000 if engine == "numba" else 2500)
    assert layout.utilisation > (0.85 if engine == "numba" else 0.75)


def test_a_thousand_parts_on_a_coil_are_searched():
    assert nested(triangles(20, 53), [Stock(math.inf, 400)], steps=25_000).utilisation > 0.8


@pytest.mark.parametrize(("kinds", "quantity"), [(3, 400), (7, 333), (200, 1), (150, 9), (500, 2)])
def test_batches_hold_each_part_once_and_none_is_too_large(kinds, quantity):
    problem = Problem(triangles(kinds, quantity), [Stock(math.inf, 400)], NestOptions())
    batches = dealt(problem, problem.wanted(), 240)
    assert sum((Counter(batch.kinds) for batch in batches for _ in range(batch.copies)), Counter()) == problem.wanted()
    assert all(batch.kinds.total() <= 400 and len(batch.kinds) <= 96 for batch in batches)


def test_every_sheet_of_a_large_job_is_searched():
    items, sheet = triangles(30, 14), Stock(300, 200)
    layout = nested(items, [sheet], jobs=2, steps=40_000)
    assert min(board.part_area for board in layout.boards[:-1]) > 0.65 * sheet.area
    assert layout.utilisation > 0.75


def test_parts_move_between_sheets_to_empty_the_last(engine):
    """Four pinwheels, each of four bars round a square. Largest first, the bars go three to a sheet."""
    items = [Item("bar", rectangle(60, 40), 16), Item("square", rectangle(19, 19), 4)]
    assert len(nested(items, [Stock(102, 102)], strategy="boxes").boards) == 6
    assert len(nested(items, [Stock(102, 102)], steps=6000).boards) == 4


def test_sizes_are_chosen_by_price_where_all_have_one():
    items = [Item("tile", rectangle(50, 50), 8)]

    def lengths(small_price, large_price):
        layout = nested(items, [Stock(100, 100, price=small_price), Stock(260, 100, price=large_price)])
        return [board.stock.length for board in layout.boards]

    assert lengths(None, None) == lengths(10, 21) == [100, 100]
    assert lengths(10, 19) == [260]


@pytest.mark.parametrize("strategy", ["boxes", "true shape"])
def test_short_stock_goes_to_the_higher_priority(strategy):
    items = [Item("large", rectangle(100, 100), 2), Item("urgent", rectangle(45, 45), 4, priority=3)]
    items.append(Item("filler", rectangle(60, 60), 1, priority=-1))
    layout = nested(items, [Stock(201, 101, 1)], strategy=strategy)
    assert {left.item.name: left.quantity for left in layout.unplaced} == {"large": 1, "filler": 1}


@pytest.mark.parametrize("strategy", ["boxes", "true shape"])
def test_a_remnant_is_used_first_even_if_one_new_sheet_would_take_all(strategy):
    offcut = Stock(200, 100, 1, rectangle(200, 100))
    layout = nested([Item("tile", rectangle(60, 45), 20)], [Stock(1000, 500), offcut], strategy=strategy)
    assert layout.boards[0].stock is offcut
    assert [len(board.placements) >= 6 for board in layout.boards] == [True, True]


def test_a_remnant_that_takes_only_true_shapes_is_used():
    offcut = Stock(120, 90, 1, triangle(120, 90))
    items = [Item(str(kind), triangle(110 - kind / 10, 80), 1) for kind in range(14)]
    assert nested(items, [Stock(1000, 500), offcut], steps=8000).boards[0].stock is offcut


@pytest.mark.parametrize("common_line", [False, True])
def test_a_part_that_was_drawn_askew_is_straightened(common_line):
    items = [Item("bar", turned(rectangle(200, 50), 27.3), 8)]
    layout = nested(items, [Stock(math.inf, 200.01)], strategy="boxes", common_line=common_line)
    assert layout.boards[0].used_length == pytest.approx(400, abs=0.01)


@pytest.mark.parametrize("options", [{"straighten": False}, {"rotation_step": 180}, {"rotations": (0, 180)}])
def test_it_is_not_straightened_against_its_grain_or_if_told_not_to(options):
    options = dict(options)
    items = [Item("bar", turned(rectangle(200, 50), 27.3), 2, options.pop("rotations", ()))]
    (board,) = nested(items, [Stock(math.inf, 300)], strategy="boxes", **options).boards
    assert [abs((move.turn**4).imag) < 1e-9 for _, move in board.placements] == [True, True]


def test_a_part_that_was_drawn_askew_to_fit_the_sheet_stays_so():
    assert not nested([Item("bar", turned(rectangle(130, 5), 45))], [Stock(100, 100)]).unplaced


@pytest.mark.parametrize("step", [0, 1])
def test_a_free_part_finds_the_only_angles_at_which_it_fits(engine, step):
    """A bar of 215 × 4 mm lies within 200 × 100 mm only between about 22.7° and 26.7° off the length."""
    layout = nested([Item("bar", rectangle(215, 4), 2)], [Stock(200, 100)], rotation_step=step)
    assert not layout.unplaced


def test_a_long_free_part_lies_at_the_angle_that_takes_the_least_coil():
    """A bar 1.2 times as long as the coil is wide is shortest at 56.4°, at which it lies along no axis."""
    (board,) = nested([Item("bar", rectangle(120, 0.5))], [Stock(math.inf, 100)], rotation_step=0, steps=100).boards
    assert board.used_length == pytest.approx(math.sqrt(120**2 - 100**2), abs=1.5)


def test_free_parts_turn_to_more_angles_than_are_tried_first():
    items = [Item("star", star(random.Random(1), 40), 24)]
    (board,) = nested(items, [Stock(math.inf, 170)], rotation_step=0, steps=15_000).boards
    first = Problem(items, [Stock(math.inf, 170)], NestOptions(rotation_step=0))
    angles = {round(cmath.phase(first.poses[pose].move.turn), 4) for pose in first.choices[0]}
    assert {round(cmath.phase(move.turn), 4) for _, move in board.placements} - angles


def test_a_keep_out_zone_within_the_margin_is_in_nobodys_way(engine):
    sheet = Stock(400, 120, keep_out=(Loop.rectangle(50j, 10 + 60j),))
    assert not nested([Item("clip", triangle(15, 12), 30)], [sheet], margin_left=60, steps=300).unplaced


def test_a_long_list_of_angles_has_its_quarter_turns_tried():
    items = [Item("bar", rectangle(99, 20), 10, tuple(range(0, 360, 5)))]
    (board,) = nested(items, [Stock(math.inf, 99.5)], strategy="boxes").boards
    assert board.used_length == pytest.approx(200, abs=0.01)


def test_a_coil_beside_sheets_comes_last_and_is_searched():
    items = [Item("wide", rectangle(140, 140)), *triangles(13, 2)]
    sheet, coil = Stock(141, 141, price=50), Stock(math.inf, 120, price=1)
    boards = nested(items, [coil, sheet], steps=8000).boards
    assert [board.stock for board in boards] == [sheet, coil]
    assert boards[1].part_area > 0.7 * boards[1].area


def test_sheets_that_are_too_crowded_to_search_end_the_search():
    """It would count one step a round."""
    heard = []
    nest(
        [Item("tile", rectangle(2, 2), 5200)],
        [Stock(100, 100)],
        NestOptions(spacing=0, margin=0, steps=500),
        1,
        lambda *_: heard.append(0),
    )
    assert len(heard) < 100
