"""Qt through FreeCAD's shim, and where its versions differ."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import FreeCADGui
from PySide import QtCore, QtGui

try:
    from PySide import QtWidgets
except ImportError:  # 0.20 keeps the widgets in QtGui
    QtWidgets = QtGui

__all__ = ["QtCore", "QtGui", "QtWidgets", "connect", "plain_label", "tell"]


def connect(widget: Any, signature: str, slot: Callable[..., None]) -> None:
    """By signature, since PySide knows FreeCAD's own widgets only by their base class."""
    QtCore.QObject.connect(widget, QtCore.SIGNAL(signature), slot)


def plain_label(text: str = "") -> Any:
    """A wrapping label in which a user's `<b>` stays as typed."""
    label = QtWidgets.QLabel(text)
    label.setTextFormat(QtCore.Qt.PlainText)
    label.setWordWrap(True)
    return label


def tell(title: str, text: str) -> None:
    box = QtWidgets.QMessageBox(QtWidgets.QMessageBox.Warning, title, text, parent=FreeCADGui.getMainWindow())
    box.setTextFormat(QtCore.Qt.PlainText)
    box.setAttribute(QtCore.Qt.WA_DeleteOnClose)
    box.open()
