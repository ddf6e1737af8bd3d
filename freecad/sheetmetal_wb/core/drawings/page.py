"""A sheet of paper with lines and text on it, in mm from its lower left corner, and its SVG."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple
from xml.sax.saxutils import escape

import numpy as np

from ..geometry.region import Points
from ..geometry.segment import Bounds
from .fonts import FONT, text_length

INK = "#1a1a1a"
_ASCENT, _DESCENT, _MIDWAY = 0.8, 0.22, 0.36  # of the font's size, from the baseline
_SMALLEST = 0.7  # of its size: a text that still does not fit is cut short
_MOST_LETTERS = 200  # more than any box on a page has room for


class Figure(NamedTuple):
    """Closed, with the later paths as holes, if it has a fill."""

    paths: Sequence[Points]
    colour: str = INK
    width: float = 0.18
    fill: str = "none"
    dashes: tuple[float, ...] = ()
    clip: Bounds | None = None
    """Only what lies in this box shows."""


class Text(NamedTuple):
    """`at` is midway up the letters, at `anchor` of their length. Upright text reads from the right."""

    text: str
    at: complex
    size: float = 2.6
    anchor: float = 0.0
    upright: bool = False
    colour: str = INK
    bold: bool = False

    @property
    def length(self) -> float:
        return text_length(self.text, self.bold) * self.size

    @property
    def start(self) -> complex:
        """Of its baseline."""
        return self.at - complex(self.anchor * self.length, _MIDWAY * self.size) * (1j if self.upright else 1)

    @property
    def bounds(self) -> Bounds:
        turn = 1j if self.upright else 1
        a = self.start - turn * 1j * _DESCENT * self.size
        b = self.start + turn * complex(self.length, _ASCENT * self.size)
        return min(a.real, b.real), min(a.imag, b.imag), max(a.real, b.real), max(a.imag, b.imag)

    def within(self, room: float) -> Text:
        """Printable, and smaller or cut short if it is longer than `room`."""
        letters = [letter if letter.isprintable() else "?" for letter in self.text[:_MOST_LETTERS]]
        text = self._replace(text="".join(letters))
        if text.length > room:
            text = text._replace(size=self.size * max(room / max(text.length, 1e-6), _SMALLEST))
        while text.length > room + 1e-6 and len(text.text) > 1:
            text = text._replace(text=text.text[:-2] + "…")
        return text


def frame_round(box: Bounds) -> Points:
    left, low, right, high = box
    return np.array(
        [complex(*corner) for corner in ((left, low), (right, low), (right, high), (left, high), (left, low))]
    )


@dataclass
class Page:
    width: float
    height: float
    figures: list[Figure] = field(default_factory=list)
    texts: list[Text] = field(default_factory=list)

    def line(self, *points: complex, colour: str = INK, width: float = 0.18) -> None:
        self.figures.append(Figure([np.array(points, dtype=complex)], colour, width))

    def frame(self, box: Bounds, width: float = 0.25) -> None:
        self.figures.append(Figure([frame_round(box)], INK, width))

    def svg(self, scale: float = 1.0) -> str:
        """With `scale` units to the mm."""

        def xy(point: complex) -> str:
            return f"{point.real * scale:.3f} {(self.height - point.imag) * scale:.3f}"

        size = (f"{self.width * scale:g}", f"{self.height * scale:g}")
        lines = [
            '<svg xmlns="http://www.w3.org/2000/svg" width="{0}" height="{1}" viewBox="0 0 {0} {1}">'.format(*size)
        ]
        for number, (paths, colour, width, fill, dashes, clip) in enumerate(self.figures):
            data = "".join("M" + "L".join(map(xy, path.tolist())) + "Z" * (fill != "none") for path in paths)
            style = f'fill="{fill}" fill-rule="evenodd" stroke="{colour}" stroke-width="{width * scale:g}"'
            style += f' stroke-dasharray="{" ".join(f"{dash * scale:g}" for dash in dashes)}"' if dashes else ""
            if clip:
                corners = map(xy, frame_round(clip).tolist())
                lines.append(f'<clipPath id="clip-{number}"><path d="M{"L".join(corners)}Z"/></clipPath>')
                style += f' clip-path="url(#clip-{number})"'
            lines.append(f'<path d="{data}" {style} stroke-linejoin="round"/>')
        for text in self.texts:
            # Qt lays small letters out on whole pixels, so they are drawn large and scaled down.
            place = f"translate({xy(text.start)}) rotate({-90 * text.upright}) scale({text.size * scale / 100:g})"
            style = f'font-family="{FONT}" font-size="100" font-weight="{"bold" if text.bold else "normal"}"'
            lines.append(f'<text transform="{place}" {style} fill="{text.colour}">{escape(text.text)}</text>')
        return "\n".join([*lines, "</svg>\n"])
