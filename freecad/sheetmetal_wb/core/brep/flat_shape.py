"""A flat pattern as a shape."""

from __future__ import annotations

from ..geometry.frame import Frame
from ..materials.bend_rule import BendRule
from ..sheet.flat import FlatPattern
from ..sheet.model import Sheet
from ..sheet.pieces import Panel
from .curves import edge_of, edges_of
from .kernel import Part, Shape
from .solid import build_solid


def flat_shape(flat: FlatPattern) -> Shape:
    """The blank as a solid on the XY plane, with bend lines and marks as edges on its top."""
    blank = Sheet(flat.thickness, 0.0, BendRule(), Frame(), {"blank": Panel("blank", flat.region)})
    marks = [*(form.footprint for form in flat.forms), *(detail.marks for detail in flat.details)]
    edges = [edge_of(line, flat.thickness) for bend in flat.bends for line in bend.lines]
    edges += [edge for region in marks for loop in region.loops for edge in edges_of(loop, flat.thickness)]
    return Part.Compound([build_solid(blank, named=False), *edges])
