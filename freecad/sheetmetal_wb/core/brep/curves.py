"""Between OCCT's edges and our segments."""

from __future__ import annotations

import numpy as np

from ..geometry.fitting import fit_path
from ..geometry.frame import Frame
from ..geometry.loop import Loop
from ..geometry.segment import Segment
from ..geometry.tolerances import EXACT, SAMPLING
from .kernel import Part, Shape, Vector


def edge_segments(edge: Shape, frame: Frame, name: str = "") -> list[Segment]:
    """An edge as seen in the XY plane of `frame`: exact for lines and arcs, else fitted."""
    curve = edge.Curve
    is_arc = isinstance(curve, Part.Circle) and np.linalg.norm(np.cross(curve.Axis, frame.normal)) < EXACT
    if isinstance(curve, Part.Line) or is_arc:
        samples = [curve.value(at) for at in np.linspace(edge.FirstParameter, edge.LastParameter, 5 if is_arc else 2)]
    else:
        samples = edge.discretize(Deflection=SAMPLING)
    points = [complex(x, y) for x, y, _ in frame.local(np.array([tuple(one) for one in samples])).tolist()]
    if not is_arc:
        return fit_path(points, name)
    if edge.LastParameter - edge.FirstParameter < 6:
        return [Segment.through(points[0], points[2], points[4], name)]
    return [Segment.through(points[at], points[at + 1], points[at + 2], name) for at in (0, 2)]


def vector(point: complex, height: float = 0.0) -> Vector:
    return Vector(point.real, point.imag, height)


def edge_of(segment: Segment, height: float = 0.0) -> Shape:
    start, middle, end = (vector(point, height) for point in (segment.start, segment.middle, segment.end))
    return (Part.Arc(start, middle, end) if segment.bulge else Part.LineSegment(start, end)).toShape()


def edges_of(loop: Loop, height: float = 0.0) -> list[Shape]:
    if circle := loop.as_circle:
        return [Part.makeCircle(circle[1], vector(circle[0], height))]
    return [edge_of(segment, height) for segment in loop]
