"""Both separators must know exactly which parts overlap."""

import math
import random
from itertools import combinations

import numpy as np
import pytest
import shapely

from freecad.sheetmetal_wb.core.nesting.accelerator import MOST_POSES
from freecad.sheetmetal_wb.core.nesting.choices import Choices
from freecad.sheetmetal_wb.core.nesting.compiled.table import POOL
from freecad.sheetmetal_wb.core.nesting.engines import Compiled, Plain
from freecad.sheetmetal_wb.core.nesting.grid import Grid, Room
from freecad.sheetmetal_wb.core.nesting.job import Item, NestOptions, Stock
from freecad.sheetmetal_wb.core.nesting.problem import Problem
from freecad.sheetmetal_wb.core.nesting.separation import Effort
from support.blanks import any_blank, ring, star

ROOM = Room(300, 200)


def grid_of(chance, **options):
    regions = [ring(70, 60), star(chance, 12), any_blank(chance), any_blank(chance)]
    items = [Item(str(kind), region) for kind, region in enumerate(regions)]
    return Grid(Problem(items, [Stock(math.inf, 1000)], NestOptions(spacing=1, **options)), 1.7)


def strewn(grid, poses, chance):
    places = [(pose, chance.randrange(ROOM.length), chance.randrange(ROOM.width)) for pose in poses]
    return grid.within(np.array(places).T, ROOM)


def overlapping_by_shapely(grid, state):
    shapes = []
    for pose, at in grid.filled(0, state).puts:
        outline, *holes = (
            np.c_[(loop + at).real, (loop + at).imag] for loop in grid.problem.poses[pose].envelope.loops
        )
        shapes.append(shapely.Polygon(outline, holes))
    return {(a, b) for a, b in combinations(range(len(shapes)), 2) if shapes[a].intersects(shapes[b])}


def overlapping(separator, state):
    separator.load(state, ROOM)
    return {tuple(sorted(pair)) for pair in separator.overlapping().tolist()}


def separator_for(engine, grid, poses):
    return engine.maker(grid, Choices(grid.problem, 16), poses, lambda: False)(1)


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("engine", [Compiled(), Plain()], ids=["numba", "numpy"])
def test_overlaps_are_those_that_shapely_finds_at_any_turn_and_in_holes(engine, seed):
    chance = random.Random(seed)
    grid = grid_of(chance, rotation_step=(90, 45, 90)[seed], mirror=seed == 2)
    poses = [chance.choice(chance.choice(grid.problem.choices)) for _ in range(90)]
    state = strewn(grid, poses, chance)
    assert overlapping(separator_for(engine, grid, poses), state) == overlapping_by_shapely(grid, state)


def test_maps_are_made_again_when_their_memory_is_full():
    chance = random.Random(1)
    grid = grid_of(chance)
    poses = [pose for choices in grid.problem.choices for pose in choices] * 3
    separator, state = separator_for(Compiled(), grid, poses), strewn(grid, poses, chance)
    overlapping(separator, state[:, :4].copy())
    separator._table["pool_used"] = POOL - 8000
    assert overlapping(separator, state) == overlapping_by_shapely(grid, state)
    assert separator._table["pool_used"] < POOL // 2


def test_more_poses_than_the_table_holds_can_follow_one_another():
    chance = random.Random(2)
    grid = grid_of(chance, rotation_step=0)
    separator, seen = separator_for(Compiled(), grid, []), set()
    while len(seen) < MOST_POSES + 100:
        poses = [grid.problem.poses.turned(choices[0], chance.uniform(0, 360)) for choices in grid.problem.choices * 10]
        seen.update(poses)
        state = strewn(grid, poses, chance)
        found = overlapping(separator, state)
    assert found == overlapping_by_shapely(grid, state)


@pytest.mark.parametrize("engine", [Compiled(), Plain()], ids=["numba", "numpy"])
def test_a_heap_of_parts_is_drawn_apart(engine):
    grid = grid_of(random.Random(3))
    poses = [grid.problem.choices[0][0]] * 3 + [grid.problem.choices[1][0]] * 70
    heap = np.array([(pose, 0, 0) for pose in poses]).T.copy()
    passes = separator_for(engine, grid, poses).separate(heap, ROOM, Effort(20, 1))
    with pytest.raises(StopIteration) as end:
        while True:
            next(passes)
    overlap, state = end.value.value
    assert not overlap and not overlapping_by_shapely(grid, state)
    assert (grid.within(state, ROOM) == state).all()
