"""The size of the family: short at once, and every digit on request."""

import math
from collections.abc import Callable

from PySide6.QtCore import QMimeData, Qt
from PySide6.QtGui import QFontDatabase, QGuiApplication
from PySide6.QtWidgets import QDialog, QPlainTextEdit, QPushButton, QWidget

from randdag_gui.app.state.jobs import Channel, Importance, Jobs
from randdag_gui.app.widgets.controls import button, column, label, named, row, set_tip
from randdag_gui.base.phrases import counted, digits, duration
from randdag_gui.family import sizes
from randdag_gui.family.limits import affordable
from randdag_gui.specs.spec import Spec


class SizeBox(QWidget):
    """Shows how many graphs the panel's family has, or an estimate that says it is one."""

    def __init__(self, jobs: Jobs, graph_number: Callable[[], str]) -> None:
        """`graph_number` gives the digits of the open graph's number in the family, if they are known."""
        super().__init__()
        self._graph_number = graph_number
        self._counting = Channel(jobs, Importance.SIDE)
        self._spec: Spec | None = None
        self.family_size: sizes.Size | None = None
        self.figure, self.caption = label("", "figure"), label("", "hint", wrap=True)
        self.error = label("")
        self.exact = button("Digits…", "Show the exact count, and this graph's number", self.show_digits)
        self.setLayout(column(row(self.figure, self.error, None, self.exact), self.caption, spacing=2))

    def set_spec(self, spec: Spec | None) -> None:
        if spec == self._spec and (self.family_size or self._counting.running):
            return
        self._spec, self.family_size = spec, None
        self._counting.drop()
        self._say("…" if spec else "–", "graphs in this family" if spec else "")
        if spec:
            self._counting.run(
                "Counting", lambda: sizes.quick_size(spec), self._show, self._failed, self._stopped
            )

    def _say(self, figure: str, caption: str, error: str = "", tip: str = "") -> None:
        for shown in (self.figure, self.error, self.caption):
            set_tip(shown, tip)
        self.error.setText(error)
        self.figure.setText(figure)
        self.caption.setText(caption)
        self.exact.setEnabled(self._spec is not None)

    def _show(self, size: sizes.Size) -> None:
        self.family_size = size
        if size.exact is not None:
            self._say(str(size), "graph in this family" if size.exact == 1 else "graphs in this family")
        elif size.log10 is None:
            self._say("?", "No good estimate of this family's size is quick to make.")
        else:
            assert self._spec
            cost = sizes.count_cost(self._spec)
            exact = f"takes about {duration(cost.seconds)}" if affordable(cost) else "is out of reach"
            error = f"± {math.ceil(100 * size.relative_error)}%" if size.relative_error else ""
            meaning = f" {error} is one standard error: two estimates in three are this close." * bool(error)
            tip = f"Estimated {size.basis}.{meaning} The exact count {exact}."
            self._say(str(size), "graphs in this family, estimated", error, tip)

    def _failed(self, message: str) -> None:
        self._say(str(self.family_size or "?"), message, self.error.text())

    def _stopped(self) -> None:
        if self.family_size is None:
            self._say("?", "The count was cancelled.")

    def show_digits(self) -> None:
        spec, known = self._spec, self.family_size
        if spec is None:
            return

        def work() -> tuple[sizes.Size, str]:
            size = known if known and known.exact is not None else sizes.exact_size(spec)
            return size, digits(size.exact or 0)

        self._counting.run("Counting", work, self._open_digits, self._failed, self._stopped)

    def _open_digits(self, answer: tuple[sizes.Size, str]) -> None:
        self._show(answer[0])
        DigitsDialog(answer[1], self._graph_number(), self).show()


class DigitsDialog(QDialog):
    """Shows every digit of a count, and of the open graph's number, to read or to copy."""

    _LINE = 60

    def __init__(self, count: str, graph_number: str, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle("The exact count")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self._layout = column(margin=12)
        self.copy = self._add("Graphs in this family", count, "&Copy")
        self.copy_number = graph_number and self._add(
            "The number of this graph", graph_number, "Copy the &number"
        )
        self._layout.addLayout(row(None, button("Close", "Close this window", self.close)))
        self.setLayout(self._layout)

    def _add(self, title: str, number: str, copy_title: str) -> QPushButton:
        text = named(_Digits(readOnly=True), title, "Select digits, or copy them all")
        text.setFont(QFontDatabase.systemFont(QFontDatabase.SystemFont.FixedFont))
        # In short lines: Qt lays out one long line in quadratic time.
        text.setPlainText("\n".join(number[i : i + self._LINE] for i in range(0, len(number), self._LINE)))
        copy = button(copy_title, "Copy every digit", lambda: QGuiApplication.clipboard().setText(number))
        self._layout.addLayout(row(label(f"{title}: {counted(len(number), 'digit')}"), None, copy))
        self._layout.addWidget(text)
        self.resize(text.fontMetrics().horizontalAdvance("0" * self._LINE) + 70, 340)
        return copy


class _Digits(QPlainTextEdit):
    """Copies a selection without the line breaks."""

    def createMimeDataFromSelection(self) -> QMimeData:
        data = QMimeData()
        data.setText("".join(self.textCursor().selectedText().split()))
        return data
