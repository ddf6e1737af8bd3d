"""The hem feature."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from ..core.operations import hem
from ..core.sheet.model import Sheet
from .creation import make
from .feature import Edit
from .flange import EDGES
from .inputs import edges_in
from .properties import DocumentObject


class Hem(Edit):
    """Fold straight edges back on themselves."""

    title = "Hem"
    spec = hem.Hem
    inputs = (EDGES,)

    def apply(self, obj: DocumentObject, sheet: Sheet, spec: hem.Hem) -> Sheet:
        return hem.hem(sheet, obj.Tag, edges_in(obj), spec)


def make_hem(source: DocumentObject, edges: Sequence[str], **parameters: Any) -> DocumentObject:
    """Hem each of the source's `edges`."""
    return make(Hem, source, {"Edges": edges}, parameters)
