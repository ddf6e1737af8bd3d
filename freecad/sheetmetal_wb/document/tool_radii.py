"""The radii that a shop's tools make, as a flat pattern saves them, with what they were planned for.

Allowances are not saved, so that the blank still follows the bend rule.
"""

from __future__ import annotations

import json
import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import NamedTuple

from ..core.messages import Message
from ..core.problems import NOWHERE, Code, Place, SheetMetalError
from ..core.sheet.model import Made, Sheet
from ..core.sheet.pieces import Bend, Rolled
from ..core.sheet.tooling import developed_for, made_with

_SAME_SIZE = 1e-3  # mm
_SAME_ANGLE = 0.01  # degrees


class _Planned(NamedTuple):
    """A bend's drawn radius and angle in degrees. With no `made` radius, it comes out as drawn."""

    radius: float
    angle: float
    made: float | None
    bumps: int


class _Metal(NamedTuple):
    """What of a material decides its tools."""

    name: str
    strength: float
    least_radius: float


@dataclass(frozen=True)
class ToolRadii:
    brake: str
    thickness: float
    metal: _Metal
    bends: Mapping[str, _Planned]

    @classmethod
    def of(cls, sheet: Sheet, brake: str, made: Mapping[str, Made], bumps: Mapping[str, int]) -> ToolRadii:
        """`sheet` is developed for its drawn radii."""
        bends = {}
        for bend in _bends_of(sheet):
            radius = made[bend.name].radius if bend.name in made else None
            bends[bend.name] = _Planned(bend.radius, _degrees(bend), radius, bumps.get(bend.name, 0))
        return cls(brake, sheet.thickness, _metal_of(sheet), bends)

    def dumps(self) -> str:
        bends = {name: planned._asdict() for name, planned in self.bends.items()}
        saved = {"brake": self.brake, "thickness": self.thickness, "metal": self.metal._asdict(), "bends": bends}
        return json.dumps(saved)

    @classmethod
    def loads(cls, text: str) -> ToolRadii:
        try:
            saved = json.loads(text)
            bends = {name: _Planned(**planned) for name, planned in saved["bends"].items()}
            return cls(saved["brake"], float(saved["thickness"]), _Metal(**saved["metal"]), bends)
        except (ValueError, LookupError, TypeError, AttributeError):
            raise _out_of_date(Message("It holds no radii of tools."), NOWHERE) from None

    def applied_to(self, sheet: Sheet) -> Sheet:
        """The sheet, developed for these radii. One that the same tools may not suit is refused."""
        for change, place in self._changes(sheet):
            cause = Message("Since its blank was developed for the tools, {change}.", change=change)
            raise _out_of_date(cause, place)
        radii = {}
        for bend in _bends_of(sheet):
            planned = self.bends[bend.name]
            if planned.made is not None and isinstance(bend, Bend):
                radii[bend.name] = _made(sheet, bend, planned.made, planned.bumps)
        return developed_for(sheet, radii) if radii else sheet

    def _changes(self, sheet: Sheet) -> Iterator[tuple[Message, Place]]:
        if abs(sheet.thickness - self.thickness) > _SAME_SIZE:
            yield Message("the thickness has changed from {old:g} mm", old=self.thickness), NOWHERE
        if _metal_of(sheet) != self.metal:
            yield Message("the material has changed from {old}", old=self.metal.name), NOWHERE
        for number, bend in enumerate(_bends_of(sheet), 1):
            planned, place = self.bends.get(bend.name), sheet.place(bend.name, bend.region.loops[0].middle)
            if planned is None:
                yield Message("bend {number} has been added", number=number), place
            elif abs(bend.radius - planned.radius) > _SAME_SIZE:
                text = Message("bend {number} has changed from R{old:.4g}", number=number, old=planned.radius)
                yield text, place
            elif abs(_degrees(bend) - planned.angle) > _SAME_ANGLE:
                yield Message("bend {number} has changed from {old:.4g}°", number=number, old=planned.angle), place


def _bends_of(sheet: Sheet) -> list[Rolled]:
    return [bend for bend in sheet.bends if bend.region]


def _degrees(bend: Rolled) -> float:
    return math.degrees(abs(bend.angle))


def _metal_of(sheet: Sheet) -> _Metal:
    return _Metal(sheet.material.name, sheet.material.strength, sheet.material.least_radius)


def _made(sheet: Sheet, bend: Bend, radius: float, bumps: int) -> Made:
    """A row of bumps is longer than the arc that it touches."""
    made = made_with(sheet, bend, radius)
    if not bumps:
        return made
    half = abs(bend.angle) / 2 / bumps
    return Made(radius, made.allowance * math.tan(half) / half)


def _out_of_date(cause: Message, place: Place) -> SheetMetalError:
    message = Message(
        "{cause} Develop it for the tools in Bend sequence, or turn For Tools off to have the drawn radii.", cause=cause
    )
    return SheetMetalError(Code.OUT_OF_DATE, message, place)
