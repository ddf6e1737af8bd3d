"""A flat pattern as a shape."""

from __future__ import annotations

from ..geometry.frame import Frame
from ..materials.bend_rule import BendRule
from ..sheet.flat import FlatPattern
from ..sheet.model import Sheet
from ..sheet.pieces import Panel
from .curves import edge_in, edges_in
from .kernel import Part, Shape
from .solid import build_solid


def flat_shape(flat: FlatPattern) -> Shape:
    """The blank as a solid on the XY plane, with bend lines and marks as edges on its top."""
    blank = Sheet(flat.thickness, 0.0, BendRule(), Frame(), {"blank": Panel("blank", flat.region)})
    marks = [*(form.footprint for form in flat.forms), *(detail.marks for detail in flat.details)]
    top = Frame.shifting((0, 0, flat.thickness))
    edges = [edge_in(line, top) for bend in flat.bends for line in bend.lines]
    edges += [edge for region in marks for loop in region.loops for edge in edges_in(loop, top)]
    return Part.Compound([build_solid(blank, named=False), *edges])
