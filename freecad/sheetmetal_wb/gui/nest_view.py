"""All sheets of a nest, drawn large over FreeCAD's main area."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from itertools import accumulate
from typing import Any

import FreeCADGui

from ..core.drawings.nested_sheet import stock_loops
from ..core.exchange.dxf.blanks import Group
from ..core.geometry.loop import Loop
from ..core.geometry.segment import Move
from ..core.messages import Message
from ..core.nesting.job import Board, Item, Stock, share_used
from ..core.problems import counted
from .picture import outline_path
from .qt import QtCore, QtGui, QtWidgets, configured
from .translation import translated, translated_message

_MARGIN = 12  # pixels around each sheet
_CAPTION_LINES = 2
_MOST_CAPTIONED = 24  # sheets; more have no room for words
_MOST_COLUMNS = 60
_CHORD_ERROR = 0.2  # mm by which an arc may be off
_COIL_SHOWN = 2  # widths, of a coil with nothing on it
_PAPER, _INK, _METAL, _KEEP_OUT = "#ffffff", "#1c2733", "#e3e8ec", "#e5484d"
_PART_COLOURS = ("#fca53c", "#64b5f6", "#81c784", "#ce93d8", "#fff176", "#4dd0e1", "#bcaaa4", "#f48fb1")


class NestView(QtWidgets.QWidget):
    """It covers the documents' views, and keeps their size."""

    def __init__(self) -> None:
        area: Any = FreeCADGui.getMainWindow().findChild(QtWidgets.QMdiArea)
        super().__init__(area)
        configured(self, objectName="NestView")
        self.boards: list[Board] = []
        """Those of the layout; none while only the stock is shown."""
        self._heading = ""
        self._sheets: list[tuple[Board, list[str]]] = []
        self._looks: dict[Item, tuple[QtGui.QPainterPath, QtGui.QColor]] = {}
        self._covered = area.viewport()
        self._covered.installEventFilter(self)
        self.setGeometry(self._covered.geometry())

    def eventFilter(self, watched: Any, event: Any) -> bool:
        if event.type() == QtCore.QEvent.Type.Resize:
            self.setGeometry(watched.geometry())
        return False

    def show_stock(self, stocks: Sequence[Stock]) -> None:
        boards = [Board(stock, [], _COIL_SHOWN * stock.width) for stock in stocks]
        self.boards, self._sheets = [], [(board, _stock_caption(board.stock)) for board in boards]
        self._heading = translated("This is the stock. Press Search to lay the parts out on it.")
        self.update()

    def show_layout(self, groups: Sequence[Group], heading: str) -> None:
        placed = [(group, board) for group in groups for board in group.layout.boards]
        boards = [board for _, board in placed]
        if (boards, heading) == (self.boards, self._heading):
            return
        items = [blank.item for group in groups for blank in group.blanks]
        if items != list(self._looks):
            self._looks = {item: (_path(item.region.loops), _colour(index)) for index, item in enumerate(items)}
        self.boards, self._heading = boards, heading
        self._sheets = [
            (board, _caption(number, board, group if len(groups) > 1 else None))
            for number, (group, board) in enumerate(placed, 1)
        ]
        self.update()

    def paintEvent(self, _event: Any) -> None:
        painter = QtGui.QPainter(self)
        painter.fillRect(self.rect(), QtGui.QColor(_PAPER))
        painter.setRenderHint(QtGui.QPainter.RenderHint.Antialiasing)
        painter.setPen(QtGui.QPen(QtGui.QColor(_INK), 0))
        line = self.fontMetrics().height()
        top = line + 2 * _MARGIN
        painter.drawText(QtCore.QRect(0, 0, self.width(), top), QtCore.Qt.AlignmentFlag.AlignCenter, self._heading)
        if self._sheets:
            self._paint_sheets(painter, top, line)
        painter.end()

    def _paint_sheets(self, painter: QtGui.QPainter, top: int, line: int) -> None:
        """All to one scale, in as many columns as make them largest."""
        count = len(self._sheets)
        lines, margin = (_CAPTION_LINES, _MARGIN) if count <= _MOST_CAPTIONED else (0, 1)
        length = max(_length(board) for board, _ in self._sheets)
        widths = [board.stock.width for board, _ in self._sheets]
        below = margin + lines * line

        def row_widths(columns: int) -> list[float]:
            return [max(widths[first : first + columns]) for first in range(0, count, columns)]

        def scale_in(columns: int) -> float:
            rows = row_widths(columns)
            across = (self.width() / columns - 2 * margin) / length
            return min(across, (self.height() - top - below * len(rows)) / sum(rows))

        columns = max(range(1, min(count, _MOST_COLUMNS) + 1), key=scale_in)
        scale, pitch = scale_in(columns), self.width() / columns
        ends = list(accumulate(scale * width + below for width in row_widths(columns)))
        start = (top + self.height() - ends[-1]) / 2
        for index, (board, caption) in enumerate(self._sheets):
            row, column = divmod(index, columns)
            left, bottom = (column + 0.5) * pitch - scale * length / 2, start + ends[row] - below
            self._paint_board(painter, board, QtGui.QTransform(scale, 0, 0, -scale, left, bottom))
            room = round((pitch + scale * length) / 2)
            for number, text in enumerate(caption[:lines], 1):
                fitted = self.fontMetrics().elidedText(text, QtCore.Qt.TextElideMode.ElideRight, room)
                painter.drawText(QtCore.QPointF(left, bottom + number * line), fitted)

    def _paint_board(self, painter: QtGui.QPainter, board: Board, to_screen: QtGui.QTransform) -> None:
        painter.setTransform(to_screen)
        zones = board.stock.keep_out
        painter.setBrush(QtGui.QColor(_METAL))
        painter.drawPath(_path(loop for loop in stock_loops(board) if loop not in zones))
        painter.setBrush(QtGui.QColor(_KEEP_OUT))
        for zone in zones:
            painter.drawPath(_path([zone]))
        for item, move in board.placements:
            path, colour = self._looks[item]
            painter.setTransform(_transform(move) * to_screen)
            painter.setBrush(colour)
            painter.drawPath(path)
        painter.resetTransform()

    def remove(self) -> None:
        self._covered.removeEventFilter(self)
        self.hide()
        self.deleteLater()


def _path(loops: Iterable[Loop]) -> QtGui.QPainterPath:
    return outline_path(loop.points(_CHORD_ERROR) for loop in loops)


def _colour(index: int) -> QtGui.QColor:
    return QtGui.QColor(_PART_COLOURS[index % len(_PART_COLOURS)])


def _transform(move: Move) -> QtGui.QTransform:
    origin = move.point(0j)
    x, y = move.point(1 + 0j) - origin, move.point(1j) - origin
    return QtGui.QTransform(x.real, x.imag, y.real, y.imag, origin.real, origin.imag)


def _length(board: Board) -> float:
    return board.used_length if board.stock.is_coil else board.stock.length


def _size(length: float, width: float) -> Message:
    return Message("{length:g} mm × {width:g} mm", length=round(length, 1), width=round(width, 1))


def with_price(figures: Message, price: float | None) -> Message:
    return figures if price is None else Message("{figures}, price {price:.2f}", figures=figures, price=price)


def _stock_caption(stock: Stock) -> list[str]:
    size = _size(stock.length, stock.width)
    if stock.shape:
        return [translated_message(Message("Remnant {file}", file=stock.name)), translated_message(size)]
    if stock.is_coil:
        width = Message("{width:g} mm wide", width=stock.width)
        if stock.price is not None:
            width = Message("{width}, price {price:.2f} a metre", width=width, price=stock.price)
        return [translated("Coil"), translated_message(width)]
    sheets = "Any number of sheets" if stock.count is None else counted(stock.count, "sheet")
    return [translated_message(sheets), translated_message(with_price(size, stock.price))]


def _caption(number: int, board: Board, group: Group | None) -> list[str]:
    """`group` is given where the sheets differ in material or thickness."""
    parts = counted(len(board.placements), "part")
    use = Message("Sheet {number}: {parts}, {share:.0%} used", number=number, parts=parts, share=share_used([board]))
    size = _size(_length(board), board.stock.width)
    if board.stock.shape:
        words = [size, Message("remnant {file}", file=board.stock.name)]
    else:
        words = [with_price(size, board.price)]
    if group and group.thickness:
        words.append(Message("{thickness:.4g} mm {material}", thickness=group.thickness, material=group.material))
    return [translated_message(use), ", ".join(map(translated_message, words))]
