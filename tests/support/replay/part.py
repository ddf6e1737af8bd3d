"""The blank as cells in space, with its bends as far as they are made."""

import numpy as np
import shapely

from . import blank
from .creases import bends_of, bent, dot, heading, stroke_angle


def motion(turn=1, shift=0j):
    """A turn about X and a shift, both given in the section."""
    matrix = np.eye(4)
    matrix[1:3, 1:] = [[turn.real, -turn.imag, shift.real], [turn.imag, turn.real, shift.imag]]
    return matrix


def frame(origin, across, up=1):
    """From the blank's coordinates to those with Y `across`, and the top (1) or the bottom (-1) up."""
    y, z = np.array([across.real, across.imag, 0]), np.array([0, 0, up])
    matrix = np.eye(4)
    matrix[:3, :3] = [np.cross(y, z), y, z]
    matrix[:3, 3] = -matrix[:3, :3] @ [origin.real, origin.imag, 0]
    return matrix


def moved(matrix, points):
    return points @ matrix[:3, :3].T + matrix[:3, 3]


def in_space(points, heights=0.0):
    return np.stack(np.broadcast_arrays(np.real(points), np.imag(points), heights), axis=-1)


class Part:
    """`face_of`, `bend_of` and `is_sheet` have a value for each cell. The bend of a flat cell is 0."""

    def __init__(self, entry, dxf):
        self.thickness = entry["thickness"]
        self.drawn, self.worked = bends_of(entry)
        self.bends = {number: bend for number, bend in self.drawn.items() if bend.creases}
        loops, self.lines = blank.read_paths(dxf)
        self.blank = blank.cut_blank(loops["CUT"], self.lines.get("CUT", []), self.bends.values())
        self.faces, self.hinges = blank.split(self.blank, self.bends.values())
        for index, step in enumerate(entry["sequence"]["steps"]):
            self.bend_to(index, stroke_angle(step))
        self.pieces = blank.pieces_of(self.faces, self.hinges, self.bends, self.thickness)
        for index in range(len(self.worked)):
            self.bend_to(index, 0.0)
        self._make_cells(list(blank.fittings_of(entry, loops)))

    def _make_cells(self, fittings):
        layers = [(piece, piece.shape, -self.thickness / 2, self.thickness / 2, True) for piece in self.pieces]
        for footprint, base, top in fittings:
            for piece in (piece for piece in self.pieces if piece.shape.intersects(footprint)):
                shapes = blank.polygons(piece.shape.intersection(footprint))
                layers += [(piece, shape, base, top, False) for shape in shapes]
        cells, labels = [], []
        for piece, shape, base, top, is_sheet in layers:
            triangles = blank.triangles(shape)
            cells.append(np.concatenate([in_space(triangles, base), in_space(triangles, top)], axis=1))
            labels += [(piece.face, piece.number, piece.side, is_sheet)] * len(triangles)
        self._flat, labels = np.concatenate(cells), np.array(labels)
        self.face_of, self.bend_of, self.is_sheet = labels[:, 0], labels[:, 1], labels[:, 3] == 1
        keys, index = np.unique(labels[:, :3], axis=0, return_inverse=True)
        self._groups = [(*key, np.flatnonzero(index.ravel() == place)) for place, key in enumerate(keys)]

    def is_squeezed(self, first, second):
        """Whether two cells are neighbours at the end of a bend. Where that has no relief, the metal bulges."""
        shapes = [shapely.Polygon(self._flat[row, :3, :2]) for row in (first, second)]
        is_in_bend = self.bend_of[first] or self.bend_of[second]
        return is_in_bend and self.is_sheet[[first, second]].all() and shapely.distance(*shapes) < self.thickness

    def bend_to(self, step_index, angle):
        for number, index in self.worked[step_index].items():
            self.bends[number].set_angle(index, angle)

    def walk(self, root):
        """Each other face, with the face and the bend that it hangs on, and the side of the bend that it is on."""
        reached = [root]
        for face in reached:
            for hinge in self.hinges:
                for near, far, side in ((hinge.low, hinge.high, 1), (hinge.high, hinge.low, -1)):
                    if near == face and far not in reached:
                        reached.append(far)
                        yield far, near, self.bends[hinge.number], side

    def placements(self, root, matrix):
        """Of each face's flat metal, if that of `root` is `matrix`."""
        placed = {root: matrix}
        for face, parent, bend, side in self.walk(root):
            far = 2 * sum(abs(crease.middle) + crease.width for crease in bend.creases)
            creases = [crease.seen(0, side, 1) for crease in bend.creases]
            turn, local = heading(far, creases), frame(bend.origin, side * bend.across)
            swing = motion(turn, complex(bent(far, 0, creases)) - turn * far)
            placed[face] = placed[parent] @ np.linalg.inv(local) @ swing @ local
        return placed

    def cells(self, placed):
        cells = np.empty_like(self._flat)
        for face, number, side, rows in self._groups:
            cells[rows] = self.carried(placed, face, number, side, self._flat[rows])
        return cells

    def carried(self, placed, face, number, side, points):
        """Where points of a piece are."""
        if not number:
            return moved(placed[face], points)
        bend = self.bends[number]
        local = frame(bend.origin, -side * bend.across)
        points = moved(local, points)
        section = bent(points[..., 1], points[..., 2], [crease.seen(0, -side, 1) for crease in bend.creases])
        return moved(placed[face] @ np.linalg.inv(local), np.stack([points[..., 0], section.real, section.imag], -1))

    def ends(self, placed, number, across=0.0):
        """Of each stretch of a bend's centre line, or of a line beside it, in the middle of the sheet."""
        shift = across * self.bends[number].across
        hinges = [hinge for hinge in self.hinges if hinge.number == number]
        return np.array([self.carried(placed, h.low, number, -1, in_space(np.array(h.line) + shift)) for h in hinges])

    def face_before(self, number, direction):
        """The face that one leaves on crossing a bend that way."""
        hinge = next(hinge for hinge in self.hinges if hinge.number == number)
        return hinge.low if dot(self.bends[number].across, direction) > 0 else hinge.high
