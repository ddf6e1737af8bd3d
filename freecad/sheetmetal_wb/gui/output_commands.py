"""The commands that take a finished part to the shop."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import FreeCAD
import FreeCADGui

from ..core.problems import SheetMetalError
from ..document.lineage import shape_of
from ..document.parts import part_shown_by, remarks_on
from ..document.properties import DocumentObject
from ..document.units import uses_inches
from ..features.nest import Nest, add_nest
from ..features.paperwork import make_bend_list, make_drawing
from .check_panel import CheckPanel
from .commands import Command, Create, in_document
from .export_command import Export
from .macro import call, record, written
from .needs import need_drawings, need_nesting
from .part_list import PartList, listed_parts
from .selection import chosen_part
from .sequence_panel import SequencePanel
from .tasks import TaskPanel
from .tool_panels import DxfPresetsPanel, TestBendPanel

_NEST_GAP = 100  # mm between the parts and their new nest


class AddNest(Create):
    """Of the selected parts or, if none is, of all."""

    def run(self, document: Any) -> None:
        need_nesting()
        self.listed = listed_parts(document, split=False)
        super().run(document)
        self.listed.tell_what_is_left_out(self.title)

    def add(self, document: Any) -> DocumentObject:
        parts = self.listed.parts
        nest = add_nest([part.subject for part in parts], {}, document)
        nest.Quantities, nest.FollowsPart = [part.quantity for part in parts], True
        shapes = [shape_of(obj) for part in parts for obj in (part.subject, part.shown)]
        nest.Placement.Base = FreeCAD.Vector(0, _NEST_GAP + max(shape.BoundBox.YMax for shape in shapes), 0)
        return nest


def _part_and_remarks(document: Any, title: str) -> DocumentObject:
    """The one chosen part, after a word on what of it will be left out."""
    subject = chosen_part(document)
    PartList(remarks=remarks_on(part_shown_by(subject), subject)).tell_what_is_left_out(title)
    return subject


class OpenPanel(Command):
    def __init__(self, name: str, title: str, tooltip: str, panel: Callable[[Any], TaskPanel]) -> None:
        super().__init__(name, title, tooltip)
        self.panel = panel

    def run(self, document: Any) -> None:
        self.panel(document).show_for(document)


class AddPaper(Command):
    def __init__(self, name: str, title: str, tooltip: str, make: Callable[..., DocumentObject]) -> None:
        super().__init__(name, title, tooltip)
        self.make = make

    def keywords(self) -> dict[str, str]:
        return {}

    def run(self, document: Any) -> None:
        part = in_document(_part_and_remarks(document, self.title), document)
        document.openTransaction(self.title)
        before, keywords = set(document.Objects), self.keywords()
        try:
            paper = self.make(part, **keywords)
        except SheetMetalError:
            document.abortTransaction()
            raise
        (follower,) = (obj for obj in document.Objects if obj not in before and hasattr(obj, "FollowsPart"))
        follower.FollowsPart = True
        document.recompute()
        document.commitTransaction()
        record(call(self.make.__name__, part, **keywords), f"{written(follower)}.FollowsPart = True")
        _show(paper)


class AddDrawing(AddPaper):
    def keywords(self) -> dict[str, str]:
        return {"units": "inch"} if uses_inches() else {}

    def run(self, document: Any) -> None:
        need_drawings()
        super().run(document)


def _show(paper: DocumentObject) -> None:
    """As FreeCAD 1.0 opens a page or a spreadsheet, it switches to that one's workbench, which takes our tools away."""
    workbench = FreeCADGui.activeWorkbench().name()
    FreeCADGui.Selection.clearSelection()  # or the tree may bring the 3D view of what is selected back to the front
    paper.ViewObject.doubleClicked()
    FreeCADGui.activateWorkbench(workbench)


OUTPUT_COMMANDS = [
    OpenPanel(
        "Check",
        "Check",
        "Find what would be hard to make",
        lambda document: CheckPanel(listed_parts(document, needs_blank=False)),
    ),
    OpenPanel(
        "Sequence",
        "Bend sequence",
        "Plan the order of bends, and play it",
        lambda document: SequencePanel(_part_and_remarks(document, "Bend sequence")),
    ),
    AddNest(Nest),
    Export("Export", "Export…", "Write the flat pattern as DXF, the bend drawing as PDF, or the folded part"),
    AddDrawing("Drawing", "Bend drawing", "Add a TechDraw page that follows the part", make_drawing),
    AddPaper("BendList", "Bend list", "Add a spreadsheet of the part's bends that follows it", make_bend_list),
    OpenPanel("DxfPresets", "DXF presets", "Set up DXF files as each shop wants them", lambda _: DxfPresetsPanel()),
    OpenPanel("TestBend", "Test bend", "Find the K-factor from a strip that you have bent", lambda _: TestBendPanel()),
]
