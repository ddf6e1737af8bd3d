"""Settling how each bend is made, by searching for an order and giving way where that gets stuck."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from ..sheet.model import Sheet
from .brake import Brake
from .forming import Method
from .lines import Sharing
from .pinning import Pin
from .search import PlannedStroke, Planner, PlanningTimeout
from .strokes import has_stroke
from .work import Choices, Work

_MOST_ATTEMPTS = 24


class Attempt(NamedTuple):
    planner: Planner
    chain: tuple[PlannedStroke, ...] | None
    is_sure: bool
    """That no order costs less or, with none, that there is none."""


def settled(sheet: Sheet, brake: Brake, for_tools: bool, pin: Pin | None, is_late: Callable[[], bool]) -> Attempt:
    def planner_for(choices: Choices) -> Planner:
        return Planner(Work(sheet, brake, choices, for_tools), is_late)

    choices = Choices(sharing=pin.sharing(Work(sheet, brake, Choices(), False)) if pin else {})
    failed = None
    for _ in range(_MOST_ATTEMPTS):
        planner = planner_for(choices)
        try:
            chain, is_sure = (planner.following(pin.strokes(planner.work)), False) if pin else planner.best()
            if chain is None:
                # Where bans have left a stroke without tools, the attempt before tells why.
                is_toolless = any(not planner.strokes[stuck.stroke].toolings for stuck in planner.stuck)
                failed = failed if failed and choices.banned and is_toolless else planner
                if (eased := next(_eased(planner), None)) is None:
                    return Attempt(failed, None, True)
                choices = eased
            elif not (changed := _changed(planner, chain)):
                return Attempt(planner, chain, is_sure)
            else:
                formings = {planner.strokes[index].drawn[0]: way.tooling.forming for index, _, way in reversed(chain)}
                failed = exact = planner_for(replace(choices, methods=planner.work.methods, formings=formings))
                if held := _in_same_order(exact, chain):
                    return Attempt(exact, held, is_sure)
                if not pin and (held := exact.best()[0]):
                    return Attempt(exact, held, False)
                blocked = {exact.strokes[stuck.stroke].drawn[0] for stuck in exact.stuck}
                banned = [pair for pair in changed if pair[0] in blocked] or changed
                choices = replace(choices, banned=choices.banned | {*banned})
        except PlanningTimeout:
            return Attempt(planner if planner.stuck or not failed else failed, None, False)
    return Attempt(failed or planner, None, False)


def _in_same_order(exact: Planner, chain: Sequence[PlannedStroke]) -> tuple[PlannedStroke, ...] | None:
    """An order was found for other radii than its tools make, so it must hold with theirs too."""
    is_late, exact.is_late = exact.is_late, lambda: False  # this is short, and the search so far would be lost
    held = exact.following([step.stroke for step in chain])
    exact.is_late = is_late
    return held


def _changed(planner: Planner, chain: Sequence[PlannedStroke]) -> list[tuple[str, tuple[float, float]]]:
    """The bends for which the tools chosen make another radius, or spring back more, than was taken."""
    found = []
    for index, _, way in chain:
        stroke, tooling = planner.strokes[index], way.tooling
        is_other_radius = stroke.method is Method.AIR and tooling.made.radius != stroke.bends[0].radius
        if is_other_radius or tooling.springback > stroke.over:
            found.append((stroke.drawn[0], tooling.forming))
    return found


def _concerned(planner: Planner) -> set[str]:
    """The bends that are blocked, and those that put the blocking pieces there."""
    strokes, bends = 0, set[str]()
    for index, made, obstacle in planner.stuck:
        strokes |= 1 << index
        for name in obstacle.pieces:
            strokes |= planner.stances[index].links[name].path & made
            bends.update(bend.name for bend in planner.work.outside)
    return bends.union(*(stroke.drawn for index, stroke in enumerate(planner.strokes) if has_stroke(strokes, index)))


def _eased(planner: Planner) -> Iterator[Choices]:
    """What else might work, the least trouble to the shop first."""
    work, choices = planner.work, planner.work.choices
    blocked = [planner.strokes[stuck.stroke] for stuck in planner.stuck]
    in_the_way = {name for stuck in planner.stuck for name in stuck.obstacle.pieces}
    concerned = _concerned(planner)
    lines = [line for line in work.lines if line[0].name in concerned]
    for sharing in (Sharing.ON_ONE_PANEL, Sharing.TIED_ONLY):
        shared = {bend.name: sharing for line in lines if len(line) > 1 for bend in line}
        if any(choices.sharing.get(name, Sharing.ACROSS_PANELS) < sharing for name in shared):
            yield replace(choices, sharing={**choices.sharing, **shared})
    has_choice = any(len({tooling.forming for tooling in stroke.toolings}) > 1 for stroke in work.strokes)
    if has_choice and not choices.is_tight:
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
