"""The tools as the operator sees them from the front: all stations along the bed, and each one's segments."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from itertools import accumulate, pairwise

import numpy as np

from ..exchange.dxf.options import Units
from ..geometry.segment import Bounds
from ..sequencing.seats import Stretch
from ..sequencing.stations import Station
from .drawing_options import short_figure
from .page import Figure, Page, Text, frame_round
from .stroke_views import HOLDER, TOOL, TOOL_EDGE

BED_HEIGHT, STATION_HEIGHT = 20.0, 31.0
"""In mm on paper, of the two kinds of picture."""

_HORN, _PACKING = "#ffd699", "#78909c"
# In mm on paper. Heights are not to scale.
_SIZE, _TOOL_HEIGHT, _LABEL_ROW, _DAYLIGHT, _PACKING_HEIGHT, _PROFILE, _SIDE = 2.2, 9.0, 3.6, 2.0, 1.2, 24.0, 9.0
_LARGEST_SCALE = 1.0


def _place_text(place: float, units: Units) -> str:
    return short_figure(place if units is Units.INCH else round(place, 1), units)


def _block(page: Page, box: Bounds, fill: str) -> None:
    page.figures.append(Figure([frame_round(box)], TOOL_EDGE, 0.12, fill))


def _put_if_clear(page: Page, placed: list[Text], text: Text) -> None:
    """The words beside a picture have every number, so one that has no room is left out."""
    left, low, right, high = text.bounds
    boxes = (other.bounds for other in placed)
    if not any(left < box[2] + 1 and right > box[0] - 1 and low < box[3] and high > box[1] for box in boxes):
        placed.append(text)
        page.texts.append(text)


def draw_bed(stations: Mapping[int, Station], length: float, units: Units, page: Page, box: Bounds) -> None:
    """`stations` are by their numbers."""
    left, low, right = box[0] + _SIDE, box[1] + _LABEL_ROW + 1, box[2] - _SIDE
    scale = (right - left) / length
    _block(page, (left, low, right, low + 2), HOLDER)
    _block(page, (left, low + 9, right, low + 11), HOLDER)
    placed: list[Text] = []

    def mark(place: float) -> None:
        at = complex(left + place * scale, low)
        page.line(at, at - 0.8j)
        _put_if_clear(page, placed, Text(_place_text(place, units), at - 2.4j, _SIZE, 0.5))

    for number, station in stations.items():
        origin = left + station.origin * scale
        for stretches, foot in ((station.lower_at, low + 2), (station.upper_at, low + 6)):
            for stretch in stretches:
                _block(page, (origin + stretch.start * scale, foot, origin + stretch.end * scale, foot + 3), TOOL)
        above = complex(origin + sum(station.extent) / 2 * scale, low + 13)
        _put_if_clear(page, placed, Text(str(number), above, 2.6, 0.5, bold=True))
        mark(station.origin + station.extent[0])
    mark(0)
    mark(length)


def draw_station(station: Station, units: Units, page: Page, box: Bounds) -> None:
    """The tools' sections, with the gauge on the right, and beside them the front view."""
    left, low, right, high = box
    middle = (low + high - _PACKING_HEIGHT) / 2
    _draw_profiles(page, station, (left, low + 1, left + _PROFILE, high - 1))
    first, last = station.extent
    left, right = left + _PROFILE + _SIDE, right - _SIDE
    scale = min((right - left) / (last - first), _LARGEST_SCALE)
    origin = left - first * scale
    upper_foot, lower_foot = middle + _DAYLIGHT / 2, middle - _DAYLIGHT / 2 - _TOOL_HEIGHT
    upper_top = upper_foot + _TOOL_HEIGHT
    for stretch in station.upper_at:
        _draw_segments(page, stretch, complex(origin, upper_foot), scale, units, station.has_horns)
        if station.packing:
            ends = origin + stretch.start * scale, origin + stretch.end * scale
            _block(page, (ends[0], upper_top, ends[1], upper_top + _PACKING_HEIGHT), _PACKING)
    for stretch in station.lower_at:
        _draw_segments(page, stretch, complex(origin, lower_foot), scale, units, has_horns=False)
    placed: list[Text] = []
    rows = ((station.upper_at, upper_top, 1), (station.lower_at, lower_foot, -1))
    for stretches, edge, way in rows:
        for place in _ends(stretches):
            at = complex(origin + place * scale, edge)
            page.line(at, at + 1.6j * way)
            label = Text(_place_text(station.origin + place, units), at + 2.9j * way, _SIZE, 0.5)
            _put_if_clear(page, placed, label)


def _ends(stretches: Sequence[Stretch]) -> list[float]:
    """Starts come first, since a tool is set by its start."""
    return [*(stretch.start for stretch in stretches), *(stretch.end for stretch in stretches)]


def _draw_segments(page: Page, stretch: Stretch, origin: complex, scale: float, units: Units, has_horns: bool) -> None:
    edges = [origin.real + place * scale for place in accumulate(stretch.segments, initial=stretch.start)]
    foot, top = origin.imag, origin.imag + _TOOL_HEIGHT
    for index, ((start, end), length) in enumerate(zip(pairwise(edges), stretch.segments, strict=True)):
        is_horn = has_horns and index in (0, len(stretch.segments) - 1)
        _block(page, (start, foot, end, top), _HORN if is_horn else TOOL)
        words = short_figure(length, units) + " horn" * is_horn
        label = Text(words, complex(start + end, foot + top) / 2, _SIZE, 0.5)
        if label.length + 1 < end - start:
            page.texts.append(label)
        elif end - start > _SIZE * 1.1 and label.length < _TOOL_HEIGHT:
            page.texts.append(label._replace(upright=True))


def _draw_profiles(page: Page, station: Station, box: Bounds) -> None:
    upper, lower = np.array(station.upper.outline), np.array(station.lower.outline)
    upper = upper + 1j * (lower.imag.max() - upper.imag.min() + station.lower.height / 10)
    points = np.concatenate([upper, lower])
    left, low, right, high = box
    low += _LABEL_ROW
    scale = min((right - left) / np.ptp(points.real), (high - low) / np.ptp(points.imag))
    middle = complex(points.real.min() + points.real.max(), points.imag.min() + points.imag.max()) / 2
    for outline in (upper, lower):
        placed = (outline - middle) * scale + complex(left + right, low + high) / 2
        page.figures.append(Figure([placed], TOOL_EDGE, 0.12, TOOL))
    page.texts.append(Text("gauge →", complex((left + right) / 2, low - _LABEL_ROW / 2), _SIZE, 0.5))
