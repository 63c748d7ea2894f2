"""A view of marks that can be zoomed and panned, and never holds up the window.

A picture that paints quickly is painted anew for each frame. A slow one is stretched from its last
state while the view moves, and painted in slices once it rests.
"""

import time

from PySide6.QtCore import QPointF, QRectF, Qt, QTimer
from PySide6.QtGui import (
    QColor,
    QPainter,
    QPaintEvent,
    QResizeEvent,
)
from PySide6.QtWidgets import QSizePolicy, QWidget

from randdag_gui.app.canvas.gestures import Gesture
from randdag_gui.app.canvas.layer import Layer, Picture
from randdag_gui.app.canvas.small_map import SmallMap
from randdag_gui.app.state.jobs import foreground
from randdag_gui.drawing.marking.look import Look
from randdag_gui.drawing.marks import Marks, Rect, Viewport
from randdag_gui.painting.painter import MarkPainter

_QUICK_SECONDS = 0.018
_SLICE_SECONDS = 0.012
_SHOW_SECONDS = 0.1
"""A picture that is still being painted is shown this often, since showing it takes as long as a slice."""
_REST_MS = 90
_MAX_SCALE = 8.0
_LEAST_CLOSE_UP = 1.3
"""A zoom of less than so many times Fit would cut the picture, and show no more of it."""
_KEPT_IN_VIEW = 60
"""In pixels: how much of the picture no panning can hide."""


class Surface(QWidget):
    """A picture that can be zoomed and panned.

    Subclasses say what there is to see, with `bounds`, `marks_in`, and optionally `lit` and `overlay`.
    """

    largest_fit = 1.7
    has_map = False
    """Whether a small map shows while it is zoomed in."""

    def __init__(self) -> None:
        super().__init__()
        self.look = Look()
        self.view = Viewport(1, 0, 0, 1, 1)
        self._fitted = True
        self._base, self._light = Layer(), Layer()
        self._overview: Picture | None = None
        self._next_overview = Layer()
        self.map = SmallMap()
        self._gesture: Gesture | None = None
        """The drag that is under way, whose marks go over the picture."""
        self._rest = QTimer(self, singleShot=True, interval=_REST_MS)
        self._rest.timeout.connect(self.update)
        self._slices = QTimer(self, singleShot=True, interval=1)
        self._slices.timeout.connect(self._paint_a_slice)
        self._next_show = 0.0
        self.setAttribute(Qt.WidgetAttribute.WA_OpaquePaintEvent)
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Expanding)
        self.setMinimumSize(160, 140)

    def bounds(self) -> Rect | None:
        raise NotImplementedError

    def marks_in(self, view: Viewport) -> Marks:
        raise NotImplementedError

    def lit(self) -> Marks | None:
        """What goes over the picture, and changes more often than it."""
        return None

    def overlay(self) -> Marks:
        """A few marks that stay in place as the view moves."""
        return iter(())

    def clear_area(self) -> Rect:
        """The pixels that no margin, header or legend covers."""
        return Rect(0, 0, self.width(), self.height()).inset(16)

    def fit_area(self) -> Rect:
        """The pixels that the whole picture is fitted into."""
        return self.clear_area()

    @property
    def settled(self) -> bool:
        """Whether what shows is the finished picture."""
        if self.bounds() is None or not self.isVisible():
            return True
        return self._base.aims_at(self.view) and not self._busy

    @property
    def _busy(self) -> bool:
        return self._base.busy or self._light.busy or self._next_overview.busy

    @property
    def in_use(self) -> bool:
        """Whether the user has zoomed or panned, or is pressing a button on it."""
        return not self._fitted or self._gesture is not None

    def set_look(self, look: Look) -> None:
        if look == self.look:
            return
        self.look = look
        self.redraw()
        if self._fitted:
            self.fit()

    def redraw(self, smoothly: bool = False) -> None:
        """With `smoothly`, the old picture stays until the new one is whole."""
        self._base.stop()
        self._base.outdated = True
        if not smoothly:
            self._base.clear()
            self.map.forget()
        self._overview = None
        self._next_overview.clear()
        self.relight()

    def relight(self) -> None:
        self._light.clear()
        self.update()

    def _fitting(self) -> Viewport:
        view = Viewport.fitting(
            self.bounds() or Rect(0, 0, 1, 1), self.fit_area(), self.largest_fit * self.look.weight
        )
        return view._replace(width=self.width(), height=self.height())

    def fit(self) -> None:
        self._set_view(self._fitting())
        self._fitted = True

    def zoom(self, factor: float, at: QPointF | None = None) -> None:
        at, view = QRectF(self.rect()).center() if at is None else at, self.view
        scale = min(_MAX_SCALE, max(min(self._fitting().scale / 2, view.scale), view.scale * factor))
        x, y = view.scene_point(at.x(), at.y())
        self._set_view(view._replace(scale=scale, x=at.x() - x * scale, y=at.y() - y * scale))

    def pan(self, by: QPointF) -> None:
        view, bounds = self.view, self.bounds() or Rect(0, 0, 1, 1)

        def kept(origin: float, low: float, size: float, extent: float) -> float:
            """The nearest origin at which some of the picture stays in view."""
            return min(
                max(origin, _KEPT_IN_VIEW - (low + size) * view.scale),
                extent - _KEPT_IN_VIEW - low * view.scale,
            )

        x = kept(view.x + by.x(), bounds.left, bounds.width, view.width)
        self._set_view(view._replace(x=x, y=kept(view.y + by.y(), bounds.top, bounds.height, view.height)))

    def in_sight(self, area: Rect) -> bool:
        """Whether all of this area of the scene is in view."""
        view, seen = self.view, QRectF(*self.clear_area()).adjusted(-1, -1, 1, 1)
        corner = QPointF(area.left * view.scale + view.x, area.top * view.scale + view.y)
        corners = corner, corner + QPointF(area.width, area.height) * view.scale
        return all(seen.contains(point) and not self.map.box.contains(point) for point in corners)

    def centre_on(self, x: float, y: float) -> None:
        view, middle = self.view, QRectF(*self.clear_area()).center()
        self._set_view(view._replace(x=middle.x() - x * view.scale, y=middle.y() - y * view.scale))

    def show_area(self, area: Rect, largest: float = _MAX_SCALE, margin: float = 0) -> None:
        """Fill the view with this area of the scene and a margin in pixels, at no more than this zoom."""
        room = self.clear_area()
        margin = min(margin, room.width / 4, room.height / 4)
        area = area._replace(width=max(area.width, 1), height=max(area.height, 1))
        inner = room.inset(margin)
        view = Viewport.fitting(area, inner, min(largest, _MAX_SCALE))
        box = self.map.box_for(self.bounds() or area, room)
        right, bottom = (
            view.x + (area.left + area.width) * view.scale,
            view.y + (area.top + area.height) * view.scale,
        )
        if self.has_map and margin and right > box.left() - margin and bottom > box.top() - margin:
            # Keep clear of the map: beside it or over it, whichever leaves the area larger.
            clear = (
                inner._replace(width=inner.width - box.width()),
                inner._replace(height=inner.height - box.height()),
            )
            view = max(
                (Viewport.fitting(area, each, view.scale) for each in clear), key=lambda each: each.scale
            )
        if view.scale <= self._fitting().scale * (_LEAST_CLOSE_UP if margin else 1):
            self.fit()
        else:
            self._set_view(view._replace(width=self.width(), height=self.height()))

    def _place_map(self) -> None:
        bounds = self.bounds()
        if self.has_map and bounds and not self._fitted and self.view.scale > 1.1 * self._fitting().scale:
            self.map.place(bounds, self.clear_area())
        else:
            self.map.hide()

    def _set_view(self, view: Viewport) -> None:
        self._fitted = False
        if view == self.view:
            return
        self.view = view
        for layer in (self._base, self._light):
            if layer.shown and (layer.busy or layer.shown.seconds > _QUICK_SECONDS):
                self._rest.start()
                layer.finished = layer.shown
            layer.stop()
        self.update()

    def _advance(self) -> None:
        if self._rest.isActive() and self._base.shown:
            return
        ratio, base = self.devicePixelRatioF(), self._base
        if base.finished and base.finished.image.devicePixelRatio() != ratio:  # moved to another screen
            self.redraw()
        fresh = not base.aims_at(self.view)
        if fresh:
            base.start(self.marks_in(self.view), self.view, ratio, self.look.theme.background)
        if not self._light.aims_at(self.view) and (lit := self.lit()) is not None:
            self._light.start(lit, self.view, ratio, None)
        if base.busy:
            base.work(_QUICK_SECONDS if fresh else _SLICE_SECONDS)
            if not base.busy and self.view == self._fitting():
                self._overview = base.finished
        self._light.work(_SLICE_SECONDS)
        self._advance_overview(ratio)
        if self._busy:
            self._slices.start()

    def _paint_a_slice(self) -> None:
        if self._busy and self.isVisible() and time.perf_counter() < self._next_show:
            with foreground():
                self._advance()
            if self._slices.isActive():
                return
        self.repaint()

    def _advance_overview(self, ratio: float) -> None:
        """Paint the whole picture for the map, if it was never seen whole, once the view is painted."""
        layer = self._next_overview
        if self._overview or self.map.box.isEmpty():
            layer.clear()
        elif not (self._base.busy or self._gesture):
            if not layer.busy:
                view = self._fitting()
                layer.start(self.marks_in(view), view, ratio, self.look.theme.background)
            layer.work(_SLICE_SECONDS)
            self._overview = layer.finished

    def paintEvent(self, _event: QPaintEvent) -> None:
        with foreground(), QPainter(self) as painter:
            painter.fillRect(self.rect(), QColor(self.look.theme.background))
            self._place_map()
            self._next_show = time.perf_counter() + _SHOW_SECONDS
            if self.bounds() is not None:
                self._advance()
                base = self._base.shown
                covered = base is not None and base.place_in(self.view).contains(QRectF(self.rect()))
                for picture in (None if covered else self._overview, base, self._light.shown):
                    if picture:
                        picture.blit(painter, self.view)
            pen = MarkPainter(painter, self.devicePixelRatioF())
            pen.draw_all(self.overlay())
            self.map.paint(painter, self._overview, self.view, self.look.theme)
            if self._gesture and self._gesture.dragging:
                pen.draw_all(self._gesture.marks(self.look.theme))

    def resizeEvent(self, _event: QResizeEvent) -> None:
        if self._fitted:
            self.fit()
        else:
            self._set_view(self.view._replace(width=self.width(), height=self.height()))
