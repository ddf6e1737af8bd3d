"""Pages as PDF, drawn by matplotlib."""

from __future__ import annotations

import io
import logging
import warnings
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from typing import Any

import numpy as np

from ..exchange.files.packages import required
from ..exchange.files.writing import PathLike, write_file
from ..geometry.region import Points
from ..messages import Message
from ..problems import Code, Notice
from .fonts import fallbacks, font_for, missing_letters
from .page import Figure, Page, Text

_INCH = 25.4  # mm
_POINTS = 72 / _INCH  # in a mm
_TRUETYPE, _OUTLINES = 42, 3  # how PDF embeds a font; only the second takes every kind of font file
_NOTE_AT, _NOTE_SIZE = 10 + 5j, 2.2  # mm: in the margin under the frame
_BOX = "\N{WHITE SQUARE}"


def write_pdf(pages: Sequence[Page], title: str, path: PathLike) -> list[Notice]:
    """Gives a warning if no font has some of the letters. The pages then say so too."""
    content, notices = pdf_content(pages, title)
    write_file(path, content)
    return notices


def pdf_content(pages: Sequence[Page], title: str, is_one_of_many: bool = False) -> tuple[bytes, list[Notice]]:
    """One of many has its letters as outlines, which are embedded far sooner than a font."""
    matplotlib = required("matplotlib", "Drawings")
    from matplotlib.backends.backend_pdf import PdfPages

    texts = [text.text for page in pages for text in page.texts]
    notices = []
    if missing := missing_letters(texts):
        notices.append(_missing_font(missing))
        pages = [_with_boxes(page, missing, notices[0].message) for page in pages]
    embedding = _OUTLINES if is_one_of_many or any(map(fallbacks, texts)) else _TRUETYPE
    settings = {"pdf.fonttype": embedding, "text.usetex": False, "savefig.bbox": None}
    content = io.BytesIO()
    metadata = {"Title": title, "Creator": "Sheet Metal Shop"}
    with _quiet(), matplotlib.rc_context(settings), PdfPages(content, metadata=metadata) as pdf:
        for page in pages:
            pdf.savefig(_plotted(page))
    return content.getvalue(), notices


@contextmanager
def _quiet() -> Iterator[None]:
    """Matplotlib remarks on each fallback font that has no bold face."""
    logger = logging.getLogger("matplotlib.font_manager")
    level = logger.level
    logger.setLevel(logging.ERROR)
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            yield
    finally:
        logger.setLevel(level)


def _missing_font(letters: Sequence[str]) -> Notice:
    message = Message(
        "The PDF shows a box for letters that no font on this computer has, such as U+{letter:04X}. "
        "Install a font that has them, such as Noto Sans CJK.",
        letter=ord(letters[0]),
    )
    return Notice(Code.MISSING_FONT, message)


def _with_boxes(page: Page, missing: Sequence[str], note: str) -> Page:
    boxes = dict.fromkeys(map(ord, missing), _BOX)
    texts = [text._replace(text=text.text.translate(boxes)) for text in page.texts]
    if texts == page.texts:
        return page
    return replace(page, texts=[*texts, Text(note, _NOTE_AT, _NOTE_SIZE)])


def _plotted(page: Page) -> Any:
    """One artist draws it all. An artist for each text would take many times as long."""
    from matplotlib import artist, figure

    def draw(renderer: Any) -> None:
        for drawn in page.figures:
            if drawn.paths:
                _draw_figure(renderer, drawn)
        for text in page.texts:
            if text.text:
                _draw_text(renderer, text)

    plot = figure.Figure(figsize=(page.width / _INCH, page.height / _INCH), frameon=False)
    plot.add_artist(artist.Artist()).draw = draw
    return plot


def _draw_text(renderer: Any, text: Text) -> None:
    style, start = renderer.new_gc(), text.start * _POINTS
    style.set_foreground(text.colour)
    font = font_for(text.text, text.size * _POINTS, text.bold)
    renderer.draw_text(style, start.real, start.imag, text.text, font, 90 * text.upright)


def _draw_figure(renderer: Any, drawn: Figure) -> None:
    from matplotlib import colors, transforms

    is_closed = drawn.fill != "none"
    style = renderer.new_gc()
    style.set_foreground(drawn.colour)
    style.set_linewidth(drawn.width * _POINTS)
    style.set_joinstyle("round")
    if drawn.dashes:
        style.set_dashes(0, [dash * _POINTS for dash in drawn.dashes])
    if drawn.clip:
        style.set_clip_rectangle(transforms.Bbox.from_extents(*(edge * _POINTS for edge in drawn.clip)))
    path = _compound(_holes_reversed(drawn.paths) if is_closed else drawn.paths, is_closed)
    renderer.draw_path(
        style, path, transforms.Affine2D().scale(_POINTS), colors.to_rgba(drawn.fill) if is_closed else None
    )


def _compound(paths: Sequence[Points], is_closed: bool) -> Any:
    from matplotlib.path import Path

    points = np.concatenate(paths)
    sizes = np.array([len(path) for path in paths if len(path)], dtype=int)
    ends = np.cumsum(sizes)
    codes = np.full(len(points), Path.LINETO, dtype=Path.code_type)
    codes[ends - sizes] = Path.MOVETO
    if is_closed:
        points, codes = np.insert(points, ends, points[ends - sizes]), np.insert(codes, ends, Path.CLOSEPOLY)
    return Path(np.column_stack([points.real, points.imag]), codes)


def _holes_reversed(paths: Sequence[Points]) -> Sequence[Points]:
    """PDF fills by winding, so the two rims of a hole's wall must run opposite ways."""
    if len(paths) != 2:
        return paths
    areas = [float((np.conj(points) * np.roll(points, -1)).imag.sum()) for points in paths]
    return [paths[0], paths[1][::-1]] if areas[0] * areas[1] > 0 else paths
