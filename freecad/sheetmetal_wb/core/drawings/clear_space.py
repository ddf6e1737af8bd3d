"""Drawing so that no text lies on another, or is crossed by a line.

It keeps two maps of a box on the page: of all ink, and of text. A map answers at once, however many holes a blank has.
"""

from __future__ import annotations

import cmath
import math
from collections.abc import Iterable, Iterator, Sequence

import numpy as np
from numpy.typing import NDArray

from ..geometry.region import Points
from ..geometry.segment import Bounds
from .page import INK, Figure, Page, Text

THIN = 0.13
"""In mm: the width of leaders and of the lines of dimensions."""

_CELL = 0.25  # mm
_HALO = 0.3  # mm that stay clear round a text: more than a cell, so that no line slips between two samples
_LEADER_GAP = 0.5  # mm from a leader's end to its text
_REACHES = (3, 4.5, 6, 8, 10, 13, 16, 20, 25, 30, 37, 45, 55, 70, 90, 120)  # mm: the lengths of leaders to try
_SWINGS = (0, 25, -25, 50, -50, 180, 155, -155, 75, -75, 130, -130, 105, -105)  # degrees from the wanted direction
_ARROW = np.array([0, 2 + 0.35j, 2 - 0.35j, 0])  # mm, from its tip
_DOT = 0.3 * np.exp(1j * np.linspace(0, math.tau, 9))

_Cells = tuple[NDArray[np.intp], NDArray[np.intp]]


class ClearSpace:
    """Lines that may go anywhere are drawn first; texts and leaders then look for room."""

    def __init__(self, page: Page, box: Bounds) -> None:
        self.page, self.box = page, box
        self._corner = complex(box[0], box[1])
        shape = (math.ceil((box[2] - box[0]) / _CELL) + 1, math.ceil((box[3] - box[1]) / _CELL) + 1)
        self._ink, self._words = np.zeros(shape, dtype=bool), np.zeros(shape, dtype=bool)

    def draw(self, figure: Figure) -> None:
        """A path that has a fill must end where it starts."""
        if figure.paths:
            self.page.figures.append(figure)
            self._ink[self._cells_under(figure.paths)] = True

    def line(self, *points: complex, colour: str = INK, width: float = THIN) -> None:
        self.draw(Figure([np.array(points, dtype=complex)], colour, width))

    def arrow(self, tip: complex, heading: complex, colour: str = INK) -> None:
        self.draw(Figure([tip - heading * _ARROW], colour, 0.05, colour))

    def write(self, text: Text) -> None:
        self.page.texts.append(text)
        cells = self._cells_round(text.bounds)
        self._ink[cells] = self._words[cells] = True

    def holds(self, point: complex) -> bool:
        return self.box[0] < point.real < self.box[2] and self.box[1] < point.imag < self.box[3]

    def has_room(self, text: Text) -> bool:
        left, low, right, high = bounds = text.bounds
        is_inside = self.holds(complex(left, low)) and self.holds(complex(right, high))
        return is_inside and not self._ink[self._cells_round(bounds)].any()

    def write_first(self, choices: Iterable[Text]) -> bool:
        """The first that has room, if any has."""
        text = next(filter(self.has_room, choices), None)
        if text is not None:
            self.write(text)
        return text is not None

    def ink_along(self, lines: Sequence[Sequence[complex]]) -> float:
        """Roughly the mm of these lines that would lie on others."""
        return _CELL * int(self._ink[self._cells_under([np.array(line) for line in lines])].sum())

    def write_with_leader(
        self, text: Text, feet: Sequence[complex], toward: complex, farthest: float = math.inf
    ) -> bool:
        """As near to one of `feet` as there is room, and by choice `toward` a direction. False if there is none."""
        for foot, end, placed in _leaders(text, feet, toward, farthest):
            if self.has_room(placed) and not self._words[self._cells_under([np.array([foot, end]), foot + _DOT])].any():
                self.line(foot, end, colour=text.colour)
                self.draw(Figure([foot + _DOT], text.colour, 0.05, text.colour))
                self.write(placed)
                return True
        return False

    def _cells_round(self, bounds: Bounds) -> tuple[slice, slice]:
        low = (complex(bounds[0] - _HALO, bounds[1] - _HALO) - self._corner) / _CELL
        high = (complex(bounds[2] + _HALO, bounds[3] + _HALO) - self._corner) / _CELL
        return slice(max(int(low.real), 0), int(high.real) + 1), slice(max(int(low.imag), 0), int(high.imag) + 1)

    def _cells_under(self, paths: Sequence[Points]) -> _Cells:
        starts = np.concatenate([path[:-1] for path in paths])
        steps = np.concatenate([path[1:] for path in paths]) - starts
        counts = (np.abs(steps) / _CELL).astype(int) + 2
        chord = np.repeat(np.arange(len(starts)), counts)
        shares = (np.arange(len(chord)) - (np.cumsum(counts) - counts)[chord]) / (counts - 1)[chord]
        points = (starts[chord] + steps[chord] * shares - self._corner) / _CELL
        columns, rows = self._ink.shape
        points = points[(points.real >= 0) & (points.real < columns) & (points.imag >= 0) & (points.imag < rows)]
        return points.real.astype(np.intp), points.imag.astype(np.intp)


def beside(text: Text, point: complex, toward: complex, gap: float) -> Text:
    """The text moved from `point` in a direction, until all of it is `gap` past a line that is square to that."""
    half = _half_size(text)
    reach = abs(toward.real) * half.real + abs(toward.imag) * half.imag
    return text._replace(at=point + toward * (reach + gap), anchor=0.5)


def _half_size(text: Text) -> complex:
    """Of a box about its middle that holds it."""
    length, height = text.length / 2, 0.6 * text.size
    return complex(height, length) if text.upright else complex(length, height)


def _leaders(
    text: Text, feet: Sequence[complex], toward: complex, farthest: float
) -> Iterator[tuple[complex, complex, Text]]:
    """Each with its foot and its end, the shortest first. The text stands to the side of its end, or over or under."""
    half = _half_size(text) + _LEADER_GAP * (1 + 1j)
    for reach in (reach for reach in _REACHES if reach <= farthest):
        for swing in _SWINGS:
            heading = toward * cmath.rect(1, math.radians(swing))
            is_steep = abs(heading.imag) > 3 * abs(heading.real)
            shift = 1j * math.copysign(half.imag, heading.imag) if is_steep else math.copysign(half.real, heading.real)
            for foot in feet:
                end = foot + heading * reach
                yield foot, end, text._replace(at=end + shift, anchor=0.5)
