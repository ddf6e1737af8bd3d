"""Flat patterns as layered DXF."""

from __future__ import annotations

import cmath
import io
import math
import re
from collections.abc import Sequence
from itertools import pairwise
from typing import Any

from ...geometry.loop import Loop, bounds_of
from ...geometry.segment import Bounds, Segment
from ...sheet.flat import FlatPattern
from ..files.packages import required
from ..files.writing import PathLike, write_file
from .annotation import Label, annotated
from .entities import Entities, attribute_tags
from .layers import PART_LAYERS, Layer, LayerPath
from .options import DxfOptions, LineType, Units
from .stroke_font import strokes_of

APPLICATION = "SHEETMETAL_SHOP"
"""Names our extended data. On a bend line it holds the angle in degrees, and the inner radius and allowance in mm.
On the outline it holds the thickness in mm. Where a layer is not under its own name, each entity has that name too.
In R12, which cannot declare a unit, the unit follows the numbers."""

NUMBER_TAG, TEXT_TAG = 1040, 1000  # DXF's group codes in extended data

_APPLICATION_TAG = 1001
_UNIT_CODES = {Units.MM: 4, Units.INCH: 1}
_VIEW_SHAPE, _VIEW_MARGIN = 1.5, 1.1  # the width of a usual window over its height, and room round the drawing

_DASHES = {
    LineType.DASHED: (4, -2),
    LineType.CENTER: (8, -1.5, 1.5, -1.5),
    LineType.DOTTED: (0, -1.5),
    LineType.PHANTOM: (8, -1.5, 1.5, -1.5, 1.5, -1.5),
}
"""In mm. A gap is negative."""


def import_ezdxf() -> Any:
    return required("ezdxf", "DXF files")


def write_dxf(flat: FlatPattern, path: PathLike, options: DxfOptions | None = None, name: str = "") -> None:
    options = options or DxfOptions()
    write_paths(*annotated(flat, name, options), flat.thickness, path, options)


def write_paths(
    paths: Sequence[LayerPath], labels: Sequence[Label], thickness: float | None, path: PathLike, options: DxfOptions
) -> None:
    write_file(path, dxf_content(paths, labels, thickness, options))


def dxf_content(
    paths: Sequence[LayerPath], labels: Sequence[Label], thickness: float | None, options: DxfOptions
) -> bytes:
    used = {drawn.layer for drawn in paths} | {label.layer for label in labels}
    writer = _Writer(options, [layer for layer in Layer if layer in PART_LAYERS or layer in used])
    for label in labels:
        writer.add_label(label)
    for drawn in paths:
        writer.add(drawn.path, drawn.layer, _figures(drawn, thickness))
    return writer.finished()


def _figures(drawn: LayerPath, thickness: float | None) -> list[float]:
    if drawn.bend:
        return [drawn.bend.angle, drawn.bend.radius, drawn.bend.allowance]
    if not thickness or not isinstance(drawn.path, Loop) or drawn.layer not in (Layer.CUT, Layer.STOCK):
        return []
    return [thickness] if drawn.path.area > 0 else []


class _Writer:
    def __init__(self, options: DxfOptions, layers: Sequence[Layer]) -> None:
        self.options, self.scale, self.precision = options, options.units.scale, options.precision
        version = "R" + options.version.value.lstrip("r")
        if options.is_r12:  # it has no units, and `new` would log a warning on setting any
            self.drawing = import_ezdxf().document.Drawing.new(version)
        else:
            self.drawing = import_ezdxf().new(version, units=_UNIT_CODES[options.units])
        self.drawing.appids.add(APPLICATION)
        self.space = self.drawing.modelspace()
        self.boxes: list[Bounds] = []
        self.declared: set[str] = set()
        attributes = {layer: self._declare(layer) for layer in layers}
        self.looks = {layer: attribute_tags(attributes[layer]) for layer in layers}
        self.is_renamed = any(attributes[layer]["layer"] != layer.name for layer in layers)
        self.entities = Entities(self.drawing, options.is_r12)

    def _declare(self, layer: Layer) -> dict[str, Any]:
        """Puts it in the file's tables, and gives the attributes of its entities."""
        name, colour = self.options.layer(layer)
        line_type = self._line_type(self.options.line_type(layer))
        attributes: dict[str, Any] = {"layer": name}
        is_shared = name.casefold() in self.declared
        if not is_shared:
            self.declared.add(name.casefold())
            table = self.drawing.layers
            record = table.get(name) if name in table else table.add(name)
            record.color, record.dxf.linetype = colour, line_type
        # Programs that go by colour or by line type seldom look these up on the layer.
        if is_shared or self.options.one_layer:
            attributes["color"] = colour
        if is_shared or line_type != "Continuous":
            attributes["linetype"] = line_type
        return attributes

    def _line_type(self, kind: LineType) -> str:
        if kind is LineType.CONTINUOUS:
            return "Continuous"
        if kind.name not in self.drawing.linetypes:
            dashes = [self.length(dash) for dash in _DASHES[kind]]
            self.drawing.linetypes.add(kind.name, [sum(map(abs, dashes)), *dashes], description=kind.value)
        return kind.name

    def length(self, value: float) -> float:
        return round(float(value) * self.scale, self.precision) + 0.0  # the sum makes -0.0 into 0.0

    def point(self, point: complex) -> tuple[float, float]:
        return self.length(point.real), self.length(point.imag)

    def add(self, path: Loop | Segment, layer: Layer, figures: Sequence[float] = ()) -> None:
        if isinstance(path, Loop) and (circle := path.as_circle):
            centre, radius = circle
            self.entities.circle(
                self.point(centre), self.length(radius), self.looks[layer], self._extra(layer, figures)
            )
            self.boxes.append((centre.real - radius, centre.imag - radius, centre.real + radius, centre.imag + radius))
            return
        self._chain(path.segments if isinstance(path, Loop) else [path], isinstance(path, Loop), layer, figures)
        self.boxes.append(path.bounds)

    def _extra(self, layer: Layer, figures: Sequence[float] = ()) -> str:
        """Our extended data."""
        if not figures and not self.is_renamed:
            return ""
        numbers = "".join(f"{NUMBER_TAG}\n{float(figure)}\n" for figure in figures)
        role = f"{TEXT_TAG}\n{layer.name}\n" if self.is_renamed else ""
        unit = f"{TEXT_TAG}\n{self.options.units.value}\n" if figures and self.options.is_r12 else ""
        return f"{_APPLICATION_TAG}\n{APPLICATION}\n{numbers}{role}{unit}"

    def _chain(self, segments: Sequence[Segment], is_closed: bool, layer: Layer, figures: Sequence[float] = ()) -> None:
        points = [self.point(segment.start) for segment in segments]
        points.append(points[0] if is_closed else self.point(segments[-1].end))
        every = list(zip(segments, points, points[1:], strict=False))
        sides = [side for side in every if side[1] != side[2]] or every  # rounding may leave one with no length
        look, extra = self.looks[layer], self._extra(layer, figures)
        is_plain_line = not is_closed and len(sides) == 1 and not sides[0][0].bulge
        if self.options.polylines and not is_plain_line:
            corners = [(*start, segment.bulge) for segment, start, _ in sides]
            self.entities.polyline(corners if is_closed else [*corners, (*points[-1], 0.0)], is_closed, look, extra)
            return
        for segment, start, end in sides:
            if segment.bulge:
                self._arc(segment, look, extra)
            else:
                self.entities.line(start, end, look, extra)
            extra = self._extra(layer)

    def _arc(self, segment: Segment, look: str, extra: str) -> None:
        arc = segment if segment.bulge > 0 else segment.reversed()
        centre = arc.centre
        angles = [math.degrees(cmath.phase(end - centre)) for end in (arc.start, arc.end)]
        self.entities.arc(self.point(centre), self.length(arc.radius), angles, look, extra)

    def add_label(self, label: Label) -> None:
        strokes = strokes_of(label) if label.layer is Layer.ETCH and self.options.etch_strokes else None
        if strokes is None:
            self._add_text(label)
            return
        for stroke in strokes:
            self._chain([Segment(start, end) for start, end in pairwise(stroke)], False, label.layer)
            xs, ys = [point.real for point in stroke], [point.imag for point in stroke]
            self.boxes.append((min(xs), min(ys), max(xs), max(ys)))

    def _add_text(self, label: Label) -> None:
        place = (self.point(label.at), label.height * self.scale, math.degrees(cmath.phase(label.turn)))
        self.entities.centred_text(literal_text(label.text), *place, self.looks[label.layer], self._extra(label.layer))
        self.boxes.append(label.bounds)

    def finished(self) -> bytes:
        """The file's content, with its extents, and with a first view that shows it all."""
        left, low, right, high = map(self.length, bounds_of(self.boxes))
        # ezdxf would copy these from the model space to the header, but takes (0, 0, 0) for "not set".
        self.space.dxf.extmin = self.drawing.header["$EXTMIN"] = (left, low, 0)
        self.space.dxf.extmax = self.drawing.header["$EXTMAX"] = (right, high, 0)
        view_height = _VIEW_MARGIN * max(high - low, (right - left) / _VIEW_SHAPE)
        self.drawing.set_modelspace_vport(view_height, ((left + right) / 2, (low + high) / 2))
        text = io.StringIO()
        self.drawing.write(text)
        return self.drawing.encode(self.entities.put_into(text.getvalue()))


def literal_text(text: str) -> str:
    """With DXF's own codes (`%%d`, `^J`, `\\U+00B0`) made harmless."""
    text = "".join(letter if letter.isprintable() else " " for letter in text).replace("^", "^ ")
    return re.sub(r"\\(?=[UuMm]\+)", r"\\U+005C", re.sub("%{2,}", lambda run: "%%%" * len(run[0]), text))
