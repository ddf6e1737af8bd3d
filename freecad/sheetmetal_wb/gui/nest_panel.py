"""The nest's task panel: the search runs in a thread, and the main area shows its best layout so far."""

from __future__ import annotations

import threading
from collections.abc import Sequence
from contextlib import suppress
from typing import Any

import FreeCAD

from ..core.exchange.dxf.blanks import Group
from ..core.messages import Message
from ..core.nesting.job import price_of, share_used
from ..core.problems import SheetMetalError, counted
from ..document.following import follow_parts
from ..document.parts import load_linked_documents
from ..document.properties import DocumentObject
from ..features.nest import NestJob
from .message_bar import Tone
from .nest_view import NestView, with_price
from .order_table import OrderTable
from .panel import FeaturePanel
from .qt import QtCore, QtWidgets, configured
from .stock_editor import StockEditor
from .translation import translate_all, translated, translated_message

_POLL = 200  # ms between looks at the search


class _Search(threading.Thread):
    """It touches no document."""

    def __init__(self, job: NestJob) -> None:
        super().__init__(daemon=True)
        self.job, self.stop, self.progress = job, threading.Event(), 0.0
        self.error: SheetMetalError | None = None
        self.is_whole = False

    def run(self) -> None:
        try:
            self.job.search(self._heard, self.stop.is_set)
            self.is_whole = True
        except SheetMetalError as error:
            self.error = error

    def _heard(self, progress: float) -> None:
        self.progress = progress


class NestPanel(FeaturePanel):
    def __init__(self, obj: DocumentObject) -> None:
        load_linked_documents(obj.Document)
        follow_parts(obj.Document)
        self.search: _Search | None = None
        self.view: NestView | None = None
        super().__init__(obj)
        self.button = configured(
            QtWidgets.QPushButton("Search"),
            objectName="Search",
            toolTip="Start the search, or stop it and keep its best",
        )
        self.button.clicked.connect(lambda: self.search.stop.set() if self.search else self._start())
        self.bar = configured(QtWidgets.QProgressBar(), objectName="Progress", textVisible=False)
        self.bar.hide()
        self.table, self.stock = OrderTable(obj, self.edited), StockEditor(obj, self.edited)
        self._add_own_widgets()
        for switch in (field.switch for field in self.fields if field.switch):
            switch.setToolTip("Take this value from Margin")
        translate_all(self.form)
        self.view = NestView()
        self.view.show()
        self.timer = QtCore.QTimer(interval=_POLL)
        self.timer.timeout.connect(self._poll)
        self.timer.start()
        self._show_saved()

    def _add_own_widgets(self) -> None:
        searching = QtWidgets.QWidget()
        row = QtWidgets.QHBoxLayout(searching)
        policy = self.bar.sizePolicy()
        policy.setRetainSizeWhenHidden(True)  # so that the button stays under the pointer
        self.bar.setSizePolicy(policy)
        row.setContentsMargins(0, 0, 0, 0)
        row.addWidget(self.button, 1)
        row.addWidget(self.bar, 1)
        for index, widget in enumerate((searching, self.figures, self.table.widget), start=1):
            self.form.layout().insertWidget(index, widget)  # under the message
        fields, index = _row_of(self.form, "SheetWidth")
        fields.insertRow(index + 1, "In stock", self.stock.first_quantity)
        fields.insertRow(index + 2, "Price", self.stock.first_price)
        fields.insertRow(index + 3, self.stock.widget)

    def undo(self) -> bool:
        """The table and the stock are no declared fields, so they are brought up to date here."""
        is_undone = super().undo()
        self.stock.refresh()
        self.table.refresh()
        return is_undone

    def _start(self) -> None:
        self.table.write()
        if self.update() is None:
            self.search = _Search(self.obj.Proxy.job(self.obj))
            self.search.start()
            self.button.setText(translated("Stop"))
            self.bar.show()
            self._show_state(None)

    def _poll(self) -> None:
        if self.view is not None:
            self.view.setVisible(FreeCAD.ActiveDocument is self.document)
        if (search := self.search) is None:
            return
        if search.is_alive():
            self._show_progress(search)
            return
        self._end_search()
        if search.is_whole:
            self.obj.Proxy.keep(self.obj, search.job)
        if self.update() is None and search.error:
            self._show_state(search.error)

    def _end_search(self) -> None:
        self._stop_search()
        self.search = None
        self.bar.hide()
        self.button.setText(translated("Search"))

    def _stop_search(self) -> None:
        if self.search:
            self.search.stop.set()
            self.search.join()

    def _show_state(self, error: SheetMetalError | None) -> None:
        super()._show_state(error)
        if self.search and (error or self.obj.Proxy.job(self.obj).fingerprint != self.search.job.fingerprint):
            self._end_search()  # its layout would be out of date
        if self.search:
            self._bar.show("", Tone.HINT)
            self._show_progress(self.search)
            return
        if not error and self.obj.OutOfDate:
            self._bar.show("", Tone.HINT)  # it would ask to open the nest, which is open
            self._show_figures(translated("Not searched yet"))
        self._show_saved(error)

    def _show_figures(self, text: str) -> None:
        self.figures.setText(text)
        self.figures.show()

    def _show_progress(self, search: _Search) -> None:
        groups = search.job.groups
        self.bar.setValue(round(100 * search.progress))
        if not any(group.layout.boards for group in groups):
            self._show_figures(translated("Searching…"))
        elif self.view is not None:
            self._show_figures(_figures(groups))
            self.view.show_layout(groups, _figures(groups))

    def _show_saved(self, error: SheetMetalError | None = None) -> None:
        """The layout, or the bare stock while there is none. With a faulty value the picture stays as it is."""
        if self.view is None:
            return
        self.stock.show_notes([])
        with suppress(SheetMetalError):
            if (job := self.obj.Proxy.laid_out(self.obj)) is None:
                self.view.show_stock(self.obj.Proxy.job(self.obj).stock.every)
            else:
                self.view.show_layout(job.groups, _figures(job.groups))
                self._show_warnings(job, error)

    def _show_warnings(self, job: NestJob, error: SheetMetalError | None) -> None:
        """Those on the stock go under it. The bar stays in sight, and with many remnants it would hide the panel."""
        notes = [notice.message for _, notice in job.stock.notices(job.groups)]
        self.stock.show_notes(notes)
        if notes and error is None:
            texts = [unplaced.why.message for group in job.groups for unplaced in group.layout.unplaced]
            texts.append(Message("See {notes} under the stock.", notes=counted(len(notes), "note")))
            self._bar.show("\n\n".join(map(translated_message, texts)), Tone.WARNING)

    def accept(self) -> bool:
        """With no layout for the present values, OK starts the search."""
        self._stop_search()
        self._poll()
        is_sound = self.update() is None and not any(field.unread() for field in self.fields)
        if is_sound and self.obj.OutOfDate:
            self._start()
            return False
        return super().accept()

    def close(self) -> None:
        self.timer.stop()
        self._stop_search()
        self.search = None
        self.stock.close()
        if self.view is not None:
            self.view.remove()
        self.view = None
        super().close()


def _figures(groups: Sequence[Group]) -> str:
    boards = [board for group in groups for board in group.layout.boards]
    sheets = counted(len(boards), "sheet")
    figures = Message("{sheets}, {share:.1%} used", sheets=sheets, share=share_used(boards))
    figures = with_price(figures, price_of(boards))
    if left_out := sum(unplaced.quantity for group in groups for unplaced in group.layout.unplaced):
        figures = Message("{figures}, {parts} left out", figures=figures, parts=counted(left_out, "part"))
    return translated_message(figures)


def _row_of(form: Any, name: str) -> tuple[Any, int]:
    """The layout and the row in it that hold the editor with this object name."""
    editor = form.findChild(QtWidgets.QWidget, name)
    layouts = form.findChildren(QtWidgets.QFormLayout)
    places = ((layout, layout.getWidgetPosition(editor.parentWidget())[0]) for layout in layouts)
    return next((layout, index) for layout, index in places if index >= 0)
