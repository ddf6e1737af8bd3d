"""How near many shapes come to each other, exactly on their lines and arcs. The final check is built on it."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..geometry.frame import Array
from ..geometry.loop import Loop
from ..geometry.region import Points
from ..geometry.segment import Move
from ..geometry.segment_arrays import Indices, Mask, SegmentArray, points_in_boxes, ranges

LEAST_SHARED = 0.01
"""In mm. Sides that face each other for less only meet at their corners."""

_WIDEST_ARC = math.pi / 2 + 1e-6  # radians: a wider one is split, so that its box is tight
_LEAST_SAG = 2e-5  # mm: a flatter arc has no reliable centre, and is taken for its chord
_LEAST_MITRE = 0.02  # as 1 + the cosine of a turn: a sharper corner is drawn in by less, or it would move too far
_FEW_PAIRS = 20_000  # of sides; below it, comparing all beats sorting
_BATCH = 1_000_000  # pairs of sides that are held at once


class Shapes(NamedTuple):
    """A side's label is the index of its shape. `starts` has a point of each outline, and `owners` its shape."""

    sides: SegmentArray
    starts: Points
    owners: Indices

    @classmethod
    def of(cls, loops: Sequence[Loop], inset: float) -> Shapes:
        """One shape, drawn in by a tiny `inset`."""
        sides = _split(SegmentArray.of(loops))
        firsts = np.searchsorted(sides.label, np.arange(len(loops)))
        if inset:
            sides = _drawn_in(sides, firsts, inset)
        bulge = np.where(sides.sag > _LEAST_SAG, sides.bulge, 0.0)
        starts = sides.start[firsts[[loop.area > 0 for loop in loops]]]
        return cls(SegmentArray(sides.start, sides.end, bulge, 0 * sides.label), starts, np.zeros(len(starts), np.intp))

    @classmethod
    def placed(cls, shapes: Sequence[Shapes], moves: Sequence[Move]) -> Shapes:
        """Single shapes, each moved. The material stays on the left of each side, in a mirror too."""
        turn, shift, mirror = (np.array(column) for column in zip(*moves, strict=True))

        def moved(groups: list[Points]) -> tuple[Points, Indices]:
            label = np.repeat(np.arange(len(groups)), [len(group) for group in groups])
            points = np.concatenate(groups)
            return np.where(mirror[label], np.conj(points), points) * turn[label] + shift[label], label

        start, label = moved([shape.sides.start for shape in shapes])
        end, _ = moved([shape.sides.end for shape in shapes])
        start, end = np.where(mirror[label], (end, start), (start, end))
        bulge = np.concatenate([shape.sides.bulge for shape in shapes])
        return cls(SegmentArray(start, end, bulge, label), *moved([shape.starts for shape in shapes]))


class Facing(NamedTuple):
    """For pairs of straight sides, the stretch of the first that has the second on its right, running against it.

    `length` is 0 or less where there is none. `nearest` and `farthest` are the distances at the stretch's ends.
    """

    start: Points
    end: Points
    length: Array
    nearest: Array
    farthest: Array

    @classmethod
    def of(cls, first: SegmentArray, second: SegmentArray) -> Facing:
        along = np.exp(1j * np.angle(first.end - first.start))
        near, far = (second.end - first.start) / along, (second.start - first.start) / along
        ends = np.array([np.maximum(near.real, 0), np.minimum(far.real, np.abs(first.end - first.start))])
        slope = (far - near).imag / np.maximum((far - near).real, LEAST_SHARED)
        distances = -(near.imag + (ends - near.real) * slope)
        length = np.where((first.bulge == 0) & (second.bulge == 0), ends[1] - ends[0], 0.0)
        start, end = first.start + along * ends
        return cls(start, end, length, distances.min(axis=0), distances.max(axis=0))

    def is_at(self, distance: float, tolerance: float) -> Mask:
        is_parallel = (self.nearest >= distance - tolerance) & (self.farthest <= distance + tolerance)
        return is_parallel & (self.length > LEAST_SHARED)


def _split(sides: SegmentArray) -> SegmentArray:
    if not sides.bulge.any():
        return sides
    counts = np.ceil(4 * np.abs(np.arctan(sides.bulge)) / _WIDEST_ARC).astype(np.intp).clip(1)
    step, owner = ranges(np.zeros(len(sides), np.intp), counts)
    whole, counts = sides[owner], counts[owner]
    start = whole.point(step / counts)
    end = np.where(step + 1 == counts, whole.end, np.roll(start, -1))
    return SegmentArray(start, end, np.tan(np.arctan(whole.bulge) / counts), whole.label)


def _drawn_in(sides: SegmentArray, firsts: Indices, inset: float) -> SegmentArray:
    lasts = np.append(firsts[1:], len(sides)) - 1
    previous, following = np.arange(len(sides)) - 1, np.arange(len(sides)) + 1
    previous[firsts], following[lasts] = lasts, firsts
    along = np.exp(1j * np.angle(sides.end - sides.start))
    half_sweep = np.exp(2j * np.arctan(sides.bulge))
    before, after = (along * half_sweep)[previous], along / half_sweep
    mitre = (before + after) / np.maximum(1 + (after * np.conj(before)).real, _LEAST_MITRE)
    start = sides.start + 1j * inset * mitre
    end, middle = start[following], sides.point(0.5) + 1j * inset * along
    bulge = np.tan(np.angle((end - middle) * np.conj(middle - start)) / 2)
    # An arc that is hardly longer than its ends have moved could double back.
    is_arc = (sides.bulge != 0) & (np.abs(end - start) * _LEAST_MITRE > inset)
    return SegmentArray(start, end, np.where(is_arc, bulge, sides.bulge), sides.label)


def close_sides(sides: SegmentArray, reach: float, count: int) -> tuple[Indices, Indices]:
    """Each two sides of different shapes that may come within `reach`, the first being of the first `count` shapes.

    The sides must be in the order of their labels.
    """
    lows, highs = sides.boxes(reach / 2)

    def meet(a: Indices, b: Indices) -> Mask:
        beyond, behind = highs[a] - lows[b], highs[b] - lows[a]
        is_met: Mask = (beyond.real >= 0) & (beyond.imag >= 0) & (behind.real >= 0) & (behind.imag >= 0)
        return is_met & (sides.label[a] < sides.label[b])

    checked = np.flatnonzero(sides.label < count)
    if len(checked) * len(sides) <= _FEW_PAIRS:
        first, second = np.nonzero(meet(checked[:, None], np.arange(len(sides))))
        return first, second
    cell, side = _cells(sides, reach)
    # In a cell the sides are in order too, so those of later shapes are one range.
    keys = cell * (sides.label[-1] + 1) + sides.label[side]
    firsts = np.searchsorted(keys, keys, "right")
    counts = (np.searchsorted(cell, cell, "right") - firsts) * (sides.label[side] < count)
    found = []
    for batch in np.array_split(np.flatnonzero(counts), counts.sum() // _BATCH + 1):
        partner, entry = ranges(firsts[batch], counts[batch])
        a, b = side[batch[entry]], side[partner]
        found.append((a * len(sides) + b)[meet(a, b)])
    return np.divmod(np.unique(np.concatenate(found)), len(sides))


def _cells(sides: SegmentArray, reach: float) -> tuple[Indices, Indices]:
    """Each cell of a grid with each side that may come within half of `reach` of it, in order."""
    lengths = np.abs(sides.end - sides.start)
    size = max(2 * float(lengths.mean()), reach)
    counts = np.ceil(lengths / size).astype(np.intp).clip(1)
    step, side = ranges(np.zeros(len(sides), np.intp), counts)
    stride = ((sides.end - sides.start) / counts)[side]
    middles = sides.start[side] + stride * (step + 0.5)
    halves = (np.abs(stride.real) + 1j * np.abs(stride.imag) + (2 * sides.sag[side] + reach) * (1 + 1j)) / 2
    lows, highs = (middles - halves) / size, (middles + halves) / size
    left, low, right, high = np.floor([lows.real, lows.imag, highs.real, highs.imag]).astype(np.intp)
    column, piece = ranges(left - left.min(), right - left + 1)
    row, strip = ranges((low - low.min())[piece], (high - low + 1)[piece])
    cell = column[strip] * (high.max() - low.min() + 1) + row
    keys = np.sort(cell * len(sides) + side[piece[strip]])
    return np.divmod(keys[np.append(True, np.diff(keys) > 0)], len(sides))


def gaps(first: SegmentArray, second: SegmentArray) -> tuple[Array, Points]:
    """The least distance between the sides of each index, and a point of one of the two where it is."""
    least, where = np.full(len(first), np.inf), first.start.copy()
    for ours, theirs in ((first, second), (second, first)):
        arcs = np.flatnonzero(ours.bulge)
        everyone = np.arange(len(ours))
        suspects = [(everyone, np.array([ours.start, ours.end]))]
        if len(arcs):
            suspects.append((arcs, _suspects(ours[arcs], theirs[arcs])))
        for chosen, points in suspects:
            distances = theirs[np.tile(chosen, len(points))].distance_each(points.ravel(), np.inf).reshape(points.shape)
            nearest = distances.argmin(axis=0), np.arange(len(chosen))
            is_less = distances[nearest] < least[chosen]
            least[chosen[is_less]], where[chosen[is_less]] = distances[nearest][is_less], points[nearest][is_less]
    are_lines = (first.bulge == 0) & (second.bulge == 0)
    least[are_lines & _straddles(first, second) & _straddles(second, first)] = 0.0
    return least, where


def _straddles(line: SegmentArray, other: SegmentArray) -> Mask:
    """Rounding alone can put the ends on either side where both lie on one line, so they must be clear of it."""
    back = np.exp(-1j * np.angle(other.end - other.start))
    start, end = (((point - other.start) * back).imag for point in (line.start, line.end))
    is_across: Mask = (start * end < 0) & (np.abs(start - end) > _LEAST_SAG)
    return is_across


def _centres(sides: SegmentArray) -> Points:
    """That of a line has no meaning."""
    bulge = np.where(sides.bulge == 0, 1.0, sides.bulge)
    centres: Points = (sides.start + sides.end) / 2 + 1j * (sides.end - sides.start) * (1 - bulge**2) / (4 * bulge)
    return centres


def _suspects(arcs: SegmentArray, others: SegmentArray) -> Points:
    """Four rows of points on the arcs: those that face the other side squarely, and those that lie on it."""
    centre, other_centre = _centres(arcs), _centres(others)
    radius, other_radius = np.abs(arcs.start - centre), np.abs(others.start - other_centre)
    is_line = others.bulge == 0
    toward = np.exp(1j * np.angle(np.where(is_line, 1j * (others.end - others.start), other_centre - centre)))
    apart = np.maximum(np.abs(other_centre - centre), _LEAST_SAG**2)
    to_circle = (apart + (radius - other_radius) * (radius + other_radius) / apart) / 2
    along = np.clip(np.where(is_line, ((others.start - centre) / toward).real, to_circle), -radius, radius)
    aside = 1j * np.sqrt((radius - along) * (radius + along))
    points = centre + toward * np.array([radius, -radius, along + aside, along - aside])
    is_on_arc = ((points - arcs.start) * np.conj(arcs.end - arcs.start)).imag * arcs.bulge < 0
    return np.where(is_on_arc, points, arcs.start)


def enclosed(shapes: Shapes) -> tuple[Indices, Indices]:
    """Each shape of which an outline starts in the material of another, and that other."""
    sides = shapes.sides
    firsts = np.flatnonzero(np.append(True, np.diff(sides.label) > 0))
    lows, highs = sides.boxes(0.0)
    low = np.minimum.reduceat(lows.real, firsts) + 1j * np.minimum.reduceat(lows.imag, firsts)
    high = np.maximum.reduceat(highs.real, firsts) + 1j * np.maximum.reduceat(highs.imag, firsts)
    start, shape = points_in_boxes(shapes.starts, low, high)
    is_other = shapes.owners[start] != shape
    start, shape = start[is_other], shape[is_other]
    side, pair = ranges(firsts[shape], np.diff(firsts, append=len(sides))[shape])
    around, point = sides[side], shapes.starts[start[pair]]
    angle = np.angle((around.end - point) * np.conj(around.start - point))
    # Seen from within its circle, an arc may span over half a turn.
    centre = _centres(around)
    is_within = (around.bulge != 0) & (np.abs(point - centre) < np.abs(around.start - centre))
    angle[is_within] %= np.copysign(math.tau, around.bulge[is_within])
    is_inside = np.bincount(pair, angle, len(shape)) > math.pi
    return shapes.owners[start[is_inside]], shape[is_inside]
