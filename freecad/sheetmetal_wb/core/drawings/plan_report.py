"""A bending plan in a report. With the DXF, it holds all that a replay needs."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import asdict

from ..exchange.reports.report import Entry, notice_entry
from ..sequencing.brake import BrakeTool
from ..sequencing.panel_bender import panel_order
from ..sequencing.plan import Plan
from ..sequencing.seats import Stretch
from ..sequencing.stations import Station
from ..sheet.flat import flatten
from ..sheet.model import Sheet


def plan_entry(plan: Plan, sheet: Sheet) -> Entry:
    """`sheet` is the one that is cut."""
    order = panel_order(sheet)
    return {
        "feasible": plan.feasible,
        "verdict": plan.verdict.value,
        "brake": plan.brake,
        "machine": plan.work and asdict(plan.work.brake.machine),
        "material": {key: getattr(flatten(sheet).material, key) for key in ("strength", "density", "least_radius")},
        "for_tools": plan.for_tools,
        "steps": [asdict(step) for step in plan.steps],
        "stations": [_station_entry(number, station) for number, station in enumerate(plan.stations, 1)],
        "legs": [leg._asdict() for leg in plan.legs],
        "after_bending": _after_bending(plan, sheet),
        "reasons": [notice_entry(reason) for reason in plan.reasons],
        "warnings": [notice_entry(warning) for warning in plan.warnings],
        "cost": plan.cost,
        "is_best": plan.is_best,
        "panel_bender": order and {"base": _pair(order.base), "sides": [side._asdict() for side in order.sides]},
    }


def _pair(point: complex) -> list[float]:
    return [round(point.real, 3) + 0.0, round(point.imag, 3) + 0.0]


def _after_bending(plan: Plan, sheet: Sheet) -> list[Entry]:
    move = flatten(sheet).move
    return [
        {"kind": fitting.kind, "at": _pair(move.point(footprint.loops[0].middle))}
        for fitting in (plan.work.left_off if plan.work and plan.feasible else ())
        for footprint in fitting.footprints
    ]


def _station_entry(number: int, station: Station) -> Entry:
    horns = station.upper.horns if station.has_horns else None
    return {
        "number": number,
        "setup": station.setup,
        "packing": station.packing,
        "punch": {**_tool_entry(station.upper, station.upper_at, station.origin), "horns": horns and horns._asdict()},
        "die": {**_tool_entry(station.lower, station.lower_at, station.origin), "opening": station.lower.opening},
    }


def _tool_entry(tool: BrakeTool, stretches: Sequence[Stretch], origin: float) -> Entry:
    return {
        "name": tool.name,
        "outline": [_pair(point) for point in tool.outline],
        "load": tool.load,
        "stretches": [{"start": round(origin + start, 2), "segments": segments} for start, segments in stretches],
    }
