"""Checking a board on the parts' own lines and arcs, with nothing that the packers use.

Parts keep the gap from each other. With common lines, two straight edges may instead lie exactly a kerf apart. Other
sides may then be nearer than the gap only where they run out from such cuts, and never nearer than a kerf.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from functools import lru_cache

import numpy as np

from ..geometry.loop import Loop
from ..geometry.region import Region
from ..geometry.segment import Bounds, Move
from ..geometry.segment_arrays import SegmentArray
from .distances import Facing, Shapes, close_sides, enclosed, gaps
from .job import Board, Item, NestOptions, Placement, Stock

TOLERANCE = 1e-3
"""In mm, by which a distance may fall short."""

_SAME_ANGLE = 1e-6  # degrees: only rounding
_TOUCHING = 5e-5  # mm: sides that are nearer may cross, for all that rounding lets us tell
_ROOMY_HOLE = 0.5  # of the least outline's area: a smaller hole can hold nothing, so it counts as material


def fault_in(board: Board, options: NestOptions, count: int | None = None) -> str | None:
    """With a `count`, only so many of its first parts are in question."""
    stock, placements = board.stock, board.placements[:count]
    if not placements:
        return None
    for placement in placements:
        if fault := _fault_of(placement, stock, options):
            return f"{placement.item.name} {fault}"
    for obstacles, least, fault in (
        (_outside_of(stock), max(options.margins), "is off the remnant"),
        (_zones_of(stock), options.gap, "is in a keep-out zone"),
    ):
        for _, index in _clashes([*obstacles, *placements], least, len(obstacles)) if obstacles else ():
            if index >= len(obstacles):
                return f"{placements[index - len(obstacles)].item.name} {fault}"
    for i, j in too_near(board.placements, options, count):
        return f"{board.placements[i].item.name} is too near {board.placements[j].item.name}"
    return None


def too_near(placements: Sequence[Placement], options: NestOptions, count: int | None = None) -> list[tuple[int, int]]:
    """The indices of each two parts that break the rule, of which one is among the first `count`."""
    count = count or len(placements)
    if not options.common_line:
        return _clashes(placements, options.gap, count)
    return _clashes(placements, options.kerf, count) or _unshared(placements, options, count)


def shared_cuts(placements: Sequence[Placement], kerf: float) -> SegmentArray:
    """The centre line of each stretch where two parts' edges are a kerf apart."""
    sides = _shapes(placements, 0.0).sides
    first, second = close_sides(sides, kerf + TOLERANCE, len(placements))
    facing = Facing.of(sides[first], sides[second])
    aside = -0.5j * kerf * np.exp(1j * np.angle(facing.end - facing.start))
    cuts = SegmentArray(facing.start + aside, facing.end + aside, np.zeros(len(first)), sides.label[first])
    return cuts[facing.is_at(kerf, TOLERANCE)]


def _fault_of(placement: Placement, stock: Stock, options: NestOptions) -> str | None:
    item, move = placement
    left, low, right, high = bounds_of_placed(placement)
    distances = (left, low, stock.length - right, stock.width - high)
    if not all(distance >= margin - TOLERANCE for distance, margin in zip(distances, options.margins, strict=True)):
        return "is within the margin"
    angle = math.degrees(math.atan2(move.turn.imag, move.turn.real))
    off_grain = min((abs(math.remainder(angle - allowed, 360)) for allowed in item.rotations), default=0)
    if (move.mirror and not options.mirror) or off_grain > _SAME_ANGLE:
        return "lies against its grain"
    return None


def bounds_of_placed(placement: Placement) -> Bounds:
    item, (turn, shift, mirror) = placement
    left, low, right, high = _turned_bounds(item, turn, mirror)
    return left + shift.real, low + shift.imag, right + shift.real, high + shift.imag


@lru_cache(maxsize=4096)
def _turned_bounds(item: Item, turn: complex, mirror: bool) -> Bounds:
    sides = _shape(item, 0, 0.0).sides.moved(Move(turn, 0j, mirror))
    arcs = sides[sides.bulge != 0]
    # Between its ends an arc reaches farthest where it runs along an axis, and it does so at most once.
    half_sweep = 2 * np.arctan(arcs.bulge)
    off_axis = (np.angle(arcs.end - arcs.start) + math.pi / 4) % (math.pi / 2) - math.pi / 4
    points = np.append(sides.start, arcs.point(np.clip(0.5 - off_axis / half_sweep / 2, 0, 1)))
    return float(points.real.min()), float(points.imag.min()), float(points.real.max()), float(points.imag.max())


@lru_cache(maxsize=64)
def _outside_of(stock: Stock) -> tuple[Placement, ...]:
    """What a remnant lacks of its rectangle, whose own edges each have their margin."""
    if not stock.shape:
        return ()
    lacking = Region.of(Loop.rectangle(0j, complex(stock.length, stock.width))).minus(stock.shape)
    return (Placement(Item("", lacking), Move()),) if lacking else ()


@lru_cache(maxsize=64)
def _zones_of(stock: Stock) -> tuple[Placement, ...]:
    return tuple(Placement(Item("", Region.of(loop)), Move()) for loop in stock.keep_out)


@lru_cache(maxsize=1024)
def _shape(item: Item, hole_count: int, inset: float) -> Shapes:
    """With so many of its largest holes."""
    holes = sorted(item.region.holes, key=lambda hole: hole.area)[:hole_count]
    return Shapes.of([*(item.region.outlines or item.region.loops), *holes], inset)


def _shapes(placements: Sequence[Placement], inset: float) -> Shapes:
    items = {item for item, _ in placements}
    least = _ROOMY_HOLE * min((loop.area for item in items for loop in item.region.outlines), default=0.0)
    shapes = {item: _shape(item, sum(-hole.area > least for hole in item.region.holes), inset) for item in items}
    return Shapes.placed([shapes[item] for item, _ in placements], [move for _, move in placements])


def _clashes(placements: Sequence[Placement], least: float, count: int) -> list[tuple[int, int]]:
    """The indices of each two that are nearer than `least`, of which one is among the first `count`."""
    # Where parts may touch, each is drawn in, so that only those that overlap still do.
    may_touch = least < TOLERANCE + _TOUCHING
    shapes = _shapes(placements, (TOLERANCE + _TOUCHING) / 2 if may_touch else 0.0)
    reach = max(least - TOLERANCE, _TOUCHING)
    first, second = (shapes.sides[indices] for indices in close_sides(shapes.sides, reach, count))
    is_near = gaps(first, second)[0] < reach
    # Of two whose sides are apart, one may still lie wholly on the other.
    pairs = np.hstack([(first.label[is_near], second.label[is_near]), np.sort(enclosed(shapes), axis=0)])
    return sorted({(i, j) for i, j in pairs.T.tolist() if i < count})


def _unshared(placements: Sequence[Placement], options: NestOptions, count: int) -> list[tuple[int, int]]:
    """Of parts that are at least a kerf apart, those that are nearer than the gap where no common line excuses it."""
    gap, sides = options.gap, _shapes(placements, 0.0).sides
    first, second = (sides[indices] for indices in close_sides(sides, gap, len(placements)))
    facing = Facing.of(first, second)
    is_shared = facing.is_at(options.kerf, TOLERANCE)
    distance, where = gaps(first, second)
    is_near = (distance < gap - TOLERANCE) & ~is_shared & (first.label < count)
    is_sliver = (facing.length > gap) & (facing.nearest > -TOLERANCE) & (facing.farthest < gap - TOLERANCE)
    # The place where two sides are nearest must be within the gap of a shared cut of each of the two parts.
    is_excused = is_near & ~is_sliver
    near = np.flatnonzero(is_excused)
    owners = np.append(first.label[is_shared], second.label[is_shared])
    start, end = np.tile([facing.start[is_shared], facing.end[is_shared]], 2)
    cuts = SegmentArray(start, end, np.zeros(len(owners)), owners)
    point, owner, away = cuts.near(where[near], 2 * gap)
    pair = near[point]
    for labels in (first.label, second.label):
        has_cut = np.zeros(len(first), dtype=bool)
        has_cut[pair[(owner == labels[pair]) & (away <= gap + distance[pair])]] = True
        is_excused &= has_cut
    is_fault = is_near & ~is_excused
    return sorted(set(zip(first.label[is_fault].tolist(), second.label[is_fault].tolist(), strict=True)))
