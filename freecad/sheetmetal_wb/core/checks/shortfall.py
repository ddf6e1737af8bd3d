"""A measure that is less than a rule requires."""

from __future__ import annotations

from typing import NamedTuple

from ..problems import Code, Severity

SLACK = 0.005
"""In mm. A part drawn right on a limit passes."""


class Shortfall(NamedTuple):
    """`at` is a point of the flat pattern. The message is `subject`, the two values, then `remedy`."""

    code: Code
    subject: str
    measured: float
    required: float
    remedy: str
    at: complex
    bend: int | None = None
    severity: Severity = Severity.WARNING
