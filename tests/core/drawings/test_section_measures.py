import math

import numpy as np
import Part
import pytest
from FreeCAD import Vector

import freecad.sheetmetal_wb as sm
from freecad.sheetmetal_wb.core.drawings.folded_size import cone_size, folded_size
from freecad.sheetmetal_wb.core.drawings.section_measures import Kind, measured_sections
from freecad.sheetmetal_wb.document.developed import current_sheet
from support.parts import AROUND, EAST, plate
from support.solids import WIDTH, T, bent, placed, prism, rod, turned


def sheet_of(shape):
    return current_sheet(sm.unfold(shape))[0]


def sizes(measured, kind=Kind.LENGTH):
    return sorted(measure.value for measure in measured.measures if measure.kind is kind)


def only_section(shape):
    (measured,), _ = measured_sections(sheet_of(shape))
    return measured


@pytest.mark.parametrize(
    ("angle", "radius", "added"),
    [(90, 3, 5), (-60, 3, 5 * math.tan(math.pi / 6)), (135, 3, 5), (-180, 1, 3), (90, 0, 2)],
)
def test_a_wall_is_measured_to_the_virtual_sharp_and_past_a_right_angle_to_the_tangent(angle, radius, added):
    measured = only_section(placed(bent(50, (angle, radius), 20)))
    assert sizes(measured) == pytest.approx([20 + added, 50 + added], abs=2e-3)


def test_a_hem_has_its_height_and_a_jog_its_offset():
    measured = only_section(bent(40, (30, 2), 5, (-30, 2), 30, (180, 0.5), 10))
    assert sizes(measured, Kind.HEM) == pytest.approx([2 * (0.5 + T)])
    assert sizes(measured, Kind.JOG) == pytest.approx([(2 * 2 + T) * (1 - math.cos(math.pi / 6)) + 5 / 2])


def test_a_tray_takes_two_sections_and_a_square_one_only_one(doc):
    tray = sm.make_flange(plate(doc), AROUND, length=30)
    shown, twins = measured_sections(current_sheet(tray)[0])
    assert (
        np.array(sorted(map(sizes, shown), key=max)) == pytest.approx(np.array([[30, 30, 60], [30, 30, 100]]))
        and not twins
    )
    assert folded_size(current_sheet(tray)[0]) == pytest.approx((100, 60, 30))
    square = sm.make_flange(plate(doc, [(0, 0), (80, 0), (80, 80), (0, 80)]), AROUND, length=30)
    shown, twins = measured_sections(current_sheet(square)[0])
    assert (len(shown), len(twins)) == (1, 2)


def test_tabs_in_one_line_share_a_section_only_if_they_are_as_long(doc):
    def tabs(second_length):
        base = plate(doc, [(0, 0), (100, 0), (100, 20), (80, 20), (80, 40), (100, 40), (100, 60), (0, 60)])
        first = sm.make_flange(base, [sm.edge_near(base, (100, 10, T))], length=30)
        both = sm.make_flange(first, [sm.edge_near(first, (100, 50, T))], length=second_length)
        return sorted(sizes(measured)[0] for measured in measured_sections(current_sheet(both)[0])[0])

    assert tabs(30) == pytest.approx([30])
    assert tabs(25) == pytest.approx([25, 30])


def test_a_section_misses_holes_and_notches_and_says_where_an_edge_slopes(doc):
    measured = only_section(bent(50, (90, 3), 20).cut([rod(4, 25, WIDTH / 2), rod(6, 0, WIDTH / 4)]))
    assert len(measured.section.cuts) == 3 and sizes(measured) == pytest.approx([25, 55])
    assert not any(measure.is_local for measure in measured.measures)
    tapered = sm.make_flange(plate(doc, [(0, 0), (100, 0), (100, 60), (30, 60)]), [EAST], length=30)
    (measured,), _ = measured_sections(current_sheet(tapered)[0])
    assert [measure.value > 70 for measure in measured.measures if measure.is_local] == [True]


def test_a_wall_that_ends_at_a_skew_bend_has_no_length(doc):
    tray = sm.make_flange(plate(doc, [(0, 0), (120, 0), (75, 100)]), AROUND[:3], length=20)
    shown, _ = measured_sections(current_sheet(tray)[0])
    assert all(sizes(measured) == pytest.approx([20]) and measured.loose_ends for measured in shown)


def test_sections_are_those_that_occt_cuts_from_the_solid():
    window = prism([(10, 1, -1), (20, 1, -1), (20, WIDTH - 1, -1), (10, WIDTH - 1, -1)], (0, 0, 4))
    solid = placed(bent(60, (90, 3), 25, (-45, 6), 15, (120, 2), 8).cut(window))
    measured = only_section(solid)
    section = measured.section
    normal = Vector(*np.cross(section.up, section.right))
    edges = [edge for wire in solid.slice(normal, normal.dot(Vector(*section.origin))) for edge in wire.Edges]

    def in_plane(point):
        arm = np.array(tuple(point)) - section.origin
        return complex(arm @ section.right, arm @ section.up)

    skins = [side for cut in section.cuts for height in (0, T) for side in cut.skin(height)]
    long_edges = [edge for edge in edges if abs(edge.Length - T) > 1e-6]  # all but the cut ends
    assert sum(side.length for side in skins) == pytest.approx(sum(edge.Length for edge in long_edges))
    points = [in_plane(point) for edge in long_edges for point in edge.discretize(5)]
    assert max(min(side.distance(point) for side in skins) for point in points) < 1e-5

    def outer_arc(radius):
        return next(edge for edge in edges if getattr(edge.Curve, "Radius", 0) == pytest.approx(radius + T))

    def virtual_sharp(arc):
        ends = [(arc.valueAt(at), arc.tangentAt(at)) for at in arc.ParameterRange]
        first, second = (Part.Line(point, point + tangent) for point, tangent in ends)
        return first.intersect(second, 1e-6)[0].toShape().Point

    def extent(length, points):
        """Along the straight edge of that length."""
        along = next(edge for edge in edges if edge.Length == pytest.approx(length)).tangentAt(0)
        return np.ptp([point.dot(along) for point in points])

    square, shallow, acute = virtual_sharp(outer_arc(3)), virtual_sharp(outer_arc(6)), outer_arc(2).discretize(2000)
    lip = [vertex.Point for edge in edges if edge.Length == pytest.approx(8) for vertex in edge.Vertexes]
    stub = [vertex.Point for edge in edges if edge.Length == pytest.approx(10) for vertex in edge.Vertexes]
    wanted = [extent(10, [*stub, square]), extent(25, [square, shallow]), extent(15, [shallow, *acute])]
    assert sizes(measured) == pytest.approx(sorted([*wanted, extent(8, lip + acute)]), abs=1e-4)


def test_the_folded_size_takes_in_the_crown_of_a_bend():
    assert folded_size(sheet_of(placed(bent(90, (180, 10), 20)))) == pytest.approx((102, WIDTH, 24), abs=2e-3)


def test_a_cone_has_its_end_radii_its_height_and_its_slope():
    # Its inner face runs from a radius of 60 to one of 30 over a height of 40, and (0.8, 0.6) is square to that.
    wall = [(60, 0), (60 + 0.8 * T, 0.6 * T), (30 + 0.8 * T, 40 + 0.6 * T), (30, 40)]
    sheet = sheet_of(placed(turned(wall, degrees=350)))
    (cone,) = sheet.bends
    assert cone_size(cone, T) == pytest.approx((30, 60, 40, math.degrees(math.atan(3 / 4))), abs=0.01)
    assert folded_size(sheet)[2] == pytest.approx(40 + 0.6 * T, abs=0.01)
