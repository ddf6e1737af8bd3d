"""Figures in the units that the user has chosen in FreeCAD."""

from __future__ import annotations

from typing import Any

import FreeCAD

from ..core.inches import imperial_figure
from ..core.sheet.flat import FlatPattern

_IMPERIAL_LENGTHS = ("in", '"', "ft", "'")
_SAMPLE = 100.0  # mm: a length that no schema gives in thou or yards
_SAME_GAUGE = 0.002  # mm, to which gauge tables are rounded

_units: Any = FreeCAD.Units  # its stubs do not export Quantity


def uses_inches() -> bool:
    """From 1.0 on, FreeCAD itself switches to the units of the active document."""
    _, _, unit = _units.Quantity(_SAMPLE, _units.Length).getUserPreferred()
    return unit in _IMPERIAL_LENGTHS


def drawing_units() -> dict[str, str]:
    """The keywords with which a drawing follows the user's units."""
    return {"units": "inch"} if uses_inches() else {}


def length_text(length: float) -> str:
    """FreeCAD's imperial schemas would give a sheet's thickness as 0.04 in, as 35.91 thou or as 0."""
    if uses_inches():
        return f"{imperial_figure(length, 'mm')} in"
    return str(_units.Quantity(length, _units.Length).UserString)


def angle_text(degrees: float) -> str:
    return str(_units.Quantity(degrees, _units.Angle).UserString)


def mass_text(mass: float) -> str:
    return f"{imperial_figure(mass, 'kg')} lb" if uses_inches() else f"{mass:.3g} kg"


def size_text(flat: FlatPattern) -> str:
    """Length, width and thickness, with the gauge for those who buy sheet by it."""
    size = " × ".join(length_text(side) for side in (*flat.size, flat.thickness))
    gauges = [name for name, thickness in flat.material.gauges if abs(thickness - flat.thickness) < _SAME_GAUGE]
    return f"{size} ({gauge_text(gauges[0])})" if gauges and uses_inches() else size


def gauge_text(name: str) -> str:
    return f"{name} ga" if name.isdigit() else name
