"""The shape that a forming tool gives, in coordinates of its own with the sheet from Z = 0 up."""

from __future__ import annotations

from dataclasses import dataclass, field

from ..geometry.region import Region
from ..geometry.segment import Segment


@dataclass(frozen=True)
class Shear:
    """A straight cut on a footprint's edge. `section` is where the form's metal ends on it, by length and height."""

    line: Segment
    section: Region = field(default_factory=Region)


@dataclass(frozen=True)
class Pressing:
    """`section`, drawn by distance inward and height, is swept along `path`, which is part of the footprint's boundary.

    `plateau` is the flat top that the sweep leaves open, and `height` how far that is lifted.
    """

    kind: str
    thickness: float
    height: float
    footprint: Region
    path: tuple[Segment, ...]
    section: tuple[Segment, ...]
    plateau: Region = field(default_factory=Region)
    shears: tuple[Shear, ...] = ()
