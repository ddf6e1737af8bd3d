"""What the operator and the designer should know of a plan that works."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from functools import reduce
from typing import NamedTuple

from ..geometry.segment import cross
from ..messages import Message
from ..problems import Code, Place, counted
from ..sheet.model import GUSSET, Sheet
from ..sheet.pieces import Bend
from .finding import Finding, listed
from .fittings import Fitting
from .forming import VERY_NARROW, Method
from .search import Planner
from .stations import Seated
from .steps import Step
from .ways import POOR_SUPPORT, Obstacle, Trial

_PARALLEL = 0.05  # the sine of an angle, below which two bends end one leg
_MOST_ERRORS = 4  # sizes of error that one warning tells
_OTHER_SHAPE = 0.25  # of the drawn radius, and at least a thickness: a radius that differs by more is worth a word


class Leg(NamedTuple):
    """Flat metal from one bend to its end, or between two. It comes out `error` mm too long."""

    bends: tuple[int, ...]
    error: float


def legs_of(sheet: Sheet, numbers: Mapping[str, int], steps: Sequence[Step]) -> list[Leg]:
    errors = {number: step.leg_error for step in steps for number in step.bends}
    legs = {}
    for panel in (panel for panel in sheet.panels if panel.region):
        # Each bend of the panel, with the direction from it into the panel.
        inward = {}
        for name, joint in sheet.neighbours(panel.name):
            if isinstance(bend := sheet.pieces[name], Bend) and numbers.get(name) in errors:
                inward[numbers[name]] = bend.across * (1 if bend.share_at(joint.line.middle) > 0.5 else -1)
        for number, way in inward.items():
            facing = [
                other for other, back in inward.items() if abs(cross(way, back)) < _PARALLEL and (way / back).real < 0
            ]
            for bends in [tuple(sorted((number, other))) for other in facing] or [(number,)]:
                legs[panel.name, bends] = Leg(bends, round(sum(errors[bend] for bend in bends), 3))
    return sorted(legs.values())


class Cautions:
    def __init__(
        self, planner: Planner, numbers: Mapping[str, int], steps: Sequence[Step], seated: Sequence[Seated]
    ) -> None:
        self.planner, self.work, self.numbers = planner, planner.work, numbers
        self.sheet, self.machine = planner.work.drawn, planner.brake.machine
        self.names = {number: name for name, number in numbers.items()}
        self.steps, self.seated = steps, seated
        self.strokes = list(zip(steps[len(steps) - len(seated) :], seated, strict=True))

    def all(self, legs: Sequence[Leg]) -> Iterator[Finding]:
        yield from self._reshaped()
        yield from self._radii(legs)
        yield from self._support()
        yield from self._handling()
        yield from self._after_bending()
        yield from self._special_tools()

    def _place(self, number: int) -> Place:
        bend = self.sheet.bend(self.names[number])
        centre = bend.region.clip(bend.line(0.5))
        return self.sheet.place(bend.name, centre[0].middle if centre else bend.region.outlines[0].middle)

    def _notice(self, code: Code, steps: Sequence[Step], text: Message, *measures: float) -> Finding:
        numbers = {number for step in steps for number in step.bends}
        subject = Message("Bend {bends}" if len(numbers) == 1 else "Bends {bends}", bends=listed(numbers))
        message = Message("{subject}: {text}", subject=subject, text=text)
        return Finding(code, message, self._place(min(numbers)), *measures, bends=tuple(sorted(numbers)))

    def _reshaped(self) -> Iterator[Finding]:
        for step in (step for step in self.steps if self.names[step.bends[0]] in self.work.eased):
            text = Message(
                "the jog is too sharp for the material, so the tool makes its step at {angle:.0f}° with R{radius:.3g}. "
                "Each leg is {error:.2f} mm off.",
                angle=step.angle,
                radius=step.radius,
                error=abs(step.leg_error),
            )
            yield self._notice(Code.RADIUS_DIFFERS, [step], text, abs(step.leg_error), self.machine.tolerance)
        for step in (step for step in self.steps if step.gauge_on == "hem"):
            if any(self.names[number] in self.work.square_hems for number in step.bends):
                text = Message(
                    "two square bends so close together are made as one hem of R{radius:.2g}. Each leg is "
                    "{error:.2f} mm off.",
                    radius=step.radius,
                    error=abs(step.leg_error),
                )
                yield self._notice(Code.RADIUS_DIFFERS, [step], text, abs(step.leg_error), self.machine.tolerance)

    def _radii(self, legs: Sequence[Leg]) -> Iterator[Finding]:
        groups: dict[tuple[float, float], list[Step]] = {}
        for step in self.steps:
            name = self.names[step.bends[0]]
            if made := self.work.made.get(name):
                groups.setdefault((round(self.sheet.bend(name).radius, 4), round(made.radius, 4)), []).append(step)
        for (drawn, radius), steps in groups.items():
            bends = {number for step in steps for number in step.bends}
            off = [leg for leg in legs if bends & {*leg.bends} and abs(leg.error) > self.machine.tolerance]
            fact = Message("the tools make R{made:.3g} where R{drawn:.3g} is drawn.", made=radius, drawn=drawn)
            if steps[0].method == Method.BUMP:
                fact = Message("a row of bumps takes more metal than the drawn arc.")
            # A leg between two bends may be off by the other's fault alone.
            if off and max(abs(step.leg_error) for step in steps) >= self.machine.tolerance / 2:
                text = Message("{fact} {legs} Develop the blank for these tools.", fact=fact, legs=_leg_errors(off))
                worst = max(abs(leg.error) for leg in off)
                yield self._notice(Code.RADIUS_DIFFERS, steps, text, worst, self.machine.tolerance)
            elif abs(radius - drawn) > max(self.sheet.thickness, _OTHER_SHAPE * drawn):
                text = Message("{fact} The legs keep their sizes; see that the radius will do.", fact=fact)
                yield self._notice(Code.RADIUS_DIFFERS, steps, text)

    def _support(self) -> Iterator[Finding]:
        worst = {step.bends: step for step in sorted(self.steps, key=lambda step: -step.support)}
        for step in (step for step in worst.values() if step.support < POOR_SUPPORT):
            length = next(stroke.length for stroke in self.work.strokes if self.names[step.bends[0]] in stroke.drawn)
            text = Message(
                "the shoulders of {die} carry only {carried:.1f} mm of {length:.1f} mm, so the rest will not take the "
                "angle. Leave more metal along the bend, or cut it away after bending.",
                die=step.die,
                carried=step.support * length,
                length=length,
            )
            yield self._notice(Code.POOR_SUPPORT, [step], text, step.support * length, length)

    def _handling(self) -> Iterator[Finding]:
        if on_points := [step for step in self.steps if step.gauge_on == "point"]:
            text = Message(
                "no edge lies along the line, so the gauge cannot square the blank. Bend to a marked line, or add two "
                "tabs to gauge on."
            )
            yield self._notice(Code.NO_GAUGE_EDGE, on_points, text)
        if short := {
            step: seated.step.way.grip for step, seated in self.strokes if seated.step.way.grip < self.machine.grip
        }:
            text = Message(
                "only {grip:.0f} mm stand out in front of the tools. Hold the part with tongs or a magnet.",
                grip=min(short.values()),
            )
            yield self._notice(Code.HARD_TO_HOLD, list(short), text)

    def _after_bending(self) -> Iterator[Finding]:
        drawn = self.work.drawn_fittings
        for name in (name for name in drawn if name in self.work.choices.left_off):
            fitting = drawn[name]
            place = self.sheet.place(fitting.piece, fitting.footprints[0].outlines[0].middle)
            x, y, z = place.point or (0, 0, 0)
            remedy = Message("Insert after bending." if fitting.kind == "stud" else "Press after bending.")
            text = Message(
                "The tools have no room for {what} at ({x:.1f}, {y:.1f}, {z:.1f}). {remedy}",
                what=counted(len(fitting.footprints), fitting.kind),
                x=x,
                y=y,
                z=z,
                remedy=remedy,
            )
            yield Finding(Code.AFTER_BENDING, text, place)

    def _spared_fittings(self, seated: Seated) -> list[Fitting]:
        """Those that alone rule out the stroke's usual tools."""
        index, made, way = seated.step
        stance = self.planner.stances[index]
        usual = next(tooling for tooling in stance.stroke.toolings if tooling.forming == way.tooling.forming)
        if not self.work.fittings or usual.back or usual[:2] == way.tooling[:2]:
            return []
        tried = Trial(stance, made).way(usual, way.back)
        names = tried.pieces if isinstance(tried, Obstacle) else ()
        return [self.work.fittings[name] for name in names] if {*names} <= self.work.fittings.keys() else []

    def _special_tools(self) -> Iterator[Finding]:
        if rolled := [step for step in self.steps if step.method == Method.ROLL]:
            yield self._notice(Code.SPECIAL_TOOL, rolled, Message("this is rolled, before any work on the brake."))
        if tabs := [step for step in self.steps if step.method == Method.TAB]:
            text = Message("no die can make this tab, so a forming tool must turn it up while the blank is flat.")
            yield self._notice(Code.SPECIAL_TOOL, tabs, text)
        for step, seated in self.strokes:
            if spared := self._spared_fittings(seated):
                text = Message(
                    "the {kind} beside it would hit the usual tools. Use {punch} and {die} as planned, or "
                    "insert after bending.",
                    punch=step.punch,
                    die=step.die,
                    kind=spared[0].kind,
                )
                yield self._notice(Code.AFTER_BENDING, [step], text)
        least = round(VERY_NARROW * self.sheet.thickness, 3)
        if narrow := [step for step, seated in self.strokes if 0 < seated.station.lower.opening < least]:
            text = Message(
                "{die} is narrower than {times} thicknesses, and will mark the sheet. "
                "A longer flange allows a wider one.",
                die=narrow[0].die,
                times=VERY_NARROW,
            )
            yield self._notice(Code.SPECIAL_TOOL, narrow, text)
        ribbed = {self.numbers.get(form.piece) for form in self.sheet.forms if form.kind == GUSSET}
        if gusseted := [step for step in self.steps if ribbed & {*step.bends}]:
            yield self._notice(
                Code.SPECIAL_TOOL, gusseted, Message("each gusset needs a rib tool set into the station.")
            )
        if self.seated and (setups := self.seated[-1].station.setup) > 1:
            text = Message(
                "The rack or the bed is too short for all stations at once, so there are {setups} set-ups.",
                setups=setups,
            )
            yield Finding(Code.SPECIAL_TOOL, text)
        if slivers := [self.numbers[bend.name] for bend in self.work.slivers]:
            text = Message(
                "No stroke is spent on the slivers numbered {bends}, which stay flat.", bends=listed(slivers)
            )
            yield Finding(Code.LEFT_OUT, text, self._place(slivers[0]))


def _leg_errors(legs: Sequence[Leg]) -> Message:
    by_error: dict[float, dict[str, None]] = {}
    for leg in sorted(legs, key=lambda leg: -abs(leg.error)):
        by_error.setdefault(round(leg.error, 2), {})[" to ".join(map(str, leg.bends))] = None
    sentences = []
    for error, ends in list(by_error.items())[:_MOST_ERRORS]:
        template = (
            "Legs come out {error:.2f} mm too long at bend {ends}."
            if error > 0
            else "Legs come out {error:.2f} mm too short at bend {ends}."
        )
        sentences.append(Message(template, ends=", ".join(ends), error=abs(error)))
    return reduce(lambda first, second: Message("{first} {second}", first=first, second=second), sentences)
