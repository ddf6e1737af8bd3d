"""Paperwork that lives in the document and follows its part: a spreadsheet of bends, and a TechDraw page."""

from __future__ import annotations

import datetime
from collections.abc import Iterable
from dataclasses import replace
from typing import Any

from ..core.drawings.drawing_options import DrawingOptions
from ..core.drawings.single_page import single_page
from ..core.exchange.bend_list import HEADINGS, BendRow, bend_rows
from ..core.parameters import Spec
from ..core.problems import Code, Notice, SheetMetalError
from ..core.sheet.flat import flatten
from ..core.sheet.model import Sheet
from ..document.developed import current_sheet, quantity_of, sheet_and_name
from ..document.following import add_following, check_following
from ..document.properties import (
    HIDDEN,
    OUTPUT,
    DocumentObject,
    ensure,
    own_writes,
    read_spec,
    spec_from_keywords,
    update,
    write_spec,
)
from ..document.proxy import Proxy, Stateless
from ..document.techdraw.members import Members
from ..document.techdraw.page import SYMBOL_PIXELS_PER_MM, write_page
from ..document.techdraw.watching import restore_page

_UNITS = ("", "", " deg", *[" mm"] * 5, "")


class _Paper(Proxy):
    def add_properties(self, obj: DocumentObject) -> None:
        super().add_properties(obj)
        ensure(obj, "App::PropertyLinkGlobal", "Source", "The part or flat pattern that it follows")
        add_following(obj)

    def restored(self, obj: DocumentObject) -> None:
        """It keeps FreeCAD's own view provider."""

    @staticmethod
    def part(obj: DocumentObject) -> tuple[Sheet, str]:
        if obj.Source is None:
            raise SheetMetalError(Code.LOST_REFERENCE, "It has no source. Undo the deletion, or set its source.")
        check_following(obj, obj.Source)
        return sheet_and_name(obj.Source)


class BendList(_Paper):
    title = "Bend list"
    spec = Spec
    extends_own_type = True

    def add_properties(self, obj: DocumentObject) -> None:
        super().add_properties(obj)
        ensure(obj, "App::PropertyInteger", "Rows", "How many rows it has filled", 0, HIDDEN | OUTPUT)

    def rebuild(self, obj: DocumentObject) -> Iterable[Notice]:
        """Cells beside the table and below it are the user's."""
        flat = flatten(self.part(obj)[0])
        headings = ["Tools' radius" if heading == "Radius" and flat.is_for_tools else heading for heading in HEADINGS]
        rows = [headings[:-1], *map(_cells, bend_rows(flat))]  # the last column is for a plan's steps
        for number, row in enumerate(rows, 1):
            for column, cell in zip("ABCDEFGHI", row, strict=True):
                obj.set(f"{column}{number}", cell)
        for number in range(len(rows) + 1, obj.Rows + 1):
            obj.clear(f"A{number}:I{number}")
        update(obj, "Rows", len(rows))
        return ()


def _cells(bend: BendRow) -> tuple[str, ...]:
    """A value with a unit is a formula, which the spreadsheet shows in the user's units."""
    return tuple(f"={value}{unit}" if unit else str(value) for value, unit in zip(bend[:-1], _UNITS, strict=True))


def _drawing_options(obj: DocumentObject) -> DrawingOptions:
    options = read_spec(obj, DrawingOptions)
    return replace(options, quantity=options.quantity or quantity_of(obj.Source))


class BendDrawing(_Paper):
    """Gives its picture to a page that is one symbol, as saved documents have it. A new page has `DrawingViews`."""

    title = "Bend drawing"
    spec = DrawingOptions

    def add_properties(self, obj: DocumentObject) -> None:
        super().add_properties(obj)
        ensure(obj, "App::PropertyString", "Picture", "The drawing as SVG", None, HIDDEN)

    def rebuild(self, obj: DocumentObject) -> Iterable[Notice]:
        page = single_page(*self.part(obj), _drawing_options(obj))
        update(obj, "Picture", page.svg(SYMBOL_PIXELS_PER_MM))
        return ()

    def restored(self, obj: DocumentObject) -> None:
        """A file from an older FreeCAD, or one saved with no GUI, does not say how its symbol is scaled."""
        for user in obj.InList:
            if user.isDerivedFrom("TechDraw::DrawViewSymbol"):
                _keep_pixel_size(user)


def _keep_pixel_size(symbol: DocumentObject) -> None:
    """From FreeCAD 1.1, a symbol's pixel is 0.1 mm unless its view is told to scale as before."""
    if not getattr(symbol.ViewObject, "LegacyScaling", True):
        symbol.ViewObject.LegacyScaling = True


class DrawingViews(_Paper):
    """Keeps a page's views, dimensions, table and title block in step with the part. It holds the views' shapes."""

    title = "Bend drawing"
    spec = DrawingOptions

    def add_properties(self, obj: DocumentObject) -> None:
        super().add_properties(obj)
        # A plain link would make FreeCAD skip this object whenever a dimension of the user's has an error.
        ensure(obj, "App::PropertyLinkHidden", "Page", "The page that it draws on", None, HIDDEN)
        ensure(obj, "App::PropertyString", "Written", "What it last wrote to the page", None, HIDDEN | OUTPUT)

    def rebuild(self, obj: DocumentObject) -> Iterable[Notice]:
        if obj.Page is not None:
            with own_writes():
                write_page(obj, *self.part(obj), _drawing_options(obj), _new_view_shape)
        return ()

    def restored(self, obj: DocumentObject) -> None:
        if obj.Page is not None:
            restore_page(obj)


class ViewShape(Stateless):
    """Marks the shape of a view as an output, so that it is not taken for a part."""

    is_feature = False


def _new_view_shape(members: Members, name: str, role: str) -> DocumentObject:
    obj = members.add("Part::FeaturePython", name, role)
    obj.Proxy = ViewShape()
    obj.Visibility = False
    obj.setEditorMode("Placement", ["Hidden"])
    members.drawing.addObject(obj)
    return obj


def _added(part: DocumentObject, kind: str, name: str, proxy: _Paper, spec: Spec) -> DocumentObject:
    obj = part.Document.addObject(kind, name)
    with own_writes():
        obj.Proxy = proxy
        proxy.add_properties(obj)
        write_spec(obj, spec)
        obj.Source = part
    return obj


def make_bend_list(part: DocumentObject) -> DocumentObject:
    """Add a spreadsheet of the part's bends, which follows its edits.

    Args:
        part: a feature, a Body, a flat pattern or any sheet metal solid of a document.

    Returns:
        The spreadsheet, with a row for each bend, in mm and degrees.

    Raises:
        SheetMetalError: `NOT_SOLID`, `NOT_SHEET_METAL`, `NOT_DEVELOPABLE`, `NOT_VERIFIED` or `FLAT_OVERLAP`, if the
            part has no flat pattern; or the error that the part has.
    """
    import Spreadsheet  # noqa: F401 - it brings the type

    flatten(current_sheet(part)[0])  # a part with no flat pattern is refused before anything is added
    obj = _added(part, "Spreadsheet::SheetPython", "BendList", BendList(), Spec())
    obj.setStyle("A1:I1", "bold")
    obj.recompute()
    return obj


def make_drawing(part: DocumentObject, paper: str = "A4", **options: Any) -> DocumentObject:
    """Add a TechDraw page with dimensioned views of the part, flat and folded, which follow its edits.

    Args:
        part: a feature, a Body, a flat pattern or any sheet metal solid of a document.
        paper: "A4", "A3", "letter" or "tabloid".

    Keyword Args:
        units ("mm" | "inch", default "mm"): Of every size on the drawing.
        tolerances (text, default ""): The tolerance note. With none, it is ±0.2 mm cut, ±0.5 mm across bends and ±1°.
        revision (text, default ""): For the title block.
        date (text, default ""): For the title block. With none, it is the day of drawing.
        quantity (whole number, 0 to 1000000000, default 0): How many to make. With 0, it is the part's own, if that is
            known.

    Returns:
        The page. The folder `BendDrawing` beside it has these values as its properties.

    Raises:
        SheetMetalError: `BAD_VALUE`, for another paper or unit; `MISSING_PACKAGE`, without matplotlib; `NOT_SOLID`,
            `NOT_SHEET_METAL`, `NOT_DEVELOPABLE`, `NOT_VERIFIED` or `FLAT_OVERLAP`, if the part has no flat pattern; or
            the error that the part has. Nothing is then added.
        TypeError: for a keyword that is not listed.
    """
    spec = spec_from_keywords(DrawingOptions, {"paper": paper, **options})
    spec = replace(spec, date=spec.date or datetime.date.today().isoformat())
    flatten(current_sheet(part)[0])  # a part with no flat pattern is refused before anything is added
    import TechDraw  # noqa: F401 - it brings the types

    document = part.Document
    page = document.addObject("TechDraw::DrawPage", "Page")
    page.Template = document.addObject("TechDraw::DrawSVGTemplate", "Template")
    drawing = _added(part, "App::DocumentObjectGroupPython", "BendDrawing", DrawingViews(), spec)
    drawing.Page = page
    if error := drawing.Proxy.try_rebuild(drawing):
        template, page.Template = page.Template, None  # with no undo, FreeCAD 0.20 would free it twice
        for obj in (*page.Views[::-1], *drawing.Group, drawing, page, template):
            document.removeObject(obj.Name)
        raise error
    drawing.purgeTouched()
    document.recompute()
    return page
