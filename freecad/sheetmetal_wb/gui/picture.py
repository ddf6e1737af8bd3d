"""A widget that shows filled outlines, fitted to its size, with Y up."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import Any

from .qt import QtCore, QtGui, QtWidgets


def outline_path(loops: Iterable[Iterable[complex]]) -> Any:
    path = QtGui.QPainterPath()
    for loop in loops:
        path.addPolygon(QtGui.QPolygonF([QtCore.QPointF(point.real, point.imag) for point in loop]))
        path.closeSubpath()
    return path


class Picture(QtWidgets.QWidget):  # type: ignore[misc]
    layers: Sequence[tuple[Any, Any]] = ()

    def show_layers(self, layers: Sequence[tuple[Any, Any]]) -> None:
        """Paths, each with its colour."""
        self.layers = layers
        self.setMinimumHeight(170)
        self.update()

    def paintEvent(self, _event: Any) -> None:
        box = QtCore.QRectF()
        for path, _ in self.layers:
            box = box.united(path.boundingRect())
        if box.isEmpty():
            return
        painter, scale = QtGui.QPainter(self), min((self.width() - 4) / box.width(), (self.height() - 4) / box.height())
        painter.setRenderHint(QtGui.QPainter.Antialiasing)
        painter.translate(self.width() / 2, self.height() / 2)
        painter.scale(scale, -scale)
        painter.translate(-box.center())
        painter.setPen(QtGui.QPen(QtGui.QColor("#1c2733"), 0))
        for path, colour in self.layers:
            painter.setBrush(colour)
            painter.drawPath(path)
        painter.end()
