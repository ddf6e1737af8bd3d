"""What an order of strokes costs. It has no unit, and serves to compare orders."""

from __future__ import annotations

import numpy as np

from ..geometry.frame import Array
from .seats import NEGLIGIBLE
from .stance import Stance
from .strokes import has_stroke
from .ways import Way, own_cost

TOOL_CHANGE, OTHER_LENGTH, FLIP, TURN, GAUGE_MOVE = 10.0, 5.0, 2.0, 1.0, 0.3
"""From one stroke to the next: for each of punch and die, for another station of the same tools, and for handling."""

_AFTER_INNER = 0.6  # for each stroke nearer to the largest panel that is made first: a flatter part handles better

_TOOLS, _SIDE_UP, _FACING_X, _FACING_Y, _GAUGE, _PATTERN = slice(0, 2), 2, 3, 4, 5, 6  # the columns of the traits
_SHORTEST, _LONGEST, OWN_COST = slice(7, 9), slice(9, 11), 11  # of punch and die
TRAIT_COUNT = 12
_SAME_TRAIT = 0.01  # in mm for the gauge, and as a part of a unit vector for the facing
_ENDLESS = 1e6  # mm


class Traits:
    """A way as a row of numbers, so that the costs between many are worked out at once."""

    def __init__(self) -> None:
        self._numbers: dict[object, int] = {}

    def of(self, stance: Stance, made: int, way: Way) -> tuple[float, ...]:
        rooms = (way.upper, way.lower)
        # A station with gaps serves only the strokes that have the same gaps.
        has_gaps = any(len(room.seats) > 1 for room in rooms)
        pattern = tuple(round(seat.length) for room in rooms for seat in room.seats) if has_gaps else ()
        upper, lower, gaps = (self._number(key) for key in (way.tooling.upper, way.tooling.lower, pattern))
        shortest = [max(seat.length for seat in room.seats) - 2 * max(room.bare, NEGLIGIBLE) for room in rooms]
        longest = [min(max(seat.longest for seat in room.seats), _ENDLESS) for room in rooms]
        facing = stance.stroke.bends[0].across * way.back
        handling = (stance.stroke.is_up, facing.real, facing.imag, way.gauging.distance)
        depths = stance.wired.depths
        inner = sum(depth < depths[stance.index] for index, depth in enumerate(depths) if has_stroke(made, index))
        return upper, lower, *handling, gaps, *shortest, *longest, own_cost(stance, way) + _AFTER_INNER * inner

    def _number(self, key: object) -> int:
        return self._numbers.setdefault(key, len(self._numbers))


def changes(earlier: Array, later: Array) -> Array:
    """The cost of going from strokes with the one set of traits to strokes with the other."""
    differs = np.abs(earlier[..., : _PATTERN + 1] - later[..., : _PATTERN + 1]) > _SAME_TRAIT
    is_turned = differs[..., _FACING_X] | differs[..., _FACING_Y]
    handling = FLIP * differs[..., _SIDE_UP] + TURN * is_turned + GAUGE_MOVE * differs[..., _GAUGE]
    shortest = np.maximum(earlier[..., _SHORTEST], later[..., _SHORTEST])
    longest = np.minimum(earlier[..., _LONGEST], later[..., _LONGEST])
    is_other_length = (shortest > longest).any(axis=-1) | differs[..., _PATTERN]
    costs: Array = (
        np.maximum(TOOL_CHANGE * differs[..., _TOOLS].sum(axis=-1), OTHER_LENGTH * is_other_length) + handling
    )
    return costs
