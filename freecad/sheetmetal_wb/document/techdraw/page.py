"""Writing a part's views, table and title block to its page."""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping

from ...core.brep.kernel import Shape, Vector
from ...core.drawings.drawing_options import DrawingOptions, Paper
from ...core.drawings.techdraw import blank
from ...core.drawings.techdraw.folded import ISOMETRIC, TOP, VIEWPOINTS, folded_subjects
from ...core.drawings.techdraw.layout import Placed
from ...core.drawings.techdraw.plan import TABLE, Choices, PagePlan, plan_page
from ...core.drawings.techdraw.subjects import Subject
from ...core.drawings.techdraw.table import out_of_date
from ...core.drawings.techdraw.title import title_fields
from ...core.geometry.segment import QUARTERS, Move
from ...core.sheet.flat import FlatPattern, flatten
from ...core.sheet.model import Sheet
from ...resources import RESOURCES
from ..properties import READ_ONLY, DocumentObject, update
from .annotations import DIMENSION, annotate, view_role, write_number
from .members import Members, place_of, remove_discarded
from .projection import VIEW, is_threaded, project, shape_role
from .shapes import Folded, digest_of, folded_part, subject_shape
from .styles import SYMBOL, apply_looks, dash_bend_lines

SYMBOL_PIXELS_PER_MM = 96 / 25.4
"""TechDraw takes a symbol's pixel as CSS does, at 96 to the inch."""

_FOLDED, _TITLE = "Folded", "Title"
_UNKNOWN = "???"
_MOST_EXACT_FACES = 400  # TechDraw's exact hidden lines take many seconds for more

NewShape = Callable[[Members, str, str], DocumentObject]
"""Adds the object that holds a view's shape, given its name and role."""


def write_page(drawing: DocumentObject, sheet: Sheet, name: str, options: DrawingOptions, new_shape: NewShape) -> None:
    """All that can be refused is worked out before anything is written."""
    members = Members(drawing)
    flat = _turned_as_before(flatten(sheet), members)
    folded = folded_part(drawing.Source, sheet, flat.move)
    subjects = folded_subjects(folded.box, folded.points, options.units)
    plan = plan_page(sheet, flat, subjects, options.paper.size, options.units, _choices(members))
    scale = next((placed.scale for subject, placed in plan.views if subject.role == blank.ROLE), None)
    fields = title_fields(name, flat, scale, options)

    _write_title(members, options.paper, fields)
    members.written[_TITLE]["turn"] = (flat.move.turn.real, flat.move.turn.imag)
    writer = _ViewWriter(members, folded, new_shape)
    for subject, placed in plan.views:
        writer.write(subject, placed)
    _write_table(members, plan)
    writer.remove_the_rest()
    apply_looks(members)
    project(members, writer.changed)
    members.save()
    if not drawing.Document.Recomputing:
        remove_discarded()


def mark_out_of_date(drawing: DocumentObject) -> None:
    """The views keep the last shape that the part had, so no number of ours may stay beside them."""
    members = Members(drawing)
    for role, dimension in members.of_kind(DIMENSION).items():
        write_number(members, role, _UNKNOWN)
        dimension.recompute()
        dimension.purgeTouched()
    if table := members.objects.get(TABLE):
        update(table, "Symbol", out_of_date(*members.written[TABLE]["size"]).svg(SYMBOL_PIXELS_PER_MM))
        table.recompute()
        table.purgeTouched()
    if _TITLE in members.written and members.page.Template is not None:
        _write_fields(members, dict.fromkeys(("Material", "Thickness"), _UNKNOWN))
        members.page.Template.purgeTouched()
    members.save()


def _turned_as_before(flat: FlatPattern, members: Members) -> FlatPattern:
    """A blank is laid with its long side along X. But a view that turned would spoil the user's dimensions."""
    if "turn" not in members.written.get(_TITLE, ()):
        return flat
    before = complex(*members.written[_TITLE]["turn"])
    quarter = min(QUARTERS, key=lambda quarter: abs(flat.move.turn * quarter - before))
    return flat if quarter == 1 else flat.moved(Move(quarter))


def _choices(members: Members) -> Choices:
    choices = Choices(deleted={role for role in members.written if members.is_deleted(role)})
    for role, view in {**members.of_kind(VIEW), **members.of_kind(SYMBOL)}.items():
        if members.moved_by(role):
            choices.places[role] = (place_of(view), view.Scale)
        if not math.isclose(view.Scale, members.written[role].get("scale", view.Scale), rel_tol=1e-6):
            choices.scales[role] = view.Scale
    return choices


def _write_title(members: Members, paper: Paper, fields: Mapping[str, str]) -> None:
    """A template of the user's own stays until the paper is changed, and gets the fields that it has of ours."""
    template, written = members.page.Template, members.written.setdefault(_TITLE, {"fields": {}})
    if template is None:
        return
    if written.get("paper") != paper.value:
        # The object must stay the same: FreeCAD 1.0 goes on drawing one that has been replaced, and crashes.
        texts = template.EditableTexts
        template.Template = str(RESOURCES / "templates" / f"{paper.value}.svg")
        template.EditableTexts = {field: texts.get(field, text) for field, text in template.EditableTexts.items()}
        written["paper"] = paper.value
    _write_fields(members, fields)


def _write_fields(members: Members, fields: Mapping[str, str]) -> None:
    """What the user has typed into a field stays until our value for it changes."""
    template, written = members.page.Template, members.written[_TITLE]["fields"]
    texts = template.EditableTexts
    changed = {field: text for field, text in fields.items() if field in texts and written.get(field) != text}
    written.update(changed)
    update(template, "EditableTexts", {**texts, **changed})


def _write_table(members: Members, plan: PagePlan) -> None:
    if members.is_deleted(TABLE):
        return
    if TABLE not in members.objects:
        _add_view(members, SYMBOL, TABLE)
    table = members.objects[TABLE]
    members.written[TABLE]["size"] = (plan.table.width, plan.table.height)
    update(table, "Symbol", plan.table.svg(SYMBOL_PIXELS_PER_MM))
    if not members.moved_by(TABLE):
        members.put(TABLE, plan.table_at)
    table.recompute()


def _add_view(members: Members, kind: str, role: str) -> DocumentObject:
    view = members.add(kind, role, role)
    members.page.addView(view)
    view.ScaleType, view.Scale = "Custom", 1.0
    return view


class _ViewWriter:
    def __init__(self, members: Members, folded: Folded, new_shape: NewShape) -> None:
        self.members, self.folded, self.new_shape = members, folded, new_shape
        self.wanted = {_TITLE, TABLE}
        self.changed: list[DocumentObject] = []
        self.chosen_scales = _choices(members).scales
        self.solid = self._holder(_FOLDED, folded.solid)

    def write(self, subject: Subject, placed: Placed) -> None:
        members, role = self.members, subject.role
        shape, vertices = subject_shape(subject, self.folded)
        sources = [self.solid] if role in VIEWPOINTS else []
        sources += [self._holder(role, shape)] if subject.paths or subject.anchors else []
        view = members.objects.get(role) or self._new_view(role)
        if role not in self.chosen_scales:
            self._set(view, "Scale", placed.scale)
            members.written[role]["scale"] = placed.scale
        self._set(view, "Source", sources)
        if not members.moved_by(role):
            members.put(role, placed.at)
        if members.written[role].get("bends up", []) != list(subject.bends_up):
            dash_bend_lines(view, subject.bends_up)
            members.written[role]["bends up"] = list(subject.bends_up)
        if "Touched" in view.State:  # by the user, and FreeCAD has not come to it yet
            self.changed.append(view)
        view.requestPaint()  # so that an open page has it before its dimensions
        self.wanted |= {role, *annotate(members, subject, placed, vertices)}

    def remove_the_rest(self) -> None:
        """What stands on a view goes before it. A view that the user has deleted is remembered, to stay away."""
        members = self.members
        unwanted = [role for role in members.written if role not in self.wanted]
        for role in sorted(unwanted, key=lambda role: (view_role(role) == role, role.endswith(shape_role("")))):
            if view_role(role) != role or not members.is_deleted(role):
                members.remove(role)

    def _set(self, view: DocumentObject, name: str, value: object) -> None:
        if getattr(view, name) != value:
            setattr(view, name, value)
            self.changed.append(view)

    def _holder(self, role: str, shape: Shape) -> DocumentObject:
        members, key = self.members, shape_role(role)
        self.wanted.add(key)
        holder = members.objects.get(key) or self.new_shape(members, f"{role}Shape", key)
        if members.written[key].get("digest") != (digest := digest_of(shape)):
            holder.Shape = shape
            members.written[key]["digest"] = digest
            self.changed += [user for user in holder.InList if user.isDerivedFrom(VIEW)]
        return holder

    def _new_view(self, role: str) -> DocumentObject:
        view = _add_view(self.members, VIEW, role)
        toward, right = VIEWPOINTS.get(role, VIEWPOINTS[TOP])
        view.Direction, view.XDirection = Vector(*toward), Vector(*right)
        view.Perspective = view.HardHidden = view.SmoothHidden = False
        view.SmoothVisible = True
        view.CoarseView = role in VIEWPOINTS and self.folded.solid.countElement("Face") > _MOST_EXACT_FACES
        if is_threaded(view) and role not in VIEWPOINTS:
            view.ScrubCount = 0  # it would merge and renumber edges
        for name in ("Direction", "XDirection", "Rotation", "Perspective") if role != ISOMETRIC else ():
            view.setEditorMode(name, READ_ONLY)  # our numbers hold for this viewpoint only
        return view
