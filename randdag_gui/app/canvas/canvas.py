"""A view of marks that can be zoomed and panned, and never holds up the window.

A picture that paints quickly is painted anew for each frame. A slow one is stretched from its last
state while the view moves, and painted in slices once it rests.
"""

from PySide6.QtCore import QEvent, QPointF, QRectF, Qt, QTimer
from PySide6.QtGui import (
    QColor,
    QFocusEvent,
    QKeyEvent,
    QMouseEvent,
    QNativeGestureEvent,
    QPainter,
    QPaintEvent,
    QPen,
    QResizeEvent,
    QWheelEvent,
)
from PySide6.QtWidgets import QSizePolicy, QWidget

from randdag_gui.app.canvas.gestures import Gesture, Pan
from randdag_gui.app.canvas.layer import Layer, Picture
from randdag_gui.app.state.jobs import foreground
from randdag_gui.drawing.marking.look import Look
from randdag_gui.drawing.marks import Marks, Rect, Viewport
from randdag_gui.painting.painter import MarkPainter

_QUICK_SECONDS = 0.018
_SLICE_SECONDS = 0.012
_REST_MS = 90
_MAX_SCALE = 8.0
_KEYBOARD_REASONS = (
    Qt.FocusReason.TabFocusReason,
    Qt.FocusReason.BacktabFocusReason,
    Qt.FocusReason.ShortcutFocusReason,
)

ARROWS = {Qt.Key.Key_Left: (-1, 0), Qt.Key.Key_Right: (1, 0), Qt.Key.Key_Up: (0, -1), Qt.Key.Key_Down: (0, 1)}


class Canvas(QWidget):
    """A picture that can be zoomed and panned.

    Subclasses say what there is to see, with `bounds`, `marks`, and optionally `lit` and `overlay`.
    """

    largest_fit = 1.7

    def __init__(self) -> None:
        super().__init__()
        self.look = Look()
        self.view = Viewport(1, 0, 0, 1, 1)
        self._fitted, self._shows_focus = True, False
        self._base, self._light = Layer(), Layer()
        self._overview: Picture | None = None
        self._gesture: Gesture | None = None
        self._rest = QTimer(self, singleShot=True, interval=_REST_MS)
        self._rest.timeout.connect(self.update)
        self._slices = QTimer(self, singleShot=True, interval=1)
        self._slices.timeout.connect(self.update)
        self.setAttribute(Qt.WidgetAttribute.WA_OpaquePaintEvent)
        self.setMouseTracking(True)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Expanding)
        self.setMinimumSize(160, 140)

    def bounds(self) -> Rect | None:
        raise NotImplementedError

    def marks(self) -> Marks:
        raise NotImplementedError

    def lit(self) -> Marks | None:
        """What goes over the picture, and changes more often than it."""
        return None

    def overlay(self) -> Marks:
        """A few marks that stay in place as the view moves."""
        return iter(())

    def fit_area(self) -> Rect:
        return Rect(16, 16, self.width() - 32, self.height() - 32)

    def gesture_at(self, point: QPointF) -> Gesture:
        return Pan(point, self.pan)

    def hovered(self, point: QPointF | None) -> None:
        """The pointer is here, or has left."""

    def clicked(self, point: QPointF) -> None:
        """A press and release with no drag between."""

    @property
    def settled(self) -> bool:
        """Whether what shows is the finished picture."""
        if self.bounds() is None or not self.isVisible():
            return True
        return self._base.aims_at(self.view) and not (self._base.busy or self._light.busy)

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
        self._overview = None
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
            return min(max(origin, 60 - (low + size) * view.scale), extent - 60 - low * view.scale)

        x = kept(view.x + by.x(), bounds.left, bounds.width, view.width)
        self._set_view(view._replace(x=x, y=kept(view.y + by.y(), bounds.top, bounds.height, view.height)))

    def reveal(self, x: float, y: float, least_scale: float = 0) -> None:
        """Bring a point of the scene into view, at no less than this zoom."""
        view, area = self.view, QRectF(*self.fit_area())
        if view.scale < least_scale or not area.contains(x * view.scale + view.x, y * view.scale + view.y):
            scale = max(view.scale, least_scale)
            self._set_view(
                view._replace(scale=scale, x=view.width / 2 - x * scale, y=view.height / 2 - y * scale)
            )

    def _set_view(self, view: Viewport) -> None:
        self._fitted = False
        if view == self.view:
            return
        self.view = view
        for layer in (self._base, self._light):
            if self._is_slow(layer):
                self._rest.start()
                layer.finished = layer.shown
            layer.stop()
        self.update()

    @staticmethod
    def _is_slow(layer: Layer) -> bool:
        return layer.shown is not None and (layer.busy or layer.shown.seconds > _QUICK_SECONDS)

    def _advance(self) -> None:
        if self._rest.isActive() and self._base.shown:
            return
        ratio, base = self.devicePixelRatioF(), self._base
        if base.finished and base.finished.image.devicePixelRatio() != ratio:  # moved to another screen
            self.redraw()
        fresh = not base.aims_at(self.view)
        if fresh:
            base.start(self.marks(), self.view, ratio, self.look.theme.background)
        if not self._light.aims_at(self.view) and (lit := self.lit()) is not None:
            self._light.start(lit, self.view, ratio, None)
        if base.busy:
            base.work(_QUICK_SECONDS if fresh else _SLICE_SECONDS)
            if not base.busy and self.view == self._fitting():
                self._overview = base.finished
        self._light.work(_SLICE_SECONDS)
        if base.busy or self._light.busy:
            self._slices.start()

    def paintEvent(self, _event: QPaintEvent) -> None:
        with foreground(), QPainter(self) as painter:
            painter.fillRect(self.rect(), QColor(self.look.theme.background))
            if self.bounds() is not None:
                self._advance()
                base = self._base.shown
                covered = base is not None and base.place_in(self.view).contains(QRectF(self.rect()))
                for picture in (None if covered else self._overview, base, self._light.shown):
                    if picture:
                        picture.blit(painter, self.view)
            MarkPainter(painter, self.devicePixelRatioF()).draw_all(self.overlay())
            if self._shows_focus and self.hasFocus():
                painter.setPen(QPen(QColor(self.look.theme.accent), 2))
                painter.setBrush(Qt.BrushStyle.NoBrush)
                painter.drawRect(self.rect().adjusted(1, 1, -1, -1))

    def focusInEvent(self, event: QFocusEvent) -> None:
        self._shows_focus = event.reason() in _KEYBOARD_REASONS
        super().focusInEvent(event)

    def resizeEvent(self, _event: QResizeEvent) -> None:
        if self._fitted:
            self.fit()
        else:
            self._set_view(self.view._replace(width=self.width(), height=self.height()))

    def wheelEvent(self, event: QWheelEvent) -> None:
        self.zoom(1.0018 ** event.angleDelta().y(), event.position())

    def event(self, event: QEvent) -> bool:
        if (
            isinstance(event, QNativeGestureEvent)
            and event.gestureType() == Qt.NativeGestureType.ZoomNativeGesture
        ):
            self.zoom(1 + event.value(), event.position())
            return True
        return super().event(event)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if event.button() == Qt.MouseButton.LeftButton:
            self._gesture = self.gesture_at(event.position())
        elif event.button() == Qt.MouseButton.MiddleButton:
            self._gesture = Pan(event.position(), self.pan)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        with foreground():
            if self._gesture and event.buttons():
                was_dragging = self._gesture.dragging
                self._gesture.move(event.position())
                if self._gesture.dragging and not was_dragging:
                    self.hovered(None)
                    self.setCursor(Qt.CursorShape.ClosedHandCursor)
            else:
                self.hovered(event.position())

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        gesture, self._gesture = self._gesture, None
        if gesture and gesture.dragging:
            self.unsetCursor()
            gesture.drop()
        elif gesture:
            self.clicked(event.position())

    def leaveEvent(self, _event: QEvent) -> None:
        self.hovered(None)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if step := ARROWS.get(Qt.Key(event.key())):
            self.pan(QPointF(*step) * -60)
        else:
            super().keyPressEvent(event)
