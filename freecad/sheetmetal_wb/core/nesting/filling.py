"""Filling one piece of stock after another, and choosing the size of each."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Sequence

from .problem import FilledBin, Packing, PlacedPose, Problem

Filler = Callable[[int, Counter[int]], list[PlacedPose]]
"""Puts as many of the waiting parts into an empty bin as it can."""

_LAST_FEW = 3  # sheets


def fill(problem: Problem, filler: Filler, before: Sequence[FilledBin] = (), copies: int = 1) -> Packing:
    """Remnants go first, since they cost nothing. Then the size that takes parts, or ends the job, for least.

    Args:
        before: sheets that stay as they are.
        copies: as far as it can, it lays out only what can be cut so many times.
    """
    packing, waiting = list(before), problem.missing(before)
    while waiting:
        repeatable = +Counter({kind: count // copies for kind, count in waiting.items()})
        best = _next_sheet(problem, filler, packing, repeatable) if copies > 1 and repeatable else None
        if best is None or problem.kinds(best.puts) == repeatable:  # it would be the last, and so not full
            best, copies = _next_sheet(problem, filler, packing, waiting), 1
        if best is None:
            break
        kinds = problem.kinds(best.puts)
        # The same sheet again, for as long as the same parts are waiting.
        times = min(problem.stock_left(packing, best.bin), *(waiting[kind] // count for kind, count in kinds.items()))
        packing += [best] * int(times)
        waiting -= Counter({kind: count * int(times) for kind, count in kinds.items()})
    packing.sort(key=lambda filled: problem.bins[filled.bin].stock.is_coil)  # the last is the one that is shortened
    return _with_one_for_the_last(problem, packing, filler, len(before))


def _next_sheet(problem: Problem, filler: Filler, packing: Packing, waiting: Counter[int]) -> FilledBin | None:
    options = []
    for index in sorted(problem.spare(packing), key=lambda index: not problem.bins[index].stock.shape):
        if puts := filler(index, waiting):
            if problem.bins[index].stock.shape:
                return FilledBin(index, puts)
            options.append(FilledBin(index, puts))

    def cost_by_area(filled: FilledBin) -> tuple[float, float]:
        area = problem.area(filled.puts)
        return problem.outlay(filled) / area, problem.stock_area(filled) / area

    return min(options, key=cost_by_area, default=None)


def _with_one_for_the_last(problem: Problem, packing: Packing, filler: Filler, fixed: int) -> Packing:
    """One sheet of another size may take the last few for less."""
    options = [packing]
    for kept in range(max(len(packing) - _LAST_FEW, fixed), len(packing)) if len(problem.bins) > 1 else ():
        rest = problem.kinds(put for filled in packing[kept:] for put in filled.puts)
        area = sum(problem.area(filled.puts) for filled in packing[kept:])
        for index in (index for index in problem.spare(packing[:kept]) if problem.bins[index].stock.area > area):
            if problem.kinds(puts := filler(index, rest)) == rest:
                options.append([*packing[:kept], FilledBin(index, puts)])
    return min(options, key=problem.cost)
