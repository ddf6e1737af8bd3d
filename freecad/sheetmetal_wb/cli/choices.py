"""The rules and settings that flags name."""

from __future__ import annotations

from argparse import Namespace
from collections.abc import Iterable
from dataclasses import replace

from ..core.drawings.drawing_options import DrawingOptions
from ..core.exchange.files.packages import check_installed
from ..core.exchange.files.settings import AnySpec, typed_values
from ..core.materials.bend_rule import BendRule
from ..document import library


def chosen_rule(options: Namespace) -> BendRule | None:
    """None, if the flags leave it to each document."""
    return library.bend_rule(options.k_factor, options.material, options.bend_table, options.din)


def chosen_settings(spec: type[AnySpec], kind: str, name: str | None, pairs: Iterable[tuple[str, str]]) -> AnySpec:
    return replace(library.settings(spec, kind, name), **typed_values(spec, dict(pairs)))


def chosen_drawing(options: Namespace, quantity: int = 0) -> DrawingOptions:
    return DrawingOptions(
        paper=options.paper,
        units=options.pdf_units,
        tolerances=options.tolerances,
        revision=options.revision,
        date=options.date,
        quantity=quantity,
    )


def require_ezdxf() -> None:
    """Refuse the whole run if it is missing."""
    check_installed("ezdxf", "DXF files")


def require_matplotlib() -> None:
    check_installed("matplotlib", "Drawings")
