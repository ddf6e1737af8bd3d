"""The rules and settings that flags name."""

from __future__ import annotations

from argparse import Namespace
from collections.abc import Iterable
from dataclasses import replace

from ..core.exchange.settings import AnySpec, typed_values
from ..core.materials.bend_rule import BendRule
from ..core.materials.material import ASSUMED_STEEL
from ..features import library


def chosen_rule(options: Namespace) -> BendRule | None:
    """None, if the flags leave it to each document."""
    if not (options.k_factor or options.material or options.din or options.bend_table):
        return None
    material = library.material(options.material) if options.material else ASSUMED_STEEL
    table = library.bend_table(options.bend_table) if options.bend_table else None
    return BendRule(options.k_factor, material, options.din, table=table)


def chosen_settings(spec: type[AnySpec], kind: str, name: str | None, pairs: Iterable[tuple[str, str]]) -> AnySpec:
    return replace(library.settings(spec, kind, name), **typed_values(spec, dict(pairs)))
