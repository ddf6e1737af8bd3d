"""Unfolding with no document."""

from __future__ import annotations

import os
from pathlib import Path

from ..core.brep.kernel import Part, Shape
from ..core.exchange.bend_list import bend_rows
from ..core.exchange.files import PathLike
from ..core.materials.bend_rule import BendRule
from ..core.problems import Code, SheetMetalError
from ..core.recognition.assembly import Body, only_part, unfold_bodies
from . import library
from .reading import read_bodies
from .unfolded import Unfolded


def unfold(
    solid: Shape | PathLike,
    k_factor: float | None = None,
    material: PathLike | None = None,
    bend_table: PathLike | None = None,
    din: bool = False,
) -> Unfolded:
    """Unfold a shape, or the one sheet metal part in a file."""
    rule = library.bend_rule(k_factor, material, bend_table, din)
    if not isinstance(solid, str | os.PathLike | Part.Shape):
        raise SheetMetalError(Code.BAD_SELECTION, f"{solid!r} is no shape or file. For an object, give its Shape.")
    bodies = (
        [Body("part", solid)] if isinstance(solid, Part.Shape) else read_bodies(Path(solid), own_rules=rule is None)
    )
    outcome = only_part(unfold_bodies(bodies, rule or BendRule()))
    flat = outcome.flat
    assert outcome.sheet is not None and flat is not None
    figures = (flat.thickness, flat.size, flat.area, flat.mass, flat.cut_length)
    return Unfolded(outcome.name, *figures, tuple(bend_rows(flat)), flat.warnings, outcome.sheet, outcome.solid)
