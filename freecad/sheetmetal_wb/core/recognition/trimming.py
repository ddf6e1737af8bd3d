"""Reliefs for the slivers that bends share, where a model's corners were left closed."""

from __future__ import annotations

from collections.abc import Collection

from ..geometry.region import Region
from ..problems import Code, Notice, counted
from ..sheet.model import Sheet
from ..sheet.overlap import Overlap, overlaps
from ..sheet.pieces import Bend


def without_slivers(sheet: Sheet, sharp: Collection[str]) -> Sheet:
    """Trim the overlaps that no designer meant as metal. `sharp` names the bends drawn without a radius."""
    trimmed = []
    for overlap in overlaps(sheet):
        for name in (losers := _losers(sheet, overlap, sharp)):
            region = sheet.pieces[name].region
            sheet = sheet.with_region(name, region.notched(overlap.region, 10 * sheet.thickness**2, sheet.tolerance))
        trimmed += [overlap] if losers else []
    if not trimmed:
        return sheet
    area = sum(overlap.region.area for overlap in trimmed)
    message = (
        f"Bends without a relief would overlap in the blank, so {area:.2f} mm² is trimmed at "
        f"{counted(len(trimmed), 'place')}. Add reliefs in the model to choose their shape."
    )
    first = trimmed[0]
    return sheet.with_notices(
        [Notice(Code.RELIEF_ADDED, message, sheet.place(first.second, first.region.outlines[0].middle, first.first))]
    )


def _losers(sheet: Sheet, overlap: Overlap, sharp: Collection[str]) -> list[str]:
    """The pieces that give up the overlap; none if it is too large to be a sliver."""
    pair = [overlap.first, overlap.second]
    for piece in (sheet.pieces[name] for name in pair):
        if isinstance(piece, Bend) and _diagonal(overlap.region) <= 1.5 * (piece.radius + sheet.thickness):
            return pair
    # A sharp bend takes up flat length that its model never showed.
    for joint in sheet.joints:
        bend = sheet.pieces[joint.parent]
        if joint.parent in sharp and joint.child in pair and isinstance(bend, Bend):
            depth = max(2 * loop.area / loop.length for loop in overlap.region.outlines)
            if depth <= min(bend.allowance, sheet.thickness):
                return [joint.child]
    return []


def _diagonal(region: Region) -> float:
    return max(
        abs(complex(right - left, high - low)) for left, low, right, high in (one.bounds for one in region.outlines)
    )
