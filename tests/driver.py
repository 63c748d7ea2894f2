"""Works the window as a user does."""

import numpy as np
from PySide6.QtCore import QEvent, QPoint, QPointF, Qt
from PySide6.QtGui import QGuiApplication, QImage, QKeySequence, QMouseEvent, QWheelEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from randdag_gui import Family
from randdag_gui.drawing.marking.matrix_marks import CELL
from randdag_gui.family.family import spec_of

LEFT, NO_BUTTON, PLAIN = Qt.MouseButton.LeftButton, Qt.MouseButton.NoButton, Qt.KeyboardModifier.NoModifier


def pixels(widget):
    image = widget.grab().toImage().convertToFormat(QImage.Format.Format_RGBA8888)
    return (
        np.frombuffer(image.constBits(), np.uint8).reshape(image.height(), image.width(), 4)[..., :3].copy()
    )


def is_blank(widget):
    seen = pixels(widget)
    return (seen != seen[0, 0]).any(axis=2).mean() < 0.005


def mouse(widget, kind, point, button=NO_BUTTON, held=NO_BUTTON, keys=PLAIN):
    point = QPointF(point)
    QApplication.sendEvent(widget, QMouseEvent(kind, point, widget.mapToGlobal(point), button, held, keys))


def hover(widget, point):
    mouse(widget, QEvent.Type.MouseMove, point)


def drag(widget, start, end, keys=PLAIN):
    mouse(widget, QEvent.Type.MouseButtonPress, start, LEFT, LEFT, keys)
    mouse(widget, QEvent.Type.MouseMove, end, held=LEFT, keys=keys)
    mouse(widget, QEvent.Type.MouseButtonRelease, end, LEFT, keys=keys)


def click(widget, point):
    drag(widget, point, point)


def wheel(widget, point, steps):
    event = QWheelEvent(
        point, point, QPoint(), QPoint(0, 120 * steps), NO_BUTTON, PLAIN, Qt.ScrollPhase.NoScrollPhase, False
    )
    QApplication.sendEvent(widget, event)


def type_into(field, text):
    field.selectAll()
    QTest.keyClick(field, Qt.Key.Key_Delete)
    QTest.keyClicks(field, text)


class Driver:
    def __init__(self, window, qtbot):
        self.window, self.qtbot = window, qtbot
        self.parts = window.parts
        self.panel, self.tab = self.parts.panel, self.parts.tabs.sample

    @property
    def dag(self):
        return self.parts.workspace.scene.dag

    @property
    def status(self):
        return self.parts.status.line.text()

    def wait(self, condition):
        self.qtbot.waitUntil(lambda: bool(condition()), timeout=120_000)

    def settle(self):
        self.wait(lambda: self.parts.settled)

    def show(self, *arguments, seed=1, method=None, wait=True, **options):
        self.parts.control.show_family(spec_of(Family(*arguments, **options)), seed, method)
        if wait:
            self.settle()

    def command(self, name):
        assert self.window.menus.actions[name].isEnabled()
        self.window.menus.actions[name].trigger()
        self.settle()

    def press(self, keys):
        self.window.activateWindow()
        QApplication.processEvents()
        QTest.keySequence(QApplication.focusWidget() or self.window, QKeySequence(keys))

    def dialog(self, kind):
        self.wait(lambda: any(found.isVisible() for found in self.window.findChildren(kind)))
        return next(found for found in self.window.findChildren(kind) if found.isVisible())

    def vertex_point(self, vertex):
        return QPointF(*self.tab.drawing.view.place(self.tab.drawing.scene.centres[vertex]))

    def cell_point(self, row, column):
        return QPointF(*self.tab.matrix.view.place(np.array([column + 0.5, row + 0.5]) * CELL))


def paste(app, text):
    QGuiApplication.clipboard().setText(text)
    app.command("Paste a graph")
