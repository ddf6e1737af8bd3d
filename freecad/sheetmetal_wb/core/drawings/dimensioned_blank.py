"""The blank on a drawing: to scale, with its sizes, each bend's place and note, its sections and its tags."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from ..exchange.bend_list import BendRow, bend_rows
from ..exchange.dxf.layers import Layer, layer_paths
from ..exchange.dxf.options import Units
from ..geometry.loop import Loop
from ..geometry.region import Points
from ..geometry.segment import Bounds, Move, Segment
from ..sheet.flat import BendLine, FlatPattern
from .blank_features import Group
from .clear_space import ClearSpace, beside
from .drawing_options import figure, fitting_scale
from .page import INK, Figure, Page, Text

DASHES = {Layer.BEND_UP: (2.4, 0.9), Layer.BEND_DOWN: (2.4, 0.7, 0.5, 0.7)}

_DEFLECTION = 0.02  # mm on the page, of chords from their arc: less than a line is wide
_SQUARE = 1e-4  # the sine of the angle within which a bend runs along an axis
_LEVEL = 1e-3  # likewise, for a note to be written along it
_MOST_BENDS_FOR_SKEW = 12  # with more, ordinates to the ends of skew bends would hide the rest
_MOST_TAGS = 40  # with more features, only the first of each group has its tag
_NEARER = 1.5  # times as near to its own line as to any other: a note needs no leader
_ROOM = 22.0  # mm for ordinates, left of the blank and below it
_EDGE = 13.0  # mm for the overall sizes, on the other two sides
_LEGEND = 4.0  # mm, under the ordinates
_OUT = 7.5  # mm from the blank to its dimensions; the marks of sections end within that
_PITCH = 3.2  # mm from one ordinate's text to the next
_ROLLED = 6.0  # mm on the page: a wider bend also shows where it starts and ends
_SHARES = (0.5, 0.3, 0.7, 0.15, 0.85, 0.4, 0.6)  # of a bend's line, where its note may stand
_GREY, _SECTION, _TAG = "#777777", "#6a1b9a", "#5d4037"


def blank_scale(flat: FlatPattern, box: Bounds) -> float:
    room = complex(box[2] - box[0], box[3] - box[1] - _LEGEND) - (_ROOM + _EDGE) * (1 + 1j)
    return fitting_scale(complex(*flat.size), room)


def blank_height(flat: FlatPattern, scale: float) -> float:
    """What it takes of the page, with its dimensions."""
    return flat.size[1] * scale + _ROOM + _EDGE + _LEGEND


def draw_blank(
    page: Page,
    flat: FlatPattern,
    scale: float,
    box: Bounds,
    units: Units,
    sections: Mapping[str, Sequence[Segment]],
    groups: Sequence[Group],
) -> None:
    """`sections` has the lines along which each cuts the blank, by its letter."""
    inner = (box[0] + 0.5, box[1] + _LEGEND, box[2] - 0.5, box[3] - 0.5)
    size = complex(*flat.size) * scale
    middle = complex(box[0] + box[2], inner[1] + box[3]) / 2
    move = Move(complex(scale), middle + ((_ROOM - _EDGE) * (1 + 1j) - size) / 2)
    space = ClearSpace(page, inner)
    _draw_lines(space, flat, move)
    marks = [(letter, move.segment(line)) for letter, lines in sections.items() for line in lines]
    for _, line in marks:
        _draw_mark(space, line)
    for axis in (1 + 0j, 1j):
        _overall_lines(space, move.shift, size, axis)
    for axis in (1 + 0j, 1j):
        _ordinates(space, flat, move, axis, units)
    for axis, value in zip((1 + 0j, 1j), flat.size, strict=True):
        _overall_number(space, move.shift, size, axis, figure(value, units))
    for letter, line in marks:
        _letter_mark(space, letter, line)
    lines = [move.segment(line) for bend in flat.bends for line in bend.lines]
    for bend, row in zip(flat.bends, bend_rows(flat), strict=True):
        if bend.lines:
            _note(space, bend, row, move, lines, units)
    _tags(space, groups, move)
    if flat.bends:
        _legend(page, complex(box[0] + 2, box[1] + _LEGEND / 2))


def _draw_lines(space: ClearSpace, flat: FlatPattern, move: Move) -> None:
    scale = move.turn.real

    def points(path: Loop | Segment) -> Points:
        last = path.segments[0].start if isinstance(path, Loop) else path.end
        return np.array([move.point(point) for point in (*path.points(_DEFLECTION / scale), last)])

    space.draw(Figure([points(loop) for loop in flat.region.loops], INK, 0.3, "#f1f3f5"))
    layers = defaultdict(list)
    for layer, path, _ in layer_paths(flat):
        if layer is not Layer.CUT or isinstance(path, Segment):
            layers[layer].append(points(path))
    for layer, paths in layers.items():
        space.draw(Figure(paths, layer.colour, 0.25, dashes=DASHES.get(layer, ())))
    rolled = [
        line for bend in flat.bends if bend.allowance * scale > _ROLLED for lines in bend.tangents for line in lines
    ]
    space.draw(Figure([points(line) for line in rolled], _GREY, 0.13, dashes=(0.4, 0.6)))
    rims = [loop for detail in flat.details if not detail.marks for loop in detail.footprint.loops]
    space.draw(Figure([points(loop) for loop in rims], _GREY, 0.13))


def _legend(page: Page, at: complex) -> None:
    for layer, words in ((Layer.BEND_UP, "Bend up, toward you"), (Layer.BEND_DOWN, "Bend down")):
        page.figures.append(Figure([np.array([at, at + 9])], layer.colour, 0.25, dashes=DASHES[layer]))
        page.texts.append(text := Text(words, at + 10.5, 2.3))
        at += 15 + text.length


def _mark_ends(line: Segment) -> Iterator[tuple[complex, complex]]:
    """Each with the direction away from the line."""
    yield line.start - 3 * line.direction, -line.direction
    yield line.end + 3 * line.direction, line.direction


def _draw_mark(space: ClearSpace, line: Segment) -> None:
    """Its arrows point the way that the section is seen."""
    seen = 1j * line.direction
    space.draw(Figure([np.array([line.start, line.end])], _SECTION, 0.13, dashes=(5, 0.8, 0.4, 0.8, 0.4, 0.8)))
    for end, away in _mark_ends(line):
        space.line(end - 2.5 * away, end, colour=_SECTION, width=0.5)
        space.line(end, end + 2 * seen, colour=_SECTION, width=0.2)
        space.arrow(end + 3.5 * seen, seen, _SECTION)


def _letter_mark(space: ClearSpace, letter: str, line: Segment) -> None:
    seen = 1j * line.direction
    text = Text(letter, 0j, 3, colour=_SECTION, bold=True)
    for end, away in _mark_ends(line):
        places = [(end + 1.5 * seen, away), (end + 3.5 * seen, seen), (end, -seen), (end + 2.5 * seen, -away)]
        if not space.write_first(beside(text, point, toward, 0.9) for point, toward in places):
            space.write_with_leader(text, [end], (away - seen) / abs(away - seen), farthest=30)


def _overall_ends(corner: complex, size: complex, axis: complex) -> tuple[complex, complex, complex]:
    """The ends of the top or the right side of the blank's bounds, and the direction out from it."""
    if axis == 1:
        return corner + 1j * size.imag, corner + size, 1j
    return corner + size.real, corner + size, 1 + 0j


def _overall_lines(space: ClearSpace, corner: complex, size: complex, axis: complex) -> None:
    first, last, out = _overall_ends(corner, size, axis)
    for end, heading in ((first, -axis), (last, axis)):
        space.line(end + out, end + (_OUT + 0.7) * out, colour=_GREY)
        space.arrow(end + _OUT * out, heading)
    space.line(first + _OUT * out, last + _OUT * out)


def _overall_number(space: ClearSpace, corner: complex, size: complex, axis: complex, number: str) -> None:
    first, last, out = _overall_ends(corner, size, axis)
    middle = (first + last) / 2 + _OUT * out
    text = Text(number, 0j, 3, 0.5, axis != 1, bold=True)
    if not space.write_first(beside(text, middle, out, gap) for gap in (0.6, 1.3)):
        space.write_with_leader(text, [middle], out)


def _ordinates(space: ClearSpace, flat: FlatPattern, move: Move, axis: complex, units: Units) -> None:
    """From the left edge or the bottom, to each bend square to `axis` and to both ends of one that is askew."""
    out, box = -1j if axis == 1 else -1 + 0j, space.box
    starts = {0.0: 0j}
    for bend in (bend for bend in flat.bends if bend.lines):
        heading = bend.lines[0].direction / axis
        is_square, is_along = abs(heading.real) < _SQUARE, abs(heading.imag) <= _SQUARE
        if is_square or (not is_along and len(flat.bends) <= _MOST_BENDS_FOR_SKEW):
            for end in sorted((bend.lines[0].start, bend.lines[-1].end), key=lambda end: -(end / out).real):
                starts.setdefault(round((end / axis).real, 2), end)
    origin = (move.shift / axis).real
    low, high = origin - 3, box[2] if axis == 1 else box[3]
    values = sorted(starts)
    if len(values) * _PITCH > high - low:  # the table still gives each distance
        values = values[:1]
    places = _spread([origin + value * move.turn.real for value in values], low, high)
    for value, place in zip(values, places, strict=True):
        edge, label = move.point(axis * value), move.shift + axis * (place - origin) + (_OUT + 1.5) * out
        start = move.point(starts[value]) + 0.8 * out
        space.line(start, edge + 4.5 * out, label - 1.5 * out, label - 0.5 * out, colour=_GREY)
        number = figure((starts[value] / axis).real, units) if value else "0"
        space.write(Text(number, label, anchor=1, upright=axis == 1).within(_ROOM - _OUT - 2.2))


def _spread(wanted: Sequence[float], low: float, high: float) -> list[float]:
    """As near to rising places as a pitch between them allows."""
    runs: list[list[float]] = []
    for index, place in enumerate(wanted):
        runs.append([place - index * _PITCH])
        while len(runs) > 1 and np.mean(runs[-2]) > np.mean(runs[-1]):
            runs[-2:] = [runs[-2] + runs[-1]]
    firsts = [min(max(float(np.mean(run)), low), high - len(wanted) * _PITCH) for run in runs for _ in run]
    return [first + index * _PITCH for index, first in enumerate(firsts)]


def _note(space: ClearSpace, bend: BendLine, row: BendRow, move: Move, lines: Sequence[Segment], units: Units) -> None:
    """The whole note beside the line if there is room, or else its number, with a leader if need be."""
    line = move.segment(max(bend.lines, key=lambda line: line.length))
    colour = (Layer.BEND_UP if bend.up else Layer.BEND_DOWN).colour
    number = Text(str(row.number), 0j, 2.6, 0.5, colour=colour, bold=True)
    whole = Text(row.note(units.scale), 0j, 2.4, 0.5, abs(line.direction.real) < _LEVEL, colour)

    def is_plainly_its_own(text: Text) -> bool:
        others = [other.distance(text.at) for other in lines if other != line]
        return min(others, default=math.inf) >= _NEARER * line.distance(text.at)

    with_room = filter(space.has_room, _beside_line(line, whole, number))
    if not space.write_first(filter(is_plainly_its_own, with_room)):
        space.write_with_leader(number, [line.point(share) for share in _SHARES[:3]], 1j * line.direction)


def _beside_line(line: Segment, whole: Text, number: Text) -> Iterator[Text]:
    is_level = whole.upright or abs(line.direction.imag) < _LEVEL
    for text in (whole, number) if is_level else (number,):
        for share in _SHARES:
            if text is whole and text.length / 2 >= min(share, 1 - share) * line.length:
                continue  # it would reach past the line's end
            for side in (1j, -1j):
                yield beside(text, line.point(share), side * line.direction, 0.6)


def _tags(space: ClearSpace, groups: Sequence[Group], move: Move) -> None:
    """Each group has its tag first, so that none is crowded out by another's repeats."""
    toward = (1 + 1j) / abs(1 + 1j)
    repeats = []
    for group in groups:
        text = Text(group.tag, 0j, 2.3, colour=_TAG)
        rims = [move.point(feature.rim) for feature in group.features]
        space.write_with_leader(text, rims[:1], toward, farthest=55)
        repeats += [(text, rim) for rim in rims[1:]]
    for text, rim in repeats if len(repeats) + len(groups) <= _MOST_TAGS else ():
        space.write_with_leader(text, [rim], toward, farthest=6)
