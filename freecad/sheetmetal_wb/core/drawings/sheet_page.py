"""The page of one sheet of a nest, for those who cut and sort it: its figures, its picture and its list of parts."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Sequence

from ..geometry.segment import Bounds
from .bend_drawing import Paper
from .page import INK, Figure, Page, Text, frame_round
from .part_list import GREY, PartList
from .sheet_figures import SheetFigures
from .sheet_views import ShownPart, ShownSheet, View, details, draw_numbers, draw_view, fill_of, overview

_MARGIN, _TITLE, _CELL, _GAP = 10.0, 9.0, 10.0, 5.0  # mm
_LONGEST_LIST = 50.0  # mm under the picture; a longer one goes to pages of its own, so that the picture stays large
_USUAL_DETAILS, _MOST_DETAILS = 4, 24  # pages
_DETAIL_LENGTH = 1500.0  # mm of a long sheet that earn one more page of details
_RED = "#c62828"


def sheet_pages(title: str, figures: SheetFigures, sheet: ShownSheet, paper: Paper = Paper.A4) -> list[Page]:
    """Further pages take a long list of parts, and details where the parts are too small for their numbers."""
    page = _titled(title, paper)
    right, top = page.width - _MARGIN, page.height - _MARGIN - _TITLE
    _figure_block(page, figures, top)
    parts = PartList(figures.parts, right - _MARGIN)
    columns, list_height = parts.on_one_page()
    has_list = list_height <= _LONGEST_LIST
    foot = _MARGIN + (list_height if has_list else 0)
    views = overview(sheet.size, (_MARGIN, foot + 2 * _GAP, right, top - 2 * _CELL - _GAP))
    unnumbered = _draw_overview(page, sheet, views)
    pages, notes = [page], ["The grain runs from left to right."]
    if figures.shared_length:
        notes.append(f"Shared cuts: {figures.shared_length / 1000:.2f} m, for a kerf of {figures.kerf:.4g} mm.")
    if has_list:
        parts.draw(page, columns, complex(_MARGIN, foot))
    else:
        notes.append("The parts are listed on the next page.")
        pages += _list_pages(title, parts, paper)
    if unnumbered:
        is_clear = _colours_tell(sheet.parts, unnumbered)
        enlarged = [] if is_clear else _detail_pages(page, title, sheet, views, unnumbered, paper)
        notes.append(
            "The dashed boxes are shown larger on further pages."
            if enlarged
            else "Some parts have no room for their numbers."
        )
        pages += enlarged
    page.texts.append(Text(" ".join(notes), complex(_MARGIN, foot + _GAP / 2), 2.3, colour=GREY))
    if len(pages) > 1:
        for number, numbered in enumerate(pages, 1):
            numbered.texts.append(Text(f"Page {number} of {len(pages)}", complex(right, top + _TITLE / 2), 2.6, 1))
    return pages


def _titled(title: str, paper: Paper) -> Page:
    page = Page(*paper.size)
    text = Text(title, complex(_MARGIN, page.height - _MARGIN - _TITLE / 2), 5)
    page.texts.append(text.within(0.8 * page.width))
    return page


def _figure_block(page: Page, figures: SheetFigures, top: float) -> None:
    size = "{:.6g} × {:.6g} mm".format(*(round(side, 1) for side in figures.size))
    remnant = "{:.0f} × {:.0f} mm".format(*figures.remnant_size) if figures.remnant_size else "None"
    stock = [
        ("Material", figures.material or "Not given", 2.4),
        ("Thickness", f"{figures.thickness:.4g} mm" if figures.thickness else "Not given", 0.8),
        ("Coil used" if figures.is_coil else "Sheet size", size, 1.3),
        *([("Cut from", figures.from_remnant, 1.6)] if figures.from_remnant else []),
        ("Remnant left", remnant, 1.2),
        *([] if figures.price is None else [("Price", f"{figures.price:.2f}", 0.8)]),
    ]
    work = [
        ("Parts", str(figures.quantity), 0.6),
        ("Utilisation", f"{figures.utilisation:.1%}", 0.7),
        ("Mass of parts", _mass(figures.part_mass, figures), 1.8),
        ("Mass of sheet", _mass(figures.sheet_mass, figures), 1.8),
        ("Cut length", f"{figures.cut_length / 1000:.2f} m", 0.9),
        ("Travel", f"{figures.travel_length / 1000:.2f} m", 0.9),
        ("Pierces", str(figures.pierces), 0.6),
    ]
    frames = []
    for cells, high in ((stock, top), (work, top - _CELL)):
        left = _MARGIN
        for heading, value, share in cells:
            width = (page.width - 2 * _MARGIN) * share / sum(cell[2] for cell in cells)
            frames.append(frame_round((left, high - _CELL, left + width, high)))
            page.texts.append(Text(heading, complex(left + 1.5, high - 2.2), 2.1, colour=GREY))
            page.texts.append(Text(value, complex(left + 1.5, high - 6.5), 3.6).within(width - 3))
            left += width
    page.figures.append(Figure(frames, INK, 0.25))


def _mass(mass: float | None, figures: SheetFigures) -> str:
    if mass is None:
        return "Density not known" if figures.thickness else "Thickness not known"
    amount = f"{mass:.1f} kg" if mass >= 10 else f"{mass:.3g} kg"
    return amount if figures.material else f"{amount}, assuming steel"


def _draw_overview(page: Page, sheet: ShownSheet, views: Sequence[View]) -> list[ShownPart]:
    """Gives the parts that have no number."""
    unnumbered = []
    for view in views:
        draw_view(page, sheet, view)
        unnumbered += draw_numbers(page, sheet.parts, view)
        if len(views) > 1:
            left, low, right, _ = view.box_of(view.window)
            for x, along, anchor in ((left, view.window[0], 0), (right, view.window[2], 1)):
                page.texts.append(Text(f"{along:.0f} mm", complex(x, low - 2.2), 2.1, anchor, colour=GREY))
    return unnumbered


def _colours_tell(parts: Sequence[ShownPart], unnumbered: Sequence[ShownPart]) -> bool:
    """Whether each part without a number has a twin with one, and a colour that no other kind has."""
    counts = Counter(part.shape.number for part in parts)
    kinds_by_fill = Counter(map(fill_of, counts))
    lacking = Counter(part.shape.number for part in unnumbered)
    return all(count < counts[number] and kinds_by_fill[fill_of(number)] == 1 for number, count in lacking.items())


def _detail_pages(
    first: Page, title: str, sheet: ShownSheet, views: Sequence[View], unnumbered: Sequence[ShownPart], paper: Paper
) -> list[Page]:
    """Also marks their places on the first page."""
    box = (_MARGIN, _MARGIN, first.width - _MARGIN, first.height - _MARGIN - _TITLE)
    most = min(max(math.ceil(sheet.size.real / _DETAIL_LENGTH), _USUAL_DETAILS), _MOST_DETAILS)
    pages = []
    for index, detail in enumerate(details(unnumbered, sheet.size, box, views[0].scale, most)):
        letter = chr(ord("A") + index)
        page = _titled(f"{title}, detail {letter}", paper)
        draw_view(page, sheet, detail)
        draw_numbers(page, sheet.parts, detail)
        page.figures.append(Figure([frame_round(box)], GREY, 0.2, dashes=(2, 1)))
        pages.append(page)
        for view in views:
            _mark_detail(first, view, detail.window, letter)
    return pages


def _mark_detail(page: Page, view: View, window: Bounds, letter: str) -> None:
    left, low = map(max, window[:2], view.window[:2])
    right, high = map(min, window[2:], view.window[2:])
    if left < right:
        box = view.box_of((left, low, right, high))
        page.figures.append(Figure([frame_round(box)], _RED, 0.25, dashes=(1.5, 0.8)))
        above, beside = complex((box[0] + box[2]) / 2, box[3] + 1.5), complex(box[2] + 1.5, (box[1] + box[3]) / 2)
        page.texts.append(Text(letter, above if high == view.window[3] else beside, 2.6, 0.5, colour=_RED))


def _list_pages(title: str, parts: PartList, paper: Paper) -> list[Page]:
    top = paper.size[1] - _MARGIN - _TITLE
    pages = []
    for columns in parts.in_pages(top - _MARGIN):
        pages.append(_titled(f"{title}, parts", paper))
        parts.draw(pages[-1], columns, complex(_MARGIN, top))
    return pages
