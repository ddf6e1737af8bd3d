"""The pictures of a stroke: sections before and after it, a detail of the contact, and a view from above."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np

from ..geometry.frame import Array
from ..geometry.region import Points
from ..geometry.segment import Bounds
from ..sequencing.scene import Prism, Scene, piece_edges
from ..sequencing.wires import Span
from .drawing_options import fitting_scale, scale_text
from .page import INK, Figure, Page, Text, frame_round
from .stroke_section import best_place, cut_through

TOOL_EDGE, TOOL, HOLDER, FINGER = "#55606b", "#cfd5da", "#eceff1", "#43a047"
_PART, _PART_FACE, _BEYOND, _FAULT, _FITTING = "#1565c0", "#dcebfb", "#9db8d9", "#d32f2f", "#fb8c00"
_CAPTION, _CAPTION_SIZE, _PADDING = 4.0, 2.2, 1.5  # mm
_CLEAR_THICKNESS = 0.9  # mm on paper; a sheet that comes out thinner gets a detail
_DETAIL_OPENINGS, _DETAIL_THICKNESSES = 0.85, 6  # to each side of the bend, whichever is more
_SHOWN_OF_FINGER = 0.25  # of its length, at least
_MOST_HOLES = 300  # of a part; more are a perforation, and are left out
_PLAN_SHARE = 0.27  # of the pictures' width
_DASH_DOT = (2.0, 0.6, 0.4, 0.6)


class _Window:
    """A box of the page that shows these points at a round scale, under a caption."""

    def __init__(self, page: Page, box: Bounds, points: Points, caption: str) -> None:
        left, low, right, high = box
        self.page, self.box = page, (left + _PADDING / 2, low + _PADDING, right - _PADDING / 2, high - _CAPTION)
        self.scale = _scale(points, box)
        self._middle = complex(points.real.min() + points.real.max(), points.imag.min() + points.imag.max()) / 2
        self._centre = complex(left + right, self.box[1] + self.box[3]) / 2
        title = Text(f"{caption}, {scale_text(self.scale)}", complex(left + 1, high - _CAPTION / 2), _CAPTION_SIZE)
        page.texts.append(title.within(right - left - 2))
        page.figures.append(Figure([frame_round(self.box)], TOOL, 0.1))

    def draw(
        self, paths: Iterable[Points], colour: str, width: float, fill: str = "none", dashes: tuple[float, ...] = ()
    ) -> None:
        placed = [(path - self._middle) * self.scale + self._centre for path in paths]
        self.page.figures.append(Figure(placed, colour, width, fill, dashes, self.box))

    def cropped(self, outline: Points) -> Points:
        """An outline with level and upright sides, such as the floor's, that reaches far past the page."""
        reach = self.page.width / self.scale
        offsets = outline - self._middle
        return np.array(self._middle + offsets.real.clip(-reach, reach) + 1j * offsets.imag.clip(-reach, reach))


def _scale(points: Points, box: Bounds) -> float:
    room = complex(box[2] - box[0] - 2 * _PADDING, box[3] - box[1] - _CAPTION - 2 * _PADDING)
    return fitting_scale(complex(np.ptp(points.real), np.ptp(points.imag)), room)


def _along_bed(points: Array) -> Points:
    return np.array(points[..., 1] + 1j * points[..., 2])


def _from_above(points: Array) -> Points:
    return np.array(points[..., 0] + 1j * points[..., 1])


class _Moment(NamedTuple):
    """The start or the end of a stroke, cut at `x`."""

    scene: Scene
    share: float
    x: float
    cuts: list[tuple[str, Points]]
    edges: dict[str, list[Array]]
    fittings: dict[str, list[Array]]

    @classmethod
    def of(cls, scene: Scene, share: float, x: float | None = None) -> _Moment:
        part = scene.part(share)
        x = best_place(scene, part) if x is None else x
        return cls(scene, share, x, list(cut_through(part, x)), dict(piece_edges(part)), scene.fittings(part))

    @property
    def extent(self) -> Points:
        """All of the part, and the tips of the tools and the fingers."""
        prisms = [prism.reshape(-1, 3) for own in self.fittings.values() for prism in own]
        part = _along_bed(np.concatenate([*prisms, *(path for paths in self.edges.values() for path in paths)]))
        tips = [_tip(finger) for finger in self.scene.fingers(self.share)]
        return np.concatenate([part, _contact(self.scene), *tips])


def _tip(finger: Prism) -> Points:
    outline = np.array(finger.outline)
    front = outline.real.min()
    return np.array(front + (outline.real - front) * _SHOWN_OF_FINGER + 1j * outline.imag)


def _contact(scene: Scene) -> Points:
    """Corners of the room in which the tools meet the sheet."""
    stroke = scene.stance.stroke
    half = max(_DETAIL_OPENINGS * scene.tooling.lower.opening, _DETAIL_THICKNESSES * stroke.thickness, stroke.zone)
    return np.array([complex(-half, -half), complex(half, half)])


def draw_stroke(scenes: Sequence[Scene], page: Page, box: Bounds) -> None:
    """From the start of the first scene to the end of the last."""
    left, low, right, high = box
    before = _Moment.of(scenes[0], 0)
    after = _Moment.of(scenes[-1], 1, before.x if len(scenes) == 1 else None)
    extent = np.concatenate([before.extent, after.extent])
    divide = right - _PLAN_SHARE * (right - left)
    cells = _cells((left, low, divide, high), extent)
    if _scale(extent, cells[0]) * after.scene.stance.stroke.thickness < _CLEAR_THICKNESS:
        sections_end = left + (divide - left) * 3 / 4
        cells = _cells((left, low, sections_end, high), extent)
        _draw_section(_Window(page, (sections_end, low, divide, high), _contact(after.scene), "Detail"), after)
    captions = ("Before", "After") if len(scenes) == 1 else ("Before the first hit", "After the last hit")
    for cell, caption, moment in zip(cells, captions, (before, after), strict=True):
        _draw_section(_Window(page, cell, extent, caption), moment)
    _draw_plan(page, (divide, low, right, high), before)


def _cells(box: Bounds, extent: Points) -> list[Bounds]:
    """Side by side, or one above the other if the sections then come out larger."""
    left, low, right, high = box
    across, down = (left + right) / 2, (low + high) / 2
    beside = [(left, low, across, high), (across, low, right, high)]
    stacked = [(left, down, right, high), (left, low, right, down)]
    return max(beside, stacked, key=lambda cells: _scale(extent, cells[0]))


def _draw_section(window: _Window, moment: _Moment) -> None:
    """What the plane does not cut is drawn in outline."""
    scene, share, x = moment.scene, moment.share, moment.x
    for frame in scene.frames(share):
        window.draw([window.cropped(np.array(frame.outline))], TOOL_EDGE, 0.1, HOLDER)
    for tool in scene.tools(share):
        window.draw([np.array(tool.outline)], TOOL_EDGE, 0.12, TOOL)
    for name, paths in sorted(moment.edges.items(), key=lambda pair: pair[0] in scene.colliding):
        is_hit = name in scene.colliding
        window.draw(map(_along_bed, paths), _FAULT if is_hit else _BEYOND, 0.25 if is_hit else 0.1)
    for finger in scene.fingers(share):
        window.draw([np.array(finger.outline)], FINGER, 0.1, FINGER)
    for name, prisms in moment.fittings.items():
        colour = _FAULT if name in scene.colliding else _FITTING
        for prism in prisms:
            is_cut = prism[..., 0].min() <= x <= prism[..., 0].max()
            window.draw(_sides(_along_bed(prism)), colour, 0.12, colour if is_cut else "none")
    for name, outline in moment.cuts:
        colour = _FAULT if name in scene.colliding else _PART
        window.draw([outline], colour, 0.12, colour)


def _sides(prism: Points) -> list[Points]:
    """The outline of a prism that is seen from the side or, if it is seen from its end, that of its foot."""
    foot, top = prism
    rise = complex(top[0] - foot[0])
    if abs(rise) < abs(foot - foot[0]).max() / 100:
        return [np.append(foot, foot[0])]
    across = (foot / rise).imag
    ends = [across.argmin(), across.argmax()]
    return [np.array([*foot[ends], *top[ends[::-1]], foot[ends[0]]])]


def _strip(along: Span, front: float, back: float) -> Points:
    return frame_round((along[0], front, along[1], back))


def _footprint(prism: Prism) -> Points:
    depths = [point.real for point in prism.outline]
    return _strip(prism.along, min(depths), max(depths))


def _draw_plan(page: Page, box: Bounds, moment: _Moment) -> None:
    """As the operator sees it, with the gauge at the top."""
    scene = moment.scene
    part = scene.part(0)
    has_few_holes = sum(len(piece.region.holes) for piece in part.pieces.values()) <= _MOST_HOLES
    lowest_first = sorted((paths for _, paths in piece_edges(part, has_few_holes)), key=lambda own: own[0][:, 2].max())
    skins = [[_from_above(path) for path in paths[side::2]] for paths in lowest_first for side in (0, 1)]
    tools = [_footprint(tool) for tool in scene.tools(0)]
    punches, dies = tools[: -len(scene.lower_at)], tools[-len(scene.lower_at) :]
    tips = [_footprint(finger._replace(outline=tuple(_tip(finger)))) for finger in scene.fingers(0)]
    extent = np.concatenate([*(path for skin in skins for path in skin), *tools, *tips])
    window = _Window(page, box, extent, "From above")
    for die in dies:
        window.draw([die], TOOL_EDGE, 0.1, TOOL)
    for skin in skins:
        window.draw(skin, _PART, 0.1, _PART_FACE)
    rims = [_from_above(rim) for prisms in moment.fittings.values() for prism in prisms for rim in prism]
    window.draw([np.append(rim, rim[0]) for rim in rims], _FITTING, 0.15)
    hit = [path for name in scene.colliding for path in moment.edges.get(name, ())]
    window.draw(map(_from_above, hit), _FAULT, 0.25)
    window.draw(punches, INK, 0.15, dashes=(0.8, 0.5))
    for finger in scene.fingers(0):
        window.draw([_footprint(finger)], FINGER, 0.1, FINGER)
    window.draw([np.array(span, dtype=complex) for span in scene.bend_spans], _FAULT, 0.35)
    window.draw([moment.x + 1j * np.array([extent.imag.min(), extent.imag.max()])], INK, 0.1, dashes=_DASH_DOT)
