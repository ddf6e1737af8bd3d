"""Every feature, in the groups that toolbars and the manual show."""

from __future__ import annotations

from .base import Base
from .base_shape import BaseShape
from .contour import ContourFlange, MitreFlange
from .corners import BendRelief, ClosedCorner, CornerRelief
from .feature import Feature
from .flange import Flange
from .hem import Hem
from .jog import Jog
from .loft import LoftedFlange

FEATURES: dict[str, tuple[type[Feature], ...]] = {
    "Sheet metal bases": (Base, BaseShape, LoftedFlange),
    "Sheet metal walls": (Flange, Hem, Jog, ContourFlange, MitreFlange),
    "Sheet metal corners": (ClosedCorner, CornerRelief, BendRelief),
}
