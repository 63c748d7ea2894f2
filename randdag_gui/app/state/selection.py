"""What is hovered and what is selected, shared by the drawing and the matrix."""

from PySide6.QtCore import QObject, Signal

from randdag_gui.drawing.marking.look import Focus


class Selection(QObject):
    """The vertex or edge under the pointer, and the one that was chosen."""

    changed = Signal()

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.hovered: Focus | None = None
        self.selected: Focus | None = None

    def hover(self, focus: Focus | None) -> None:
        if focus != self.hovered:
            self.hovered = focus
            self.changed.emit()

    def select(self, focus: Focus | None) -> None:
        if focus != self.selected or self.hovered:
            self.selected, self.hovered = focus, None
            self.changed.emit()

    @property
    def lit(self) -> list[Focus]:
        return [focus for focus in dict.fromkeys((self.selected, self.hovered)) if focus]
