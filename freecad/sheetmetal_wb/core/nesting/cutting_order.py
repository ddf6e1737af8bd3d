"""The order in which a sheet's contours are cut, and the point at which each is pierced.

A contour is an outline, a hole or a slit. An outline waits for its part's holes and slits, and a hole for the parts
that lie in it. The contours that wait for nothing are put on a short tour, across the parts. Each of the others is
then fitted in where it adds the least travel, after all that it waits for.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import groupby, pairwise
from typing import NamedTuple

import numpy as np

from ..geometry.chaining import chain
from ..geometry.loop import Loop
from ..geometry.region import Region
from ..geometry.segment import Move, Segment
from ..geometry.tour import short_tour
from .common_line import without_repeats
from .job import NestOptions

Cut = Loop | tuple[Segment, ...]
"""What is cut from one pierce: a closed contour from its first point, or an open run."""

_JOINED = 1e-4  # mm between two ends, over which the beam stays on
_MOST_STARTS = 24  # that are tried on a contour
_LOOK_AHEAD = 300  # places on the tour at which a contour that has waited is tried
_START_ROUNDS = 2  # of choosing each start anew, between those of its neighbours
_JUST_INSIDE = 0.02  # mm from a part's edge
_DEFLECTION = 0.04  # mm, of the polygon that stands for an outline
_LEVEL = 0.1  # mm: parts that reach so nearly as far do not stand in each other's way
_BRIDGE = 1.0  # mm: half the width of uncut metal that holds a part


class _Shape(NamedTuple):
    """A contour in its blank's coordinates, with the indices of the segments that it may start with."""

    path: Cut
    firsts: list[int]


class BlankCuts:
    """What is cut of one kind of blank, prepared once for all its copies."""

    def __init__(self, region: Region, slits: Sequence[Segment] = ()) -> None:
        self.holes = [_shape(hole) for hole in region.holes]
        self.slits = [_Shape(run, [0]) for run in _runs(slits)]
        self.outlines = [_shape(outline) for outline in region.outlines]
        self.region = region
        self.corners = np.array([point for outline in region.outlines for point in outline.points(_DEFLECTION)])
        side = max(region.outlines[0], key=lambda segment: segment.length)
        self.inner_point = side.middle + 1j * side.direction * _JUST_INSIDE
        self.length = sum(segment.length for segment in (*region.segments, *slits))


def _runs(segments: Sequence[Segment]) -> list[tuple[Segment, ...]]:
    closed, open_runs = chain(segments, _JOINED)
    return [*(loop.segments for loop in closed), *map(tuple, open_runs)]


def _shape(loop: Loop) -> _Shape:
    """DXF's arcs all run counter-clockwise, so a contour that began with another would seem to start elsewhere."""
    firsts = [index for index, segment in enumerate(loop) if segment.bulge >= 0] or list(range(len(loop)))
    if len(firsts) > _MOST_STARTS:
        along = np.cumsum([0, *(segment.length for segment in loop)])[firsts]
        stretches = (along * _MOST_STARTS / loop.length).astype(int).tolist()
        firsts = list(dict(zip(stretches, firsts, strict=True)).values())
    return _Shape(loop, firsts)


Placed = tuple[BlankCuts, Move]
"""The move does not mirror."""


@dataclass(eq=False, slots=True)
class _Contour:
    """A shape on the sheet. `rank` sorts it after all that it `awaits`."""

    shape: _Shape
    move: Move
    starts: list[complex]
    start: complex
    awaits: list[_Contour] = field(default_factory=list)
    rank: tuple[int, float] = (0, -math.inf)
    number: int = 0

    @classmethod
    def of(cls, shape: _Shape, move: Move) -> _Contour:
        path, (turn, shift, _) = shape.path, move
        if isinstance(path, Loop) and (circle := path.as_circle):
            starts = [circle[0] * turn + shift + circle[1]]  # DXF's circles start in the east
        else:
            segments = path.segments if isinstance(path, Loop) else path
            starts = [segments[first].start * turn + shift for first in shape.firsts]
        return cls(shape, move, starts, sum(starts) / len(starts))

    def cut(self) -> Cut:
        path = self.shape.path
        if not isinstance(path, Loop):
            return tuple(map(self.move.segment, path))
        if path.as_circle:
            west, bulge = self.start - 2 * path.as_circle[1], math.copysign(1, path.area)
            return Loop((Segment(self.start, west, bulge), Segment(west, self.start, bulge)))
        first = self.shape.firsts[self.starts.index(self.start)]
        return Loop(tuple(map(self.move.segment, path.segments[first:] + path.segments[:first])))


class _Part:
    def __init__(self, blank: BlankCuts, move: Move) -> None:
        self.blank, self.move = blank, move
        self.holes = [_Contour.of(shape, move) for shape in blank.holes]
        self.inner = [*self.holes, *(_Contour.of(shape, move) for shape in blank.slits)]
        self.outlines = [_Contour.of(shape, move) for shape in blank.outlines]
        for outline in self.outlines:
            outline.awaits += self.inner
        self.depth = 0
        """The number of holes that it lies in."""


def cutting_order(placed: Sequence[Placed], options: NestOptions) -> list[Cut]:
    """From the sheet's origin on."""
    parts = [_Part(*placement) for placement in placed]
    _await_parts_in_holes(parts)
    levels = [list(level) for _, level in groupby(sorted(parts, key=lambda part: -part.depth), lambda part: part.depth)]
    may_touch = options.common_line or not options.spacing
    for level in levels:
        for part in level:
            for contour in part.inner:
                contour.rank = (-part.depth, -math.inf)
            for contour in part.outlines:
                contour.rank = (-part.depth, 0.0)
        if may_touch:
            _keep_attached(level)
    stages = [[contour for part in parts for contour in (*part.inner, *part.outlines)]]
    if may_touch and not min(options.margins):  # no rim holds the parts, so any outline may set others free
        stages = []
        for level in levels:
            stages.append([contour for part in level for contour in part.inner])
            stages.append([contour for part in level for contour in part.outlines])
    route: list[_Contour] = []
    for stage in stages:
        route += _routed(stage, route[-1].start if route else 0j)
    _choose_starts(route, 0j)
    cuts = [contour.cut() for contour in route]
    return _shared_once(cuts, options.kerf) if options.common_line else cuts


def start_of(cut: Cut) -> complex:
    return next(iter(cut)).start


def _end_of(cut: Cut) -> complex:
    return start_of(cut) if isinstance(cut, Loop) else cut[-1].end


def travel_length(cuts: Sequence[Cut]) -> float:
    """With the beam off, from the end of each cut to the start of the next."""
    return sum(abs(start_of(cut) - _end_of(before)) for before, cut in pairwise(cuts))


def _await_parts_in_holes(parts: Sequence[_Part]) -> None:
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


def _keep_attached(parts: Sequence[_Part]) -> None:
    """Parts that touch could cut a neighbour loose, alone or with others, before its turn.

    So each keeps a bridge of uncut metal from its right end to the right: the parts on that bridge wait for it.
    """
    polygons = [part.blank.corners * part.move.turn + part.move.shift for part in parts]
    holds = np.array([_hold(polygon) for polygon in polygons])
    lows = np.array([polygon.imag.min() for polygon in polygons]) - _BRIDGE
    highs = np.array([polygon.imag.max() for polygon in polygons]) + _BRIDGE
    for part, hold, low, high in zip(parts, holds.tolist(), lows, highs, strict=True):
        is_held = (holds.real < hold.real - _LEVEL) & (low < holds.imag) & (holds.imag < high)
        held = [outline for index in np.flatnonzero(is_held).tolist() for outline in parts[index].outlines]
        for outline in part.outlines:
            outline.awaits += held
            outline.rank = (-part.depth, hold.real)


def _hold(polygon: np.ndarray) -> complex:
    """Where its bridge starts. A tip counts as further left, since the parts on its flanks must wait as well."""
    following = np.roll(polygon, -1)
    is_at_right = np.minimum(polygon.real, following.real) > polygon.real.max() - _LEVEL / 2
    heights = np.abs(following.imag - polygon.imag) * is_at_right
    if heights.max() > 2 * _BRIDGE:
        return complex((polygon + following)[heights.argmax()] / 2)
    return complex(polygon[polygon.real.argmax()]) - 2 * _LEVEL


def _routed(contours: Sequence[_Contour], head: complex) -> list[_Contour]:
    """What they wait for is among them, or has been cut."""
    for number, contour in enumerate(contours, 1):
        contour.number = number
    free = [contour for contour in contours if not any(awaited.number for awaited in contour.awaits)]
    route = [free[index] for index in short_tour([contour.start for contour in free], head)]
    _choose_starts(route, head)
    places = np.zeros(len(contours) + 1, dtype=np.int32)  # from 1, by number; 0 for one that is not on the route
    places[[contour.number for contour in route]] = range(1, len(route) + 1)
    waiting = [contour for contour in contours if not places[contour.number]]
    for contour in sorted(waiting, key=lambda contour: contour.rank):
        earliest = int(places[[awaited.number for awaited in contour.awaits]].max())
        stops = [stop.start for stop in route[earliest - 1 : earliest + _LOOK_AHEAD]]
        step, contour.start = _cheapest_detour(stops, contour.starts, earliest + _LOOK_AHEAD > len(route))
        place = earliest + step
        route.insert(place, contour)
        places += places > place
        places[contour.number] = place + 1
    for contour in contours:
        contour.number = 0
    return route


def _cheapest_detour(stops: list[complex], starts: list[complex], may_come_last: bool) -> tuple[int, complex]:
    """After which of the stops to visit which of the starts."""
    way = np.array(stops)
    distances = np.abs(way[:, None] - np.array(starts))
    detours = distances[:-1] + distances[1:] - np.abs(np.diff(way))[:, None]
    if may_come_last:
        detours = np.vstack([detours, distances[-1:]])
    step, start = divmod(int(detours.argmin()), len(starts))
    return step, starts[start]


def _choose_starts(route: Sequence[_Contour], head: complex) -> None:
    for _ in range(_START_ROUNDS):
        before = head
        for contour, following in zip(route, [*route[1:], None], strict=False):
            if len(contour.starts) > 1:
                after = following.start if following else before
                ways = [abs(start - before) + abs(start - after) for start in contour.starts]
                contour.start = contour.starts[ways.index(min(ways))]
            before = contour.start


def _shared_once(cuts: Sequence[Cut], kerf: float) -> list[Cut]:
    rests = iter(without_repeats([cut for cut in cuts if isinstance(cut, Loop)], kerf))
    kept: list[Cut] = []
    for cut in cuts:
        if not isinstance(cut, Loop):
            kept.append(cut)
            continue
        rest = next(rests)
        kept += [path for path in rest if isinstance(path, Loop)]
        runs = _runs([path for path in rest if isinstance(path, Segment)])
        while runs:
            head = _end_of(kept[-1]) if kept else 0j
            distances = [abs(start_of(run) - head) for run in runs]
            kept.append(runs.pop(distances.index(min(distances))))
    return kept


def pierce_count(cuts: Sequence[Cut]) -> int:
    """An open run that goes on from where the last cut ended needs none."""
    goes_on = (
        not isinstance(before, Loop) and not isinstance(cut, Loop) and abs(start_of(cut) - _end_of(before)) <= _JOINED
        for before, cut in pairwise(cuts)
    )
    return len(cuts) - sum(goes_on)
