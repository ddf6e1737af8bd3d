"""The table of a sheet's parts: numbers, names and quantities, in columns side by side."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Sequence

import numpy as np

from ..geometry.region import Points
from .page import Figure, Page, Text, frame_round
from .sheet_figures import PartRow
from .sheet_views import fill_of

GREY = "#555555"

_ROW, _GAP, _TEXT = 4.4, 5.0, 2.6  # mm
_NUMBER_WIDTH, _QUANTITY_WIDTH, _INDENT = 10.0, 12.0, 2.0  # mm
_MOST_COLUMNS = 4
_USUAL_NAMES = 0.8  # share of the names that a column must have room for; the others take more lines
_MOST_LETTERS = 160  # of a name; the middle of a longer one is left out, as names differ most at their ends
_RULE = "#bbbbbb"

Column = list[PartRow]


class PartList:
    def __init__(self, parts: Sequence[PartRow], width: float) -> None:
        self._parts = parts
        names = {part: _shortened(part.name) for part in parts}
        lengths = sorted(Text(name, 0j, _TEXT).length for name in names.values())
        beside = _NUMBER_WIDTH + _INDENT + _QUANTITY_WIDTH
        usual = lengths[int(_USUAL_NAMES * len(lengths))]
        self._count = min(max(int((width + _GAP) // (usual + beside + _GAP)), 1), _MOST_COLUMNS)
        self._width = (width + _GAP) / self._count - _GAP
        self._room = self._width - beside
        self._lines = {part: _wrapped(name, self._room) for part, name in names.items()}

    def on_one_page(self) -> tuple[list[Column], float]:
        """Columns of about the same length, and the height that they need."""
        lines = [len(lines) for lines in self._lines.values()]
        rows = max(math.ceil(sum(lines) / self._count), *lines)
        while len(columns := self._columns(rows)) > self._count:
            rows += 1
        return columns, _ROW * (rows + 1)

    def in_pages(self, height: float) -> list[list[Column]]:
        columns, needed = self.on_one_page()
        if needed > height:
            columns = self._columns(int(height / _ROW) - 1)
        return [columns[first : first + self._count] for first in range(0, len(columns), self._count)]

    def _columns(self, rows: int) -> list[Column]:
        columns: list[Column] = []
        free = 0
        for part in self._parts:
            if len(self._lines[part]) > free:
                columns.append([])
                free = rows
            columns[-1].append(part)
            free -= len(self._lines[part])
        return columns

    def draw(self, page: Page, columns: Sequence[Column], corner: complex) -> None:
        """From the upper left corner."""
        rules: list[Points] = []
        swatches: dict[str, list[Points]] = defaultdict(list)
        for index, column in enumerate(columns):
            at = corner + complex(index * (self._width + _GAP), -_ROW / 2)
            page.texts += [text._replace(size=2.3, colour=GREY) for text in self._row("No.", "Part", "Quantity", at)]
            for part in column:
                at -= 1j * _ROW
                first, *more = self._lines[part]
                page.texts += self._row(str(part.number), first, str(part.quantity), at)
                box = (at.real, at.imag - _ROW / 2, at.real + _NUMBER_WIDTH, at.imag + _ROW / 2)
                swatches[fill_of(part.number)].append(frame_round(box))
                for line in more:
                    at -= 1j * _ROW
                    page.texts += self._row("", line, "", at)
                rules.append(np.array([at, at + self._width]) - 0.5j * _ROW)
        page.figures += [Figure(boxes, _RULE, 0.13, fill) for fill, boxes in swatches.items()]
        page.figures.append(Figure(rules, _RULE, 0.13))

    def _row(self, number: str, name: str, quantity: str, at: complex) -> list[Text]:
        return [
            Text(number, at + _NUMBER_WIDTH / 2, _TEXT, 0.5),
            Text(name, at + _NUMBER_WIDTH + _INDENT, _TEXT).within(self._room),
            Text(quantity, at + self._width - 1, _TEXT, 1),
        ]


def _shortened(name: str) -> str:
    name = "".join(letter if letter.isprintable() else "?" for letter in name)
    half = _MOST_LETTERS // 2
    return name if len(name) <= _MOST_LETTERS else f"{name[:half]}…{name[-half:]}"


def _wrapped(name: str, room: float) -> list[str]:
    """In lines of as many letters each: names seldom have spaces to break at."""
    count = math.ceil(Text(name, 0j, _TEXT).length / room)
    if count < 2:
        return [name]
    letters = math.ceil(len(name) / count)
    return [name[first : first + letters] for first in range(0, len(name), letters)]
