"""The stretches of the bed in which a tool may stand for a stroke, and the segments that fill them."""

from __future__ import annotations

import math
from bisect import bisect_left
from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import islice
from typing import NamedTuple

from .brake import Horns
from .wires import Hit, Span

NEGLIGIBLE = 3.0
"""In mm. So much of a bend's end may have no tool under it, and come out as well."""

_END_GAP = 0.1  # mm between a tool's end and a wall
_BARE_ONE_PART_IN = 5  # at each end, a bend may stand out past its tool by one part in so many
_DECIMALS = 1  # lengths of tool that agree to a tenth of a mm are one length
_ROUND_OFF = 1e-6  # mm, so that a tool fits a room of just its length
_SPARE = 100.0  # mm by which a tool may be longer than it needs to be, if it then has fewer segments
_MOST_TRIED = 6  # lengths for one stretch, when the rack is short for the next

Rack = tuple[float, ...]
"""The lengths of a tool's segments, falling."""


class Seat(NamedTuple):
    """One tool must cover `bends`, but for `free` mm at each end, and stay within `room`."""

    bends: Span
    room: Span
    free: float

    @property
    def length(self) -> float:
        return self.bends[1] - self.bends[0]

    @property
    def longest(self) -> float:
        return self.room[1] - self.room[0]

    @property
    def tightest(self) -> Span:
        """For a tool that is no longer than it must be."""
        return self.placed(min(self.length, self.longest))

    def placed(self, length: float) -> Span:
        centred = (sum(self.bends) - length) / 2
        start = min(max(centred, self.room[0]), self.room[1] - length)
        return start, start + length

    def bare(self, length: float) -> float:
        start, end = self.placed(length)
        return max(start - self.bends[0], self.bends[1] - end, 0.0)


class Stretch(NamedTuple):
    """Segments side by side. With horns, those are the first and the last."""

    start: float
    segments: tuple[float, ...]

    @property
    def end(self) -> float:
        return self.start + sum(self.segments)


def most_bare(length: float, free_end: float) -> float:
    """How far each end of a bend may stand out past its tool, in mm."""
    return min(free_end, length / _BARE_ONE_PART_IN)


def seats_among(spans: Sequence[Span], hits: Sequence[Hit], free_end: float, reach: float = 0.0) -> list[Seat]:
    """None, if a piece is in the way. The tool's ends may `reach` so far under the pieces."""
    seats: dict[Span, Seat] = {}
    for start, end in spans:
        free = most_bare(end - start, free_end)
        first, last = start + free + reach, end - free - reach
        if first > last or any(hit.start < last and hit.end > first for hit in hits):
            return []
        low = max((hit.end + _END_GAP - reach for hit in hits if hit.end <= first), default=-math.inf)
        high = min((hit.start - _END_GAP + reach for hit in hits if hit.start >= last), default=math.inf)
        earlier = seats.get((low, high), Seat((start, end), (low, high), free))
        seats[low, high] = Seat((earlier.bends[0], end), (low, high), min(free, earlier.free))
    return list(seats.values())


def horn_seat(
    spans: Sequence[Span], hits: Sequence[Hit], toes: Sequence[Hit], free_end: float, horns: Horns
) -> list[Seat]:
    """There is one pair of horns, so they serve one stretch."""
    whole = [(spans[0][0], spans[-1][1])]
    for foot in seats_among(spans, toes, free_end)[:1]:
        for shank in seats_among(whole, hits, foot.free, horns.reach) if foot.bends == whole[0] else ():
            return [foot._replace(room=(max(foot.room[0], shank.room[0]), min(foot.room[1], shank.room[1])))]
    return []


def in_the_way(spans: Sequence[Span], hits: Sequence[Hit]) -> tuple[str, ...]:
    """The pieces that leave a tool no room: those over the bends, or else the nearest."""

    def distance(hit: Hit) -> float:
        return min(max(hit.start - end, start - hit.end, 0.0) for start, end in spans)

    nearest = min(map(distance, hits), default=0.0)
    return tuple(dict.fromkeys(hit.piece for hit in hits if distance(hit) <= nearest + NEGLIGIBLE))


@lru_cache(maxsize=256)
def _lengths(rack: Rack) -> list[tuple[float, tuple[float, ...]]]:
    """Each length that the segments make up, rising, with the fewest that do."""
    found: dict[float, tuple[float, ...]] = {0.0: ()}
    for segment in rack:
        for total, parts in list(found.items()):
            longer = round(total + segment, _DECIMALS)
            if longer not in found or len(found[longer]) > len(parts) + 1:
                found[longer] = (*parts, segment)
    return sorted(found.items())


def without(rack: Rack, segments: Sequence[float]) -> Rack:
    left = list(rack)
    for segment in segments:
        left.remove(segment)
    return tuple(left)


def _choices(rack: Rack, seat: Seat, wanted: float, ends: float) -> Iterator[tuple[float, ...]]:
    """The best first. `ends` is the length of the horns that come on top."""
    least, most = seat.length - 2 * seat.free - ends - _ROUND_OFF, seat.longest - ends + _ROUND_OFF
    lengths = _lengths(rack)
    first, last = bisect_left(lengths, (least,)), bisect_left(lengths, (most,))
    enough = bisect_left(lengths, (wanted - ends + _SPARE,)) + 1
    fitting = [(total + ends, parts) for total, parts in lengths[first : min(last, enough)] if total + ends]

    def rank(choice: tuple[float, tuple[float, ...]]) -> tuple[float, ...]:
        length, parts = choice
        short = max(wanted - length - _ROUND_OFF, 0.0)
        return short > 0, short // NEGLIGIBLE, max(length - wanted, 0.0) // _SPARE, len(parts), abs(length - wanted)

    ranked = sorted(fitting, key=rank)
    return (parts for length, parts in ranked if seat.bare(length) <= seat.free + _ROUND_OFF)


def filled(rack: Rack, seats: Sequence[Seat], horn: float = 0.0, wanted: float = 0.0) -> tuple[Stretch, ...] | None:
    """A stretch for each seat, with no segment twice. They are `wanted` mm long, if that is more and there is room."""
    if not seats:
        return ()
    seat = min(seats, key=lambda seat: seat.longest - seat.length)
    others = [other for other in seats if other is not seat]
    for parts in islice(_choices(rack, seat, max(seat.length, wanted), 2 * horn), _MOST_TRIED if len(seats) < 5 else 1):
        if (rest := filled(without(rack, parts), others)) is not None:
            segments = (horn, *parts, horn) if horn else parts
            return tuple(sorted((Stretch(seat.placed(sum(segments))[0], segments), *rest)))
    return None
