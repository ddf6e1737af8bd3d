"""Broken views: long straight stretches are taken out of a section, so that its bends can be drawn larger."""

from __future__ import annotations

from dataclasses import dataclass
from itertools import pairwise

from ..geometry.segment import dot
from .section_measures import Measured

_LEVEL = 1e-4  # the sine of the angle within which a cut runs along an axis

_Range = tuple[float, float]


@dataclass(frozen=True)
class Shortening:
    """The ranges of X and of Y that are left out."""

    across: tuple[_Range, ...] = ()
    upward: tuple[_Range, ...] = ()

    def __bool__(self) -> bool:
        return bool(self.across or self.upward)

    def point(self, point: complex) -> complex:
        return complex(_closed_up(point.real, self.across), _closed_up(point.imag, self.upward))

    def breaks_in(self, start: complex, end: complex) -> list[complex]:
        """The points of a straight line at which a stretch is left out."""
        found = []
        for axis, ranges in ((1 + 0j, self.across), (1j, self.upward)):
            first, last = dot(start, axis), dot(end, axis)
            inside = (low for low, _ in ranges if min(first, last) < low < max(first, last))
            found += [start + (end - start) * (low - first) / (last - first) for low in inside]
        return found


def shortened(measured: Measured, thickness: float, longest: float) -> Shortening:
    """So that no stretch in which nothing happens is over `longest` mm."""
    across, upward = (_left_out(_busy(measured, thickness, axis), longest) for axis in (1 + 0j, 1j))
    return Shortening(across, upward)


def _closed_up(value: float, ranges: tuple[_Range, ...]) -> float:
    return value - sum(min(max(value - low, 0.0), high - low) for low, high in ranges)


def _busy(measured: Measured, thickness: float, axis: complex) -> list[_Range]:
    """The ranges along an axis that hold anything but straight lines along it."""
    ranges = []
    for cut in measured.section.cuts:
        boxes = [side.bounds[int(axis.imag) :: 2] for height in (0, thickness) for side in cut.skin(height)]
        low, high = min(box[0] for box in boxes), max(box[1] for box in boxes)
        is_along = not cut.turn and abs((cut.heading / axis).imag) < _LEVEL
        ranges += [(low, low), (high, high)] if is_along else [(low, high)]
    for measure in measured.measures:
        low, high = sorted((dot(measure.start, axis), dot(measure.end, axis)))
        is_askew = min(abs(measure.along.real), abs(measure.along.imag)) > _LEVEL
        ranges += [(low, high)] if is_askew else [(low, low), (high, high)]
    return sorted(ranges)


def _left_out(busy: list[_Range], longest: float) -> tuple[_Range, ...]:
    found, reached = [], busy[0][1]
    for (_, high), (low, _) in pairwise(busy):
        reached = max(reached, high)
        if low - reached > longest:
            found.append((reached + longest / 2, low - longest / 2))
    return tuple(found)
