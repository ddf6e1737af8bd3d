"""The fonts of drawings: one that comes with matplotlib, and the system's own for the letters that it lacks."""

from __future__ import annotations

import warnings
from array import array
from collections.abc import Iterable, Sequence
from contextlib import suppress
from functools import cache, lru_cache
from pathlib import Path
from typing import Any

from ..exchange.files.packages import required

FONT = "DejaVu Sans"

_LIKELY = ("msyh", "yugoth", "meiryo", "msgothic", "malgun", "pingfang", "hiragino", "notosanscjk", "wqy", "droidsans")
"""How the files begin of the usual Chinese, Japanese and Korean fonts on Windows, macOS and Linux."""

_MEASURED_AT = 100  # points: so large that hinting does not count


def font_for(text: str, size: float, bold: bool) -> Any:
    """Matplotlib's properties of a font of `size` points that has the text's letters, as far as any has."""
    return _font((FONT, *fallbacks(text)), size, bold)


@lru_cache(maxsize=256)
def _font(families: tuple[str, ...], size: float, bold: bool) -> Any:
    required("matplotlib", "Drawings")
    from matplotlib.font_manager import FontProperties

    return FontProperties(family=list(families), weight="bold" if bold else "normal", size=size)


@lru_cache(maxsize=4096)
def text_length(text: str, bold: bool) -> float:
    """In units of the font's size."""
    font = font_for(text, _MEASURED_AT, bold)
    from matplotlib.textpath import text_to_path

    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # of letters that no font has
        width, _, _ = text_to_path.get_text_width_height_descent(text, font, ismath=False)
    return float(width) / _MEASURED_AT


def fallbacks(text: str) -> list[str]:
    """The families that it needs besides our own."""
    families = dict.fromkeys(map(_family_with, text))
    return [family for family in families if family is not None and family != FONT]


def missing_letters(texts: Iterable[str]) -> list[str]:
    return sorted({letter for text in texts for letter in text if _family_with(letter) is None})


@lru_cache(maxsize=4096)
def _family_with(letter: str) -> str | None:
    if letter.isascii():
        return FONT
    required("matplotlib", "Drawings")
    from matplotlib.font_manager import fontManager

    if ord(letter) in _letters_in(fontManager.findfont(FONT)):
        return FONT
    for path in _system_fonts():
        if ord(letter) in _letters_in(path) and (family := _registered(path)):
            return family
    return None


@cache
def _system_fonts() -> list[str]:
    """Looked for afresh, since matplotlib's own list is as old as its first run."""
    from matplotlib.font_manager import findSystemFonts

    def rank(path: str) -> tuple[bool, bool, str]:
        name = Path(path).name.lower()
        return not name.startswith(_LIKELY), "regular" not in name, name

    # The Last Resort font claims every letter, and has only a box for each.
    return sorted((path for path in findSystemFonts() if "lastresort" not in path.lower()), key=rank)


@cache
def _letters_in(path: str) -> Sequence[int]:
    from matplotlib.ft2font import FT2Font

    with suppress(OSError, RuntimeError):  # it is damaged, or of pictures
        return array("I", FT2Font(path).get_charmap())
    return ()


@cache
def _registered(path: str) -> str | None:
    """Its family's name, once matplotlib knows it."""
    from matplotlib.font_manager import fontManager

    with suppress(OSError, RuntimeError):  # it has no outlines
        fontManager.addfont(path)
        return str(fontManager.ttflist[-1].name)
    return None
