"""The bending plan of a document object."""

from __future__ import annotations

from collections.abc import Sequence

from ..core.exchange.files.writing import PathLike
from ..core.sequencing import plan
from ..document import library
from ..document.developed import current_sheet
from ..document.properties import DocumentObject


def plan_bends(
    part: DocumentObject,
    brake: PathLike | None = None,
    order: Sequence[int] | None = None,
    time: float = 20,
    for_tools: bool = False,
) -> plan.Plan:
    """Find in which order, and on which tools, a part is bent.

    Args:
        part: a feature, a Body, a flat pattern, any sheet metal solid of a document, or what `unfold` gave.
        brake: the name of a press brake, or its INI file. With none, it is the generic one.
        order: bend numbers, as on the drawing. If it is given, only that order is checked.
        time: the most seconds to search.
        for_tools: whether to develop the blank for the radii that the tools make, with the outside sizes as drawn.
            The exports that are given this plan then write that blank.

    Returns:
        A `Plan`. A part that cannot be bent raises nothing: the plan is not `feasible`, and has `reasons`.

    Raises:
        SheetMetalError: `BAD_VALUE`, for an unknown brake, or an order that leaves a bend out or names one that is not
            there; `BAD_FILE`, if the brake's file cannot be read; `NOT_SOLID`, `NOT_SHEET_METAL`, `NOT_DEVELOPABLE`,
            `NOT_VERIFIED` or `FLAT_OVERLAP`, if the part has no flat pattern; or the error that the part has.
    """
    return plan.plan_bends(current_sheet(part)[0], library.brake(brake), order, time, for_tools=for_tools)
