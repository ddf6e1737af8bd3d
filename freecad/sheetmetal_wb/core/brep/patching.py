"""Carrying a change of a sheet over to the solid that the sheet was recognised from.

A sheet does not hold the shape of another program's forms, details, sharp bends and cones. So
that they come through unchanged, only the metal that an edit adds or removes is built.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace

from ..geometry.region import Region
from ..problems import Code, SheetMetalError
from ..sheet.model import Sheet
from ..sheet.pieces import Bend, Cone, Piece
from .kernel import KERNEL_ERRORS, Part, Shape, placement_of
from .solid import build_solid

_FUZZ = 1e-4  # mm: faces this close are one to the boolean
_THIN = 0.01  # mm: a narrower difference between two regions is noise


@dataclass(frozen=True)
class Original:
    """A foreign solid, and the sheet recognised in it."""

    solid: Shape
    sheet: Sheet


def can_be_rebuilt(sheet: Sheet) -> bool:
    """Whether `build_solid` would lose nothing of a recognised sheet's solid."""
    is_plain = all(isinstance(bend, Bend) and bend.radius > 1e-4 for bend in sheet.bends)
    return is_plain and all(notice.code is Code.HEALED for notice in sheet.notices)


def patched_solid(original: Original, sheet: Sheet) -> Shape:
    before, solid = original.sheet, original.solid.copy()
    shift = sheet.frame @ before.frame.inverse()
    solid.Placement = placement_of(shift).multiply(solid.Placement)
    before = before.moved(shift)
    try:
        if removed := list(_differences(before, sheet)):
            solid = solid.cut(removed, _FUZZ)
        if added := list(_differences(sheet, before)):
            solid = solid.fuse(added, _FUZZ)
        if len(solid.Solids) == 1:
            return Part.Solid(solid.Solids[0].Shells[0])  # with its placement baked in, for FreeCAD overwrites that
    except KERNEL_ERRORS as error:
        raise _failure() from error
    raise _failure()


def _failure() -> SheetMetalError:
    return SheetMetalError(
        Code.KERNEL_FAILED,
        "The change could not be joined to the imported solid, whose faces are not exact there. "
        "Move it a little, or pick another edge.",
    )


def _differences(sheet: Sheet, other: Sheet) -> Iterator[Shape]:
    """Solids for the metal that one sheet has and the other has not."""
    for name, piece in sheet.pieces.items():
        region = piece.region
        if name in other.pieces:
            if other.pieces[name].region is region:
                continue
            region = region.minus(other.pieces[name].region, sheet.tolerance)
        for island in region.islands() if region else ():
            loops = tuple(region.loops[index] for index in island)
            if 2 * loops[0].area > _THIN * loops[0].length:
                yield _lone_solid(sheet, replace(piece, region=Region(loops)))


def _lone_solid(sheet: Sheet, piece: Piece) -> Shape:
    if isinstance(piece, Cone) or (isinstance(piece, Bend) and piece.radius < 1e-4):
        raise SheetMetalError(
            Code.BAD_SELECTION,
            "The change reaches into a conical or sharp bend of the imported solid. Keep it to the flat faces.",
            sheet.place(piece.name, piece.region.outlines[0].middle),
        )
    return build_solid(
        Sheet(sheet.thickness, sheet.radius, sheet.rule, sheet.frames[piece.name], {piece.name: piece}), named=False
    )
