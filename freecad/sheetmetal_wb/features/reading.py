"""The solids in a file, with their names."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path
from typing import Any

import FreeCAD

from ..core.brep.kernel import KERNEL_ERRORS, Part, Shape
from ..core.exchange.cad_files import Format, checked_format, unreadable
from ..core.problems import Code, Notice, SheetMetalError
from ..core.recognition.assembly import Body
from .flat_pattern import FlatPattern, developed
from .models import is_ours, shape_of, upstream_sheet
from .properties import DocumentObject

_UNFOLDED_BY_OTHERS = re.compile(r"Unfold", re.IGNORECASE)
_CONTAINERS = ("App::Part", "App::LinkGroup")


def read_bodies(path: Path, own_rules: bool) -> list[Body]:
    """With `own_rules`, parts modelled with this add-on bring their sheets, and so their K-factors."""
    kind = checked_format(path)
    try:
        if kind is Format.FREECAD:
            with _closed_after(FreeCAD.openDocument(str(path), True)) as document:
                return _bodies(document, own_rules)
        if kind is Format.STEP_ASSEMBLY:
            import Import  # only assemblies need it

            with _closed_after(FreeCAD.newDocument("Assembly", hidden=True, temp=True)) as document:
                Import.insert(str(path), document.Name, importHidden=True, merge=False, useLinkGroup=True)
                return _bodies(document, own_rules=False)
        shape = Part.Shape()
        shape.read(str(path))
    except (*KERNEL_ERRORS, OSError) as error:
        raise unreadable(path) from error
    if shape.isNull():
        raise unreadable(path)
    return [Body(path.stem, shape)]


@contextmanager
def _closed_after(document: Any) -> Iterator[Any]:
    try:
        yield document
    finally:
        FreeCAD.closeDocument(document.Name)


def _bodies(document: Any, own_rules: bool) -> list[Body]:
    uses: Counter[DocumentObject] = Counter()
    for obj in document.Objects:
        if _is_finished(obj, is_import=document.Temporary):
            uses.update(_leaves(obj))
    bodies = [_body(obj, count, own_rules) for obj, count in uses.items() if _has_faces(obj)]
    broken = [obj.Label for obj in document.Objects if obj.isDerivedFrom("App::Link") and obj.LinkedObject is None]
    if broken:
        message = f"The document links to files that are not there, so these are left out: {', '.join(broken)}."
        return [replace(body, notices=(Notice(Code.LOST_REFERENCE, message),)) for body in bodies]
    return bodies


def _has_faces(obj: DocumentObject) -> bool:
    return obj.isDerivedFrom("Part::Feature") and not obj.Shape.isNull() and obj.Shape.countElement("Face") > 0


def _is_flat_pattern(obj: DocumentObject) -> bool:
    """Ours, or the flat copy that the SheetMetal add-on leaves in a document."""
    is_theirs = not is_ours(obj) and bool(_UNFOLDED_BY_OTHERS.search(obj.Name))
    return is_theirs or isinstance(getattr(obj, "Proxy", None), FlatPattern)


def _is_finished(obj: DocumentObject, is_import: bool) -> bool:
    """Whether it is a part in its own right, and no step toward one or member of an assembly."""
    if _is_flat_pattern(obj) or obj.isDerivedFrom("Part::Datum") or obj.isDerivedFrom("Part::Part2DObject"):
        return False
    for user in obj.InList:
        is_assembly = any(user.isDerivedFrom(kind) for kind in _CONTAINERS)
        if is_assembly and obj in _members(user):
            return False
        # An assembly's part is kept outside it, and a hidden original only serves its links.
        if user.isDerivedFrom("App::Link") and user.LinkedObject is obj and (is_import or not obj.Visibility):
            return False
        if _has_faces(user) and user.Shape.Solids and not _is_flat_pattern(user) and _builds_on(user, obj):
            return False
    return True


def _builds_on(user: DocumentObject, obj: DocumentObject) -> bool:
    """An expression, or a sketch or binder that only refers to a part, does not use it up."""
    if user.isDerivedFrom("PartDesign::Body"):
        return obj in user.Group or obj is user.BaseFeature
    if user.isDerivedFrom("PartDesign::ShapeBinder") or user.isDerivedFrom("PartDesign::SubShapeBinder"):
        return False
    links = [name for name in user.PropertiesList if "PropertyLink" in user.getTypeIdOfProperty(name)]
    return any(
        obj in _linked(getattr(user, name)) for name in links if "Support" not in name and name not in ("Mate", "Tabs")
    )


def _linked(value: Any) -> list[Any]:
    return [one for item in value for one in _linked(item)] if isinstance(value, list | tuple) else [value]


def _members(container: DocumentObject) -> list[DocumentObject]:
    return list(container.ElementList if container.isDerivedFrom("App::LinkGroup") else container.Group)


def _leaves(obj: DocumentObject) -> Iterator[DocumentObject]:
    """The parts that an object stands for, each as often as it is there."""
    if any(obj.isDerivedFrom(kind) for kind in _CONTAINERS):
        members = _members(obj)
        for member in members:
            is_step = any(user in members and _has_faces(user) and _builds_on(user, member) for user in member.InList)
            if not is_step and not _is_flat_pattern(member) and not member.isDerivedFrom("Part::Part2DObject"):
                yield from _leaves(member)
    elif obj.isDerivedFrom("App::Link"):
        if (linked := _linked(obj.LinkedObject)[0]) is not None:
            yield from list(_leaves(linked)) * max(obj.ElementCount, 1)
    else:
        yield obj


def _body(obj: DocumentObject, quantity: int, own_rules: bool) -> Body:
    shape: Shape = shape_of(obj)
    tip = obj.Tip if obj.isDerivedFrom("PartDesign::Body") else obj
    if not own_rules or tip is None:
        return Body(obj.Label, shape, quantity)
    flats = [user for user in (*obj.InList, *tip.InList) if isinstance(getattr(user, "Proxy", None), FlatPattern)]
    try:
        if flats:
            return Body(obj.Label, shape, quantity, flats[0].Proxy.sheet(flats[0]))
        return Body(obj.Label, shape, quantity, developed(obj, None) if is_ours(tip) or upstream_sheet(tip) else None)
    except SheetMetalError as error:
        return Body(obj.Label, shape, quantity, error)
