"""The limits that a part is checked against. Most are in thicknesses, and 0 turns a check off."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, ClassVar

from .. import parameters as declare
from ..parameters import Spec, Unit, parameters_of

_DIE_IN_THICKNESSES = ((2.5, 6), (8, 8), (math.inf, 10))
"""The thickest sheet in mm, and the die's opening for it: the shop's rule of thumb for air bending."""

_FINEST_KERF = 0.1  # mm, of a laser in foil
_KERF_IN_THICKNESSES = 0.03  # that it widens by. Both are customary values

_MULTIPLES = {"radius": "× material's", "flange": "× die", "hole_to_die": "× die", "off_stock": "%"}
"""What a rule is a multiple of, where that is not the thickness."""


def _times(default: float, tooltip: str) -> Any:
    return declare.number(default, tooltip, 0, 1000)


@dataclass(frozen=True, kw_only=True)
class Rules(Spec):
    """The defaults are for laser cutting. What a file leaves out is as for punching."""

    when_left_out: ClassVar[Mapping[str, Any]] = {
        "relief": 1,
        "hole_to_die": 0,
        "hole_to_bend": 2.5,
        "hole_to_edge": 2,
        "hole_size": 1,
        "web": 1,
    }

    radius: float = _times(1, "Least inner radius, as a multiple of the material's")
    die: float = declare.length(0, "Opening of the V die; 0 takes the one that each bend is planned on", least=0)
    flange: float = _times(0.7, "Least outside length of a flange, in die openings")
    open_hem: float = _times(4, "Least outside length of an open hem, in thicknesses")
    closed_hem: float = _times(6, "Least outside length of a closed hem, in thicknesses")
    relief: float = _times(0.5, "Least width of a bend relief, in thicknesses")
    hole_to_die: float = _times(0.5, "From a hole to a bend's centre line, in die openings")
    hole_to_bend: float = _times(0, "From a hole to where a bend starts, in thicknesses")
    hole_to_edge: float = _times(0.5, "From a hole to the blank's edge, in thicknesses")
    form_to_bend: float = _times(3, "From a form to where a bend starts, in thicknesses")
    form_to_edge: float = _times(3, "From a form to the blank's edge, in thicknesses")
    hole_size: float = _times(0.5, "Least width of a hole, in thicknesses")
    notch: float = _times(0.5, "Least width of a notch that is no bend relief, in thicknesses")
    web: float = _times(0.5, "Least width of the metal between two cuts, in thicknesses")
    kerf: float = declare.length(0, "Width of a cut; 0 takes 0.1 mm and 3 % of the thickness", least=0)
    countersink: float = _times(0.1, "Least length of the bore under a countersink, in thicknesses")
    off_stock: float = declare.number(2, "How far the thickness may be from one that is sold, in per cent", 0, 100)
    stock_length: float = declare.length(3000, "Length of the largest sheet", least=0)
    stock_width: float = declare.length(1500, "Width of the largest sheet", least=0)

    def cut_width(self, thickness: float) -> float:
        return self.kerf or _FINEST_KERF + _KERF_IN_THICKNESSES * thickness


def rule_units() -> dict[str, str]:
    """By keyword, for the rules that are no lengths."""
    keywords = [parameter.keyword for parameter in parameters_of(Rules) if parameter.unit is Unit.NUMBER]
    return {keyword: _MULTIPLES.get(keyword, "× thickness") for keyword in keywords}


def usual_die_opening(thickness: float) -> float:
    return thickness * next(times for thickest, times in _DIE_IN_THICKNESSES if thickness <= thickest)
