"""The two separators behind one face: how much each can take on in a given time, and on how fine a grid."""

from __future__ import annotations

import math
from abc import ABC, abstractmethod
from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from functools import partial

import numpy as np
from numpy.typing import NDArray

from . import accelerator
from .choices import Choices
from .grid import Grid, dividing_cell
from .lattice import Lattice, bytes_for
from .mapped import MappedSeparator
from .problem import FilledBin, Problem
from .separation import Separator, TooManyShapes

Maker = Callable[[int], Separator]
"""Takes a seed. It can be sent to a worker."""


_SEEDS_APART = 1000  # so that no two workers of any two runs have the same seed


def seeds_for(problem: Problem, jobs: int) -> list[int]:
    return [problem.options.seed * _SEEDS_APART + index for index in range(jobs)]


class Engine(ABC):
    most_parts: int
    """In one layout, with the obstacles."""
    poses_at_once: int
    """In one layout, with those that its parts can turn into."""
    moves_a_second: int
    """Roughly. It tells how much a number of steps is worth preparing for."""
    is_compiled: bool

    @abstractmethod
    def most_poses(self, seconds: float) -> int:
        """For which maps are worth making."""

    @abstractmethod
    def _finest(self, sides: NDArray[np.float64], typical: float, seconds: float) -> tuple[float, float]:
        """A cell, and the share of waste that one twice as large would bring."""

    @abstractmethod
    def maker(self, grid: Grid, choices: Choices, poses: Iterable[int], should_stop: Callable[[], bool]) -> Maker:
        """Of separators for layouts of these poses, and others of their kinds."""

    def choices(self, problem: Problem, kinds: Iterable[int], seconds: float) -> Choices:
        counts = np.array([len(problem.choices[kind]) for kind in kinds])
        affordable = [most for most in (32, 24, 16, 12, 8) if counts.clip(max=most).sum() <= self.most_poses(seconds)]
        possible = [most for most in (4, 2) if counts.clip(max=most).sum() <= self.poses_at_once]
        return Choices(problem, max([*affordable, *possible, 1]))

    def takes(self, problem: Problem, filled: FilledBin) -> bool:
        obstacles = len(problem.bins[filled.bin].obstacles)
        has_room = len(filled.puts) + obstacles < self.most_parts
        return has_room and len({put.pose for put in filled.puts}) + obstacles <= self.poses_at_once

    def grid(self, choices: Choices, kinds: Counter[int], bins: Sequence[int], seconds: float) -> Grid:
        problem = choices.problem
        poses = {kind: choices.far(problem.choices[kind][0]) for kind in kinds}
        obstacles = {pose for index in bins for pose in problem.bins[index].obstacles}
        sizes = np.array([problem.poses[pose].size for some in (*poses.values(), obstacles) for pose in some])
        sides = np.column_stack([sizes.real, sizes.imag])
        shares = [kinds[kind] / len(some) / kinds.total() for kind, some in poses.items() for _ in some]
        weights = np.array(shares + [0.0] * len(obstacles))
        finest, toll = self._finest(sides, math.sqrt(weights @ sides.prod(axis=1)), seconds)
        return Grid(problem, dividing_cell(finest, problem.bins[bins[-1]].size.imag, sides, weights, toll))


class Plain(Engine):
    most_parts, poses_at_once, moves_a_second, is_compiled = 1300, 200, 3000, False

    _MOST_POSES = 110
    _CELLS = 80  # along a typical part; compaction wins back more than a finer grid would
    _FEWEST_CELLS = 16  # along the largest part
    _MOST_BYTES = 400e6  # of maps
    _BYTES_A_SECOND = 30e6  # of maps, for each second of search
    _TOLL = 0.004

    def most_poses(self, seconds: float) -> int:
        return self._MOST_POSES

    def _finest(self, sides: NDArray[np.float64], typical: float, seconds: float) -> tuple[float, float]:
        cell, most = typical / self._CELLS, min(self._MOST_BYTES, self._BYTES_A_SECOND * seconds)
        while bytes_for(sides / cell) > most and cell < sides.max() / self._FEWEST_CELLS:
            cell *= 1.05
        return cell, self._TOLL

    def maker(self, grid: Grid, choices: Choices, poses: Iterable[int], should_stop: Callable[[], bool]) -> Maker:
        every = set(poses)
        every.update(*(choices.far(pose) for pose in every if pose >= grid.problem.obstacle_count))
        if bytes_for(grid.sizes(every).T.astype(float)) > 1.5 * self._MOST_BYTES:
            raise TooManyShapes
        return partial(MappedSeparator, Lattice(grid, every, should_stop), choices)


class Compiled(Engine):
    most_parts, moves_a_second, is_compiled = accelerator.MOST_PARTS, 50_000, True
    poses_at_once = accelerator.MOST_POSES * 3 // 4

    _POSES_IN_A_SECOND = 110  # whose maps take a fair share of it; maps grow with the square of this
    _LEAST_POSES, _MOST_POSES = 240, accelerator.MOST_POSES // 2
    _FINEST, _COARSEST = 300, 100  # cells along a typical part
    _LINES_A_SECOND = 7e5  # of maps, for each second of search
    _MOST_LINES = 2e7  # that fit the table
    _LONGEST = 11_000  # cells along a pose, so that offsets fit 16 bits however it is turned
    _TOLL = 0.001

    def most_poses(self, seconds: float) -> int:
        return min(max(round(self._POSES_IN_A_SECOND * math.sqrt(seconds)), self._LEAST_POSES), self._MOST_POSES)

    def _finest(self, sides: NDArray[np.float64], typical: float, seconds: float) -> tuple[float, float]:
        length_of_maps = len(sides) * sides.sum() / 4  # one map serves up to eight pairs, and is as long as both
        affordable = length_of_maps / min(self._LINES_A_SECOND * max(seconds, 0.1), self._MOST_LINES)
        cell = min(max(affordable, typical / self._FINEST), typical / self._COARSEST)
        return max(cell, float(sides.max()) / self._LONGEST), self._TOLL

    def maker(self, grid: Grid, choices: Choices, poses: Iterable[int], should_stop: Callable[[], bool]) -> Maker:
        return partial(_compiled_separator, grid, choices)


def _compiled_separator(grid: Grid, choices: Choices, seed: int) -> Separator:
    from .compiled.separator import CompiledSeparator

    return CompiledSeparator(grid, choices, seed)
