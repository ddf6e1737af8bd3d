"""The commands that take a finished part to the shop."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import Any

import FreeCAD
import FreeCADGui

from ..core.exchange.files import PathLike, file_name
from ..core.problems import SheetMetalError, counted
from ..features import exporting, library
from ..features.models import shape_of
from ..features.nest import Nest, add_nest, export_nest
from ..features.paperwork import make_bend_list, make_drawing
from ..features.properties import DocumentObject
from .commands import Command, Create, selected_parts
from .macro import call, record
from .qt import ask_for_file, ask_for_folder
from .selection import selected
from .sequence_panel import SequencePanel
from .tool_panels import CheckPanel, DxfPresetsPanel, TestBendPanel

Writer = Callable[[DocumentObject, PathLike], None]

_WRITERS: dict[str, tuple[str, Writer]] = {
    "Bend drawing": (".pdf", exporting.export_pdf),
    "Bend list": (".csv", exporting.export_bend_list),
    "Picture": (".svg", exporting.export_svg),
    "Report": (".json", exporting.export_report),
    "Folded part": (".step", exporting.export_step),
    "Folded part for web viewers": (".glb", exporting.export_glb),
}


def chosen_part(document: Any) -> DocumentObject:
    """The selected part or the only one; its flat pattern if it has one, since that may set the bend rule."""
    flats = [obj for obj in document.Objects if exporting.is_flat_pattern(obj)]
    part = flats[0] if len(flats) == 1 and not selected() else selected_parts(document, flats=True)[0][0]
    return exporting.flat_pattern_of(part)


class Export(Command):
    def run(self, document: Any) -> None:
        for nest in (obj for obj, _ in selected() if isinstance(getattr(obj, "Proxy", None), Nest)):
            if folder := ask_for_folder(self.title, document):
                FreeCADGui.getMainWindow().statusBar().showMessage(
                    f"Wrote {counted(len(export_nest(nest, folder)['sheets']), 'sheet')}", 8000
                )
                record(call("export_nest", nest, folder))
            return
        part = chosen_part(document)
        _, name = exporting.current_sheet(part)
        presets: dict[str, tuple[str, Writer]] = {
            f"DXF, {preset}": (".dxf", partial(exporting.export_dxf, preset=preset))
            for preset in library.entries("dxf_presets")
        }
        writers = {f"{title} (*{one[0]})": one for title, one in {**presets, **_WRITERS}.items()}
        path, chosen = ask_for_file(
            self.title, document, {key: one[0] for key, one in writers.items()}, file_name(name)
        )
        if path is not None:
            # An ending that the user has typed wins over the filter.
            usual = writers.get(chosen, next(iter(writers.values())))
            _, write = next((one for one in (usual, *writers.values()) if one[0] == path.suffix.lower()), usual)
            write(part, path)
            record(call(getattr(write, "func", write).__name__, part, path, **getattr(write, "keywords", {})))
            FreeCADGui.getMainWindow().statusBar().showMessage(f"Wrote {path}", 8000)


class AddNest(Create):
    """Of the selected parts or, if none is, of every flat pattern."""

    def add(self, document: Any) -> DocumentObject:
        flats = [obj for obj in document.Objects if exporting.is_flat_pattern(obj)]
        parts = (
            flats if flats and not selected() else [obj for obj, _ in selected_parts(document, most=10_000, flats=True)]
        )
        nest = add_nest([exporting.flat_pattern_of(part) for part in parts], {})
        nest.Placement.Base = FreeCAD.Vector(0, 100 + max(shape_of(part).BoundBox.YMax for part in parts), 0)
        return nest


class OpenPanel(Command):
    def __init__(self, name: str, title: str, tooltip: str, panel: Callable[[Any], object]) -> None:
        super().__init__(name, title, tooltip)
        self.panel = panel

    def run(self, document: Any) -> None:
        FreeCADGui.Control.showDialog(self.panel(document))


class AddPaper(Command):
    def __init__(self, name: str, title: str, tooltip: str, make: Callable[[DocumentObject], DocumentObject]) -> None:
        super().__init__(name, title, tooltip)
        self.make = make

    def run(self, document: Any) -> None:
        part = chosen_part(document)
        document.openTransaction(self.title)
        try:
            paper = self.make(part)
        except SheetMetalError:
            document.abortTransaction()
            raise
        document.commitTransaction()
        record(call(self.make.__name__, part))
        paper.ViewObject.doubleClicked()


OUTPUT_COMMANDS = [
    OpenPanel("Check", "Check", "Find what would be hard to make", lambda document: CheckPanel(chosen_part(document))),
    OpenPanel(
        "Sequence",
        "Bend sequence",
        "Plan the order of bends, and play it",
        lambda document: SequencePanel(chosen_part(document)),
    ),
    AddNest(Nest),
    Export("Export", "Export…", "Write the flat pattern as DXF, the bend drawing as PDF, or the folded part"),
    AddPaper("Drawing", "Bend drawing", "Add a TechDraw page that follows the part", make_drawing),
    AddPaper("BendList", "Bend list", "Add a spreadsheet of the part's bends that follows it", make_bend_list),
    OpenPanel("DxfPresets", "DXF presets", "Set up DXF files as each shop wants them", lambda _: DxfPresetsPanel()),
    OpenPanel("TestBend", "Test bend", "Find the K-factor from a strip that you have bent", lambda _: TestBendPanel()),
]
