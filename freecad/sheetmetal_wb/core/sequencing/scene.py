"""A stroke as it looks at the machine, at any moment of it."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ..geometry.frame import Array
from ..sheet.model import Sheet
from ..sheet.pieces import Panel
from .brake import BrakeTool, block
from .forming import Tooling
from .gauging import NO_GAUGE, Gauging
from .search import BlockedStroke, Planner
from .stance import Stance
from .stations import Seated
from .strokes import in_section, part_way
from .wires import Span, facing

_DEFLECTION = 0.1  # mm, of chords from their arc
_BEND_CHORDS = 12  # for a side that is straight on the blank, and may curve with its bend
_HOLDER_HEIGHT = 25.0  # mm of the ram and of the bed that are shown
_MOMENTS = (0.0, 0.25, 0.5, 0.75, 1.0)  # shares of a stroke, which between them show the room that it takes


class Prism(NamedTuple):
    """A section, in Y + iZ, drawn out along a stretch of X."""

    name: str
    outline: tuple[complex, ...]
    along: Span

    @property
    def ends(self) -> list[Array]:
        """Its corners at the lower X, and at the higher."""
        return [np.array([(x, point.real, point.imag) for point in self.outline]) for x in self.along]


@dataclass(frozen=True)
class Scene:
    """In the machine's coordinates, with the die's top at Z = 0. A `share` says how much of the stroke is done.

    X is that of the bed, but for a shift. The part's pieces are as the tools leave them, and need not stitch.
    """

    stance: Stance
    made: int
    tooling: Tooling
    back: int
    upper_at: tuple[Span, ...]
    lower_at: tuple[Span, ...]
    has_horns: bool = False
    gauging: Gauging = NO_GAUGE
    retract: float = 0.0
    origin: float = 0.0
    """Where X = 0 is, from the bed's left end."""
    colliding: tuple[str, ...] = ()

    @classmethod
    def taken(cls, planner: Planner, seated: Seated, retract: float) -> Scene:
        (index, made, way), station, shift = seated.step, seated.station, seated.shift
        upper_at, lower_at = (
            tuple((stretch.start - shift, stretch.end - shift) for stretch in stretches)
            for stretches in (station.upper_at, station.lower_at)
        )
        tools = (way.tooling, way.back, upper_at, lower_at, station.has_horns)
        return cls(planner.stances[index], made, *tools, way.gauging, retract, station.origin + shift)

    @classmethod
    def blocked(cls, planner: Planner, stuck: BlockedStroke) -> Scene:
        stance, obstacle = planner.stances[stuck.stroke], stuck.obstacle
        assert obstacle.tooling
        whole = tuple(facing([stance.stroke.extent], obstacle.back))
        return cls(stance, stuck.made, obstacle.tooling, obstacle.back, whole, whole, colliding=obstacle.pieces)

    def _angle(self, share: float) -> float:
        stroke = self.stance.stroke
        return stroke.start + share * (stroke.end - stroke.start)

    def part(self, share: float) -> Sheet:
        stance, angle = self.stance, self._angle(share)
        sheet = part_way(
            stance.sheet, {**stance.wired.angles(self.made), **{bend.name: angle for bend in stance.stroke.bends}}
        )
        held, link = next((name, link) for name, link in stance.links.items() if link.side)
        turn, shift = stance.swing(link.side, angle)
        shift -= 1j * stance.height_of(self.tooling.lower, False, angle)
        return sheet.holding(held, in_section(turn, shift, end_for_end=self.back < 0) @ stance.frame(held, self.made))

    def fittings(self, part: Sheet) -> dict[str, list[Array]]:
        """The forms and studs that the part has by now, as prisms: the corners of each one's foot, and of its top."""
        prisms = {}
        for name, fitting in self.stance.wired.fittings.items():
            foot = part.thickness if fitting.height > 0 else 0.0
            rims = [loop.points(_DEFLECTION) for footprint in fitting.footprints for loop in footprint.outlines]
            levels = (foot, foot + fitting.height)
            prisms[name] = [np.array([part.in_space(fitting.piece, rim, level) for level in levels]) for rim in rims]
        return prisms

    @property
    def bend_spans(self) -> list[Span]:
        """The stretches of X that the stroke bends."""
        return facing(self.stance.stroke.spans, self.back)

    def _rise(self, share: float) -> float:
        """Of the punch's tip."""
        stance, angle = self.stance, self._angle(share)
        return stance.height_of(self.tooling.upper, True, angle) - stance.height_of(self.tooling.lower, False, angle)

    def tools(self, share: float) -> list[Prism]:
        """The punch, with the toes of its horns, and then the die."""
        upper, lower, rise = self.tooling.upper, self.tooling.lower, self._rise(share)
        punch = [_prism(upper, rise, span) for span in self.upper_at]
        if self.has_horns and upper.horns:
            (start, end), reach = self.upper_at[0], upper.horns.reach
            toes = (_prism(upper.toe, rise, span) for span in ((start, start + reach), (end - reach, end)))
            punch = [_prism(upper, rise, (start + reach, end - reach)), *toes]
        return [*punch, *(_prism(lower, 0.0, span) for span in self.lower_at)]

    def frames(self, share: float) -> list[Prism]:
        """The ram, and the bed with the floor."""
        brake = self.stance.brake
        whole = (-brake.machine.length, brake.machine.length)
        ram, bed = brake.frame(self.tooling.upper, True), brake.frame(self.tooling.lower, False)
        return [_prism(ram, self._rise(share), whole), _prism(bed, 0.0, whole)]

    def fingers(self, share: float) -> list[Prism]:
        """They draw back as soon as the stroke begins."""
        machine, gauging = self.stance.brake.machine, self.gauging
        tip = complex(gauging.distance + self.retract * (share > 0), gauging.height)
        finger = block("a finger", tip, tip + complex(machine.finger_length, machine.finger_height))
        half = machine.finger_width / 2
        return [_prism(finger, 0.0, (middle - half, middle + half)) for middle in gauging.fingers]

    def holders(self, share: float) -> list[Prism]:
        """As much of the ram and the bed as shows which tool is which."""
        tools, machine = self.tools(share), self.stance.brake.machine
        along = (min(tool.along[0] for tool in tools), max(tool.along[1] for tool in tools))
        heights = [point.imag for tool in tools for point in tool.outline]

        def holder(name: str, width: float, low: float) -> Prism:
            section = block(name, complex(-width / 2, low), complex(width / 2, low + _HOLDER_HEIGHT))
            return Prism(name, section.outline, along)

        ram = holder("the ram", machine.ram_width, max(heights))
        return [ram, holder("the bed", machine.bed_width, min(heights) - _HOLDER_HEIGHT)]

    def swept(self) -> tuple[Array, Array]:
        """Points that the part passes in the whole stroke, and those that the tools, holders and fingers do."""
        part = [path for share in _MOMENTS for _, paths in piece_edges(self.part(share)) for path in paths]
        prisms = [
            prism for share in (0, 1) for prism in (*self.tools(share), *self.holders(share), *self.fingers(share))
        ]
        return np.concatenate(part), np.concatenate([end for prism in prisms for end in prism.ends])


def _prism(tool: BrakeTool, height: float, along: Span) -> Prism:
    return Prism(tool.name, tuple(point + 1j * height for point in tool.outline), along)


def piece_edges(sheet: Sheet, with_holes: bool = False) -> Iterator[tuple[str, list[Array]]]:
    """Each piece's outlines on both of its skins, as closed paths in space."""
    for piece in (piece for piece in sheet.pieces.values() if piece.region):
        paths = []
        for loop in piece.region.loops if with_holes else piece.region.outlines:
            count = _BEND_CHORDS if not isinstance(piece, Panel) else 1
            corners: list[complex] = []
            for side in loop:
                corners += (
                    side.points(_DEFLECTION) if side.bulge else [side.point(step / count) for step in range(count)]
                )
            paths += [sheet.in_space(piece.name, [*corners, corners[0]], height) for height in (0, sheet.thickness)]
        yield piece.name, paths
