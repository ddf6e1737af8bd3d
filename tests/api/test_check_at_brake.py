"""A check judges by the tools that the planner chooses, and tells what that finds."""

import pytest

import freecad.sheetmetal_wb as sm
from support import ROOT
from support.parts import EAST, WEST, plate
from support.solids import bent, box, bracket, prism


def found(part, **options):
    return [(fault.code, fault.severity, fault.bends) for fault in sm.check(part, **options)]


def test_a_short_flange_is_no_fault_if_the_rack_has_a_die_for_it(doc):
    part = sm.make_flange(plate(doc), [EAST], length=7.5)
    assert found(part, time=0) == [("SHORT_FLANGE", "warning", (1,))]
    assert [fault for fault in sm.check(part) if fault.severity != "note"] == []
    assert ("SHORT_FLANGE", "warning", (1,)) in found(part, flange=1)


def test_a_flange_too_short_for_any_die_is_one_error_and_its_figure_cures_it():
    def part(leg):
        return sm.unfold(bent(60, (90, 6), leg - 12, thickness=6), material="stainless")

    (fault,) = sm.check(part(18))
    assert (fault.code, fault.severity, fault.measured) == ("SHORT_FLANGE", "error", pytest.approx(18))
    assert fault.message == sm.plan_bends(part(18)).reasons[0].message
    assert sm.plan_bends(part(fault.required)).feasible


def test_a_hole_is_judged_by_the_wide_die_that_the_material_needs():
    holed = bent(80, (90, 9), 60, thickness=3).cut(box((70, 74), (18, 22), (-1, 4)))
    assert "HOLE_NEAR_BEND" in [fault.code for fault in sm.check(sm.unfold(holed, material="6061"))]
    assert found(sm.unfold(holed, material="6061"), time=0) == []


def test_what_the_brake_cannot_do_is_an_error_on_that_brake_alone(tmp_path):
    generic = (ROOT / "resources/brakes/generic.ini").read_text(encoding="utf-8")
    (tmp_path / "weak.ini").write_text(generic.replace("force = 1000", "force = 0.1"), encoding="utf-8")
    part = sm.unfold(bracket())
    assert (found(part), found(part, brake=tmp_path / "weak.ini")) == ([], [("BEND_BLOCKED", "error", (1,))])


def test_no_plan_in_the_time_is_only_a_note(doc):
    channel = sm.make_flange(plate(doc), [EAST, WEST], length=30)
    assert found(channel, time=1e-9) == [("TIMED_OUT", "note", ())]


def test_a_bend_that_the_die_hardly_carries_is_a_warning():
    ear = bracket().cut(box((40, 60), (5, 41), (5, 40)))
    assert ("POOR_SUPPORT", "warning", (1,)) in found(sm.unfold(ear))


def test_bends_with_no_edge_to_gauge_on_are_a_warning():
    ends = [prism([(-1, -1, -1), (1, -1, -1), (20, 41, -1), (-1, 41, -1)], (0, 0, 4))]
    ends.append(prism([(50, -1, 35), (50, -1, 33), (50, 41, 20), (50, 41, 35)], (6, 0, 0)))
    assert found(sm.unfold(bracket().cut(ends))) == [("NO_GAUGE_EDGE", "warning", (1,))]


def test_a_radius_that_the_tools_replace_is_not_listed_twice(doc):
    channel = sm.make_flange(plate(doc), [EAST, WEST], length=30, radius=0.1)
    faults = sm.check(channel)
    assert [(fault.code, fault.bends) for fault in faults] == [("MIN_RADIUS", (1,)), ("MIN_RADIUS", (2,))]
    assert all("the tools make R" in fault.message for fault in faults)


@pytest.mark.parametrize("options", [{"time": -1}, {"time": "soon"}, {"brake": "none such"}])
def test_a_bad_time_or_brake_is_refused(doc, options):
    with pytest.raises(sm.SheetMetalError, match="BAD_VALUE"):
        sm.check(plate(doc), **options)
