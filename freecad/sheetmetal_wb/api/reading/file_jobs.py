"""A nest's job from files, as the command line and `nest_files` both gather it."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import NamedTuple

from ...core.exchange.dxf.blanks import Group, grouped
from ...core.exchange.dxf.remnants import read_remnant
from ...core.exchange.dxf.stock import Size, StockOnHand
from ...core.exchange.files.writing import make_folder
from ...core.exchange.reports.intake import Intake
from ...features.nest_stock import material_key
from .job_inputs import job_orders
from .job_parts import JobReader


class GivenStock(NamedTuple):
    """As `StockOnHand` takes it."""

    sizes: Iterable[Size]
    remnants: Sequence[Path]
    keep_out: Iterable[Sequence[float]]


class FileJob(NamedTuple):
    groups: list[Group]
    stock: StockOnHand
    intake: Intake


def read_file_job(inputs: Iterable[str], given: GivenStock, reader: JobReader, out: Path) -> FileJob:
    """The lists, the stock and the folder `out` are checked before any part is read, which may take long."""
    intake = Intake([*given.remnants])
    with job_orders(inputs, out, intake) as orders:
        remnants = [read_remnant(path) for path in given.remnants]
        listed = [order.sheet for order in orders if order.sheet]
        stock = StockOnHand(given.sizes, remnants, given.keep_out, material_key, listed)
        make_folder(out)
        groups = grouped(reader.blanks(orders, intake))
    return FileJob(groups, stock, intake)


def account_for_stock(stock: StockOnHand, groups: Sequence[Group], intake: Intake) -> None:
    """Once the groups are nested, since only then is it known which remnants are passed over."""
    for name, notice in stock.notices(groups):
        intake.warn(name, notice)
