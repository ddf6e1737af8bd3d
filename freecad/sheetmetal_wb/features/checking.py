"""Asking of a document object whether it can be made, and of a test bend what its K-factor is."""

from __future__ import annotations

from typing import Any

from ..core.checks import check as checks
from ..core.checks.rules import Rules
from ..core.exchange.files import PathLike
from ..core.materials.trial_bend import TrialBend
from ..core.problems import Notice
from . import library
from .exporting import current_sheet
from .properties import DocumentObject, amended, spec_from_keywords


def check(part: DocumentObject, rules: PathLike | None = None, **limits: Any) -> list[Notice]:
    """What about a part falls short of a set of rules. Keywords win over the set."""
    return checks.check(current_sheet(part)[0], amended(library.settings(Rules, "check_rules", rules), limits))


def k_factor_from_test_bend(**measurements: Any) -> float:
    """The K-factor of a strip bent once: `blank`, `first_leg`, `second_leg`, `thickness`, `radius`, `angle`."""
    if missing := [
        one for one in ("blank", "first_leg", "second_leg", "thickness", "radius") if one not in measurements
    ]:
        raise TypeError(f"A test bend needs its {missing[0]}.")
    return spec_from_keywords(TrialBend, measurements).k_factor
