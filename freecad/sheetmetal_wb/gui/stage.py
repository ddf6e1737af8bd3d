"""A stroke shown in the 3D view, in place of the document's own objects."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import Any

import FreeCAD
import FreeCADGui
import numpy as np
from pivy import coin

from ..core.brep.kernel import Vector, kernel_failures
from ..core.brep.solid import build_solid
from ..core.geometry.frame import Array, Frame
from ..core.problems import SheetMetalError
from ..core.sequencing.scene import Scene, piece_edges
from ..core.sheet.model import Sheet

Colour = tuple[float, float, float]

_PART, _FAULT, _EDGE = (0.99, 0.65, 0.24), (0.95, 0.1, 0.1), (0.1, 0.12, 0.15)
_TOOL, _HOLDER = (0.72, 0.78, 0.84), (0.36, 0.42, 0.48)
_FINGER, _FITTING = (0.26, 0.63, 0.28), (0.75, 0.35, 0.1)
_GLOW = 0.35  # share of its colour that a face has without light, since most are seen at a slant
_SEE_THROUGH = 0.4  # of what collides, which is drawn over the tool that it hits
_CHORD_ERROR = 0.2  # mm by which a curved face may be off
_CREASE_ANGLE = 0.5  # radians: triangles that meet at less are shaded as one surface
_ASIDE, _ABOVE = math.radians(22), math.radians(12)  # of the eye, from straight along the bed
_ROOM = 1.08  # the view's size, in sizes of what it must show


class Stage:
    """The view stays the user's own until a stroke is shown."""

    def __init__(self, document: Any) -> None:
        gui_document: Any = FreeCADGui.getDocument(document.Name)
        views, active = gui_document.mdiViewsOfType("Gui::View3DInventor"), gui_document.ActiveView
        self.document, self.view = document, active if hasattr(active, "getCamera") else views[0]
        self.node = coin.SoSeparator()
        self.node.setName("SheetMetalStage")
        self._scene: Scene | None = None
        self._hidden: list[tuple[Any, int]] = []
        self._meshes: dict[tuple[str, float], Any] = {}
        self._users_camera = ""
        self._aimed: list[str] = []
        window: Any = FreeCADGui.getMainWindow()
        if self.view is not active and hasattr(window, "setActiveWindow"):  # a drawing or a spreadsheet is in front
            window.setActiveWindow(self.view)

    def show(self, scene: Scene, share: float) -> None:
        is_first = self._scene is None
        if is_first:
            self._take_view()
        self._draw(scene, share)
        # A camera that the user has moved stays where it is.
        if is_first or (scene is not self._scene and self._aim() == self._aimed):
            self.view.setCamera(_camera_on(scene))
            self._aimed = self._aim()
        self._scene = scene

    def _take_view(self) -> None:
        self._users_camera = self.view.getCamera()
        # Not by their Visibility, which would be an edit of the document.
        switches = (getattr(obj.ViewObject, "SwitchNode", None) for obj in self.document.Objects if obj.Visibility)
        self._hidden = [(switch, switch.whichChild.getValue()) for switch in switches if switch]
        for switch, _ in self._hidden:
            switch.whichChild = -1
        self.view.getSceneGraph().addChild(self.node)

    def _aim(self) -> list[str]:
        """The camera without its clipping planes, which follow what is drawn."""
        return [line for line in (self.view.getCamera() or "").splitlines() if "Distance" not in line]

    def _draw(self, scene: Scene, share: float) -> None:
        part, tools = scene.part(share), scene.tools(share)
        self.node.removeAllChildren()
        pieces = {name: self._placed(part, name) for name, piece in part.pieces.items() if piece.region}
        fittings = {name: _prisms(prisms) for name, prisms in scene.fittings(part).items()}
        meshes = {**pieces, **fittings}
        for name in (name for name in scene.colliding if name in meshes):
            self._add(coin.SoAnnotation(), _coloured(_FAULT, meshes[name], transparency=_SEE_THROUGH))
        edges = [path for _, paths in piece_edges(part) for path in paths]
        metal = _coloured(_PART, *pieces.values()), _coloured(_FITTING, *fittings.values())
        self._add(coin.SoSeparator(), *metal, _lines(edges))
        # The tools' sections are drawn over all else, since a wall of the part may stand before them.
        sections = _filled(coin.SoAnnotation(), _lines(_closed(prism.ends[1]) for prism in tools))
        machine = ((_TOOL, tools), (_HOLDER, scene.holders(share)), (_FINGER, scene.fingers(share)))
        solids = [_coloured(colour, _prisms(np.array(prism.ends) for prism in own)) for colour, own in machine]
        self._add(coin.SoSeparator(), *solids, sections)

    def _placed(self, part: Sheet, name: str) -> Any:
        """Only a bend that is turning changes its shape, so a piece is meshed once for each angle."""
        key = (name, getattr(part.pieces[name], "angle", 0.0))
        if key not in self._meshes:
            alone = replace(part, pieces={name: part.pieces[name]}, joints=(), frame=Frame())
            self._meshes[key] = _mesh(alone)
        corner, *axis_ends = part.frames[name].points(np.array([np.zeros(3), *np.eye(3)]))
        rows = [*([*(end - corner).tolist(), 0.0] for end in axis_ends), [*corner.tolist(), 1.0]]
        motion = coin.SoMatrixTransform()
        motion.matrix.setValue(coin.SbMatrix(*(value for row in rows for value in row)))
        return _filled(coin.SoSeparator(), motion, self._meshes[key])

    def _add(self, group: Any, *children: Any) -> None:
        self.node.addChild(_filled(group, *children))

    def close(self) -> None:
        """Give the view back as it was. Another stroke may be shown after this."""
        if self._scene is None:
            return
        self._scene = None
        self._meshes.clear()  # another plan has other pieces of the same names
        self.view.getSceneGraph().removeChild(self.node)
        for switch, child in self._hidden:
            switch.whichChild = child
        self.view.setCamera(self._users_camera)


def _camera_on(scene: Scene) -> str:
    """Upright and nearly along the bed, with the back gauge on the right and the whole stroke in sight."""
    part, machine = scene.swept()
    # From the side of the punch on which the part rises less, so that it does not hide the tools.
    is_front_higher = part[part[:, 2].argmax(), 1] < 0
    aside = _ASIDE if is_front_higher else -_ASIDE
    to_eye = np.array([math.cos(aside) * math.cos(_ABOVE), math.sin(aside) * math.cos(_ABOVE), math.sin(_ABOVE)])
    right = np.array([-math.sin(aside), math.cos(aside), 0.0])
    axes = np.array([right, np.cross(to_eye, right), to_eye])
    seen = np.concatenate([part, machine]) @ axes.T
    size, middle = np.ptp(seen, axis=0), (seen.min(axis=0) + seen.max(axis=0)) / 2 @ axes
    distance = float(np.linalg.norm(size))
    x, y, z = middle + distance * to_eye
    turn: Any = FreeCAD.Rotation(Vector(*axes[0]), Vector(*axes[1]), Vector(*axes[2]), "ZXY")
    return (
        f"#Inventor V2.1 ascii\nOrthographicCamera {{ viewportMapping ADJUST_CAMERA position {x} {y} {z} "
        f"orientation {turn.Axis.x} {turn.Axis.y} {turn.Axis.z} {turn.Angle} nearDistance 0 "
        f"farDistance {2 * distance} focalDistance {distance} height {_ROOM * max(size[:2])} }}"
    )


def _filled(group: Any, *children: Any) -> Any:
    for child in children:
        group.addChild(child)
    return group


def _coloured(colour: Colour, *meshes: Any, transparency: float = 0.0) -> Any:
    material, hints = coin.SoMaterial(), coin.SoShapeHints()
    material.diffuseColor = tuple((1 - _GLOW) * share for share in colour)
    material.emissiveColor = tuple(_GLOW * share for share in colour)
    material.transparency = transparency
    hints.creaseAngle = _CREASE_ANGLE
    hints.vertexOrdering = coin.SoShapeHints.COUNTERCLOCKWISE  # Coin then lights both sides of a face
    hints.faceType = coin.SoShapeHints.UNKNOWN_FACE_TYPE  # a tool's section is concave
    return _filled(coin.SoSeparator(), coin.SoPolygonOffset(), material, hints, *meshes)


def _polygons(corners: Sequence[Any], faces: Iterable[Iterable[int]]) -> Any:
    points, mesh = coin.SoCoordinate3(), coin.SoIndexedFaceSet()
    indices = [index for face in faces for index in (*face, -1)]
    if not indices:
        return coin.SoSeparator()
    points.point.setValues(0, len(corners), corners)
    mesh.coordIndex.setValues(0, len(indices), indices)
    return _filled(coin.SoSeparator(), points, mesh)


def _mesh(piece: Sheet) -> Any:
    try:
        with kernel_failures():
            corners, triangles = build_solid(piece, named=False).tessellate(_CHORD_ERROR)
    except SheetMetalError:  # a sliver that the tools' radius leaves may be no solid; its edges are still drawn
        return coin.SoSeparator()
    return _polygons([tuple(corner) for corner in corners], triangles)


def _prisms(prisms: Iterable[Array]) -> Any:
    """Each is the corners of its two ends."""
    corners: list[list[float]] = []
    faces: list[Sequence[int]] = []
    for prism in prisms:
        first, count = len(corners), prism.shape[1]
        near, far = range(first, first + count), range(first + count, first + 2 * count)
        faces += [near[::-1], far, *((near[at - 1], near[at], far[at], far[at - 1]) for at in range(count))]
        corners += prism.reshape(-1, 3).tolist()
    return _polygons(corners, faces)


def _lines(paths: Iterable[Array]) -> Any:
    listed = list(paths)
    colour, light, points, lines = coin.SoBaseColor(), coin.SoLightModel(), coin.SoCoordinate3(), coin.SoLineSet()
    colour.rgb, light.model = _EDGE, coin.SoLightModel.BASE_COLOR
    corners = np.concatenate(listed).tolist()
    points.point.setValues(0, len(corners), corners)
    lines.numVertices.setValues(0, len(listed), [len(path) for path in listed])
    return _filled(coin.SoSeparator(), colour, light, points, lines)


def _closed(corners: Array) -> Array:
    return np.concatenate([corners, corners[:1]])
