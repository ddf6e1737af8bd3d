"""The nest's table of parts, with the quantity, rotations and priority of each."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any

from ..core.nesting.job import MOST_PARTS
from ..document.parts import is_flat_pattern, name_of
from ..document.properties import DocumentObject
from .qt import QtCore, QtWidgets, configured, let_wheel_scroll
from .translation import translated

_MOST_ROWS = 5  # that the table shows without scrolling
_WIDEST_USUAL = "9999"  # of the values that a column shows whole
_PADDING = 8  # pixels
_NAME, _QUANTITY, _ROTATIONS, _PRIORITY = range(4)  # columns

_QUANTITY_HINT = "How many are cut"
_ROTATIONS_HINT = "Rotations such as 0 180 keep the grain; empty allows any"
_PRIORITY_HINT = "Where stock is short, 1 or high goes first, then 2, 3 and so on, then normal, low and filler"


class OrderTable:
    """Each edit is written at once."""

    def __init__(self, obj: DocumentObject, changed: Callable[[], object]) -> None:
        self._obj, self._changed = obj, changed
        self._rows = range(len(obj.Parts))
        self.widget: Any = configured(QtWidgets.QTableWidget(len(obj.Parts), _PRIORITY + 1), objectName="Parts")
        table = self.widget
        self._add_headings()
        heading = table.horizontalHeader()
        table.verticalHeader().hide()
        rows_height = table.verticalHeader().defaultSectionSize() * min(len(obj.Parts), _MOST_ROWS)
        table.setFixedHeight(heading.sizeHint().height() + rows_height + 2 * table.frameWidth())
        for row, part in enumerate(obj.Parts):
            self._add_row(row, part)
        self.refresh()

    def _add_headings(self) -> None:
        """Short ones, since the task view is about 200 pixels wide on a laptop, and the names need what is left."""
        table, heading = self.widget, self.widget.horizontalHeader()
        table.setHorizontalHeaderLabels([translated(text) for text in ("Part", "Qty", "Angles", "Priority")])
        heading.setHighlightSections(False)  # bold type would not fit
        heading.setMinimumSectionSize(0)
        heading.setSectionResizeMode(_NAME, QtWidgets.QHeaderView.ResizeMode.Stretch)
        for column, hint in ((_QUANTITY, _QUANTITY_HINT), (_ROTATIONS, _ROTATIONS_HINT), (_PRIORITY, _PRIORITY_HINT)):
            title = table.horizontalHeaderItem(column)
            title.setToolTip(translated(hint))
            width = max(heading.fontMetrics().horizontalAdvance(text) for text in (title.text(), _WIDEST_USUAL))
            heading.resizeSection(column, width + _PADDING)

    def _add_row(self, row: int, part: DocumentObject) -> None:
        name = QtWidgets.QTableWidgetItem(name_of(part.Source if is_flat_pattern(part) and part.Source else part))
        name.setFlags(QtCore.Qt.ItemFlag.ItemIsEnabled)
        name.setToolTip(name.text())
        self.widget.setItem(row, _NAME, name)
        count = configured(QtWidgets.QSpinBox(), maximum=MOST_PARTS, objectName=f"Quantity{row}")
        count.setButtonSymbols(QtWidgets.QAbstractSpinBox.ButtonSymbols.NoButtons)
        let_wheel_scroll(count)
        count.valueChanged.connect(lambda _: self._edited())
        self.widget.setCellWidget(row, _QUANTITY, count)
        self.widget.setCellWidget(row, _ROTATIONS, self._text_box(f"Rotations{row}", "any", _ROTATIONS_HINT))
        self.widget.setCellWidget(row, _PRIORITY, self._text_box(f"Priority{row}", "normal", _PRIORITY_HINT))

    def _text_box(self, name: str, usual: str, tooltip: str) -> QtWidgets.QLineEdit:
        box = configured(QtWidgets.QLineEdit(), objectName=name, placeholderText=usual, toolTip=tooltip)
        box.textEdited.connect(lambda _: self._edited())
        return box

    def refresh(self) -> None:
        """Show the object's values."""
        for row in self._rows:
            count = self.widget.cellWidget(row, _QUANTITY)
            count.blockSignals(True)
            count.setValue(_at(self._obj.Quantities, row, 1))
            count.blockSignals(False)
            self.widget.cellWidget(row, _ROTATIONS).setText(_at(self._obj.Rotations, row, ""))
            self.widget.cellWidget(row, _PRIORITY).setText(_at(self._obj.Priorities, row, ""))

    def write(self) -> None:
        self._obj.Quantities = [self.widget.cellWidget(row, _QUANTITY).value() for row in self._rows]
        self._obj.Rotations = self._texts(_ROTATIONS)
        priorities = self._texts(_PRIORITY)
        self._obj.Priorities = priorities if any(priorities) else []

    def _texts(self, column: int) -> list[str]:
        return [self.widget.cellWidget(row, column).text() for row in self._rows]

    def _edited(self) -> None:
        self.write()
        self._changed()


def _at(values: Sequence[Any], row: int, usual: Any) -> Any:
    return values[row] if row < len(values) else usual
