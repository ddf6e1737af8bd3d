"""A nest's stock as its document keeps it.

The first size of sheet is in the properties `SheetLength` and `SheetWidth`. All else is JSON in `Stock`, which is empty
for any number of that one size.
"""

from __future__ import annotations

import json
import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from numbers import Real
from pathlib import Path
from typing import Any, NamedTuple

from ..core.exchange.dxf.remnants import Remnant, read_remnant
from ..core.exchange.dxf.stock import Size, StockOnHand, checked_size
from ..core.exchange.files.writing import PathLike
from ..core.exchange.tables.job_paths import name_key
from ..core.geometry.loop import Loop
from ..core.geometry.region import Region
from ..core.geometry.segment import Segment
from ..core.messages import Message
from ..core.problems import Code, Notice, SheetMetalError
from ..document import library
from ..document.properties import DocumentObject

_FIRST_SIZE = ("sheet_length", "sheet_width")


class SheetSize(NamedTuple):
    """A length of 0 is a coil, and a quantity of None is any number. A coil's price is that of a metre."""

    length: float
    width: float
    quantity: int | None = None
    price: float | None = None

    @property
    def numbers(self) -> list[float | None]:
        """As `make_nest` takes it."""
        if self.price is not None:
            return list(self)
        return [self.length, self.width, *([] if self.quantity is None else [self.quantity])]


class Zone(NamedTuple):
    x: float
    y: float
    length: float
    width: float


@dataclass
class SavedStock:
    first_quantity: int | None = None
    more_sizes: list[SheetSize] = field(default_factory=list)
    remnants: list[Remnant] = field(default_factory=list)
    keep_out: list[Zone] = field(default_factory=list)
    first_price: float | None = None

    @classmethod
    def of(cls, obj: DocumentObject) -> SavedStock:
        if not obj.Stock:
            return cls()
        try:
            saved = json.loads(obj.Stock)
            return cls(
                saved["first_quantity"],
                [SheetSize(*size) for size in saved["more_sizes"]],
                [_remnant(*remnant) for remnant in saved["remnants"]],
                [Zone(*zone) for zone in saved["keep_out"]],
                saved.get("first_price"),
            )
        except (ValueError, TypeError, LookupError) as error:
            raise SheetMetalError(Code.BAD_VALUE, "Its stock cannot be read. Edit it, and set that again.") from error

    @property
    def text(self) -> str:
        if self == SavedStock():
            return ""
        remnants = [
            (file, _loops(region), thickness, material, [(notice.code.value, notice.message) for notice in notices])
            for file, region, thickness, material, notices in self.remnants
        ]
        return json.dumps({**vars(self), "remnants": remnants})

    def sizes(self, obj: DocumentObject) -> list[SheetSize]:
        first = SheetSize(obj.SheetLength.Value, obj.SheetWidth.Value, self.first_quantity, self.first_price)
        return [first, *self.more_sizes]

    def on_hand(self, obj: DocumentObject) -> StockOnHand:
        sizes = [size._replace(length=size.length or math.inf) for size in self.sizes(obj) if size.quantity != 0]
        return StockOnHand(sizes, self.remnants, self.keep_out, material_key)

    @property
    def facts(self) -> list[Any]:
        """What decides whether a layout is valid. What is not used adds nothing, so a hash saved without it holds."""
        if self == SavedStock():
            return []
        remnants = [(_loops(remnant.region), remnant.thickness) for remnant in self.remnants]
        sizes = [(size.length, size.width, size.quantity) for size in self.more_sizes]
        facts: list[Any] = [self.first_quantity, sizes, remnants, self.keep_out]
        prices = [self.first_price, *(size.price for size in self.more_sizes)]
        if any(price is not None for price in prices):
            facts.append(prices)
        if self.states_materials:
            facts.append([remnant.material for remnant in self.remnants])
        return facts

    @property
    def states_materials(self) -> bool:
        return any(remnant.material for remnant in self.remnants)


def material_key(name: str) -> str:
    """The same for a material's name and its aliases."""
    material = library.listed_material(name)
    return name_key(material.name if material else name)


def _remnant(
    file: str, loops: Any, thickness: float | None, material: str = "", notices: Iterable[Sequence[str]] = ()
) -> Remnant:
    return Remnant(file, _region(loops), thickness, material, tuple(Notice(Code(code), text) for code, text in notices))


def _loops(region: Region) -> list[list[tuple[float, float, float]]]:
    """Each corner with the bulge of the side that starts there, as in DXF."""
    return [[(side.start.real, side.start.imag, side.bulge) for side in loop] for loop in region.loops]


def _region(loops: Iterable[Sequence[Sequence[float]]]) -> Region:
    def loop(corners: Sequence[Sequence[float]]) -> Loop:
        sides = zip(corners, [*corners[1:], corners[0]], strict=True)
        return Loop(tuple(Segment(complex(x, y), complex(*end[:2]), bulge) for (x, y, bulge), end in sides))

    return Region(tuple(map(loop, loops)))


def stock_from_arguments(
    sheets: Iterable[Size],
    remnants: Iterable[PathLike],
    keep_out: Iterable[Sequence[float]],
    keywords: Mapping[str, Any],
) -> tuple[SavedStock, dict[str, Any]]:
    """The stock that `make_nest` was given, and its keywords with the first size among them."""
    sizes = [_size(given) for given in sheets]
    zones = [_zone(given) for given in keep_out]
    offcuts = [read_remnant(Path(path)) for path in remnants]
    has_first_size = any(name in keywords for name in _FIRST_SIZE)
    if not sizes:
        is_remnants_only = offcuts and not has_first_size
        return SavedStock(0 if is_remnants_only else None, [], offcuts, zones), dict(keywords)
    if has_first_size:
        raise SheetMetalError(Code.BAD_VALUE, "Give sheets and a coil, or else sheet_length and sheet_width, not both.")
    first, *more = sizes
    stock = SavedStock(first.quantity, more, offcuts, zones, first.price)
    return stock, {**keywords, "sheet_length": first.length, "sheet_width": first.width}


def keywords_with_stock(obj: DocumentObject, keywords: Mapping[str, Any]) -> dict[str, Any]:
    """The way back: the keywords with which `make_nest` gives this nest its stock."""
    if not obj.Stock:
        return dict(keywords)
    stock = SavedStock.of(obj)
    given: dict[str, Any] = {
        "sheets": [size.numbers for size in stock.sizes(obj)],
        "remnants": [remnant.file for remnant in stock.remnants],
        "keep_out": stock.keep_out,
    }
    others = {name: value for name, value in keywords.items() if name not in _FIRST_SIZE}
    return {name: value for name, value in given.items() if value} | others


def _size(given: object) -> SheetSize:
    size = SheetSize(*checked_size(given))
    return size._replace(length=0.0) if math.isinf(size.length) else size


def _zone(given: object) -> Zone:
    numbers = list(given) if isinstance(given, Iterable) else []
    are_numbers = all(isinstance(number, Real) and math.isfinite(number) for number in numbers)
    if len(numbers) != len(Zone._fields) or not are_numbers:
        form = "(x, y, length, width)"
        message = Message("The stock has {given!r}. Give numbers there, as {form}.", given=given, form=form)
        raise SheetMetalError(Code.BAD_VALUE, message)
    return Zone(*map(float, numbers))
