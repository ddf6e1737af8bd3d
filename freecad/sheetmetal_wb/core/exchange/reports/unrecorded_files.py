"""Our files in a folder that has no record, as version 0.1 left it: told from the reports there.

Each part's DXF was written first and the report last, so a file that is newer than its report has been edited.
"""

from __future__ import annotations

import json
from collections.abc import Iterator, Sequence
from contextlib import suppress
from pathlib import Path

from ...problems import SheetMetalError
from ..cad.cad_files import LARGEST_FILE
from ..files.cells import read_bytes
from ..files.code_pages import on_disk, readable
from ..files.folder_record import Origin, Record, RecordedFile, digest_of, name_in_record
from ..files.writing import csv_text, report_text
from .report import NEST, PARTS_LIST, Entry, Report, parts_rows

_REPORT_START = b'{\n "format": 1,\n'
_LONGEST_WRITING = 120.0  # seconds from a file to its report; a report that is later still has been edited
_SIDE_ENDINGS = ("svg", "pdf", "bends.csv", "folded.step", "folded.glb")
_MARKS = {
    ".dxf": b"SHEETMETAL_SHOP",
    ".svg": b' stroke-linejoin="round" fill-rule="evenodd">',
    ".pdf": b"/Creator (Sheet Metal Shop)",
    ".glb": b'"generator": "Sheet Metal Shop"',
    ".csv": b"Bend,Direction,Angle (deg),",
    ".step": b"Open CASCADE",
}


def has_our_mark(path: Path) -> bool:
    """Whether it began as ours."""
    with suppress(SheetMetalError):
        return path.suffix in _MARKS and _MARKS[path.suffix] in read_bytes(path, LARGEST_FILE)
    return False


def recovered_record(folder: Path) -> Record:
    record: Record = {}
    reports = []
    for path in (path for path in folder.glob("*.json") if path.is_file()):
        with suppress(OSError, ValueError, KeyError, TypeError, AttributeError):  # it is someone else's
            with path.open("rb") as file:
                if file.read(len(_REPORT_START)) != _REPORT_START:
                    continue
            content = json.loads(path.read_bytes())
            record.update(_files_of(path, content))
            if "parts" in content:
                reports.append(
                    set(csv_text(parts_rows(Report(content["source"], 0, 0, content["parts"]))).split("\r\n"))
                )
    if _is_list_of(folder / PARTS_LIST, reports):
        record[PARTS_LIST] = RecordedFile(digest_of(folder / PARTS_LIST), Origin())
    return record


def _files_of(report: Path, content: Entry) -> Iterator[tuple[str, RecordedFile]]:
    # One with `backups` is of a version that keeps a record. That has been lost, and with it all proof.
    is_untouched = "backups" not in content and report_text(content).encode() == report.read_bytes()
    if "sheets" in content:
        origin = NEST
        batches = [
            [sheet["dxf"], sheet["svg"], *filter(None, [sheet["remnant"], sheet.get("pdf")])]
            for sheet in content["sheets"]
        ]
    else:
        command = "sequence" if any("sequence" in part for part in content["parts"]) else "unfold"
        origin = Origin(readable(report.stem), command, {"rule": "unknown"})
        stems = [part["dxf"].removesuffix(".dxf") for part in content["parts"] if part.get("dxf")]
        batches = [[f"{stem}.{ending}" for ending in ("dxf", *_SIDE_ENDINGS)] for stem in stems]
    yield name_in_record(report), RecordedFile(digest_of(report) if is_untouched else "", origin)
    end = report.stat().st_mtime
    for names in batches:
        paths = [on_disk(report.with_name(name)) for name in names]
        dxf_time = paths[0].stat().st_mtime if paths[0].is_file() else end
        start = dxf_time if end - _LONGEST_WRITING <= dxf_time <= end else end - _LONGEST_WRITING
        for path in filter(has_our_mark, paths):
            is_of_that_run = is_untouched and start <= path.stat().st_mtime <= end
            if is_of_that_run or path.suffix != ".step":  # whose mark is that of any FreeCAD
                yield name_in_record(path), RecordedFile(digest_of(path) if is_of_that_run else "", origin)


def _is_list_of(path: Path, reports: Sequence[set[str]]) -> bool:
    """Whether it has all the rows of some reports, and no others."""
    with suppress(OSError, ValueError):
        if reports and path.is_file():
            header, *lines = path.read_bytes().decode("utf-8-sig").split("\r\n")
            rows = set(lines)
            listed = set().union(*(report for report in reports if report <= rows))
            return header.startswith("source,name,status,") and len(rows) > 1 and rows == listed
    return False
