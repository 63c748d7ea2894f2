"""After a crash or a kill, the next start offers the unsaved graphs back."""

import json
import signal
import subprocess
import sys

import pytest
from PySide6.QtWidgets import QMessageBox

from randdag_gui import read

EDITS_AND_WAITS = """
import sys
from PySide6.QtCore import QSettings, QTimer
from randdag_gui.app import application, main
from randdag_gui.app.window.main_window import MainWindow
application.user_settings = lambda: QSettings(sys.argv[1], QSettings.Format.IniFormat)
application._prepare_kernels_meanwhile = lambda window: None
show = MainWindow.show
def show_and_edit(window):
    show(window)
    window.parts.editor.add_vertex()
    workspace = window.parts.workspace
    workspace.shown.connect(lambda: workspace.unsaved and print("edited", flush=True))
MainWindow.show = show_and_edit
sys.exit(main.main([sys.argv[2]]))
"""


def copies(tmp_path):
    return sorted(tmp_path.glob("recovery/*/*.randdag"))


def keep(app):
    app.parts.recovery.keep()
    app.settle()


def crash(app):
    app.parts.jobs.close()
    app.parts.recovery.keep_now()
    app.window.hide()


def start(open_window):
    app = open_window()
    app.parts.recovery.offer_what_was_left()
    return app, app.parts.recovery.offer


@pytest.mark.skipif(sys.platform == "win32", reason="uses signals")
@pytest.mark.parametrize("name", ["SIGKILL", "SIGTERM"])
def test_the_work_of_a_killed_window_is_restored(open_window, qtbot, tmp_path, name):
    (tmp_path / "g.dot").write_text("digraph { a -> b }")
    line = [sys.executable, "-c", EDITS_AND_WAITS, tmp_path / "settings.ini", tmp_path / "g.dot"]
    with subprocess.Popen(line, stdout=subprocess.PIPE) as child:
        try:
            assert child.stdout.readline() == b"edited\n"
            if name == "SIGKILL":
                qtbot.waitUntil(lambda: bool(copies(tmp_path)), timeout=60_000)
                assert not start(open_window)[1].isVisible()  # its window is still alive
        finally:
            child.send_signal(getattr(signal, name))
    app, offer = start(open_window)
    offer.accept.click()
    app.settle()
    assert (app.dag.names, app.window.windowTitle()) == (("a", "", "b"), "g.dot • – randdag-gui")


def test_a_copy_is_an_ordinary_document_and_goes_once_the_graph_is_saved(app, tmp_path, answer_file):
    app.command("Add a vertex")
    keep(app)
    assert [read(path) for path in copies(tmp_path)] == [app.dag]
    answer_file(tmp_path / "mine.randdag")
    app.command("Save")
    keep(app)
    assert not copies(tmp_path)


def test_two_windows_leave_each_others_copies_alone(app, open_window, tmp_path, answer):
    app.command("Add a vertex")
    keep(app)
    other, offer = start(open_window)
    assert not offer.isVisible()
    other.give("Add a vertex")
    other.command("Add a vertex")
    keep(other)
    answer(QMessageBox.StandardButton.Discard)
    other.window.close()
    assert [read(path).n for path in copies(tmp_path)] == [13]


def test_an_offer_that_is_not_answered_comes_again_but_in_one_window_at_a_time(app, open_window):
    app.command("Add a vertex")
    crash(app)
    second, offer = start(open_window)
    assert offer.isVisible()
    assert not start(open_window)[1].isVisible()
    second.window.close()
    assert start(open_window)[1].isVisible()


def test_discarding_the_offer_deletes_the_copies(app, open_window, tmp_path):
    app.command("Add a vertex")
    crash(app)
    start(open_window)[1].decline.click()
    assert not copies(tmp_path)


def test_restored_work_is_never_without_a_copy(app, open_window, tmp_path):
    app.command("Add a vertex")
    crash(app)
    (left,) = copies(tmp_path)
    second, offer = start(open_window)
    held = second.hold_jobs()
    offer.accept.click()
    held.finish("Restoring")
    assert copies(tmp_path) == [left]
    keep(second)
    (own,) = copies(tmp_path)
    assert own != left


def test_a_restored_document_is_saved_to_its_own_file(app, open_window, tmp_path, answer_file):
    path = answer_file(tmp_path / "mine.randdag")
    app.give("Save")
    app.command("Add a vertex")
    crash(app)
    second, offer = start(open_window)
    offer.accept.click()
    answer_file(None)
    second.command("Save")
    assert len(json.loads(path.read_text())["successors"]) == 13


def test_a_damaged_copy_costs_no_other_and_is_not_deleted(app, open_window, tmp_path):
    app.command("Add a vertex")
    crash(app)
    (damaged := copies(tmp_path)[0].with_name("0.randdag")).write_text('{"succ')
    second, offer = start(open_window)
    offer.accept.click()
    second.settle()
    keep(second)
    assert second.dag.n == 13
    assert str(damaged.parent) in second.status
    assert damaged.exists()


def test_a_folder_that_cannot_be_written_is_reported(app, tmp_path):
    (tmp_path / "recovery").write_text("in the way")
    app.command("Add a vertex")
    keep(app)
    assert "would not outlast a crash" in app.status


def test_a_folder_with_no_copy_left_in_it_is_removed(open_window, tmp_path):
    (empty := tmp_path / "recovery" / "left").mkdir(parents=True)
    assert not start(open_window)[1].isVisible()
    assert not empty.exists()


def test_a_signal_after_closing_brings_no_discarded_work_back(app, tmp_path):
    app.command("Add a vertex")
    app.parts.recovery.close()
    app.parts.recovery.keep_now()
    assert not copies(tmp_path)
