"""What a remnant's drawing says: its outlines, and notes such as `Material: Brass` anywhere in it.

They are plain texts, since CAD programs drop extended data and keep those, and since anyone can read or type one.
"""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import NamedTuple, TypeVar

from ...geometry.region import Region
from ...geometry.segment import Move
from ...messages import Message
from ...problems import Notice
from ..files.cells import bad_file, plain
from ..files.sizes import typed_length
from .annotation import LETTER_WIDTH, Label
from .layers import Layer
from .reading import read_drawing

_KEY = r"\b(material|thickness|grain)\s*[:=]"
_NOTE = re.compile(rf"{_KEY}(.*?)(?={_KEY}|$)", re.IGNORECASE)
_WITH_THE_TEXT = "along this text"  # so that it stays true if the whole drawing is turned
_GRAINS = {
    **dict.fromkeys(("x", "along x", "along", "horizontal", "none"), 1 + 0j),
    **dict.fromkeys(("y", "along y", "across", "vertical"), 1j),
}
_DIRECTION_DECIMALS = 9  # more are only round-off

_NOTE_HEIGHT = 1 / 40  # of the remnant's longer side
_NOTE_PITCH = 2  # in heights

Value = TypeVar("Value")


class Remnant(NamedTuple):
    """What a DXF file held, turned so that its grain runs along X. Each outline in it is an offcut."""

    file: str
    region: Region
    thickness: float | None
    material: str = ""
    notices: tuple[Notice, ...] = ()
    """What was doubtful in the file."""


class _Note(NamedTuple):
    key: str
    value: str
    label: Label


def notes_for(region: Region, material: str, thickness: float | None) -> list[Label]:
    """Under the outline, where they are in nobody's way."""
    texts = [f"Material: {material}"] if material else []
    texts += [f"Thickness: {round(thickness, 4):g} mm"] if thickness else []
    texts.append(f"Grain: {_WITH_THE_TEXT}")
    left, low, right, high = region.bounds
    height = round(_NOTE_HEIGHT * max(right - left, high - low), 1)
    middle = left + LETTER_WIDTH * height * max(map(len, texts)) / 2
    places = (complex(middle, low - _NOTE_PITCH * height * line) for line in range(1, len(texts) + 1))
    return [Label(Layer.NOTES, text, place, height) for text, place in zip(texts, places, strict=True)]


def read_remnant(path: Path) -> Remnant:
    """A note wins over our extended data, since it is what people see and correct."""
    reading = read_drawing(path)
    if reading.refused:
        raise reading.refused[0]
    notes = list(_notes_in(verdict.label for verdict in reading.verdicts if verdict.label))
    materials = {plain(note.value): note.value for note in notes if note.key == "material"}
    thicknesses = [_thickness(note, path) for note in notes if note.key == "thickness"]
    thicknesses = thicknesses or [round(part.thickness, 4) for part in reading.parts if part.thickness]
    grain = _only((_grain(note, path) for note in notes if note.key == "grain"), path) or 1 + 0j
    region = Region(tuple(loop for part in reading.parts for loop in part.region.loops))
    # The reader warns of a text on a part that it leaves out, but a note is used.
    used = {(note.label.at.real, note.label.at.imag, 0.0) for note in notes}
    return Remnant(
        str(path),
        region if grain == 1 else region.moved(Move(grain.conjugate() / abs(grain))),
        _only(thicknesses, path),
        _only(materials.values(), path) or "",
        tuple(Notice(doubt.code, doubt.message) for doubt in reading.doubts if doubt.place.point not in used),
    )


def _notes_in(labels: Iterable[Label]) -> Iterator[_Note]:
    for label in labels:
        for found in _NOTE.finditer(unicodedata.normalize("NFKC", label.text)):
            if value := " ".join(found[2].split()).strip(" ,;"):
                yield _Note(found[1].lower(), value, label)


def _only(values: Iterable[Value], path: Path) -> Value | None:
    distinct = set(values)
    if len(distinct) > 1:
        fault = "states more than one material, thickness or grain. Give each remnant a file of its own."
        raise bad_file(path.name, fault)
    return next(iter(distinct), None)


def _thickness(note: _Note, path: Path) -> float:
    thickness = typed_length(note.value)
    if thickness is None or thickness <= 0:
        fault = Message("gives its thickness as {text!r}. Write a length there, with its unit.", text=note.value)
        raise bad_file(path.name, fault)
    return round(thickness, 4)


def _grain(note: _Note, path: Path) -> complex:
    """Of its two directions, that to the right or else upward."""
    words = plain(note.value)
    direction = note.label.turn if words == _WITH_THE_TEXT else _GRAINS.get(words)
    if direction is None:
        fault = Message("gives its grain as {text!r}. Write `Grain: X` or `Grain: Y`.", text=note.value)
        raise bad_file(path.name, fault)
    x, y = round(direction.real, _DIRECTION_DECIMALS), round(direction.imag, _DIRECTION_DECIMALS)
    return complex(*max((x, y), (-x, -y)))
