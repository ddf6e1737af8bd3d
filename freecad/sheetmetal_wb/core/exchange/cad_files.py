"""The kinds of CAD file that we read, and a first look at one before the kernel gets it."""

from __future__ import annotations

import re
import zipfile
from enum import Enum, auto
from pathlib import Path

from ..problems import Code, SheetMetalError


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

_ENDINGS = {
    Format.STEP: re.compile(rb"END-ISO-10303-21", re.IGNORECASE),
    Format.IGES: re.compile(rb"S *\d+G *\d+D *\d+P *\d+"),
    Format.BREP: re.compile(rb"\*\s+[-+]\d+ \d+"),
}
_ASSEMBLY = re.compile(rb"NEXT_ASSEMBLY_USAGE_OCCURRENCE\s*\(")


def checked_format(path: Path) -> Format:
    """Refuses a file that is missing, empty or cut short: the kernel would read a part of it without a word."""
    try:
        content = path.read_bytes()
    except OSError as error:
        raise _bad(path, f"cannot be opened: {error.strerror}. Check its name and folder.") from error
    kind = SUFFIXES.get(path.suffix.lower())
    if kind is None:
        raise _bad(path, "is not a STEP, IGES, BREP or FCStd file. Export the part as STEP.")
    if not content.strip():
        raise _bad(path, "is empty. Export or download it again.")
    if kind is not Format.FREECAD and content.startswith((b"\xef\xbb\xbf", b"\xff\xfe", b"\xfe\xff")):
        raise _bad(
            path, "was saved by a text editor with a byte-order mark. Save it as plain ASCII, or export it again."
        )
    if not (zipfile.is_zipfile(path) if kind is Format.FREECAD else _ENDINGS[kind].search(content[-4096:])):
        raise _bad(path, f"is cut short, or is no {kind.name} file. Export or download it again.")
    return Format.STEP_ASSEMBLY if kind is Format.STEP and _ASSEMBLY.search(content) else kind


def unreadable(path: Path) -> SheetMetalError:
    return _bad(path, "is damaged, or holds no solid or faces. Export it again, as solids.")


def _bad(path: Path, text: str) -> SheetMetalError:
    return SheetMetalError(Code.BAD_FILE, f"{path.name} {text}")
