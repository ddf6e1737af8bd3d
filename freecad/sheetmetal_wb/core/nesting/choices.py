"""The poses that a search lets each kind of part take.

Each two poses need a map, so a part that may turn freely gets only a few at a time: some *far* ones, in which it may go
anywhere, and *near* ones about the angles that are in use, which are drawn again as the search goes on.
"""

from __future__ import annotations

import random
from collections.abc import Iterable, Sequence

from .problem import Problem

_NEAREST = 5  # poses that a part tries in its own place, its own among them
_WIDEST_TURN = 12.0  # degrees, by which a near pose usually differs at the start of a search
_NARROWEST_TURN = 1.0  # likewise, at its end


class Choices:
    def __init__(self, problem: Problem, most_far: int) -> None:
        self.problem, self.most_far = problem, most_far
        self._near: dict[int, list[int]] = {}
        self.drawn = 0
        """How often the near poses have been drawn."""

    def far(self, pose: int) -> list[int]:
        """Those of its kind."""
        return self.problem.choices[self.problem.poses[pose].kind][: self.most_far]

    def near(self, pose: int) -> list[int]:
        """Those that are not far ones, itself among them."""
        poses = self.problem.poses
        others = self._near.get(poses[pose].kind, [])
        nearest = sorted(
            {pose, *others}, key=lambda other: (abs(poses[other].move.turn - poses[pose].move.turn), other)
        )
        return [other for other in nearest[:_NEAREST] if other not in self.far(pose)]

    def draw(self, used: Iterable[int], most: int, progress: float, chance: random.Random) -> None:
        """Up to so many new near poses, beside those that are used."""
        poses = self.problem.poses
        free = sorted({pose for pose in used if self._has_more(poses[pose].kind)})
        if not free:
            return
        spread = _WIDEST_TURN * (_NARROWEST_TURN / _WIDEST_TURN) ** progress
        new = [poses.turned(pose, chance.gauss(0, spread)) for pose in _some(free, most, chance)]
        self._near = {}
        for pose in (*free, *new):
            self._near.setdefault(poses[pose].kind, []).append(pose)
        self.drawn += 1

    def _has_more(self, kind: int) -> bool:
        return kind >= 0 and (self.problem.poses.is_free(kind) or len(self.problem.choices[kind]) > self.most_far)


def _some(poses: Sequence[int], most: int, chance: random.Random) -> list[int]:
    """Each twice, if there is room."""
    return chance.sample([*poses, *poses], min(most, 2 * len(poses)))
