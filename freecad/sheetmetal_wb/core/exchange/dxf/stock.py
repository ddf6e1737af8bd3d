"""What a nest may cut from, which of it goes to each material and thickness, and what is left of it."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from functools import cache
from numbers import Real
from pathlib import Path
from typing import Any

from ...geometry.loop import Loop
from ...geometry.region import Region
from ...geometry.segment import Move
from ...messages import Message
from ...nesting.job import Board, NestOptions, Stock
from ...parameters import LONGEST
from ...problems import Code, Notice, SheetMetalError
from ..files.code_pages import readable
from .blanks import Group
from .layers import Layer, LayerPath
from .offcuts import MaterialKey, Offcut, are_of_one_metal, outcome, takers
from .options import DxfOptions
from .remnants import Remnant, notes_for
from .writing import write_paths

_SMALLEST_STOCK = 1  # mm
_LEAST_REMNANT = 50.0  # mm, either way; less is scrap
_SAME_SIZE = 0.5  # mm by which one size differs in inches and in whole mm

Size = Sequence[Any]
"""`(length, width)`, `(length, width, count)` or `(length, width, count, price)`. The last two may be None."""


class StockOnHand:
    """A coil is a size of infinite length, and a keep-out zone is `(x, y, length, width)`.

    Each material and thickness has such sheets. `listed` are the sizes that a job list gives its parts: such a part is
    cut from remnants and from that size alone.
    """

    def __init__(
        self,
        sizes: Iterable[Size],
        remnants: Sequence[Remnant],
        keep_out: Iterable[Sequence[float]],
        material_key: MaterialKey,
        listed: Sequence[tuple[float, float]] = (),
    ) -> None:
        zones = tuple(map(_zone, keep_out))
        self.new = [_new_stock(size, zones) for size in sizes]
        if not (self.new or remnants or listed):
            raise _no_stock()
        _check_prices(self.new)
        self._is_priced = any(stock.price is not None for stock in self.new)
        self._listed = {size: self._with_price(_new_stock(size, zones)) for size in listed}
        self._doubts: list[tuple[str, Notice]] = []
        self._offcuts: list[Offcut] = []
        key_of = cache(material_key)
        price = 0.0 if self._is_priced else None  # a remnant is paid for
        for remnant, file in zip(remnants, _file_names(remnants), strict=True):
            self._doubts += [(file, notice) for notice in remnant.notices]
            for name, shape in _outlines(file, remnant.region):
                stock = Stock(*shape.bounds[2:], 1, shape, zones, price, name, remnant.thickness)
                self._offcuts.append(Offcut(stock, remnant.material, key_of))

    def _with_price(self, listed: Stock) -> Stock:
        """That of the same size in stock."""
        for stock in self.new:
            if math.dist(sorted((stock.length, stock.width)), sorted((listed.length, listed.width))) <= _SAME_SIZE:
                return replace(listed, price=stock.price)
        return listed

    @property
    def every(self) -> list[Stock]:
        return [*(offcut.stock for offcut in self._offcuts), *self.new]

    def stocks(self, groups: Sequence[Group], group: Group) -> list[Stock]:
        """Ask for each group once those before it are nested, so that it gets the remnants that they have left."""
        remnants = [offcut.stock for offcut in self._offcuts if self._next_taker(offcut, groups, group) is group]
        return [*remnants, *([self._listed[group.sheet]] if group.sheet else self.new)]

    def _next_taker(self, offcut: Offcut, groups: Sequence[Group], asking: Group) -> Group | None:
        for group in takers(offcut, self._offcuts, groups):
            is_nested = group.layout.boards or group.layout.unplaced
            if group is asking or not is_nested or offcut.is_cut_by(group):
                return group
        return None

    def suits(self, group: Group) -> bool:
        """Whether the remnants of its layout are still of its material and thickness."""
        return all(offcut.suits(group) for offcut in self._offcuts if offcut.is_cut_by(group))

    def notices(self, groups: Sequence[Group]) -> Iterator[tuple[str, Notice]]:
        """Of groups that are nested: what was doubtful, assumed or passed over, each with the name of its subject."""
        yield from self._doubts
        for offcut in self._offcuts:
            yield from ((offcut.stock.name, notice) for notice in outcome(offcut, self._offcuts, groups))
        if self._is_priced:
            yield from (("prices", notice) for notice in self._price_notices(groups))

    def _price_notices(self, groups: Sequence[Group]) -> Iterator[Notice]:
        if not are_of_one_metal(groups):
            text = "The same prices are taken for every material and thickness. Nest each alone, to give it its own."
            yield Notice(Code.VALUE_ASSUMED, text)
        for stock in (stock for stock in self._listed.values() if stock.price is None):
            message = Message(
                "The job list names {size}, which has no price, so the job has none. Add that size with its price.",
                size=_in_words(stock),
            )
            yield Notice(Code.LEFT_OUT, message)


def with_coil(sheets: Iterable[Size], width: float | None, price: float | None) -> list[Size]:
    if width is None and price is not None:
        raise SheetMetalError(Code.BAD_VALUE, "There is a price for a coil, but no coil. Give its width too.")
    return [*sheets, *([] if width is None else [(math.inf, width, None, price)])]


def checked_size(size: object) -> tuple[float, float, int | None, float | None]:
    """Only its form is checked, and its price."""
    given = list(size) if isinstance(size, Iterable) else []
    length, width, count, price = [*given, None, None, None, None][:4]
    is_sized = _is_number(width) and (_is_number(length) or length == math.inf)
    if len(given) > 4 or not is_sized or not (count is None or _is_number(count)):
        form = "(length, width), (length, width, count) or (length, width, count, price)"
        message = Message("The stock has {given!r}. Give numbers there, as {form}.", given=size, form=form)
        raise SheetMetalError(Code.BAD_VALUE, message)
    if price is not None and not (_is_number(price) and price >= 0):
        message = Message("A price is {price!r}. Give a number that is not negative.", price=price)
        raise SheetMetalError(Code.BAD_VALUE, message)
    return float(length), float(width), None if count is None else int(count), None if price is None else float(price)


def _is_number(value: object) -> bool:
    return isinstance(value, Real) and math.isfinite(value)


def _new_stock(size: Size, zones: tuple[Loop, ...]) -> Stock:
    length, width, count, price = checked_size(size)
    if length < _SMALLEST_STOCK or not _SMALLEST_STOCK <= width <= LONGEST or (count or 0) < 0:
        raise _no_stock()
    return Stock(length, width, count, None, zones, price)


def _no_stock() -> SheetMetalError:
    return SheetMetalError(Code.BAD_VALUE, "Give sheets, a coil or a remnant, each at least 1 mm long and wide.")


def _check_prices(stocks: Sequence[Stock]) -> None:
    """A size of which none is in stock needs none."""
    unpriced = [stock for stock in stocks if stock.price is None and stock.count != 0]
    if unpriced and any(stock.price is not None for stock in stocks):
        message = Message(
            "Some of the stock has a price, but {size} has none. Give each size one to choose by price, or none to "
            "choose by area.",
            size=_in_words(unpriced[0]),
        )
        raise SheetMetalError(Code.BAD_VALUE, message)


def _in_words(stock: Stock) -> Message:
    if stock.is_coil:
        return Message("the coil of {width:g} mm", width=stock.width)
    return Message("the sheet of {length:g} × {width:g} mm", length=stock.length, width=stock.width)


def _zone(box: Sequence[float]) -> Loop:
    if len(box) != 4 or not min(box[2:]) > 0:
        raise SheetMetalError(Code.BAD_VALUE, "A keep-out zone is X, Y, length and width, the last two above 0.")
    x, y, length, width = box
    return Loop.rectangle(complex(x, y), complex(x + length, y + width))


def _file_names(remnants: Sequence[Remnant]) -> Iterator[str]:
    """Each job leaves a `remnant-1.dxf`, so those of one name go by their whole paths."""
    paths = [Path(remnant.file) for remnant in remnants]
    for path in paths:
        has_namesake = any(other.name == path.name and other != path for other in paths)
        yield readable(str(path) if has_namesake else path.name)


def _outlines(file: str, region: Region) -> Iterator[tuple[str, Region]]:
    """Each with a name, and moved to the origin."""
    parts = region.parts()
    for number, part in enumerate(parts, 1):
        yield (file if len(parts) == 1 else f"{file} #{number}"), _at_origin(part)


def _at_origin(region: Region) -> Region:
    return region.moved(Move(shift=-complex(*region.bounds[:2])))


def remnant_of(board: Board, options: NestOptions) -> Region | None:
    """The largest piece that one straight cut frees, beyond the parts or above them, without the keep-out zones."""
    stock = board.stock
    if stock.is_coil:
        return None
    pieces: list[Region] = []
    if stock.length - board.used_length >= _LEAST_REMNANT:
        pieces += _pieces_from(complex(board.used_length, 0), stock)
    margin = options.margins.top
    if (top := _top_of_parts(board, stock.width - _LEAST_REMNANT - margin)) is not None:
        pieces += _pieces_from(complex(0, top + margin), stock)
    return max(pieces, key=lambda piece: piece.area, default=None)


def _top_of_parts(board: Board, highest: float) -> float | None:
    """None, if it is above `highest`. On a full sheet, the first part that is looked at tells that."""
    top = 0.0
    for item, move in sorted(board.placements, key=lambda placement: -placement.move.shift.imag):
        top = max(top, *(outline.moved(move).bounds[3] for outline in item.region.outlines))
        if top > highest:
            return None
    return top


def _pieces_from(corner: complex, stock: Stock) -> list[Region]:
    """Those that are worth keeping, to the right of the corner and above it."""
    rest = Region.of(Loop.rectangle(corner, complex(stock.length, stock.width)))
    rest = rest.common(stock.shape) if stock.shape else rest
    for zone in stock.keep_out:
        rest = rest.minus(Region.of(zone))
    least = min(_LEAST_REMNANT, stock.length, stock.width)
    # By this measure, a square is half as wide as its side.
    return [piece for piece in rest.parts() if piece.outlines[0].is_wider_than(least / 2)]


def write_remnant(rest: Region, board: Board, group: Group, path: Path) -> None:
    """`rest` is what is left of the board. It is not turned, so its grain still runs along X."""
    shape = _at_origin(rest)
    thickness = board.stock.thickness or group.thickness
    outline = [LayerPath(Layer.STOCK, loop) for loop in shape.loops]
    write_paths(outline, notes_for(shape, group.material, thickness), thickness, path, DxfOptions())
