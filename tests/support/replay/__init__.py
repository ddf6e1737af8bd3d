"""Replays a bending plan from its report and its DXF, and says what is wrong with it.

Only `documents` imports the add-on, to write those files. The rest follows docs/sequencing.md, and shares no code with
the planner. Read `creases`, `blank`, `part`, `press`, `stroke` and `plan`, in that order.

A *crease* is one arc: a bend, or one of its bumps. A *face* is the metal between centre lines. A *cell* is a triangle
of the blank with its thickness, as six corners. Points of a section are complex, y + iz.
"""

from .documents import replayed, written
from .plan import faults_of

__all__ = ["faults_of", "replayed", "written"]
