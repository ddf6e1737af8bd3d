"""A flange whose wall has a sketched outline."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ..geometry.loop import Loop
from ..geometry.region import Region
from ..geometry.segment import Move, Segment
from ..problems import Code, SheetMetalError
from ..sheet.model import Sheet
from ..sheet.references import EdgeName
from .drawing import Drawing
from .flange import Flange, flange_growth, length_in_bend
from .grow import Root, grow, roots_of


def outlined_flange(sheet: Sheet, tag: str, edges: Sequence[EdgeName], outline: Drawing, spec: Flange) -> Sheet:
    """The outline is drawn in any plane along the edge. Its distance from the edge counts as length does."""
    spec, roots = spec.on(sheet), roots_of(sheet, tag, edges)
    if len(roots) != 1:
        raise SheetMetalError(Code.BAD_SELECTION, "An outline serves one edge. Give each edge a flange of its own.")
    (root,) = roots
    datum, region = length_in_bend(sheet, spec), _beside_edge(sheet, root, outline, spec)
    _, low, reach, high = region.bounds
    feet = region.clip(Segment(complex(datum + 1e-4, low - 1), complex(datum + 1e-4, high + 1)))
    if not feet:
        raise outline.fault(
            f"must cross the end of the bend, {datum:.2f} mm from the edge. Draw it from the edge to beyond that."
        )
    span = (max(feet[0].start.imag, 0.0), min(feet[-1].end.imag, root.stretch.segment.length))
    growth = replace(flange_growth(sheet, root, spec, reach - datum), span=span)
    sheet = grow(sheet, roots, spec, lambda _: growth)
    bend = sheet.pieces[f"{root.prefix}.bend"]
    beyond = Region((Loop.rectangle(complex(datum, low - 1), complex(reach + 1, high + 1), f"{tag}.root"),))
    assert hasattr(bend, "allowance")
    start = Move(root.frame.turn, root.frame.point(complex(bend.allowance - growth.setback - datum)))
    return sheet.with_region(f"{root.prefix}.wall", region.common(beyond).moved(start))


def _beside_edge(sheet: Sheet, root: Root, outline: Drawing, spec: Flange) -> Region:
    """The outline with Y along the edge from its start, and X away from the edge's outer side."""
    segment = root.stretch.segment
    outer = 0.0 if (root.name.top != spec.reversed) == (spec.angle > 0) else sheet.thickness
    start, end = outline.frame.local(sheet.in_space(root.panel, [segment.start, segment.end], outer))
    if abs(start[2] - end[2]) > 1e-4 * np.linalg.norm(end - start):
        raise outline.fault("does not lie along the edge. Draw it on the edge's own face, or on the sheet.")
    origin, along = complex(*start[:2]), complex(*(end - start)[:2])
    region = outline.region().moved(Move(-1j * along / abs(along), origin).inverse())
    left, _, right, _ = region.bounds
    return region if left + right > 0 else region.moved(Move(-1 + 0j, 0j, mirror=True))
