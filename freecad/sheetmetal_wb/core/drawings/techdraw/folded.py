"""The views of the folded solid: an isometric one, and two that give its overall size."""

from __future__ import annotations

import math

import numpy as np

from ...exchange.dxf.options import Units
from ...geometry.frame import Array, Frame, lifted
from ...geometry.segment import QUARTERS, Move
from ...sheet.model import Sheet
from ...sheet.pieces import Panel
from ..folded_size import largest_piece, resting_axes
from .subjects import Dimension, Label, Subject, extremes, overall_height, overall_width

ISOMETRIC, TOP, FRONT = "Isometric", "Top", "Front"

VIEWPOINTS = {
    ISOMETRIC: (np.array([1, -1, 1]) / math.sqrt(3), np.array([1, 1, 0]) / math.sqrt(2)),
    TOP: (np.array([0.0, 0, 1]), np.array([1.0, 0, 0])),
    FRONT: (np.array([0.0, -1, 0]), np.array([1.0, 0, 0])),
}
"""For each view, the directions toward the viewer and to the right."""

_ISOMETRIC_SIZE, _SQUARE_SIZE = 60.0, 50.0  # mm that they want on the page
_STEPS = 8  # points along each edge of a bend


def upright(sheet: Sheet, to_blank: Move) -> Frame:
    """The motion that lays the part as its folded size is measured, in the quarter turn nearest to the blank's."""
    axes = resting_axes(sheet)
    blank_x = sheet.frames[largest_piece(sheet).name].direction(1 / to_blank.turn)
    along = max((axes @ lifted(quarter, 0) for quarter in QUARTERS), key=lambda way: round(float(way @ blank_x), 6))
    up = axes[:, 2]
    return Frame(np.column_stack([along, np.cross(up, along), up])).inverse()


def view_frame(role: str) -> Frame:
    toward, right = VIEWPOINTS[role]
    return Frame(np.column_stack([right, np.cross(toward, right), toward]))


def bend_points(sheet: Sheet) -> Array:
    """Points on the edges of the bends, which reach further out than the solid's corners do."""
    clouds = [np.empty((0, 3))]
    for piece in sheet.pieces.values():
        if not isinstance(piece, Panel) and piece.region:
            edges = (segment for loop in piece.region.outlines for segment in loop)
            points = np.array([edge.point(step / _STEPS) for edge in edges for step in range(_STEPS)])
            clouds += [sheet.in_space(piece.name, points, height) for height in (0, sheet.thickness)]
    return np.concatenate(clouds)


def folded_subjects(box: Array, points: Array, units: Units) -> list[Subject]:
    """Isometric, top and front. `box` has the solid's lowest and highest corner, and `points` lie on its edges."""

    def on_top(subject: Subject, scale: float) -> tuple[list[Dimension], list[Label]]:
        return [overall_width(subject, scale, units), overall_height(subject, scale, units)], []

    def on_front(subject: Subject, scale: float) -> tuple[list[Dimension], list[Label]]:
        return [overall_height(subject, scale, units)], []

    seen = view_frame(ISOMETRIC).local(points)
    (left, low, _), (right, high, _) = seen.min(axis=0).tolist(), seen.max(axis=0).tolist()
    subjects = [Subject(ISOMETRIC, "Folded", (left, low, right, high), _ISOMETRIC_SIZE, lambda *_: ([], []))]
    for role, annotate in ((TOP, on_top), (FRONT, on_front)):
        (left, low, _), (right, high, _) = view_frame(role).local(box).tolist()
        seen = view_frame(role).local(points)
        bounds = (left, low, right, high)
        anchors = extremes((seen[:, 0] + 1j * seen[:, 1]).tolist(), bounds)
        subjects.append(Subject(role, role, bounds, _SQUARE_SIZE, annotate, anchors))
    return subjects
