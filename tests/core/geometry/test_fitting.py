import cmath
import math

import pytest

from freecad.sheetmetal_wb.core.geometry.fitting import fit_path, rounded_to_circle
from freecad.sheetmetal_wb.core.geometry.loop import Loop


def ellipse(count):
    return [complex(30 * math.cos(math.tau * i / count), 8 * math.sin(math.tau * i / count)) for i in range(count + 1)]


def test_an_ellipse_becomes_few_arcs_within_a_hundredth():
    arcs = fit_path(ellipse(400))
    assert len(arcs) < 40
    assert max(min(arc.distance(point) for arc in arcs) for point in ellipse(1777)) < 0.01


def test_points_on_a_circle_become_that_circle():
    loop = Loop.joined(fit_path([3 + 4j + cmath.rect(5, -math.tau * i / 150) for i in range(151)]))
    circle = rounded_to_circle(loop)
    assert circle.as_circle == pytest.approx((3 + 4j, 5), abs=1e-6)
    assert circle.area < 0


def test_a_polygon_stays_a_polygon():
    octagon = Loop.polygon([cmath.rect(5, math.tau * i / 8) for i in range(8)])
    assert rounded_to_circle(octagon) is octagon
