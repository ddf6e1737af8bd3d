"""What an inspector measures in a section, and which sections are worth showing.

A *wall* is a panel with all that lies flat with it. Its outside length ends at its free edge or at a bend: at the
virtual sharp up to 90°, and past that at the tangent to the bend's outside that is square to the wall.
"""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Hashable, Iterator, Sequence
from dataclasses import replace
from enum import Enum
from itertools import combinations
from typing import NamedTuple

from ..geometry.loop import bounds_of
from ..geometry.segment import Bounds, cross, dot
from ..graphs import parents_from
from ..sheet.model import Sheet
from ..sheet.pieces import Bend, Panel
from .sections import Cut, Section, sections_of

_SAME_ANGLE = math.radians(0.05)  # half of what a drawing shows
_NEARLY_PARALLEL = math.radians(0.5)  # models do not always give both bends of a jog the same angle
_SAME_LENGTH = 0.005  # mm, likewise
_ON_EDGE = 0.01  # mm from a side of a panel: the cut ends on that side
_SLOPING = 0.01  # the sine of the angle from which an edge is not parallel to the bend
_TALL = 1.2  # times its width: a higher section is laid on its side, as pages are wider than high
_MOST_REPEATS = 6  # walls of one length in a section that each have their own measure
_MOST_BARE = 4  # sections with no measure: more are the facets of a transition, of which the bend table says as much
_STUB = 15  # thicknesses
_NOT_SHOWN = "the rest of its wall"  # stands for the piece that a stub goes on into
_LONGEST_JOG = 12  # thicknesses: a higher step is a wall, whose own length says all


class Kind(Enum):
    LENGTH = "length"
    HEM = "over the hem"
    JOG = "jog"
    OVERALL = "overall"


class Measure(NamedTuple):
    """The distance `along` a direction between two points of a section. `outward` is where there is room to show it."""

    kind: Kind
    start: complex
    end: complex
    along: complex
    outward: complex
    bends: tuple[str, ...] = ()
    is_local: bool = False
    """It ends on a sloping edge, and so holds only in this very plane."""
    panel: str = ""
    """For a length, a panel of its wall."""
    walls: int = 1
    """How many it stands for."""

    @property
    def value(self) -> float:
        return abs(dot(self.end - self.start, self.along))


class Measured(NamedTuple):
    section: Section
    measures: tuple[Measure, ...]
    sharps: tuple[tuple[complex, complex], ...]
    """The lines from the ends of outer faces to their virtual sharps."""
    loose_ends: tuple[tuple[Cut, int], ...]
    """Cuts, each with 0 for its start or 1 for its end, whose metal goes on into a piece that is not shown."""


class _End(NamedTuple):
    """Of a wall. `face` is the point of its outer face, `point` where its length ends."""

    cut: Cut
    face: complex
    point: complex
    bend: str = ""
    is_loose: bool = False
    is_sloping: bool = False


def setback(angle: float, radius: float, thickness: float) -> float:
    """From where a bend of `angle` radians starts, to where the outside length of its wall ends."""
    return (radius + thickness) * math.tan(min(abs(angle), math.pi / 2) / 2)


def measured_sections(sheet: Sheet) -> tuple[list[Measured], dict[str, str]]:
    """The sections to show; and for each bend that none of them has, the bend with the same sizes that one does."""
    walls = _walls(sheet)
    shown: list[Measured] = []
    examples: dict[Hashable, str] = {}
    twins: dict[str, str] = {}
    for whole in sections_of(sheet):
        section = _cropped(sheet, _measured(sheet, whole, walls), walls)
        left, low, right, high = section_bounds(section, sheet.thickness)
        is_tall = high - low > _TALL * (right - left)
        measured = _measured(sheet, section.on_its_side() if is_tall else section, walls)
        sizes = {name: _sizes_at(sheet, measured, name) for name in section.bends}
        if all(size in examples for size in sizes.values()):
            twins.update({name: examples[size] for name, size in sizes.items()})
            continue
        shown.append(measured)
        for name, size in sizes.items():
            examples.setdefault(size, name)
    bare = [measured for measured in shown if not measured.measures]
    if len(bare) <= _MOST_BARE:
        return shown, twins
    left_out = {name for measured in bare for name in measured.section.bends}
    kept_twins = {name: twin for name, twin in twins.items() if twin not in left_out}
    return [measured for measured in shown if measured.measures], kept_twins


def without_repeats(measured: Measured) -> list[Measure]:
    """Of many walls of one length, as in a corrugation, one stands for all that are then left without a measure."""
    alike = defaultdict(list)
    for measure in measured.measures:
        if measure.kind is Kind.LENGTH and not measure.is_local:
            alike[round(measure.value, 2)].append(measure)
    most = max(alike.values(), key=len, default=[])
    if len(most) <= _MOST_REPEATS or measured.loose_ends:
        return list(measured.measures)
    return [most[0]._replace(walls=len(most)), *(measure for measure in measured.measures if measure not in most)]


def section_bounds(section: Section, thickness: float) -> Bounds:
    return bounds_of(side.bounds for cut in section.cuts for height in (0, thickness) for side in cut.skin(height))


def _walls(sheet: Sheet) -> dict[str, str]:
    """For each panel, the first one of its wall."""

    def flat_neighbours(name: str) -> list[str]:
        return [other for other, _ in sheet.neighbours(name) if isinstance(sheet.pieces[other], Panel)]

    walls: dict[str, str] = {}
    for panel in sheet.panels:
        if panel.name not in walls:
            walls.update(dict.fromkeys(parents_from([panel.name], flat_neighbours), panel.name))
    return walls


def _cropped(sheet: Sheet, measured: Measured, walls: dict[str, str]) -> Section:
    """A wall that has no length keeps only a stub at each bend, to show the angle by. With no bend, it goes."""
    section, stub = measured.section, _STUB * sheet.thickness
    bends = {cut.piece for cut in section.cuts if cut.turn}
    lengths = [measure for measure in measured.measures if measure.kind is Kind.LENGTH]
    with_length = {walls[length.panel] for length in lengths}
    cuts = []
    for cut in section.cuts:
        share = min(stub / cut.line.length, 1.0)
        if cut.turn or walls[cut.piece] in with_length:
            cuts.append(cut)
        elif cut.before in bends:
            cuts.append(cut._replace(line=cut.line.part(0, share), after=_NOT_SHOWN))
        elif cut.after in bends:
            cuts.append(
                cut._replace(line=cut.line.part(1 - share, 1), start=cut.point(1 - share, 0), before=_NOT_SHOWN)
            )
    return replace(section, cuts=tuple(cuts))


def _sizes_at(sheet: Sheet, measured: Measured, name: str) -> Hashable:
    """All that a section says of one bend. Each measure goes with the side of the bend that it is on."""
    bend = sheet.bend(name)
    assert isinstance(bend, Bend)
    cut = next((cut for cut in measured.section.cuts if cut.piece == name), None)
    if cut is None:
        return name
    forward = cut.heading_at(0.5) * dot(cut.line.direction, bend.across)
    sizes = [
        (measure.kind.value, round(measure.value, 2), len(measure.bends), _lies_toward(measure, cut, forward))
        for measure in measured.measures
        if name in measure.bends
    ]
    return round(math.degrees(bend.angle), 1), round(bend.radius, 2), tuple(sorted(sizes))


def _lies_toward(measure: Measure, cut: Cut, forward: complex) -> bool:
    return measure.kind is Kind.LENGTH and dot((measure.start + measure.end) / 2 - cut.centre, forward) > 0


def _measured(sheet: Sheet, section: Section, walls: dict[str, str]) -> Measured:
    pieces = {cut.piece for cut in section.cuts}
    bends = {cut.piece: cut for cut in section.cuts if cut.turn}
    on_wall: dict[str, list[Cut]] = defaultdict(list)
    for cut in section.cuts:
        if not cut.turn:
            on_wall[walls[cut.piece]].append(cut)
    measures: list[Measure] = []
    sharps = []
    for cuts in on_wall.values():
        cuts.sort(key=lambda cut: dot(cut.start, cut.heading))
        starts, ends = ([_end(sheet, cut, share, bends) for cut in cuts] for share in (0, 1))
        measures += _lengths(starts, ends, sheet.thickness)
        sharps += [
            (end.face, end.point) for end in (*starts, *ends) if end.bend and not _is_past_square(sheet, end.bend)
        ]
    measures += [*_hems(sheet, bends), *_jogs(sheet, section)]
    loose = [
        (cut, share)
        for cut in section.cuts
        for share, piece in enumerate((cut.before, cut.after))
        if piece and piece not in pieces
    ]
    if not loose:
        measures += _overall(section, sheet.thickness, measures)
    return Measured(section, tuple(measures), tuple(sharps), tuple(loose))


def _is_past_square(sheet: Sheet, bend: str) -> bool:
    return abs(sheet.bend(bend).angle) > math.pi / 2 + _SAME_ANGLE


def _end(sheet: Sheet, cut: Cut, share: int, bends: dict[str, Cut]) -> _End:
    name = cut.after if share else cut.before
    if name not in bends:
        edge = cut.point(share, sheet.thickness / 2)
        return _End(cut, edge, edge, is_loose=bool(name), is_sloping=_is_sloping(sheet, cut, share))
    bend = sheet.bend(name)
    face = cut.point(share, 0 if bend.angle > 0 else sheet.thickness)
    onward = cut.heading if share else -cut.heading
    foot = bends[name].centre if _is_past_square(sheet, name) else face
    return _End(cut, face, foot + onward * setback(bend.angle, bend.radius, sheet.thickness), name)


def _is_sloping(sheet: Sheet, cut: Cut, share: int) -> bool:
    point = cut.line.point(share)
    sides = (side for loop in sheet.pieces[cut.piece].region.outlines for side in loop)
    tangents = [side.tangent(side.share_at(point)) for side in sides if side.distance(point) < _ON_EDGE]
    return all(abs(dot(tangent, cut.line.direction)) > _SLOPING for tangent in tangents)


def _lengths(starts: Sequence[_End], ends: Sequence[_End], thickness: float) -> Iterator[Measure]:
    """The whole wall; and each bend within it, such as a tab's in a window, from one end of the wall."""
    first, last = starts[0], ends[-1]
    # A bend is the surer end to measure from.
    datums = sorted((end for end in (first, last) if not end.is_loose), key=lambda end: (not end.bend, end.is_sloping))
    inner = [end for end in (*starts[1:], *ends[:-1]) if end.bend]
    pairs = [(first, last), *((datum, end) for datum in (datums or inner)[:1] for end in inner)]
    for start, end in pairs:
        bends = tuple(each.bend for each in (start, end) if each.bend)
        if not bends or start.is_loose or end.is_loose:
            continue
        bent = start if start.bend else end
        heading = bent.cut.heading
        is_top_outside = cross(heading, bent.face - bent.cut.start) > thickness / 2
        outward = heading * (1j if is_top_outside else -1j)
        measure = Measure(
            Kind.LENGTH, start.point, end.point, heading, outward, bends, start.is_sloping or end.is_sloping
        )
        if measure.value > _SAME_LENGTH:
            yield measure._replace(panel=bent.cut.piece)


def _hems(sheet: Sheet, bends: dict[str, Cut]) -> Iterator[Measure]:
    """The outside diameter of each bend of half a turn or more."""
    for name, cut in bends.items():
        if abs(cut.turn) < math.pi - _SAME_ANGLE:
            continue
        # It is taken square to the wall that the hem is on.
        share = 0 if _area(sheet, cut.before) >= _area(sheet, cut.after) else 1
        outside = cut.point(share, 0 if cut.turn > 0 else sheet.thickness)
        heading = cut.heading_at(share)
        yield Measure(
            Kind.HEM, outside, 2 * cut.centre - outside, 1j * heading, -heading if share else heading, (name,)
        )


def _area(sheet: Sheet, piece: str) -> float:
    return sheet.pieces[piece].region.area if piece else 0.0


def _jogs(sheet: Sheet, section: Section) -> Iterator[Measure]:
    """The offset, from top to top, of two opposite bends that leave the sheet parallel to itself."""
    bends = [cut for cut in section.cuts if cut.turn and abs(cut.turn) <= math.pi / 2 + _SAME_ANGLE]
    for pair in combinations(bends, 2):
        for first, second in (pair, pair[::-1]):
            if abs(first.turn + second.turn) > _NEARLY_PARALLEL or not first.after:
                continue
            if first.after not in (second.piece, second.before):
                continue
            start, end = first.point(0, sheet.thickness), second.point(1, sheet.thickness)
            goes_on = dot(second.line.start - first.line.start, first.line.direction) > 0
            jog = Measure(Kind.JOG, start, end, 1j * first.heading, first.heading, (first.piece, second.piece))
            if goes_on and first.before and second.after and jog.value <= _LONGEST_JOG * sheet.thickness:
                yield jog


def _overall(section: Section, thickness: float, others: Sequence[Measure]) -> list[Measure]:
    """Its width and its height, unless another measure is just that."""
    sides = [side for cut in section.cuts for height in (0, thickness) for side in cut.skin(height)]
    found = []
    for along, outward in ((1 + 0j, 1j), (1j, 1 + 0j)):
        points = [point for side in sides for point in (side.start, side.end)]
        for arc in (side for side in sides if side.bulge):
            tips = (arc.centre + way * arc.radius for way in (along, -along))
            points += [tip for tip in tips if 0 < arc.share_at(tip) < 1]
        start = max(points, key=lambda point: (-round(dot(point, along), 6), dot(point, outward)))
        end = max(points, key=lambda point: (round(dot(point, along), 6), dot(point, outward)))
        overall = Measure(Kind.OVERALL, start, end, along, outward)
        parallel = (other for other in others if abs(cross(other.along, along)) < _SAME_ANGLE)
        if all(abs(other.value - overall.value) > _SAME_LENGTH for other in parallel):
            found.append(overall)
    return found
