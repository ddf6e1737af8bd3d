"""What every page of a part's drawing has: its frame, how to read its sizes, and the title block."""

from __future__ import annotations

import datetime
from collections.abc import Sequence
from itertools import islice

from ..exchange.dxf.options import Units
from ..geometry.segment import Bounds
from ..inches import imperial_figure
from ..sheet.flat import FlatPattern
from ..sheet.model import Sheet
from .drawing_options import DrawingOptions, Paper, figure, thickness_text, unit_name, units_note
from .folded_size import folded_size
from .page import Page, Text
from .tables import wrapped

_MARGIN, _ROW, _NOTE_PITCH, _NOTE_SIZE = 8.0, 9.5, 3.4, 2.4  # mm
_MOST_NOTE_LINES = 4  # of the tolerance note; a longer one is among the other notes

_Cell = tuple[str, str, float]
"""A heading, a value, and its share of the row."""


class TitleBlock:
    def __init__(
        self, sheet: Sheet, flat: FlatPattern, name: str, paper: Paper, options: DrawingOptions, is_saved: bool = False
    ) -> None:
        """A page that `is_saved` in a document has no sections, and is drawn again at each edit, so on no one day."""
        date = options.date or ("" if is_saved else datetime.date.today().isoformat())
        self._paper, self._width = paper, paper.size[0] - 2 * _MARGIN
        self._names, self._figures = _names(flat, name, date, options), _figures(sheet, flat, options.units)
        lines = list(islice(wrapped(options.tolerance_note, self._width - 4, _NOTE_SIZE), _MOST_NOTE_LINES + 1))
        is_long = len(lines) > _MOST_NOTE_LINES
        self.long_notes = [options.tolerance_note] if is_long else []
        """What it has no room for."""
        how_to_read = _how_to_read(flat, options.units, has_sections=not is_saved)
        self._notes = [*(["Tolerances: see the notes"] if is_long else lines), how_to_read]

    @property
    def room(self) -> Bounds:
        """What it leaves of a page."""
        foot = _MARGIN + 2 * _ROW + _NOTE_PITCH * len(self._notes) + 1
        return _MARGIN, foot, _MARGIN + self._width, self._paper.size[1] - _MARGIN

    def draw(self, page: Page, scale: str, number: int, count: int) -> None:
        left, foot, right, top = self.room
        page.frame((left, _MARGIN, right, top), 0.4)
        page.line(complex(left, foot), complex(right, foot), width=0.25)
        for index, note in enumerate(self._notes):
            at = complex(left + 1.5, foot - 0.5 - _NOTE_PITCH * (index + 0.5))
            page.texts.append(Text(note, at, _NOTE_SIZE).within(self._width - 3))
        of_page = [("Scale", f"{scale} on {self._paper.value.title()}", 1.3), ("Page", f"{number} of {count}", 0.7)]
        self._draw_row(page, [*self._names, *of_page], _MARGIN + 2 * _ROW)
        self._draw_row(page, self._figures, _MARGIN + _ROW)

    def _draw_row(self, page: Page, cells: Sequence[_Cell], high: float) -> None:
        left = _MARGIN
        for title, value, share in cells:
            width = self._width * share / sum(cell[2] for cell in cells)
            page.frame((left, high - _ROW, left + width, high))
            page.texts.append(Text(title, complex(left + 1.5, high - 2), 2.1, colour="#555555"))
            if value:
                page.texts.append(
                    Text(value, complex(left + 1.5, high - 6.3), 3.4, bold=title == "Part").within(width - 3)
                )
            left += width


def _how_to_read(flat: FlatPattern, units: Units, has_sections: bool) -> str:
    sentences = [units_note(units)]
    if flat.bends and has_sections:
        sentences.append(
            "Sections give outside lengths: to the virtual sharp of a bend through 90° or less, and to the "
            "tangent past 90°."
        )
    if flat.bends:
        sentences.append("Radii are inner. The blank is dimensioned to bend centre lines.")
    return " ".join(sentences)


def _names(flat: FlatPattern, name: str, date: str, options: DrawingOptions) -> list[_Cell]:
    """What is not known stays empty, to be filled in by hand."""
    return [
        ("Part", name, 3),
        ("Revision", options.revision, 0.7),
        ("Material", flat.material.name, 1.7),
        ("Thickness", thickness_text(flat.thickness, options.units), 0.9),
        ("Quantity", str(options.quantity or ""), 0.7),
        ("Date", date, 1),
    ]


def _figures(sheet: Sheet, flat: FlatPattern, units: Units) -> list[_Cell]:
    def size(sides: Sequence[float]) -> str:
        return f"{' × '.join(figure(side, units) for side in sides)} {unit_name(units)}"

    rule = str(sheet.rule).removeprefix("the ").removeprefix("an ").removeprefix("a ")
    mass = f"{imperial_figure(flat.mass, 'kg')} lb" if units is Units.INCH else f"{flat.mass:.3g} kg"
    cut_length = f"{flat.cut_length * units.scale:.{int(units is Units.INCH)}f} {unit_name(units)}"
    return [
        ("Folded size", size(folded_size(sheet)), 2),
        ("Blank", size(flat.size), 1.5),
        ("Bend rule of the part", rule, 1.9),
        ("Mass", mass, 0.8),
        ("Bends", str(len(flat.bends)), 0.45),
        ("Cut length", cut_length, 0.8),
        ("Pierces", str(flat.pierces), 0.5),
    ]
