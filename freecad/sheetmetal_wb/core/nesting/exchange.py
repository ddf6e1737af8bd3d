"""Finding room on full sheets for parts that have none, one sheet at a time.

A part is pushed into a sheet, often in place of a smaller one, and the overlap is worked out. If some is left, the
least of the parts that overlap are thrown out. The exchange stands if what came in is worth more than what went out.
Large parts are worth more than their area, so that those which wait get smaller, until they fit into gaps.
"""

from __future__ import annotations

import random
from collections import Counter
from collections.abc import Generator, Iterator
from contextlib import suppress
from typing import NamedTuple

import numpy as np

from .angles import hull_of
from .budget import Budget
from .choices import Choices
from .engines import Engine, Maker
from .envelope import signed_area
from .grid import Grid, Room, State
from .problem import FilledBin, Problem
from .raster import PackingTimeout
from .separation import Effort, Separator, TooManyShapes

_EFFORT = Effort(15, 1)
_SWAPS = 0.75  # share of the tries in which a smaller part is taken out first
_TRIES = 40  # on one sheet in a row, while its maps are at hand
_LIKENESS = 3.0  # the power of its size beside the new part's, by which a part is chosen to be taken out
_SIZE_BONUS = 1.28  # the power of its area that a part is worth
_LOST_HOLLOWS = 0.6  # share of the hollows and holes of a part that others do not fill
_PICK = 0.5  # the power of its size, by which a waiting part is chosen to be tried
_HEAT = 0.07  # of a typical part's worth: the mean loss that is accepted at the start, as in simulated annealing
_COLD = 0.85  # share of the search from which none is
_RANK_BONUS = 1e4  # times as much for each rank of priority
_MOST_RANKS = 60  # that count, so that a worth fits a float
_OFFERED = 6  # kinds that wait, for one visit that makes its own maps
_NEW_POSES = 8  # that are drawn for one visit, for parts that turn freely


class Pattern(NamedTuple):
    """So many sheets with the same layout."""

    filled: FilledBin
    copies: int


class Standing(NamedTuple):
    patterns: list[Pattern]
    waiting: Counter[int]


class Setting(NamedTuple):
    engine: Engine
    grid: Grid
    choices: Choices
    maker: Maker | None
    """None, if the maps of the whole job are too many, and each visit to a sheet makes its own."""


def footprints(problem: Problem) -> list[float]:
    """The stock that a part of each kind is reckoned to take: its area, and some of its hollows and holes."""
    outlines = [problem.poses[poses[0]].envelope.outline if poses else None for poses in problem.choices]
    hulls = [0.0 if outline is None else signed_area(hull_of(outline)) for outline in outlines]
    return [area + _LOST_HOLLOWS * (hull - area) for area, hull in zip(problem.areas, hulls, strict=True)]


def worths(problem: Problem) -> list[float]:
    """Of one part of each kind."""
    ranks = np.minimum(problem.ranks, _MOST_RANKS)
    return (np.power(footprints(problem), _SIZE_BONUS) * _RANK_BONUS**ranks).tolist()


class Exchanger:
    """What each worker does."""

    def __init__(self, setting: Setting, seed: int) -> None:
        self.engine, self.grid, self.choices, maker = setting
        self.problem, self.random = self.grid.problem, random.Random(seed)
        self.worths, self.footprints = worths(self.problem), footprints(self.problem)
        self._typical = (
            float(np.mean([self.footprints[kind] for kind in self.problem.wanted().elements()])) ** _SIZE_BONUS
        )
        self._heat = 0.0
        self._separator = maker(seed) if maker else None
        self.patterns: list[Pattern] = []
        self.waiting: Counter[int] = Counter()

    def run(self, standing: Standing, budget: Budget, progress: float) -> tuple[Standing, int]:
        """How things stand afterwards, and the moves that it made."""
        self.patterns, self.waiting = standing
        self._heat = _HEAT * self._typical * max(1 - progress / _COLD, 0)
        weights = list(map(self._promise, self.patterns))
        while self.waiting and any(weights) and not budget.is_spent():
            index = self.random.choices(range(len(weights)), weights)[0]
            with suppress(PackingTimeout, TooManyShapes):
                for moves in self._visit(index, budget):
                    budget.count(moves)
                    if budget.is_spent():
                        break
            weights[index] = self._promise(self.patterns[index])
            weights += map(self._promise, self.patterns[len(weights) :])
        return Standing(self.patterns, self.waiting), budget.moves

    def _promise(self, pattern: Pattern) -> float:
        """The emptier a sheet, the more often it is visited."""
        filled, room = pattern.filled, self.grid.room(pattern.filled.bin)
        if not self.engine.takes(self.problem, filled) or not all(
            self.grid.fits(put.pose, room) for put in filled.puts
        ):
            return 0.0
        free = 1 - self.problem.area(filled.puts) / self.problem.bins[filled.bin].area
        return pattern.copies * max(free, 0.01) ** 2

    def _visit(self, index: int, budget: Budget) -> Iterator[int]:
        yield 1
        filled = self.patterns[index].filled
        room = self.grid.room(filled.bin)
        state = self.grid.within(self.grid.state_of(filled), room)
        separator, offered = self._separator_for(state, budget)
        for _ in range(_TRIES):
            kind = self._next_kind(offered, self.patterns[index].copies)
            if kind is None or state.shape[1] >= self.engine.most_parts:
                return
            better = yield from self._tried(separator, state, room, kind)
            if better is not None:
                state = better
                self._replace(index, self.grid.filled(filled.bin, state))

    def _separator_for(self, state: State, budget: Budget) -> tuple[Separator, set[int] | None]:
        """And the only kinds that it knows, if it does not know all."""
        poses = state[0].tolist()
        if self._separator is not None:
            if self.engine.is_compiled:
                self.choices.draw(poses, _NEW_POSES, self.random.random(), self.random)
            return self._separator, None
        kinds = {*self._kinds(state), *self.random.sample(sorted(self.waiting), min(_OFFERED, len(self.waiting)))}
        poses += [self.problem.choices[kind][0] for kind in sorted(kinds)]
        return self.engine.maker(self.grid, self.choices, poses, budget.is_spent)(self.random.getrandbits(32)), kinds

    def _next_kind(self, offered: set[int] | None, copies: int) -> int | None:
        """If it can be, one of which all copies of the sheet can have a part."""
        kinds = [kind for kind in self.waiting if offered is None or kind in offered]
        kinds = [kind for kind in kinds if self.waiting[kind] >= copies] or kinds
        return self.random.choices(kinds, [self.footprints[kind] ** _PICK for kind in kinds])[0] if kinds else None

    def _tried(self, separator: Separator, state: State, room: Room, kind: int) -> Generator[int, None, State | None]:
        """The sheet with a part of this kind, if that is worth more."""
        yield 1
        poses = [pose for pose in self.choices.far(self.problem.choices[kind][0]) if self.grid.fits(pose, room)]
        if not poses:
            return None
        kinds = self._kinds(state)
        allowed = self._heat * self.random.expovariate(1)
        lesser = [
            part
            for part, other in enumerate(kinds)
            if other != kind and self.worths[other] < self.worths[kind] + allowed
        ]
        if lesser and self.random.random() < _SWAPS:
            ratios = np.array([self.footprints[kinds[part]] for part in lesser]) / self.footprints[kind]
            part = self.random.choices(lesser, (ratios.clip(max=1) ** _LIKENESS + 1e-9).tolist())[0]
            trial = self._swapped(state, part, poses, room)
        else:
            separator.load(np.insert(state, 0, (self.random.choice(poses), 0, 0), axis=1), room)
            trial = separator.sent_away(0)
        overlap, trial = yield from separator.separate(trial, room, _EFFORT)
        if overlap:
            trial = self._without_overlap(trial, separator.overlapping().tolist())
        change = Counter(self._kinds(trial))
        change.subtract(kinds)
        return trial if sum(self.worths[kind] * count for kind, count in change.items()) > -allowed else None

    def _kinds(self, state: State) -> list[int]:
        return [self.problem.poses[pose].kind for pose in state[0, : self.grid.part_count(state)].tolist()]

    def _swapped(self, state: State, part: int, poses: list[int], room: Room) -> State:
        """With one of these poses in a part's place, of those whose box is most like its own."""
        misfits = np.abs(self.grid.sizes(poses) - self.grid.sizes([int(state[0, part])])).sum(axis=0)
        pose = poses[self.random.choice(np.flatnonzero(misfits == misfits.min()).tolist())]
        swapped = state.copy()
        swapped[:, part] = self.grid.centred(pose, state[:, part])
        return self.grid.within(swapped, room)

    def _without_overlap(self, state: State, pairs: list[list[int]]) -> State:
        """Again and again, the part goes that ends the most overlaps for its worth."""
        kinds = self._kinds(state)
        gone: list[int] = []
        while pairs := [pair for pair in pairs if min(pair) < len(kinds) and not set(gone[-1:]) & set(pair)]:
            counts = Counter(part for pair in pairs for part in pair if part < len(kinds))
            gone.append(min(counts, key=lambda part: self.worths[kinds[part]] / counts[part]))
        return np.delete(state, gone, axis=1)

    def _replace(self, index: int, filled: FilledBin) -> None:
        """On as many of a pattern's sheets as there are parts for."""
        before, count = self.patterns[index]
        old, new = self.problem.kinds(before.puts), self.problem.kinds(filled.puts)
        copies = min([count, *(self.waiting[kind] // more for kind, more in (new - old).items())])
        self.patterns[index] = Pattern(filled, copies)
        if copies < count:
            self.patterns.append(Pattern(before, count - copies))
        for kind in sorted({*old, *new}):
            self.waiting[kind] += (old[kind] - new[kind]) * copies
        self.waiting = +self.waiting
