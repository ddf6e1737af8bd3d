"""The texts of a page's title block."""

from __future__ import annotations

from ...sheet.flat import FlatPattern
from ..drawing_options import DrawingOptions, scale_text, thickness_text
from ..fonts import text_length

_FONT_SIZE = 3.5  # mm, in our templates
_ROOM = {"Name": 135.0, "Material": 62.0}  # mm, in the smallest of them
_MOST_LETTERS = 200  # more than either has room for


def title_fields(name: str, flat: FlatPattern, scale: float | None, options: DrawingOptions) -> dict[str, str]:
    """By their names in our templates. `scale` is that of the blank, if the page shows it."""
    fields = {
        "Name": _shortened(name, _ROOM["Name"]),
        "Material": _shortened(flat.material.name, _ROOM["Material"]),
        "Thickness": thickness_text(flat.thickness, options.units),
        "Scale": "" if scale is None else scale_text(scale),
        "Tolerances": options.tolerances_in_force,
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
