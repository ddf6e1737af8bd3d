import math
import sys

import pytest

import freecad.sheetmetal_wb as sm
from support.parts import AROUND, EAST, WEST, assert_sound, bounds, edge_at, flat_of, is_valid, plate
from support.solids import R, T, allowance


@pytest.fixture(params=["alone", "in a Body"])
def parent(request, doc):
    return doc if request.param == "alone" else doc.addObject("PartDesign::Body", "Body")


def test_a_right_angle_flange_loses_one_bend_deduction(parent, tmp_path):
    wall = sm.make_flange(plate(parent), ["Edge4"], length=30, angle=90)
    assert bounds(wall) == pytest.approx((0, 0, 0, 100, 60, 30), abs=1e-6)
    assert flat_of(wall).size == pytest.approx((126.398, 60), abs=1e-3)
    assert_sound(wall, tmp_path)


def test_in_a_body_it_becomes_the_tip(doc):
    body = doc.addObject("PartDesign::Body", "Body")
    base = plate(body)
    wall = sm.make_flange(body, [WEST], length=30)
    doc.recompute()
    assert (body.Tip, wall.BaseFeature) == (wall, base)
    assert bounds(body)[5] == pytest.approx(30)


def test_it_turns_toward_the_side_that_was_picked(doc):
    base = plate(doc)
    wall = sm.make_flange(base, [edge_at(base, 100, 30, 0)], length=30)
    assert bounds(wall) == pytest.approx((0, 0, -28, 100, 60, 2), abs=1e-6)
    assert [bend.up for bend in flat_of(wall).bends] == [False]


@pytest.mark.parametrize("angle", [1, 30, 90, 120, 150, -60])
def test_at_any_angle_both_legs_run_to_the_outer_virtual_sharp(doc, tmp_path, angle):
    wall = sm.make_flange(plate(doc), [EAST], length=30, angle=angle)
    setback = (R + T) * math.tan(math.radians(abs(angle)) / 2)
    assert flat_of(wall).size == pytest.approx((130 - 2 * setback + allowance(angle), 60))
    edge_at(wall, 100 + 30 * math.cos(math.radians(angle)), 30, 30 * math.sin(math.radians(angle)) + T * (angle < 0))
    assert_sound(wall, tmp_path)


def test_four_edges_at_once_make_a_tray(parent, tmp_path):
    tray = sm.make_flange(plate(parent), AROUND, length=30)
    assert flat_of(tray).area == pytest.approx(92 * 52 + 2 * (92 + 52) * (26 + allowance()))
    assert not tray.Warnings
    assert_sound(tray, tmp_path)


def test_a_flange_on_a_flange_follows_every_edit_upstream(parent, tmp_path):
    base = plate(parent)
    wall = sm.make_flange(base, [EAST], length=30)
    lip = sm.make_flange(wall, [edge_at(wall, 100, 30, 30)], length=15)
    wall.Length, base.Thickness = 45, 3
    base.Document.recompute()
    assert bounds(lip) == pytest.approx((0, 0, 0, 112, 60, 45), abs=1e-6)
    assert_sound(lip, tmp_path)


def test_it_inherits_radius_and_k_factor_until_it_has_its_own(doc):
    base = plate(doc)
    wall = sm.make_flange(base, [EAST], length=30)
    base.Radius, base.KFactor = 5, 0.33
    doc.recompute()
    assert flat_of(wall).bends[0].allowance == pytest.approx(allowance(90, 5, k_factor=0.33))
    wall.Radius = 1
    base.Radius = 7
    doc.recompute()
    assert flat_of(wall).bends[0].allowance == pytest.approx(allowance(90, 1, k_factor=0.33))


def test_an_expression_drives_it(doc):
    base = plate(doc)
    wall = sm.make_flange(base, [EAST])
    wall.setExpression("Length", f"{base.Name}.Thickness * 20")
    wall.setExpression("Radius", f"{base.Name}.Thickness * 2")
    doc.recompute()
    assert (bounds(wall)[5], flat_of(wall).bends[0].radius) == pytest.approx((40, 4))


@pytest.mark.parametrize(
    ("pick", "parameters", "words"),
    [
        (lambda base: [edge_at(base, 0, 0, 1)], {}, "runs through the thickness"),
        (lambda base: [edge_at(base, 35, 30, 2)], {}, "it is curved"),
        (lambda base: ["Edge99"], {}, "is no edge"),
        (lambda base: ["Face1"], {}, "is no edge"),
        (lambda base: [], {}, "No edge is picked"),
        (lambda base: [EAST, edge_at(base, 100, 30, 0)], {}, "Both sides"),
        (lambda base: [EAST], {"length": -5}, "Length is -5 mm, but must be at least"),
        (lambda base: [EAST], {"length": 3}, "bend alone takes 4.00 mm"),
        (lambda base: [EAST], {"angle": 0}, "no bend"),
        (lambda base: [EAST], {"radius": 120, "length": 200}, "no flat metal left"),
    ],
)
def test_bad_input_is_refused_and_the_document_stays_as_it_was(parent, pick, parameters, words):
    base = plate(parent, circles=[(30, 30, 5)])
    before = base.Document.Objects
    with pytest.raises(sm.SheetMetalError, match=words):
        sm.make_flange(base, pick(base), **parameters)
    assert base.Document.Objects == before
    assert base.Visibility
    assert parent is base.Document or parent.Tip is base


def test_an_impossible_value_keeps_the_last_shape_and_recovers(doc, capfd):
    wall = sm.make_flange(plate(doc), [EAST], length=30)
    wall.Length = -1
    doc.recompute()
    assert "Length is -1 mm" in wall.getStatusString()
    assert bounds(wall)[5] == pytest.approx(30)
    assert "Traceback" not in capfd.readouterr().err
    assert not hasattr(sys, "tracebacklimit")
    wall.Length = 12
    doc.recompute()
    assert is_valid(wall)
    assert bounds(wall)[5] == pytest.approx(12)
