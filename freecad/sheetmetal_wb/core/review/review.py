"""The faults of a part: those against the rules, judged by the dies of its plan, and those of the plan itself."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace

from ..checks.check import check
from ..checks.collision import colliding_pairs
from ..checks.fault import Fault, worst_first
from ..checks.rules import Rules
from ..sequencing.brake import Brake
from ..sequencing.plan import Plan, plan_bends
from ..sheet.model import Sheet
from .at_brake import faults_at_brake
from .merging import merged

PLANNING_TIME = 3.0
"""In seconds for a part, unless more are asked for. Most plans take a fraction of it."""


def review(sheet: Sheet, rules: Rules, brake: Brake, seconds: float) -> list[Fault]:
    """Errors first, then warnings, then notes."""
    return faults_of(sheet, rules, trial_plan(sheet, brake, seconds))


def trial_plan(
    sheet: Sheet, brake: Brake, seconds: float, is_cancelled: Callable[[], bool] = lambda: False
) -> Plan | None:
    """None with no time for it, and for a part that runs into itself, which must be mended first."""
    if not seconds or not sheet.bends or any(colliding_pairs(sheet)):
        return None
    return plan_bends(sheet, brake, None, seconds, is_cancelled)


def faults_of(sheet: Sheet, rules: Rules, plan: Plan | None) -> list[Fault]:
    """As `review`, with a plan that is at hand."""
    if plan is None:
        return check(sheet, rules)
    if plan.feasible and not rules.die and rules.flange <= Rules().flange:
        # The usual limit is a rule of thumb for what the planner has just proved: that each flange lies on its die.
        rules = replace(rules, flange=0)
    return worst_first(merged(check(sheet, rules, plan.openings), faults_at_brake(sheet, plan)))
