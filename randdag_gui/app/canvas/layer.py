"""A picture that is painted in short slices, and stretched from its last state in the meantime."""

import time
from dataclasses import dataclass

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QImage, QPainter

from randdag_gui.drawing.marks import Marks, Viewport
from randdag_gui.painting.painter import MarkPainter


@dataclass
class Picture:
    """A painted image, the viewport that it was painted for, and how long that took."""

    image: QImage
    view: Viewport
    seconds: float = 0.0

    def place_in(self, view: Viewport) -> QRectF:
        zoom = view.scale / self.view.scale
        corner = QPointF(view.x - self.view.x * zoom, view.y - self.view.y * zoom)
        return QRectF(corner, self.image.deviceIndependentSize() * zoom)

    def blit(self, painter: QPainter, view: Viewport) -> None:
        if view == self.view:
            painter.drawImage(0, 0, self.image)
            return
        # Hand Qt only the visible part: it mishandles targets that are thousands of screens wide.
        whole = self.place_in(view)
        seen = whole & QRectF(0, 0, view.width, view.height)
        if not seen.isEmpty():
            ratio, corner = self.image.width() / whole.width(), seen.topLeft() - whole.topLeft()
            painter.drawImage(seen, self.image, QRectF(corner * ratio, seen.size() * ratio))


class Layer:
    """One sheet of a canvas: its last finished picture, and the next one while that is being painted."""

    def __init__(self) -> None:
        self.finished: Picture | None = None
        self.outdated = False
        """Whether the finished picture only fills in until the next is ready."""
        self._draft: Picture | None = None
        self._marks: Marks = iter(())

    @property
    def busy(self) -> bool:
        return self._draft is not None

    @property
    def shown(self) -> Picture | None:
        return self.finished or self._draft

    def aims_at(self, view: Viewport) -> bool:
        picture = self._draft or (None if self.outdated else self.finished)
        return picture is not None and picture.view == view

    def clear(self) -> None:
        self.finished = None
        self.stop()

    def stop(self) -> None:
        self._draft, self._marks = None, iter(())

    def start(self, marks: Marks, view: Viewport, ratio: float, background: str | None) -> None:
        kind = QImage.Format.Format_RGB32 if background else QImage.Format.Format_ARGB32_Premultiplied
        image = QImage(max(1, round(view.width * ratio)), max(1, round(view.height * ratio)), kind)
        image.setDevicePixelRatio(ratio)
        image.fill(QColor(background) if background else Qt.GlobalColor.transparent)
        self._draft, self._marks = Picture(image, view), marks

    def work(self, seconds: float) -> None:
        draft, start = self._draft, time.perf_counter()
        if draft is None:
            return
        with QPainter(draft.image) as painter:
            pen = MarkPainter(painter, draft.image.devicePixelRatio())
            for mark in self._marks:
                pen.draw(mark)
                if time.perf_counter() - start > seconds:
                    break
            else:
                self.finished, self.outdated = draft, False
                self.stop()
        draft.seconds += time.perf_counter() - start
