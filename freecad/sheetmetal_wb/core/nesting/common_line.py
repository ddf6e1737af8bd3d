"""Cutting once the straight edges that two parts share."""

from __future__ import annotations

from collections.abc import Sequence

from ..geometry.intersection import close_pairs
from ..geometry.loop import Loop
from ..geometry.segment import Segment

SHARED = 0.01
"""In mm. Edges that lie so near are one cut."""


def without_repeats(loops: Sequence[Loop]) -> list[list[Loop | Segment]]:
    """What is left to cut of each loop, after those before it: the loop itself, or stretches of it."""
    sides = [(index, side) for index, loop in enumerate(loops) for side in loop if not side.bulge]
    spans: dict[tuple[int, Segment], list[tuple[float, float]]] = {}
    for pair in close_pairs([side.bounds for _, side in sides], SHARED):
        (earlier, done), (later, side) = (sides[index] for index in sorted(pair))
        first, last = sorted(min(max(side.share_at(end), 0.0), 1.0) for end in done[:2])
        is_along = all(done.distance(side.point(share)) <= SHARED for share in (first, last))
        if earlier != later and is_along and (last - first) * side.length > SHARED:
            spans.setdefault((later, side), []).append((first, last))
    touched = {index for index, _ in spans}
    return [
        [rest for side in loop for rest in _outside(side, spans.get((index, side), []))] if index in touched else [loop]
        for index, loop in enumerate(loops)
    ]


def _outside(side: Segment, spans: list[tuple[float, float]]) -> list[Segment]:
    rests, reached = [], 0.0
    for first, last in [*sorted(spans), (1.0, 1.0)]:
        if (first - reached) * side.length > (SHARED if spans else 0):
            rests.append(side.part(reached, first))
        reached = max(reached, last)
    return rests
