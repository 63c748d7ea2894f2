"""Presentation mode: the whole screen, no panels, large type and thick lines."""

from collections.abc import Sequence

from PySide6.QtCore import QObject, Qt, Signal
from PySide6.QtWidgets import QMainWindow, QWidget

from randdag_gui.app.state.preferences import Preferences


class Presentation(QObject):
    """Switches presentation mode on and off. `hidden` are the widgets that it puts away."""

    changed = Signal()

    def __init__(self, window: QMainWindow, preferences: Preferences, hidden: Sequence[QWidget]) -> None:
        super().__init__(window)
        self._window, self._preferences, self._hidden = window, preferences, hidden
        self._state = Qt.WindowState.WindowNoState

    @property
    def active(self) -> bool:
        return bool(self._preferences.enlargement)

    def start(self) -> None:
        """A clicker may send its key for this at any time, so it never ends the presentation."""
        if not self.active:
            self.toggle()

    def toggle(self) -> None:
        entering = not self.active
        if entering:
            self._state = self._window.windowState()
        for widget in self._hidden:
            widget.setVisible(not entering)
        enlargement = min(1.6, max(1, self._window.screen().size().height() / 800))
        self._preferences.set_enlargement(enlargement if entering else 0)
        self._window.setWindowState(Qt.WindowState.WindowFullScreen if entering else self._state)
        self.changed.emit()
