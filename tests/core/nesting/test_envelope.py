import cmath
import math
import random

import numpy as np
import pytest
import shapely

from freecad.sheetmetal_wb.core.geometry.loop import Loop
from freecad.sheetmetal_wb.core.geometry.region import Region
from freecad.sheetmetal_wb.core.nesting.envelope import envelope
from support.blanks import any_blank, polygon, wavy


def as_polygon(shape):
    outline, *holes = (np.c_[loop.real, loop.imag] for loop in shape.loops)
    return shapely.Polygon(outline, holes)


def rough(chance):
    radii = [60 + 15 * math.sin(3 * math.tau * k / 500) + chance.uniform(0, 0.2) for k in range(500)]
    return Region.of(Loop.polygon([cmath.rect(radius, math.tau * k / 500) for k, radius in enumerate(radii)]))


@pytest.mark.parametrize("seed", range(4))
def test_an_envelope_holds_its_part_and_stands_off_by_about_the_slack(seed):
    chance, slack = random.Random(seed), 0.3
    for region in (rough(chance), wavy(chance, 90), *(any_blank(chance) for _ in range(4))):
        part, shape = polygon(region), as_polygon(envelope(region, 0, slack, 1))
        assert shape.is_valid
        assert shape.buffer(0.001).contains(part)
        assert part.simplify(0.005).buffer(1.3 * slack).contains(shape)
        assert shape.bounds == pytest.approx(region.bounds, abs=0.002)
        grown = as_polygon(envelope(region, 2, slack, 1))
        assert grown.is_valid
        assert grown.contains(part)
        assert grown.boundary.distance(part) > 1.998


def test_a_finely_drawn_disc_needs_about_as_many_corners_as_tangents_would():
    disc = Region.of(Loop.polygon([cmath.rect(100, math.tau * k / 1000) for k in range(1000)]))
    assert len(envelope(disc, 0, 0.3, 1).outline) <= math.pi / math.acos(100 / 100.3) + 4


def test_long_sides_stay_where_they_are_beside_a_small_step():
    corners = [0j, 200 + 0j, 200 + 20j, 100 + 70j, 99.9 + 70.2j, 120j]
    shape = as_polygon(envelope(Region.of(Loop.polygon(corners)), 0, 0.3, 1))
    assert shape.boundary.distance(shapely.Point(150, 45)) < 0.001
