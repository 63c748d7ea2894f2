"""What a drag with the mouse does: one small class for each gesture."""

from collections.abc import Callable

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtWidgets import QApplication

from randdag_gui.drawing.marks import Box, Line, Marks, Polygon
from randdag_gui.drawing.themes import Theme

_ARROWHEAD = 13.0
_LEAST_AREA_SIDE = 8


class Gesture:
    """Follows the pointer from press to release. It is a click until the pointer has moved far enough."""

    cursor = Qt.CursorShape.ClosedHandCursor

    def __init__(self, start: QPointF) -> None:
        self.start = self.point = start
        self.dragging = False

    def drag(self, by: QPointF) -> None:
        """The pointer has moved by so many pixels, to `point`."""

    def drop(self) -> None:
        """The drag has ended."""

    def cancel(self) -> None:
        """The drag was called off: take back what it did."""
        by, self.point = self.start - self.point, self.start
        self.drag(by)

    def marks(self, theme: Theme) -> Marks:
        """What shows over the picture during the drag."""
        return iter(())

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

    def cancel(self) -> None:
        super().cancel()
        self._drop()


class DragMap(Gesture):
    """Keeps the view centred on the place of the small map that is under the pointer."""

    def __init__(self, start: QPointF, go_to: Callable[[QPointF], None]) -> None:
        super().__init__(start)
        self._go_to, self.dragging = go_to, True
        go_to(start)

    def drag(self, by: QPointF) -> None:
        self._go_to(self.point)


class ZoomToArea(Gesture):
    """Stretches a rubber band, and zooms to what it holds."""

    cursor = Qt.CursorShape.CrossCursor

    def __init__(self, start: QPointF, zoom: Callable[[QRectF], None]) -> None:
        super().__init__(start)
        self._zoom = zoom

    @property
    def _area(self) -> QRectF:
        return QRectF(self.start, self.point).normalized()

    def drop(self) -> None:
        if max(self._area.width(), self._area.height()) >= _LEAST_AREA_SIDE:
            self._zoom(self._area)

    def marks(self, theme: Theme) -> Marks:
        area = self._area
        box = Box(area.x(), area.y(), area.width(), area.height(), None)
        yield box._replace(fill=theme.accent, opacity=0.12)
        yield box._replace(outline=theme.accent, outline_width=1.5)


class DrawEdge(Gesture):
    """Stretches an arrow from a vertex to the pointer."""

    cursor = Qt.CursorShape.CrossCursor

    def __init__(
        self,
        start: QPointF,
        tail: Callable[[], QPointF],
        target: Callable[[QPointF], Marks],
        drop: Callable[[QPointF], None],
    ) -> None:
        """`tail` gives where the vertex is now, and `target` the marks of what a drop would reach."""
        super().__init__(start)
        self._tail, self._target, self._drop = tail, target, drop

    def drop(self) -> None:
        self._drop(self.point)

    def marks(self, theme: Theme) -> Marks:
        yield from self._target(self.point)
        tail, tip = (np.array([point.x(), point.y()]) for point in (self._tail(), self.point))
        if (length := np.linalg.norm(tip - tail)) > _ARROWHEAD:
            along = (tip - tail) * _ARROWHEAD / length
            base, barb = tip - along, 0.42 * np.array([-along[1], along[0]])
            yield Line(np.array([tail, base]), theme.accent, 2.2, dashed=True)
            yield Polygon(np.array([tip, base + barb, base - barb]), theme.accent)
