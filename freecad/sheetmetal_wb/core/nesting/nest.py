"""From parts and stock to a verified layout, which gets better for as long as it is given."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace

from ..geometry.segment import Move
from ..messages import Message
from ..problems import Code, Notice, SheetMetalError
from ..workers.worker import start_ahead
from .boxes import pack_boxes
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
from .problem import FilledBin, Packing, Problem
from .raster import PackingTimeout, pack_shapes
from .search import Search
from .sharing import nest_sharing
from .verify import fault_in

Listener = Callable[[NestLayout, float], object]
"""Hears of the best layout so far, and of the share of the search that is done."""

_MOST_SEARCHED = 260  # parts at once
_MOST_KINDS = 45  # likewise: each two poses need a map
_ROUGH = 160  # cells across the stock, in the first raster
_MOST_REFINED = 4  # times as many, in the second
_TIME_TO_CELLS = 0.4  # the power by which cells across grow with the time that a raster may take
_LAST_START = 0.9  # share of the time after which no new search is begun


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
    if options.strategy is not Strategy.BOXES and not budget.is_spent():
        start_ahead(jobs, [Search.__module__])
    problem = Problem(items, stocks, options)
    found: list[Packing] = []
    for packing in _packings(problem, budget, jobs):
        if not found or problem.cost(packing) < problem.cost(found[-1]):
            found.append(packing)
        if listener:
            listener(_layout(problem, found[-1]), budget.progress)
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


def _packings(problem: Problem, budget: Budget, jobs: int) -> Iterator[Packing]:
    yield (best := pack_boxes(problem))
    if problem.options.strategy is Strategy.BOXES:
        return
    with suppress(PackingTimeout):
        start = budget.progress
        yield (best := min(best, pack_shapes(problem, _ROUGH, budget.is_spent), key=problem.cost))
        if problem.wanted().total() > _MOST_SEARCHED or problem.missing(best):
            # The search will not reach every sheet, so a finer raster gets about half of the time.
            times = 2 if budget.steps else (0.5 / max(budget.progress - start, 1e-3)) ** _TIME_TO_CELLS
            if times > 1.1:
                finer = pack_shapes(problem, round(_ROUGH * min(times, _MOST_REFINED)), budget.is_spent)
                yield (best := min(best, finer, key=problem.cost))
        while best and not budget.is_spent(_LAST_START):
            kept, chosen = _weakest(problem, best)
            for better in (
                Search(problem, chosen, budget).improvements(budget, jobs, problem.options.seed) if chosen else ()
            ):
                yield (best := min(best, kept + better, key=problem.cost))
            if len(best) == len(kept) + len(chosen):
                return


def _weakest(problem: Problem, packing: Packing) -> tuple[Packing, Packing]:
    """The sheets to leave alone, and those to search: the emptiest, as many as can be, with the very emptiest last."""

    def fullness(filled: FilledBin) -> float:
        stock = problem.bins[filled.bin].stock
        return -1 if stock.is_coil else problem.area(filled.puts) / stock.area + bool(stock.shape)

    kept = sorted(packing, key=fullness, reverse=True)
    chosen: Packing = []
    while kept:
        kinds = problem.kinds(put for filled in (*chosen, kept[-1]) for put in filled.puts)
        if kinds.total() > _MOST_SEARCHED * (1 if chosen else 5) or len(kinds) > _MOST_KINDS * (1 if chosen else 2):
            break
        chosen.insert(0, FilledBin(kept[-1].bin, kept.pop().puts))
    return kept, chosen


def _layout(problem: Problem, packing: Packing) -> NestLayout:
    layout, options = NestLayout(), problem.options
    for index, puts in packing:
        poses = [(problem.poses[put.pose], Move(shift=put.at + problem.origin)) for put in puts]
        placements = [Placement(problem.items[pose.kind], pose.move.then(shift)) for pose, shift in poses]
        layout.boards.append(Board(problem.bins[index].stock, placements, problem.length(puts) + problem.rims.real))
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
