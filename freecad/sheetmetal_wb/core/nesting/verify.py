"""Checking a board on the parts' own lines and arcs, with nothing that the packers use."""

from __future__ import annotations

import math
from functools import lru_cache

from ..geometry.clearance import close_across, gap
from ..geometry.intersection import close_pairs
from ..geometry.loop import Loop
from ..geometry.region import Region
from ..geometry.segment import Move, Segment, overlap
from .job import Board, NestOptions, Stock

TOLERANCE = 1e-3
"""In mm, by which a distance may fall short."""

_SAME_ANGLE = 1e-6  # degrees: only rounding


def fault_in(board: Board, options: NestOptions) -> str | None:
    stock, margins = board.stock, options.margins
    turned = [_turned(item.region, move.turn, move.mirror) for item, move in board.placements]
    regions = [region.moved(Move(shift=move.shift)) for region, (_, move) in zip(turned, board.placements, strict=True)]
    outside = _outside_of(stock)
    for (item, move), region in zip(board.placements, regions, strict=True):
        left, low, right, high = region.bounds
        distances = (left, low, stock.length - right, stock.width - high)
        if any(distance < margin - TOLERANCE for distance, margin in zip(distances, margins, strict=True)):
            return f"{item.name} is within the margin"
        if outside and _clash(region, outside, max(margins)):
            return f"{item.name} is off the remnant"
        if any(_clash(region, Region.of(loop), options.gap) for loop in stock.keep_out):
            return f"{item.name} is in a keep-out zone"
        angle = math.degrees(math.atan2(move.turn.imag, move.turn.real))
        off_grain = min((abs(math.remainder(angle - allowed, 360)) for allowed in item.rotations), default=0)
        if (move.mirror and not options.mirror) or off_grain > _SAME_ANGLE:
            return f"{item.name} lies against its grain"
    for i, j in close_pairs([region.bounds for region in regions], options.gap):
        if _clash(regions[i], regions[j], options.gap):
            return f"{board.placements[i].item.name} is too near {board.placements[j].item.name}"
    return None


def _outside_of(stock: Stock) -> Region | None:
    """What a remnant lacks of its rectangle."""
    if not stock.shape:
        return None
    frame = Loop.rectangle(-1 - 1j, complex(stock.length, stock.width) + 1 + 1j)
    return Region((frame, *(loop.reversed() for loop in stock.shape.loops)))


@lru_cache(maxsize=1024)
def _turned(region: Region, turn: complex, mirror: bool) -> Region:
    return region.moved(Move(turn, 0j, mirror))


def _clash(a: Region, b: Region, least: float) -> bool:
    if not overlap(a.bounds, b.bounds, least - TOLERANCE):
        return False
    if least <= 2 * TOLERANCE:
        shared = a.common(b)
        return any(loop.area > TOLERANCE * loop.length / 2 for loop in shared.outlines)
    ours, theirs = _sides_near(a, b, least), _sides_near(b, a, least)
    pairs = close_across([side.bounds for side in ours], [side.bounds for side in theirs], least - TOLERANCE)
    if any(gap(ours[i], theirs[j])[0] < least - TOLERANCE for i, j in pairs):
        return True
    return _starts_in(a, b) or _starts_in(b, a)


def _sides_near(region: Region, other: Region, reach: float) -> list[Segment]:
    loops = (region.loops[index] for index in region.near(other.bounds, reach))
    return [side for loop in loops for side in loop if overlap(side.bounds, other.bounds, reach)]


def _starts_in(region: Region, other: Region) -> bool:
    """Of two whose sides are apart, one may still lie wholly on the other."""
    return any(other.contains(loop.segments[0].start) for loop in region.outlines)
