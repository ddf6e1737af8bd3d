"""A fault that both a rule and the planner find is listed once, under the rule's code."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import replace
from functools import reduce

from ..checks.fault import Fault
from ..messages import Message
from ..problems import Code

# The planner has one code for all that blocks a bend, so its causes are told apart by their words.
_TOO_SHORT = re.compile(r"Lengthen the flange by ([\d.]+) mm")
_CRACKS = re.compile(r" cracks ")
_SAME_CAUSE = {Code.SHORT_FLANGE: _TOO_SHORT, Code.SHORT_HEM: _TOO_SHORT, Code.MIN_RADIUS: _CRACKS}


def merged(by_rules: Sequence[Fault], at_brake: Sequence[Fault]) -> list[Fault]:
    faults = []
    for fault in by_rules:
        twins = [other for other in at_brake if _are_one(fault, other)]
        faults.append(_joined(fault, twins) if twins else fault)
    return [*faults, *(other for other in at_brake if not any(_are_one(fault, other) for fault in by_rules))]


def _are_one(by_rule: Fault, at_brake: Fault) -> bool:
    if not set(by_rule.bends) & set(at_brake.bends):
        return False
    if at_brake.code is Code.BEND_BLOCKED:
        return by_rule.code in _SAME_CAUSE and bool(_SAME_CAUSE[by_rule.code].search(at_brake.message))
    return (by_rule.code, at_brake.code) == (Code.MIN_RADIUS, Code.RADIUS_DIFFERS)


def _joined(by_rule: Fault, twins: Sequence[Fault]) -> Fault:
    severity = min((fault.severity for fault in (by_rule, *twins)), key=lambda severity: severity.rank)
    messages = [twin.message for twin in twins]
    lack = _TOO_SHORT.search(messages[0])
    if lack and by_rule.measured is not None:
        # The planner has tried every die, so its figure stands in place of the rule's.
        by_rule = replace(by_rule, required=by_rule.measured + float(lack[1]))
    else:
        messages.insert(0, by_rule.message)
    message = reduce(lambda first, second: Message("{first} {second}", first=first, second=second), messages)
    return replace(by_rule, message=message, severity=severity)
