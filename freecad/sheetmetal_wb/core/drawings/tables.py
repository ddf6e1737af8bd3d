"""Tables and notes that run down the columns of a drawing, and on into the next where one is full."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from ..geometry.segment import Bounds
from .page import Figure, Page, Text

# In mm.
_ROW, _NOTE_ROW, _TITLE, _GAP, _PADDING = 4.0, 3.3, 5.0, 2.0, 0.8
_SIZE = 2.4
_LEAST_ROWS = 3  # of a table that is split, in each column
_MOST_LETTERS = 120  # of one word: more than a line has room for


class Table(NamedTuple):
    """Notes have no headings, and one cell in each row. A row of one cell in any other table spans it."""

    title: str
    headings: tuple[str, ...]
    rows: Sequence[tuple[str, ...]]

    @property
    def pitch(self) -> float:
        return _ROW if self.headings else _NOTE_ROW

    @property
    def head(self) -> float:
        return _TITLE + _ROW * bool(self.headings)


def notes_table(notes: Sequence[str], width: float) -> Table:
    return Table("Notes", (), [(line,) for note in notes for line in wrapped(note, width - 2 * _GAP)])


def wrapped(words: str, width: float, size: float = _SIZE) -> Iterator[str]:
    """Lines of at most `width` mm, unless one word is longer."""
    line: list[str] = []
    length = 0.0
    space = 0.4 * size  # a little over the font's, since words are measured without the room at their sides
    for word in words.split():
        word_length = Text(word[:_MOST_LETTERS], 0j, size).length
        if line and length + word_length > width:
            yield " ".join(line)
            line, length = [], 0.0
        line.append(word)
        length += word_length + space
    if line:
        yield " ".join(line)


def split_for(tables: Sequence[Table], box: Bounds) -> tuple[list[Table], list[Table]]:
    """What fits in a column, and the rest."""
    room, fitting = box[3] - box[1], []
    for index, table in enumerate(tables):
        count = int((room - table.head - _GAP) / table.pitch)
        if count >= len(table.rows):
            fitting.append(table)
            room -= table.head + table.pitch * len(table.rows) + _GAP
            continue
        count = min(count, len(table.rows) - _LEAST_ROWS)
        if count < _LEAST_ROWS:
            return fitting, list(tables[index:])
        if table.headings and len(table.rows[count - 1]) == 1:  # a spanning row heads those after it
            count -= 1
        rest = Table(table.title.removesuffix(", continued") + ", continued", table.headings, table.rows[count:])
        return [*fitting, table._replace(rows=table.rows[:count])], [rest, *tables[index + 1 :]]
    return fitting, []


def draw_column(page: Page, tables: Sequence[Table], box: Bounds) -> list[Table]:
    """Returns what did not fit."""
    fitting, rest = split_for(tables, box)
    left, right, top = box[0] + _GAP, box[2] - _GAP, box[3]
    for table in fitting:
        page.texts.append(Text(table.title, complex(left, top - _TITLE / 2 - 0.3), 2.7, bold=True).within(right - left))
        if table.headings:
            _draw_grid(page, table, left, right, top - _TITLE)
        else:
            for index, (line,) in enumerate(table.rows):
                at = complex(left, top - _TITLE - _NOTE_ROW * (index + 0.5))
                page.texts.append(Text(line, at, _SIZE).within(right - left))
        top -= table.head + table.pitch * len(table.rows) + _GAP
    return rest


def _draw_grid(page: Page, table: Table, left: float, right: float, top: float) -> None:
    rows = [table.headings, *table.rows]
    columns = zip(*(row for row in rows if len(row) > 1), strict=True)
    widths = np.array([max(Text(cell, 0j, _SIZE).length for cell in column) + 2 * _PADDING for column in columns])
    edges = (left + np.cumsum([0, *widths]) * (right - left) / widths.sum()).tolist()
    lines = [np.array([left, right]) + 1j * (top - _ROW * index) for index in range(len(rows) + 1)]
    page.figures.append(Figure([np.array([*lines[0], *lines[1][::-1]])], "#e9ecef", 0.05, "#e9ecef"))
    for index, row in enumerate(rows):
        high = top - _ROW * index
        middle = 1j * (high - _ROW / 2)
        lines += [edge + 1j * np.array([high, high - _ROW]) for edge in (edges if len(row) > 1 else (left, right))]
        if len(row) == 1:
            page.texts.append(
                Text(row[0], left + _PADDING + middle, _SIZE, bold=True).within(right - left - 2 * _PADDING)
            )
            continue
        for cell, start, end in zip(row, edges, edges[1:], strict=False):
            if cell:
                page.texts.append(Text(cell, end - _PADDING + middle, _SIZE, 1).within(end - start - 1.5 * _PADDING))
    page.figures.append(Figure(lines, width=0.13))
