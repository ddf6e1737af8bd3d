"""A short way through many points: always to the nearest, and then improved by 2-opt and Or-opt moves."""

from __future__ import annotations

import math
from collections.abc import Sequence

import numpy as np

_MOST_AT_ONCE = 900  # points: all their distances are held, so more are taken in strips from left to right
_NEIGHBOURS = 7  # of each point, to which a new link is tried
_LONGEST_SHIFT = 3  # points that an Or-opt move takes elsewhere
_LEAST_GAIN = 1e-6  # mm; with none, rounding could undo and redo a move for ever


def short_tour(points: Sequence[complex], start: complex = 0j) -> list[int]:
    """The indices of all points, in the order of a way that leads from `start` and ends anywhere."""
    if not points:
        return []
    from_left = np.argsort(np.array(points).real, kind="stable")
    order: list[int] = []
    for strip in np.array_split(from_left, math.ceil(len(points) / _MOST_AT_ONCE)):
        indices = strip.tolist()
        tour = _Tour([start, *(points[index] for index in indices)])
        tour.improve()
        order += [indices[stop - 1] for stop in tour.order[1:]]
        start = points[order[-1]]
    return order


class _Tour:
    """A stop is the index of a point, and its place is where it comes in `order`. The first never moves."""

    def __init__(self, points: list[complex]) -> None:
        self.points = points
        array = np.array(points, dtype=np.complex64)
        distances = np.abs(array[:, None] - array)
        np.fill_diagonal(distances, np.inf)
        count = min(_NEIGHBOURS, len(points) - 1)
        nearest = np.argpartition(distances, count - 1)[:, :count]
        by_distance = np.argsort(np.take_along_axis(distances, nearest, 1), kind="stable")
        self.neighbours: list[list[int]] = np.take_along_axis(nearest, by_distance, 1).tolist()
        self.order = [0]
        visited = np.zeros(len(points), dtype=np.float32)
        for _ in points[1:]:
            visited[self.order[-1]] = np.inf
            self.order.append(int((distances[self.order[-1]] + visited).argmin()))
        self.places: list[int] = np.argsort(self.order).tolist()

    def improve(self) -> None:
        waiting = dict.fromkeys(self.order)
        while waiting:
            stop, _ = waiting.popitem()
            waiting.update(dict.fromkeys(self._uncross(stop) or self._shift(stop)))

    def _link(self, place: int, other: int) -> float:
        """The distance between two places. Past the last it is nothing, since the way ends there."""
        order = self.order
        if place == len(order) or other == len(order):
            return 0.0
        return abs(self.points[order[place]] - self.points[order[other]])

    def _uncross(self, stop: int) -> list[int]:
        """Links it to a neighbour by reversing the stretch between them, if that pays. Gives the stops affected."""
        place, link = self.places[stop], self._link
        for side in (1, -1) if place else (1,):
            present = link(place, place + side)
            for neighbour in self.neighbours[stop]:
                other = self.places[neighbour]
                gain = present - link(place, other)
                if gain <= 0:
                    break
                if (
                    other + side >= 0
                    and gain + link(other, other + side) - link(place + side, other + side) > _LEAST_GAIN
                ):
                    first, last = sorted((max(place, place + side), max(other, other + side)))
                    affected = self._stops_beside(first, last)
                    self._rewrite(first, self.order[first:last][::-1])
                    return affected
        return []

    def _shift(self, stop: int) -> list[int]:
        """Moves a few stops, from this one on, to beside a neighbour, if that pays. Gives the stops affected."""
        first, link = self.places[stop], self._link
        if not first:
            return []
        for last in range(first, min(first + _LONGEST_SHIFT, len(self.order))):
            saved = link(first - 1, first) + link(last, last + 1) - link(first - 1, last + 1)
            for neighbour in self.neighbours[stop]:
                other = self.places[neighbour]
                gain = saved - link(first, other)
                if gain <= 0:
                    break
                for beyond in (other + 1, other - 1):
                    is_apart = beyond >= 0 and not (first <= other <= last or first <= beyond <= last)
                    if is_apart and gain + link(other, beyond) - link(last, beyond) > _LEAST_GAIN:
                        return self._move(first, last + 1, max(other, beyond), is_reversed=beyond < other)
        return []

    def _move(self, first: int, end: int, target: int, is_reversed: bool) -> list[int]:
        affected = self._stops_beside(first, end, target)
        stretch = self.order[first:end][:: -1 if is_reversed else 1]
        if target < first:
            self._rewrite(target, stretch + self.order[target:first])
        else:
            self._rewrite(first, self.order[end:target] + stretch)
        return affected

    def _stops_beside(self, *places: int) -> list[int]:
        return [stop for place in places for stop in self.order[place - 1 : place + 1]]

    def _rewrite(self, first: int, stops: list[int]) -> None:
        self.order[first : first + len(stops)] = stops
        places = self.places
        for place, stop in enumerate(stops, first):
            places[stop] = place
