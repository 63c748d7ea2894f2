"""What the window expects of each tab."""

from collections.abc import Callable, Iterator
from typing import Any, TypeVar

from PySide6.QtCore import Signal
from PySide6.QtGui import QHideEvent, QShowEvent
from PySide6.QtWidgets import QWidget

from randdag_gui.app.canvas.canvas import Canvas
from randdag_gui.app.files.exporter import Exporter
from randdag_gui.app.state.jobs import Channel, Jobs
from randdag_gui.app.state.preferences import Preferences
from randdag_gui.app.widgets.controls import LayoutItem, Notice, column, holding, row, rule
from randdag_gui.base.options import Settings
from randdag_gui.drawing.marks import Figure
from randdag_gui.drawing.view_options import ViewOption
from randdag_gui.graph.models import Model
from randdag_gui.specs.spec import Spec
from randdag_gui.teaching.lessons.lesson_files import LessonPage

T = TypeVar("T")


class Tab(QWidget):
    """A row of tools over a notice and a body. The menus act on whichever tab is in front."""

    said = Signal(str)
    """A message for the status bar."""

    def __init__(self, preferences: Preferences) -> None:
        super().__init__()
        self.preferences = preferences
        self.tools = QWidget()
        self.notice = Notice()

    def arrange(self, tools: list[LayoutItem], body: QWidget, *below: QWidget) -> None:
        self.tools.setLayout(column(holding(row(*tools, margin=6)), rule(), spacing=0))
        self.setLayout(column(self.tools, self.notice, body, *below, spacing=0, grows=body))

    @property
    def settled(self) -> bool:
        """Whether all that the tab holds has been painted."""
        return all(canvas.settled for canvas in self.canvases())

    def canvases(self) -> list[Canvas]:
        return []

    def shown_model(self) -> Model | None:
        """The model of the graphs that the tab is about."""
        raise NotImplementedError

    def view_settings(self) -> Settings:
        """The values that the View menu shows while this tab is in front."""
        return self.preferences.view_for_new_graphs

    def set_view_option(self, option: ViewOption[Any], value: object) -> None:
        self.preferences.set_value(option, value)

    def set_up_for(self, page: LessonPage) -> None:
        """Take the state that a lesson's page asks of this tab, if it has any beside the open graph's."""

    def export(self) -> None:
        raise NotImplementedError

    def copy(self) -> None:
        raise NotImplementedError

    def advance(self, step: int) -> bool:
        """A clicker's key. Returns whether the tab had a use for it."""
        return False

    def fit(self) -> None:
        for canvas in self.canvases():
            canvas.fit()

    def zoom(self, factor: float) -> None:
        """Zoom the canvas that has the keyboard, or else the first."""
        if visible := [canvas for canvas in self.canvases() if canvas.isVisible()]:
            next((canvas for canvas in visible if canvas.hasFocus()), visible[0]).zoom(factor)


class FamilyTab(Tab):
    """A tab that shows the panel's whole family. It works only while it is in view."""

    def __init__(self, jobs: Jobs, preferences: Preferences, exporter: Exporter) -> None:
        super().__init__(preferences)
        self._channel, self._exporter = Channel(jobs), exporter
        self.spec: Spec | None = None
        self.seed = 0
        self._stale, self._interrupted = True, False

    def clear(self) -> None:
        """Take the last results off the screen."""
        raise NotImplementedError

    def start(self, spec: Spec) -> None:
        """Start the job that fills the tab, with `fill`."""
        raise NotImplementedError

    def fill(self, stage: str, work: Callable[[], Iterator[T]], show: Callable[[T], None]) -> None:
        """Show each result that the work yields. If it fails or is cancelled, the notice says so."""
        self._channel.stream(stage, work, show, self.notice.say, self._cancelled)

    def figure(self) -> Figure | None:
        """The picture to export or to copy, if there is one by now."""
        raise NotImplementedError

    def copy(self) -> None:
        if figure := self.figure():
            self._exporter.copy_figure(figure)

    def shown_model(self) -> Model | None:
        return self.spec.model if self.spec else None

    def set_family(self, spec: Spec | None, seed: int) -> None:
        if self._interrupted or (spec, seed) != (self.spec, self.seed):
            self.spec, self.seed = spec, seed
            self.refresh()

    def refresh(self) -> None:
        self.stop()
        self.clear()
        self._stale, self._interrupted = not self.isVisible(), False
        self.notice.say("" if self.spec else "The parameters in the panel do not make a family.")
        if self.spec and not self._stale:
            self.start(self.spec)

    def stop(self) -> None:
        self._channel.drop()

    def _cancelled(self) -> None:
        self.notice.say("Cancelled. Press Sample, or change a parameter, to start again.")
        self._interrupted = True

    def showEvent(self, _event: QShowEvent) -> None:
        if self._stale:
            self.refresh()

    def hideEvent(self, event: QHideEvent) -> None:
        if not event.spontaneous() and self._channel.running:
            self.stop()
            self._stale = True
