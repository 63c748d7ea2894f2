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


class HeldJobs:
    """An executor that runs no job until it is told to, and then on the test's own thread."""

    def __init__(self):
        self.jobs = []

    def start(self, stage, run):
        self.jobs.append((stage, run))

    @property
    def stages(self):
        return [stage for stage, _ in self.jobs]

    def finish(self, place=0):
        """Run one job, by its place or its stage, and hand its answer to the window."""
        self.jobs.pop(self.stages.index(place) if isinstance(place, str) else place)[1]()
        QApplication.sendPostedEvents(None, QEvent.Type.MetaCall)

    def join(self):
        while self.jobs:
            self.jobs.pop(0)[1]()


class Driver:
    def __init__(self, window, qtbot):
        self.held = None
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
        """Held jobs finish newest first, which is the order most likely to go wrong."""

        def settled():
            while self.held and self.held.jobs:
                self.held.finish(-1)
            return self.parts.settled

        QApplication.processEvents()  # widgets that have just been shown are laid out
        self.wait(settled)

    def hold_jobs(self):
        self.settle()
        self.parts.jobs.executor.join()
        self.held = self.parts.jobs.executor = HeldJobs()
        return self.held

    def give(self, *names):
        """Choose these commands one straight after the other, as their keys would."""
        for name in names:
            assert self.window.menus.actions[name].isEnabled(), f"{name} is greyed out"
            self.window.menus.actions[name].trigger()

    def open(self, path):
        self.parts.documents.open(path)
        self.settle()

    @property
    def is_marked_unsaved(self):
        return "•" in self.window.windowTitle()

    def show(self, *arguments, seed=1, method=None, wait=True, **options):
        self.parts.control.show_family(spec_of(Family(*arguments, **options)), seed, method)
        if wait:
            self.settle()

    def command(self, name):
        self.give(name)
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
