"""A fault that both a rule and the planner find is listed once, under the rule's code."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from functools import reduce

from ..checks.fault import Fault
from ..messages import Message
from ..problems import Code
from ..sequencing.finding import Finding


def merged(by_rules: Sequence[Fault], at_brake: Sequence[tuple[Fault, Finding]]) -> list[Fault]:
    faults = []
    for fault in by_rules:
        twins = [pair for pair in at_brake if _are_one(fault, pair[1])]
        faults.append(_joined(fault, twins) if twins else fault)
    return [*faults, *(other for other, found in at_brake if not any(_are_one(fault, found) for fault in by_rules))]


def _are_one(by_rule: Fault, found: Finding) -> bool:
    if not set(by_rule.bends) & set(found.bends):
        return False
    if by_rule.code is Code.MIN_RADIUS:
        return found.cracks or found.code is Code.RADIUS_DIFFERS
    return by_rule.code in (Code.SHORT_FLANGE, Code.SHORT_HEM) and found.lack > 0


def _joined(by_rule: Fault, twins: Sequence[tuple[Fault, Finding]]) -> Fault:
    severities = (by_rule.severity, *(twin.severity for twin, _ in twins))
    messages, lack = [twin.message for twin, _ in twins], twins[0][1].lack
    if lack and by_rule.measured is not None:
        # The planner has tried every die, so its figure stands in place of the rule's.
        by_rule = replace(by_rule, required=by_rule.measured + lack)
    else:
        messages.insert(0, by_rule.message)
    message = reduce(lambda first, second: Message("{first} {second}", first=first, second=second), messages)
    return replace(by_rule, message=message, severity=min(severities, key=lambda severity: severity.rank))
