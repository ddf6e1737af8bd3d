"""A nest's files: a DXF, a picture and a page of each sheet, what is left of each, and the report."""

from __future__ import annotations

import cmath
import math
import re
import time
from collections.abc import Hashable, Iterator, Sequence
from contextlib import closing
from dataclasses import replace
from itertools import accumulate, groupby
from pathlib import Path
from typing import NamedTuple

from ..exchange.dxf.blanks import Group
from ..exchange.dxf.options import DxfOptions, SideUp
from ..exchange.dxf.stock import remnant_of, write_remnant
from ..exchange.files.packages import required
from ..exchange.files.writing import report_text, write_file
from ..exchange.reports.intake import Intake
from ..exchange.reports.output_folder import Changes, OutputFolder
from ..exchange.reports.report import FORMAT, NEST, Entry, notice_entry
from ..exchange.reports.unrecorded_files import has_our_mark
from ..geometry.region import Region
from ..geometry.segment import Move
from ..messages import Message
from ..nesting.blocks import is_edge
from ..nesting.job import Board, Item, NestOptions, Placement, Stock, price_of, share_used
from ..problems import Code, Notice, SheetMetalError, counted
from ..workers.jobs import run_isolated
from .nested_sheet import SheetDrawer, SheetFiles

_ALONG_GRAIN = 0.01  # the sine of an angle that is too small to matter
_WORK_FOR_WORKERS, _WORK_A_WORKER = 5.0, 1.5  # seconds of drawing; with less, starting them does not pay
_NEST_FILE = re.compile(r"sheet-\d+\.(dxf|svg|pdf)|remnant-\d+\.dxf")


class _Pattern(NamedTuple):
    """A layout, with the numbers of the sheets that are cut to it. It is drawn once for them all."""

    drawer: SheetDrawer
    board: Board
    remnant: Region | None
    numbers: list[int]
    has_page: bool

    @property
    def work(self) -> float:
        return self.drawer.work([item for item, _ in self.board.placements])

    def files(self) -> SheetFiles:
        return self.drawer.files(self.board, self.remnant, _page_title(self.numbers) if self.has_page else None)


class NestWriter:
    """It may be made before the search, and keeps what it has prepared for `write`."""

    def __init__(self, groups: Sequence[Group], options: NestOptions, dxf: DxfOptions, jobs: int = 1) -> None:
        self.started = time.monotonic()
        self.options, self.dxf, self.jobs = options, dxf, jobs
        firsts = accumulate((len(group.blanks) for group in groups), initial=1)
        self.drawers = [SheetDrawer(*pair, options, dxf) for pair in zip(groups, firsts, strict=False)]
        self.notices: list[tuple[str, Notice]] = []
        """Those that concern no part, each with the name of what it does concern."""
        self.has_pages = True
        try:
            required("matplotlib", "The sheets' printable pages")
        except SheetMetalError as error:
            self.has_pages = False
            self.notices.append(("PDF", error.notice))

    def write(self, intake: Intake, out: Path) -> Entry:
        """Takes the place of the folder's last nest, wholly or not at all, and returns the report."""
        with OutputFolder(out, intake.files) as output:
            report = self._report(self._write_sheets(output.staging), intake)
            for picture, name in intake.pictures.items():
                write_file(output.staging / name, picture)

            def write_report(changes: Changes) -> None:
                backups = [backup._asdict() for backup in changes.backups]
                if report.get("backups") != backups:
                    report["backups"] = backups
                    write_file(output.staging / "nest.json", report_text(report))

            write_report(Changes([], []))
            output.publish(NEST, announce=write_report, is_stale=_is_of_a_nest)
        return report

    def _write_sheets(self, out: Path) -> list[Entry]:
        entries = {}
        unshared = dict.fromkeys(self.drawers if self.options.common_line else ())
        for pattern, files in _drawn(self._patterns(), self.jobs):
            self.notices += [("PDF", notice) for notice in files.notices]
            if files.figures.shared_length:
                unshared.pop(pattern.drawer, None)
            for number in pattern.numbers:
                entries[number] = _write_sheet(pattern.board, files, out, number)
                if pattern.remnant:
                    write_remnant(pattern.remnant, pattern.board, pattern.drawer.group, out / f"remnant-{number}.dxf")
        self.notices += [("common line", notice) for drawer in unshared for notice in _none_shared(drawer.group)]
        return [entries[number] for number in sorted(entries)]

    def _patterns(self) -> list[_Pattern]:
        patterns: dict[Hashable, _Pattern] = {}
        boards = [(drawer, board) for drawer in self.drawers for board in drawer.group.layout.boards]
        for number, (drawer, board) in enumerate(boards, 1):
            key = likeness(board)
            if key not in patterns:
                turned = self._right_side_up(board)
                patterns[key] = _Pattern(drawer, turned, remnant_of(turned, self.options), [], self.has_pages)
            patterns[key].numbers.append(number)
            if self.dxf.side_up is SideUp.BOTTOM and not self._can_turn_over(board.stock):
                text = (
                    "Its parts are drawn top side up, since turned over they would not suit the remnant's shape, "
                    "the keep-out zones or the margins. Use plain stock to have the bottom side up."
                )
                self.notices.append((f"sheet-{number}.dxf", Notice(Code.LEFT_OUT, text)))
        return list(patterns.values())

    def _can_turn_over(self, stock: Stock) -> bool:
        margins = self.options.margins
        is_whole = stock.shape is None or math.isclose(stock.area, stock.length * stock.width)
        return is_whole and not stock.keep_out and margins.top == margins.bottom

    def _right_side_up(self, board: Board) -> Board:
        """To have the parts' bottom up, the whole layout is turned over."""
        if self.dxf.side_up is SideUp.TOP or not self._can_turn_over(board.stock):
            return board
        flip = Move(shift=1j * board.stock.width, mirror=True)
        return replace(board, placements=[Placement(item, move.then(flip)) for item, move in board.placements])

    def _report(self, sheets: Sequence[Entry], intake: Intake) -> Entry:
        layouts = [drawer.group.layout for drawer in self.drawers]
        boards = [board for layout in layouts for board in layout.boards]
        unplaced = [
            {"name": item.name, "quantity": quantity, "error": notice_entry(why)}
            for layout in layouts
            for item, quantity, why in layout.unplaced
        ]
        notices = [*(notice for drawer in self.drawers for notice in _of_parts(drawer)), *dict.fromkeys(self.notices)]
        return {
            "format": FORMAT,
            "utilisation": round(share_used(boards), 6),
            "cut_length": round(sum(sheet["cut_length"] for sheet in sheets), 3),
            "travel_length": round(sum(sheet["travel_length"] for sheet in sheets), 3),
            "pierces": sum(sheet["pierces"] for sheet in sheets),
            "scrap_area": round(sum(sheet["scrap_area"] for sheet in sheets), 3),
            "price": price_of(boards),
            "sheets": sheets,
            "unplaced": [
                *unplaced,
                *({key: entry[key] for key in ("name", "quantity", "error")} for entry in intake.refused),
            ],
            "warnings": [*intake.warnings, *({"name": name, **notice_entry(notice)} for name, notice in notices)],
            "pictures": list(intake.pictures.values()),
        }


def likeness(board: Board) -> Hashable:
    """The same for boards that are cut alike."""
    return board.stock, board.used_length, frozenset(board.placements)


def worker_count(works: Sequence[float], jobs: int) -> int:
    """For drawing sheets that are so much work each. With none, this process draws them."""
    count = min(jobs, len(works), int(sum(works) / _WORK_A_WORKER))
    return count if count > 1 and sum(works) >= _WORK_FOR_WORKERS else 0


def _drawn(patterns: Sequence[_Pattern], jobs: int) -> Iterator[tuple[_Pattern, SheetFiles]]:
    workers = worker_count([pattern.work for pattern in patterns], jobs)
    if not workers:
        yield from ((pattern, pattern.files()) for pattern in patterns)
        return
    shares: list[list[_Pattern]] = [[] for _ in range(workers)]
    loads = [0.0] * workers
    for pattern in sorted(patterns, key=lambda pattern: -pattern.work):
        least = loads.index(min(loads))
        shares[least].append(pattern)
        loads[least] += pattern.work
    with closing(run_isolated(_files_of, shares, workers, math.inf)) as outcomes:
        for share, outcome in outcomes:
            # A worker that fails must not cost the layout that the search has found.
            yield from zip(share, _files_of(share) if isinstance(outcome, SheetMetalError) else outcome, strict=True)


def _files_of(patterns: Sequence[_Pattern]) -> list[SheetFiles]:
    return [pattern.files() for pattern in patterns]


def _page_title(numbers: Sequence[int]) -> str:
    if len(numbers) == 1:
        return f"Sheet {numbers[0]}"
    runs = [[number for _, number in run] for _, run in groupby(enumerate(numbers), lambda pair: pair[1] - pair[0])]
    spans = ", ".join(f"{run[0]} to {run[-1]}" if run[1:] else str(run[0]) for run in runs)
    return f"Each of {len(numbers)} sheets alike: {spans}"


def _is_of_a_nest(path: Path) -> bool:
    """Even one that no record knows of would be cut with this nest."""
    return bool(_NEST_FILE.fullmatch(path.name)) and path.is_file() and has_our_mark(path)


def _of_parts(drawer: SheetDrawer) -> Iterator[tuple[str, Notice]]:
    moves: dict[Item, list[Move]] = {blank.item: [] for blank in drawer.group.blanks}
    for item, move in (placement for board in drawer.group.layout.boards for placement in board.placements):
        moves[item].append(move)
    for blank in drawer.group.blanks:
        notices, own = list(blank.notices), moves[blank.item]
        if own:
            marks = drawer.kind(blank.item).marks
            notices += marks.notices
            if marks.is_etched and any(move.mirror for move in own):
                notices.append(_etched_face_down())
        if drawer.dxf.grain and not blank.item.rotations:
            notices += _against_the_grain(own, drawer.dxf.grain_angle)
        yield from ((blank.item.name, notice) for notice in notices)


def _none_shared(group: Group) -> list[Notice]:
    """For a group that has no shared cut. That needs no word, unless two parts on a sheet have straight edges."""
    items = (blank.item for blank in group.blanks)
    with_edges = {item for item in items if any(is_edge(side) for loop in item.region.outlines for side in loop)}
    if all(sum(item in with_edges for item, _ in board.placements) < 2 for board in group.layout.boards):
        return []
    text = Message(
        "No cut is shared among the {count} parts that are nested with {part}. More time may find some.",
        count=sum(len(board.placements) for board in group.layout.boards),
        part=group.blanks[0].item.name,
    )
    return [Notice(Code.LEFT_OUT, text)]


def _etched_face_down() -> Notice:
    text = "Some lie face down, so their etching is on the wrong side. Nest them without mirroring, if that matters."
    return Notice(Code.ETCH_ON_UNDERSIDE, text)


def _against_the_grain(moves: Sequence[Move], angle: float) -> list[Notice]:
    """For a part whose own arrow would have that angle, and that the search was free to turn."""
    grain = cmath.rect(1, math.radians(angle))
    count = sum(abs((move.point(grain) - move.shift).imag) > _ALONG_GRAIN for move in moves)
    if not count:
        return []
    text = Message(
        "The grain is not at {angle:g}° on {count} of {total}, as they lie on the sheet. Their arrows show the grain "
        "that they have. If it matters, give the part a grain or rotations.",
        angle=angle,
        count=count,
        total=len(moves),
    )
    return [Notice(Code.GRAIN_DIFFERS, text)]


def _write_sheet(board: Board, files: SheetFiles, out: Path, number: int) -> Entry:
    figures = files.figures
    size = [round(side, 3) for side in figures.size]
    words = [f"Sheet {number}", figures.material, f"{figures.thickness:.4g} mm" if figures.thickness else ""]
    words += ["{:g} × {:g} mm".format(*size), counted(figures.quantity, "part"), f"{figures.utilisation:.1%} used"]
    write_file(out / f"sheet-{number}.dxf", files.dxf)
    write_file(out / f"sheet-{number}.svg", files.picture.titled(" · ".join(filter(None, words))))
    if files.pdf:
        write_file(out / f"sheet-{number}.pdf", files.pdf)
    return {
        "dxf": f"sheet-{number}.dxf",
        "svg": f"sheet-{number}.svg",
        "pdf": f"sheet-{number}.pdf" if files.pdf else None,
        "material": figures.material or None,
        "thickness": figures.thickness and round(figures.thickness, 4),
        "size": size,
        "used_length": round(board.used_length, 3),
        "utilisation": round(figures.utilisation, 6),
        "cut_length": round(figures.cut_length, 3),
        "travel_length": round(figures.travel_length, 3),
        "shared_length": round(figures.shared_length, 3),
        "pierces": figures.pierces,
        "part_mass": figures.part_mass and round(figures.part_mass, 4),
        "sheet_mass": figures.sheet_mass and round(figures.sheet_mass, 4),
        "scrap_area": round(figures.scrap_area, 3),
        "remnant": f"remnant-{number}.dxf" if figures.remnant_size else None,
        "from_remnant": board.stock.name or None,
        "price": board.price,
        "parts": [part._asdict() for part in figures.parts],
        "placements": [_placement_entry(placement) for placement in board.placements],
    }


def _placement_entry(placement: Placement) -> Entry:
    """The blank is mirrored in its X axis if need be, then turned about its origin, then moved."""
    turn, shift, mirror = placement.move
    rotation = round(math.degrees(math.atan2(turn.imag, turn.real)), 9) % 360
    return {
        "name": placement.item.name,
        "x": round(shift.real, 6),
        "y": round(shift.imag, 6),
        "rotation": rotation,
        "mirrored": mirror,
    }
