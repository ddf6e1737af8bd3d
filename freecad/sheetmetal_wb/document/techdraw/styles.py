"""How our objects on a page look. All but the bend lines' look is kept by the GUI, so it is set when one is there."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from ...core.drawings.fonts import FONT
from ...core.exchange.dxf.layers import Layer
from ..properties import GROUP, HIDDEN, DocumentObject
from .annotations import BALLOON, DIMENSION
from .members import Members
from .projection import VIEW, is_threaded

SYMBOL = "TechDraw::DrawViewSymbol"

_DASHED, _DASH_DOT = 2, 4  # Qt's pen styles
_BEND_LINE_WIDTH = 0.35  # mm
_CAPITAL_HEIGHT, _FONT_SIZE = 2.4, 3.2  # mm: one size of text, as later versions and as 0.20 measure it
_OF_ALL = {"Visibility": True, "Font": FONT}  # in TechDraw's own font, FreeCAD 1.0 cuts the tops off the figures
_LOOKS: dict[str, dict[str, Any]] = {
    VIEW: {"LineWidth": 0.3, "ArcCenterMarks": False},
    DIMENSION: {"LineWidth": 0.15, "Arrowsize": 2.0, "StandardAndStyle": "ISO Oriented"},
    BALLOON: {"LineWidth": 0.15},
    SYMBOL: {"LegacyScaling": True},  # from FreeCAD 1.1, a symbol's pixel is otherwise 0.1 mm
}

_results: list[None] = []
"""FreeCAD 0.20 returns None from `formatGeometricEdge` without counting the reference. Keeping each makes up for it."""


def apply_looks(members: Members) -> None:
    """Once for each object, so that the user can change them. A file saved with no GUI has lost them."""
    size = _CAPITAL_HEIGHT if any(map(is_threaded, members.objects.values())) else _FONT_SIZE
    for kind, look in _LOOKS.items():
        for obj in members.of_kind(kind).values():
            shown = obj.ViewObject
            if shown is None or hasattr(shown, "HasLook"):
                continue
            shown.addProperty("App::PropertyBool", "HasLook", GROUP, "Its bend drawing has set its look", HIDDEN)
            is_caption = getattr(obj, "BubbleShape", "") == "None"
            for name, value in {**look, "Fontsize": size, "LineVisible": not is_caption, **_OF_ALL}.items():
                if hasattr(shown, name):
                    setattr(shown, name, value)


def dash_bend_lines(view: DocumentObject, bends_up: Sequence[bool]) -> None:
    """They are its first edges. Formats are cleared and not changed, since an undo would not take a change back."""
    view.GeomFormats = []  # `clearGeomFormats` frees them twice, and crashes
    for index, is_up in enumerate(bends_up):
        layer = Layer.BEND_UP if is_up else Layer.BEND_DOWN
        colour = tuple(part / 255 for part in bytes.fromhex(layer.colour.removeprefix("#")))
        style = _DASHED if is_up else _DASH_DOT
        _results.append(view.formatGeometricEdge(index, style, _BEND_LINE_WIDTH, colour, True))
