"""The pairs of tools that make a bend, with the radius that they give it, its springback and their load."""

from __future__ import annotations

import math
from collections.abc import Iterator
from enum import Enum
from typing import NamedTuple

from ..checks.rules import usual_die_opening
from ..messages import Message
from ..sheet.model import Made, Sheet
from ..sheet.pieces import Bend
from ..sheet.tooling import as_drawn, leg_error, made_with
from .brake import Brake, BrakeTool

VERY_NARROW = 4
"""In thicknesses. A narrower die marks the sheet, and is the last resort."""

_AIR_BENDING = 1.33  # the factor in the usual formula for the load: this times strength × T² / V
_WIDEST_DIE = 40  # thicknesses, unless a round punch fills it; in a wider one the sheet hardly yields
_NOSE_FILLS = 4  # outer radii of a bend, up to which its round punch fills a die
_OVER_CHORD = 1.25  # times the chord of a bend's outside, which a die must be wider than to have any leverage
_ROUND_DIE = 2.5  # outer radii: the usual opening under a round punch
_NARROW = 5  # thicknesses
_CLEAR = 5.0  # mm between the raised punch and the sheet
_ROUND_OFF = 1e-6  # of degrees and mm, so that a tool makes a bend of just its own angle
_HEM_RADIUS_SHARE = 0.75  # of an open hem's radius, which its first stroke must reach for it to come out round
_MODULUS, _COPPER_MODULUS = 26.0, 13.0  # MPa for each kg/m³: steel, aluminium and titanium; copper and its alloys
_COPPER_DENSITY = 8300.0  # kg/m³
_RULE_OF_THUMB_DIE = 8  # thicknesses

# What tools cost in themselves, on the scale of `costs`.
_A_DOUBLING, _NARROW_DIE, _VERY_NARROW_DIE, _ROUND_PUNCH, _A_MM_OFF = 0.7, 3.0, 40.0, 0.5, 30.0
_NOT_ITS_TOOLS = 100.0  # for another radius than a blank was developed for, which is worse than any die
_TOWARD_WIDER, _LATER_TOOL = 0.001, 0.001  # only break ties


class Method(str, Enum):
    AIR = "air"
    HEM = "hem"
    OFFSET = "offset"
    BUMP = "bump"
    ROLL = "roll"
    TAB = "tab"


LOAD_TIMES = {Method.HEM: 2.5, Method.OFFSET: 3.0}
"""That of air bending in a die of 8 thicknesses; rules of thumb."""


class Tooling(NamedTuple):
    """`springback` is in radians, and `load` in kN/m."""

    upper: BrakeTool
    lower: BrakeTool
    made: Made
    springback: float
    load: float
    cost: float = 0.0
    back: int = 0
    """The side that must go toward the gauge, if only one can."""

    @property
    def forming(self) -> tuple[float, float]:
        """The same for all that leave a bend alike."""
        return self.lower.opening, self.made.radius


class Shape(NamedTuple):
    """What a V die is to do: bend through `angle` radians, for a `method` that it begins or is."""

    bend: Bend
    angle: float
    length: float
    method: Method


def air_load(sheet: Sheet, opening: float) -> float:
    return _AIR_BENDING * sheet.material.strength * sheet.thickness**2 / opening


def pressing_load(sheet: Sheet, method: Method) -> float:
    return LOAD_TIMES[method] * air_load(sheet, _RULE_OF_THUMB_DIE * sheet.thickness)


def least_radius(sheet: Sheet) -> float:
    return sheet.material.least_radius * sheet.thickness


def tallest_pair(sheet: Sheet, brake: Brake) -> float:
    """The most that a punch and a die may measure together, for the sheet to go between them."""
    return brake.machine.opening - sheet.thickness - _CLEAR


def springback(sheet: Sheet, opening: float, radius: float, angle: float) -> float:
    """The elastic turn of a beam at its full plastic moment: all along the arc, and falling to the die's shoulders."""
    material, thickness = sheet.material, sheet.thickness
    modulus = material.density * (_COPPER_MODULUS if material.density > _COPPER_DENSITY else _MODULUS)
    arc = angle * (radius + thickness / 2)
    return 1.5 * material.strength / modulus * (opening + arc) / thickness


def overload(tooling: Tooling, length: float, brake: Brake) -> tuple[Message, Message] | None:
    """The cause and the remedy, if it is too much for the tools or for the machine."""
    weaker, force = min(tooling[:2], key=lambda tool: tool.load), tooling.load * length / 1000
    if tooling.load > weaker.load:
        cause = Message(
            "on {die} it takes {load:.0f} kN/m, and {tool} may carry {most:g}",
            die=tooling.lower.name,
            load=tooling.load,
            tool=weaker.name,
            most=weaker.load,
        )
        return cause, Message("Use tools for {load} kN/m", load=math.ceil(tooling.load))
    if force > brake.machine.force:
        cause = Message(
            "on {die} it needs {force:.0f} kN, and the brake has {most:g}",
            die=tooling.lower.name,
            force=force,
            most=brake.machine.force,
        )
        longest = math.floor(1000 * brake.machine.force / tooling.load)
        remedy = Message(
            "Use a brake of {force} kN, or make the bend at most {longest} mm long",
            force=math.ceil(force),
            longest=longest,
        )
        return cause, remedy
    return None


def toolings(sheet: Sheet, brake: Brake, shape: Shape) -> list[Tooling]:
    """Those that keep to the material's least radius and to all loads, the best first."""
    found = (tooling for tooling in fitting_tools(sheet, brake, shape) if not overload(tooling, shape.length, brake))
    return sorted(found, key=lambda tooling: tooling.cost)


def fitting_tools(sheet: Sheet, brake: Brake, shape: Shape) -> Iterator[Tooling]:
    """Whatever their load."""
    room = tallest_pair(sheet, brake)
    for die in brake.dies:
        natural = die.radius or round(brake.machine.air_radius * die.opening, 6)
        for radius in dict.fromkeys(max(natural, punch.radius) for punch in brake.punches):
            if not _takes(sheet, die, radius, shape, is_by_nose=radius > natural):
                continue
            is_exact = shape.method is not Method.HEM  # the jaws finish a hem, at whatever angle it comes to them
            spring = springback(sheet, die.opening, radius, shape.angle) * is_exact
            included = 180 - math.degrees(shape.angle + spring) + _ROUND_OFF
            if die.angle > included:
                continue
            made = made_with(sheet, shape.bend, radius) if shape.method is Method.AIR else as_drawn(sheet, shape.bend)
            cost, load = _cost(sheet, brake, die, shape, made, radius > natural), air_load(sheet, die.opening)
            for place, punch in enumerate(_punches(brake, natural, radius)):
                if punch.angle <= included and punch.height + die.height <= room:
                    own = _LATER_TOOL * (place + (die.angle < punch.angle))
                    yield Tooling(punch, die, made, spring, load, cost + own)


def _punches(brake: Brake, natural: float, radius: float) -> Iterator[BrakeTool]:
    """A nose that is smaller than the die's own radius changes nothing, so only the smallest such are tried."""
    punches = [punch for punch in brake.punches if max(natural, punch.radius) == radius]
    sharpest = min(punch.radius for punch in punches)
    for punch in punches:
        if punch.radius == sharpest or not punch.is_round:
            yield from dict.fromkeys((punch, punch.turned))


def _takes(sheet: Sheet, die: BrakeTool, radius: float, shape: Shape, is_by_nose: bool) -> bool:
    thickness, drawn = sheet.thickness, as_drawn(sheet, shape.bend).radius
    outer_chord = 2 * (radius + thickness) * math.sin(shape.angle / 2)
    widest = max(_WIDEST_DIE * thickness, _NOSE_FILLS * (radius + thickness) * is_by_nose)
    if shape.method is Method.HEM and radius < _HEM_RADIUS_SHARE * drawn:
        return False
    is_nose_needless = is_by_nose and (shape.method is Method.BUMP or radius > 2 * max(drawn, least_radius(sheet)))
    return (
        not is_nose_needless
        and radius >= least_radius(sheet) - _ROUND_OFF
        and _OVER_CHORD * outer_chord <= die.opening <= widest
    )


def _cost(sheet: Sheet, brake: Brake, die: BrakeTool, shape: Shape, made: Made, is_by_nose: bool) -> float:
    thickness = sheet.thickness
    usual = max(
        usual_die_opening(thickness),
        _ROUND_DIE * (made.radius + thickness) * (shape.method is Method.AIR and is_by_nose),
    )
    cost = _A_DOUBLING * abs(math.log2(die.opening / usual) - _TOWARD_WIDER) + _ROUND_PUNCH * is_by_nose
    cost += _NARROW_DIE * (die.opening < _NARROW * thickness - _ROUND_OFF)
    cost += _VERY_NARROW_DIE * (die.opening < VERY_NARROW * thickness - _ROUND_OFF)
    if shape.method is Method.AIR:
        # A leg between two such bends has the error twice.
        cost += _A_MM_OFF * max(abs(leg_error(shape.bend, made)) - brake.machine.tolerance / 2, 0.0)
        cost += _NOT_ITS_TOOLS * (abs(made.radius - sheet.tooled.get(shape.bend.name, made).radius) > _ROUND_OFF)
    return cost
