"""Rectangular blanks of mixed sizes, packed a kerf apart into blocks as large as a sheet.

A *tile* is a block's bounding box, a kerf longer and wider, so tiles may touch. Each goes into the leftmost of all the
largest free rectangles, as in Jylänki, "A thousand ways to pack the bin" (2010).
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from functools import lru_cache
from itertools import pairwise, product
from typing import NamedTuple

import numpy as np

from ..geometry.frame import Array
from ..geometry.loop import Loop
from ..geometry.region import Region
from ..geometry.segment import Bounds, Move
from .blocks import Block, Lot, holes_of, turn_by
from .job import NestOptions, Stock
from .verify import too_near

_FLUSH = 1e-4  # mm: edges that are so nearly in line are in line
_LEAST_FILL = 0.9  # of its bounding box, for a blank to be packed as that
_ENDLESS = 1e9  # mm, for a coil
_MOST_PLACES = 8  # that are tried for a tile
_FEW = 300  # tiles, for which each order is tried
_ORDERS: tuple[Callable[[complex], float], ...] = (
    lambda size: size.real * size.imag,
    lambda size: max(size.real, size.imag),
)


class _Tile(NamedTuple):
    block: Block
    angle: float
    low: complex
    size: complex

    @property
    def move(self) -> Move:
        turn = turn_by(self.angle)
        left, low, right, high = self.block.region.bounds
        corner, opposite = complex(left, low) * turn, complex(right, high) * turn
        return Move(turn, self.low - complex(min(corner.real, opposite.real), min(corner.imag, opposite.imag)))


def is_rectangular(block: Block) -> bool:
    """It may have notches, and rounded or cut corners."""
    left, low, right, high = block.region.bounds
    reaches = {1 + 0j: -low, 1j: right, -1 + 0j: high, -1j: -left}
    has_sides = all(
        any(all(abs(reach + (end / along).imag) < _FLUSH for end in edge[:2]) for edge in block.edges)
        for along, reach in reaches.items()
    )
    is_full = block.region.outlines[0].area >= _LEAST_FILL * (right - left) * (high - low)
    return has_sides and is_full and any(angle % 90 == 0 for angle in block.angles)


def room_on(stock: Stock, options: NestOptions) -> complex:
    """The size of the largest rectangle within the margins that is clear of the keep-out zones."""
    left, bottom, right, top = options.margins
    free = np.array([[left, bottom, min(stock.length - right, _ENDLESS), stock.width - top]])
    for zone in stock.keep_out:
        free = _without(free, np.array(zone.bounds) + options.gap * np.array([-1, -1, 1, 1]), 0.0)
    sizes = [complex(right - left, high - low) for left, low, right, high in free.tolist() if right > left]
    return max(sizes, key=lambda size: size.real * size.imag, default=0j)


def tiled(
    lots: Sequence[Lot], stocks: Sequence[Stock], options: NestOptions, least_hole: float, is_late: Callable[[], bool]
) -> tuple[list[Lot], list[Lot]]:
    """The blocks that rectangular lots make on rectangular stock, and the lots that are left over."""
    waiting = Counter(dict(lots))
    sheets: list[Lot] = []
    whole = [stock for stock in stocks if not stock.shape or stock.area >= stock.length * stock.width * (1 - 1e-9)]
    for stock in sorted(whole, key=lambda stock: (not stock.shape, -stock.area)):
        room = room_on(stock, options)
        in_stock = waiting.total() if stock.count is None else stock.count
        while in_stock and waiting and not is_late():
            tiles = _valid(_best_filling(waiting, room, options, is_late), options)
            if len(tiles) < 2:
                break
            used = Counter(tile.block for tile in tiles)
            repeats = min(in_stock, *(waiting[block] // count for block, count in used.items()))
            sheets.append(Lot(_block(tiles, options.kerf, least_hole), repeats))
            waiting -= Counter({block: count * repeats for block, count in used.items()})
            in_stock -= repeats
    return sheets, [Lot(*lot) for lot in waiting.items()]


def _best_filling(
    waiting: Counter[Block], room: complex, options: NestOptions, is_late: Callable[[], bool]
) -> list[_Tile]:
    def rating(tiles: list[_Tile]) -> tuple[float, float]:
        area = sum(tile.size.real * tile.size.imag for tile in tiles)
        return round(area, 3), -max(((tile.low + tile.size).real for tile in tiles), default=0.0)

    fillings = []
    for order, is_upright in product(_ORDERS if waiting.total() <= _FEW else _ORDERS[:1], (True, False)):
        blocks = sorted(waiting, key=lambda block: (-block.priority, -order(_poses(block, 0.0, True)[0].size)))
        sheet = _Sheet(room, options, min(_poses(block, options.kerf, True)[0].size.real for block in blocks))
        for block in blocks:
            for _ in range(waiting[block]):
                if is_late() or not any(sheet.add(pose) for pose in _poses(block, options.kerf, is_upright)):
                    break
        fillings.append(sheet.tiles)
    return max(fillings, key=rating)


@lru_cache(maxsize=1024)
def _poses(block: Block, kerf: float, is_upright: bool) -> list[_Tile]:
    """Its tiles at the origin, upright and lying, as far as its grain allows."""
    left, low, right, high = block.region.bounds
    sizes = complex(right - left + kerf, high - low + kerf), complex(high - low + kerf, right - left + kerf)
    angles = {sizes[angle % 180 != 0]: angle for angle in sorted(block.angles, reverse=True) if angle % 90 == 0}
    tiles = [_Tile(block, angle, 0j, size) for size, angle in angles.items()]
    return sorted(tiles, key=lambda tile: tile.size.real, reverse=not is_upright)


class _Sheet:
    """No tile is shorter than `least`."""

    def __init__(self, room: complex, options: NestOptions, least: float) -> None:
        self.tiles: list[_Tile] = []
        self._boxes = np.zeros((0, 4))
        self._free = np.array([[0.0, 0.0, room.real + options.kerf, room.imag + options.kerf]])
        self._web = options.gap - options.kerf
        self._least = least

    def add(self, tile: _Tile) -> bool:
        for low in self._places(tile.size):
            high = low + tile.size
            box = np.array([low.real, low.imag, high.real, high.imag])
            if not self._leaves_a_sliver(box):
                self.tiles.append(tile._replace(low=low))
                self._boxes = np.vstack([self._boxes, box])
                self._free = _without(self._free, box, self._least)
                return True
        return False

    def _places(self, size: complex) -> Iterator[complex]:
        """In the corner of a free rectangle, or the spacing away from it."""
        spare = self._free[:, 2:] - self._free[:, :2] - (size.real, size.imag) + _FLUSH
        places = np.hstack([self._free[:, :2].round(6), spare])[(spare >= 0).all(axis=1)]
        for left, low, along, across in sorted(places.tolist())[:_MOST_PLACES]:
            for x, y in product((0.0, self._web), repeat=2):
                if x <= along and y <= across:
                    yield complex(left + x, low + y)

    def _leaves_a_sliver(self, box: Array) -> bool:
        """Whether it would face a tile that it neither touches nor keeps the spacing from."""
        apart = np.maximum(self._boxes[:, :2] - box[2:], box[:2] - self._boxes[:, 2:])
        distance = apart.max(axis=1)
        return bool(((apart.min(axis=1) < -_FLUSH) & (distance > _FLUSH) & (distance < self._web - _FLUSH)).any())


def _without(free: Array, box: Array, least: float) -> Array:
    """The largest free rectangles that are left beside a box, of those at least so long."""
    is_hit = ((free[:, :2] < box[2:] - _FLUSH) & (free[:, 2:] > box[:2] + _FLUSH)).all(axis=1)
    pieces: set[Bounds] = set()
    for left, low, right, high in free[is_hit].tolist():
        pieces |= {(left, low, box[0], high), (box[2], low, right, high)}
        pieces |= {(left, low, right, box[1]), (left, box[3], right, high)}
    new = np.array(sorted(pieces)).reshape(-1, 4)
    new = new[(new[:, 2] - new[:, 0] > max(least - _FLUSH, _FLUSH)) & (new[:, 3] - new[:, 1] > _FLUSH)]
    every = np.vstack([free[~is_hit], new])
    is_within = ((new[:, None] - every) * (1, 1, -1, -1) >= 0).all(axis=2)
    return np.vstack([free[~is_hit], new[is_within.sum(axis=1) == 1]])


def _valid(tiles: list[_Tile], options: NestOptions) -> list[_Tile]:
    """Without those whose true shapes come too near, as a rounded corner may."""
    while len(tiles) > 1:
        members = [member for tile in tiles for member in tile.block.placed(tile.move)]
        owners = [index for index, tile in enumerate(tiles) for _ in tile.block.members]
        faulty = {owners[later] for _, later in too_near(members, options)}
        if not faulty:
            break
        tiles = [tile for index, tile in enumerate(tiles) if index not in faulty]
    return tiles


def _block(tiles: Sequence[_Tile], kerf: float, least_hole: float) -> Block:
    """Its outline is a staircase, which falls to the right."""
    members = tuple(member for tile in tiles for member in tile.block.placed(tile.move))
    corners = (tile.low + tile.size - kerf * (1 + 1j) for tile in tiles)
    stairs: list[complex] = []
    for corner in sorted(corners, key=lambda corner: (-round(corner.real, 5), -corner.imag)):
        if not stairs or corner.imag > stairs[-1].imag + _FLUSH:
            stairs.append(corner)
    steps = [point for lower, upper in pairwise(stairs) for point in (complex(upper.real, lower.imag), upper)]
    outline = Loop.polygon([0j, complex(stairs[0].real), stairs[0], *steps, 1j * stairs[-1].imag])
    angles = frozenset.intersection(*(tile.block.angles_as_member(tile.angle) for tile in tiles))
    return Block(members, Region((outline, *holes_of(members, least_hole).loops)), angles)
