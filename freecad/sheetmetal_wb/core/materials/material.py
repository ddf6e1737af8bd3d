"""What a sheet is made of."""

from __future__ import annotations

import json
import re
from dataclasses import asdict, dataclass
from functools import lru_cache

import numpy as np

from ..messages import Message
from ..problems import Code, SheetMetalError
from .development import DEFAULT_K_FACTOR

_HEMS_FLAT = 0.5  # a material whose least radius is no more, in thicknesses, can be hemmed flat


@dataclass(frozen=True)
class Material:
    name: str
    density: float
    """In kg/m³."""
    strength: float
    """Tensile, in MPa."""
    least_radius: float
    """The inner radius below which it cracks, in thicknesses."""
    k_factors: tuple[tuple[float, float], ...]
    """Ratios of inner radius to thickness, rising, each with its K-factor."""
    gauges: tuple[tuple[str, float], ...] = ()
    """Names, each with its thickness in mm."""

    @property
    def hems_flat(self) -> bool:
        return self.least_radius <= _HEMS_FLAT

    def k_factor(self, ratio: float) -> float:
        ratios, k_factors = zip(*self.k_factors, strict=True)
        return float(np.interp(ratio, ratios, k_factors))

    def thickness(self, gauge: str) -> float:
        number = re.sub(r"\s*(ga|gauge|gage)\.?$", "", gauge.strip().lstrip("#").lower())
        if found := [thickness for name, thickness in self.gauges if name.lower() in (number, gauge.lower())]:
            return found[0]
        names = ", ".join(name for name, _ in self.gauges) or "none"
        raise SheetMetalError(
            Code.BAD_VALUE,
            Message(
                "{name} has no gauge {gauge!r}; it has {names}. Choose one, or give a thickness.",
                name=self.name,
                gauge=gauge,
                names=names,
            ),
        )

    def mass(self, volume: float) -> float:
        """In kg, of so many mm³."""
        return volume * self.density * 1e-9

    def dumps(self) -> str:
        """As a document saves it."""
        return json.dumps(asdict(self))


ASSUMED_STEEL = Material("Steel (assumed)", 7850, 420, 0.5, ((1, DEFAULT_K_FACTOR),))
"""What a part is until a material is chosen."""


@lru_cache(maxsize=16)
def saved_material(text: str) -> Material:
    saved = json.loads(text)
    saved.update({key: tuple(map(tuple, saved[key])) for key in ("k_factors", "gauges")})
    return Material(**saved)
