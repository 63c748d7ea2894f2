import os
import signal
import subprocess
import sys
from pathlib import Path
from types import SimpleNamespace

import pytest

from randdag_gui.base.errors import InputError
from randdag_gui.formats import atomic
from randdag_gui.formats.atomic import write_file

ROOT = Path(__file__).parents[2]
WRITTEN_BYTES = 1_000_000
SAVE_THAT_STALLS = f"""
import sys
from pathlib import Path
from randdag_gui.formats.atomic import write_file

def chunks():
    yield b"x" * {WRITTEN_BYTES}
    print("half written", flush=True)
    sys.stdin.read()

write_file(Path(sys.argv[1]), chunks())
"""


def test_a_kill_during_a_save_leaves_the_old_file_whole(tmp_path):
    old = (ROOT / "tests" / "fixtures" / "format-1.randdag").read_bytes()
    path = tmp_path / "mine.randdag"
    path.write_bytes(old)
    command = [sys.executable, "-c", SAVE_THAT_STALLS, str(path)]
    with subprocess.Popen(command, cwd=ROOT, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as child:
        said = child.stdout.readline()
        was_running = child.poll() is None
        child.kill()
        child.wait()
    assert said.strip() == b"half written"
    assert was_running, "the kill did not come during the save"
    assert path.read_bytes() == old
    # The draft that is left shows that new bytes had reached the disk. A few may have been in a buffer.
    (draft,) = set(tmp_path.iterdir()) - {path}
    assert draft.stat().st_size > WRITTEN_BYTES // 2


on_linux = pytest.mark.skipif(sys.platform != "linux", reason="uses Linux's devices and signals")


@on_linux
@pytest.mark.parametrize(
    ("name", "handler", "left"),
    [("SIGTERM", "SIG_DFL", []), ("SIGHUP", "SIG_DFL", []), ("SIGHUP", "SIG_IGN", ["new"])],
)
def test_a_signal_during_a_save_leaves_no_draft(tmp_path, name, handler, left):
    program = f"import signal; signal.signal(signal.{name}, signal.{handler})" + SAVE_THAT_STALLS
    command = [sys.executable, "-c", program, str(tmp_path / "new")]
    with subprocess.Popen(command, cwd=ROOT, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as child:
        child.stdout.readline()
        child.send_signal(getattr(signal, name))
    assert [path.name for path in tmp_path.iterdir()] == left
    assert child.returncode == (0 if left else -getattr(signal, name))


@on_linux
@pytest.mark.parametrize("mode", ["ab", "wb"])
@pytest.mark.parametrize("folder", ["/dev/fd", "/proc/self/fd", "/proc/thread-self/fd"])
def test_a_descriptor_is_written_where_it_stands(tmp_path, folder, mode):
    with (tmp_path / "log").open(mode, buffering=0) as log:
        log.write(b"before ")
        (tmp_path / "link").symlink_to(f"{folder}/{log.fileno()}")
        (tmp_path / "link to link").symlink_to("link")
        write_file(Path(folder, str(log.fileno())), ["one "])
        write_file(tmp_path / "link to link", ["two "])
        log.write(b"after")
    assert (tmp_path / "log").read_text() == "before one two after"


@on_linux
def test_dev_stdout_keeps_what_was_printed(capfd):
    os.write(1, b"before ")
    write_file(Path("/dev/stdout"), ["graph"])
    assert capfd.readouterr().out == "before graph"


@on_linux
def test_a_descriptor_that_only_reads_is_refused(tmp_path):
    (tmp_path / "input").write_text("mine")
    with (tmp_path / "input").open() as source, pytest.raises(InputError, match="Cannot write /dev/fd/"):
        write_file(Path(f"/dev/fd/{source.fileno()}"), ["graph"])
    assert (tmp_path / "input").read_text() == "mine"


def test_a_failed_write_leaves_the_old_file_and_no_draft(tmp_path):
    def chunks():
        yield "half"
        raise InputError("no more")

    (path := tmp_path / "mine").write_text("old")
    with pytest.raises(InputError, match="no more"):
        write_file(path, chunks())
    assert {left.name: left.read_text() for left in tmp_path.iterdir()} == {"mine": "old"}


def test_a_write_gives_the_signals_back(tmp_path):
    before = signal.signal(signal.SIGTERM, signal.SIG_DFL)
    write_file(tmp_path / "new", ["graph"])
    assert signal.signal(signal.SIGTERM, before) is signal.SIG_DFL


def test_all_is_on_disk_when_the_chunks_have_been_written(tmp_path):
    with (tmp_path / "new").open("wb") as stream:
        atomic.write_chunks(stream, ["a", b"b"])
        assert (tmp_path / "new").read_text() == "ab"


def test_quick_chunks_are_gathered_only_up_to_a_size(monkeypatch):
    monkeypatch.setattr(atomic, "_GATHERED_SECONDS", 1e9)
    sizes = []
    stream = SimpleNamespace(write=lambda data: sizes.append(len(data)), flush=lambda: None)
    atomic.write_chunks(stream, [b"x" * (atomic._GATHERED_BYTES // 4)] * 10)
    assert max(sizes) == atomic._GATHERED_BYTES


@on_linux
def test_a_replaced_file_keeps_its_permissions(tmp_path):
    (path := tmp_path / "mine").touch(0o600)
    write_file(path, ["graph"])
    assert path.stat().st_mode & 0o777 == 0o600
