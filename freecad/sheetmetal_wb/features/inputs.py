"""What a feature takes besides numbers: sketches, and edges or faces picked on its source."""

from __future__ import annotations

import re
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Literal

import numpy as np

from ..core.brep.kernel import KERNEL_ERRORS, Shape
from ..core.geometry.frame import Array
from ..core.problems import Code, SheetMetalError
from ..core.sheet.references import EdgeName, FaceName, name_edge, name_face
from .models import model_of, shape_of
from .properties import HIDDEN, OUTPUT, DocumentObject, ensure
from .sketches import memory_name

_ELEMENT = re.compile(r"(Edge|Face|Vertex)\d+")


@dataclass(frozen=True)
class _Input:
    name: str
    tooltip: str
    required: bool = True

    @property
    def label(self) -> str:
        return re.sub("(?<=.)([A-Z])", r" \1", self.name).capitalize()


@dataclass(frozen=True)
class SketchInput(_Input):
    def add_to(self, obj: DocumentObject) -> None:
        ensure(obj, "App::PropertyLinkGlobal", self.name, self.tooltip)
        ensure(obj, "App::PropertyStringList", memory_name(self.name), "Its curves as last seen", None, HIDDEN | OUTPUT)


@dataclass(frozen=True)
class PickInput(_Input):
    """A list of names. FreeCAD's own, such as "Edge4", are turned into ours as they are set."""

    element: Literal["Edge", "Face"] = "Edge"

    def add_to(self, obj: DocumentObject) -> None:
        ensure(obj, "App::PropertyStringList", self.name, self.tooltip)

    def names(self, source: DocumentObject, picks: str | Iterable[str]) -> list[str]:
        listed = [picks] if isinstance(picks, str) else picks
        return list(dict.fromkeys(pick if "|" in pick else self._name(source, pick) for pick in listed))

    def describe(self, name: str) -> str:
        parsed = EdgeName.parse(name) if self.element == "Edge" else FaceName.parse(name)
        return f"{parsed.description.removeprefix('the ')}, {'top' if parsed.top else 'bottom'}"

    def _name(self, source: DocumentObject, pick: str) -> str:
        element, sheet = _element(source, pick, self.element), model_of(source).sheet
        if self.element == "Edge":
            first, last = element.ParameterRange
            points = np.array([tuple(element.valueAt(first + (last - first) * share)) for share in (0.37, 0.33, 0.41)])
            name = name_edge(sheet, points)
            fault = "runs through the thickness, or along a form. Pick an edge of the sheet's top or bottom."
        else:
            name = name_face(sheet, _inner_point(element))  # type: ignore[assignment]
            fault = "is a cut edge or part of a form. Pick a face of the sheet's top or bottom."
        if name is None:
            raise SheetMetalError(Code.BAD_SELECTION, f"{pick} of {source.Label} {fault}")
        return str(name)


def _element(source: DocumentObject, pick: str, kind: str) -> Shape:
    problem = SheetMetalError(
        Code.BAD_SELECTION, f"{pick!r} is no {kind.lower()} of {source.Label}. Pick one, such as '{kind}1'."
    )
    if not _ELEMENT.fullmatch(pick) or not pick.startswith(kind):
        raise problem
    try:
        element = shape_of(source).getElement(pick)
    except (*KERNEL_ERRORS, IndexError, ValueError) as error:
        raise problem from error
    if element is None:
        raise problem
    return element


def _inner_point(face: Shape) -> Array:
    """A point of a face, just inside its longest edge."""
    edge = max(face.OuterWire.Edges, key=lambda edge: edge.Length)
    at = sum(edge.ParameterRange) / 2
    point = edge.valueAt(at)
    aside = face.normalAt(*face.Surface.parameter(point)).cross(edge.tangentAt(at)) * 0.005
    return np.array(point + aside if face.isPartOfDomain(*face.Surface.parameter(point + aside)) else point - aside)


def edges_in(obj: DocumentObject, name: str = "Edges") -> list[EdgeName]:
    return [EdgeName.parse(text) for text in getattr(obj, name)]


def faces_in(obj: DocumentObject, name: str = "Faces") -> list[FaceName]:
    return [FaceName.parse(text) for text in getattr(obj, name)]
