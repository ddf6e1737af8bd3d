"""How far a long piece of work has come, for whoever is waiting for it."""

from __future__ import annotations

from collections.abc import Callable
from contextvars import ContextVar

listener: ContextVar[Callable[[float], None] | None] = ContextVar("listener", default=None)
"""It may raise an error to cancel the work."""


def report(share: float) -> None:
    if hear := listener.get():
        hear(share)
