"""Laying bends flat for a while, and folding them again."""

from __future__ import annotations

from collections.abc import Collection
from dataclasses import replace

from ..problems import Code, SheetMetalError
from .model import Sheet
from .pieces import Panel


def unfolded(sheet: Sheet, names: Collection[str]) -> Sheet:
    """The first piece stays where it is."""
    bends = {bend.name: bend for bend in sheet.bends if bend.name in names}
    flat = sheet.with_pieces(Panel(name, bend.region) for name, bend in bends.items())
    return replace(flat, unfolded={**sheet.unfolded, **bends})


def refolded(sheet: Sheet, names: Collection[str]) -> Sheet:
    """Each bend keeps whatever was cut from it while it lay flat."""
    if not names:
        return sheet
    bends = [replace(sheet.unfolded[name], region=sheet.pieces[name].region) for name in names]
    for bend in bends:
        shares = (bend.share_at(end) for _, joint in sheet.neighbours(bend.name) for end in joint.line[:2])
        inside = (bend.share_at(segment.start) for segment in bend.region.segments)
        is_built_on = any(min(abs(share), abs(share - 1)) > 0.01 for share in shares)
        if is_built_on or any(abs(share - 0.5) > 0.51 for share in inside) or bend.name in sheet.marked_pieces:
            raise SheetMetalError(
                Code.NOT_DEVELOPABLE,
                "A wall, tab or form was put on a bend while it lay flat, so it cannot be folded again. "
                "Move that to a flat face.",
                sheet.place(bend.name, bend.line(0.5).middle),
            )
    return replace(sheet.with_pieces(bends), unfolded={n: b for n, b in sheet.unfolded.items() if n not in names})
