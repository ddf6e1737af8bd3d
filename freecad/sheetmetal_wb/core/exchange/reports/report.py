"""The JSON report on a file's parts, and the parts list as CSV."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any

from ...problems import Notice
from ...sheet.flat import FlatPattern
from ...sheet.model import Detail
from ..dxf.annotation import side_up_move
from ..dxf.options import DxfOptions
from ..files.folder_record import Origin
from ..files.writing import PathLike, report_text, write_csv, write_file

FORMAT = 1
PARTS_LIST = "parts.csv"
NEST = Origin("/nest", "nest")  # no file's stem has a slash

_SIDES = {True: "top", False: "bottom", None: "both"}

Entry = dict[str, Any]


@dataclass
class Report:
    source: str
    read_seconds: float
    unfold_seconds: float
    parts: list[Entry]
    backups: list[Entry] = field(default_factory=list)
    removed: list[str] = field(default_factory=list)

    def write(self, path: PathLike) -> None:
        seconds = {"read": round(self.read_seconds, 4), "unfold": round(self.unfold_seconds, 4)}
        content = {"format": FORMAT, "source": self.source, "seconds": seconds, "parts": self.parts}
        write_file(path, report_text({**content, "backups": self.backups, "removed": self.removed}))


def _rounded(value: float) -> float:
    return round(value, 6) + 0.0


def notice_entry(notice: Notice) -> Entry:
    entry: Entry = {"code": notice.code.value, "message": notice.message}
    if notice.severity:
        entry["severity"] = notice.severity.value
    if notice.measured is not None and notice.required is not None:
        entry.update(measured=round(notice.measured, 3), required=round(notice.required, 3))
    if notice.place.point:
        entry["point"] = [round(value, 3) for value in notice.place.point]
    if notice.place.faces:
        entry["faces"] = list(notice.place.faces)
    return entry


def unfolded_entry(
    name: str, flat: FlatPattern, quantity: int, dxf: str | None, options: DxfOptions | None = None
) -> Entry:
    """`options` are those that the DXF was written with. Only the bends' `lines` follow them."""
    options = options or DxfOptions()

    def in_dxf(point: complex) -> list[float]:
        drawn = side_up_move(flat, options).point(point) * options.units.scale
        return [_rounded(drawn.real), _rounded(drawn.imag)]

    def at(point: complex) -> list[float]:
        return [round(point.real, 3), round(point.imag, 3)]

    return {
        "name": name,
        "status": "ok",
        "quantity": quantity,
        "dxf": dxf,
        "thickness": _rounded(flat.thickness),
        "area": _rounded(flat.area),
        "size": [_rounded(side) for side in flat.size],
        "cut_length": _rounded(flat.cut_length),
        "holes": len(flat.holes),
        "pierces": flat.pierces,
        "material": flat.material.name,
        "mass": _rounded(flat.mass),
        "bends": [
            {
                "number": number,
                "angle": _rounded(bend.angle),
                "direction": bend.direction,
                "radius": _rounded(bend.radius),
                "allowance": _rounded(bend.allowance),
                "lines": [[in_dxf(line.start), in_dxf(line.end)] for line in bend.lines],
            }
            for number, bend in enumerate(flat.bends, 1)
        ],
        "forms": [
            {
                "kind": form.kind,
                "direction": "up" if form.height > 0 else "down",
                "height": round(abs(form.height), 3),
                "at": at(form.footprint.loops[0].middle),
            }
            for form in flat.forms
        ],
        "details": [
            {"kind": detail.kind, "at": at(detail.at), "side": _SIDES[detail.top], **_stud_size(detail)}
            for detail in flat.details
        ],
        "verified": flat.deviation is not None,
        "deviation": None if flat.deviation is None else round(flat.deviation, 4),
        "warnings": [notice_entry(warning) for warning in flat.warnings],
    }


def _stud_size(detail: Detail) -> Entry:
    if detail.kind != "stud" or not detail.footprint:
        return {}
    left, low, right, high = detail.footprint.bounds
    return {"height": round(detail.depth, 3), "size": [round(right - left, 3), round(high - low, 3)]}


def refused_entry(name: str, error: Notice, quantity: int = 1, hardware: bool = False) -> Entry:
    return {"name": name, "status": "refused", "quantity": quantity, "hardware": hardware, "error": notice_entry(error)}


_COLUMNS = (
    "source",
    "name",
    "status",
    "quantity",
    "thickness",
    "length",
    "width",
    "area",
    "cut_length",
    "bends",
    "dxf",
    "notes",
)


def write_parts_list(reports: Iterable[Report], path: PathLike) -> None:
    write_csv(path, [_COLUMNS, *(row for report in reports for row in parts_rows(report))])


def parts_rows(report: Report) -> Iterator[Sequence[object]]:
    for part in report.parts:
        row = [report.source, part["name"], "hardware" if part.get("hardware") else part["status"], part["quantity"]]
        if part["status"] == "ok":
            figures = (part["thickness"], *part["size"], part["area"], part["cut_length"])
            row += [*(round(value, 3) for value in figures), len(part["bends"]), part["dxf"]]
            row.append(" ".join(dict.fromkeys(warning["code"] for warning in part["warnings"])))
        else:
            row += [*[""] * 7, part["error"]["message"]]
        yield row
