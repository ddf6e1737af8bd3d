"""Checking a board on the parts' own lines and arcs, with nothing that the packers use."""

from __future__ import annotations

import math
from collections.abc import Sequence
from functools import lru_cache

import numpy as np

from ..geometry.loop import Loop
from ..geometry.region import Region
from ..geometry.segment import Bounds, Move
from .distances import Shapes, close_sides, enclosed, gaps
from .job import Board, Item, NestOptions, Placement, Stock

TOLERANCE = 1e-3
"""In mm, by which a distance may fall short."""

_SAME_ANGLE = 1e-6  # degrees: only rounding
_TOUCHING = 5e-5  # mm: sides that are nearer may cross, for all that rounding lets us tell
_ROOMY_HOLE = 0.5  # of the least outline's area: a smaller hole can hold nothing, so it counts as material


def fault_in(board: Board, options: NestOptions) -> str | None:
    stock, placements = board.stock, board.placements
    if not placements:
        return None
    for placement in placements:
        if fault := _fault_of(placement, stock, options):
            return f"{placement.item.name} {fault}"
    if stock.shape and (pairs := _clashes([_outside_of(stock), *placements], max(options.margins), 1)):
        return f"{placements[pairs[0][1] - 1].item.name} is off the remnant"
    if stock.keep_out:
        zones = _zones_of(stock)
        hit = [j - len(zones) for _, j in _clashes([*zones, *placements], options.gap, len(zones)) if j >= len(zones)]
        if hit:
            return f"{placements[hit[0]].item.name} is in a keep-out zone"
    for i, j in _clashes(placements, options.gap, len(placements)):
        return f"{placements[i].item.name} is too near {placements[j].item.name}"
    return None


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
def _outside_of(stock: Stock) -> Placement:
    """What a remnant lacks of its rectangle."""
    assert stock.shape
    frame = Loop.rectangle(-1 - 1j, complex(stock.length, stock.width) + 1 + 1j)
    return Placement(Item("", Region((frame, *(loop.reversed() for loop in stock.shape.loops)))), Move())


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
