"""Writes a file whole or not at all."""

import contextlib
import errno
import os
import re
import secrets
import shutil
import signal
import sys
import threading
import time
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import BinaryIO

from randdag_gui.base.errors import InputError
from randdag_gui.base.progress import checkpoint
from randdag_gui.base.runtime.processes import fatal_signals

Chunks = Iterable[str | bytes]

_DESCRIPTOR = re.compile(r"(?:/dev|/proc/(?P<process>[0-9]+)(?:/task/[0-9]+)?)/fd/(?P<number>[0-9]{1,9})")
_MOST_LINKS = 40
_GATHERED_BYTES, _GATHERED_SECONDS = 1 << 16, 0.02


def write_chunks(stream: BinaryIO, chunks: Chunks) -> None:
    """Small chunks that come quickly are written together, since the stream may have no buffer."""
    gathered, due = bytearray(), 0.0

    def write_gathered() -> None:
        data = bytes(gathered)
        gathered.clear()
        stream.write(data)

    try:
        for chunk in chunks:
            checkpoint()
            gathered += chunk.encode(errors="replace") if isinstance(chunk, str) else chunk
            if len(gathered) >= _GATHERED_BYTES or time.monotonic() > due:
                write_gathered()
                due = time.monotonic() + _GATHERED_SECONDS
    except InputError:  # the graphs before the one that was refused still count
        write_gathered()
        raise
    write_gathered()
    stream.flush()


def write_file(path: Path, chunks: Chunks) -> None:
    """Write the chunks to a draft, which then replaces the file. On any failure the old file stays whole."""
    try:
        if already_open := _open_descriptor(path):
            with already_open:
                write_chunks(already_open, chunks)
        elif path.exists() and not path.is_file():  # a device or a pipe cannot be replaced
            with path.open("wb") as stream:
                write_chunks(stream, chunks)
        else:
            _replace(Path(os.path.realpath(path)), chunks)
    except BrokenPipeError:
        raise
    except OSError as error:
        cause = "its folder does not exist" if error.errno == errno.ENOENT else error.strerror or error
        raise InputError(f"Cannot write {path}: {cause}.") from None


def _open_descriptor(path: Path) -> BinaryIO | None:
    """The stream that a path such as /dev/stdout or /dev/fd/3 stands for, or None for any other path.

    Replacing or reopening the file behind it would destroy what `>> log` was meant to keep.
    """
    for _ in range(_MOST_LINKS):
        path = Path(os.path.realpath(path.parent), path.name)
        if found := _DESCRIPTOR.fullmatch(str(path)):
            if found["process"] not in (None, Path(os.path.realpath("/proc/self")).name):
                return path.open("ab")
            for earlier in (sys.stdout, sys.stderr):
                if earlier and not earlier.closed:
                    earlier.flush()
            return os.fdopen(int(found["number"]), "wb", closefd=False)
        if not path.is_symlink():
            break
        path = path.parent / path.readlink()
    return None


@contextlib.contextmanager
def _removed_at_the_end(draft: Path) -> Iterator[None]:
    """Remove the draft after the block, or before SIGTERM or SIGHUP ends the process within it."""

    def remove() -> None:
        with contextlib.suppress(OSError):
            draft.unlink()

    def remove_and_end(number: int, _frame: object) -> None:
        remove()
        signal.signal(number, signal.SIG_DFL)
        signal.raise_signal(number)
        raise SystemExit(128 + number)  # a container's first process outlives the signal

    # Only the main thread may set handlers. The window, which writes on others, cancels them as it ends.
    caught = fatal_signals() if threading.current_thread() is threading.main_thread() else []
    for number in caught:
        signal.signal(number, remove_and_end)
    try:
        yield
    finally:
        remove()
        for number in caught:
            signal.signal(number, signal.SIG_DFL)


def _replace(path: Path, chunks: Chunks) -> None:
    if path.exists() and not os.access(path, os.W_OK):
        raise PermissionError(errno.EACCES, "the file is read-only")
    draft = path.with_name(f".randdag-{secrets.token_hex(4)}.part")
    with _removed_at_the_end(draft):
        with draft.open("xb") as stream:
            write_chunks(stream, chunks)
            os.fsync(stream.fileno())
        with contextlib.suppress(OSError):
            shutil.copymode(path, draft)
        draft.replace(path)
