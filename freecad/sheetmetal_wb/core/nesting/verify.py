"""Checking a board on the parts' own lines and arcs, with nothing that the packers use."""

from __future__ import annotations

import math
from functools import lru_cache

from ..geometry.clearance import close_across, gap
from ..geometry.intersection import close_pairs
from ..geometry.loop import Loop
from ..geometry.region import Region
from ..geometry.segment import Move, overlap
from .job import Board, NestOptions

TOLERANCE = 1e-3
"""In mm, by which a distance may fall short."""


def fault_in(board: Board, options: NestOptions) -> str | None:
    stock, margin = board.stock, options.margin
    regions = [
        _turned(one.item.region, one.move.turn, one.move.mirror).moved(Move(shift=one.move.shift))
        for one in board.placements
    ]
    outside = (
        Region(
            (
                Loop.rectangle(-1 - 1j, complex(stock.length, stock.width) + 1 + 1j),
                *(loop.reversed() for loop in stock.shape.loops),
            )
        )
        if stock.shape
        else None
    )
    for (item, move), region in zip(board.placements, regions, strict=True):
        left, low, right, high = region.bounds
        if min(left, low, stock.length - right, stock.width - high) < margin - TOLERANCE:
            return f"{item.name} is within the margin"
        if outside and _clash(region, outside, margin):
            return f"{item.name} is off the remnant"
        if any(_clash(region, Region.of(loop), options.gap) for loop in stock.keep_out):
            return f"{item.name} is in a keep-out zone"
        angle = math.degrees(math.atan2(move.turn.imag, move.turn.real))
        if (move.mirror and not options.mirror) or min(
            (abs(math.remainder(angle - one, 360)) for one in item.rotations), default=0
        ) > 1e-6:
            return f"{item.name} lies against its grain"
    for i, j in close_pairs([region.bounds for region in regions], options.gap):
        if _clash(regions[i], regions[j], options.gap):
            return f"{board.placements[i].item.name} is too near {board.placements[j].item.name}"
    return None


@lru_cache(maxsize=1024)
def _turned(region: Region, turn: complex, mirror: bool) -> Region:
    return region.moved(Move(turn, 0j, mirror))


def _clash(a: Region, b: Region, least: float) -> bool:
    if not overlap(a.bounds, b.bounds, least - TOLERANCE):
        return False
    if least <= 2 * TOLERANCE:
        shared = a.common(b)
        return any(loop.area > TOLERANCE * loop.length / 2 for loop in shared.outlines)
    sides = [
        [
            side
            for index in one.near(other.bounds, least)
            for side in one.loops[index]
            if overlap(side.bounds, other.bounds, least)
        ]
        for one, other in ((a, b), (b, a))
    ]
    pairs = close_across([side.bounds for side in sides[0]], [side.bounds for side in sides[1]], least - TOLERANCE)
    if any(gap(sides[0][i], sides[1][j])[0] < least - TOLERANCE for i, j in pairs):
        return True
    return any(b.contains(loop.segments[0].start) for loop in a.outlines) or any(
        a.contains(loop.segments[0].start) for loop in b.outlines
    )
