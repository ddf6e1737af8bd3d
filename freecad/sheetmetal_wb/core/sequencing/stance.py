"""One stroke at the machine: the tools that suit it, and how each piece of the part stands to them.

A piece's place depends only on the bends between it and the stroke, so what it hits is kept by those alone.
"""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from ..checks.rules import usual_die_opening
from ..geometry.frame import Array, Frame
from ..geometry.region import Points
from ..sheet.model import Joint, Sheet
from ..sheet.pieces import Bend, Panel, Piece
from .brake import Brake, BrakeTool
from .strokes import Stroke, bent_to, has_stroke
from .walking import is_at_end, joints_from
from .wires import Span, spans_hit

_STEP = math.radians(12)  # between the moments of a stroke that are looked at
_NARROWEST_DIE = 4  # thicknesses
_WIDEST_DIE = 40  # thicknesses, for a large radius or thin sheet
_CLEAR = 5.0  # mm between the raised punch and the sheet
_ROUND_OFF = 1e-6  # degrees, so that a tool makes a bend of just its own angle
_TOWARD_WIDER = 1e-3  # mm; of two dies that are as near to the usual opening, it picks the wider
_NOSE = 3  # thicknesses from a punch's tip, within which its outline may rest in the bend
_LEVEL = 0.01  # mm; points this near the die's top lie on it, and those this near the rearmost meet the gauge
_LEAST_GAUGE_EDGE = 3  # mm of wire, on both skins together, that make an edge to gauge on and not a point


class Reach(NamedTuple):
    """How a piece is reached from the held one: through `parent`, past the strokes in `path`."""

    parent: str
    leaves_by_end: bool
    enters_by_end: bool
    side: int
    """1 or -1: the sign of its Y while the part is flat."""
    path: int


@dataclass
class PieceAtBrake:
    """A piece in one position, before the stroke."""

    hits: dict[BrakeTool, list[Span]]
    ends: dict[int, tuple[float, bool]]
    """On each side, how far it reaches at the gauge's height, and whether with an edge along the bend."""
    flat_reach: float
    """How far out from the bend line it lies on the die."""
    moment: float
    """Its area times its distance along Y."""


class Station:
    def __init__(
        self, sheet: Sheet, strokes: Sequence[Stroke], index: int, brake: Brake, wires: Mapping[str, tuple[Points, int]]
    ) -> None:
        self.sheet, self.strokes, self.brake, self.wires = sheet, strokes, brake, wires
        self.stroke = stroke = strokes[index]
        self.own = {bend.name for bend in stroke.bends}
        self.links = self._links()
        self.local = stroke.local
        lines = [stroke.move.segment(line) for bend in stroke.bends for line in bend.region.clip(bend.line(0.5))]
        self.spans: list[Span] = sorted((min(a.real, b.real), max(a.real, b.real)) for a, b, *_ in lines)
        """The stretches of the bed that its bends take up."""
        self.lying = self._larger_side() if stroke.is_closing else 0
        """In the hemming tool, the side that stays flat."""
        moments = math.ceil((stroke.end - stroke.start) / _STEP) + 1
        self.angles: list[float] = np.linspace(stroke.start, stroke.end, moments).tolist()
        self.pairs = self._pairs()
        self._frames: dict[tuple[str, int], Frame] = {}
        self._standings: dict[tuple[str, int], PieceAtBrake] = {}
        self._turned = {punch.turned: punch for punch in brake.punches}
        self._batches = self._batched()

    @property
    def extent(self) -> Span:
        """From the start of its first bend to the end of its last."""
        return self.spans[0][0], self.spans[-1][1]

    def _larger_side(self) -> int:
        front, back = (
            sum(self.sheet.pieces[name].region.area for name, link in self.links.items() if link.side == side)
            for side in (-1, 1)
        )
        return 1 if back > front else -1

    def _held_joint(self) -> Joint:
        """Between the held piece and the stroke's first bend."""
        return dict(self.sheet.neighbours(self.stroke.held))[self.stroke.bends[0].name]

    def _side_of(self, joint: Joint) -> int:
        return 1 if self.stroke.move.point(joint.line.middle).imag > 0 else -1

    def _links(self) -> dict[str, Reach]:
        sheet, held = self.sheet, self.stroke.held
        strokes_of_bend: dict[str, int] = {}
        for index, stroke in enumerate(self.strokes):
            for bend in (bend for bend in stroke.bends if bend.name not in self.own):
                strokes_of_bend[bend.name] = strokes_of_bend.get(bend.name, 0) | 1 << index
        links = {held: Reach("", False, False, self._side_of(self._held_joint()), strokes_of_bend.get(held, 0))}
        for name, parent, joint in joints_from(sheet, held):
            links[name] = Reach(
                parent,
                leaves_by_end=is_at_end(sheet.pieces[parent], joint),
                enters_by_end=is_at_end(sheet.pieces[name], joint),
                side=self._side_of(joint) if parent in self.own else links[parent].side,
                path=links[parent].path | strokes_of_bend.get(name, 0),
            )
        return links

    def _pairs(self) -> list[tuple[BrakeTool, BrakeTool]]:
        """Upper and lower tools, the usual die first."""
        stroke, brake = self.stroke, self.brake
        if stroke.is_closing:
            return [brake.jaws] if brake.jaws else []
        included = 180 - math.degrees(stroke.end) + _ROUND_OFF
        sharp_enough = (punch for punch in brake.punches if punch.angle <= included)
        punches = [way_round for punch in sharp_enough for way_round in dict.fromkeys((punch, punch.turned))]
        room = brake.machine.opening - self.sheet.thickness - _CLEAR
        return [(punch, die) for die in self._dies(included) for punch in punches if punch.height + die.height <= room]

    def _dies(self, included: float) -> list[BrakeTool]:
        """Of those that take the bend, the ones nearest to the usual opening, and then the narrowest."""
        stroke, thickness = self.stroke, self.sheet.thickness
        outer_chord = 2 * stroke.outer_radius(stroke.end) * math.sin(stroke.end / 2)
        least, most = max(_NARROWEST_DIE * thickness, outer_chord), _WIDEST_DIE * thickness
        dies = [die for die in self.brake.dies if die.angle <= included and least <= die.opening <= most]
        if not dies:
            return []
        openings = [die.opening for die in dies]
        usual = min(openings, key=lambda opening: abs(opening - usual_die_opening(thickness) - _TOWARD_WIDER))
        dies = [die for opening in dict.fromkeys((usual, min(openings))) for die in dies if die.opening == opening]
        sharpest = 180 - math.degrees(max(other.end for other in self.strokes if not other.is_closing))

        def is_needlessly_acute(die: BrakeTool) -> bool:
            """An acute die is only worth its place if it saves changing to one."""
            return any(other.opening == die.opening and die.angle < other.angle <= sharpest for other in dies)

        return [die for die in dies if not is_needlessly_acute(die)]

    def as_seen(self, tool: BrakeTool, back: int) -> BrakeTool:
        """A tool in the stroke's coordinates, when the side `back` of the bend is toward the gauge."""
        return tool if back > 0 else self._turned.setdefault(tool, tool.turned)

    def _batched(self) -> list[tuple[list[BrakeTool], Array, Array]]:
        """Tools that rise and fall together: they, their slabs, and their height at each moment."""
        groups: dict[tuple[float, ...], dict[BrakeTool, None]] = {}
        uppers = {upper for upper, _ in self.pairs}
        for tool in dict.fromkeys(tool for pair in self.pairs for tool in pair):
            heights = tuple(self.height_of(tool, tool in uppers, angle) for angle in self.angles)
            tools = (self.as_seen(tool, 1), self.as_seen(tool, -1), self.brake.frames[tool])
            groups.setdefault(heights, {}).update(dict.fromkeys(tools))
        return [
            (list(tools), np.vstack([tool.slabs for tool in tools]), np.array(heights))
            for heights, tools in groups.items()
        ]

    def height_of(self, tool: BrakeTool, is_upper: bool, angle: float) -> float:
        """Of a tool's origin, above the outside of the bend."""
        stroke, thickness = self.stroke, self.sheet.thickness
        if not is_upper:
            return 0.0 if stroke.is_closing else stroke.drop(tool.opening, angle)
        if stroke.is_closing:
            return self._hem_height(angle)
        # A round nose rests higher than a point does, in a bend that is tighter than the nose.
        nose = [point for point in tool.outline if abs(point) < _NOSE * thickness] if angle else []
        inside = replace(stroke, thickness=0.0)
        lifts = (inside.drop(2 * abs(point.real), angle) - point.imag for point in nose)
        return round(thickness + max([0.0, *lifts]), 6)  # rounded, so that like punches share a batch

    def _hem_height(self, angle: float) -> float:
        """The upper jaw rests on the top of the fold or on the tip of the return, whichever is higher."""
        stroke = self.stroke
        turn, shift = stroke.swing(-self.lying, angle, self.lying)
        heights = [stroke.outer_radius(angle) * (1 - math.cos(min(angle, math.pi)))]
        for name, link in self.links.items():
            is_return = link.side != self.lying and link.parent in self.own
            if is_return and name in self.wires:
                wires, rim = self.wires[name]
                corners = wires[:rim, 0].tolist()
                heights += [(stroke.move.point(corner).imag * turn + shift).imag for corner in corners]
        return max(heights)

    def angle_of(self, name: str, made: int) -> float:
        """Of a bend other than its own, once a set of strokes is made."""
        if name in self.own:
            return 0.0
        done = (stroke for index, stroke in enumerate(self.strokes) if has_stroke(made, index))
        return max((stroke.end for stroke in done if any(bend.name == name for bend in stroke.bends)), default=0.0)

    def held_frame(self, angles: Mapping[str, float]) -> Frame:
        """The held piece's, which if it is a bend itself has its end at the stroke."""
        piece = self.sheet.pieces[self.stroke.held]
        if not isinstance(piece, Bend) or not is_at_end(piece, self._held_joint()):
            return self.local
        bent = bent_to(piece, angles.get(piece.name, 0.0))
        return self.local if isinstance(bent, Panel) else self.local @ bent.carry(self.sheet.thickness).inverse()

    def _frame(self, name: str, made: int) -> Frame:
        link = self.links[name]
        key = (name, made & link.path)
        if key not in self._frames:
            if link.parent:
                frame = self._frame(link.parent, made)
            else:
                frame = self.held_frame({name: self.angle_of(name, made)})
            if link.leaves_by_end:
                frame = frame @ self._carry(link.parent, made)
            if link.enters_by_end:
                frame = frame @ self._carry(name, made).inverse()
            self._frames[key] = frame
        return self._frames[key]

    def _carry(self, name: str, made: int) -> Frame:
        piece = self._piece(name, made)
        return Frame() if isinstance(piece, Panel) else piece.carry(self.sheet.thickness)

    def _piece(self, name: str, made: int) -> Piece:
        piece = self.sheet.pieces[name]
        return bent_to(piece, self.angle_of(name, made)) if isinstance(piece, Bend) else piece

    def standing(self, name: str, made: int) -> PieceAtBrake:
        key = (name, made & self.links[name].path)
        if key not in self._standings:
            (flat, rim), thickness = self.wires[name], self.sheet.thickness
            on_both_skins = np.stack([flat, flat], axis=1)
            folded = self._piece(name, made).fold(on_both_skins, np.array([[0], [thickness]]), thickness)
            wires = self._frame(name, made).points(folded).reshape(-1, 2, 3)
            self._standings[key] = self._measured(name, wires, 2 * rim)
        return self._standings[key]

    def _measured(self, name: str, wires: Array, rim: int) -> PieceAtBrake:
        """`wires` are pairs of points in the stroke's coordinates. The first `rim` of them are the piece's outline."""
        side, (x, y, z) = self.links[name].side, np.moveaxis(wires, 2, 0)
        ends = {}
        is_level = (np.abs(z[:rim]) <= self.brake.machine.gauge_height).all(axis=1)
        if is_level.any():
            reach = side * y[:rim][is_level]
            lengths = np.abs(np.diff(x[:rim][is_level]))[:, 0]
            is_rearmost = reach.min(axis=1) > reach.max() - _LEVEL
            ends[side] = (float(reach.max()), bool(lengths[is_rearmost].sum() > _LEAST_GAUGE_EDGE))
        start, end = self.extent
        is_beside = (x.max(axis=1) >= start) & (x.min(axis=1) <= end)
        on_die = side * y[is_beside][np.abs(z[is_beside]) < _LEVEL]
        moment = self.sheet.pieces[name].region.area * float(y.mean())
        return PieceAtBrake(self._hits(x, y + 1j * z, side, rim), ends, float(on_die.max(initial=0)), moment)

    def _hits(self, x: Array, section: Points, side: int, rim: int) -> dict[BrakeTool, list[Span]]:
        """Where along the bed the wires run through each tool, at any moment of the stroke."""
        turns, shifts = np.array([self.stroke.swing(side, angle, self.lying) for angle in self.angles]).T
        swung = section * turns[:, None, None] + shifts[:, None, None]
        # The paths of its corners are wires too, so that nothing slips by between two moments.
        along = np.concatenate([np.tile(x, (len(turns), 1)), np.tile(x[:rim, :1], (len(turns) - 1, 2))])
        hits = {}
        for tools, slabs, heights in self._batches:
            seen = swung - 1j * heights[:, None, None]
            paths = np.stack([seen[:-1, :rim, 0], seen[1:, :rim, 0]], axis=2)
            all_wires = np.concatenate([seen.reshape(-1, 2), paths.reshape(-1, 2)])
            owners = np.repeat(np.arange(len(tools)), [len(tool.slabs) for tool in tools])
            found = spans_hit(along, all_wires, slabs, owners, len(tools))
            hits.update({tool: spans for tool, spans in zip(tools, found, strict=True) if spans})
        return hits
