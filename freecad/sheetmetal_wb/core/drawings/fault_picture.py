"""A check as a picture: the blank with each fault marked and numbered, and the list of them below."""

from __future__ import annotations

import cmath
import math
import textwrap
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ..checks.fault import Fault, tally
from ..exchange.dxf.layers import Layer
from ..geometry.segment import Bounds, Move
from ..problems import Severity
from ..sheet.flat import FlatPattern
from .svg import fitting, path_data, svg_document, svg_text

COLOURS = {Severity.ERROR: "#c62828", Severity.WARNING: "#d97400", Severity.NOTE: "#546e7a"}
METAL = "#eceff1"
BALLOON = 10
"""The radius of the disc round a fault's number, in pixels."""
RING = 5
"""That of the ring round its place."""

# All in pixels.
_LEFT, _RIGHT, _TOP = 60, 1140, 110
_TALLEST_BLANK = 600
_MARGIN = 45  # round the blank, for the balloons
_LINE_PITCH, _ROW_GAP = 18, 7
_LETTERS_IN_LINE = 145
_LEADERS = range(26, 200, 20)  # the lengths that are tried
_BEND_LABEL_RAISE = 4

_DIRECTIONS = [cmath.rect(1, math.radians(30 * step - 60)) for step in range(12)]
_BEND_LABEL_SHARE = 0.2  # of its line; a fault of the bend is marked in the middle
_INK, _GREY = "#222", "#555"


class Balloon(NamedTuple):
    """A fault's number, which stands `at` a free place near its `spots`. All are in pixels."""

    number: int
    severity: Severity
    at: complex
    spots: Sequence[complex]

    @property
    def leader(self) -> tuple[complex, complex]:
        """From the ring round the first spot."""
        away = self.at - self.spots[0]
        return self.spots[0] + away * RING / abs(away), self.at


def balloons(faults: Sequence[Fault], page: Move, box: Bounds) -> list[Balloon]:
    """For the faults that have a place. `page` takes the flat pattern to pixels, and the balloons stay in `box`."""
    taken = [page.point(fault.spots[0]) for fault in faults if fault.spots]
    placed = []
    for number, fault in enumerate(faults, 1):
        if fault.spots:
            spots = [page.point(spot) for spot in fault.spots]
            taken.append(_free_place(spots[0], taken, box))
            placed.append(Balloon(number, fault.severity, taken[-1], spots))
    return placed


def _free_place(spot: complex, taken: Sequence[complex], box: Bounds) -> complex:
    left, top, right, bottom = box
    candidates = [spot + reach * direction for reach in _LEADERS for direction in _DIRECTIONS]
    for at in candidates:
        is_inside = left + BALLOON <= at.real <= right - BALLOON and top + BALLOON <= at.imag <= bottom - BALLOON
        if is_inside and all(abs(at - other) > 2 * BALLOON + 1 for other in taken):
            return at
    return candidates[0]


def fault_picture(flat: FlatPattern, faults: Sequence[Fault], name: str) -> str:
    """As SVG. The faults are numbered from 1 in the order given. It has no `id`, so a page can hold several."""
    length, width = flat.size
    bottom = _TOP + round(min((_RIGHT - _LEFT) * width / length, _TALLEST_BLANK))
    page = fitting(flat.outline.bounds, (_LEFT, _TOP, _RIGHT, bottom))
    figures = f"{length:.2f} × {width:.2f} × {flat.thickness:g} mm · {flat.material.name} · {tally(faults)}"
    lines = [svg_text(20, 30, name, 20, _INK), svg_text(20, 52, figures, 14, _GREY), *_blank(flat, page)]
    box = (_LEFT - _MARGIN, _TOP - _MARGIN, _RIGHT + _MARGIN, bottom + _MARGIN)
    placed = balloons(faults, page, box)[::-1]  # so that the worst lies on top
    lines += [_marks(balloon) for balloon in placed]
    lines += [_disc(balloon.number, balloon.severity, balloon.at) for balloon in placed]
    y = bottom + _MARGIN + _LINE_PITCH
    for number, fault in enumerate(faults, 1):
        lines.append(_disc(number, fault.severity, complex(30, y - 5)))
        lines.append(svg_text(48, y, fault.severity.value, 13, COLOURS[fault.severity]))
        for text in textwrap.wrap(fault.message, _LETTERS_IN_LINE):
            lines.append(svg_text(115, y, text, 13, _INK))
            y += _LINE_PITCH
        y += _ROW_GAP
    return svg_document(lines, y)


def _blank(flat: FlatPattern, page: Move) -> Iterator[str]:
    yield f'<path d="{path_data(flat.region.loops, page)}" fill="{METAL}" stroke="{_INK}"/>'
    footprints = [form.footprint for form in flat.forms] + [detail.footprint for detail in flat.details]
    if data := path_data((loop for footprint in footprints for loop in footprint.outlines), page):
        yield f'<path d="{data}" fill="none" stroke="{Layer.FORM.colour}"/>'
    for number, bend in enumerate(flat.bends, 1):
        if bend.lines:
            yield f'<path d="{path_data(bend.lines, page)}" fill="none" stroke="{_GREY}" stroke-dasharray="8 3"/>'
            line = page.segment(max(bend.lines, key=lambda line: line.length))
            at = line.point(_BEND_LABEL_SHARE)
            turn = (math.degrees(cmath.phase(line.direction)) + 90.5) % 180 - 90.5  # upright, or read from the right
            label = svg_text(0, -_BEND_LABEL_RAISE, f"B{number}", 11, _GREY)
            place = f"translate({at.real:.1f} {at.imag:.1f}) rotate({turn:.1f})"
            yield f'<g transform="{place}" text-anchor="middle">{label}</g>'


def _marks(balloon: Balloon) -> str:
    start, end = balloon.leader
    leader = f'<path d="M{start.real:.1f} {start.imag:.1f}L{end.real:.1f} {end.imag:.1f}"/>'
    rings = "".join(f'<circle cx="{spot.real:.1f}" cy="{spot.imag:.1f}" r="{RING}"/>' for spot in balloon.spots)
    style = f'fill="none" stroke="{COLOURS[balloon.severity]}" stroke-width="1.6"'
    return f'<g class="fault" {style}>{leader}{rings}</g>'


def _disc(number: int, severity: Severity, at: complex) -> str:
    disc = f'<circle r="{BALLOON}" fill="{COLOURS[severity]}"/>{svg_text(0, 4, str(number), 12, "white")}'
    return f'<g transform="translate({at.real:.1f} {at.imag:.1f})" text-anchor="middle">{disc}</g>'
