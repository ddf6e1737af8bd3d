"""How long a search may go on: for a time, or for a number of moves so that it can be repeated."""

from __future__ import annotations

import time
from collections.abc import Callable
from dataclasses import dataclass, field

_MOVES_A_SECOND = 3000  # roughly; it only sets how fine a lattice is worth building


@dataclass
class Budget:
    seconds: float
    steps: int = 0
    """If not 0, it counts and the time does not."""
    is_cancelled: Callable[[], bool] | None = None
    whole_progress: float = 0.0
    """Of the budget that it is a part of, when it began."""
    started: float = field(default_factory=time.monotonic)
    moves: int = 0

    @property
    def progress(self) -> float:
        if self.steps:
            return min(self.moves / self.steps, 1.0)
        return min((time.monotonic() - self.started) / self.seconds, 1.0) if self.seconds > 0 else 1.0

    @property
    def nominal_seconds(self) -> float:
        return self.steps / _MOVES_A_SECOND if self.steps else self.seconds

    def count(self, moves: int) -> None:
        self.moves += moves

    def is_spent(self, share: float = 1.0, moves: int = 0) -> bool:
        if self.is_cancelled is not None and self.is_cancelled():
            return True
        return self.moves + moves >= share * self.steps if self.steps else self.progress >= share

    def part(self, share: float, longest: float = 2.0) -> Budget:
        """From now on. It is short enough to need no cancelling, and so can go to another process."""
        return Budget(
            min(share * self.seconds, longest), max(round(share * self.steps), bool(self.steps)), None, self.progress
        )
