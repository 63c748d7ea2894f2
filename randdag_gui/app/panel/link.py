"""A flat button that reads as a link."""

from collections.abc import Callable

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QPushButton

from randdag_gui.app.widgets.controls import named


class Link(QPushButton):
    """Text that does something on a click, Space or Enter. A click leaves the keyboard with the views."""

    def __init__(self, action: Callable[[], object], text: str = "", tip: str = "") -> None:
        super().__init__()
        self.setProperty("role", "link")
        self.setCursor(Qt.CursorShape.PointingHandCursor)
        self.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.clicked.connect(lambda: action())
        self.say(text, tip)

    def say(self, text: str, tip: str) -> None:
        """Show exactly this text: an ampersand makes no shortcut."""
        self.setText(text.replace("&", "&&"))
        named(self, text, tip)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self.click()
        else:
            super().keyPressEvent(event)
