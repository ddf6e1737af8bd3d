"""`sheetmetal check`."""

from __future__ import annotations

from argparse import Namespace
from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from pathlib import Path

from ..core.checks.fault import Fault
from ..core.checks.rules import Rules
from ..core.drawings.fault_picture import fault_picture
from ..core.exchange.files.writing import write_file
from ..core.exchange.reports.report import Entry, notice_entry, unfolded_entry
from ..core.problems import Severity
from ..core.recognition.assembly import Outcome
from ..core.review.review import review
from ..core.sequencing.brake import Brake
from ..document import library
from .batch import exit_status, print_table, run_batch
from .choices import chosen_settings


def run(options: Namespace) -> int:
    rules = chosen_settings(Rules, "check_rules", options.rules, options.rule)
    reports = run_batch(options, partial(_checked, rules, library.brake(options.brake), options.time))
    print_table(reports, _listed)
    faults = [fault for report in reports for part in report.parts for fault in _faults_in(part)]
    ranks = (Severity(fault["severity"]).rank for fault in faults)
    fails = options.fail_on is not None and any(rank <= Severity(options.fail_on).rank for rank in ranks)
    return int(exit_status(reports) or fails)


def _checked(rules: Rules, brake: Brake, seconds: float, outcome: Outcome, name: str, stem: str, folder: Path) -> Entry:
    assert outcome.sheet is not None and outcome.flat is not None
    faults = review(outcome.sheet, rules, brake, seconds)
    picture = f"{stem}.faults.svg"
    write_file(folder / picture, fault_picture(outcome.flat, faults, name))
    told = {fault.message for fault in faults}
    remarks = [
        replace(notice, severity=Severity.NOTE) for notice in outcome.flat.warnings if notice.message not in told
    ]
    entries = [_fault_entry(number, fault) for number, fault in enumerate(faults, 1)]
    return {
        **unfolded_entry(name, outcome.flat, outcome.quantity, None),
        "warnings": [*entries, *map(notice_entry, remarks)],
        "faults": len(faults),
        "picture": picture,
    }


def _fault_entry(number: int, fault: Fault) -> Entry:
    spots = [[round(spot.real, 3), round(spot.imag, 3)] for spot in fault.spots]
    return {"number": number, **notice_entry(fault), "bends": list(fault.bends), "spots": spots}


def _faults_in(part: Entry) -> list[Entry]:
    """The rest of its warnings are those of unfolding."""
    return [warning for warning in part.get("warnings", ()) if "number" in warning]


def _listed(part: Entry) -> Iterator[str]:
    """The worst of each kind."""
    kinds: dict[str, list[Entry]] = {}
    for warning in part["warnings"]:
        kinds.setdefault(warning["code"], []).append(warning)
    for worst, *others in kinds.values():
        more = f" ({len(others)} more in the report)" if others else ""
        yield f"{worst.get('number', ''):>2} {worst['severity']:7}  {worst['message']}{more}"
