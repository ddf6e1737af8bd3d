"""A short way along strokes, some of which wait for others: always to the nearest, and then improved by moves.

A *link* is the travel to a stroke from the one before, and goes by that stroke's place in the order. The moves are
2-opt, the exchange of two stretches that follow each other, and the shift of one stroke.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import accumulate

import numpy as np

Way = tuple[complex, complex]
"""Where a stroke may start, and where it then ends. A stroke with two ends has one way, or that and its reverse."""

_ROUNDS = 4  # of trying each move
_NEIGHBOURS = 5  # to which a new link is tried
_LEFT_FIRST = 0.9  # mm of travel that a stroke is worth for each mm further left, so that none is left behind
_LEAST_GAIN = 0.5  # mm of travel, for which a move is made


def stroke_route(
    ways: Sequence[Sequence[Way]], waits: np.ndarray, head: complex, enough: float
) -> list[tuple[int, int]]:
    """The index of each stroke and of its way. `waits` says if the stroke of a row must follow that of a column.

    Once the travel is under `enough`, no more time is spent on it.
    """
    route = _Route(ways, waits, head)
    for _ in range(_ROUNDS):
        for stroke in route.after_long_links():
            route.relink(stroke)
        for stroke in route.beside_long_links():
            route.shift(stroke)
        if route.links.sum() < enough:
            break
    strokes = route.strokes[route.order].tolist()
    return [(stroke, way - route.firsts[stroke]) for stroke, way in zip(strokes, route.order.tolist(), strict=True)]


def _nearest(distances: np.ndarray, limit: float) -> list[int]:
    near = np.flatnonzero(distances < limit - _LEAST_GAIN)
    nearest: list[int] = near[np.argsort(distances[near], kind="stable")[:_NEIGHBOURS]].tolist()
    return nearest


class _Route:
    """The ways of all strokes are numbered in one row, and `order` has one for each stroke."""

    def __init__(self, ways: Sequence[Sequence[Way]], waits: np.ndarray, head: complex) -> None:
        self.starts, self.ends = np.array([way for own in ways for way in own]).T.copy()
        self.firsts = list(accumulate(map(len, ways), initial=0))
        self.strokes = np.repeat(np.arange(len(ways)), np.diff(self.firsts))
        self.reverses = np.array(
            [
                first + own.index(way[::-1]) if way[::-1] in own else -1
                for first, own in zip(self.firsts, ways, strict=False)
                for way in own
            ]
        )
        self.head = head
        self.later, self.earlier = np.nonzero(waits)
        self._take(self._nearest_first(waits))

    def _nearest_first(self, waits: np.ndarray) -> np.ndarray:
        awaited, holds_up = waits.sum(axis=1), waits.T.copy()
        lags = _LEFT_FIRST * self.starts.real
        order, head = [], self.head
        for _ in range(len(awaited)):
            ready = np.flatnonzero(awaited[self.strokes] == 0)
            way = ready[(np.abs(self.starts[ready] - head) + lags[ready]).argmin()]
            order.append(way)
            awaited -= holds_up[self.strokes[way]]
            awaited[self.strokes[way]] = -1
            head = self.ends[way]
        return np.array(order)

    def _take(self, order: np.ndarray) -> None:
        """There is a last link, after all strokes, which leads nowhere."""
        self.order = order
        self.places = np.empty(len(order), dtype=int)
        self.places[self.strokes[order]] = np.arange(len(order))
        self.heads, self.targets = np.append(self.head, self.ends[order]), self.starts[order]
        self.links = np.append(np.abs(self.targets - self.heads[:-1]), 0.0)
        self.awaited, self.waiting = self.places[self.earlier], self.places[self.later]

    def after_long_links(self) -> list[int]:
        """Those that are longer than the mean, the longest first."""
        places = np.argsort(-self.links, kind="stable")[: (self.links > self.links.mean()).sum()]
        strokes: list[int] = self.strokes[self.order[places]].tolist()
        return strokes

    def beside_long_links(self) -> list[int]:
        is_long = self.links[:-1] + self.links[1:] > self.links.mean()
        strokes: list[int] = self.strokes[self.order[is_long]].tolist()
        return strokes

    def _from(self, link: int) -> np.ndarray:
        """From the head of this link to the target of each."""
        return np.append(np.abs(self.targets - self.heads[link]), 0.0)

    def _to(self, link: int) -> np.ndarray:
        """From the head of each link to the target of this."""
        return np.abs(self.heads - self.targets[link]) if link < len(self.order) else np.zeros(len(self.heads))

    def relink(self, stroke: int) -> None:
        """Replaces the link to it by the best reversal or exchange, if one pays."""
        link = int(self.places[stroke])
        gain, order = max([*self._reversals(link), *self._exchanges(link)], key=lambda move: move[0], default=(0, None))
        if order is not None and gain > _LEAST_GAIN:
            self._take(order)

    def _reversals(self, link: int) -> Iterator[tuple[float, np.ndarray]]:
        """Of a stretch that starts or ends at the link, in which all strokes can be reversed and none waits."""
        fixed = np.flatnonzero(self.reverses[self.order] < 0)
        lowest = max(self.awaited[self.waiting < link].max(initial=-1), fixed[fixed < link].max(initial=-1)) + 1
        end = len(self.order)
        highest = min(self.waiting[self.awaited >= link].min(initial=end), fixed[fixed >= link].min(initial=end))
        gains = self.links[link] + self.links - np.abs(self.heads - self.heads[link])
        gains[:-1] -= np.abs(self.targets - self.targets[link])
        gains[link] = 0
        other = lowest + int(gains[lowest : highest + 1].argmax())
        if gains[other] > _LEAST_GAIN:
            first, last = sorted((link, other))
            turned = self.reverses[self.order[first:last][::-1]]
            yield gains[other], np.concatenate([self.order[:first], turned, self.order[last:]])

    def _exchanges(self, link: int) -> Iterator[tuple[float, np.ndarray]]:
        """Three links are replaced: this and another by a short one, and the third is the best that is allowed."""
        onward, back = self._from(link), self._to(link)
        for other in _nearest(onward, self.links[link]):
            yield from self._exchange(link, other, onward[other] + self._from(other) + back)
        for other in _nearest(back, self.links[link]):
            yield from self._exchange(other, link, back[other] + self._to(other) + onward)

    def _exchange(self, link: int, second: int, lengths: np.ndarray) -> Iterator[tuple[float, np.ndarray]]:
        """The link's head leads to the second's target. `lengths` are of all three new links, for each third."""
        gains = self.links[link] + self.links[second] + self.links - lengths
        gains[[link, second]] = 0
        if gains.max() > _LEAST_GAIN and len(thirds := self._thirds(link, second)):
            third = int(thirds[gains[thirds].argmax()])
            first, middle, last = sorted((link, second, third))
            order = self.order
            yield gains[third], np.concatenate([order[:first], order[middle:last], order[first:middle], order[last:]])

    def _thirds(self, link: int, second: int) -> np.ndarray:
        """The links with which no stroke would come before one that it waits for."""
        awaited, waiting, end = self.awaited, self.waiting, len(self.order)
        if second < link:
            is_between = (awaited >= second) & (waiting < link)
            opened = np.bincount(awaited[is_between], minlength=end) - np.bincount(waiting[is_between], minlength=end)
            return second + 1 + np.flatnonzero(opened.cumsum()[second : link - 1] == 0)
        lowest = awaited[(awaited < link) & (waiting >= link) & (waiting < second)].max(initial=-1) + 1
        highest = waiting[(awaited >= link) & (awaited < second) & (waiting >= second)].min(initial=end)
        return np.append(np.arange(lowest, link), np.arange(second + 1, highest + 1))

    def shift(self, stroke: int) -> None:
        """To the place and the way that add the least travel."""
        place = int(self.places[stroke])
        others = np.delete(self.order, place)
        earliest = int(self.awaited[self.later == stroke].max(initial=-1)) + 1
        latest = int(self.waiting[self.earlier == stroke].min(initial=len(self.order))) - 1
        heads = np.delete(self.heads, place + 1)[earliest : latest + 1, None]
        targets = self.starts[others[earliest : latest + 1], None]
        own = slice(self.firsts[stroke], self.firsts[stroke + 1])
        detours = np.abs(self.starts[own] - heads)
        detours[: len(targets)] += np.abs(targets - self.ends[own]) - np.abs(targets - heads[: len(targets)])
        if detours.min() < detours[place - earliest, self.order[place] - own.start] - _LEAST_GAIN:
            step, way = divmod(int(detours.argmin()), detours.shape[1])
            self._take(np.insert(others, earliest + step, own.start + way))
