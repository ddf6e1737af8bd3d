"""The ways in which one stroke can be made once a set of others is, or what prevents it."""

from __future__ import annotations

import math
from collections.abc import Collection, Sequence
from enum import IntEnum
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ..geometry.frame import Array
from ..messages import Message
from .brake import BrakeTool
from .forming import Tooling
from .gauging import NO_GAUGE, Gauging, gauging_of
from .seats import NEGLIGIBLE, Seat, Stretch, filled, horn_seat, in_the_way, seats_among
from .stance import Stance
from .wires import Hit, Span

WHOLE_PART = -1
"""The scope that leaves nothing out: as a bit mask, it holds every stroke."""

POOR_SUPPORT = 0.5
"""A bend of which the die's shoulders carry a smaller share does not keep its angle."""

_FULL_SUPPORT, _LEAST_SUPPORT = 0.8, 0.02  # shares
_SQUARING_BASE = 0.25  # of a bend's length: fingers that are nearer together hardly square the blank
_SLIP_SLACK = 0.01  # mm; a leg that is short by no more still lies on the die
_NEWTON_METRES_PER_KG_MM = 9.81e-3
_ENOUGH_DIES = 2  # that work well, after which only those are tried that other strokes like best
_WORTH_SHARING = 10.0  # the most that such a die may cost more than the stroke's best

# What a way costs in itself, on the scale of `costs`.
_NO_EDGE, _NARROW_BASE, _NO_GRIP = 3.0, 1.5, 3.0
_SHORT_TOOL, _HORNS = 6.0, 0.3
_UNSUPPORTED, _POORLY_SUPPORTED = 8.0, 12.0  # for the whole length; and besides, under half of it


class Room(NamedTuple):
    """For one tool, in the stroke's coordinates."""

    seats: tuple[Seat, ...]
    hits: tuple[Hit, ...]
    toe_hits: tuple[Hit, ...] = ()
    has_horns: bool = False
    bare: float = 0.0
    """The most that an end of the bend stands out past the tool, with the whole rack to choose from."""

    def horn_length(self, tool: BrakeTool) -> float:
        return tool.horns.length if tool.horns and self.has_horns else 0.0

    def shortest(self, tool: BrakeTool) -> tuple[Stretch, ...]:
        """From the whole rack, and no longer than the bends if it can be."""
        tight = [seat._replace(room=seat.tightest) for seat in self.seats]
        horn = self.horn_length(tool)
        return filled(tool.rack, tight, horn) or filled(tool.rack, self.seats, horn) or ()


class Way(NamedTuple):
    """`back` is the side of the bend that goes toward the gauge. `gauging` is seen from the machine."""

    tooling: Tooling
    back: int
    gauging: Gauging
    upper: Room
    lower: Room
    support: float = 1.0
    grip: float = math.inf
    """How far the part stands out in front."""

    @property
    def bare(self) -> float:
        return max(self.upper.bare, self.lower.bare)


class Rank(IntEnum):
    """The tests that a way must pass, in their order. The obstacle that is met last tells the user most."""

    MACHINE = 0
    SLIPPING = 1
    RAM = 2
    PUNCH = 3
    BED = 4
    DIE = 5
    GAUGE = 6
    TIPPING = 7
    PART_ITSELF = 8
    TRAPPED = 9


class Obstacle(NamedTuple):
    """What prevents a stroke: `pieces` that would hit a `tool`, or else a `cause` with its `remedy`."""

    rank: Rank
    cause: str = ""
    remedy: str = ""
    pieces: tuple[str, ...] = ()
    tool: BrakeTool | None = None
    tooling: Tooling | None = None
    back: int = 1
    miss: float = 0.0
    """In mm. Among those of one rank, the least is the nearest miss."""
    lack: float = 0.0
    """By how many mm a flange is too short, if that is the cause."""


def own_cost(stance: Stance, way: Way) -> float:
    cost = way.tooling.cost + _NO_GRIP * (way.grip < stance.brake.machine.grip)
    cost += _NO_EDGE * (not way.gauging.is_square)
    cost += _NARROW_BASE * (way.gauging.base < _SQUARING_BASE * stance.stroke.length)
    cost += _SHORT_TOOL * (way.bare > NEGLIGIBLE) + _HORNS * way.upper.has_horns
    return cost + _UNSUPPORTED * max(_FULL_SUPPORT - way.support, 0) + _POORLY_SUPPORTED * (way.support < POOR_SUPPORT)


def ways(stance: Stance, made: int, scope: int = WHOLE_PART, liked: Collection[object] = ()) -> list[Way] | Obstacle:
    """With a `scope`, only pieces count whose place depends on those strokes. The `liked` formings are tried."""
    stroke, bed = stance.stroke, stance.brake.machine.length
    if (length := stroke.extent[1] - stroke.extent[0]) > bed:
        cause = Message("it is longer than the bed's {bed:g} mm", bed=bed)
        remedy = Message("Use a brake of {length} mm, or split the part", length=math.ceil(length))
        return Obstacle(Rank.MACHINE, cause, remedy)
    if not stance.is_in_line(made, scope):
        remedy = Message("Make it before the bends between them")
        return Obstacle(Rank.MACHINE, Message("its stretches no longer lie in one line"), remedy)
    trial, tried = Trial(stance, made, scope), _Tried(stance, liked)
    formings: dict[object, list[Tooling]] = {}
    for tooling in stroke.toolings:
        formings.setdefault(tooling.forming, []).append(tooling)
    for toolings in filter(tried.is_worth, formings.values()):
        own = toolings[:1] if trial.slips(toolings[0]) else toolings
        tried.add(toolings, [trial.way(tooling, back) for tooling in own for back in trial.backs(tooling)])
    fittings = stance.wired.fittings

    def nearness(obstacle: Obstacle) -> tuple[float, ...]:
        is_only_fittings = bool(obstacle.pieces) and all(name in fittings for name in obstacle.pieces)
        return is_only_fittings, obstacle.rank, obstacle.tooling is not None, -round(obstacle.miss, 3)

    return tried.ways or max(tried.obstacles, key=nearness)


class _Tried:
    """What has come of a stroke's formings so far, the best first, and so which others are worth the time."""

    def __init__(self, stance: Stance, liked: Collection[object]) -> None:
        self._stance, self._liked = stance, liked
        self.ways: list[Way] = []
        self.obstacles = [Obstacle(Rank.MACHINE)]
        self._good, self._least_cost, self._widest_die = 0, math.inf, math.inf
        self._blocked_punches: set[BrakeTool] = set()

    def is_worth(self, toolings: Sequence[Tooling]) -> bool:
        first = toolings[0]
        is_cheap = first.cost < self._stance.stroke.toolings[0].cost + _WORTH_SHARING
        # A round punch clears nothing that a pointed one hits, and nor does a wider die what a narrower one does.
        if (first.upper.is_round and not is_cheap) or first.lower.opening > self._widest_die:
            return False
        if all(tooling.upper in self._blocked_punches for tooling in toolings):
            return False
        is_needed = self._good < _ENOUGH_DIES and first.cost <= self._least_cost + _WORTH_SHARING
        return is_needed or (is_cheap and first.forming in self._liked)

    def add(self, toolings: Sequence[Tooling], results: Sequence[Way | Obstacle]) -> None:
        found = [result for result in results if isinstance(result, Way)]
        obstacles = [result for result in results if isinstance(result, Obstacle)]
        self.ways += found
        self.obstacles += obstacles
        if found:
            self._least_cost = min(self._least_cost, *(own_cost(self._stance, way) for way in found))
            self._good += any(way.support >= _FULL_SUPPORT and way.lower.bare <= NEGLIGIBLE for way in found)
            return
        farthest = max(obstacles, key=lambda obstacle: obstacle.rank)
        if farthest.rank in (Rank.PUNCH, Rank.RAM):
            self._blocked_punches.update(tooling.upper for tooling in toolings)
        elif farthest.rank in (Rank.DIE, Rank.BED) and farthest.pieces:
            self._widest_die = toolings[0].lower.opening


class Trial:
    """The part as it stands for one stroke, to be tried with each pair of tools and each way round."""

    def __init__(self, stance: Stance, made: int, scope: int = WHOLE_PART) -> None:
        self.stance, self.stroke, self.machine = stance, stance.stroke, stance.brake.machine
        self.standings, self.is_whole = stance.standings(made, scope), scope == WHOLE_PART
        left_out = {link.side for link in stance.links.values() if link.path & ~scope}
        self._whole_sides = [side for side in (1, -1) if side not in left_out]
        self._hits: dict[BrakeTool, dict[BrakeTool, list[Hit]]] = {}
        self._rooms: dict[tuple[BrakeTool, BrakeTool], Room | Obstacle] = {}
        self._supports: dict[object, float | Obstacle] = {}
        self._gaugings: dict[int, Gauging] = {}

    def backs(self, tooling: Tooling) -> Sequence[int]:
        only = tooling.back or -self.stance.lying
        return (only,) if only else (1, -1)

    @cached_property
    def rim(self) -> Array:
        return np.concatenate([standing.rim for standing in self.standings])

    def slips(self, tooling: Tooling) -> bool:
        return isinstance(self._support(tooling), Obstacle)

    def way(self, tooling: Tooling, back: int) -> Way | Obstacle:
        def failed(obstacle: Obstacle) -> Obstacle:
            return obstacle._replace(tooling=tooling, back=back)

        if isinstance(support := self._support(tooling), Obstacle):
            return failed(support)
        if isinstance(upper := self._room(tooling.upper, back, is_upper=True), Obstacle):
            return failed(upper)
        if isinstance(lower := self._room(tooling.lower, back, is_upper=False), Obstacle):
            return failed(lower)
        if not self.is_whole or self.stroke.is_closing:
            return Way(tooling, back, NO_GAUGE, upper, lower, support)
        if isinstance(gauging := self._gauging(tooling, back), Obstacle):
            return failed(gauging)
        if (tipping := back * self._tipping) > self.machine.hold:
            cause = Message("it would tip backward with {moment:.0f} N·m", moment=tipping)
            remedy = Message("Support it behind the die, and set the brake's hold to {hold}", hold=math.ceil(tipping))
            return failed(Obstacle(Rank.TIPPING, cause, remedy, miss=tipping))
        return Way(tooling, back, gauging, upper, lower, support, self._grips[back])

    @cached_property
    def _tipping(self) -> float:
        sheet = self.stance.sheet
        volume_moment = sheet.thickness * sum(standing.moment for standing in self.standings)
        return sheet.material.mass(volume_moment) * _NEWTON_METRES_PER_KG_MM

    @cached_property
    def _grips(self) -> dict[int, float]:
        y, z = self.rim[..., 1], self.rim[..., 2]
        return {back: float(np.hypot(y, z)[back * y < 0].max(initial=0)) for back in (1, -1)}

    def _support(self, tooling: Tooling) -> float | Obstacle:
        """The share of the bend at which both legs lie on the die until the stroke ends."""
        if self.stroke.is_closing:
            return 1.0
        if tooling.forming not in self._supports:
            shoulder = self.stroke.shoulder(tooling)
            shares = {side: self._carried(side * (shoulder - _SLIP_SLACK)) for side in self._whole_sides}
            worst = min(shares, key=shares.__getitem__, default=0)
            is_slipping = worst and shares[worst] < _LEAST_SUPPORT
            support = self._slipping(worst, shoulder, tooling.lower) if is_slipping else shares.get(worst, 1.0)
            self._supports[tooling.forming] = support
        return self._supports[tooling.forming]

    @cached_property
    def _underside(self) -> Array:
        return np.concatenate([standing.underside for standing in self.standings])

    def _carried(self, y: float) -> float:
        starts, ends = self._underside[(self._underside[:, 0].imag < y) != (self._underside[:, 1].imag < y)].T
        crossings = np.sort(starts.real + (ends - starts).real * (y - starts.imag) / (ends - starts).imag)
        enters, leaves = crossings[::2], crossings[1::2]
        shared = (np.minimum(leaves, end) - np.maximum(enters, start) for start, end in self.stroke.spans)
        return float(sum(lengths.clip(min=0).sum() for lengths in shared) / self.stroke.length)

    def _slipping(self, side: int, shoulder: float, die: BrakeTool) -> Obstacle:
        corners = side * self._underside.imag.ravel()
        nearer = sorted(set(np.round(corners[(corners > 0) & (corners < shoulder)], 3).tolist()), reverse=True)
        reach = next((y for y in nearer if self._carried(side * (y - _SLIP_SLACK)) >= _LEAST_SUPPORT), 0.0)
        cause = Message(
            "it has {reach:.1f} mm of flat metal beside its line, and needs {least:.1f} mm on {die}",
            reach=reach,
            least=shoulder,
            die=die.name,
        )
        return _too_short(Rank.SLIPPING, cause, shoulder - reach)

    def _room(self, tool: BrakeTool, back: int, is_upper: bool) -> Room | Obstacle:
        seen = tool if back > 0 else tool.turned
        if (tool, seen) not in self._rooms:
            self._rooms[tool, seen] = self._measured_room(tool, seen, is_upper)
        return self._rooms[tool, seen]

    def _measured_room(self, tool: BrakeTool, seen: BrakeTool, is_upper: bool) -> Room | Obstacle:
        if seen not in self._hits:
            found = self.stance.hits(self.standings, tool, is_upper)
            self._hits.update(dict.fromkeys((tool, tool.turned), found))
        struck, frame = self._hits[seen], self.stance.brake.frame(tool, is_upper)
        if frame in struck:
            names = tuple(dict.fromkeys(hit.piece for hit in struck[frame]))
            return Obstacle(Rank.RAM if is_upper else Rank.BED, pieces=names, tool=frame, miss=-tool.height)
        spans, free_end, hits = self.stroke.spans, self.machine.free_end, tuple(struck.get(seen, ()))
        room = _filled_room(tool, Room(tuple(seats_among(spans, hits, free_end)), hits))
        if tool.horns and hits and (room is None or room.bare > NEGLIGIBLE):
            toes = tuple(struck.get(seen.toe, ()))
            seats = tuple(horn_seat(spans, hits, toes, free_end, tool.horns))
            horned = _filled_room(tool, Room(seats, hits, toes, has_horns=True))
            if horned and (room is None or horned.bare < room.bare - NEGLIGIBLE):
                room = horned
        return room or _no_room(tool, Rank.PUNCH if is_upper else Rank.DIE, spans, hits)

    def _gauging(self, tooling: Tooling, back: int) -> Gauging | Obstacle:
        machine, facing = self.machine, np.array([back, back, 1])
        if back not in self._gaugings:
            fittings = self.stance.wired.fittings
            metal = np.concatenate([standing.rim for standing in self.standings if standing.name not in fittings])

            def wires() -> Array:
                return np.concatenate([standing.wires for standing in self.standings]) * facing

            base = _SQUARING_BASE * self.stroke.length
            self._gaugings[back] = gauging_of(self.rim * facing, metal * facing, wires, machine, base)
        gauging = self._gaugings[back]
        distance, least = gauging.distance, max(machine.gauge_least, self._nearest_finger(tooling, gauging.height))
        if distance > machine.gauge_most:
            cause = Message("the back gauge does not reach its edge, at {gauge:.0f} mm", gauge=distance)
            remedy = Message("Use a gauge that goes back {far} mm, or bend to a marked line", far=math.ceil(distance))
            return Obstacle(Rank.GAUGE, cause, remedy, miss=distance - machine.gauge_most)
        if distance < least:
            cause = Message("the back gauge's fingers cannot come as near as {gauge:.1f} mm", gauge=distance)
            return _too_short(Rank.GAUGE, cause, least - distance)
        return gauging

    def _nearest_finger(self, tooling: Tooling, height: float) -> float:
        """With the punch on the sheet. The gauge may draw back from then on."""
        top, brake, thickness = height + self.machine.finger_height, self.stance.brake, self.stroke.thickness
        upper, lower = tooling.upper, tooling.lower
        above = (tool.back_between(height - thickness, top - thickness) for tool in (upper, brake.frame(upper, True)))
        below = (tool.back_between(height, top) for tool in (lower, brake.frame(lower, False)))
        return max(*above, *below)


def _too_short(rank: Rank, cause: Message, miss: float) -> Obstacle:
    lack = math.ceil(10 * miss) / 10
    return Obstacle(rank, cause, Message("Lengthen the flange by {more:.1f} mm", more=lack), miss=miss, lack=lack)


def _filled_room(tool: BrakeTool, room: Room) -> Room | None:
    stretches = filled(tool.rack, room.seats, room.horn_length(tool)) if room.seats else None
    if stretches is None:
        return None
    lengths = (sum(stretch.segments) for stretch in stretches)
    return room._replace(bare=max(seat.bare(length) for seat, length in zip(room.seats, lengths, strict=True)))


def _no_room(tool: BrakeTool, rank: Rank, spans: Sequence[Span], hits: Sequence[Hit]) -> Obstacle:
    length = spans[-1][1] - spans[0][0]
    if not hits or length > sum(tool.segments):
        cause = Message("the segments of {tool} do not make up its length", tool=tool.name)
        return Obstacle(rank, cause, Message("Add segments, for {length} mm in all", length=math.ceil(length)))
    covered = sum(max(min(hit.end, end) - max(hit.start, start), 0.0) for hit in hits for start, end in spans)
    return Obstacle(rank, pieces=in_the_way(spans, hits), tool=tool, miss=covered)
