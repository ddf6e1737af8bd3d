"""What an operator is told before the first stroke: of the blank, of other work, and of the stations to build."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from functools import reduce

from ..messages import Message
from ..problems import counted
from ..sequencing.plan import Plan
from ..sequencing.seats import Stretch
from ..sequencing.stations import Station
from .step_words import tool_name


def is_for_tools(plan: Plan) -> bool:
    return bool(plan.work and plan.work.blank.tooled and (plan.feasible or plan.work.drawn.tooled))


def blank_lines(plan: Plan) -> Iterator[Message]:
    """What the blank is developed for, and how far each leg is off because of it."""
    if is_for_tools(plan):
        yield Message("The blank is developed for the shop's tools.")
    else:
        yield Message("The blank is developed for the drawn radii.")
    by_error: dict[float, dict[str, None]] = {}
    for leg in sorted(plan.legs, key=lambda leg: -abs(leg.error)):
        if error := round(leg.error, 2):
            by_error.setdefault(error, {})[" to ".join(map(str, leg.bends))] = None
    for error, ends in by_error.items():
        how = Message("too long") if error > 0 else Message("too short")
        yield Message("Legs at bend {ends}: {error:.2f} mm {how}.", ends=", ".join(ends), error=abs(error), how=how)
    if plan.legs and not by_error:
        yield Message("With these tools, all legs come out as drawn.")


def after_bending_lines(plan: Plan) -> Iterator[Message]:
    fittings = plan.work.left_off if plan.work and plan.feasible else ()
    kinds = Counter(fitting.kind for fitting in fittings for _ in fitting.footprints)
    for kind, count in kinds.items():
        yield Message("Add {what} after bending; the warnings say where.", what=counted(count, kind))


def station_heading(plan: Plan, number: int) -> Message:
    steps = [index for index, step in enumerate(plan.steps, 1) if step.station == number]
    if len(steps) == 1:
        return Message("Station {number}, for step {step}", number=number, step=steps[0])
    if len(steps) > 2 and steps[-1] - steps[0] == len(steps) - 1:
        return Message("Station {number}, for steps {first} to {last}", number=number, first=steps[0], last=steps[-1])
    return Message("Station {number}, for steps {steps}", number=number, steps=", ".join(map(str, steps)))


def station_lines(station: Station) -> Iterator[Message]:
    """Segments are listed from left to right."""
    upper = _stretches(station.upper_at, station.origin, station.has_horns)
    yield Message("Above, {tool}: {stretches}.", tool=tool_name(station.upper.name), stretches=upper)
    lower = _stretches(station.lower_at, station.origin, has_horns=False)
    yield Message("Below, {tool}: {stretches}.", tool=tool_name(station.lower.name), stretches=lower)
    if station.packing:
        yield Message("Pack the upper tool down by {packing:g} mm.", packing=station.packing)


def _stretches(stretches: Sequence[Stretch], origin: float, has_horns: bool) -> Message:
    parts = []
    for stretch in stretches:
        lengths = [Message("{length:g} mm", length=length) for length in stretch.segments]
        for end in (0, -1) if has_horns else ():
            lengths[end] = Message("{length} horn", length=lengths[end])
        total = reduce(lambda first, second: Message("{first} + {second}", first=first, second=second), lengths)
        parts.append(Message("{lengths}, starting at {start:.1f} mm", lengths=total, start=origin + stretch.start))
    return reduce(lambda first, second: Message("{first}; then {second}", first=first, second=second), parts)
