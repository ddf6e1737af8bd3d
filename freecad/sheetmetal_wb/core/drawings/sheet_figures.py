"""The figures of one sheet of a nest, as its page and the report give them."""

from __future__ import annotations

from dataclasses import dataclass
from typing import NamedTuple

_CUBIC_METRE = 1e9  # mm³


class PartRow(NamedTuple):
    """A kind of part has the same number on all sheets of a job."""

    number: int
    name: str
    quantity: int


@dataclass(frozen=True, kw_only=True)
class SheetFigures:
    """In mm and kg. What is None is not known."""

    material: str
    thickness: float | None
    density: float | None
    """In kg/m³. With no material, it is assumed."""
    size: tuple[float, float]
    """Of a coil, the length is what is used."""
    is_coil: bool
    area: float
    part_area: float
    parts: tuple[PartRow, ...]
    cut_length: float
    travel_length: float
    pierces: int
    remnant_size: tuple[float, float] | None
    remnant_area: float
    price: float | None
    from_remnant: str = ""
    shared_length: float = 0.0
    """Of the cuts that two parts share."""
    kerf: float = 0.0

    @property
    def quantity(self) -> int:
        return sum(part.quantity for part in self.parts)

    @property
    def utilisation(self) -> float:
        return self.part_area / self.area

    @property
    def scrap_area(self) -> float:
        return self.area - self.part_area - self.remnant_area

    @property
    def part_mass(self) -> float | None:
        return self._mass(self.part_area)

    @property
    def sheet_mass(self) -> float | None:
        return self._mass(self.area)

    def _mass(self, area: float) -> float | None:
        return area * self.thickness * self.density / _CUBIC_METRE if self.thickness and self.density else None
