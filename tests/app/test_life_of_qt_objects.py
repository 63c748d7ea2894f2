"""PySide crashes now and then if objects are made or deleted out of turn. These tests check the turns."""

import subprocess
import sys

import pytest

WITH_CHARTS = """
import atexit, sys, threading
import shiboken6
from PySide6 import QtCore, QtGui, QtWidgets

def report_plots():
    print("plots left", sum(type(item).__name__ == "PlotItem" for item in shiboken6.getAllValidWrappers()))

atexit.register(report_plots)  # this runs after the application's own, and before PySide's

def made(module):
    return set(type(sys).__dict__["__dict__"].__get__(module))

class WatchingImports:
    def find_spec(self, name, *_):
        if name == "pyqtgraph":
            modules = (QtCore, QtGui, QtWidgets)
            print("classes unmade", sum(len(set(dir(module)) - made(module)) for module in modules))
            print("on the window's thread", threading.current_thread() is threading.main_thread())

sys.meta_path.insert(0, WatchingImports())

from randdag_gui import Family
from randdag_gui.app.application import make_application
from randdag_gui.app.window.main_window import MainWindow
from randdag_gui.family.family import spec_of

application = make_application()
window = MainWindow(QtCore.QSettings(sys.argv[1], QtCore.QSettings.Format.IniFormat))
window.show()
tab = window.parts.tabs.statistics
tab.samples.setValue(20)
window.parts.control.show_family(spec_of(Family("doag", 6, 8)), 1, None)
window.parts.tabs.setCurrentWidget(tab)
loop, timer = QtCore.QEventLoop(), QtCore.QTimer(interval=20)
timer.timeout.connect(lambda: loop.quit() if window.parts.settled and tab.area.grid else None)
timer.start()
loop.exec()
window.close()
"""


@pytest.fixture(scope="module")
def report(tmp_path_factory):
    settings = tmp_path_factory.mktemp("settings") / "settings.ini"
    command = [sys.executable, "-c", WITH_CHARTS, settings]
    return subprocess.run(command, capture_output=True, text=True, check=True, timeout=60).stdout.splitlines()


def test_the_plots_are_deleted_with_their_window_before_pyside_cleans_up(report):
    assert "plots left 0" in report


def test_pyqtgraph_is_imported_in_the_background(report):
    assert "on the window's thread False" in report


def test_that_import_has_no_class_of_qt_left_to_make(report):
    assert "classes unmade 0" in report
