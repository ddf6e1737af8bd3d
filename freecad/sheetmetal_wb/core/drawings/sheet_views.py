"""A nested sheet on paper, whole or in part, with a number on each part."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise, product
from typing import NamedTuple

import numpy as np

from ..geometry.loop import Loop
from ..geometry.region import Points, Region
from ..geometry.segment import Bounds, Move, overlap
from .page import INK, Figure, Page, Text

_FILLS = ("#cfe2f3", "#fce5cd", "#d9ead3", "#ead1dc", "#fff2cc", "#d9d2e9", "#c9e9e6", "#f4cccc", "#e4e0c4")
_STOCK_INK, _ZONE_FILL, _REMNANT_FILL = "#546e7a", "#b0bec5", "#f1f3f4"
_SPECK_INK = "#90a4ae"  # in black, a crowd of tiny parts would be a blot
_DEFLECTION = 0.05  # mm on paper, at most
_SMALLEST_HOLE = 0.25  # mm on paper; a smaller one would be a blot
_SMALLEST_NUMBER, _LARGEST_NUMBER = 2.0, 4.5  # mm on paper
_SMALLEST_NUMBERED = 1.3  # mm on paper: the side of a square as large as the part
_NUDGES = (0.6, -0.6, 1.2, -1.2, 2, -2)  # of a number's own size, where its usual place is taken
_DIGIT = 0.64  # of a number's size: the width of each digit
_STRIP_GAP = 6.0  # mm on paper, with room for the strip's caption
_MOST_STRIPS = 12
_ROOM_FOR_NUMBER = 5.0  # mm on paper, across a part in a detail
_LEAST_ENLARGEMENT, _SHRINK = 1.4, 0.85
_TILE_OVERLAP = 0.04  # of a detail's size, at each side


def fill_of(number: int) -> str:
    return _FILLS[(number - 1) % len(_FILLS)]


class NumberedShape:
    """One kind of part. Its number goes to `label_at`."""

    def __init__(self, number: int, region: Region, label_at: complex) -> None:
        self.number, self.region, self.label_at = number, region, label_at
        left, low, right, high = region.bounds
        self.corners = (complex(left, low), complex(right, low), complex(right, high), complex(left, high))
        self.size = min(right - left, high - low, math.sqrt(region.area))
        self._polygons: dict[int, tuple[Points, list[slice]]] = {}

    def polygons(self, scale: float) -> tuple[Points, list[slice]]:
        """The points of all loops that show at a scale, and which belong to each."""
        octave = math.ceil(math.log2(scale))
        if octave not in self._polygons:
            least = math.pi * _SMALLEST_HOLE / 2**octave
            loops = [loop for loop in self.region.loops if loop.area > 0 or loop.length > least]
            polygons = [loop.points(_DEFLECTION / 2**octave) for loop in loops]
            ends = np.cumsum([0, *map(len, polygons)]).tolist()
            self._polygons[octave] = np.concatenate(polygons), [slice(*span) for span in pairwise(ends)]
        return self._polygons[octave]


@dataclass(frozen=True, eq=False)
class ShownPart:
    """The move does not mirror."""

    shape: NumberedShape
    move: Move

    @cached_property
    def label_at(self) -> complex:
        return self.move.point(self.shape.label_at)

    @cached_property
    def bounds(self) -> Bounds:
        return _bounds_round([self.move.point(corner) for corner in self.shape.corners])


class ShownSheet(NamedTuple):
    size: complex
    stock: Sequence[Loop]
    keep_out: Sequence[Loop]
    remnant: Region | None
    parts: Sequence[ShownPart]


class View(NamedTuple):
    """A `window` of the sheet, with its lower left corner at `corner` of the page."""

    window: Bounds
    scale: float
    corner: complex

    def on_page(self, point: complex) -> complex:
        return (point - complex(*self.window[:2])) * self.scale + self.corner

    def box_of(self, bounds: Bounds) -> Bounds:
        return _bounds_round([self.on_page(complex(*bounds[:2])), self.on_page(complex(*bounds[2:]))])

    def shows(self, point: complex) -> bool:
        left, low, right, high = self.window
        return left <= point.real < right and low <= point.imag < high


def _bounds_round(points: Sequence[complex]) -> Bounds:
    xs, ys = [point.real for point in points], [point.imag for point in points]
    return min(xs), min(ys), max(xs), max(ys)


def overview(size: complex, box: Bounds) -> list[View]:
    """At the top of the box. A long sheet is shown in strips, one below the other, if it is then much larger."""
    left, low, right, high = box

    def scale_of(strips: int) -> float:
        height = (high - low + _STRIP_GAP) / strips - _STRIP_GAP
        return min((right - left) * strips / size.real, height / size.imag)

    strips = max(range(1, _MOST_STRIPS), key=scale_of)
    if scale_of(strips) < _LEAST_ENLARGEMENT * scale_of(1):
        strips = 1
    scale, length = scale_of(strips), size.real / strips
    corner = complex((left + right - length * scale) / 2, high - size.imag * scale)
    step = -1j * (size.imag * scale + _STRIP_GAP)
    return [
        View((length * index, 0, length * (index + 1), size.imag), scale, corner + step * index)
        for index in range(strips)
    ]


def details(
    parts: Sequence[ShownPart], sheet_size: complex, box: Bounds, overview_scale: float, most: int
) -> list[View]:
    """At most so many views, each for the whole box, that show these parts large enough for their numbers."""
    room = complex(box[2] - box[0], box[3] - box[1])
    points = [part.label_at for part in parts]
    origin = complex(*_bounds_round(points)[:2])
    scale = max(_ROOM_FOR_NUMBER / min(part.shape.size for part in parts), 2 * overview_scale)
    while scale >= _LEAST_ENLARGEMENT * overview_scale:
        size = room / scale
        pitch = size * (1 - 2 * _TILE_OVERLAP)
        tiles: dict[tuple[float, float], list[complex]] = defaultdict(list)
        for point in points:
            tiles[(point - origin).real // pitch.real, (point - origin).imag // pitch.imag].append(point)
        if len(tiles) <= most:
            spans = [_bounds_round(tiles[key]) for key in sorted(tiles)]
            middles = [complex(left + right, low + high) / 2 for left, low, right, high in spans]
            return [View(_window(at, size, sheet_size), scale, complex(*box[:2])) for at in middles]
        scale *= _SHRINK
    return []


def _window(middle: complex, size: complex, sheet_size: complex) -> Bounds:
    """Moved so that little of it lies beside the sheet."""

    def start(middle: float, side: float, sheet_side: float) -> float:
        beside = side * _TILE_OVERLAP
        return (
            min(max(middle - side / 2, -beside), sheet_side + beside - side)
            if side < sheet_side
            else (sheet_side - side) / 2
        )

    corner = complex(start(middle.real, size.real, sheet_size.real), start(middle.imag, size.imag, sheet_size.imag))
    return _bounds_round([corner, corner + size])


def draw_view(page: Page, sheet: ShownSheet, view: View) -> None:
    left, low, right, high = view.box_of(view.window)
    rim = 0.2  # mm, so that the stock's own edge shows whole
    clip = (left - rim, low - rim, right + rim, high + rim)

    def add(loops: Sequence[Loop], width: float, fill: str) -> None:
        polygons = [
            np.array([view.on_page(point) for point in loop.points(_DEFLECTION / view.scale)]) for loop in loops
        ]
        page.figures.append(Figure(polygons, _STOCK_INK, width, fill, clip=clip))

    add(sheet.stock, 0.3, "#ffffff")
    add(sheet.remnant.loops if sheet.remnant else [], 0.15, _REMNANT_FILL)
    add(sheet.keep_out, 0.15, _ZONE_FILL)
    paths: dict[NumberedShape, list[Points]] = defaultdict(list)
    for part in sheet.parts:
        if overlap(part.bounds, view.window):
            points, loops = part.shape.polygons(view.scale)
            placed = points * (part.move.turn * view.scale) + view.on_page(part.move.shift)
            paths[part.shape] += [placed[loop] for loop in loops]
    for shape, own in paths.items():
        ink = INK if shape.size * view.scale > _SMALLEST_NUMBERED else _SPECK_INK
        page.figures.append(Figure(own, ink, 0.13, fill_of(shape.number), clip=clip))
    if sheet.remnant:
        left, low, right, high = view.box_of(sheet.remnant.bounds)
        at = sheet.remnant.outlines[0].middle
        text = Text("Remnant", view.on_page(at), 3.0, 0.5, upright=right - left < high - low, colour=_STOCK_INK)
        if view.shows(at) and min(right - left, high - low) > text.size and sheet.remnant.contains(at):
            page.texts.append(text)


def draw_numbers(page: Page, parts: Sequence[ShownPart], view: View) -> list[ShownPart]:
    """No two overlap, and one of each kind is tried before the rest. Gives the parts in view that got none."""
    shown = sorted((part for part in parts if view.shows(part.label_at)), key=lambda part: -part.shape.size)
    firsts = {part.shape.number: part for part in reversed(shown)}
    shown.sort(key=lambda part: firsts[part.shape.number] is not part)
    taken = _Taken()
    without = []
    for part in shown:
        digits = str(part.shape.number)
        fitting = part.shape.size * view.scale / (len(digits) + 1)
        size = min(max(round(2 * fitting) / 2, _SMALLEST_NUMBER), _LARGEST_NUMBER)
        half = complex(_DIGIT * len(digits) + 0.4, 0.95) * size / 2
        at = next((at for at in _number_places(part, view, half) if taken.claim(at, half)), None)
        if at is None:
            without.append(part)
        else:
            page.texts.append(Text(digits, at, size, 0.5))
    return without


def _number_places(part: ShownPart, view: View, half: complex) -> Iterator[complex]:
    """On the page: its usual one, and then others on the part. A speck has none, as its number would hide it."""
    if math.sqrt(part.shape.region.area) * view.scale < _SMALLEST_NUMBERED:
        return
    yield view.on_page(part.label_at)
    for step, times in product((2j * half.imag, 2 * half.real), _NUDGES):
        at = part.label_at + step * times / view.scale
        if view.shows(at) and part.shape.region.contains(part.move.inverse().point(at)):
            yield view.on_page(at)


class _Taken:
    """The boxes of the numbers so far, by the cells of a grid."""

    def __init__(self) -> None:
        self._cells: dict[tuple[int, int], list[Bounds]] = defaultdict(list)

    def claim(self, middle: complex, half: complex) -> bool:
        box = _bounds_round([middle - half, middle + half])
        left, low, right, high = (math.floor(edge / _LARGEST_NUMBER) for edge in box)
        cells = [self._cells[cell] for cell in product(range(left, right + 1), range(low, high + 1))]
        if any(overlap(box, other) for cell in cells for other in cell):
            return False
        for cell in cells:
            cell.append(box)
        return True
