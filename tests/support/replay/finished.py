"""The folded blank against the solid that it was unfolded from.

*Marks* are points with outward normals, on the flat faces of the folded blank and on their straight cut edges. Each
must lie in a plane face of the solid. The files do not say where the solid stands, so that is found by trial.
"""

from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

import FreeCAD
import numpy as np
import Part
import shapely

from .blank import corners
from .contact import TOUCH
from .part import in_space, moved

_PARALLEL = np.cos(np.radians(1))
_SEARCH = 10  # mm from a mark to its face
_NARROWEST = 1.0  # mm, of a face that is marked
_SHORTEST_EDGE = 5.0  # mm
_SOLIDS_TRIED, _FACES_TRIED, _DIRECTIONS_TRIED, _FITS = 4, 6, 6, 4


class Marks(NamedTuple):
    points: np.ndarray
    normals: np.ndarray
    slack: np.ndarray
    is_edge: np.ndarray


class Planes:
    """The plane faces of a solid."""

    def __init__(self, solid):
        self.faces = [face for face in solid.Faces if _is_plane(face)]
        self.normals = np.array([tuple(face.normalAt(*face.ParameterRange[::2])) for face in self.faces]).reshape(-1, 3)
        self.points = np.array([tuple(face.valueAt(*face.ParameterRange[::2])) for face in self.faces]).reshape(-1, 3)
        boxes = [face.BoundBox for face in self.faces]
        self.low = np.array([(box.XMin, box.YMin, box.ZMin) for box in boxes]).reshape(-1, 3)
        self.high = np.array([(box.XMax, box.YMax, box.ZMax) for box in boxes]).reshape(-1, 3)
        self.areas = np.array([face.Area for face in self.faces])

    def gaps(self, points, normals, margin):
        """From each mark along its normal to the nearest face that looks the same way; infinite if there is none."""
        marks, faces = np.nonzero(normals @ self.normals.T > _PARALLEL)
        gaps = ((self.points[faces] - points[marks]) * self.normals[faces]).sum(axis=1)
        feet = points[marks] + gaps[:, None] * self.normals[faces]
        is_over = ((feet > self.low[faces] - margin) & (feet < self.high[faces] + margin)).all(axis=1)
        order = np.argsort(-np.abs(gaps))
        order = order[(is_over & (np.abs(gaps) < _SEARCH))[order]]
        nearest = np.full(len(points), np.inf)
        nearest[marks[order]] = gaps[order]
        return nearest


def _is_plane(face):
    kind = face.Surface.TypeId
    return kind == "Part::GeomPlane" or (kind != "Part::GeomCylinder" and face.findPlane(1e-3) is not None)


@lru_cache(maxsize=1)
def _solids(path, _written):
    shape = Part.read(str(path))
    return [(solid, abs(solid.Volume)) for solid in shape.Solids or shape.Shells or [shape]]


def shape_faults(part, entry, source):
    flats = [piece for piece in part.pieces if not piece.number and not piece.shape.buffer(-_NARROWEST / 2).is_empty]
    if not flats:
        return
    base = max(flats, key=lambda piece: piece.shape.area)
    marks = _marks(part, entry["sequence"], flats, base.face)
    volume = entry["area"] * entry["thickness"]
    solids = sorted(_solids(source, source.stat().st_mtime_ns), key=lambda pair: abs(pair[1] - volume))
    best = np.full(len(marks.points), np.inf)
    for solid, _ in solids[:_SOLIDS_TRIED]:
        planes = Planes(solid)
        for turn, shift in _trials(base.shape, part.thickness, planes):
            misses = _misses(marks, planes, turn, shift)
            if misses.max() <= TOUCH:
                return
            best = min(best, misses, key=lambda misses: np.minimum(misses, 1).sum())
    worst = best.argmax()
    what = "{} at ({:.1f}, {:.1f}, {:.1f})".format("edge" if marks.is_edge[worst] else "face", *marks.points[worst])
    how = "is not in the solid" if np.isinf(best[worst]) else f"is {best[worst]:.2f} mm further off than reported"
    yield f"the finished part's {what} {how}"


def _marks(part, sequence, flats, root):
    """Each is moved back by the leg errors that the plan admits to."""
    placed = part.placements(root, np.eye(4))
    steps = {number: step for step in sequence["steps"] for number in step["bends"]}
    errors, slack = {root: np.zeros(3)}, {root: 0.0}
    for face, parent, bend, side in part.walk(root):
        step, onward = steps[bend.number], in_space(side * bend.across)
        is_plain = step["method"] not in ("offset", "hem")
        error = 0.0 if sequence["for_tools"] and is_plain else step["leg_error"]
        errors[face] = errors[parent] + is_plain * error * (placed[parent] + placed[face])[:3, :3] @ onward
        slack[face] = slack[parent] + (0 if is_plain else 2 * abs(error))
    rows = []
    for piece in (piece for piece in flats if not _is_web(part, piece.face, steps)):
        for point, normal, is_edge in _flat_marks(piece.shape, part.blank, part.thickness):
            point, normal = moved(placed[piece.face], point) - errors[piece.face], placed[piece.face][:3, :3] @ normal
            rows.append((point, normal, slack[piece.face] if is_edge or not sequence["for_tools"] else 0, is_edge))
    return Marks(*map(np.array, zip(*rows, strict=True)))


def _is_web(part, face, steps):
    """Of a jog, whose angle an offset tool need not keep."""
    own = {hinge.number for hinge in part.hinges if face in (hinge.low, hinge.high)}
    return len(own) == 2 and all(steps[n]["method"] == "offset" and own <= set(steps[n]["bends"]) for n in own)


def _flat_marks(shape, blank, thickness):
    inner = shape.buffer(-_NARROWEST / 2).representative_point()
    for side in (-1, 1):
        yield np.array([inner.x, inner.y, side * thickness / 2]), np.array([0, 0, side]), False
    ring = shapely.geometry.polygon.orient(shape.simplify(1e-3)).exterior
    for start, end in pairwise(corners(ring)):
        middle, outward = (start + end) / 2, (end - start) / abs(end - start) * -1j
        beyond = middle + outward * TOUCH
        if abs(end - start) > _SHORTEST_EDGE and not shapely.contains_xy(blank, beyond.real, beyond.imag):
            yield in_space(middle), in_space(outward), True


def _trials(shape, thickness, planes):
    """Ways to lay the largest flat on a face of about its size, with its longest edge along one of the face's."""
    ring = corners(shape.simplify(1e-3).exterior)
    longest = max(np.diff(ring), key=abs)
    along = in_space(longest / abs(longest))
    for index in np.argsort(np.abs(planes.areas - shape.area))[:_FACES_TRIED]:
        wire, normal = planes.faces[index].OuterWire, planes.normals[index]
        rim = np.array([tuple(point) for edge in wire.Edges for point in edge.discretize(5)])
        for direction in _directions(wire):
            theirs = np.array([direction, np.cross(normal, direction), normal])
            for side in (1, -1):
                up = np.array([0, 0, side])
                ours = np.array([along, np.cross(up, along), up])
                turn = theirs.T @ ours
                yield turn, _middle(rim, theirs) - turn @ _middle(in_space(ring, side * thickness / 2), ours)


def _middle(points, axes):
    local = points @ axes.T
    return (local.min(axis=0) + local.max(axis=0)) / 2 @ axes


def _directions(wire):
    chords = [edge.valueAt(edge.LastParameter) - edge.valueAt(edge.FirstParameter) for edge in wire.Edges]
    found = []
    for chord in sorted((chord for chord in chords if chord.Length > TOUCH), key=lambda chord: -chord.Length):
        direction = np.array(tuple(FreeCAD.Vector(chord).normalize()))
        if all(abs(direction @ other) < 1 - 1e-9 for other in found):
            found.append(direction)
    return [sign * direction for direction in found[:_DIRECTIONS_TRIED] for sign in (1, -1)]


def _misses(marks, planes, turn, shift):
    """By how much more than its slack each mark is off, at the best shift. An edge may be curved or bevelled."""
    points, normals = marks.points @ turn.T + shift, marks.normals @ turn.T
    for fit in range(_FITS):
        gaps = planes.gaps(points, normals, _SEARCH / 2)
        found = np.isfinite(gaps)
        # Later fits heed only the marks that are near, so that one fault does not move all the others.
        weights = 1 / (TOUCH + marks.slack[found] + (np.abs(gaps[found]) if fit else 0))
        if found.any():
            points = points + np.linalg.lstsq(normals[found] * weights[:, None], gaps[found] * weights, rcond=1e-3)[0]
    gaps = np.abs(planes.gaps(points, normals, TOUCH + marks.slack.max()))
    return np.where(np.isinf(gaps) & marks.is_edge, 0, np.maximum(gaps - marks.slack, 0))
