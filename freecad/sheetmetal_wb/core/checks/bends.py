"""Whether a brake can make each bend. These yield every measure; the caller keeps those that fall short."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping

from ..geometry.segment import Segment, dot
from ..materials.development import HEM_ANGLE
from ..messages import Message
from ..problems import Code, Severity
from ..sheet.flat import BendLine, flatten
from ..sheet.model import Sheet
from ..sheet.pieces import Bend, Panel
from .rules import Rules
from .shortfall import SLACK, Shortfall

ROLLED = 10
"""In thicknesses. A larger radius is rolled or bumped, and not made in one die."""

_CLOSED = 0.25  # thicknesses of inner radius, below which a hem is closed
_DEFLECTION = 0.05  # mm between a curved outline and the points that stand for it
_PARALLEL = 0.999  # the cosine above which two bends run the same way; about 2.6°


def bend_measures(sheet: Sheet, rules: Rules, dies: Mapping[int, float]) -> Iterator[Shortfall]:
    """`dies` has the opening for each bend that is made in one, by its number."""
    flat = flatten(sheet)
    for number, line in enumerate(flat.bends, 1):
        bend = sheet.pieces[line.name]
        if not isinstance(bend, Bend):
            continue
        at = line.lines[0].middle if line.lines else flat.move.point(bend.origin)
        yield from _radius(sheet, line, number, at, rules)
        if bend.radius > ROLLED * sheet.thickness and number not in dies:
            continue
        yield from _lengths(sheet, bend, number, at, rules, dies.get(number))
        yield from _reliefs(sheet, bend, number, rules.relief * sheet.thickness)


def _radius(sheet: Sheet, bend: BendLine, number: int, at: complex, rules: Rules) -> Iterator[Shortfall]:
    material = sheet.material
    if math.radians(bend.angle) >= HEM_ANGLE and material.hems_flat:
        return
    least = rules.radius * material.least_radius * sheet.thickness
    subject = Message("The inner radius of bend {number} is", number=number)
    remedy = Message("{material} may crack; use a larger radius.", material=material.name)
    # A shop bends to a radius that holds, without asking, as long as the part stays much the same.
    severity = Severity.ERROR if least - bend.radius > sheet.thickness + SLACK else Severity.WARNING
    yield Shortfall(Code.MIN_RADIUS, subject, max(0.0, bend.radius), least, remedy, at, number, severity)


def _lengths(
    sheet: Sheet, bend: Bend, number: int, at: complex, rules: Rules, die: float | None
) -> Iterator[Shortfall]:
    legs, is_hem = _legs(sheet, bend), abs(bend.angle) >= HEM_ANGLE
    if is_hem and len(legs) == 2:
        times = rules.closed_hem if bend.radius < _CLOSED * sheet.thickness else rules.open_hem
        subject = Message("The return of the hem at bend {number} is", number=number)
        yield Shortfall(Code.SHORT_HEM, subject, min(legs), times * sheet.thickness, "Lengthen it.", at, number)
    elif legs and die and not is_hem:
        subject = Message("The flange of bend {number} is", number=number)
        remedy = Message("It would slip into a die of {die:.3g} mm; lengthen it, or use a narrower die.", die=die)
        yield Shortfall(Code.SHORT_FLANGE, subject, min(legs), rules.flange * die, remedy, at, number)


def _setback(sheet: Sheet, bend: Bend) -> float:
    """What a bend adds to a leg's outside length: up to the outer sharp or, past 90°, the tangent to its outside."""
    return (bend.radius + sheet.thickness) * math.tan(min(abs(bend.angle), math.pi / 2) / 2)


def _legs(sheet: Sheet, bend: Bend) -> list[float]:
    """The outside length of the flat metal on each side that has any, up to the next bend's far face."""
    reaches: dict[int, float] = {}
    for name, joint in sheet.neighbours(bend.name):
        panel = sheet.pieces[name]
        if not isinstance(panel, Panel) or not panel.region:
            continue
        side = 1 if bend.share_at(joint.line.middle) > 0.5 else -1
        ends = [(point, 0.0) for loop in panel.region.outlines for point in loop.points(_DEFLECTION)]
        for other_name, far_joint in sheet.neighbours(name):
            other = sheet.pieces[other_name]
            if isinstance(other, Bend) and other is not bend and abs(dot(other.across, bend.across)) > _PARALLEL:
                ends.append((far_joint.line.middle, _setback(sheet, other)))
        reach = max(side * dot(point - joint.line.middle, bend.across) + more for point, more in ends)
        reaches[side] = max(reaches.get(side, 0.0), reach + _setback(sheet, bend))
    return list(reaches.values())


def _reliefs(sheet: Sheet, bend: Bend, number: int, least: float) -> Iterator[Shortfall]:
    """Flat metal of a neighbour that goes on beside the bend's end would tear."""
    panels = [piece for name, _ in sheet.neighbours(bend.name) if isinstance(piece := sheet.pieces[name], Panel)]
    for line in bend.region.clip(bend.line(0.5)) if least else ():
        for end, outward in ((line.start, -line.direction), (line.end, line.direction)):
            probe = Segment(end, end + outward * least)
            metal = [stretch for panel in panels for stretch in panel.region.clip(probe)]
            if metal:
                remedy = "The metal beside it would tear; add a relief that wide, as deep as the bend."
                width = abs(metal[0].start - end)
                subject = Message("A relief of bend {number} is", number=number)
                at = flatten(sheet).move.point(end)
                yield Shortfall(Code.MISSING_RELIEF, subject, width, least, remedy, at, number)
