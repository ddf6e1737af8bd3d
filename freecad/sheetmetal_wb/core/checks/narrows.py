"""Where a cut comes near itself: with metal between it is a neck, and with air a notch."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from itertools import accumulate
from typing import NamedTuple

from ..geometry.clearance import gap, least_gap
from ..geometry.intersection import close_pairs
from ..geometry.loop import Loop
from ..geometry.segment import Segment, cross, dot
from ..geometry.tolerances import HAIRLINE, NOISE
from ..messages import Message
from ..problems import Code, Severity
from ..sheet.flat import FlatPattern
from .holes import point_name
from .rules import Rules
from .shortfall import SLACK, Shortfall

_SAME_PLACE = 2  # sides along the cut, within which two narrow places are one
_NECK = 3  # a neck has at least this many required widths of outline on each side; with less it is a tip
_NOTCH = 3  # widths of cut round a notch; with less it is a dent
_LEAST_NOTCH = 1.0  # mm of cut round a notch; less is a flaw of the model, which the beam passes over
_FACING = -0.97  # the cosine below which two sides run against each other, as those of a notch do; about 14°
_PLAIN_HOLE = 4  # sides, with which a hole has no arm that is narrower than itself


class _Narrow(NamedTuple):
    """A narrow place between two sides of a cut, which go by their indices."""

    width: float
    middle: complex
    first: int
    second: int

    def is_with(self, other: _Narrow, reach: float) -> bool:
        sides_apart = max(abs(self.first - other.first), abs(self.second - other.second))
        return abs(self.middle - other.middle) < _NECK * reach or sides_apart <= _SAME_PLACE


class _Cut:
    def __init__(self, loop: Loop) -> None:
        self.sides = loop.segments
        self._starts = [0.0, *accumulate(side.length for side in self.sides)]

    def close_sides(self, reach: float) -> Iterator[tuple[int, int]]:
        """But not those that follow each other."""
        for pair in close_pairs([side.bounds for side in self.sides], reach):
            i, j = sorted(pair)
            if 1 < j - i < len(self.sides) - 1:
                yield i, j

    def way_round(self, i: int, first_share: float, j: int, second_share: float) -> float:
        """The shorter way along it, between points of two sides."""
        start = self._starts[i] + first_share * self.sides[i].length
        end = self._starts[j] + second_share * self.sides[j].length
        return min(end - start, self._starts[-1] - (end - start))


def neck_measures(flat: FlatPattern, rules: Rules) -> Iterator[Shortfall]:
    least = rules.web * flat.thickness
    for neck in _each_once(_necks(flat, least), least) if least else ():
        subject = Message("The neck of metal at {at} is", at=point_name(neck.middle))
        yield Shortfall(Code.THIN_WEB, subject, neck.width, least, "Widen it.", neck.middle)


def notch_measures(flat: FlatPattern, loops: Sequence[Loop], rules: Rules) -> Iterator[Shortfall]:
    """A notch that reaches a bend is a relief or a seam. It does its job at whatever width the beam gives it."""
    if not rules.notch:
        return
    kerf = rules.cut_width(flat.thickness)
    least = max(rules.notch * flat.thickness, kerf)
    bend_lines = [line for bend in flat.bends for lines in bend.tangents for line in lines]
    for cut in (_Cut(loop) for loop in loops if len(loop) > _PLAIN_HOLE):
        for notch in _each_once(_notches(cut, least), least):
            walls = [cut.sides[notch.first], cut.sides[notch.second]]
            if least_gap(walls, bend_lines, flat.thickness)[0] <= flat.thickness:
                continue
            subject = Message("The width of the notch at {at} is", at=point_name(notch.middle))
            remedy, severity = "Slag may close it, and not every shop will cut it.", Severity.NOTE
            if notch.width < kerf - SLACK:
                remedy = Message("The cut itself is {kerf:.2f} mm wide; widen the notch.", kerf=kerf)
                severity = Severity.ERROR
            yield Shortfall(Code.NARROW_NOTCH, subject, notch.width, least, remedy, notch.middle, severity=severity)


def _necks(flat: FlatPattern, reach: float) -> Iterator[_Narrow]:
    cut = _Cut(flat.outline)
    for i, j in cut.close_sides(reach):
        first, second = cut.sides[i], cut.sides[j]
        width, at = gap(first, second)
        first_share, second_share = _nearest_share(first, at), _nearest_share(second, at)
        is_tip = cut.way_round(i, first_share, j, second_share) <= 2 * _NECK * reach
        middle = (first.point(first_share) + second.point(second_share)) / 2
        if HAIRLINE < width < reach and not is_tip and flat.region.contains(middle):
            yield _Narrow(width, middle, i, j)


def _notches(cut: _Cut, reach: float) -> Iterator[_Narrow]:
    for i, j in cut.close_sides(reach):
        first, second = cut.sides[i], cut.sides[j]
        for first_share, second_share in _shares_across(first, second):
            start, end = first.point(first_share), second.point(second_share)
            width, heading = abs(end - start), first.tangent(first_share)
            is_one_cut = width <= HAIRLINE + NOISE
            if is_one_cut or width >= reach:
                continue
            are_facing = dot(heading, second.tangent(second_share)) < _FACING
            has_air_between = cross(heading, end - start) < _FACING * width  # metal lies on the left of every cut
            is_deep = cut.way_round(i, first_share, j, second_share) > max(_NOTCH * width, _LEAST_NOTCH)
            if are_facing and has_air_between and is_deep:
                yield _Narrow(width, (start + end) / 2, i, j)


def _shares_across(first: Segment, second: Segment) -> Iterator[tuple[float, float]]:
    """The middle and the ends of each side, with the nearest point of the other."""
    for share in (0.5, 0.0, 1.0):
        yield share, _nearest_share(second, first.point(share))
        yield _nearest_share(first, second.point(share)), share


def _nearest_share(side: Segment, point: complex) -> float:
    return min(max(side.share_at(point), 0.0), 1.0)


def _each_once(found: Iterable[_Narrow], reach: float) -> list[_Narrow]:
    """The narrowest of each place."""
    kept: list[_Narrow] = []
    for narrow in sorted(found, key=lambda narrow: round(narrow.width, 6)):
        if not any(narrow.is_with(narrower, reach) for narrower in kept):
            kept.append(narrow)
    return kept
