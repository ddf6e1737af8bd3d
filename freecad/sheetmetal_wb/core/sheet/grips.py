"""Where a feature's length, angle and offset can be taken hold of, and how that point moves with each."""

from __future__ import annotations

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ..geometry.frame import Array
from ..geometry.segment import dot
from .model import Sheet
from .pieces import Bend
from .references import owner


class Grip(NamedTuple):
    """It moves in the plane of `origin`, `along` and `across`, whose points are complex numbers; now it is `at`."""

    keyword: str
    origin: Array
    along: Array
    across: Array
    at: complex
    way: complex
    """Its direction as the value grows or, for an angle, the sense in which it turns."""

    def moved(self, change: float) -> complex:
        if self.keyword == "angle":
            return complex(self.at * np.exp(1j * self.way * math.radians(change)))
        return self.at + self.way * change

    def in_space(self, point: complex) -> Array:
        return self.origin + self.along * point.real + self.across * point.imag


def grips(sheet: Sheet, tag: str) -> Iterator[Grip]:
    """On the first wall that a feature has grown, and apart along it."""
    own = [bend for bend in sheet.bends if isinstance(bend, Bend) and owner(bend.name) == tag and bend.region]
    if not own:
        return
    chain, half = [own[0].name], sheet.thickness / 2
    for name in chain:
        chain += [
            joint.child
            for joint in sheet.joints
            if joint.parent == name and owner(joint.child) == tag and joint.child not in chain
        ][:1]
    first, frame = own[0], sheet.frames[own[0].name]
    start = first.line(0).middle
    plane = (
        sheet.in_space(first.name, start, half),
        frame.direction(first.across),
        frame.normal * math.copysign(1, first.angle),
    )

    def point(name: str, share: float) -> complex:
        reach = [dot(side.start - start, first.across) for side in sheet.pieces[name].region.segments]
        offset = sheet.in_space(name, start + first.across * (min(reach) + share * np.ptp(reach)), half) - plane[0]
        return complex(offset @ plane[1], offset @ plane[2])

    tip, wall = point(chain[-1], 1), chain[min(1, len(chain) - 1)]
    inside, aside = point(chain[-1], 0.9), frame.direction(first.line(0).end - start) / 2
    yield Grip("length", *plane, tip, (tip - inside) / abs(tip - inside))
    yield Grip("angle", plane[0] + aside, *plane[1:], point(wall, 0.9 if len(chain) > 1 else 1), 1)
    yield Grip("offset", plane[0] - aside, *plane[1:], point(chain[-1], 0.5), 1j)
