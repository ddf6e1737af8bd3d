"""A polygon that holds a blank and half the gap round it, with few corners. Polygons that only touch are valid."""

from __future__ import annotations

import cmath
import math
from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from ..geometry.loop import Loop
from ..geometry.region import Points, Region
from ..geometry.segment import Move, Segment, unit
from ..geometry.segment_arrays import Indices, Mask
from ..geometry.tolerances import EXACT
from ..problems import Code, SheetMetalError
from .coarsening import coarsened, without_straight_corners

TOUCH = 1e-4
"""In mm. Each polygon is drawn in by this, so that an exact fit is free beyond rounding."""

_SHARPEST_MITRE = math.radians(91)  # a sharper corner is grown in two steps, or its tip would reach too far
_FINE = 1 / 4  # of the slack, for arcs: their sides are then half as long as they may be, and are joined in twos
_NEAR_END = 0.01  # of a step: a tangent this near an arc's end would only add a corner


class Envelope(NamedTuple):
    """The outline runs counter-clockwise, and the holes, which other parts can use, clockwise."""

    outline: Points
    holes: tuple[Points, ...] = ()

    def moved(self, move: Move) -> Envelope:
        loops = [np.conj(loop[::-1]) for loop in self.loops] if move.mirror else self.loops
        outline, *holes = (loop * move.turn + move.shift for loop in loops)
        return Envelope(outline, tuple(holes))

    @property
    def loops(self) -> tuple[Points, ...]:
        return (self.outline, *self.holes)

    @property
    def low(self) -> complex:
        return complex(self.outline.real.min(), self.outline.imag.min())

    @property
    def high(self) -> complex:
        return complex(self.outline.real.max(), self.outline.imag.max())

    @property
    def bounds(self) -> tuple[float, float, float, float]:
        return self.low.real, self.low.imag, self.high.real, self.high.imag

    @property
    def area(self) -> float:
        return sum(map(signed_area, self.loops))


def signed_area(corners: Points) -> float:
    return float((np.conj(corners) * np.roll(corners, -1)).imag.sum()) / 2


def envelope(region: Region, grow: float, slack: float, least_hole: float) -> Envelope:
    """Of a region of one piece. It stands off by up to about `slack`; holes under an area are filled."""
    areas = _areas_in(_polygon(region.outlines[0], grow, slack)) if region.outlines else []
    if not areas:
        raise SheetMetalError(Code.KERNEL_FAILED, "An outline encloses no area. Look for where it crosses itself.")
    outline = max(areas, key=signed_area)
    roomy = (hole for hole in region.holes if -hole.area > least_hole)
    shrunk = (corners for hole in roomy for corners in _areas_in(_polygon(hole, grow, slack)[::-1]))
    holes = [corners for corners in shrunk if signed_area(corners) > least_hole]
    if grow:  # a hole narrower than the gap turns inside out, and may wind as a true one does
        holes = [hole for hole in holes if region.distance(complex(hole[:2].mean()), grow) > 0.99 * grow]
    return Envelope(_drawn_in(outline), tuple(_drawn_in(hole[::-1]) for hole in holes))


def _polygon(loop: Loop, grow: float, slack: float) -> Points:
    """It may cross itself; what it winds round is the grown area."""
    fine = [corner for side in loop for corner in _around(side, slack * _FINE)]
    corners = coarsened(np.array(fine), slack)
    return np.array(_grown(corners.tolist(), grow)) if grow else corners


def _areas_in(corners: Points) -> list[Points]:
    """The outlines of what a polygon winds round counter-clockwise."""
    if len(corners) < 3:
        return []
    if not _meets_itself(corners):
        return [corners] if signed_area(corners) > 0 else []
    outlines = Region.covered_by([Loop.polygon(corners.tolist())]).outlines
    return [np.array([side.start for side in loop]) for loop in outlines]


def _meets_itself(corners: Points) -> bool:
    ends = np.roll(corners, -1)
    is_met = np.ones((len(corners), len(corners)), dtype=bool)
    for axis in (np.real, np.imag):
        is_met &= np.minimum(axis(corners), axis(ends))[:, None] <= np.maximum(axis(corners), axis(ends)) + EXACT
    is_met[0, -1] = False  # these two are neighbours as well
    i, j = np.nonzero(np.triu(is_met & is_met.T, 2))

    def straddles(side: Indices, other: Indices) -> Mask:
        back = np.exp(-1j * np.angle(ends[other] - corners[other]))
        heights = ((np.array([corners[side], ends[side]]) - corners[other]) * back).imag
        is_across: Mask = (heights.min(axis=0) <= EXACT) & (heights.max(axis=0) >= -EXACT)
        return is_across

    return bool((straddles(i, j) & straddles(j, i)).any())


def _around(side: Segment, slack: float) -> Iterator[complex]:
    """Corners from a side's start on: chords of a hollow arc, tangents of a proud one, which touch it at the axes."""
    if side.bulge <= 0:
        yield from side.points(slack)
        return
    centre, radius = side.centre, side.radius
    step = math.pi / 2 / math.ceil(math.pi / 4 / math.acos(radius / (radius + slack)))
    first = cmath.phase(side.start - centre)
    inner = range(math.floor(first / step + _NEAR_END) + 1, math.ceil((first + side.sweep) / step - _NEAR_END))
    angles = [first, *(index * step for index in inner), first + side.sweep]
    yield side.start
    for a, b in pairwise(angles):
        yield centre + cmath.rect(radius / math.cos((b - a) / 2), (a + b) / 2)


def _grown(corners: list[complex], grow: float) -> list[complex]:
    """Each side moved out."""
    points: list[complex] = []
    for index, corner in enumerate(corners):
        arriving, leaving = corner - corners[index - 1], corners[(index + 1) % len(corners)] - corner
        before, after = unit(arriving), unit(leaving)
        turn = cmath.phase(after / before)
        # At a hollow corner the sides get shorter, and each has half of its length to give.
        if turn <= 0 and grow * math.tan(-turn / 2) >= min(abs(arriving), abs(leaving)) / 2:
            points += [corner - 1j * before * grow, corner, corner - 1j * after * grow]
            continue
        count = max(math.ceil(turn / _SHARPEST_MITRE), 1)
        reach = grow / math.cos(turn / count / 2)
        points += [corner - 1j * before * cmath.rect(reach, turn * (step + 0.5) / count) for step in range(count)]
    return points


def _drawn_in(corners: Points) -> Points:
    corners = without_straight_corners(corners)
    after = np.exp(1j * np.angle(np.roll(corners, -1) - corners))
    before = np.roll(after, 1)
    drawn: Points = corners + 1j * TOUCH * (before + after) / np.maximum(1 + (after * np.conj(before)).real, 0.02)
    return drawn
