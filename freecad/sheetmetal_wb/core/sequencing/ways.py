"""The ways in which one stroke can be made once a set of others is, or what prevents it."""

from __future__ import annotations

import math
from bisect import bisect_left
from collections.abc import Sequence
from enum import IntEnum
from typing import NamedTuple

from ..geometry.tolerances import EXACT
from ..messages import Message
from .brake import BrakeTool
from .station import PieceAtBrake, Station
from .wires import Span

WHOLE_PART = -1
"""The scope that leaves nothing out: as a bit mask, it holds every stroke."""

_END_GAP = 0.1  # mm between a tool's end and a wall
_BARE_ONE_PART_IN = 5  # at each end, a bend may stand out past its tool by one part in so many
_SLIP_SLACK = 0.01  # mm; a leg that is short by no more still lies on the die
_ROUND_OFF = 1e-9  # mm, so that a tool fits a room of just its length
_AIR_BENDING = 1.33  # the factor in the usual formula for the force: this times strength × T² / V, for each mm
_NEWTON_METRES_PER_KG_MM = 9.81e-3
_FOR_DIE = "Lengthen the step, widen the reliefs, or use an offset tool"
_FOR_PUNCH = "Use a gooseneck with a deeper throat, or shorten the return"
_FOR_FRAME = "Use taller tools, or shorten that wall"
_HEM_FORCE = 2.5  # times that of air bending in the die below; a rule of thumb
_HEM_FORCE_DIE = 8  # thicknesses


class Setup(NamedTuple):
    """`back` is the side of the bend that goes toward the gauge. Each tool stands in one or more stretches of X."""

    upper: BrakeTool
    lower: BrakeTool
    back: int
    gauge: float
    is_square: bool
    """Whether the gauge meets an edge along the bend, and not a corner or a curve."""
    force: float
    upper_at: tuple[Span, ...]
    lower_at: tuple[Span, ...]
    bare: float = 0.0
    """The most that an end of the bend stands out past a tool."""


class Rank(IntEnum):
    """The tests that a setup must pass, in their order. The obstacle that is met last tells the user most."""

    MACHINE = 0
    SLIPPING = 1
    DIE = 2
    BED = 3
    PUNCH = 4
    RAM = 5
    GAUGE = 6
    TIPPING = 7
    PART_ITSELF = 8


class Obstacle(NamedTuple):
    """What prevents a stroke. In its `cause`, `{}` stands for the walls that `pieces` belong to."""

    rank: Rank
    cause: str
    remedy: str
    pieces: tuple[str, ...] = ()
    pair: tuple[BrakeTool, BrakeTool] | None = None
    back: int = 1


def setups(station: Station, made: int, scope: int = WHOLE_PART) -> list[Setup] | Obstacle:
    """With a `scope`, only collisions count, and only of pieces whose place depends on those strokes alone."""
    if not station.pairs:
        return _no_tools(station)
    names = [
        name
        for name, link in station.links.items()
        if name in station.wires and name not in station.own and not link.path & ~scope
    ]
    trial = _Trial(station, {name: station.standing(name, made) for name in names}, is_whole=scope == WHOLE_PART)
    backs = (-station.lying,) if station.lying else (1, -1)
    results = [trial.setup(upper, lower, back) for upper, lower in station.pairs for back in backs]
    found = [result for result in results if isinstance(result, Setup)]
    obstacles = (result for result in results if isinstance(result, Obstacle))
    return found or max(obstacles, key=lambda obstacle: obstacle.rank)


def _no_tools(station: Station) -> Obstacle:
    stroke = station.stroke
    if stroke.is_closing:
        return Obstacle(Rank.MACHINE, "it is a hem, and the brake has no hemming tool", "Add one")
    cause = Message(
        "no punch and die bend {thickness:.3g} mm sheet by {angle:.3g}° to R{radius:.3g}",
        thickness=stroke.thickness,
        angle=math.degrees(stroke.end),
        radius=stroke.bends[0].radius,
    )
    remedy = "Add such tools, use a smaller radius, or have it rolled"
    return Obstacle(Rank.MACHINE, cause, remedy)


_Stand = tuple[tuple[Span, ...], tuple[str, ...]]
"""Where a tool's segments go, or else the pieces that leave no room for them."""


class _Trial:
    """The part as it stands for one stroke, to be tried with each pair of tools and each way round."""

    def __init__(self, station: Station, standings: dict[str, PieceAtBrake], is_whole: bool) -> None:
        self.station, self.standings, self.is_whole = station, standings, is_whole
        self.hits: dict[BrakeTool, list[tuple[Span, str]]] = {}
        for name, standing in standings.items():
            for tool, spans in standing.hits.items():
                self.hits.setdefault(tool, []).extend((span, name) for span in spans)
        self.reach: list[float] = []
        """How far each leg lies on the die, for those of which no piece is left out."""
        self.ends: dict[int, tuple[float, bool]] = {}
        """For each side, where the gauge would stand, and whether it would meet an edge along the bend."""
        for side in (1, -1):
            names = [name for name, link in station.links.items() if link.side == side and name not in station.own]
            leg = [standings[name] for name in names if name in standings]
            if all(name in standings or name not in station.wires for name in names):
                self.reach.append(max((piece.flat_reach for piece in leg), default=0.0))
            ends = (piece.ends[side] for piece in leg if piece.ends)
            # Rounded, so that an edge wins over a point that stands out as far.
            self.ends[side] = max(((round(far, 2), is_square) for far, is_square in ends), default=(0.0, False))
        sheet = station.sheet
        volume_moment = sheet.thickness * sum(piece.moment for piece in standings.values())
        self.tipping = sheet.material.mass(volume_moment) * _NEWTON_METRES_PER_KG_MM
        self._stands: dict[tuple[BrakeTool, BrakeTool], _Stand] = {}

    def setup(self, upper: BrakeTool, lower: BrakeTool, back: int) -> Setup | Obstacle:
        station, stroke, pair = self.station, self.station.stroke, (upper, lower)
        force = self._force(lower)
        if obstacle := self._beyond_machine(force):
            return obstacle
        if obstacle := self._slipping(lower):
            return obstacle._replace(pair=pair)
        stands = []
        for tool, rank, frame_rank, remedy in (
            (lower, Rank.DIE, Rank.BED, _FOR_DIE),
            (upper, Rank.PUNCH, Rank.RAM, _FOR_PUNCH),
        ):
            frame = station.brake.frames[tool]
            if frame in self.hits:
                names = tuple(dict.fromkeys(name for _, name in self.hits[frame]))
                return Obstacle(frame_rank, f"{{}} would hit {frame.name}", _FOR_FRAME, names, pair, back)
            stand, names = self._stand(tool, station.as_seen(tool, back))
            if names:
                return Obstacle(rank, f"{{}} would hit {tool.name}", remedy, names, pair, back)
            if not stand:
                cause = f"the segments of {tool.name} do not make up its length"
                return Obstacle(rank, cause, "Add some", (), pair, back)
            stands.append(stand)
        gauge, is_square = (0.0, True) if stroke.is_closing else self.ends[back]
        if self.is_whole and not stroke.is_closing and (obstacle := self._unheld(gauge, back)):
            return obstacle._replace(pair=pair, back=back)
        start, end = station.extent
        bare = max(max(stand[0][0] - start, end - stand[-1][1]) for stand in stands)
        lower_at, upper_at = stands
        return Setup(upper, lower, back, gauge, is_square, force, upper_at, lower_at, bare)

    def _force(self, lower: BrakeTool) -> float:
        """In kN. A hemming tool has no opening, and counts as the die that would need as much."""
        station, thickness = self.station, self.station.stroke.thickness
        length = sum(end - start for start, end in station.spans)
        opening = lower.opening or _HEM_FORCE_DIE * thickness / _HEM_FORCE
        newtons = _AIR_BENDING * station.sheet.material.strength * thickness**2 / opening * length
        return newtons / 1000

    def _beyond_machine(self, force: float) -> Obstacle | None:
        machine = self.station.brake.machine
        start, end = self.station.extent
        if end - start > machine.length:
            cause = Message("it is longer than the bed's {length:g} mm", length=machine.length)
            return Obstacle(Rank.MACHINE, cause, "Use a longer brake, or split the part")
        if force > machine.force:
            cause = Message("it needs {force:.0f} kN, and the brake has {most:g}", force=force, most=machine.force)
            return Obstacle(Rank.MACHINE, cause, "Use a stronger brake or a wider die")
        return None

    def _slipping(self, die: BrakeTool) -> Obstacle | None:
        """Each leg must lie on the die's shoulder until the stroke ends."""
        stroke = self.station.stroke
        if stroke.is_closing:
            return None
        turn, shift = stroke.swing(1, stroke.end)
        least = (die.opening / 2 - shift.real) / turn.real
        for reach in self.reach:
            if reach < least - _SLIP_SLACK:
                cause = Message(
                    "it has {reach:.1f} mm of flat metal beside its line, and needs {least:.1f} mm on {die}",
                    reach=reach,
                    least=least,
                    die=die.name,
                )
                return Obstacle(Rank.SLIPPING, cause, "Lengthen the flange, or add a narrower die")
        return None

    def _unheld(self, gauge: float, back: int) -> Obstacle | None:
        machine = self.station.brake.machine
        if not machine.gauge_least <= gauge <= machine.gauge_most:
            cause = Message("the back gauge does not reach its edge, at {gauge:.0f} mm", gauge=gauge)
            return Obstacle(Rank.GAUGE, cause, "Use a longer gauge, or bend to a marked line")
        if back * self.tipping > machine.hold:
            cause = Message("it would tip backward with {moment:.0f} N·m", moment=abs(self.tipping))
            return Obstacle(Rank.TIPPING, cause, "Support it behind the die")
        return None

    def _stand(self, tool: BrakeTool, seen: BrakeTool) -> _Stand:
        if (tool, seen) not in self._stands:
            free_end = self.station.brake.machine.free_end
            self._stands[tool, seen] = _stand(tool, self.station.spans, self.hits.get(seen, []), free_end)
        return self._stands[tool, seen]


def _stand(tool: BrakeTool, spans: Sequence[Span], hits: Sequence[tuple[Span, str]], free_end: float) -> _Stand:
    """`spans` are the bends along the bed, and `hits` the stretches where a piece would run through the tool."""
    rooms: dict[Span, Span] = {}  # each stretch that is clear of walls, with the stretch of bends in it
    for start, end in spans:
        free = _most_bare(end - start, free_end)
        if blocking := [name for (first, last), name in hits if first < end - free and last > start + free]:
            return (), tuple(dict.fromkeys(blocking))
        low = max((last + _END_GAP for (_, last), _ in hits if last <= start + free), default=-math.inf)
        high = min((first - _END_GAP for (first, _), _ in hits if first >= end - free), default=math.inf)
        earliest, _ = rooms.get((low, high), (start, end))
        rooms[low, high] = (earliest, end)
    lengths, stands = list(tool.lengths), []
    for (low, high), (start, end) in rooms.items():
        shortest_that_covers = min(bisect_left(lengths, end - start - EXACT), len(lengths) - 1)
        longest_that_fits = bisect_left(lengths, high - low + _ROUND_OFF) - 1
        index = min(shortest_that_covers, longest_that_fits)
        if index < 0 or lengths[index] < end - start - 2 * _most_bare(end - start, free_end):
            beside = (name for (first, last), name in hits if last + _END_GAP == low or first - _END_GAP == high)
            return (), tuple(dict.fromkeys(beside))
        length = lengths[index]
        centred = (start + end - length) / 2
        first = min(max(centred, low), high - length)
        stands.append((first, first + length))
    return tuple(stands), ()


def _most_bare(bend_length: float, free_end: float) -> float:
    """How far each end of a bend may stand out past its tool, in mm."""
    return min(free_end, bend_length / _BARE_ONE_PART_IN)
