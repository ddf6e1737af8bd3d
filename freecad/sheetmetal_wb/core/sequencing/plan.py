"""A part's bending plan, or why it has none."""

from __future__ import annotations

import time
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from enum import Enum
from typing import Any

from ..messages import Message
from ..problems import Code, SheetMetalError
from ..sheet.flat import FlatPattern, flatten
from ..sheet.model import Sheet
from ..sheet.tooling import developed_for
from .attempts import settled
from .brake import Brake
from .cautions import Cautions, Leg, legs_of
from .finding import Finding
from .pinning import Pin
from .reasons import explained
from .scene import Scene
from .search import PlannedStroke, Planner
from .stations import Station, laid_out
from .steps import Step, outside_step, step_of
from .work import Work

_MOST_REASONS = 3  # blocked strokes that a plan tells of
_FOR_CURES = 3.0  # seconds that the trying of remedies gets at least, once it is sure that there is no order


class Verdict(str, Enum):
    PLANNED = "planned"
    IMPOSSIBLE = "impossible"
    """Proved, with these tools; or for a pinned order, in that order."""
    NOT_FOUND = "not found"
    """In the time."""


def _inner(default: Any) -> Any:
    """A field that is not part of the public API."""
    return field(default=default, repr=False, compare=False)


@dataclass(frozen=True)
class Plan:
    """How a part is bent, or why it cannot be. `feasible` says which.

    Attributes:
        verdict: "planned"; "impossible", with these tools or in the given order; or "not found", in the time.
        brake: the name of the press brake.
        steps: the strokes, in their order.
        reasons: with no plan, which bend is blocked by what, and what would help.
        cost: of its changes of tool and its handling. It has no unit, and serves to compare orders.
        is_best: whether it is certain that no order costs less.
        warnings: what to know of a plan that works, such as a leg that the tools leave too long.
        for_tools: whether its blank is developed for its tools, and not for the drawn radii.
    """

    verdict: Verdict
    brake: str
    steps: tuple[Step, ...] = ()
    reasons: tuple[Finding, ...] = ()
    cost: float = 0.0
    is_best: bool = False
    scenes: tuple[Scene, ...] = _inner(())
    """One for each step on the brake or, with no plan, for each stroke that is blocked."""
    scene_reasons: tuple[str, ...] = _inner(())
    warnings: tuple[Finding, ...] = ()
    for_tools: bool = False
    stations: tuple[Station, ...] = _inner(())
    legs: tuple[Leg, ...] = _inner(())
    openings: Mapping[int, float] = field(default_factory=dict, repr=False, compare=False)
    """By its number, the die that makes each bend or, with no plan, would."""
    work: Work | None = _inner(None)

    @property
    def feasible(self) -> bool:
        return self.verdict is Verdict.PLANNED

    def blank_of(self, sheet: Sheet) -> Sheet:
        """The sheet that is cut for this plan. It must be the one that was planned."""
        if self.work is None or not self.steps:
            return sheet
        flat, planned = flatten(sheet), flatten(self.work.drawn)
        if (planned.region, planned.bends) != (flat.region, flat.bends):
            raise SheetMetalError(Code.OUT_OF_DATE, "The plan is of another part, or from before an edit. Plan again.")
        return developed_for(sheet, self.work.made) if self.for_tools and self.work.made else sheet

    def numbered(self, flat: FlatPattern) -> FlatPattern:
        """With each bend's steps."""
        steps = [
            tuple(n for n, step in enumerate(self.steps, 1) if bend in step.bends)
            for bend in range(1, len(flat.bends) + 1)
        ]
        return replace(flat, bends=tuple(replace(bend, steps=own) for bend, own in zip(flat.bends, steps, strict=True)))


def plan_bends(
    sheet: Sheet,
    brake: Brake,
    order: Sequence[int] | None = None,
    seconds: float = 20,
    is_cancelled: Callable[[], bool] = lambda: False,
    for_tools: bool = False,
) -> Plan:
    """With an `order` of bend numbers, only that is tried. `for_tools` develops the blank for the tools chosen."""
    numbers = {bend.name: number for number, bend in enumerate(flatten(sheet).bends, 1)}
    end = time.monotonic() + seconds

    def is_late() -> bool:
        """With an order there is no search, so there is nothing to cut short."""
        return order is None and (time.monotonic() > end or is_cancelled())

    pin = None if order is None else Pin(numbers, order)
    planner, chain, is_sure = settled(sheet, brake, for_tools, pin, is_late)
    if chain is not None:
        return replace(_planned(planner, numbers, chain), is_best=is_sure, for_tools=for_tools)
    cured_by = max(end, time.monotonic() + _FOR_CURES) if is_sure else end
    planner.is_late = lambda: time.monotonic() > cured_by or is_cancelled()
    blocked = _impossible(planner, numbers)
    return blocked if is_sure else _not_found(blocked, seconds)


def _planned(planner: Planner, numbers: Mapping[str, int], chain: Sequence[PlannedStroke]) -> Plan:
    work = planner.work
    seated = laid_out(planner, chain)
    stations = list(dict.fromkeys(own.station for own in seated))
    steps = [outside_step(work, bend.name, numbers[bend.name]) for bend in work.outside]
    strokes = [step_of(planner, numbers, own, stations.index(own.station) + 1) for own in seated]
    steps += strokes
    legs = legs_of(work.drawn, numbers, steps)
    dies = ((step.bends, own.station.lower.opening) for step, own in zip(strokes, seated, strict=True))
    return Plan(
        Verdict.PLANNED,
        planner.brake.name,
        steps=tuple(steps),
        cost=round(planner.cost(chain), 3),
        scenes=tuple(Scene.taken(planner, own, step.retract) for step, own in zip(strokes, seated, strict=True)),
        warnings=tuple(Cautions(planner, numbers, steps, seated).all(legs)),
        stations=tuple(stations),
        legs=tuple(legs),
        openings={number: opening for bends, opening in dies for number in bends if opening},
        work=work,
    )


def _impossible(planner: Planner, numbers: Mapping[str, int]) -> Plan:
    farthest = sorted(planner.stuck, key=lambda stuck: -stuck.obstacle.rank)[:_MOST_REASONS]
    reasons = [explained(planner, numbers, stuck) for stuck in farthest]
    with_tools = [(reason, stuck) for reason, stuck in reasons if stuck.obstacle.tooling]
    in_dies = (stroke for stroke in planner.strokes if stroke.toolings and stroke.toolings[0].lower.opening)
    return Plan(
        Verdict.IMPOSSIBLE,
        planner.brake.name,
        reasons=tuple(reason for reason, _ in reasons),
        scenes=tuple(Scene.blocked(planner, stuck) for _, stuck in with_tools),
        scene_reasons=tuple(reason.message for reason, _ in with_tools),
        openings={numbers[name]: stroke.toolings[0].lower.opening for stroke in in_dies for name in stroke.drawn},
        work=planner.work,
    )


def _not_found(blocked: Plan, seconds: float) -> Plan:
    message = Message(
        "No order was found in {seconds:g} s, but there may be one. Allow more time, or pin an order.", seconds=seconds
    )
    return replace(blocked, verdict=Verdict.NOT_FOUND, reasons=(Finding(Code.TIMED_OUT, message), *blocked.reasons))
