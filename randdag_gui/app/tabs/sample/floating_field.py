"""The small field in which a name or an entry of the matrix is typed."""

from PySide6.QtCore import QEvent, QRect, Qt, Signal
from PySide6.QtGui import QFocusEvent, QKeyEvent
from PySide6.QtWidgets import QLineEdit, QWidget


class FloatingField(QLineEdit):
    """A field over a picture. Enter, an arrow up or down, or leaving it takes the text; Escape drops it."""

    taken = Signal(str)

    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self._open = False
        self.hide()

    def begin(self, cell: QRect, text: str, selected: bool) -> None:
        area = QRect(0, 0, max(cell.width(), 44), max(cell.height(), 26))
        area.moveCenter(cell.center())
        self.setGeometry(area)
        self.setText(text)
        self._open = True
        self.show()
        self.setFocus()
        if selected:
            self.selectAll()

    def finish(self, keep: bool) -> None:
        if not self._open:
            return
        self._open = False
        if self.hasFocus() and (parent := self.parentWidget()):
            parent.setFocus()
        self.hide()
        if keep:
            self.taken.emit(self.text())

    def event(self, event: QEvent) -> bool:
        if (
            event.type() == QEvent.Type.ShortcutOverride
            and isinstance(event, QKeyEvent)
            and event.key() == Qt.Key.Key_Escape
        ):
            event.accept()
            return True
        return super().event(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (
            Qt.Key.Key_Return,
            Qt.Key.Key_Enter,
            Qt.Key.Key_Escape,
            Qt.Key.Key_Up,
            Qt.Key.Key_Down,
        ):
            self.finish(event.key() != Qt.Key.Key_Escape)
        else:
            super().keyPressEvent(event)
            event.accept()  # an arrow at the end of the text must not move the selection under the field

    def focusOutEvent(self, event: QFocusEvent) -> None:
        super().focusOutEvent(event)
        self.finish(True)
