"""Sheet Metal Shop's public API. `docs/scripting.md` describes it.

FreeCAD imports this package at every start, so each name is loaded only when it is used.
"""

from __future__ import annotations

from importlib import import_module
from typing import Any

__version__ = "0.1.0"

_HOMES = {
    "SheetMetalError": "core.problems",
    "check": "features.checking",
    "edge_near": "features.finding",
    "export_bend_list": "features.exporting",
    "export_dxf": "features.exporting",
    "export_glb": "features.exporting",
    "export_nest": "features.nest",
    "export_pdf": "features.exporting",
    "export_report": "features.exporting",
    "export_step": "features.exporting",
    "export_svg": "features.exporting",
    "face_near": "features.finding",
    "import_flat": "features.from_flat",
    "k_factor_from_test_bend": "features.checking",
    "make_base": "features.base",
    "make_base_shape": "features.base_shape",
    "make_bend": "features.folds",
    "make_bend_list": "features.paperwork",
    "make_bend_relief": "features.corners",
    "make_closed_corner": "features.corners",
    "make_contour_flange": "features.contour",
    "make_convert": "features.convert",
    "make_corner_break": "features.cuts",
    "make_corner_relief": "features.corners",
    "make_cutout": "features.cuts",
    "make_dimple": "features.forms",
    "make_drawing": "features.paperwork",
    "make_emboss": "features.forms",
    "make_flange": "features.flange",
    "make_flat_pattern": "features.flat_pattern",
    "make_fold": "features.folds",
    "make_fold_from_flat": "features.from_flat",
    "make_hem": "features.hem",
    "make_jog": "features.jog",
    "make_lance": "features.forms",
    "make_lofted_flange": "features.loft",
    "make_louver": "features.forms",
    "make_mitre_flange": "features.contour",
    "make_nest": "features.nest",
    "make_perforation": "features.cuts",
    "make_punch": "features.cuts",
    "make_refold": "features.folds",
    "make_rib": "features.forms",
    "make_slot": "features.tabs",
    "make_tab": "features.tabs",
    "make_tab_and_slot": "features.tabs",
    "make_unfold": "features.folds",
    "measure_k_factor": "features.from_flat",
    "nest_files": "features.nest",
    "plan_bends": "features.sequencing",
    "update_nest": "features.nest",
}
__all__ = list(_HOMES)


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f"{__name__}.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return sorted([*__all__, "__version__"])
