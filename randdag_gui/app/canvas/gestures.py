"""What a drag with the mouse does: one small class for each gesture."""

from collections.abc import Callable

from PySide6.QtCore import QPointF
from PySide6.QtWidgets import QApplication


class Gesture:
    """Follows the pointer from press to release. It is a click until the pointer has moved far enough."""

    def __init__(self, start: QPointF) -> None:
        self.point = start
        self.dragging = False

    def drag(self, by: QPointF) -> None:
        """The pointer has moved by so many pixels, to `point`."""
        raise NotImplementedError

    def drop(self) -> None:
        """The drag has ended."""

    def move(self, point: QPointF) -> None:
        by = point - self.point
        self.dragging = self.dragging or by.manhattanLength() >= QApplication.startDragDistance() / 2
        if self.dragging:
            self.point = point
            self.drag(by)


class Pan(Gesture):
    """Slides the picture under the pointer."""

    def __init__(self, start: QPointF, pan: Callable[[QPointF], None]) -> None:
        super().__init__(start)
        self._pan = pan

    def drag(self, by: QPointF) -> None:
        self._pan(by)


class MoveVertex(Gesture):
    """Carries a vertex along."""

    def __init__(self, start: QPointF, move: Callable[[QPointF], None], drop: Callable[[], None]) -> None:
        super().__init__(start)
        self._move, self._drop = move, drop

    def drag(self, by: QPointF) -> None:
        self._move(by)

    def drop(self) -> None:
        self._drop()
