"""Whether cells run into a tool or each other. Boxes and sections name the suspects, and OCCT's booleans decide."""

from typing import NamedTuple

import FreeCAD
import numpy as np
import Part
import shapely

TOUCH = 0.05
"""In mm. Things touch if they are this near, and collide if they overlap by more."""

_EDGES = np.array([(0, 1), (1, 2), (2, 0), (3, 4), (4, 5), (5, 3), (0, 3), (1, 4), (2, 5)])
_FACETS = ((0, 2, 1), (3, 4, 5), (0, 1, 4), (0, 4, 3), (1, 2, 5), (1, 5, 4), (2, 0, 3), (2, 3, 5))
_FACE_EDGES = np.array([(0, 1), (3, 4), (0, 6), (1, 7), (2, 8)])  # two edges in each face of a cell
_DIRECTIONS = [0, 1, 2, 6]  # the edges that the others are nearly parallel to


class Prism(NamedTuple):
    """A `section` that runs along the bed."""

    name: str
    section: shapely.Polygon
    start: float
    end: float

    def grown(self, by):
        return Prism(self.name, self.section.buffer(by, join_style="mitre"), self.start - by, self.end + by)

    def meets(self, other):
        return self.start < other.end and other.start < self.end and self.section.intersects(other.section)


class Cells:
    def __init__(self, corners):
        self.corners, self.low, self.high = corners, corners.min(axis=1), corners.max(axis=1)

    def near(self, low, high):
        return ((self.high >= low) & (self.low <= high)).all(axis=1)

    def shadows(self, prism, chosen=True):
        """The cells that reach into a prism, and their shares of its section."""
        if prism.section.is_empty:
            return [], []
        front, bottom, back, top = prism.section.bounds
        rows = np.flatnonzero(self.near((prism.start, front, bottom), (prism.end, back, top)) & chosen)
        if not len(rows):
            return [], []
        hulls = _silhouettes(self.corners[rows], prism.start, prism.end)
        shapely.prepare(prism.section)
        inside = shapely.intersects(prism.section, hulls)
        return rows[inside], shapely.intersection(hulls[inside], prism.section)

    def touch(self, prism, chosen=True):
        return len(self.shadows(prism.grown(TOUCH), chosen)[0]) > 0

    def hit(self, prism, allowed=TOUCH):
        """A cell that runs into a prism, or None."""
        core = prism.grown(-allowed)
        rows, shares = self.shadows(core)
        for row, _ in sorted(zip(rows, shares, strict=True), key=lambda pair: -pair[1].area):
            if any(_share_metal(_cell_solid(self.corners[row]), solid) for solid in _prism_solids(core)):
                return row
        return None

    def clash(self, first, second, is_excused, allowed=TOUCH):
        """A cell of each of two sets that overlap, and by how much; or None."""
        if not (first.any() and second.any()):
            return None
        first = np.flatnonzero(first & self.near(self.low[second].min(axis=0), self.high[second].max(axis=0)))
        if not len(first):
            return None
        second = np.flatnonzero(second & self.near(self.low[first].min(axis=0), self.high[first].max(axis=0)))
        is_near = np.ones((len(first), len(second)), bool)
        for axis in range(3):
            is_near &= self.high[first, None, axis] - allowed > self.low[second, axis]
            is_near &= self.low[first, None, axis] + allowed < self.high[second, axis]
        rows, columns = np.nonzero(is_near)
        first, second = first[rows], second[columns]
        depths = _depths(self.corners[first], self.corners[second], allowed)
        for pair in sorted(np.flatnonzero(depths > allowed), key=lambda pair: -depths[pair]):
            rows = first[pair], second[pair]
            if not is_excused(*rows) and _share_metal(*(_cell_solid(self.corners[row]) for row in rows)):
                return *rows, depths[pair]
        return None


def _silhouettes(cells, start, end):
    """Of what each has between two places on the bed, seen along it. Each must reach between them."""
    tails, heads = cells[:, _EDGES[:, 0]], cells[:, _EDGES[:, 1]]
    run = heads[..., 0] - tails[..., 0]
    is_kept = (np.maximum(tails[..., 0], heads[..., 0]) >= start) & (np.minimum(tails[..., 0], heads[..., 0]) <= end)
    points = []
    for own in (tails, heads):
        share = (np.clip(own[..., 0], start, end) - own[..., 0]) / np.where(run == 0, 1, run)
        points.append(own[..., 1:] + share[..., None] * (heads - tails)[..., 1:])
    points, is_kept = np.concatenate(points, axis=1), np.tile(is_kept, 2)
    return shapely.convex_hull(shapely.linestrings(points[is_kept], indices=np.nonzero(is_kept)[0]))


def _depths(first, second, least):
    """How far each pair must be moved to part, by the separating axis theorem; exact only above `least`."""
    edges = [cells[:, _EDGES[:, 1]] - cells[:, _EDGES[:, 0]] for cells in (first, second)]
    normals = [np.cross(own[:, _FACE_EDGES[:, 0]], own[:, _FACE_EDGES[:, 1]]) for own in edges]
    depths = _least_overlap(first, second, np.concatenate(normals, axis=1))
    deep = depths > least
    crossed = np.cross(edges[0][deep][:, _DIRECTIONS, None], edges[1][deep][:, None, _DIRECTIONS])
    crossed = crossed.reshape(-1, len(_DIRECTIONS) ** 2, 3)
    depths[deep] = np.minimum(depths[deep], _least_overlap(first[deep], second[deep], crossed))
    return depths


def _least_overlap(first, second, axes):
    lengths = np.linalg.norm(axes, axis=2)
    ours, theirs = (axes @ cells.transpose(0, 2, 1) for cells in (first, second))
    overlaps = np.minimum(ours.max(axis=2) - theirs.min(axis=2), theirs.max(axis=2) - ours.min(axis=2))
    return np.where(lengths > 1e-9, overlaps / np.maximum(lengths, 1e-9), np.inf).min(axis=1)


def _face(points):
    return Part.Face(Part.makePolygon([FreeCAD.Vector(*point) for point in (*points, points[0])]))


def _cell_solid(corners):
    shell = Part.Shell([_face(corners[list(facet)]) for facet in _FACETS])
    shell.sewShape()
    solid = Part.Solid(shell)
    if solid.Volume < 0:
        solid.reverse()
    return solid


def _prism_solids(prism):
    for section in shapely.get_parts(prism.section):
        base = _face([(prism.start, y, z) for y, z in section.exterior.coords[:-1]])
        yield base.extrude(FreeCAD.Vector(prism.end - prism.start, 0, 0))


def _share_metal(first, second):
    return bool(first.common(second).Solids)
