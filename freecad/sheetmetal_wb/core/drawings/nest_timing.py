"""Sharing a nest's time between the search and the writing of its files.

Work is counted in seconds of a usual machine. A sample that is drawn before the search tells this machine's pace.
"""

from __future__ import annotations

import math
import time
from collections.abc import Callable, Sequence
from dataclasses import replace
from itertools import cycle, islice

from ..exchange.dxf.blanks import Group, nest_groups
from ..exchange.dxf.options import SideUp
from ..exchange.dxf.writing import import_ezdxf
from ..geometry.segment import Move
from ..messages import Message
from ..nesting.job import Board, Item, NestLayout, Placement, Stock, Strategy
from ..problems import Code, Notice
from .nest_files import NestWriter, likeness, worker_count
from .nested_sheet import SheetDrawer

_GRACE = 1.3  # seconds by which the files may be late, so that a small job has all its time for the search
_SLACK = 0.3  # seconds more, before a search whose layout is more work than foreseen is stopped
_CAUTION = 1.15  # times the estimate is kept back
_USUAL_SHARE = 0.7  # of a sheet that parts cover
_PATTERNS_A_KIND = 3  # a job of few kinds repeats its sheets
_SAMPLE_WORK, _SMALL_JOB = 0.25, 0.7  # a job with less work than the second is not worth a sample
_COPY_SHARE = 0.03  # of a sheet's work: saving its files, and keeping their record
_COPY_WORK, _PLACEMENT_WORK = 0.002, 3e-5  # for each sheet, and for each part in the report
_WORKER_START, _WORKER_SHARE = 1.5, 0.7  # the work of loading the libraries, and what each further core adds
_LOOK_EVERY = 0.5  # seconds between estimates from the layout so far
_WORTH_A_WARNING = 5.0  # seconds lost to the search, if they are also half of its time


def nest_in_time(
    writer: NestWriter,
    stocks_for: Callable[[Group], Sequence[Stock]],
    listener: Callable[[float], object] = lambda _: None,
    is_cancelled: Callable[[], bool] = lambda: False,
) -> None:
    """Lays the writer's groups out, and leaves it the time to write them. The time runs from when it was made."""
    options, groups = writer.options, [drawer.group for drawer in writer.drawers]
    is_at_once = options.strategy is Strategy.BOXES and not options.common_line
    if options.steps or not options.time or is_at_once or not groups:
        nest_groups(groups, stocks_for, options, writer.jobs, listener, is_cancelled)
        return
    forecast = _Forecast(writer, stocks_for)
    end = writer.started + options.time + _GRACE
    seconds = min(max(end - forecast.seconds - time.monotonic(), 0.0), options.time)
    if options.time - seconds > max(_WORTH_A_WARNING, options.time / 2):
        text = Message(
            "Writing so large a job left the search only {left:.0f} of its {time:g} s. Give it more time.",
            left=seconds,
            time=options.time,
        )
        writer.notices.append(("time", Notice(Code.TIMED_OUT, text)))

    def heard(progress: float) -> None:
        forecast.revise()
        listener(progress)

    def must_stop() -> bool:
        return is_cancelled() or time.monotonic() + forecast.seconds > end + _SLACK

    nest_groups(groups, stocks_for, replace(options, time=seconds), writer.jobs, heard, must_stop)


class _Forecast:
    """How many `seconds` the writing will take. Making it prepares the writer."""

    def __init__(self, writer: NestWriter, stocks_for: Callable[[Group], Sequence[Stock]]) -> None:
        self._writer = writer
        import_ezdxf()
        is_turned_over = writer.options.mirror or writer.dxf.side_up is SideUp.BOTTOM
        for drawer in writer.drawers:
            for blank in drawer.group.blanks:
                drawer.kind(blank.item)
                drawer.kind(blank.item, is_turned_over)
        self._guesses = [_guessed_work(drawer, stocks_for(drawer.group)) for drawer in writer.drawers]
        is_small = sum(sum(works) + rest for works, rest in self._guesses) < _SMALL_JOB
        self._pace = 1.0 if is_small else _pace(writer)
        self._looked = -math.inf
        self.seconds = 0.0
        self.revise()

    def revise(self) -> None:
        """From the layouts so far, where there are any."""
        if time.monotonic() < self._looked + _LOOK_EVERY:
            return
        works, rest = [], 0.0
        for drawer, guess in zip(self._writer.drawers, self._guesses, strict=True):
            own_works, own_rest = _work_of(drawer, drawer.group.layout) if drawer.group.layout.boards else guess
            works += own_works
            rest += own_rest
        drawing = sum(works)
        if workers := worker_count(works, self._writer.jobs):
            drawing = _WORKER_START + max(drawing / (1 + _WORKER_SHARE * (workers - 1)), *works)
        self.seconds = (drawing + rest) * self._pace * _CAUTION
        self._looked = time.monotonic()


_Work = tuple[list[float], float]
"""That of drawing each sheet that is unlike the others, and all the rest."""


def _work_of(drawer: SheetDrawer, layout: NestLayout) -> _Work:
    works = [drawer.work([item for item, _ in board.placements]) for board in layout.boards]
    unlike = dict(zip(map(likeness, layout.boards), works, strict=True))
    return list(unlike.values()), _saving_work(works, sum(len(board.placements) for board in layout.boards))


def _guessed_work(drawer: SheetDrawer, stocks: Sequence[Stock]) -> _Work:
    """Before there is a layout. A coil's area is infinite, so it is one sheet."""
    items = [blank.item for blank in drawer.group.blanks]
    area = sum(item.region.area * item.quantity for item in items)
    sheets = math.ceil(area / _USUAL_SHARE / max((stock.area for stock in stocks), default=math.inf))
    sheets = min(max(sheets, 1), drawer.group.quantity)
    of_parts = sum(drawer.kind(item).work * item.quantity for item in items)
    works = [drawer.work([]) + of_parts / sheets] * sheets
    counts = [stock.count for stock in stocks if stock.count is not None]
    if len(counts) == len(stocks):
        works = works[: sum(counts)]
    return works[: _PATTERNS_A_KIND * len(items)], _saving_work(works, drawer.group.quantity)


def _saving_work(works: Sequence[float], parts: int) -> float:
    return _COPY_SHARE * sum(works) + _COPY_WORK * len(works) + _PLACEMENT_WORK * parts


def _pace(writer: NestWriter) -> float:
    """The seconds that a second's work takes here and now."""
    drawer = max(writer.drawers, key=lambda drawer: drawer.group.quantity)
    items = sorted((blank.item for blank in drawer.group.blanks), key=lambda item: drawer.kind(item).work)
    light = [item for item in items if drawer.kind(item).work < _SAMPLE_WORK]
    if not light:  # the sample would cost more than it could save
        return 1.0
    title = "Sample" if writer.has_pages else None
    drawer.files(_sample_board(light[:1], drawer), None, title)  # the first loads fonts and modules
    mean = sum(drawer.kind(item).work for item in light) / len(light)
    count = math.ceil(_SAMPLE_WORK / mean)
    sample = list(islice(cycle(light[:: max(len(light) // count, 1)]), count))
    started = time.monotonic()
    drawer.files(_sample_board(sample, drawer), None, title)
    return (time.monotonic() - started) / drawer.work(sample)


def _sample_board(items: Sequence[Item], drawer: SheetDrawer) -> Board:
    """In rows, by their bounds."""
    in_row, gap = math.isqrt(2 * len(items)) + 1, drawer.options.gap
    placements, length, width = [], 1.0, 1.0
    for first in range(0, len(items), in_row):
        corner = complex(0, width)
        for item in items[first : first + in_row]:
            left, low, right, high = item.region.bounds
            placements.append(Placement(item, Move(shift=corner - complex(left, low))))
            corner += right - left + gap
            length, width = max(length, corner.real), max(width, corner.imag + high - low + gap)
    return Board(Stock(length, width), placements, length)
