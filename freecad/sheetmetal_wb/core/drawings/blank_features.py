"""A blank's holes, forms and hardware, in groups of the same size, as a drawing lists and tags them."""

from __future__ import annotations

import cmath
import math
from collections import defaultdict
from collections.abc import Iterable
from typing import NamedTuple

from ..exchange.dxf.options import Units
from ..geometry.loop import Loop
from ..geometry.region import Region
from ..geometry.segment import Move, Segment, box_at, cross, dot
from ..sheet.flat import FlatPattern
from ..sheet.model import Detail, Form
from .drawing_options import degrees_text, short_figure

_SAME = 0.01  # mm
_SQUARE = 1e-3  # the sine of the angle within which sides are parallel or square
_MOST_ODD_SHAPES = 20  # with more, as in lettering or an ornament, they are one group
_SUNK = ("countersink", "counterbore")
_CUT_OUT = "Cut-out"


class Feature(NamedTuple):
    """`at` is the middle of its bounds, and `rim` a point of its edge to point at."""

    at: complex
    rim: complex


class Group(NamedTuple):
    tag: str
    words: str
    features: list[Feature]


def hole_groups(flat: FlatPattern, units: Units) -> list[Group]:
    """Round holes come first, by size. The pilot hole of a collar goes with its form."""
    holes = sorted(flat.without_pilots.holes, key=lambda hole: (not hole.as_circle, -round(hole.area, 2)))
    described = [(_hole_words(hole, units), _feature(hole)) for hole in holes]
    if len({words for words, _ in described if words.startswith(_CUT_OUT)}) > _MOST_ODD_SHAPES:
        described = [("Other cut-outs" if words.startswith(_CUT_OUT) else words, at) for words, at in described]
    return _grouped("H", described)


def form_groups(flat: FlatPattern, units: Units) -> list[Group]:
    described = [
        (_form_words(form, units), _feature(_largest(form.footprint))) for form in flat.forms if form.footprint
    ]
    return _grouped("F", described)


def detail_groups(flat: FlatPattern, units: Units) -> list[Group]:
    """Studs, countersinks and all else that is not cut with the blank."""
    described = []
    for detail in flat.details:
        is_round = len(detail.footprint.outlines) == 1 and detail.footprint.outlines[0].as_circle
        feature = _feature(detail.footprint.outlines[0]) if is_round else Feature(detail.at, detail.at)
        described.append((_detail_words(detail, flat, units), feature))
    return _grouped("D", described)


def _grouped(letter: str, described: Iterable[tuple[str, Feature]]) -> list[Group]:
    alike: dict[str, list[Feature]] = defaultdict(list)
    for words, feature in described:
        alike[words].append(feature)
    return [
        Group(f"{letter}{number}", words, sorted(features, key=lambda each: (round(each.at.real, 2), each.at.imag)))
        for number, (words, features) in enumerate(alike.items(), 1)
    ]


def _largest(region: Region) -> Loop:
    return max(region.loops, key=lambda loop: abs(loop.area))


def _feature(loop: Loop) -> Feature:
    if circle := loop.as_circle:
        return Feature(circle[0], circle[0] + cmath.rect(circle[1], math.pi / 4))
    return Feature(loop.middle, max((side.middle for side in loop), key=lambda point: point.real + point.imag))


def _hole_words(hole: Loop, units: Units) -> str:
    if hole.as_circle:
        return _size_words(hole, units)
    lines, arcs = [side for side in hole if not side.bulge], [side for side in hole if side.bulge]
    radii = [arc.radius for arc in arcs]
    is_evenly_rounded = all(arc.bulge < 0 for arc in arcs) and max(radii, default=0) - min(radii, default=0) < _SAME
    goes_round = not arcs or abs(sum(arc.sweep for arc in arcs) + math.tau) < _SAME
    if is_evenly_rounded and goes_round and len(lines) in (2, 4) and _are_square(lines):
        corners = f" R{short_figure(radii[0], units)}" if arcs else ""
        return f"Slot {_size_words(hole, units)}" if len(lines) == 2 else f"Rect. {_size_words(hole, units)}{corners}"
    return f"{_CUT_OUT} {_bounds_words(hole, units)}"


def _are_square(lines: list[Segment]) -> bool:
    first = lines[0].direction
    return all(min(abs(cross(first, line.direction)), abs(dot(first, line.direction))) < _SQUARE for line in lines)


def _size_words(loop: Loop, units: Units) -> str:
    """A diameter; or sizes along X and Y; or, if it lies askew, along and across its longest side."""
    if circle := loop.as_circle:
        return f"Ø{short_figure(2 * circle[1], units)}"
    longest = max((side for side in loop if not side.bulge), key=lambda side: side.length, default=None)
    if longest is None or _are_square([Segment(0j, 1 + 0j), longest]):
        return _bounds_words(loop, units)
    slant = math.degrees(cmath.phase(longest.direction)) % 180
    return f"{_bounds_words(loop.moved(Move(1 / longest.direction)), units)} at {degrees_text(slant)}"


def _bounds_words(loop: Loop, units: Units) -> str:
    left, low, right, high = loop.bounds
    return f"{short_figure(right - left, units)} × {short_figure(high - low, units)}"


def _form_words(form: Form, units: Units) -> str:
    size, height = _size_words(_largest(form.footprint), units), short_figure(abs(form.height), units)
    pilot = f", pilot Ø{short_figure(form.pilot, units)}" if form.pilot else ""
    return f"{form.kind.capitalize()} {size}, {height} {'up' if form.height > 0 else 'down'}{pilot}"


def _detail_words(detail: Detail, flat: FlatPattern, units: Units) -> str:
    kind, side = detail.kind.capitalize(), {True: ", top", False: ", underside", None: ""}[detail.top]
    if not detail.footprint or detail.kind not in (*_SUNK, "stud", "pocket"):
        return kind + side
    rim = _largest(detail.footprint)
    size = _size_words(rim, units)
    if detail.kind == "countersink" and (angle := _countersink_angle(rim, detail.depth, flat)):
        size += f" × {angle:.0f}°"
    depth = f", {short_figure(detail.depth, units)} {'high' if detail.kind == 'stud' else 'deep'}"
    return f"{kind} {size}{depth if detail.depth else ''}{side}"


def _countersink_angle(rim: Loop, depth: float, flat: FlatPattern) -> float | None:
    """Included, in degrees, from its rim down to the hole that the blank has there."""
    if not rim.as_circle or depth < _SAME:
        return None
    centre, radius = rim.as_circle
    circles = filter(None, (flat.region.loops[index].as_circle for index in flat.region.near(box_at(centre))))
    bores = [bore for middle, bore in circles if abs(middle - centre) < _SAME and bore < radius - _SAME]
    return 2 * math.degrees(math.atan((radius - bores[0]) / depth)) if bores else None
