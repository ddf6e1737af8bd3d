"""Text as single strokes, which a laser can etch as they are. Most CAM programs drop a DXF's text."""

from __future__ import annotations

import unicodedata
from collections.abc import Sequence
from functools import lru_cache

from .annotation import Label

# A letter is a list of strokes, and a stroke a chain of points on a grid, each an X digit and a Y digit.
# X runs from 0 to 4. The baseline is at Y = 2, small letters end at 6, and capitals at 8.
_LETTERS = {
    " ": "",
    "A": "0206284642 0444",
    "B": "02083847463505 3544433202",
    "C": "4738180703123243",
    "D": "02083847433202",
    "E": "48080242 0535",
    "F": "480802 0535",
    "G": "47381807031232434525",
    "H": "0208 4248 0545",
    "I": "1838 2822 1232",
    "J": "4843321203",
    "K": "0208 4804 1542",
    "L": "080242",
    "M": "0208254842",
    "N": "02084248",
    "O": "120307183847433212",
    "P": "02083847463505",
    "Q": "120307183847433212 2442",
    "R": "02083847463505 2542",
    "S": "473818070615354443321203",
    "T": "0848 2822",
    "U": "080312324348",
    "V": "082248",
    "W": "0812263248",
    "X": "0248 0842",
    "Y": "082548 2522",
    "Z": "08480242",
    "a": "16364542 441403123243",
    "b": "08023243453606",
    "c": "461605031242",
    "d": "48421203051646",
    "e": "044445361605031242",
    "f": "48281712 0636",
    "g": "421203051646413010",
    "h": "0802 06364542",
    "i": "162622 1232 2728",
    "j": "263631201001 3738",
    "k": "0802 3603 1442",
    "l": "18282332",
    "m": "0206364542 2622",
    "n": "0206364542",
    "o": "120305163645433212",
    "p": "00063645433202",
    "q": "40461605031242",
    "r": "0602 04263645",
    "s": "4616051434433202",
    "t": "1813223243 0636",
    "u": "0603124246",
    "v": "062246",
    "w": "0612253246",
    "x": "0246 0642",
    "y": "0622 461000",
    "z": "06460242",
    "0": "120307183847433212 1436",
    "1": "172822 1232",
    "2": "0718384746030242",
    "3": "07183847463525 354443321203",
    "4": "32380444",
    "5": "480806364543321203",
    "6": "38180703123243443505",
    "7": "084812",
    "8": "15060718384746351504031232434435",
    "9": "12324347381807061545",
    "!": "2824 2322",
    '"': "1816 3836",
    "#": "1218 3238 0444 0646",
    "$": "4717061535443303 2822",
    "%": "0248 0818170708 3343423233",
    "&": "4216172837360403122244",
    "'": "2826",
    "(": "38161432",
    ")": "18363412",
    "*": "2723 0644 0446",
    "+": "2723 0545",
    ",": "232211",
    "-": "1535",
    ".": "1222231312",
    "/": "0248",
    ":": "2223 2526",
    ";": "232211 2526",
    "<": "470543",
    "=": "0444 0646",
    ">": "074503",
    "?": "07183847462524 2322",
    "@": "343616144447381807031242",
    "[": "38181232",
    "\\": "0842",
    "]": "18383212",
    "^": "162836",
    "_": "0141",
    "`": "1827",
    "{": "38272615242332",
    "|": "2821",
    "}": "18272635242312",
    "~": "05163445",
    "°": "1838361618",
    "×": "1336 1633",
    "ß": "020718283736253544433222",
    "Ø": "120307183847433212 0248",
    "ø": "120305163645433212 0246",
    "Ł": "181242 0426",
    "ł": "18282332 1436",
    "\N{LATIN SMALL LETTER DOTLESS I}": "162622 1232",
}

# Drawn for a small letter. Over a capital they are raised.
_ACCENTS = {
    "\N{COMBINING GRAVE ACCENT}": "1827",
    "\N{COMBINING ACUTE ACCENT}": "2738",
    "\N{COMBINING CIRCUMFLEX ACCENT}": "172837",
    "\N{COMBINING TILDE}": "07183748",
    "\N{COMBINING MACRON}": "1737",
    "\N{COMBINING BREVE}": "08173748",
    "\N{COMBINING DOT ABOVE}": "2728",
    "\N{COMBINING DIAERESIS}": "1718 3738",
    "\N{COMBINING RING ABOVE}": "1737381817",
    "\N{COMBINING DOUBLE ACUTE ACCENT}": "1728 3748",
    "\N{COMBINING CARON}": "182738",
}
_HOOKS = {"\N{COMBINING CEDILLA}": "223110", "\N{COMBINING OGONEK}": "423140"}

_WIDTH, _PITCH = 4, 5.5  # of a letter, and from one to the next, on the grid
_HEIGHT, _MIDDLE = 6, 5  # of a capital, and the Y of its middle
_SMALL_LETTER_TOP, _RAISED = 6, 2


def strokes_of(label: Label) -> list[list[complex]] | None:
    """The pen's paths, in the label's place. None, if the font lacks one of its letters."""
    text = unicodedata.normalize("NFC", label.text)
    letters = [_letter(letter) for letter in text]
    centre = complex(((len(text) - 1) * _PITCH + _WIDTH) / 2, _MIDDLE)
    to_label = label.turn * label.height / _HEIGHT
    strokes = []
    for place, letter in enumerate(letters):
        if letter is None:
            return None
        shift = place * _PITCH - centre
        strokes += [[label.at + (point + shift) * to_label for point in stroke] for stroke in letter]
    return strokes


@lru_cache(maxsize=1024)
def _letter(letter: str) -> Sequence[Sequence[complex]] | None:
    base, *marks = list(unicodedata.normalize("NFD", letter))
    if base == "i" and any(mark in _ACCENTS for mark in marks):
        base = "\N{LATIN SMALL LETTER DOTLESS I}"
    if base not in _LETTERS:
        return None
    strokes = _parsed(_LETTERS[base])
    is_tall = any(point.imag > _SMALL_LETTER_TOP for stroke in strokes for point in stroke)
    for mark in marks:
        if mark in _ACCENTS:
            strokes += _parsed(_ACCENTS[mark], _RAISED if is_tall else 0)
        elif mark in _HOOKS:
            strokes += _parsed(_HOOKS[mark])
        else:
            return None
    return strokes


def _parsed(strokes: str, raised: int = 0) -> list[list[complex]]:
    return [
        [complex(int(x), int(y) + raised) for x, y in zip(stroke[::2], stroke[1::2], strict=True)]
        for stroke in strokes.split()
    ]
