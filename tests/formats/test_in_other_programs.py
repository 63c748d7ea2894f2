"""The library writes PNG and PDF without starting Qt in its caller's process."""

import os
import subprocess
import sys
from pathlib import Path

import pytest

from randdag_gui import Family, InputError
from randdag_gui.base.progress import Cancelled, monitored
from randdag_gui.drawing.marks import Box, Figure
from randdag_gui.painting import painters

PRELUDE = """
import locale, multiprocessing, os, sys, threading
from concurrent.futures import ThreadPoolExecutor
from randdag_gui import Family

def write(number):
    path = f"{number}.{'png' if number % 2 else 'pdf'}"
    Family("doag", 6, 8).sample(number).write(path)
    return open(path, "rb").read(4)

EXPECTED = [b"%PDF", b"\\x89PNG"] * 4
"""
PROGRAMS = {
    "from threads": "assert list(ThreadPoolExecutor(4).map(write, range(8))) == EXPECTED",
    "before and after a fork": """
write(9)
with multiprocessing.get_context("fork").Pool(2) as pool:
    assert pool.map(write, range(8), 1) == EXPECTED
assert write(1) == EXPECTED[1]
""",
    "and leaves no trace": """
def state():
    return locale.setlocale(locale.LC_ALL), dict(os.environ), threading.active_count()
before = state()
write(0), write(1)
assert state() == before
assert "PySide6" not in sys.modules
""",
    "before the caller makes its own application": """
write(0)
from PySide6.QtWidgets import QApplication, QWidget
application, widget = QApplication([]), QWidget()
assert write(1) == EXPECTED[1]
""",
}
SQUARE = Figure(9, 9, None, lambda: iter([Box(0, 0, 5, 5, "#000000")] * 500))


@pytest.fixture
def pool(monkeypatch):
    monkeypatch.setattr(painters, "_qt_is_ours", False)
    monkeypatch.setattr(painters, "_pool", made := painters._Pool())
    yield made
    made.end_all()


@pytest.mark.parametrize("name", PROGRAMS)
def test_a_program_writes_pictures(name, tmp_path):
    if "fork" in name and not hasattr(os, "fork"):
        pytest.skip("this system does not fork")
    variables = os.environ | {"PYTHONPATH": str(Path(__file__).parents[2]), "LC_ALL": "C.UTF-8"}
    command = [sys.executable, "-c", PRELUDE + PROGRAMS[name]]
    done = subprocess.run(command, cwd=tmp_path, env=variables, capture_output=True, text=True, timeout=120)
    assert (done.returncode, done.stderr) == (0, "")


def test_a_child_paints_the_same_png(pool, qapp, tmp_path, monkeypatch):
    dag = Family("doag", 9, 14).sample(1)
    dag.write(tmp_path / "child.png")
    monkeypatch.setattr(painters, "_qt_is_ours", True)
    dag.write(tmp_path / "here.png")
    assert (tmp_path / "child.png").read_bytes() == (tmp_path / "here.png").read_bytes()


def test_one_child_serves_a_batch_and_one_that_has_died_is_replaced(pool):
    def paint():
        assert painters.painted("png_file", [SQUARE], 1, None).startswith(b"\x89PNG")
        (painter,) = pool._all
        return painter.process

    first = paint()
    assert paint() is first
    first.kill()
    first.wait()
    assert paint() is not first


def test_a_cancelled_picture_ends_its_child(pool):
    def cancel(*_):
        raise Cancelled

    painters.painted("pdf_file", [SQUARE])
    (painter,) = pool._all
    with pytest.raises(Cancelled), monitored(cancel):
        painters.painted("pdf_file", [SQUARE])
    assert painter.process.poll() is not None


def test_a_child_that_fails_gives_a_clear_error(pool):
    with pytest.raises(InputError, match=r"could not be painted \(exit status 1\)"):
        painters.painted("no_such_function", [SQUARE])


def test_where_no_child_can_start_the_picture_is_painted_all_the_same(pool, qapp, monkeypatch):
    monkeypatch.setattr(painters, "python_command", lambda *_: [sys.executable, "-c", "raise SystemExit(3)"])
    assert painters.painted("pdf_file", [SQUARE]).startswith(b"%PDF")
