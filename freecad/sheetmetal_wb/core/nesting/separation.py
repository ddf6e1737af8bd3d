"""Working the overlap out of a layout, by guided local search.

Each part that overlaps moves to where its weighted depth in others is least. The weight of a pair grows for
as long as it overlaps, which drives the two apart when no plain move would. `mapped` does this with numpy, and
`compiled` with numba.

This follows Umetani, Yagiura, Imahori, Imamichi, Nonobe and Ibaraki, "Solving the irregular strip packing problem via
guided local search for overlap minimization" (2009), and on a grid Sato, Martins, Gomes and Tsuzuki, "Raster
penetration map applied to the irregular packing problem" (2019). Weights grow and decay as in Gardeyn, Vanden Berghe
and Wauters, "An open-source heuristic to reboot 2D nesting research" (2025).
"""

from __future__ import annotations

import random
from abc import ABC, abstractmethod
from collections.abc import Generator
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from .choices import Choices
from .grid import Grid, Room, State

REAL_GAIN = 0.98
"""Times the least overlap so far."""

_BULK_POWER = 0.35  # of a part's area


class TooManyShapes(Exception):
    """A layout has more than the separator can hold."""


class Effort(NamedTuple):
    """After `patience` passes without a real gain, a separator goes back to its best, until the last strike."""

    patience: int
    strikes: int


class Outcome(NamedTuple):
    overlap: float
    state: State


class Separator(ABC):
    quick: Effort
    thorough: Effort

    def __init__(self, grid: Grid, choices: Choices, seed: int) -> None:
        self.grid, self.choices, self.random = grid, choices, random.Random(seed)

    def separate(self, state: State, room: Room, effort: Effort) -> Generator[int, None, Outcome]:
        """The least overlap that it reaches. It pauses often, and says how many moves it has made since it last did."""
        best, strikes = Outcome(self.load(state, room), state), effort.strikes
        while strikes and best.overlap:
            before = best.overlap
            best = yield from self._passes(best, effort.patience)
            strikes -= best.overlap > REAL_GAIN * before
        return best

    @abstractmethod
    def load(self, state: State, room: Room) -> float:
        """With all weights as at the start. Gives its overlap. Each part must lie in the room."""

    @abstractmethod
    def _passes(self, best: Outcome, patience: int) -> Generator[int, None, Outcome]:
        """From the best state, which is loaded; and it leaves the new best loaded, with the weights as they are."""

    @abstractmethod
    def overlapping(self) -> NDArray[np.intp]:
        """A row for each two parts of the loaded state that overlap."""

    @abstractmethod
    def sent_away(self, part: int) -> State:
        """The loaded state, with one part in the best place that can be found for it elsewhere."""

    def bulks(self, state: State) -> NDArray[np.float32]:
        """Overlap counts by the product of these for its two parts, since that of large parts is worse."""
        problem, count = self.grid.problem, self.grid.part_count(state)
        areas = np.array([max(problem.poses[pose].area, 1e-9) for pose in state[0].tolist()], np.float32)
        parts = areas[:count]
        bulks: NDArray[np.float32] = (np.minimum(areas, parts.max()) / parts.mean()) ** _BULK_POWER
        return bulks
