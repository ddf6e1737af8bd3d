"""How much flat length a bend uses."""

from __future__ import annotations

from dataclasses import dataclass

from ..problems import Code, SheetMetalError

DEFAULT_K_FACTOR = 0.4
"""Air-bent mild steel with a radius near its thickness."""

STEEL_DENSITY = 7.85e-6
"""In kg/mm³."""

K_FACTOR_RANGE = (0.01, 1.0)


@dataclass(frozen=True)
class BendRule:
    """`k_factor` is the depth of the neutral layer below the inner face, as a share of the thickness."""

    k_factor: float = DEFAULT_K_FACTOR

    def __post_init__(self) -> None:
        least, most = K_FACTOR_RANGE
        if not least <= self.k_factor <= most:
            raise SheetMetalError(
                Code.BAD_VALUE,
                f"The K-factor is {self.k_factor:g}, but must be from {least:g} to {most:g}. "
                "Most bends lie between 0.3 and 0.5.",
            )

    @classmethod
    def giving(cls, allowance: float, thickness: float, radius: float, angle: float) -> BendRule:
        """The rule under which one bend has this allowance."""
        least, most = K_FACTOR_RANGE
        return cls(min(max((allowance / abs(angle) - radius) / thickness, least), most))

    def allowance(self, thickness: float, radius: float, angle: float) -> float:
        """The flat length in mm of a bend through `angle` radians, at an inner `radius`."""
        return abs(angle) * (radius + self.k_factor * thickness)
