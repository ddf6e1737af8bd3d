"""What the benchmarks share."""

import time
from collections.abc import Callable
from typing import Any

import Part
from FreeCAD import Vector


def best_of(repeats: int, work: Callable[[], object]) -> float:
    """The shortest time, in seconds."""
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    return min(times)


def plate_sketch(document: Any, side: float) -> Any:
    sketch = document.addObject("Sketcher::SketchObject", "Sketch")
    corners = [Vector(0, 0), Vector(side, 0), Vector(side, side), Vector(0, side), Vector(0, 0)]
    sketch.addGeometry([Part.LineSegment(corners[index], corners[index + 1]) for index in range(4)])
    return sketch
