"""What a plan says against a part, as faults."""

from __future__ import annotations

from ..checks.fault import Fault, fault_from
from ..messages import Message
from ..problems import Code, Notice, Severity
from ..sequencing.finding import Finding
from ..sequencing.plan import Plan, Verdict
from ..sheet.model import Sheet

_FAR_OUT = 1.0  # mm of a leg. Shops make up for their tools' radius unasked, but past this the bend has another shape
_WARNINGS = (Code.POOR_SUPPORT, Code.NO_GAUGE_EDGE, Code.AFTER_BENDING)


def faults_at_brake(sheet: Sheet, plan: Plan) -> list[tuple[Fault, Finding]]:
    """Each with what it is made from."""
    if plan.verdict is Verdict.NOT_FOUND:
        message = Message("No order of bends was found in the time, but there may be one. Plan the bends to find out.")
        return [(Fault(Code.TIMED_OUT, message, severity=Severity.NOTE), plan.reasons[0])]
    findings = (*plan.reasons, *plan.warnings)
    return [(fault_from(finding, _severity(finding), sheet, finding.bends), finding) for finding in findings]


def _severity(notice: Notice) -> Severity:
    if notice.code is Code.BEND_BLOCKED:
        return Severity.ERROR
    is_far_out = notice.code is Code.RADIUS_DIFFERS and (notice.measured or 0) > _FAR_OUT
    return Severity.WARNING if is_far_out or notice.code in _WARNINGS else Severity.NOTE
