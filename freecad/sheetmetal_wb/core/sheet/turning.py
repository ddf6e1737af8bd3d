"""Moving pieces about on the blank, and turning a whole sheet over."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ..geometry.frame import Frame
from ..geometry.segment import Move
from .model import Detail, Form, Sheet
from .pieces import Bend, Panel, Piece


def moved_piece(piece: Piece, move: Move, thickness: float) -> Piece:
    """A mirroring move shows the piece from its other side."""
    region, sign = piece.region.moved(move), -1 if move.mirror else 1
    if isinstance(piece, Panel):
        return Panel(piece.name, region)

    def direction(vector: complex) -> complex:
        return move.point(vector) - move.shift

    if isinstance(piece, Bend):
        origin, across = move.point(piece.origin), direction(piece.across)
        return replace(piece, region=region, origin=origin, across=across, angle=sign * piece.angle)
    return replace(
        piece,
        region=region,
        apex=move.point(piece.apex),
        first=direction(piece.first),
        fan=sign * piece.fan,
        angle=sign * piece.angle,
        neutral=thickness - piece.neutral if move.mirror else piece.neutral,
    )


def moved_form(form: Form, move: Move) -> Form:
    height = -form.height if move.mirror else form.height
    return replace(form, footprint=form.footprint.moved(move), cuts=tuple(map(move.segment, form.cuts)), height=height)


def moved_detail(detail: Detail, move: Move) -> Detail:
    top = None if detail.top is None else detail.top != move.mirror
    return replace(detail, at=move.point(detail.at), marks=detail.marks.moved(move), top=top)


def turned_over(sheet: Sheet) -> Sheet:
    """The same part in the same place, with its bottom for its top."""
    mirror = Move(mirror=True)
    return replace(
        sheet,
        frame=sheet.frame @ Frame(np.diag([1.0, -1.0, -1.0]), np.array([0, 0, sheet.thickness])),
        pieces={name: moved_piece(piece, mirror, sheet.thickness) for name, piece in sheet.pieces.items()},
        joints=tuple(replace(joint, line=mirror.segment(joint.line)) for joint in sheet.joints),
        forms=tuple(moved_form(form, mirror) for form in sheet.forms),
        details=tuple(moved_detail(detail, mirror) for detail in sheet.details),
    )
