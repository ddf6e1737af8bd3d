"""Arguments and exit status: 0 all done, 1 some part refused, 2 bad usage."""

from __future__ import annotations

import argparse
import math
import re
import sys
from collections.abc import Callable, Sequence
from importlib import import_module
from pathlib import Path

from .. import __version__
from ..core.exchange.files.sizes import typed_length, typed_size
from ..core.materials.development import DEFAULT_K_FACTOR, K_FACTOR_RANGE
from ..core.problems import SheetMetalError
from ..core.workers import CORES

Parser = argparse.ArgumentParser

_LONGEST = 1e5  # mm

_LOADED_AHEAD = {"unfold": ["ezdxf"], "sequence": ["ezdxf"]}
"""What a command's workers import late, and would otherwise load within their first file's time."""


def _ranged(kind: Callable[[str], float], least: float, most: float) -> Callable[[str], float]:
    def parse(text: str) -> float:
        try:
            if least <= (value := kind(text.replace(",", "."))) <= most:
                return value
        except ValueError:
            pass
        raise argparse.ArgumentTypeError(f"{text!r} is not a number from {least:g} to {most:g}")

    return parse


def _length(text: str) -> float:
    length = typed_length(text)
    if length is None or not 0 <= length <= _LONGEST:
        raise argparse.ArgumentTypeError(f"{text!r} is not a length from 0 to {_LONGEST:g} mm, such as 3 or 0.25in")
    return length


def _priced(text: str) -> tuple[str, float | None]:
    """What stands before `@`, and the price after it. Three decimals could be thousands, as in 1,200."""
    stock, at, price = text.partition("@")
    if at and not re.fullmatch(r"\d{1,9}([.,]\d{1,2})?", price.strip()):
        raise argparse.ArgumentTypeError(f"{text!r} does not end in a price such as @120 or @84.50, with no currency")
    return stock, float(price.replace(",", ".")) if at else None


def _coil(text: str) -> tuple[float, float, None, float | None]:
    width, price = _priced(text)
    return math.inf, _length(width), None, price


def _sheet(text: str) -> tuple[float, float, int | None, float | None]:
    stock, price = _priced(text)
    sides, colon, count = stock.partition(":")
    size = typed_size(sides)
    if size is None or (colon and not re.fullmatch(r"\d{1,9}", count.strip())):
        raise argparse.ArgumentTypeError(f"{text!r} is not a size such as 2500x1250, 48x96in or, of three, 2500x1250:3")
    return *size, int(count) if colon else None, price


def _setting(text: str) -> tuple[str, str]:
    key, equals, value = text.partition("=")
    if not equals:
        raise argparse.ArgumentTypeError(f"{text!r} is not KEY=VALUE")
    return key, value


def _order(text: str) -> list[int]:
    if not re.fullmatch(r"\d{1,6}([ ,]+\d{1,6})*", text.strip()):
        raise argparse.ArgumentTypeError(f"{text!r} is not a list of bend numbers")
    return [int(word) for word in re.findall(r"\d+", text)]


def _numbers(form: str, pattern: str) -> Callable[[str], list[float]]:
    def parse(text: str) -> list[float]:
        if not (found := re.fullmatch(pattern.replace("N", r"\s*(\d{1,6}(?:\.\d+)?)\s*"), text.lower())):
            raise argparse.ArgumentTypeError(f"{text!r} is not {form}")
        return [float(number) for number in found.groups() if number]

    return parse


def _add_nesting(command: Parser) -> None:
    add = command.add_argument
    add(
        "--sheet",
        type=_sheet,
        action="append",
        default=[],
        metavar="LxW[:COUNT][@PRICE]",
        help="a size in stock, in mm or as 48x96in; if repeated, sizes are chosen by area, or by the price of a sheet",
    )
    add("--coil", type=_coil, metavar="WIDTH[@PRICE]", help="with the price of a metre")
    add("--remnant", type=Path, action="append", default=[], metavar="FILE.dxf", help="an offcut to use first")
    zone = _numbers("X,Y,LENGTHxWIDTH", "N,N,N[x×*,]N")
    add("--keep-out", type=zone, action="append", default=[], metavar="X,Y,LxW", help="a clamp's place on each sheet")
    add("--spacing", type=_length, metavar="MM", help="between parts (default: 3)")
    add("--kerf", type=_length, metavar="MM", help="the width of a cut; parts stay two apart (default: 0)")
    add("--margin", type=_length, metavar="MM", help="from the stock's edge (default: 5)")
    for edge in ("left", "right", "bottom", "top"):
        add(f"--margin-{edge}", type=_length, metavar="MM", help="at that edge, in place of --margin")
    add("--time", type=_ranged(float, 0, 86400), metavar="SECONDS", help="to search (default: 10)")
    add(
        "--steps",
        type=_ranged(int, 1, 2**31 - 1),
        metavar="N",
        help="search for so many moves, to get the same layout again",
    )
    add("--seed", type=_ranged(int, 0, 2**31 - 1), metavar="N")
    add(
        "--strategy",
        type=lambda text: text.replace("-", " "),
        choices=["true shape", "boxes"],
        metavar="true-shape|boxes",
        help="boxes packs bounding boxes, at once",
    )
    add("--rotation-step", type=_ranged(float, 0, 360), metavar="DEGREES", help="0 is any angle (default: 90)")
    add("--no-straighten", dest="straighten", action="store_false", help="do not square up parts drawn at an angle")
    add("--no-holes", dest="in_holes", action="store_false", help="put no part inside another's hole")
    add("--mirror", action="store_true", help="let parts lie face down")
    add("--common-line", action="store_true", help="let straight edges meet, and cut each shared one once")


def _add_reading(command: Parser, files: str = "STEP, IGES, BREP or FCStd, or a folder") -> None:
    add = command.add_argument
    add("files", nargs="+", type=Path, metavar="FILE", help=files)
    add("--out", required=True, type=Path, metavar="DIR", help="the folder to write in")
    usual = f"(default: a document's own, the material's, or {DEFAULT_K_FACTOR})"
    add("--k-factor", type=_ranged(float, *K_FACTOR_RANGE), metavar="K", help=f"for every bend {usual}")
    add("--din", action="store_true", help="take the K-factor from DIN 6935")
    add("--material", metavar="NAME", help="from the library, or an INI file")
    add("--bend-table", metavar="FILE", help="CSV, XLSX, SolidWorks or Inventor, or a name from the library")
    add(
        "--jobs",
        type=_ranged(int, 1, 256),
        default=CORES,
        metavar="N",
        help="processes (default: all cores)",
    )
    add(
        "--timeout",
        type=_ranged(float, 0.01, 86400),
        default=120,
        metavar="SECONDS",
        help="for one file (default: 120)",
    )


def _add_drawings(command: Parser) -> None:
    add = command.add_argument
    add("--dxf-unit", type=str.lower, choices=["mm", "cm", "m", "inch"], help="of the drawings, whatever they declare")
    add("--dxf-gap", type=_length, metavar="MM", help="the widest gap to close (default: 0.1)")
    add(
        "--dxf-role",
        action="append",
        default=[],
        metavar="LAYER=ROLE",
        help="or colour:COLOUR=ROLE; cut, etch, bend, bend-up, bend-down, form or ignore; may be repeated",
    )
    add("--dxf-reading", metavar="NAME", help="a saved unit, gap and roles from the library, or an INI file")


def _add_paperwork(command: Parser) -> None:
    add = command.add_argument
    add("--paper", type=str.lower, choices=["a4", "a3", "letter", "tabloid"], default="a4")
    add("--pdf-units", type=str.lower, choices=["mm", "inch"], default="mm", help="of every size in the PDF")
    add("--tolerances", default="", metavar="TEXT", help="the drawing's note, such as 'ISO 2768-m'")
    add("--revision", default="", metavar="TEXT", help="for the drawing's title block")
    add("--date", default="", metavar="TEXT", help="likewise (default: today)")


def _add_settings(command: Parser, named: str, single: str, what: str) -> None:
    command.add_argument(named, metavar="NAME", help=f"a set of {what}s from the library, or an INI file")
    command.add_argument(single, type=_setting, action="append", default=[], metavar="KEY=VALUE", help=f"one {what}")


def _add_checking(command: Parser) -> None:
    _add_reading(command)
    _add_settings(command, "--rules", "--rule", "rule")
    add = command.add_argument
    add("--brake", metavar="NAME", help="from the library, or an INI file (default: generic)")
    add(
        "--time",
        type=_ranged(float, 0, 86400),
        default=3,
        metavar="SECONDS",
        help="to plan one part's bends; 0 leaves the brake out (default: 3)",
    )
    add("--fail-on", choices=["error", "warning", "note"], help="exit with 1 if a part has such a fault, or a worse")
    add("--strict", dest="fail_on", action="store_const", const="warning", help="the same as --fail-on warning")


def parser() -> Parser:
    top = Parser(prog="sheetmetal", description="Flat patterns from sheet metal parts.")
    top.add_argument("--version", action="version", version=f"Sheet Metal Shop {__version__}")
    commands = top.add_subparsers(dest="command", required=True)

    unfold = commands.add_parser("unfold", help="write a DXF, a picture and a report for each part")
    _add_reading(unfold)
    _add_settings(unfold, "--dxf-preset", "--dxf", "DXF option")
    unfold.add_argument(
        "--also",
        choices=["pdf", "csv", "step", "glb"],
        action="append",
        default=[],
        help="the bend drawing, the list of bends, or the folded part; may be repeated",
    )
    unfold.add_argument(
        "--stages",
        action="store_true",
        help="draw what each stage of recognition found in each solid, as for a bug report",
    )

    sequence = commands.add_parser("sequence", help="plan the order of bends and their tools")
    _add_reading(sequence)
    _add_settings(sequence, "--dxf-preset", "--dxf", "DXF option")
    sequence.add_argument("--brake", metavar="NAME", help="from the library, or an INI file (default: generic)")
    sequence.add_argument(
        "--order", type=_order, metavar="3,1,2", help="check this order of bends, and search for no other"
    )
    sequence.add_argument(
        "--time", type=_ranged(float, 0, 86400), default=20, metavar="SECONDS", help="for one part (default: 20)"
    )
    sequence.add_argument(
        "--for-tools", action="store_true", help="develop the blank for the radii that the tools make"
    )
    for command in (unfold, sequence):
        _add_paperwork(command)

    _add_checking(commands.add_parser("check", help="report what would be hard to make, and mark it on a picture"))

    nest = commands.add_parser("nest", help="lay parts out on sheets or coil, ready to cut")
    _add_reading(
        nest,
        "a part, a DXF, SVG or DWG file, a job list, a folder or a zip; lid.step:4 is four, and lid.step:4:high gives "
        "them a priority: urgent, 1 or high, 2, 3 and so on, normal, low or filler, from first to last",
    )
    _add_nesting(nest)
    _add_drawings(nest)
    _add_settings(nest, "--dxf-preset", "--dxf", "DXF option")

    measure = commands.add_parser("k-factor", help="tell the K-factor with which a part's flat pattern was made")
    measure.add_argument("part", type=Path, metavar="PART", help="the folded part: STEP, IGES, BREP or FCStd")
    measure.add_argument("flat", type=Path, metavar="FLAT.dxf")
    _add_drawings(measure)

    trial = commands.add_parser("test-bend", help="tell the K-factor of a strip that you have bent and measured")
    length = _ranged(float, 0, 1e5)
    trial.add_argument("--blank", type=length, required=True, metavar="MM", help="its length before bending")
    trial.add_argument("--legs", type=length, nargs=2, required=True, metavar="MM", help="their outside lengths")
    trial.add_argument("--thickness", type=length, required=True, metavar="MM")
    trial.add_argument("--radius", type=length, required=True, metavar="MM", help="the inner one")
    trial.add_argument("--angle", type=_ranged(float, 1, 180), default=90, help="bent through (default: 90)")
    return top


def _workers_needed(options: argparse.Namespace) -> int:
    """At least. They start while this process loads its own modules."""
    if options.command == "nest":
        return int(options.jobs)
    if hasattr(options, "files"):
        return int(min(options.jobs, sum(options.jobs if path.is_dir() else 1 for path in options.files)))
    return int(options.command == "k-factor")


def main(arguments: Sequence[str] | None = None) -> int:
    options = parser().parse_args(arguments)
    module = f"{__package__}.{options.command.replace('-', '_')}"
    try:
        from ..core.workers.worker import start_ahead  # the launcher needs only the parser

        start_ahead(_workers_needed(options), [module, *_LOADED_AHEAD.get(options.command, ())])
        # Only now, since FreeCAD's kernel is not needed to print help.
        return int(import_module(module).run(options))
    except SheetMetalError as error:
        print(f"sheetmetal: {error}", file=sys.stderr)
        return 2
    except KeyboardInterrupt:
        print("sheetmetal: interrupted", file=sys.stderr)
        return 130
