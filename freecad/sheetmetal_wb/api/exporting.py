"""Writing a document object's flat pattern, paperwork or folded solid to a file."""

from __future__ import annotations

import time
from dataclasses import replace
from pathlib import Path
from typing import Any

import FreeCAD

from ..core.brep.kernel import Shape
from ..core.brep.solid import build_solid
from ..core.drawings.bend_drawing import DrawingOptions, bend_drawing
from ..core.drawings.pdf import write_pdf
from ..core.drawings.setup_sheet import setup_sheet
from ..core.drawings.svg import write_svg
from ..core.exchange.bend_list import write_bend_list
from ..core.exchange.cad.solid_files import write_glb, write_step
from ..core.exchange.dxf.options import DxfOptions
from ..core.exchange.dxf.writing import write_dxf
from ..core.exchange.files.writing import PathLike
from ..core.exchange.reports.report import Report, unfolded_entry
from ..core.sequencing.plan import Plan
from ..core.sheet.flat import FlatPattern as FlatFigure
from ..core.sheet.flat import flatten
from ..core.sheet.model import Sheet
from ..document import library
from ..document.developed import current_sheet, quantity_of
from ..document.models import model_of, solid_of
from ..document.parts import is_flat_pattern
from ..document.properties import DocumentObject, amended
from ..document.unfolded import Unfolded


def _numbered(sheet: Sheet, plan: Plan | None) -> FlatFigure:
    """The flat pattern, with each bend's steps if there is a plan."""
    return plan.numbered(flatten(plan.blank_of(sheet))) if plan else flatten(sheet)


def export_dxf(
    part: DocumentObject, path: PathLike, preset: PathLike | None = None, plan: Plan | None = None, **options: Any
) -> None:
    """Write the layered DXF of a part's flat pattern. Keywords win over the preset, and that over the defaults.

    Args:
        part: a feature, a Body, a flat pattern, any sheet metal solid of a document, or what `unfold` gave.
        path: the file to write. One that is there is replaced.
        preset: the name of a DXF preset, such as "press brake", or its INI file. With none, it is "Default".
        plan: what `plan_bends` gave for this part, to give each bend its step.

    Keyword Args:
        units ("mm" | "inch", default "mm"): R12 cannot declare its unit, so tell the shop.
        precision (whole number, 2 to 12, default 9): Decimals of coordinates.
        version ("r12" | "2000" | "2004" | "2007" | "2010" | "2013" | "2018", default "2010"): Of the DXF format.
        polylines (default True): Each contour as one polyline, and not as single lines and arcs.
        bend_lines ("centre" | "tangents" | "ticks" | "none", default "centre"): How each bend is marked.
        tick_length (mm, default 5): Of the mark at each end of a bend.
        bend_notes (default False): Number, direction, angle and radius beside each bend.
        bend_table (default False): All bends as text, below the blank.
        part_number (text, default ""): Text to etch; {name} stands for the part's name.
        etch_strokes (default False): Draw the part number as single strokes, for programs that drop text.
        text_height (mm, default 4): Of notes and the part number.
        grain (default False): An arrow for the rolling direction.
        grain_angle (degrees, -180 to 180, default 0): Of the arrow, from the blank's long side.
        side_up ("top" | "bottom", default "top"): The side that faces the viewer.
        one_layer (default False): All on the cut layer, for programs that tell lines apart by colour.
        cut_layer (text, default "CUT"): Name of the layer CUT.
        cut_colour (whole number, 1 to 255, default 1): DXF colour number of the layer CUT.
        bend_up_layer (text, default "BEND_UP"): Name of the layer BEND_UP.
        bend_up_colour (whole number, 1 to 255, default 5): DXF colour number of the layer BEND_UP.
        bend_up_line_type ("continuous" | "dashed" | "center" | "dotted" | "phantom", default "continuous"): Of the
            lines on the layer BEND_UP.
        bend_down_layer (text, default "BEND_DOWN"): Name of the layer BEND_DOWN.
        bend_down_colour (whole number, 1 to 255, default 4): DXF colour number of the layer BEND_DOWN.
        bend_down_line_type ("continuous" | "dashed" | "center" | "dotted" | "phantom", default "continuous"): Of the
            lines on the layer BEND_DOWN.
        form_layer (text, default "FORM"): Name of the layer FORM.
        form_colour (whole number, 1 to 255, default 2): DXF colour number of the layer FORM.
        form_line_type ("continuous" | "dashed" | "center" | "dotted" | "phantom", default "continuous"): Of the lines
            on the layer FORM.
        etch_layer (text, default "ETCH"): Name of the layer ETCH.
        etch_colour (whole number, 1 to 255, default 3): DXF colour number of the layer ETCH.
        etch_line_type ("continuous" | "dashed" | "center" | "dotted" | "phantom", default "continuous"): Of the lines
            on the layer ETCH.
        grain_layer (text, default "GRAIN"): Name of the layer GRAIN.
        grain_colour (whole number, 1 to 255, default 6): DXF colour number of the layer GRAIN.
        notes_layer (text, default "NOTES"): Name of the layer NOTES.
        notes_colour (whole number, 1 to 255, default 7): DXF colour number of the layer NOTES.

    A length may also be text, such as "0.5 in".

    Raises:
        SheetMetalError: `BAD_VALUE`, for an unknown preset or a value out of range; `OUT_OF_DATE`, if the plan is of
            another part or from before an edit; `MISSING_PACKAGE`, without ezdxf; `CANNOT_WRITE`, which leaves an old
            file whole; `NOT_SOLID`, `NOT_SHEET_METAL`, `NOT_DEVELOPABLE`, `NOT_VERIFIED` or `FLAT_OVERLAP`, if the part
            has no flat pattern; or the error that the part has.
        TypeError: for a keyword that is not listed.
    """
    sheet, name = current_sheet(part)
    flat = _numbered(sheet, plan)
    chosen = library.settings(DxfOptions, "dxf_presets", preset)
    write_dxf(flat, path, amended(chosen, options), name)


def export_svg(part: DocumentObject, path: PathLike) -> None:
    """Write a picture of the folded part beside its flat pattern.

    Args:
        part: a feature, a Body, a flat pattern, any sheet metal solid of a document, or what `unfold` gave.
        path: the file to write. One that is there is replaced.

    Raises:
        SheetMetalError: `CANNOT_WRITE`, which leaves an old file whole; `NOT_SOLID`, `NOT_SHEET_METAL`,
            `NOT_DEVELOPABLE`, `NOT_VERIFIED` or `FLAT_OVERLAP`, if the part has no flat pattern; or the error that the
            part has.
    """
    write_svg(*current_sheet(part), path)


def export_pdf(
    part: DocumentObject, path: PathLike, paper: str = "A4", plan: Plan | None = None, **options: Any
) -> None:
    """Write the bend drawing, to scale; with a plan, also the set-up sheet.

    Args:
        part: a feature, a Body, a flat pattern, any sheet metal solid of a document, or what `unfold` gave.
        path: the file to write. One that is there is replaced.
        paper: "A4", "A3", "letter" or "tabloid".
        plan: what `plan_bends` gave for this part, to give each bend its step.

    Keyword Args:
        units ("mm" | "inch", default "mm"): Of every size on the drawing.
        tolerances (text, default ""): The tolerance note. With none, it is ±0.2 mm cut, ±0.5 mm across bends and ±1°.
        revision (text, default ""): For the title block.
        date (text, default ""): For the title block. With none, it is the day of drawing.
        quantity (whole number, 0 to 1000000000, default 0): How many to make. With 0, it is the part's own, if that is
            known.

    Raises:
        SheetMetalError: `BAD_VALUE`, for another paper or unit; `OUT_OF_DATE`, if the plan is of another part or from
            before an edit; `MISSING_PACKAGE`, without matplotlib; `CANNOT_WRITE`, which leaves an old file whole;
            `NOT_SOLID`, `NOT_SHEET_METAL`, `NOT_DEVELOPABLE`, `NOT_VERIFIED` or `FLAT_OVERLAP`, if the part has no flat
            pattern; or the error that the part has.
        TypeError: for a keyword that is not listed.
    """
    sheet, name = current_sheet(part)
    drawing = amended(DrawingOptions(), {"paper": paper, **options})
    drawing, size = replace(drawing, quantity=drawing.quantity or quantity_of(part)), drawing.paper
    pages = bend_drawing(sheet, name, size, _numbered(sheet, plan), drawing)
    if plan:
        pages += setup_sheet(plan, name, size, drawing)
    for notice in write_pdf(pages, name, path):
        FreeCAD.Console.PrintWarning(f"{name}: {notice}\n")


def export_bend_list(part: DocumentObject, path: PathLike, plan: Plan | None = None) -> None:
    """Write the part's bends as CSV, in mm and degrees.

    Args:
        part: a feature, a Body, a flat pattern, any sheet metal solid of a document, or what `unfold` gave.
        path: the file to write. One that is there is replaced.
        plan: what `plan_bends` gave for this part, to give each bend its step.

    Raises:
        SheetMetalError: `OUT_OF_DATE`, if the plan is of another part or from before an edit; `CANNOT_WRITE`, which
            leaves an old file whole; `NOT_SOLID`, `NOT_SHEET_METAL`, `NOT_DEVELOPABLE`, `NOT_VERIFIED` or
            `FLAT_OVERLAP`, if the part has no flat pattern; or the error that the part has.
    """
    write_bend_list(_numbered(current_sheet(part)[0], plan), path)


def export_step(part: DocumentObject, path: PathLike) -> None:
    """Write the folded part as STEP.

    Args:
        part: a feature, a Body, a flat pattern, any sheet metal solid of a document, or what `unfold` gave.
        path: the file to write. One that is there is replaced.

    Raises:
        SheetMetalError: `CANNOT_WRITE`, which leaves an old file whole; `NOT_SOLID`, `NOT_SHEET_METAL`,
            `NOT_DEVELOPABLE` or `NOT_VERIFIED`, if the part cannot be taken as sheet metal; or the error that the part
            has.
    """
    write_step(*_folded(part), path)


def export_glb(part: DocumentObject, path: PathLike) -> None:
    """Write the folded part as binary glTF, which web viewers show.

    Args:
        part: a feature, a Body, a flat pattern, any sheet metal solid of a document, or what `unfold` gave.
        path: the file to write. One that is there is replaced.

    Raises:
        SheetMetalError: `CANNOT_WRITE`, which leaves an old file whole; `NOT_SOLID`, `NOT_SHEET_METAL`,
            `NOT_DEVELOPABLE` or `NOT_VERIFIED`, if the part cannot be taken as sheet metal; or the error that the part
            has.
    """
    write_glb(*_folded(part), path)


def _folded(part: DocumentObject) -> tuple[Shape, str]:
    sheet, name = current_sheet(part)
    if isinstance(part, Unfolded):
        return part._solid, name
    source = part.Source if is_flat_pattern(part) else part
    has_flat_bends = bool(model_of(source).sheet.unfolded)  # after an Unfold feature, its own solid is not folded
    return build_solid(sheet) if has_flat_bends else solid_of(source), name


def export_report(part: DocumentObject, path: PathLike) -> None:
    """Write the part's figures, bends and warnings as JSON, in mm, degrees and kg, as the command line does.

    Args:
        part: a feature, a Body, a flat pattern, any sheet metal solid of a document, or what `unfold` gave.
        path: the file to write. One that is there is replaced.

    Raises:
        SheetMetalError: `CANNOT_WRITE`, which leaves an old file whole; `NOT_SOLID`, `NOT_SHEET_METAL`,
            `NOT_DEVELOPABLE`, `NOT_VERIFIED` or `FLAT_OVERLAP`, if the part has no flat pattern; or the error that the
            part has.
    """
    start = time.perf_counter()
    sheet, name = current_sheet(part)
    entry = unfolded_entry(name, flatten(sheet), quantity=1, dxf=None)
    source = name if isinstance(part, Unfolded) else Path(part.Document.FileName).name or part.Document.Label
    Report(source, 0.0, time.perf_counter() - start, [entry]).write(path)
