"""Whether holes and forms have enough metal round them."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import NamedTuple

from ..geometry.clearance import close_across, least_gap
from ..geometry.intersection import close_pairs
from ..geometry.loop import Loop
from ..geometry.segment import Segment, overlap
from ..geometry.tolerances import HAIRLINE, NOISE
from ..messages import Message
from ..problems import Code, Severity
from ..sheet.flat import BendLine, FlatPattern
from ..sheet.model import GUSSET, Form
from .holes import Hole, hole_measures, holes_of, point_name
from .narrows import neck_measures, notch_measures
from .rules import Rules
from .shortfall import Shortfall

_YIELDING = 2 / 3
"""Of the way from a bend's centre to the die's shoulder. The moment is zero there, so the rest hardly yields."""

_PULLED = "It would be pulled out of shape; move it away, or make it after bending."
_ON_BEND = "It reaches into the bend, and would be pulled out of shape; move it away, or make it after bending."


class _FormOutline(NamedTuple):
    kind: str
    outline: Loop

    @property
    def name(self) -> Message:
        return Message("the {kind} at {at}", kind=self.kind, at=point_name(self.outline.middle))


def cut_measures(flat: FlatPattern, rules: Rules, dies: Mapping[int, float]) -> Iterator[Shortfall]:
    """`dies` has the opening for each bend that is made in one, by its number."""
    thickness, holes = flat.thickness, holes_of(flat)
    reliefs = _reliefs(flat, holes)
    plain = [hole for hole in holes if hole not in reliefs]
    for number, die in dies.items():
        yield from _holes_near_bend(flat, plain, number, die, rules)
        yield from _forms_near_bend(flat, number, rules)
    least = rules.hole_to_edge * thickness
    for index, distance, at in _near([hole.rim for hole in plain], flat.outline.segments, least):
        subject = Message("The distance from {what} to the edge is", what=plain[index].name)
        yield Shortfall(Code.HOLE_NEAR_EDGE, subject, distance, least, "Move it inward.", at)
    forms, least = _form_outlines(flat.forms), rules.form_to_edge * thickness
    for index, distance, at in _near([form.outline for form in forms], flat.outline.segments, least):
        subject = Message("The distance from {what} to the edge is", what=forms[index].name)
        yield Shortfall(Code.FORM_NEAR_EDGE, subject, distance, least, "Move it inward.", at)
    for hole in plain:
        yield from hole_measures(hole, thickness, rules)
    yield from _webs(holes, rules.web * thickness)
    yield from neck_measures(flat, rules)
    wide_enough = [hole.bore for hole in holes if hole.size[0] >= rules.hole_size * thickness]
    yield from notch_measures(flat, [flat.outline, *wide_enough], rules)


def _reliefs(flat: FlatPattern, holes: Sequence[Hole]) -> set[Hole]:
    """The holes that go right across a bend, to relieve it. A round one is for a bolt, which would no longer fit."""
    shaped = [hole for hole in holes if not hole.is_round]
    bores = [hole.bore for hole in shaped]
    found: set[Hole] = set()
    for bend in (bend for bend in flat.bends if bend.tangents):
        at_start, at_end = ({shaped[index] for index, _, _ in _near(bores, lines, HAIRLINE)} for lines in bend.tangents)
        found |= at_start & at_end
    return found


def _holes_near_bend(
    flat: FlatPattern, holes: Sequence[Hole], number: int, die: float, rules: Rules
) -> Iterator[Shortfall]:
    if not (rules.hole_to_bend or rules.hole_to_die):
        return
    bend = flat.bends[number - 1]
    by_thickness = rules.hole_to_bend * flat.thickness
    by_die = rules.hole_to_die * die - bend.allowance / 2
    least = max(by_thickness, by_die, HAIRLINE)
    yielding = _YIELDING * rules.hole_to_die * die - bend.allowance / 2
    for index, distance, at in _beside([hole.rim for hole in holes], bend, least):
        subject = Message("The distance from {what} to bend {number} is", what=holes[index].name, number=number)
        # Both are told with the radius added, as from the inside of the other wall of a square bend.
        measured, required, severity = distance + bend.radius, least + bend.radius, Severity.WARNING
        if distance < NOISE:
            measured, remedy = 0.0, _ON_BEND
        elif distance < by_thickness:
            remedy = _PULLED
        elif distance < yielding:
            remedy = Message("It lies well within a die of {die:.3g} mm. {remedy}", die=die, remedy=_PULLED)
        else:
            remedy = Message("It lies just within a die of {die:.3g} mm, so its edge may flare a little.", die=die)
            severity = Severity.NOTE
        yield Shortfall(Code.HOLE_NEAR_BEND, subject, measured, required, remedy, at, number, severity)


def _forms_near_bend(flat: FlatPattern, number: int, rules: Rules) -> Iterator[Shortfall]:
    bend, least = flat.bends[number - 1], rules.form_to_bend * flat.thickness
    forms = _form_outlines(form for form in flat.forms if form.kind != GUSSET)  # those belong in a bend
    for index, distance, at in _beside([form.outline for form in forms], bend, least):
        subject = Message("The distance from {what} to bend {number} is", what=forms[index].name, number=number)
        yield Shortfall(Code.FORM_NEAR_BEND, subject, distance + bend.radius, least + bend.radius, _PULLED, at, number)


def _beside(loops: Sequence[Loop], bend: BendLine, reach: float) -> Iterator[tuple[int, float, complex]]:
    """As `_near`, but for those that lie past the bend's ends, where nothing pulls at them."""
    lines = [line for lines in (bend.lines, *bend.tangents) for line in lines]
    for index, distance, at in _near(loops, lines, reach):
        points = loops[index].points(HAIRLINE)
        shares = ([line.share_at(point) for point in points] for line in lines)
        if distance < NOISE or any(min(own) < 1 and max(own) > 0 for own in shares):
            yield index, distance, at


def _form_outlines(forms: Iterable[Form]) -> list[_FormOutline]:
    return [_FormOutline(form.kind, loop) for form in forms for loop in form.footprint.outlines]


def _near(loops: Sequence[Loop], lines: Sequence[Segment], reach: float) -> Iterator[tuple[int, float, complex]]:
    """Each loop that comes within reach of the lines: its index, its least gap, and where that is."""
    beside: dict[int, list[Segment]] = {}
    for i, j in close_across([loop.bounds for loop in loops], [line.bounds for line in lines], reach) if reach else ():
        beside.setdefault(i, []).append(lines[j])
    for index, near in sorted(beside.items()):
        distance, at = least_gap(loops[index].segments, near, reach)
        if distance <= reach:
            yield index, distance, at


def _webs(holes: Sequence[Hole], least: float) -> Iterator[Shortfall]:
    for pair in close_pairs([hole.rim.bounds for hole in holes], least) if least else ():
        first, second = (holes[index] for index in sorted(pair))
        width, at = _web(first.rim, second.rim, least)
        if width < least:
            subject = Message("The metal between {first} and {second} is", first=first.name, second=second.name)
            yield Shortfall(Code.THIN_WEB, subject, width, least, "Move them apart.", at)


def _web(first: Loop, second: Loop, reach: float) -> tuple[float, complex]:
    if (circle := first.as_circle) and (other_circle := second.as_circle):
        (centre, radius), (other_centre, other_radius) = circle, other_circle
        pitch = abs(centre - other_centre)
        return max(pitch - radius - other_radius, 0.0), centre + (other_centre - centre) * radius / pitch
    near = [side for side in first if overlap(side.bounds, second.bounds, reach)]
    return least_gap(near, second.segments, reach)
