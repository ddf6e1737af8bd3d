"""What a plan says against a part, as faults."""

from __future__ import annotations

import re

from ..checks.fault import Fault, fault_from
from ..messages import Message
from ..problems import Code, Notice, Severity
from ..sequencing.plan import Plan, Verdict
from ..sheet.model import Sheet

_FAR_OUT = 1.0  # mm of a leg. Shops make up for their tools' radius unasked, but past this the bend has another shape
_WARNINGS = (Code.POOR_SUPPORT, Code.NO_GAUGE_EDGE, Code.AFTER_BENDING)
_SUBJECT = re.compile(r"Bends? (\d+(?:, \d+)*)")
"""How the planner begins what it says of certain bends."""


def faults_at_brake(sheet: Sheet, plan: Plan) -> list[Fault]:
    if plan.verdict is Verdict.NOT_FOUND:
        message = Message("No order of bends was found in the time, but there may be one. Plan the bends to find out.")
        return [Fault(Code.TIMED_OUT, message, severity=Severity.NOTE)]
    errors = [fault_from(reason, Severity.ERROR, sheet, _bends_in(reason)) for reason in plan.reasons]
    return [*errors, *(fault_from(notice, _severity(notice), sheet, _bends_in(notice)) for notice in plan.warnings)]


def _severity(notice: Notice) -> Severity:
    is_far_out = notice.code is Code.RADIUS_DIFFERS and (notice.measured or 0) > _FAR_OUT
    return Severity.WARNING if is_far_out or notice.code in _WARNINGS else Severity.NOTE


def _bends_in(notice: Notice) -> tuple[int, ...]:
    found = _SUBJECT.match(notice.message)
    return tuple(map(int, found[1].split(", "))) if found else ()
