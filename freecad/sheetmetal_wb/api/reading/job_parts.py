"""The parts that a job orders, read from their files. Each is nested, refused, or named as left out."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from typing import NamedTuple

from ...core.exchange.cad.cad_files import stem_of
from ...core.exchange.dxf.blanks import Blank
from ...core.exchange.dxf.read_options import READ_PRESETS, ReadOptions
from ...core.exchange.files.writing import Names
from ...core.exchange.reports.intake import Intake
from ...core.exchange.tables.job_file import Order
from ...core.materials.bend_rule import BendRule
from ...core.materials.material import ASSUMED_STEEL, Material
from ...core.problems import Code, Notice, SheetMetalError
from ...core.workers.jobs import run_isolated
from ...document import library
from .blank_files import Found, read_blanks
from .dwg_preferences import dwg_converter
from .listed_stock import listed_rule, on_listed_stock, unknown_material, unlisted_stock


class _Source(NamedTuple):
    """A file, and how it is read. Rows that have the same share one reading."""

    path: Path
    rule: BendRule | None
    reading: ReadOptions


@dataclass(frozen=True)
class JobReader:
    """`rule` and `reading` hold for all files, unless a row of a job list says otherwise."""

    rule: BendRule | None
    reading: ReadOptions
    jobs: int
    timeout: float = math.inf
    has_open_documents: bool = False
    """Documents are then read in this process, since they may have edits that are not saved."""

    def blanks(self, orders: Sequence[Order], intake: Intake) -> list[Blank]:
        """Each as often as it is ordered, and under a name of its own."""
        for order in (order for order in orders if not order.quantity):
            intake.warn(_name_of(order), Notice(Code.LEFT_OUT, "Its quantity is 0, so it is left out."))
        orders = [order for order in orders if order.quantity]
        intake.files += [order.path for order in orders]
        materials = dict.fromkeys(order.material for order in orders if order.material)
        rules = {"": self.rule} | {name: listed_rule(name, self.rule) for name in materials}
        for name in (name for name in materials if rules[name] is None):
            intake.warn(name, unknown_material(name))
        sources = [_Source(order.path, rules[order.material] or self.rule, self._reading(order)) for order in orders]
        found = self._found_in(list(dict.fromkeys(sources)))
        blanks, names = [], Names()
        for order, source in zip(orders, sources, strict=True):
            rule = rules[order.material]
            material = rule.material if rule and rule.material != ASSUMED_STEEL else None
            for blank in _ordered(order, found[source], material, intake):
                blanks.append(replace(blank, item=replace(blank.item, name=names.claim(blank.item.name))))
        for name, notice in unlisted_stock(blanks, orders):
            intake.warn(name, notice)
        return blanks

    def _reading(self, order: Order) -> ReadOptions:
        reading = self.reading
        if order.dxf_reading:
            reading = library.settings(ReadOptions, READ_PRESETS, order.dxf_reading)
        return reading.overruled(order.dxf_unit, order.dxf_gap, [order.dxf_roles])

    def _found_in(self, sources: Sequence[_Source]) -> dict[_Source, Found | SheetMetalError]:
        def is_read_here(source: _Source) -> bool:
            return self.has_open_documents and source.path.suffix.lower() == ".fcstd"

        has_dwg = any(source.path.suffix.lower() == ".dwg" for source in sources)
        read = partial(_read, dwg_converter() if has_dwg else None)
        others = [source for source in sources if not is_read_here(source)]
        found: dict[_Source, Found | SheetMetalError] = dict(run_isolated(read, others, self.jobs, self.timeout))
        return found | {source: read(source) for source in sources if is_read_here(source)}


def _read(converter: Path | None, source: _Source) -> Found | SheetMetalError:
    try:
        return read_blanks(source.rule, source.path, source.reading, converter)
    except SheetMetalError as error:
        return error


def _name_of(order: Order) -> str:
    return order.name or stem_of(order.path)


def _ordered(
    order: Order, found: Found | SheetMetalError, material: Material | None, intake: Intake
) -> Iterator[Blank]:
    if isinstance(found, SheetMetalError):
        intake.refuse(_name_of(order), found.notice, order.quantity)
        return

    def listed_name(name: str) -> str:
        """The parts of an assembly keep their own."""
        return _name_of(order) if name == stem_of(order.path) else name

    intake.warn(_name_of(order), *found.notices)
    intake.show(stem_of(order.path), found.picture)
    for entry in found.refused:
        intake.refused.append(
            {**entry, "name": listed_name(entry["name"]), "quantity": entry["quantity"] * order.quantity}
        )
    for blank in found.blanks:
        name, quantity = listed_name(blank.item.name), blank.item.quantity * order.quantity
        item = replace(
            blank.item, name=name, quantity=quantity, rotations=order.rotations, priority=order.priority or 0
        )
        try:
            yield on_listed_stock(replace(blank, item=item), order, material)
        except SheetMetalError as error:
            intake.refuse(name, error.notice, quantity)
