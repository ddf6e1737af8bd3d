"""A stroke as the operator and the brake's control need it."""

from __future__ import annotations

import cmath
import math
from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np

from ..sheet.flat import flatten
from ..sheet.pieces import Bend
from ..sheet.tooling import leg_error
from .forming import Method
from .search import PlannedStroke, Planner
from .stations import Seated
from .strokes import Stroke, centre_distance
from .ways import WHOLE_PART
from .wires import LEVEL, clipped, swung
from .work import Work

_RETRACT_MOMENTS = 48  # of a stroke; a finger is thin, and a long leg moves fast
_RETRACT_SPARE = 2  # mm
_NUDGE = 0.1  # mm by which any edge may press on the fingers as its bend begins


@dataclass(frozen=True)
class Step:
    """One stroke of a plan, or outside work that comes before them. Lengths are in mm, and angles in degrees.

    Attributes:
        bends: those that it makes, by their numbers on the drawing.
        angle: how far they are bent when the stroke is over.
        punch: the name of the upper tool.
        punch_segments: for each stretch of that tool along the bend, the lengths of its segments.
        die: the name of the lower tool.
        die_segments: as `punch_segments`.
        side_up: the side of the flat pattern that faces the punch, "top" or "bottom".
        toward_gauge: the direction on the flat pattern that points to the back gauge, from X.
        gauge: the back gauge's X, from the die's middle.
        gauge_on: what the gauge meets, an "edge" or a "point"; "hem" in the hemming tool, and "" outside.
        force: in kN.
        method: "air", "hem", "offset" or "bump" on the brake; "roll", or "tab" in a punch press, outside it. A hem
            takes two steps, and a bumped bend one for each bump.
        included: the angle between the legs of this stroke, to which the control is set.
        overbend: how much further it must go, since that springs back; an estimate.
        radius: the inner one that it makes.
        allowance: the flat length that it takes, for one bend or bump.
        line_offset: how far its line lies toward the gauge from the bend's centre line, in bumping. In an offset
            tool, how far the line on the higher land does; the other moves as far the opposite way.
        leg_error: by how much each of its legs comes out too long, since the blank is for another radius.
        station: its number, from the left; 0 outside.
        position: of the middle of its bends, from the bed's left end.
        gauge_height: the gauge's R, from the die's top to the fingers' underside.
        fingers: the gauge's Z: the middle of each finger that is used, from the bed's left end.
        retract: how far the gauge must draw back once the punch holds the sheet.
        support: the share of the bend's length that the die's shoulders carry.
        check_size: what to measure afterwards: the outside length of the shorter leg, or the step of a jog.
        check_side: where that leg is, "back" or "front"; or "step"; or "" if there is nothing to measure.
        way_out: "front", or the end of the station that the part slides off, "left" or "right".
    """

    bends: tuple[int, ...]
    angle: float
    punch: str
    punch_segments: tuple[tuple[float, ...], ...]
    die: str
    die_segments: tuple[tuple[float, ...], ...]
    side_up: str
    toward_gauge: float
    gauge: float
    gauge_on: str
    force: float
    method: str = Method.AIR.value
    included: float = 0.0
    overbend: float = 0.0
    radius: float = 0.0
    allowance: float = 0.0
    line_offset: float = 0.0
    leg_error: float = 0.0
    station: int = 0
    position: float = 0.0
    gauge_height: float = 0.0
    fingers: tuple[float, ...] = ()
    retract: float = 0.0
    support: float = 1.0
    check_size: float = 0.0
    check_side: str = ""
    way_out: str = ""


def outside_step(work: Work, name: str, number: int) -> Step:
    bend = work.sheet.bend(name)
    angle, side_up = round(math.degrees(abs(bend.angle)), 3), "top" if bend.angle > 0 else "bottom"
    bare = Step((number,), angle, "", (), "", (), side_up, 0.0, 0.0, "", 0.0, work.methods[name].value)
    radius, allowance = round(bend.radius, 4), round(bend.allowance, 4)
    return replace(
        bare, included=round(180 - angle, 3), leg_error=_leg_error(work, name), radius=radius, allowance=allowance
    )


def _leg_error(work: Work, name: str) -> float:
    bend, made = work.blank.pieces[name], work.made.get(name) or work.blank.tooled.get(name)
    if name in work.square_hems:
        return round(work.sheet.bend(name).radius - work.blank.bend(name).radius, 3)
    if name in work.eased:
        return round(work.eased[name].leg_error, 3)
    return round(leg_error(bend, made), 3) + 0.0 if made and isinstance(bend, Bend) else 0.0


def step_of(planner: Planner, numbers: Mapping[str, int], seated: Seated, station_number: int) -> Step:
    (index, _, way), station = seated.step, seated.station
    stroke, blank = planner.strokes[index], planner.work.blank
    first, drawn = stroke.bends[0], blank.pieces[stroke.drawn[0]]
    assert isinstance(drawn, Bend)
    back, origin = first.across * way.back, station.origin + seated.shift
    earlier = sum(other.drawn == stroke.drawn for other in planner.strokes[:index])
    from_centre = 0.0 if stroke.method is Method.HEM else centre_distance(drawn, first)
    check_size, check_side = _to_check(planner, seated.step)
    return Step(
        bends=tuple(sorted(numbers[name] for name in stroke.drawn)),
        angle=round(math.degrees(stroke.end) * (earlier + 1 if stroke.method is Method.BUMP else 1), 3),
        punch=station.upper.name,
        punch_segments=tuple(stretch.segments for stretch in station.upper_at),
        die=station.lower.name,
        die_segments=tuple(stretch.segments for stretch in station.lower_at),
        side_up="top" if stroke.is_up else "bottom",
        toward_gauge=round(math.degrees(cmath.phase(back * flatten(blank).move.turn)), 2) % 360,
        gauge=round(way.gauging.distance, 2),
        gauge_on="hem" if stroke.is_closing else "edge" if way.gauging.is_square else "point",
        force=round(way.tooling.load * stroke.length / 1000, 1),
        method=stroke.method.value,
        included=round(180 - math.degrees(stroke.end), 3),
        overbend=round(math.degrees(way.tooling.springback), 1),
        radius=round(first.radius, 4),
        allowance=round(first.allowance, 4),
        line_offset=round(from_centre * (drawn.across / back).real, 4) + 0.0,
        leg_error=_leg_error(planner.work, drawn.name),
        station=station_number,
        position=round(origin + way.back * sum(stroke.extent) / 2, 2),
        gauge_height=way.gauging.height,
        fingers=tuple(round(origin + finger, 1) for finger in way.gauging.fingers),
        retract=retract(planner, seated.step),
        support=round(min(way.support, 1.0), 2),
        check_size=round(check_size, 2),
        check_side=check_side,
        way_out=seated.out.value,
    )


def _to_check(planner: Planner, step: PlannedStroke) -> tuple[float, str]:
    stroke = planner.strokes[step.stroke]
    if stroke.method is Method.OFFSET:
        return stroke.jog(stroke.end).imag, "step"
    if stroke.method is Method.BUMP or (stroke.method is Method.HEM and not stroke.is_closing):
        return 0.0, ""
    reaches = {1: stroke.zone / 2, -1: stroke.zone / 2}
    for standing in planner.stances[step.stroke].standings(step.made, WHOLE_PART):
        if standing.side and standing.name not in planner.wired.fittings:
            reaches[standing.side] = max(reaches[standing.side], float((standing.side * standing.rim[..., 1]).max()))
    side = min((step.way.back, -step.way.back), key=lambda side: round(reaches[side], 3))
    return reaches[side] - stroke.zone / 2 + _setback(stroke), "back" if side == step.way.back else "front"


def _setback(stroke: Stroke) -> float:
    """To the outer virtual sharp or, past 90°, to the tangent."""
    return stroke.outer_radius(stroke.end) * math.tan(min(stroke.end, math.pi / 2) / 2)


def retract(planner: Planner, step: PlannedStroke) -> float:
    """So that neither the swinging part nor the sinking punch hits a finger."""
    index, made, way = step
    stance, machine = planner.stances[index], planner.brake.machine
    low, high = way.gauging.height + LEVEL, way.gauging.height + machine.finger_height
    if not way.gauging.fingers:
        return 0.0
    farthest, half, standings = -math.inf, machine.finger_width / 2, stance.standings(made, WHOLE_PART)
    for side in {standing.side for standing in standings} - {0}:
        wires = np.concatenate([standing.wires for standing in standings if standing.side == side])
        swings = stance.swings_at(way.tooling.lower, False, side, _RETRACT_MOMENTS)
        for middle in (way.back * finger for finger in way.gauging.fingers):
            level = clipped(swung(clipped(wires, 0, middle - half, middle + half), swings), 2, low, high)
            farthest = max(farthest, (way.back * level[..., 1]).max(initial=-math.inf))
    last = stance.angles[-1]
    tip = stance.height_of(way.tooling.upper, True, last) - stance.height_of(way.tooling.lower, False, last)
    for tool in (way.tooling.upper, planner.brake.frame(way.tooling.upper, True)):
        farthest = max(farthest, tool.back_between(low - tip, high - tip))
    excess = farthest - way.gauging.distance
    return float(math.ceil(excess) + _RETRACT_SPARE) if excess > _NUDGE else 0.0
