"""What one view shows, and the dimensions and labels on it.

A *subject* is in mm of the part, seen square on, with Y up. Its dimensions stand on its *anchors*: points that need
not be corners of the metal, such as the virtual sharp of a bend. Its *annotation* is for one scale, in mm of the page
from the middle of the view, which is where TechDraw measures from.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from ...exchange.dxf.options import Units
from ...geometry.loop import Loop, bounds_of
from ...geometry.segment import Bounds, Segment, box_at
from ..drawing_options import figure, scale_text

LETTER_WIDTH = 2.1
"""In mm, of a figure. Most letters are narrower."""

LINE_HEIGHT = 3.8
"""In mm, of a line of text."""

ABOVE_LINE = 2.6
"""In mm, from a dimension's line to the middle of its text."""

NAME_TAG = complex(24, 8.5)
"""In mm: the room under a view in which TechDraw shows its name, on the screen only."""

_STAND_OFF = 5.0  # mm from a view to the line of an overall dimension
_OVERSHOOT = 1.5  # mm that an extension line runs past its dimension
_LEVEL = 1e-3  # mm of the part: points this near to an extreme are as far out as it is


class Dimension(NamedTuple):
    key: str
    """The same after an edit, as long as it measures the same thing."""
    kind: str
    """TechDraw's name for it."""
    anchors: tuple[complex, ...]
    text: str
    at: complex
    """The middle of its text."""
    heading: complex = 1 + 0j
    """The direction in which its text runs."""
    lines: Sequence[Segment] = ()
    """Those that TechDraw draws for it, if they may reach past both its text and its view."""

    @property
    def bounds(self) -> Bounds:
        text = text_bounds(self.text, self.at, self.heading, ABOVE_LINE)
        return bounds_of([text, *(line.bounds for line in self.lines)])


class Label(NamedTuple):
    key: str
    text: str
    at: complex
    points_to: complex | None = None
    """A label that points to something is a balloon."""


class Annotation(NamedTuple):
    dimensions: Sequence[Dimension]
    labels: Sequence[Label]
    bounds: Bounds
    """Of the view with all that is on it."""


@dataclass(frozen=True, eq=False)
class Subject:
    role: str
    """The name of its view."""
    title: str
    bounds: Bounds
    """With its anchors."""
    wanted_size: float
    """In mm on the page. Subjects grow together toward theirs, and past it if there is room."""
    annotate: Callable[[Subject, float], tuple[Sequence[Dimension], Sequence[Label]]]
    anchors: Sequence[complex] = ()
    paths: Sequence[Loop | Segment] = ()
    """None, if it shows the folded solid."""
    bends_up: Sequence[bool] = ()
    """The first paths are bend lines. For each, whether it is bent toward the viewer."""

    @property
    def middle(self) -> complex:
        left, low, right, high = self.bounds
        return complex(left + right, low + high) / 2

    @property
    def size(self) -> complex:
        left, low, right, high = self.bounds
        return complex(right - left, high - low)

    def on_page(self, point: complex, scale: float) -> complex:
        return (point - self.middle) * scale

    def name_tag(self, scale: float) -> Bounds:
        top = -self.size.imag * scale / 2
        return -NAME_TAG.real / 2, top - NAME_TAG.imag, NAME_TAG.real / 2, top

    def annotation(self, scale: float) -> Annotation:
        """With a caption under all else."""
        dimensions, labels = self.annotate(self, scale)
        boxes = [box_at(self.size * scale * half) for half in (-0.5, 0.5)]
        boxes += [dimension.bounds for dimension in dimensions]
        boxes += [text_bounds(label.text, label.at) for label in labels]
        foot = min(bounds_of(boxes)[1] - _OVERSHOOT, self.name_tag(scale)[1])
        caption = Label("caption", f"{self.title} ({scale_text(scale)})", 1j * (foot - LINE_HEIGHT / 2))
        bounds = bounds_of([*boxes, text_bounds(caption.text, caption.at)])
        return Annotation(dimensions, [*labels, caption], bounds)


def text_bounds(text: str, at: complex, heading: complex = 1, half_height: float = LINE_HEIGHT / 2) -> Bounds:
    half_length = len(text) * LETTER_WIDTH / 2
    corners = (complex(x, y) for x in (-half_length, half_length) for y in (-half_height, half_height))
    return bounds_of(box_at(at + corner * heading) for corner in corners)


def extremes(points: Iterable[complex], bounds: Bounds) -> tuple[complex, complex, complex, complex]:
    """On the left, right, lower and upper side of the bounds: where the points come nearest, toward the dimensions."""
    points = list(points)
    left, low, right, high = bounds

    def outermost(direction: complex) -> list[complex]:
        reach = max((point / direction).real for point in points)
        return [point for point in points if (point / direction).real > reach - _LEVEL]

    return (
        complex(left, max(point.imag for point in outermost(-1))),
        complex(right, max(point.imag for point in outermost(1))),
        complex(min(point.real for point in outermost(-1j)), low),
        complex(min(point.real for point in outermost(1j)), high),
    )


def overall_width(subject: Subject, scale: float, units: Units) -> Dimension:
    """Above a subject whose anchors are its `extremes`."""
    text = figure(subject.size.real, units)
    at = 1j * (subject.size.imag * scale / 2 + _STAND_OFF + ABOVE_LINE)
    return Dimension("width", "DistanceX", tuple(subject.anchors[:2]), text, at)


def overall_height(subject: Subject, scale: float, units: Units) -> Dimension:
    """To the left of it."""
    text = figure(subject.size.imag, units)
    at = -(subject.size.real * scale / 2 + _STAND_OFF + ABOVE_LINE) + 0j
    length = len(text) * LETTER_WIDTH
    if length > subject.size.imag * scale:  # the extension lines would strike it through
        at -= 1j * (subject.size.imag * scale + length + LETTER_WIDTH) / 2
    return Dimension("height", "DistanceY", tuple(subject.anchors[2:]), text, at, 1j)
