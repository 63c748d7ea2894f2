"""The life of the Qt application: its set-up, its event loop, and a clean end."""

import atexit
import gc
import os
import signal
import sys
import threading
from pathlib import Path
from typing import NamedTuple

from PySide6.QtCore import QBuffer, QEvent, QObject, QSettings, QTimer, qInstallMessageHandler
from PySide6.QtWidgets import QApplication

from randdag_gui.app.state.jobs import Channel, Importance
from randdag_gui.app.widgets.controls import warning_box
from randdag_gui.app.window.error_report import ErrorReport
from randdag_gui.app.window.main_window import MainWindow
from randdag_gui.base.errors import InputError
from randdag_gui.base.progress import checkpoint
from randdag_gui.base.runtime.kernels import start_compiling
from randdag_gui.base.runtime.processes import fatal_signals
from randdag_gui.drawing.placing.layered import search, search_kernel
from randdag_gui.drawing.placing.wires import relaxing, relaxing_kernel
from randdag_gui.family.methods import KERNEL_MODULES
from randdag_gui.formats.atomic import write_file
from randdag_gui.formats.readers.choices import Choices
from randdag_gui.painting import painters
from randdag_gui.painting.devices import WITHOUT_DISPLAY
from randdag_gui.specs.spec import Spec
from randdag_gui.teaching.lessons.lesson_files import is_lesson, read_lesson


class Start(NamedTuple):
    """What the command line asks the window to open with: a file, or else a sample."""

    spec: Spec
    seed: int | None
    method: str | None
    file: Path | None
    choices: Choices


def _begin(window: MainWindow, start: Start) -> None:
    def sample_unless_a_graph_shows() -> None:
        if window.parts.workspace.graph is None:
            window.parts.control.show_family(start.spec, start.seed, start.method)

    if start.file and is_lesson(start.file):
        read_lesson(start.file)  # a broken one is refused before any window opens
        sample_unless_a_graph_shows()  # which stays if the first page has no graph
        window.parts.lessons.open(start.file)
    elif start.file:
        window.parts.panel.show_spec(start.spec, start.method)
        window.parts.documents.failed.connect(sample_unless_a_graph_shows)
        window.parts.documents.open(start.file, start.choices)
    else:
        sample_unless_a_graph_shows()


def user_settings() -> QSettings:
    return QSettings(QSettings.Format.IniFormat, QSettings.Scope.UserScope, "randdag-gui", "settings")


def _print_qt_message(_kind: object, _context: object, message: str) -> None:
    if sys.stderr and not message.startswith("This plugin does not support"):  # as with every window
        print(message, file=sys.stderr)


def make_application(has_display: bool = True) -> QApplication:
    on_screen = has_display and os.environ.get("QT_QPA_PLATFORM") != "offscreen"
    application = QApplication(["randdag-gui", *([] if on_screen else WITHOUT_DISPLAY)])
    if application.platformName() == "offscreen":
        qInstallMessageHandler(_print_qt_message)
    application.setDesktopFileName("randdag-gui")
    application.setStyle("Fusion")
    painters.own_qt()
    sys.setswitchinterval(0.001)
    _collect_garbage_here(application)
    atexit.register(_delete_windows)
    return application


def _delete_windows() -> None:
    """Qt deletes a window from the top down. Left to itself, PySide deletes the parts in no order at exit.

    A plot that then outlives its labels crashes the program.
    """
    for window in QApplication.topLevelWidgets():
        if isinstance(window, MainWindow):  # the others are hidden menus of plots, which must outlive them
            window.deleteLater()
    QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)


def _collect_garbage_here(parent: QObject) -> None:
    """A collection that started on a worker's thread could destroy Qt objects there."""
    gc.disable()
    modules = 0

    def collect() -> None:
        nonlocal modules
        if len(sys.modules) > modules:  # what an import made is here to stay, and would slow every collection
            modules = len(sys.modules)
            gc.freeze()
        young, middle, old = gc.get_count()
        if young > 2000:
            # A full collection is the slow one, so it waits until no job is holding a large file's objects.
            gc.collect(2 if old > 20 and threading.active_count() == 1 else 1 if middle > 5 else 0)

    timer = QTimer(parent, interval=200)
    timer.timeout.connect(collect)
    timer.start()


def _prepare_kernels_meanwhile(window: MainWindow) -> None:
    """Compile them one after the other, in child processes, so that they are ready when they are needed.

    The layout's come first, and are loaded too, since nearly every picture needs them.
    """
    timer, loading = QTimer(window, interval=700), Channel(window.parts.jobs, Importance.SIDE)
    modules, asked = (relaxing_kernel.__name__, search_kernel.__name__, *KERNEL_MODULES), False

    def load() -> None:
        relaxing.load_kernels()
        search.load_kernels()

    def poll() -> None:
        nonlocal asked
        if not any(start_compiling(name) for name in modules):
            timer.stop()
        if not asked and search.kernels_are_cached():
            asked = True
            loading.run("Loading the fast kernels", load, lambda _: None, lambda _: None)

    timer.timeout.connect(poll)
    timer.start()


class _CancellableImports:
    """Importing numba takes half a second. Only a process that is ending can afford to break that off."""

    def find_spec(self, *_arguments: object) -> None:
        checkpoint()


def run(start: Start, screenshot: Path | None, has_display: bool) -> int:
    application = make_application(has_display)
    window = MainWindow(user_settings())
    window.closing.connect(lambda: sys.meta_path.insert(0, _CancellableImports()))
    window.closed.connect(application.exit)
    sys.excepthook = ErrorReport(window).report

    def stop(number: int, _frame: object) -> None:
        # Through the event loop, since an exit that is asked for before the loop starts is forgotten.
        QTimer.singleShot(0, lambda: application.exit(128 + number))

    for number in (signal.SIGINT, *fatal_signals()):  # the collector's timer lets Python see them
        signal.signal(number, stop)
    try:
        _begin(window, start)
        if screenshot:
            return _take_screenshot(window, screenshot)
        window.parts.recovery.offer_what_was_left()
        window.show()
        _prepare_kernels_meanwhile(window)
        return application.exec()
    finally:
        window.parts.jobs.close()
        window.parts.recovery.keep_now()
        gc.freeze()  # spares Python a last collection, which takes a tenth of a second with numba loaded
        sys.excepthook = sys.__excepthook__


def show_refusal(message: str) -> None:
    _application = QApplication.instance() or make_application()
    warning_box("randdag-gui", message).exec()


def _take_screenshot(window: MainWindow, path: Path) -> int:
    problems: list[str] = []
    window.parts.workspace.refused.connect(problems.append)
    window.parts.documents.failed.connect(problems.append)
    window.resize(1360, 820)
    window.show()
    timer = QTimer(window, interval=20)
    timer.timeout.connect(lambda: QApplication.exit() if window.parts.settled else None)
    timer.start()
    if status := QApplication.exec():
        return status
    if problems:
        raise InputError(problems[0])
    buffer = QBuffer()
    window.grab().save(buffer, "PNG")
    write_file(path, [bytes(buffer.data().data())])
    return 0
