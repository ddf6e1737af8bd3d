"""Layouts on a square grid. A pose's *place* is the corner of the box of whole cells round it."""

from __future__ import annotations

import math
from collections.abc import Iterable
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from .envelope import TOUCH
from .problem import FilledBin, PlacedPose, Problem

State = NDArray[np.intp]
"""Three rows: each part's pose, and its place along X and Y. Obstacles come after the parts."""

_MOST_STRETCH = 1.25  # times the finest cell, by which it may grow to divide a part's side
_ENDLESS = 2**30  # cells


class Room(NamedTuple):
    """The cells that parts may take."""

    length: int
    width: int


class Box(NamedTuple):
    """Of a pose that lies at 0, in cells."""

    left: int
    low: int
    length: int
    width: int


class Grid:
    def __init__(self, problem: Problem, cell: float) -> None:
        self.problem, self.cell = problem, cell
        self._boxes: dict[int, Box] = {}

    def box(self, pose: int) -> Box:
        if pose not in self._boxes:
            low = self.problem.poses[pose].low / self.cell
            high = low + self.problem.poses[pose].size / self.cell
            left, bottom = math.floor(low.real), math.floor(low.imag)
            self._boxes[pose] = Box(left, bottom, math.ceil(high.real) - left, math.ceil(high.imag) - bottom)
        return self._boxes[pose]

    def sizes(self, poses: Iterable[int]) -> NDArray[np.intp]:
        """Two rows: lengths and widths."""
        return np.array([self.box(pose)[2:] for pose in poses], np.intp).reshape(-1, 2).T

    def fits(self, pose: int, room: Room) -> bool:
        box = self.box(pose)
        return box.length <= room.length and box.width <= room.width

    def part_count(self, state: State) -> int:
        return int(np.count_nonzero(state[0] >= self.problem.obstacle_count))

    def room(self, index: int) -> Room:
        """Of a bin."""
        size = self.problem.bins[index].size
        return Room(int(min(size.real / self.cell + 1e-9, _ENDLESS)), int(size.imag / self.cell + 1e-9))

    def state_of(self, filled: FilledBin) -> State:
        """At the nearest places, where parts that were not on the grid may overlap a little."""
        obstacles = [PlacedPose(obstacle, 0j) for obstacle in self.problem.bins[filled.bin].obstacles]
        columns = []
        for pose, at in (*filled.puts, *obstacles):
            box, place = self.box(pose), at / self.cell
            columns.append((pose, round(place.real) + box.left, round(place.imag) + box.low))
        return np.array(columns, np.intp).reshape(-1, 3).T.copy()

    def filled(self, index: int, state: State) -> FilledBin:
        puts = []
        for pose, x, y in state.T[: self.part_count(state)].tolist():
            box = self.box(pose)
            puts.append(PlacedPose(pose, complex(x - box.left, y - box.low) * self.cell))
        return FilledBin(index, puts)

    def within(self, state: State, room: Room) -> State:
        """With each part at the nearest place in the room, which must be large enough for it."""
        state, count = state.copy(), self.part_count(state)
        lasts = np.array(room)[:, None] - self.sizes(state[0, :count].tolist())
        state[1:, :count] = state[1:, :count].clip(0, lasts)
        return state

    def centred(self, pose: int, other: State) -> tuple[int, int, int]:
        """A pose with the middle of its box on that of another part, of which `other` is the column."""
        old_size, new_size = self.sizes([int(other[0]), pose]).T
        x, y = (other[1:] + (old_size - new_size) // 2).tolist()
        return pose, x, y


def dividing_cell(
    finest: float, width: float, sides: NDArray[np.float64], shares: NDArray[np.float64], toll: float
) -> float:
    """A cell of which the stock's width and the parts' sides are multiples, if one a little coarser than the finest is.

    Args:
        sides: a row for each pose, with its share of the parts in `shares`.
        toll: the share of waste that a cell twice the finest is reckoned to bring.
    """
    lengths = [width, *sides[np.argsort(-shares)[:3]].ravel() + 2 * TOUCH]
    cells = np.array([finest, *(length / count for length in lengths for count in _counts(length, finest))])

    def waste(lengths: NDArray[np.float64]) -> NDArray[np.float64]:
        return (np.ceil((lengths[:, None] + TOUCH) / cells) * cells - lengths[:, None]) / lengths[:, None]

    lost = shares @ (waste(sides[:, 0]) + waste(sides[:, 1]))
    return float(cells[np.argmin(lost + (width + 1e-9) % cells / width + cells / finest * toll)])


def _counts(length: float, finest: float) -> range:
    return range(math.ceil(length / finest / _MOST_STRETCH), int(length / finest) + 1)
