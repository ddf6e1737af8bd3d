import math

import Part
import pytest
from FreeCAD import Vector

import freecad.sheetmetal_wb as sm
from support.parts import AROUND, EAST, XZ, YZ, assert_sound, bounds, edge_at, face_at, flat_of, holds, plate, sketch
from support.solids import R, T, allowance


def test_the_hem_of_the_manuals_first_example_sits_on_the_walls_tip(doc, tmp_path):
    wall = sm.make_flange(plate(doc), ["Edge4"], length=30, angle=90)
    hem = sm.make_hem(wall, ["Edge9"], kind="open", length=8, gap=2)
    assert bounds(hem) == pytest.approx((0, 0, 0, 100, 60, 30), abs=1e-6)
    assert holds(hem, 5, 30, 22.1) and not holds(hem, 3, 30, 24) and not holds(hem, 5, 30, 21.9)
    assert_sound(hem, tmp_path)


@pytest.mark.parametrize(
    ("settings", "height", "blank"),
    [
        ({"kind": "closed"}, 4.02, 110 - 2 * 2.01 + allowance(180, 0.01)),
        ({"kind": "open", "gap": 3}, 7, 110 - 2 * 3.5 + allowance(180, 1.5)),
        ({"kind": "rolled", "radius": 3}, 10, 95 + allowance(270, 3)),
    ],
)
def test_each_hem_keeps_the_outside_length(doc, tmp_path, settings, height, blank):
    hem = sm.make_hem(plate(doc), [EAST], length=10, **settings)
    assert bounds(hem) == pytest.approx((0, 0, 0, 100, 60, height), abs=1e-6)
    assert flat_of(hem).size[0] == pytest.approx(blank)
    assert not hem.Warnings
    assert_sound(hem, tmp_path)


def test_a_teardrop_comes_back_to_the_sheet_at_its_length(doc, tmp_path):
    hem = sm.make_hem(plate(doc), [EAST], kind="teardrop", length=16, radius=2)
    returned = [vertex.Point for vertex in hem.Shape.Vertexes if vertex.Z > 2.001]
    assert (min(point.x for point in returned), min(point.z for point in returned)) == pytest.approx((84, 2.02))
    assert not hem.Warnings
    assert_sound(hem, tmp_path)


@pytest.mark.parametrize("kind", ["closed", "open", "teardrop", "rolled"])
def test_hems_are_mitred_at_corners(doc, tmp_path, kind):
    flat_hems = sm.make_hem(plate(doc), AROUND, kind=kind, length=12)
    tray = sm.make_flange(plate(doc), AROUND, length=30, corner="butt")
    tops = [edge_at(tray, *point, 30) for point in ((50, 2), (98, 30), (50, 58), (2, 30))]
    for hem in (flat_hems, sm.make_hem(tray, tops, kind=kind, length=12)):
        assert not hem.Warnings
        assert_sound(hem, tmp_path)
        assert not hem.Shape.check(True), "OCCT finds no faces that cross"


@pytest.mark.parametrize(("angle", "offset"), [(90, 10), (90, 6), (30, 2), (120, 15)])
def test_a_jog_at_an_edge_has_its_offset_exactly(doc, tmp_path, angle, offset):
    jog = sm.make_jog(plate(doc), [EAST], offset=offset, angle=angle, length=15)
    assert bounds(jog)[5] == pytest.approx(offset + T, abs=1e-6)
    assert [bend.up for bend in flat_of(jog).bends] == [True, False]
    assert_sound(jog, tmp_path)


def test_a_jog_too_shallow_gives_the_numbers(doc):
    with pytest.raises(sm.SheetMetalError, match=r"rise 6.00 mm, more than the 3.00 mm.*JOG_TOO_SHALLOW"):
        sm.make_jog(plate(doc), [EAST], offset=3)


@pytest.mark.parametrize("swap", [False, True])
@pytest.mark.parametrize("keep_length", [False, True])
def test_a_jog_on_a_line_carries_one_side_with_its_holes_and_walls(doc, tmp_path, keep_length, swap):
    wall = sm.make_flange(plate(doc, circles=[(88, 30, 2)]), [EAST], length=20)
    line = sketch(doc, [(70, -5), (70, 65)], closed=False, at=(0, 0, 2))
    jog = sm.make_jog(wall, sketch=line, offset=10, keep_length=keep_length, swap_sides=swap)
    added = 2 * allowance() + 4 - 6
    assert flat_of(jog).size[0] == pytest.approx(flat_of(wall).size[0] + added * keep_length)
    left, _, low, right, _, high = bounds(jog)
    assert (right - left, low, high) == pytest.approx(
        (100 - added * (not keep_length), 0, 20 if swap else 30), abs=1e-6
    )
    face_at(jog, 40, 30, 12 if swap else 2)
    assert_sound(jog, tmp_path)


def test_a_jog_in_a_wall_can_move_the_floor_instead(doc, tmp_path):
    wall = sm.make_flange(plate(doc), [EAST], length=60)
    line = sketch(doc, [(0, 30), (60, 30)], closed=False, at=(100, 0, 0), plane=YZ)
    for swap in (False, True):
        jog = sm.make_jog(wall, sketch=line, offset=10, swap_sides=swap)
        assert bounds(jog) == pytest.approx((10 * swap, 0, 0, 110, 60, 60), abs=1e-6)
        assert_sound(jog, tmp_path)


def test_a_jog_through_another_bend_is_refused(doc):
    wall = sm.make_flange(plate(doc), ["Edge1"])
    with pytest.raises(sm.SheetMetalError, match="runs into another bend"):
        sm.make_jog(wall, sketch=sketch(doc, [(70, -5), (70, 65)], closed=False))


def test_a_contour_flange_follows_its_lines_and_arcs(doc, tmp_path):
    profile = sketch(doc, [(100, 0), (100, 20)], closed=False, plane=XZ)
    profile.addGeometry(Part.Arc(Vector(100, 20), Vector(110, 30), Vector(120, 20)))
    gutter = sm.make_contour_flange(plate(doc), [EAST], profile)
    assert bounds(gutter) == pytest.approx((0, 0, 0, 122, 60, 32), abs=1e-6)
    assert flat_of(gutter).size[0] == pytest.approx(96 + allowance() + 16 + allowance(180, 10))
    assert_sound(gutter, tmp_path)


def test_a_mitre_flange_carries_its_profile_round_a_chain_of_edges(doc, tmp_path):
    profile = sketch(doc, [(100, 0), (100, 25), (85, 25), (85, 15)], closed=False, plane=XZ)
    frame = sm.make_mitre_flange(plate(doc), AROUND, profile)
    assert bounds(frame) == pytest.approx((0, 0, 0, 100, 60, 25), abs=1e-6)
    assert all(holds(frame, *point, 18) for point in ((86, 30), (14, 30), (50, 14), (50, 46)))
    assert holds(frame, 99, R + 0.1 * math.sqrt(2) + 0.01, 12), "the walls are closed at the corners"
    assert not frame.Warnings
    assert_sound(frame, tmp_path)
