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

    def fitting(self) -> Any:
        """From the outlines' coordinates to the widget's."""
        box = QtCore.QRectF()
        for path, _ in self.layers:
            box = box.united(path.boundingRect())
        scale = min((self.width() - 12) / max(box.width(), 1e-6), (self.height() - 12) / max(box.height(), 1e-6))
        middle = QtGui.QTransform().translate(self.width() / 2, self.height() / 2)
        return middle.scale(scale, -scale).translate(-box.center().x(), -box.center().y())

    def paint_over(self, painter: Any) -> None:
        """Whatever else it shows."""

    def paintEvent(self, _event: Any) -> None:
        painter = QtGui.QPainter(self)
        painter.setRenderHint(QtGui.QPainter.Antialiasing)
        painter.setTransform(self.fitting())
        painter.setPen(QtGui.QPen(QtGui.QColor("#1c2733"), 0))
        for path, colour in self.layers:
            painter.setBrush(colour)
            painter.drawPath(path)
        self.paint_over(painter)
        painter.end()
