"""Which column of a job list serves each role. Every other is named as left out."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator, Sequence

from ...messages import Message
from ...problems import Code, Notice
from ..files.cells import TableLine, bad_file, plain
from .job_cells import NOTHING, is_unit
from .job_columns import Column, columns_in
from .job_paths import Finder

Warn = Callable[[Notice], object]

_STATEMENT = re.compile(r"\b(material|thickness|units?|quantity|qty|sets?)\b|\binch(es)?\b")


def chosen_columns(
    name: str, header: TableLine, body: Sequence[TableLine], finder: Finder, warn: Warn
) -> dict[str, Column]:
    """By role."""
    columns = sorted(columns_in(header.cells), key=lambda column: column.rank)
    chosen: dict[str, Column] = {}
    if all(column.role != "file" for column in columns):
        # Of an item number, a part number and a part name, only the files can tell which is theirs.
        names = [column for column in columns if column.role == "name"]
        best = max(names, key=lambda column: sum(finder.has(cell) for cell in _cells(column, body)))
        chosen["file"] = best._replace(role="file")
        columns = [column for column in columns if column.role != "name"]
    for column in (column for column in columns if _is_what_it_says(column, body)):
        first = chosen.setdefault(column.role, column)
        if first.rank == column.rank and column.role != "name" and _cells(first, body) != _cells(column, body):
            fault = Message(
                "has both the columns {first!r} and {second!r}, and they differ. Keep the one that counts.",
                first=first.heading,
                second=column.heading,
            )
            raise bad_file(name, fault)
    if "unit" in chosen:
        _settle_unit(chosen, warn)
    for notice in _left_out(header, body, {column.place for column in chosen.values()}):
        warn(notice)
    return chosen


def _cells(column: Column, body: Sequence[TableLine]) -> list[str]:
    return [line.cell(column.place) for line in body]


def _is_what_it_says(column: Column, body: Sequence[TableLine]) -> bool:
    """A unit may be `pcs`, a sheet that of a set of drawings, and an item number only the count of the rows."""
    cells = [cell for cell in _cells(column, body) if plain(cell) not in NOTHING]
    if column.role == "unit":
        return any(map(is_unit, cells))
    if column.role == "sheet" and column.rank:
        return any(re.search(r"[x×*]", plain(cell)) for cell in cells)
    return not (column.role == "name" and column.rank and all(cell.isdigit() for cell in cells))


def _settle_unit(chosen: dict[str, Column], warn: Warn) -> None:
    column = chosen.pop("unit")
    is_for_thickness = "thickness" in chosen and not chosen["thickness"].unit and "thickness unit" not in chosen
    if "dxf unit" in chosen:
        if is_for_thickness:
            chosen["thickness unit"] = column
        return
    chosen["dxf unit"] = column
    if is_for_thickness:
        text = Message(
            "The column {heading!r} is taken as the unit of the drawings, and not of the thickness. Call it "
            "`dxf unit` or `thickness unit`, to say which it is.",
            heading=column.heading,
        )
        warn(Notice(Code.VALUE_ASSUMED, text))


def _left_out(header: TableLine, body: Sequence[TableLine], used: set[int]) -> Iterator[Notice]:
    for place, heading in enumerate(header.cells):
        if place in used:
            continue
        if heading:
            text = Message(
                "The column {heading!r} is not used. If it should be, call it file, quantity, material, thickness, "
                "grain, rotations, priority, sheet, dxf unit, dxf gap, dxf roles or dxf reading.",
                heading=heading[:80],
            )
            yield Notice(Code.LEFT_OUT, text)
        elif any(line.cell(place) for line in body):
            text = Message("Column {number} has no heading, and is not used. Give it one.", number=place + 1)
            yield Notice(Code.LEFT_OUT, text)


def unread_statements(title: Sequence[TableLine]) -> Iterator[Notice]:
    """Lines above the header that seem to say something of all parts, as `Material: brass` does."""
    for line in title:
        words = " ".join(filter(None, line.cells))
        if _STATEMENT.search(plain(words)):
            text = Message(
                "Line {number}, {words!r}, is above the headings and is not used. If it holds for the parts, put it "
                "in a column.",
                number=line.number,
                words=words[:80],
            )
            yield Notice(Code.LEFT_OUT, text)
