"""What a plan says of certain bends."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass

from ..problems import Notice


@dataclass(frozen=True, kw_only=True)
class Finding(Notice):
    bends: tuple[int, ...] = ()
    """By their numbers."""
    lack: float = 0.0
    """By how many mm a flange is too short, if that is the cause."""
    cracks: bool = False
    """Whether the cause is the material's least radius."""


def listed(numbers: Iterable[int]) -> str:
    return ", ".join(map(str, sorted(set(numbers))))
