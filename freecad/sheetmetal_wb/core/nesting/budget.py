"""How long a search may go on: for a time, or for a number of moves so that it can be repeated."""

from __future__ import annotations

import time
from collections.abc import Callable
from dataclasses import dataclass, field


@dataclass
class Budget:
    seconds: float
    steps: int = 0
    """If not 0, it counts and the time does not."""
    is_cancelled: Callable[[], bool] | None = None
    whole: Budget | None = None
    """That it is a stage of."""
    on_count: Callable[[], object] | None = None
    """Is told of each round of a search."""
    started: float = field(default_factory=time.monotonic)
    moves: int = 0

    @property
    def progress(self) -> float:
        if self.steps:
            return min(self.moves / self.steps, 1.0)
        return min((time.monotonic() - self.started) / self.seconds, 1.0) if self.seconds > 0 else 1.0

    def nominal_seconds(self, moves_a_second: int) -> float:
        return self.steps / moves_a_second if self.steps else self.seconds

    def count(self, moves: int) -> None:
        self.moves += moves
        if self.on_count:
            self.on_count()
        if self.whole:
            self.whole.count(moves)

    def is_spent(self, share: float = 1.0) -> bool:
        return (self.is_cancelled is not None and self.is_cancelled()) or self.progress >= share

    def stage(self, share: float = 1.0) -> Budget:
        """A share of what is left, from now on."""
        share *= 1 - self.progress
        return Budget(share * self.seconds, self._steps_in(share), self.is_cancelled, self)

    def part(self, share: float, longest: float, moves_a_second: int) -> Budget:
        """A share of all, from now on, for another process. It is too short to need cancelling."""
        return Budget(min(share * self.seconds, longest), min(self._steps_in(share), round(longest * moves_a_second)))

    def _steps_in(self, share: float) -> int:
        return max(round(share * self.steps), 1) if self.steps else 0
