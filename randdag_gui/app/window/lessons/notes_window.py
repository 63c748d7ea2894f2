"""The speaker's notes, in a window of their own that can stand on another screen."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QPlainTextEdit, QWidget

from randdag_gui.teaching.lessons.lesson_files import Page


class NotesWindow(QPlainTextEdit):
    """It never takes the keyboard, so the clicker goes on driving the lecture."""

    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent, readOnly=True)
        self.setWindowFlags(Qt.WindowType.Window | Qt.WindowType.WindowDoesNotAcceptFocus)
        self.setAttribute(Qt.WidgetAttribute.WA_ShowWithoutActivating)
        self.setWindowTitle("Speaker's notes")
        self.setAccessibleName("Speaker's notes")
        self.setStyleSheet("font-size: 20px;")
        self.resize(560, 380)

    def show_page(self, heading: str, page: Page, following: Page | None) -> None:
        parts = [
            heading,
            page.notes,
            page.answer and f"Answer: {page.answer}",
            f"Next page: {following.text}" if following else "",
        ]
        if (text := "\n\n".join(filter(None, parts))) != self.toPlainText():
            self.setPlainText(text)
