"""A plan as instructions to the operator.

An *operation* is one step, or the strokes that bump one bend.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import NamedTuple

from ..messages import Message
from ..sequencing.forming import Method
from ..sequencing.plan import Plan
from ..sequencing.scene import Scene
from ..sequencing.steps import Step

_KILONEWTONS_PER_TONNE = 9.80665
_EDGES = (
    Message("right edge"),
    Message("top right side"),
    Message("top edge"),
    Message("top left side"),
    Message("left edge"),
    Message("bottom left side"),
    Message("bottom edge"),
    Message("bottom right side"),
)
"""Of the drawing, counter-clockwise from its X."""
_WAYS_OUT = {
    "front": Message("Take it out to the front."),
    "left": Message("Slide it off the station's left end."),
    "right": Message("Slide it off the station's right end."),
}


class Operation(NamedTuple):
    heading: str
    lines: Sequence[str]
    """What to do. Of a bumped bend, that which holds for all its hits."""
    scenes: Sequence[Scene]
    """One for each stroke; none for work outside the brake."""
    hits: Sequence[tuple[int, Step]] = ()
    """The steps that bump a bend, with their numbers."""


def operations(plan: Plan) -> list[Operation]:
    """With no plan, they are the strokes that are blocked."""
    if not plan.steps:
        return [Operation(reason, (), [scene]) for reason, scene in zip(plan.scene_reasons, plan.scenes, strict=True)]
    steps = plan.steps
    outside = len(steps) - len(plan.scenes)

    def work_of(index: int) -> object:
        step = steps[index]
        return (step.bends, step.station) if step.method == Method.BUMP else index

    found = [_outside(number, step) for number, step in enumerate(steps[:outside], 1)]
    for _, group in groupby(range(outside, len(steps)), work_of):
        indices = list(group)
        own = steps[indices[0] : indices[-1] + 1]
        before = steps[indices[0] - 1] if indices[0] > outside else None
        scenes = [plan.scenes[index - outside] for index in indices]
        lines = [*_tooling(plan, own[0], before), _handling(own[0], before, is_blank=not indices[0])]
        if own[0].method == Method.BUMP:
            hits = [(index + 1, steps[index]) for index in indices]
            found.append(Operation(_bump_heading(hits), [*lines, *_bumping(own)], scenes, hits))
        else:
            heading = Message("Step {number}: {work}", number=indices[0] + 1, work=_work(own[0]))
            found.append(Operation(heading, [*lines, *_stroke_lines(own[0])], scenes))
    return found


def hit_lines(number: int, step: Step) -> list[Message]:
    """What differs between the hits of a bumped bend."""
    return [Message("At step {number}, hold it {way}.", number=number, way=holding(step)), *_placing(step)]


def _stroke_lines(step: Step) -> list[Message]:
    return [*_placing(step), *_pressing(step), *_checking(step), _WAYS_OUT[step.way_out]]


def _placing(step: Step) -> list[Message]:
    return [Message("Put the bend's middle at {position:.0f} mm on the bed.", position=step.position), *_gauging(step)]


def _bends(step: Step) -> str:
    return ", ".join(map(str, step.bends))


def _outside(number: int, step: Step) -> Operation:
    if step.method == Method.ROLL:
        work, place = Message("roll bend {bends}", bends=_bends(step)), Message("In the rolls, before the brake.")
    else:
        work = Message("turn up tab {bends}", bends=_bends(step))
        place = Message("With a forming tool in the punch press, before the brake.")
    side = Message("face") if step.side_up == "top" else Message("underside")
    shape = Message(
        "Through {angle:g}° toward the {side}, to an inner radius of {radius:.4g} mm.",
        angle=round(step.angle, 1),
        side=side,
        radius=step.radius,
    )
    return Operation(Message("Step {number}: {work}", number=number, work=work), [place, shape], ())


def _work(step: Step) -> Message:
    """A brake is set to the angle between the legs, where the drawing gives the angle that is bent through."""
    bends, inside = _bends(step), round(step.included, 1)
    if step.gauge_on == "hem":
        return Message("close hem {bends}", bends=bends)
    if step.method == Method.HEM:
        return Message("pre-bend hem {bends} to {inside:g}° inside", bends=bends, inside=inside)
    if step.method == Method.OFFSET:
        return Message("jog bends {bends} in one stroke", bends=bends)
    if inside == 90:
        return Message("bend {bends} to 90°", bends=bends)
    angle = round(step.angle, 1)
    return Message("bend {bends} by {angle:g}°, to {inside:g}° inside", bends=bends, angle=angle, inside=inside)


def _bump_heading(hits: Sequence[tuple[int, Step]]) -> Message:
    (first, step), last = hits[0], hits[-1][0]
    if first == last:
        return Message("Step {number}: bump bend {bends} once", number=first, bends=_bends(step))
    return Message(
        "Steps {first} to {last}: bump bend {bends} in {count} hits",
        first=first,
        last=last,
        bends=_bends(step),
        count=len(hits),
    )


def _bumping(hits: Sequence[Step]) -> Iterator[Message]:
    last = hits[-1]
    yield from _pressing(max(hits, key=lambda step: step.force))
    yield Message("Check: it has turned through {angle:g}° in all.", angle=round(last.angle, 1))
    yield _WAYS_OUT[last.way_out]


def _tooling(plan: Plan, step: Step, before: Step | None) -> Iterator[Message]:
    setup = plan.stations[step.station - 1].setup
    if before and plan.stations[before.station - 1].setup != setup:
        yield Message("Change the tools to set-up {setup}.", setup=setup)
    tools = tool_name(step.punch)
    if step.die != step.punch:  # the two halves of a hemming or an offset tool count as one
        tools = Message("{punch} and {die}", punch=tools, die=tool_name(step.die))
    if before and before.station == step.station:
        yield Message("Stay at station {station}: {tools}.", station=step.station, tools=tools)
    else:
        yield Message("Go to station {station}: {tools}.", station=step.station, tools=tools)


def tool_name(name: str) -> Message:
    """From its section in the brake's file, such as "punch gooseneck"."""
    if name.endswith(", reversed"):
        return Message("{tool} (reversed)", tool=tool_name(name.removesuffix(", reversed")))
    kind, _, own_name = name.partition(" ")
    if kind == "punch" and own_name:
        return Message("the {name} punch", name=own_name)
    if kind == "die" and own_name:
        return Message("the {name} die", name=own_name)
    if kind == "hem" and own_name:
        return Message("the hemming tool ({name})", name=own_name)
    if kind == "offset" and own_name:
        return Message("the offset tool ({name})", name=own_name)
    return Message("the {name}", name=name)


def holding(step: Step) -> Message:
    side = Message("face up") if step.side_up == "top" else Message("face down")
    edge = _EDGES[round(step.toward_gauge / 360 * len(_EDGES)) % len(_EDGES)]
    return Message("{side}, {edge} to the back", side=side, edge=edge)


def _handling(step: Step, before: Step | None, is_blank: bool) -> Message:
    if is_blank:
        return Message("Lay the blank {way}.", way=holding(step))
    if before is None:
        return Message("Lay the part {way}.", way=holding(step))
    if before.side_up != step.side_up:
        return Message("Flip the part {way}.", way=holding(step))
    if before.toward_gauge != step.toward_gauge:
        return Message("Turn the part, still {way}.", way=holding(step))
    return Message("Keep the part {way}.", way=holding(step))


def _gauging(step: Step) -> Iterator[Message]:
    if step.gauge_on == "hem":
        yield Message("Push the hem to the back of the jaws.")
        return
    yield Message("Set the back gauge to X {x:.2f} mm, R {r:g} mm.", x=step.gauge, r=step.gauge_height)
    if len(step.fingers) == 2:
        yield Message("Fingers at Z {left:.1f} and {right:.1f} mm.", left=step.fingers[0], right=step.fingers[1])
    elif step.fingers:
        yield Message("One finger, at Z {place:.1f} mm.", place=step.fingers[0])
    if step.gauge_on == "point":
        yield Message("It meets only a point: line the bend up by a mark.")
    yield Message("Retract by {retract:g} mm.", retract=step.retract) if step.retract else Message("No retract.")


def _pressing(step: Step) -> Iterator[Message]:
    tonnes = step.force / _KILONEWTONS_PER_TONNE
    force = Message("{force:g} kN ({tonnes:.1f} t)", force=step.force, tonnes=tonnes)
    yield Message("Press to {inside:g}° included, with {force}.", inside=round(step.included, 1), force=force)
    if step.overbend:
        yield Message("Overbend by about {overbend:g}°, which springs back.", overbend=step.overbend)


def _checking(step: Step) -> Iterator[Message]:
    if step.check_side == "step":
        yield Message("Check: the step is {size:.2f} mm.", size=step.check_size)
    elif step.check_side:
        side = Message("back") if step.check_side == "back" else Message("front")
        to = Message("to the tangent") if round(step.angle, 1) > 90 else Message("outside")
        yield Message("Check: the {side} leg is {size:.2f} mm {to}.", side=side, size=step.check_size, to=to)
