"""The shapes that the views show.

A blank or a profile is only edges, which TechDraw projects at once and numbers in our order. Each anchor is the start
of an edge too short to see, since TechDraw shows no bare vertex.
"""

from __future__ import annotations

import hashlib
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ...core.brep.curves import edge_in, edges_in
from ...core.brep.kernel import Part, Shape, placement_of
from ...core.brep.solid import build_solid
from ...core.drawings.techdraw.folded import VIEWPOINTS, bend_points, upright, view_frame
from ...core.drawings.techdraw.subjects import Subject
from ...core.geometry.frame import Array, Frame
from ...core.geometry.loop import Loop
from ...core.geometry.segment import Move, Segment, unit
from ...core.sheet.model import Sheet
from ..models import model_of, solid_of
from ..parts import is_flat_pattern
from ..properties import DocumentObject

_TICK = 5e-4  # of a view's diagonal: less than a line is wide, and more than TechDraw drops
_IN_FRONT = 1.0  # mm from the solid to its anchors, so that it hides none
_SLANT = complex(0.96, 0.28)  # turns a tick off the lines of symmetry, along which other edges lie


class Folded(NamedTuple):
    """The part's solid, lying on its largest panel."""

    solid: Shape
    box: Array
    """Its lowest and its highest corner."""
    points: Array
    """On its edges."""


def folded_part(source: DocumentObject, sheet: Sheet, to_blank: Move) -> Folded:
    part = source.Source if is_flat_pattern(source) else source
    solid = build_solid(sheet, named=False) if model_of(part).sheet.unfolded else solid_of(part)
    motion = upright(sheet, to_blank)
    solid = _without_names(solid)
    solid.Placement = placement_of(motion).multiply(solid.Placement)
    box = solid.optimalBoundingBox(False)
    corners = np.array([tuple(vertex.Point) for vertex in solid.Vertexes])
    points = np.concatenate([corners, motion.points(bend_points(sheet))])
    extent = np.array([[box.XMin, box.YMin, box.ZMin], [box.XMax, box.YMax, box.ZMax]])
    return Folded(Part.Compound([solid]), extent, points)  # an object's placement replaces that of its whole shape


def _without_names(solid: Shape) -> Shape:
    """A copy with no mesh either, whose text is the same whether or not the part has been shown."""
    copy = solid.copy(True, False)
    if hasattr(copy, "ElementMap"):
        copy.ElementMap = {}
    return copy


def subject_shape(subject: Subject, folded: Folded) -> tuple[Shape, dict[complex, int]]:
    """Its paths and its anchors, and the number of each anchor's vertex."""
    frame = Frame()
    if subject.role in VIEWPOINTS:
        frame = view_frame(subject.role)
        frame = frame @ Frame.shifting((0, 0, frame.local(folded.box)[:, 2].max() + _IN_FRONT))
    edges = [edge for path in subject.paths for edge in _edges(path, frame)]
    anchors = list(dict.fromkeys(subject.anchors))
    shape = Part.Compound([*edges, *(edge_in(_tick(subject, anchor), frame) for anchor in anchors)])
    first = shape.countElement("Vertex") - 2 * len(anchors) + 1
    return shape, {anchor: first + 2 * index for index, anchor in enumerate(anchors)}


def _edges(path: Loop | Segment, frame: Frame) -> Sequence[Shape]:
    return edges_in(path, frame) if isinstance(path, Loop) else [edge_in(path, frame)]


def _tick(subject: Subject, anchor: complex) -> Segment:
    """It points inward, since TechDraw puts the middle of all edges at the view's place."""
    inward = subject.middle - anchor
    inward = complex(inward.real / subject.size.real, inward.imag / subject.size.imag) or 1
    return Segment(anchor, anchor + unit(inward) * _SLANT * _TICK * abs(subject.size))


def digest_of(shape: Shape) -> str:
    """By which an edit that leaves a view as it is costs no projection."""
    return hashlib.sha256(shape.exportBrepToString().encode()).hexdigest()[:16]
