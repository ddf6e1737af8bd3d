"""Laying stations along the bed, from the segments that the rack holds.

A *station* is a punch and a die that stand together. A *set-up* is all the stations that are on the bed at one time.
Here X is that of the bed.
"""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from .brake import BrakeTool
from .removal import WayOut, way_out
from .search import PlannedStroke, Planner
from .seats import NEGLIGIBLE, Rack, Seat, Stretch, filled, most_bare, without
from .ways import WHOLE_PART, Obstacle, Room, Way, own_cost
from .wires import Hit, Span, facing

_BETWEEN = 10.0  # mm between the part and the next station
_ROUND_OFF = 1e-4  # mm
_AS_GOOD = 1.0  # the cost by which another punch may be worse for a stroke, if that saves a station
_MOST_MATES = 4  # other strokes that a new station is tried on
_SAMPLES = 40  # along each side of a punch's outline, to find how deep it enters a die


@dataclass(eq=False)
class Station:
    upper: BrakeTool
    lower: BrakeTool
    upper_at: tuple[Stretch, ...]
    lower_at: tuple[Stretch, ...]
    has_horns: bool
    origin: float = 0.0
    """Where its own X = 0 is on the bed, from the left end."""
    setup: int = 1
    packing: float = 0.0
    """Between the ram and the punch, so that all stations of a set-up shut at one height."""

    @property
    def extent(self) -> Span:
        stretches = (*self.upper_at, *self.lower_at)
        return min(stretch.start for stretch in stretches), max(stretch.end for stretch in stretches)


class Seated(NamedTuple):
    """A stroke at its station. A point of it lies at the station's X = `back` × its own X + `shift`."""

    step: PlannedStroke
    station: Station
    shift: float
    bare: float
    out: WayOut


@dataclass
class _Stock:
    """What is left in the rack."""

    racks: dict[tuple[str, bool], Rack] = field(default_factory=dict)
    horns_taken: set[str] = field(default_factory=set)

    def rack(self, tool: BrakeTool, is_upper: bool) -> Rack:
        return self.racks.get((tool.own_name, is_upper), tool.rack)

    def take(self, station: Station) -> None:
        for tool, is_upper, stretches in (
            (station.upper, True, station.upper_at),
            (station.lower, False, station.lower_at),
        ):
            segments = [segment for stretch in stretches for segment in stretch.segments]
            if is_upper and station.has_horns:
                self.horns_taken.add(tool.own_name)
                segments = segments[1:-1]
            self.racks[tool.own_name, is_upper] = without(self.rack(tool, is_upper), segments)


def laid_out(planner: Planner, chain: Sequence[PlannedStroke]) -> list[Seated]:
    """In one set-up if the rack and the bed allow. Otherwise each takes as many of the next strokes as it can."""
    layout, done = _Layout(planner), list[Seated]()
    while rest := chain[len(done) :]:
        longest_first = (layout.one_setup(rest[:count]) for count in range(len(rest), 0, -1))
        seated = next(filter(None, longest_first), None) or [layout.alone(rest[0])]
        number = done[-1].station.setup + 1 if done else 1
        for own in seated:
            own.station.setup = number
        done += seated
    return done


class _Layout:
    def __init__(self, planner: Planner) -> None:
        self.planner, self.machine = planner, planner.brake.machine
        self._outs: dict[object, WayOut | None] = {}

    def one_setup(self, steps: Sequence[PlannedStroke]) -> list[Seated] | None:
        """The strokes with the least room come first, since their stations often serve the others."""
        stock, stations, seated = _Stock(), list[Station](), dict[int, Seated]()
        for step in sorted(steps, key=_tightness):
            options = self._options(step)
            fits = [fit for option in options for station in stations if (fit := self._seated(option, station))]
            good = (fit for fit in fits if fit.bare <= max(NEGLIGIBLE, step.way.bare) + _ROUND_OFF)
            waiting = [other for other in steps if other.stroke not in seated]
            found = next(good, None) or next(self._built(options, waiting, stock), None) or next(iter(fits), None)
            if found is None:
                return None
            if found.station not in stations:
                stations.append(found.station)
                stock.take(found.station)
            seated[step.stroke] = found
        shut = max(map(_shut_height, stations))
        for station in stations:
            station.packing = round(shut - _shut_height(station), 1)
        in_order = []
        for own in (seated[step.stroke] for step in steps):
            # Packing takes from the room between the raised tools.
            if (out := self._out(own.step, own.station, own.shift)) is None:
                return None
            in_order.append(own._replace(out=out))
        return in_order if self._spread(in_order) else None

    def alone(self, step: PlannedStroke) -> Seated:
        """On just the tools with which the search got the part out, where no longer ones will do."""
        way, (punch, die) = step.way, step.way.tooling[:2]
        upper_at, lower_at = _facing(way.upper.shortest(punch), way.back), _facing(way.lower.shortest(die), way.back)
        station = Station(punch, die, upper_at, lower_at, way.upper.has_horns)
        out = self._out(step, station, 0.0)
        assert out
        seated = Seated(step, station, 0.0, way.bare, out)
        self._spread([seated])
        return seated

    def _options(self, step: PlannedStroke) -> list[PlannedStroke]:
        """With its own tools, and then with others that leave the bend and the handling as they are."""
        way, known = step.way, self.planner.ways(step.stroke, step.made)
        stance = self.planner.stances[step.stroke]
        most = own_cost(stance, way) + _AS_GOOD
        others = [] if isinstance(known, Obstacle) else [other for other in known if other is not way]
        alike = (other for other in others if (other.back, other.tooling.forming) == (way.back, way.tooling.forming))
        return [step, *(step._replace(way=other) for other in alike if own_cost(stance, other) <= most)]

    def _built(
        self, options: Sequence[PlannedStroke], waiting: Sequence[PlannedStroke], stock: _Stock
    ) -> Iterator[Seated]:
        for option in options:
            way = option.way
            upper, lower = (_seats(room, way.back) for room in (way.upper, way.lower))
            alike = (other for other in waiting if other.way.tooling[:2] == way.tooling[:2])
            room = min(upper[0].longest, lower[0].longest) + 2 * NEGLIGIBLE if len(upper) == len(lower) == 1 else 0
            mates = [other for other in alike if len(other.way.upper.seats) == 1 and _length(other) <= room]
            # It is made long enough for the longest other stroke that it then serves.
            for mate in (*sorted(mates, key=_length, reverse=True)[:_MOST_MATES], None):
                station = _station(way, stock, upper, lower, _length(mate) if mate else 0.0)
                if station and (not mate or self._seated(mate, station)) and (seated := self._seated(option, station)):
                    yield seated

    def _seated(self, step: PlannedStroke, station: Station) -> Seated | None:
        """Where the least of the bend is bare."""
        way = step.way
        if way.tooling[:2] != (station.upper, station.lower):
            return None
        spans = facing(self.planner.strokes[step.stroke].spans, way.back)
        bares = {shift: self._bare(spans, way, station, shift) for shift in _shifts(way, station)}
        for shift in sorted(bares, key=lambda shift: round(bares[shift], 3))[:2]:
            if bares[shift] < math.inf and (out := self._out(step, station, shift)):
                return Seated(step, station, shift, bares[shift], out)
        return None

    def _bare(self, spans: Sequence[Span], way: Way, station: Station, shift: float) -> float:
        """It is infinite if that is too much, or the part would hit the tools."""
        upper, lower = (_spans(stretches, shift) for stretches in (station.upper_at, station.lower_at))
        tested = [(upper, way.upper.hits), (lower, way.lower.hits)]
        if station.has_horns and way.upper.has_horns and station.upper.horns:
            reach = station.upper.horns.reach
            tested[:1] = [
                ([(start + reach, end - reach) for start, end in upper], way.upper.hits),
                (upper, way.upper.toe_hits),
            ]
        if any(_is_hit(facing(own, way.back), hits) for own, hits in tested):
            return math.inf
        worst = 0.0
        for start, end in spans:
            bare = max(min(max(first - start, end - last) for first, last in own) for own in (upper, lower))
            if bare > most_bare(end - start, self.machine.free_end) + _ROUND_OFF:
                return math.inf
            worst = max(worst, bare)
        return worst

    def _out(self, step: PlannedStroke, station: Station, shift: float) -> WayOut | None:
        index, made, way = step
        punch = facing(_spans(station.upper_at, shift), way.back)
        key = (index, way.tooling, way.back, station.packing, *punch)
        if key not in self._outs:
            self._outs[key] = way_out(self.planner.stances[index], made, way, punch, station.packing)
        return self._outs[key]

    def _spread(self, seated: Sequence[Seated]) -> bool:
        """From left to right as they are first used, and about the bed's middle. False, if that is too short."""
        stations = list(dict.fromkeys(own.station for own in seated))
        needs = {station: station.extent for station in stations}
        for own in seated:
            low, high = self._swept(own)
            needs[own.station] = (min(needs[own.station][0], low), max(needs[own.station][1], high))
        stations[0].origin = -stations[0].extent[0]
        for place, station in enumerate(stations[1:], 1):
            tools_end = max(earlier.origin + earlier.extent[1] for earlier in stations[:place])
            parts_end = max(earlier.origin + needs[earlier][1] for earlier in stations[:place])
            start = max(tools_end - needs[station][0], parts_end - station.extent[0]) + station.extent[0] + _BETWEEN
            station.origin = math.ceil(start) - station.extent[0]
        spare = self.machine.length - stations[-1].origin - stations[-1].extent[1]
        for station in stations:
            station.origin += math.floor(spare / 2)
        return spare >= 0

    def _swept(self, seated: Seated) -> Span:
        """The stretch of the station's X that the part takes up, until it is out."""
        index, made, way = seated.step
        standings = self.planner.stances[index].standings(made, WHOLE_PART)
        along = way.back * np.concatenate([standing.rim[..., 0].ravel() for standing in standings]) + seated.shift
        low, high = float(along.min()), float(along.max())
        first, last = seated.station.extent
        if seated.out is WayOut.LEFT:
            return min(low, first - (high - low)), high
        return (low, max(high, last + (high - low))) if seated.out is WayOut.RIGHT else (low, high)


def _length(step: PlannedStroke) -> float:
    return step.way.upper.seats[0].length


def _tightness(step: PlannedStroke) -> tuple[float, ...]:
    upper, lower = step.way.upper, step.way.lower
    room = min(seat.longest for seat in (*upper.seats, *lower.seats))
    return -len(upper.seats) - len(lower.seats), round(room, 1), -upper.has_horns, -upper.seats[0].length


def _seats(room: Room, back: int) -> list[Seat]:
    seats = (
        Seat(facing([bends], back)[0], facing([free_room], back)[0], free) for bends, free_room, free in room.seats
    )
    return sorted(seats)


def _station(
    way: Way, stock: _Stock, upper: Sequence[Seat], lower: Sequence[Seat], wanted: float = 0
) -> Station | None:
    punch, die = way.tooling[:2]
    horn = way.upper.horn_length(punch)
    if horn and punch.own_name in stock.horns_taken:
        return None
    upper_at = filled(stock.rack(punch, True), upper, horn, wanted)
    lower_at = filled(stock.rack(die, False), lower, 0, wanted)
    return Station(punch, die, upper_at, lower_at, bool(horn)) if upper_at and lower_at else None


def _facing(stretches: Sequence[Stretch], back: int) -> tuple[Stretch, ...]:
    return tuple(sorted(Stretch(own.start if back > 0 else -own.end, own.segments) for own in stretches))


def _spans(stretches: Sequence[Stretch], shift: float) -> list[Span]:
    return [(stretch.start - shift, stretch.end - shift) for stretch in stretches]


def _shifts(way: Way, station: Station) -> Iterator[float]:
    """Those that centre a bend on a stretch, and those that put a stretch's end at that of a bend or of its room."""
    pairs = [
        (seat, stretch)
        for room, stretches in ((way.upper, station.upper_at), (way.lower, station.lower_at))
        for seat in _seats(room, way.back)
        for stretch in stretches
    ]
    yield from ((stretch.start + stretch.end - sum(seat.bends)) / 2 for seat, stretch in pairs)
    yield 0.0
    for seat, stretch in pairs:
        for low, high in (seat.bends, seat.room):
            yield from filter(math.isfinite, (stretch.start - low, stretch.end - high))


def _is_hit(spans: Sequence[Span], hits: Sequence[Hit]) -> bool:
    return any(hit.start < end + _ROUND_OFF and hit.end > start - _ROUND_OFF for hit in hits for start, end in spans)


def _shut_height(station: Station) -> float:
    """From the bed to the ram, with the punch at the bottom of the die."""
    upper, lower = station.upper, station.lower
    if lower.opening:
        corners = (*upper.outline, upper.outline[0])
        points = np.concatenate([np.linspace(start, end, _SAMPLES) for start, end in pairwise(corners)])
        depths = (lower.opening / 2 - np.abs(points.real)).clip(min=0) / math.tan(math.radians(lower.angle) / 2)
        entry = float((depths + points.imag).min())
    else:  # the step of an offset tool; jaws have none
        entry = -max((point.imag for point in lower.outline if -lower.height < point.imag < 0), default=0.0)
    return upper.height + lower.height - entry
