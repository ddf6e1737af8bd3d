"""A progress dialog with Cancel, for unfolding that takes a while."""

from __future__ import annotations

import time
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import FreeCADGui

from ..core import progress
from ..core.problems import Code, SheetMetalError
from .qt import QtCore, QtWidgets
from .translation import translated

PATIENCE = 1.0
"""In seconds, before the dialog shows."""


def is_waiting() -> bool:
    return progress.listener.get() is not None


@contextmanager
def cancellable() -> Iterator[None]:
    dialogs: list[Any] = []
    starts: list[float] = []

    def hear(share: float) -> None:
        if not share or not starts:
            starts.append(time.monotonic())
        if time.monotonic() - starts[-1] < PATIENCE:
            return
        if not dialogs:
            words = (translated("Unfolding…"), translated("Cancel"))
            dialogs.append(QtWidgets.QProgressDialog(*words, 0, 100, FreeCADGui.getMainWindow()))
            dialogs[0].setWindowModality(QtCore.Qt.WindowModal)
            dialogs[0].show()
        dialogs[0].setValue(min(round(100 * share), 99))
        QtWidgets.QApplication.processEvents()
        if dialogs[0].wasCanceled():
            raise SheetMetalError(Code.CANCELLED, "Unfolding was cancelled. Choose the command again to start afresh.")

    token = progress.listener.set(progress.listener.get() or hear)
    try:
        yield
    finally:
        progress.listener.reset(token)
        for dialog in dialogs:
            dialog.hide()
            dialog.deleteLater()
