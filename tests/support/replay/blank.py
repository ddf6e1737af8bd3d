"""The blank of a DXF, cut up at its bends."""

import math
from itertools import pairwise
from typing import NamedTuple

import ezdxf
import ezdxf.path
import numpy as np
import shapely
from shapely import LineString, Point, Polygon

from .creases import dot

SAG = 0.01  # mm between an arc and its chords
_HAIR = 1e-4  # mm, half the width of a slit, and of the cut along a centre line
_OVERRUN = 0.05  # mm by which a centre line is drawn on, to be sure to meet a curved edge
_PROBE = 0.002  # mm beside a line, to find the face there
_SMALL_HOLE = 200  # mm²; away from the bends, it is left out for speed
_BESIDE_BEND = 1  # mm
_MOST_FLARE = 4  # times its width, by which half a zone may be longer than its line; more is the panel beside it
_FAR = 1e5  # mm


class Hinge(NamedTuple):
    """A centre line, with the faces on its bend's low and high side."""

    number: int
    line: tuple
    low: int
    high: int


class Piece(NamedTuple):
    """Part of a face: flat, or a strip in the zone of the bend `number`, on the `side` -1 or 1 of it."""

    face: int
    number: int
    side: int
    shape: Polygon


def xy(points):
    return np.column_stack([np.real(points), np.imag(points)])


def corners(ring):
    return shapely.get_coordinates(ring) @ [1, 1j]


def polygons(shape):
    return [part for part in shapely.get_parts(shape) if part.geom_type == "Polygon" and part.area > 1e-7]


def read_paths(path):
    """By layer, the closed and the open paths."""
    loops, lines = {}, {}
    for entity in ezdxf.readfile(path).modelspace().query("LWPOLYLINE POLYLINE LINE ARC CIRCLE"):
        points = [(point.x, point.y) for point in ezdxf.path.make_path(entity).flattening(SAG, segments=2)]
        if len(points) > 3 and math.dist(points[0], points[-1]) < 1e-6:
            loops.setdefault(entity.dxf.layer, []).append(Polygon(points))
        elif len(points) > 1:
            lines.setdefault(entity.dxf.layer, []).append(LineString(points))
    return loops, lines


def cut_blank(loops, slits, bends):
    outline, *holes = sorted(loops, key=lambda loop: -loop.area)
    zones = shapely.union_all(
        [LineString(xy(line)).buffer(bend.drawn_width / 2 + _BESIDE_BEND) for bend in bends for line in bend.lines]
    )
    kept = [hole.buffer(0) for hole in holes if hole.area > _SMALL_HOLE or hole.intersects(zones)]
    cuts = [slit.buffer(_HAIR, cap_style="square", join_style="mitre") for slit in slits]
    return outline.buffer(0).difference(shapely.union_all([*kept, *cuts]))


def band(bend, low, high, first=-_FAR, last=_FAR):
    """A rectangle, measured across and along a bend."""
    points = np.array([complex(first, low), complex(last, low), complex(last, high), complex(first, high)])
    return Polygon(xy(bend.origin + bend.along * points))


def split(blank, bends):
    """The faces, and the hinges between them."""
    cuts = []
    for bend in bends:
        for line in bend.lines:
            first, last = sorted(dot(np.array(line) - bend.origin, bend.along))
            cuts.append(band(bend, -_HAIR, _HAIR, first - _OVERRUN, last + _OVERRUN))
    faces = [face for face in polygons(blank.difference(shapely.union_all(cuts))) if face.area > _OVERRUN**2]
    hinges = []
    for bend in bends:
        for line in bend.lines:
            beside = [sum(line) / 2 + side * _PROBE * bend.across for side in (-1, 1)]
            low, high = (int(shapely.distance(faces, Point(at.real, at.imag)).argmin()) for at in beside)
            hinges.append(Hinge(bend.number, line, low, high))
    return faces, hinges


def pieces_of(faces, hinges, bends, thickness):
    pieces, flats = [], list(faces)
    for number, bend in bends.items():
        own = [hinge for hinge in hinges if hinge.number == number]
        for face, side in sorted({pair for hinge in own for pair in ((hinge.low, -1), (hinge.high, 1))}):
            zone = _half_zone(faces[face], bend, side).intersection(flats[face])
            flats[face] = flats[face].difference(zone.buffer(_HAIR, join_style="mitre"))
            strips = shapely.intersection(zone, [band(bend, *pair) for pair in pairwise(_strip_edges(bend, thickness))])
            pieces += [Piece(face, number, side, shape) for shape in polygons(strips)]
    return pieces + [Piece(face, 0, 0, shape) for face, flat in enumerate(flats) for shape in polygons(flat)]


def _half_zone(face, bend, side):
    """A zone that is wider than drawn takes more of its legs, but nothing of what lies beside its reliefs."""
    reach = max(side * crease.middle + crease.width / 2 for crease in bend.creases)
    centre = shapely.MultiLineString([xy(line) for line in bend.lines])
    drawn = face.intersection(band(bend, 0, side * max(min(reach, bend.drawn_width / 2) - _PROBE, _PROBE)))
    bands = []
    for shape in polygons(drawn):
        root = shape.intersection(centre.buffer(_PROBE, cap_style="flat"))
        if root.area > _PROBE * _OVERRUN / 10:
            whole, own = (dot(corners(part) - bend.origin, bend.along) for part in (shape, root))
            ends = [(whole.min(), own.min()), (whole.max(), own.max())]
            span = [far if abs(far - near) < _MOST_FLARE * reach else near for far, near in ends]
            bands.append(band(bend, 0, side * reach, *span))
    shapes = polygons(face.intersection(shapely.union_all(bands)))
    return shapely.MultiPolygon([shape for shape in shapes if shape.distance(centre) < _PROBE])


def _strip_edges(bend, thickness):
    """`bend` has its creases at their full angles."""
    edges = {-_FAR, _FAR}
    for crease in bend.creases:
        outer_radius = crease.width / crease.angle + thickness
        count = 2 * math.ceil(crease.angle / math.sqrt(8 * SAG / outer_radius) / 2)
        edges.update(np.round(crease.middle + np.linspace(-0.5, 0.5, count + 1) * crease.width, 6))
    return sorted(edges)


def triangles(shape):
    parts = shapely.get_parts(shapely.constrained_delaunay_triangles(shape.simplify(_HAIR / 10)))
    return corners(parts).reshape(-1, 4)[:, :3]


def fittings_of(entry, loops):
    """The forms and studs that are there in bending: each one's footprint, and the heights that it lies between."""
    later = [complex(*fitting["at"]) for fitting in entry["sequence"]["after_bending"]]
    half = entry["thickness"] / 2
    studs = [detail for detail in entry["details"] if "height" in detail]
    for fitting in (*entry["forms"], *studs):
        at = complex(*fitting["at"])
        if all(abs(at - other) > SAG for other in later):
            footprint = _footprint(fitting, loops.get("ETCH" if fitting in studs else "FORM", []))
            signs = {"up": [1], "top": [1], "down": [-1], "bottom": [-1], "both": [-1, 1]}
            for sign in signs[fitting.get("direction") or fitting["side"]]:
                yield footprint, sign * half, sign * (half + fitting["height"])


def _footprint(fitting, loops):
    at = Point(fitting["at"])
    if "size" not in fitting:
        return min(loops, key=lambda loop: (round(loop.envelope.centroid.distance(at), 1), -loop.area)).buffer(0)
    length, width = fitting["size"]
    box = shapely.box(at.x - length / 2, at.y - width / 2, at.x + length / 2, at.y + width / 2)
    marked = [loop for loop in loops if loop.envelope.hausdorff_distance(box) < _OVERRUN]
    return marked[0] if marked else box
