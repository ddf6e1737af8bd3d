"""Shortening what lies on one piece of stock, on as many cores as there are."""

from __future__ import annotations

import math
from collections.abc import Iterator
from contextlib import suppress
from typing import NamedTuple

from ..workers.group import WorkerGroup
from .budget import Budget
from .compaction import Compactor
from .engines import Engine, Maker, seeds_for
from .grid import Room, State
from .problem import FilledBin, Problem
from .separation import TooManyShapes
from .shrinking import Shrinker

_ROUNDS = 40  # after each, the searchers share their best
_LONGEST_ROUND = 1.0  # seconds
_FINISH, _FINISH_A_PART = 0.005, 0.0002  # share of the time that is kept for compaction, and more for each part
_MOST_FINISH = 0.1  # likewise
_SHORTEST_FINISH, _LONGEST_FINISH = 0.2, 3.0  # seconds
_ROOM_TO_START = 1.03  # times the first layout's length, since rounding to the grid makes it overlap
_MOST_COMPACTED = 6  # of a searcher's last layouts
_NEW_POSES = 60  # that a searcher draws in each round, for parts that turn freely


class _Found(NamedTuple):
    length: float
    state: State | None
    is_done: bool
    moves: int


class Search:
    def __init__(self, problem: Problem, filled: FilledBin, engine: Engine, budget: Budget) -> None:
        self.problem, self.filled, self.budget = problem, filled, budget
        kinds, seconds = problem.kinds(filled.puts), budget.nominal_seconds(engine.moves_a_second)
        self.choices = engine.choices(problem, kinds, seconds)
        self.grid = engine.grid(self.choices, kinds, [filled.bin], seconds)
        whole = self.grid.room(filled.bin)
        length = problem.length(filled.puts) * _ROOM_TO_START / self.grid.cell + 4
        self.room = whole._replace(length=min(whole.length, int(length)))
        self._engine = engine

    def _least_length(self) -> float:
        """No layout is shorter, in cells."""
        longest = 0.0
        for pose in {put.pose for put in self.filled.puts}:
            boxes = [self.grid.box(choice) for choice in (pose, *self.choices.far(pose))]
            longest = max(longest, min((box.length for box in boxes if box.width <= self.room.width), default=math.inf))
        return max(longest, self.problem.area(self.filled.puts) / self.grid.cell**2 // max(self.room.width, 1))

    def _finishing_share(self) -> float:
        share, seconds = _FINISH + _FINISH_A_PART * len(self.filled.puts), self.budget.seconds
        if not self.budget.steps and seconds > 0:
            share = min(max(share, _SHORTEST_FINISH / seconds), _LONGEST_FINISH / seconds)
        return min(share, _MOST_FINISH)

    def improvements(self, jobs: int) -> Iterator[FilledBin]:
        """Shorter and shorter layouts, until the budget is spent."""
        budget, least_length = self.budget, self._least_length()
        if least_length > self.room.length:
            return
        first = self.grid.state_of(self.filled)
        maker = self._engine.maker(self.grid, self.choices, first[0].tolist(), budget.is_spent)
        finish, rate = self._finishing_share(), self._engine.moves_a_second
        start = _Start(maker, first, self.room, int(least_length), self.filled.bin, self._engine.is_compiled)
        best = _Found(math.inf, None, False, 0)
        with WorkerGroup(_Searcher, start, seeds_for(self.problem, jobs)) as workers:
            if not workers.settle(budget.is_spent):
                return
            while not (budget.is_spent(1 - finish) or best.is_done):
                share = min(1 / _ROUNDS, 1 - finish - budget.progress)
                results = workers.run("search", best, budget.part(share, _LONGEST_ROUND, rate), budget.progress)
                budget.count(max(result.moves for result in results))
                found = min(results, key=lambda result: result.length)
                if found.length < best.length:
                    yield self.grid.filled(self.filled.bin, found.state)
                best = found
            if budget.is_cancelled and budget.is_cancelled():
                return
            for compacted in workers.run("finish", budget.part(finish, _LONGEST_FINISH, rate)):
                yield from compacted


class _Start(NamedTuple):
    maker: Maker
    state: State
    room: Room
    least_length: int
    bin: int
    draws_poses: bool


class _Searcher:
    """What each worker does."""

    def __init__(self, start: _Start, seed: int) -> None:
        self.start, self.separator = start, start.maker(seed)
        self.shrinker = Shrinker(self.separator, start.state, start.room, start.least_length)
        self.own: list[State] = []
        self.attempt: Iterator[int] = iter(())

    def search(self, best: _Found, budget: Budget, progress: float) -> _Found:
        shrinker, is_done = self.shrinker, True
        if best.state is not None and best.length < shrinker.best_length:
            shrinker.adopt(best.state)
            self.attempt = iter(())
        if self.start.draws_poses:
            latest = shrinker.failures[0].state if shrinker.failures else shrinker.best
            self.separator.choices.draw(latest[0].tolist(), _NEW_POSES, progress, self.separator.random)
        with suppress(TooManyShapes):
            while not (budget.is_spent() or shrinker.is_done):
                self._go_on(budget, progress)
            is_done = shrinker.is_done
        if not shrinker.is_proven:
            return _Found(math.inf, None, is_done, budget.moves)
        return _Found(shrinker.best_length, shrinker.best, is_done, budget.moves)

    def _go_on(self, budget: Budget, progress: float) -> None:
        before = self.shrinker.best
        moves = next(self.attempt, None)
        if moves is None:
            self.attempt = self.shrinker.attempt(progress)
        budget.count(moves or 1)
        if self.shrinker.best is not before:
            self.own = [self.shrinker.best, *self.own][:_MOST_COMPACTED]

    def finish(self, budget: Budget) -> list[FilledBin]:
        """Its own last layouts, compacted: the shortest on the grid is not always the shortest after that."""
        grid = self.separator.grid
        compactor, layouts = Compactor(grid.problem), []
        for state in self.own[:1] if budget.steps else self.own:
            layouts.append(compactor.compacted(grid.filled(self.start.bin, state), 2 * grid.cell, budget.is_spent))
            if budget.is_spent():
                break
        return layouts
