"""A straight line or a circular arc between two points."""

from __future__ import annotations

import cmath
import math
from typing import NamedTuple

Bounds = tuple[float, float, float, float]
"""Left, bottom, right, top."""

QUARTER_CIRCLE = math.tan(math.pi / 8)
"""As a bulge."""

QUARTERS = (1 + 0j, 1j, -1 + 0j, -1j)
"""The turns by 0°, 90°, 180° and 270°, without rounding."""

_STRAIGHT = 1e-8  # mm, as bulge times chord, which is twice the sag: three points of a line give less by rounding
_WIDEST_STEP = 0.8  # radians of arc for one chord, so that even the smallest circle has eight


def cross(a: complex, b: complex) -> float:
    return a.real * b.imag - a.imag * b.real


def dot(a: complex, b: complex) -> float:
    return a.real * b.real + a.imag * b.imag


def unit(vector: complex) -> complex:
    return vector / abs(vector)


def box_at(point: complex) -> Bounds:
    """The bounds of one point."""
    return point.real, point.imag, point.real, point.imag


def overlap(a: Bounds, b: Bounds, margin: float = 0.0) -> bool:
    """Whether two boxes come within `margin`; a negative one asks for real overlap."""
    return min(a[2], b[2]) - max(a[0], b[0]) >= -margin and min(a[3], b[3]) - max(a[1], b[1]) >= -margin


class Segment(NamedTuple):
    """`bulge` is DXF's: the tangent of a quarter of the counter-clockwise sweep, 0 for a line.

    `name` says which feature made the segment, and survives every cut.
    """

    start: complex
    end: complex
    bulge: float = 0.0
    name: str = ""

    @classmethod
    def through(cls, start: complex, middle: complex, end: complex, name: str = "") -> Segment:
        """The arc through three points."""
        if middle in (start, end):
            return cls(start, end, 0.0, name)
        bulge = math.tan(cmath.phase((end - middle) / (middle - start)) / 2)
        return cls(start, end, bulge if abs(bulge * (end - start)) > _STRAIGHT else 0.0, name)

    @property
    def sweep(self) -> float:
        return 4 * math.atan(self.bulge)

    @property
    def centre(self) -> complex:
        start, end, bulge, _ = self
        return (start + end) / 2 + 1j * (end - start) * (1 - bulge * bulge) / (4 * bulge)

    @property
    def radius(self) -> float:
        start, end, bulge, _ = self
        return abs(end - start) * (1 + bulge * bulge) / (4 * abs(bulge))

    @property
    def middle(self) -> complex:
        start, end, bulge, _ = self
        return (start + end) / 2 - 0.5j * (end - start) * bulge

    @property
    def length(self) -> float:
        return self.radius * abs(self.sweep) if self.bulge else abs(self.end - self.start)

    @property
    def direction(self) -> complex:
        """The unit vector along the chord."""
        return unit(self.end - self.start)

    @property
    def bounds(self) -> Bounds:
        start, end, bulge, _ = self
        left, right = (start.real, end.real) if start.real < end.real else (end.real, start.real)
        low, high = (start.imag, end.imag) if start.imag < end.imag else (end.imag, start.imag)
        if bulge:
            centre, radius = self.centre, self.radius
            # The circle's extreme in each direction counts if it lies on the arc's side of the chord.
            chord = (end - start) * bulge
            beside = cross(chord, centre - start)
            if beside - chord.imag * radius < 0:
                right = max(right, centre.real + radius)
            if beside + chord.imag * radius < 0:
                left = min(left, centre.real - radius)
            if beside + chord.real * radius < 0:
                high = max(high, centre.imag + radius)
            if beside - chord.real * radius < 0:
                low = min(low, centre.imag - radius)
        return left, low, right, high

    def swept_area(self, origin: complex) -> float:
        """The signed area between the segment and `origin`."""
        area = cross(self.start - origin, self.end - origin) / 2
        if self.bulge:
            sweep = self.sweep
            area += self.radius**2 * (sweep - math.sin(sweep)) / 2
        return area

    def point(self, share: float) -> complex:
        """The point at `share` of the length, from 0 to 1."""
        start, end, bulge, _ = self
        if not bulge:
            return start + (end - start) * share
        half = 2 * math.atan(bulge)
        return start + (end - start) * cmath.rect(math.sin(half * share) / math.sin(half), half * (share - 1))

    def tangent(self, share: float) -> complex:
        return self.direction * cmath.rect(1, self.sweep * (share - 0.5))

    def share_at(self, point: complex) -> float:
        """The share at which the full line or circle comes nearest; may lie outside 0 to 1."""
        if not self.bulge:
            return ((point - self.start) / (self.end - self.start)).real
        centre = self.centre
        return 0.5 + cmath.phase((point - centre) / (self.middle - centre)) / self.sweep

    def distance(self, point: complex) -> float:
        share = self.share_at(point)
        if 0 < share < 1:
            return abs(self.point(share) - point)
        return min(abs(self.start - point), abs(self.end - point))

    def angle_from(self, point: complex) -> float:
        """The signed angle that the segment spans, seen from `point`."""
        angle = cmath.phase((self.end - point) * (self.start - point).conjugate())
        if self.bulge and abs(point - self.centre) < self.radius:  # seen from within, it may span over half a turn
            return angle % math.tau if self.bulge > 0 else -(-angle % math.tau)
        return angle

    def reversed(self) -> Segment:
        return Segment(self.end, self.start, -self.bulge, self.name)

    def named(self, name: str) -> Segment:
        return Segment(self.start, self.end, self.bulge, name)

    def part(self, first: float, last: float) -> Segment:
        """The piece between two shares."""
        bulge = math.tan(math.atan(self.bulge) * (last - first))
        start = self.start if first == 0 else self.point(first)
        return Segment(start, self.end if last == 1 else self.point(last), bulge, self.name)

    def points(self, deflection: float) -> list[complex]:
        """Points from the start, without the end, whose chords stay within `deflection`."""
        if not self.bulge:
            return [self.start]
        step = math.sqrt(8 * deflection / self.radius)  # a chord over this angle sags by radius × angle² / 8
        count = math.ceil(abs(self.sweep) / min(step, _WIDEST_STEP))
        return [self.point(index / count) for index in range(count)]


class Move(NamedTuple):
    """A rigid motion of the plane: mirror in the X axis if asked, then turn, then shift."""

    turn: complex = 1 + 0j
    shift: complex = 0j
    mirror: bool = False

    @classmethod
    def laying(cls, this: Segment, onto: Segment) -> Move:
        """The motion that lays one line on another, middle to middle."""
        turn = onto.direction / this.direction
        return cls(turn, onto.middle - this.middle * turn)

    def point(self, point: complex) -> complex:
        return (point.conjugate() if self.mirror else point) * self.turn + self.shift

    def segment(self, segment: Segment) -> Segment:
        start, end, bulge, name = segment
        turn, shift, mirror = self
        if mirror:
            start, end, bulge = start.conjugate(), end.conjugate(), -bulge
        return Segment(start * turn + shift, end * turn + shift, bulge, name)

    def then(self, other: Move) -> Move:
        turn = (self.turn.conjugate() if other.mirror else self.turn) * other.turn
        return Move(turn, other.point(self.shift), self.mirror != other.mirror)

    def inverse(self) -> Move:
        if self.mirror:
            return Move(self.turn, -self.shift.conjugate() * self.turn, True)
        return Move(1 / self.turn, -self.shift / self.turn)
