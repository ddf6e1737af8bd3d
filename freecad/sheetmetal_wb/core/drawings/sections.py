"""True sections through a folded sheet, square to its bends. Nothing here knows of paper.

A *section* is a plane, and a *cut* is one stretch of one piece's metal in it. A section has only the pieces that it
meets squarely, since no other shows its true thickness, radius or angle. Points in the plane are complex, in mm.
"""

from __future__ import annotations

import cmath
import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..geometry.frame import Array
from ..geometry.region import Points
from ..geometry.segment import Segment, cross, dot
from ..sheet.model import Sheet
from ..sheet.pieces import LEAST_RADIUS, Bend, Panel

_SQUARE = 1e-3  # the sine of the angle within which a piece is square to a plane: lengths are true to a millionth
_PROBE = 0.005  # mm past a cut's end, besides the sheet's own tolerance, at which the next piece is looked for
_JUST_INSIDE = 0.02  # share of a bend's width: a line on its very boundary is neither in nor out
_SLIVER = 0.5  # thicknesses: a shorter bend cannot be measured, and a plane in a narrower band would only graze it
_DEFLECTION = 0.01  # mm, of the chords by which planes are compared
_SAME_REACH = 0.001  # mm: planes whose walls reach as far as this are equally good
_MOST_TRIED = 60  # planes for one section
_EVEN_SHARES = (0.5, 0.4, 0.6, 0.3, 0.7, 0.2, 0.8, 0.1, 0.9)  # of a band, at which planes are always tried


class Cut(NamedTuple):
    """The top of the sheet is on its left. `before` and `after` name the pieces that the metal goes on into, if any."""

    piece: str
    line: Segment
    """On the blank."""
    start: complex
    """Of the bottom skin, in the plane."""
    heading: complex
    turn: float
    """In radians, toward the top; 0 on a panel."""
    to_centre: float
    """From the bottom skin to a bend's axis, toward the top."""
    before: str
    after: str

    @property
    def centre(self) -> complex:
        return self.start + 1j * self.heading * self.to_centre

    def heading_at(self, share: float) -> complex:
        return self.heading * cmath.rect(1, self.turn * share)

    def point(self, share: float, height: float) -> complex:
        if not self.turn:
            return self.start + self.heading * complex(share * self.line.length, height)
        return self.centre + 1j * self.heading_at(share) * (height - self.to_centre)

    def skin(self, height: float) -> list[Segment]:
        """An arc is in two halves, since one segment cannot be a whole circle."""
        if not self.turn:
            return [Segment(self.point(0, height), self.point(1, height))]
        start, middle, end = (self.point(share, height) for share in (0, 0.5, 1))
        bulge = math.tan(self.turn / 8)
        return [Segment(start, middle, bulge), Segment(middle, end, bulge)]


@dataclass(frozen=True, eq=False)
class Section:
    """`origin`, `right` and `up` place it in space. It is seen from the right of each cut's line on the blank."""

    origin: Array
    right: Array
    up: Array
    cuts: tuple[Cut, ...]
    bends: tuple[str, ...]
    """Those that it was chosen to show, which no earlier section does."""

    def on_its_side(self) -> Section:
        """The same, turned a quarter counter-clockwise."""
        cuts = tuple(cut._replace(start=1j * cut.start, heading=1j * cut.heading) for cut in self.cuts)
        return Section(self.origin, -self.up, self.right, cuts, self.bends)


class _Crossed(NamedTuple):
    """A piece that is square to a family of parallel planes. A plane's `depth` is its place along their normal."""

    piece: Panel | Bend
    normal: complex
    """The planes', on the blank."""
    depth_of_origin: float

    def depth(self, point: complex) -> float:
        return self.depth_of_origin + dot(point, self.normal)

    def laid(self, points: Points) -> Points:
        """Points of the blank as their distance along the planes, and their depth."""
        return points * 1j / self.normal + 1j * self.depth_of_origin

    def lines_at(self, depth: float) -> list[Segment]:
        left, low, right, high = self.piece.region.bounds
        middle = complex(left + right, low + high) / 2
        foot = middle + self.normal * (depth - self.depth(middle))
        reach = -1j * self.normal * (math.hypot(right - left, high - low) / 2 + 1)
        return self.piece.region.clip(Segment(foot - reach, foot + reach))


def sections_of(sheet: Sheet) -> Iterator[Section]:
    """Few sections that between them cross every cylindrical bend but slivers: each takes all it can of those left."""
    waiting = [bend for bend in sheet.bends if isinstance(bend, Bend) and bend.region]
    while waiting:
        normal = _axis(sheet, waiting[0])
        crossed = list(_square_to(sheet, normal))
        names = {bend.name for bend in waiting}
        bands = {each.piece.name: _bands(each) for each in crossed if each.piece.name in names}
        edges = [_edges(each) for each in crossed if isinstance(each.piece, Panel)]
        for shown, choices in _covering(bands, _SLIVER * sheet.thickness):
            yield _section(sheet, crossed, normal, _best_depth(choices, edges), shown)
        waiting = [bend for bend in waiting if bend.name not in bands]


def _axis(sheet: Sheet, bend: Bend) -> Array:
    """Pointing so that the section reads from left to right, or upward, along the sheet's own coordinates."""
    across = bend.across if bend.across.real + bend.across.imag > 0 else -bend.across
    return sheet.frames[bend.name].direction(1j * across)


def _square_to(sheet: Sheet, normal: Array) -> Iterator[_Crossed]:
    for name, piece in sheet.pieces.items():
        if not isinstance(piece, Panel | Bend) or not piece.region:
            continue
        frame = sheet.frames[name]
        x, y, lean = (normal @ frame.axes).tolist()
        skew = dot(complex(x, y), piece.across) if isinstance(piece, Bend) else 0.0
        if math.hypot(lean, skew) < _SQUARE:
            yield _Crossed(piece, complex(x, y) / math.hypot(x, y), float(normal @ frame.origin))


def _bands(crossed: _Crossed) -> list[tuple[float, float]]:
    """The ranges of depth in which a bend is whole from start to end; failing that, in which it has any metal."""
    bend = crossed.piece
    assert isinstance(bend, Bend)

    def with_metal(share: float) -> list[tuple[float, float]]:
        ends = [(crossed.depth(line.start), crossed.depth(line.end)) for line in bend.region.clip(bend.line(share))]
        return [(min(pair), max(pair)) for pair in ends]

    middle, first, last = map(with_metal, (0.5, _JUST_INSIDE, 1 - _JUST_INSIDE))
    whole = middle
    for others in (first, last):
        shared = ((max(low, other[0]), min(high, other[1])) for low, high in whole for other in others)
        whole = [(low, high) for low, high in shared if high - low > _PROBE]
    return whole or middle or first or last


def _covering(bands: dict[str, list[tuple[float, float]]], sliver: float) -> Iterator[tuple[list[str], Array]]:
    """For each section, the bends that it adds, and the ranges of depth in which it may lie."""
    left = {name: np.array(ranges) for name, ranges in bands.items() if np.diff(ranges).sum() >= sliver}
    while left:
        limits = np.unique(np.concatenate(list(left.values())))
        ranges = np.column_stack([limits[:-1], limits[1:]])
        middles, widths = ranges.mean(axis=1), np.diff(limits)
        crosses = np.array([((own[:, :1] < middles) & (middles < own[:, 1:])).any(axis=0) for own in left.values()])
        counts = crosses.sum(axis=0)
        merits = counts * np.minimum(widths / sliver, 1.0)
        best = crosses[:, np.lexsort((widths, merits))[-1]]
        shown = [name for name, is_crossed in zip(left, best, strict=True) if is_crossed]
        yield shown, ranges[crosses[best].all(axis=0) & (merits == merits.max())]
        left = {name: own for name, own in left.items() if name not in shown}


class _Edges(NamedTuple):
    """The chords round a panel, as `_Crossed.laid` gives them."""

    starts: Points
    ends: Points
    is_square: NDArray[np.bool_]
    """For each, whether it is of a straight side that is parallel to the bends."""
    tips: Array
    """For each, the depth at which its arc is parallel to the bends; NaN if it is of no arc."""


def _edges(crossed: _Crossed) -> _Edges:
    region = crossed.piece.region
    starts, ends, is_square, tips = [], [], [], []
    for side in (side for loop in region.outlines for side in loop):
        points = side.points(_DEFLECTION)
        starts += points
        ends += [*points[1:], side.end]
        is_square += [not side.bulge and abs(cross(side.direction, crossed.normal)) < _SQUARE] * len(points)
        tips += [crossed.depth(side.centre) if side.bulge else math.nan] * len(points)
    for left, low, right, high in (hole.bounds for hole in region.holes):  # a hole need only be missed
        corners = [complex(left, low), complex(right, low), complex(right, high), complex(left, high)]
        starts += corners
        ends += [*corners[1:], corners[0]]
        is_square += [False] * len(corners)
        tips += [math.nan] * len(corners)
    return _Edges(crossed.laid(np.array(starts)), crossed.laid(np.array(ends)), np.array(is_square), np.array(tips))


def _depths_to_try(ranges: Array, panels: Sequence[_Edges]) -> Array:
    """From the middle of the widest range outward; then through the middles of square sides and the tips of arcs."""
    ranges = ranges[np.argsort(ranges[:, 0] - ranges[:, 1], kind="stable")]
    even = [low + share * (high - low) for share in _EVEN_SHARES for low, high in ranges.tolist()]
    middles = [(panel.starts + panel.ends).imag[panel.is_square] / 2 for panel in panels]
    tips = [panel.tips[~np.isnan(panel.tips)] for panel in panels]
    telling = np.unique(np.concatenate([[], *middles, *tips]).round(6))
    lows, highs = ranges[:, :1], ranges[:, 1:]
    margins = (highs - lows) * min(_EVEN_SHARES) / 2
    inside = telling[((lows + margins < telling) & (telling < highs - margins)).any(axis=0)]
    return np.concatenate([even[:_MOST_TRIED], inside[:: len(inside) // _MOST_TRIED + 1]])


def _best_depth(ranges: Array, panels: Sequence[_Edges]) -> float:
    """Where the fewest walls end on a slope, then where the rest are longest, then where it meets the fewest holes."""
    depths = _depths_to_try(ranges, panels)
    slopes, reaches, gaps = np.zeros((3, len(depths)))
    for starts, ends, is_square, tips in panels:
        is_met = (starts.imag[:, None] < depths) != (ends.imag[:, None] < depths)
        edge, plane = np.nonzero(is_met)
        step = (ends - starts)[edge]
        along = starts.real[edge] + step.real * (depths[plane] - starts.imag[edge]) / step.imag
        first, last = np.full(len(depths), np.inf), np.full(len(depths), -np.inf)
        np.minimum.at(first, plane, along)
        np.maximum.at(last, plane, along)
        is_outermost = (along == first[plane]) | (along == last[plane])
        is_parallel = is_square[edge] | (np.abs(tips[edge] - depths[plane]) < _SAME_REACH)
        sloping = np.bincount(plane[is_outermost & ~is_parallel], minlength=len(depths))
        slopes += sloping
        reaches += np.where(sloping, 0.0, np.maximum(last - first, 0.0))  # or the plane would be drawn into a corner
        gaps += np.maximum(is_met.sum(axis=0) - 2, 0)
    is_best = slopes == slopes.min()
    is_best &= reaches > reaches[is_best].max() - _SAME_REACH
    return float(depths[np.lexsort((gaps, ~is_best))[0]])


def _section(sheet: Sheet, crossed: Sequence[_Crossed], normal: Array, depth: float, shown: Sequence[str]) -> Section:
    """It lies on the largest wall of the bends that it is to show."""
    lines = [(each.piece, line) for each in crossed for line in each.lines_at(depth)]
    walls = {name for bend in shown for name, _ in sheet.neighbours(bend) if isinstance(sheet.pieces[name], Panel)}
    base, base_line = max(lines, key=lambda found: (found[0].name in walls, round(found[0].region.area, 3)))
    origin, above = sheet.in_space(base.name, [base_line.start] * 2, (0, 1))
    right = np.cross(normal, above - origin)
    right /= np.linalg.norm(right)
    up = np.cross(right, normal)
    cuts = []
    for piece, line in lines:
        skins = sheet.in_space(piece.name, [line.start] * 2, (0, 1)) - origin
        start, top = (skins @ right + 1j * (skins @ up)).tolist()
        turn = to_centre = 0.0
        if isinstance(piece, Bend):
            turn = piece.angle * line.length / piece.allowance
            radius = max(piece.radius, LEAST_RADIUS)
            to_centre = sheet.thickness + radius if turn > 0 else -radius
        heading = -1j * (top - start) / abs(top - start)
        before, after = _piece_after(sheet, piece.name, line.reversed()), _piece_after(sheet, piece.name, line)
        cuts.append(Cut(piece.name, line, start, heading, turn, to_centre, before, after))
    return Section(origin, right, up, tuple(cuts), tuple(shown))


def _piece_after(sheet: Sheet, piece: str, line: Segment) -> str:
    reach = _PROBE + sheet.edge_tolerance
    for name, joint in sheet.neighbours(piece):
        is_on_joint = abs(((line.end - joint.line.start) / joint.line.direction).imag) < reach
        if is_on_joint and sheet.pieces[name].region.contains(line.end + line.direction * reach):
            return name
    return ""
