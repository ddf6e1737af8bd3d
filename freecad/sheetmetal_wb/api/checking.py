"""Asking of a document object whether it can be made, and of a test bend what its K-factor is."""

from __future__ import annotations

from collections.abc import Iterable
from pathlib import Path
from typing import Any

import FreeCAD

from ..core.checks.rules import Rules
from ..core.exchange.dxf.reading import read_dxf
from ..core.exchange.files.writing import PathLike
from ..core.materials.bend_rule import BendRule
from ..core.materials.trial_bend import TrialBend
from ..core.messages import Message
from ..core.parameters import Parameter, Unit
from ..core.problems import Notice
from ..core.review.review import PLANNING_TIME, review
from ..core.sheet.flat import flatten
from ..core.sheet.k_factor import k_factor_of
from ..document import library
from ..document.creation import checked_object
from ..document.developed import current_sheet, developed
from ..document.properties import DocumentObject, amended, spec_from_keywords
from ..document.proxy import up_to_date
from .reading.drawing_files import read_options

TEST_BEND_MEASUREMENTS = ("blank", "first_leg", "second_leg", "thickness", "radius")
"""A script must give these. Their declared defaults are only an example for the panel."""

_TIME = Parameter(Unit.NUMBER, PLANNING_TIME, "In seconds", least=0, keyword="time")


def check(
    part: DocumentObject,
    rules: PathLike | None = None,
    brake: PathLike | None = None,
    time: float = PLANNING_TIME,
    **limits: Any,
) -> list[Notice]:
    """Find what about a part falls short of a set of rules, or of what a brake can do. Keywords win over the set.

    Args:
        part: a feature, a Body, a flat pattern, any sheet metal solid of a document, or what `unfold` gave.
        rules: the name of a set of rules, such as "Punching", or its INI file. With none, it is "Default".
        brake: the name of a press brake, or its INI file. With none, it is the generic one.
        time: the most seconds to plan the bends. With 0 the brake is left out, and each bend has the usual die.

    Keyword Args:
        radius (0 to 1000, default 1): Least inner radius, as a multiple of the material's.
        die (mm, default 0): Opening of the V die; 0 takes the one that each bend is planned on.
        flange (0 to 1000, default 0.7): Least outside length of a flange, in die openings.
        open_hem (0 to 1000, default 4): Least outside length of an open hem, in thicknesses.
        closed_hem (0 to 1000, default 6): Least outside length of a closed hem, in thicknesses.
        relief (0 to 1000, default 0.5): Least width of a bend relief, in thicknesses.
        hole_to_die (0 to 1000, default 0.5): From a hole to a bend's centre line, in die openings.
        hole_to_bend (0 to 1000, default 0): From a hole to where a bend starts, in thicknesses.
        hole_to_edge (0 to 1000, default 0.5): From a hole to the blank's edge, in thicknesses.
        form_to_bend (0 to 1000, default 3): From a form to where a bend starts, in thicknesses.
        form_to_edge (0 to 1000, default 3): From a form to the blank's edge, in thicknesses.
        hole_size (0 to 1000, default 0.5): Least width of a hole, in thicknesses.
        notch (0 to 1000, default 0.5): Least width of a notch that is no bend relief, in thicknesses.
        web (0 to 1000, default 0.5): Least width of the metal between two cuts, in thicknesses.
        kerf (mm, default 0): Width of a cut; 0 takes 0.1 mm and 3 % of the thickness.
        countersink (0 to 1000, default 0.1): Least length of the bore under a countersink, in thicknesses.
        off_stock (0 to 100, default 2): How far the thickness may be from one that is sold, in per cent.
        stock_length (mm, default 3000): Length of the largest sheet.
        stock_width (mm, default 1500): Width of the largest sheet.

    A length may also be text, such as "0.5 in".

    Returns:
        A `Notice` for each fault, with a `severity` of "error", "warning" or "note", in that order. There are at most
        20 of a kind, and none for a sound part.

    Raises:
        SheetMetalError: `BAD_VALUE`, for an unknown set or brake, or a limit out of range; `BAD_FILE`, if the file of
            either cannot be read; `NOT_SOLID`, `NOT_SHEET_METAL`, `NOT_DEVELOPABLE`, `NOT_VERIFIED` or `FLAT_OVERLAP`,
            if the part has no flat pattern; or the error that the part has.
        TypeError: for a keyword that is not listed.
    """
    sheet, _ = current_sheet(part)
    chosen = library.settings(Rules, "check_rules", rules)
    return [*review(sheet, amended(chosen, limits), library.brake(brake), _TIME.checked(time))]


def k_factor_from_test_bend(**measurements: Any) -> float:
    """Work out the K-factor of a strip that was bent once and measured.

    Keyword Args:
        blank (mm, required): Length of the strip before it was bent.
        first_leg (mm, required): Outside length of one leg, to where the outer faces would meet.
        second_leg (mm, required): Outside length of the other leg.
        thickness (mm, required): Thickness of the strip, as measured.
        radius (mm, required): Inner radius that parts are drawn with.
        angle (degrees, 1 to 180, default 90): Angle bent through.

    A length may also be text, such as "0.5 in".

    Returns:
        The depth of the neutral layer, as a share of the thickness.

    Raises:
        SheetMetalError: `BAD_VALUE`, if a measurement is out of range, or together they give a K-factor that no bend
            has.
        TypeError: for a keyword that is not listed, or a required one that is missing.
    """
    if missing := [keyword for keyword in TEST_BEND_MEASUREMENTS if keyword not in measurements]:
        raise TypeError(Message("A test bend needs its {missing}.", missing=missing[0]))
    return spec_from_keywords(TrialBend, measurements).k_factor


def measure_k_factor(
    part: DocumentObject,
    path: PathLike,
    dxf_unit: str | None = None,
    dxf_gap: float | None = None,
    dxf_roles: Iterable[str] = (),
    dxf_reading: PathLike | None = None,
) -> float:
    """Find the K-factor with which the blank in a DXF file was developed from this folded part.

    Args:
        part: a feature, a Body or any sheet metal solid of a document.
        path: the DXF file of its blank.
        dxf_unit: "mm", "cm", "m" or "inch", in place of the unit that the file declares.
        dxf_gap: the widest gap in a contour that is closed, in mm.
        dxf_roles: what layers and colours mean, such as `["Marks=etch", "colour:red=cut"]`.
        dxf_reading: the name of a saved unit, gap and roles, or its INI file. The three above win over it.

    Returns:
        The depth of the neutral layer, as a share of the thickness.

    Raises:
        SheetMetalError: `BAD_FILE`, if the file cannot be read or no K-factor gives its blank; `BAD_SELECTION`, if the
            part has no bends; `MISSING_PACKAGE`, without ezdxf; `NOT_SOLID`, `NOT_SHEET_METAL`, `NOT_DEVELOPABLE`,
            `NOT_VERIFIED` or `FLAT_OVERLAP`, if the part has no flat pattern; or the error that the part has.
    """
    up_to_date(checked_object(part, "part"))
    drawing = read_dxf(Path(path), read_options(dxf_unit, dxf_gap, dxf_roles, dxf_reading))
    for notice in drawing.notices:
        FreeCAD.Console.PrintWarning(f"{notice}\n")
    return k_factor_of(drawing.region, lambda k_factor: flatten(developed(part, BendRule(k_factor))))
