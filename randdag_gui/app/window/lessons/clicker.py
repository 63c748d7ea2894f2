"""The keys that drive a lecture."""

from functools import partial

from PySide6.QtCore import QObject, Qt
from PySide6.QtGui import QKeySequence, QMouseEvent, QShortcut
from PySide6.QtWidgets import QAbstractButton, QApplication, QMainWindow, QWidget

from randdag_gui.app.canvas.canvas import Canvas
from randdag_gui.app.panel.sampling_control import SamplingControl
from randdag_gui.app.state.command_queue import CommandKind
from randdag_gui.app.state.workspace import Workspace
from randdag_gui.app.tabs.tab_set import Tabs
from randdag_gui.app.window.lessons.lesson_bar import LessonBar
from randdag_gui.app.window.presentation import Presentation

_ARROW_STEPS = {"Right": 1, "Down": 1, "Left": -1, "Up": -1}
_ANY_SCREEN = 16_000
"""In pixels. The window cuts the curtain to its own size."""


class _Curtain(QWidget):
    """Black over the whole window, until it is clicked."""

    def __init__(self, window: QMainWindow) -> None:
        super().__init__(window)
        self.setAttribute(Qt.WidgetAttribute.WA_StyledBackground)
        self.setStyleSheet("background: black;")
        self.setCursor(Qt.CursorShape.BlankCursor)
        self.resize(_ANY_SCREEN, _ANY_SCREEN)
        self.hide()

    def toggle(self) -> None:
        self.setVisible(self.isHidden())
        self.raise_()

    def mousePressEvent(self, _event: QMouseEvent) -> None:
        self.hide()


class Clicker(QObject):
    """Decides what "next" and "previous" mean just now. It also has the plain keys that clickers send."""

    def __init__(
        self,
        window: QMainWindow,
        workspace: Workspace,
        control: SamplingControl,
        tabs: Tabs,
        lessons: LessonBar,
        presentation: Presentation,
    ) -> None:
        super().__init__(window)
        self._workspace, self._control, self._tabs = workspace, control, tabs
        self._lessons, self._presentation = lessons, presentation
        self.curtain = _Curtain(window)
        actions = {key: partial(self.advance, step) for key, step in (_ARROW_STEPS | {"Space": 1}).items()}
        self._keys: dict[str, QShortcut] = {}
        for key, action in (actions | dict.fromkeys("B.", self.curtain.toggle)).items():
            self._keys[key] = QShortcut(QKeySequence(key), window)
            self._keys[key].activated.connect(action)
        lessons.stepped.connect(self.advance)
        application = QApplication.instance()
        assert isinstance(application, QApplication)
        for signal in (
            application.focusChanged,
            workspace.selection.changed,
            lessons.changed,
            presentation.changed,
        ):
            signal.connect(self._choose_keys)
        self._choose_keys()

    @property
    def has_a_use(self) -> bool:
        tabs = self._tabs
        return self._is_lecture or bool(tabs.sample.player.name) or tabs.current is tabs.gallery

    @property
    def _is_lecture(self) -> bool:
        return self._presentation.active or self._lessons.lesson is not None

    def _choose_keys(self) -> None:
        """A lecture takes the plain keys, except from a selection and from a control that uses them."""
        focus, presenting = QApplication.focusWidget(), self._presentation.active
        is_idle = presenting or focus is None or isinstance(focus, Canvas | LessonBar)
        is_button = isinstance(focus, QAbstractButton)
        # What a page selects only points at something, and must not stop the clicker.
        selected = self._workspace.selection.selected not in (None, self._lessons.selected_by_page)
        for key, shortcut in self._keys.items():
            is_free = is_idle or (is_button and key != "Space")
            shortcut.setEnabled(self._is_lecture and is_free and not (selected and key in _ARROW_STEPS))
        if not self._is_lecture:
            self.curtain.hide()

    def advance(self, step: int) -> None:
        """Through the steps or the pages on show, then the lesson, else through samples."""
        if self.curtain.isVisible():
            self.curtain.hide()
            return
        queue = self._workspace.queue
        animated = self._lessons.is_animated if self._lessons.page else self._tabs.sample.player.name
        # What the key means depends on what the earlier commands lead to. A plain sample can be skipped.
        if queue.waiting or (queue.busy and animated):
            queue.give(CommandKind.USE, lambda: self._advance(step))
        else:
            self._advance(step)

    def _advance(self, step: int) -> None:
        tab, lessons = self._tabs.current, self._lessons
        # A gallery of samples has no last page, so in a lesson it must not keep the clicker.
        for_the_tab = tab is self._tabs.sample or not lessons.lesson
        if for_the_tab and not lessons.takes_click(step) and tab.advance(step):
            return
        if lessons.lesson:
            lessons.advance(step)
        elif self._workspace.can_step(step):
            self._workspace.step(step)
        elif step > 0:
            self._control.sample()
