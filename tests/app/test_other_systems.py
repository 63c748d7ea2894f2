"""Desktops that are not there, and the keys of macOS."""

import os
import socket
import subprocess
import sys
from pathlib import Path

import pytest
from PySide6.QtGui import QKeySequence

from randdag_gui.app import display
from randdag_gui.app.widgets.keys import key_sequence, with_real_keys
from randdag_gui.base.errors import InputError

on_linux = pytest.mark.skipif(sys.platform != "linux", reason="is about Linux's displays")

# In Qt's names, where Ctrl is the Command key and Meta the Control key.
RESERVED_BY_MACOS = [
    *("Ctrl+Space", "Ctrl+Alt+Space", "Meta+Space", "Ctrl+Meta+Space", "Ctrl+Tab", "Ctrl+`", "Ctrl+?"),
    *("Ctrl+.", "Ctrl+,", "Ctrl+H", "Ctrl+Alt+H", "Ctrl+M", "Ctrl+Alt+M", "Ctrl+Alt+D", "Ctrl+Alt+Esc"),
    *("Ctrl+Shift+Q", "Ctrl+Meta+Q", "Ctrl+Shift+3", "Ctrl+Shift+4", "Ctrl+Shift+5", "Ctrl+F5", "F11"),
    *("Meta+Left", "Meta+Right", "Meta+Up", "Meta+Down", "Alt+Left", "Alt+Right"),
]


@on_linux
@pytest.mark.parametrize("platform", ["", "wayland", "wayland;xcb"])
def test_a_wayland_display_counts_only_while_it_answers(monkeypatch, tmp_path, platform):
    monkeypatch.setattr(display, "advice", lambda window: "")
    monkeypatch.setattr(display, "_x_server_answers", lambda: False)
    monkeypatch.delenv("WAYLAND_SOCKET", raising=False)
    monkeypatch.setenv("QT_QPA_PLATFORM", platform)
    monkeypatch.setenv("XDG_RUNTIME_DIR", str(tmp_path))
    monkeypatch.setenv("WAYLAND_DISPLAY", "w")
    with socket.socket(socket.AF_UNIX) as compositor:
        compositor.bind(str(tmp_path / "w"))
        compositor.listen()
        assert display.check_display(needed=True)
    assert not display.check_display(needed=False)
    with pytest.raises(InputError, match="The display w does not answer"):
        display.check_display(needed=True)
    monkeypatch.setattr(display, "_x_server_answers", lambda: True)
    assert display.check_display(needed=False) == (platform != "wayland")


@on_linux
@pytest.mark.parametrize(
    ("package", "arguments"), [("cli", "sample doag -n 3 -o"), ("app", "-n 3 --screenshot")]
)
def test_pictures_need_nothing_of_a_desktop_that_is_gone(tmp_path, package, arguments):
    environment = {
        key: value for key, value in os.environ.items() if key not in ("DISPLAY", "QT_QPA_PLATFORM")
    }
    environment |= {"WAYLAND_DISPLAY": str(tmp_path / "gone"), "XDG_CONFIG_HOME": str(tmp_path)}
    environment |= {"QT_QPA_PLATFORMTHEME": "gtk3", "QT_LOGGING_RULES": "qt.qpa.theme=true"}
    program = f"import sys; from randdag_gui.{package}.main import main; sys.exit(main())"
    command = [sys.executable, "-c", program, *arguments.split(), tmp_path / "out.png"]
    done = subprocess.run(command, env=environment, cwd=Path(__file__).parents[2], capture_output=True)
    assert done.returncode == 0
    assert (tmp_path / "out.png").read_bytes().startswith(b"\x89PNG")
    # Qt's log shows whether it tried GTK, even on a system that has none to fail.
    assert b"qt.qpa.theme" in done.stderr
    assert b"gtk3" not in done.stderr


def test_on_macos_no_command_takes_a_key_of_the_system(app, monkeypatch):
    declared = [key.toString() for action in app.window.menus.actions.values() for key in action.shortcuts()]
    with monkeypatch.context() as patch:
        patch.setattr(sys, "platform", "darwin")
        keys = [key_sequence(key).toString() for key in declared]
        tip = with_real_keys("Play (Ctrl+Space), or Ctrl+drag")
    assert all(keys)
    assert len(keys) == len(set(keys)) > 25
    assert set(keys) & {QKeySequence(key).toString() for key in RESERVED_BY_MACOS} == set()
    play = QKeySequence("Ctrl+Return").toString(QKeySequence.SequenceFormat.NativeText)
    assert tip == f"Play ({play}), or ⌘+drag"


@on_linux
def test_sigterm_ends_the_window_and_removes_the_draft_of_a_running_export(tmp_path):
    program = """
import os, signal, sys, time
from pathlib import Path
from randdag_gui.app import application, main
from randdag_gui.app.state.jobs import Channel, Importance
from randdag_gui.formats.atomic import write_file

def chunks():
    os.kill(os.getpid(), signal.SIGTERM)
    for _ in range(3000):
        time.sleep(0.01)
        yield b"x"

def export(window):
    window.writing = Channel(window.parts.jobs, Importance.SIDE)
    window.writing.run("Writing", lambda: write_file(Path(sys.argv[1]), chunks()), print, print)

application._prepare_kernels_meanwhile = export
sys.exit(main.main(["-n", "3"]))
"""
    (tmp_path / "out").mkdir()
    command = [sys.executable, "-c", program, tmp_path / "out" / "graph.dot"]
    environment = {**os.environ, "XDG_CONFIG_HOME": str(tmp_path)}
    assert subprocess.call(command, env=environment, cwd=Path(__file__).parents[2]) == 143
    assert list((tmp_path / "out").iterdir()) == []
