"""Where the back gauge's fingers meet the part. Here Y runs toward the gauge, and X along the bed."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

import numpy as np

from ..geometry.frame import Array
from .brake import Machine
from .wires import LEVEL, Span, clipped, merged

_LEAST_EDGE = 1.5  # mm of a finger that must lie on an edge
_MOST_TRIED = 8  # edges, from the rearmost
_BESIDE = 0.5  # mm between a finger and metal that passes it
_FAR = 1e6  # mm
_BEAM = 20.0  # mm by which the gauge's beam is higher and lower than its fingers
_INSET = 2 * LEVEL  # mm; metal that comes less far into a finger only touches it


class Gauging(NamedTuple):
    distance: float
    """From the die's middle."""
    height: float
    """Of the fingers' underside, above the die."""
    fingers: tuple[float, ...]
    """The middle of each, along X."""
    is_square: bool
    """Whether they meet an edge along the bend, and not a corner or a curve."""
    base: float = 0.0
    """Between the outermost points that they meet."""


NO_GAUGE = Gauging(0.0, 0.0, (), True, math.inf)


def gauging_of(rim: Array, metal: Array, wires: Callable[[], Array], machine: Machine, base: float) -> Gauging:
    """On the rearmost edge that gives the fingers so wide a `base`, or else the widest, or else a point.

    `metal` is the rim without the fittings, and `wires` gives all, which are rarely needed.
    """
    narrow = []
    for gauging in _on_edges(rim, metal, wires, machine):
        if gauging.base >= base and gauging.distance <= machine.gauge_most:
            return gauging
        narrow.append(gauging)
    if narrow:
        return max(narrow, key=lambda gauging: (gauging.distance <= machine.gauge_most, round(gauging.base)))
    low = clipped(rim, 2, -LEVEL, machine.finger_height).reshape(-1, 3)
    along, distance, _ = low[low[:, 1].argmax()].tolist()
    return Gauging(distance, 0.0, (along,), False)


def _on_edges(rim: Array, metal: Array, wires: Callable[[], Array], machine: Machine) -> Iterator[Gauging]:
    rearmost = float(rim[:, :, 1].max())
    is_along = (np.abs(metal[:, 0, 1:] - metal[:, 1, 1:]) < LEVEL).all(axis=1)
    is_in_reach = (metal[:, 0, 1] > machine.gauge_least) & (np.abs(metal[:, 0, 2]) <= machine.gauge_height)
    stops = metal[is_along & is_in_reach & (np.abs(metal[:, 0, 0] - metal[:, 1, 0]) > LEVEL)]
    for _ in range(_MOST_TRIED):
        if not len(stops):
            break
        distance = float(stops[:, 0, 1].max())
        level = stops[stops[:, 0, 1] > distance - LEVEL]
        height = _height(level[:, 0, 2], machine)
        is_met = (stops[:, 0, 1] > distance - LEVEL) & (stops[:, 0, 2] > height - LEVEL)
        is_met &= stops[:, 0, 2] < height + machine.finger_height + LEVEL
        edges, stops = merged(np.sort(stops[is_met, :, 0]), LEVEL), stops[~is_met]
        shadows = [] if distance > rearmost - _INSET else _shadows(wires(), distance, height, machine)
        if fingers := _fingers(edges, shadows, machine.finger_width):
            half = machine.finger_width / 2
            base = min(fingers[-1] + half, edges[-1][1]) - max(fingers[0] - half, edges[0][0])
            yield Gauging(distance, height, fingers, True, base)


def _height(heights: Array, machine: Machine) -> float:
    """The fingers lie level with the die if they can, and else have the edge at their middle."""
    half = machine.finger_height / 2
    nearest = float(heights[np.abs(heights - half).argmin()])
    return 0.0 if abs(nearest - half) < half + LEVEL else round(nearest - half, 1)


def _shadows(wires: Array, distance: float, height: float, machine: Machine) -> list[Span]:
    """The stretches of X in which metal is in a finger's way."""
    top, beam = height + machine.finger_height, distance + machine.finger_length
    behind = clipped(wires, 1, distance + _INSET, _FAR)
    if len(clipped(clipped(behind, 1, beam, _FAR), 2, height - _BEAM, top + _BEAM)):
        return [(-math.inf, math.inf)]
    return merged(np.sort(clipped(behind, 2, height + LEVEL, top - LEVEL)[:, :, 0]))


def _fingers(edges: Sequence[Span], shadows: Sequence[Span], width: float) -> tuple[float, ...]:
    """As far apart as they can be."""
    half = width / 2

    def is_clear(middle: float) -> bool:
        return all(middle + half + _BESIDE <= start or middle - half - _BESIDE >= end for start, end in shadows)

    places = []
    for start, end in (edge for edge in edges if edge[1] - edge[0] >= _LEAST_EDGE):
        inset = min(half, (end - start) / 2)
        beside = (place for low, high in shadows for place in (low - half - 2 * _BESIDE, high + half + 2 * _BESIDE))
        touching = (place for place in beside if start + _LEAST_EDGE - half <= place <= end - _LEAST_EDGE + half)
        own = [place for place in (start + inset, end - inset, *touching) if is_clear(place)]
        places += [place for place in own if start + inset <= place <= end - inset] or own
    if not places:
        return ()
    first, last = min(places), max(places)
    if last - first >= width:
        return first, last
    return ((first + last) / 2 if is_clear((first + last) / 2) else first,)
