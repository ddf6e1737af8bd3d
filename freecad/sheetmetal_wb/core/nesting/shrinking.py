"""Shortening a layout for as long as the overlap that this makes can be worked out.

Shrinking and separating take turns as in Imamichi, Yagiura and Nagamochi, "An iterated local search algorithm based
on nonlinear programming for the irregular strip packing problem" (2009). The two phases, and starting again from
failures with two parts swapped, follow Gardeyn, Vanden Berghe and Wauters (2025), whom `separation` cites.
"""

from __future__ import annotations

from collections.abc import Iterator

from .grid import Room, State
from .separation import Outcome, Separator

_EXPLORE = 0.8  # share of the search in which large parts change places; the rest polishes the best
_STEP = 0.005  # of the length, taken off at once
_POLISH = 0.0025  # likewise, at the most, when the polishing starts
_FIRST_STEP = 0.03  # of the length, for as long as that is easy
_MOST_FAILURES = 20  # that are kept
_RANK_SPREAD = 0.25  # of those: a new try starts from one of the best, drawn by a normal distribution


class Shrinker:
    """One searcher. It keeps its failures at the length it is trying for, and starts again from the best of them."""

    def __init__(self, separator: Separator, first: State, room: Room, least_length: int) -> None:
        self.separator, self.grid, self.least_length = separator, separator.grid, least_length
        self.count = self.grid.part_count(first)
        self._first_poses = sorted(set(first[0, : self.count].tolist()))
        self.room, self.step = room, _FIRST_STEP
        """The room is as long as the layout that it is trying for."""
        self.best, self.best_length = self._within_room(first), room.length + 1
        self.failures = [Outcome(0.0, self.best)]
        self.is_proven = False
        """Whether `best` is free of overlap; the layout that it starts from is only near the grid."""

    def length_of(self, state: State) -> int:
        poses, places, _ = state[:, : self.count]
        return int((places + self.grid.sizes(poses.tolist())[0]).max())

    def adopt(self, state: State) -> None:
        if not self.is_proven or self.length_of(state) < self.best_length:
            self.best, self.best_length, self.is_proven = state, self.length_of(state), True
            if self.best_length <= self.room.length:
                self.failures = []

    @property
    def is_done(self) -> bool:
        return self.is_proven and self.best_length <= self.least_length

    def attempt(self, progress: float) -> Iterator[int]:
        """One try for a shorter layout. At each pause it says how many moves it has made."""
        separator, random = self.separator, self.separator.random
        is_polish = progress > _EXPLORE and self.is_proven
        if is_polish:
            state = self._shorter(random.uniform(0, _POLISH) * (1 - progress) / (1 - _EXPLORE))
        elif self.failures:
            rank = min(int(abs(random.gauss(0, _RANK_SPREAD)) * len(self.failures)), len(self.failures) - 1)
            overlap, state = self.failures[rank]
            state = self._disturbed(state) if overlap else state
        else:
            state = self._shorter(self.step)
        is_hasty = self.step > _STEP and self.is_proven and not is_polish
        outcome = yield from separator.separate(state, self.room, separator.quick if is_hasty else separator.thorough)
        if not outcome.overlap:
            self.adopt(outcome.state)
        elif is_hasty:
            self.step = max(self.step / 2, _STEP)
        elif not is_polish:
            earlier = [failure for failure in self.failures if failure.overlap]
            self.failures = sorted([*earlier, outcome], key=lambda failure: failure.overlap)[:_MOST_FAILURES]

    def _shorter(self, share: float) -> State:
        """The best layout, in which the parts beyond a random cut move back."""
        length = max(self.best_length - max(round(share * self.best_length), 1), self.least_length)
        self.room, state = self.room._replace(length=length), self.best.copy()
        poses, places, _ = state[:, : self.count]
        middles = places + self.grid.sizes(poses.tolist())[0] / 2
        places[middles > self.separator.random.uniform(0, self.best_length)] -= self.best_length - length
        return self._within_room(state)

    def _within_room(self, state: State) -> State:
        state = state.copy()
        for part, pose in enumerate(state[0, : self.count].tolist()):
            if not self.grid.fits(pose, self.room):
                state[0, part] = self._usable(pose)[0]
        return self.grid.within(state, self.room)

    def _usable(self, pose: int) -> list[int]:
        """Of itself and the others of its kind, those that the room is large enough for."""
        poses = self.grid.problem.poses
        firsts = [other for other in self._first_poses if poses[other].kind == poses[pose].kind]
        return [
            other
            for other in dict.fromkeys([pose, *self.separator.choices.far(pose), *firsts])
            if self.grid.fits(other, self.room)
        ]

    def _disturbed(self, state: State) -> State:
        """Two large parts of different kinds change places."""
        separator, random = self.separator, self.separator.random
        poses = [self.grid.problem.poses[pose] for pose in state[0, : self.count].tolist()]
        areas = [pose.area for pose in poses]
        first = random.choices(range(self.count), areas)[0]
        others = [part for part, pose in enumerate(poses) if pose.kind != poses[first].kind]
        if not others:
            separator.load(state, self.room)
            return separator.sent_away(first)
        second = random.choices(others, [areas[part] for part in others])[0]
        swapped = state.copy()
        for part, other in ((first, second), (second, first)):
            pose = random.choice(self._usable(int(state[0, part])))
            swapped[:, part] = self.grid.centred(pose, state[:, other])
        return self.grid.within(swapped, self.room)
