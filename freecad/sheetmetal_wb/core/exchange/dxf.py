"""Flat patterns as layered DXF."""

from __future__ import annotations

import io
from types import ModuleType
from typing import Any

from ..geometry.loop import Loop
from ..problems import Code, SheetMetalError
from ..sheet.flat import FlatPattern
from .drawing import Layer, Stroke, strokes
from .files import PathLike, write_file

APPLICATION = "SHEETMETAL_SHOP"
"""Names the extended data on a bend line: its angle in degrees, inner radius and allowance.
On the outline it holds the thickness."""

_MILLIMETRES = 4


def import_ezdxf() -> ModuleType:
    try:
        import ezdxf
    except ImportError as error:
        raise SheetMetalError(
            Code.MISSING_PACKAGE,
            "DXF files need the Python package ezdxf. Reinstall this add-on with the Addon Manager and accept "
            "its dependencies, or run `python -m pip install ezdxf` with FreeCAD's Python.",
        ) from error
    return ezdxf


def write_dxf(flat: FlatPattern, path: PathLike) -> None:
    drawing = import_ezdxf().new("R2010", units=_MILLIMETRES)
    drawing.appids.add(APPLICATION)
    for layer in Layer:
        drawing.layers.add(layer.name, color=layer.number)
    space = drawing.modelspace()
    for stroke in strokes(flat):
        entity = _add(space, stroke)
        values = [stroke.bend.angle, stroke.bend.radius, stroke.bend.allowance] if stroke.bend else [flat.thickness]
        if stroke.bend or stroke.path is flat.outline:
            entity.set_xdata(APPLICATION, [(1040, value) for value in values])
    length, width = flat.size
    space.dxf.extmin, space.dxf.extmax = (0, 0, 0), (length, width, 0)
    drawing.set_modelspace_vport(1.1 * max(width, length / 1.5), (length / 2, width / 2))
    text = io.StringIO()
    drawing.write(text)
    write_file(path, drawing.encode(text.getvalue()))


def _add(space: Any, stroke: Stroke) -> Any:
    path, attributes = stroke.path, {"layer": stroke.layer.name}
    if isinstance(path, Loop):
        if circle := path.as_circle:
            return space.add_circle(_xy(circle[0]), circle[1], dxfattribs=attributes)
        corners = [(*_xy(segment.start), segment.bulge) for segment in path]
        return space.add_lwpolyline(corners, format="xyb", close=True, dxfattribs=attributes)
    if path.bulge:
        corners = [(*_xy(path.start), path.bulge), (*_xy(path.end), 0.0)]
        return space.add_lwpolyline(corners, format="xyb", dxfattribs=attributes)
    return space.add_line(_xy(path.start), _xy(path.end), dxfattribs=attributes)


def _xy(point: complex) -> tuple[float, float]:
    return round(point.real, 9) + 0.0, round(point.imag, 9) + 0.0
