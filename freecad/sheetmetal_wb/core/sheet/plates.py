"""The flat faces of a plain solid or shell, before they are sheet metal."""

from __future__ import annotations

from dataclasses import dataclass

from ..geometry.frame import Frame
from ..geometry.region import Region


@dataclass(frozen=True, eq=False)
class Plate:
    """Z of `frame` points out of the solid. Two plates meet where their segments have the same name.

    `rounded` gives the radius of a fillet, by the name of the segments that it lies between.
    """

    name: str
    frame: Frame
    region: Region
    rounded: dict[str, float]
