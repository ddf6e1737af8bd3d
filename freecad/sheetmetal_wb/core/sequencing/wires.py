"""A piece as straight wires on both its skins, and the stretches of the bed where wires run through a tool."""

from __future__ import annotations

import math
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ..geometry.frame import Array
from ..geometry.region import Points, Region
from ..geometry.segment import Segment
from ..sheet.pieces import Bend, Panel, Piece

Span = tuple[float, float]

GRAZE = 0.02
"""In mm. Metal that presses into a tool by less only touches it."""

LEVEL = 0.01
"""In mm. Points this near the die's top lie on it, and those this near a finger meet it."""

_FLOOR = 1e4  # mm; no tool is half as wide
_HATCH = 7.0  # mm between the wires across a piece, so that no tool segment fits between two
_FIRST_HATCH = _HATCH / math.pi  # mm from the edge; no round number, so that wires miss a drawing's corners
_HATCH_GAP = _HATCH * 1.42  # mm along the bed between two wires that run across it at 45°
_DEFLECTION = 0.05  # mm between a curved outline and its wires
_FACET = math.radians(15)  # the most of a bend that one straight wire stands for
_SMALL_HOLE = 400  # mm²; a hole up to this size counts as metal
_ROUND_OFF = 1e-9  # facets, so that a wire along a bend still counts as one


class Hit(NamedTuple):
    """A stretch of X in which a piece runs through a tool."""

    start: float
    end: float
    piece: str


class FlatWires(NamedTuple):
    """Pairs of points on the blank. The first `rim` are a bend's `folds` and then the outline; the rest hatch it."""

    pairs: Points
    rim: int
    folds: int = 0


def flat_wires(piece: Piece) -> FlatWires:
    """Small holes count as metal."""
    region = Region(tuple(loop for loop in piece.region.loops if loop.area > 0 or -loop.area > _SMALL_HOLE))
    rim = [pair for loop in region.loops for pair in pairwise([*loop.points(_DEFLECTION), loop.segments[0].start])]
    sides = np.array(rim)
    longest = max(region.segments, key=lambda side: side.length)
    turn = piece.across if isinstance(piece, Bend) else longest.tangent(0)
    wires = np.concatenate([sides, *(_hatch(sides / way) * way for way in (turn, 1j * turn))])
    if isinstance(piece, Panel):
        return FlatWires(wires, len(rim))
    # A bend curves the wires that cross it, so those are cut into facets, and more wires run along each fold.
    shares = np.array([abs(piece.share_at(end) - piece.share_at(start)) for start, end in wires.tolist()])
    counts = np.ceil(shares * abs(piece.angle) / _FACET + _ROUND_OFF).astype(int).tolist()
    parts = [
        pair
        for (a, b), count in zip(wires.tolist(), counts, strict=True)
        for pair in pairwise(np.linspace(a, b, count + 1))
    ]
    steps = math.ceil(abs(piece.angle) / _FACET)
    along: list[Segment] = [line for step in range(1, steps) for line in region.clip(piece.line(step / steps))]
    pairs = np.array([*(line[:2] for line in along), *parts])
    return FlatWires(pairs, len(along) + sum(counts[: len(rim)]), len(along))


def _hatch(sides: Points) -> Points:
    """Wires along Y within a polygon."""
    a, b = sides[:, 0], sides[:, 1]
    places = np.arange(sides.real.min() + _FIRST_HATCH, sides.real.max(), _HATCH)
    line, side = np.nonzero((a.real < places[:, None]) != (b.real < places[:, None]))
    run = (b - a)[side]
    points = a[side] + run * (places[line] - a[side].real) / run.real
    found: Points = points[np.lexsort((points.imag, line))].reshape(-1, 2)
    return found


def spans_hit(along: Array, section: Points, slabs: Array, owners: NDArray[np.intp], count: int) -> list[list[Span]]:
    """For each of `count` tools, where along X the wires are inside its section. `owners` gives each slab's tool."""
    found: list[list[Span]] = [[] for _ in range(count)]
    y, z = section.real, section.imag
    left, right = slabs[:, 2::2].min(axis=1), slabs[:, 3::2].max(axis=1)
    front, back, bottom, top = np.minimum(*y.T), np.maximum(*y.T), np.minimum(*z.T), np.maximum(*z.T)
    # Most wires are far from all slabs but the floor, and above that.
    is_floor = right > _FLOOR
    reach = max(right[~is_floor].max(), -left[~is_floor].min())
    is_near = (front < reach) & (back > -reach) & (bottom < slabs[:, 1].max()) & (top > slabs[:, 0].min())
    near = np.flatnonzero(is_near | (bottom < slabs[is_floor, 1].max(initial=-math.inf)))
    is_level = (bottom[near, None] < slabs[:, 1]) & (top[near, None] > slabs[:, 0])
    is_abreast = (front[near, None] < right) & (back[near, None] > left)
    wire, slab = np.nonzero(is_level & is_abreast)
    wire = near[wire]
    if not len(wire):
        return found
    low, high, left, right, top_left, top_right = slabs[slab].T[:, :, None]
    y, z = y[wire], z[wire]
    share = (z - low) / (high - low)
    # How far each end is inside each side.
    depths = np.stack(
        [
            z - low - GRAZE,
            high - z - GRAZE,
            y - left - (top_left - left) * share - GRAZE,
            right + (top_right - right) * share - y - GRAZE,
        ]
    )
    enter, leave = _shares_inside(depths[..., 0], depths[..., 1])
    is_hit = enter < leave
    start, run = along[wire[is_hit], 0], np.diff(along[wire[is_hit]])[:, 0]
    ends = np.sort([start + run * enter[is_hit], start + run * leave[is_hit]], axis=0)
    tools = owners[slab[is_hit]]
    for tool in set(tools.tolist()):
        found[tool] = merged(ends[:, tools == tool].T)
    return found


def _shares_inside(first: Array, last: Array) -> tuple[Array, Array]:
    """Where along each wire it enters and leaves a convex shape, from how deep its two ends are inside each side."""
    crossing = first / np.where(first == last, 1e-30, first - last)  # a wire along a side does not cross it
    never = 2  # past the wire's end
    enter = np.where(first < 0, np.where(last < 0, never, crossing), 0).max(axis=0)
    leave = np.where(last < 0, crossing, 1).min(axis=0)
    return enter, leave


def clipped(wires: Array, axis: int, low: float, high: float) -> Array:
    """What lies between two values of one coordinate, of wires in space."""
    values = wires[:, :, axis].T
    depths = np.stack([values - low, high - values])
    enter, leave = _shares_inside(depths[:, 0], depths[:, 1])
    kept = enter <= leave
    shares = np.column_stack([enter[kept], leave[kept]])[:, :, None]
    starts = wires[kept, :1]
    inside: Array = starts + (wires[kept, 1:] - starts) * shares
    return inside


def swung(wires: Array, swings: Sequence[tuple[complex, complex]]) -> Array:
    """At each of these turns and shifts in section."""
    turns, shifts = np.array(swings).T[:, :, None, None]
    section = (wires[..., 1] + 1j * wires[..., 2]) * turns + shifts
    along = np.broadcast_to(wires[..., 0], section.shape)
    return np.stack([along, section.real, section.imag], axis=-1).reshape(-1, 2, 3)


def facing(spans: Sequence[Span], back: int) -> list[Span]:
    """Stretches of a stroke's X as stretches of the bed, or the other way round."""
    return list(spans) if back > 0 else [(-end, -start) for start, end in reversed(spans)]


def merged(spans: ArrayLike, gap: float = _HATCH_GAP) -> list[Span]:
    """Those with no more than a gap between them are one."""
    starts, ends = np.sort(np.reshape(spans, (-1, 2)), axis=0).T
    is_apart = starts[1:] > ends[:-1] + gap
    firsts, lasts = np.append(starts[:1], starts[1:][is_apart]), np.append(ends[:-1][is_apart], ends[-1:])
    return list(zip(firsts.tolist(), lasts.tolist(), strict=True))
