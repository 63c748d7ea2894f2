"""A grid of thumbnails, one of which can be opened."""

from PySide6.QtCore import QPointF, Qt, Signal
from PySide6.QtGui import QKeyEvent, QResizeEvent

from randdag_gui.app.canvas.canvas import ARROWS, Canvas
from randdag_gui.drawing.marks import Marks, Rect, Viewport
from randdag_gui.teaching.gallery.pages import GalleryPage
from randdag_gui.teaching.gallery.thumbnail_grid import ThumbnailGrid


class GalleryView(Canvas):
    """Shows a page of the gallery, and reports the thumbnail that is clicked."""

    opened = Signal(int)
    largest_fit = 1.3

    def __init__(self) -> None:
        super().__init__()
        self.grid: ThumbnailGrid | None = None
        self._current: int | None = None
        self.setAccessibleName("Thumbnails")

    def set_page(self, page: GalleryPage | None) -> None:
        self.grid, self._current = ThumbnailGrid(page, self.width() / self.height()) if page else None, None
        self.redraw()
        self.fit()

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        if (
            self.grid
            and ThumbnailGrid(self.grid.page, self.width() / self.height()).columns != self.grid.columns
        ):
            self.set_page(self.grid.page)

    def bounds(self) -> Rect | None:
        return self.grid.bounds if self.grid else None

    def fit_area(self) -> Rect:
        """Leaves the bottom of the view to the legend."""
        area = super().fit_area()
        return area._replace(height=area.height - 22 * self.look.weight)

    def marks_in(self, view: Viewport) -> Marks:
        assert self.grid
        return self.grid.marks(self.look, view)

    def overlay(self) -> Marks:
        if self.grid:
            yield from self.grid.legend(self.look).in_corner(self.width(), self.height(), self.look.weight)
        if self.grid and self._current is not None:
            yield self.grid.card(self._current, self.view)._replace(
                outline=self.look.theme.accent, outline_width=2.5
            )

    def hovered(self, point: QPointF | None) -> None:
        self._current = (
            self.grid.place_at(*self.view.scene_point(point.x(), point.y()))
            if self.grid and point is not None
            else None
        )
        self.setCursor(
            Qt.CursorShape.ArrowCursor if self._current is None else Qt.CursorShape.PointingHandCursor
        )
        self.update()

    def clicked(self, point: QPointF) -> None:
        self.hovered(point)
        if self._current is not None:
            self.opened.emit(self._current)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        step = ARROWS.get(Qt.Key(event.key()))
        if self.grid and step and not event.modifiers() & Qt.KeyboardModifier.ShiftModifier:
            place = 0 if self._current is None else self._current + step[0] + step[1] * self.grid.columns
            self._current = min(max(place, 0), len(self.grid.page.scenes) - 1)
            self.update()
        elif (
            event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter, Qt.Key.Key_Space)
            and self._current is not None
        ):
            self.opened.emit(self._current)
        else:
            super().keyPressEvent(event)
