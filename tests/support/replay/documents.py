"""The files of a document object's plan, as `sheetmetal sequence` would write them."""

import json
from pathlib import Path

import freecad.sheetmetal_wb as sm
from freecad.sheetmetal_wb.core.drawings.plan_report import plan_entry
from freecad.sheetmetal_wb.core.exchange.dxf.writing import write_dxf
from freecad.sheetmetal_wb.core.exchange.reports.report import unfolded_entry
from freecad.sheetmetal_wb.core.sheet.flat import flatten
from freecad.sheetmetal_wb.document.developed import current_sheet

from .plan import faults_of

STEM = "part"


def plan_files(sheet, folder, plan):
    """Writes part.dxf and part.json, and gives the part's entry as it is read back."""
    blank, report = plan.blank_of(sheet), Path(folder, f"{STEM}.json")
    flat = plan.numbered(flatten(blank))
    write_dxf(flat, Path(folder, f"{STEM}.dxf"))
    entry = {**unfolded_entry(STEM, flat, 1, f"{STEM}.dxf"), "sequence": plan_entry(plan, blank)}
    report.write_text(json.dumps({"parts": [entry]}))
    return json.loads(report.read_text())["parts"][0]


def written(part, folder, plan):
    """As `plan_files`, with the solid as part.step."""
    sm.export_step(part, Path(folder, f"{STEM}.step"))
    return plan_files(current_sheet(part)[0], folder, plan)


def replayed(part, folder, brake=None, for_tools=False, order=None):
    """The part's plan, which must work and replay with no fault. `brake` is an INI file."""
    plan = sm.plan_bends(part, brake, order, for_tools=for_tools)
    assert plan.feasible, [reason.message for reason in plan.reasons]
    faults = faults_of(folder, STEM, written(part, folder, plan), brake=brake)
    assert not faults, "\n".join(faults)
    return plan
