"""`sheetmetal nest`."""

from __future__ import annotations

import signal
import threading
import time
from argparse import Namespace
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from functools import partial

from ..api.reading.drawing_files import read_options
from ..api.reading.file_jobs import GivenStock, account_for_stock, read_file_job
from ..api.reading.job_parts import JobReader
from ..core.drawings.nest_files import NestWriter
from ..core.drawings.nest_timing import nest_in_time
from ..core.exchange.dxf.blanks import keep_to_grain
from ..core.exchange.dxf.options import DxfOptions
from ..core.exchange.files.packages import check_installed
from ..core.exchange.reports.output_folder import Backup
from ..core.exchange.reports.report import Entry
from ..core.nesting.job import NestOptions, share_used
from ..core.parameters import parameters_of
from ..core.problems import counted
from .batch import printable, show_progress
from .choices import chosen_rule, chosen_settings, require_ezdxf

_PROMPT_READING = 1.0  # seconds; a longer reading shortens the search, so that the command ends about when expected
_MOST_FOR_READING = 0.08  # share of the time that it may take from the search


def run(options: Namespace) -> int:
    require_ezdxf()
    check_installed("scipy", "Nests")
    given = {parameter.keyword: getattr(options, parameter.keyword) for parameter in parameters_of(NestOptions)}
    settings = NestOptions(**{keyword: value for keyword, value in given.items() if value is not None})
    dxf = chosen_settings(DxfOptions, "dxf_presets", options.dxf_preset, options.dxf)
    stock = GivenStock([*options.sheet, *filter(None, [options.coil])], options.remnant, options.keep_out)
    reading = read_options(options.dxf_unit, options.dxf_gap, options.dxf_role, options.dxf_reading)
    reader = JobReader(chosen_rule(options), reading, options.jobs, options.timeout)
    started = time.monotonic()
    groups, store, intake = read_file_job(map(str, options.files), stock, reader, options.out)
    delay = max(time.monotonic() - started - _PROMPT_READING, 0.0)
    settings = replace(settings, time=settings.time - min(delay, _MOST_FOR_READING * settings.time))
    keep_to_grain(groups, settings, dxf)

    def heard(progress: float) -> None:
        boards = [board for group in groups for board in group.layout.boards]
        show_progress(
            f"{progress:.0%}: {counted(len(boards), 'sheet')}, {share_used(boards):.1%} used. Ctrl-C stops here."
        )

    with _stop_on_interrupt() as stop:
        writer = NestWriter(groups, settings, dxf, options.jobs)
        nest_in_time(writer, partial(store.stocks, groups), heard, stop.is_set)
    show_progress("")
    account_for_stock(store, groups, intake)
    report = writer.write(intake, options.out)
    print("\n".join(map(printable, _table(report))))
    return int(bool(report["unplaced"]))


@contextmanager
def _stop_on_interrupt() -> Iterator[threading.Event]:
    stop = threading.Event()
    before = signal.signal(signal.SIGINT, lambda *_: stop.set())
    try:
        yield stop
    finally:
        signal.signal(signal.SIGINT, before or signal.default_int_handler)


def _table(report: Entry) -> Iterator[str]:
    yield f"{'sheet':14}  {'size, mm':>17}  parts    used  stock"
    for sheet in report["sheets"]:
        stock = f"{sheet['material'] or ''} {sheet['thickness'] or ''}".strip()
        notes = [f"from {sheet['from_remnant']}"] if sheet["from_remnant"] else _price(sheet)
        stock = ", ".join(filter(None, [stock, *notes]))
        size = "{:.1f} x {:.1f}".format(*sheet["size"])
        figures = f"{size:>17}  {len(sheet['placements']):5}  {sheet['utilisation']:6.1%}"
        yield f"{sheet['dxf']:14}  {figures}  {stock}".rstrip()
    for note in report["warnings"]:
        yield f"{note['name']}: {note['code']}: {note['message']}"
    for part in report["unplaced"]:
        yield f"{part['name']} ({part['quantity']}): {part['error']['code']}: {part['error']['message']}"
    if report["pictures"]:
        yield f"See how the drawings were read: {', '.join(report['pictures'])}"
    yield from (str(Backup(**backup)) for backup in report["backups"])
    placed = sum(len(sheet["placements"]) for sheet in report["sheets"])
    left = sum(part["quantity"] for part in report["unplaced"])
    sheets = counted(len(report["sheets"]), "sheet")
    figures = f"{counted(placed, 'part')} on {sheets}, {report['utilisation']:.1%} used, {left} left out"
    yield ", ".join([figures, *_price(report)])


def _price(entry: Entry) -> list[str]:
    return [] if entry["price"] is None else [f"price {entry['price']:.2f}"]
