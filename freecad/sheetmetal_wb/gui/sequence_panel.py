"""The player, which steps through a bending plan."""

from __future__ import annotations

import gc
import math
import re
import threading
from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor
from dataclasses import replace
from functools import partial
from typing import Any

import FreeCAD

from ..api.exporting import export_pdf
from ..core.drawings.setup_words import is_for_tools
from ..core.drawings.step_words import Operation, hit_lines, operations
from ..core.exchange.files.writing import file_name
from ..core.messages import Message
from ..core.problems import Code, SheetMetalError, counted
from ..core.sequencing.plan import Plan, plan_bends
from ..core.workers.jobs import call_in_worker
from ..document import library
from ..document.developed import current_sheet
from ..document.parts import flat_pattern_of, is_flat_pattern, name_of, part_shown_by
from ..document.properties import DocumentObject
from ..document.proxy import up_to_date
from ..document.units import drawing_units
from ..features.flat_pattern import develop_for_tools
from .commands import in_document
from .file_dialogs import ask_to_save
from .macro import call, record, written
from .needs import need_drawings
from .plan_notes import PlanNotes
from .qt import QtCore, QtWidgets, configured, plain_label
from .stage import Stage
from .tool_panels import ToolPanel
from .translation import tell, translated, translated_message

_FRAMES = 20  # of one stroke
_FRAME_TIME = 60  # ms
_REST = 6  # frames for which a finished bend is shown before the next
_HIT_FRAMES = 6  # of each hit of a bumped bend
_LIST_HEIGHT = 80  # pixels
_VERDICTS = {"impossible": "It cannot be bent with these tools", "not found": "No order was found in the time"}


def _row(*widgets: QtWidgets.QWidget) -> QtWidgets.QWidget:
    row = QtWidgets.QWidget()
    layout = QtWidgets.QHBoxLayout(row)
    layout.setContentsMargins(0, 0, 0, 0)
    for widget in widgets:
        layout.addWidget(widget, 1)
    return row


class SequencePanel(ToolPanel):
    def __init__(self, part: DocumentObject) -> None:
        self._take(part)
        self.document = part.Document
        self._names = (part.Name, part_shown_by(part).Name)
        self.operations: list[Operation] = []
        self.plan: Plan | None = None
        self.pending: Future[Plan] | None = None
        self.stage, self.worker = Stage(part.Document), ThreadPoolExecutor(1)
        self.brakes = configured(QtWidgets.QComboBox(), objectName="Brake", toolTip="The press brake and its tools")
        self.brakes.addItems(library.names("brakes"))
        self.brakes.setCurrentText("generic")
        self.order = configured(
            QtWidgets.QLineEdit(),
            objectName="Order",
            placeholderText="Best order",
            toolTip="Bend numbers, to check an order of your own",
        )
        self.asked: dict[str, Any] = {}
        self.planned_order = ""
        self.stop, self.bar = threading.Event(), QtWidgets.QProgressBar(maximum=0)
        self.figures = plain_label()
        self.figures.setObjectName("Figures")
        self.steps = configured(QtWidgets.QListWidget(), objectName="Steps", wordWrap=True, alternatingRowColors=True)
        self.steps.setFixedHeight(_LIST_HEIGHT)
        self.steps.setHorizontalScrollBarPolicy(QtCore.Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.notes = PlanNotes()
        self.rested = 0
        controls = self._controls()
        widgets = (_row(self.brakes, self.order), self.figures, self.bar, controls, self.steps, self.notes.tabs)
        super().__init__("Sequence", "Bend sequence", *widgets)
        self.timer = QtCore.QTimer(interval=_FRAME_TIME)
        for signal, slot in (
            (self.brakes.activated, self._start),
            (self.order.editingFinished, self._start_if_reordered),
            (self.steps.currentRowChanged, self._show_step),
            (self.slider.valueChanged, self._show),
            (self.play.clicked, self._rewind),
            (self.save.clicked, self._save),
            (self.for_tools.clicked, self._develop),
            (self.as_drawn.clicked, self._undevelop),
            (self.timer.timeout, self._tick),
        ):
            signal.connect(lambda *_, slot=slot: slot())
        self.timer.start()
        self._start()
        FreeCAD.addDocumentObserver(self)

    def _take(self, part: DocumentObject) -> None:
        """A flat pattern whose tools are out of date is planned for its drawn radii, so that it can be mended here."""
        self.part, self.outdated = part, ""
        try:
            self.sheet, self.name = current_sheet(part)
        except SheetMetalError as error:
            if not getattr(part, "ForTools", False) or part.Source is None:
                raise
            up_to_date(part.Source)
            self.sheet, self.name = part.Proxy.drawn_sheet(part), name_of(part.Source)
            self.outdated = error.message

    def slotUndoDocument(self, document: Any) -> None:
        if document is self.document:
            QtCore.QTimer.singleShot(0, self._plan_afresh)

    slotRedoDocument = slotUndoDocument

    def _plan_afresh(self) -> None:
        """After a change to the document, which may have added the flat pattern or taken it away."""
        if self.form is None or not self.timer.isActive():
            return
        self.plan = None
        part = next(filter(None, map(self.document.getObject, self._names)), None)
        if part is None:
            self.reject()
            return
        try:
            self._take(part if is_flat_pattern(part) else flat_pattern_of(part))
        except SheetMetalError as error:
            self.reject()
            tell("Bend sequence", error.message)
            return
        self._start()

    def _controls(self) -> QtWidgets.QWidget:
        self.slider = configured(
            QtWidgets.QSlider(QtCore.Qt.Orientation.Horizontal),
            objectName="Moment",
            maximum=_FRAMES,
            value=_FRAMES,
            toolTip="How far the stroke has gone",
        )
        self.play = configured(
            QtWidgets.QPushButton("Play"), objectName="Play", checkable=True, toolTip="Run through the strokes"
        )
        self.save = configured(
            QtWidgets.QPushButton("Set-up sheet…"),
            objectName="Save",
            toolTip="Write the drawing and the strokes as PDF",
        )
        self.for_tools = configured(
            QtWidgets.QPushButton("Blank for tools"),
            objectName="ForTools",
            toolTip="Develop the part's flat pattern for the radii that these tools make, with its outside sizes kept",
        )
        self.as_drawn = configured(
            QtWidgets.QPushButton("Blank as drawn"),
            objectName="AsDrawn",
            toolTip="Develop the part's flat pattern for the drawn radii again",
        )
        controls = QtWidgets.QWidget()
        grid = QtWidgets.QGridLayout(controls)
        grid.setContentsMargins(0, 0, 0, 0)
        grid.addWidget(self.for_tools, 0, 0)
        grid.addWidget(self.as_drawn, 0, 1)
        grid.addWidget(self.play, 1, 0)
        grid.addWidget(self.save, 1, 1)
        grid.addWidget(self.slider, 2, 0, 1, 2)
        return controls

    def _start_if_reordered(self) -> None:
        """The field also reports when it only loses the focus."""
        if self.order.text() != self.planned_order:
            self._start()

    def _start(self) -> None:
        self.plan, self.planned_order = None, self.order.text()
        self.stage.close()
        self.operations = []
        self.steps.clear()
        self.notes.show_plan(None)
        self._enable_controls()
        self.figures.setText(translated("Planning…"))
        self.stop.set()
        self.stop = threading.Event()
        self.bar.show()
        # A collection that the thread sets off would free Qt's objects there, which can hang FreeCAD.
        gc.disable()
        self.pending = self.worker.submit(self._planned, self.brakes.currentText(), self.order.text(), self.stop)

    def _planned(self, brake: str, order: str, stop: threading.Event) -> Plan:
        """In a thread of its own, which waits for the worker."""
        if not re.fullmatch(r"[\d\s,;]*", order):
            raise SheetMetalError(Code.BAD_VALUE, "The order must be bend numbers, such as 2 1 3.")
        self.asked = {"brake": brake, "order": [int(word) for word in re.findall(r"\d+", order)] or None}
        bare = replace(self.sheet, inserts=())  # they may hold OCCT's faces, which cannot go to another process
        return call_in_worker(plan_bends, bare, library.brake(brake), self.asked["order"], is_cancelled=stop.is_set)

    def _tick(self) -> None:
        if self.form is None:
            return
        if self.pending is not None and self.pending.done():
            finished, self.pending = self.pending, None
            gc.enable()
            self.bar.hide()
            try:
                self._list(finished.result())
            except SheetMetalError as error:
                self.figures.setText(translated_message(error.message))
        elif self.play.isChecked():
            self._play_on()

    def _play_on(self) -> None:
        if self.slider.value() < self.slider.maximum():
            self.rested = 0
            self.slider.setValue(self.slider.value() + 1)
        elif self.steps.currentRow() + 1 >= self.steps.count():
            self.play.setChecked(False)
        elif self.rested < _REST:
            self.rested += 1
        else:
            self.slider.setValue(0)
            self.steps.setCurrentRow(self.steps.currentRow() + 1)

    def _enable_controls(self) -> None:
        for control in (self.play, self.slider):
            control.setEnabled(bool(self.plan and self.plan.scenes))
        self.save.setEnabled(self.plan is not None and not self.outdated)
        self.for_tools.setEnabled(bool(self.plan and self.plan.steps))
        self.as_drawn.setEnabled(getattr(self.part, "ForTools", False))

    def _list(self, plan: Plan) -> None:
        self.plan, self.operations = plan, operations(plan)
        verdict = translated_message(_VERDICTS.get(plan.verdict.value, counted(len(plan.steps), "stroke")))
        in_order = Message("{verdict} in this order.", verdict=verdict)
        told = [in_order if self.planned_order.strip() else f"{verdict}."]
        told += [reason.message for reason in plan.reasons if reason.message not in plan.scene_reasons]
        if plan.warnings:
            told.append(Message("See {warnings}.", warnings=counted(len(plan.warnings), "warning")))
        if self.outdated:
            told.append(Message("The flat pattern's tools are out of date: choose its blank again."))
        elif is_for_tools(plan):
            told.append(Message("The blank is developed for tools."))
        self.figures.setText(" ".join(map(translated_message, told)))
        self.figures.setToolTip(translated_message(self.outdated))
        self.notes.show_plan(plan)
        self.steps.addItems([translated_message(operation.heading) for operation in self.operations])
        self.steps.setCurrentRow(0)
        self._enable_controls()

    def _operation(self) -> Operation | None:
        row = self.steps.currentRow()
        return self.operations[row] if 0 <= row < len(self.operations) else None

    def _show_step(self) -> None:
        operation, is_at_end = self._operation(), self.slider.value() == self.slider.maximum()
        self.slider.blockSignals(True)
        self.slider.setMaximum(_HIT_FRAMES * len(operation.hits) if operation and operation.hits else _FRAMES)
        if is_at_end:
            self.slider.setValue(self.slider.maximum())
        self.slider.blockSignals(False)
        self._show()

    def _show(self) -> None:
        operation = self._operation()
        lines = list(operation.lines) if operation else []
        if operation and operation.scenes:
            done = self.slider.value() * len(operation.scenes) / self.slider.maximum()
            index = max(math.ceil(done) - 1, 0)
            self.stage.show(operation.scenes[index], done - index)
            if operation.hits:
                lines = [*lines, *hit_lines(*operation.hits[index])]
        else:  # work outside the brake has nothing to show but the part
            self.stage.close()
        self.notes.show_step(lines)

    def _rewind(self) -> None:
        if self.play.isChecked() and self.slider.value() == self.slider.maximum():
            self.slider.setValue(0)
            if self.steps.currentRow() + 1 == self.steps.count():
                self.steps.setCurrentRow(0)

    def _save(self) -> None:
        if not self.plan:
            return
        try:
            need_drawings()
            path, _ = ask_to_save("Set-up sheet", self.part.Document, {"PDF (*.pdf)": ".pdf"}, file_name(self.name))
            if path is not None:
                export_pdf(self.part, path, plan=self.plan, **drawing_units())
                record(call("export_pdf", self.part, path, plan=self._plan_call(), **drawing_units()))
        except SheetMetalError as error:
            tell("Set-up sheet", error.message)

    def _plan_call(self) -> str:
        return call("plan_bends", self.part, **self.asked)

    def _develop(self) -> None:
        if not self.plan:
            return
        lines = [f"{written(self.part)}.ForTools = False"] if self.outdated else []
        lines.append(call("develop_for_tools", self.part, self._plan_call()))
        self._change("Blank for tools", partial(develop_for_tools, self.part, self.plan), lines)

    def _undevelop(self) -> None:
        line = f"{written(self.part)}.ForTools = False"
        self._change("Blank as drawn", partial(setattr, self.part, "ForTools", False), [line])

    def _change(self, title: str, edit: Callable[[], object], lines: list[str]) -> None:
        """As one step of the document's history."""
        try:
            in_document(self.part, FreeCAD.ActiveDocument)
            self.document.openTransaction(title)
            edit()
        except SheetMetalError as error:
            self.document.abortTransaction()
            tell(title, error.message)
            return
        self.stage.close()
        self.document.recompute()
        self.document.commitTransaction()
        record(*lines, "doc.recompute()")
        self._plan_afresh()

    def enter(self) -> object:
        """In the field for an order, it plans that."""
        if not self.order.hasFocus():
            return super().enter()
        self._start_if_reordered()
        return True

    def reject(self) -> bool:
        if self.plan and not self.outdated:
            record(self._plan_call())
        return super().reject()

    def close(self) -> None:
        if self.timer.isActive():
            FreeCAD.removeDocumentObserver(self)
        self.timer.stop()
        self.stop.set()
        if self.form is not None:
            self.order.blockSignals(True)  # losing the focus would start another plan
        self.worker.shutdown(cancel_futures=True)
        gc.enable()
        self.stage.close()
