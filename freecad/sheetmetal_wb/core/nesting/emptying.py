"""Moving parts between all sheets of a job, to empty the last.

The emptiest sheet is dissolved, and its parts wait for `exchange` to find them room on the others. Whatever still waits
goes on new sheets. In each round, the sheets and the waiting parts are dealt out among the workers anew.
"""

from __future__ import annotations

import math
import random
from collections import Counter
from collections.abc import Iterator
from contextlib import suppress

from ..workers.group import WorkerGroup
from .boxes import pack_boxes
from .budget import Budget
from .engines import Engine, seeds_for
from .exchange import Exchanger, Pattern, Setting, Standing, footprints, worths
from .problem import FilledBin, Packing, PlacedPose, Problem, alike
from .raster import ROUGH, PackingTimeout, pack_shapes

_ROUNDS = 60
_SLOW_ROUNDS = 4  # where each visit to a sheet first makes its maps
_LONGEST_ROUND = 0.5  # seconds
_LONGEST_SLOW_ROUND = 3.0  # seconds
_MOST_FOR_MAPS = 20.0  # seconds that the grid is chosen for: the maps of a finer one would outgrow their memory
_WIDE_CHOICE = 0.6  # share of the search for which many parts are kept waiting, so that the sheets can choose
_WIDE_SHARE = 0.7  # of a sheet, that those parts would take at the least
_MANY_SHEETS = 6  # from which a wide choice pays
_SECONDS_A_LAYOUT = 6.0  # of one core, that a sheet's layout can use; with less, sheets share their layouts
_PATIENCE = 4  # rounds without a gain, after which a sheet is partly cleared
_KINDS_ON_A_SHEET = 24  # for which the grid is chosen, where each visit makes its maps
_USUAL_FILL = 0.9  # of a sheet, by footprints
_ENDING = 0.97  # share of the time after which the waiting parts are laid out by their true shapes


class Emptying:
    def __init__(self, problem: Problem, packing: Packing, engine: Engine, budget: Budget, jobs: int) -> None:
        self.problem, self.engine, self.budget, self.jobs = problem, engine, budget, jobs
        self.random, self.worths = random.Random(problem.options.seed), worths(problem)
        self._footprints = footprints(problem)
        self._seconds = budget.nominal_seconds(engine.moves_a_second)
        self._is_short = bool(problem.missing(packing))
        self._is_wide = len(packing) >= _MANY_SHEETS and engine.is_compiled and not self._is_short
        self.standing = self._standing_of(self._repeated(packing) if self._is_wide else packing)
        self._best, self._idle = self.standing, 0

    def _repeated(self, packing: Packing) -> Packing:
        """A start with fewer layouts, each cut more often, so that each gets more of the search."""
        copies = math.ceil(
            len(packing) * _SECONDS_A_LAYOUT / max(self._seconds * self.jobs, _SECONDS_A_LAYOUT * _MANY_SHEETS)
        )
        if copies == 1 or len(alike(packing)) * copies <= len(packing):
            return packing
        repeated = pack_boxes(self.problem, copies=copies)
        return packing if self.problem.missing(repeated) or len(repeated) > 1.1 * len(packing) + 1 else repeated

    def _standing_of(self, packing: Packing) -> Standing:
        """A coil's parts all wait. A remnant that is not used yet, as by boxes it may not be, is an empty sheet."""
        bins = self.problem.bins
        sheets = [filled for filled in packing if not bins[filled.bin].stock.is_coil]
        waiting = self.problem.missing(sheets)
        if waiting or not all(bins[filled.bin].stock.shape for filled in packing):
            sheets += [FilledBin(index, []) for index in self.problem.spare(packing) if bins[index].stock.shape]
        return Standing([Pattern(filled, copies) for filled, copies in alike(sheets)], waiting)

    def _setting(self) -> Setting:
        """With one set of maps for the whole job, if the engine can have that."""
        problem, engine, seconds = self.problem, self.engine, self._seconds
        sheets = [pattern.filled for pattern in self.standing.patterns]
        bins, kinds = sorted({filled.bin for filled in sheets}), problem.wanted()
        poses = {pose for kind in kinds for pose in problem.choices[kind]}
        is_for_all = len(poses) <= engine.poses_at_once
        some = Counter(
            {kind: kinds[kind] for kind in self.random.sample(sorted(kinds), min(len(kinds), _KINDS_ON_A_SHEET))}
        )
        fullest = max((problem.kinds(filled.puts) for filled in sheets), key=len)
        choices = engine.choices(problem, kinds if is_for_all else fullest + some, seconds)
        if not is_for_all and not engine.is_compiled:
            largest = Counter([max(kinds, key=self._footprints.__getitem__)])
            return Setting(engine, engine.grid(choices, some + largest, bins, _LONGEST_SLOW_ROUND), choices, None)
        grid = engine.grid(choices, kinds, bins, min(seconds if engine.is_compiled else seconds / 2, _MOST_FOR_MAPS))
        poses.update(*(problem.bins[index].obstacles for index in bins))
        return Setting(engine, grid, choices, engine.maker(grid, choices, poses, self.budget.is_spent))

    def improvements(self) -> Iterator[Packing]:
        """Until the budget is spent, or all parts are on one sheet."""
        if not self.standing.patterns:
            return
        budget, setting = self.budget, self._setting()
        share, longest = (1 / _ROUNDS, _LONGEST_ROUND) if setting.maker else (1 / _SLOW_ROUNDS, _LONGEST_SLOW_ROUND)
        with WorkerGroup(Exchanger, setting, seeds_for(self.problem, self.jobs)) as workers:
            if not workers.settle(budget.is_spent):
                return
            while not budget.is_spent(_ENDING) and self._dissolve_as_needed():
                before = self._worth_of(self.standing.waiting)
                part = budget.part(min(share, _ENDING - budget.progress), longest, self.engine.moves_a_second)
                if not self._round(workers, part):
                    break
                yield from self._after_round(self._worth_of(self.standing.waiting) < before)
        with suppress(PackingTimeout):
            yield pack_shapes(self.problem, ROUGH, budget.is_spent, self._sheets(self._best))

    def _after_round(self, has_gained: bool) -> Iterator[Packing]:
        self._idle = 0 if has_gained else self._idle + 1
        is_stuck = self._idle >= max(_PATIENCE, len(self.standing.patterns)) and not self._is_wide
        is_best = self._debt(self.standing) < self._debt(self._best)
        ends_wide_choice = self._is_wide and self.budget.is_spent(_WIDE_CHOICE)
        if not (is_best or is_stuck or ends_wide_choice):
            return
        yield (packing := pack_boxes(self.problem, self._sheets(self.standing)))
        if is_best:
            self._best = self.standing
        if ends_wide_choice:
            self.standing = self._best = self._standing_of(packing)
            self._is_wide = False
        elif is_stuck:
            self.standing, self._idle = self._partly_cleared(self._best), 0

    def _dissolve_as_needed(self) -> bool:
        """Whether parts wait afterwards. None do if all are on one sheet."""
        patterns, waiting = list(self.standing.patterns), Counter(self.standing.waiting)
        while (sheets := sum(copies for filled, copies in patterns if filled.puts)) > (not self._has_empty(patterns)):
            weakest = min((pattern for pattern in patterns if pattern.filled.puts), key=self._keenness)
            filled, copies = weakest
            dissolved = copies if self._is_wide and copies <= sheets / _MANY_SHEETS else 1
            enough = _WIDE_SHARE * dissolved * self.problem.bins[filled.bin].area if self._is_wide else 0.0
            if self._footprint_of(waiting) > enough:
                break
            waiting.update({kind: count * dissolved for kind, count in self.problem.kinds(filled.puts).items()})
            patterns.remove(weakest)
            patterns += [Pattern(filled, copies - dissolved)] if dissolved < copies else []
        self.standing = Standing(patterns, waiting)
        return bool(waiting)

    def _has_empty(self, patterns: list[Pattern]) -> bool:
        """Whether a remnant could take over from new stock."""
        is_new = any(not self.problem.bins[pattern.filled.bin].stock.shape for pattern in patterns)
        return is_new and any(not pattern.filled.puts for pattern in patterns)

    def _keenness(self, pattern: Pattern) -> tuple[bool, float]:
        """To keep a sheet: remnants go last, and before them the sheets that hold the most for their price."""
        filled = pattern.filled
        is_remnant = self.problem.bins[filled.bin].stock.shape is not None
        return is_remnant, self._footprint_of(self.problem.kinds(filled.puts)) / max(self.problem.outlay(filled), 1e-9)

    def _round(self, workers: WorkerGroup, budget: Budget) -> int:
        """Gives its moves. With too little to deal out, workers get the same share, and the best of them counts."""
        shares = self._dealt()
        results = workers.run_each(
            "run", [(shares[job % len(shares)], budget, self.budget.progress) for job in range(self.jobs)]
        )
        moves = max(moves for _, moves in results)
        self.budget.count(moves)
        standings = [standing for standing, _ in results]
        bests = [
            min(standings[index :: len(shares)], key=lambda standing: self._worth_of(standing.waiting))
            for index in range(len(shares))
        ]
        patterns = [pattern for standing in bests for pattern in standing.patterns]
        self.standing = Standing(patterns, sum((standing.waiting for standing in bests), Counter()))
        return moves

    def _dealt(self) -> list[Standing]:
        patterns, waiting = self.standing
        hands = max(min(self.jobs, len(patterns) // 2, waiting.total()), 1)
        patterns, kinds = self.random.sample(patterns, len(patterns)), self.random.sample(sorted(waiting), len(waiting))
        # Whole kinds, if there are enough, so that all copies of a sheet can have a part.
        lots = [(kind, waiting[kind]) for kind in kinds]
        if len(kinds) < 2 * hands:
            lots = [(kind, len(range(hand, count, hands))) for kind, count in lots for hand in range(min(hands, count))]
        return [Standing(patterns[hand::hands], Counter(dict(lots[hand::hands]))) for hand in range(hands)]

    def _partly_cleared(self, standing: Standing) -> Standing:
        """The parts about a random one of a random sheet wait again."""
        patterns = list(standing.patterns)
        index = self.random.randrange(len(patterns))
        filled, copies = patterns[index]
        if not filled.puts:
            return standing

        def middle(put: PlacedPose) -> complex:
            return put.at + self.problem.poses[put.pose].centre

        centre = middle(self.random.choice(filled.puts))
        puts = sorted(filled.puts, key=lambda put: abs(middle(put) - centre))
        count = math.ceil(len(puts) * self.random.uniform(0.1, 0.6))
        patterns[index] = Pattern(FilledBin(filled.bin, puts[count:]), 1)
        patterns += [Pattern(filled, copies - 1)] * (copies > 1)
        return Standing(patterns, standing.waiting + self.problem.kinds(puts[:count]))

    def _footprint_of(self, kinds: Counter[int]) -> float:
        return sum(self._footprints[kind] * count for kind, count in kinds.items())

    def _worth_of(self, kinds: Counter[int]) -> float:
        return sum(self.worths[kind] * count for kind, count in kinds.items())

    def _debt(self, standing: Standing) -> float:
        """Less is better: the stock that is in use, and about what the waiting parts will need."""
        problem = self.problem
        if self._is_short:
            return self._worth_of(standing.waiting)
        new = [pattern for pattern in standing.patterns if not problem.bins[pattern.filled.bin].stock.shape]
        used = sum(problem.bins[filled.bin].area * copies for filled, copies in new)
        return used + self._footprint_of(standing.waiting) / _USUAL_FILL

    def _sheets(self, standing: Standing) -> Packing:
        """The remnants first, and the emptiest last."""
        patterns = sorted(standing.patterns, key=self._keenness, reverse=True)
        return [filled for filled, copies in patterns if filled.puts for _ in range(copies)]
