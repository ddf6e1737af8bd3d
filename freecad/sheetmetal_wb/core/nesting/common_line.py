"""Cutting once the straight edges that two parts share.

Contours are the parts' own edges, which the machine offsets by half a kerf. A shared cut cannot be offset to both
sides, so it is given as the line that the beam itself follows, midway between the two edges.
"""

from __future__ import annotations

import cmath
import math
from collections.abc import Sequence

import numpy as np

from ..geometry.loop import Loop
from ..geometry.segment import Segment
from ..geometry.segment_arrays import SegmentArray
from .distances import LEAST_SHARED, Facing, close_sides

CENTRE_LINE = "centre line"
"""The name of a segment that is cut with no offset."""

_SAME_CUT = 0.01  # mm, by which two edges may be nearer or farther than a kerf

_Span = tuple[float, float]  # in mm along a side


def without_repeats(loops: Sequence[Loop], kerf: float = 0.0) -> list[list[Loop | Segment]]:
    """What is left to cut of each loop, after those before it: the loop itself, or stretches of it.

    Each loop has its material on the left. The first of two that share a cut has its centre line.
    """
    sides = SegmentArray.of(loops)
    if not len(sides):
        return [[loop] for loop in loops]
    firsts = np.searchsorted(sides.label, sides.label)
    earlier, later = close_sides(sides, kerf + _SAME_CUT, len(loops))
    is_shared = Facing.of(sides[earlier], sides[later]).is_at(kerf, _SAME_CUT)
    spans: dict[int, dict[int, list[tuple[_Span, Segment | None]]]] = {}
    for pair in zip(earlier[is_shared], later[is_shared], strict=True):
        (i, ours), (j, theirs) = ((int(sides.label[side]), int(side - firsts[side])) for side in pair)
        centre = _centre_line(_run_out(loops[i], ours, kerf), _run_out(loops[j], theirs, kerf), kerf)
        spans.setdefault(i, {}).setdefault(ours, []).append((_span(loops[i].segments[ours], centre.reversed()), centre))
        spans.setdefault(j, {}).setdefault(theirs, []).append((_span(loops[j].segments[theirs], centre), None))
    return [
        [rest for at, side in enumerate(loop) for rest in _rests(side, spans[index].get(at, []))]
        if index in spans
        else [loop]
        for index, loop in enumerate(loops)
    ]


def _span(side: Segment, other: Segment) -> _Span:
    """The stretch of a side that another faces."""
    first, last = (min(max(side.share_at(end), 0.0), 1.0) * side.length for end in (other.end, other.start))
    return first, last


def _run_out(loop: Loop, index: int, kerf: float) -> Segment:
    """A side, made as long as the beam's path beside it, so that this meets the path round the next side."""
    before, side, after = (loop.segments[(index + step) % len(loop)] for step in (-1, 0, 1))
    turns = cmath.phase(side.direction / before.tangent(1)), cmath.phase(after.tangent(0) / side.direction)
    # Past a sharp tip the path would run far on, and might reach another part.
    back, on = (kerf / 2 * math.tan(min(max(turn, 0.0), math.pi / 2) / 2) for turn in turns)
    return Segment(side.start - side.direction * back, side.end + side.direction * on)


def _centre_line(side: Segment, other: Segment, kerf: float) -> Segment:
    first, last = (side.start + side.direction * (along - 0.5j * kerf) for along in _span(side, other))
    return Segment(first, last, 0.0, CENTRE_LINE)


def _rests(side: Segment, spans: list[tuple[_Span, Segment | None]]) -> list[Segment]:
    """A side with each span left out, or replaced by its centre line."""
    if not spans:
        return [side]
    rests, reached, length = [], 0.0, side.length
    for (first, last), centre in [*sorted(spans, key=lambda span: span[0]), ((length, length), None)]:
        if first - reached > LEAST_SHARED:
            rests.append(side.part(reached / length, first / length))
        if centre:
            rests.append(centre)
        reached = max(reached, last)
    return rests
