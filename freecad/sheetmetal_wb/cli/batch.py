"""What the commands that unfold many files share: a worker and a report for each file, and the table of results."""

from __future__ import annotations

import shutil
import sys
import time
import unicodedata
from argparse import Namespace
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import closing
from functools import partial
from itertools import groupby
from pathlib import Path
from typing import NamedTuple

from ..api.reading.bodies import read_bodies
from ..core.exchange.cad.cad_files import SUFFIXES, stem_of, suffix_of, unreadable
from ..core.exchange.files.code_pages import readable
from ..core.exchange.files.writing import Names, file_name, make_folder
from ..core.exchange.reports.output_folder import Backup, OutputFolder, without_our_own
from ..core.exchange.reports.report import Entry, Report, refused_entry
from ..core.materials.bend_rule import BendRule
from ..core.problems import Code, SheetMetalError, counted
from ..core.recognition.assembly import Outcome, unfold_bodies
from ..core.workers.jobs import run_isolated
from .choices import chosen_rule
from .publishing import Publisher, origin_of

Finish = Callable[[Outcome, str, str, Path], Entry]
"""Does a command's work on an unfolded part, given its name, and the stem and the folder of its files."""


class Job(NamedTuple):
    path: Path
    stem: str
    staged: Path
    """Where its worker writes."""


def run_batch(options: Namespace, finish: Finish, with_list: bool = False) -> list[Report]:
    rule, names = chosen_rule(options), Names()
    paths = input_files(options)
    with OutputFolder(options.out, paths) as output:
        stems = [names.claim(file_name(stem_of(path))) for path in paths]
        jobs = [Job(path, stems[index], output.staging / str(index)) for index, path in enumerate(paths)]
        origins = {job: origin_of(job.path, job.stem, options.command, rule) for job in jobs}
        publisher = Publisher(output)
        if with_list:
            publisher.publish_list([])  # or after Ctrl-C the last run's list would pass for this one's
        reports = {}
        work = partial(_unfold_file, rule, stems, finish)
        with closing(run_isolated(work, jobs, options.jobs, options.timeout)) as results:
            # Such an input has the name of an output, and must be read before it is moved aside.
            is_in_way = any(path.name.lower().endswith(".folded.step") for path in paths)
            for job, result in list(results) if is_in_way else results:
                reports[job] = publisher.publish_job(origins[job], job.staged, _report(job, result))
                show_progress(f"{len(reports)} of {len(jobs)} files")
        show_progress("")
        ordered = [reports[job] for job in jobs]
        if with_list:
            publisher.publish_list(ordered)
    return ordered


def _report(job: Job, result: Report | SheetMetalError) -> Report:
    if isinstance(result, Report):
        return result
    shutil.rmtree(job.staged, ignore_errors=True)
    return Report(readable(job.path.name), 0.0, 0.0, [refused_entry(stem_of(job.path), result.notice)])


def show_progress(text: str) -> None:
    if sys.stderr.isatty():
        print(f"\r\x1b[K{text}", end="", file=sys.stderr, flush=True)


def printable(text: str) -> str:
    """Wide spaces, and the joiners of Persian and Indian words, are harmless too."""
    return "".join(letter if letter.isprintable() or letter in "\xa0\u3000\u200c\u200d" else "?" for letter in text)


def _columns_taken(text: str) -> int:
    """On a terminal, where Chinese, Japanese and Korean letters take two and an accent takes none."""
    letters = [letter for letter in text if unicodedata.category(letter) not in ("Mn", "Cf")]
    return sum(2 if unicodedata.east_asian_width(letter) in "WF" else 1 for letter in letters)


def exit_status(reports: Iterable[Report]) -> int:
    return int(any(part["status"] != "ok" for report in reports for part in report.parts))


def input_files(options: Namespace) -> list[Path]:
    """The files given and those in the folders given, each once."""
    return list(dict.fromkeys(_files(options.files, options.out)))


def _files(inputs: Sequence[Path], out: Path) -> Iterator[Path]:
    for path in inputs:
        if not path.is_dir():
            yield path
            continue
        found = sorted(file for file in path.rglob("*") if suffix_of(file) in SUFFIXES and file.is_file())
        found = without_our_own(found, out) or found
        if not found:
            raise SheetMetalError(Code.BAD_FILE, f"The folder {path} holds no STEP, IGES, BREP or FCStd file.")
        yield from found


def _unfold_file(rule: BendRule | None, taken: Sequence[str], finish: Finish, job: Job) -> Report:
    """`taken` are the stems of all files in the run, which no part's files may have."""
    start = time.perf_counter()
    bodies = read_bodies(job.path, rule)
    read = time.perf_counter()
    outcomes = unfold_bodies(bodies, rule or BendRule())
    unfolded = time.perf_counter()
    if not outcomes:
        raise unreadable(job.path)
    names, stems = Names(), Names()
    for stem in taken:
        stems.claim(stem)
    is_only = sum(outcome.flat is not None for outcome in outcomes) == 1
    entries = []
    for outcome in outcomes:
        name = names.claim(outcome.name if len(outcomes) > 1 else stem_of(job.path))
        stem = job.stem if is_only else stems.claim(f"{job.stem}.{file_name(name).replace('.', '_')}")
        entries.append(_entry(finish, outcome, name, stem, make_folder(job.staged)))
    return Report(readable(job.path.name), read - start, unfolded - read, entries)


def _entry(finish: Finish, outcome: Outcome, name: str, stem: str, folder: Path) -> Entry:
    before = set(folder.iterdir())
    try:
        if outcome.error:
            raise outcome.error
        return finish(outcome, name, stem, folder)
    except SheetMetalError as error:
        for path in set(folder.iterdir()) - before:  # a refused part has no files
            path.unlink()
        return refused_entry(name, error.notice, outcome.quantity, outcome.is_hardware)


def print_table(reports: Sequence[Report], lines_under: Callable[[Entry], Iterable[str]] = lambda _: ()) -> None:
    """`lines_under` gives what more there is to say of a part that was unfolded."""
    print("\n".join(_table(reports, lines_under)))


def _table(reports: Sequence[Report], lines_under: Callable[[Entry], Iterable[str]]) -> Iterator[str]:
    rows = [
        (part["name"] if len(report.parts) == 1 else f"{report.source}: {part['name']}", part)
        for report in reports
        for part in report.parts
    ]
    width = min(max(len("part"), *(_columns_taken(name) for name, _ in rows)), 60)
    yield f"{'part':{width}}  qty  thickness  {'blank, mm':>19}  bends  notes"
    for name, part in rows:
        shown = printable(name)
        start = f"{shown}{' ' * (width - _columns_taken(shown))}  {part['quantity']:3}"
        if part["status"] == "ok":
            size = "{:.2f} x {:.2f}".format(*part["size"])
            codes = " ".join(dict.fromkeys(warning["code"] for warning in part["warnings"]))
            yield f"{start}  {part['thickness']:9.3g}  {size:>19}  {len(part['bends']):5}  {codes}".rstrip()
            yield from (printable(f"    {line}") for line in lines_under(part))
            if plan := part.get("sequence"):
                yield from (f"    {printable(line)}" for line in _plan_lines(plan, part["warnings"]))
        else:
            yield f"{start}  {part['error']['code']}: {part['error']['message']}"
    backups = dict.fromkeys(Backup(**backup) for report in reports for backup in report.backups)
    yield from (printable(str(backup)) for backup in backups)
    if removed := [name for report in reports for name in report.removed]:
        yield printable(f"Removed, as out of date: {', '.join(removed)}")
    done = sum(part["status"] == "ok" for _, part in rows)
    hardware = sum(bool(part.get("hardware")) for _, part in rows)
    yield f"{counted(done, 'part')} unfolded, {len(rows) - done - hardware} refused, {hardware} left out as hardware"


def _plan_lines(plan: Entry, blank_warnings: Iterable[Entry]) -> Iterator[str]:
    """The strokes that bump one bend are counted, and not listed."""
    order = []
    for (bends, method), steps in groupby(plan["steps"], lambda step: (step["bends"], step["method"])):
        numbers, count = "+".join(map(str, bends)), len(list(steps))
        order += [f"{numbers} ({counted(count, 'hit')})"] if method == "bump" else [numbers] * count
    words = plan["reasons"][0]["message"] if plan["reasons"] else ", ".join(order) or "no bends"
    yield f"{plan['verdict']}: {words}"
    told = [*(warning for warning in blank_warnings if warning["code"] == Code.FOR_TOOLS), *plan["warnings"]]
    yield from (f"{warning['code']}: {warning['message']}" for warning in told)
