"""Where a text or a sign has room on a blank."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...geometry.loop import Loop
from ...geometry.region import Points, Region

_SMALLEST = 1.0  # mm
_SHRINK = 0.7  # of its height, each time that a text finds no room
_SPOTS, _FINE_SPOTS = 15, 47  # tried along each side of a blank: at first, and if none of those will do
_DEFLECTION = 0.1  # mm, of the chords that stand for arcs; a text's box has more room to spare
_CHORDS_AT_ONCE = 128  # so that most points are too far from them all to matter
_SLANTED = 0.02  # of a direction, across the nearer axis


class Spot(NamedTuple):
    at: complex
    height: float
    turn: complex


class _Chords(NamedTuple):
    starts: Points
    ends: Points

    @classmethod
    def of(cls, loops: Sequence[Loop]) -> _Chords:
        polygons = [loop.points(_DEFLECTION) for loop in loops]
        starts = [point for polygon in polygons for point in polygon]
        ends = [point for polygon in polygons for point in (*polygon[1:], polygon[0])]
        return cls(np.array(starts, dtype=complex), np.array(ends, dtype=complex))

    def seen_along(self, direction: complex) -> _Chords:
        return _Chords(self.starts / direction, self.ends / direction)

    def batches(self) -> Iterator[tuple[Points, Points]]:
        for first in range(0, len(self.starts), _CHORDS_AT_ONCE):
            yield self.starts[first : first + _CHORDS_AT_ONCE], self.ends[first : first + _CHORDS_AT_ONCE]

    def enclose(self, xs: NDArray[np.float64], ys: NDArray[np.float64]) -> NDArray[np.bool_]:
        """For each point of a grid, by its column and row."""
        windings = np.zeros((len(xs), len(ys)), dtype=int)
        rises = (self.ends.imag > ys[:, None]).astype(np.int8) - (self.starts.imag > ys[:, None])
        rows, chords = np.nonzero(rises)
        starts, along = self.starts[chords], self.ends[chords] - self.starts[chords]
        crossings = starts.real + (ys[rows] - starts.imag) * along.real / along.imag
        np.add.at(windings.T, rows, (crossings[:, None] > xs) * rises[rows, chords][:, None])
        return windings > 0

    def room(self, points: Points, half: complex, enough: float) -> NDArray[np.float64]:
        """How many times a box round each point can grow before it meets a chord. `half` leads to its corner.

        Beyond what is `enough`, it may be overstated.
        """
        room = np.full(len(points), np.inf)
        for starts, ends in self.batches():
            both = np.concatenate([starts, ends])
            off_x = np.abs(points.real - points.real.clip(both.real.min(), both.real.max()))
            off_y = np.abs(points.imag - points.imag.clip(both.imag.min(), both.imag.max()))
            near = np.flatnonzero((off_x <= enough * half.real) & (off_y <= enough * half.imag))
            along, middles = ends - starts, (starts + ends) / 2
            dx, dy = points.real[near, None] - middles.real, points.imag[near, None] - middles.imag
            # A box and a line are apart if they are so in X, in Y, or across the line.
            in_x = (np.abs(dx) - np.abs(along.real) / 2) / half.real
            in_y = (np.abs(dy) - np.abs(along.imag) / 2) / half.imag
            reach = np.maximum(half.real * np.abs(along.imag) + half.imag * np.abs(along.real), 1e-12)
            across = np.abs(dx * along.imag - dy * along.real) / reach
            room[near] = np.minimum(room[near], np.maximum(np.maximum(in_x, in_y), across).min(axis=1))
        return room


def free_spot(
    region: Region, taken: Sequence[Loop], half: complex, height: float, must_fit: bool = True
) -> Spot | None:
    """On plain metal, near the blank's middle. It shrinks to fit.

    `half` leads from the middle of the thing to the corner of its box, when it is 1 mm high. If it `must_fit`, a
    closer search follows where the first finds nothing.
    """
    edges, marks = _Chords.of(region.loops), _Chords.of([loop.counter_clockwise() for loop in taken])
    directions = [1 + 0j]
    side = max(region.outlines[0], key=lambda segment: segment.length)
    if not side.bulge and min(abs(side.direction.real), abs(side.direction.imag)) > _SLANTED:
        directions.append(side.direction if side.direction.real > 0 else -side.direction)
    for count in (_SPOTS, _FINE_SPOTS) if must_fit else (_SPOTS,):
        best = None
        for spot in (spot for along in directions for spot in _spots(edges, marks, along, count, half, height)):
            if spot.height == height:
                return spot
            if best is None or spot.height > best.height:
                best = spot
        if best:
            return best
    return None


def _spots(edges: _Chords, marks: _Chords, along: complex, count: int, half: complex, height: float) -> Iterator[Spot]:
    """The best that reads along a direction, and the best across it."""
    edges, marks = edges.seen_along(along), marks.seen_along(along)
    xs = np.linspace(edges.starts.real.min(), edges.starts.real.max(), count + 2)[1:-1]
    ys = np.linspace(edges.starts.imag.min(), edges.starts.imag.max(), count + 2)[1:-1]
    points = (xs[:, None] + 1j * ys)[edges.enclose(xs, ys) & ~marks.enclose(xs, ys)]
    if not len(points):
        return
    from_middle = np.abs(points - complex(xs.mean(), ys.mean())).round(6)
    for turn, box in ((1, half), (1j, complex(half.imag, half.real))):
        room = np.minimum(edges.room(points, box, height), marks.room(points, box, height))
        fitting, most = height, room.max()
        while fitting >= max(most, _SMALLEST):
            fitting *= _SHRINK
        if fitting < most and fitting >= min(height, _SMALLEST):
            nearest = np.where(room > fitting, from_middle, np.inf).argmin()
            yield Spot(complex(points[nearest]) * along, fitting, turn * along)
