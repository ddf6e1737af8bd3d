"""Studs and forms, the die's support, the gauge, the operator's hand and the way out."""

import pytest

import freecad.sheetmetal_wb as sm
from support.parts import EAST, imported, plate, rectangle, sketch
from support.plans import channel, only, planned, replayed, warned, with_machine
from support.solids import rod


def with_stud(doc, x, z):
    part = sm.make_flange(plate(doc), [EAST], length=30)
    return imported(doc, part.Shape.fuse(rod(2.5, x, 30, z)).removeSplitter())


def test_a_stud_in_the_way_is_inserted_after_bending(doc, tmp_path):
    near, far = with_stud(doc, 88, (1, 27)), with_stud(doc, 30, (1, 27))
    plan = replayed(near, tmp_path, only("straight"))
    assert warned(plan) == ["AFTER_BENDING"] and "Insert after bending" in plan.warnings[0].message
    assert plan.warnings[0].place.point[:2] == pytest.approx((88, 30), abs=0.01)
    assert warned(planned(far, only("straight"))) == []


def test_a_stud_that_only_a_gooseneck_clears_is_named(doc, tmp_path):
    plan = replayed(with_stud(doc, 88, (1, 27)), tmp_path)
    assert "gooseneck" in plan.steps[0].punch and warned(plan) == ["AFTER_BENDING"]


def test_a_dimple_under_the_sheet_may_not_lie_on_the_die(doc):
    wall = sm.make_flange(plate(doc), [EAST], length=30)
    part = sm.make_dimple(wall, sketch(doc, dots=[(90.5, 30)], at=(0, 0, 2)), diameter=6, height=2, reversed=True)
    assert "Press after bending" in planned(part, only("straight", dies=["V12"])).warnings[0].message


def test_a_flange_with_a_wide_notch_lies_on_little_of_the_die(doc):
    outline = [(0, 0), (130, 0), (130, 12), (103, 12), (103, 60), (0, 60)]
    part = sm.make_fold_from_flat(
        sketch(doc, outline), sketch(doc, [(100, 0), (100, 60)], closed=False), thickness=2, radius=2
    )
    plan = planned(part)
    assert plan.steps[0].support == pytest.approx(12 / 60) and warned(plan) == ["POOR_SUPPORT"]
    assert (plan.warnings[0].measured, plan.warnings[0].required) == pytest.approx((12, 60))


def folded_across(doc, outline, x, width):
    line = sketch(doc, [(x, 0), (x, width)], closed=False)
    return sm.make_fold_from_flat(sketch(doc, outline), line, thickness=2, radius=2)


def test_with_no_edge_along_the_bend_the_plan_warns(doc):
    plan = planned(folded_across(doc, [(0, 0), (120, 0), (100, 80), (20, 80)], 60, 80))
    assert plan.steps[0].gauge_on == "point" and warned(plan) == ["NO_GAUGE_EDGE"]


def test_the_fingers_pass_a_point_to_meet_the_edge_beside_it(doc, tmp_path):
    outline = [(0, 0), (100, 0), (100, 40), (115, 50), (100, 60), (100, 100), (20, 100)]
    (step,) = replayed(folded_across(doc, outline, 60, 100), tmp_path).steps
    assert (step.gauge_on, step.gauge) == ("edge", pytest.approx(40))
    assert [finger - step.position for finger in step.fingers] == pytest.approx([-40, 40], abs=0.1)


def test_the_gauge_draws_back_from_a_flange_that_hangs_down(doc, tmp_path):
    outline = [(0, 0), (160, 0), (160, 60), (20, 60)]
    lines = sketch(doc, [(125, 0), (125, 60)], closed=False)
    lines.addGeometry(sketch(doc, [(85, 0), (85, 60)], closed=False).Geometry)
    part = sm.make_fold_from_flat(sketch(doc, outline), lines, angles=[-90, 90], thickness=2, radius=2)
    first, second = replayed(part, tmp_path).steps
    assert (first.retract, first.gauge_height) == (0, 0)
    assert second.gauge_height < 0 and 8 < second.retract < 25


def test_the_larger_leg_is_held_and_a_tiny_part_warns(doc):
    (step,) = planned(sm.make_flange(plate(doc), [EAST], length=15)).steps
    assert (step.check_side, step.check_size) == ("back", pytest.approx(15, abs=0.05))
    tiny = sm.make_flange(plate(doc, rectangle(18, 30)), [EAST], length=15)
    assert warned(planned(tiny)) == ["HARD_TO_HOLD"]


def test_a_channel_that_cannot_pass_between_the_tools_slides_off_their_end(doc):
    part, brake = channel(doc, 90, 60), only("straight")
    assert [step.way_out for step in planned(part, brake).steps] == ["front", "front"]
    steps = planned(part, with_machine(brake, opening=215, gauge_least=70)).steps
    assert steps[-1].way_out in ("left", "right")


def test_a_tray_that_can_neither_pass_nor_slide_is_trapped(doc):
    walls = sm.make_flange(plate(doc, rectangle(150, 110)), ["Edge1", "Edge2", "Edge3", "Edge4"], length=40)
    plan = planned(walls, with_machine(only("straight", dies=["V12"]), opening=215, gauge_least=70))
    assert "would keep the part from coming off" in plan.reasons[0].message
