"""How the part stands at the machine for one stroke, and where its pieces run through a tool.

A piece's place depends only on the bends between it and the stroke, so what it hits is kept by those alone.
"""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..geometry.frame import Array, Frame
from ..geometry.region import Points
from ..sheet.model import Joint, Sheet
from ..sheet.pieces import Bend, Panel, Piece
from .brake import Brake, BrakeTool
from .fittings import Fitting
from .forming import Method
from .strokes import Stroke, bent_to, has_stroke
from .walking import is_at_end, joints_from
from .wires import LEVEL, FlatWires, Hit, Span, clipped, flat_wires, spans_hit

_STEP = math.radians(12)  # between the moments of a stroke that are looked at
_NOSE = 3  # thicknesses beyond a punch's radius, within which its outline may rest in the bend
_IN_LINE = 0.05  # mm
_NO_WIRES = np.empty((0, 2), dtype=complex)
_PROBES = np.array([[0, 0, 0], [100.0, 0, 0], [0, 100.0, 0]])


class Reach(NamedTuple):
    """How a piece is reached from the stroke's first bend: through `parent`, past the strokes in `path`."""

    parent: str
    leaves_by_end: bool
    enters_by_end: bool
    side: int
    """1 or -1: the leg that it swings with, by the sign of that one's Y. It is 0 for what the stroke bends."""
    path: int


class Wired:
    """A sheet's pieces and fittings as wires, for all its strokes."""

    def __init__(
        self, sheet: Sheet, strokes: Sequence[Stroke], fittings: Mapping[str, Fitting], like: Wired | None
    ) -> None:
        self.sheet, self.strokes, self.fittings = sheet, strokes, fittings
        self.flat: dict[str, FlatWires] = {
            name: like.flat[name] if like and like.sheet.pieces.get(name) is piece else flat_wires(piece)
            for name, piece in sheet.pieces.items()
            if piece.region
        }
        self.strokes_of: dict[str, list[int]] = {}
        for index, stroke in enumerate(strokes):
            for bend in stroke.bends:
                self.strokes_of.setdefault(bend.name, []).append(index)
        self._folded: dict[tuple[str, float], tuple[Array, int]] = {}

    @cached_property
    def depths(self) -> list[int]:
        """For each stroke, how many bends of the drawing lie between it and the largest piece."""
        drawn = {bend.name: stroke.drawn for stroke in self.strokes for bend in stroke.bends}
        largest = max(self.sheet.pieces.values(), key=lambda piece: piece.region.area).name
        passed: dict[str, frozenset[object]] = {largest: frozenset()}
        for name, parent, _ in joints_from(self.sheet, largest):
            passed[name] = passed[parent] | {drawn[name]} if name in drawn else passed[parent]
        return [min(len(passed[bend.name]) for bend in stroke.bends) for stroke in self.strokes]

    def angle(self, name: str, made: int) -> float:
        return max((self.strokes[i].end for i in self.strokes_of.get(name, ()) if has_stroke(made, i)), default=0.0)

    def angles(self, made: int) -> dict[str, float]:
        return {name: self.angle(name, made) for name in self.strokes_of}

    def piece(self, name: str, made: int) -> Piece:
        """One that takes no stroke is rolled before them all."""
        piece = self.sheet.pieces[name]
        return bent_to(piece, self.angle(name, made)) if isinstance(piece, Bend) and name in self.strokes_of else piece

    def folded(self, name: str, made: int) -> tuple[Array, int]:
        """Pairs of points in the piece's own coordinates, and how many of the first are its outline."""
        if fitting := self.fittings.get(name):
            return fitting.wires, len(fitting.wires)
        key = (name, self.angle(name, made))
        if key not in self._folded:
            (flat, rim, _), thickness = self.flat[name], self.sheet.thickness
            on_both_skins = np.stack([flat, flat], axis=1)
            folded = self.piece(name, made).fold(on_both_skins, np.array([[0], [thickness]]), thickness)
            self._folded[key] = folded.reshape(-1, 2, 3), 2 * rim
        return self._folded[key]


@dataclass(eq=False)
class _Batch:
    """Tools that rise and fall together are tested together. `owners` gives each slab's tool."""

    tools: list[BrakeTool]
    slabs: Array
    owners: NDArray[np.intp]
    heights: Array


@dataclass(eq=False)
class Standing:
    """A piece or a fitting in one position, before the stroke."""

    name: str
    side: int
    frame: Frame
    folded: Array
    rim: Array
    """The wires of its outline, in the stroke's coordinates."""
    underside: Points
    """Those that lie on the die, as X + iY."""
    moment: float
    """Its area times its distance along Y."""
    stays_above: bool
    """Whether it is sure to clear any V die, since it rises with its leg and stays on that one's side."""
    hits: dict[_Batch, dict[BrakeTool, list[Hit]]] = field(default_factory=dict)

    @property
    def wires(self) -> Array:
        return self.frame.points(self.folded)


class Stance:
    def __init__(self, wired: Wired, index: int, brake: Brake) -> None:
        self.wired, self.sheet, self.brake = wired, wired.sheet, brake
        self.index = index
        self.stroke = stroke = wired.strokes[index]
        self.own = {*(bend.name for bend in stroke.bends), *stroke.webs}
        self._others = ~sum({1 << i for bend in stroke.bends for i in wired.strokes_of[bend.name]})
        self.links = self._links()
        self.lying = self._larger_side() if stroke.is_closing else 0
        """In the hemming tool, the side that stays flat."""
        last = stroke.end + stroke.over
        self.angles: list[float] = np.linspace(
            stroke.start, last, math.ceil((last - stroke.start) / _STEP) + 1
        ).tolist()
        self._swings = {side: np.array([self.swing(side, angle) for angle in self.angles]).T for side in (1, -1)}
        self._frames: dict[tuple[str, int], Frame] = {}
        self._standings: dict[tuple[str, int], Standing] = {}
        self._sections: dict[tuple[int, tuple[Span, ...]], dict[int, Points]] = {}
        self._batches: dict[BrakeTool, _Batch] = {}

    def swing(self, side: int, angle: float) -> tuple[complex, complex]:
        return self.stroke.swing(side, angle, self.lying)

    def swings_at(self, tool: BrakeTool, is_upper: bool, side: int, count: int) -> list[tuple[complex, complex]]:
        """At so many moments of the whole stroke, as seen from a tool's origin."""
        angles = np.linspace(self.angles[0], self.angles[-1], count).tolist()
        swings = ((*self.swing(side, angle), self.height_of(tool, is_upper, angle)) for angle in angles)
        return [(turn, shift - 1j * height) for turn, shift, height in swings]

    def _larger_side(self) -> int:
        pieces = self.sheet.pieces.items()
        front, back = (sum(p.region.area for name, p in pieces if self.links[name].side == side) for side in (-1, 1))
        return 1 if back > front else -1

    def _side_of(self, joint: Joint) -> int:
        return 1 if self.stroke.move.point(joint.line.middle).imag > 0 else -1

    def _links(self) -> dict[str, Reach]:
        sheet, first = self.sheet, self.stroke.bends[0].name
        links = {first: Reach("", False, False, 0, 0)}
        for name, parent, joint in joints_from(sheet, first):
            strokes = sum(1 << index for index in self.wired.strokes_of.get(name, ())) & self._others
            links[name] = Reach(
                parent,
                leaves_by_end=is_at_end(sheet.pieces[parent], joint),
                enters_by_end=is_at_end(sheet.pieces[name], joint),
                side=0 if name in self.own else self._side_of(joint) if parent in self.own else links[parent].side,
                path=links[parent].path | strokes,
            )
        for name, fitting in self.wired.fittings.items():
            links[name] = links[fitting.piece]._replace(parent=fitting.piece, leaves_by_end=False, enters_by_end=False)
        return links

    def frame(self, name: str, made: int) -> Frame:
        link = self.links[name]
        key = (name, made & link.path)
        if key not in self._frames:
            frame = self.frame(link.parent, made) if link.parent else self.stroke.local
            if link.leaves_by_end:
                frame = frame @ self._carry(link.parent, made)
            if link.enters_by_end:
                frame = frame @ self._carry(name, made).inverse()
            self._frames[key] = frame
        return self._frames[key]

    def _carry(self, name: str, made: int) -> Frame:
        piece = self.wired.piece(name, made & self._others)
        return Frame() if isinstance(piece, Panel) else piece.carry(self.sheet.thickness)

    def is_in_line(self, made: int, scope: int) -> bool:
        """Whether its bends still lie as they do on the blank, with those between them made."""
        local = self.stroke.local.points(_PROBES)
        names = (name for name in self.own if self.links[name].path & made and not self.links[name].path & ~scope)
        return all(np.abs(self.frame(name, made).points(_PROBES) - local).max() < _IN_LINE for name in names)

    def standings(self, made: int, scope: int) -> list[Standing]:
        """Of all whose place depends on the strokes in `scope` alone."""
        wired = self.wired
        names = (name for name in (*wired.flat, *wired.fittings) if not self.links[name].path & ~scope)
        return [self._standing(name, made) for name in names]

    def _standing(self, name: str, made: int) -> Standing:
        link = self.links[name]
        key = (name, made & link.path)
        if key not in self._standings:
            (folded, count), frame = self.wired.folded(name, key[1]), self.frame(name, made)
            rim, underside, area = frame.points(folded[:count]), _NO_WIRES, 0.0
            if flat := self.wired.flat.get(name):
                underside, area = _underside(rim[2 * flat.folds :]), self.sheet.pieces[name].region.area
            moment = area * float(frame.points(folded.mean(axis=(0, 1)))[1])
            self._standings[key] = Standing(
                name, link.side, frame, folded, rim, underside, moment, self._stays_above(rim, link.side)
            )
        return self._standings[key]

    def section(self, made: int, spans: tuple[Span, ...]) -> dict[int, Points]:
        """For each leg, the corners of its metal in these stretches of X when the stroke is over, as Y + iZ."""
        if (made, spans) not in self._sections:
            standings, legs = self.standings(made, self._others | made), {}
            for side in (1, -1):
                wires = np.concatenate([np.empty((0, 2, 3)), *(own.wires for own in standings if own.side == side)])
                within = np.concatenate([clipped(wires, 0, *span) for span in spans])
                turn, shift = self.swing(side, self.stroke.end)
                legs[side] = np.unique((within[..., 1] + 1j * within[..., 2]).round(3)) * turn + shift
            self._sections[made, spans] = legs
        return self._sections[made, spans]

    def _stays_above(self, rim: Array, side: int) -> bool:
        if self.stroke.is_closing or self.stroke.method is Method.OFFSET or not side:
            return False
        turn, shift = self._swings[side][:, -1]
        section = rim[..., 1] + 1j * rim[..., 2]
        return bool(section.imag.min() > -LEVEL and (side * (section * turn + shift).real).min() > 0)

    def height_of(self, tool: BrakeTool, is_upper: bool, angle: float) -> float:
        """Of a tool's origin, in the stroke's coordinates."""
        stroke, thickness = self.stroke, self.sheet.thickness
        if not is_upper:
            return stroke.drop(tool.opening, angle)
        if stroke.method is Method.OFFSET:
            return thickness - stroke.jog(angle).imag
        if stroke.is_closing:
            return self._hem_height(angle)
        # A round nose rests higher than a point does, in a bend that is tighter than the nose.
        nose = [point for point in tool.outline if abs(point) < _NOSE * thickness + 2 * tool.radius] if angle else []
        inside = replace(stroke, thickness=0.0)
        lifts = (inside.drop(2 * abs(point.real), angle) - point.imag for point in nose)
        return round(thickness + max([0.0, *lifts]), 6)  # rounded, so that like punches share a batch

    def _hem_height(self, angle: float) -> float:
        """The upper jaw rests on the top of the fold or on the tip of the return, whichever is higher."""
        stroke = self.stroke
        turn, shift = self.swing(-self.lying, angle)
        heights = [stroke.outer_radius(angle) * (1 - math.cos(min(angle, math.pi)))]
        for name, link in self.links.items():
            is_return = link.side == -self.lying and link.parent in self.own
            if is_return and name in self.wired.flat:
                wires, rim, _ = self.wired.flat[name]
                corners = wires[:rim, 0].tolist()
                heights += [(stroke.move.point(corner).imag * turn + shift).imag for corner in corners]
        return max(heights)

    def hits(self, standings: Sequence[Standing], tool: BrakeTool, is_upper: bool) -> dict[BrakeTool, list[Hit]]:
        """Where pieces run through a tool at any moment; also through its reverse, its toes and its ram or bed."""
        batch = self._batches.get(tool) or self._batch(tool, is_upper)
        found: dict[BrakeTool, list[Hit]] = {}
        for standing in standings:
            if not standing.side or (standing.stays_above and not is_upper):
                continue
            if batch not in standing.hits:
                standing.hits[batch] = self._hits(standing, batch)
            for struck, hits in standing.hits[batch].items():
                found.setdefault(struck, []).extend(hits)
        return found

    def _batch(self, tool: BrakeTool, is_upper: bool) -> _Batch:
        def heights_of(tool: BrakeTool) -> list[float]:
            return [self.height_of(tool, is_upper, angle) for angle in self.angles]

        heights = heights_of(tool)
        uppers = dict.fromkeys(tooling.upper for tooling in self.stroke.toolings) if is_upper else {}
        mates = [tool, *(upper for upper in uppers if upper.radius == tool.radius and heights_of(upper) == heights)]
        wholes = [way_round for mate in mates for way_round in (mate, mate.turned)]
        toes = [whole.toe for whole in wholes if whole.horns]
        tools = list(dict.fromkeys([*wholes, *toes, *(self.brake.frame(mate, is_upper) for mate in mates)]))
        owners = np.repeat(np.arange(len(tools)), [len(tool.slabs) for tool in tools])
        batch = _Batch(tools, np.vstack([tool.slabs for tool in tools]), owners, np.array(heights))
        self._batches.update(dict.fromkeys(mates, batch))
        return batch

    def _hits(self, standing: Standing, batch: _Batch) -> dict[BrakeTool, list[Hit]]:
        turns, shifts = self._swings[standing.side]
        if _stays_clear(standing.rim, turns, shifts - 1j * batch.heights, batch.slabs):
            return {}
        (x, y, z), rim = np.moveaxis(standing.wires, 2, 0), len(standing.rim)
        seen = (y + 1j * z) * turns[:, None, None] + (shifts - 1j * batch.heights)[:, None, None]
        # The paths of its corners are wires too, so that nothing slips by between two moments.
        along = np.concatenate([np.tile(x, (len(turns), 1)), np.tile(x[:rim, :1], (len(turns) - 1, 2))])
        paths = np.stack([seen[:-1, :rim, 0], seen[1:, :rim, 0]], axis=2)
        wires = np.concatenate([seen.reshape(-1, 2), paths.reshape(-1, 2)])
        found = zip(batch.tools, spans_hit(along, wires, batch.slabs, batch.owners, len(batch.tools)), strict=True)
        # A cut edge has no wires between the skins, and on a slanted piece it may stand out along X.
        edge = float(np.abs(x[:rim:2] - x[1:rim:2]).max()) if standing.name in self.wired.flat else 0.0
        low, high = float(x[:rim].min()), float(x[:rim].max())
        return {
            tool: [Hit(max(start - edge, low), min(end + edge, high), standing.name) for start, end in spans]
            for tool, spans in found
            if spans
        }


def _stays_clear(rim: Array, turns: Points, shifts: Points, slabs: Array) -> bool:
    """A quick test by bounds, which most pieces of a large part pass."""
    section = rim[..., 1] + 1j * rim[..., 2]
    low, high = complex(section.real.min(), section.imag.min()), complex(section.real.max(), section.imag.max())
    corners = np.array([low, high, complex(low.real, high.imag), complex(high.real, low.imag)])
    seen = corners * turns[:, None] + shifts[:, None]
    is_level = (slabs[:, 0] < seen.imag.max()) & (slabs[:, 1] > seen.imag.min())
    is_abreast = (slabs[:, 2::2].min(axis=1) < seen.real.max()) & (slabs[:, 3::2].max(axis=1) > seen.real.min())
    return not (is_level & is_abreast).any()


def _underside(outline: Array) -> Points:
    """Of a piece that lies flat on the die. Its wires are on one skin and the other in turn."""
    for skin in (outline[::2], outline[1::2]):
        if np.abs(skin[..., 2]).max() < LEVEL and outline[..., 2].min() > -LEVEL:
            return skin[..., 0] + 1j * skin[..., 1]
    return _NO_WIRES
