"""A job as the packers see it: polygons that may touch, in rectangles that they may touch."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..geometry.loop import Loop
from ..geometry.region import Points, Region
from ..geometry.segment import Move, overlap
from .angles import FEW, allowed_angles, sizes_at
from .envelope import envelope
from .job import Item, NestOptions, Stock, all_priced
from .poses import Poses

_SLACK = 1 / 4000  # of the stock's width, by which polygons may stand off from curves
_ALWAYS = 4  # poses that stay the first of a kind: its quarter turns
_MOST_SLACK = 0.5  # mm
_PART_SLACK = 1 / 200  # of a part's size, so that a small one keeps its shape


class PlacedPose(NamedTuple):
    pose: int
    at: complex


@dataclass(frozen=True, eq=False)
class Bin:
    """The room for polygons on a piece of stock, from the origin to `size`. Obstacles are poses that lie at 0."""

    stock: Stock
    size: complex
    obstacles: tuple[int, ...]

    @property
    def area(self) -> float:
        return min(self.size.real * self.size.imag, self.stock.area)


class FilledBin(NamedTuple):
    bin: int
    puts: list[PlacedPose]


Packing = list[FilledBin]


class Cost(NamedTuple):
    """Less is better."""

    left_over: tuple[float, ...]
    """The area of such parts, from the highest priority down."""
    outlay: float
    new_area: float
    remnants: float
    """Beside new stock, the more are used up the better. Without any, the less of them."""
    used_of_last: float


class Problem:
    def __init__(self, items: Sequence[Item], stocks: Sequence[Stock], options: NestOptions) -> None:
        self.items, self.options = items, options
        margins, half_gap = options.margins, options.gap / 2 * (1 + 1j)
        self.origin = complex(margins.left, margins.bottom) - half_gap
        """Where a bin's origin is on its stock."""
        self.rims = self.origin + complex(margins.right, margins.top) - half_gap
        """How much longer and wider a piece of stock is than its bin."""
        self.poses = Poses()
        self._slack = min(max(stock.width for stock in stocks) * _SLACK, _MOST_SLACK)
        self.bins = [self._bin(stock) for stock in stocks]
        self.obstacle_count = sum(len(room.obstacles) for room in self.bins)
        least = min(item.region.area for item in items) if options.in_holes else math.inf
        self.choices = [self._add_kind(item, least) for item in items]
        """For each kind, the poses that are tried first, of those that fit the bounds of some bin."""
        self.areas = [self.poses[poses[0]].area if poses else 0.0 for poses in self.choices]
        self._is_priced = all_priced(stocks)
        self._priorities = sorted({item.priority for item in items}, reverse=True)
        self.ranks = [0] * len(items)
        """For each kind, how many of the job's priorities are lower; once `heed_priorities` has been called."""

    def heed_priorities(self) -> bool:
        """Whether they differ. Parts nest better by size, so this is only for a job whose stock is short."""
        self.ranks = [self._priorities[::-1].index(item.priority) for item in self.items]
        return len(self._priorities) > 1

    def _bin(self, stock: Stock) -> Bin:
        gap = self.options.gap
        blocked = [(Region.of(loop), gap / 2) for loop in stock.keep_out]
        if stock.shape:
            missing = Region.of(Loop.rectangle(0j, complex(stock.length, stock.width))).minus(stock.shape)
            blocked += [(part, max(max(self.options.margins) - gap / 2, 0.0)) for part in missing.parts()]
        shapes = [envelope(region, grow, self._slack, 0.0).moved(Move(shift=-self.origin)) for region, grow in blocked]
        size = complex(stock.length, stock.width) - self.rims
        # One that lies wholly in the margin is in nobody's way.
        shapes = [shape for shape in shapes if overlap(shape.bounds, (0, 0, size.real, size.imag), 0)]
        return Bin(stock, size, tuple(map(self.poses.add_obstacle, shapes)))

    def _add_kind(self, item: Item, least_hole: float) -> list[int]:
        options = self.options
        slack = min(self._slack, math.sqrt(item.region.area) * _PART_SLACK)
        upright = envelope(item.region, options.gap / 2, slack, least_hole)
        angles = allowed_angles(item, upright.outline, options)
        if not self._fits(sizes_at(upright.outline, angles)).any():  # it may have been drawn askew so as to fit
            angles = allowed_angles(item, upright.outline, replace(options, straighten=False))
        poses = self.poses.add_kind(upright, angles, options.mirror)
        outlines = [upright.outline, upright.outline.conj()][: 1 + options.mirror]
        sizes = np.column_stack([sizes_at(outline, angles) for outline in outlines]).ravel()
        fit = self._fits(sizes)
        chosen: dict[bytes, int] = {}
        fitting, few = np.array(poses)[fit].tolist(), FEW * (1 + options.mirror)
        if len(fitting) > few:  # a long part may be shortest at an angle that is not among the first
            shortest = int(sizes.real[fit].argmin())
            fitting.insert(min(shortest, _ALWAYS), fitting.pop(shortest))
        for index in fitting[:few]:
            # Of poses with the same corners, as a symmetrical part has, one is enough.
            pose = self.poses[index]
            corners = np.sort(np.round(np.concatenate(pose.envelope.loops) - pose.low, 4) + 0.0)
            chosen.setdefault(corners.tobytes(), index)
        return list(chosen.values())

    def _fits(self, sizes: Points) -> NDArray[np.bool_]:
        rooms = np.array([room.size for room in self.bins])[:, None]
        return np.logical_or.reduce((sizes.real <= rooms.real) & (sizes.imag <= rooms.imag))

    def wanted(self) -> Counter[int]:
        return Counter(
            {kind: item.quantity for kind, item in enumerate(self.items) if self.choices[kind] and item.quantity}
        )

    def kinds(self, puts: Iterable[PlacedPose]) -> Counter[int]:
        return Counter(self.poses[put.pose].kind for put in puts)

    def missing(self, packing: Sequence[FilledBin]) -> Counter[int]:
        missing = self.wanted()
        for filled, copies in alike(packing):
            missing.subtract({kind: count * copies for kind, count in self.kinds(filled.puts).items()})
        return +missing

    def area(self, puts: Iterable[PlacedPose]) -> float:
        return sum(self.poses[put.pose].area for put in puts)

    def length(self, puts: Iterable[PlacedPose]) -> float:
        return max((put.at + self.poses[put.pose].low + self.poses[put.pose].size).real for put in puts)

    def stock_left(self, packing: Packing, index: int) -> float:
        """Pieces of a bin. Where a coil has been begun, all goes on it."""
        stock = self.bins[index].stock
        count = 1 if stock.is_coil else stock.count
        return math.inf if count is None else count - sum(filled.bin == index for filled in packing)

    def spare(self, packing: Packing) -> list[int]:
        """The bins of which one more is in stock."""
        return [index for index in range(len(self.bins)) if self.stock_left(packing, index) > 0]

    def stock_area(self, filled: FilledBin) -> float:
        return self.bins[filled.bin].stock.area_used(self._stock_length(filled))

    def outlay(self, filled: FilledBin) -> float:
        return self.bins[filled.bin].stock.outlay(self._stock_length(filled), self._is_priced)

    def _stock_length(self, filled: FilledBin) -> float:
        stock = self.bins[filled.bin].stock
        return self.length(filled.puts) + self.rims.real if stock.is_coil else stock.length

    def cost(self, packing: Packing) -> Cost:
        missing = self.missing(packing)
        new = [filled for filled in packing if not self.bins[filled.bin].stock.shape]
        remnants = [filled for filled in packing if self.bins[filled.bin].stock.shape]
        opened_remnants = sum(map(self.stock_area, remnants[:-1]))
        return Cost(
            tuple(round(self._area_at(priority, missing), 3) for priority in self._priorities),
            round(sum(map(self.outlay, new)), 6),
            round(sum(map(self.stock_area, new)), 3),
            -len(remnants) if new else opened_remnants,
            sum(self.length(filled.puts) * self.bins[filled.bin].stock.width for filled in packing[-1:]),
        )

    def _area_at(self, priority: int, kinds: Counter[int]) -> float:
        return sum(self.areas[kind] * count for kind, count in kinds.items() if self.items[kind].priority == priority)


def alike(packing: Sequence[FilledBin]) -> list[tuple[FilledBin, int]]:
    """Each sheet with its number of copies, which are one object."""
    counts = Counter(map(id, packing))
    return [(filled, counts[key]) for key, filled in {id(filled): filled for filled in packing}.items()]
