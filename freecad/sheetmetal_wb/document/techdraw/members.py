"""The objects of a page that its drawing has made, and what it last wrote to each.

Each has a `Role`, which outlasts the renaming that a merge of documents brings. A value that is no longer the one
written is the user's, and an object that was made and is gone has been deleted by the user.
"""

from __future__ import annotations

import json
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import FreeCAD

from ..properties import HIDDEN, OUTPUT, DocumentObject, ensure, update

_SAME_PLACE = 0.01  # mm

_discarded: list[tuple[DocumentObject, DocumentObject]] = []
"""Each with its drawing. FreeCAD 0.20 would remove an object that went during a recompute again after an undo."""


class Members:
    def __init__(self, drawing: DocumentObject) -> None:
        self.drawing = drawing
        self.page = drawing.Page
        self.written: dict[str, dict[str, Any]] = json.loads(drawing.Written or "{}")
        self.objects = {obj.Role: obj for obj in (*drawing.Group, *self.page.Views) if self._is_member(obj)}

    def _is_member(self, obj: DocumentObject) -> bool:
        return getattr(obj, "Role", None) in self.written

    def save(self) -> None:
        update(self.drawing, "Written", json.dumps(self.written, sort_keys=True))

    def is_deleted(self, role: str) -> bool:
        return role in self.written and role not in self.objects

    def add(self, kind: str, name: str, role: str) -> DocumentObject:
        obj = self.page.Document.addObject(kind, name)
        ensure(obj, "App::PropertyString", "Role", "What it is to its bend drawing", role, HIDDEN | OUTPUT)
        self.objects[role] = obj
        self.written[role] = {}
        return obj

    def remove(self, role: str) -> None:
        del self.written[role]
        if role in self.objects:
            _discarded.append((self.drawing, self.objects.pop(role)))

    def of_kind(self, kind: str) -> dict[str, DocumentObject]:
        return {role: obj for role, obj in self.objects.items() if obj.isDerivedFrom(kind)}

    def moved_by(self, role: str) -> complex:
        """How far the user has dragged it from where it was put."""
        if "at" not in self.written[role]:
            return 0j
        shift = place_of(self.objects[role]) - complex(*self.written[role]["at"])
        return shift if abs(shift) > _SAME_PLACE else 0j

    def put(self, role: str, at: complex, shift: complex = 0j) -> None:
        self.written[role]["at"] = (at.real, at.imag)
        if place_of(self.objects[role]) != at + shift:
            with without_snapping():
                update(self.objects[role], "X", (at + shift).real)
                update(self.objects[role], "Y", (at + shift).imag)


@contextmanager
def without_snapping() -> Iterator[None]:
    """FreeCAD 1.0 pulls a view into line with another whenever its place is set, which would pass for a user's move."""
    preferences = FreeCAD.ParamGet("User parameter:BaseApp/Preferences/Mod/TechDraw/General")
    snaps = FreeCAD.GuiUp and preferences.GetBool("SnapViews", True)
    if snaps:
        preferences.SetBool("SnapViews", False)
    try:
        yield
    finally:
        if snaps:
            preferences.SetBool("SnapViews", True)


def remove_discarded() -> None:
    """With the dimensions and balloons on them, which cannot stand alone. No recompute may be under way."""
    while _discarded:
        drawing, obj = _discarded.pop(0)
        for member in (*filter(is_annotation, dict.fromkeys(obj.InList)), obj):
            if getattr(member, "References3D", None):
                member.References3D = []  # FreeCAD 1.0 looks them up as it removes it, and the vertices may be gone
            if member in drawing.Page.Views:
                drawing.Page.removeView(member)
            drawing.Document.removeObject(member.Name)
        drawing.Page.purgeTouched()
        drawing.purgeTouched()


def place_of(view: DocumentObject) -> complex:
    return complex(view.X.Value, view.Y.Value)


def is_annotation(obj: DocumentObject) -> bool:
    return any(map(obj.isDerivedFrom, ("TechDraw::DrawViewDimension", "TechDraw::DrawViewBalloon")))
