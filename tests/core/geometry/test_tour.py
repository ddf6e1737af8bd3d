"""Short ways through points."""

import random
from itertools import pairwise

import pytest

from freecad.sheetmetal_wb.core.geometry.tour import short_tour


@pytest.mark.parametrize("points", [[], [5j], [1, 1, 1], [3, 1, 2, 2]])
def test_few_and_equal_points_are_each_visited_once(points):
    assert [points[index] for index in short_tour(points)] == sorted(points, key=abs)


def test_a_tour_of_a_large_grid_takes_little_more_than_a_step_a_point():
    points = [complex(x, y) for x in range(50) for y in range(40)]
    random.Random(1).shuffle(points)
    order = short_tour(points)
    assert sorted(order) == list(range(2000))
    assert sum(abs(points[a] - points[b]) for a, b in pairwise(order)) < 1.1 * 2000
