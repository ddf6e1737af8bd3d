"""The work that a part needs: how each bend is made, its strokes, and the part as those tools leave it."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import dataclass, field, replace

from ..sheet.model import Made, Sheet
from ..sheet.pieces import Bend, Panel, Rolled
from ..sheet.tooling import developed_for, leg_error, made_with
from ..sheet.zones import rezoned
from .brake import Brake
from .bumping import bump_count, bumped, bumps
from .fittings import fittings_of
from .forming import Method, Shape, Tooling, least_radius, overload, pressing_load, toolings
from .hems import square_hems, with_round_hems
from .jogs import Eased, eased, is_short, jog_stroke, least_radii, with_eased
from .lines import Jog, Line, Sharing, is_sliver, is_tab, jogs_of, line_length, lines_of, spans_blank
from .strokes import Stroke

ACUTE = math.radians(150)
"""A die bends no further. The rest is a second stroke, in the hemming tool."""

_MAY_FOLD = math.radians(135)  # from here on, the jaws finish a bend that no die has room to overbend
_CURL = math.radians(270)  # past this, a hem is a ring with no leg for flat jaws to press on
_FOR_JAWS = math.radians(10)  # the least that is left to them
_ROUND_OFF = 1e-6  # radians and mm
_WORTH_BUMPING = 2  # tolerances, by which each leg would be off with the best single stroke
_OUTSIDE = (Method.ROLL, Method.TAB)


@dataclass(frozen=True)
class Choices:
    """What is settled before an order is searched for, by the names of the drawn bends."""

    sharing: Mapping[str, Sharing] = field(default_factory=dict)
    methods: Mapping[str, Method] = field(default_factory=dict)
    formings: Mapping[str, tuple[float, float]] = field(default_factory=dict)
    """For those that are held to one `Tooling.forming`."""
    banned: frozenset[tuple[str, tuple[float, float]]] = frozenset()
    is_tight: bool = False
    """Whether other bends are taken to have their least radius until their tools are chosen, and not their best."""
    left_off: frozenset[str] = frozenset()
    """The fittings that are made after bending."""


class Work:
    """`drawn` is the part as it was given, and `sheet` as the tools leave it."""

    def __init__(self, drawn: Sheet, brake: Brake, choices: Choices, for_tools: bool) -> None:
        self.drawn, self.brake, self.choices = drawn, brake, choices
        self.slivers = [
            bend for bend in drawn.bends if isinstance(bend, Bend) and bend.region and is_sliver(drawn, bend)
        ]
        self.square_hems = {hem.first: hem for hem in square_hems(drawn)}
        self._plain = plain = with_round_hems(drawn, list(self.square_hems.values()))
        bends = [bend for bend in plain.bends if bend.region and bend not in self.slivers]
        self.lines = lines_of(plain, [bend for bend in bends if isinstance(bend, Bend)], choices.sharing)
        self.made: dict[str, Made] = {}
        """For the bends that come out otherwise than drawn."""
        self.eased: dict[str, Eased] = {}
        self.methods: dict[str, Method] = {bend.name: Method.ROLL for bend in bends if not isinstance(bend, Bend)}
        self._toolings: dict[str, list[Tooling]] = {}
        self.jogs = list(jogs_of(plain, self.lines))
        stepped = [jog for jog in self.jogs if self._take_jog(jog)]
        for line in self.lines:
            if line[0].name not in self.methods:
                self._take_line(line)
        self.outside: list[Rolled] = [bend for bend in bends if self.methods[bend.name] in _OUTSIDE]
        """The bends that are made before the part comes to the brake."""
        self.blank = developed_for(drawn, self.made) if for_tools and self.made else drawn
        """The sheet whose flat pattern is cut."""
        self.sheet = self._as_made()
        self.strokes: list[Stroke] = []
        for line in self.lines:
            self.strokes += self._strokes_of(line)
        for jog in stepped:
            if easing := self.eased.get(jog.first[0].name):
                self.sheet = with_eased(self.sheet, jog, easing)
            self.strokes.append(jog_stroke(self.sheet, brake, jog))
        self.drawn_fittings = fittings_of(drawn)
        self.fittings = fittings_of(self.blank)
        self.left_off = [self.fittings.pop(name) for name in list(self.fittings) if name in choices.left_off]

    def _take_jog(self, jog: Jog) -> bool:
        asked = {self.choices.methods.get(bend.name) for bend in jog.bends}
        is_wanted = asked == {Method.OFFSET} or (asked == {None} and is_short(self.drawn, jog))
        if not is_wanted or any(bend.name in self.methods for bend in jog.bends) or not self.has_offset_tool(jog):
            return False
        self.methods.update({bend.name: Method.OFFSET for bend in jog.bends})
        if easing := eased(self.drawn, jog):
            self.eased.update({bend.name: easing for bend in jog.bends})
        else:
            self.made.update(least_radii(self.drawn, jog))
        return True

    def has_offset_tool(self, jog: Jog) -> bool:
        return bool(jog_stroke(self.drawn, self.brake, jog).toolings)

    def _take_line(self, line: Line) -> None:
        method = self.choices.methods.get(line[0].name)
        if method in (None, Method.OFFSET):
            method = self._usual_method(line)
        assert method
        self.methods.update({bend.name: method for bend in line})
        if method is Method.AIR and (found := self.toolings(line, method)):
            assumed = min(found, key=lambda tooling: tooling.made.radius) if self.choices.is_tight else found[0]
            self.made.update({bend.name: made_with(self.drawn, bend, assumed.made.radius) for bend in line})
        elif method is Method.TAB and line[0].radius < (least := least_radius(self.drawn)):
            self.made.update({bend.name: made_with(self.drawn, bend, least) for bend in line})
        elif method is Method.BUMP:
            self.made.update({bend.name: bumped(self.drawn, bend) for bend in line})

    def _usual_method(self, line: Line) -> Method:
        bend, angle = line[0], abs(line[0].angle)
        if not self.drawn.neighbours(bend.name) or angle > _CURL + _ROUND_OFF:
            return Method.ROLL
        single = Method.HEM if angle > ACUTE + _ROUND_OFF else Method.AIR
        if angle > _MAY_FOLD and not self.toolings(line, single):
            single = Method.HEM
        found = self.toolings(line, single)
        most = _WORTH_BUMPING * self.brake.machine.tolerance
        if found and (single is Method.HEM or leg_error(bend, found[0].made) >= -most):
            return single
        return Method.ROLL if self._can_roll(line) else Method.BUMP if self._can_bump(line) else single

    def other_method(self, line: Line) -> Method | None:
        """What is left to try when the present one is blocked. None comes twice."""
        method, was_chosen = self.methods[line[0].name], line[0].name in self.choices.methods
        if method is Method.ROLL and self.drawn.neighbours(line[0].name) and self._can_bump(line):
            return Method.BUMP
        is_bendable = abs(line[0].angle) <= ACUTE and self.toolings(line, Method.AIR)
        if is_bendable and (method is Method.BUMP or (method is Method.OFFSET and not was_chosen)):
            return Method.AIR
        return None

    def can_press(self, line: Line) -> bool:
        is_in_die = self.methods[line[0].name] is Method.AIR
        return is_in_die and all(is_tab(self.drawn, bend, self.brake.machine.largest_tab) for bend in line)

    def _can_roll(self, line: Line) -> bool:
        return 0 < self.brake.machine.least_roll <= line[0].radius and spans_blank(self.drawn, line)

    def _can_bump(self, line: Line) -> bool:
        return bool(bump_count(self.drawn, line[0]) and self.toolings(line, Method.BUMP))

    def shape(self, line: Line, method: Method) -> Shape:
        angle = abs(line[0].angle)
        if method is Method.HEM:
            angle = min(ACUTE, angle - _FOR_JAWS)
        elif method is Method.BUMP:
            angle /= bump_count(self.drawn, line[0])
        return Shape(line[0], angle, line_length(line), method)

    def toolings(self, line: Line, method: Method) -> list[Tooling]:
        name, choices = line[0].name, self.choices
        key = f"{name} {method.value}"
        if key not in self._toolings:
            found = toolings(self.drawn, self.brake, self.shape(line, method))
            found = [tooling for tooling in found if (name, tooling.forming) not in choices.banned]
            held = [tooling for tooling in found if tooling.forming == choices.formings.get(name)]
            self._toolings[key] = held or found
        return self._toolings[key]

    def _as_made(self) -> Sheet:
        sheet = replace(self.blank, forms=(), inserts=(), details=(), source_faces={})
        sheet = with_round_hems(sheet, list(self.square_hems.values()))
        sheet = sheet.with_pieces(Panel(bend.name, sheet.pieces[bend.name].region) for bend in self.slivers)
        for name, made in {**self.blank.tooled, **self.made}.items():
            sheet = rezoned(sheet, name, made)
        return sheet

    def _strokes_of(self, line: Line) -> list[Stroke]:
        names, method = tuple(bend.name for bend in line), self.methods[line[0].name]
        if method in (*_OUTSIDE, Method.OFFSET):
            return []
        found, bends = self.toolings(line, method), _bends(self.sheet, names)
        names += tuple(self.square_hems[name].last for name in names if name in self.square_hems)
        alike = [tooling for tooling in found if method is not Method.AIR or tooling.made.radius == bends[0].radius]
        over = max((tooling.springback for tooling in alike if tooling.forming == alike[0].forming), default=0.0)
        angle = self.shape(line, method).angle
        stroke = Stroke(bends, names, method, 0.0, angle, self.sheet.thickness, tuple(found), over)
        if method is Method.BUMP:
            self.sheet, strokes = bumps(self.sheet, stroke, line[0], bump_count(self.drawn, line[0]))
            return strokes
        if method is Method.AIR:
            return [stroke]
        jaws = self.jaws(stroke)
        usable = (jaws,) if jaws and not overload(jaws, stroke.length, self.brake) and not self.cracks(bends[0]) else ()
        return [stroke, replace(stroke, start=stroke.end, end=abs(bends[0].angle), toolings=usable, follows=True)]

    def line_of(self, stroke: Stroke) -> Line:
        return _bends(self._plain, stroke.drawn)

    def jaws(self, stroke: Stroke) -> Tooling | None:
        made = Made(stroke.bends[0].radius, stroke.bends[0].allowance)
        return self.brake.jaws and Tooling(*self.brake.jaws, made, 0.0, pressing_load(self.sheet, Method.HEM))

    def cracks(self, hem: Bend) -> bool:
        return not self.drawn.material.hems_flat and hem.radius < least_radius(self.drawn) - _ROUND_OFF


def _bends(sheet: Sheet, names: tuple[str, ...]) -> tuple[Bend, ...]:
    return tuple(piece for name in names if isinstance(piece := sheet.pieces.get(name), Bend))
