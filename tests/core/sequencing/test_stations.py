"""One set-up, built from the rack; and what a plan says when there is none."""

import re
from collections import Counter

import freecad.sheetmetal_wb as sm
from support.parts import AROUND, EAST, plate, rectangle
from support.plans import channel, only, planned, replayed, warned, with_machine, with_tools


def hemmed_tray(doc):
    walls = sm.make_flange(plate(doc, rectangle(160, 110), thickness=1, radius=1), AROUND[:3], length=30)
    return sm.make_hem(
        walls, [sm.edge_near(walls, (0, 55, 1))], kind="closed", length=10, start_offset=20, end_offset=20
    )


def test_a_tray_is_bent_on_one_station(doc):
    plan = planned(sm.make_flange(plate(doc, rectangle(180, 95)), AROUND, length=25))
    assert [step.station for step in plan.steps] == [1] * 4


def test_stations_stand_apart_and_shut_at_one_height(doc, tmp_path):
    plan = replayed(hemmed_tray(doc), tmp_path)
    assert {station.setup for station in plan.stations} == {1} and len(plan.stations) > 1
    jaws = next(station for station in plan.stations if station.upper.name == "hem jaws")
    assert jaws.packing == 0 and all(station.packing > 5 for station in plan.stations if station is not jaws)


def test_a_short_bed_needs_a_second_set_up(doc, tmp_path):
    plan = replayed(hemmed_tray(doc), tmp_path, with_machine(length=250))
    assert plan.stations[-1].setup > 1 and warned(plan) == ["SPECIAL_TOOL"]


def test_no_segment_is_used_twice(doc, tmp_path):
    """Two tabs in one line, with metal between them that stays flat."""
    part = plate(doc, rectangle(100, 200), thickness=1, radius=1)
    for y, offsets in ((100, {"end_offset": 165}), (150, {"start_offset": 128})):
        part = sm.make_flange(part, [sm.edge_near(part, (100, y, 1))], length=20, **offsets)
    rack = (10, 15, 20, 40, 50)
    plan = replayed(part, tmp_path, with_tools(only("straight", dies=["V6"]), segments=rack))
    for setup in {station.setup for station in plan.stations}:
        stations = [station for station in plan.stations if station.setup == setup]
        for side in ("upper_at", "lower_at"):
            used = Counter(length for own in stations for stretch in getattr(own, side) for length in stretch.segments)
            assert used <= Counter(rack)


def test_the_cure_for_a_deep_channel_cures_it_and_less_does_not(doc):
    brake = only("straight", "gooseneck", dies=["V12"])
    reason = planned(channel(doc, 24, 70), brake).reasons[0].message
    assert "would hit punch gooseneck" in reason
    shorter = float(re.search(r"shorten the flange of bend \d by ([\d.]+) mm", reason)[1])
    wider = float(re.search(r"lengthen the leg between bends \d and \d by ([\d.]+) mm", reason)[1])
    assert planned(channel(doc, 24, 70 - shorter), brake).feasible
    assert planned(channel(doc, 24 + wider, 70), brake).feasible
    assert not planned(channel(doc, 24, 71 - shorter), brake).feasible
    assert not planned(channel(doc, 23 + wider, 70), brake).feasible


def test_the_cure_for_a_short_flange_cures_it(doc):
    reason = planned(sm.make_flange(plate(doc), [EAST], length=4.5)).reasons[0].message
    more = float(re.search(r"Lengthen the flange by ([\d.]+) mm", reason)[1])
    assert planned(sm.make_flange(plate(doc), [EAST], length=4.5 + more)).feasible
    assert not planned(sm.make_flange(plate(doc), [EAST], length=4.3 + more)).feasible


def test_too_little_force_names_what_the_widest_die_needs(doc):
    part = sm.make_flange(plate(doc), [EAST], length=80)
    reason = planned(part, with_machine(only("straight", dies=["V12", "V25"]), force=4)).reasons[0].message
    assert "on die V25 it needs 5 kN" in reason  # 1.33 × 420 × 2² / 25 × 0.06
    assert "Use a brake of 6 kN, or make the bend at most 44 mm long" in reason


def test_equal_jogs_share_a_station(doc, tmp_path):
    part = sm.make_jog(plate(doc, radius=1), [EAST, "Edge4"], offset=5, length=25)
    assert [step.station for step in replayed(part, tmp_path).steps] == [1, 1]
