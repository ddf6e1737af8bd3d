"""What every command has, and the commands that add a feature."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import Any

import FreeCAD
import FreeCADGui
import numpy as np

from ..core.messages import Message
from ..core.problems import Code, SheetMetalError
from ..document.bodies import can_take_over, make_part
from ..document.creation import add_feature, has_source, inputs_of
from ..document.feature import Feature
from ..document.inputs import PartInput, PickInput, SketchInput
from ..document.lineage import is_body, is_copy, is_ours, is_solid, last_stages
from ..document.parts import part_shown_by
from ..document.placement import body_of, source_of
from ..document.properties import DocumentObject
from ..features.flat_pattern import add_following_flat_pattern
from ..features.nest import Nest
from ..resources import icon
from .framing import FROM_ABOVE, bring_into_view, is_well_in_view, look_at, place_beside, solids_in_sight
from .groundwork import Groundwork
from .macro import Origins, record, record_creation
from .preferences import first_values
from .qt import busy
from .selection import NoPartChosen, active_object, active_view, chosen_part, is_sketch, selected
from .sketch_places import move_into_body
from .sketching import SketchDetour, offer_way_back
from .tool_panels import AwaitPart
from .translation import tell, translated
from .view3d.targets import Targets
from .view_provider import ViewProvider
from .waiting import cancellable

PREFIX = "SheetMetalShop_"

_KEYS = {
    "Base": "B",
    "Flange": "F",
    "Hem": "H",
    "Jog": "J",
    "Cutout": "C",
    "FlatPattern": "U",
    "Nest": "N",
    "Export": "E",
}
"""Each is typed after M."""


class Cancelled(Exception):
    """The user has closed a dialog without an answer."""


class Command:
    needs_document = True

    def __init__(self, name: str, title: str, tooltip: str) -> None:
        self.name, self.title, self.tooltip = name, title, tooltip
        self.full_name = PREFIX + name

    def GetResources(self) -> dict[str, str]:
        keys = {"Accel": f"M, {_KEYS[self.name]}"} if self.name in _KEYS else {}
        return {
            "Pixmap": icon(self.name),
            "MenuText": translated(self.title),
            "ToolTip": translated(self.tooltip),
            **keys,
        }

    def IsActive(self) -> bool:
        has_all_it_needs = FreeCAD.ActiveDocument is not None or not self.needs_document
        return has_all_it_needs and not FreeCADGui.Control.activeDialog()

    def Activated(self) -> None:
        self.attempt(partial(self.run, FreeCAD.ActiveDocument))

    def attempt(self, step: Callable[[], None]) -> None:
        """Do some of the command's work, and tell the user what stops it."""
        try:
            with busy(), cancellable():
                step()
        except NoPartChosen:
            AwaitPart(self.name, self.title, self.Activated).show_for(FreeCAD.ActiveDocument)
        except SheetMetalError as error:
            if error.code is not Code.CANCELLED:
                tell(self.title, error.message)
        except Cancelled:
            return

    def run(self, document: Any) -> None:
        raise NotImplementedError


class Create(Command):
    """Adds an object for what is selected, and opens its panel in the same transaction."""

    def __init__(self, kind: Any) -> None:
        super().__init__(kind.__name__, kind.title, kind.__doc__.splitlines()[0].rstrip("."))
        self.kind = kind
        self.origins = Origins()
        self.needs_document = has_source(kind)

    def run(self, document: Any) -> None:
        self.go_on(Groundwork(document))

    def go_on(self, groundwork: Groundwork) -> None:
        try:
            if (link := self.missing_sketch()) is not None:
                again = partial(self.attempt, partial(self.go_on, groundwork))
                SketchDetour(self.kind, link, groundwork, again).begin()
            else:
                self._add_and_edit(groundwork)
        except (SheetMetalError, Cancelled):
            groundwork.discard()
            raise

    def missing_sketch(self) -> SketchInput | None:
        """The first that the feature needs, and that is not selected."""
        links = [link for link in self.kind.inputs if isinstance(link, SketchInput)]
        given = sum(is_sketch(obj) for obj, _ in selected())
        return next((link for link in links[given:] if link.required), None)

    def _add_and_edit(self, groundwork: Groundwork) -> None:
        document = groundwork.document
        is_first_solid = not self.needs_document and not solids_in_sight(document)
        self.origins = Origins()
        document.openTransaction(self.title)
        try:
            obj = self.add(document)
        except (SheetMetalError, Cancelled):
            document.abortTransaction()
            raise
        drawn = [made for made in groundwork.objects if not is_body(made)]
        moves = [line for sketch in drawn for line in move_into_body(sketch, obj)]
        FreeCADGui.Selection.clearSelection()
        FreeCADGui.getDocument(obj.Document.Name).setEdit(obj)
        panel = next((panel for panel in ViewProvider.open_panels if panel.obj is obj), None)
        if panel is None:
            return
        panel.record = partial(_record, obj, self.origins, moves)
        was_in_view = source_of(obj) is not None and is_well_in_view([source_of(obj)])
        panel.on_accept = partial(self._accepted, obj, self.origins, was_in_view)
        if not self.needs_document:
            panel.on_preview = partial(self.show, obj)
        self.offer_way_back(panel, groundwork)
        if is_first_solid:
            look_at([obj])
        else:
            self.show(obj)

    def offer_way_back(self, panel: Any, groundwork: Groundwork) -> None:
        if not groundwork.is_empty():
            offer_way_back(panel, groundwork)

    def _accepted(self, obj: DocumentObject, origins: Origins, was_in_view: bool) -> None:
        if origins.part is not None or not self.needs_document:
            _activate(body_of(obj))
        if was_in_view and obj.Proxy.is_feature:  # its new walls may reach out of the picture
            bring_into_view([obj])
        self.show(obj)

    def show(self, obj: DocumentObject) -> None:
        """Bring it into view, if it is a thing of its own. Whoever adds to a part has the view that they want."""
        if not self.needs_document:
            bring_into_view([obj])
        elif isinstance(obj.Proxy, Nest):
            bring_into_view([obj], FROM_ABOVE)

    def add(self, document: Any) -> DocumentObject:
        kind: type[Feature] = self.kind
        sketches = [obj for obj, _ in selected() if is_sketch(obj)]
        names = [link.name for link in kind.inputs if isinstance(link, SketchInput)]
        inputs: dict[str, Any] = dict(zip(names, sketches, strict=False))
        if has_source(kind):
            anchor = self._source(document, inputs)
            obj = add_feature(kind, anchor, inputs, first_values(kind))
        else:
            body = self.empty_body(document, sketches[0] if inputs else None)
            obj = add_feature(kind, body, inputs, first_values(kind))
        for linked in inputs_of(obj):
            linked.Visibility = False
        return obj

    def empty_body(self, document: Any, sketch: DocumentObject | None, name: str = "") -> DocumentObject:
        """The sketch's Body or the active one, if it has no solid yet; or else a new one."""
        at_hand = active_object("pdbody") if sketch is None else body_of(sketch)
        if at_hand is not None and at_hand.Tip is None:
            return at_hand
        self.origins.part = sketch or active_object("part") or document
        others = solids_in_sight(document) if self.origins.part is document else []
        body = make_part(self.origins.part, name)
        body.Placement.Base = place_beside(others)
        return body

    def _source(self, document: Any, inputs: dict[str, Any]) -> DocumentObject:
        """The stage to work on. The picks on it, and any other parts, go into `inputs`."""
        partners = [link.name for link in self.kind.inputs if isinstance(link, PartInput)]
        picked = [(obj, elements) for obj, elements in selected() if _can_be_worked_on(obj)]
        if len(picked) > 1 + len(partners):
            raise SheetMetalError(Code.BAD_SELECTION, "Select one sheet metal part first, or edges or faces of it.")
        (source, elements), *others = picked or [(part_shown_by(chosen_part(document)), [])]
        inputs.update({name: other for name, (other, _) in zip(partners, others, strict=False)})
        if not elements and not is_copy(source):  # the feature that was last edited is often still selected
            source = last_stages(source)[0]
        for picks in self.kind.inputs:
            if isinstance(picks, PickInput) and not picks.advanced:
                inputs[picks.name] = [element for element in elements if element.startswith(picks.element)]
                elements = [element for element in elements if element not in inputs[picks.name]]
                inputs[picks.name] += _edges_of_thin_faces(source, picks) if elements else []
        if can_take_over(source) and not is_ours(source):
            self.origins.part = source
            return make_part(source)
        return source


class Flatten(Create):
    def add(self, document: Any) -> DocumentObject:
        part = in_document(part_shown_by(chosen_part(document)), document)
        return add_following_flat_pattern(part)

    def show(self, obj: DocumentObject) -> None:
        bring_into_view([obj, part_shown_by(obj)])


def in_document(part: DocumentObject, document: Any) -> DocumentObject:
    """What follows a part lives in the part's own document."""
    if part.Document is not document:
        raise SheetMetalError(
            Code.BAD_SELECTION,
            Message(
                "{part} is linked from {document}. Open that, and add it there.",
                part=part.Label,
                document=part.Document.Label,
            ),
        )
    return part


def _edges_of_thin_faces(source: DocumentObject, picks: PickInput) -> list[str]:
    """A click that was meant for an edge often lands on the thin face beside it."""
    targets, found = Targets(source, picks), []
    for item in FreeCADGui.Selection.getSelectionEx():
        for name, point in zip(item.SubElementNames, getattr(item, "PickedPoints", ()), strict=False):
            if name.rpartition(".")[2].startswith("Face"):
                found.append(targets.edge_beside(np.array(point)))
    return [name for name in found if name is not None]


def _can_be_worked_on(obj: DocumentObject) -> bool:
    return is_solid(obj) and not is_sketch(obj)


def _record(obj: DocumentObject, origins: Origins, further_lines: list[str]) -> None:
    record_creation(obj, origins)
    if further_lines:
        record(*further_lines)


def _activate(body: DocumentObject) -> None:
    """So that the next sketch goes into it."""
    view = active_view()
    if hasattr(view, "setActiveObject"):
        view.setActiveObject("pdbody", body)
