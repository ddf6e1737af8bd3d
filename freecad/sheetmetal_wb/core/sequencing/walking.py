"""Going from piece to piece of a sheet, outward from the one that is held."""

from __future__ import annotations

from collections.abc import Iterator

from ..graphs import parents_from
from ..sheet.model import Joint, Sheet
from ..sheet.pieces import Panel, Piece


def joints_from(sheet: Sheet, start: str) -> Iterator[tuple[str, str, Joint]]:
    """Each other piece, nearest first, with the piece that it is reached from and the joint between the two."""
    joints: dict[str, dict[str, Joint]] = {}

    def neighbours(name: str) -> dict[str, Joint]:
        own = joints[name] = {}
        for other, joint in sheet.neighbours(name):
            own.setdefault(other, joint)
        return own

    for name, parent in parents_from([start], neighbours).items():
        if parent is not None:
            yield name, parent, joints[parent][name]


def is_at_end(piece: Piece, joint: Joint) -> bool:
    """Whether the piece is a bend, and has the joint at its end and not at its start."""
    return not isinstance(piece, Panel) and piece.share_at(joint.line.middle) > 0.5
