"""Getting the part off the tools once a stroke is made and the ram is up."""

from __future__ import annotations

import cmath
import math
from collections.abc import Sequence
from enum import Enum

import numpy as np

from .stance import Stance
from .ways import Way
from .wires import Span, spans_hit

_SLANT = math.radians(10)  # between the directions in which the part is tried
_TURNS = np.exp(1j * np.linspace(0, math.pi, 18, endpoint=False))  # at which a leg may pass between the tools


class WayOut(str, Enum):
    """As the operator sees it, who has the bed's X to the right."""

    FRONT = "front"
    LEFT = "left"
    RIGHT = "right"


def way_out(stance: Stance, made: int, way: Way, punch: Sequence[Span], packing: float = 0.0) -> WayOut | None:
    """The punch stands in these stretches of the stroke's X. Horns fold their toes in as it rises."""
    daylight = stance.brake.machine.opening - way.tooling.upper.height - packing - way.tooling.lower.height
    if daylight < stance.sheet.thickness:
        return None
    if _comes_out_in_front(stance, made, way, punch, daylight):
        return WayOut.FRONT
    hits = (*way.upper.hits, *way.lower.hits)
    start, end = stance.stroke.extent
    # Metal that leads as the part slides never passes the tools.
    if all(hit.end < (start + end) / 2 and hit.end < punch[0][1] for hit in hits):
        return WayOut.LEFT if way.back > 0 else WayOut.RIGHT
    if all(hit.start > (start + end) / 2 and hit.start > punch[-1][0] for hit in hits):
        return WayOut.RIGHT if way.back > 0 else WayOut.LEFT
    return None


def _comes_out_in_front(stance: Stance, made: int, way: Way, punch: Sequence[Span], gap: float) -> bool:
    """It must drop off the punch in a straight line, and its back leg pass the `gap` between the tools."""
    stroke, upper = stance.stroke, way.tooling.upper if way.back > 0 else way.tooling.upper.turned
    reach = upper.horns.reach if upper.horns and way.upper.has_horns else 0.0
    tip = 1j * stance.height_of(upper, True, stroke.end)
    legs = stance.section(made, tuple((start + reach, end - reach) for start, end in punch))
    behind = legs[way.back]
    if len(behind) and np.ptp((behind[:, None] * _TURNS).imag, axis=0).min() > gap:
        return False
    points = np.concatenate([legs[1], legs[-1]]) - tip
    steps = 0 if stroke.is_closing else math.floor((math.pi - stroke.end) / 2 / _SLANT)
    owners = np.zeros(len(upper.slabs), dtype=np.intp)
    for step in sorted(range(-steps, steps + 1), key=abs):
        paths = np.column_stack([points, points - 1j * cmath.rect(gap, step * _SLANT)])
        if not spans_hit(np.zeros(paths.shape), paths, upper.slabs, owners, 1)[0]:
            return True
    return False
