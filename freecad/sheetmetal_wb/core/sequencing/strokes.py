"""The strokes that a part needs, and where its metal is during each.

A stroke's own coordinates have X along its bends' centre line, Y across, and Z up from the outside of the bend.
"""

from __future__ import annotations

import cmath
import math
from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ..geometry.frame import Frame, lifted
from ..geometry.segment import Move
from ..sheet.model import Sheet
from ..sheet.pieces import LEAST_RADIUS, Bend, Panel, Piece
from ..sheet.turning import lifted_move
from .forming import Method, Tooling
from .wires import Span, merged


@dataclass(frozen=True, eq=False)
class Stroke:
    """It turns its `bends` from `start` to `end` radians, and on by `over`, which springs back."""

    bends: tuple[Bend, ...]
    drawn: tuple[str, ...]
    """The bends of the drawing that it makes, or helps to."""
    method: Method
    start: float
    end: float
    thickness: float
    toolings: tuple[Tooling, ...] = ()
    over: float = 0.0
    follows: bool = False
    """Whether it goes on with the work of the stroke before it in the list."""
    webs: tuple[str, ...] = ()
    """Of a jog, the flats between its bends. Its first bend is on the higher land, and its last on the lower."""

    @property
    def is_closing(self) -> bool:
        return self.start > 0

    @property
    def is_up(self) -> bool:
        return (self.bends[0].angle > 0) != (self.method is Method.OFFSET)

    @cached_property
    def move(self) -> Move:
        """From the blank to its own coordinates."""
        bend = self.bends[0]
        middle = bend.allowance / 2 + self._jog_width / 2
        across = Move(1j / bend.across, -1j * (bend.origin / bend.across + middle))
        return across if self.is_up else across.then(Move(-1 + 0j, 0j, True))

    @property
    def local(self) -> Frame:
        return lifted_move(self.move, self.thickness)

    @cached_property
    def spans(self) -> list[Span]:
        """The stretches of X that its bends take up."""
        lines = [self.move.segment(line) for bend in self.bends for line in bend.region.clip(bend.line(0.5))]
        return merged([sorted((line.start.real, line.end.real)) for line in lines], 0.0)

    @property
    def length(self) -> float:
        return sum(end - start for start, end in self.spans)

    @property
    def extent(self) -> Span:
        return self.spans[0][0], self.spans[-1][1]

    @cached_property
    def _jog_width(self) -> float:
        return centre_distance(self.bends[0], self.bends[-1]) if self.method is Method.OFFSET else 0.0

    @property
    def high_side(self) -> int:
        """Of a jog."""
        return -1 if self._jog_width > 0 else 1

    @property
    def zone(self) -> float:
        """The flat width of all that it bends."""
        return abs(self._jog_width) + (self.bends[0].allowance + self.bends[-1].allowance) / 2

    def jog(self, angle: float) -> complex:
        """The run and the step of a jog, from the end of one leg to that of the other."""
        if not angle:
            return complex(self.zone)
        first, last = self.bends[0], self.bends[-1]
        radii = radius_at(first, angle) + radius_at(last, angle) + self.thickness
        web = self.zone - first.allowance - last.allowance
        return radii * complex(math.sin(angle), 1 - math.cos(angle)) + cmath.rect(web, angle)

    def outer_radius(self, angle: float) -> float:
        return radius_at(self.bends[0], angle) + self.thickness

    def swing(self, side: int, angle: float, lying: int = 0) -> tuple[complex, complex]:
        """The turn and shift, in section, of the leg on one side. Both rise alike, unless one is `lying` flat."""
        if not angle:
            return 1 + 0j, 0j
        if self.method is Method.OFFSET:
            jog = self.jog(angle)
            return 1 + 0j, complex(side * (jog.real - self.zone) / 2, -jog.imag * (side != self.high_side))
        centre, turn = 1j * self.outer_radius(angle), cmath.rect(1, (side - lying) * angle / 2)
        return turn, centre - turn * (centre + side * self.bends[0].allowance / 2) + lying * centre.imag

    def drop(self, opening: float, angle: float) -> float:
        """How far below a die's shoulders the outside of the bend is."""
        if not angle or not opening:
            return 0.0
        radius, half = self.outer_radius(angle), angle / 2
        shoulders_touch_arc = radius * math.sin(half) >= opening / 2
        if shoulders_touch_arc:
            return radius - math.sqrt(radius**2 - opening**2 / 4)
        return radius * (1 - math.cos(half)) + (opening / 2 - radius * math.sin(half)) * math.tan(half)

    def shoulder(self, tooling: Tooling) -> float:
        """How far from its line, on the blank, the metal is that lies on the die when the stroke ends."""
        if self.method is Method.OFFSET:
            return self.zone / 2 + self.thickness
        radius, allowance = tooling.made if self.method is Method.AIR else (self.bends[0].radius, self.zone)
        formed = replace(self, bends=(replace(self.bends[0], radius=radius, allowance=allowance),))
        turn, shift = formed.swing(1, self.end + tooling.springback)
        return max((tooling.lower.opening / 2 - shift.real) / turn.real, tooling.lower.opening / 2)


def centre_distance(first: Bend, other: Bend) -> float:
    """Between the centre lines of parallel bends, in the direction across the first."""
    return (first.share_at(other.origin + other.across * other.allowance / 2) - 0.5) * first.allowance


def radius_at(bend: Bend, angle: float) -> float:
    """The inner radius part of the way. The neutral layer keeps its length."""
    return max(bend.radius + bend.allowance * (1 / angle - 1 / abs(bend.angle)), LEAST_RADIUS)


def bent_to(bend: Bend, angle: float) -> Piece:
    if not angle:
        return Panel(bend.name, bend.region)
    return replace(bend, angle=math.copysign(angle, bend.angle), radius=radius_at(bend, angle))


def part_way(sheet: Sheet, angles: Mapping[str, float]) -> Sheet:
    """With each of these bends turned so far, and without its forms."""
    bends = (bent_to(bend, angles[bend.name]) for bend in sheet.bends if isinstance(bend, Bend) and bend.name in angles)
    return replace(sheet.with_pieces(bends), forms=(), inserts=(), details=(), source_faces={})


def has_stroke(strokes: int, index: int) -> int:
    """1 if a set of strokes, as a bit mask, holds this one, and else 0."""
    return strokes >> index & 1


def in_section(turn: complex, shift: complex, end_for_end: bool = False) -> Frame:
    """A turn and a shift of Y + iZ, as a motion in space."""
    axes = np.array([[1, 0, 0], [0, turn.real, -turn.imag], [0, turn.imag, turn.real]])
    frame = Frame(axes, np.array([0, shift.real, shift.imag]))
    return Frame.turning(lifted(0), lifted(0, 1), math.pi) @ frame if end_for_end else frame
