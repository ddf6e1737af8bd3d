"""Nesting with common lines, as a layer round a search that only knows one distance between all parts.

The job is searched as it is, and then by other *plans*, in which parts are joined into blocks. In each layout, parts
are then slid up to their neighbours. A plan wins only if it needs no more stock than the first layout.
"""

from __future__ import annotations

import math
import time
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import NamedTuple

from ..problems import Code, SheetMetalError
from .blocks import Block, Lot
from .job import Board, Item, NestLayout, NestOptions, Stock, Unplaced, all_priced, check_quantity, out_of_stock
from .pairing import Pairing
from .snapping import Unit, snapped
from .tiling import is_rectangular, room_on, tiled
from .verify import bounds_of_placed, fault_in, shared_cuts

Listener = Callable[[NestLayout, float], object]
Search = Callable[[Sequence[Item], NestOptions, Listener], NestLayout]

_PLANNED_BY = 0.2  # share of the time, by which the blocks are made
_FOR_BLOCKS = 0.4  # the most of the searches' time that the plans with blocks get
_FOR_SLIDING = 0.15  # the most of the time that is kept back for sliding
_SHORT_SLIDING = 0.6  # seconds that it may have in any case, up to half of the time
_SLIDING_A_PART = 0.02  # seconds, for a part in the layouts of all plans
_SAME_LENGTH = 0.02  # mm of stock: layouts that differ by less differ by rounding
_SQUARE = 1e-6  # radians, by which sides may be off a right angle


class _Plan(NamedTuple):
    lots: list[Lot]
    options: NestOptions


@dataclass(frozen=True, eq=False)
class _Sheet:
    """A board, with its parts grouped by block, and the length of its shared cuts."""

    board: Board
    units: list[Unit]
    shared: float = 0.0


class _Result(NamedTuple):
    """Sheets that are alike are one object."""

    sheets: list[_Sheet]
    unplaced: list[Unplaced]

    @property
    def layout(self) -> NestLayout:
        return NestLayout([replace(sheet.board) for sheet in self.sheets], self.unplaced)


def nest_sharing(
    items: Sequence[Item],
    stocks: Sequence[Stock],
    options: NestOptions,
    search: Search,
    listener: Listener | None,
    is_cancelled: Callable[[], bool] | None,
) -> NestLayout:
    """`search` nests items on these stocks without common lines."""
    check_quantity(sum(item.quantity for item in items))
    listener = listener or (lambda *_: None)
    singles = [Lot(Block.single(item, options), item.quantity) for item in items if item.quantity]
    apart = replace(options, common_line=False)
    if empty := [item for item in items if not item.region.outlines]:
        others = [item for item in items if item not in empty]
        layout = nest_sharing(others, stocks, options, search, listener, is_cancelled)
        return replace(layout, unplaced=[*layout.unplaced, *search(empty, apart, lambda *_: None).unplaced])
    with_edges = sum(lot.quantity for lot in singles if lot.block.edges)
    if not stocks or with_edges < 2:
        return search(items, apart, listener)
    run = _Run(options, search, listener, is_cancelled or (lambda: False))
    plans = list(_plans(singles, stocks, options, lambda: run.is_past(_PLANNED_BY)))
    searched_by = 1 - _share_for_sliding(with_edges, options.time)
    # A plan that joins few of the parts has little to gain.
    for_blocks = min(max((_share_joined(plan, options) for plan in plans), default=0.0), _FOR_BLOCKS)
    results = [first := run.searched(_Plan(singles, apart), searched_by - for_blocks * (searched_by - run.progress))]
    for index, plan in enumerate(plans):
        if run.is_past(searched_by):
            break
        until = run.progress + (searched_by - run.progress) / (len(plans) - index)
        with suppress(SheetMetalError):  # the first layout stands
            results.append(run.checked(run.searched(plan, until, _ranked(results, first)[0].layout)))
    layout = _ranked([run.slid(result) for result in _ranked(results, first)], first)[0].layout
    listener(layout, 1.0)
    return layout


def _plans(
    singles: list[Lot], stocks: Sequence[Stock], options: NestOptions, is_late: Callable[[], bool]
) -> Iterator[_Plan]:
    items = [lot.block.members[0].item for lot in singles]
    # In a mirrored block, a member would be turned the other way, which its grain may forbid.
    apart = replace(options, common_line=False, mirror=options.mirror and not any(item.rotations for item in items))
    least_hole = min(item.region.area for item in items) if options.in_holes else math.inf
    room = max((room_on(stock, options) for stock in stocks), key=lambda size: size.real * size.imag)
    pairing = Pairing(options, room, least_hole, is_late)
    rectangles, others = [], []
    for lot in singles:
        if is_rectangular(lot.block):
            rectangles.append(lot)
        elif is_rectangular((pairs := pairing.doubled(lot))[0].block):
            rectangles.append(pairs[0])
            others += pairs[1:]
        else:
            others.append(lot)
    sheets, left_over = tiled(rectangles, stocks, options, least_hole, is_late)
    if sheets:
        yield _Plan([*sheets, *pairing.grouped([*left_over, *others])], apart)
    if options.gap > options.kerf and all(map(_may_tile, items)):
        # Where parts leave no scrap between them, this finds shared edges only. Elsewhere it fails the check.
        yield _Plan(singles, _a_kerf_apart(options))
    if set(grouped := pairing.grouped(singles)) != set(singles):
        yield _Plan(grouped, apart)


def _share_for_sliding(parts: int, seconds: float) -> float:
    most = max(_FOR_SLIDING * seconds, min(_SHORT_SLIDING, seconds / 2))
    return min(_SLIDING_A_PART * parts, most) / seconds if seconds else 0.0


def _share_joined(plan: _Plan, options: NestOptions) -> float:
    """Of its parts, those that lie edge to edge."""
    if plan.options.gap < options.gap:
        return 1.0
    counts = [(len(block.members), quantity) for block, quantity in plan.lots]
    joined = sum(members * quantity for members, quantity in counts if members > 1)
    return joined / sum(members * quantity for members, quantity in counts)


def _a_kerf_apart(options: NestOptions) -> NestOptions:
    return replace(options, common_line=False, spacing=options.kerf, kerf=0.0)


def _may_tile(item: Item) -> bool:
    sides = item.region.outlines[0].segments
    is_square = all(abs((side.direction / sides[0].direction) ** 4 - 1) < _SQUARE for side in sides if side.length)
    return not any(side.bulge for side in sides) and (is_square or len(sides) <= 4)


class _Run:
    """Carries plans out, each until a share of the time is over."""

    def __init__(
        self, options: NestOptions, search: Search, listener: Listener, is_cancelled: Callable[[], bool]
    ) -> None:
        self._options, self._search, self._listener, self._is_cancelled = options, search, listener, is_cancelled
        self._started, self._reached = time.monotonic(), 0.0

    @property
    def progress(self) -> float:
        if self._options.steps:  # such a search must give the same layout again, so the clock does not count
            return self._reached
        spent = time.monotonic() - self._started
        return spent / self._options.time if spent < self._options.time else 1.0

    def is_past(self, share: float) -> bool:
        return self._is_cancelled() or self.progress >= share

    def searched(self, plan: _Plan, until: float, shown: NestLayout | None = None) -> _Result:
        """Meanwhile the listener hears of `shown`, or else of this search's own layouts."""
        blocks = {lot.block.as_item(lot.quantity, plan.options): lot.block for lot in plan.lots}
        start = self.progress
        share = max(until - start, 0.0)

        def heard(layout: NestLayout, progress: float) -> None:
            self._listener(shown or self._unpacked(layout, blocks).layout, start + progress * share)

        found = self._search(list(blocks), replace(plan.options, time=share * self._options.time), heard)
        self._reached = until
        return self._unpacked(found, blocks)

    def checked(self, result: _Result) -> _Result:
        for sheet in set(result.sheets):
            if fault := fault_in(sheet.board, self._options):
                raise SheetMetalError(Code.KERNEL_FAILED, fault)
        return self._each(result, self._measured)

    def slid(self, result: _Result) -> _Result:
        return self._each(result, self._slid)

    @staticmethod
    def _each(result: _Result, change: Callable[[_Sheet], _Sheet]) -> _Result:
        # From the last sheet, which gains the most by getting shorter.
        changed = {sheet: change(sheet) for sheet in dict.fromkeys(reversed(result.sheets))}
        return result._replace(sheets=[changed[sheet] for sheet in result.sheets])

    def _slid(self, sheet: _Sheet) -> _Sheet:
        if self.is_past(1.0):
            return sheet
        parts = snapped(sheet.board.stock, sheet.units, self._options, lambda: self.is_past(1.0))
        slid = self._sheet(sheet.board.stock, [parts])
        return sheet if fault_in(slid.board, self._options) else self._measured(slid)

    def _measured(self, sheet: _Sheet) -> _Sheet:
        cuts = shared_cuts(sheet.board.placements, self._options.kerf)
        return replace(sheet, shared=float(abs(cuts.end - cuts.start).sum()))

    def _sheet(self, stock: Stock, units: list[Unit]) -> _Sheet:
        parts = [part for unit in units for part in unit]
        end = max(bounds_of_placed(part)[2] for part in parts)
        return _Sheet(Board(stock, parts, end + self._options.margins.right), units)

    def _unpacked(self, layout: NestLayout, blocks: dict[Item, Block]) -> _Result:
        keys = [(board.stock, tuple(board.placements)) for board in layout.boards]
        sheets = {
            (stock, placed): self._sheet(stock, [blocks[item].placed(move) for item, move in placed])
            for stock, placed in set(keys)
        }
        return _Result([sheets[key] for key in keys], _unplaced_members(layout, blocks))


def _unplaced_members(layout: NestLayout, blocks: dict[Item, Block]) -> list[Unplaced]:
    missing: Counter[Item] = Counter()
    reasons = {}
    for item, quantity, why in layout.unplaced:
        members = blocks[item].members
        for member, _ in members:
            missing[member] += quantity
        if len(members) == 1 and why.code is not Code.OUT_OF_STOCK:
            reasons[members[0].item] = why
    return [
        Unplaced(item, count, reasons[item]) if item in reasons else out_of_stock(item, count)
        for item, count in missing.items()
    ]


def _ranked(results: Sequence[_Result], first: _Result) -> list[_Result]:
    """By what they leave out, then by the stock that they need, and then by their shared cuts."""
    priorities = sorted({left.item.priority for result in results for left in result.unplaced}, reverse=True)
    is_priced = all_priced(sheet.board.stock for result in results for sheet in result.sheets)
    longest = first.sheets[-1].board.used_length + _SAME_LENGTH if first.sheets else 0.0

    def rank(result: _Result) -> tuple[float, ...]:
        boards = [sheet.board for sheet in result.sheets]
        missing = [
            round(sum(item.region.area * count for item, count, _ in result.unplaced if item.priority == priority), 3)
            for priority in priorities
        ]
        bought = [_cost_of(board, is_priced) for board in boards if not board.stock.shape]
        remnants = len(boards) - len(bought)
        # What is left of the last sheet is stock too.
        overrun = max(boards[-1].used_length - longest, 0.0) if boards else 0.0
        shared = round(sum(sheet.shared for sheet in result.sheets))
        return *missing, round(sum(bought), 6), -remnants if bought else remnants, overrun, -shared

    return sorted(results, key=rank)


def _cost_of(board: Board, is_priced: bool) -> float:
    return board.stock.outlay(round(board.used_length / _SAME_LENGTH) * _SAME_LENGTH, is_priced)
