"""A flat pattern with the marks and notes that the options ask for."""

from __future__ import annotations

import cmath
import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ...geometry.loop import Loop
from ...geometry.region import Region
from ...geometry.segment import Bounds, Move, Segment
from ...messages import Message
from ...problems import Code, SheetMetalError
from ...sheet.flat import BendLine, FlatPattern
from ..bend_list import HEADINGS, bend_rows
from .free_spot import free_spot
from .layers import Layer, LayerPath, layer_paths
from .options import BendMarks, DxfOptions, SideUp

LETTER_WIDTH = 0.95
"""Of the text's height, at most, in the fonts that CAM programs use."""

_LINE_HEIGHT, _SIDE_ROOM = 1.7, 0.6  # of a text's height: with accents and tails, and clear before and after it
_LINE_PITCH, _COLUMN_PITCH = 1.8, 10  # likewise, in the bend table
_UPRIGHT = 1e-6  # of a direction: with less of it along X, rounding would decide which way it reads


class Label(NamedTuple):
    """A line of text, centred on `at`. `turn` is the direction in which it reads."""

    layer: Layer
    text: str
    at: complex
    height: float
    turn: complex = 1 + 0j

    def moved(self, move: Move) -> Label:
        return self._replace(at=move.point(self.at), turn=readable(self.turn * move.turn))

    @property
    def bounds(self) -> Bounds:
        """Round the room that it takes in any usual font."""
        half = _half_box(len(self.text), self.height)
        corners = [self.at + self.turn * corner for corner in (half, -half, half.conjugate(), -half.conjugate())]
        xs, ys = [corner.real for corner in corners], [corner.imag for corner in corners]
        return min(xs), min(ys), max(xs), max(ys)


def _half_box(letters: int, height: float) -> complex:
    """From the middle of a level text to the corner of its room."""
    return complex(LETTER_WIDTH * letters + _SIDE_ROOM, _LINE_HEIGHT) * height / 2


def readable(direction: complex) -> complex:
    """The way along a line that reads from the bottom or the right."""
    forward = direction.imag if abs(direction.real) < _UPRIGHT else direction.real
    return direction if forward > 0 else -direction


def side_up_move(flat: FlatPattern, options: DxfOptions) -> Move:
    """From a flat pattern to where it is drawn."""
    return Move(shift=1j * flat.size[1], mirror=True) if options.side_up is SideUp.BOTTOM else Move()


def annotated(flat: FlatPattern, name: str, options: DxfOptions) -> tuple[list[LayerPath], list[Label]]:
    if options.side_up is SideUp.BOTTOM:
        flat = flat.moved(side_up_move(flat, options))
    drawn, labels = marked(flat, options), []
    if options.part_number:
        labels.append(_part_number(flat, options.part_number.replace("{name}", name), options.text_height))
    if options.bend_notes:
        labels += bend_notes(flat, options)
    if options.bend_table:
        labels += bend_table(flat, options)
    has_notes = options.bend_notes or options.bend_table
    if flat.is_for_tools and (has_notes or not options.one_layer):  # shops refuse text on the cut layer
        labels.append(_tooling_note(flat, options))
    if options.grain:
        drawn = [*_arrow_above(flat, options), *drawn]
    return drawn, labels


def marked(flat: FlatPattern, options: DxfOptions) -> list[LayerPath]:
    """Its paths, with the bends marked as the options say."""
    if options.bend_lines is BendMarks.CENTRE:
        return list(layer_paths(flat))
    marks = [
        LayerPath(Layer.BEND_UP if bend.up else Layer.BEND_DOWN, line)
        for bend in flat.bends
        for line in _bend_marks(bend, options)
    ]
    return [*marks, *(drawn_path for drawn_path in layer_paths(flat) if not drawn_path.bend)]


def _bend_marks(bend: BendLine, options: DxfOptions) -> list[Segment]:
    if options.bend_lines is BendMarks.TANGENTS:
        return [line for lines in bend.tangents for line in lines]
    if options.bend_lines is BendMarks.NONE or not bend.lines:
        return []
    return ticks(bend.lines[0], bend.lines[-1], options)


def ticks(first: Segment, last: Segment, options: DxfOptions) -> list[Segment]:
    """At the ends of a bend, from the first and the last stretch of its line."""
    ends = (first, last.reversed())
    return [line.part(0, min(options.tick_length / line.length, 1 / 3)) for line in ends]


def marks_on(flat: FlatPattern) -> list[Loop]:
    """Round its bends, forms and engravings."""
    zones = [Loop.obround(*line[:2], bend.allowance / 2) for bend in flat.bends for line in bend.lines]
    forms = [loop for form in flat.forms for loop in form.footprint.outlines]
    return [*zones, *forms, *(loop for detail in flat.details for loop in detail.marks.outlines)]


def fitted_label(region: Region, taken: Sequence[Loop], layer: Layer, text: str, height: float) -> Label | None:
    """On plain metal and clear of what is `taken`, if it has room."""
    spot = free_spot(region, taken, _half_box(len(text), 1.0), height, must_fit=layer is Layer.ETCH)
    return Label(layer, text, spot.at, spot.height, readable(spot.turn)) if spot else None


def _part_number(flat: FlatPattern, text: str, height: float) -> Label:
    if label := fitted_label(flat.region, marks_on(flat), Layer.ETCH, text, height):
        return label
    raise SheetMetalError(
        Code.BAD_VALUE, Message("The blank has no room to etch {text!r}. Shorten the part number.", text=text)
    )


def _tooling_note(flat: FlatPattern, options: DxfOptions) -> Label:
    """Between the blank and the bend table, and no longer than the blank."""
    text = "Blank developed for the shop's tools: see its set-up sheet"
    height = min(options.text_height, flat.size[0] / (2 * _half_box(len(text), 1.0).real))
    return Label(Layer.NOTES, text, complex(flat.size[0] / 2, -_LINE_PITCH * height / 2), height)


def bend_notes(flat: FlatPattern, options: DxfOptions) -> Iterator[Label]:
    longest = [max(bend.lines, key=lambda line: line.length, default=None) for bend in flat.bends]
    notes = [(row.note(options.units.scale), line) for row, line in zip(bend_rows(flat), longest, strict=True) if line]
    return notes_beside(notes, options)


def notes_beside(notes: Sequence[tuple[str, Segment]], options: DxfOptions) -> Iterator[Label]:
    """Each is small enough to stay on its own line, and off the next one's note."""
    for text, line in notes:
        turn = readable(line.direction)
        room = [other.distance(line.middle) / _LINE_PITCH for _, other in notes if other is not line]
        height = min([options.text_height, line.length / (LETTER_WIDTH * len(text) + 2), *filter(None, room)])
        yield Label(Layer.NOTES, text, line.middle + 0.8j * turn * height, height, turn)


def bend_table(flat: FlatPattern, options: DxfOptions) -> Iterator[Label]:
    scale, height = options.units.scale, options.text_height
    rows: list[Sequence[object]] = [HEADINGS] if flat.bends else []
    rows += [(*row[:3], *(round(value * scale, 4) for value in row[3:-2]), *row[-2:]) for row in bend_rows(flat)]
    for down, row in enumerate(rows):
        for across, cell in enumerate(row if any(bend.steps for bend in flat.bends) else row[:-1]):
            at = complex(_COLUMN_PITCH * (across + 0.5), -3 - _LINE_PITCH * down) * height
            yield Label(Layer.NOTES, str(cell), at, height)


def _arrow_above(flat: FlatPattern, options: DxfOptions) -> Iterator[LayerPath]:
    """Above the blank, where it cannot be taken for a mark on it."""
    half, sign = 4 * options.text_height, -1 if options.side_up is SideUp.BOTTOM else 1
    along = cmath.rect(half, sign * math.radians(options.grain_angle))
    middle = complex(flat.size[0] / 2, flat.size[1] + abs(along.imag) + half / 2)
    return grain_arrow(middle, along)


def grain_arrow(middle: complex, along: complex) -> Iterator[LayerPath]:
    """`along` leads from its middle to a tip."""
    yield LayerPath(Layer.GRAIN, Segment(middle - along, middle + along))
    for tip in (along, -along):
        for barb in (0.75 + 0.1j, 0.75 - 0.1j):
            yield LayerPath(Layer.GRAIN, Segment(middle + tip, middle + tip * barb))
