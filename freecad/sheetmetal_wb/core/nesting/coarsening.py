"""Fewer corners for a polygon, by steps that only add to the material on its left.

A *hollow* corner turns right, and a *proud* one left. Hollow corners are bridged, and then proud sides are taken out
by extending their neighbours. Each step is measured against the first polygon, so the errors do not add up.
"""

from __future__ import annotations

import cmath
import math
from typing import NamedTuple

import numpy as np

from ..geometry.region import Points
from ..geometry.segment import QUARTERS, box_at, cross, overlap

_SAME = 1e-9  # mm: only rounding
_LONG_IN_SLACKS = 20  # a side is long, and stays where it is, from this length
_LONG_SHARE = 1 / 20  # and from this share of the polygon's size
_SHARPEST_TIP = math.radians(150)  # of turn: sides that turn by more meet too far off


class _Side(NamedTuple):
    """It stands for the first polygon from the corner `first` to the corner `last`."""

    start: complex
    direction: complex
    first: int
    last: int
    is_fixed: bool


def without_straight_corners(corners: Points) -> Points:
    corners = corners[np.abs(corners - np.roll(corners, 1)) > _SAME]
    after = np.roll(corners, -1) - corners
    turn = after * np.conj(np.roll(after, 1))
    # By the angle and not by the height, or all corners of a finely drawn curve would go at once.
    kept: Points = corners[np.abs(np.angle(turn)) > _SAME]
    return kept


def coarsened(corners: Points, slack: float) -> Points:
    """It stands off by up to `slack`, and keeps its long sides and its bounds. It may come to cross itself."""
    corners = without_straight_corners(corners)
    if len(corners) <= 4:
        return corners
    # From a corner on the bounds, so that a symmetrical polygon stays so.
    corners = np.roll(corners, -int(corners.real.argmin()))
    corners = np.append(corners, corners[0])
    x, y = corners.real, corners.imag
    reaches = np.array([-y, x, y, -x])  # past the sides of the bounds, which run along 1, 1j, -1 and -1j
    on_bounds = reaches >= reaches.max(axis=1, keepdims=True) - _SAME
    long = max(_LONG_IN_SLACKS * slack, _LONG_SHARE * max(np.ptp(x), np.ptp(y)))
    is_long = np.abs(np.diff(corners)) > long
    is_anchor = on_bounds.any(axis=0) | np.append(is_long, True) | np.append(True, is_long)
    chain: list[complex] = corners.tolist()
    kept = _bridged(chain, is_anchor.tolist(), slack)
    sides = _extended(_sides(chain, kept, is_long.tolist(), on_bounds.T.tolist()), chain, slack)
    return without_straight_corners(np.array([side.start for side in sides]))


def _distance(point: complex, start: complex, end: complex) -> float:
    if start == end:
        return abs(point - start)
    share = ((point - start) / (end - start)).real
    return abs(start + (end - start) * min(max(share, 0.0), 1.0) - point)


def _bridged(chain: list[complex], is_anchor: list[bool], slack: float) -> list[int]:
    """The indices of the corners that are left when shallow hollows are bridged."""
    kept = [0]
    depths = [0.0]  # at most, under the side that ends at each kept corner
    for index in range(1, len(chain)):
        end, depth = chain[index], 0.0
        while not is_anchor[kept[-1]]:
            start, corner = chain[kept[-2]], chain[kept[-1]]
            if cross(corner - start, end - corner) > 0:
                break
            deeper = max(depth, depths[-1]) + _distance(corner, start, end)
            if deeper > slack:  # that sum is quick, but too large
                deeper = max(_distance(point, start, end) for point in chain[kept[-2] + 1 : index])
            if deeper > slack:
                break
            depth = deeper
            del kept[-1], depths[-1]
        kept.append(index)
        depths.append(depth)
    return kept


def _sides(chain: list[complex], kept: list[int], is_long: list[bool], on_bounds: list[list[bool]]) -> list[_Side]:
    """A proud corner on the bounds gets a fixed side of no length along them, which no other can then pass."""
    sides = []
    for position, first in enumerate(kept[:-1]):
        last = kept[position + 1]
        start = chain[first]
        along = chain[last] - start
        is_fixed = is_long[first]
        if any(on_bounds[first]):
            before = start - chain[kept[position - 1 if position else -2]]
            axes = [axis for axis, is_on in zip(QUARTERS, on_bounds[first], strict=True) if is_on]
            passed = [axis for axis in axes if min(cross(before, axis), cross(axis, along)) > _SAME]
            passed.sort(key=lambda axis: cmath.phase(axis / before))
            sides += [_Side(start, axis, first, first, True) for axis in passed]
            is_fixed = is_fixed or any(a and b for a, b in zip(on_bounds[first], on_bounds[last], strict=True))
        if along:
            sides.append(_Side(start, along / abs(along), first, last, is_fixed))
    return sides


def _extended(sides: list[_Side], chain: list[complex], slack: float) -> list[_Side]:
    """Without the proud sides whose neighbours meet near enough to the chain."""
    left, low = min(point.real for point in chain), min(point.imag for point in chain)
    right, high = max(point.real for point in chain), max(point.imag for point in chain)
    kept = [sides[0]]
    waiting = sides[1]
    for following in [*sides[2:], sides[0]._replace(first=len(chain) - 1)]:
        tip = None if waiting.is_fixed else _tip(kept[-1], waiting, following)
        is_within = tip is not None and overlap(box_at(tip), (left, low, right, high), _SAME)
        if tip is not None and is_within and _is_near(tip, chain, kept[-1].last, following.first, slack):
            waiting = following._replace(start=tip)
        else:
            kept.append(waiting)
            waiting = following
    return [waiting, *kept[1:]]


def _tip(before: _Side, side: _Side, after: _Side) -> complex | None:
    """Where the neighbours of a proud side meet."""
    into = cmath.phase(side.direction / before.direction)
    out_of = cmath.phase(after.direction / side.direction)
    if min(into, out_of) <= _SAME or into + out_of > _SHARPEST_TIP:
        return None
    return side.start + before.direction * abs(after.start - side.start) * math.sin(out_of) / math.sin(into + out_of)


def _is_near(point: complex, chain: list[complex], first: int, last: int, slack: float) -> bool:
    likeliest = (first + last) // 2
    return any(_distance(point, chain[at], chain[at + 1]) <= slack for at in (likeliest, *range(first, last)))
