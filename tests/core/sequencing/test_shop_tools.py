"""Horns, offset tools, round punches, bumping and outside work; and which bends share a stroke."""

import math
from dataclasses import replace

import pytest

import freecad.sheetmetal_wb as sm
from freecad.sheetmetal_wb.core.exchange.tables.brake_file import read_brake
from freecad.sheetmetal_wb.core.sequencing.plan import plan_bends
from support.parts import EAST, imported, plate, sketch
from support.plans import GENERIC, box_with_lips, only, planned, replayed, warned, with_machine, with_tools
from support.solids import turned


def test_a_box_with_return_lips_has_its_lips_bent_first_and_then_needs_horns(doc, tmp_path):
    part = box_with_lips(doc, 240, 150, 50, 22)
    plan = replayed(part, tmp_path, only("straight"))
    assert [step.check_size for step in plan.steps] == pytest.approx([22] * 4 + [50] * 4, abs=0.1)
    assert [station.has_horns for station in plan.stations] == [True]
    assert not planned(part, with_tools(only("straight", dies=["V10"]), horns=None)).feasible


def test_a_short_jog_is_one_stroke_in_the_offset_tool(doc, tmp_path):
    part = sm.make_jog(plate(doc, radius=1), [EAST], offset=5, length=25)
    (step,) = replayed(part, tmp_path).steps
    assert (step.method, step.bends, step.check_size) == ("offset", (1, 2), pytest.approx(5))
    assert not planned(part, replace(GENERIC, offsets=())).feasible


def test_a_jog_too_sharp_for_the_material_keeps_its_step_at_a_shallower_angle(doc, tmp_path):
    part = sm.make_jog(plate(doc, radius=0.2), [EAST], offset=2.5, length=25)
    plan = replayed(part, tmp_path)
    (step,) = plan.steps
    assert (step.radius, step.check_size) == pytest.approx((1, 2.5)) and warned(plan) == ["RADIUS_DIFFERS"]
    assert step.angle == pytest.approx(math.degrees(math.acos(1 - 2.5 / 4)), abs=0.01)


def test_a_large_radius_takes_a_round_punch_or_else_bumps(doc, tmp_path):
    part = sm.make_flange(plate(doc, thickness=1, radius=15), [EAST], length=50)
    assert [(step.punch, step.leg_error) for step in replayed(part, tmp_path).steps] == [("punch R15", 0)]
    steps = replayed(part, tmp_path, only("straight")).steps
    assert {step.method for step in steps} == {"bump"} and steps[-1].angle == pytest.approx(90)
    assert sum(180 - step.included for step in steps) == pytest.approx(90) and abs(steps[0].leg_error) < 0.1


def test_a_very_large_radius_is_rolled_first_unless_there_are_no_rolls(doc, tmp_path):
    wall = sm.make_flange(plate(doc, thickness=1, radius=1), ["Edge4"], length=20)
    part = sm.make_flange(wall, [sm.edge_near(wall, (100, 30, 1))], length=90, radius=60)
    plan = replayed(part, tmp_path)
    assert [step.method for step in plan.steps] == ["roll", "air"] and "SPECIAL_TOOL" in warned(plan)
    assert {step.method for step in planned(part, with_machine(least_roll=0)).steps} == {"bump", "air"}


def test_a_cone_is_rolled(doc):
    cone = imported(doc, turned([(60, 0), (62, 0), (42, 80), (40, 80)], degrees=200))
    assert [step.method for step in planned(cone).steps] == ["roll"]


def test_a_tab_too_small_for_a_die_is_pressed_but_a_whole_flange_is_not(doc):
    tab = sm.make_flange(plate(doc), [EAST], length=4.5, start_offset=25, end_offset=25)
    assert [step.method for step in planned(tab).steps] == ["tab"]
    assert not planned(tab, with_machine(largest_tab=0)).feasible


def test_a_hem_drawn_as_two_sharp_bends_is_one_hem(doc, tmp_path):
    wall = sm.make_flange(plate(doc, radius=0.1), [EAST], length=4.4)
    part = sm.make_flange(wall, [sm.edge_near(wall, (98, 30, 4.4))], length=20)
    assert [(step.bends, step.angle) for step in replayed(part, tmp_path).steps] == [((1, 2), 150), ((1, 2), 180)]


def test_bends_in_one_line_share_a_stroke_across_panels(doc, tmp_path):
    """The two lips of a channel's ends lie in one line only until the channel is bent."""
    blank = sketch(doc, [(0, 0), (150, 0), (150, 100), (110, 100), (110, 70), (40, 70), (40, 100), (0, 100)])
    lines = sketch(doc)
    for start, end in (((50, 0), (50, 70)), ((100, 0), (100, 70)), ((0, 85), (40, 85)), ((110, 85), (150, 85))):
        lines.addGeometry(sketch(doc, [start, end], closed=False).Geometry)
    part = sm.make_fold_from_flat(blank, lines, thickness=1, radius=1)
    assert [len(step.bends) for step in replayed(part, tmp_path).steps] == [2, 1, 1]
    assert planned(part).steps[0].bends == (3, 4)
    assert [step.bends for step in planned(part, order=[3, 1, 4, 2]).steps] == [(3,), (1,), (4,), (2,)]


def test_a_bend_of_next_to_no_angle_takes_no_stroke(doc):
    wall = sm.make_flange(plate(doc), [EAST], length=30)
    sheet = planned(wall).work.drawn
    (bend,) = sheet.bends
    plan = plan_bends(sheet.with_pieces([replace(bend, angle=math.radians(0.2))]), GENERIC)
    assert (plan.feasible, plan.steps, warned(plan)) == (True, (), ["LEFT_OUT"])


def test_a_brakes_file_names_round_punches_horns_loads_and_offset_tools(tmp_path):
    tools = "[machine]\nsegments = 100\n[punch bar]\nradius = 6\nhorns = 40\nload = 500\n[die 20]\nopening = 20\n"
    (tmp_path / "shop.ini").write_text(tools + "[offset small]\nleast_step = 1\nmost_step = 4\n")
    brake = read_brake(tmp_path / "shop.ini")
    assert (brake.punches[0].radius, brake.punches[0].horns.length, brake.punches[0].load) == (6, 40, 500)
    assert (brake.dies[0].load, brake.offsets[0].most) == (1000, 4)
    for more, fault in (
        ("[offset small]\nleast_step = 5\nmost_step = 4", "needs a most_step"),
        ("[punch big]\nradius = 50", "nose that is larger"),
        ("[punch stubs]\nradius = 5\nhorns = 20", "no longer than their toes"),
    ):
        (tmp_path / "shop.ini").write_text(tools + more)
        with pytest.raises(sm.SheetMetalError, match=fault):
            read_brake(tmp_path / "shop.ini")
