"""Forms, collars and studs, as the upright prisms that they stay within."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..geometry.frame import Array, lifted
from ..geometry.region import Region
from ..sheet.model import Sheet
from ..sheet.pieces import Panel

_DEFLECTION = 0.05  # mm between a footprint and its wires
_MOST_SINGLE = 24  # with more, those of one kind on one panel count as one, which keeps the search quick


@dataclass(frozen=True, eq=False)
class Fitting:
    """`height` is how far it stands out, positive on top."""

    kind: str
    piece: str
    footprints: tuple[Region, ...]
    height: float
    thickness: float

    @cached_property
    def wires(self) -> Array:
        """Round its top and up its sides, in its panel's coordinates."""
        foot = self.thickness if self.height > 0 else 0.0
        wires = []
        for loop in (loop for footprint in self.footprints for loop in footprint.outlines):
            corners = loop.points(_DEFLECTION)
            low, high = lifted(corners, foot), lifted(corners, foot + self.height)
            wires += [np.stack([high, np.roll(high, 1, axis=0)], axis=1), np.stack([low, high], axis=1)]
        return np.concatenate(wires)


def fittings_of(sheet: Sheet) -> dict[str, Fitting]:
    """By names that no piece has."""
    singles = [single for single in _singles(sheet) if isinstance(sheet.pieces[single.piece], Panel)]
    groups: dict[object, list[Fitting]] = {}
    for index, single in enumerate(singles):
        key = index if len(singles) <= _MOST_SINGLE else (single.kind, single.piece, round(single.height, 2))
        groups.setdefault(key, []).append(single)
    fittings = {}
    for number, (first, *others) in enumerate(groups.values()):
        footprints = tuple(member.footprints[0] for member in (first, *others))
        name = f"{first.piece}/{first.kind} {number}"
        fittings[name] = Fitting(first.kind, first.piece, footprints, first.height, first.thickness)
    return fittings


def _singles(sheet: Sheet) -> Iterator[Fitting]:
    for form in sheet.forms:
        if form.footprint and form.height:
            yield Fitting(form.kind, form.piece, (form.footprint,), form.height, sheet.thickness)
    for detail in sheet.details:
        if detail.kind == "stud" and detail.footprint:
            height = detail.depth if detail.top else -detail.depth
            yield Fitting(detail.kind, detail.piece, (detail.footprint,), height, sheet.thickness)
