"""`sheetmetal unfold`."""

from __future__ import annotations

from argparse import Namespace
from dataclasses import replace
from functools import partial
from pathlib import Path

from ..core.drawings.svg import write_svg
from ..core.exchange.bend_list import write_bend_list
from ..core.exchange.cad.solid_files import write_glb, write_step
from ..core.exchange.dxf.options import DxfOptions
from ..core.exchange.dxf.writing import write_dxf
from ..core.exchange.reports.report import Entry, unfolded_entry
from ..core.recognition.assembly import Outcome
from .batch import exit_status, print_table, run_batch
from .choices import chosen_drawing, chosen_settings, require_ezdxf, require_matplotlib
from .stages import draw_stages


def run(options: Namespace) -> int:
    require_ezdxf()
    if "pdf" in options.also:
        require_matplotlib()
    dxf = chosen_settings(DxfOptions, "dxf_presets", options.dxf_preset, options.dxf)
    reports = run_batch(options, partial(_write_part, options, dxf), with_list=True)
    print_table(reports)
    if options.stages:
        draw_stages(options)
    return exit_status(reports)


def _write_part(options: Namespace, dxf: DxfOptions, outcome: Outcome, name: str, stem: str, folder: Path) -> Entry:
    assert outcome.sheet is not None and outcome.flat is not None

    def path(ending: str) -> Path:
        return folder / f"{stem}.{ending}"

    write_dxf(outcome.flat, path("dxf"), dxf, name)
    write_svg(outcome.sheet, name, path("svg"))
    flat = outcome.flat
    if "pdf" in options.also:
        from ..core.drawings.bend_drawing import bend_drawing  # every run would wait for these to load
        from ..core.drawings.pdf import write_pdf

        drawing = chosen_drawing(options, outcome.quantity)
        notices = write_pdf(bend_drawing(outcome.sheet, name, drawing.paper, options=drawing), name, path("pdf"))
        flat = replace(flat, warnings=(*flat.warnings, *notices))
    if "csv" in options.also:
        write_bend_list(outcome.flat, path("bends.csv"))
    for ending, write in (("step", write_step), ("glb", write_glb)):
        if ending in options.also:
            # Not STEM.step, which may be the very file that was read.
            write(outcome.solid, name, path(f"folded.{ending}"))
    return unfolded_entry(name, flat, outcome.quantity, f"{stem}.dxf", dxf)
