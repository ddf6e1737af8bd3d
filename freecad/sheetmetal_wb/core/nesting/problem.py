"""A job as the packers see it: polygons that may touch, in rectangles that they may touch."""

from __future__ import annotations

import cmath
import math
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ..geometry.loop import Loop
from ..geometry.region import Region
from ..geometry.segment import Move
from .envelope import TOUCH, Envelope, envelope
from .job import Item, NestOptions, Stock

_SLACK = 1 / 4000  # of the stock's width, by which polygons may stand off from curves
_MOST_SLACK = 0.5  # mm
_PART_SLACK = 1 / 200  # of a part's size, so that a small one keeps its shape


@dataclass(frozen=True, eq=False)
class Pose:
    """A kind of part, turned. Poses of one `family` differ by `quarters` of a turn. Obstacles are of kind -1."""

    kind: int
    move: Move
    envelope: Envelope
    family: int
    quarters: int = 0

    @cached_property
    def low(self) -> complex:
        return self.envelope.low

    @cached_property
    def size(self) -> complex:
        return self.envelope.high - self.low


class PlacedPose(NamedTuple):
    pose: int
    at: complex


@dataclass(frozen=True, eq=False)
class Bin:
    """The room for polygons on a piece of stock, from the origin to `size`. Obstacles are poses that lie at 0."""

    stock: Stock
    size: complex
    obstacles: tuple[int, ...]


class FilledBin(NamedTuple):
    bin: int
    puts: list[PlacedPose]


Packing = list[FilledBin]


class Problem:
    def __init__(self, items: Sequence[Item], stocks: Sequence[Stock], options: NestOptions) -> None:
        self.items, self.options = items, options
        margins, half_gap = options.margins, options.gap / 2 * (1 + 1j)
        self.origin = complex(margins.left, margins.bottom) - half_gap
        """Where a bin's origin is on its stock."""
        self.rims = self.origin + complex(margins.right, margins.top) - half_gap
        """How much longer and wider a piece of stock is than its bin."""
        self.poses: list[Pose] = []
        self._slack = min(max(stock.width for stock in stocks) * _SLACK, _MOST_SLACK)
        self.bins = [self._bin(stock) for stock in stocks]
        least = min(item.region.area for item in items) if options.in_holes else math.inf
        self.choices = [self._poses(kind, item, least) for kind, item in enumerate(items)]
        """For each kind, its poses that fit the bounds of some bin."""
        self.areas = [self.poses[poses[0]].envelope.area if poses else 0.0 for poses in self.choices]

    def _bin(self, stock: Stock) -> Bin:
        gap, first = self.options.gap, len(self.poses)
        blocked = [(Region.of(loop), gap / 2) for loop in stock.keep_out]
        if stock.shape:
            missing = Region.of(Loop.rectangle(0j, complex(stock.length, stock.width))).minus(stock.shape)
            blocked += [(part, max(max(self.options.margins) - gap / 2, 0.0)) for part in missing.parts()]
        for region, grow in blocked:
            shape = envelope(region, grow, self._slack, 0.0).moved(Move(shift=-self.origin))
            self.poses.append(Pose(-1, Move(), shape, len(self.poses)))
        return Bin(stock, complex(stock.length, stock.width) - self.rims, tuple(range(first, len(self.poses))))

    def _poses(self, kind: int, item: Item, least_hole: float) -> list[int]:
        options = self.options
        chosen: dict[bytes, int] = {}
        slack = min(self._slack, math.sqrt(item.region.area) * _PART_SLACK)
        upright = envelope(item.region, options.gap / 2, slack, least_hole)
        families: dict[tuple[bool, float], tuple[int, Move]] = {}
        angles = item.rotations or [
            step * options.rotation_step for step in range(math.ceil(360 / options.rotation_step - 1e-9))
        ]
        for mirror, angle in ((mirror, angle) for mirror in {False, options.mirror} for angle in angles):
            quarters, rest = divmod(round(angle % 360, 9), 90)
            first = Move(cmath.rect(1, math.radians(rest)), 0j, mirror)
            first = first._replace(shift=-upright.moved(first).low + TOUCH * (1 + 1j))
            family, first = families.setdefault((mirror, round(rest, 6)), (len(self.poses), first))
            move = first.then(Move((1 + 0j, 1j, -1 + 0j, -1j)[int(quarters) % 4]))
            self.poses.append(pose := Pose(kind, move, upright.moved(move), family, int(quarters) % 4))
            # Of poses with the same corners, as a symmetrical part has, one is enough.
            corners = np.sort(np.round(np.concatenate(pose.envelope.loops) - pose.low, 4) + 0.0)
            if any(pose.size.real <= room.size.real and pose.size.imag <= room.size.imag for room in self.bins):
                chosen.setdefault(corners.tobytes(), len(self.poses) - 1)
        return list(chosen.values())

    def wanted(self) -> Counter[int]:
        return Counter({kind: item.quantity for kind, item in enumerate(self.items) if self.choices[kind]})

    def kinds(self, puts: Iterable[PlacedPose]) -> Counter[int]:
        return Counter(self.poses[put.pose].kind for put in puts)

    def missing(self, packing: Packing) -> Counter[int]:
        return self.wanted() - self.kinds(put for filled in packing for put in filled.puts)

    def area(self, puts: Iterable[PlacedPose]) -> float:
        return sum(self.areas[self.poses[put.pose].kind] for put in puts)

    def length(self, puts: Iterable[PlacedPose]) -> float:
        return max((put.at + self.poses[put.pose].low + self.poses[put.pose].size).real for put in puts)

    def spare(self, packing: Packing) -> Iterator[int]:
        """The bins of which one more is in stock. Where a coil has been begun, all goes on it."""
        used = Counter(filled.bin for filled in packing)
        for index, room in enumerate(self.bins):
            count = 1 if room.stock.is_coil else room.stock.count
            if count is None or used[index] < count:
                yield index

    def cost(self, packing: Packing) -> tuple[float, float, float]:
        """Less is better: the area of parts left over, that of new stock, and that used of the last piece."""
        left = sum(self.areas[kind] * count for kind, count in self.missing(packing).items())
        stocks = [self.bins[filled.bin].stock for filled in packing]
        used = [self.length(filled.puts) * stock.width for filled, stock in zip(packing, stocks, strict=True)]
        new = (
            area if stock.is_coil else stock.area for area, stock in zip(used, stocks, strict=True) if not stock.shape
        )
        return (
            round(left, 3),
            round(sum(new), 3),
            sum(stock.area for stock in stocks[:-1] if stock.shape) + sum(used[-1:]),
        )
