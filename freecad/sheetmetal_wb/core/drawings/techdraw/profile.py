"""The view of a chain of bends from their end, with the outside length of each flange and the included angles.

An outside length runs to the virtual sharp of a bend of up to 90°, and to the outside of the curve of a sharper one.
"""

from __future__ import annotations

import cmath
import math
from collections.abc import Iterator, Sequence
from itertools import product
from typing import NamedTuple

import numpy as np

from ...exchange.dxf.options import Units
from ...geometry.loop import bounds_of
from ...geometry.region import Points
from ...geometry.segment import Segment, box_at
from ...sheet.flat import FlatPattern
from ...sheet.model import Sheet
from ...sheet.pieces import Bend
from ..drawing_options import degrees_text, figure
from ..section_measures import setback
from .blank import points_along
from .chains import Chain, chains_of
from .subjects import ABOVE_LINE, LETTER_WIDTH, LINE_HEIGHT, Dimension, Label, Subject

_WANTED_SIZE = 60.0  # mm
_MOST_TITLE_LETTERS = 30
_NO_LENGTH = 1e-3  # mm
_SHORTEST_ARC = 0.01  # mm: the inside of a sharp bend is a corner, and no arc can be made of it
_SQUARE = math.radians(0.05)  # a bend this near to 90° has no angle written on it
_SHARPEST = math.radians(150)  # the virtual sharp of a sharper bend is too far out to draw an angle from
_UPRIGHT = 1e-6  # the cosine within which a text stands upright, and so reads from the right
_OFFSETS = (4.0, 6.5, 9.0, 12.5, 15.0, 19.0, 24.0)  # mm from the metal to a dimension's line, the best first
_COST_OF_SHIFT, _COST_OF_INSIDE = 12.0, 16.0  # mm further out that are better than a text past the end, or inside
_RADII = (9.0, 12.0, 15.0, 19.0, 24.0)  # mm from a corner to the text of its angle
_SAMPLING = 0.6  # mm on the page, between the points that stand for a line


class _Run(NamedTuple):
    """The underside of a flat. The metal is on its left."""

    start: complex
    heading: complex
    length: float

    def point(self, along: float, height: float) -> complex:
        return self.start + self.heading * complex(along, height)


class _Length(NamedTuple):
    key: str
    ends: Segment
    outward: complex


class _Angle(NamedTuple):
    key: str
    points: tuple[complex, complex, complex]
    """On one leg, at the corner, and on the other leg."""
    degrees: float


def profile_subjects(sheet: Sheet, flat: FlatPattern, units: Units) -> list[tuple[Subject, list[int]]]:
    """Each with the numbers of the bends that it shows. Chains that look alike share one."""
    numbers = {bend.name: number for number, bend in enumerate(flat.bends, 1)}
    alike: dict[object, list[Chain]] = {}
    for chain in chains_of(sheet):
        alike.setdefault(chain.shape, []).append(chain)
    subjects = []
    for index, chains in enumerate(alike.values(), 1):
        rows = [[numbers[bend.name] for bend in chain.bends] for chain in chains]
        subject = _subject(f"Profile{index}", _title(rows), chains[0], sheet.thickness, units)
        subjects.append((subject, [number for row in rows for number in row]))
    return subjects


def _title(rows: list[list[int]]) -> str:
    listed = "; ".join(", ".join(map(str, row)) for row in rows)
    if len(listed) > _MOST_TITLE_LETTERS:
        listed = listed[:_MOST_TITLE_LETTERS].rpartition(" ")[0] + " …"
    return f"Bend {listed}" if listed.isdigit() else f"Bends {listed}"


def _subject(role: str, title: str, chain: Chain, thickness: float, units: Units) -> Subject:
    level = max(range(len(chain.flats)), key=lambda index: round(chain.flats[index].area, 1))
    runs, outline = _walk(chain, thickness, cmath.rect(1, -sum(bend.angle for bend in chain.bends[:level])))
    lengths = list(_lengths(chain, runs, thickness))
    angles = list(_angles(chain, runs, thickness))
    anchors = [point for length in lengths for point in length.ends[:2]]
    anchors += [point for angle in angles for point in angle.points]
    bounds = bounds_of([*(segment.bounds for segment in outline), *map(box_at, anchors)])

    def annotate(subject: Subject, scale: float) -> tuple[list[Dimension], list[Label]]:
        metal = [subject.on_page(point, scale) for point in points_along(outline, _SAMPLING / scale)]
        left, low, right, high = subject.name_tag(scale)
        rows = [Segment(complex(left, y), complex(right, y)) for y in np.arange(low + 1, high, LINE_HEIGHT / 2)]
        room = _Room([*metal, *points_along(rows, _SAMPLING)])
        for length in sorted(lengths, key=lambda length: round(length.ends.length, 3)):
            room.add_first_clear(_length_places(length, subject, scale, units))
        for angle in angles:
            room.add_first_clear(_angle_places(angle, subject, scale))
        return room.dimensions, []

    return Subject(role, title, bounds, _WANTED_SIZE, annotate, anchors, outline)


def _walk(chain: Chain, thickness: float, heading: complex) -> tuple[list[_Run], list[Segment]]:
    """Each flat's place, and the outline of the metal."""
    runs = [_Run(0j, heading, chain.flats[0].length)]
    outline = [Segment(runs[0].point(0, 0), runs[0].point(0, thickness))]
    for bend, flat in zip(chain.bends, chain.flats[1:], strict=True):
        run = runs[-1]
        outline += _skins(run, thickness)
        centre = run.point(run.length, thickness + bend.radius if bend.angle > 0 else -bend.radius)
        for height in (0, thickness):
            outline += _arcs(centre, run.point(run.length, height), bend.angle)
        turn = cmath.rect(1, bend.angle)
        runs.append(_Run(centre + (run.point(run.length, 0) - centre) * turn, run.heading * turn, flat.length))
    last = runs[-1]
    outline += [*_skins(last, thickness), Segment(last.point(last.length, 0), last.point(last.length, thickness))]
    return runs, outline


def _skins(run: _Run, thickness: float) -> list[Segment]:
    if run.length < _NO_LENGTH:
        return []
    return [Segment(run.point(0, height), run.point(run.length, height)) for height in (0, thickness)]


def _arcs(centre: complex, start: complex, angle: float) -> list[Segment]:
    """In two halves if it is long, since the ends of a whole turn do not fix its circle."""
    if abs((start - centre) * angle) < _SHORTEST_ARC:
        return []
    count = 2 if abs(angle) > 1.5 * math.pi else 1
    points = [centre + (start - centre) * cmath.rect(1, angle * index / count) for index in range(count + 1)]
    return [Segment(points[index], points[index + 1], math.tan(angle / count / 4)) for index in range(count)]


def _outside(bend: Bend, thickness: float) -> float:
    """The height of the skin that is on the outside of a bend."""
    return 0.0 if bend.angle > 0 else thickness


def _lengths(chain: Chain, runs: Sequence[_Run], thickness: float) -> Iterator[_Length]:
    setbacks = [0.0, *(setback(bend.angle, bend.radius, thickness) for bend in chain.bends), 0.0]
    for index, (flat, run) in enumerate(zip(chain.flats, runs, strict=True)):
        if not flat.is_measurable or flat.length < _NO_LENGTH:
            continue
        bend = chain.bends[max(index - 1, 0)]
        height = _outside(bend, thickness)
        ends = Segment(run.point(-setbacks[index], height), run.point(run.length + setbacks[index + 1], height))
        yield _Length(f"length {flat.name}", ends, run.heading * (-1j if bend.angle > 0 else 1j))


def _angles(chain: Chain, runs: Sequence[_Run], thickness: float) -> Iterator[_Angle]:
    for bend, before, after in zip(chain.bends, runs, runs[1:], strict=False):
        turn = abs(bend.angle)
        if abs(turn - math.pi / 2) < _SQUARE or turn > _SHARPEST or min(before.length, after.length) < _NO_LENGTH:
            continue
        height = _outside(bend, thickness)
        sharp = before.point(before.length + (bend.radius + thickness) * math.tan(turn / 2), height)
        points = (before.point(0, height), sharp, after.point(after.length, height))
        yield _Angle(f"angle {bend.name}", points, 180 - math.degrees(turn))


def _readable(direction: complex) -> complex:
    """The one of its two senses in which a text reads from below or from the right."""
    is_forward = direction.imag > 0 if abs(direction.real) < _UPRIGHT else direction.real > 0
    return direction if is_forward else -direction


def _kind_along(heading: complex) -> str:
    """TechDraw would turn the text of an upright `Distance` either way, as round-off has it."""
    return "DistanceY" if abs(heading.real) < _UPRIGHT else "Distance"


def _length_places(length: _Length, subject: Subject, scale: float, units: Units) -> Iterator[Dimension]:
    text = figure(length.ends.length, units)
    start, end = (subject.on_page(point, scale) for point in (length.ends.start, length.ends.end))
    heading = _readable(length.ends.direction)
    text_length = (len(text) + 1) * LETTER_WIDTH
    beyond = (abs(end - start) + text_length) / 2 + LETTER_WIDTH
    shifts = (0, beyond, -beyond) if text_length < abs(end - start) else (beyond, -beyond)
    options = product((length.outward, -length.outward), _OFFSETS, shifts)

    def cost(option: tuple[complex, float, float]) -> float:
        side, offset, shift = option
        return offset + _COST_OF_SHIFT * bool(shift) + _COST_OF_INSIDE * (side != length.outward)

    for side, offset, shift in sorted(options, key=cost):
        away = side * offset
        foot = (start + end) / 2 + away + heading * shift
        at = foot + 1j * heading * ABOVE_LINE
        lines = [Segment(point, point + away) for point in (start, end)]
        lines += [Segment(point + away, foot) for point in (start, end)]
        yield Dimension(length.key, _kind_along(heading), length.ends[:2], text, at, heading, lines)


def _angle_places(angle: _Angle, subject: Subject, scale: float) -> Iterator[Dimension]:
    first, corner, last = (subject.on_page(point, scale) for point in angle.points)
    leg = Segment(corner, first).direction
    sweep = cmath.phase((last - corner) / leg)
    for radius in _RADII:
        for share in (0.5, 0.3, 0.7):
            outward = leg * cmath.rect(1, sweep * share)
            heading = _readable(1j * outward)
            at = corner + outward * radius
            reach = abs(at - 1j * heading * ABOVE_LINE - corner)
            arc = Segment(corner + leg * reach, corner + leg * cmath.rect(reach, sweep), math.tan(sweep / 4))
            yield Dimension(angle.key, "Angle3Pt", angle.points, degrees_text(angle.degrees), at, heading, [arc])


class _Room:
    """What is drawn on a view so far, as points. A dimension that has no clear place is left out."""

    def __init__(self, metal: Sequence[complex]) -> None:
        self.taken = np.array(metal)
        self.dimensions: list[Dimension] = []

    def add_first_clear(self, places: Iterator[Dimension]) -> None:
        for dimension in places:
            if _covers(dimension, self.taken):
                continue
            points = np.array(list(points_along([*dimension.lines, *_rows_of_text(dimension)], _SAMPLING)))
            if not any(_covers(other, points) for other in self.dimensions):
                self.taken = np.concatenate([self.taken, points])
                self.dimensions.append(dimension)
                return


def _half_text(dimension: Dimension) -> complex:
    return complex(len(dimension.text) * LETTER_WIDTH, LINE_HEIGHT) / 2


def _covers(dimension: Dimension, points: Points) -> bool:
    local, half = (points - dimension.at) / dimension.heading, _half_text(dimension)
    return bool(np.any((np.abs(local.real) < half.real) & (np.abs(local.imag) < half.imag)))


def _rows_of_text(dimension: Dimension) -> list[Segment]:
    """Along the foot, the middle and the head of its letters."""
    half = _half_text(dimension)
    ends = [(complex(-half.real, y), complex(half.real, y)) for y in (-half.imag, 0, half.imag)]
    return [Segment(dimension.at + a * dimension.heading, dimension.at + b * dimension.heading) for a, b in ends]
