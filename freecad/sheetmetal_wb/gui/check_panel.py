"""The panel that lists what would be hard to make, and shows where it is."""

from __future__ import annotations

import time
from dataclasses import asdict, replace
from functools import partial
from typing import NamedTuple

from ..core import progress
from ..core.checks.fault import Fault, tally
from ..core.checks.rules import Rules, rule_units
from ..core.drawings.fault_picture import COLOURS
from ..core.inches import INCH
from ..core.messages import Message
from ..core.problems import Code, Severity, SheetMetalError, counted
from ..core.review.review import PLANNING_TIME, faults_of, trial_plan
from ..core.sequencing.plan import Plan
from ..core.sheet.flat import flatten
from ..document import library
from ..document.units import uses_inches
from .fault_view import FaultView
from .highlight import Highlight
from .macro import MacroText, call, record
from .part_list import ListedPart, PartList
from .qt import QtCore, QtGui, QtWidgets, busy, configured, let_wheel_scroll, plain_label
from .settings_form import SettingsForm
from .tool_panels import ToolPanel
from .translation import translated_message
from .waiting import cancellable

_MOST_SUMMARIES = 8  # parts; more would push the list of faults out of sight
_LIST_HEIGHT = 200  # pixels
_SWATCH = (4, 24)  # pixels, of a severity's colour beside each fault
_INCH_STOCK = {"stock_length": 120 * INCH, "stock_width": 60 * INCH}
_USUAL_BRAKE = "generic"
_WORDS = {Severity.ERROR: Message("Error"), Severity.WARNING: Message("Warning"), Severity.NOTE: Message("Note")}


class _Row(NamedTuple):
    """A line of the list: the index of a part, and that of one of its faults."""

    part: int
    fault: int


class CheckPanel(ToolPanel):
    def __init__(self, listed: PartList) -> None:
        self.listed = listed
        self.plans: dict[int, Plan | None] = {}
        """By the index of the part. They do not depend on the rules."""
        self.why_unplanned = ""
        self.faults: list[list[Fault]] = []
        self.rows: list[_Row] = []
        self.pictured = 0
        self.highlight, self.view = Highlight(), FaultView(self._pick)
        self.figures = configured(plain_label(), objectName="Figures")
        self.list = configured(QtWidgets.QListWidget(), objectName="Faults", wordWrap=True, alternatingRowColors=True)
        self.list.setToolTip("Click one to see where it is")
        self.list.setHorizontalScrollBarPolicy(QtCore.Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.list.setVerticalScrollMode(QtWidgets.QAbstractItemView.ScrollMode.ScrollPerPixel)
        self.list.setMinimumHeight(_LIST_HEIGHT)
        self.list.setIconSize(QtCore.QSize(*_SWATCH))
        self.list.currentRowChanged.connect(self._show_place)
        self.brakes = configured(QtWidgets.QComboBox(), objectName="Brake", toolTip="The press brake and its tools")
        self.brakes.addItems(library.names("brakes"))
        self.brakes.setCurrentText(_USUAL_BRAKE)
        self.brakes.activated.connect(lambda _: self._plan())
        let_wheel_scroll(self.brakes)
        self.rules = SettingsForm(Rules, "check_rules", self.update, units=rule_units())
        rows = self.rules.widget.layout()
        assert isinstance(rows, QtWidgets.QFormLayout)
        rows.insertRow(1, "Press brake", self.brakes)
        self.usual_rules = self.rules.values()
        if uses_inches() and all(getattr(self.usual_rules, side) == getattr(Rules(), side) for side in _INCH_STOCK):
            self.rules.show(replace(self.usual_rules, **_INCH_STOCK))
        super().__init__("Check", "Check", self.figures, self.view, self.list, self.rules.widget)
        self._plan()

    def _plan(self) -> None:
        """A part that gets no plan is still checked against the rules."""
        plans, self.why_unplanned = {}, ""
        try:
            brake = library.brake(self.brakes.currentText())
            with busy(), cancellable("Planning the bends…"):
                for index, part in enumerate(self.listed.parts):
                    report = partial(self._report, index, time.monotonic())
                    plans[index] = trial_plan(part.sheet, brake, PLANNING_TIME, report)
        except SheetMetalError as error:
            cause = "Planning was cancelled." if error.code is Code.CANCELLED else error.message
            self.why_unplanned = Message("Not checked at the brake. {cause}", cause=cause)
        self.plans = plans
        if self.form is not None:
            self.update()

    def _report(self, index: int, start: float) -> bool:
        """The planner asks it whether to stop. On Cancel it raises an error, so it never says yes."""
        share = min((time.monotonic() - start) / PLANNING_TIME, 1.0)
        progress.report((index + share) / len(self.listed.parts))
        return False

    def update(self) -> None:
        self.list.clear()
        parts, rules = self.listed.parts, self.rules.values()
        self.faults = [faults_of(part.sheet, rules, self.plans.get(index)) for index, part in enumerate(parts)]
        self.rows = [_Row(part, fault) for part, faults in enumerate(self.faults) for fault in range(len(faults))]
        for row in self.rows:
            self.list.addItem(self._item(row))
        self.list.addItems(self.listed.messages)
        self.figures.setText("\n".join(map(translated_message, self._summaries())))
        self.pictured = self.rows[0].part if self.rows else 0
        self._show_place(-1)

    def _item(self, row: _Row) -> QtWidgets.QListWidgetItem:
        fault, parts = self.faults[row.part][row.fault], self.listed.parts
        owner = f"{parts[row.part].name}: " if len(parts) > 1 else ""
        text = Message(
            "{number}. {severity}: {fault}", number=row.fault + 1, severity=_WORDS[fault.severity], fault=fault.message
        )
        item = QtWidgets.QListWidgetItem(owner + translated_message(text))
        item.setData(QtCore.Qt.ItemDataRole.DecorationRole, QtGui.QColor(COLOURS[fault.severity]))
        return item

    def _summaries(self) -> list[str]:
        parts = self.listed.parts
        lines = [_summary(part, faults) for part, faults in zip(parts, self.faults, strict=True)]
        if len(lines) > _MOST_SUMMARIES:
            found = tally(fault for faults in self.faults for fault in faults)
            lines = [Message("{parts}: {faults}.", parts=counted(len(parts), "part"), faults=found)]
        if self.listed.refused:
            lines.append(Message("{parts} could not be checked.", parts=counted(len(self.listed.refused), "part")))
        return [*lines, self.why_unplanned] if self.why_unplanned else lines

    def _pick(self, fault: int) -> None:
        self.list.setCurrentRow(self.rows.index(_Row(self.pictured, fault)))

    def _show_place(self, line: int) -> None:
        self.highlight.clear()
        current = None
        if 0 <= line < len(self.rows):
            self.pictured, current = self.rows[line]
            self.highlight.show(self.listed.parts[self.pictured].shown, self.faults[self.pictured][current].place)
        self.view.show_faults(flatten(self.listed.parts[self.pictured].sheet), self.faults[self.pictured], current)

    def close(self) -> None:
        self.highlight.clear()

    def reject(self) -> bool:
        usual = asdict(self.usual_rules)
        asked = {key: value for key, value in asdict(self.rules.values()).items() if value != usual[key]}
        if self.brakes.currentText() != _USUAL_BRAKE:
            asked["brake"] = self.brakes.currentText()
        record(*(call("check", MacroText(part.in_macro), **asked) for part in self.listed.parts))
        return super().reject()


def _summary(part: ListedPart, faults: list[Fault]) -> str:
    return Message(
        "{times}{part}, in {material}: {found}.",
        times=f"{part.quantity} × " if part.quantity > 1 else "",
        part=part.name,
        material=part.sheet.material.name,
        found=tally(faults),
    )
