"""What another radius than the drawn one does to a bend's legs, and the blank that makes up for it."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import replace

from ..messages import Message
from ..problems import SheetMetalError
from .flat import flatten
from .model import Made, Sheet
from .pieces import Bend
from .redevelopment import with_allowances
from .zones import rezoned

_SAME_ALLOWANCE = 1e-4  # mm
_NARROWEST_ZONE = 0.05  # mm of the blank that a drawn bend keeps, so that its cuts stay apart


def as_drawn(sheet: Sheet, bend: Bend) -> Made:
    """What its blank is developed for."""
    return sheet.tooled.get(bend.name) or Made(bend.radius, bend.allowance)


def made_with(sheet: Sheet, bend: Bend, radius: float) -> Made:
    """By the sheet's rule if the bend follows that, and else with the bend's own K-factor."""
    rule, thickness, angle = sheet.rule, sheet.thickness, abs(bend.angle)
    developed = as_drawn(sheet, bend)
    is_by_radius = rule.table is not None or (rule.fixed_allowance is None and rule.fixed_deduction is None)
    if is_by_radius and abs(rule.allowance(thickness, developed.radius, angle) - developed.allowance) < _SAME_ALLOWANCE:
        return Made(radius, rule.allowance(thickness, radius, angle))
    return Made(radius, developed.allowance + angle * (radius - developed.radius))


def leg_error(bend: Bend, made: Made) -> float:
    """By how many mm each leg comes out too long, if the bend is made so on its centre line."""
    setback_growth = (made.radius - bend.radius) * math.tan(abs(bend.angle) / 2)
    return setback_growth - (made.allowance - bend.allowance) / 2


def developed_for(sheet: Sheet, radii: Mapping[str, Made]) -> Sheet:
    """The same solid, with a blank whose legs come out as drawn when its bends are made so."""
    allowances, widened = {}, []
    for name, made in radii.items():
        bend = sheet.pieces[name]
        assert isinstance(bend, Bend)
        allowances[name] = bend.allowance - 2 * leg_error(bend, made)
        if (lack := _NARROWEST_ZONE - allowances[name]) > 0:
            # The blank must lose more than the drawn bend is wide, so the bend takes some of its legs first.
            radius = bend.radius + lack / 2 / math.tan(abs(bend.angle) / 2)
            sheet = rezoned(sheet, name, Made(radius, bend.allowance + lack))
            allowances[name] = _NARROWEST_ZONE
            widened.append((bend, made))
    developed = replace(with_allowances(sheet, allowances), tooled={**sheet.tooled, **radii})
    if widened:
        _check_room(developed, *widened[0])
    return developed


def _check_room(sheet: Sheet, bend: Bend, made: Made) -> None:
    try:
        flatten(sheet)
    except SheetMetalError as error:
        message = Message(
            "The blank cannot be developed for these tools: they make R{made:.3g} where R{drawn:.3g} is drawn, and the "
            "reliefs have no room for that. Draw the part with the larger radius.",
            made=made.radius,
            drawn=bend.radius,
        )
        raise SheetMetalError(error.code, message, error.place) from error
