"""Whether there is sheet to make the part from."""

from __future__ import annotations

import math
from collections.abc import Iterator

import numpy as np

from ..inches import INCH
from ..materials.material import ASSUMED_STEEL
from ..messages import Message
from ..problems import Code, Severity
from ..sheet.flat import FlatPattern
from .fault import Fault
from .rules import Rules
from .shortfall import SLACK

_DEFLECTION = 0.05  # mm between the blank's outline and the points that stand for it
_TURN_STEP = 0.25  # degrees between the ways in which a blank is tried on the stock

# Customary thicknesses, which are sold besides a material's own gauges.
_METRIC_FOIL = (0.05, 0.1, 0.15, 0.2, 0.25, 0.3, 0.4)
_METRIC_SHEET = (0.5, 0.6, 0.7, 0.75, 0.8, 0.9, 1, 1.2, 1.25, 1.5, 1.6, 2, 2.5, 3, 3.5)
_METRIC_PLATE = (4, 4.5, 5, 6, 7, 8, 9, 10, 12, 14, 15, 16, 18, 20, 22, 25, 30)
_IN_INCHES = (0.005, 0.01, 0.04, 0.05, 1 / 16, 0.08, 0.09, 0.1, 1 / 8, 3 / 16, 1 / 4, 5 / 16, 3 / 8, 1 / 2, 3 / 4, 1)
_SOLD = (*_METRIC_FOIL, *_METRIC_SHEET, *_METRIC_PLATE, *(inches * INCH for inches in _IN_INCHES))


def stock_faults(flat: FlatPattern, rules: Rules) -> list[Fault]:
    return [*_too_large(flat, rules), *_odd_thickness(flat, rules)]


def _too_large(flat: FlatPattern, rules: Rules) -> Iterator[Fault]:
    stock = sorted((rules.stock_length or math.inf, rules.stock_width or math.inf), reverse=True)
    over = [(side, most) for side, most in zip(flat.size, stock, strict=True) if side > most + SLACK]
    if not over:
        return
    # A long, narrow blank may still fit on the slant.
    turns = np.exp(1j * np.radians(np.arange(0, 180, _TURN_STEP)))
    turned = np.array(flat.outline.points(_DEFLECTION))[:, None] * turns
    fits = (np.ptp(turned.real, axis=0) <= stock[0]) & (np.ptp(turned.imag, axis=0) <= stock[1])
    if not fits.any():
        message = Message(
            "The blank is {length:.1f} × {width:.1f} mm, and the stock {stock_length:g} × {stock_width:g} mm. "
            "Split the part, or buy larger sheets.",
            length=flat.size[0],
            width=flat.size[1],
            stock_length=stock[0],
            stock_width=stock[1],
        )
        yield Fault(Code.PART_TOO_LARGE, message, measured=over[0][0], required=over[0][1], severity=Severity.ERROR)


def _odd_thickness(flat: FlatPattern, rules: Rules) -> Iterator[Fault]:
    """Until a material is chosen, the thickness may be a gauge of any."""
    if not rules.off_stock or flat.material == ASSUMED_STEEL:
        return
    sold = (*_SOLD, *(thickness for _, thickness in flat.material.gauges))
    nearest = min(sold, key=lambda thickness: abs(thickness - flat.thickness))
    if abs(nearest - flat.thickness) > nearest * rules.off_stock / 100:
        message = Message(
            "The sheet is {thickness:.4g} mm thick, which is no usual size of {material}. The nearest is "
            "{nearest:.4g} mm. Draw the part in the thickness that it will be made from.",
            thickness=flat.thickness,
            material=flat.material.name,
            nearest=nearest,
        )
        yield Fault(Code.ODD_THICKNESS, message, measured=flat.thickness, required=nearest)
