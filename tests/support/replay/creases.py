"""The arcs that a plan's steps make, and the section of a strip that is bent at them."""

import cmath
import math
from dataclasses import dataclass, field, replace

import numpy as np


@dataclass(frozen=True)
class Crease:
    middle: float
    """How far it is across from the bend's centre line."""
    width: float
    sign: int
    """1 if it bends up."""
    neutral: float
    """The neutral layer's height above the middle of the sheet."""
    angle: float = 0.0

    def seen(self, origin, across, up):
        """With the bend's centre line at `origin`, and each axis kept (1) or reversed (-1)."""
        return replace(self, middle=origin + across * self.middle, sign=up * self.sign, neutral=up * self.neutral)


def bent(across, heights, creases):
    """Where points of a flat strip go, if its low end stays."""
    points = across + 1j * heights
    for crease in sorted(creases, key=lambda crease: -crease.middle):
        if crease.angle:
            start = crease.middle - crease.width / 2
            centre = complex(start, crease.neutral + crease.sign * crease.width / crease.angle)
            taken = np.clip(across - start, 0, crease.width)
            points = centre + (points - taken - centre) * np.exp(1j * crease.sign * crease.angle * taken / crease.width)
    return points


def heading(across, creases):
    """The bent strip's direction there."""
    shares = (min(max((across - crease.middle) / crease.width + 0.5, 0), 1) for crease in creases)
    return cmath.exp(1j * sum(c.sign * c.angle * share for c, share in zip(creases, shares, strict=True)))


def dot(points, direction):
    return (points * direction.conjugate()).real


@dataclass
class Bend:
    number: int
    lines: list
    sign: int
    drawn_width: float
    creases: list = field(default_factory=list)

    @property
    def origin(self):
        return self.lines[0][0]

    @property
    def along(self):
        start, end = max(self.lines, key=lambda line: abs(line[1] - line[0]))
        return (end - start) / abs(end - start)

    @property
    def across(self):
        return self.along * 1j

    @property
    def length(self):
        return sum(abs(end - start) for start, end in self.lines)

    def set_angle(self, index, angle):
        self.creases[index] = replace(self.creases[index], angle=angle)


def toward_gauge(step):
    return cmath.exp(1j * math.radians(step["toward_gauge"]))


def side_up(step):
    return 1 if step["side_up"] == "top" else -1


def is_closing(step):
    return step["gauge_on"] == "hem"


def stroke_angle(step):
    return math.radians(180 - step["included"])


def bends_of(entry):
    """The bends by number, all flat; and for each step, the index of the crease that it works on in each bend."""
    bends = {}
    for bend in entry["bends"]:
        lines = [(complex(*start), complex(*end)) for start, end in bend["lines"]]
        if lines:
            sign = 1 if bend["direction"] == "up" else -1
            bends[bend["number"]] = Bend(bend["number"], lines, sign, bend["allowance"])
    steps, worked = entry["sequence"]["steps"], []
    for step in steps:
        for bend in (bends[number] for number in step["bends"]):
            if not (is_closing(step) and bend.creases):
                bend.creases.append(_crease(bend, step, steps, entry["thickness"]))
        worked.append({number: len(bends[number].creases) - 1 for number in step["bends"]})
    return bends, worked


def _crease(bend, step, steps, thickness):
    closings = [other for other in steps if is_closing(other) and bend.number in other["bends"]]
    last = closings[0] if closings else step
    depth = last["allowance"] / stroke_angle(last) - last["radius"]
    offset = step["line_offset"] * round(dot(toward_gauge(step), bend.across))
    is_on_lower_land = step["method"] == "offset" and bend.sign == side_up(step)
    return Crease(
        -offset if is_on_lower_land else offset, last["allowance"], bend.sign, bend.sign * (thickness / 2 - depth)
    )
