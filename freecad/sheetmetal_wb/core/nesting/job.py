"""What is to be nested, on what, and the answer. A sheet's corner is its origin, with its length along X."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from enum import Enum
from typing import Any, NamedTuple

from .. import parameters as declare
from ..geometry.loop import Loop
from ..geometry.region import Region
from ..geometry.segment import Move
from ..messages import Message
from ..parameters import Spec
from ..problems import Code, Notice, SheetMetalError

MOST_PARTS = 100_000

_METRE = 1000.0  # mm


class Strategy(Enum):
    TRUE_SHAPE = "true shape"
    BOXES = "boxes"


class Margins(NamedTuple):
    """In mm, at each edge of the stock. The left edge is at X = 0, and the bottom one at Y = 0."""

    left: float
    bottom: float
    right: float
    top: float

    @property
    def in_words(self) -> Message:
        if len(set(self)) == 1:
            return Message("a margin of {margin:g} mm", margin=self.left)
        return Message(
            "margins of {left:g} mm left, {right:g} mm right, {bottom:g} mm at the bottom and {top:g} mm at the top",
            **self._asdict(),
        )


def _edge_margin(tooltip: str) -> Any:
    return declare.length(5, tooltip, least=0, automatic=lambda spec: spec.margin, follows="the margin", advanced=True)


@dataclass(frozen=True, kw_only=True)
class NestOptions(Spec):
    spacing: float = declare.length(3, "Least distance between parts", least=0)
    kerf: float = declare.length(0, "Width of a cut; parts stay at least two apart, or share one", least=0)
    margin: float = declare.length(5, "Least distance from a part to the stock's edge", least=0)
    margin_left: float | None = _edge_margin("At the edge where X is 0")
    margin_right: float | None = _edge_margin("At the far end of the stock's length")
    margin_bottom: float | None = _edge_margin("At the edge where Y is 0")
    margin_top: float | None = _edge_margin("At the far side of the stock's width")
    strategy: Strategy = declare.choice(Strategy.TRUE_SHAPE, "Boxes packs bounding boxes, at once")
    time: float = declare.number(10, "Seconds to search", 0, 86_400)
    rotation_step: float = declare.angle(90, "Parts may turn by its multiples; 0 is any angle, and 360 none", 0, 360)
    straighten: bool = declare.flag(
        "Square up parts that were drawn at an angle, if they may turn", True, advanced=True
    )
    in_holes: bool = declare.flag("Put small parts inside the holes of others", True, advanced=True)
    mirror: bool = declare.flag("Let parts lie face down, which turns their bends over", advanced=True)
    common_line: bool = declare.flag("Let straight edges meet, and cut each shared one once", advanced=True)
    seed: int = declare.count(1, "Another seed gives another layout", 0, 2**31 - 1, advanced=True)
    steps: int = declare.count(
        0, "Search for so many moves and not for a time, to get the same layout again", 0, 2**31 - 1, advanced=True
    )

    @property
    def gap(self) -> float:
        """The least distance between parts, except at a common line. Each part's cut takes a kerf outside it."""
        return max(self.spacing, 2 * self.kerf)

    @property
    def margins(self) -> Margins:
        edges = (self.margin_left, self.margin_bottom, self.margin_right, self.margin_top)
        return Margins(*(self.margin if margin is None else margin for margin in edges))


@dataclass(frozen=True, eq=False)
class Item:
    """One kind of blank. `rotations` are the only angles, in degrees, that its grain allows."""

    name: str
    region: Region
    quantity: int = 1
    rotations: tuple[float, ...] = ()
    priority: int = 0
    """Where the stock does not take all parts, a higher one gets its place first."""


@dataclass(frozen=True, eq=False)
class Stock:
    """A size of sheet. A coil has no end, and a remnant has a `shape` within its length and width."""

    length: float
    width: float
    count: int | None = None
    shape: Region | None = None
    keep_out: tuple[Loop, ...] = ()
    price: float | None = None
    """Of one sheet, or of a metre of coil. If all new stock has one, sizes are chosen by price and not by area."""
    name: str = ""
    """Of a remnant, after its file."""
    thickness: float | None = None
    """That a remnant states."""

    @property
    def is_coil(self) -> bool:
        return math.isinf(self.length)

    @property
    def area(self) -> float:
        return self.shape.area if self.shape else self.length * self.width

    def area_used(self, length: float) -> float:
        """Of a coil only so much length is used up; of a sheet, all."""
        return length * self.width if self.is_coil else self.area

    def price_of(self, length: float) -> float | None:
        if self.price is None or not self.is_coil:
            return self.price
        return self.price * length / _METRE

    def outlay(self, length: float, is_priced: bool) -> float:
        """What stock is chosen by: its price, or its area where some new stock has no price."""
        price = self.price_of(length) if is_priced else None
        return self.area_used(length) if price is None else price


def all_priced(stocks: Iterable[Stock]) -> bool:
    """Remnants are paid for already."""
    return all(stock.price is not None for stock in stocks if not stock.shape)


class Placement(NamedTuple):
    item: Item
    move: Move


@dataclass
class Board:
    """One piece of stock with parts on it."""

    stock: Stock
    placements: list[Placement]
    used_length: float
    """To the far end of its last part, and the margin."""

    @property
    def area(self) -> float:
        return self.stock.area_used(self.used_length)

    @property
    def price(self) -> float | None:
        price = self.stock.price_of(self.used_length)
        return price and round(price, 2)  # so that the sheets' prices add up to the job's

    @property
    def part_area(self) -> float:
        return sum(placement.item.region.area for placement in self.placements)


class Unplaced(NamedTuple):
    item: Item
    quantity: int
    why: Notice


@dataclass
class NestLayout:
    boards: list[Board] = field(default_factory=list)
    unplaced: list[Unplaced] = field(default_factory=list)

    @property
    def utilisation(self) -> float:
        return share_used(self.boards)


def share_used(boards: Sequence[Board]) -> float:
    return sum(board.part_area for board in boards) / sum(board.area for board in boards) if boards else 0.0


def out_of_stock(item: Item, count: int) -> Unplaced:
    text = Message("The stock has no room for {count} of {item}. Add sheets.", count=count, item=item.name)
    return Unplaced(item, count, Notice(Code.OUT_OF_STOCK, text))


def price_of(boards: Sequence[Board]) -> float | None:
    """None, unless each has one."""
    prices = [board.price for board in boards if board.price is not None]
    return round(sum(prices), 2) if boards and len(prices) == len(boards) else None


def check_quantity(total: int) -> None:
    if total > MOST_PARTS:
        message = Message(
            "The job has {total} parts, and at most {most} are nested. Split it.", total=total, most=MOST_PARTS
        )
        raise SheetMetalError(Code.BAD_VALUE, message)
