"""What the user has selected."""

from __future__ import annotations

import FreeCADGui

from ..features.properties import DocumentObject


def selected() -> list[tuple[DocumentObject, list[str]]]:
    """Each object with the names of its picked elements. A pick on a Body is one on its last feature."""
    found = []
    for item in FreeCADGui.Selection.getSelectionEx():
        elements = [name.rpartition(".")[2] for name in item.SubElementNames]
        is_body = item.Object.isDerivedFrom("PartDesign::Body") and item.Object.Tip is not None
        found.append((item.Object.Tip if is_body and elements else item.Object, elements))
    return found


def is_sketch(obj: DocumentObject) -> bool:
    if obj.isDerivedFrom("Part::Part2DObject"):
        return True
    return bool(obj.isDerivedFrom("Part::Feature") and not obj.Shape.isNull() and obj.Shape.countElement("Face") <= 1)
