"""The bend drawing on one page, for a saved TechDraw page that is one picture. It has no sections."""

from __future__ import annotations

from collections.abc import Sequence

from ..exchange.bend_list import bend_rows
from ..exchange.dxf.options import Units
from ..geometry.segment import Bounds
from ..problems import counted
from ..sheet.flat import FlatPattern, flatten
from ..sheet.folding import refolded
from ..sheet.model import Sheet
from .bend_drawing import draw_folded
from .blank_features import detail_groups, form_groups
from .dimensioned_blank import blank_scale, draw_blank
from .drawing_options import DrawingOptions, scale_text
from .drawing_tables import bend_table, notes
from .page import Page, Text
from .tables import draw_column, wrapped
from .title_block import TitleBlock

_SIDE, _PICTURE, _NOTE_PITCH, _NOTE_SIZE, _INSET = 92.0, 56.0, 3.2, 2.3, 2.0  # mm
_MOST_NOTE_LINES = 7  # more would crowd the blank


def single_page(sheet: Sheet, name: str, options: DrawingOptions) -> Page:
    flat, sheet = flatten(sheet), refolded(sheet, sheet.unfolded)
    page, units = Page(*options.paper.size), options.units
    title = TitleBlock(sheet, flat, name, options.paper, options, is_saved=True)
    left, foot, right, top = title.room
    divide = right - _SIDE
    features = [f"{len(group.features)} × {group.words}" for group in form_groups(flat, units)]
    features += [f"{len(group.features)} × {group.words}" for group in detail_groups(flat, units)]
    words = [*notes(sheet, flat, (), units), "; ".join(features), *title.long_notes]
    blank_box = (left, _draw_notes(page, words, (left, foot, divide, top)), divide, top)
    scale = blank_scale(flat, blank_box)
    draw_blank(page, flat, scale, blank_box, units, {}, ())
    draw_folded(page, sheet, (divide + 4, top - _PICTURE + 2, right - 4, top - 3))
    if flat.bends:
        _draw_bends(page, flat, units, (divide, foot, right, top - _PICTURE))
    title.draw(page, scale_text(scale), 1, 1)
    return page


def _draw_notes(page: Page, words: Sequence[str], box: Bounds) -> float:
    """At the foot of the box. Returns how high they reach."""
    left, foot, right, _ = box
    width = right - left - 2 * _INSET
    lines = [line for note in words for line in wrapped(note, width, _NOTE_SIZE)]
    if len(lines) > _MOST_NOTE_LINES:
        lines = [*lines[: _MOST_NOTE_LINES - 1], "The part's PDF has more notes."]
    for index, line in enumerate(reversed(lines)):
        at = complex(left + _INSET, foot + _INSET + _NOTE_PITCH * index)
        page.texts.append(Text(line, at, _NOTE_SIZE).within(width))
    return foot + _NOTE_PITCH * len(lines)


def _draw_bends(page: Page, flat: FlatPattern, units: Units, box: Bounds) -> None:
    left, foot, right, top = box
    rows = {bend.name: row for bend, row in zip(flat.bends, bend_rows(flat), strict=True)}
    table = bend_table(rows, (), {}, units)
    without_sections = table._replace(headings=table.headings[:-1], rows=[row[:-1] for row in table.rows])
    for rest in draw_column(page, [without_sections], (left, foot + _NOTE_PITCH, right, top)):
        more = f"The bend list has {counted(len(rest.rows), 'more bend')}."
        page.texts.append(Text(more, complex(left + _INSET, foot + _NOTE_PITCH), _NOTE_SIZE))
