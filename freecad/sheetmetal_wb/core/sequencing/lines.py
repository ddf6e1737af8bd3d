"""Which bends are made together: those in one line, and the two lines of a jog."""

from __future__ import annotations

import math
from collections.abc import Collection, Iterator, Mapping, Sequence
from enum import IntEnum
from typing import NamedTuple

from ..geometry.segment import Segment, cross, dot
from ..graphs import Groups
from ..sheet.flat import flatten
from ..sheet.model import Sheet
from ..sheet.pieces import Bend, Panel
from .strokes import centre_distance

Line = tuple[Bend, ...]

_SAME_ANGLE, _SAME_SIZE = math.radians(0.1), 0.02  # radians and mm, by which bends of one stroke may differ
_IN_LINE = 0.05  # mm
_PARALLEL = 1e-4  # the sine of an angle that is too small to matter
_LEAST_ANGLE = math.radians(0.5)  # a brake holds no angle closer
_SLIVER = 1.0  # thicknesses of length, and as many squared of the metal that it carries
_STEEPEST = math.radians(90.5)  # of a jog or a tab, whose tools come straight down
_ACROSS_THE_BLANK = 1e5  # mm
_TAB_SHARE = 0.25  # of the blank's width


class Sharing(IntEnum):
    ACROSS_PANELS = 0
    ON_ONE_PANEL = 1
    TIED_ONLY = 2
    """Only bends that cannot be made one by one, since the metal is joined round them."""


class Jog(NamedTuple):
    first: Line
    second: Line
    webs: tuple[str, ...]

    @property
    def bends(self) -> Line:
        return self.first + self.second


def is_sliver(sheet: Sheet, bend: Bend) -> bool:
    """A scrap of curved face that turns nothing, and takes no stroke."""
    if abs(bend.angle) < _LEAST_ANGLE:
        return True
    size = _SLIVER * sheet.thickness
    return line_length((bend,)) < size and _lesser_leg(sheet, bend) < size**2


def is_tab(sheet: Sheet, bend: Bend, widest: float) -> bool:
    """A small tongue of a much wider part."""
    width, centre = line_length((bend,)), bend.line(0.5)
    corners = (side.start for piece in sheet.pieces.values() for loop in piece.region.outlines for side in loop)
    along = [dot(corner, centre.direction) for corner in corners]
    is_narrow = width <= min(widest, _TAB_SHARE * (max(along) - min(along)))
    return is_narrow and abs(bend.angle) < _STEEPEST and _lesser_leg(sheet, bend) <= width * widest


def _lesser_leg(sheet: Sheet, bend: Bend) -> float:
    """The area of all that hangs on one side of it."""
    groups = _parted(sheet, {bend.name})
    sides = [{groups.leader(name) for name in _beside(sheet, bend, bend, side)} for side in (1, -1)]
    areas = (
        sum(piece.region.area for name, piece in sheet.pieces.items() if groups.leader(name) in side) for side in sides
    )
    return min(areas)


def line_length(line: Line) -> float:
    return sum(stretch.length for bend in line for stretch in bend.region.clip(bend.line(0.5)))


def spans_blank(sheet: Sheet, line: Line) -> bool:
    """Whether no metal stays flat beside it, as there must not in rolls."""
    flat, centre = flatten(sheet), line[0].line(0.5)
    reach = centre.direction * _ACROSS_THE_BLANK
    metal = flat.region.clip(flat.move.segment(Segment(centre.middle - reach, centre.middle + reach)))
    return sum(stretch.length for stretch in metal) <= line_length(line) + sheet.thickness


def lines_of(sheet: Sheet, bends: Sequence[Bend], sharing: Mapping[str, Sharing]) -> list[Line]:
    """Equal bends in one line go together, as far as `sharing` lets each and their legs can swing together."""
    waiting, lines = list(bends), []
    while waiting:
        alike = [bend for bend in waiting if _is_with(waiting[0], bend)]
        waiting = [bend for bend in waiting if not _is_with(alike[0], bend)]
        tied = tuple(bend for bend in alike if len(alike) > 1 and _is_tied(sheet, bend))
        found: list[Line] = [tied] if tied else []
        for bend in (bend for bend in alike if bend not in tied):
            index = next((i for i, line in enumerate(found) if _may_join(sheet, line, bend, sharing)), None)
            if index is None:
                found.append((bend,))
            else:
                found[index] += (bend,)
        lines += found
    return lines


def jogs_of(sheet: Sheet, lines: Sequence[Line]) -> Iterator[Jog]:
    """Pairs of lines that bend equally far in opposite ways, with nothing but webs between them."""
    for index, first in enumerate(lines):
        for second in lines[index + 1 :]:
            one_way, back = first[0], second[0]
            is_opposite = abs(one_way.angle + back.angle) < _SAME_ANGLE and abs(one_way.angle) < _STEEPEST
            if not is_opposite or abs(cross(one_way.across, back.across)) > _PARALLEL:
                continue
            side = 1 if centre_distance(one_way, back) > 0 else -1
            after = {name for bend in first for name in _beside(sheet, one_way, bend, side)}
            before = {name for bend in second for name in _beside(sheet, one_way, bend, -side)}
            own = {bend.name for bend in (*first, *second)}
            webs = after - own
            are_plain = all(
                isinstance(sheet.pieces[web], Panel) and all(name in own for name, _ in sheet.neighbours(web))
                for web in webs
            )
            if after and webs == before - own and are_plain:
                yield Jog(first, second, tuple(sorted(webs)))


def _is_with(first: Bend, bend: Bend) -> bool:
    sizes = (bend.allowance - first.allowance, bend.radius - first.radius)
    if abs(bend.angle - first.angle) > _SAME_ANGLE or max(map(abs, sizes)) > _SAME_SIZE:
        return False
    line = first.line(0.5)
    return all(abs(cross(line.direction, end - line.start)) < _IN_LINE for end in bend.line(0.5)[:2])


def _beside(sheet: Sheet, first: Bend, bend: Bend, side: int) -> list[str]:
    """The bend's neighbours on one side, which counts in the direction across `first`."""
    is_end = side * dot(first.across, bend.across) > 0
    return [name for name, joint in sheet.neighbours(bend.name) if (bend.share_at(joint.line.middle) > 0.5) == is_end]


def _parted(sheet: Sheet, bends: Collection[str]) -> Groups[str]:
    """The pieces that still hang together without these bends."""
    groups = Groups(sheet.pieces)
    for joint in sheet.joints:
        if joint.parent not in bends and joint.child not in bends:
            groups.join(joint.parent, joint.child)
    return groups


def _is_tied(sheet: Sheet, bend: Bend) -> bool:
    return not _swings(sheet, (bend,))


def _swings(sheet: Sheet, line: Line) -> bool:
    """Whether no piece would have to go with both legs."""
    groups = _parted(sheet, {bend.name for bend in line})
    front, back = (
        {groups.leader(name) for bend in line for name in _beside(sheet, line[0], bend, side)} for side in (-1, 1)
    )
    return not front & back


def _may_join(sheet: Sheet, line: Line, bend: Bend, sharing: Mapping[str, Sharing]) -> bool:
    most = max(sharing.get(member.name, Sharing.ACROSS_PANELS) for member in (*line, bend))
    panels = {name for member in line for name, _ in sheet.neighbours(member.name)}
    is_on_one_panel = any(name in panels for name, _ in sheet.neighbours(bend.name))
    is_allowed = most is Sharing.ACROSS_PANELS or (most is Sharing.ON_ONE_PANEL and is_on_one_panel)
    return is_allowed and _swings(sheet, (*line, bend))
