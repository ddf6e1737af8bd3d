"""The view of the flat pattern: its overall size, and a balloon with the number of each bend."""

from __future__ import annotations

import cmath
import math
from collections.abc import Iterator, Sequence

import numpy as np

from ...exchange.dxf.layers import Layer, layer_paths
from ...exchange.dxf.options import Units
from ...geometry.loop import Loop
from ...geometry.segment import Segment
from ...sheet.flat import FlatPattern
from .subjects import Dimension, Label, Subject, extremes, overall_height, overall_width

ROLE = "Blank"

_WANTED_SIZE = 150.0  # mm
_BALLOON = 3.2  # mm: the radius of one with two figures
_REACHES = (5.5, 8, 11, 14, 18, 23, 29, 36, 44)  # mm from a bend's line to its balloon, the best first
_SHARES = (0.5, 0.3, 0.7, 0.15, 0.85)  # of the line, where the leader may end
_SLANTS = (90, -90, 50, -50, 130, -130)  # degrees from the line to the leader
_MOST_HOLES_AVOIDED = 100  # among more, a balloon would find no clear place
_SAMPLING = 1.0  # mm on the page, between the points that stand for a line
_DEFLECTION = 1e-3  # mm, of the chords among whose ends an arc's extreme is looked for


def blank_subject(flat: FlatPattern, units: Units) -> Subject:
    """Holes and marks come last, so that adding one renumbers no edge that a user's dimension is on."""
    bend_lines = [(line, bend.up) for bend in flat.bends for line in bend.lines]
    marks = [path for layer, path, _ in layer_paths(flat) if layer in (Layer.ETCH, Layer.FORM)]
    paths: list[Loop | Segment] = [line for line, _ in bend_lines]
    paths += [flat.outline, *flat.holes, *flat.slits, *marks]

    def annotate(subject: Subject, scale: float) -> tuple[list[Dimension], list[Label]]:
        dimensions = [overall_width(subject, scale, units), overall_height(subject, scale, units)]
        return dimensions, _balloons(flat, subject, scale)

    bounds = flat.outline.bounds
    anchors = extremes(flat.outline.points(_DEFLECTION), bounds)
    return Subject(ROLE, "Flat pattern", bounds, _WANTED_SIZE, annotate, anchors, paths, [up for _, up in bend_lines])


def _balloons(flat: FlatPattern, subject: Subject, scale: float) -> list[Label]:
    lines = [*flat.outline, *(line for bend in flat.bends for line in bend.lines)]
    if len(flat.holes) <= _MOST_HOLES_AVOIDED:
        lines += [segment for hole in flat.holes for segment in hole]
    drawn = np.array([subject.on_page(point, scale) for point in points_along(lines, _SAMPLING / scale)])
    half = subject.size * scale / 2
    labels: list[Label] = []
    for number, bend in enumerate(flat.bends, 1):
        if not bend.lines:
            continue
        line = max(bend.lines, key=lambda line: line.length)
        crowded = None
        for at, foot in _places(Segment(subject.on_page(line.start, scale), subject.on_page(line.end, scale))):
            is_among_dimensions = at.real < -half.real or at.imag > half.imag
            if is_among_dimensions or any(_is_in_way(label, at, foot) for label in labels):
                continue
            label = Label(f"bend {number}", str(number), at, foot)
            crowded = crowded or label
            if np.abs(drawn - at).min() > _BALLOON:
                labels.append(label)
                break
        else:
            labels += [crowded] if crowded else []
    return labels


def _places(line: Segment) -> Iterator[tuple[complex, complex]]:
    """For a balloon, each with the end of its leader."""
    for reach in _REACHES:
        for slant in _SLANTS:
            for share in _SHARES:
                foot = line.point(share)
                yield foot + line.direction * cmath.rect(reach, math.radians(slant)), foot


def _is_in_way(label: Label, at: complex, foot: complex) -> bool:
    """Whether another balloon there would touch this one, or the leader of either would cross the other."""
    assert label.points_to is not None
    if abs(label.at - at) < 2 * _BALLOON:
        return True
    return min(Segment(at, foot).distance(label.at), Segment(label.at, label.points_to).distance(at)) < _BALLOON


def points_along(segments: Sequence[Segment], pitch: float) -> Iterator[complex]:
    for segment in segments:
        count = math.ceil(segment.length / pitch) or 1
        yield from (segment.point(index / count) for index in range(count + 1))
