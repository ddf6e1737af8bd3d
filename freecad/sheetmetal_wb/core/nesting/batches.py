"""Shortening a long layout a stretch at a time.

The parts are dealt into *batches* of a like mix, each of which is searched by itself, and those are laid end to end. A
searched layout ends nearly straight, so little is lost between them. Batches that are alike are searched once.
"""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from typing import NamedTuple

from .boxes import boxes_in
from .budget import Budget
from .engines import Engine
from .envelope import TOUCH
from .problem import FilledBin, PlacedPose, Problem
from .raster import PackingTimeout
from .search import Search
from .separation import TooManyShapes

_PARTS = 240  # in a batch
_MOST_UNDIVIDED = 1.6  # times as many parts or poses as a batch has, which are still searched as one
_POSES_OF_A_KIND = 4  # that it is reckoned to need


class Batch(NamedTuple):
    kinds: Counter[int]
    copies: int


def shortened(problem: Problem, filled: FilledBin, engine: Engine, budget: Budget, jobs: int) -> Iterator[FilledBin]:
    """Layouts of the same parts, which get shorter."""
    batches = dealt(
        problem, problem.kinds(filled.puts), engine.most_poses(budget.nominal_seconds(engine.moves_a_second))
    )
    # A batch is laid out at the start of the stock, and so knows nothing of obstacles further on.
    is_divided = sum(batch.copies for batch in batches) > 1 and not problem.bins[filled.bin].obstacles
    layouts = _first_layouts(problem, filled.bin, batches, budget) if is_divided else None
    if layouts is None:
        if engine.takes(problem, filled):
            yield from Search(problem, filled, engine, budget).improvements(jobs)
        return
    worths = [batch.kinds.total() * math.sqrt(batch.copies) for batch in batches]
    for index in range(len(batches)):
        if budget.is_spent():
            return
        stage = budget.stage(worths[index] / sum(worths[index:]))
        with suppress(PackingTimeout, TooManyShapes):
            found = Search(problem, layouts[index], engine, stage).improvements(jobs)
            layouts[index] = min([layouts[index], *found], key=lambda layout: problem.length(layout.puts))
        joined = _joined(problem, layouts, batches)
        if problem.length(joined.puts) <= problem.bins[filled.bin].size.real:
            yield joined


def _first_layouts(problem: Problem, index: int, batches: list[Batch], budget: Budget) -> list[FilledBin] | None:
    """None, if a batch's boxes do not fit."""
    layouts = []
    for batch in batches:
        if budget.is_spent():
            raise PackingTimeout
        layouts.append(boxes_in(problem, index, batch.kinds))
        if problem.kinds(layouts[-1].puts) != batch.kinds:
            return None
    return layouts


def dealt(problem: Problem, kinds: Counter[int], most_poses: int) -> list[Batch]:
    poses = sum(min(len(problem.choices[kind]), _POSES_OF_A_KIND) for kind in kinds)
    groups = math.ceil(poses / most_poses)
    if poses > most_poses * _MOST_UNDIVIDED:
        by_size = sorted(kinds, key=lambda kind: problem.areas[kind])
        shares = [Counter({kind: kinds[kind] for kind in by_size[group::groups]}) for group in range(groups)]
        return [batch for share in shares if share for batch in _by_count(problem, share)]
    return _by_count(problem, kinds)


def _by_count(problem: Problem, kinds: Counter[int]) -> list[Batch]:
    if kinds.total() <= _PARTS * _MOST_UNDIVIDED:
        return [Batch(kinds, 1)]
    count = math.ceil(kinds.total() / _PARTS)
    # One fewer than there could be, so that what is left over is never a few parts that nest badly.
    common, copies = +Counter({kind: quantity // count for kind, quantity in kinds.items()}), count - 1
    if common == Counter({kind: quantity / count for kind, quantity in kinds.items()}):
        return [Batch(common, count)]
    batches = [Batch(common, copies)] if common.total() >= _PARTS / 2 else []
    rest = kinds - Counter({kind: quantity * copies for kind, quantity in common.items() if batches})
    parts = sorted(rest.elements(), key=lambda kind: (problem.areas[kind], kind))
    hands = max(round(len(parts) / _PARTS), 1)
    return [*batches, *(Batch(Counter(parts[hand::hands]), 1) for hand in range(hands))]


def _joined(problem: Problem, layouts: list[FilledBin], batches: list[Batch]) -> FilledBin:
    puts, start = [], 0.0
    for layout, batch in zip(layouts, batches, strict=True):
        length = problem.length(layout.puts) + TOUCH
        for _ in range(batch.copies):
            puts += [PlacedPose(pose, at + start) for pose, at in layout.puts]
            start += length
    return FilledBin(layouts[0].bin, puts)
