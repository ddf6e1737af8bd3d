"""The flange feature."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from ..core.operations import flange
from ..core.sheet.model import Sheet
from .creation import make
from .feature import Edit
from .inputs import PickInput, edges_in
from .properties import DocumentObject

EDGES = PickInput("Edges", "Straight edges; each turns toward the side it was picked on")


class Flange(Edit):
    """Bend a wall up from straight edges."""

    title = "Flange"
    spec = flange.Flange
    inputs = (EDGES,)

    def apply(self, obj: DocumentObject, sheet: Sheet, spec: flange.Flange) -> Sheet:
        return flange.flange(sheet, obj.Tag, edges_in(obj), spec)


def make_flange(source: DocumentObject, edges: Sequence[str], **parameters: Any) -> DocumentObject:
    """Add a wall on each of the source's `edges`, such as `["Edge4"]`."""
    return make(Flange, source, {"Edges": edges}, parameters)
