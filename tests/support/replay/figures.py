"""What needs no geometry: the rack, the bed, and each stroke's loads and radius by the manual's formulas."""

import configparser
import math
from collections import Counter, defaultdict
from itertools import combinations

from .creases import is_closing, stroke_angle
from .press import height_of, spans_of

_ROUNDING = 0.06  # of places in mm, forces in kN and angles in degrees, which the report gives to a tenth
_RADIUS_ROUNDING = 1e-3  # mm
_USUAL_ANGLE, _USUAL_LOAD = 85, 1000
_COPPER_DENSITY = 8300  # kg/m³
_LEAST_BENT = 0.5  # degrees


class Rack:
    """The tools of a brake's INI file, whose values must be plain numbers."""

    def __init__(self, path):
        self._file = configparser.ConfigParser(inline_comment_prefixes=("#",))
        self._file.read_string(path.read_text(encoding="utf-8"))

    def _section(self, name):
        return self._file[name.removesuffix(", reversed")]

    def number(self, name, key, default):
        return self._section(name).getfloat(key, default)

    def segments(self, name):
        own = self._section(name)
        lengths = own["segments"] if "segments" in own else self._file["machine"]["segments"]
        return Counter(float(length) for length in lengths.split())


def station_faults(sequence, rack):
    machine, setups = sequence["machine"], defaultdict(list)
    for station in sequence["stations"]:
        setups[station["setup"]].append(station)
    for setup, stations in setups.items():
        for kind in ("punch", "die"):
            yield from (f"set-up {setup}: {fault}" for fault in _segment_faults(stations, kind, rack))
            spans = [(station["number"], *span) for station in stations for span in spans_of(station[kind])]
            for number, start, end in spans:
                if start < -_ROUNDING or end > machine["length"] + _ROUNDING:
                    yield f"station {number}: its {kind} is off the bed"
            for (number, start, end), (other, other_start, other_end) in combinations(spans, 2):
                if min(end, other_end) - max(start, other_start) > _ROUNDING:
                    yield f"station {number}: its {kind} overlaps that of station {other}"
        for station in stations:
            if height_of(station["punch"]) + height_of(station["die"]) + station["packing"] > machine["opening"]:
                yield f"station {station['number']}: its tools are taller than the brake opens"


def _segment_faults(stations, kind, rack):
    used = defaultdict(Counter)
    for tool in (station[kind] for station in stations):
        name = tool["name"].removesuffix(", reversed")
        lengths = [length for stretch in tool["stretches"] for length in stretch["segments"]]
        if tool.get("horns"):
            used[name].update(("horn", length) for length in (lengths.pop(0), lengths.pop()))
        used[name].update(lengths)
    for name, lengths in used.items():
        stock = rack.segments(name) + Counter({("horn", rack.number(name, "horns", 0)): 2})
        if lacking := lengths - stock:
            yield f"the rack lacks segments of {name}: {list(lacking.elements())}"


def bend_faults(entry, lengths):
    """Each bend is made as drawn, and outside work comes first."""
    steps = entry["sequence"]["steps"]
    stations = [bool(step["station"]) for step in steps]
    if stations != sorted(stations):
        yield "an outside step comes after a stroke"
    last = {number: step for step in steps for number in step["bends"]}
    for bend in entry["bends"]:
        number = bend["number"]
        if number not in last:
            if bend["angle"] >= _LEAST_BENT and lengths.get(number, 0) >= entry["thickness"]:
                yield f"bend {number} is never made"
        elif last[number]["method"] != "offset" and abs(last[number]["angle"] - bend["angle"]) > _ROUNDING:
            yield f"bend {number} ends at {last[number]['angle']:g}°, and not at {bend['angle']:g}°"


def leg_faults(sequence):
    last = {number: step for step in sequence["steps"] for number in step["bends"]}
    for leg in sequence["legs"]:
        total = sum(last[number]["leg_error"] for number in leg["bends"] if number in last)
        if abs(total - leg["error"]) > 2 * _RADIUS_ROUNDING:
            yield f"the leg at {leg['bends']} is off by {total:.3f} mm, and not by {leg['error']:g}"


def stroke_faults(entry, step, station, length, rack):
    """`length` is that of all its bends."""
    sequence, thickness = entry["sequence"], entry["thickness"]
    machine, material, opening = sequence["machine"], sequence["material"], station["die"]["opening"]
    times = 3 if step["method"] == "offset" else 2.5 if is_closing(step) else 1
    load = times * 1.33 * material["strength"] * thickness**2 / (opening or 8 * thickness)
    force = load * length / (2 if step["method"] == "offset" else 1) / 1000
    for kind in ("punch", "die"):
        tool = station[kind]
        if (step[kind], step[f"{kind}_segments"]) != (tool["name"], [own["segments"] for own in tool["stretches"]]):
            yield f"its {kind} is not that of its station"
        if load > min(tool["load"], rack.number(tool["name"], "load", _USUAL_LOAD)):
            yield f"{load:.0f} kN/m overload {tool['name']}"
    if force > machine["force"]:
        yield f"{force:.0f} kN overload the brake"
    if not math.isclose(force, step["force"], rel_tol=0.02, abs_tol=_ROUNDING):
        yield f"the force is {force:.1f} kN, and not {step['force']:g}"
    if step["method"] != "hem" and step["radius"] < material["least_radius"] * thickness - _RADIUS_ROUNDING:
        yield f"R{step['radius']:g} is under the material's least radius"
    if step["fingers"]:
        yield from _gauge_faults(step, machine)
    if opening:
        yield from _air_faults(entry, step, opening, rack)


def _gauge_faults(step, machine):
    is_in_reach = machine["gauge_least"] <= step["gauge"] <= machine["gauge_most"]
    is_on_bed = all(0 <= finger <= machine["length"] for finger in step["fingers"])
    if not (is_in_reach and is_on_bed and abs(step["gauge_height"]) <= machine["gauge_height"]):
        yield "the gauge cannot go there"
    if any(abs(a - b) < machine["finger_width"] - 2 * _ROUNDING for a, b in combinations(step["fingers"], 2)):
        yield "the fingers overlap"


def _air_faults(entry, step, opening, rack):
    material, share = entry["sequence"]["material"], entry["sequence"]["machine"]["air_radius"]
    if step["method"] == "air":
        made = max(rack.number(step["die"], "radius", 0) or share * opening, rack.number(step["punch"], "radius", 0))
        if abs(made - step["radius"]) > _RADIUS_ROUNDING:
            yield f"the tools make R{made:g}, and not R{step['radius']:g}"
    springback = 0.0
    if step["method"] != "hem":
        modulus = material["density"] * (13 if material["density"] > _COPPER_DENSITY else 26)
        arc = (step["radius"] + entry["thickness"] / 2) * stroke_angle(step)
        springback = math.degrees(1.5 * material["strength"] * (opening + arc) / (modulus * entry["thickness"]))
        if not math.isclose(springback, step["overbend"], abs_tol=_ROUNDING):
            yield f"it springs back by {springback:.1f}°, and not by {step['overbend']:g}°"
    for name in (step["punch"], step["die"]):
        if rack.number(name, "angle", _USUAL_ANGLE) > step["included"] - springback + _ROUNDING:
            yield f"{name} leaves no room to overbend"
