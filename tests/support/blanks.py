"""Blanks to nest, and their polygons in shapely."""

import cmath
import math

import shapely

from freecad.sheetmetal_wb.core.geometry.loop import Loop
from freecad.sheetmetal_wb.core.geometry.region import Region
from freecad.sheetmetal_wb.core.geometry.segment import Segment


def rectangle(length, width):
    return Region.of(Loop.rectangle(0j, complex(length, width)))


def ring(outer, inner):
    return Region.nested([Loop.circle(0j, outer), Loop.circle(0j, inner)])


def star(chance, size):
    count = chance.randint(4, 12)
    turns = [math.tau * (step + chance.random() * 0.8) / count for step in range(count)]
    return Region.of(Loop.polygon([size * chance.uniform(0.3, 1) * complex(math.cos(a), math.sin(a)) for a in turns]))


def any_blank(chance):
    size = chance.uniform(8, 60)
    frame = Region.nested(
        [Loop.rectangle(0j, size * (2 + 1.5j)), Loop.obround(size * (0.7 + 0.75j), size * (1.3 + 0.75j), size / 2)]
    )
    notched = rectangle(2 * size, size).minus(Region.of(Loop.circle(size * (1 + 1j), size * 0.6)))
    return chance.choice([star(chance, size), star(chance, size), ring(size, 0.8 * size), frame, notched])


def polygon(region):
    outline, *holes = ([(p.real, p.imag) for p in loop.points(0.0005)] for loop in (*region.outlines, *region.holes))
    return shapely.Polygon(outline, holes)


def wavy(chance, count):
    corners = [cmath.rect(50 + 8 * math.sin(5 * math.tau * k / count), math.tau * k / count) for k in range(count)]
    bulges = [chance.choice([0, 0.3, -0.3]) for _ in corners]
    return Region.of(Loop(tuple(map(Segment, corners, corners[1:] + corners[:1], bulges))))
