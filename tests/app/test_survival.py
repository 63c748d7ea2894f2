import os
import signal
import subprocess
import sys
from pathlib import Path

import pytest
from driver import is_blank
from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import (
    QAbstractButton,
    QAbstractSlider,
    QAbstractSpinBox,
    QComboBox,
    QLineEdit,
    QMessageBox,
    QScrollBar,
)
from random_walk import Walk

from randdag_gui.app.main import main
from randdag_gui.app.window.error_report import ErrorReport

ROOT = Path(__file__).parents[2]


on_linux = pytest.mark.skipif(sys.platform != "linux", reason="uses Linux's devices and signals")


def python(program, *arguments, **options):
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, **options}
    return subprocess.Popen([sys.executable, "-c", program, *map(str, arguments)], cwd=ROOT, **pipes)


RANDDAG = "import sys; from randdag_gui.cli.main import main; sys.exit(main())"


WINDOW = RANDDAG.replace("cli", "app")


@pytest.mark.parametrize("seed", [1, 2])
def test_a_short_random_walk(app, tmp_path, seed):
    walk = Walk(app.window, seed, tmp_path)
    app.hold_jobs()
    walk.run(200)
    assert len(walk.done) > 20


def test_an_unexpected_error_gives_a_report_and_the_window_goes_on(app, monkeypatch):
    report = ErrorReport(app.window)
    with monkeypatch.context() as patch:
        patch.setattr(sys, "excepthook", report.report)
        patch.setattr("randdag_gui.app.state.workspace.first_picture", lambda *_: 1 / 0)
        app.show("doag", 5)
    report.copy.click()
    assert report.isVisible()
    assert "ZeroDivisionError" in QGuiApplication.clipboard().text()
    assert app.dag.n == 12
    app.show("doag", 6)
    assert app.dag.n == 6
    assert not is_blank(app.tab.drawing)


@pytest.mark.parametrize(
    "content",
    [
        b"\xff\xfe\x00garbage[[[",
        b"[General]\ntheme=neon\nlayout=a, b\ngeometry=@ByteArray(xx)\nsplitter=7\n"
        b"recent=@Variant(\\0\\0)\n[export]\nscale=-1\n",
    ],
)
def test_damaged_settings_fall_back_to_the_defaults(open_window, tmp_path, content):
    (tmp_path / "settings.ini").write_bytes(content)
    app = open_window()
    app.command("Copy")
    assert app.tab.drawing.look.theme.name == "light"
    assert not is_blank(app.tab.drawing)
    assert len(app.parts.documents.recent_commands()) == 1


@on_linux
def test_a_full_disk_is_reported_and_the_edits_stay_unsaved(app, answer_file, cli):
    app.command("Add a vertex")
    answer_file(Path("/dev/full"))
    app.command("Save")
    assert "No space left" in app.dialog(QMessageBox).text()
    assert app.parts.workspace.unsaved
    with (
        Path("/dev/full").open("wb") as full,
        python(RANDDAG, "count", "doag", "-n", 5, stdout=full) as child,
    ):
        assert (child.stderr.read(), child.wait()) == (
            b"randdag: Cannot write the output: No space left on device.\n",
            2,
        )


@on_linux
@pytest.mark.parametrize(
    ("stop", "status"), [(lambda c: c.stdout.close(), 141), (lambda c: c.send_signal(signal.SIGINT), 130)]
)
def test_a_closed_pipe_and_ctrl_c_end_a_command_quietly(stop, status):
    handling = "import signal; signal.signal(signal.SIGINT, signal.default_int_handler); "
    with python(handling + RANDDAG, "list", "doag", "-n", 9) as child:
        child.stdout.readline()
        stop(child)
        while not child.stdout.closed and child.stdout.read(65536):
            pass
        assert (child.stderr.read(), child.wait()) == (b"", status)


@on_linux
def test_a_terminal_gets_a_progress_bar():
    terminal, side = os.openpty()
    program = "from randdag_gui.cli import progress_bar; progress_bar._PATIENCE = 0; " + RANDDAG
    with python(program, "count", "unlabelled", "-n", 12, stderr=side) as child:
        assert child.stdout.read() == b"1094026876269892596\n"
    os.close(side)
    assert b"Summing over the symmetries" in os.read(terminal, 4096)
    os.close(terminal)


@on_linux
@pytest.mark.parametrize(
    ("prelude", "advice"),
    [
        (
            "libraries._loads = lambda _: True; display._x_server_answers = lambda: False",
            b"no display. Run it on a desktop",
        ),
        ("libraries._loads = lambda name: 'icccm' not in name", b"Qt needs libxcb-icccm.so.4"),
    ],
)
def test_without_a_display_or_a_library_it_says_what_to_do(prelude, advice):
    imports = (
        "from randdag_gui.base.runtime import system_libraries as libraries\n"
        "from randdag_gui.app import display"
    )
    bare = {
        key: value for key, value in os.environ.items() if "DISPLAY" not in key and key != "QT_QPA_PLATFORM"
    }
    with python(f"{imports}; {prelude}; {WINDOW}", env=bare) as child:
        assert advice in child.stderr.read()
        assert child.wait() == 2


def test_without_a_console_a_bad_option_gets_a_dialog(qapp, monkeypatch):
    shown = []
    monkeypatch.setattr(QMessageBox, "exec", lambda box: shown.append(box.text()))
    monkeypatch.setattr(sys, "stderr", None)
    assert main(["no such file.dot"]) == 2
    assert shown == ["There is no file no such file.dot."]


def test_every_control_has_a_name_and_a_tooltip(app):
    kinds = (QAbstractButton, QAbstractSlider, QAbstractSpinBox, QComboBox, QLineEdit)
    controls = [widget for kind in kinds for widget in app.window.centralWidget().findChildren(kind)]
    qts_own = ("qt_", "Scroll")
    ours = [
        w
        for w in controls
        if not (
            isinstance(w, QScrollBar)
            or w.objectName().startswith(qts_own)
            or "Corner" in w.metaObject().className()
        )
    ]
    assert len(ours) > 40
    assert [w for w in ours if not (w.accessibleName() and w.toolTip())] == []


def test_no_key_serves_two_commands(app):
    keys = [key.toString() for action in app.window.menus.actions.values() for key in action.shortcuts()]
    assert len(keys) == len(set(keys)) > 25
