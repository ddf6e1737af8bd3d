"""A section on the page, with its dimensions and a note at each bend."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping
from typing import NamedTuple

import numpy as np

from ..exchange.bend_list import BendRow
from ..exchange.dxf.options import Units
from ..geometry.region import Points
from ..geometry.segment import Bounds, dot
from .clear_space import THIN, ClearSpace, beside
from .drawing_options import degrees_text, figure, fitting_scale, scale_text, short_figure
from .page import INK, Figure, Page, Text
from .section_measures import Kind, Measure, Measured, section_bounds, without_repeats
from .sections import Cut
from .shortening import Shortening, shortened

# All sizes here are in mm on the page.
_ROOM = complex(22, 14)  # for dimensions: at each side, and above and below
_CAPTION = 7.0
_DEFLECTION = 0.02
_THICKEST = 8.0  # a sheet is not enlarged to more
_CLEAR_LENGTH, _CLEAR_STEP = 6.0, 2.0  # of a wall, and of a hem or a jog: a section with less needs more of the page
_CLEAR_THICKNESS = 0.4  # a section with less of this or of those is shortened, if that lets it be larger
_LEAST_STRETCH = 22.0  # what shortening leaves of a wall: room for its number
_OFFSETS = (6, 7.5, 9, 10.5, 12, 14, 16, 18, 21, 24, 27, 30, 34, 38, 44)  # from a measure's points to its line
_LANE = (
    -3.75,
    -3,
    -2.25,
    -1.5,
    -0.75,
    -0.25,
    0,
    0.25,
    0.75,
    1.5,
    2.25,
    3,
    3.75,
    4.5,
)  # beside a dimension's line: these should be clear
_WRONG_SIDE, _PER_INK = 7.0, 3.0  # what a place costs more, as mm of offset: inside the part, and for a mm on ink
_SHORT = 5.5  # a shorter dimension has its arrows outside
_LEVEL = 1e-3  # the sine of the angle within which a dimension is upright
_SIZE = 2.8  # of numbers
_METAL, _GREY, _NOTE = "#b9c3cd", "#666666", "#0d47a1"


class SectionView(NamedTuple):
    """`place` says where it is on the blank, if that is easily said."""

    letter: str
    measured: Measured
    thickness: float
    place: str = ""


class Fit(NamedTuple):
    scale: float
    shortening: Shortening
    is_clear: bool
    """Whether its smallest parts can be made out."""


class _Dimension(NamedTuple):
    measure: Measure
    start: complex
    end: complex
    side: complex


def fit_of(view: SectionView, box: Bounds) -> Fit:
    """The largest scale for it whole; or shortened, by as little as makes it clear."""
    room = complex(box[2] - box[0], box[3] - box[1] - _CAPTION) - 2 * _ROOM
    left, low, right, high = section_bounds(view.measured.section, view.thickness)
    lengths = [measure.value for measure in view.measured.measures if measure.kind is Kind.LENGTH]
    steps = [measure.value for measure in view.measured.measures if measure.kind in (Kind.HEM, Kind.JOG)]
    clear = max(_CLEAR_LENGTH / min(lengths, default=math.inf), _CLEAR_STEP / min(steps, default=math.inf))
    wanted = max(clear, _CLEAR_THICKNESS / view.thickness)
    largest = fitting_scale(complex(view.thickness), complex(_THICKEST))

    def fit(shortening: Shortening) -> Fit:
        size = shortening.point(complex(right, high)) - shortening.point(complex(left, low))
        scale = min(fitting_scale(size, room), largest)
        return Fit(scale, shortening, scale >= min(clear, largest))

    best, longest = fit(Shortening()), max(right - left, high - low)
    while best.scale < min(wanted, largest) and longest > view.thickness:
        longest *= 0.7
        shorter = fit(shortened(view.measured, view.thickness, longest))
        if shorter.scale > best.scale and longest * shorter.scale >= _LEAST_STRETCH:
            best = shorter
    one_way = (fit(Shortening(across=best.shortening.across)), fit(Shortening(upward=best.shortening.upward)))
    return next((each for each in one_way if each.scale == best.scale), best)


def draw_section(
    page: Page, view: SectionView, rows: Mapping[str, BendRow], units: Units, box: Bounds
) -> list[Measure]:
    """Returns the measures whose numbers found no room."""
    scale, shortening, _ = fit_of(view, box)
    left, low, right, high = section_bounds(view.measured.section, view.thickness)
    middle = (shortening.point(complex(left, low)) + shortening.point(complex(right, high))) / 2
    centre = complex(box[0] + box[2], box[1] + box[3] + _CAPTION) / 2
    space = ClearSpace(page, (box[0] + 1, box[1] + _CAPTION, box[2] - 1, box[3] - 1))
    first_figure, first_text = len(page.figures), len(page.texts)
    drawing = _SectionDrawing(space, view, scale, shortening, centre - middle * scale)
    drawing.metal()
    measures = sorted(without_repeats(view.measured), key=lambda measure: (measure.kind is Kind.OVERALL, measure.value))
    dimensions = [drawing.dimension(measure) for measure in measures]
    left_over = [dimension.measure for dimension in dimensions if not drawing.number(dimension, units)]
    for cut in {cut.piece: cut for cut in view.measured.section.cuts if cut.turn}.values():
        drawing.note(cut, rows[cut.piece], units)
    lows = [float(path.imag.min()) for drawn in page.figures[first_figure:] for path in drawn.paths]
    lowest = min(lows + [text.bounds[1] for text in page.texts[first_text:]])
    words = [f"Section {view.letter}-{view.letter}", scale_text(scale), view.place, "shortened" * bool(shortening)]
    at = complex(centre.real, max(lowest - 5, box[1] + _CAPTION / 2))
    page.texts.append(Text(", ".join(filter(None, words)), at, 3, 0.5, bold=True).within(box[2] - box[0] - 2))
    return left_over


def measure_text(measure: Measure, units: Units) -> str:
    number = figure(measure.value, units)
    if measure.kind is Kind.JOG:
        return f"{number} jog"
    if measure.walls > 1:
        return f"{number} typ., {measure.walls} walls"
    return f"({number})" if measure.is_local else number


def _bend_note(row: BendRow, units: Units) -> str:
    """With the angle that a protractor reads between the walls, where they have one."""
    radius, inside = f"R{short_figure(row.radius, units)}", round(180 - row.angle, 1)
    if inside <= 0:
        return f"{row.number}: turns {degrees_text(row.angle)}, {radius}"
    return f"{row.number}: 90° {radius}" if inside == 90 else f"{row.number}: {degrees_text(inside)} inside, {radius}"


class _SectionDrawing:
    def __init__(
        self, space: ClearSpace, view: SectionView, scale: float, shortening: Shortening, shift: complex
    ) -> None:
        self._space, self._measured, self._thickness = space, view.measured, view.thickness
        self._scale, self._shortening, self._shift = scale, shortening, shift

    def _on_page(self, point: complex) -> complex:
        return self._shortening.point(point) * self._scale + self._shift

    def _skin(self, cut: Cut, height: float) -> Points:
        points = [point for side in cut.skin(height) for point in side.points(_DEFLECTION / self._scale)]
        return np.array([self._on_page(point) for point in (*points, cut.point(1, height))])

    def metal(self) -> None:
        edges = []
        for cut in self._measured.section.cuts:
            bottom, top = self._skin(cut, 0), self._skin(cut, self._thickness)
            self._space.draw(Figure([np.concatenate([bottom, top[::-1], bottom[:1]])], _METAL, 0.05, _METAL))
            ends = [np.array([bottom[at], top[at]]) for at, piece in ((0, cut.before), (-1, cut.after)) if not piece]
            edges += [bottom, top, *ends]
        self._space.draw(Figure(edges, INK, 0.25))
        for face, sharp in self._measured.sharps:
            self._space.line(self._on_page(face), self._on_page(sharp), colour=_GREY)
        half = self._thickness / 2
        for cut, share in self._measured.loose_ends:
            self._break_line(cut.point(share, half), cut.heading_at(share))
        for cut in (cut for cut in self._measured.section.cuts if not cut.turn):
            for point in self._shortening.breaks_in(cut.point(0, half), cut.point(1, half)):
                self._break_line(point, cut.heading)

    def _break_line(self, point: complex, heading: complex) -> None:
        reach = self._thickness * self._scale / 2 + 1.8
        zigzag = (-1j * reach, -0.9j, 0.9 - 0.4j, -0.9 + 0.4j, 0.9j, 1j * reach)
        self._space.line(*(self._on_page(point) + heading * corner for corner in zigzag), width=0.2)

    def dimension(self, measure: Measure) -> _Dimension:
        """Draw its lines. Its number waits until all lines are there."""
        feet = self._on_page(measure.start), self._on_page(measure.end)
        dimension = self._clearest(measure, feet)
        _, start, end, side = dimension
        for foot, tip in zip(feet, (start, end), strict=True):
            self._space.line(foot + 0.7 * side, tip + side, colour=_GREY)
        along = measure.along if dot(end - start, measure.along) > 0 else -measure.along
        is_short = abs(end - start) < _SHORT
        overhang = 3 * along * is_short
        self._space.line(start - overhang, end + overhang, width=THIN)
        self._space.arrow(start, along if is_short else -along)
        self._space.arrow(end, -along if is_short else along)
        return dimension

    def _clearest(self, measure: Measure, feet: tuple[complex, complex]) -> _Dimension:
        """The nearest place for its line at which that and its number lie on little else."""

        reaches = {side: self._reach(measure, side) for side in (measure.outward, -measure.outward)}

        def at(side: complex, offset: float) -> _Dimension:
            level = reaches[side] + offset
            start, end = (foot + side * (level - dot(foot, side)) for foot in feet)
            return _Dimension(measure, start, end, side)

        places = [(offset, measure.outward, offset) for offset in _OFFSETS]
        places += [(offset + _WRONG_SIDE, -measure.outward, offset) for offset in _OFFSETS]
        best, least = at(measure.outward, 1.5), math.inf
        for cost, side, offset in sorted(places, key=lambda place: place[0]):
            if cost >= least:
                break
            _, start, end, _ = dimension = at(side, offset)
            if not all(self._space.holds(tip + (4 + 3j * way) * side) for tip in (start, end) for way in (1, -1)):
                continue
            inset = (end - start) * min(0.6 / max(abs(end - start), THIN), 0.5)  # its own ends may meet a neighbour's
            lane = [(start + inset + side * shift, end - inset + side * shift) for shift in _LANE]
            total = cost + _PER_INK * self._space.ink_along(lane)
            if total < least:
                best, least = dimension, total
        return best

    def _reach(self, measure: Measure, side: complex) -> float:
        """How far what it measures goes toward one side of the page."""
        if measure.kind is Kind.OVERALL:
            left, low, right, high = section_bounds(self._measured.section, self._thickness)
            points = [complex(left, low), complex(right, high)]
        elif measure.kind is Kind.HEM:
            points = [(measure.start + measure.end + side * measure.value) / 2]
        else:
            points = [measure.start, measure.end]
        return max(dot(self._on_page(point), side) for point in points)

    def number(self, dimension: _Dimension, units: Units) -> bool:
        measure, start, end, side = dimension
        text = Text(measure_text(measure, units), 0j, _SIZE, 0.5, abs(measure.along.real) < _LEVEL)
        if self._space.write_first(_by_line(text, dimension)):
            return True
        return self._space.write_with_leader(text._replace(upright=False), [(start + end) / 2], side, farthest=25)

    def note(self, cut: Cut, row: BendRow, units: Units) -> None:
        """With little room it is only the bend's number, by which the table gives the rest."""
        outside = 0 if cut.turn > 0 else self._thickness
        foot = self._on_page(cut.point(0.5, outside))
        toward = cut.heading_at(0.5) * (-1j if cut.turn > 0 else 1j)
        whole = Text(_bend_note(row, units), 0j, 2.6, colour=_NOTE)
        if not self._space.write_with_leader(whole, [foot], toward, farthest=25):
            self._space.write_with_leader(whole._replace(text=str(row.number), bold=True), [foot], toward)


def _by_line(text: Text, dimension: _Dimension) -> Iterator[Text]:
    """Beside the line and between its ends, or else in line with it past an end."""
    measure, start, end, side = dimension
    length = abs(end - start)
    for way in (side, -side):
        for share in (0.5, 0.35, 0.65, 0.2, 0.8):
            if share == 0.5 or min(share, 1 - share) * length > text.length / 2:
                yield beside(text, start + (end - start) * share, way, 0.6)
    if length < _SHORT:
        yield beside(text, (start + end) / 2, side, 1.6)
    along = measure.along if dot(end - start, measure.along) > 0 else -measure.along
    if length < text.length + 3:
        gap = 3.7 if length < _SHORT else 0.9
        yield beside(text, end, along, gap)
        yield beside(text, start, -along, gap)
