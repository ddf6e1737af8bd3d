"""The drawing from which an operator bends a part, and by which an inspector measures it.

The first page has the blank, the folded view and the start of the tables. Sections go under the blank if they are clear
there, and on further pages if not. Pages are divided into columns, down which the tables run.
"""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from string import ascii_uppercase

import numpy as np

from ..exchange.bend_list import bend_rows
from ..exchange.dxf.layers import Layer
from ..exchange.dxf.options import Units
from ..geometry.region import Points
from ..geometry.segment import Bounds, Segment
from ..sheet.flat import FlatPattern, flatten
from ..sheet.folding import refolded
from ..sheet.model import Sheet
from .blank_features import detail_groups, form_groups, hole_groups
from .blank_places import BlankPlaces
from .dimensioned_blank import blank_height, blank_scale, draw_blank
from .drawing_options import DrawingOptions, Paper, figure, scale_text
from .drawing_tables import bend_table, cone_table, feature_table, lengths_table, notes
from .folded_view import folded_view
from .page import Figure, Page
from .section_measures import Measure, measured_sections
from .section_view import SectionView, draw_section, fit_of
from .tables import Table, draw_column, notes_table, split_for
from .title_block import TitleBlock

__all__ = ["DrawingOptions", "Paper", "bend_drawing"]

# In mm.
_LEAST_COLUMN = 87.0
_PICTURE = 56.0  # the height of the folded view
_UNDER_WIDE_BLANK = 75.0  # what a blank across the whole page must leave, for the folded view and the first table
_LEAST_CELL = complex(85, 52)  # for a section
_AREA_PER_MEASURE = 1000.0  # mm² of a section's cell
_LETTERS = [letter for letter in ascii_uppercase if letter not in "DFHIOQRXY"]  # those are tags or axes, or like digits
_LEVEL = 1e-4  # the sine of the angle within which a section runs along an axis


def bend_drawing(
    sheet: Sheet,
    name: str,
    paper: Paper = Paper.A4,
    flat: FlatPattern | None = None,
    options: DrawingOptions | None = None,
) -> list[Page]:
    """`flat` is the blank to show if not the sheet's own: with its steps, or developed for other radii.

    `paper` wins over that of `options`.
    """
    flat, options = flat or flatten(sheet), options or DrawingOptions()
    return _Drawing(refolded(sheet, sheet.unfolded), flat, name, paper, options).pages()


class _Drawing:
    def __init__(self, sheet: Sheet, flat: FlatPattern, name: str, paper: Paper, options: DrawingOptions) -> None:
        self._sheet, self._flat, self._paper, self._units = sheet, flat, paper, options.units
        self._title = TitleBlock(sheet, flat, name, paper, options)
        self._room = left, _, right, _ = self._title.room
        self._column = (right - left) / int((right - left) / _LEAST_COLUMN)
        self._rows = {bend.name: row for bend, row in zip(flat.bends, bend_rows(flat), strict=True)}
        self._places = BlankPlaces(sheet, flat)
        self._groups = {
            "Holes": hole_groups(flat, self._units),
            "Forms": form_groups(flat, self._units),
            "Hardware and details": detail_groups(flat, self._units),
        }
        sections, self._twins = measured_sections(sheet)
        self._marks = {_letter(index): self._places.marks(each.section) for index, each in enumerate(sections)}
        self._views = [
            SectionView(letter, measured, sheet.thickness, _place_words(lines, self._units))
            for (letter, lines), measured in zip(self._marks.items(), sections, strict=True)
        ]
        self._left_over: list[tuple[str, Measure]] = []

    def pages(self) -> list[Page]:
        pages = [Page(*self._paper.size)]
        scale, views, tables = self._first_page(pages[0])
        left, foot, right, top = self._room
        while views:
            pages.append(page := Page(*self._paper.size))
            narrow = (left, foot, right - self._column, top)
            beside_tables = _most_cells(views, narrow) if tables else []
            cells = beside_tables or _most_cells(views, self._room) or [self._room]
            self._draw_sections(page, views, cells)
            views = views[len(cells) :]
            if beside_tables:
                tables = draw_column(page, tables, (narrow[2], foot, right, top))
        if self._left_over:
            tables.append(lengths_table(self._left_over, self._rows, self._units))
        while tables:
            pages.append(page := Page(*self._paper.size))
            tables = self._draw_columns(page, tables, self._room)
        for number, page in enumerate(pages, 1):
            self._title.draw(page, scale_text(scale) if number == 1 else "As noted", number, len(pages))
        return pages

    def _first_page(self, page: Page) -> tuple[float, list[SectionView], list[Table]]:
        """Returns the blank's scale, and the sections and tables that are left for further pages."""
        left, foot, right, top = self._room
        divide = right - self._column
        tall, wide = (left, foot, divide, top), (left, foot + _UNDER_WIDE_BLANK, right, top)
        is_wide = blank_scale(self._flat, wide) > blank_scale(self._flat, tall)
        scale = blank_scale(self._flat, wide if is_wide else tall)
        under = top - blank_height(self._flat, scale)
        spare, side_top = (left, foot, divide, under), under if is_wide else top
        side = (divide, foot, right, side_top - _PICTURE)
        tables = self._tables()
        cells = _cells(self._views, spare, least_scale=scale)
        overflow = split_for(tables, side)[1]
        takes_tables = not cells and bool(split_for(overflow, spare)[0])
        blank_foot = under if cells or takes_tables or is_wide else foot
        groups = [group for groups in self._groups.values() for group in groups]
        box = (left, blank_foot, right if is_wide else divide, top)
        draw_blank(page, self._flat, scale, box, self._units, self._marks, groups)
        self._draw_sections(page, self._views, cells)
        draw_folded(page, self._sheet, (divide + 4, side[3] + 2, right - 4, side_top - 3))
        boxes = [spare, side] if is_wide else [side, spare]  # the higher comes first
        for columns in boxes if takes_tables else [side]:
            tables = self._draw_columns(page, tables, columns)
        return scale, self._views[len(cells) :], tables

    def _tables(self) -> list[Table]:
        sheet, rows, units = self._sheet, self._rows, self._units
        tables = [
            notes_table([*notes(sheet, self._flat, self._views, units), *self._title.long_notes], self._column),
            bend_table(rows, self._views, self._twins, units),
            cone_table(sheet, rows, units),
            *(feature_table(title, groups, self._places, rows, units) for title, groups in self._groups.items()),
        ]
        return [table for table in tables if table.rows]

    def _draw_sections(self, page: Page, views: Sequence[SectionView], cells: Sequence[Bounds]) -> None:
        for view, cell in zip(views, cells, strict=False):
            left_over = draw_section(page, view, self._rows, self._units, cell)
            self._left_over += [(view.letter, measure) for measure in left_over]

    def _draw_columns(self, page: Page, tables: list[Table], box: Bounds) -> list[Table]:
        for index in range(round((box[2] - box[0]) / self._column)):
            left = box[0] + index * self._column
            tables = draw_column(page, tables, (left, box[1], left + self._column, box[3]))
        return tables


def _letter(index: int) -> str:
    before, last = divmod(index, len(_LETTERS))
    return (_letter(before - 1) if before else "") + _LETTERS[last]


def _place_words(lines: Sequence[Segment], units: Units) -> str:
    for line in lines[:1]:
        if abs(line.direction.imag) < _LEVEL:
            return f"at Y {figure(line.start.imag, units)}"
        if abs(line.direction.real) < _LEVEL:
            return f"at X {figure(line.start.real, units)}"
    return ""


def _most_cells(views: Sequence[SectionView], box: Bounds) -> list[Bounds]:
    """For as many of the first sections as are clear in a box."""
    most = int((box[2] - box[0]) / _LEAST_CELL.real) * int((box[3] - box[1]) / _LEAST_CELL.imag)
    for count in range(min(len(views), most), 0, -1):
        if cells := _cells(views[:count], box):
            return cells
    return []


def _cells(views: Sequence[SectionView], box: Bounds, least_scale: float = 0.0) -> list[Bounds]:
    """The grid in which sections come out largest; none, if in every grid one would be crowded or unclear."""
    best: list[Bounds] = []
    most = -math.inf
    for cells in _grids(len(views), box):
        area = (cells[0][2] - cells[0][0]) * (cells[0][3] - cells[0][1])
        if any(len(view.measured.measures) * _AREA_PER_MEASURE > area for view in views):
            continue
        fits = [fit_of(view, cell) for view, cell in zip(views, cells, strict=True)]
        size = sum(math.log(fit.scale) - bool(fit.shortening) for fit in fits)
        if size > most and all(fit.is_clear and fit.scale >= least_scale for fit in fits):
            best, most = cells, size
    return best


def _grids(count: int, box: Bounds) -> Iterator[list[Bounds]]:
    left, low, right, high = box
    for columns in range(1, count + 1):
        width, height = (right - left) / columns, (high - low) / math.ceil(count / columns)
        if width >= _LEAST_CELL.real and height >= _LEAST_CELL.imag:
            corners = [(left + index % columns * width, high - index // columns * height) for index in range(count)]
            yield [(x, y - height, x + width, y) for x, y in corners]


def draw_folded(page: Page, sheet: Sheet, box: Bounds) -> None:
    facets = folded_view(sheet)
    points = np.concatenate([loop for facet in facets for loops in (facet.near, *facet.walls) for loop in loops])
    low, high = complex(points.real.min(), points.imag.min()), complex(points.real.max(), points.imag.max())
    scale = min((box[2] - box[0]) / max((high - low).real, 1e-6), (box[3] - box[1]) / max((high - low).imag, 1e-6))

    def placed(loops: Sequence[Points]) -> list[Points]:
        return [(loop - (low + high) / 2) * scale + complex(box[0] + box[2], box[1] + box[3]) / 2 for loop in loops]

    for facet in facets:
        page.figures += [Figure(placed(wall), "#55606b", 0.08, "#55606b") for wall in facet.walls]
        page.figures.append(Figure(placed(facet.near), facet.edge_colour, 0.12, facet.colour))
        footprints = [np.append(loop, loop[0]) for loop in facet.forms]
        page.figures.append(Figure(placed(footprints), Layer.FORM.colour, 0.12))
