"""What the window expects of each tab."""

from PySide6.QtCore import Signal
from PySide6.QtGui import QHideEvent, QShowEvent
from PySide6.QtWidgets import QWidget

from randdag_gui.app.canvas.canvas import Canvas
from randdag_gui.app.files.exporter import Exporter
from randdag_gui.app.state.jobs import Jobs
from randdag_gui.app.state.preferences import Preferences
from randdag_gui.app.widgets.controls import LayoutItem, column, holding, label, row, rule
from randdag_gui.counting.spec import Spec


class Tab(QWidget):
    said = Signal(str)

    def __init__(self, preferences: Preferences) -> None:
        super().__init__()
        self.preferences = preferences
        self.tools = QWidget()
        self.notice = label("", "problem", wrap=True)
        self.notice.hide()

    def arrange(self, tools: list[LayoutItem], body: QWidget, *below: QWidget) -> None:
        self.tools.setLayout(column(holding(row(*tools, margin=6)), rule(), spacing=0))
        layout = column(self.tools, self.notice, body, *below, spacing=0)
        layout.setStretchFactor(body, 1)
        self.setLayout(layout)

    def show_notice(self, text: str) -> None:
        self.notice.setText(text)
        self.notice.setVisible(bool(text))

    def canvases(self) -> list[Canvas]:
        return []

    def export(self) -> None:
        raise NotImplementedError

    def copy(self) -> None:
        raise NotImplementedError

    def advance(self, step: int) -> bool:
        """A clicker's key. Returns whether the page had a use for it."""
        return False

    def fit(self) -> None:
        for canvas in self.canvases():
            canvas.fit()

    def zoom(self, factor: float) -> None:
        visible = [canvas for canvas in self.canvases() if canvas.isVisible()]
        for canvas in sorted(visible, key=lambda canvas: not canvas.hasFocus())[:1]:
            canvas.zoom(factor)


class FamilyTab(Tab):
    """A tab that shows the panel's whole family. It works only while it is in view."""

    channel = ""

    def __init__(self, jobs: Jobs, preferences: Preferences, exporter: Exporter) -> None:
        super().__init__(preferences)
        self.jobs, self.exporter = jobs, exporter
        self.spec: Spec | None = None
        self.seed = 0
        self._stale, self._interrupted = True, False

    def clear(self) -> None:
        raise NotImplementedError

    def start(self, spec: Spec) -> None:
        raise NotImplementedError

    def set_family(self, spec: Spec | None, seed: int) -> None:
        if self._interrupted or (spec, seed) != (self.spec, self.seed):
            self.spec, self.seed = spec, seed
            self.refresh()

    def refresh(self) -> None:
        self.stop()
        self.clear()
        self._stale, self._interrupted = not self.isVisible(), False
        self.show_notice("" if self.spec else "The parameters in the panel do not make a family.")
        if self.spec and not self._stale:
            self.start(self.spec)

    def stop(self) -> None:
        self.jobs.drop(self.channel)

    def cancelled(self) -> None:
        self.show_notice("Cancelled. Press Sample, or change a parameter, to start again.")
        self._interrupted = True

    def showEvent(self, _event: QShowEvent) -> None:
        if self._stale:
            self.refresh()

    def hideEvent(self, event: QHideEvent) -> None:
        if not event.spontaneous() and self.jobs.running(self.channel):
            self.stop()
            self._stale = True
