"""The contours of the parts on a sheet: their outlines, holes and slits, with the points at which each may start."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ..geometry.chaining import chain
from ..geometry.loop import Loop
from ..geometry.region import Region
from ..geometry.segment import Bounds, Move, Segment
from .job import NestOptions

Cut = Loop | tuple[Segment, ...]
"""What is cut from one pierce: a closed contour from its first point, or an open run."""

JOINED = 1e-4  # mm between two ends, over which the beam stays on
LEVEL = 0.1  # mm: parts that reach so nearly as far do not stand in each other's way
BRIDGE = 1.0  # mm: half the width of uncut metal that holds a part

_MOST_STARTS = 24  # that are tried on a contour
_JUST_INSIDE = 0.02  # mm from a part's edge
_DEFLECTION = 0.04  # mm, of the polygon that stands for an outline


class Shape(NamedTuple):
    """A contour in its blank's coordinates, with the indices of the segments that it may start with."""

    path: Cut
    firsts: list[int]


class BlankCuts:
    """What is cut of one kind of blank, prepared once for all its copies."""

    def __init__(self, region: Region, slits: Sequence[Segment] = ()) -> None:
        self.holes = [shape_of(hole) for hole in region.holes]
        self.slits = [Shape(run, [0]) for run in runs_of(slits)]
        self.outlines = [shape_of(outline) for outline in region.outlines]
        self.region = region
        self.corners = np.array([point for outline in region.outlines for point in outline.points(_DEFLECTION)])
        side = max(region.outlines[0], key=lambda segment: segment.length)
        self.inner_point = side.middle + 1j * side.direction * _JUST_INSIDE
        self.length = sum(segment.length for segment in (*region.segments, *slits))


def runs_of(segments: Sequence[Segment]) -> list[tuple[Segment, ...]]:
    closed, open_runs = chain(segments, JOINED)
    return [*(loop.segments for loop in closed), *map(tuple, open_runs)]


def shape_of(loop: Loop) -> Shape:
    """DXF's arcs all run counter-clockwise, so a contour that began with another would seem to start elsewhere."""
    firsts = [index for index, segment in enumerate(loop) if segment.bulge >= 0] or list(range(len(loop)))
    if len(firsts) > _MOST_STARTS:
        along = np.cumsum([0, *(segment.length for segment in loop)])[firsts]
        stretches = (along * _MOST_STARTS / loop.length).astype(int).tolist()
        firsts = list(dict(zip(stretches, firsts, strict=True)).values())
    return Shape(loop, firsts)


Placed = tuple[BlankCuts, Move]
"""The move does not mirror."""


@dataclass(eq=False, slots=True)
class Contour:
    """A shape on the sheet. `rank` sorts it after all that it `awaits`."""

    shape: Shape
    move: Move
    starts: list[complex]
    start: complex
    awaits: list[Contour] = field(default_factory=list)
    rank: tuple[int, float] = (0, -math.inf)
    number: int = 0

    @classmethod
    def of(cls, shape: Shape, move: Move) -> Contour:
        path, (turn, shift, _) = shape.path, move
        if isinstance(path, Loop) and (circle := path.as_circle):
            starts = [circle[0] * turn + shift + circle[1]]  # DXF's circles start in the east
        else:
            segments = path.segments if isinstance(path, Loop) else path
            starts = [segments[first].start * turn + shift for first in shape.firsts]
        return cls(shape, move, starts, sum(starts) / len(starts))

    @property
    def path(self) -> Cut:
        """Whatever its start."""
        path = self.shape.path
        return path.moved(self.move) if isinstance(path, Loop) else tuple(map(self.move.segment, path))

    def cut(self) -> Cut:
        path = self.shape.path
        if not isinstance(path, Loop):
            return self.path
        if path.as_circle:
            west, bulge = self.start - 2 * path.as_circle[1], math.copysign(1, path.area)
            return Loop((Segment(self.start, west, bulge), Segment(west, self.start, bulge)))
        first = self.shape.firsts[self.starts.index(self.start)]
        return Loop(tuple(map(self.move.segment, path.segments[first:] + path.segments[:first])))


class Part:
    def __init__(self, blank: BlankCuts, move: Move) -> None:
        self.blank, self.move = blank, move
        self.holes = [Contour.of(shape, move) for shape in blank.holes]
        self.inner = [*self.holes, *(Contour.of(shape, move) for shape in blank.slits)]
        self.outlines = [Contour.of(shape, move) for shape in blank.outlines]
        for outline in self.outlines:
            outline.awaits += self.inner
        self.depth = 0
        """The number of holes that it lies in."""

    @cached_property
    def polygon(self) -> np.ndarray:
        return self.blank.corners * self.move.turn + self.move.shift

    @cached_property
    def bounds(self) -> Bounds:
        x, y = self.polygon.real, self.polygon.imag
        return x.min(), y.min(), x.max(), y.max()

    @cached_property
    def hold(self) -> complex:
        """Where its bridge starts. A tip counts as further left, since the parts on its flanks must wait as well."""
        polygon, following = self.polygon, np.roll(self.polygon, -1)
        is_at_right = np.minimum(polygon.real, following.real) > polygon.real.max() - LEVEL / 2
        heights = np.abs(following.imag - polygon.imag) * is_at_right
        if heights.max() > 2 * BRIDGE:
            return complex((polygon + following)[heights.argmax()] / 2)
        return complex(polygon[polygon.real.argmax()]) - 2 * LEVEL


def leaves_webs(options: NestOptions) -> bool:
    """Whether metal stays between two parts that share no edge."""
    return options.gap > 2 * options.kerf


def leaves_a_rim(options: NestOptions) -> bool:
    return min(options.margins) > options.kerf


def await_parts_in_holes(parts: Sequence[Part]) -> None:
    points = np.array([part.move.point(part.blank.inner_point) for part in parts])
    least_area = min((part.blank.region.area for part in parts), default=0.0)
    for host in parts:
        for hole, loop in zip(host.holes, host.blank.region.holes, strict=True):
            if -loop.area < least_area / 2:
                continue
            seen = (points - host.move.shift) / host.move.turn
            left, low, right, high = loop.bounds
            is_near = (left < seen.real) & (seen.real < right) & (low < seen.imag) & (seen.imag < high)
            for index in np.flatnonzero(is_near).tolist():
                if parts[index] is not host and loop.winding(complex(seen[index])):
                    hole.awaits += parts[index].outlines
                    parts[index].depth += 1
