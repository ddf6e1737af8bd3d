"""Sheet Metal Shop's public API. `docs/scripting.md` describes it.

FreeCAD imports this package at every start, so each name is loaded only when it is used.
"""

from __future__ import annotations

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:  # for editors and type checkers
    from .api.checking import check, k_factor_from_test_bend, measure_k_factor
    from .api.exporting import (
        export_bend_list,
        export_dxf,
        export_glb,
        export_pdf,
        export_report,
        export_step,
        export_svg,
    )
    from .api.finding import edge_near, face_near
    from .api.nesting import export_nest, nest_files
    from .api.sequencing import plan_bends
    from .api.unfolding import unfold
    from .core.problems import Notice, SheetMetalError
    from .core.sequencing.plan import Plan
    from .core.sequencing.steps import Step
    from .document.bodies import make_part
    from .document.unfolded import Unfolded
    from .features.base import make_base
    from .features.base_shape import make_base_shape
    from .features.contour import make_contour_flange, make_mitre_flange
    from .features.convert import make_convert
    from .features.corners import make_bend_relief, make_closed_corner, make_corner_relief
    from .features.cuts import make_corner_break, make_cutout, make_perforation, make_punch
    from .features.flange import make_flange
    from .features.flat_pattern import develop_for_tools, make_flat_pattern
    from .features.folds import make_bend, make_fold, make_refold, make_unfold
    from .features.forms import make_collar, make_dimple, make_emboss, make_gusset, make_lance, make_louver, make_rib
    from .features.from_flat import import_flat, make_fold_from_flat
    from .features.hem import make_hem
    from .features.jog import make_jog
    from .features.loft import make_lofted_flange
    from .features.nest import make_nest, update_nest
    from .features.opposite_hand import make_opposite_hand
    from .features.paperwork import make_bend_list, make_drawing
    from .features.repeats import make_mirror, make_pattern
    from .features.rip import make_rip
    from .features.tabs import make_slot, make_tab, make_tab_and_slot

__version__ = "0.1.0"

_HOMES = {
    "Notice": "core.problems",
    "Plan": "core.sequencing.plan",
    "SheetMetalError": "core.problems",
    "Step": "core.sequencing.steps",
    "Unfolded": "document.unfolded",
    "check": "api.checking",
    "edge_near": "api.finding",
    "export_bend_list": "api.exporting",
    "export_dxf": "api.exporting",
    "export_glb": "api.exporting",
    "export_nest": "api.nesting",
    "export_pdf": "api.exporting",
    "export_report": "api.exporting",
    "export_step": "api.exporting",
    "export_svg": "api.exporting",
    "face_near": "api.finding",
    "import_flat": "features.from_flat",
    "k_factor_from_test_bend": "api.checking",
    "make_base": "features.base",
    "make_base_shape": "features.base_shape",
    "make_bend": "features.folds",
    "make_bend_list": "features.paperwork",
    "make_bend_relief": "features.corners",
    "make_closed_corner": "features.corners",
    "make_collar": "features.forms",
    "make_contour_flange": "features.contour",
    "make_convert": "features.convert",
    "make_corner_break": "features.cuts",
    "make_corner_relief": "features.corners",
    "make_cutout": "features.cuts",
    "make_dimple": "features.forms",
    "make_drawing": "features.paperwork",
    "make_emboss": "features.forms",
    "make_flange": "features.flange",
    "develop_for_tools": "features.flat_pattern",
    "make_flat_pattern": "features.flat_pattern",
    "make_fold": "features.folds",
    "make_fold_from_flat": "features.from_flat",
    "make_gusset": "features.forms",
    "make_hem": "features.hem",
    "make_jog": "features.jog",
    "make_lance": "features.forms",
    "make_lofted_flange": "features.loft",
    "make_louver": "features.forms",
    "make_mirror": "features.repeats",
    "make_mitre_flange": "features.contour",
    "make_nest": "features.nest",
    "make_opposite_hand": "features.opposite_hand",
    "make_part": "document.bodies",
    "make_pattern": "features.repeats",
    "make_perforation": "features.cuts",
    "make_punch": "features.cuts",
    "make_refold": "features.folds",
    "make_rib": "features.forms",
    "make_rip": "features.rip",
    "make_slot": "features.tabs",
    "make_tab": "features.tabs",
    "make_tab_and_slot": "features.tabs",
    "make_unfold": "features.folds",
    "measure_k_factor": "api.checking",
    "nest_files": "api.nesting",
    "plan_bends": "api.sequencing",
    "unfold": "api.unfolding",
    "update_nest": "features.nest",
}
__all__ = list(_HOMES)


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f"{__name__}.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return sorted([*__all__, "__version__"])
