"""The replay passes sound plans, and finds each kind of fault in a report that is doctored to have it."""

import ast
import copy
import re
from pathlib import Path

import FreeCAD
import Part
import pytest

import freecad.sheetmetal_wb as sm
from support import replay
from support.parts import imported, plate, rectangle
from support.replay import faults_of, replayed, written


@pytest.fixture(scope="module")
def channel(tmp_path_factory):
    """The folder and the entry of a channel with a web of 120 × 80 mm. Its flanges are gauged in turn."""
    document, folder = FreeCAD.newDocument(), tmp_path_factory.mktemp("channel")
    base = plate(document, rectangle(120, 80), thickness=2, radius=2)
    part = sm.make_flange(base, ["Edge1", "Edge3"], length=50)
    entry = written(part, folder, sm.plan_bends(part))
    FreeCAD.closeDocument(document.Name)
    return folder, entry


def setting(path, value):
    """`value` may be a function of the old one."""

    def doctor(entry):
        *way, key = (int(word) if word.isdigit() else word for word in path.split())
        place = entry if way[0] == "bends" else entry["sequence"]
        for word in way:
            place = place[word]
        place[key] = value(place[key]) if callable(value) else value

    return doctor


def second_station(shift, setup=1):
    def doctor(entry):
        station = copy.deepcopy(entry["sequence"]["stations"][0]) | {"number": 2, "setup": setup}
        for tool in (station["punch"], station["die"]):
            tool["stretches"][0]["start"] += shift
        entry["sequence"]["stations"].append(station)

    return doctor


def stud(entry):
    (x, y), (other_x, other_y) = entry["bends"][0]["lines"][0]
    at = [(x + other_x) / 2 + 4, (y + other_y) / 2 + 4]
    side = entry["sequence"]["steps"][0]["side_up"]
    entry["details"].append({"kind": "stud", "at": at, "side": side, "height": 20, "size": [3, 3]})


def curled_up(entry):
    for step in entry["sequence"]["steps"]:
        step["included"] = 20


DOCTORED = [
    ("hits the punch of station 1", setting("stations 0 punch outline", [[0, 0], [90, 95], [-90, 95]])),
    ("hits the die of station 1", setting("stations 0 die outline 3", [0, -1])),
    ("hits the ram", setting("stations 0 punch outline", [[0, 0], [2, 9], [-2, 9]])),
    ("hits the floor", setting("machine bed_height", -110)),
    ("hits the finger", setting("steps 0 gauge", lambda gauge: gauge - 0.3)),
    ("finger at .* does not touch", setting("steps 0 gauge", lambda gauge: gauge + 0.2)),
    ("finger at .* does not touch", setting("steps 0 gauge_height", 5)),
    ("finger at .* hits the die", setting("steps 0", lambda step: step | {"gauge": 3, "gauge_height": -3})),
    ("gauge cannot go there", setting("machine gauge_most", 10)),
    ("fingers overlap", setting("steps 0 fingers", lambda fingers: [fingers[0], fingers[0] + 5])),
    ("a form or stud .* hits the punch", stud),
    ("hits itself", curled_up),
    ("punch does not touch", setting("stations 0 punch stretches 0 start", 0)),
    ("die does not touch", setting("stations 0 die stretches 0 start", 0)),
    ("punch does not cover bend", setting("steps 0 position", lambda position: position + 70)),
    ("no leg lies on", setting("stations 0 die outline", [[99, -99], [99, 0], [70, 0], [0, -90], [-70, 0], [-99, 0]])),
    ("rack lacks segments", setting("stations 0 punch stretches 0 segments", [40, 40, 40])),
    ("rack lacks segments", second_station(500)),
    ("overlaps that of station 2", second_station(50)),
    ("off the bed", setting("machine length", 1560)),
    ("taller than the brake opens", setting("machine opening", 150)),
    ("overload punch", setting("stations 0 punch load", 100)),
    ("overload the brake", setting("machine force", 10)),
    ("the force is", setting("steps 0 force", 5)),
    ("least radius", setting("material least_radius", 2)),
    ("the tools make R", setting("machine air_radius", 0.2)),
    ("no room to overbend", setting("material strength", 2000)),
    ("springs back", setting("steps 0 overbend", 0)),
    ("size to check", setting("steps 0 check_size", lambda size: size + 0.2)),
    ("wrong side is up", setting("steps 0 side_up", lambda side: "top" if side == "bottom" else "bottom")),
    ("do not lie along the bed", setting("steps 0 toward_gauge", lambda angle: angle + 90)),
    ("never made", lambda entry: entry["sequence"]["steps"].pop()),
    ("outside step comes after", setting("steps 1 station", 0)),
    ("DXF does not have bend", setting("bends 0 direction", lambda way: "up" if way == "down" else "down")),
    ("the leg at", setting("legs 0 error", 1)),
    ("the finished part", setting("steps 0 leg_error", 0.3)),
    ("the finished part", setting("steps 1 allowance", lambda allowance: allowance + 0.4)),
]


def faults_after(channel, *doctors):
    folder, entry = channel[0], copy.deepcopy(channel[1])
    for doctor in doctors:
        doctor(entry)
    return "\n".join(faults_of(folder, "part", entry))


def test_a_sound_plan_has_no_fault(channel):
    assert not faults_after(channel)


@pytest.mark.parametrize(("fault", "doctor"), DOCTORED, ids=[fault for fault, _ in DOCTORED])
def test_a_doctored_report_has_its_fault(channel, fault, doctor):
    assert re.search(fault, faults_after(channel, doctor))


def test_a_flange_that_hangs_down_must_clear_the_bed(doc, tmp_path):
    part = sm.make_flange(plate(doc, rectangle(120, 80)), ["Edge1"], length=50)
    part = sm.make_flange(part, [sm.edge_near(part, (60, 80, 0))], length=50)
    low_die = setting("stations 0 die outline", lambda outline: [[y, max(z, -10)] for y, z in outline])
    files = tmp_path, written(part, tmp_path, sm.plan_bends(part))
    assert "hits the bed" in faults_after(files, low_die, setting("machine bed_width", 400))


def test_only_the_stations_of_its_own_setup_are_in_a_parts_way(channel):
    wide = setting("stations 1 punch outline", [[0, 0], [90, 20], [-90, 20], [0, 105]])
    assert "hits the punch of station 2" in faults_after(channel, second_station(50), wide)
    assert not faults_after(channel, second_station(50, setup=2), wide)


def test_a_stud_that_is_inserted_afterwards_is_in_no_ones_way(channel):
    def afterwards(entry):
        entry["sequence"]["after_bending"] = entry["details"]

    assert not faults_after(channel, stud, afterwards)


def test_a_hem_and_a_jog_replay_clean(doc, tmp_path):
    part = sm.make_hem(plate(doc, rectangle(120, 80), thickness=1), ["Edge1"], length=10)
    part = sm.make_jog(part, [sm.edge_near(part, (60, 80, 1))], offset=3, radius=0.5)
    assert {step.method for step in replayed(part, tmp_path).steps} == {"hem", "offset"}


def test_a_hinges_knuckle_is_curled_before_the_brake(doc, tmp_path):
    ring = Part.makeCylinder(10, 60, FreeCAD.Vector(), FreeCAD.Vector(0, 0, 1), 280).cut(Part.makeCylinder(9, 60))
    part = imported(doc, ring.fuse(Part.makeBox(1, 80, 60, FreeCAD.Vector(9, -80, 0))).removeSplitter())
    assert [step.method for step in replayed(part, tmp_path).steps] == ["roll"]


def test_a_hem_of_two_sharp_bends_replays_clean(doc, tmp_path):
    fold = Part.makeBox(80, 60, 2.1).cut(Part.makeBox(79, 60, 0.1, FreeCAD.Vector(1, 0, 1)))
    part = imported(doc, fold.cut(Part.makeBox(70, 60, 2, FreeCAD.Vector(12, 0, 1))))
    assert [step.bends for step in replayed(part, tmp_path).steps] == [(1, 2), (1, 2)]


@pytest.mark.parametrize(("radius", "method"), [(35, "bump"), (60, "roll")])
def test_a_large_radius_replays_clean(doc, tmp_path, radius, method):
    part = sm.make_flange(plate(doc, rectangle(120, 80), thickness=1), ["Edge1"], length=100, radius=radius)
    assert {step.method for step in replayed(part, tmp_path, for_tools=True).steps} == {method}


def test_only_the_writing_of_the_files_imports_the_addon():
    for path in Path(replay.__file__).parent.glob("*.py"):
        imports = [
            node for node in ast.walk(ast.parse(path.read_text())) if isinstance(node, ast.Import | ast.ImportFrom)
        ]
        assert path.name == "documents.py" or not any("sheetmetal" in ast.unparse(node) for node in imports)
