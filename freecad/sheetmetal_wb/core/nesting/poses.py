"""Each kind of part at each angle that it may lie at, and the obstacles on the stock."""

from __future__ import annotations

import cmath
import math
from bisect import bisect_right
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ..geometry.segment import QUARTERS, Move
from .angles import FEW, Degrees
from .envelope import TOUCH, Envelope


@dataclass(frozen=True, eq=False)
class Pose:
    """A kind of part, turned. Poses of one `family` differ by `quarters` of a turn. Obstacles are of kind -1."""

    kind: int
    move: Move
    envelope: Envelope
    family: tuple[int, bool, float]
    quarters: int = 0

    @cached_property
    def low(self) -> complex:
        return self.envelope.low

    @cached_property
    def size(self) -> complex:
        return self.envelope.high - self.low

    @cached_property
    def area(self) -> float:
        return self.envelope.area

    @cached_property
    def centre(self) -> complex:
        """Of the area within its outline."""
        starts, ends = self.envelope.outline, np.roll(self.envelope.outline, -1)
        doubled = (np.conj(starts) * ends).imag
        return complex(((starts + ends) * doubled).sum() / (3 * doubled.sum()))


class _Kind(NamedTuple):
    upright: Envelope
    angles: Degrees
    sides: int
    """2, if it may lie face down."""


class Poses:
    """They are numbered, the obstacles first, and each is made when it is first asked for."""

    def __init__(self) -> None:
        self._made: dict[int, Pose] = {}
        self._kinds: list[_Kind] = []
        self._firsts: list[int] = []
        self._count = 0

    def add_obstacle(self, shape: Envelope) -> int:
        self._made[self._count] = Pose(-1, Move(), shape, (-1, False, self._count))
        self._count += 1
        return self._count - 1

    def add_kind(self, upright: Envelope, angles: Degrees, mirror: bool) -> range:
        """The poses of each angle in turn: face up, and face down if it may be."""
        self._kinds.append(_Kind(upright, angles, 1 + mirror))
        self._firsts.append(self._count)
        self._count += len(angles) * (1 + mirror)
        return range(self._firsts[-1], self._count)

    def is_free(self, kind: int) -> bool:
        return len(self._kinds[kind].angles) > FEW

    def turned(self, index: int, degrees: float) -> int:
        """The other pose that is nearest to one turned so far."""
        kind = self[index].kind
        _, angles, sides = self._kinds[kind]
        own, side = divmod(index - self._firsts[kind], sides)
        misses = np.abs((angles - angles[own] - degrees + 180) % 360 - 180)
        misses[own] = math.inf
        return self._firsts[kind] + int(misses.argmin()) * sides + side

    def __getitem__(self, index: int) -> Pose:
        if index not in self._made:
            self._made[index] = self._pose(index)
        return self._made[index]

    def _pose(self, index: int) -> Pose:
        kind = bisect_right(self._firsts, index) - 1
        upright, angles, sides = self._kinds[kind]
        own, side = divmod(index - self._firsts[kind], sides)
        quarters, rest = divmod(round(float(angles[own]), 9), 90)
        rest, quarters = round(rest, 9), int(quarters) % 4
        first = Move(cmath.rect(1, math.radians(rest)), 0j, bool(side))
        first = first._replace(shift=-upright.moved(first).low + TOUCH * (1 + 1j))
        move = first.then(Move(QUARTERS[quarters]))
        return Pose(kind, move, upright.moved(move), (kind, bool(side), rest), quarters)
