"""From parts and stock to a verified layout, which gets better for as long as it is given."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from itertools import chain

from ..geometry.segment import Move
from ..messages import Message
from ..problems import Code, Notice, SheetMetalError
from ..workers.worker import start_ahead
from .accelerator import Accelerator
from .budget import Budget
from .job import (
    Board,
    Item,
    NestLayout,
    NestOptions,
    Placement,
    Stock,
    Strategy,
    Unplaced,
    check_quantity,
    out_of_stock,
)
from .problem import FilledBin, Packing, Problem, alike
from .sharing import nest_sharing
from .stages import Stages
from .verify import fault_in

Listener = Callable[[NestLayout, float], object]
"""Hears of the best layout so far, and of the share of the search that is done."""


def nest(
    items: Sequence[Item],
    stocks: Sequence[Stock],
    options: NestOptions,
    jobs: int = 1,
    listener: Listener | None = None,
    is_cancelled: Callable[[], bool] | None = None,
) -> NestLayout:
    """A search that is cancelled gives its best so far. A part that cannot be laid out costs only itself."""
    if options.common_line:

        def search(blocks: Sequence[Item], apart: NestOptions, hears: Listener) -> NestLayout:
            return nest(blocks, stocks, apart, jobs, hears, is_cancelled)

        return nest_sharing(items, stocks, options, search, listener, is_cancelled)
    try:
        return _verified(items, stocks, options, jobs, listener, is_cancelled)
    except SheetMetalError as error:
        faulty = [item for item in items if error.code is Code.KERNEL_FAILED and _fails_alone(item, stocks, options)]
        if not faulty:
            raise
    layout = _verified([item for item in items if item not in faulty], stocks, options, jobs, listener, is_cancelled)
    for item in faulty:
        text = Message("The outline of {item} cannot be laid out. Look for where it crosses itself.", item=item.name)
        layout.unplaced.append(Unplaced(item, item.quantity, Notice(Code.KERNEL_FAILED, text)))
    return layout


def _fails_alone(item: Item, stocks: Sequence[Stock], options: NestOptions) -> bool:
    try:
        _verified([replace(item, quantity=2)], stocks, replace(options, strategy=Strategy.BOXES), 1, None, None)
    except SheetMetalError:
        return True
    return False


def _verified(
    items: Sequence[Item],
    stocks: Sequence[Stock],
    options: NestOptions,
    jobs: int,
    listener: Listener | None,
    is_cancelled: Callable[[], bool] | None,
) -> NestLayout:
    budget = Budget(options.time, options.steps, is_cancelled)
    total = sum(item.quantity for item in items)
    check_quantity(total)
    if not total or not stocks:
        return NestLayout([], [out_of_stock(item, item.quantity) for item in items if item.quantity])
    problem, found = _searched(items, stocks, options, jobs, budget, listener)
    faults: dict[int, str | None] = {}
    for packing in reversed(found):
        layout = _layout(problem, packing)
        for filled, board in zip(packing, layout.boards, strict=True):
            if id(filled) not in faults:
                faults[id(filled)] = fault_in(board, options)
        if not (fault := next(filter(None, (faults[id(filled)] for filled in packing)), None)):
            return layout
    raise SheetMetalError(
        Code.KERNEL_FAILED,
        Message("No layout passed the final check: {fault}. Please report it, with the job.", fault=fault),
    )


def _searched(
    items: Sequence[Item],
    stocks: Sequence[Stock],
    options: NestOptions,
    jobs: int,
    budget: Budget,
    listener: Listener | None,
) -> tuple[Problem, list[Packing]]:
    """Each packing is better than the one before."""
    has_search = options.strategy is not Strategy.BOXES and not budget.is_spent()
    accelerator = Accelerator(jobs) if has_search else None
    try:
        if accelerator and not accelerator.is_coming:
            start_ahead(jobs, [Stages.__module__])
        problem = Problem(items, stocks, options)
        stages, found = Stages(problem, budget, jobs), []
        for packing in chain([stages.best], stages.improvements(accelerator) if accelerator else ()):
            found.append(packing)
            if listener:
                budget.on_count = partial(_tell, listener, _layout(problem, packing), budget)
                budget.on_count()
    finally:
        if accelerator and budget.is_cancelled and budget.is_cancelled():
            accelerator.stop()
        elif accelerator:
            accelerator.close()
    return problem, found


def _tell(listener: Listener, layout: NestLayout, budget: Budget) -> None:
    listener(layout, budget.progress)


def _board(problem: Problem, filled: FilledBin) -> Board:
    poses = [(problem.poses[put.pose], Move(shift=put.at + problem.origin)) for put in filled.puts]
    placements = [Placement(problem.items[pose.kind], pose.move.then(shift)) for pose, shift in poses]
    return Board(problem.bins[filled.bin].stock, placements, problem.length(filled.puts) + problem.rims.real)


def _layout(problem: Problem, packing: Packing) -> NestLayout:
    layout, options = NestLayout(), problem.options
    boards = {id(filled): _board(problem, filled) for filled, _ in alike(packing)}
    layout.boards = [replace(boards[id(filled)]) for filled in packing]
    missing = problem.missing(packing)
    has_room = any(problem.bins[index].stock.count is None for index in problem.spare(packing))
    for kind, item in enumerate(problem.items):
        left, low, right, high = item.region.bounds
        if item.quantity and (not problem.choices[kind] or (missing[kind] and has_room and len(problem.bins) == 1)):
            why = Notice(
                Code.PART_TOO_LARGE,
                Message(
                    "{item} is {length:.1f} × {width:.1f} mm, and fits no stock with {margins}. "
                    "Use larger stock, or allow it more rotations.",
                    item=item.name,
                    length=right - left,
                    width=high - low,
                    margins=options.margins.in_words,
                ),
            )
            layout.unplaced.append(Unplaced(item, missing[kind] or item.quantity, why))
        elif missing[kind]:
            layout.unplaced.append(out_of_stock(item, missing[kind]))
    return layout
