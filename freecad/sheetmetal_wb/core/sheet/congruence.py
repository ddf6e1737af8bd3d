"""Whether two flat patterns give the same part. A mirror image does not."""

from __future__ import annotations

from collections import defaultdict

import numpy as np

from ..geometry.region import Points
from .flat import FlatPattern

_SAME = 0.02  # mm


def same_part(a: FlatPattern, b: FlatPattern) -> bool:
    if abs(a.thickness - b.thickness) > _SAME / 4 or abs(a.area - b.area) > _SAME * a.cut_length / 10:
        return False
    ours = _landmarks(a, flipped=False)
    return any(_match(ours, _landmarks(b, flipped)) for flipped in (False, True))


def _landmarks(flat: FlatPattern, flipped: bool) -> dict[object, Points]:
    """Points by what they mark, about their own mean. Turned over, up and down change places."""
    marks: dict[object, list[complex]] = defaultdict(list)
    for loop in flat.region.loops:
        if circle := loop.as_circle:
            marks["circle", round(circle[1], 2)].append(circle[0])
        else:
            marks["corner"] += [segment.start for segment in loop]
            marks["side"] += [segment.middle for segment in loop]
    for bend in flat.bends:
        marks["bend", round(bend.angle, 1), round(bend.radius, 2), bend.up != flipped] += [
            one.middle for one in bend.lines
        ]
    for form in flat.forms:
        middles = [segment.middle for segment in (*form.footprint.segments, *form.cuts)]
        marks[form.kind, (form.height > 0) != flipped].append(sum(middles) / len(middles))
    for detail in flat.details:
        marks[detail.kind, None if detail.top is None else detail.top != flipped].append(detail.at)
    arrays = {key: np.conj(points) if flipped else np.array(points) for key, points in marks.items() if points}
    mean = np.concatenate(list(arrays.values())).mean()
    return {key: points - mean for key, points in arrays.items()}


def _match(a: dict[object, Points], b: dict[object, Points]) -> bool:
    if {key: len(points) for key, points in a.items()} != {key: len(points) for key, points in b.items()}:
        return False
    key = max(a, key=lambda key: np.abs(a[key]).max())
    anchor = a[key][np.abs(a[key]).argmax()]
    turns = [anchor / point for point in b[key] if abs(abs(point) - abs(anchor)) < _SAME < abs(point)] or [1]
    return any(all(_coincide(a[key], b[key] * turn) for key in a) for turn in turns)


def _coincide(a: Points, b: Points) -> bool:
    order = np.argsort(b.real)
    xs, b = b.real[order], b[order]
    firsts, lasts = np.searchsorted(xs, a.real - _SAME), np.searchsorted(xs, a.real + _SAME)
    return all(
        (np.abs(b[first:last] - point) < _SAME).any() for point, first, last in zip(a, firsts, lasts, strict=True)
    )
