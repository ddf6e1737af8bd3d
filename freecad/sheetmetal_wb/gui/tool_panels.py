"""Task panels that change no document: their base, DXF presets and the test bend."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress
from dataclasses import asdict
from typing import Any

import FreeCADGui

from ..core.exchange.dxf.options import DxfOptions
from ..core.inches import INCH
from ..core.materials.trial_bend import TrialBend
from ..core.problems import SheetMetalError
from ..document.units import uses_inches
from ..resources import icon
from .macro import call, record
from .qt import QtCore, QtGui, QtWidgets, configured, plain_label
from .selection import is_sketch, select, selected
from .settings_form import SettingsForm
from .tasks import TaskPanel
from .translation import translate_all, translated_message

_INCH_STRIP = {"blank": 4, "first_leg": 2.055, "second_leg": 2.055, "thickness": 0.06, "radius": 0.0625}  # in inches


class ToolPanel(TaskPanel):
    def __init__(self, name: str, title: str, *widgets: Any) -> None:
        self.form = configured(QtWidgets.QWidget(), objectName="SheetMetalPanel", windowTitle=title)
        self.form.setWindowIcon(QtGui.QIcon(icon(name)))
        layout = QtWidgets.QVBoxLayout(self.form)
        for widget in widgets:
            layout.addWidget(widget)
        translate_all(self.form)

    def getStandardButtons(self) -> Any:
        button: Any = QtWidgets.QDialogButtonBox.StandardButton.Close
        return button if hasattr(button, "value") else int(button)  # Qt 6 has true enums

    def give_up(self) -> None:
        """Without recording the values, which went with the widgets."""
        super().reject()


class AwaitPart(ToolPanel):
    """For a command that came before its selection."""

    def __init__(self, name: str, title: str, go_on: Callable[[], None]) -> None:
        super().__init__(name, title, plain_label("Click the part, or an edge or face of it."))
        self._go_on = go_on
        self._sketches = [(obj, picks) for obj, picks in selected() if is_sketch(obj)]
        FreeCADGui.Selection.addObserver(self)

    def addSelection(self, *_: object) -> None:
        if self.is_in_front() and not all(is_sketch(obj) for obj, _ in selected()):
            self.close()
            QtCore.QTimer.singleShot(0, self._resume)

    def _resume(self) -> None:
        self.dismiss()
        picked = [(obj, picks) for obj, picks in selected() if is_sketch(obj)]
        if self._sketches and not picked:  # a plain click has taken their place
            select([*selected(), *self._sketches])
        self._go_on()

    def close(self) -> None:
        FreeCADGui.Selection.removeObserver(self)


class DxfPresetsPanel(ToolPanel):
    def __init__(self) -> None:
        self.options = SettingsForm(DxfOptions, "dxf_presets")
        hint = plain_label(
            "Each saved preset is a file type in the export dialog. Default is the first, or Inch for inch users."
        )
        super().__init__("DxfPresets", "DXF presets", hint, self.options.widget)


class TestBendPanel(ToolPanel):
    def __init__(self) -> None:
        self.sizes, self.figures = SettingsForm(TrialBend, changed=self.update), plain_label()
        self.figures.setObjectName("Figures")
        if uses_inches():
            self.sizes.show(TrialBend(**{keyword: size * INCH for keyword, size in _INCH_STRIP.items()}))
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
