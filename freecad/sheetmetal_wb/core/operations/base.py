"""The base: the first sheet of a part, from a sketch."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from enum import Enum

from .. import parameters as declare
from ..geometry.frame import Frame
from ..materials.bend_rule import DEFAULT_K_FACTOR, K_FACTOR_RANGE, BendRule
from ..parameters import Spec
from ..problems import Code, SheetMetalError
from ..sheet.model import Sheet
from ..sheet.pieces import Panel, Piece
from .drawing import Drawing


class Side(Enum):
    UP = "up"
    DOWN = "down"
    SYMMETRIC = "symmetric"

    @property
    def share_below(self) -> float:
        """The share of the thickness that lies below the sketch."""
        return {Side.UP: 0.0, Side.DOWN: 1.0, Side.SYMMETRIC: 0.5}[self]


@dataclass(frozen=True, kw_only=True)
class StockSpec(Spec):
    """What every feature that starts a part sets for the whole of it."""

    thickness: float = declare.length(1, "Thickness of the sheet", least=0.01)
    radius: float = declare.length(
        1, "Inner radius that bends inherit", least=0, automatic=lambda stock: stock.thickness
    )
    k_factor: float = declare.number(
        DEFAULT_K_FACTOR, "Depth of the neutral layer in bends, as a share of the thickness", *K_FACTOR_RANGE
    )

    def sheet(self, frame: Frame, pieces: Sequence[Piece]) -> Sheet:
        return Sheet(self.thickness, self.radius, BendRule(self.k_factor), frame, {one.name: one for one in pieces})


@dataclass(frozen=True, kw_only=True)
class Base(StockSpec):
    side: Side = declare.choice(Side.UP, "Where the thickness goes; up is along the sketch's normal")


def base(tag: str, drawing: Drawing, spec: Base) -> Sheet:
    spec = spec.on(spec)
    region = drawing.region()
    if len(region.outlines) != 1:
        raise SheetMetalError(
            Code.BAD_SKETCH,
            f"{drawing.label} has {len(region.outlines)} separate outlines, and a part has one. "
            "Join them, or give each a sketch of its own.",
        )
    frame = drawing.frame @ Frame.shifting((0, 0, -spec.side.share_below * spec.thickness))
    return spec.sheet(frame, [Panel(f"{tag}.plate", region)])
