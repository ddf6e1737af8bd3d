"""An area of the plane, bounded by loops."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from .clearance import close_across
from .intersection import close_pairs, crossings
from .loop import Loop, bounds_of
from .overlay import Windings, overlay
from .segment import Bounds, Move, Segment, box_at, overlap
from .tolerances import EXACT

Points = NDArray[np.complex128]

_MANY = 8  # loops in a tool; from there it pays to set aside those that cross nothing
_FEW = 16  # loops; below it their bounds are compared one by one, and not as arrays
_NO_AREA = 1e3  # in squares of the tolerance: a smaller change of area comes of points that a boolean has snapped


def _in_first(windings: Windings) -> bool:
    return windings[0] > 0


def _in_either(windings: Windings) -> bool:
    return windings[0] > 0 or windings[1] > 0


def _in_both(windings: Windings) -> bool:
    return windings[0] > 0 and windings[1] > 0


def in_first_only(windings: Windings) -> bool:
    """The rule by which `overlay` takes its second operand from its first."""
    return windings[0] > 0 and windings[1] <= 0


def _is_round_hole(loop: Loop) -> bool:
    return loop.as_circle is not None and loop.area < 0


@dataclass(frozen=True)
class Region:
    """Outlines and holes in any order. It may be empty, or in several islands."""

    loops: tuple[Loop, ...] = ()

    @classmethod
    def of(cls, *loops: Loop) -> Region:
        """The area inside loops that do not overlap, whichever way they run."""
        return cls(tuple(loop.counter_clockwise() for loop in loops))

    @classmethod
    def covered_by(cls, loops: Iterable[Loop], tolerance: float = EXACT) -> Region:
        """The area inside any of the outlines, which may overlap, less their holes."""
        return cls(tuple(overlay([loops], _in_first, tolerance)))

    @classmethod
    def nested(cls, loops: Sequence[Loop]) -> Region:
        """From loops that do not cross, whichever way they run: one inside another is a hole in it."""
        loops = [loop.counter_clockwise() for loop in loops]
        depths = [0] * len(loops)
        for pair in close_pairs([loop.bounds for loop in loops], 0.0):
            inner, outer = sorted(pair, key=lambda index: loops[index].area)
            depths[inner] += loops[outer].winding(loops[inner].segments[0].middle)
        ordered = sorted(zip(depths, loops, strict=True), key=lambda pair: pair[0])
        return cls(tuple(loop.reversed() if depth % 2 else loop for depth, loop in ordered))

    def __bool__(self) -> bool:
        return bool(self.loops)

    @property
    def segments(self) -> Iterator[Segment]:
        return (segment for loop in self.loops for segment in loop.segments)

    @cached_property
    def area(self) -> float:
        return sum(loop.area for loop in self.loops)

    @cached_property
    def outlines(self) -> tuple[Loop, ...]:
        return tuple(loop for loop in self.loops if loop.area > 0)

    @cached_property
    def holes(self) -> tuple[Loop, ...]:
        return tuple(loop for loop in self.loops if loop.area <= 0)

    @cached_property
    def bounds(self) -> Bounds:
        return bounds_of(loop.bounds for loop in self.outlines or self.loops)

    @cached_property
    def _boxes(self) -> NDArray[np.float64]:
        return np.array([loop.bounds for loop in self.loops]).reshape(-1, 4).T

    def near(self, box: Bounds, margin: float = EXACT) -> list[int]:
        """The indices of the loops whose bounds reach `box`."""
        if len(self.loops) < _FEW:
            return [index for index, loop in enumerate(self.loops) if overlap(loop.bounds, box, margin)]
        left, low, right, high = self._boxes
        across = (left <= box[2] + margin) & (right >= box[0] - margin)
        return [int(i) for i in np.flatnonzero(across & (low <= box[3] + margin) & (high >= box[1] - margin))]

    def islands(self) -> list[list[int]]:
        """For each connected piece, the indices of its outline and then of its holes."""
        pieces = [[index] for index, loop in enumerate(self.loops) if loop.area > 0]
        smallest_first = sorted(pieces, key=lambda piece: self.loops[piece[0]].area)
        for index, loop in enumerate(self.loops):
            if loop.area <= 0:
                point = loop.segments[0].middle
                # The smallest outline round a hole is its own. The largest need not be tried, as it is the last.
                around = (piece for piece in smallest_first[:-1] if self.loops[piece[0]].winding(point))
                next(around, smallest_first[-1]).append(index)
        return pieces

    def parts(self) -> list[Region]:
        """Each connected piece as a region of its own."""
        return [Region(tuple(self.loops[index] for index in island)) for island in self.islands()] if self else []

    def contains(self, point: complex) -> bool:
        return sum(self.loops[index].winding(point) for index in self.near(box_at(point))) > 0

    def contains_each(self, points: Points) -> NDArray[np.bool_]:
        """`contains` for many points at once."""
        angles = np.zeros(len(points))
        box = (points.real.min(), points.imag.min(), points.real.max(), points.imag.max())
        for segment in (segment for index in self.near(box) for segment in self.loops[index]):
            angle = np.angle((segment.end - points) * np.conj(segment.start - points))
            if segment.bulge:
                inside = np.abs(points - segment.centre) < segment.radius
                angle[inside] %= math.copysign(math.tau, segment.bulge)
            angles += angle
        return angles > math.pi  # a full turn inside, and none outside

    def clear_of(self, loops: Sequence[Loop], margin: float) -> list[bool | None]:
        """For each loop, whether it lies inside or outside; None if its bounds come near the boundary."""
        boxes: list[Bounds] = []
        for loop in self.loops:
            boxes += [loop.bounds] if _is_round_hole(loop) else [segment.bounds for segment in loop]
        near = {i for i, _ in close_across([loop.bounds for loop in loops], boxes, margin)}
        points = np.array([loop.segments[0].start for loop in loops])
        # A loop that is clear of a round hole's bounds is not in that hole.
        others = Region(tuple(loop for loop in self.loops if not _is_round_hole(loop)))
        return [None if index in near else bool(inside) for index, inside in enumerate(others.contains_each(points))]

    def distance(self, point: complex, reach: float) -> float:
        """How far `point` is from the boundary, or `reach` if that is less."""
        near = self.near(box_at(point), reach)
        return min([reach, *(segment.distance(point) for index in near for segment in self.loops[index])])

    def clip(self, path: Segment) -> list[Segment]:
        """The stretches of `path` that lie in the region."""
        if path.start == path.end:
            return []
        shares = {0.0, 1.0}
        for segment in (segment for index in self.near(path.bounds) for segment in self.loops[index]):
            ends = [segment.start] if path.distance(segment.start) <= EXACT else []
            shares.update(path.share_at(point) for point in (*crossings(path, segment, EXACT), *ends))
        spans: list[list[float]] = []
        for first, last in pairwise(sorted(min(max(share, 0.0), 1.0) for share in shares)):
            has_length = (last - first) * path.length > EXACT
            if not has_length or not self.contains(path.point((first + last) / 2)):
                continue
            goes_on = spans and (first - spans[-1][1]) * path.length <= 2 * EXACT
            if goes_on:
                spans[-1][1] = last
            else:
                spans.append([first, last])
        return [path.part(*span) for span in spans]

    def moved(self, move: Move) -> Region:
        return Region(tuple(loop.moved(move) for loop in self.loops))

    def union(self, other: Region, tolerance: float = EXACT) -> Region:
        return self._edited(other, _in_either, tolerance)

    def minus(self, other: Region, tolerance: float = EXACT) -> Region:
        """Where `other` touches nothing, this very region comes back."""
        if len(other.loops) > _MANY and not other.holes:
            clear = self.clear_of(other.loops, 2 * tolerance)
            inside = [loop for loop, is_clear in zip(other.loops, clear, strict=True) if is_clear]
            rest = Region(tuple(loop for loop, is_clear in zip(other.loops, clear, strict=True) if is_clear is None))
            cut = self._edited(rest, in_first_only, tolerance)
            result = Region((*cut.loops, *(loop.reversed() for loop in inside)))
        else:
            result = self._edited(other, in_first_only, tolerance)
        return self if abs(result.area - self.area) <= tolerance**2 * _NO_AREA else result

    def notched(self, notch: Region, crumb: float, tolerance: float = EXACT) -> Region:
        """`minus`, and less any piece under the area `crumb` that this cuts off."""
        after = self.minus(notch, tolerance)
        if len(after.outlines) <= len(self.outlines):
            return after
        least = min(crumb, max(loop.area for loop in after.outlines))  # the largest piece always stays
        return Region(tuple(loop for loop in after.loops if not 0 < loop.area < least or loop in self.outlines))

    def common(self, other: Region, tolerance: float = EXACT) -> Region:
        if not self or not other or not overlap(self.bounds, other.bounds, -tolerance):
            return Region()
        operands = [[a.loops[index] for index in a.near(b.bounds)] for a, b in ((self, other), (other, self))]
        return Region(tuple(overlay(operands, _in_both, tolerance)))

    def _edited(self, tool: Region, keep: Callable[[Windings], bool], tolerance: float) -> Region:
        """An overlay that leaves alone the holes that `tool` cannot reach."""
        if not tool:
            return self
        reached = {index for loop in tool.outlines for index in self.near(loop.bounds, tolerance)}
        is_spared = [index not in reached and loop.area <= 0 for index, loop in enumerate(self.loops)]
        if len(self.outlines) > 1:  # an island may stand in any hole
            is_spared = [False] * len(self.loops)
        involved = [loop for loop, spared in zip(self.loops, is_spared, strict=True) if not spared]
        others = [loop for loop, spared in zip(self.loops, is_spared, strict=True) if spared]
        result = overlay([involved, tool.loops], keep, tolerance)
        outlines = [loop for loop in result if loop.area > 0]
        holes = [loop for loop in result if loop.area <= 0]
        return Region((*outlines, *others, *holes))
