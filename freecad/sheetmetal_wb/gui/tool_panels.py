"""Task panels that change no document: checks, DXF presets and the test bend."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress
from dataclasses import asdict
from typing import Any

import FreeCADGui

from ..core.checks.check import check
from ..core.checks.rules import Rules
from ..core.exchange.dxf_options import DxfOptions
from ..core.materials.trial_bend import TrialBend
from ..core.problems import NOWHERE, Notice, SheetMetalError, counted
from ..features.exporting import current_sheet, is_flat_pattern
from ..features.properties import DocumentObject
from ..resources import icon
from .highlight import Highlight
from .macro import call, record
from .qt import QtCore, QtGui, QtWidgets, plain_label
from .selection import is_sketch, selected
from .settings_form import SettingsForm
from .translation import translate_all, translated_message


class ToolPanel:
    def __init__(self, name: str, title: str, *widgets: Any) -> None:
        self.form = QtWidgets.QWidget(objectName="SheetMetalPanel", windowTitle=title)
        self.form.setWindowIcon(QtGui.QIcon(icon(name)))
        layout = QtWidgets.QVBoxLayout(self.form)
        for widget in widgets:
            layout.addWidget(widget)
        translate_all(self.form)

    def getStandardButtons(self) -> Any:
        button = QtWidgets.QDialogButtonBox.Close
        return button if hasattr(button, "value") else int(button)  # Qt 6 has true enums

    def reject(self) -> bool:
        FreeCADGui.Control.closeDialog()
        return True


class AwaitPart(ToolPanel):
    """For a command that came before its selection."""

    def __init__(self, name: str, title: str, go_on: Callable[[], None]) -> None:
        super().__init__(name, title, plain_label("Click the part, or an edge or face of it."))
        self._go_on = go_on
        FreeCADGui.Selection.addObserver(self)

    def addSelection(self, *_: object) -> None:
        if not all(is_sketch(obj) for obj, _ in selected()):
            QtCore.QTimer.singleShot(0, lambda: self.reject() and self._go_on())

    def reject(self) -> bool:
        FreeCADGui.Selection.removeObserver(self)
        return super().reject()


class CheckPanel(ToolPanel):
    def __init__(self, part: DocumentObject) -> None:
        self.part, (self.sheet, self.name) = part, current_sheet(part)
        self.shown = part.Source if is_flat_pattern(part) else part
        self.highlight, self.figures = Highlight(), plain_label()
        self.faults: list[Notice] = []
        self.list = QtWidgets.QListWidget(objectName="Faults", wordWrap=True, alternatingRowColors=True)
        self.list.setToolTip("Click one to see where it is")
        self.list.setHorizontalScrollBarPolicy(QtCore.Qt.ScrollBarAlwaysOff)
        self.list.setMinimumHeight(220)
        self.list.currentRowChanged.connect(self._show_place)
        self.figures.setObjectName("Figures")
        self.rules = SettingsForm(Rules, "check_rules", self.update)
        super().__init__("Check", "Check", self.figures, self.list, self.rules.widget)
        self.update()

    def update(self) -> None:
        self.list.clear()
        self.faults = check(self.sheet, self.rules.values())
        self.list.addItems([translated_message(fault.message) for fault in self.faults])
        found = counted(len(self.faults), "fault") if self.faults else "no faults"
        self.figures.setText(f"{self.name}, in {self.sheet.material.name}: {found}.")

    def _show_place(self, row: int) -> None:
        self.highlight.show(self.shown, self.faults[row].place if 0 <= row < len(self.faults) else NOWHERE)

    def reject(self) -> bool:
        self.highlight.clear()
        limits = {key: value for key, value in asdict(self.rules.values()).items() if value != getattr(Rules(), key)}
        record(call("check", self.part, **limits))
        return super().reject()


class DxfPresetsPanel(ToolPanel):
    def __init__(self) -> None:
        self.options = SettingsForm(DxfOptions, "dxf_presets")
        hint = plain_label("Each saved preset is a file type in the export dialog. Default is the first.")
        super().__init__("DxfPresets", "DXF presets", hint, self.options.widget)


class TestBendPanel(ToolPanel):
    def __init__(self) -> None:
        self.sizes, self.figures = SettingsForm(TrialBend, changed=self.update), plain_label()
        self.figures.setObjectName("Figures")
        super().__init__("TestBend", "Test bend", self.sizes.widget, self.figures)
        self.update()

    def update(self) -> None:
        try:
            self.figures.setText(f"K-factor: {self.sizes.values().k_factor:.3f}")
        except SheetMetalError as error:
            self.figures.setText(translated_message(error.message))

    def reject(self) -> bool:
        with suppress(SheetMetalError):  # measurements that give no K-factor are not worth recording
            sizes = self.sizes.values()
            record(f"{call('k_factor_from_test_bend', **asdict(sizes))}  # {sizes.k_factor:.3f}")
        return super().reject()
