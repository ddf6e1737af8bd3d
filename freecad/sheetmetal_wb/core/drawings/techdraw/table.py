"""The bend table with the notes under it, as one picture."""

from __future__ import annotations

import math
import textwrap
from collections import Counter
from collections.abc import Sequence

import numpy as np

from ...exchange.bend_list import BendRow, bend_rows
from ...exchange.dxf.layers import Layer
from ...exchange.dxf.options import Units
from ...problems import Code, counted
from ...sheet.flat import FlatPattern
from ..drawing_options import figure, units_note
from ..page import Figure, Page, Text

_COLUMNS = {"Bend": 9, "Dir.": 11, "Angle": 12, "Radius": 12, "Length": 13, "From edge": 15, "Deduct.": 13}  # mm
_WIDTH = sum(_COLUMNS.values())
_ROW, _NOTE_PITCH, _GAP, _RIM = 4.0, 3.2, 2.0, 0.5  # mm
_NOTE_LETTERS = 64  # in a line
_MOST_NOTE_LINES = 12
_MOST_COLUMNS = 2  # of bends side by side: a third would leave the views no room
_LEGEND = (
    (Layer.BEND_UP, "Bend up, toward you", (2.4, 0.9)),
    (Layer.BEND_DOWN, "Bend down", (2.4, 0.7, 0.5, 0.7)),
)


def bend_table(flat: FlatPattern, units: Units, tallest: float, without_profile: Sequence[int] = ()) -> Page:
    """No higher than `tallest` mm. `without_profile` are the bends that no profile on the page shows."""
    rows = bend_rows(flat)
    notes = _notes(flat, units, without_profile)
    fit = int((tallest - 2 * _RIM - _GAP) / _ROW - (len(notes) + 2) * _NOTE_PITCH / _ROW) - 1
    columns = min(math.ceil(len(rows) / fit), _MOST_COLUMNS) or 1
    depth = min(math.ceil(len(rows) / columns), fit)
    if rest := rows[depth * columns :]:
        notes.insert(0, f"The bend list has {counted(len(rest), 'more bend')}.")
    below = _GAP + _NOTE_PITCH * (len(notes) + bool(rows))
    page = Page(columns * (_WIDTH + _GAP) - _GAP + 2 * _RIM, _ROW * (depth + bool(rows)) + below + 2 * _RIM)
    for column in range(columns if rows else 0):
        cells = [_cells(row, units) for row in rows[column * depth : (column + 1) * depth]]
        _draw_rows(page, cells, complex(_RIM + column * (_WIDTH + _GAP), page.height - _RIM))
    if rows:
        _draw_legend(page, complex(_RIM, _RIM + _NOTE_PITCH * (len(notes) + 0.5)))
    for index, note in enumerate(reversed(notes)):
        page.texts.append(Text(note, complex(_RIM, _RIM + _NOTE_PITCH * (index + 0.5)), 2.3).within(_WIDTH))
    return page


def out_of_date(width: float, height: float) -> Page:
    """What takes the place of a table of this size while the part has an error."""
    page = Page(width, height)
    page.frame((_RIM, _RIM, width - _RIM, height - _RIM), 0.4)
    words = Text("OUT OF DATE: the part has an error", complex(width, height) / 2, 4, 0.5, colour="#c00000", bold=True)
    page.texts.append(words.within(width - 2 * _GAP))
    return page


def _cells(row: BendRow, units: Units) -> tuple[str, ...]:
    lengths = (figure(length, units) for length in (row.radius, row.length, row.from_edge, row.deduction))
    return str(row.number), row.direction.upper(), f"{row.angle:.1f}°", *lengths


def _draw_rows(page: Page, rows: Sequence[tuple[str, ...]], corner: complex) -> None:
    for index, cells in enumerate([tuple(_COLUMNS), *rows]):
        at = corner - 1j * _ROW * index
        for cell, width in zip(cells, _COLUMNS.values(), strict=True):
            page.frame((at.real, at.imag - _ROW, at.real + width, at.imag), 0.13)
            at += width
            page.texts.append(Text(cell, at - complex(1, _ROW / 2), 2.5, 1, bold=not index).within(width - 1.8))


def _draw_legend(page: Page, at: complex) -> None:
    for layer, words, dashes in _LEGEND:
        page.figures.append(Figure([np.array([at, at + 9])], layer.colour, 0.25, dashes=dashes))
        page.texts.append(text := Text(words, at + 10.5, 2.3))
        at += 15 + text.length


def _notes(flat: FlatPattern, units: Units, without_profile: Sequence[int]) -> list[str]:
    notes = [units_note(units)]
    if flat.bends:
        notes[0] += " The table has inner radii and angles bent through. Profiles have outside lengths and included"
        notes[0] += " angles, and show no holes or forms."
    if without_profile:
        notes.append(f"No profile is shown for {counted(len(without_profile), 'bend')}.")
    said_below = (Code.FORM_NOT_CUT, Code.DETAIL_NOT_CUT)
    notes += {warning.code: warning.message for warning in flat.warnings if warning.code not in said_below}.values()
    forms = Counter((form.kind, figure(abs(form.height), units), form.height > 0) for form in flat.forms)
    for (kind, height, is_up), count in forms.items():
        notes.append(f"Form {count} × {kind}, {height} {'up' if is_up else 'down'}.")
    details = Counter(detail.kind for detail in flat.details)
    notes += [f"Not cut: {count} × {kind}." for kind, count in details.items()]
    lines = [line for note in notes for line in textwrap.wrap(note, _NOTE_LETTERS)]
    if len(lines) > _MOST_NOTE_LINES:
        return [*lines[: _MOST_NOTE_LINES - 1], "The part's report has more notes."]
    return lines
