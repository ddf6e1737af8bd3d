"""The parameters by which a part, or one feature of it, chooses its bend rule."""

from __future__ import annotations

from dataclasses import dataclass, field, replace
from typing import Any, TypeVar

from .. import parameters as declare
from ..parameters import LONGEST, Spec
from .bend_rule import BendRule
from .bend_table import saved_table
from .development import DEFAULT_K_FACTOR, K_FACTOR_RANGE
from .material import ASSUMED_STEEL, saved_material

Self = TypeVar("Self", bound="RuleSpec")


def material_name() -> Any:
    return declare.text("From the library. It gives the K-factors, the least radius and the density")


def _has_no_table(spec: Any) -> bool:
    return not getattr(spec, "bend_table", "")


@dataclass(frozen=True, kw_only=True)
class RuleSpec(Spec):
    """With nothing set, the rule is the sheet's."""

    k_factor: float = declare.number(
        DEFAULT_K_FACTOR,
        "Depth of the neutral layer, as a share of the thickness",
        *K_FACTOR_RANGE,
        automatic=lambda sheet: sheet.rule.square_k_factor(sheet.thickness, sheet.radius or sheet.thickness),
        applies=lambda spec: _has_no_table(spec) and not (spec.allowance or spec.deduction),
        advanced=True,
    )
    allowance: float = declare.length(
        0, "Flat length of each bend; 0 leaves it to the K-factor", least=0, applies=_has_no_table, advanced=True
    )
    deduction: float = declare.length(
        0,
        "What each bend takes off the sum of its legs' outside lengths; 0 leaves it to the K-factor",
        least=-LONGEST,
        applies=lambda spec: _has_no_table(spec) and not spec.allowance,
        advanced=True,
    )
    inherited: BendRule | None = field(default=None, repr=False)
    """The sheet's rule, once the K-factor has been taken from it."""

    def on(self: Self, sheet: Any) -> Self:
        return Spec.on(replace(self, inherited=sheet.rule) if self.k_factor is None else self, sheet)

    @property
    def rule(self) -> BendRule:
        if self.allowance or self.deduction:
            return BendRule(fixed_allowance=self.allowance or None, fixed_deduction=self.deduction or None)
        return self.inherited or BendRule(self.k_factor)


@dataclass(frozen=True, kw_only=True)
class PartRuleSpec(RuleSpec):
    """A material and a table are named, and their contents saved beside the names."""

    material: str = material_name()
    bend_table: str = declare.text(
        "A table from the library, a file, or the label of a spreadsheet in this document", advanced=True
    )
    din: bool = declare.flag(
        "Take the K-factor from DIN 6935, by the ratio of radius to thickness", applies=_has_no_table, advanced=True
    )
    material_data: str = declare.text("The material as it was when chosen", hidden=True)
    bend_table_data: str = declare.text("The table as it was when chosen", hidden=True)

    @property
    def sets_rule(self) -> bool:
        return any((self.k_factor, self.allowance, self.deduction, self.material, self.bend_table, self.din))

    @property
    def rule(self) -> BendRule:
        return BendRule(
            None if self.inherited else self.k_factor,
            saved_material(self.material_data) if self.material_data else ASSUMED_STEEL,
            self.din,
            self.allowance or None,
            self.deduction or None,
            saved_table(self.bend_table_data) if self.bend_table_data else None,
        )
