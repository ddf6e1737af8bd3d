"""The rules on a cut blank, with the brake left out."""

from xml.etree import ElementTree

import Part
import pytest
from FreeCAD import Vector

import freecad.sheetmetal_wb as sm
from freecad.sheetmetal_wb.core.checks.rules import Rules
from freecad.sheetmetal_wb.core.drawings.fault_picture import BALLOON, balloons, fault_picture
from freecad.sheetmetal_wb.core.geometry.segment import Move
from freecad.sheetmetal_wb.core.sheet.flat import flatten
from freecad.sheetmetal_wb.document import library
from freecad.sheetmetal_wb.document.developed import current_sheet
from support.parts import EAST, plate
from support.solids import box, bracket, placed, rod, turned


def faults_in(shape, material=None, **limits):
    return sm.check(sm.unfold(shape, material=material), time=0, **limits)


def kinds(faults):
    return [(fault.code, fault.severity) for fault in faults]


def slab(thickness):
    return box((0, 80), (0, 60), (0, thickness))


def sunk(x, depth):
    """A bore of Ø4 in 2 mm sheet, with a countersink of 90°."""
    rim = 2 + depth + 1
    return turned([(0, -1), (2, -1), (2, 2 - depth), (rim, 3), (0, 3)], x, 30)


def test_the_default_set_is_that_of_a_laser_and_of_the_keywords():
    assert library.settings(Rules, "check_rules", None) == library.settings(Rules, "check_rules", "Laser") == Rules()


def test_a_file_that_leaves_keys_out_keeps_the_limits_of_punching_and_a_saved_set_all_its_own(tmp_path, monkeypatch):
    monkeypatch.setenv("SHEETMETAL_DATA", str(tmp_path))
    (tmp_path / "old.ini").write_text("[Old]\nflange = 0.7\n")
    old = library.settings(Rules, "check_rules", tmp_path / "old.ini")
    assert old == library.settings(Rules, "check_rules", "Punching")
    assert (old.hole_to_bend, old.hole_to_edge, old.hole_size, old.web, old.relief) == (2.5, 2, 1, 1, 1)
    library.save_settings(Rules(flange=1), "check_rules", "Mine")
    assert library.settings(Rules, "check_rules", "Mine") == Rules(flange=1)


@pytest.mark.parametrize(("width", "found"), [(0.05, ["error"]), (1, ["note"]), (3, [])])
def test_a_notch_finer_than_the_kerf_cannot_be_cut(width, found):
    notched = slab(6).cut(box((40, 40 + width), (45, 61), (-1, 7)))
    faults = faults_in(placed(notched))
    assert kinds(faults) == [("NARROW_NOTCH", severity) for severity in found]
    assert all(fault.measured == pytest.approx(width) for fault in faults)


def test_a_slit_from_a_hole_is_a_notch_too():
    keyhole = slab(6).cut(rod(8, 40, 30, (-1, 7))).cut(box((40, 60), (30, 30.1), (-1, 7)))
    assert kinds(faults_in(keyhole)) == [("NARROW_NOTCH", "error")]


def test_a_relief_is_not_judged_as_a_notch(doc):
    wall = sm.make_flange(plate(doc), [EAST], length=30, start_offset=20, relief_width=0.05)
    assert kinds(sm.check(wall, time=0)) == [("MISSING_RELIEF", "warning")]


@pytest.mark.parametrize(("depth", "bore"), [(2, [0]), (1.9, [0.1]), (1.2, [])])
def test_a_countersink_must_leave_some_bore(depth, bore):
    faults = faults_in(slab(2).cut(sunk(40, depth)))
    assert [fault.measured for fault in faults if fault.code == "DEEP_COUNTERSINK"] == pytest.approx(bore, abs=1e-3)


def test_a_countersink_is_measured_by_its_rim():
    faults = faults_in(slab(2).cut([sunk(3.5, 1), sunk(40, 1), sunk(46.8, 1)]))
    assert {fault.code: fault.measured for fault in faults} == pytest.approx({"HOLE_NEAR_EDGE": 0.5, "THIN_WEB": 0.8})


def test_a_round_hole_on_a_bend_is_no_relief():
    drill = Part.makeCylinder(4, 20, Vector(58, 20, -4), Vector(-1, 0, 1))
    (fault,) = faults_in(bracket().cut(drill))
    assert (fault.code, fault.severity, fault.measured, fault.bends) == ("HOLE_NEAR_BEND", "warning", 0, (1,))


@pytest.mark.parametrize(("gap", "die", "found"), [(1, 12, ["warning"]), (3, 12, ["note"]), (3, 8, []), (5, 12, [])])
def test_a_hole_is_judged_by_how_far_it_lies_in_the_die(doc, gap, die, found):
    """The bend starts at X = 96, and its centre line is 2.2 mm further."""
    wall = sm.make_flange(plate(doc, circles=[(93 - gap, 30, 3)]), [EAST], length=30)
    faults = sm.check(wall, time=0, die=die)
    assert kinds(faults) == [("HOLE_NEAR_BEND", severity) for severity in found]
    assert all(f"the Ø6 mm hole at ({93 - gap}.0, 30.0) to bend 1 " in fault.message for fault in faults)


@pytest.mark.parametrize(
    ("thickness", "material", "is_odd"),
    [(2.37, "steel", True), (2.37, None, False), (2.5, "steel", False), (1.905, "steel", False), (3.175, "alu", False)],
)
def test_a_chosen_material_is_sold_in_gauges_millimetres_and_inches(thickness, material, is_odd):
    assert kinds(faults_in(slab(thickness), material)) == [("ODD_THICKNESS", "warning")] * is_odd


def test_a_radius_far_under_the_least_is_an_error():
    assert kinds(faults_in(bracket(), "6061")) == [("MIN_RADIUS", "error")]


def test_a_row_of_like_holes_is_one_fault_with_every_place(doc):
    (fault,) = sm.check(plate(doc, circles=[(10 * n, 30, 0.4) for n in range(1, 7)]))
    assert fault.message.endswith("There are 5 more like it.")
    assert sorted(spot.real for spot in fault.spots) == pytest.approx([10, 20, 30, 40, 50, 60])


def test_the_picture_marks_and_lists_each_fault_and_keeps_a_name_as_text(doc):
    part = plate(doc, circles=[(50, 30, 0.4), (50.5, 32, 0.3), (52, 30, 0.05)])
    faults, flat = sm.check(part), flatten(current_sheet(part)[0])
    picture = ElementTree.fromstring(fault_picture(flat, faults, "<b>&\0"))
    texts = [text.text for text in picture.findall(".//{*}text")]
    assert texts[0] == "<b>&?" and texts[1].endswith("1 error, 2 warnings")
    assert len(picture.findall(".//*[@class='fault']")) == 3 and [texts.count(str(n)) for n in (1, 2, 3)] == [2, 2, 2]
    first, second, third = (balloon.at for balloon in balloons(faults, Move(), (0, 0, 200, 200)))
    assert min(abs(first - second), abs(second - third), abs(first - third)) > 2 * BALLOON
