"""Sliding parts together on their exact polygons, by linear programming, to win back what a grid leaves.

The method is that of Li and Milenkovic, "Compaction and separation algorithms for non-convex polygons and their
applications" (1995).
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence

import numpy as np
from scipy import optimize, sparse

from ..geometry.intersection import close_pairs
from .no_fit import Sides, barriers
from .problem import FilledBin, PlacedPose, Problem

_KEEP = 2e-6  # mm left between polygons, which is more than the solver's error
_GRAVITY = 0.02  # how much all parts' places count, beside the length
_IN_REACH = 2.9  # steps: both parts may move, each along both axes, which makes twice the root of two
_SQUARELY = 0.7  # the cosine within which a barrier's nearest point lies square before it
_LEAST_GAIN = 0.01  # of a step, by which the length must fall


class Compactor:
    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self._barriers: dict[tuple[int, int], Sides] = {}

    def compacted(self, filled: FilledBin, reach: float, should_stop: Callable[[], bool], most: int = 40) -> FilledBin:
        """In steps of up to `reach` for each part, until the length no longer falls."""
        puts, idle = filled.puts, 0
        for _ in range(most):
            if should_stop() or idle > 1:
                break
            slid = self._slid(filled.bin, puts, reach, should_stop)
            idle = idle + 1 if self.problem.length(puts) - self.problem.length(slid) < reach * _LEAST_GAIN else 0
            puts = slid
        return FilledBin(filled.bin, puts)

    def _slid(
        self, index: int, puts: list[PlacedPose], reach: float, should_stop: Callable[[], bool]
    ) -> list[PlacedPose]:
        room, count = self.problem.bins[index], len(puts)
        every = [*puts, *(PlacedPose(obstacle, 0j) for obstacle in room.obstacles)]
        lows = np.array([put.at + self.problem.poses[put.pose].low for put in every])
        highs = lows + np.array([self.problem.poses[put.pose].size for put in every])
        boxes = np.column_stack([lows.real, lows.imag, highs.real, highs.imag])
        rows: list[tuple[int, int, complex, float]] = []
        for pair in close_pairs(boxes.tolist(), 2 * reach):
            if should_stop():
                return puts
            rows += self._rows(every, min(pair), max(pair), count, reach)
        fixed, moving, normals, room_left = (
            (np.array(column) for column in zip(*rows, strict=True)) if rows else np.zeros((4, 0), int)
        )
        # The unknowns are each part's shift along X, then each one's along Y, then the length.
        total, walls, parts = len(every), np.arange(len(rows)), np.arange(count)
        values = [normals.real, normals.imag, -normals.real, -normals.imag, np.ones(count), -np.ones(count)]
        columns = [fixed, fixed + total, moving, moving + total, parts, np.full(count, 2 * total)]
        places = (np.concatenate([*[walls] * 4, *[len(rows) + parts] * 2]), np.concatenate(columns))
        matrix = sparse.csr_matrix((np.concatenate(values), places), (len(rows) + count, 2 * total + 1))
        least, most = -boxes[:, :2], np.array([room.size.real, room.size.imag]) - boxes[:, 2:]
        least[count:] = most[count:] = 0
        bounds = [*zip(least.T.ravel().clip(-reach, 0), most.T.ravel().clip(0, reach), strict=True), (0, None)]
        costs = np.concatenate([np.full(total, _GRAVITY / count), np.zeros(total), [1]])
        result = optimize.linprog(costs, matrix, np.concatenate([room_left, -boxes[:count, 2]]), bounds=bounds)
        if not result.success:
            return puts
        return [
            PlacedPose(put.pose, put.at + complex(result.x[part], result.x[total + part]))
            for part, put in enumerate(puts)
        ]

    def _rows(
        self, puts: Sequence[PlacedPose], moving: int, fixed: int, count: int, reach: float
    ) -> Iterator[tuple[int, int, complex, float]]:
        """Half-planes that together keep a pair's offset clear of every barrier in reach, the nearest first."""
        if moving >= count:
            return
        key = (puts[fixed].pose, puts[moving].pose)
        if key not in self._barriers:
            self._barriers[key] = barriers(*(self.problem.poses[pose].envelope for pose in key))
        starts, ends = (points - (puts[moving].at - puts[fixed].at) for points in self._barriers[key])
        nearest = starts + (ends - starts) * (-starts / (ends - starts)).real.clip(0, 1)
        near = np.flatnonzero(np.maximum(np.abs(nearest.real), np.abs(nearest.imag)) < _IN_REACH * reach)
        near = near[np.argsort(np.abs(nearest[near]))]
        waiting = list(zip(starts[near].tolist(), ends[near].tolist(), nearest[near].tolist(), strict=True))
        while waiting:
            start, end, point = waiting[0]
            normal = -1j * (end - start) / abs(end - start)
            if -(start / normal).real < _SQUARELY * abs(point) - 1e-9:  # it is passed at its end, or from behind
                normal = -point / abs(point)
            distance = -(point / normal).real
            yield fixed, moving, normal, max(distance - _KEEP, 0.0)
            # The barriers that lie wholly beyond this half-plane need none of their own.
            waiting = [
                line for line in waiting[1:] if max((line[0] / normal).real, (line[1] / normal).real) > 1e-9 - distance
            ]
