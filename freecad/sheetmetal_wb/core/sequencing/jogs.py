"""Jogs in an offset tool."""

from __future__ import annotations

import math
from dataclasses import replace
from typing import NamedTuple

from ..sheet.model import Made, Sheet
from ..sheet.pieces import Bend
from ..sheet.tooling import made_with
from ..sheet.zones import rezoned
from .brake import Brake
from .forming import Method, Tooling, least_radius, overload, pressing_load
from .lines import Jog
from .strokes import Stroke, centre_distance

_ROUND_OFF = 1e-6  # mm
_NEAR_STEP = 0.05  # mm by which a step may lie outside a tool's range
_WEB_FOR_DIE = 2.5  # thicknesses: half a narrow die, which a jog's web must span


class Eased(NamedTuple):
    """A jog with no room for the material's least radius gets the same step from two shallower bends and no web."""

    made: Made
    angle: float
    leg_error: float


def is_short(sheet: Sheet, jog: Jog) -> bool:
    first, last = jog.first[0], jog.second[0]
    web = abs(centre_distance(first, last)) - last.allowance / 2
    return web < _WEB_FOR_DIE * sheet.thickness / math.cos(first.angle / 2)


def least_radii(sheet: Sheet, jog: Jog) -> dict[str, Made]:
    """For those of its bends that are drawn too sharp."""
    least = least_radius(sheet)
    return {bend.name: made_with(sheet, bend, least) for bend in jog.bends if bend.radius < least - _ROUND_OFF}


def eased(sheet: Sheet, jog: Jog) -> Eased | None:
    """None, if it can keep its angle."""
    first, last, radii = jog.first[0], jog.second[0], least_radii(sheet, jog)
    zones = sum(radii.get(bend.name, bend).allowance for bend in (first, last)) / 2
    if zones <= abs(centre_distance(first, last)) + sheet.edge_tolerance:
        return None
    drawn, least = _stroke(sheet, jog), least_radius(sheet)
    size, radii_sum = drawn.jog(drawn.end), 2 * least + sheet.thickness
    angle = math.acos(max(1 - size.imag / radii_sum, 0.0))
    made = Made(least, made_with(sheet, first, least).allowance * angle / drawn.end)
    growth = (radii_sum * math.sin(angle) - 2 * made.allowance) - (size.real - drawn.zone)
    return Eased(made, angle, growth / 2)


def with_eased(sheet: Sheet, jog: Jog, easing: Eased) -> Sheet:
    stroke = _stroke(sheet, jog)
    for bend in stroke.bends:
        # In the stroke's coordinates the two lines are then half an allowance to each side of Y = 0.
        centre = stroke.move.point(bend.origin + bend.across * bend.allowance / 2).imag
        way = (bend.across / stroke.bends[0].across).real
        shift = (math.copysign(easing.made.allowance / 2, centre) - centre) * way
        sheet = rezoned(sheet, bend.name, easing.made, shift)
        sheet = sheet.with_pieces([replace(sheet.bend(bend.name), angle=math.copysign(easing.angle, bend.angle))])
    return sheet


def jog_stroke(sheet: Sheet, brake: Brake, jog: Jog) -> Stroke:
    stroke = _stroke(sheet, jog)
    size, load, first = stroke.jog(stroke.end), pressing_load(sheet, Method.OFFSET), stroke.bends[0]
    found = []
    for tool in (tool for tool in brake.offsets if tool.least - _NEAR_STEP <= size.imag <= tool.most + _NEAR_STEP):
        upper, lower = tool.halves(round(size.imag, 3), round(size.real, 3))
        pair = Tooling(upper, lower, Made(first.radius, first.allowance), 0.0, load, back=stroke.high_side)
        found += [pair, pair._replace(upper=upper.turned, lower=lower.turned, back=-stroke.high_side)]
    return replace(stroke, toolings=tuple(pair for pair in found if not overload(pair, stroke.length, brake)))


def _stroke(sheet: Sheet, jog: Jog) -> Stroke:
    names = tuple(bend.name for bend in jog.bends)
    bends = tuple(piece for name in names if isinstance(piece := sheet.pieces[name], Bend))
    return Stroke(bends, names, Method.OFFSET, 0.0, abs(bends[0].angle), sheet.thickness, webs=jog.webs)
