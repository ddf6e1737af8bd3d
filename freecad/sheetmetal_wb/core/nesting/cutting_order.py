"""The order in which a sheet's contours are cut, and the point at which each is pierced.

A contour is an outline, a hole or a slit. An outline waits for its part's holes and slits, and a hole for the parts
that lie in it. The contours that wait for nothing are put on a short tour, across the parts. Each of the others is
then fitted in where it adds the least travel, after all that it waits for. A sheet with common lines is
ordered by `shared_order`.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from itertools import groupby, pairwise

import numpy as np

from ..geometry.loop import Loop
from ..geometry.tour import short_tour
from .contours import BRIDGE, JOINED, LEVEL, Contour, Cut, Part, Placed, await_parts_in_holes, leaves_a_rim, leaves_webs
from .job import NestOptions
from .shared_order import shared_order

_LOOK_AHEAD = 300  # places on the tour at which a contour that has waited is tried
_START_ROUNDS = 2  # of choosing each start anew, between those of its neighbours


def cutting_order(placed: Sequence[Placed], options: NestOptions) -> list[Cut]:
    """From the sheet's origin on."""
    parts = [Part(*placement) for placement in placed]
    await_parts_in_holes(parts)
    if options.common_line and (cuts := shared_order(parts, options)):
        return cuts
    levels = [list(level) for _, level in groupby(sorted(parts, key=lambda part: -part.depth), lambda part: part.depth)]
    may_touch = not leaves_webs(options)
    for level in levels:
        for part in level:
            for contour in part.inner:
                contour.rank = (-part.depth, -math.inf)
            for contour in part.outlines:
                contour.rank = (-part.depth, 0.0)
        if may_touch:
            _keep_attached(level)
    stages = [[contour for part in parts for contour in (*part.inner, *part.outlines)]]
    if may_touch and not leaves_a_rim(options):  # no rim holds the parts, so any outline may set others free
        stages = []
        for level in levels:
            stages.append([contour for part in level for contour in part.inner])
            stages.append([contour for part in level for contour in part.outlines])
    route: list[Contour] = []
    for stage in stages:
        route += _routed(stage, route[-1].start if route else 0j)
    _choose_starts(route, 0j)
    return [contour.cut() for contour in route]


def start_of(cut: Cut) -> complex:
    return next(iter(cut)).start


def _end_of(cut: Cut) -> complex:
    return start_of(cut) if isinstance(cut, Loop) else cut[-1].end


def travel_length(cuts: Sequence[Cut]) -> float:
    """With the beam off, from the end of each cut to the start of the next."""
    return sum(abs(start_of(cut) - _end_of(before)) for before, cut in pairwise(cuts))


def _keep_attached(parts: Sequence[Part]) -> None:
    """Parts that touch could cut a neighbour loose, alone or with others, before its turn.

    So each keeps a bridge of uncut metal from its right end to the right: the parts on that bridge wait for it.
    """
    holds = np.array([part.hold for part in parts])
    lows = np.array([part.polygon.imag.min() for part in parts]) - BRIDGE
    highs = np.array([part.polygon.imag.max() for part in parts]) + BRIDGE
    for part, hold, low, high in zip(parts, holds.tolist(), lows, highs, strict=True):
        is_held = (holds.real < hold.real - LEVEL) & (low < holds.imag) & (holds.imag < high)
        held = [outline for index in np.flatnonzero(is_held).tolist() for outline in parts[index].outlines]
        for outline in part.outlines:
            outline.awaits += held
            outline.rank = (-part.depth, hold.real)


def _routed(contours: Sequence[Contour], head: complex) -> list[Contour]:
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


def _choose_starts(route: Sequence[Contour], head: complex) -> None:
    for _ in range(_START_ROUNDS):
        before = head
        for contour, following in zip(route, [*route[1:], None], strict=False):
            if len(contour.starts) > 1:
                after = following.start if following else before
                ways = [abs(start - before) + abs(start - after) for start in contour.starts]
                contour.start = contour.starts[ways.index(min(ways))]
            before = contour.start


def pierce_count(cuts: Sequence[Cut]) -> int:
    """An open run that goes on from where the last cut ended needs none."""
    goes_on = (
        not isinstance(before, Loop) and not isinstance(cut, Loop) and abs(start_of(cut) - _end_of(before)) <= JOINED
        for before, cut in pairwise(cuts)
    )
    return len(cuts) - sum(goes_on)
