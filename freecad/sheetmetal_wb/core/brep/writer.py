"""Topology in OCCT's own BREP text, which is how a solid is put together here.

FreeCAD's Python cannot share an edge between two faces except by sewing, and sewing also joins
faces that merely touch (a closed hem, a butt corner), reorders edges and is slow on many holes.
Written out, the topology is exactly what we say, in the order we say it.
"""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from itertools import chain, groupby

from ..geometry.frame import Array

Vector = Sequence[float]


def _numbers(*groups: Iterable[float]) -> str:
    numbers = tuple(chain.from_iterable(groups))
    return "%.15g " * len(numbers) % numbers


def minus(a: Vector, b: Vector) -> Vector:
    return a[0] - b[0], a[1] - b[1], a[2] - b[2]


def times(a: Vector, factor: float) -> Vector:
    return a[0] * factor, a[1] * factor, a[2] * factor


def cross(a: Vector, b: Vector) -> Vector:
    return a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]


def unit(a: Vector) -> Vector:
    return times(a, 1 / math.hypot(*a))


def axes(origin: Vector, z: Vector, x: Vector) -> str:
    """A right-handed coordinate system, as circles and elementary surfaces begin."""
    return _numbers(origin, z, x, cross(z, x))


def _knots(knots: Array) -> tuple[int, str]:
    runs = [f"{knot!r} {len(list(same))}" for knot, same in groupby(knots.tolist())]
    return len(runs), " ".join(runs)


def spline(degree: int, knots: Array, poles: Array) -> str:
    """A B-spline curve, in space or in a surface's parameters."""
    count, text = _knots(knots)
    return f"7 0 0 {degree} {len(poles)} {count} {_numbers(poles.ravel().tolist())}\n{text}"


def ruled_surface(degree: int, knots: Array, poles: Array, height: float) -> str:
    """The surface between two B-splines, whose `poles` come in pairs; V runs from 0 to `height`."""
    count, text = _knots(knots)
    return f"9 0 0 0 0 {degree} 1 {len(poles)} 2 {count} 2 {_numbers(poles.ravel().tolist())}\n{text}\n0 2 {height!r} 2"


@dataclass(eq=False)
class Vertex:
    point: Vector


@dataclass(eq=False)
class Edge:
    """Its parameter runs from 0 at `start` to `extent` at `end`."""

    start: Vertex
    end: Vertex
    curve: str
    extent: float
    name: str

    @classmethod
    def line(cls, start: Vertex, end: Vertex, name: str) -> Edge:
        step = minus(end.point, start.point)
        return cls(start, end, f"1 {_numbers(start.point, unit(step))}", math.hypot(*step), name)

    @classmethod
    def arc(cls, start: Vertex, end: Vertex, centre: Vector, axis: Vector, sweep: float, name: str) -> Edge:
        arm = minus(start.point, centre)
        return cls(start, end, f"2 {axes(centre, axis, unit(arm))} {math.hypot(*arm)!r}", sweep, name)


def trace(start: complex, end: complex) -> str:
    """An edge's straight path through a surface's parameters, U + iV."""
    step = (end - start) / abs(end - start)
    return f"1 {start.real!r} {start.imag!r} {step.real!r} {step.imag!r}"


@dataclass(eq=False)
class Use:
    """An edge on a face. `trace` is its path on the surface, which a plane does not need."""

    edge: Edge
    forward: bool
    trace: str = ""


@dataclass(eq=False)
class Face:
    """Its wires have the face on their left, seen from outside the solid."""

    surface: str
    wires: list[list[Use]]
    name: str
    outward: bool = True
    """Whether the surface's own normal points out of the solid."""


@dataclass
class Written:
    """The text of a solid, and the names of its elements in FreeCAD's order."""

    text: str
    names: dict[str, list[str]] = field(default_factory=dict)


def write_solid(faces: list[Face], tolerance: float) -> Written:
    traces: dict[Edge, dict[int, list[str]]] = {}
    for number, face in enumerate(faces, 1):
        for use in (use for wire in face.wires for use in wire):
            paths = traces.setdefault(use.edge, {})
            if use.trace:  # a seam has two, the one for its forward use first
                paths.setdefault(number, []).insert(0 if use.forward == face.outward else 1, use.trace)
    vertices = list(dict.fromkeys(vertex for edge in traces for vertex in (edge.start, edge.end)))
    total = len(vertices) + len(traces) + sum(len(face.wires) + 1 for face in faces) + 2
    records: list[str] = []

    def record(text: str) -> int:
        """Shapes refer to each other by their position from the end."""
        records.append(text)
        return total + 1 - len(records)

    at = {one: record(f"Ve\n{tolerance}\n{_numbers(one.point)}\n0 0\n\n0101101\n*") for one in vertices}
    flat_curves: list[str] = []
    along = {}
    for number, (edge, paths) in enumerate(traces.items(), 1):
        span = f"0 0 {float(edge.extent)!r}\n"
        text = f"Ed\n {tolerance} 1 1 {0 if edge.curve else 1}\n" + (f"1 {number} {span}" if edge.curve else "")
        for surface, found in paths.items():
            flat_curves += found
            last = len(flat_curves)
            text += f"2 {last} {surface} {span}" if len(found) == 1 else f"3 {last - 1} {last} CN {surface} {span}"
        along[edge] = record(f"{text}0\n\n0101000\n+{at[edge.start]} 0 -{at[edge.end]} 0 *")
    shell = []
    for number, face in enumerate(faces, 1):
        sign = "+" if face.outward else "-"
        uses = ("".join([f"{'+' if use.forward else '-'}{along[use.edge]} 0 " for use in wire]) for wire in face.wires)
        wires = "".join([f"{sign}{record('Wi' + _CLOSED + text + '*')} 0 " for text in uses])
        shell.append(sign + str(record(f"Fa\n0 {tolerance} {number} 0\n\n0101000\n{wires}*")) + " 0 ")
    record(f"Sh{_CLOSED}{''.join(shell)}*")
    record("So\n\n0100000\n+2 0 *")

    lines = ["DBRep_DrawableShape\n\nCASCADE Topology V1, (c) Matra-Datavision\nLocations 0"]
    lines += [f"Curve2ds {len(flat_curves)}", *flat_curves]
    lines += [f"Curves {len(traces)}", *(edge.curve or "1 0 0 0 1 0 0" for edge in traces)]
    lines += [f"Polygon3D 0\nPolygonOnTriangulations 0\nSurfaces {len(faces)}", *(face.surface for face in faces)]
    lines += [f"Triangulations 0\n\nTShapes {total}", *records, "\n+1 0\n"]
    names = {"Face": [face.name for face in faces], "Edge": [edge.name for edge in traces]}
    return Written("\n".join(lines), names)


_CLOSED = "\n\n0101100\n"
