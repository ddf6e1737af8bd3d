"""`sheetmetal sequence`."""

from __future__ import annotations

from argparse import Namespace
from dataclasses import replace
from functools import partial
from pathlib import Path

from ..core.drawings.bend_drawing import Paper, bend_drawing
from ..core.drawings.pdf import write_pdf
from ..core.drawings.plan_report import plan_entry
from ..core.drawings.setup_sheet import setup_sheet
from ..core.exchange.bend_list import write_bend_list
from ..core.exchange.dxf.options import DxfOptions
from ..core.exchange.dxf.writing import write_dxf
from ..core.exchange.reports.report import Entry, unfolded_entry
from ..core.recognition.assembly import Outcome
from ..core.sequencing.brake import Brake
from ..core.sequencing.plan import plan_bends
from ..core.sheet.flat import flatten
from ..document import library
from .batch import exit_status, print_table, run_batch
from .choices import chosen_drawing, chosen_settings, require_ezdxf, require_matplotlib


def run(options: Namespace) -> int:
    require_ezdxf()
    require_matplotlib()
    dxf = chosen_settings(DxfOptions, "dxf_presets", options.dxf_preset or "Press brake", options.dxf)
    reports = run_batch(options, partial(_planned, options, library.brake(options.brake), dxf))
    print_table(reports)
    plans = [part["sequence"] for report in reports for part in report.parts if "sequence" in part]
    return int(exit_status(reports) or not all(plan["feasible"] for plan in plans))


def _planned(
    options: Namespace, brake: Brake, dxf: DxfOptions, outcome: Outcome, name: str, stem: str, folder: Path
) -> Entry:
    assert outcome.sheet is not None and outcome.flat is not None
    plan = plan_bends(outcome.sheet, brake, options.order, options.time, for_tools=options.for_tools)
    blank, paper = plan.blank_of(outcome.sheet), Paper(options.paper)
    flat = plan.numbered(outcome.flat if blank is outcome.sheet else flatten(blank))
    write_dxf(flat, folder / f"{stem}.dxf", dxf, name)
    write_bend_list(flat, folder / f"{stem}.bends.csv")
    drawing = chosen_drawing(options, outcome.quantity)
    pages = [*bend_drawing(outcome.sheet, name, paper, flat, drawing), *setup_sheet(plan, name, paper, drawing)]
    notices = write_pdf(pages, name, folder / f"{stem}.pdf")
    flat = replace(flat, warnings=(*flat.warnings, *notices))
    return {
        **unfolded_entry(name, flat, outcome.quantity, f"{stem}.dxf", dxf),
        "sequence": plan_entry(plan, blank),
    }
