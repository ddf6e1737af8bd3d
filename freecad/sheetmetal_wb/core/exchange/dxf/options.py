"""What cutting shops disagree on."""

from __future__ import annotations

import re
import unicodedata
from dataclasses import dataclass
from enum import Enum
from typing import Any

from ... import parameters as declare
from ...messages import Message
from ...parameters import Spec
from ...problems import Code, SheetMetalError
from .layers import Layer

Version = Enum("Version", {name.upper(): name for name in ("r12", "2000", "2004", "2007", "2010", "2013", "2018")})  # type: ignore[misc]


class Units(Enum):
    MM = "mm"
    INCH = "inch"

    @property
    def scale(self) -> float:
        """Of them in a millimetre."""
        return 1 / 25.4 if self is Units.INCH else 1.0


class BendMarks(Enum):
    CENTRE = "centre"
    TANGENTS = "tangents"
    TICKS = "ticks"
    NONE = "none"


class SideUp(Enum):
    TOP = "top"
    BOTTOM = "bottom"


class LineType(Enum):
    CONTINUOUS = "continuous"
    DASHED = "dashed"
    CENTER = "center"
    DOTTED = "dotted"
    PHANTOM = "phantom"


_LONGEST_R12_NAME = 31
_NAME = re.compile(r'[^<>/\\":;?*|=`,\x00-\x1f]{1,255}')


def _line_type(layer: Layer) -> Any:
    return declare.choice(LineType.CONTINUOUS, f"Of the lines on the layer {layer.name}", advanced=True)


def _name(layer: Layer) -> Any:
    return declare.text(f"Name of the layer {layer.name}", layer.name, advanced=True)


def _colour(layer: Layer) -> Any:
    return declare.count(layer.number, f"DXF colour number of the layer {layer.name}", 1, 255, advanced=True)


@dataclass(frozen=True, kw_only=True)
class DxfOptions(Spec):
    units: Units = declare.choice(Units.MM, "R12 cannot declare its unit, so tell the shop")
    precision: int = declare.count(9, "Decimals of coordinates", 2, 12)
    version: Version = declare.choice(Version("2010"), "Of the DXF format")
    polylines: bool = declare.flag("Each contour as one polyline, and not as single lines and arcs", True)
    bend_lines: BendMarks = declare.choice(BendMarks.CENTRE, "How each bend is marked")
    tick_length: float = declare.length(5, "Of the mark at each end of a bend")
    bend_notes: bool = declare.flag("Number, direction, angle and radius beside each bend")
    bend_table: bool = declare.flag("All bends as text, below the blank")
    part_number: str = declare.text("Text to etch; {name} stands for the part's name")
    etch_strokes: bool = declare.flag("Draw the part number as single strokes, for programs that drop text")
    text_height: float = declare.length(4, "Of notes and the part number")
    grain: bool = declare.flag("An arrow for the rolling direction")
    grain_angle: float = declare.angle(0, "Of the arrow, from the blank's long side", -180, 180)
    side_up: SideUp = declare.choice(SideUp.TOP, "The side that faces the viewer")
    one_layer: bool = declare.flag("All on the cut layer, for programs that tell lines apart by colour")
    cut_layer: str = _name(Layer.CUT)
    cut_colour: int = _colour(Layer.CUT)
    bend_up_layer: str = _name(Layer.BEND_UP)
    bend_up_colour: int = _colour(Layer.BEND_UP)
    bend_up_line_type: LineType = _line_type(Layer.BEND_UP)
    bend_down_layer: str = _name(Layer.BEND_DOWN)
    bend_down_colour: int = _colour(Layer.BEND_DOWN)
    bend_down_line_type: LineType = _line_type(Layer.BEND_DOWN)
    form_layer: str = _name(Layer.FORM)
    form_colour: int = _colour(Layer.FORM)
    form_line_type: LineType = _line_type(Layer.FORM)
    etch_layer: str = _name(Layer.ETCH)
    etch_colour: int = _colour(Layer.ETCH)
    etch_line_type: LineType = _line_type(Layer.ETCH)
    grain_layer: str = _name(Layer.GRAIN)
    grain_colour: int = _colour(Layer.GRAIN)
    notes_layer: str = _name(Layer.NOTES)
    notes_colour: int = _colour(Layer.NOTES)

    def __post_init__(self) -> None:
        super().__post_init__()
        for layer in Layer:
            name = self._given_name(layer)
            if not _NAME.fullmatch(name) or name != name.strip():
                message = Message("DXF has no layer name such as {name!r}. Use letters, digits, - and _.", name=name)
                raise SheetMetalError(Code.BAD_VALUE, message)
            if layer not in (Layer.CUT, Layer.COMMON_CUT):
                self._check_is_not_cut(layer)

    def _check_is_not_cut(self, layer: Layer) -> None:
        name, colour = self._given_name(layer), self.colour(layer)
        if self.one_layer and colour == self.cut_colour:
            message = Message(
                "What is on {layer} would be cut, in the colour {colour}. Give it another.",
                layer=layer.name,
                colour=colour,
            )
            raise SheetMetalError(Code.BAD_VALUE, message)
        if not self.one_layer and name.casefold() == self.cut_layer.casefold():
            message = Message(
                "What is on {layer} would be cut, on the layer {name!r}. Give it another.", layer=layer.name, name=name
            )
            raise SheetMetalError(Code.BAD_VALUE, message)

    @property
    def is_r12(self) -> bool:
        return self.version.value == "r12"

    def layer(self, layer: Layer) -> tuple[str, int]:
        """The name and colour that it has in the file."""
        name = self._given_name(Layer.CUT if self.one_layer else layer)
        return self._r12_names()[name.casefold()] if self.is_r12 else name, self.colour(layer)

    def colour(self, layer: Layer) -> int:
        return getattr(self, f"{layer.name.lower()}_colour", layer.number)

    def line_type(self, layer: Layer) -> LineType:
        return getattr(self, f"{layer.name.lower()}_line_type", LineType.CONTINUOUS)

    def _given_name(self, layer: Layer) -> str:
        return getattr(self, f"{layer.name.lower()}_layer", layer.name)

    def _r12_names(self) -> dict[str, str]:
        """R12 allows 31 capitals, digits, $, - and _. Names that were different stay so, by a number."""
        names: dict[str, str] = {}
        for number, layer in enumerate(Layer, 1):
            given = self._given_name(layer)
            letters = [letter for letter in unicodedata.normalize("NFKD", given) if not unicodedata.combining(letter)]
            name = re.sub(r"[^A-Z0-9$_-]", "_", "".join(letters).upper())[:_LONGEST_R12_NAME]
            while given.casefold() not in names and name in names.values():
                name = f"{number}_{name}"[:_LONGEST_R12_NAME]
            names.setdefault(given.casefold(), name)
        return names
