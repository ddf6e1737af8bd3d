"""Where the add-on's icons and data files are."""

from __future__ import annotations

from pathlib import Path

_PACKAGE = Path(__file__).resolve().parent
RESOURCES = _PACKAGE / "data" if (_PACKAGE / "data").is_dir() else _PACKAGE.parents[1] / "resources"
"""A wheel carries them inside the package; a checkout has them at its top."""


EXAMPLES = RESOURCES / "examples" if (RESOURCES / "examples").is_dir() else RESOURCES.parent / "examples"


def icon(name: str) -> str:
    return str(RESOURCES / "icons" / f"{name}.svg")
