"""Our dimensions and balloons on a view.

A dimension stands on the vertices of its anchors, and measures what it says. Its text is still ours: TechDraw would
write it in the units of whoever opens the file, and would keep the last number while the part has an error.
"""

from __future__ import annotations

from collections.abc import Mapping

from ...core.drawings.techdraw.layout import Placed
from ...core.drawings.techdraw.subjects import Dimension, Label, Subject
from ..properties import DocumentObject, update
from .members import Members

DIMENSION, BALLOON = "TechDraw::DrawViewDimension", "TechDraw::DrawViewBalloon"


def annotate(members: Members, subject: Subject, placed: Placed, vertices: Mapping[complex, int]) -> set[str]:
    """Returns their roles. `vertices` has the number of each anchor in the view's own shape."""
    roles = set()
    for dimension in placed.annotation.dimensions:
        # Another kind is another object, since TechDraw resets the text when the kind changes, even in an undo.
        roles.add(role := f"{subject.role}/{dimension.key}/{dimension.kind}")
        if not members.is_deleted(role):
            _write_dimension(members, role, subject, dimension, vertices)
    for label in placed.annotation.labels:
        roles.add(role := f"{subject.role}/{label.key}")
        if not members.is_deleted(role):
            _write_label(members, role, subject, label, placed.scale)
    return roles


def view_role(role: str) -> str:
    return role.partition("/")[0]


def _write_dimension(
    members: Members, role: str, subject: Subject, dimension: Dimension, vertices: Mapping[complex, int]
) -> None:
    if role not in members.objects:
        obj = members.add(DIMENSION, subject.role + dimension.key.split()[0].title(), role)
        obj.Type = dimension.kind
        obj.References2D = [(members.objects[subject.role], "")]
    from_middle = [anchor - subject.middle for anchor in dimension.anchors]
    members.written[role]["points"] = [(point.real, point.imag) for point in from_middle]
    members.written[role]["vertices"] = [vertices[anchor] for anchor in dimension.anchors]
    members.put(role, dimension.at, members.moved_by(role))
    write_number(members, role, dimension.text)
    if members.objects[role] not in members.page.Views:  # last, or TechDraw would warn that it cannot measure it yet
        members.page.addView(members.objects[role])


def write_number(members: Members, role: str, number: str) -> None:
    """What the user has typed round the last one stays, such as a tolerance."""
    obj, last = members.objects[role], members.written[role].get("number")
    is_kept = last is not None and obj.Arbitrary and last in obj.FormatSpec
    update(obj, "Arbitrary", True)  # first, or TechDraw warns of a format with no place for its number
    update(obj, "FormatSpec", obj.FormatSpec.replace(last, number, 1) if is_kept else number)
    members.written[role]["number"] = number


def _write_label(members: Members, role: str, subject: Subject, label: Label, scale: float) -> None:
    """A caption is a balloon too, since TechDraw's own would stand among the dimensions."""
    if role not in members.objects:
        is_caption = label.points_to is None
        obj = members.add(BALLOON, subject.role + "Caption" if is_caption else f"BendNumber{label.text}", role)
        obj.SourceView = members.objects[subject.role]
        obj.BubbleShape = "None" if is_caption else "Circular"
        obj.EndType = _choice(obj, "EndType", "none" if is_caption else "dot")
        obj.EndTypeScale, obj.ShapeScale, obj.KinkLength = 0.3, 0.8, 0
        members.page.addView(obj)
    obj = members.objects[role]
    origin = (label.at if label.points_to is None else label.points_to) / scale  # a balloon's are in mm of the part
    members.put(role, label.at / scale, members.moved_by(role))
    update(obj, "OriginX", origin.real)
    update(obj, "OriginY", origin.imag)
    if members.written[role].get("text") != label.text:
        obj.Text = members.written[role]["text"] = label.text


def _choice(obj: DocumentObject, name: str, word: str) -> str:
    """Versions spell them differently."""
    return str(next(choice for choice in obj.getEnumerationsOfProperty(name) if choice.lower() == word))
