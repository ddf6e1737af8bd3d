"""The part of the nest's panel that holds its stock beyond the first size of sheet."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import Any

from ..core.exchange.dxf.remnants import Remnant, read_remnant
from ..core.messages import Message
from ..core.parameters import LONGEST
from ..core.problems import SheetMetalError
from ..document.properties import DocumentObject
from ..features.nest_stock import SavedStock, SheetSize, Zone
from .file_dialogs import ask_to_open
from .inch_box import show_in_inches
from .needs import need_dxf
from .qt import (
    QtCore,
    QtGui,
    QtWidgets,
    configured,
    connect,
    fit_narrow_dock,
    let_wheel_scroll,
    plain_label,
    quantity_box,
)
from .translation import tell, translate_all, translated, translated_message

_NEW_SHEET, _NEW_COIL, _NEW_ZONE = SheetSize(2000.0, 1000.0), SheetSize(0.0, 1250.0), Zone(0.0, 0.0, 80.0, 40.0)


class StockEditor:
    """`first_quantity` and `first_price` are the first size's, and `widget` lists the rest. Each edit is written."""

    def __init__(self, obj: DocumentObject, changed: Callable[[], object]) -> None:
        self._obj, self._changed = obj, changed
        self._is_closed = False
        self._stock, self._text = SavedStock(), ""
        self.first_quantity = _quantity_box("InStock", None, self._set_first_quantity)
        self.first_price = _price_box("Price", None, self._set_first_price)
        self.widget, self._entries = QtWidgets.QWidget(), QtWidgets.QWidget()
        self._layout = QtWidgets.QVBoxLayout(self.widget)
        self._layout.setContentsMargins(0, 0, 0, 0)
        self._layout.addWidget(self._entries)
        self._layout.addLayout(self._buttons())
        self._notes = configured(plain_label(), objectName="StockNotes")
        self._layout.addWidget(self._notes)
        self._notes.hide()
        self._list_entries()
        self.refresh()

    def refresh(self) -> None:
        """Show the object's stock, unless it came from here."""
        if self._obj.Stock == self._text:
            return
        self._text = self._obj.Stock
        with suppress(SheetMetalError):  # the panel shows why, until an edit replaces it
            self._stock = SavedStock.of(self._obj)
        self.first_quantity.setText(_quantity_text(self._stock.first_quantity))
        self.first_price.setText(_price_text(self._stock.first_price))
        self._list_entries()

    def show_notes(self, messages: Sequence[str]) -> None:
        self._notes.setText("\n\n".join(map(translated_message, messages)))
        self._notes.setVisible(bool(messages))

    def _buttons(self) -> QtWidgets.QGridLayout:
        grid = QtWidgets.QGridLayout()
        choices = (
            ("AddSheet", "Add size", "Another size of sheet", lambda: self._add(self._stock.more_sizes, _NEW_SHEET)),
            ("AddCoil", "Add coil", "A coil, cut to length", lambda: self._add(self._stock.more_sizes, _NEW_COIL)),
            ("AddRemnant", "Add remnant…", "An offcut from a DXF file, which is used first", self._add_remnant),
            ("AddZone", "Add keep-out", "A zone that stays empty", lambda: self._add(self._stock.keep_out, _NEW_ZONE)),
        )
        for index, (name, text, tooltip, add) in enumerate(choices):
            button = configured(QtWidgets.QToolButton(), text=text, objectName=name, toolTip=tooltip)
            fit_narrow_dock(button)
            button.clicked.connect(lambda *_, add=add: add())
            grid.addWidget(button, *divmod(index, 2))
        return grid

    def _list_entries(self) -> None:
        """Afresh, since each editor knows its entry by its place in a list."""
        entries = QtWidgets.QWidget()
        layout = QtWidgets.QVBoxLayout(entries)
        layout.setContentsMargins(0, 0, 0, 0)
        for index, size in enumerate(self._stock.more_sizes):
            self._list_size(layout, index, size)
        for index, remnant in enumerate(self._stock.remnants):
            self._list_remnant(layout, index, remnant)
        for index in range(len(self._stock.keep_out)):
            self._list_zone(layout, index)
        translate_all(entries)
        old: QtWidgets.QAbstractSpinBox
        for old in self._entries.findChildren(QtWidgets.QAbstractSpinBox):
            old.blockSignals(True)  # it gives its value once more as it loses the focus
        self._layout.replaceWidget(self._entries, entries)
        self._entries.hide()
        self._entries.deleteLater()
        self._entries = entries
        entries.setVisible(layout.count() > 0)

    def _list_size(self, layout: Any, index: int, size: SheetSize) -> None:
        sizes, name = self._stock.more_sizes, f"Size{index}"
        remove, width = self._remover(name, sizes, index), self._length_box(name, sizes, index, "width", "Width")
        price = _price_box(f"{name}Price", size.price, partial(self._set, sizes, index, "price"))
        if not size.length:
            layout.addLayout(_row("Coil", width, remove))
            layout.addLayout(_row("Price of a metre", price))
            return
        quantity = _quantity_box(f"{name}InStock", size.quantity, partial(self._set, sizes, index, "quantity"))
        layout.addLayout(_row("Sheets", quantity, remove))
        layout.addLayout(_row(self._length_box(name, sizes, index, "length", "Length"), "×", width))
        layout.addLayout(_row("Price of a sheet", price))

    def _list_remnant(self, layout: Any, index: int, remnant: Remnant) -> None:
        file = configured(QtWidgets.QLineEdit(Path(remnant.file).name), readOnly=True, frame=False, cursorPosition=0)
        file.setToolTip("Its shape is kept in the document")
        fit_narrow_dock(file)
        layout.addLayout(_row("Remnant", file, self._remover(f"Remnant{index}", self._stock.remnants, index)))
        layout.addWidget(configured(plain_label(_metal_of(remnant)), objectName=f"Remnant{index}Metal"))

    def _list_zone(self, layout: Any, index: int) -> None:
        zones, name = self._stock.keep_out, f"Zone{index}"
        box = partial(self._length_box, name, zones, index)
        layout.addLayout(_row("Keep-out zone", self._remover(name, zones, index)))
        layout.addLayout(_row(box("length", "Length"), "×", box("width", "Width")))
        layout.addLayout(_row("X", box("x", "From the left edge"), "Y", box("y", "From the bottom edge")))

    def _length_box(self, name: str, entries: list[Any], index: int, key: str, tooltip: str) -> Any:
        box = quantity_box()
        value = float(getattr(entries[index], key))
        for setting, given in (("unit", "mm"), ("minimum", min(value, 0.0)), ("maximum", LONGEST), ("rawValue", value)):
            box.setProperty(setting, given)
        box.setObjectName(name + key.capitalize())
        box.setToolTip(tooltip)
        box.setButtonSymbols(QtWidgets.QAbstractSpinBox.ButtonSymbols.NoButtons)  # two must fit side by side
        fit_narrow_dock(box)
        let_wheel_scroll(box)
        show_in_inches(box, value)
        untouched = box.property("text")

        def typed(length: float) -> None:
            """As it loses the focus, it reads its own text again, which would round a value that nobody has touched."""
            self._set(entries, index, key, value if box.property("text") == untouched else length)

        connect(box, "valueChanged(double)", typed)
        return box

    def _remover(self, name: str, entries: list[Any], index: int) -> QtWidgets.QToolButton:
        button = configured(QtWidgets.QToolButton(), objectName=f"Remove{name}", autoRaise=True)
        button.setIcon(button.style().standardIcon(QtWidgets.QStyle.StandardPixmap.SP_TitleBarCloseButton))
        button.setToolTip("Take it out of the stock")
        button.clicked.connect(lambda *_: self._remove(entries, index))
        return button

    def _add(self, entries: list[Any], entry: Any) -> None:
        entries.append(entry)
        self._list_entries()
        self._write()

    def _add_remnant(self) -> None:
        try:
            need_dxf()
            if (path := ask_to_open("Remnant", self._obj.Document, ["DXF (*.dxf *.DXF)"])) is not None:
                self._add(self._stock.remnants, read_remnant(path))
        except SheetMetalError as error:
            tell("Remnant", error.message)

    def _remove(self, entries: list[Any], index: int) -> None:
        del entries[index]
        self._list_entries()
        self._write()

    def _set(self, entries: list[Any], index: int, key: str, value: float | None) -> None:
        entries[index] = entries[index]._replace(**{key: value})
        self._write()

    def _set_first_quantity(self, quantity: int | None) -> None:
        self._stock.first_quantity = quantity
        self._write()

    def _set_first_price(self, price: float | None) -> None:
        self._stock.first_price = price
        self._write()

    def _write(self) -> None:
        if not self._is_closed and self._obj.Stock != self._stock.text:
            self._obj.Stock = self._text = self._stock.text
            self._changed()

    def close(self) -> None:
        """A spin box that loses the focus gives its value once more, which must not outlive a Cancel."""
        self._is_closed = True


def _quantity_box(name: str, quantity: int | None, changed: Callable[[int | None], None]) -> QtWidgets.QLineEdit:
    """Not a spin box, which cannot be left empty."""
    box = configured(QtWidgets.QLineEdit(), objectName=name, placeholderText="Any number")
    box.setToolTip("How many such sheets there are; empty for any number")
    box.setValidator(QtGui.QRegularExpressionValidator(QtCore.QRegularExpression("[0-9]{0,6}"), box))
    box.setText(_quantity_text(quantity))
    box.textEdited.connect(lambda text: changed(int(text) if text else None))
    fit_narrow_dock(box)
    return box


def _quantity_text(quantity: int | None) -> str:
    return "" if quantity is None else str(quantity)


def _price_box(name: str, price: float | None, changed: Callable[[float | None], None]) -> QtWidgets.QLineEdit:
    box = configured(QtWidgets.QLineEdit(_price_text(price)), objectName=name, placeholderText="None")
    box.setToolTip("Of a sheet, or of a metre of coil. If each size has one, they are chosen by price and not by area")
    pattern = QtCore.QRegularExpression("[0-9]{0,9}([.,][0-9]{0,2})?")
    box.setValidator(QtGui.QRegularExpressionValidator(pattern, box))
    box.textEdited.connect(lambda text: changed(float(text.replace(",", ".")) if text.strip(".,") else None))
    fit_narrow_dock(box)
    return box


def _price_text(price: float | None) -> str:
    return "" if price is None else f"{price:.2f}".replace(".", QtCore.QLocale().decimalPoint())


def _metal_of(remnant: Remnant) -> str:
    material = remnant.material or translated("No material stated")
    if remnant.thickness is None:
        return translated_message(Message("{material}, no thickness stated", material=material))
    return translated_message(Message("{material}, {thickness:.4g} mm", material=material, thickness=remnant.thickness))


def _row(*members: Any) -> QtWidgets.QHBoxLayout:
    """Of widgets and texts. The editors share the room."""
    row = QtWidgets.QHBoxLayout()
    for member in members:
        is_editor = isinstance(member, QtWidgets.QAbstractSpinBox | QtWidgets.QLineEdit)
        row.addWidget(QtWidgets.QLabel(member) if isinstance(member, str) else member, int(is_editor))
    return row
