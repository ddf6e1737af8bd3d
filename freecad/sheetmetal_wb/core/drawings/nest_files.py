"""A nest's files: a DXF and a picture of each sheet, what is left of the last, and the report."""

from __future__ import annotations

import math
import re
from collections.abc import Container, Sequence
from pathlib import Path

from ..exchange.dxf.annotation import Label
from ..exchange.dxf.blanks import Blank, Group, carried
from ..exchange.dxf.layers import Layer, LayerPath
from ..exchange.dxf.options import DxfOptions
from ..exchange.dxf.writing import write_paths
from ..exchange.files.writing import report_text, write_file
from ..exchange.reports.intake import Intake
from ..exchange.reports.output_folder import Changes, OutputFolder
from ..exchange.reports.report import FORMAT, NEST, Entry, notice_entry
from ..exchange.reports.unrecorded_files import has_our_mark
from ..geometry.loop import Loop
from ..geometry.region import Region
from ..geometry.segment import Move, Segment
from ..nesting.common_line import CENTRE_LINE, without_repeats
from ..nesting.job import Board, Item, NestOptions, Placement, share_used
from ..problems import Code, Notice, counted
from .svg import write_sheet_svg

_LEAST_REMNANT = 50.0  # mm along the sheet; less is scrap
_CUT_LAYERS = (Layer.CUT, Layer.COMMON_CUT)
_NEST_FILE = re.compile(r"sheet-\d+\.(dxf|svg)|remnant-\d+\.dxf")


def stock_loops(board: Board) -> list[Loop]:
    stock = board.stock
    whole = Loop.rectangle(0j, complex(board.used_length if stock.is_coil else stock.length, stock.width))
    return [*(stock.shape.loops if stock.shape else [whole]), *stock.keep_out]


def remnant_of(board: Board) -> Region | None:
    """The largest piece beyond the last part, without the keep-out zones."""
    stock = board.stock
    if stock.is_coil or stock.length - board.used_length < _LEAST_REMNANT:
        return None
    rest = Region.of(Loop.rectangle(complex(board.used_length), complex(stock.length, stock.width)))
    rest = rest.common(stock.shape) if stock.shape else rest
    for zone in stock.keep_out:
        rest = rest.minus(Region.of(zone))
    return max(rest.parts(), key=lambda part: part.area, default=None)


def _write_remnant(remnant: Region, group: Group, path: Path) -> None:
    at_origin = remnant.moved(Move(shift=-complex(*remnant.bounds[:2])))
    outline = [LayerPath(Layer.STOCK, loop) for loop in at_origin.loops]
    write_paths(outline, [], group.thickness, path, DxfOptions())


class _Sheets:
    """Draws the boards of one group."""

    def __init__(self, group: Group, options: NestOptions, dxf: DxfOptions) -> None:
        self.common_line, self.kerf = options.common_line, options.kerf
        self.marks = {blank.item: blank.marks(dxf) for blank in group.blanks}
        self.texts = {blank.item: blank.texts for blank in group.blanks}
        self.labels = {blank.item: self._label(blank, dxf) for blank in group.blanks}

    @staticmethod
    def _label(blank: Blank, dxf: DxfOptions) -> Label | None:
        if dxf.part_number:
            return blank.label(dxf.part_number.replace("{name}", blank.item.name), Layer.ETCH, dxf.text_height)
        height = max(dxf.text_height, math.sqrt(blank.item.region.area) / 12)
        middle = Label(Layer.NOTES, blank.item.name, blank.item.region.outlines[0].middle, 1.0)
        return blank.label(blank.item.name, Layer.NOTES, height) or middle

    def drawn(self, board: Board) -> tuple[list[LayerPath], list[Label]]:
        """Small parts first, so that one in a hole is cut before the hole."""
        placements = sorted(board.placements, key=lambda placement: placement.item.region.outlines[0].area)
        paths = [LayerPath(Layer.STOCK, loop) for loop in stock_loops(board)]
        paths += [mark.moved(move) for item, move in placements for mark in self.marks[item]]
        loops = [loop.moved(move) for item, move in placements for loop in (*item.region.holes, *item.region.outlines)]
        cuts = [path for paths in without_repeats(loops, self.kerf) for path in paths] if self.common_line else loops
        labels = [label.moved(move) for item, move in placements if (label := self.labels[item])]
        labels += [carried(text, move) for item, move in placements for text in self.texts[item]]
        return [*paths, *(LayerPath(_layer_of(cut), cut) for cut in cuts)], labels


def _layer_of(cut: Loop | Segment) -> Layer:
    return Layer.COMMON_CUT if isinstance(cut, Segment) and cut.name == CENTRE_LINE else Layer.CUT


def write_nest(groups: Sequence[Group], intake: Intake, options: NestOptions, dxf: DxfOptions, out: Path) -> Entry:
    """Takes the place of the folder's last nest, wholly or not at all, and returns the report."""
    with OutputFolder(out, intake.files) as output:
        report = _write_sheets(groups, intake, options, dxf, output.staging)
        for picture, name in intake.pictures.items():
            write_file(output.staging / name, picture)

        def write_report(changes: Changes) -> None:
            report["backups"] = [backup._asdict() for backup in changes.backups]
            write_file(output.staging / "nest.json", report_text(report))

        write_report(Changes([], []))
        output.publish(NEST, announce=write_report, is_stale=_is_of_a_nest)
    return report


def _is_of_a_nest(path: Path) -> bool:
    """Even one that no record knows of would be cut with this nest."""
    return bool(_NEST_FILE.fullmatch(path.name)) and path.is_file() and has_our_mark(path)


def _write_sheets(groups: Sequence[Group], intake: Intake, options: NestOptions, dxf: DxfOptions, out: Path) -> Entry:
    sheets: list[Entry] = []
    for group in groups:
        drawer = _Sheets(group, options, dxf)
        for board in group.layout.boards:
            sheets.append(_write_sheet(group, board, drawer, dxf, out, len(sheets) + 1))
    boards = [board for group in groups for board in group.layout.boards]
    unplaced = [
        {"name": item.name, "quantity": quantity, "error": notice_entry(why)}
        for group in groups
        for item, quantity, why in group.layout.unplaced
    ]
    mirrored = {item for board in boards for item, move in board.placements if move.mirror}
    warnings = [
        {"name": blank.item.name, **notice_entry(notice)}
        for group in groups
        for blank in group.blanks
        for notice in (*blank.notices, *_etched_face_down(blank, mirrored))
    ]
    return {
        "format": FORMAT,
        "utilisation": round(share_used(boards), 6),
        "cut_length": round(sum(sheet["cut_length"] for sheet in sheets), 3),
        "scrap_area": round(sum(sheet["scrap_area"] for sheet in sheets), 3),
        "sheets": sheets,
        "unplaced": [
            *unplaced,
            *({key: entry[key] for key in ("name", "quantity", "error")} for entry in intake.refused),
        ],
        "warnings": [*intake.warnings, *warnings],
        "pictures": list(intake.pictures.values()),
    }


def _etched_face_down(blank: Blank, mirrored: Container[Item]) -> list[Notice]:
    if blank.item not in mirrored or not (blank.texts or any(mark.layer is Layer.ETCH for mark in blank.drawn)):
        return []
    text = "Some lie face down, so their etching is on the wrong side. Nest them without mirroring, if that matters."
    return [Notice(Code.ETCH_ON_UNDERSIDE, text)]


def _write_sheet(group: Group, board: Board, drawer: _Sheets, dxf: DxfOptions, out: Path, number: int) -> Entry:
    (paths, labels), stock = drawer.drawn(board), board.stock
    size = [round(board.used_length if stock.is_coil else stock.length, 3), round(stock.width, 3)]
    words = [group.material, f"{group.thickness:.4g} mm" if group.thickness else "", "{:g} × {:g} mm".format(*size)]
    words += [counted(len(board.placements), "part"), f"{share_used([board]):.1%} used"]
    write_paths(paths, labels, group.thickness, out / f"sheet-{number}.dxf", dxf)
    regions = [item.region.moved(move) for item, move in board.placements]
    write_sheet_svg(
        regions, paths, labels, " · ".join([f"Sheet {number}", *filter(None, words)]), out / f"sheet-{number}.svg"
    )
    remnant = remnant_of(board) if board is group.layout.boards[-1] else None
    if remnant:
        _write_remnant(remnant, group, out / f"remnant-{number}.dxf")
    return {
        "dxf": f"sheet-{number}.dxf",
        "svg": f"sheet-{number}.svg",
        "material": group.material or None,
        "thickness": group.thickness and round(group.thickness, 4),
        "size": size,
        "used_length": round(board.used_length, 3),
        "utilisation": round(share_used([board]), 6),
        "cut_length": round(sum(drawn.path.length for drawn in paths if drawn.layer in _CUT_LAYERS), 3),
        "scrap_area": round(board.area - board.part_area - (remnant.area if remnant else 0), 3),
        "remnant": f"remnant-{number}.dxf" if remnant else None,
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
