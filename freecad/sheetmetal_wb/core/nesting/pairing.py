"""Small blocks for any shape: two parts edge to edge, then two such pairs, and so on to rows and grids.

A block is rated by its convex hull, which is known by how far it reaches in each of many directions.
"""

from __future__ import annotations

import cmath
import math
from collections.abc import Callable, Iterator, Sequence
from itertools import product

import numpy as np

from ..geometry.frame import Array
from ..geometry.loop import Loop
from ..geometry.region import Region
from ..geometry.segment import Move, Segment, cross
from .blocks import Block, Lot, holes_of, turn_by
from .job import NestOptions
from .verify import TOLERANCE, shared_cuts, too_near

_DIRECTIONS = np.exp(1j * np.radians(np.arange(0, 360, 2)))
_DEFLECTION = 0.1  # mm, of the hull's corners on arcs
_MOST_EDGES = 8  # of a block, that are tried
_MOST_TRIED = 4  # ways to join two blocks, that are checked
_MOST_MEMBERS = 16
_MOST_PARTNERS = 4  # of other kinds, that are tried
_LIKE_LENGTH = 0.6  # the least ratio of the edges by which two kinds are joined
_MOST_WASTE = 0.08  # of two hulls' area, that joining them may add
_LEAST_SAVING = 0.05  # of two hulls' girth, that joining them must save
_CORNER_WEIGHT = 2  # of the empty corners of the bounding box: straight rows pack well, and can be doubled again
_LEAST_SLANT = 0.25  # the sine of the angle between two sides, for a neighbour to be lined up with the second
_DIGITS = 4  # of an angle in degrees, to which edges must be parallel


class Pairing:
    """Joins blocks for stock whose room is `room`. Holes under the area `least_hole` are left out of them."""

    def __init__(self, options: NestOptions, room: complex, least_hole: float, is_late: Callable[[], bool]) -> None:
        self._options, self._room, self._least_hole, self._is_late = options, room, least_hole, is_late
        self._joined: dict[tuple[Block, Block], Block | None] = {}

    def doubled(self, lot: Lot) -> list[Lot]:
        """The pairs and the odd one, or else the lot as it is."""
        pair = self._join(lot.block, lot.block) if lot.quantity > 1 else None
        if not pair:
            return [lot]
        return [Lot(pair, lot.quantity // 2), *[Lot(lot.block, 1)] * (lot.quantity % 2)]

    def grouped(self, lots: Sequence[Lot]) -> list[Lot]:
        """Each kind in rows and grids, and what is left single in pairs of two kinds."""
        done: list[Lot] = []
        for lot in lots:
            largest = lot
            while (halves := self.doubled(largest)) != [largest]:
                largest, *odd = halves
                done += odd
            done.append(largest)
        singles = [lot for lot in done if len(lot.block.members) == 1 and lot.block.edges]
        return [*(lot for lot in done if lot not in singles), *self._matched(singles)]

    def _matched(self, lots: Sequence[Lot]) -> Iterator[Lot]:
        left = dict(lots)
        blocks = sorted(left, key=lambda block: -block.edges[0].length)
        for index, block in enumerate(blocks):
            for other in blocks[index + 1 : index + 1 + _MOST_PARTNERS]:
                quantity = min(left[block], left[other])
                if quantity and block.priority == other.priority and (pair := self._join(block, other)):
                    left[block] -= quantity
                    left[other] -= quantity
                    yield Lot(pair, quantity)
            if left[block]:
                yield Lot(block, left[block])

    def _join(self, fixed: Block, moving: Block) -> Block | None:
        is_small = len(fixed.members) + len(moving.members) <= _MOST_MEMBERS
        if (fixed, moving) not in self._joined and is_small and not self._is_late():
            ways = self._best_ways(fixed, moving)[:_MOST_TRIED]
            self._joined[fixed, moving] = next(filter(None, (self._block(fixed, moving, *way) for way in ways)), None)
        return self._joined.get((fixed, moving))

    def _best_ways(self, fixed: Block, moving: Block) -> list[tuple[float, complex]]:
        """Angles and shifts for the moving block, first those that share most and waste least."""
        ways = list(dict.fromkeys(_ways(fixed, moving, self._options.kerf)))
        if not ways:
            return []
        ours = _reaches(fixed, 0)
        turned = {angle: _reaches(moving, angle) for angle in {angle for angle, _ in ways}}
        theirs = np.array([turned[angle] + (shift / _DIRECTIONS).real for angle, shift in ways])
        both = np.maximum(ours, theirs)
        saving = 1 - both.sum(axis=1) / (ours.sum() + theirs.sum(axis=1))
        waste = _area(both) / (_area(ours) + _area(theirs)) - 1
        widths = both + np.roll(both, len(_DIRECTIONS) // 2, axis=1)
        corners = widths[:, 0] * widths[:, len(_DIRECTIONS) // 4] / _area(both) - 1
        rating = np.round(waste + _CORNER_WEIGHT * corners - saving, 6)
        is_good = (saving > _LEAST_SAVING) & (waste < _MOST_WASTE)
        if len(fixed.members) > 1:  # a large block would leave the search too little choice
            is_good &= widths.max(axis=1) < min(self._room.real, self._room.imag) * 2 / 3
        # Parts that would overlap save the most, so a hull that is smaller than the two parts is no choice.
        is_good &= _area(both) >= fixed.region.outlines[0].area + moving.region.outlines[0].area - TOLERANCE
        return [ways[index] for index in np.argsort(rating, kind="stable") if is_good[index]]

    def _block(self, fixed: Block, moving: Block, angle: float, shift: complex) -> Block | None:
        move, kerf = Move(turn_by(angle), shift), self._options.kerf
        members = (*fixed.members, *moving.placed(move))
        if too_near(members, self._options):
            return None
        loops = [loop.moved(move) for item, move in members for loop in item.region.outlines]
        cuts = shared_cuts(members, kerf)
        for start, end in zip(cuts.start.tolist(), cuts.end.tolist(), strict=True) if kerf else ():
            aside = 0.5j * kerf * (end - start) / abs(end - start)
            loops.append(Loop.polygon([start - aside, end - aside, end + aside, start + aside]))
        outlines = Region.covered_by(loops, TOLERANCE / 10).outlines
        angles = fixed.angles & moving.angles_as_member(angle)
        if len(outlines) != 1 or not any(self._fits(outlines[0], angle) for angle in angles):
            return None
        return Block(members, Region((*outlines, *holes_of(members, self._least_hole).loops)), angles)

    def _fits(self, outline: Loop, angle: float) -> bool:
        left, low, right, high = outline.moved(Move(turn_by(angle))).bounds
        return right - left <= self._room.real + TOLERANCE and high - low <= self._room.imag + TOLERANCE


def _ways(fixed: Block, moving: Block, kerf: float) -> Iterator[tuple[float, complex]]:
    """Each angle and shift that lays an edge of the moving block a kerf from one of the fixed block."""
    first = min(fixed.angles)
    angles = {round((angle - first) % 360, _DIGITS) % 360: (angle - first) % 360 for angle in moving.angles}
    outline = fixed.region.outlines[0].segments
    for edge, other in product(fixed.edges[:_MOST_EDGES], moving.edges[:_MOST_EDGES]):
        needed = math.degrees(cmath.phase(-edge.direction / other.direction))
        angle = angles.get(round(needed % 360, _DIGITS) % 360)
        is_alike = fixed is moving or _LIKE_LENGTH <= edge.length / other.length <= 1 / _LIKE_LENGTH
        if angle is None or not is_alike or edge not in outline:
            continue
        index, turn = outline.index(edge), turn_by(angle)
        before, after = outline[index - 1], outline[(index + 1) % len(outline)]
        for shift in (
            edge.middle - 1j * edge.direction * kerf - other.middle * turn,
            edge.start + _across(edge, before.tangent(1), kerf) - other.end * turn,
            edge.end + _across(edge, after.tangent(0), kerf) - other.start * turn,
        ):
            yield angle, complex(round(shift.real, 8), round(shift.imag, 8))


def _across(edge: Segment, direction: complex, kerf: float) -> complex:
    """The step over the kerf beside an edge, in line with the side that runs in `direction` if that is steep enough."""
    slant = cross(direction, edge.direction)
    return direction * kerf / slant if abs(slant) > _LEAST_SLANT else -1j * edge.direction * kerf


def _reaches(block: Block, angle: float) -> Array:
    corners = np.array(block.region.outlines[0].points(_DEFLECTION)) * turn_by(angle)
    reaches: Array = (corners[:, None] / _DIRECTIONS).real.max(axis=0)
    return reaches


def _area(reaches: Array) -> Array:
    """Of the polygon that has a side at each reach."""
    step = math.tau / len(_DIRECTIONS)
    sides = (np.roll(reaches, 1, axis=-1) + np.roll(reaches, -1, axis=-1) - 2 * math.cos(step) * reaches) / math.sin(
        step
    )
    area: Array = (reaches * sides).sum(axis=-1) / 2
    return area
