"""Objects that each live in a worker, and keep their state from one call to the next."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any

from ..problems import SheetMetalError
from .channel import Shared
from .worker import borrowed, finished, give_back

_member: list[Any] = []
"""In a worker: the object that lives there, if any."""


class WorkerGroup:
    """One member for each of `own`, made as `make(common, own)`. The large arrays of `common` are shared."""

    def __init__(self, make: Callable[[Any, Any], object], common: object, own: Sequence[object]) -> None:
        self._make, self._common, self._own = make, Shared(common), own
        self._workers = [borrowed([make.__module__]) for _ in own]

    def __enter__(self) -> WorkerGroup:
        return self

    def settle(self, is_cancelled: Callable[[], bool]) -> bool:
        """Make the members. False, if that is cancelled before all are there."""
        for worker, own in zip(self._workers, self._own, strict=True):
            worker.submit(_settle, (self._make, self._common, own))
        is_settled = self._results(is_cancelled) is not None
        self._common.remove_files()
        return is_settled

    def run(self, method: str, *arguments: Any) -> list[Any]:
        """Call a method of all members at once, and give their results in order."""
        return self.run_each(method, [arguments] * len(self._workers))

    def run_each(self, method: str, arguments: Sequence[Sequence[Any]]) -> list[Any]:
        """Likewise, but each with arguments of its own."""
        for worker, own in zip(self._workers, arguments, strict=True):
            worker.submit(_call, (method, own))
        return self._results(None) or []

    def _results(self, is_cancelled: Callable[[], bool] | None) -> list[Any] | None:
        for worker in self._workers:
            if not finished([worker], is_cancelled):
                return None
            if isinstance(worker.outcome, SheetMetalError):
                raise worker.outcome
        return [worker.outcome for worker in self._workers]

    def __exit__(self, *_: object) -> None:
        for worker in self._workers:
            if worker.is_usable and not worker.is_busy:
                worker.submit(_leave, ())
                finished([worker])
            give_back(worker)
        self._common.remove_files()


def _settle(make: Callable[[Any, Any], object], common: object, own: object) -> None:
    _member[:] = [make(common, own)]


def _call(method: str, arguments: Sequence[Any]) -> Any:
    return getattr(_member[0], method)(*arguments)


def _leave() -> None:
    _member.clear()
