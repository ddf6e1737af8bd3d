"""Having views projected afresh, and standing our dimensions on them.

FreeCAD 0.20 projects a view at once, and a dimension must refer to the view's vertices, which we then look up. Later
versions project in a thread, and 1.0 never finishes without a GUI. But their dimensions can refer to the vertices of
the shape itself, so nothing has to wait for the view.
"""

from __future__ import annotations

from collections.abc import Iterable
from contextlib import suppress
from functools import partial
from itertools import count

import numpy as np

from ...core.geometry.region import Points
from .. import views
from ..properties import DocumentObject
from .annotations import DIMENSION, view_role
from .members import Members, is_annotation

VIEW = "TechDraw::DrawViewPart"


def shape_role(role: str) -> str:
    return f"{role} shape"


def is_threaded(view: DocumentObject) -> bool:
    return hasattr(view, "ScrubCount")


def project(members: Members, changed: Iterable[DocumentObject]) -> None:
    """Then all that stands on the views is brought up to date, the user's objects too."""
    changed = list(dict.fromkeys(changed))
    for view in changed:
        if is_threaded(view):
            views.project_in_turn(view.FullName, partial(_recompute, view))
        else:
            _recompute(view)
    for view in members.of_kind(VIEW).values():
        view.requestPaint()  # a dimension that is painted before its view has been lands in the corner of the page
        view.Role = view.Role  # the tree looks for an object's children only when that has changed
    attach_dimensions(members)
    for view in changed:
        _recompute_users(view)
    for obj in filter(is_annotation, members.objects.values()):
        obj.recompute()
    for obj in filter(None, (*members.objects.values(), members.page.Template, members.page)):
        obj.purgeTouched()


def _recompute(obj: DocumentObject) -> None:
    with suppress(ReferenceError):  # its document has been closed while it waited for its turn
        if obj.Name is not None:
            obj.recompute()
            obj.purgeTouched()


def _recompute_users(view: DocumentObject) -> None:
    for user in dict.fromkeys(view.InList):
        if user.isDerivedFrom("TechDraw::DrawView") and not hasattr(user, "Role"):
            _recompute(user)
            _recompute_users(user)


def attach_dimensions(members: Members) -> None:
    seen: dict[str, Points] = {}
    for role, dimension in members.of_kind(DIMENSION).items():
        name = view_role(role)
        view, shape = members.objects.get(name), members.objects.get(shape_role(name))
        if view is None or shape is None:
            continue
        if is_threaded(view):
            # Setting them also renews the geometry by which TechDraw would "repair" them to a vertex's old place.
            dimension.References3D = [(shape, f"Vertex{number}") for number in members.written[role]["vertices"]]
            dimension.References2D = [(view, "")]
            continue
        if name not in seen:
            seen[name] = _vertices_of(view)
        if len(seen[name]):
            nearest = (np.abs(seen[name] - complex(*point)).argmin() for point in members.written[role]["points"])
            dimension.References3D = []
            dimension.References2D = [(view, f"Vertex{index}") for index in nearest]


def _vertices_of(view: DocumentObject) -> Points:
    """From its middle, in mm of the part."""
    points = []
    with suppress(ValueError):  # there is no other way to learn how many it has
        for index in count():
            vertex = view.getVertexByIndex(index)
            points.append(complex(vertex.X, vertex.Y))
    return np.array(points)
