import math
import random

import pytest
import shapely
from hypothesis import given
from hypothesis import strategies as st

from freecad.sheetmetal_wb.core.geometry.fitting import fit_path
from freecad.sheetmetal_wb.core.geometry.halving import left_of
from freecad.sheetmetal_wb.core.geometry.loop import Loop
from freecad.sheetmetal_wb.core.geometry.region import Region
from freecad.sheetmetal_wb.core.geometry.segment import Move, Segment

# A coarse grid makes edges coincide and circles touch, which is where booleans go wrong.
points = st.builds(complex, st.integers(0, 8), st.integers(0, 8))
sizes = st.integers(1, 4)
loops = st.one_of(
    st.builds(lambda at, width, height: Loop.rectangle(at, at + complex(width, height)), points, sizes, sizes),
    st.builds(Loop.circle, points, sizes),
    st.builds(Loop.obround, points, points, sizes),
)


def polygon(loop):
    return shapely.Polygon([(point.real, point.imag) for point in loop.points(1e-5)])


@given(loops, st.lists(st.tuples(st.booleans(), loops), min_size=1, max_size=5), st.sampled_from([0, 0.3, 1.1]))
def test_booleans_agree_with_shapely(first, steps, angle):
    move = Move(complex(math.cos(angle), math.sin(angle)))
    ours, theirs = Region.of(first.moved(move)), polygon(first)
    for adds, loop in steps:
        tool = Region.of(loop.moved(move))
        ours = ours.union(tool) if adds else ours.minus(tool)
        theirs = theirs.union(polygon(loop)) if adds else theirs.difference(polygon(loop))
    assert ours.area == pytest.approx(theirs.area, abs=2e-3)


@given(loops, loops)
def test_common_agrees_with_shapely(a, b):
    assert Region.of(a).common(Region.of(b)).area == pytest.approx(polygon(a).intersection(polygon(b)).area, abs=1e-3)


@given(points, st.floats(-3, 3).filter(lambda bulge: abs(bulge) > 0.01))
def test_an_arcs_bounds_hold_it_closely(end, bulge):
    arc = Segment(-1 - 1j, end, bulge)
    line = shapely.LineString([(point.real, point.imag) for point in [*arc.points(1e-5), end]])
    assert arc.bounds == pytest.approx(line.bounds, abs=1e-4)


def test_a_cut_keeps_arcs_exact_and_names_whole():
    square = Region.of(Loop.rectangle(0j, 10 + 10j, ["south", "east", "north", "west"]))
    bitten = square.minus(Region.of(Loop.circle(10 + 5j, 2, "bite")))
    assert bitten.area == pytest.approx(100 - 2 * math.pi, abs=1e-12)
    assert sorted(side.name for side in bitten.segments) == ["bite", "east", "east", "north", "south", "west"]


def test_a_line_is_clipped_to_the_metal():
    washer = Region((Loop.circle(0j, 5), Loop.circle(0j, 2).reversed()))
    assert [part.length for part in washer.clip(Segment(-9 + 0j, 9 + 0j))] == pytest.approx([3, 3])
    assert washer.clip(Segment(3 + 0j, 3 + 0j)) == []


def fitted_ellipse(long, short, start, count):
    angles = (start + math.tau * step / count for step in range(count))
    points = [complex(long * math.cos(angle), short * math.sin(angle)) for angle in angles]
    return Region.of(Loop.joined(fit_path([*points, points[0]])))


def test_curves_that_weave_about_each_other_within_the_tolerance_lose_no_area():
    chance = random.Random(1)
    for _ in range(300):
        short, wider = chance.uniform(0.5, 30), 1 + 10 ** chance.uniform(-3.5, -1)
        count = int(55 * math.sqrt(short)) + chance.randrange(3, 9)
        inner = fitted_ellipse(1.1 * short, short, chance.random(), count)
        outer = fitted_ellipse(1.1 * short * wider, short, chance.random(), count + 1)
        near = pytest.approx(math.pi * 1.1 * short**2, abs=0.05 * short)
        assert (inner.common(outer, 0.002).area, inner.union(outer, 0.002).area / wider) == (near, near)


@given(st.lists(points, min_size=3, max_size=7, unique=True), points, points)
def test_halving_a_polygon_agrees_with_a_boolean_wherever_it_gives_an_answer(corners, start, end):
    region = Region.of(Loop.polygon(corners))
    if start == end or not polygon(region.loops[0]).is_valid:
        return
    line = Segment(start, end)
    right_side = Region.of(Loop.rectangle(-99 - 99j, 99 + 0j).moved(Move(line.direction, start)))
    half = left_of(region, line, 1e-6)
    assert half is None or half.area == pytest.approx(region.minus(right_side).area)


def test_halving_keeps_the_names_of_the_sides():
    square = Region((Loop.rectangle(0j, 4 + 4j, ["south", "east", "north", "west"]),))
    half = left_of(square, Segment(4 + 1j, 1 + 4j, 0.0, "mitre"), 1e-6)
    assert [side.name for side in half.segments] == ["south", "east", "mitre", "north", "west"]
    assert {side.name: round(side.length**2) for side in half.segments} == {
        "south": 16,
        "east": 1,
        "mitre": 18,
        "north": 1,
        "west": 16,
    }
