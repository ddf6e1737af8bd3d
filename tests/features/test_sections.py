import math

import Part
import pytest
from FreeCAD import Vector

import freecad.sheetmetal_wb as sm
from support.parts import XZ, assert_sound, bounds, edge_at, flat_of, holds, sketch
from support.solids import K, R, T, allowance

STOCK = {"thickness": T, "radius": R, "k_factor": K}
DEDUCTION = 2 * (R + T) - allowance()


@pytest.mark.parametrize(("side", "outside", "grown"), [("up", 0, 0), ("symmetric", 1, 1), ("down", 2, 2)])
def test_an_open_profile_is_drawn_out_with_its_corners_bent(doc, tmp_path, side, outside, grown):
    profile = sketch(doc, [(0, 30), (0, 0), (80, 0), (80, 30)], closed=False, plane=XZ)
    channel = sm.make_base(profile, width=50, side=side, **STOCK)
    assert bounds(channel) == pytest.approx((-outside, -50, -outside, 80 + outside, 0, 30), abs=1e-6)
    assert flat_of(channel).size == pytest.approx((140 + 4 * grown - 2 * DEDUCTION, 50))
    assert_sound(channel, tmp_path)


def test_an_arc_of_a_profile_is_a_bend_of_its_own_radius(doc, tmp_path):
    profile = sketch(doc, [(0, 0), (60, 0)], closed=False)
    profile.addGeometry(Part.Arc(Vector(60, 0), Vector(80, 20), Vector(60, 40)))
    hook = sm.make_base(profile, **STOCK)
    assert flat_of(hook).size[0] == pytest.approx(60 + allowance(180, 18))
    assert_sound(hook, tmp_path)


@pytest.mark.parametrize(
    ("points", "words"),
    [([(0, 0), (50, 0), (50, 5), (90, 5)], "is too short"), ([(0, 0), (50, 0), (50, 50), (0, 0.005)], "is open at")],
)
def test_an_impossible_profile_is_refused(doc, points, words):
    with pytest.raises(sm.SheetMetalError, match=words):
        sm.make_base(sketch(doc, points, closed=False), **STOCK)


@pytest.mark.parametrize(
    ("kind", "across", "outside_lengths", "bends"),
    [
        ("plate", (0, 100), 100, 0),
        ("L", (0, 100), 130, 1),
        ("U", (0, 100), 160, 2),
        ("Z", (0, 115), 100 + 30 + 17, 2),
        ("hat", (-15, 115), 17 + 30 + 100 + 30 + 17, 4),
        ("tray", (0, 100), 160, 2),
        ("box", (0, 100), 260 - 0.2, 4),
    ],
)
def test_ready_made_shapes_have_their_outside_dimensions(doc, tmp_path, kind, across, outside_lengths, bends):
    shape = sm.make_base_shape(doc, kind=kind, length=100, width=60, height=30, lip=15, **STOCK)
    assert bounds(shape) == pytest.approx((across[0], 0, 0, across[1], 60, 30 if bends else T), abs=1e-6)
    assert flat_of(shape).size[0] == pytest.approx(outside_lengths - bends * DEDUCTION)
    assert ["SEAM_CUT" in warning for warning in shape.Warnings] == [True] * (kind == "box")
    assert_sound(shape, tmp_path)


def test_a_flange_stays_on_its_wall_when_the_shape_changes(doc):
    channel = sm.make_base_shape(doc.addObject("PartDesign::Body", "Body"), kind="u", **STOCK)
    lip = sm.make_flange(channel, [edge_at(channel, 0, 30, 30)], length=12)
    channel.Kind = "l"
    doc.recompute()
    assert bounds(lip)[0] == pytest.approx(-10)


def transition(doc, top, **parameters):
    square = sketch(doc, [(-100, -100), (100, -100), (100, 100), (-100, 100)])
    return sm.make_lofted_flange(square, top, **{"thickness": 1, "radius": 1, "k_factor": 0.5, **parameters})


@pytest.mark.parametrize("centre", [(0, 0), (40, 15)])
def test_square_to_round_comes_close_to_the_smooth_transition(doc, tmp_path, centre):
    duct = transition(doc, sketch(doc, circles=[(*centre, 75)], at=(0, 0, 150)), profiles="middle")
    rim = [
        Vector(centre[0] + 75 * math.cos(t), centre[1] + 75 * math.sin(t), 150) for t in map(math.radians, range(361))
    ]
    corners = [Vector(100, 100), Vector(-100, 100), Vector(-100, -100), Vector(100, -100)]
    cones = sum((rim[i] - corners[i // 90]).cross(rim[i + 1] - corners[i // 90]).Length / 2 for i in range(360))
    sides = sum((corners[i] - rim[90 * i]).cross(corners[i - 1] - rim[90 * i]).Length / 2 for i in range(4))
    flat = flat_of(duct)
    assert flat.area == pytest.approx(cones + sides, rel=0.005)
    assert duct.Shape.Volume == pytest.approx(flat.area, rel=1e-5)
    assert len(flat.bends) == 4 * 7
    assert [warning.code for warning in flat.warnings] == ["DEVELOPMENT_APPROXIMATE", "SEAM_CUT"]
    assert not any("COLLISION" in warning for warning in duct.Warnings)
    assert_sound(duct, tmp_path, 0.5)


def test_a_pyramid_is_exact_and_takes_a_flange(doc, tmp_path):
    hopper = transition(doc, sketch(doc, [(50, 50), (50, -50), (-50, -50), (-50, 50)], at=(0, 0, 120)))
    assert [warning.code for warning in flat_of(hopper).warnings] == ["SEAM_CUT"]
    assert [bend.angle for bend in flat_of(hopper).bends] == pytest.approx([math.degrees(math.acos(25 / 169))] * 4)
    assert holds(hopper, 74.5, 20, 60) and not holds(hopper, 75.1, 20, 60)
    assert_sound(sm.make_flange(hopper, [edge_at(hopper, 20, 100, 0)], angle=60), tmp_path, 0.5)


def test_open_profiles_that_twist_are_triangulated(doc, tmp_path):
    first = sketch(doc, [(0, 0), (60, 0), (60, 50), (120, 50)], closed=False)
    second = sketch(doc, [(0, 10), (70, -5), (75, 60), (120, 40)], closed=False, at=(0, 0, 90))
    chute = sm.make_lofted_flange(first, second, thickness=1)
    assert [warning.code for warning in flat_of(chute).warnings] == ["DEVELOPMENT_APPROXIMATE"]
    assert_sound(chute, tmp_path)


def test_profiles_in_one_plane_are_refused(doc):
    with pytest.raises(sm.SheetMetalError, match="lies in the plane"):
        transition(doc, sketch(doc, circles=[(0, 0, 50)]))
