"""The sizes of a folded sheet that no section gives: the box round it, and its cones."""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from ..geometry.frame import Array
from ..geometry.region import Points
from ..geometry.segment import Segment
from ..sheet.flat import flatten
from ..sheet.model import Sheet
from ..sheet.pieces import Bend, Cone, Panel, Piece

_DEFLECTION = 0.001  # mm, of chords from their arc: a tenth of what a drawing shows


class ConeSize(NamedTuple):
    """Of its inner face, in mm. `slope` is in degrees from its axis."""

    small_radius: float
    large_radius: float
    height: float
    slope: float


def folded_size(sheet: Sheet) -> tuple[float, float, float]:
    """Length, width and height as it lies on its largest piece, without forms and hardware."""
    pieces = [piece for piece in sheet.pieces.values() if piece.region]
    clouds = []
    for piece in pieces:
        rim = _rim(piece, sheet.thickness)
        clouds += [sheet.in_space(piece.name, rim, height) for height in (0, sheet.thickness)]
    *sides, height = np.ptp(np.vstack(clouds) @ resting_axes(sheet), axis=0).tolist()
    return max(sides), min(sides), height


def cone_size(cone: Cone, thickness: float) -> ConeSize:
    apex, axis = cone.axis(thickness)
    arms = cone.fold(_rim(cone, thickness), thickness if cone.angle > 0 else 0.0, thickness) - apex
    radii = np.linalg.norm(np.cross(arms, axis), axis=1)
    slope = math.degrees(math.asin(min(abs(cone.fan / cone.angle), 1.0)))
    return ConeSize(float(radii.min()), float(radii.max()), float(np.ptp(arms @ axis)), slope)


def largest_piece(sheet: Sheet) -> Piece:
    return max(
        (piece for piece in sheet.pieces.values() if piece.region), key=lambda piece: round(piece.region.area, 3)
    )


def resting_axes(sheet: Sheet) -> Array:
    """As columns. A cone stands on its end, and a cylinder that is not closed lies on its middle."""
    base = largest_piece(sheet)
    frame = sheet.frames[base.name]
    if isinstance(base, Cone):
        up = frame.axes @ base.axis(sheet.thickness)[1]
        along = np.cross(up, frame.normal)
        along /= np.linalg.norm(along)
    elif isinstance(base, Bend):
        foot, top = sheet.in_space(base.name, [base.line(0.5).middle] * 2, (0, 1))
        along, up = frame.direction(1j * base.across), top - foot
    else:
        bends = [sheet.pieces[name] for name, _ in sheet.neighbours(base.name)]
        straight = [bend for bend in bends if isinstance(bend, Bend)]
        longest = max(straight, key=lambda bend: bend.region.area / bend.allowance, default=None)
        along, up = frame.direction(longest.across if longest else 1 / flatten(sheet).move.turn), frame.normal
    return np.column_stack([along, np.cross(up, along), up])


def _rim(piece: Piece, thickness: float) -> Points:
    """Points of its outlines. A piece is straight in one direction at least, so it reaches farthest on those."""
    sides = [side for loop in piece.region.outlines for side in loop]
    if isinstance(piece, Panel):
        return np.array([point for side in sides for point in side.points(_DEFLECTION)])
    widest = 2 * piece.radius if isinstance(piece, Cone) else piece.radius  # a cone's is its mean
    step = math.sqrt(8 * _DEFLECTION / (widest + thickness))  # radians, for a chord that sags by the deflection
    stretches = []
    for side in sides:
        turned = abs(piece.angle * (piece.share_at(side.end) - piece.share_at(side.start)))
        count = math.ceil(turned / step) + len(side.points(_DEFLECTION))
        stretches.append(_along(side, np.linspace(0, 1, count + 1)))
    return np.concatenate(stretches)


def _along(side: Segment, shares: Array) -> Points:
    if not side.bulge:
        return np.asarray(side.start + (side.end - side.start) * shares, dtype=complex)
    return np.asarray(side.centre + (side.start - side.centre) * np.exp(1j * side.sweep * shares), dtype=complex)
