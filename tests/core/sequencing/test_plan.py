import math
import random
import runpy
import sys
from dataclasses import replace
from itertools import permutations

import FreeCAD
import pytest

import freecad.sheetmetal_wb as sm
from freecad.sheetmetal_wb.core.exchange.tables.brake_file import read_brake
from freecad.sheetmetal_wb.core.sequencing.panel_bender import panel_order
from freecad.sheetmetal_wb.core.sequencing.search import Planner
from freecad.sheetmetal_wb.core.sequencing.work import Choices, Work
from freecad.sheetmetal_wb.document.developed import current_sheet
from support import ROOT
from support.parts import AROUND, EAST, flat_of, imported, plate, rectangle
from support.plans import GENERIC, channel, only, planned, replayed
from support.solids import allowance, box


def random_part(doc, seed):
    chance = random.Random(seed)
    part = plate(doc, rectangle(chance.uniform(80, 200), chance.uniform(70, 120)), thickness=1.5, radius=1.5)
    for _ in range(40):
        if len(flat_of(part).bends) >= 3 + seed % 3:
            return part
        edge = f"Edge{chance.randint(1, len(part.Shape.Edges))}"
        values = {
            "length": chance.uniform(14, 45),
            "angle": chance.choice([90, 90, 90, 45, 120]),
            "start_offset": chance.choice([0, 0, 15]),
        }
        try:
            grown = (
                sm.make_hem(part, [edge], length=10)
                if chance.random() < 0.15
                else sm.make_flange(part, [edge], **values)
            )
            part = part if grown.Warnings else grown
        except sm.SheetMetalError:
            continue
    return part


@pytest.mark.parametrize("seed", range(10))
def test_a_random_parts_plan_replays_clear_and_no_order_costs_less(doc, tmp_path, seed):
    part = random_part(doc, seed)
    plan, count = planned(part), len(flat_of(part).bends)
    if plan.feasible:
        replayed(part, tmp_path)
        assert plan.is_best
    if seed < 6 and all(bend.angle < 150 for bend in flat_of(part).bends) and count <= 4:
        costs = [
            one.cost for order in permutations(range(1, count + 1)) if (one := planned(part, order=order)).feasible
        ]
        assert min(costs, default=0) == pytest.approx(plan.cost)
    assert plan.feasible or (plan.verdict == "impossible" and plan.reasons)


@pytest.mark.parametrize("name", ["enclosure", "louvered_enclosure", "tab_and_slot_box"])
def test_the_examples_plans_replay_clear(tmp_path, monkeypatch, name):
    monkeypatch.syspath_prepend(ROOT / "examples")
    monkeypatch.setattr(sys, "argv", [name, str(tmp_path)])
    document = runpy.run_path(str(ROOT / f"examples/{name}.py"), run_name="__main__")["doc"]
    try:
        bodies = document.findObjects("PartDesign::Body")
        assert len(bodies) == len([*tmp_path.glob("*.step")])
        parts = [body for body in bodies if flat_of(body).bends]
        assert parts
        for part in parts:
            replayed(part, tmp_path)
    finally:
        FreeCAD.closeDocument(document.Name)


@pytest.mark.parametrize("outward", [False, True])
def test_six_bends_cost_what_the_best_of_their_720_orders_does(doc, outward):
    walls = sm.make_flange(plate(doc, rectangle(150, 110)), AROUND, length=35)
    tops = [sm.edge_near(walls, point) for point in ((148, 55, 35), (75, 2, 35))]
    part = sm.make_flange(walls, tops, length=14, reversed=outward)
    planner = Planner(Work(current_sheet(part)[0], GENERIC, Choices(), for_tools=False))
    costs = {planner.cost(chain) for order in permutations(range(6)) if (chain := planner.following(order))}
    assert len(costs) > 1 and planned(part).cost == pytest.approx(min(costs), abs=1e-3)


def test_one_bend_has_the_usual_die_its_force_and_a_gauge_on_its_edge(doc):
    (step,) = planned(sm.make_flange(plate(doc), [EAST], length=30)).steps
    assert (step.punch, step.die, step.gauge_on, step.punch_segments) == (
        "punch straight",
        "die V12",
        "edge",
        ((100,),),
    )
    assert step.force == pytest.approx(1.33 * 420 * 4 / 12 * 0.06, abs=0.05)
    assert step.gauge == pytest.approx({0: 26, 180: 96}[step.toward_gauge] + allowance() / 2, abs=0.01)


def test_a_deep_narrow_channel_needs_the_gooseneck(doc, tmp_path):
    part = channel(doc)
    blocked = planned(part, only("straight"))
    assert blocked.verdict == "impossible" and blocked.scenes[0].colliding
    assert (
        "would hit punch straight" in blocked.reasons[0].message and "shorten the flange" in blocked.reasons[0].message
    )
    plan = replayed(part, tmp_path, only("straight", "gooseneck"))
    assert "gooseneck" in plan.steps[-1].punch


def test_a_tray_needs_a_punch_no_longer_than_its_inside(doc, tmp_path):
    part = sm.make_flange(plate(doc, rectangle(137, 93)), AROUND, length=25)
    plan = replayed(part, tmp_path)
    last = plan.steps[-1]
    inside = {133 - 4: 133, 89 - 4: 89}[round(flat_of(part).bends[last.bends[0] - 1].length)]
    assert inside - 10 < sum(last.punch_segments[0]) <= inside
    whole = replace(GENERIC, punches=tuple(replace(one, segments=(835,), horns=None) for one in GENERIC.punches))
    assert planned(part, whole).verdict == "impossible"


def test_a_closed_tube_is_impossible(doc):
    outer, inner = box((0, 60), (0, 80), (0, 60)), box((2, 58), (-1, 81), (2, 58))
    rounded = [
        one.makeFillet(radius, [edge for edge in one.Edges if edge.Length > 79])
        for one, radius in ((outer, 4), (inner, 2))
    ]
    plan = planned(imported(doc, rounded[0].cut(rounded[1])))
    assert plan.verdict == "impossible" and plan.reasons[0].code == "BEND_BLOCKED"


def test_a_hem_takes_two_strokes(doc, tmp_path):
    part = sm.make_hem(plate(doc), [EAST], kind="closed", length=14)
    plan = replayed(part, tmp_path)
    assert [(step.angle, step.punch) for step in plan.steps] == [(150, "punch acute"), (180, "hem jaws")]
    assert "no hemming tool" in planned(part, replace(GENERIC, jaws=None)).reasons[0].message


def test_bends_in_line_share_a_stroke(doc, tmp_path):
    notched = [(0, 0), (100, 0), (100, 20), (80, 20), (80, 40), (100, 40), (100, 60), (0, 60)]
    base = plate(doc, notched)
    part = sm.make_flange(base, [sm.edge_near(base, (100, y, 2)) for y in (10, 50)], length=20)
    plan = replayed(part, tmp_path)
    assert [step.bends for step in plan.steps] == [(1, 2)]


def test_a_pinned_order_is_checked(doc):
    wall = sm.make_flange(plate(doc), [EAST], length=14)
    part = sm.make_flange(wall, [sm.edge_near(wall, (100, 30, 14))], length=30)
    for order in ([1, 2], [2, 1]):
        assert [step.bends[0] for step in planned(part, order=order).steps] == order
    narrow = channel(doc, 24, 40)
    assert (
        planned(narrow, only("straight"), order=[2, 1])
        .reasons[0]
        .message.startswith("Bend 1 is blocked: the wall of bend 2")
    )
    for order in ([1], [1, 2, 3]):
        with pytest.raises(sm.SheetMetalError, match="The order"):
            planned(part, order=order)


def test_no_time_is_not_the_same_as_impossible(doc):
    assert planned(channel(doc), seconds=0).verdict == "not found"


@pytest.mark.parametrize(
    ("machine", "cause"),
    [
        ({"force": 1}, "kN"),
        ({"length": 50}, "longer than the bed"),
        ({"gauge_most": 20}, "back gauge"),
        ({"opening": 100}, "no punch and die"),
    ],
)
def test_the_machines_limits_are_named(doc, machine, cause):
    brake = replace(GENERIC, machine=replace(GENERIC.machine, **machine))
    assert cause in planned(sm.make_flange(plate(doc), [EAST], length=30), brake).reasons[0].message


def test_a_short_flange_falls_into_the_die(doc):
    assert "Lengthen the flange" in planned(sm.make_flange(plate(doc), [EAST], length=4.5)).reasons[0].message


def test_a_tools_outline_may_come_from_a_dxf(doc, tmp_path):
    nose = [(50 + 0.5 * math.sin(a), 20.5 - 0.5 * math.cos(a)) for a in (-0.9, -0.45, 0, 0.45, 0.9)]
    sm.export_dxf(plate(doc, [*nose, (55, 27), (55, 30), (45, 30), (45, 27)]), tmp_path / "wide.dxf")
    (tmp_path / "shop.ini").write_text(
        "[machine]\nsegments = 100\nram_width = 2\n[punch own]\noutline = wide.dxf\n[die 12]\nopening = 12\n"
    )
    brake = read_brake(tmp_path / "shop.ini")
    assert (brake.punches[0].width, brake.punches[0].height) == pytest.approx((10, 10), abs=0.05)
    (tmp_path / "shop.ini").write_text("[punch own]\nsegments = 100\noutline = 0 0; 1\n")
    with pytest.raises(sm.SheetMetalError, match=r"\[punch own\] has no outline"):
        read_brake(tmp_path / "shop.ini")


def test_a_panel_bender_clamps_the_floor_and_folds_each_side_from_the_outside_in(doc):
    walls = sm.make_flange(plate(doc), AROUND, length=25)
    part = sm.make_flange(walls, [sm.edge_near(walls, (100, 30, 25))], length=12)
    order, flat = panel_order(current_sheet(part)[0]), flat_of(part)
    assert order.base == pytest.approx(flat.move.point(50 + 30j))
    assert [(side.direction, side.bends) for side in order.sides] == [(0, [5, 2]), (180, [4]), (90, [3]), (270, [1])]
