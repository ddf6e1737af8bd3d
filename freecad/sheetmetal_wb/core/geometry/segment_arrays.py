"""Many segments and many points at once, as arrays: which are near each other, and which enclose which."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from .frame import Array
from .region import Points
from .segment import Move, Segment

Indices = NDArray[np.intp]
Mask = NDArray[np.bool_]

_LEAST_SAG = 1e-5  # mm: a flatter arc has no reliable centre, and is taken for its chord
_WIDEST_FITTED = 0.45  # as a bulge, about 100°: three points that bend more have doubled back, and are no arc
_CHORD_ERROR = 0.004  # mm: of the polygons that stand for arcs in counting windings
_FEW_PAIRS = 20_000  # points times boxes; below it, comparing all beats sorting
_TINY = 1e-24  # mm²: it only keeps a chord of no length from dividing by zero


def ranges(firsts: Indices, counts: Indices) -> tuple[Indices, Indices]:
    """All numbers of several ranges, each with the index of its range."""
    owners = np.repeat(np.arange(len(counts)), counts)
    offsets = np.cumsum(counts) - counts
    return np.arange(len(owners)) + (firsts - offsets)[owners], owners


def points_in_boxes(points: Points, lows: Points, highs: Points) -> tuple[Indices, Indices]:
    """The indices of each point and each box that holds it. A box is given by two corners."""
    x, y = points.real, points.imag
    if len(points) * len(lows) <= _FEW_PAIRS:
        x, y = x[:, None], y[:, None]
        point, box = np.nonzero((x >= lows.real) & (x <= highs.real) & (y >= lows.imag) & (y <= highs.imag))
        return point, box
    # Sorted by row and then by X, the points of a box are one range in each row that it covers.
    # A row's keys are two widths from the next one's, so that no range runs over into that.
    left, low = x.min(), y.min()
    width, height = np.ptp(x) + 1, np.ptp(y) + 1  # never 0, though the points lie in a line
    row_height = max(float(np.median(highs.imag - lows.imag)), height / np.sqrt(len(points)))
    keys = np.floor((y - low) / row_height) * 2 * width + (x - left)
    order = np.argsort(keys)
    keys = keys[order]
    first_row, last_row = (np.clip(corner.imag - low, 0, height) // row_height for corner in (lows, highs))
    rows, box = ranges(first_row.astype(np.intp), (last_row - first_row).astype(np.intp) + 1)
    row_keys = rows * 2 * width
    box_lefts = np.clip(lows.real - left, 0, width)
    box_rights = np.clip(highs.real - left, -0.5, width)  # below 0, so that a box to the left of all holds none
    starts = np.searchsorted(keys, row_keys + box_lefts[box], side="left")
    stops = np.searchsorted(keys, row_keys + box_rights[box], side="right")
    positions, row = ranges(starts, np.maximum(stops - starts, 0))
    point, box = order[positions], box[row]
    is_within = (y[point] >= lows.imag[box]) & (y[point] <= highs.imag[box])
    return point[is_within], box[is_within]


@dataclass(frozen=True)
class SegmentArray:
    """Lines and arcs as `Segment` has them. `label` says which loop, piece or face each belongs to."""

    start: Points
    end: Points
    bulge: Array
    label: Indices

    @classmethod
    def of(cls, groups: Iterable[Iterable[Segment]]) -> SegmentArray:
        """Each segment is labelled with the index of its group."""
        rows = [(*segment[:3], label) for label, group in enumerate(groups) for segment in group]
        table = np.array(rows, dtype=complex).reshape(-1, 4)
        return cls(table[:, 0], table[:, 1], table[:, 2].real, table[:, 3].real.astype(np.intp))

    @classmethod
    def through(cls, triples: Points, label: Indices) -> SegmentArray:
        """The arc through the three points of each row."""
        start, middle, end = triples.T
        bulge = np.tan(np.angle((end - middle) * np.conj(middle - start)) / 2)
        return cls(start, end, np.where(np.abs(bulge) < _WIDEST_FITTED, bulge, 0.0), label)

    def __len__(self) -> int:
        return len(self.start)

    def __getitem__(self, chosen: Indices | Mask) -> SegmentArray:
        return SegmentArray(self.start[chosen], self.end[chosen], self.bulge[chosen], self.label[chosen])

    def moved(self, move: Move) -> SegmentArray:
        start, end = (np.conj(ends) if move.mirror else ends for ends in (self.start, self.end))
        bulge = -self.bulge if move.mirror else self.bulge
        return SegmentArray(start * move.turn + move.shift, end * move.turn + move.shift, bulge, self.label)

    @cached_property
    def sag(self) -> Array:
        """How far each strays from its chord."""
        return np.abs(self.bulge * (self.end - self.start)) / 2

    def point(self, share: Array | float) -> Points:
        """On each, the point at a share of its length."""
        half = 2 * np.arctan(self.bulge)
        # The ratio of two sines, written with sinc so that it holds for a line too.
        reach = share * np.sinc(half * share / np.pi) / np.sinc(half / np.pi)
        points: Points = self.start + (self.end - self.start) * reach * np.exp(1j * half * (share - 1))
        return points

    def boxes(self, margin: float) -> tuple[Points, Points]:
        """The low and the high corners of boxes that hold each with `margin` round it."""
        xs, ys = (self.start.real, self.end.real), (self.start.imag, self.end.imag)
        grown = (self.sag + margin) * (1 + 1j)
        return np.minimum(*xs) + 1j * np.minimum(*ys) - grown, np.maximum(*xs) + 1j * np.maximum(*ys) + grown

    def distance_each(self, points: Points, reach: float) -> Array:
        """From each segment to the point of the same index. A distance beyond `reach` is only sure to be beyond it."""
        chord, arm = self.end - self.start, points - self.start
        along = (arm * np.conj(chord)).real / np.maximum(np.abs(chord) ** 2, _TINY)
        distance: Array = np.abs(arm - chord * np.clip(along, 0, 1))
        arcs = np.flatnonzero((self.sag > _LEAST_SAG) & (distance <= reach + self.sag))
        if not len(arcs):
            return distance
        chord, arm, bulge = chord[arcs], arm[arcs], self.bulge[arcs]
        centre = chord / 2 + 1j * chord * (1 - bulge**2) / (4 * bulge)
        to_middle = chord / 2 - 0.5j * chord * bulge - centre
        is_beside = np.abs(np.angle((arm - centre) * np.conj(to_middle))) <= 2 * np.abs(np.arctan(bulge))
        to_ends = np.minimum(np.abs(arm), np.abs(arm - chord))
        distance[arcs] = np.where(is_beside, np.abs(np.abs(arm - centre) - np.abs(to_middle)), to_ends)
        return distance

    def near(self, points: Points, reach: float) -> tuple[Indices, Indices, Array]:
        """Each point that comes within `reach` of a segment, by its index, with that one's label and the distance."""
        point, segment = points_in_boxes(points, *self.boxes(reach))
        distance = self[segment].distance_each(points[point], reach)
        is_near = distance <= reach
        return point[is_near], self.label[segment[is_near]], distance[is_near]

    def distance(self, points: Points, reach: float) -> Array:
        """From each point to the nearest segment; infinite beyond `reach`."""
        point, _, distance = self.near(points, reach)
        least = np.full(len(points), np.inf)
        longest_first = np.argsort(-distance)  # of several for one point, the last is the one that stays
        least[point[longest_first]] = distance[longest_first]
        return least

    def around(self, points: Points) -> tuple[Indices, Indices]:
        """Each point's index with each label whose segments wind round it. Those must make closed loops."""
        if not len(points) or not len(self):
            return np.zeros(0, np.intp), np.zeros(0, np.intp)
        # A ray goes up from each point, so a segment matters only to the points in its own column.
        order = np.argsort(points.real)
        columns = points.real[order]
        lows, highs = self.boxes(0.0)
        has_points = np.searchsorted(columns, lows.real) < np.searchsorted(columns, highs.real, "right")
        chords = self[has_points]._chords()
        first, last = np.searchsorted(columns, chords.start.real), np.searchsorted(columns, chords.end.real)
        position, chord = ranges(np.minimum(first, last), np.abs(last - first))
        point = order[position]
        start, along = chords.start[chord], (chords.end - chords.start)[chord]
        is_crossed = ((points[point] - start) * np.conj(along)).imag * along.real < 0
        # Crossings are summed for each pair of a point and a label, which is packed into one number.
        labels = int(self.label.max()) + 1
        keys, key = np.unique((point * labels + chords.label[chord])[is_crossed], return_inverse=True)
        winding = np.bincount(key, np.sign(along.real[is_crossed]), len(keys))
        return np.divmod(keys[winding != 0], labels)

    def _chords(self) -> SegmentArray:
        # An arc in n chords sags by 1 / n² of what it does in one.
        counts = np.ceil(np.sqrt(self.sag / _CHORD_ERROR)).astype(np.intp).clip(1)
        step, owner = ranges(np.zeros(len(self), np.intp), counts)
        arcs, counts = self[owner], counts[owner]
        start = arcs.point(step / counts)
        end = np.where(step + 1 == counts, arcs.end, np.roll(start, -1))
        return SegmentArray(start, end, np.zeros(len(start)), arcs.label)
