"""A part's bends, numbered as every drawing, table and note shows them."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import NamedTuple

from ..materials.development import BendMeasure
from ..sheet.flat import BendLine, FlatPattern
from .files.writing import PathLike, write_csv

HEADINGS = ("Bend", "Direction", "Angle", "Radius", "Length", "From edge", "Allowance", "Deduction", "K-factor", "Step")


class BendRow(NamedTuple):
    """In mm and degrees bent through. `from_edge` is from the centre line to the nearer end of the blank."""

    number: int
    direction: str
    angle: float
    radius: float
    length: float
    from_edge: float
    allowance: float
    deduction: float
    k_factor: float
    steps: str = ""

    def note(self, scale: float = 1.0) -> str:
        return (
            f"{self.number}: {self.direction.upper()} {round(self.angle, 1):g}° R{round(self.radius * scale, 3):g}"
            + f", step {self.steps}" * bool(self.steps)
        )


def bend_rows(flat: FlatPattern) -> list[BendRow]:
    corners = flat.outline.points(0.002)
    return [_row(number, bend, flat.thickness, corners) for number, bend in enumerate(flat.bends, 1)]


def _row(number: int, bend: BendLine, thickness: float, corners: Sequence[complex]) -> BendRow:
    sides = [((point - line.start) / line.direction).imag for line in bend.lines[:1] for point in corners] or [0.0]
    shape = (bend.allowance, thickness, bend.radius, math.radians(bend.angle))
    figures = (bend.angle, bend.radius, bend.length, min(max(sides), -min(sides)), bend.allowance)
    derived = (BendMeasure.DEDUCTION.of_allowance(*shape), BendMeasure.K_FACTOR.of_allowance(*shape))
    values = (round(value, 3) + 0.0 for value in (*figures, *derived))
    return BendRow(number, bend.direction, *values)._replace(steps=_steps_text(bend.steps))  # type: ignore[arg-type]


def _steps_text(steps: Sequence[int]) -> str:
    """The many strokes of a bumped bend are a range."""
    is_range = len(steps) > 2 and steps[-1] - steps[0] == len(steps) - 1
    return f"{steps[0]} to {steps[-1]}" if is_range else " & ".join(map(str, steps))


def write_bend_list(flat: FlatPattern, path: PathLike) -> None:
    units = ("", "", " (deg)", *[" (mm)"] * 5, "", "")
    headings = [heading + unit for heading, unit in zip(HEADINGS, units, strict=True)]
    notes = {"Note": "Developed for the shop's tools"} if flat.is_for_tools else {}
    write_csv(path, [[*headings, *notes], *([*row, *notes.values()] for row in bend_rows(flat))])
