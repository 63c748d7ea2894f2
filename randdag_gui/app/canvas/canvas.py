"""A surface that answers the pointer, the wheel, fingers and keys."""

from PySide6.QtCore import QEvent, QPointF, QRectF, Qt
from PySide6.QtGui import (
    QColor,
    QFocusEvent,
    QInputDevice,
    QKeyEvent,
    QMouseEvent,
    QNativeGestureEvent,
    QPainter,
    QPaintEvent,
    QPen,
    QWheelEvent,
)

from randdag_gui.app.canvas.gestures import DragMap, Gesture, Pan, ZoomToArea
from randdag_gui.app.canvas.surface import Surface
from randdag_gui.app.state.jobs import foreground
from randdag_gui.drawing.marks import Rect

_WHEEL_ZOOM = 1.0018
"""For each eighth of a degree."""
_ARROW_STEP = 60
"""In pixels: how far an arrow key pans."""
_KEYBOARD_REASONS = (
    Qt.FocusReason.TabFocusReason,
    Qt.FocusReason.BacktabFocusReason,
    Qt.FocusReason.ShortcutFocusReason,
)

ARROWS = {Qt.Key.Key_Left: (-1, 0), Qt.Key.Key_Right: (1, 0), Qt.Key.Key_Up: (0, -1), Qt.Key.Key_Down: (0, 1)}


def _is_from_fingers(event: QWheelEvent) -> bool:
    """Some systems call every mouse a touchpad, but a wheel turns by whole notches of 120."""
    angles = event.angleDelta()
    on_touchpad = event.deviceType() == QInputDevice.DeviceType.TouchPad
    return event.phase() != Qt.ScrollPhase.NoScrollPhase or (
        on_touchpad and bool(angles.x() % 120 or angles.y() % 120)
    )


class Canvas(Surface):
    """A picture that the user zooms and pans. Subclasses may give clicks and drags a meaning."""

    def __init__(self) -> None:
        super().__init__()
        self._shows_focus = False
        self.setMouseTracking(True)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)

    def gesture_at(self, point: QPointF, shift: bool) -> Gesture:
        return Pan(point, self.pan)

    def hovered(self, point: QPointF | None) -> None:
        """The pointer is here, or has left."""

    def clicked(self, point: QPointF) -> None:
        """A press and release with no drag between."""

    def double_clicked(self, point: QPointF) -> bool:
        """Returns whether it did anything. If not, the second press counts as any other."""
        return False

    def _zoom_to_pixels(self, area: QRectF) -> None:
        scale = self.view.scale
        corner = self.view.scene_point(area.left(), area.top())
        self.show_area(Rect(*corner, area.width() / scale, area.height() / scale))

    def _follow_map(self, point: QPointF) -> None:
        if not self.map.box.isEmpty():
            self.centre_on(*self.map.scene_point(point))

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        if self._shows_focus and self.hasFocus() and self.look.weight == 1:  # not on a projector
            with QPainter(self) as painter:
                painter.setRenderHint(QPainter.RenderHint.Antialiasing)
                painter.setPen(QPen(QColor(self.look.theme.accent), 2))
                painter.drawRect(self.rect().adjusted(1, 1, -1, -1))

    def focusInEvent(self, event: QFocusEvent) -> None:
        self._shows_focus = event.reason() in _KEYBOARD_REASONS
        super().focusInEvent(event)

    def wheelEvent(self, event: QWheelEvent) -> None:
        if _is_from_fingers(event) and not event.modifiers() & Qt.KeyboardModifier.ControlModifier:
            self.pan(
                QPointF(event.angleDelta()) / 2
                if event.pixelDelta().isNull()
                else QPointF(event.pixelDelta())
            )
        else:
            self.zoom(_WHEEL_ZOOM ** event.angleDelta().y(), event.position())

    def event(self, event: QEvent) -> bool:
        if (
            isinstance(event, QNativeGestureEvent)
            and event.gestureType() == Qt.NativeGestureType.ZoomNativeGesture
        ):
            self.zoom(1 + event.value(), event.position())
            return True
        if isinstance(event, QKeyEvent) and event.key() == Qt.Key.Key_Escape and self._gesture:
            if event.type() == QEvent.Type.KeyPress:
                self.cancel_gesture()
            event.accept()  # which also keeps the key from the window's own shortcut
            return True
        return super().event(event)

    def _end_gesture(self) -> Gesture | None:
        gesture, self._gesture = self._gesture, None
        self.unsetCursor()
        self.update()
        return gesture

    def cancel_gesture(self) -> None:
        if (gesture := self._end_gesture()) and gesture.dragging:
            gesture.cancel()

    def mousePressEvent(self, event: QMouseEvent) -> None:
        point, keys = event.position(), event.modifiers()
        self.cancel_gesture()
        if event.button() == Qt.MouseButton.MiddleButton:
            self._gesture = Pan(point, self.pan)
        elif event.button() != Qt.MouseButton.LeftButton:
            return
        elif self.map.box.contains(point):
            self._gesture = DragMap(point, self._follow_map)
        elif keys & Qt.KeyboardModifier.ControlModifier:
            self._gesture = ZoomToArea(point, self._zoom_to_pixels)
        else:
            self._gesture = self.gesture_at(point, bool(keys & Qt.KeyboardModifier.ShiftModifier))

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        on_picture = event.button() == Qt.MouseButton.LeftButton and not self.map.box.contains(
            event.position()
        )
        if not (on_picture and self.double_clicked(event.position())):
            self.mousePressEvent(event)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        with foreground():
            if (gesture := self._gesture) and event.buttons():
                was_dragging = gesture.dragging
                gesture.move(event.position())
                if gesture.dragging and not was_dragging:
                    self.hovered(None)
                    self.setCursor(gesture.cursor)
                self.update()
            else:
                self.hovered(None if self.map.box.contains(event.position()) else event.position())

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        gesture = self._end_gesture()
        if gesture and gesture.dragging:
            gesture.drop()
        elif gesture:
            self.clicked(event.position())

    def leaveEvent(self, _event: QEvent) -> None:
        self.hovered(None)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if step := ARROWS.get(Qt.Key(event.key())):
            self.pan(QPointF(*step) * -_ARROW_STEP)
        else:
            super().keyPressEvent(event)
