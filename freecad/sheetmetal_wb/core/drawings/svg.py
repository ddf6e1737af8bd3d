"""Pictures: of a part, with the folded view beside its flat pattern, and of a nest's sheet."""

from __future__ import annotations

import cmath
import math
import re
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple
from xml.sax.saxutils import escape

import numpy as np

from ..exchange.dxf.annotation import Label
from ..exchange.dxf.layers import Layer, LayerPath, layer_paths
from ..exchange.files.writing import PathLike, write_file
from ..geometry.loop import Loop, bounds_of
from ..geometry.region import Points, Region
from ..geometry.segment import Bounds, Move, Segment
from ..problems import counted
from ..sheet.flat import FlatPattern, flatten
from ..sheet.model import Sheet
from .folded_view import folded_view

_WIDTH, _HEIGHT = 1200, 640
_FOLDED_BOX, _FLAT_BOX = (30, 80, 470, 610), (510, 70, 1180, 620)
_DASHES = {Layer.BEND_UP: (8, 3), Layer.BEND_DOWN: (8, 3, 2, 3)}  # pixels
_NOT_XML = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


def write_svg(sheet: Sheet, name: str, path: PathLike) -> None:
    flat = flatten(sheet)
    length, width = flat.size
    figures = f"{length:.2f} × {width:.2f} × {flat.thickness:g} mm, {counted(len(flat.bends), 'bend')}"
    notes = [figures, *dict.fromkeys(warning.code.value for warning in flat.warnings)]
    titles = [svg_text(20, 30, name, 20, "#222"), svg_text(20, 52, " · ".join(notes), 14, "#555")]
    _write([*titles, *_folded(sheet), *_flat(flat)], _HEIGHT, path)


class BlankPicture(NamedTuple):
    """The path data, in mm, of a blank that a nest shows many times."""

    body: str
    marks: dict[Layer, str]

    @classmethod
    def of(cls, region: Region, marks: Sequence[LayerPath]) -> BlankPicture:
        return cls(path_data(region.loops, Move()), _data_by_layer(marks, Move()))


class SheetPicture(NamedTuple):
    """One sheet of a nest, without its title."""

    body: str
    height: int

    def titled(self, title: str) -> str:
        return svg_document([svg_text(20, 30, title, 18, "#222"), self.body], self.height)


def sheet_picture(
    placed: Sequence[tuple[BlankPicture, Move]], drawn: Sequence[LayerPath], labels: Sequence[Label]
) -> SheetPicture:
    """The moves do not mirror. `drawn` is the stock, and all else that is not in the blanks' pictures."""
    bounds = bounds_of(drawn_path.path.bounds for drawn_path in drawn)
    height = round(min((_WIDTH - 40) * (bounds[3] - bounds[1]) / (bounds[2] - bounds[0]), 1000)) + 65
    page = fitting(bounds, (20, 45, _WIDTH - 20, height - 20))
    lines = [*_blanks(placed, page), *_layers(drawn, page).values()]
    for label in labels:
        at, turn = page.point(label.at), -math.degrees(cmath.phase(label.turn))
        place = (
            f"translate({at.real:.1f} {at.imag:.1f}) rotate({turn:.1f}) scale({label.height * page.turn.real / 8:.4f})"
        )
        lines.append(
            f'<g transform="{place}" text-anchor="middle">{svg_text(0, 4, label.text, 10, label.layer.colour)}</g>'
        )
    return SheetPicture("\n".join(lines), height)


def _blanks(placed: Sequence[tuple[BlankPicture, Move]], page: Move) -> Iterator[str]:
    scale, shift = page.turn.real, page.shift
    pictures = {id(picture): picture for picture, _ in placed}
    names = {key: f"blank-{number}" for number, key in enumerate(pictures, 1)}
    yield "<defs>"
    for key, picture in pictures.items():
        yield f'<g id="{names[key]}" stroke-width="{1 / scale:.4g}">'
        yield f'<path d="{picture.body}" fill="#dde5ec" stroke="{Layer.CUT.colour}"/>'
        yield from (f'<path d="{data}" {_stroke(layer, 1 / scale)}/>' for layer, data in picture.marks.items())
        yield "</g>"
    yield "</defs>"
    on_page = f"matrix({scale:.8g} 0 0 {-scale:.8g} {shift.real:.2f} {shift.imag:.2f})"
    yield f'<g xmlns:xlink="http://www.w3.org/1999/xlink" transform="{on_page}">'
    for picture, (turn, at, _) in placed:
        place = f"translate({at.real:.2f} {at.imag:.2f}) rotate({math.degrees(cmath.phase(turn)):.4f})"
        yield f'<use xlink:href="#{names[id(picture)]}" transform="{place}"/>'
    yield "</g>"


def _write(lines: Iterable[str], height: int, path: PathLike) -> None:
    write_file(path, svg_document(lines, height))


def svg_document(lines: Iterable[str], height: int) -> str:
    head = [
        '<?xml version="1.0" encoding="UTF-8"?>',
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {_WIDTH} {height}" width="{_WIDTH}" height="{height}"'
        ' font-family="sans-serif" stroke-linejoin="round" fill-rule="evenodd">',
        f'<rect width="{_WIDTH}" height="{height}" fill="white"/>',
    ]
    return "\n".join([*head, *lines, "</svg>\n"])


def _layers(drawn: Sequence[LayerPath], page: Move) -> dict[Layer, str]:
    by_layer = _data_by_layer(drawn, page)
    return {layer: f'<path id="{layer.name}" d="{data}" {_stroke(layer)}/>' for layer, data in by_layer.items()}


def _data_by_layer(drawn: Sequence[LayerPath], page: Move) -> dict[Layer, str]:
    every = {layer: path_data((mark.path for mark in drawn if mark.layer is layer), page) for layer in Layer}
    return {layer: data for layer, data in every.items() if data}


def _stroke(layer: Layer, pixel: float = 1.0) -> str:
    dashes = " ".join(f"{dash * pixel:.4g}" for dash in _DASHES.get(layer, ())) or "none"
    return f'fill="none" stroke="{layer.colour}" stroke-dasharray="{dashes}"'


def svg_text(x: float, y: float, text: str, size: int, colour: str) -> str:
    return f'<text x="{x}" y="{y}" font-size="{size}" fill="{colour}">{escape(_NOT_XML.sub("?", text))}</text>'


def fitting(bounds: Bounds, box: Bounds) -> Move:
    """Scales `bounds` into the middle of a box on the page, whose Y runs down."""
    scale = min((box[i + 2] - box[i]) / max(bounds[i + 2] - bounds[i], 1e-6) for i in (0, 1))
    middle = complex(bounds[0] + bounds[2], -bounds[1] - bounds[3]) / 2
    return Move(complex(scale), complex(box[0] + box[2], box[1] + box[3]) / 2 - middle * scale, mirror=True)


def path_data(paths: Iterable[Loop | Segment], page: Move) -> str:
    words = []
    for path in paths:
        segments = [page.segment(segment) for segment in (path if isinstance(path, Loop) else [path])]
        words.append(f"M{segments[0].start.real:.2f} {segments[0].start.imag:.2f}")
        words += map(_command, segments)
        words.append("Z" if isinstance(path, Loop) else "")
    return "".join(words)


def _command(segment: Segment) -> str:
    end = f"{segment.end.real:.2f} {segment.end.imag:.2f}"
    if not segment.bulge:
        return f"L{end}"
    is_large, is_positive = abs(segment.bulge) > 1, segment.bulge > 0
    return f"A{segment.radius:.3f} {segment.radius:.3f} 0 {is_large:d} {is_positive:d} {end}"


def _flat(flat: FlatPattern) -> Iterator[str]:
    page = fitting(flat.outline.bounds, _FLAT_BOX)
    yield f'<path d="{path_data(flat.region.loops, page)}" fill="#eceff1"/>'
    used = _layers(list(layer_paths(flat)), page)
    for position, (layer, path) in enumerate(used.items()):
        yield path
        yield svg_text(_WIDTH - 95 * (len(used) - position), 52, layer.name, 12, layer.colour)


def _folded(sheet: Sheet) -> Iterator[str]:
    facets = folded_view(sheet)
    points = np.concatenate([loop for facet in facets for loop in facet.near])
    page = fitting((points.real.min(), points.imag.min(), points.real.max(), points.imag.max()), _FOLDED_BOX)

    def data(loops: list[Points]) -> str:
        on_page = (np.conj(loop) * page.turn + page.shift for loop in loops)
        return "".join("M" + "L".join([f"{p.real:.1f} {p.imag:.1f}" for p in loop.tolist()]) + "Z" for loop in on_page)

    yield '<g id="folded" stroke-width="0.7">'
    for facet in facets:
        yield from (f'<path d="{data(wall)}" fill="#55606b" stroke="#55606b"/>' for wall in facet.walls)
        yield f'<path d="{data(facet.near)}" fill="{facet.colour}" stroke="{facet.edge_colour}"/>'
        if facet.forms:
            yield f'<path d="{data(facet.forms)}" fill="none" stroke="{Layer.FORM.colour}"/>'
    yield "</g>"
