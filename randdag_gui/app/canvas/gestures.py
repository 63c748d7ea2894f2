"""What a drag with the mouse does: one small class for each gesture."""

from collections.abc import Callable
from typing import TYPE_CHECKING

from PySide6.QtCore import QPointF, Qt
from PySide6.QtWidgets import QApplication

if TYPE_CHECKING:
    from randdag_gui.app.canvas.canvas import Canvas


class Gesture:
    """A press is a click until the pointer has moved far enough."""

    def __init__(self, canvas: "Canvas", start: QPointF) -> None:
        self.canvas, self._last, self._dragging = canvas, start, False

    def drag(self, by: QPointF) -> None:
        raise NotImplementedError

    def drop(self) -> None:
        """The drag has ended."""

    def move(self, point: QPointF) -> None:
        if (
            not self._dragging
            and (point - self._last).manhattanLength() >= QApplication.startDragDistance() / 2
        ):
            self._dragging = True
            self.canvas.hovered(None)
            self.canvas.setCursor(Qt.CursorShape.ClosedHandCursor)
        if self._dragging:
            self.drag(point - self._last)
            self._last = point

    def release(self, point: QPointF) -> None:
        self.canvas.unsetCursor()
        if self._dragging:
            self.drop()
        else:
            self.canvas.clicked(point)


class Pan(Gesture):
    def drag(self, by: QPointF) -> None:
        self.canvas.pan(by)


class MoveVertex(Gesture):
    def __init__(
        self, canvas: "Canvas", start: QPointF, move: Callable[[float, float], None], drop: Callable[[], None]
    ) -> None:
        super().__init__(canvas, start)
        self._move, self._drop = move, drop

    def drag(self, by: QPointF) -> None:
        self._move(by.x() / self.canvas.view.scale, by.y() / self.canvas.view.scale)

    def drop(self) -> None:
        self._drop()
