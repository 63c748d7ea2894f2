"""The small map in the corner of a canvas that is zoomed in."""

from PySide6.QtCore import QPointF, QRectF, QSizeF, Qt
from PySide6.QtGui import QColor, QImage, QPainter, QPen

from randdag_gui.app.canvas.layer import Picture
from randdag_gui.drawing.marks import Rect, Viewport
from randdag_gui.drawing.themes import Theme

_LONGEST_SIDE = 160.0
_SHORTEST_SIDE = 44.0
"""The map of a very flat or very narrow picture is stretched to this, so that it can be aimed at."""
_LEAST_WINDOW = 6.0


class SmallMap:
    """The whole picture in miniature, with a frame around what is in view."""

    def __init__(self) -> None:
        self.box = QRectF()
        """Where it is on the canvas; empty while it is hidden."""
        self._bounds = Rect(0, 0, 1, 1)
        self._source: Picture | None = None
        self._image = QImage()

    def hide(self) -> None:
        self.box = QRectF()

    def forget(self) -> None:
        self._source, self._image = None, QImage()

    @staticmethod
    def box_for(bounds: Rect, area: Rect) -> QRectF:
        """Where a map of these bounds of the scene goes: the bottom right corner of this area."""
        longest = min(_LONGEST_SIDE, 0.35 * min(area.width, area.height))
        size = QSizeF(bounds.width, bounds.height) * (longest / max(bounds.width, bounds.height))
        box = QRectF(QPointF(), size.expandedTo(QSizeF(_SHORTEST_SIDE, _SHORTEST_SIDE)))
        box.moveBottomRight(QRectF(*area).bottomRight())
        return box

    def place(self, bounds: Rect, area: Rect) -> None:
        self._bounds, self.box = bounds, self.box_for(bounds, area)

    def scene_point(self, point: QPointF) -> tuple[float, float]:
        """The point of the scene that a point of the canvas stands for, kept within the map."""
        box, bounds = self.box, self._bounds
        across = min(1, max(0, (point.x() - box.left()) / box.width()))
        down = min(1, max(0, (point.y() - box.top()) / box.height()))
        return bounds.left + across * bounds.width, bounds.top + down * bounds.height

    def _on_map(self, x: float, y: float) -> QPointF:
        box, bounds = self.box, self._bounds
        across, down = (x - bounds.left) / bounds.width, (y - bounds.top) / bounds.height
        return box.topLeft() + QPointF(across * box.width(), down * box.height())

    def _shrink(self, overview: Picture) -> None:
        view, ratio = overview.view, overview.image.devicePixelRatio()
        left, top, width, height = (length * view.scale * ratio for length in self._bounds)
        crop = QRectF(left + view.x * ratio, top + view.y * ratio, width, height).toAlignedRect()
        self._source = overview
        self._image = overview.image.copy(crop & overview.image.rect()).scaled(
            (self.box.size() * ratio).toSize(),
            Qt.AspectRatioMode.IgnoreAspectRatio,
            Qt.TransformationMode.SmoothTransformation,
        )

    def paint(self, painter: QPainter, overview: Picture | None, view: Viewport, theme: Theme) -> None:
        """Without an overview, it shows the last one that it had."""
        if self.box.isEmpty():
            return
        if overview and overview is not self._source:
            self._shrink(overview)
        painter.setPen(QPen(QColor(theme.muted), 1))
        painter.setBrush(QColor(theme.background))
        painter.drawRoundedRect(self.box.adjusted(-4, -4, 4, 4), 5, 5)
        painter.drawImage(self.box, self._image)
        corners = view.scene_point(0, 0), view.scene_point(view.width, view.height)
        seen = QRectF(self._on_map(*corners[0]), self._on_map(*corners[1])) & self.box
        if not seen.isEmpty():
            window = QRectF(QPointF(), seen.size().expandedTo(QSizeF(_LEAST_WINDOW, _LEAST_WINDOW)))
            window.moveCenter(seen.center())
            tint = QColor(theme.accent)
            painter.setPen(QPen(tint, 1.5))
            tint.setAlphaF(0.12)
            painter.setBrush(tint)
            painter.drawRect(window)
