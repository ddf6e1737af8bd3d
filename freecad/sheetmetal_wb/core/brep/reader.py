"""A shape's topology and elementary geometry, read from OCCT's own BREP text.

Walking a solid through FreeCAD's wrappers costs half as much as reading its STEP file, and hides
seam edges. The text says it all in a fraction of that. Free-form curves and surfaces are not
read here: their numbers are FreeCAD's, so callers ask the kernel for those.
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import NamedTuple

import FreeCAD

from .kernel import Shape, Vector

LINE, CIRCLE = "1", "2"
PLANE, CYLINDER, CONE, SPHERE, TORUS = "1", "2", "3", "4", "5"

_CURVE_NUMBERS = {LINE: 6, CIRCLE: 13, "3": 14, "4": 13, "5": 14}
_SURFACE_NUMBERS = {PLANE: 12, CYLINDER: 13, CONE: 14, SPHERE: 13, TORUS: 14}
_RECORD = re.compile(r"([A-Z][a-z])\n([^*]*?)\n[01]{7}\s([^*]*)\*")
_CURVE_OF_EDGE = re.compile(r"\n1 +(\d+) (\d+) (\S+) (\S+)")

Location = tuple[tuple[str, int], ...]
"""A product of powers of elementary motions. OCCT tells shapes apart by this, not by the matrix."""


class Geometry(NamedTuple):
    """A curve or surface. An elementary one has an origin, then directions, then `sizes`."""

    kind: str
    vectors: list[Vector]
    sizes: list[float]


class EdgeRecord(NamedTuple):
    number: int
    """Its index in the shape's `Edges`."""
    curve: Geometry
    first: float
    last: float
    start: Vector
    end: Vector
    """Edges that share a vertex share the very object."""


class FaceRecord(NamedTuple):
    surface: Geometry
    forward: bool
    edges: list[tuple[EdgeRecord, bool]]
    """Each with whether the face runs along it. Edges of no length are left out."""


class Reader:
    def __init__(self, shape: Shape) -> None:
        text = shape.exportBrepToString()
        self._matrices: dict[Location, Shape] = {}
        self._locations = self._read_locations(_section(text, "Locations", "Curve2ds"))
        self._curves = _read_all(_section(text, "\nCurves", "Polygon3D"), surfaces=False)
        self._surfaces = _read_all(_section(text, "\nSurfaces", "\nTriangulations"), surfaces=True)
        shapes = text[text.index("TShapes") :]
        self._records = [("", "", ""), *reversed(_RECORD.findall(shapes))]
        self._root = shapes[shapes.rindex("*") + 1 :]
        self._edges: dict[tuple[str, Location], EdgeRecord | None] = {}
        self._vertices: dict[tuple[str, Location], Vector] = {}

    def faces(self) -> Iterator[FaceRecord]:
        """In the order of the shape's `Faces`."""
        seen = set()
        for number, sign, location in self._below(self._root, "+", (), "Fa"):
            if (number, location) in seen:
                continue
            seen.add((number, location))
            _, head, wires = self._records[int(number)]
            _, _, surface, surface_location = head.split()[:4]
            edges = [
                (edge, way == "+")
                for edge_number, way, where in self._below(wires, sign, location, "Ed")
                if (edge := self._edge(edge_number, where)) is not None and way in "+-"
            ]
            geometry = self._geometry(self._surfaces[int(surface)], self._inside(location, surface_location))
            yield FaceRecord(geometry, sign == "+", edges)

    def _below(self, references: str, sign: str, location: Location, kind: str) -> list[tuple[str, str, Location]]:
        """The shapes of one kind under a list of references, with orientation and location composed."""
        found = []
        words = references.split()
        for reference, inner in zip(words[::2], words[1::2], strict=True):
            number, way = reference[1:], reference[0]
            if sign == "-":
                way = _FLIPPED.get(way, way)
            where = location if inner == "0" else self._inside(location, inner)
            record = self._records[int(number)]
            if record[0] == kind:
                found.append((number, way, where))
            else:
                found += self._below(record[2], way, where, kind)
        return found

    def _edge(self, number: str, location: Location) -> EdgeRecord | None:
        key = (number, location)
        if key not in self._edges:
            _, head, vertices = self._records[int(number)]
            found = _CURVE_OF_EDGE.search(head)
            ends = {way: self._vertex(one, where) for one, way, where in self._below(vertices, "+", location, "Ve")}
            edge = None
            if found and "+" in ends and "-" in ends and head.split(None, 4)[3] == "0":
                curve = self._curves[int(found[1])]
                geometry = _LINE if curve[0] == LINE else self._geometry(curve, self._inside(location, found[2]))
                edge = EdgeRecord(len(self._edges), geometry, float(found[3]), float(found[4]), ends["+"], ends["-"])
            self._edges[key] = edge
        return self._edges[key]

    def _vertex(self, number: str, location: Location) -> Vector:
        point = self._vertices.get((number, location))
        if point is None:
            _, x, y, z = self._records[int(number)][1].split(None, 4)[:4]
            point = Vector(float(x), float(y), float(z))
            if location:
                point = self._matrix(location).multVec(point)
            self._vertices[number, location] = point
        return point

    def _geometry(self, record: list[str], location: Location) -> Geometry:
        if len(record) < 13:
            return Geometry(record[0], [], [])
        numbers = list(map(float, record[1:]))
        vectors = [Vector(*numbers[at : at + 3]) for at in (0, 3, 6, 9)]
        if location:
            matrix = self._matrix(location)
            shift = Vector(matrix.A14, matrix.A24, matrix.A34)
            vectors = [matrix.multVec(vectors[0]), *(matrix.multVec(one) - shift for one in vectors[1:])]
        return Geometry(record[0], vectors, numbers[12:])

    def _read_locations(self, words: list[str]) -> dict[str, Location]:
        locations: dict[str, Location] = {"0": ()}
        at = 0
        while at < len(words):
            name = str(len(locations))
            location: Location = ()
            if words[at] == "1":
                location = ((name, 1),)
                self._matrices[location] = FreeCAD.Matrix(*map(float, words[at + 1 : at + 13]))
                at += 13
            else:
                at += 1
                while words[at] != "0":
                    location = _product(((words[at], int(words[at + 1])),), location)
                    at += 2
                at += 1
            locations[name] = location
        return locations

    def _inside(self, outer: Location, inner: str) -> Location:
        return outer if inner == "0" else _product(outer, self._locations[inner])

    def _matrix(self, location: Location) -> Shape:
        if location not in self._matrices:
            matrix = FreeCAD.Matrix()
            for name, power in location:
                step = self._matrices[((name, 1),)]
                for _ in range(abs(power)):
                    matrix = matrix.multiply(step if power > 0 else step.inverse())
            self._matrices[location] = matrix
        return self._matrices[location]


_LINE = Geometry(LINE, [], [])
_FLIPPED = {"+": "-", "-": "+"}


def _product(left: Location, right: Location) -> Location:
    while left and right and left[-1][0] == right[0][0]:
        name, power = right[0][0], left[-1][1] + right[0][1]
        left, right = left[:-1], right[1:]
        if power:
            return (*left, (name, power), *right)
    return left + right


def _section(text: str, name: str, following: str) -> list[str]:
    start = text.index(name)
    return text[start : text.index(following, start)].split()[2:]


def _read_all(words: list[str], surfaces: bool) -> list[list[str]]:
    """Each record's kind, and its numbers if it is elementary. Records count from 1."""
    records: list[list[str]] = [[]]
    at = 0
    while at < len(words):
        record, at = (_surface if surfaces else _curve)(words, at)
        records.append(record)
    return records


def _curve(words: list[str], at: int) -> tuple[list[str], int]:
    kind = words[at]
    if kind in _CURVE_NUMBERS:
        end = at + 1 + _CURVE_NUMBERS[kind]
        return words[at:end], end
    if kind == "6":  # Bézier
        return [kind], at + 3 + (int(words[at + 2]) + 1) * (3 + int(words[at + 1]))
    if kind == "7":  # B-spline
        return [kind], at + 6 + int(words[at + 4]) * (3 + int(words[at + 1])) + 2 * int(words[at + 5])
    if kind == "8":  # trimmed
        return _curve(words, at + 3)
    return [kind], _curve(words, at + 5)[1]  # offset


def _surface(words: list[str], at: int) -> tuple[list[str], int]:
    kind = words[at]
    if kind in _SURFACE_NUMBERS:
        end = at + 1 + _SURFACE_NUMBERS[kind]
        return words[at:end], end
    if kind in ("6", "7"):  # extruded, revolved
        return [kind], _curve(words, at + (4 if kind == "6" else 7))[1]
    if kind == "10":  # trimmed
        return _surface(words, at + 5)
    if kind == "11":  # offset
        return [kind], _surface(words, at + 2)[1]
    width = 4 if "1" in words[at + 1 : at + 3] else 3
    if kind == "8":  # Bézier
        return [kind], at + 5 + (int(words[at + 3]) + 1) * (int(words[at + 4]) + 1) * width
    u_poles, v_poles, u_knots, v_knots = map(int, words[at + 7 : at + 11])
    return [kind], at + 11 + u_poles * v_poles * width + 2 * (u_knots + v_knots)
