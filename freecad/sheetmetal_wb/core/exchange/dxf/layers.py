"""What a flat pattern puts on each layer, whatever the file format."""

from __future__ import annotations

from collections.abc import Iterator
from enum import Enum
from typing import NamedTuple

from ...geometry.loop import Loop
from ...geometry.segment import Move, Segment
from ...sheet.flat import BendLine, FlatPattern


class Layer(Enum):
    """Each with its DXF colour number, and a colour that reads on white paper."""

    CUT = (1, "#c62828")
    BEND_UP = (5, "#1565c0")
    BEND_DOWN = (4, "#00838f")
    FORM = (2, "#b8860b")
    ETCH = (3, "#2e7d32")
    GRAIN = (6, "#ad1fad")
    NOTES = (7, "#222222")
    STOCK = (8, "#78909c")
    BEND = (174, "#5e35b1")
    """For a bend of another program's drawing that does not say which way it goes."""
    COMMON_CUT = (30, "#e65100")
    """The centre of a cut between two parts, which the machine must not offset by the kerf."""

    def __init__(self, number: int, colour: str) -> None:
        self.number, self.colour = number, colour


PART_LAYERS = tuple(Layer)[:6]
"""Those that every DXF has, used or not."""


class LayerPath(NamedTuple):
    layer: Layer
    path: Loop | Segment
    bend: BendLine | None = None

    def moved(self, move: Move) -> LayerPath:
        """In a mirror, up is down."""
        turned = {Layer.BEND_UP: Layer.BEND_DOWN, Layer.BEND_DOWN: Layer.BEND_UP} if move.mirror else {}
        path = self.path.moved(move) if isinstance(self.path, Loop) else move.segment(self.path)
        return LayerPath(turned.get(self.layer, self.layer), path, self.bend)


def layer_paths(flat: FlatPattern) -> Iterator[LayerPath]:
    """Marks, then holes, then the outline: the order in which a laser must cut them."""
    for detail in flat.details:
        yield from (LayerPath(Layer.ETCH, loop) for loop in detail.marks.loops)
    for form in flat.forms:
        yield from (LayerPath(Layer.FORM, loop) for loop in form.footprint.loops)
        yield from (LayerPath(Layer.FORM, line) for line in (*form.hinges, *(() if form.by_laser else form.cuts)))
    for bend in flat.bends:
        yield from (LayerPath(Layer.BEND_UP if bend.up else Layer.BEND_DOWN, line, bend) for line in bend.lines)
    yield from (LayerPath(Layer.CUT, cut) for cut in flat.slits)
    yield from (LayerPath(Layer.CUT, loop) for loop in (*flat.holes, flat.outline))
