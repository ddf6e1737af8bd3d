"""A plan's steps as instructions to the operator."""

from __future__ import annotations

from collections.abc import Sequence
from functools import reduce

from ..messages import Message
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


def instructions(steps: Sequence[Step]) -> list[list[Message]]:
    """For each step, its heading and then what to do, a line each."""
    worded = []
    for index, step in enumerate(steps):
        before = steps[index - 1] if index else None
        heading = Message("Step {number}: {work}", number=index + 1, work=_work(step, steps[index + 1 :]))
        tonnes = step.force / _KILONEWTONS_PER_TONNE
        force = Message("Press with {force:g} kN ({tonnes:.1f} t).", force=step.force, tonnes=tonnes)
        worded.append([heading, *_tooling(step, before), _handling(step, before), _gauging(step), force])
    return worded


def _work(step: Step, later: Sequence[Step]) -> Message:
    """A brake is set to the angle between the legs, where the drawing gives the angle that is bent through."""
    bends, inside = ", ".join(map(str, step.bends)), round(180 - step.angle, 1)
    if step.gauge_on == "hem":
        return Message("close hem {bends}", bends=bends)
    if any(other.gauge_on == "hem" and other.bends == step.bends for other in later):
        return Message("pre-bend hem {bends} to {inside:g}° inside", bends=bends, inside=inside)
    if inside == 90:
        return Message("bend {bends} to 90°", bends=bends)
    angle = round(step.angle, 1)
    return Message("bend {bends} by {angle:g}°, to {inside:g}° inside", bends=bends, angle=angle, inside=inside)


def _tools(step: Step) -> list[tuple[str, tuple[tuple[float, ...], ...]]]:
    """The two halves of a hemming tool count as one."""
    return list(dict.fromkeys([(step.punch, step.punch_segments), (step.die, step.die_segments)]))


def _tooling(step: Step, before: Step | None) -> list[Message]:
    lines = []
    for name, stretches in _tools(step):
        if before and (name, stretches) in _tools(before):
            lines.append(Message("Keep {tool}.", tool=_tool(name)))
        else:
            lines.append(Message("Fit {tool}: {lengths}.", tool=_tool(name), lengths=_lengths(stretches)))
    return lines


def _tool(name: str) -> Message:
    """From its section in the brake's file, such as "punch gooseneck"."""
    if name.endswith(", reversed"):
        return Message("{tool}, reversed", tool=_tool(name.removesuffix(", reversed")))
    kind, _, own_name = name.partition(" ")
    if kind == "punch" and own_name:
        return Message("the {name} punch", name=own_name)
    if kind == "die" and own_name:
        return Message("the {name} die", name=own_name)
    return Message("the {name}", name=name)


def _lengths(stretches: Sequence[Sequence[float]]) -> Message:
    """Each is a message of its own, so that it can be shown in the user's units."""

    def stretch(segments: Sequence[float]) -> Message:
        lengths = (Message("{length:g} mm", length=length) for length in segments)
        return reduce(lambda first, second: Message("{first} + {second}", first=first, second=second), lengths)

    parts = map(stretch, stretches)
    return reduce(lambda first, second: Message("{first}, a gap, {second}", first=first, second=second), parts)


def _handling(step: Step, before: Step | None) -> Message:
    side = Message("face up") if step.side_up == "top" else Message("face down")
    edge = _EDGES[round(step.toward_gauge / 360 * len(_EDGES)) % len(_EDGES)]
    if before is None:
        return Message("Lay the blank {side}, {edge} to the back.", side=side, edge=edge)
    if before.side_up != step.side_up:
        return Message("Flip the part {side}, {edge} to the back.", side=side, edge=edge)
    if before.toward_gauge != step.toward_gauge:
        return Message("Turn the part, still {side}, {edge} to the back.", side=side, edge=edge)
    return Message("Keep the part {side}, {edge} to the back.", side=side, edge=edge)


def _gauging(step: Step) -> Message:
    if step.gauge_on == "hem":
        return Message("Push the hem to the back of the jaws.")
    if step.gauge_on == "edge":
        return Message("Set the back gauge to {gauge:.2f} mm.", gauge=step.gauge)
    return Message("Set the back gauge to {gauge:.2f} mm. It meets only a point.", gauge=step.gauge)
