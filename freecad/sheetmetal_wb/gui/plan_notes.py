"""The words of a plan in its panel: the chosen step, the set-up and the warnings, each on a tab."""

from __future__ import annotations

from collections.abc import Iterable

from ..core.drawings.setup_words import after_bending_lines, blank_lines, station_heading, station_lines
from ..core.messages import Message
from ..core.sequencing.plan import Plan
from .qt import QtCore, QtWidgets, configured, plain_label
from .translation import translated, translated_message

_HEIGHT = 180  # pixels: with more, the panel would not fit a laptop's screen
_WARNINGS_TAB = 2


def _bulleted(lines: Iterable[str]) -> str:
    return "\n".join(f"• {translated_message(line)}" for line in lines)


class PlanNotes:
    def __init__(self) -> None:
        self.tabs = configured(QtWidgets.QTabWidget(), objectName="Notes")
        self.tabs.setFixedHeight(_HEIGHT)
        self._step = self._added("Instructions", Message("Step"))
        self._setup = self._added("Stations", Message("Set-up"))
        self._warnings = self._added("PlanWarnings", Message("Warnings"))

    def _added(self, name: str, title: str) -> QtWidgets.QLabel:
        label: QtWidgets.QLabel = configured(plain_label(), objectName=name, margin=3)
        label.setAlignment(QtCore.Qt.AlignmentFlag.AlignTop)
        area = configured(QtWidgets.QScrollArea(), widgetResizable=True)
        area.setWidget(label)
        self.tabs.addTab(area, translated(title))
        return label

    def show_step(self, lines: Iterable[str]) -> None:
        self._step.setText(_bulleted(lines))

    def show_plan(self, plan: Plan | None) -> None:
        warnings = [warning.message for warning in plan.warnings] if plan else []
        self._warnings.setText(_bulleted(warnings))
        title = Message("Warnings ({count})", count=len(warnings)) if warnings else Message("Warnings")
        self.tabs.setTabText(_WARNINGS_TAB, translated_message(title))
        self._setup.setText(_setup_text(plan) if plan and plan.steps else "")


def _setup_text(plan: Plan) -> str:
    paragraphs = [_bulleted([*blank_lines(plan), *after_bending_lines(plan)])]
    for number, station in enumerate(plan.stations, 1):
        heading = station_heading(plan, number)
        if plan.stations[-1].setup > 1:
            heading = Message("Set-up {setup}. {station}", setup=station.setup, station=heading)
        paragraphs.append(f"{translated_message(heading)}\n{_bulleted(station_lines(station))}")
    return "\n\n".join(paragraphs)
