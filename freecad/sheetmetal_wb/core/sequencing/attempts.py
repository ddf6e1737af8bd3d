"""Settling how each bend is made, by searching for an order and giving way where that gets stuck."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from ..sheet.model import Sheet
from .brake import Brake
from .forming import Method
from .lines import Sharing
from .search import PlannedStroke, Planner, PlanningTimeout
from .strokes import has_stroke
from .work import Choices, Work

Pin = Callable[[Work], Sequence[int]]
"""Gives the order of strokes that the user has asked for."""

_MOST_ATTEMPTS = 24


class Attempt(NamedTuple):
    planner: Planner
    chain: tuple[PlannedStroke, ...] | None
    is_sure: bool
    """That no order costs less or, with none, that there is none."""


def settled(sheet: Sheet, brake: Brake, for_tools: bool, pin: Pin | None, is_late: Callable[[], bool]) -> Attempt:
    def planner_for(choices: Choices) -> Planner:
        return Planner(Work(sheet, brake, choices, for_tools), is_late)

    choices, last = Choices(), None
    for _ in range(_MOST_ATTEMPTS):
        planner = planner_for(choices)
        try:
            chain, is_sure = (planner.following(pin(planner.work)), False) if pin else planner.best()
            if chain is None:
                last = Attempt(planner, None, True)
                if (eased := next(_eased(planner), None)) is None:
                    return last
                choices = eased
            elif not (changed := _changed(planner, chain)):
                return Attempt(planner, chain, is_sure)
            else:
                # The part was taken to have other radii than these tools make, so the order must hold with theirs.
                formings = {planner.strokes[index].drawn[0]: way.tooling.forming for index, _, way in reversed(chain)}
                exact = planner_for(replace(choices, formings=formings))
                exact.is_late = lambda: False  # this is short, and without it the search so far would be lost
                if (held := exact.following([step.stroke for step in chain])) is None and not pin:
                    exact.is_late, is_sure = is_late, False
                    held = exact.best()[0]
                if held is not None:
                    return Attempt(exact, held, is_sure)
                blocked = {exact.strokes[stuck.stroke].drawn[0] for stuck in exact.stuck}
                banned = [pair for pair in changed if pair[0] in blocked] or changed
                choices = replace(choices, banned=choices.banned | {*banned})
        except PlanningTimeout:
            return Attempt(last.planner if last and not planner.stuck else planner, None, False)
    return Attempt(last.planner if last else planner, None, False)


def _changed(planner: Planner, chain: Sequence[PlannedStroke]) -> list[tuple[str, tuple[float, float]]]:
    """The bends for which the tools chosen make another radius, or spring back more, than was taken."""
    found = []
    for index, _, way in chain:
        stroke, tooling = planner.strokes[index], way.tooling
        is_other_radius = stroke.method is Method.AIR and tooling.made.radius != stroke.bends[0].radius
        if is_other_radius or tooling.springback > stroke.over:
            found.append((stroke.drawn[0], tooling.forming))
    return found


def _eased(planner: Planner) -> Iterator[Choices]:
    """What else might work, the least trouble to the shop first."""
    work, choices = planner.work, planner.work.choices
    blocked = [planner.strokes[stuck.stroke] for stuck in planner.stuck]
    in_the_way = {name for stuck in planner.stuck for name in stuck.obstacle.pieces}
    # Both the bends that are blocked and those that put the blocking pieces there.
    concerned = {name for stroke in blocked for name in stroke.drawn}
    for index, made, obstacle in planner.stuck:
        for name in obstacle.pieces:
            path = planner.stances[index].links[name].path & made
            concerned |= {
                bend for i, stroke in enumerate(planner.strokes) if has_stroke(path, i) for bend in stroke.drawn
            }
    concerned |= {bend.name for bend in work.outside} if in_the_way else set()
    lines = [line for line in work.lines if line[0].name in concerned]

    for sharing in (Sharing.ON_ONE_PANEL, Sharing.TIED_ONLY):
        shared = {bend.name: sharing for line in lines if len(line) > 1 for bend in line}
        if any(choices.sharing.get(name, Sharing.ACROSS_PANELS) < sharing for name in shared):
            yield replace(choices, sharing={**choices.sharing, **shared})
    if not choices.is_tight and any(
        len({tooling.forming for tooling in stroke.toolings}) > 1 for stroke in work.strokes
    ):
        yield replace(choices, is_tight=True)
    for jog in work.jogs:
        names = [bend.name for bend in jog.bends]
        is_free = all(work.methods[name] is Method.AIR and name not in choices.methods for name in names)
        if is_free and concerned & {*names} and work.has_offset_tool(jog):
            yield replace(choices, methods={**choices.methods, **dict.fromkeys(names, Method.OFFSET)})
    if fittings := in_the_way & work.fittings.keys():
        yield replace(choices, left_off=choices.left_off | fittings)
    for line in lines:
        if other := work.other_method(line):
            yield replace(choices, methods={**choices.methods, **{bend.name: other for bend in line}})
    for line in lines:
        if any(line[0].name in stroke.drawn for stroke in blocked) and work.can_press(line):
            yield replace(choices, methods={**choices.methods, **{bend.name: Method.TAB for bend in line}})
