"""The sheet behind any document object, ours or not.

Sheets are not saved. Each is worked out from the object's properties or its solid, and
remembered for as long as the object keeps the very shape that went with it.
"""

from __future__ import annotations

from collections import OrderedDict
from dataclasses import dataclass, replace
from typing import Protocol, runtime_checkable

from ..core.brep.kernel import Part, Shape, frame_of
from ..core.brep.patching import Original, can_be_rebuilt, patched_solid
from ..core.brep.solid import build_solid
from ..core.geometry.frame import Frame
from ..core.materials.bend_rule import BendRule
from ..core.problems import Code, SheetMetalError
from ..core.recognition.healing import solids_in
from ..core.recognition.piece_names import with_lasting_names
from ..core.recognition.recognise import recognise
from ..core.recognition.transfer import transferred
from ..core.sheet.model import Sheet
from .placement import between_containers
from .properties import DocumentObject

_MOST_REMEMBERED = 512


@dataclass(frozen=True)
class Model:
    """A sheet and, if it shows less than its solid has, the original that it came from."""

    sheet: Sheet
    original: Original | None = None

    def moved(self, frame: Frame | None) -> Model:
        return self if frame is None else replace(self, sheet=self.sheet.moved(frame))

    def solid(self) -> Shape:
        return patched_solid(self.original, self.sheet) if self.original else build_solid(self.sheet)


@runtime_checkable
class Modelled(Protocol):
    def model(self, obj: DocumentObject) -> Model:
        """Before the object's own placement."""


_remembered: OrderedDict[str, tuple[Shape, Model]] = OrderedDict()


def remember(obj: DocumentObject, shape: Shape, model: Model) -> None:
    _remembered[obj.FullName] = (shape, model)
    _remembered.move_to_end(obj.FullName)
    if len(_remembered) > _MOST_REMEMBERED:
        _remembered.popitem(last=False)


def is_ours(obj: DocumentObject) -> bool:
    return isinstance(getattr(obj, "Proxy", None), Modelled)


def shape_of(obj: DocumentObject) -> Shape:
    return obj.Shape if obj.isDerivedFrom("Part::Feature") else Part.getShape(obj)


def model_of(obj: DocumentObject, user: DocumentObject | None = None) -> Model:
    """In the coordinates that the object is placed in, or that `user` is."""
    return _placed_model(obj).moved(between_containers(obj, user) if user is not None else None)


def _placed_model(obj: DocumentObject) -> Model:
    shape = shape_of(obj)
    shown = _shown_object(obj)
    if shown is not None and not shape.isNull() and shape.isPartner(theirs := shape_of(shown)):
        return _placed_model(shown).moved(frame_of(shape.Placement.multiply(theirs.Placement.inverse())))
    known_shape, model = _remembered.get(obj.FullName, (None, None))
    is_same = known_shape is not None and (known_shape.isPartner if is_ours(obj) else known_shape.isSame)(shape)
    if model is None or not is_same:
        model = obj.Proxy.model(obj) if is_ours(obj) else _recognised(obj, shape)
        if not shape.isNull():
            remember(obj, shape, model)
    return model.moved(frame_of(obj.Placement)) if is_ours(obj) and not obj.Placement.isIdentity() else model


def _shown_object(obj: DocumentObject) -> DocumentObject | None:
    """The object whose shape a Body or Link only shows."""
    if obj.isDerivedFrom("PartDesign::Body"):
        return obj.Tip
    linked = obj.getLinkedObject(False)
    return linked if linked is not obj else None


def only_solid(label: str, shape: Shape) -> Shape:
    solids = [] if shape.isNull() else solids_in(shape)
    if len(solids) != 1:
        remedy = "Split it with Part > Compound > Explode, and choose one." if solids else "Choose a sheet metal solid."
        raise SheetMetalError(Code.NOT_SOLID, f"{label} has {len(solids) or 'no'} solids. {remedy}")
    return solids[0]


def upstream_sheet(obj: DocumentObject) -> Sheet | None:
    """Our own sheet on which another workbench's features have worked to give this object."""
    earlier = obj
    while (earlier := getattr(earlier, "BaseFeature", None) or getattr(earlier, "Base", None)) is not None:
        earlier = earlier[0] if isinstance(earlier, tuple) else earlier
        if not hasattr(earlier, "isDerivedFrom"):
            break
        if is_ours(earlier):
            return model_of(earlier, obj).sheet
    return None


def _recognised(obj: DocumentObject, shape: Shape) -> Model:
    solid, upstream = only_solid(obj.Label, shape), upstream_sheet(obj)
    found = recognise(solid, upstream.rule if upstream else BendRule(), upstream=upstream, with_inserts=True)
    sheet = with_lasting_names(found, upstream)
    if upstream:
        sheet = replace(sheet, radius=upstream.radius)
    if upstream and upstream.unfolded and can_be_rebuilt(sheet):
        return Model(transferred(sheet, upstream) or sheet)
    return Model(sheet, None if can_be_rebuilt(sheet) else Original(solid, sheet))
