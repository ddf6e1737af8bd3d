"""The holes and forms of a blank, each with the words that name it, and whether a hole itself can be made."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..geometry.clearance import close_across
from ..geometry.loop import Loop
from ..geometry.segment import box_at
from ..geometry.tolerances import HAIRLINE
from ..messages import Message
from ..problems import Code, Severity
from ..sheet.flat import FlatPattern
from ..sheet.model import Detail
from .rules import Rules
from .shortfall import SLACK, Shortfall

_DIRECTIONS = np.exp(1j * np.linspace(0, math.pi, 90, endpoint=False))  # in which a hole's width is measured, 2° apart
_MOST_SIDES = 64  # of a hole, square to which it is measured too; this bounds the work for a traced outline
_DEFLECTION = 0.001  # mm between a hole's outline and the points that stand for it
_CONCENTRIC = 0.1  # mm between the middles of a hole and of its countersink
_ROUND = 0.9  # of the area of a circle with the same perimeter; a square has 0.79, and a slot of 2 to 1 has 0.85
_SUNK = ("countersink", "counterbore")


@dataclass(frozen=True, eq=False)
class Hole:
    bore: Loop
    sinkings: tuple[Detail, ...] = ()
    """Its countersinks and counterbores."""

    @cached_property
    def rim(self) -> Loop:
        """Where the plain sheet round it ends."""
        rims = (loop for detail in self.sinkings for loop in detail.footprint.outlines)
        return max((self.bore, *rims), key=lambda loop: abs(loop.area))

    @cached_property
    def size(self) -> tuple[float, float]:
        """Its bore's least width, and its length square to that."""
        if circle := self.bore.as_circle:
            return 2 * circle[1], 2 * circle[1]
        sides = [side.direction.conjugate() for side in self.bore.segments[:_MOST_SIDES] if not side.bulge]
        turned = np.array(self.bore.points(_DEFLECTION))[:, None] * np.append(_DIRECTIONS, sides)
        narrowest = turned[:, np.ptp(turned.imag, axis=0).argmin()]
        return float(np.ptp(narrowest.imag)), float(np.ptp(narrowest.real))

    @property
    def is_round(self) -> bool:
        """Or nearly: one that was drilled through a bend develops into an oval."""
        return 4 * math.pi * abs(self.bore.area) > _ROUND * self.bore.length**2

    @property
    def name(self) -> Message:
        width, length = (round(side, 2) for side in self.size)
        at = point_name(self.bore.middle)
        if self.sinkings:
            return Message("the sunk Ø{diameter:g} mm hole at {at}", diameter=width, at=at)
        if self.bore.as_circle:
            return Message("the Ø{diameter:g} mm hole at {at}", diameter=width, at=at)
        return Message("the {length:g} × {width:g} mm hole at {at}", length=length, width=width, at=at)


def point_name(point: complex) -> Message:
    return Message("({x:.1f}, {y:.1f})", x=round(point.real, 1) + 0.0, y=round(point.imag, 1) + 0.0)


def holes_of(flat: FlatPattern) -> list[Hole]:
    """Without the slits that are meant to be one cut."""
    bores = [hole for hole in flat.holes if -hole.area > HAIRLINE * hole.length]
    details = [detail for detail in flat.details if detail.kind in _SUNK]
    sinkings: dict[int, list[Detail]] = {}
    middles = [box_at(bore.middle) for bore in bores] if details else []
    for i, j in close_across(middles, [box_at(detail.at) for detail in details], _CONCENTRIC):
        sinkings.setdefault(i, []).append(details[j])
    return [Hole(bore, tuple(sinkings.get(index, ()))) for index, bore in enumerate(bores)]


def hole_measures(hole: Hole, thickness: float, rules: Rules) -> Iterator[Shortfall]:
    width, kerf = hole.size[0], rules.cut_width(thickness)
    least = max(rules.hole_size * thickness, kerf) if rules.hole_size else 0
    if width < least:
        subject = Message("The width of {hole} is", hole=hole.name)
        severity = Severity.ERROR if width < kerf - SLACK else Severity.WARNING
        remedy = "Enlarge it, or drill it afterwards."
        yield Shortfall(Code.SMALL_HOLE, subject, width, least, remedy, hole.bore.middle, severity=severity)
    if depths := [detail.depth for detail in hole.sinkings if detail.kind == "countersink"]:
        subject = Message("The straight bore of {hole} is", hole=hole.name)
        bore = max(thickness - sum(depths), 0.0)
        remedy = "The countersink leaves a knife edge; make it shallower, or the sheet thicker."
        yield Shortfall(Code.DEEP_COUNTERSINK, subject, bore, rules.countersink * thickness, remedy, hole.bore.middle)
