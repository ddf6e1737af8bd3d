"""What the user chooses about a page, and the texts of its title block."""

from __future__ import annotations

from dataclasses import dataclass

from ... import parameters as declare
from ...exchange.dxf.options import Units
from ...inches import imperial_figure
from ...sheet.flat import FlatPattern
from ..bend_drawing import DrawingOptions
from ..fonts import text_length
from .subjects import scale_text

_USUAL_TOLERANCES = {
    Units.MM: "cut sizes ±0.2 mm, sizes across bends ±0.5 mm, angles ±1°",
    Units.INCH: "cut sizes ±0.010 in, sizes across bends ±0.020 in, angles ±1°",
}

_FONT_SIZE = 3.5  # mm, in our templates
_ROOM = {"Name": 135.0, "Material": 62.0}  # mm, in the smallest of them
_MOST_LETTERS = 200  # more than either has room for


@dataclass(frozen=True, kw_only=True)
class PageOptions(DrawingOptions):
    units: Units = declare.choice(Units.MM, "Of every size on the drawing")
    tolerances: str = declare.text("The tolerance note. With none, it is ±0.2 mm cut, ±0.5 mm across bends and ±1°")
    revision: str = declare.text("For the title block")
    date: str = declare.text("For the title block. With none, it is the day of drawing")
    quantity: int = declare.count(0, "How many to make. With 0, the title block leaves it open", 0, 10**9)


def title_fields(name: str, flat: FlatPattern, scale: float | None, options: PageOptions) -> dict[str, str]:
    """By their names in our templates. `scale` is that of the blank, if the page shows it."""
    in_inches = options.units is Units.INCH
    fields = {
        "Name": _shortened(name, _ROOM["Name"]),
        "Material": _shortened(flat.material.name, _ROOM["Material"]),
        "Thickness": f"{imperial_figure(flat.thickness, 'mm')} in" if in_inches else f"{flat.thickness:.4g} mm",
        "Scale": "" if scale is None else scale_text(scale),
        "Tolerances": options.tolerances.strip() or _USUAL_TOLERANCES[options.units],
        "Quantity": str(options.quantity or ""),
        "Revision": options.revision,
        "Date": options.date,
    }
    return {field: _printable(text) for field, text in fields.items()}


def _printable(text: str) -> str:
    """A control character would make the template's XML unreadable."""
    return "".join(letter if letter.isprintable() else " " for letter in text)


def _shortened(text: str, room: float) -> str:
    text = _printable(text[:_MOST_LETTERS])
    while text_length(text, False) * _FONT_SIZE > room:
        text = text[:-2] + "…"
    return text
