"""A progress dialog with Cancel, for unfolding or planning that takes a while."""

from __future__ import annotations

import time
from collections.abc import Iterator
from contextlib import contextmanager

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
def cancellable(label: str | None = None) -> Iterator[None]:
    """With a `label`, the work is not unfolding, and has a dialog of its own."""
    dialog: QtWidgets.QProgressDialog | None = None
    start: float | None = None

    def hear(share: float) -> None:
        nonlocal dialog, start
        if not share or start is None:  # each part starts from nothing
            start = time.monotonic()
        if time.monotonic() - start < PATIENCE:
            return
        if dialog is None:
            dialog = _progress_dialog(label or "Unfolding…")
        dialog.setValue(min(round(100 * share), 99))  # at 100 it would close itself
        QtWidgets.QApplication.processEvents()
        if dialog.wasCanceled():
            raise SheetMetalError(Code.CANCELLED, "Unfolding was cancelled. Choose the command again to start afresh.")

    token = progress.listener.set(hear if label else progress.listener.get() or hear)
    try:
        yield
    finally:
        progress.listener.reset(token)
        if dialog is not None:
            dialog.hide()
            dialog.deleteLater()


def _progress_dialog(label: str) -> QtWidgets.QProgressDialog:
    dialog = QtWidgets.QProgressDialog(translated(label), translated("Cancel"), 0, 100, FreeCADGui.getMainWindow())
    dialog.setWindowModality(QtCore.Qt.WindowModality.WindowModal)
    dialog.show()
    return dialog
