"""What the DXF options put on each copy of a blank in a nest. What they ask for in vain gives a warning."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence

from ...geometry.loop import Loop, bounds_of
from ...geometry.segment import Bounds, Move, Segment
from ...messages import Message
from ...problems import Code, Notice
from .annotation import Label, bend_notes, bend_table, fitted_label, marked, marks_on, notes_beside, ticks
from .blanks import Blank
from .drawing import DrawnBend
from .free_spot import Spot, free_spot
from .layers import Layer, LayerPath
from .options import BendMarks, DxfOptions
from .stroke_font import strokes_of

_ETCH_ROOM = 0.5  # mm between what is drawn on a blank and a text of ours
_NAME_HEIGHT = 1 / 12  # of the side of a square as large as the blank
_ARROW_LENGTH = 8  # in text heights
_ARROW_BOX = 0.55 + 0.55j  # of its length: it must have room however the blank is turned


class NestedMarks:
    """In the blank's own coordinates."""

    def __init__(self, blank: Blank, options: DxfOptions) -> None:
        self.blank, self._options = blank, options
        self.notices: list[Notice] = []
        every = marked(blank.flat, options) if blank.flat else [*blank.drawn, *self._drawn_bends()]
        self.slits = [path for layer, path, _ in every if layer is Layer.CUT and isinstance(path, Segment)]
        self.marks = [mark for mark in every if mark.layer is not Layer.CUT]
        self._taken = marks_on(blank.flat) if blank.flat else self._drawn_on()
        self.name = self._name()
        """Its part number, or else its name as a note."""
        self.notes = self._notes() if options.bend_notes else []
        self.table = self._table() if options.bend_table else []
        self.arrow = self._arrow() if options.grain else None
        """The middle of its grain arrow, with the length as `height`."""
        etched = [label for label in (self.name, *blank.texts) if label.layer is Layer.ETCH]
        for label in (label for label in etched if options.etch_strokes and strokes_of(label) is None):
            text = (
                "The stroke font lacks a letter of {text!r}, so it is written as text. See that your program etches it."
            )
            self._warn(Message(text, text=label.text))

    @property
    def is_etched(self) -> bool:
        return bool(self.blank.texts) or Layer.ETCH in (self.name.layer, *(mark.layer for mark in self.marks))

    def _warn(self, text: str) -> None:
        self.notices.append(Notice(Code.LEFT_OUT, text))

    def _drawn_bends(self) -> list[LayerPath]:
        bends, kind = self.blank.bends, self._options.bend_lines
        if kind is BendMarks.TANGENTS and not all(bend.allowance for bend in bends):
            self._warn(
                "Its drawing does not say how wide the bends are, so they keep their centre lines. "
                "Nest its solid to get tangent lines."
            )
        return [LayerPath(bend.layer, line) for bend in bends for line in self._bend_lines(bend)]

    def _bend_lines(self, bend: DrawnBend) -> list[Segment]:
        kind, line = self._options.bend_lines, bend.line
        if kind is BendMarks.NONE:
            return []
        if kind is BendMarks.TICKS and line.length > 2 * self._options.tick_length:
            return ticks(line, line, self._options)
        if kind is BendMarks.TANGENTS and bend.allowance:
            aside = 0.5j * line.direction * bend.allowance
            tangents = [Move(shift=shift).segment(line) for shift in (aside, -aside)]
            return [stretch for tangent in tangents for stretch in self.blank.item.region.clip(tangent)]
        return [line]

    def _drawn_on(self) -> list[Loop]:
        """Round each of its drawing's texts, bends, forms and slits, and round all its other etching."""
        blank = self.blank
        boxes = [text.bounds for text in blank.texts]
        boxes += [mark.path.bounds for mark in blank.drawn if mark.layer is not Layer.ETCH]
        if strokes := [mark.path.bounds for mark in blank.drawn if mark.layer is Layer.ETCH]:
            boxes.append(bounds_of(strokes))
        zones = [Loop.obround(*bend.line[:2], max((bend.allowance or 0) / 2, _ETCH_ROOM)) for bend in blank.bends]
        return [*map(_box_round, boxes), *zones]

    def _name(self) -> Label:
        item, options = self.blank.item, self._options
        if options.part_number:
            number = options.part_number.replace("{name}", item.name)
            if label := fitted_label(item.region, self._taken, Layer.ETCH, number, options.text_height):
                return label
            self._warn(
                Message("It has no room to etch {text!r}. Shorten the part number, or mark it by hand.", text=number)
            )
        height = max(options.text_height, math.sqrt(item.region.area) * _NAME_HEIGHT)
        label = fitted_label(item.region, self._taken, Layer.NOTES, item.name, height)
        return label or Label(Layer.NOTES, item.name, item.region.outlines[0].middle, 1.0)

    def _notes(self) -> list[Label]:
        if self.blank.flat:
            return list(bend_notes(self.blank.flat, self._options))
        bends, scale = self.blank.bends, self._options.units.scale
        if any(None in (bend.up, bend.angle, bend.radius) for bend in bends):
            self._warn(
                "Its drawing does not give each bend's direction, angle and radius, so the notes lack them too. "
                "Nest its solid to get them."
            )
        notes = [(" ".join(_known_of(bend, scale)), bend.line) for bend in bends]
        return list(notes_beside([note for note in notes if note[0]], self._options))

    def _table(self) -> list[Label]:
        if self.blank.bends:
            self._warn("A drawing gives no bend table. Nest its solid to get one.")
        return list(bend_table(self.blank.flat, self._options)) if self.blank.flat else []

    def _arrow(self) -> Spot | None:
        region, length = self.blank.item.region, _ARROW_LENGTH * self._options.text_height
        spot = free_spot(region, [*self._taken, _box_round(self.name.bounds)], _ARROW_BOX, length)
        if spot is None and self.name.layer is Layer.NOTES:
            spot = free_spot(region, self._taken, _ARROW_BOX, length)
        if spot is None:
            self._warn("It has no room for a grain arrow. The grain runs along the sheet's length.")
        return spot


def _box_round(box: Bounds) -> Loop:
    room = complex(_ETCH_ROOM, _ETCH_ROOM)
    return Loop.rectangle(complex(*box[:2]) - room, complex(*box[2:]) + room)


def _known_of(bend: DrawnBend, scale: float) -> Iterator[str]:
    if bend.up is not None:
        yield "UP" if bend.up else "DOWN"
    if bend.angle is not None:
        yield f"{round(bend.angle, 1):g}°"
    if bend.radius is not None:
        yield f"R{round(bend.radius * scale, 3):g}"


def tables_below(tables: Sequence[tuple[str, Sequence[Label]]], height: float) -> Iterator[Label]:
    """Bend tables, each under its title, from the origin down."""
    top = 0.0
    for title, cells in tables:
        heading = Label(Layer.NOTES, title, 0j, height)
        yield heading._replace(at=complex(heading.bounds[2], top - 3 * height))
        moved = [cell.moved(Move(shift=1j * (top - 2 * height))) for cell in cells]
        yield from moved
        top = moved[-1].at.imag
