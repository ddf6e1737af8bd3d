"""What every command has, and the commands that add a feature."""

from __future__ import annotations

from functools import partial
from pathlib import Path
from typing import Any

import FreeCAD
import FreeCADGui

from ..core.problems import Code, SheetMetalError
from ..features.creation import add_feature, has_source, inputs_of
from ..features.feature import Feature
from ..features.flat_pattern import FlatPattern, add_flat_pattern
from ..features.from_flat import add_from_dxf
from ..features.inputs import PartInput, PickInput, SketchInput
from ..features.models import shape_of
from ..features.nest import Nest
from ..features.placement import body_of
from ..features.properties import DocumentObject
from ..resources import icon
from .macro import record_creation
from .preferences import first_values
from .qt import ask_for_file, busy
from .selection import is_sketch, selected
from .tool_panels import AwaitPart
from .translation import tell, translated
from .view_provider import ViewProvider
from .waiting import cancellable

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


class NoPartChosen(SheetMetalError):
    """There are parts, and the user has yet to say which."""


class Cancelled(Exception):
    """The user has closed a dialog without an answer."""


class Command:
    def __init__(self, name: str, title: str, tooltip: str) -> None:
        self.name, self.title, self.tooltip = name, title, tooltip

    def GetResources(self) -> dict[str, str]:
        keys = {"Accel": f"M, {_KEYS[self.name]}"} if self.name in _KEYS else {}
        return {
            "Pixmap": icon(self.name),
            "MenuText": translated(self.title),
            "ToolTip": translated(self.tooltip),
            **keys,
        }

    def IsActive(self) -> bool:
        return FreeCAD.ActiveDocument is not None and not FreeCADGui.Control.activeDialog()

    def Activated(self) -> None:
        try:
            with busy(), cancellable():
                self.run(FreeCAD.ActiveDocument)
        except NoPartChosen:
            FreeCADGui.Control.showDialog(AwaitPart(self.name, self.title, self.Activated))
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
        self.drawing: Path | None = None
        """The file that the last object came from, if one did."""

    def run(self, document: Any) -> None:
        self.drawing = None
        document.openTransaction(self.title)
        try:
            obj = self.add(document)
        except (SheetMetalError, Cancelled):
            document.abortTransaction()
            raise
        FreeCADGui.Selection.clearSelection()
        FreeCADGui.getDocument(obj.Document.Name).setEdit(obj)
        for panel in ViewProvider.open_panels[-1:]:
            panel.record = partial(record_creation, obj, self.drawing)

    def add(self, document: Any) -> DocumentObject:
        kind: type[Feature] = self.kind
        sketches = [obj for obj, _ in selected() if is_sketch(obj)]
        names = [one.name for one in kind.inputs if isinstance(one, SketchInput)]
        inputs: dict[str, Any] = dict(zip(names, sketches, strict=False))
        if not has_source(kind):
            anchor = sketches[0] if inputs else _active_body() or document
        else:
            partners = [one.name for one in kind.inputs if isinstance(one, PartInput)]
            (anchor, elements), *others = selected_parts(document, most=1 + len(partners))
            inputs.update({name: other for name, (other, _) in zip(partners, others, strict=False)})
            for one in (one for one in kind.inputs if isinstance(one, PickInput)):
                inputs[one.name] = [element for element in elements if element.startswith(one.element)]
                elements = [element for element in elements if element not in inputs[one.name]]
        obj = add_feature(kind, anchor, inputs, first_values(kind))
        for linked in inputs_of(obj):
            linked.Visibility = False
        return obj


class Flatten(Create):
    def add(self, document: Any) -> DocumentObject:
        ((source, _),) = selected_parts(document)
        body = body_of(source)
        # The Body goes on showing its last feature, so the flat pattern follows later ones too.
        obj = add_flat_pattern(body if body is not None and body.Tip is source else source, {}, {})
        box = shape_of(source).BoundBox
        obj.Placement.Base = FreeCAD.Vector(box.XMax + box.DiagonalLength / 10, box.YMin, box.ZMin)
        return obj


class FoldFlat(Create):
    """With no sketch selected, it asks for a DXF file."""

    def add(self, document: Any) -> DocumentObject:
        if any(is_sketch(obj) for obj, _ in selected()):
            return super().add(document)
        path, _ = ask_for_file(self.title, document, {"DXF (*.dxf *.DXF)": ".dxf"})
        if path is None:
            raise Cancelled
        self.drawing = path
        return add_from_dxf(_active_body() or document, path, {})


def _active_body() -> DocumentObject | None:
    view = FreeCADGui.ActiveDocument.ActiveView
    return view.getActiveObject("pdbody") if hasattr(view, "getActiveObject") else None


def is_part(obj: DocumentObject, flats: bool = False) -> bool:
    kind = type(getattr(obj, "Proxy", None))
    if kind is Nest or (kind is FlatPattern and not flats) or is_sketch(obj):
        return False
    return bool(shape_of(obj).countElement("Face") > 1)


def selected_parts(document: Any, most: int = 1, flats: bool = False) -> list[tuple[DocumentObject, list[str]]]:
    """The selected solids or, if none is, the only one in sight."""
    picked = [(obj, elements) for obj, elements in selected() if is_part(obj, flats)]
    in_sight = (obj for obj in document.Objects if obj.isDerivedFrom("Part::Feature") and obj.Visibility)
    candidates = picked or [(obj, []) for obj in in_sight if is_part(obj, flats) and body_of(obj) is None]
    if not 1 <= len(candidates) <= (most if picked else 1):
        kind = NoPartChosen if candidates and not picked else SheetMetalError
        raise kind(Code.BAD_SELECTION, "Select one sheet metal part first, or edges or faces of it.")
    return candidates
