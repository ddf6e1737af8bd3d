"""Giving a width to cuts that have none, so that no contour runs twice over one line."""

from __future__ import annotations

from ..geometry.intersection import close_pairs
from ..geometry.loop import Loop
from ..geometry.region import Region
from ..geometry.segment import Segment
from ..geometry.tolerances import HAIRLINE
from .model import Sheet
from .overlap import LEAST_DEPTH
from .stitching import Stitching


def open_slits(sheet: Sheet, stitching: Stitching) -> list[Loop]:
    """The loops to cut. Where pieces lie against each other unjoined, a hairline parts them."""
    loops = stitching.cut_loops()
    slits = touching_lines(stitching)
    if not slits:
        return loops
    tools = [Loop.obround(slit.start, slit.end, HAIRLINE / 2) for slit in slits]
    tolerance = min(sheet.tolerance, HAIRLINE / 20)
    return list(Region(tuple(loops)).minus(Region.covered_by(tools, tolerance), tolerance).loops)


def touching_lines(stitching: Stitching) -> list[Segment]:
    """The straight stretches along which cut edges of two pieces coincide or barely overlap."""
    joined = {slot[:2] for slot in stitching.mates}
    lines = [
        (piece, segment)
        for piece, number in sorted(joined)
        for index, segment in enumerate(stitching.regions[piece].loops[number])
        if not segment.bulge and (piece, number, index) not in stitching.mates
    ]
    shared = []
    for i, j in close_pairs([segment.bounds for _, segment in lines], HAIRLINE / 4):
        (piece, a), (other, b) = lines[i], lines[j]
        if piece != other and (stretch := _shared_stretch(a, b)):
            shared.append(stretch)
    return shared


def _shared_stretch(a: Segment, b: Segment) -> Segment | None:
    direction = a.direction
    last, first = (b.start - a.start) / direction, (b.end - a.start) / direction
    low, high = max(first.real, 0.0), min(last.real, a.length)
    if high - low <= 2 * HAIRLINE:
        return None
    depths = [first.imag + (last.imag - first.imag) * (x - first.real) / (last.real - first.real) for x in (low, high)]
    if not all(-HAIRLINE / 4 <= depth <= LEAST_DEPTH for depth in depths):
        return None
    return Segment(
        a.start + direction * complex(low, depths[0] / 2), a.start + direction * complex(high, depths[1] / 2)
    )
