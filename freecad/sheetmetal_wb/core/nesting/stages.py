"""The order of the packers, and how they share the time."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace

from .accelerator import Accelerator
from .batches import shortened
from .boxes import pack_boxes
from .budget import Budget
from .emptying import Emptying
from .engines import Compiled, Engine, Plain
from .problem import Packing, Problem, alike
from .raster import ROUGH, PackingTimeout, pack_shapes
from .separation import TooManyShapes

_FEW_KINDS = 12  # whose raster is quick, and often finds a regular pattern
_CROWDED = 300  # parts on a sheet, or with numpy in a job, which the search is slow to improve
_RASTER_SHARE, _RASTERS_SHARE = 0.4, 0.85  # of the time at the most, for one raster and for two
_FINER_SHARE = 0.55  # of that, which the second is meant to take
_MOST_REFINED = 4  # times as many cells across, in a second raster
_TIME_TO_CELLS = 0.4  # the power by which cells across grow with the time that a raster may take
_BRIEF = 4.0  # seconds, of which the loading of the compiled separator may take most
_LAST_START = 0.9  # share of the time after which no new search is begun
_LAST_SHEET = (0.06, 0.6)  # share of the time for the last sheet: at least so much, or so much over the sheets' number
_MOST_WAITING = 2000  # parts of a coil, beside which a better use of the sheets gains too little
_CHECKING = 1.5e-4  # seconds that the final check takes for a part


class Stages:
    """Keeps the best packing so far."""

    def __init__(self, problem: Problem, budget: Budget, jobs: int) -> None:
        self.problem, self.budget, self.jobs = problem, budget, jobs
        self.best = pack_boxes(problem)
        if problem.missing(self.best) and problem.heed_priorities():
            self.best = min(self.best, pack_boxes(problem), key=problem.cost)
        self._boxes, self._cost = self.best, problem.cost(self.best)

    def improvements(self, accelerator: Accelerator) -> Iterator[Packing]:
        """Each is better than the one before."""
        for packing in self._packings(accelerator):
            if (cost := self.problem.cost(packing)) < self._cost:
                self.best, self._cost = packing, cost
                yield packing

    def _packings(self, accelerator: Accelerator) -> Iterator[Packing]:
        budget = self.budget
        if not self.problem.wanted():
            return
        budget.seconds -= _CHECKING * sum(len(filled.puts) for filled, _ in alike(self.best))
        is_compiled = accelerator.is_coming if budget.steps else accelerator.is_near
        yield from self._rasters(is_compiled)
        # A number of steps must give the same layout again, so it cannot leave the separator to the clock.
        accelerator.wait(lambda: budget.is_spent(_LAST_START), even_to_compile=bool(budget.steps))
        if not accelerator.is_ready():

            def is_outdone() -> bool:
                return budget.is_spent() or (accelerator.is_ready() and not budget.is_spent(_LAST_START))

            yield from self._searched(Plain(), replace(budget.stage(), is_cancelled=is_outdone))
        if accelerator.is_ready():
            yield from self._searched(Compiled(), budget.stage())
        if self.best is self._boxes and is_compiled and not budget.is_spent(_LAST_START):  # the search did not take it
            yield from self._rasters(is_compiled=False)

    def _rasters(self, is_compiled: bool) -> Iterator[Packing]:
        """Where the search is slow beside the job, it needs a better start than boxes, and a finer raster pays too."""
        wanted = self.problem.wanted()
        is_one_sheet = len(self.best) <= 1 and not self.problem.missing(self.best)
        many = max((len(filled.puts) for filled in self.best), default=0) if is_compiled else wanted.total()
        may_refine = many > _CROWDED and not is_one_sheet
        is_brief = not self.budget.steps and self.budget.seconds < _BRIEF
        if is_compiled and not (may_refine or is_brief or len(wanted) <= _FEW_KINDS):
            return
        budget = self.budget.stage(_RASTERS_SHARE if may_refine else _RASTER_SHARE)
        with suppress(PackingTimeout):
            yield pack_shapes(self.problem, ROUGH, budget.is_spent)
            times = 2 if budget.steps else (_FINER_SHARE / max(budget.progress, 1e-3)) ** _TIME_TO_CELLS
            if may_refine and times > 1.1:
                yield pack_shapes(self.problem, round(ROUGH * min(times, _MOST_REFINED)), budget.is_spent)

    def _searched(self, engine: Engine, budget: Budget) -> Iterator[Packing]:
        """All sheets, and then the last; and again, if that cannot be shorter before the time is over."""
        while not budget.is_spent(_LAST_START):
            was_emptied = False
            if share := self._share_of_all_sheets():
                with suppress(PackingTimeout, TooManyShapes):
                    stage = budget.stage(share)
                    yield from Emptying(self.problem, self.best, engine, stage, self.jobs).improvements()
                    was_emptied = stage.is_spent(_LAST_START)
            if self.best and not budget.is_spent():
                *others, last = self.best
                with suppress(PackingTimeout, TooManyShapes):
                    for shorter in shortened(self.problem, last, engine, budget.stage(), self.jobs):
                        yield [*others, shorter]
            if not was_emptied:
                return

    def _share_of_all_sheets(self) -> float:
        problem = self.problem
        least, over_sheets = _LAST_SHEET
        if problem.missing(self.best):
            return 1 - least
        stocks = [problem.bins[index].stock for index in problem.spare(self.best)]
        is_remnant_unused = any(stock.shape for stock in stocks) and not problem.bins[self.best[-1].bin].stock.shape
        sheets, last = len(self.best) + is_remnant_unused, self.best[-1]
        if problem.bins[last.bin].stock.is_coil:
            if len(last.puts) > _MOST_WAITING:
                return 0.0
            least = max(least, min(problem.stock_area(last) / sum(map(problem.stock_area, self.best)), 0.8))
        return 1 - max(least, over_sheets / sheets) if sheets > 1 else 0.0
