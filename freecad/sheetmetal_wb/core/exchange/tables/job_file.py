"""What to nest: the rows of a job list, as CSV or XLSX."""

from __future__ import annotations

import re
from collections.abc import Mapping
from pathlib import Path
from typing import NamedTuple

from ...messages import Message
from ...problems import Code, Notice, SheetMetalError
from ..dxf.read_options import ReadOptions
from ..files.cells import TableLine, bad_file, plain, quantity, read_bytes, read_tables, wide_encoding
from ..files.code_pages import SETTING, is_utf8, legacy_code_page
from . import job_cells
from .job_columns import Column, is_header
from .job_header import Warn, chosen_columns, unread_statements
from .job_paths import Finder
from .priorities import parse_priority

JOB_SUFFIXES = (".csv", ".tsv", ".txt", ".xlsx", ".xlsm", ".xls")

_LIKELY_INCHES = 0.4  # a bare thickness below this is a foil in mm, and a usual sheet in inches
_TOTALS = ("total", "totals", "grand total", "subtotal", "sum", "summe", "gesamt")


class Order(NamedTuple):
    """So many of each part in a file. What is empty or None, the list does not say."""

    path: Path
    quantity: int = 1
    rotations: tuple[float, ...] = ()
    material: str = ""
    thickness: float | None = None
    gauge: str = ""
    name: str = ""
    sheet: tuple[float, float] | None = None
    dxf_unit: str = ""
    dxf_gap: float | None = None
    dxf_roles: str = ""
    dxf_reading: str = ""
    priority: int | None = None
    """As `Item.priority`."""


def is_job_list(path: Path) -> bool:
    """Of a file that was only found in a folder, and may as well be a letter or a price list."""
    try:
        return path.suffix.lower() in JOB_SUFFIXES and any(read_tables(path, is_header))
    except SheetMetalError as error:
        if error.code is Code.MISSING_PACKAGE:
            raise
        return False


def read_job(path: Path, warn: Warn = lambda _: None) -> list[Order]:
    """`warn` hears of all in the list that is not used, or was in doubt."""
    lines, *others = list(read_tables(path, is_header, legacy_code_page())) or [[]]
    if not lines:
        raise bad_file(path.name, "has no header row with the columns file and quantity. Add one.")
    if _is_in_a_code_page(read_bytes(path)):
        warn(_code_page_notice())
    if others:
        text = "Only the first worksheet that lists parts is used. Save each of the others as a file of its own."
        warn(Notice(Code.LEFT_OUT, text))
    start = next(index for index, line in enumerate(lines) if is_header(line.cells))
    header, finder = lines[start], Finder(path.parent)
    for notice in unread_statements(lines[:start]):
        warn(notice)
    body = [line for line in lines[start + 1 :] if line.cells != header.cells and not _is_remark(line, finder)]
    if not body:
        raise bad_file(path.name, "lists no parts. Add a row for each.")
    columns, orders = chosen_columns(path.name, header, body, finder, warn), []
    for line in body:
        try:
            _check_width(line, header)
            orders.append(_order(line, columns, finder, warn))
        except SheetMetalError as error:
            fault = Message("line {number}: {cause}", number=line.number, cause=error.message)
            raise bad_file(path.name, fault) from error
    return orders


def _is_in_a_code_page(content: bytes) -> bool:
    return not (content.startswith(b"PK") or wide_encoding(content) or is_utf8(content))


def _code_page_notice() -> Notice:
    text = Message(
        "The list is not in Unicode, and was read as {code_page}. If its names look wrong, save it as UTF-8, or set "
        "the environment variable {setting} to cp1251, cp932, gbk or the like.",
        code_page=legacy_code_page(),
        setting=SETTING,
    )
    return Notice(Code.CODE_PAGE_ASSUMED, text)


def _is_remark(line: TableLine, finder: Finder) -> bool:
    """A comment, or a row of totals. A part may be called `sum`, too."""
    first = next(cell for cell in line.cells if cell)
    is_total = plain(first).rstrip(":") in _TOTALS
    return (line.cells[0].startswith("# ") or is_total) and not any(map(finder.has, line.cells))


def _check_width(line: TableLine, header: TableLine) -> None:
    """A comma in a number or between angles moves all that follows it to the next column."""
    width = max(place for place, heading in enumerate(header.cells) if heading) + 1
    if any(line.cells[len(header.cells) :]) or quantity(line.cell(width)):
        raise SheetMetalError(
            Code.BAD_VALUE,
            "It has more cells than headings. Put spaces between rotations, and write decimals with a point.",
        )


def _order(line: TableLine, columns: Mapping[str, Column], finder: Finder, warn: Warn) -> Order:
    def cell(role: str) -> str:
        if role not in columns:
            return ""
        # A file that spans two rows may be one order with two lines of remarks, so it is not repeated.
        above = {} if role in ("file", "name") else dict(line.merged)
        text = line.cell(columns[role].place) or above.get(columns[role].place, "")
        return "" if plain(text) in job_cells.NOTHING else text

    def unit(role: str) -> str:
        return columns[role].unit if role in columns else ""

    file = cell("file") or (cell("name") if finder.has(cell("name")) else "")
    if not file:
        raise SheetMetalError(Code.BAD_VALUE, "It names no file. Name one, or delete the row.")
    thickness_unit = job_cells.parse_unit(cell("thickness unit")) or unit("thickness")
    thickness = job_cells.parse_thickness(cell("thickness"), thickness_unit)
    gauge = job_cells.parse_thickness(cell("gauge"), unit("gauge") or "ga")
    if (thickness.length and gauge.length not in (None, thickness.length)) or (
        thickness.gauge and gauge.gauge not in ("", thickness.gauge)
    ):
        raise SheetMetalError(Code.BAD_VALUE, "Its thickness and its gauge differ. Correct one.")
    length = thickness.length or gauge.length
    if length and length < _LIKELY_INCHES and not thickness_unit and _is_bare(cell("thickness") or cell("gauge")):
        warn(_thin_notice(length))
    order = Order(
        finder.find(file, warn),
        job_cells.parse_quantity(cell("quantity")),
        _rotations(cell("rotations"), cell("grain")),
        " ".join(cell("material").split()),
        length,
        thickness.gauge or gauge.gauge,
        " ".join(cell("name").split()),
        job_cells.parse_sheet(cell("sheet"), unit("sheet")),
        job_cells.parse_unit(cell("dxf unit")),
        job_cells.parse_gap(cell("dxf gap"), unit("dxf gap")),
        cell("dxf roles"),
        cell("dxf reading"),
        parse_priority(cell("priority")) if cell("priority") else None,
    )
    ReadOptions().overruled(order.dxf_unit, order.dxf_gap, [order.dxf_roles])  # so that a fault is told with its line
    return order


def _is_bare(number: str) -> bool:
    return bool(re.fullmatch(r"[\d.,]+", plain(number)))


def _thin_notice(length: float) -> Notice:
    text = Message(
        "The thickness {number:g} has no unit, and is read as millimetres. If it is in inches, write `in` after it "
        "or in its heading.",
        number=length,
    )
    return Notice(Code.VALUE_ASSUMED, text)


def _rotations(allowed: str, grain: str) -> tuple[float, ...]:
    """The angles that both columns allow."""
    listed, by_grain = job_cells.listed_rotations(allowed), job_cells.grain_rotations(grain)
    if not (listed and by_grain):
        return listed or by_grain
    if both := tuple(angle for angle in listed if angle % 360 in [other % 360 for other in by_grain]):
        return both
    raise SheetMetalError(Code.BAD_VALUE, "Its grain allows none of its rotations. Correct one.")
