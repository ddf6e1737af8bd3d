"""The die makes the radius, whatever was drawn."""

import math
from dataclasses import replace

import pytest

import freecad.sheetmetal_wb as sm
from freecad.sheetmetal_wb.core.sheet.flat import flatten
from freecad.sheetmetal_wb.document.developed import current_sheet
from support.parts import AROUND, EAST, flat_of, plate, rectangle
from support.plans import GENERIC, channel, only, planned, replayed, warned, with_machine, with_tools
from support.solids import allowance


def deduction(radius, thickness=2, degrees=90):
    return 2 * (radius + thickness) * math.tan(math.radians(degrees) / 2) - allowance(degrees, radius, thickness)


def blank_for_tools(part, brake):
    plan = planned(part, brake, for_tools=True)
    return flatten(plan.blank_of(current_sheet(part)[0])), plan


def test_a_die_that_makes_another_radius_warns_with_the_error_of_each_leg(doc, tmp_path):
    part = channel(doc, 80, 30, radius=0.5)
    plan = replayed(part, tmp_path, only("straight", dies=["V20"]))
    error = (deduction(0.16 * 20) - deduction(0.5)) / 2
    assert [(step.radius, step.leg_error) for step in plan.steps] == [pytest.approx((3.2, error), abs=1e-3)] * 2
    assert [leg.bends for leg in plan.legs] == [(1,), (1, 2), (2,)]
    assert [leg.error for leg in plan.legs] == pytest.approx([error, 2 * error, error], abs=2e-3)
    (warning,) = plan.warnings
    assert (warning.code, warning.measured) == ("RADIUS_DIFFERS", pytest.approx(2 * error, abs=2e-3))
    assert f"{2 * error:.2f} mm too long at bend 1 to 2" in warning.message


def test_tools_that_make_the_drawn_radius_are_preferred(doc):
    plan = planned(sm.make_flange(plate(doc, radius=4), [EAST], length=40))
    assert (plan.steps[0].radius, plan.warnings) == (4, ())


@pytest.mark.parametrize(("radius", "degrees", "die"), [(0.5, 90, "V20"), (4, 60, "V20"), (0.1, 135, "V25 acute")])
def test_a_blank_for_the_tools_keeps_the_outside_sizes(doc, tmp_path, radius, degrees, die):
    part, brake = sm.make_flange(plate(doc, radius=radius), [EAST], length=45, angle=degrees), only("acute", dies=[die])
    flat, plan = blank_for_tools(part, brake)
    made = 0.16 * int(die[1:3])
    growth = deduction(radius, degrees=degrees) - deduction(made, degrees=degrees)
    assert flat.size == pytest.approx((flat_of(part).size[0] + growth, 60), abs=1e-4)
    assert (flat.bends[0].radius, flat.bends[0].allowance) == pytest.approx((made, allowance(degrees, made)))
    assert plan.steps[0].leg_error == 0
    replayed(part, tmp_path, brake, for_tools=True)


def test_a_trays_blank_for_the_tools_is_shorter_both_ways_and_is_what_gets_exported(doc, tmp_path):
    part = sm.make_flange(plate(doc, rectangle(150, 100), radius=0.5), AROUND, length=30)
    plan = sm.plan_bends(part, for_tools=True)
    loss = 2 * (deduction(plan.steps[0].radius) - deduction(0.5))
    sm.export_bend_list(part, tmp_path / "bends.csv", plan=plan)
    flat = flatten(plan.blank_of(current_sheet(part)[0]))
    assert loss > 0.5 and flat.size == pytest.approx([side - loss for side in flat_of(part).size], abs=1e-4)
    assert f",{plan.steps[0].radius:g}," in (tmp_path / "bends.csv").read_text(encoding="utf-8")


def test_a_bend_of_95_degrees_leaves_85_degree_tools_no_room_to_overbend(doc, tmp_path):
    part = sm.make_flange(plate(doc), [EAST], length=30, angle=95)
    (step,) = replayed(part, tmp_path).steps
    assert (step.punch, step.die, step.included) == ("punch acute", "die V12 acute", 85) and 0.5 < step.overbend < 3
    assert "with room to overbend" in planned(part, only("straight")).reasons[0].message


def test_no_plan_goes_under_the_materials_least_radius(doc):
    part = sm.make_flange(plate(doc, thickness=3, radius=3, material="Aluminium 6061-T6"), [EAST], length=50)
    plan = planned(part)
    assert plan.steps[0].radius >= 9 and warned(plan) == ["RADIUS_DIFFERS"]
    assert not planned(part, only("acute", dies=["V25 acute"])).feasible
    hem = sm.make_hem(plate(doc, thickness=1, material="Aluminium 6061-T6"), [EAST], kind="closed", length=25)
    assert "Open the hem to R3" in planned(hem).reasons[0].message


def test_the_weaker_tool_of_a_pair_bounds_the_load(doc):
    part = sm.make_flange(plate(doc), [EAST], length=30)
    weak = replace(GENERIC, punches=with_tools(load=150).punches)
    assert planned(part, weak).steps[0].die == "die V16"  # V12 takes 1.33 × 420 × 2² / 12 = 186 kN/m
    reason = planned(part, only("straight", dies=["V12"], brake=weak)).reasons[0].message
    assert "it takes 186 kN/m, and punch straight may carry 150" in reason


def test_any_die_of_the_rack_is_taken_that_the_brake_has_the_force_for(doc):
    part = sm.make_flange(plate(doc), [EAST], length=40)
    assert planned(part, with_machine(force=4.5)).steps[0].die == "die V32"  # 60 mm on V25 take 5.4 kN


def test_a_blank_whose_corners_have_no_room_for_the_tools_radius_is_refused(doc):
    part = sm.make_flange(plate(doc, rectangle(150, 100), radius=0.1), AROUND, length=40)
    with pytest.raises(sm.SheetMetalError, match=r"they make R6\.4 where R0\.1 is drawn"):
        planned(part, only("straight", dies=["V40"]), for_tools=True)
