"""Arguments and exit status: 0 all done, 1 some part refused, 2 bad usage."""

from __future__ import annotations

import argparse
import os
import sys
from collections.abc import Callable, Sequence
from pathlib import Path

from .. import __version__
from ..core.materials.bend_rule import DEFAULT_K_FACTOR, K_FACTOR_RANGE
from ..core.problems import SheetMetalError


def _ranged(kind: Callable[[str], float], least: float, most: float) -> Callable[[str], float]:
    def parse(text: str) -> float:
        try:
            if least <= (value := kind(text.replace(",", "."))) <= most:
                return value
        except ValueError:
            pass
        raise argparse.ArgumentTypeError(f"{text!r} is not a number from {least:g} to {most:g}")

    return parse


def parser() -> argparse.ArgumentParser:
    top = argparse.ArgumentParser(prog="sheetmetal", description="Flat patterns from sheet metal parts.")
    top.add_argument("--version", action="version", version=f"Sheet Metal Shop {__version__}")
    commands = top.add_subparsers(dest="command", required=True)
    unfold = commands.add_parser(
        "unfold",
        help="write a DXF, a picture and a report for each part",
        description="Writes STEM.dxf, STEM.svg and STEM.json for each file, and parts.csv for all.",
    )
    unfold.add_argument("files", nargs="+", type=Path, metavar="FILE", help="STEP, IGES, BREP or FCStd, or a folder")
    unfold.add_argument("--out", required=True, type=Path, metavar="DIR", help="the folder to write in")
    unfold.add_argument(
        "--k-factor",
        type=_ranged(float, *K_FACTOR_RANGE),
        metavar="K",
        help=f"for every bend (default: a document's own, or else {DEFAULT_K_FACTOR})",
    )
    unfold.add_argument(
        "--jobs",
        type=_ranged(int, 1, 256),
        default=os.cpu_count() or 1,
        metavar="N",
        help="files at once (default: all cores)",
    )
    unfold.add_argument(
        "--timeout",
        type=_ranged(float, 0.01, 86400),
        default=120,
        metavar="SECONDS",
        help="for one file (default: 120)",
    )
    measure = commands.add_parser("k-factor", help="tell the K-factor with which a part's flat pattern was made")
    measure.add_argument("part", type=Path, metavar="PART", help="the folded part: STEP, IGES, BREP or FCStd")
    measure.add_argument("flat", type=Path, metavar="FLAT.dxf")
    return top


def main(arguments: Sequence[str] | None = None) -> int:
    options = parser().parse_args(arguments)
    try:
        # FreeCAD's kernel is not needed to print help.
        if options.command == "k-factor":
            from .k_factor import print_k_factor

            return print_k_factor(options.part, options.flat)
        from .unfold import unfold_files

        return unfold_files(options.files, options.out, options.k_factor, options.jobs, options.timeout)
    except SheetMetalError as error:
        print(f"sheetmetal: {error}", file=sys.stderr)
        return 2
    except KeyboardInterrupt:
        print("sheetmetal: interrupted", file=sys.stderr)
        return 130
