"""Why a stroke is blocked, in the user's terms, and what would cure it."""

from __future__ import annotations

import math
from collections.abc import Mapping
from contextlib import suppress

from ..messages import Message
from ..problems import Code
from ..sheet.pieces import Bend
from .cures import Cure, cures
from .finding import Finding, listed
from .forming import Method, fitting_tools, least_radius, overload, springback, tallest_pair
from .search import BlockedStroke, Planner, PlanningTimeout
from .ways import WHOLE_PART, Obstacle, Rank, Trial
from .wires import clipped, swung

_MOST_CULPRITS = 3  # bends that one reason names
_MOMENTS = 40  # of a stroke


def explained(planner: Planner, numbers: Mapping[str, int], stuck: BlockedStroke) -> tuple[Finding, BlockedStroke]:
    """Also gives the stroke with the tools that come nearest to making it."""
    stroke, obstacle = planner.strokes[stuck.stroke], stuck.obstacle
    cause: str
    remedy: str
    if obstacle.pieces:
        found = None
        with suppress(PlanningTimeout):
            found = cures(planner, stuck)
        stuck = _with_tools_of(planner, stuck, found[0]) if found else stuck
        cause, remedy = _collision(planner, numbers, stuck), _remedy(planner, numbers, stuck, found)
    elif obstacle.cause:
        cause, remedy = obstacle.cause, obstacle.remedy
        cause = _why_no_narrower(planner, stuck, cause) if obstacle.rank is Rank.SLIPPING else cause
    else:
        cause, remedy = _no_tools(planner, stuck)
    bend = planner.work.drawn.bend(stroke.drawn[0])
    own = tuple(sorted(numbers[name] for name in stroke.drawn))
    message = Message("Bend {numbers} is blocked: {cause}. {remedy}.", numbers=listed(own), cause=cause, remedy=remedy)
    others = (name for name in stuck.obstacle.pieces if name in planner.work.drawn.pieces)
    place = planner.work.drawn.place(bend.name, bend.line(0.5).middle, *others)
    cracks = stroke.is_closing and not stroke.toolings and planner.work.cracks(stroke.bends[0])
    return Finding(Code.BEND_BLOCKED, message, place, bends=own, lack=obstacle.lack, cracks=cracks), stuck


def _with_tools_of(planner: Planner, stuck: BlockedStroke, cure: Cure) -> BlockedStroke:
    tried = Trial(planner.stances[stuck.stroke], stuck.made).way(cure.way.tooling, cure.way.back)
    return stuck._replace(obstacle=tried) if isinstance(tried, Obstacle) and tried.pieces else stuck


def _number(numbers: Mapping[str, int], piece: str) -> int:
    """Of a bend, or of the one that a facet is cut from."""
    return numbers.get(piece) or numbers.get(piece.rpartition("/")[0], 0)


def _collision(planner: Planner, numbers: Mapping[str, int], stuck: BlockedStroke) -> Message:
    links, obstacle, made = planner.stances[stuck.stroke].links, stuck.obstacle, set()
    for name in obstacle.pieces:
        # The culprit is the nearest bend, on the way to the stroke, that is already bent.
        while name and not (name in planner.sheet.pieces and isinstance(planner.wired.piece(name, stuck.made), Bend)):
            name = links[name].parent
        if name and name not in planner.stances[stuck.stroke].own:
            made.add(_number(numbers, name))
    walls = Message("the wall of bend {bends}", bends=" and ".join(map(str, sorted(made)[:_MOST_CULPRITS])))
    walls = walls if made else Message("the metal beside it")
    if obstacle.tool is None:
        return Message("{walls} would run into the part itself", walls=walls)
    if obstacle.rank is Rank.TRAPPED:
        return Message("{walls} would keep the part from coming off {tool}", walls=walls, tool=obstacle.tool.name)
    if obstacle.miss >= 1:
        return Message(
            "{walls} would hit {tool} along {miss:.0f} mm", walls=walls, tool=obstacle.tool.name, miss=obstacle.miss
        )
    return Message("{walls} would hit {tool}", walls=walls, tool=obstacle.tool.name)


def _remedy(planner: Planner, numbers: Mapping[str, int], stuck: BlockedStroke, found: list[Cure] | None) -> Message:
    """With None, there was no time to try any cure."""
    changes = [_change(numbers, cure) for cure in found or ()]
    if stuck.obstacle.rank in (Rank.RAM, Rank.BED) and (height := _clearing_height(planner, stuck)):
        tool = Message("a punch" if stuck.obstacle.rank is Rank.RAM else "a die")
        changes.append(Message("use {tool} that is {height} mm tall", tool=tool, height=height))
    if not changes and found is None:
        return Message("Shorten that wall, or move it further from the bend")
    if not changes:
        return Message("No change to one leg alone frees it. Cut that metal away, or make the part in two pieces")
    for other in changes[1:]:
        changes[0] = Message("{first}, or {second}", first=changes[0], second=other)
    return Message("To free it, {changes}", changes=changes[0])


def _change(numbers: Mapping[str, int], cure: Cure) -> Message:
    start, ends = _number(numbers, cure.start), listed(_number(numbers, end) for end in cure.ends)
    leg = Message("the leg between bends {start} and {ends}", start=start, ends=ends)
    leg = leg if cure.ends else Message("the flange of bend {start}", start=start)
    change = math.ceil(10 * abs(cure.change)) / 10
    if cure.change < 0:
        return Message("shorten {leg} by {change:g} mm", leg=leg, change=change)
    return Message("lengthen {leg} by {change:g} mm", leg=leg, change=change)


def _clearing_height(planner: Planner, stuck: BlockedStroke) -> int:
    """Of a tool with which the part passes the ram or the bed, if the brake opens that far."""
    stance, tooling, machine = planner.stances[stuck.stroke], stuck.obstacle.tooling, planner.brake.machine
    assert tooling
    is_upper = stuck.obstacle.rank is Rank.RAM
    (tool, other), half = (
        tooling[:2] if is_upper else tooling[1::-1],
        (machine.ram_width if is_upper else machine.bed_width) / 2,
    )
    height = 0.0
    for standing in (standing for standing in stance.standings(stuck.made, WHOLE_PART) if standing.side):
        wires = swung(standing.wires, stance.swings_at(tool, is_upper, standing.side, _MOMENTS))
        heights = clipped(wires, 1, -half, half)[..., 2] * (1 if is_upper else -1)
        height = max(height, float(heights.max(initial=0)))
    return math.ceil(height + 1) if tool.height < height < machine.opening - other.height else 0


def _why_no_narrower(planner: Planner, stuck: BlockedStroke, cause: str) -> str:
    work, stroke, tooling = planner.work, planner.strokes[stuck.stroke], stuck.obstacle.tooling
    if stroke.method is Method.OFFSET or tooling is None:
        return cause
    shape = work.shape(work.line_of(stroke), stroke.method)
    narrower = [
        tried for tried in fitting_tools(work.drawn, work.brake, shape) if tried.lower.opening < tooling.lower.opening
    ]
    nearest = max(narrower, key=lambda tried: (tried.lower.opening, tried.upper.load), default=None)
    if nearest and (found := overload(nearest, shape.length, work.brake)):
        return Message("{cause}; {other}", cause=cause, other=found[0])
    is_bound_by_radius = any(die.opening < tooling.lower.opening for die in work.brake.dies) and not nearest
    if is_bound_by_radius:
        return Message(
            "{cause}; a narrower die would go under R{least:.3g}, or not take the bend",
            cause=cause,
            least=least_radius(work.drawn),
        )
    return cause


def _no_tools(planner: Planner, stuck: BlockedStroke) -> tuple[Message, Message]:
    work, stroke = planner.work, planner.strokes[stuck.stroke]
    sheet, brake, least = work.drawn, work.brake, least_radius(work.drawn)
    shape = work.shape(work.line_of(stroke), stroke.method)
    if stroke.is_closing and not brake.jaws:
        return Message("it is a hem, and the brake has no hemming tool"), Message("Add one")
    if stroke.is_closing and work.cracks(shape.bend):
        cause = Message(
            "{material} cracks in a hem of R{radius:.3g}", material=sheet.material.name, radius=shape.bend.radius
        )
        return cause, Message("Open the hem to R{least:.3g}, or use a softer material", least=least)
    tried = [work.jaws(stroke)] if stroke.is_closing else fitting_tools(sheet, brake, shape)
    lightest = min(filter(None, tried), key=lambda tooling: (tooling.load, -tooling.upper.load), default=None)
    if lightest and (found := overload(lightest, shape.length, brake)):
        return found
    radius = max(least, min(shape.bend.radius, sheet.thickness))
    opening = radius / brake.machine.air_radius
    included = 180 - math.degrees(shape.angle + springback(sheet, opening, radius, shape.angle))
    cause = Message(
        "no punch and die bend {thickness:.3g} mm sheet by {angle:.3g}° to R{radius:.3g}, with room to overbend",
        thickness=sheet.thickness,
        angle=math.degrees(shape.angle),
        radius=max(least, shape.bend.radius),
    )
    remedy = Message(
        "Add a punch and a die of {included:.0f}° or less, with a V of {opening:.0f} mm, and under {height:g} mm "
        "tall together",
        included=math.floor(included),
        opening=math.ceil(opening),
        height=tallest_pair(sheet, brake),
    )
    return cause, remedy
