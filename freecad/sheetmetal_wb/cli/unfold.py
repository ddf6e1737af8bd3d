"""`sheetmetal unfold`."""

from __future__ import annotations

import sys
import time
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

from ..core.exchange.cad_files import SUFFIXES, unreadable
from ..core.exchange.dxf import import_ezdxf, write_dxf
from ..core.exchange.files import Names, file_name
from ..core.exchange.report import Entry, Report, refused_entry, unfolded_entry, write_parts_list
from ..core.exchange.svg import write_svg
from ..core.materials.bend_rule import BendRule
from ..core.problems import Code, SheetMetalError, counted
from ..core.recognition.assembly import Outcome, unfold_bodies
from ..features.reading import read_bodies
from .workers import run_isolated


@dataclass(frozen=True)
class Job:
    path: Path
    stem: str
    out: Path
    k_factor: float | None
    stems: frozenset[str]
    """Those of all files in the run, which no part's files may take."""


def unfold_files(inputs: Sequence[Path], out: Path, k_factor: float | None, at_once: int, timeout: float) -> int:
    import_ezdxf()  # once, before the workers fork
    paths, names = list(dict.fromkeys(_files(inputs))), Names()
    stems = [names.claim(file_name(path.stem)) for path in paths]
    jobs = [Job(path, stem, out, k_factor, frozenset(stems)) for path, stem in zip(paths, stems, strict=True)]
    try:
        out.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise SheetMetalError(
            Code.CANNOT_WRITE, f"Cannot make the folder {out}: {error.strerror}. Choose another."
        ) from error
    reports = {}
    for job, result in run_isolated(_unfold_file, jobs, at_once, timeout):
        if isinstance(result, SheetMetalError):
            result = Report(job.path.name, 0.0, 0.0, [refused_entry(job.path.stem, result.notice)])
        result.write(out / f"{job.stem}.json")
        reports[job] = result
        if sys.stderr.isatty():
            print(
                f"\r{len(reports)} of {len(jobs)} files",
                end="" if len(reports) < len(jobs) else "\r\x1b[K",
                file=sys.stderr,
            )
    in_order = [reports[job] for job in jobs]
    write_parts_list(in_order, out / "parts.csv")
    print("\n".join(_table(in_order)))
    return int(any(part["status"] != "ok" for report in in_order for part in report.parts))


def _files(inputs: Sequence[Path]) -> Iterator[Path]:
    for path in inputs:
        if not path.is_dir():
            yield path
            continue
        found = sorted(one for one in path.rglob("*") if one.suffix.lower() in SUFFIXES and one.is_file())
        if not found:
            raise SheetMetalError(Code.BAD_FILE, f"The folder {path} holds no STEP, IGES, BREP or FCStd file.")
        yield from found


def _unfold_file(job: Job) -> Report:
    start = time.perf_counter()
    bodies = read_bodies(job.path, own_rules=job.k_factor is None)
    read = time.perf_counter()
    outcomes = unfold_bodies(bodies, BendRule() if job.k_factor is None else BendRule(job.k_factor))
    unfolded = time.perf_counter()
    if not outcomes:
        raise unreadable(job.path)
    names, stems = Names(), Names()
    for stem in job.stems:
        stems.claim(stem)
    is_only = sum(outcome.flat is not None for outcome in outcomes) == 1
    entries = []
    for outcome in outcomes:
        name = names.claim(outcome.name if len(outcomes) > 1 else job.path.stem)
        stem = job.stem if is_only else stems.claim(f"{job.stem}.{file_name(name).replace('.', '_')}")
        entries.append(_write_part(outcome, name, job.out, stem))
    return Report(job.path.name, read - start, unfolded - read, entries)


def _write_part(outcome: Outcome, name: str, out: Path, stem: str) -> Entry:
    if outcome.error:
        return refused_entry(name, outcome.error.notice, outcome.quantity, outcome.is_hardware)
    assert outcome.sheet is not None and outcome.flat is not None
    write_dxf(outcome.flat, out / f"{stem}.dxf")
    write_svg(outcome.sheet, name, out / f"{stem}.svg")
    return unfolded_entry(name, outcome.flat, outcome.quantity, f"{stem}.dxf")


def _table(reports: Sequence[Report]) -> Iterator[str]:
    rows = [
        (part["name"] if len(report.parts) == 1 else f"{report.source}: {part['name']}", part)
        for report in reports
        for part in report.parts
    ]
    width = min(max(len("part"), *(len(name) for name, _ in rows)), 60)
    yield f"{'part':{width}}  qty  thickness  {'blank, mm':>19}  bends  notes"
    for name, part in rows:
        shown = "".join(letter if letter.isprintable() else "?" for letter in name)
        start = f"{shown:{width}}  {part['quantity']:3}"
        if part["status"] == "ok":
            size = "{:.2f} x {:.2f}".format(*part["size"])
            codes = " ".join(dict.fromkeys(warning["code"] for warning in part["warnings"]))
            yield f"{start}  {part['thickness']:9.3g}  {size:>19}  {len(part['bends']):5}  {codes}".rstrip()
        else:
            yield f"{start}  {part['error']['code']}: {part['error']['message']}"
    done = sum(part["status"] == "ok" for _, part in rows)
    hardware = sum(bool(part.get("hardware")) for _, part in rows)
    yield f"{counted(done, 'part')} unfolded, {len(rows) - done - hardware} refused, {hardware} left out as hardware"
