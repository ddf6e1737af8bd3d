"""What the user chooses about a drawing, and how its numbers and scales are written."""

from __future__ import annotations

from dataclasses import dataclass
from enum import Enum

from .. import parameters as declare
from ..exchange.dxf.options import Units
from ..inches import imperial_figure
from ..parameters import Spec

_ENLARGEMENTS = (100, 50, 20, 15, 10, 7.5, 5, 4, 3, 2.5, 2, 1.5)
_REDUCTIONS = (1.25, 1.5, 2, 2.5, 3, 4, 5, 6, 7.5, 10, 12.5, 15, 20, 25, 50, 100, 200, 500, 1000)
_SCALES = (*_ENLARGEMENTS, 1, *(1 / reduction for reduction in _REDUCTIONS))

# Customary for laser cutting and air bending, and taken from no standard.
_USUAL_TOLERANCES = {
    Units.MM: "cut sizes ±0.2 mm, sizes across bends ±0.5 mm, angles ±1°",
    Units.INCH: "cut sizes ±0.010 in, sizes across bends ±0.020 in, angles ±1°",
}


class Paper(Enum):
    A4 = "a4"
    A3 = "a3"
    LETTER = "letter"
    TABLOID = "tabloid"

    @property
    def size(self) -> tuple[float, float]:
        return {"a4": (297, 210), "a3": (420, 297), "letter": (279.4, 215.9), "tabloid": (431.8, 279.4)}[self.value]


@dataclass(frozen=True, kw_only=True)
class DrawingOptions(Spec):
    paper: Paper = declare.choice(Paper.A4, "Size of the page")
    units: Units = declare.choice(Units.MM, "Of every size on the drawing")
    tolerances: str = declare.text("The tolerance note. With none, it is ±0.2 mm cut, ±0.5 mm across bends and ±1°")
    revision: str = declare.text("For the title block")
    date: str = declare.text("For the title block. With none, it is the day of drawing")
    quantity: int = declare.count(0, "How many to make. With 0, it is the part's own, if that is known", 0, 10**9)

    @property
    def tolerances_in_force(self) -> str:
        return self.tolerances.strip() or _USUAL_TOLERANCES[self.units]

    @property
    def tolerance_note(self) -> str:
        return f"Tolerances: {self.tolerances_in_force}"


def figure(length: float, units: Units) -> str:
    """A length in mm, as a dimension shows it."""
    decimals = 3 if units is Units.INCH else 2
    return f"{round(length * units.scale, decimals) + 0.0:.{decimals}f}"  # the sum turns -0 into 0


def short_figure(length: float, units: Units) -> str:
    """Without the zeros at its end, for a radius or a hole."""
    return figure(length, units).rstrip("0").rstrip(".")


def degrees_text(degrees: float) -> str:
    return f"{round(degrees, 1):g}°"


def unit_name(units: Units) -> str:
    return "in" if units is Units.INCH else "mm"


def units_note(units: Units) -> str:
    return "Sizes are in inches." if units is Units.INCH else "Sizes are in mm."


def thickness_text(thickness: float, units: Units) -> str:
    return f"{imperial_figure(thickness, 'mm')} in" if units is Units.INCH else f"{thickness:.4g} mm"


def fitting_scale(size: complex, room: complex) -> float:
    """The largest round scale at which a width and height fit."""
    fitting = (scale for scale in _SCALES if size.real * scale <= room.real and size.imag * scale <= room.imag)
    return next(fitting, _SCALES[-1])


def scale_text(scale: float) -> str:
    return f"{scale:.4g}:1" if scale >= 1 else f"1:{1 / scale:.4g}"
