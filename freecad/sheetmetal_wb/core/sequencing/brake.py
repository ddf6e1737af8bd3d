"""A press brake and its tools. X runs along the bed, Y toward the back gauge and Z up. Sections are in Y + iZ."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from .. import parameters as declare
from ..geometry.frame import Array
from ..geometry.loop import Loop
from ..geometry.region import Region
from ..parameters import Spec

_REACH = 2000.0  # mm, of the ram above its punch, and of the ground below the floor
_FLOOR_REACH = 1e5  # mm to each side, which no part reaches past
_SAME_POINT = 1e-3  # mm, by which a tool's two halves may differ for it to count as symmetric
_STEM_SHARE, _WIDEST_STEM = 0.7, 20.0  # of a round nose's width; mm
_NOSE_SAG = 0.015  # mm between a round nose and its outline

USUAL_LOAD = 1000.0
"""In kN/m: the most that a tool may carry, unless it says otherwise."""


@dataclass(frozen=True, kw_only=True)
class Machine(Spec):
    length: float = declare.length(3100, "Of the bed")
    force: float = declare.number(1000, "In kN", 0, 1e6)
    opening: float = declare.length(450, "From the bed to the raised ram")
    gauge_least: float = declare.length(2, "Nearest place of the back gauge, from the die's middle", least=0)
    gauge_most: float = declare.length(1000, "Farthest place of the back gauge")
    gauge_height: float = declare.length(100, "How far above or below the die its fingers reach")
    ram_width: float = declare.length(40, "Of the ram, or the clamps that hold the punch")
    bed_width: float = declare.length(80, "Of the bed")
    bed_height: float = declare.length(900, "Above the floor")
    free_end: float = declare.length(
        15, "How far a bend may stand out past a tool's end; at most a fifth of it", least=0
    )
    hold: float = declare.number(30, "In N·m, with which a part may tip backward before it is bent", 0, 1e6)
    grip: float = declare.length(25, "Metal in front of the tools that is enough to hold by hand", least=0)
    finger_width: float = declare.length(20, "Of each of the gauge's two fingers, along the bed")
    finger_height: float = declare.length(6, "Of a finger")
    finger_length: float = declare.length(60, "Of a finger, from its tip to the gauge's beam")
    air_radius: float = declare.number(0.16, "Inner radius of an air bend, as a share of the die's opening", 0.05, 0.5)
    tolerance: float = declare.length(0.2, "By how much a leg may be off before the plan warns", least=0)
    least_roll: float = declare.length(40, "Least inner radius that can be rolled; 0 if nothing can", least=0)
    largest_tab: float = declare.length(30, "Width of a tab that a punch press can turn up; 0 if none", least=0)


class Horns(NamedTuple):
    """A punch's pair of end segments, each of this `length`. A toe of this `height` stands out of each by `reach`."""

    length: float
    reach: float
    height: float


@dataclass(frozen=True, eq=False)
class BrakeTool:
    """A punch has its tip at the origin, and a die the middle of its top. `angle` is the included one, in degrees."""

    name: str
    outline: tuple[complex, ...]
    segments: tuple[float, ...] = ()
    angle: float = 0.0
    opening: float = 0.0
    radius: float = 0.0
    """Of a punch's nose; or that which a die is known to make."""
    load: float = USUAL_LOAD
    horns: Horns | None = None
    original: BrakeTool | None = None
    """That it is the reverse of."""

    @property
    def own_name(self) -> str:
        """Whichever way round it is."""
        return (self.original or self).name

    @cached_property
    def rack(self) -> tuple[float, ...]:
        return tuple(sorted(self.segments, reverse=True))

    @property
    def is_round(self) -> bool:
        """Whether its nose is as wide as it gets."""
        return self.radius > 0 and self.width <= 2 * self.radius + _SAME_POINT

    @cached_property
    def height(self) -> float:
        return float(np.ptp(np.imag(self.outline)))

    @cached_property
    def width(self) -> float:
        return float(np.ptp(np.real(self.outline)))

    @cached_property
    def turned(self) -> BrakeTool:
        """End for end; itself, if that makes no difference."""
        if self.original:
            return self.original
        outline = _mirrored(self.outline)
        is_same = all(min(abs(point - other) for other in self.outline) < _SAME_POINT for point in outline)
        return self if is_same else replace(self, name=f"{self.name}, reversed", outline=outline, original=self)

    @cached_property
    def toe(self) -> BrakeTool:
        """The section of its horns' toes."""
        assert self.horns
        below = Region.of(Loop.rectangle(complex(-_REACH, -1), complex(_REACH, self.horns.height)))
        section = Region.of(Loop.polygon(self.outline).counter_clockwise()).common(below)
        return BrakeTool(self.name, tuple(side.start for side in section.outlines[0]))

    def back_between(self, low: float, high: float) -> float:
        """How far toward the gauge it reaches between two heights."""
        backs = [-math.inf]
        for bottom, top, _, right, _, top_right in self.slabs.tolist():
            if bottom < high and top > low:
                shares = ((z - bottom) / (top - bottom) for z in (max(low, bottom), min(high, top)))
                backs += [right + (top_right - right) * share for share in shares]
        return max(backs)

    @cached_property
    def slabs(self) -> Array:
        """Its section as trapezia: bottom, top, then left and right at the bottom, and at the top."""
        sides, rows = list(pairwise((*self.outline, self.outline[0]))), []
        for low, high in pairwise(sorted({point.imag for point in self.outline})):
            crossing = [(a, b) for a, b in sides if min(a.imag, b.imag) <= low and max(a.imag, b.imag) >= high]
            ends = [[a.real + (b - a).real * (z - a.imag) / (b - a).imag for z in (low, high)] for a, b in crossing]
            ends.sort(key=sum)  # from left to right, so that metal lies between each pair
            for (left, top_left), (right, top_right) in zip(ends[::2], ends[1::2], strict=True):
                rows.append((low, high, left, right, top_left, top_right))
        return np.array(rows)


def _mirrored(points: tuple[complex, ...]) -> tuple[complex, ...]:
    """In the Z axis, and in reverse, so that an outline keeps its sense."""
    return tuple(-point.conjugate() for point in reversed(points))


def block(name: str, low: complex, high: complex) -> BrakeTool:
    return BrakeTool(name, tuple(side.start for side in Loop.rectangle(low, high)))


def vee_outline(opening: float, angle: float, width: float, height: float) -> tuple[complex, ...]:
    depth = opening / 2 / math.tan(math.radians(angle) / 2)
    right = (complex(width / 2, -height), complex(width / 2), complex(opening / 2))
    return (*right, -1j * depth, *_mirrored(right))


def round_nose_outline(radius: float, height: float) -> tuple[complex, ...]:
    """A round bar under a stem that widens upward."""
    half_stem = min(radius * _STEM_SHARE, _WIDEST_STEM / 2)
    last = math.pi - math.asin(half_stem / radius)
    count = math.ceil(last / math.sqrt(8 * _NOSE_SAG / radius))
    turns = (last * step / count for step in range(1, count + 1))
    right = (
        *(radius * complex(math.sin(turn), 1 - math.cos(turn)) for turn in turns),
        complex(_WIDEST_STEM / 2, height),
    )
    return (0j, *right, *_mirrored(right))


@dataclass(frozen=True, eq=False)
class OffsetTool:
    """It makes both bends of a jog at once, and can be set to a step from `least` to `most` mm."""

    name: str
    least: float
    most: float
    land: float
    """The width on which each leg lies."""
    height: float
    segments: tuple[float, ...]
    load: float = USUAL_LOAD

    @cached_property
    def _settings(self) -> dict[tuple[float, float], tuple[BrakeTool, BrakeTool]]:
        return {}

    def halves(self, step: float, run: float) -> tuple[BrakeTool, BrakeTool]:
        """With the higher land at the back. Each has its origin level with the land that stands out.

        Equal jogs get the very same tools, so that they can share a station.
        """
        if (step, run) not in self._settings:
            near, far, height = run / 2, run / 2 + self.land, self.height
            lower = (far, near, near - 1j * step, -far - 1j * step, -far - 1j * height, far - 1j * height)
            upper_half, lower_half = (
                BrakeTool(self.name, tuple(complex(sign * corner) for corner in lower), self.segments, load=self.load)
                for sign in (-1, 1)
            )
            self._settings[step, run] = upper_half, lower_half
        return self._settings[step, run]


@dataclass(frozen=True, eq=False)
class Brake:
    """`jaws` are the upper and the lower half of its hemming tool, with a hem's back at Y = 0."""

    name: str
    machine: Machine
    punches: tuple[BrakeTool, ...]
    dies: tuple[BrakeTool, ...]
    jaws: tuple[BrakeTool, BrakeTool] | None = None
    offsets: tuple[OffsetTool, ...] = ()

    @cached_property
    def _frames(self) -> dict[tuple[float, bool], BrakeTool]:
        return {}

    def frame(self, tool: BrakeTool, is_upper: bool) -> BrakeTool:
        """The ram above a tool, or the bed and the floor below it."""
        key = (tool.height, is_upper)
        if key not in self._frames:
            self._frames[key] = self._ram(tool.height) if is_upper else self._bed(tool.height)
        return self._frames[key]

    def _ram(self, height: float) -> BrakeTool:
        half = self.machine.ram_width / 2
        return block("the ram", complex(-half, height), complex(half, _REACH))

    def _bed(self, height: float) -> BrakeTool:
        half, floor = self.machine.bed_width / 2, -height - self.machine.bed_height
        right = (
            complex(_FLOOR_REACH, floor - _REACH),
            complex(_FLOOR_REACH, floor),
            complex(half, floor),
            complex(half, -height),
        )
        return BrakeTool("the bed", (*right, *_mirrored(right)))
