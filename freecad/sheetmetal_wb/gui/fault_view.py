"""A blank with its faults marked and numbered. A click on a number picks that fault."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any

from ..core.checks.fault import Fault
from ..core.drawings.fault_picture import BALLOON, COLOURS, METAL, RING, Balloon, balloons
from ..core.geometry.segment import Move
from ..core.sheet.flat import FlatPattern
from .picture import Picture, outline_path
from .qt import QtCore, QtGui, mouse_position

_DEFLECTION = 5e-4  # of the blank's length, between an arc and its chords: less than a pixel
_NUMBER_SIZE = 11  # pixels
_MOST_NUMBERS = 12  # more would hide a blank of this size, so of the rest only the picked one has its number


class FaultView(Picture):
    def __init__(self, picked: Callable[[int], object]) -> None:
        """`picked` is given the index of a fault."""
        super().__init__()
        self.setObjectName("FaultView")
        self._picked = picked
        self._flat: FlatPattern | None = None
        self._faults: Sequence[Fault] = ()
        self._current: int | None = None

    def show_faults(self, flat: FlatPattern, faults: Sequence[Fault], current: int | None) -> None:
        self._faults, self._current = faults, current
        if flat is not self._flat:
            self._flat = flat
            blank = outline_path(loop.points(_DEFLECTION * flat.size[0]) for loop in flat.region.loops)
            bends = outline_path((line.start, line.end) for bend in flat.bends for line in bend.lines)
            self.show_layers([(blank, QtGui.QColor(METAL)), (bends, QtGui.QColor(METAL))])
        self.update()

    def balloons(self) -> list[Balloon]:
        fitting = self.fitting()
        page = Move(complex(fitting.m11()), complex(fitting.dx(), fitting.dy()), mirror=True)
        return balloons(self._faults, page, (0, 0, self.width(), self.height()))

    def paint_over(self, painter: QtGui.QPainter) -> None:
        painter.resetTransform()
        font = painter.font()
        font.setPixelSize(_NUMBER_SIZE)
        painter.setFont(font)
        # The picked one lies on top, and then the worst.
        for balloon in sorted(self.balloons(), key=lambda balloon: (self._is_current(balloon), -balloon.number)):
            self._paint_balloon(painter, balloon)

    def _is_current(self, balloon: Balloon) -> bool:
        return balloon.number - 1 == self._current

    def _has_number(self, balloon: Balloon) -> bool:
        return balloon.number <= _MOST_NUMBERS or self._is_current(balloon)

    def _paint_balloon(self, painter: QtGui.QPainter, balloon: Balloon) -> None:
        colour = QtGui.QColor(COLOURS[balloon.severity])
        painter.setPen(QtGui.QPen(colour, 3.5 if self._is_current(balloon) else 1.2))
        painter.setBrush(QtCore.Qt.BrushStyle.NoBrush)
        for spot in balloon.spots:
            painter.drawEllipse(_point(spot), RING, RING)
        if not self._has_number(balloon):
            return
        start, end = balloon.leader
        painter.drawLine(_point(start), _point(end))
        disc = QtCore.QRectF(balloon.at.real - BALLOON, balloon.at.imag - BALLOON, 2 * BALLOON, 2 * BALLOON)
        painter.setBrush(colour)
        painter.drawEllipse(disc)
        painter.setPen(QtGui.QColor("white"))
        painter.drawText(disc, QtCore.Qt.AlignmentFlag.AlignCenter, str(balloon.number))

    def mousePressEvent(self, event: Any) -> None:
        position = mouse_position(event)
        pointer = complex(position.x(), position.y())
        shown = self.balloons()
        targets = [(balloon.at, balloon.number) for balloon in shown if self._has_number(balloon)]
        targets += [(spot, balloon.number) for balloon in shown for spot in balloon.spots]
        distance, number = min(((abs(at - pointer), number) for at, number in targets), default=(BALLOON, 0))
        if distance < BALLOON:
            self._picked(number - 1)


def _point(at: complex) -> QtCore.QPointF:
    return QtCore.QPointF(at.real, at.imag)
