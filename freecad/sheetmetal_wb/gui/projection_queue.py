"""TechDraw drops an edit that comes while a view is being projected in its thread, so such an edit waits its turn."""

from __future__ import annotations

from collections.abc import Callable

from .qt import QtCore

_INTERVAL = 50  # ms
_QUIET_LOOKS = 2  # a thread's end is told by an event, and starts another thread that looks for faces

_started: set[str] = set()
"""The views that may still be in their threads, by their full names."""

_waiting: dict[str, Callable[[], None]] = {}


def project_in_turn(name: str, project: Callable[[], None]) -> None:
    is_watching = bool(_started or _waiting)
    if name in _started or (not is_watching and _is_busy()) or _waiting:
        _waiting[name] = project
    else:
        _started.add(name)
        project()
    if not is_watching:
        _look_later(0)


def is_projecting() -> bool:
    return bool(_started or _waiting) or _is_busy()


def _is_busy() -> bool:
    return bool(QtCore.QThreadPool.globalInstance().activeThreadCount())


def _look_later(quiet_looks: int) -> None:
    QtCore.QTimer.singleShot(_INTERVAL, lambda: _look(quiet_looks))


def _look(quiet_looks: int) -> None:
    quiet_looks = 0 if _is_busy() else quiet_looks + 1
    if quiet_looks < _QUIET_LOOKS:
        _look_later(quiet_looks)
        return
    due = dict(_waiting)
    _waiting.clear()
    _started.clear()
    _started.update(due)
    if due:
        _look_later(0)
    for project in due.values():
        project()
