"""Where a plane across the bed cuts the part at the machine. Sections are in Y + iZ."""

from __future__ import annotations

import math
from collections.abc import Iterator
from itertools import groupby

import numpy as np

from ..geometry.region import Points
from ..geometry.segment import Segment
from ..sequencing.scene import Scene
from ..sheet.model import Sheet
from ..sheet.pieces import Bend, Panel, Piece

_LEAST_SLANT = 0.05  # the sine of the angle under which a piece runs along the plane, and is not cut
_SQUARE = 1 - 1e-6  # the cosine past which a bend's axis is that of the bed
_CHORD_ANGLE = math.radians(3)
_SKEW_SAMPLES = 60  # across a bend that is cut on a slant
_SHARES = (0.503, 0.27, 0.73, 0.1, 0.9)  # of a bend's length; the very middle is often a seam or a hole
_AS_MUCH = 0.9  # of the most metal that any plane cuts: one through a finger that cuts so much is preferred


def best_place(scene: Scene, part: Sheet) -> float:
    """An X at which the bend lies between both tools, clear of holes, and at a finger if one is there."""
    along = [start + share * (end - start) for share in _SHARES for start, end in scene.bend_spans]
    places = [*scene.gauging.fingers, *along]
    for spans in (scene.bend_spans, scene.upper_at, scene.lower_at):
        places = [x for x in places if any(start < x < end for start, end in spans)] or places
    areas = [sum(_area(outline) for _, outline in cut_through(part, x)) for x in places]
    return next(x for x, area in zip(places, areas, strict=True) if area >= _AS_MUCH * max(areas))


def _area(outline: Points) -> float:
    return abs(float((np.conj(outline) * np.roll(outline, -1)).imag.sum())) / 2


def cut_through(part: Sheet, x: float) -> Iterator[tuple[str, Points]]:
    """The outlines of the metal in the plane, each with its piece's name. Cones are left out."""
    for piece in (piece for piece in part.pieces.values() if piece.region):
        if isinstance(piece, Panel):
            rows = _rows_on_panel(part, piece, x)
        elif isinstance(piece, Bend):
            rows = _rows_on_bend(part, piece, x)
        else:
            continue
        for row in rows:
            bottom, top = (part.in_space(piece.name, row, height) for height in (0, part.thickness))
            corners = np.concatenate([bottom, top[::-1]])
            yield piece.name, corners[:, 1] + 1j * corners[:, 2]


def _x_of(part: Sheet, piece: Piece, points: Points) -> np.ndarray:
    return part.in_space(piece.name, points, part.thickness / 2)[:, 0]


def _rows_on_panel(part: Sheet, panel: Panel, x: float) -> Iterator[Points]:
    """A row is the points of the blank along one stretch of the cut."""
    left, low, right, high = panel.region.bounds
    middle, reach = complex(left + right, low + high) / 2, abs(complex(right - left, high - low))
    here, beside, above = _x_of(part, panel, middle + np.array([0, 1, 1j])).tolist()
    slope = complex(beside - here, above - here)
    if abs(slope) > _LEAST_SLANT:
        nearest, along = middle + (x - here) / slope.conjugate(), 1j * reach * slope / abs(slope)
        for stretch in panel.region.clip(Segment(nearest - along, nearest + along)):
            yield np.array([stretch.start, stretch.end])


def _rows_on_bend(part: Sheet, bend: Bend, x: float) -> Iterator[Points]:
    along, across = 1j * bend.across, bend.across * bend.allowance
    here, beside = _x_of(part, bend, bend.origin + np.array([0, along])).tolist()
    slope = beside - here
    if abs(slope) > _SQUARE:
        start = bend.origin + along * (x - here) / slope
        for stretch in bend.region.clip(Segment(start, start + across)):
            yield np.linspace(stretch.start, stretch.end, math.ceil(abs(bend.angle) / _CHORD_ANGLE) + 1, dtype=complex)
    elif abs(slope) > _LEAST_SLANT:
        shares = (np.arange(_SKEW_SAMPLES) + 0.5) / _SKEW_SAMPLES
        points = np.array(bend.origin + across * shares, dtype=complex)
        points = points + along * (x - _x_of(part, bend, points)) / slope
        marked = zip(points, bend.region.contains_each(points), strict=True)
        for is_metal, run in groupby(marked, lambda pair: pair[1]):
            if is_metal:
                yield np.array([point for point, _ in run])
