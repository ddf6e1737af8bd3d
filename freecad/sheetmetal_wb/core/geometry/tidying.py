"""Closed loops out of loose curves, as other programs draw them."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable

from .chaining import PointIndex, chain
from .loop import Loop
from .segment import Segment


def loops_and_rest(segments: Iterable[Segment], gap: float) -> tuple[list[Loop], list[Segment]]:
    """Doubled curves count once. What is left over ends freely, or runs from one loop's corner to another's."""
    index = PointIndex(gap)
    edges: dict[tuple[int, int, int], Segment] = {}
    for segment in segments:
        start, end = sorted((index.number(segment.start), index.number(segment.end)))
        if start != end:
            edges.setdefault((start, end, index.number(segment.middle) if segment.bulge else -1), segment)
    at: dict[int, set[tuple[int, int, int]]] = defaultdict(set)
    for key in edges:
        at[key[0]].add(key)
        at[key[1]].add(key)
    loose = set()

    def remove(key: tuple[int, int, int]) -> None:
        """With all that is left hanging by that."""
        waiting = [key]
        while waiting:
            if (key := waiting.pop()) not in loose:
                loose.add(key)
                for node in key[:2]:
                    at[node].discard(key)
                    waiting += at[node] if len(at[node]) == 1 else ()

    for key in [key for key in edges if min(len(at[key[0]]), len(at[key[1]])) == 1]:
        remove(key)
    for key in sorted((key for key in edges if key[2] < 0), key=lambda key: -edges[key].length):
        if key not in loose and len(at[key[0]]) % 2 and len(at[key[1]]) % 2:
            remove(key)
    loops, paths = chain((segment for key, segment in edges.items() if key not in loose), gap, may_reverse=True)
    rest = [segment for key, segment in edges.items() if key in loose] + [one for path in paths for one in path]
    on_loops = [one for loop in loops for one in loop] if rest else []
    return loops, [one for one in rest if all(other.distance(one.middle) > gap for other in on_loops)]
