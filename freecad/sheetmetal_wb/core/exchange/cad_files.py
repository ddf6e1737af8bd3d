"""The kinds of CAD file that we read, and a first look at one before the kernel gets it."""

from __future__ import annotations

import re
import zipfile
from enum import Enum, auto
from pathlib import Path

from ..problems import SheetMetalError
from .cells import bad_file, read_bytes


class Format(Enum):
    STEP = auto()
    STEP_ASSEMBLY = auto()
    IGES = auto()
    BREP = auto()
    FREECAD = auto()


SUFFIXES = {
    ".step": Format.STEP,
    ".stp": Format.STEP,
    ".iges": Format.IGES,
    ".igs": Format.IGES,
    ".brep": Format.BREP,
    ".brp": Format.BREP,
    ".fcstd": Format.FREECAD,
}

LARGEST_FILE = 1_000_000_000  # bytes, also of a document once unpacked

_ENDINGS = {
    Format.STEP: re.compile(rb"END-ISO-10303-21", re.IGNORECASE),
    Format.IGES: re.compile(rb"S *\d+G *\d+D *\d+P *\d+"),
    Format.BREP: re.compile(rb"\*\s+[-+]\d+ \d+"),
}
_ASSEMBLY = re.compile(rb"NEXT_ASSEMBLY_USAGE_OCCURRENCE\s*\(")


def checked_format(path: Path) -> Format:
    """Refuses a file that is missing, empty or cut short: the kernel would read a part of it without a word."""
    content = read_bytes(path, LARGEST_FILE)
    kind = SUFFIXES.get(path.suffix.lower())
    if kind is None:
        raise bad_file(path.name, "is not a STEP, IGES, BREP or FCStd file. Export the part as STEP.")
    if not content.strip():
        raise bad_file(path.name, "is empty. Export or download it again.")
    if kind is not Format.FREECAD and content.startswith((b"\xef\xbb\xbf", b"\xff\xfe", b"\xfe\xff")):
        raise bad_file(
            path.name, "was saved by a text editor with a byte-order mark. Save it as plain ASCII, or export it again."
        )
    if not (zipfile.is_zipfile(path) if kind is Format.FREECAD else _ENDINGS[kind].search(content[-4096:])):
        raise bad_file(path.name, f"is cut short, or is no {kind.name} file. Export or download it again.")
    if kind is Format.FREECAD and _unpacked_size(path) > LARGEST_FILE:
        raise bad_file(path.name, f"unpacks to more than {LARGEST_FILE // 10**6} MB. Save its sheet metal parts alone.")
    return Format.STEP_ASSEMBLY if kind is Format.STEP and _ASSEMBLY.search(content) else kind


def _unpacked_size(path: Path) -> int:
    try:
        with zipfile.ZipFile(path) as archive:
            return sum(member.file_size for member in archive.infolist())
    except zipfile.BadZipFile as error:
        raise unreadable(path) from error


def unreadable(path: Path) -> SheetMetalError:
    return bad_file(path.name, "is damaged, or holds no solid or faces. Export it again, as solids.")
