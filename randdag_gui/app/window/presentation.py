"""Presentation mode: the whole screen, no panels, large type and thick lines."""

from collections.abc import Sequence

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QMainWindow, QWidget

from randdag_gui.app.state.preferences import Preferences


class Presentation:
    def __init__(self, window: QMainWindow, preferences: Preferences, furniture: Sequence[QWidget]) -> None:
        self._window, self._preferences, self._furniture = window, preferences, furniture
        self._state = Qt.WindowState.WindowNoState

    @property
    def active(self) -> bool:
        return bool(self._preferences.enlargement)

    def toggle(self) -> None:
        entering = not self.active
        if entering:
            self._state = self._window.windowState()
        for widget in self._furniture:
            widget.setVisible(not entering)
        self._preferences.set_enlargement(
            entering * min(1.6, max(1, self._window.screen().size().height() / 800))
        )
        self._window.setWindowState(Qt.WindowState.WindowFullScreen if entering else self._state)
