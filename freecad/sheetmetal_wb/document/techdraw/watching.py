"""What a page needs when its drawing is not recomputed: after an error upstream, an undo, or the opening of a file."""

from __future__ import annotations

from contextlib import ExitStack
from typing import Any

import FreeCAD

from .. import views
from ..properties import DocumentObject, is_users_change
from .members import Members, is_annotation, remove_discarded, without_snapping
from .page import mark_out_of_date
from .projection import VIEW, is_threaded, project
from .styles import apply_looks

_EMPTY_FIELD = "-"  # as our templates have it


def _drawings(document: Any) -> list[DocumentObject]:
    return [obj for obj in document.Objects if hasattr(obj, "Written") and getattr(obj, "Page", None) is not None]


def restore_page(drawing: DocumentObject) -> None:
    """The file may be from another version, whose dimensions stand otherwise, or have been saved with no GUI."""
    members = Members(drawing)
    apply_looks(members)
    ours = list(members.of_kind(VIEW).values())
    if any(map(is_threaded, ours)):
        for view in ours:
            views.project_in_turn(view.FullName, lambda: None)  # the page projects it, and an edit must wait for that
        project(members, [])
    else:
        is_from_later_version = any(getattr(obj, "References3D", None) for obj in members.objects.values())
        if is_from_later_version and drawing.Page.Template is not None:
            drawing.Page.Template.recompute()  # this version shows the fields as they are saved in the picture
        project(members, ours if is_from_later_version else [])


def _remove_drawing(drawing: DocumentObject) -> None:
    """With its shapes, and the views that FreeCAD 1.0 leaves behind; but not if the user has put any to another use."""
    document = drawing.Document
    ours = [obj for obj in document.Objects if hasattr(obj, "Role") and obj.isDerivedFrom("TechDraw::DrawView")]
    left_behind = [obj for obj in ours if not any(user.isDerivedFrom("TechDraw::DrawPage") for user in obj.InList)]
    members = [drawing, *reversed(left_behind), *(obj for obj in drawing.Group if hasattr(obj, "Role"))]
    if all(user in members for shape in drawing.Group for user in (shape, *shape.InList)):
        for name in [obj.Name for obj in members]:
            if document.getObject(name) is not None:  # a view takes its dimensions with it
                document.removeObject(name)


def _show_annotations_afresh(page: DocumentObject) -> None:
    """TechDraw draws a dimension that came back before its view did in the corner of the page."""
    everything = page.Views
    for listed in ([obj for obj in everything if not is_annotation(obj)], everything):
        page.Views = listed
        if page.ViewObject.Visibility and not any(map(is_threaded, everything)):
            page.ViewObject.show()  # or FreeCAD 0.20 would look at the list only later
    page.purgeTouched()


class _UndoObserver:
    """An undo puts our numbers and shapes back, but recomputes no view, and TechDraw reacts to each step of it."""

    def __init__(self) -> None:
        self._fields: dict[DocumentObject, dict[str, str]] = {}
        """Of the templates whose file it changes: TechDraw then empties them, even if it has just filled them."""
        self._has_objects_back = False
        self._held: ExitStack | None = None

    def slotBeforeChangeObject(self, obj: DocumentObject, name: str) -> None:
        if name == "Template" and hasattr(obj, "EditableTexts") and obj.Document.Transacting:
            self._fields[obj] = obj.EditableTexts
        if name in ("X", "Y") and hasattr(obj, "Role") and obj.Document.Transacting:
            self._hold_snapping()

    def slotCreatedObject(self, obj: DocumentObject) -> None:
        if obj.Document.Transacting and obj.isDerivedFrom("TechDraw::DrawView"):
            self._has_objects_back = True
            self._hold_snapping()

    def _hold_snapping(self) -> None:
        if self._held is None:
            self._held = ExitStack()
            self._held.enter_context(without_snapping())

    def slotUndoDocument(self, document: Any) -> None:
        fields, self._fields = self._fields, {}
        has_objects_back, self._has_objects_back = self._has_objects_back, False
        held, self._held = self._held, None
        with held or ExitStack():
            for drawing in _drawings(document):
                template = drawing.Page.Template
                if template in fields and set(template.EditableTexts.values()) == {_EMPTY_FIELD}:
                    template.EditableTexts = fields[template]
                if has_objects_back and FreeCAD.GuiUp:
                    _show_annotations_afresh(drawing.Page)
                members = Members(drawing)
                ours = members.of_kind(VIEW).values()
                changed = [view for view in ours if any("Touched" in obj.State for obj in (view, *view.Source))]
                if changed or has_objects_back:
                    project(members, changed)

    slotRedoDocument = slotAbortTransaction = slotUndoDocument


class _EditObserver:
    def __init__(self) -> None:
        self._pageless: list[tuple[str, str]] = []
        """The drawings whose page has just been deleted, by document and name."""

    def slotDeletedObject(self, obj: DocumentObject) -> None:
        if obj.isDerivedFrom("TechDraw::DrawPage") and not obj.Document.Transacting:
            drawings = (drawing for drawing in _drawings(obj.Document) if drawing.Page is obj)
            self._pageless += [(obj.Document.Name, drawing.Name) for drawing in drawings]

    def slotBeforeRecomputeDocument(self, document: Any) -> None:
        pageless, self._pageless = self._pageless, []
        for drawing in (document.getObject(name) for home, name in pageless if home == document.Name):
            if drawing is not None and getattr(drawing, "Page", drawing) is None:
                _remove_drawing(drawing)

    def slotRecomputedDocument(self, document: Any) -> None:
        remove_discarded()
        for drawing in _drawings(document):
            # FreeCAD skips all that depends on an object with an error.
            if any("Invalid" in obj.State for obj in (drawing, *drawing.OutListRecursive)):
                mark_out_of_date(drawing)

    def slotChangedObject(self, obj: DocumentObject, name: str) -> None:
        """The places of our dimensions depend on a view's scale, and on 0.20 their references on its projection."""
        if name in ("Scale", "CoarseView", "KeepUpdated") and is_users_change(obj) and not obj.Document.Recomputing:
            for drawing in _drawings(obj.Document):
                if obj is drawing.Page or (hasattr(obj, "Role") and obj in drawing.Page.Views):
                    drawing.touch()


FreeCAD.addDocumentObserver(_UndoObserver())
FreeCAD.addDocumentObserver(_EditObserver())
