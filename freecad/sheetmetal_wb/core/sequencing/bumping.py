"""A large radius as a row of small bends."""

from __future__ import annotations

import math
from dataclasses import replace

from ..sheet.model import Made, Sheet
from ..sheet.pieces import Bend
from ..sheet.zones import faceted
from .forming import least_radius
from .strokes import Stroke

_FINEST, _FEWEST, _MOST = math.radians(9), 3, 20  # the angle of a bump, and their number
_PITCHES = (3.8, 2.7)  # thicknesses, for the usual die and for a narrow one: each facet must span half of it
_OUTSIDE_IN = math.radians(100)  # past this, bumping ends in the middle, where the punch has the most room


def bump_count(sheet: Sheet, bend: Bend) -> int:
    """0, if it is too small to be bumped."""
    counts = [math.floor(bend.allowance / (pitch * sheet.thickness)) for pitch in _PITCHES]
    count = next((count for count in counts if count >= _FEWEST), 0)
    return min(count, max(math.ceil(abs(bend.angle) / _FINEST), _FEWEST), _MOST)


def bumped(sheet: Sheet, bend: Bend) -> Made:
    """A row of facets is longer than the arc that it touches."""
    half = abs(bend.angle) / 2 / bump_count(sheet, bend)
    return sheet.tooled.get(bend.name) or Made(bend.radius, bend.allowance * math.tan(half) / half)


def bumps(sheet: Sheet, whole: Stroke, drawn: Bend, count: int) -> tuple[Sheet, list[Stroke]]:
    """The sheet with the stroke's bends cut into facets, and a stroke for each, in their order."""
    neutral_depth = drawn.allowance / abs(drawn.angle) - drawn.radius
    radius = max(least_radius(sheet), sheet.thickness)
    made = Made(radius, whole.end * (radius + neutral_depth))
    rows = []
    for bend in whole.bends:
        sheet, row = faceted(sheet, bend.name, count, made)
        rows.append(row if (bend.across / drawn.across).real > 0 else row[::-1])
    order = list(range(count))
    if abs(drawn.angle) > _OUTSIDE_IN:
        order[count // 2 :] = reversed(order[count // 2 :])
    hits = [tuple(row[index] for row in rows if row[index].region) for index in order]
    return sheet, [replace(whole, bends=bends, follows=place > 0) for place, bends in enumerate(filter(None, hits))]
