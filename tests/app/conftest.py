import threading

import pytest
from driver import Driver
from PySide6.QtCore import QEvent, QSettings
from PySide6.QtWidgets import QApplication

from randdag_gui.app.widgets.file_dialogs import FileDialogs
from randdag_gui.app.window.main_window import MainWindow


@pytest.fixture
def open_window(qtbot, tmp_path, monkeypatch):
    """Opens windows with sandboxed settings, and fails the test if a thread or a widget outlives them."""
    windows = []
    monkeypatch.setattr(FileDialogs, "ask", lambda _, *question: pytest.fail(f"nobody answers {question}"))

    def open_():
        windows.append(MainWindow(QSettings(str(tmp_path / "settings.ini"), QSettings.Format.IniFormat)))
        windows[-1].resize(1280, 800)
        windows[-1].show()
        qtbot.waitActive(windows[-1])
        driver = Driver(windows[-1], qtbot)
        driver.show("doag", 12, 20)
        return driver

    yield open_
    for window in windows:
        window.parts.jobs.close()
        window.parts.recovery.close()
        window.deleteLater()
    QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
    assert not [thread for thread in threading.enumerate() if thread.name.startswith("randdag")]
    assert not [
        widget for widget in QApplication.topLevelWidgets() if widget.isVisible() and widget.windowTitle()
    ]


@pytest.fixture
def app(open_window):
    return open_window()


@pytest.fixture
def answer_file(monkeypatch):
    """Makes the next file dialogs return this path."""

    def answer(path):
        monkeypatch.setattr(
            "randdag_gui.app.widgets.file_dialogs.FileDialogs._answer", lambda _self, _dialog: path
        )
        return path

    return answer


@pytest.fixture
def answer(monkeypatch):
    """Makes the questions about files get this answer. Returns the list of those asked."""
    asked = []

    def answer_(button):
        monkeypatch.setattr(
            FileDialogs, "ask", lambda _, _title, text, _answers: asked.append(text) or button
        )
        return asked

    return answer_


@pytest.fixture
def held(app):
    """From here on, no job of the window runs until the test lets it, or waits for the window to settle."""
    return app.hold_jobs()
