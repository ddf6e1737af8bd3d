"""Blocks: parts that share straight edges, held together so that the search can place them as one."""

from __future__ import annotations

import cmath
import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

from ..geometry.region import Region
from ..geometry.segment import QUARTERS, Move, Segment
from .job import Item, NestOptions, Placement

LEAST_EDGE = 5.0
"""In mm. A shorter side is not worth sharing, and may be a piece of a curve."""

_DIGITS = 6  # of an angle in degrees


@dataclass(frozen=True, eq=False)
class Block:
    """`region` holds all its members. It may be turned by `angles`, in degrees, and they all keep their grain."""

    members: tuple[Placement, ...]
    region: Region
    angles: frozenset[float]

    @classmethod
    def single(cls, item: Item, options: NestOptions) -> Block:
        return cls((Placement(item, Move()),), item.region, _in_one_turn(item.rotations) or free_angles(options))

    @cached_property
    def priority(self) -> int:
        return max(item.priority for item, _ in self.members)

    @cached_property
    def edges(self) -> list[Segment]:
        """Those that it could share, the longest first."""
        sides = (side for loop in self.region.outlines for side in loop if is_edge(side))
        return sorted(sides, key=lambda side: -side.length)

    def placed(self, move: Move) -> list[Placement]:
        return [Placement(item, own.then(move)) for item, own in self.members]

    def angles_as_member(self, angle: float) -> frozenset[float]:
        """Those left to a larger block, in which it lies turned by `angle`."""
        return _in_one_turn(allowed - angle for allowed in self.angles)

    def as_item(self, quantity: int, options: NestOptions) -> Item:
        first, move = self.members[0]
        if len(self.members) == 1 and move == Move():
            return replace(first, quantity=quantity)
        is_free = self.angles == free_angles(options) and not any(item.rotations for item, _ in self.members)
        return Item(first.name, self.region, quantity, () if is_free else tuple(sorted(self.angles)), self.priority)


class Lot(NamedTuple):
    block: Block
    quantity: int


def is_edge(side: Segment) -> bool:
    return not side.bulge and side.length >= LEAST_EDGE


def free_angles(options: NestOptions) -> frozenset[float]:
    """Where any angle is allowed, blocks are built by quarter turns."""
    step = options.rotation_step if options.rotation_step >= 1 else 90
    return _in_one_turn(count * step for count in range(math.ceil(360 / step - 1e-9)))


def turn_by(angle: float) -> complex:
    """Exact for quarter turns."""
    quarters, rest = divmod(angle, 90)
    return QUARTERS[int(quarters) % 4] * cmath.rect(1, math.radians(rest))


def _in_one_turn(angles: Iterable[float]) -> frozenset[float]:
    return frozenset(round(angle % 360, _DIGITS) % 360 for angle in angles)


def holes_of(members: Sequence[Placement], least_hole: float) -> Region:
    """Those that another part might lie in."""
    return Region(
        tuple(hole.moved(move) for item, move in members for hole in item.region.holes if -hole.area > least_hole)
    )
