"""A seeded random walk through the real window:  python tests/random_walk.py ACTIONS [SEED]

It prints the memory in use as it goes, and fails on any exception or stale view.
"""

import ctypes
import gc
import os
import platform
import random
import sys
import tempfile
import time
from collections import Counter
from pathlib import Path
from unittest import mock

from driver import HeldJobs, click, drag, hover, type_into, wheel
from PySide6.QtCore import QEvent, QEventLoop, QPointF, QSettings, Qt, QTimer
from PySide6.QtGui import QGuiApplication
from PySide6.QtTest import QTest
from PySide6.QtWidgets import (
    QAbstractButton,
    QApplication,
    QComboBox,
    QDialog,
    QInputDialog,
    QLineEdit,
    QMessageBox,
)

from randdag_gui import Family
from randdag_gui.app.application import make_application
from randdag_gui.app.files.export_dialog import FORMAT, ExportChoices, ExportDialog
from randdag_gui.app.widgets.file_dialogs import FileDialogs
from randdag_gui.app.window.main_window import MainWindow
from randdag_gui.drawing.view_options import PICTURE
from randdag_gui.family.cache import TABLES
from randdag_gui.family.family import family_of, spec_of
from randdag_gui.teaching.animations.catalogue import ANIMATIONS

Button = QMessageBox.StandardButton
KEYS = [
    Qt.Key.Key_Left,
    Qt.Key.Key_Right,
    Qt.Key.Key_Up,
    Qt.Key.Key_Down,
    Qt.Key.Key_Return,
    Qt.Key.Key_1,
    Qt.Key.Key_2,
]
TEXTS = [
    "digraph { a -> {b, c}; c -> b }",
    "0 2 1\n0 0 0\n0 0 0",
    "0 1 1\n0 0 1\n0 0 0",
    "digraph { a -> a }",
    "x",
    "",
]
TEXTS += 3 * ['{"successors": [[2], []]}\n{"successors": [[]], "model": "unlabelled"}']
EXTENSIONS = [".png", ".svg", ".pdf", ".csv", ".tex", ".dot", ".json", ".randdag", ".randdag", ".gif"]


def run_events(milliseconds):
    loop = QEventLoop()
    QTimer.singleShot(milliseconds, loop.quit)
    loop.exec()
    QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)


class Walk:
    def __init__(self, window, seed, folder):
        self.window, self.random, self.folder = window, random.Random(seed), folder
        self.order = random.Random(seed)
        self.done, self.trail, self.errors = Counter(), [], []

    def run(self, actions, report=None, check_every=8):
        """A check waits for all jobs. Between two checks, actions race with the jobs that they start."""
        pick = self.random.choice
        steps = [self.command] * 6 + [self.parameter] * 3 + [self.pointer] * 4 + [self.control] * 2
        steps += [self.key, self.edit, self.edit, self.listed_command, self.cancel, self.resize]
        steps += [self.pinned_command, self.name]
        with (
            mock.patch.object(sys, "excepthook", lambda _kind, error, _trace: self.errors.append(error)),
            mock.patch.object(FileDialogs, "_answer", lambda _self, dialog: self.choose_file(dialog)),
            mock.patch.object(FileDialogs, "ask", lambda *given: pick([*given[-1], Button.Cancel])),
            mock.patch.object(QInputDialog, "getText", lambda *_: (pick("123x"), True)),
        ):
            self.window.parts.tabs.statistics.samples.setValue(60)
            for number in range(1, actions + 1):
                step = pick(steps)
                self.trail = [*self.trail[-15:], f"{step.__name__} {step() or ''}"]
                self.let_jobs_run(pick([0, 0, 1, 10]))
                self.answer_dialogs()
                if number % check_every == 0:
                    self.check()
                if self.errors:
                    raise AssertionError(f"after {self.trail}") from self.errors[0]
                if report:
                    report(number)
            self.check()

    def let_jobs_run(self, milliseconds):
        """If the window's jobs are held, the seed picks those that finish, so that a race can be replayed."""
        executor = self.window.parts.jobs.executor
        if isinstance(executor, HeldJobs):
            for _ in range(min(milliseconds, len(executor.jobs))):
                executor.finish(self.order.randrange(len(executor.jobs)))
        run_events(min(milliseconds, 1) if isinstance(executor, HeldJobs) else milliseconds)

    def choose_file(self, dialog):
        dialog.deleteLater()
        if self.random.random() < 0.15:
            return self.random.choice([None, self.folder / "missing" / "a.png"])
        if dialog.fileMode() == dialog.FileMode.Directory:
            return self.folder / "batch"
        extension = self.random.choice(EXTENSIONS)
        return (
            self.folder
            / f"file{'.' + dialog.defaultSuffix() if dialog.defaultSuffix() == 'randdag' else extension}"
        )

    def answer_dialogs(self):
        for dialog in self.window.findChildren(QDialog):
            if dialog.isVisible() and isinstance(dialog, ExportChoices):
                if isinstance(dialog, ExportDialog):
                    buttons = [dialog.save, dialog.copy, dialog.copy_command]
                else:
                    buttons = [dialog.save]
                    dialog.samples.setValue(2)
                dialog.controls[FORMAT].setCurrentIndex(
                    self.random.randrange(dialog.controls[FORMAT].count())
                )
                dialog.controls[PICTURE].setCurrentIndex(self.random.randrange(3))
                self.random.choice(buttons).click()
            if dialog.isVisible():
                dialog.close()

    def command(self):
        step = self.random.choice([-1, 1])
        if self.window.parts.documents.can_step(step) and self.random.random() < 0.3:
            return self.trigger("Next graph of the file" if step > 0 else "Previous graph of the file")
        name = self.random.choice(
            [
                name
                for name, action in self.window.menus.actions.items()
                if name != "Quit" and action.isEnabled()
            ]
        )
        if name == "Export the animation" and len(self.window.parts.tabs.sample.bar.frames) > 30:
            return None
        if name == "Paste a graph":
            QGuiApplication.clipboard().setText(self.random.choice(TEXTS))
        return self.trigger(name)

    def trigger(self, name):
        self.window.menus.actions[name].trigger()
        self.done[name] += 1
        return name

    def listed_command(self):
        window = self.window
        if window.parts.lessons.lesson and self.random.random() < 0.6:
            return window.parts.lessons.end()
        lists = [
            window.parts.lessons.commands,
            window.parts.author.commands,
            window.parts.documents.recent_commands,
            window.parts.documents.example_commands,
        ]
        command = self.random.choice(self.random.choice(lists)())
        if command.enabled is None or command.enabled():
            command.run()
        return command.title

    def parameter(self):
        panel, pick = self.window.parts.panel, self.random.choice
        field = pick([panel.vertices, panel.edges, panel.sources])
        n = pick([1, 2, 3, 4, 5, 6, 7, 9, 12, 16, 45])
        pick(
            [
                lambda: panel.vertices.box.setValue(n),
                lambda: panel.edges.box.setValue(self.random.randrange(2 * n)),
                lambda: panel.sources.box.setValue(pick([1, 1, 2, 3, 20])),
                lambda: field.fixed.click(),
                lambda: (
                    panel.degrees.isEnabled()
                    and type_into(panel.degrees, pick(["", "", "0-2", "0,2", "1-3", "x", "5", "2"]))
                ),
                lambda: (
                    panel.in_degrees.isVisible()
                    and type_into(panel.in_degrees, pick(["", "", "0-2", "1-", "0,2", "x"]))
                ),
                lambda: panel.compacted.isVisible() and panel.compacted.click(),
                lambda: self.window.parts.control.show_family(
                    spec_of(
                        pick(
                            [
                                Family("multi-doag", n, n + 2),
                                Family("multi-doag", n, k=1, degrees="2", compacted=pick([False, True])),
                            ]
                        )
                    )
                ),
                lambda: type_into(panel.seed, pick(["7\r", "\r", "9" * 19 + "\r"])),
                lambda: type_into(panel.rank_box.field, pick(["1\r", "30\r", "0\r"])),
                lambda: self.window.parts.control.show_family(
                    spec_of(Family(pick(["doag", "doag", "labelled"]), n, pick([None, n - 1])))
                ),
            ]
        )()

    def control(self):
        """Any button or list on show."""
        widgets = [*self.window.findChildren(QAbstractButton), *self.window.findChildren(QComboBox)]
        usable = [
            w
            for w in widgets
            if w.isVisible() and w.isEnabled() and w.accessibleName() and w.window() is self.window
        ]
        if not usable:
            return None
        widget = self.random.choice(usable)
        if isinstance(widget, QComboBox):
            widget.setCurrentIndex(self.random.randrange(widget.count()))
        elif not (widget.accessibleName() == "Export" and len(self.window.parts.tabs.sample.bar.frames) > 30):
            widget.click()
        return widget.accessibleName()

    def point(self, canvas):
        scene = getattr(canvas, "scene", None)
        if canvas is self.window.parts.tabs.sample.drawing and scene and self.random.random() < 0.5:
            return QPointF(*canvas.view.place(scene.centres[self.random.randrange(scene.dag.n)]))
        return QPointF(self.random.uniform(0, canvas.width()), self.random.uniform(0, canvas.height()))

    def canvas(self):
        return self.random.choice(
            [canvas for canvas in self.window.parts.tabs.current.canvases() if canvas.isVisible()] or [None]
        )

    def pointer(self):
        if not (canvas := self.canvas()):
            table, model = self.window.parts.tabs.counts.table, self.window.parts.tabs.counts.model
            index = model.index(self.random.randrange(6), self.random.randrange(6))
            table.setCurrentIndex(index)
            table.doubleClicked.emit(index)
            return
        point = self.point(canvas)
        self.random.choice(
            [
                lambda: hover(canvas, point),
                lambda: click(canvas, point),
                lambda: drag(canvas, point, self.point(canvas)),
                lambda: QTest.mouseDClick(canvas, Qt.MouseButton.LeftButton, pos=point.toPoint()),
                lambda: self.drag_with_a_key(canvas, point),
                lambda: wheel(canvas, point, self.random.randint(-9, 9)),
            ]
        )()

    def drag_with_a_key(self, canvas, start):
        """Shift draws an edge or moves a vertex, and Ctrl zooms to an area."""
        key = self.random.choice([Qt.KeyboardModifier.ShiftModifier, Qt.KeyboardModifier.ControlModifier])
        drag(canvas, start, self.point(canvas), key)

    def pinned_command(self):
        if panes := [pane for pane in self.window.parts.tabs.sample.pinned.panes if pane.pin]:
            self.random.choice(self.random.choice(panes).menu.actions()).trigger()

    def name(self):
        """Type into the small field over a vertex, if one is open."""
        for field in self.window.parts.tabs.sample.drawing.findChildren(QLineEdit):
            if field.isVisible():
                type_into(field, self.random.choice(["a\r", "b c\r", "3\r", "\r"]))

    def key(self):
        if canvas := self.canvas():
            modifier = self.random.choice(
                [Qt.KeyboardModifier.NoModifier] * 3 + [Qt.KeyboardModifier.ShiftModifier]
            )
            QTest.keyClick(canvas, self.random.choice(KEYS), modifier)

    def edit(self):
        page = self.window.parts.tabs.sample
        if page.matrix.isVisible():
            click(page.matrix, self.point(page.matrix))
            QTest.keyClicks(page.matrix, self.random.choice("0123"))
            if self.random.random() < 0.8:
                QTest.keyClick(page.matrix.field, Qt.Key.Key_Return)

    def cancel(self):
        self.window.parts.jobs.cancel_all(on_purpose=True)

    def resize(self):
        self.window.resize(self.random.randint(700, 1300), self.random.randint(500, 800))

    def panel_gives(self, dag):
        """Whether the panel's fields, with no caveat beside them, are true of this graph."""
        panel = self.window.parts.panel
        family = family_of(panel.spec())
        if not panel.seed.text():
            return dag.origin is None and dag in family
        return family.sample(int(panel.seed.text()), method=panel.method_name()) == dag

    def check(self):
        """Once all is done, everything on screen must speak of the same graph and the same family."""
        window, deadline = self.window, time.monotonic() + 3
        window.parts.tabs.sample.bar.pause()
        while not window.parts.settled:
            self.let_jobs_run(2)
            self.answer_dialogs()
            if time.monotonic() > deadline:
                window.parts.jobs.cancel_all(on_purpose=True)
                assert time.monotonic() < deadline + 60, f"the window never settles after {self.trail}"
        graph, page, panel, spec = (
            window.parts.workspace.graph,
            window.parts.tabs.sample,
            window.parts.panel,
            window.parts.control.spec,
        )
        dag = graph.scene.dag
        facts = {
            "views": page.drawing.scene is graph.scene
            and page.matrix.scene.dag is dag
            and page.matrix.typed is graph.typed,
            "selection": all(vertex < dag.n for focus in page.selection.lit for vertex in focus.ends),
            "part": not (part := page.selection.part) or all(part.vertices < dag.n),
            "frames": not page.bar.frames or page.bar.frames == ANIMATIONS[page.player.name].frames(dag),
            "frame": page.drawing.frame is page.matrix.frame is page.bar.frame,
            "panel": spec is None or panel.spec() == spec,
            "view": (page.selection.selected, page.selection.part) == (graph.view.selected, graph.view.part),
            "family": bool(panel.problem.text()) or dag in family_of(spec),
            "applied": bool(panel.caveat.text()) or self.panel_gives(dag),
            "look": page.drawing.look.settings == page.matrix.look.settings == graph.view.options,
            "count": not (size := panel.size_box.family_size)
            or size.exact in (None, size.exact and family_of(spec).count()),
            "gallery": not (sheet := window.parts.tabs.gallery.view.grid) or sheet.page.spec == spec,
            "statistics": all(batch.spec == spec for batch in window.parts.tabs.statistics.batches[:1]),
        }
        stale = [name for name, holds in facts.items() if not holds]
        assert not stale, f"{stale} stale, with {dag} of {graph.spec} under {spec}, after {self.trail}"


def memory_in_use():
    """The resident size also counts what the allocator keeps for later, so give its own figure too."""
    if platform.libc_ver()[0] != "glibc":
        return "memory unknown"
    mallinfo = ctypes.CDLL(None).mallinfo2
    mallinfo.restype = type("Info", (ctypes.Structure,), {"_fields_": [("fields", ctypes.c_size_t * 10)]})
    fields = mallinfo().fields
    resident = int(Path("/proc/self/statm").read_text().split()[1]) * os.sysconf("SC_PAGE_SIZE")
    return f"resident {resident / 1e6:.0f} MB, allocated {(fields[4] + fields[7]) / 1e6:.0f} MB"


def main(actions, seed=1):
    os.environ.setdefault("QT_QPA_PLATFORM", "xcb" if os.environ.get("DISPLAY") else "offscreen")
    _application = make_application()

    def report(number):
        if number % 1000 == 0:
            held = TABLES.nbytes + window.parts.workspace.history.nbytes
            counts = f"{len(gc.get_objects()):,} objects, {len(QApplication.allWidgets())} widgets"
            print(f"{number:,} actions: {memory_in_use()}, caches {held / 1e6:.0f} MB, {counts}", flush=True)

    with tempfile.TemporaryDirectory() as folder:
        window = MainWindow(QSettings(f"{folder}/settings.ini", QSettings.Format.IniFormat))
        window.show()
        window.parts.control.show_family(spec_of(Family("doag", 6, 8)), 1)
        walk = Walk(window, seed, Path(folder))
        try:
            walk.check()
            walk.run(actions, report)
        finally:
            window.parts.jobs.close()
        print("Commands never reached:", sorted(window.menus.actions.keys() - walk.done.keys()))


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
