"""Paperwork that lives in the document and follows its part: a spreadsheet of bends, and a TechDraw page."""

from __future__ import annotations

from collections.abc import Iterable

from ..core.drawings.bend_drawing import DrawingOptions, bend_drawing
from ..core.exchange.bend_list import HEADINGS, BendRow, bend_rows
from ..core.parameters import Spec
from ..core.problems import Code, Notice, SheetMetalError
from ..core.sheet.flat import flatten
from ..core.sheet.model import Sheet
from ..document.developed import current_sheet, sheet_and_name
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
from ..document.proxy import Proxy
from ..resources import RESOURCES

_UNITS = ("", "", " deg", *[" mm"] * 5, "")
_SYMBOL_PIXELS_PER_MM = 96 / 25.4  # TechDraw takes a symbol's pixel as CSS does, at 96 to the inch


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
        bends = bend_rows(flatten(self.part(obj)[0]))
        rows = [HEADINGS[:-1], *map(_cells, bends)]  # the last column is for a plan's steps, and there is no plan here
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


class BendDrawing(_Paper):
    """Gives a page's symbol its picture, since FreeCAD 1.0 takes no Python view on a page."""

    title = "Bend drawing"
    spec = DrawingOptions

    def add_properties(self, obj: DocumentObject) -> None:
        super().add_properties(obj)
        ensure(obj, "App::PropertyString", "Picture", "The drawing as SVG", None, HIDDEN)

    def rebuild(self, obj: DocumentObject) -> Iterable[Notice]:
        options = read_spec(obj, DrawingOptions)
        page = bend_drawing(*self.part(obj), options.paper, options=options)[0]
        update(obj, "Picture", page.svg(_SYMBOL_PIXELS_PER_MM))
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


def _added(part: DocumentObject, kind: str, proxy: _Paper, spec: Spec) -> DocumentObject:
    obj = part.Document.addObject(kind, type(proxy).__name__)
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
    obj = _added(part, "Spreadsheet::SheetPython", BendList(), Spec())
    obj.setStyle("A1:I1", "bold")
    obj.recompute()
    return obj


def make_drawing(part: DocumentObject, paper: str = "A4") -> DocumentObject:
    """Add a TechDraw page with the part's bend drawing, which follows its edits.

    Args:
        part: a feature, a Body, a flat pattern or any sheet metal solid of a document.
        paper: "A4", "A3", "letter" or "tabloid".

    Returns:
        The page.

    Raises:
        SheetMetalError: `BAD_VALUE`, for another paper; `MISSING_PACKAGE`, without matplotlib; `NOT_SOLID`,
            `NOT_SHEET_METAL`, `NOT_DEVELOPABLE`, `NOT_VERIFIED` or `FLAT_OVERLAP`, if the part has no flat pattern; or
            the error that the part has.
    """
    options = spec_from_keywords(DrawingOptions, {"paper": paper})
    bend_drawing(*current_sheet(part), options.paper)  # what cannot be drawn is refused before anything is added
    import TechDraw  # noqa: F401 - it brings the types

    document, (width, height) = part.Document, options.paper.size
    page = document.addObject("TechDraw::DrawPage", "Page")
    template = document.addObject("TechDraw::DrawSVGTemplate", "Template")
    template.Template = str(RESOURCES / "templates" / f"{options.paper.value}.svg")
    page.Template = template
    drawing = _added(part, "App::FeaturePython", BendDrawing(), options)
    drawing.recompute()
    view = document.addObject("TechDraw::DrawViewSymbol", "BendDrawingView")
    _keep_pixel_size(view)
    view.Symbol = drawing.Picture
    view.setExpression("Symbol", f"{drawing.Name}.Picture")
    page.addView(view)
    view.X, view.Y, view.LockPosition = width / 2, height / 2, True
    document.recompute()
    template.Template = ""  # the document has its own copy now, and another machine has no such path
    document.recompute()
    return page
