"""Writes a file whole or not at all."""

import contextlib
import errno
import os
import secrets
import shutil
from collections.abc import Iterable
from pathlib import Path
from typing import BinaryIO

from randdag_gui.base.errors import InputError
from randdag_gui.base.progress import checkpoint

Chunks = Iterable[str | bytes]


def write_chunks(stream: BinaryIO, chunks: Chunks) -> None:
    for chunk in chunks:
        checkpoint()
        stream.write(chunk.encode(errors="replace") if isinstance(chunk, str) else chunk)
    stream.flush()


def write_file(path: Path, chunks: Chunks) -> None:
    """Write the chunks to a draft, which then replaces the file. On any failure the old file stays whole."""
    try:
        if path.exists() and not path.is_file():  # a device or a pipe cannot be replaced
            with path.open("wb") as stream:
                write_chunks(stream, chunks)
        else:
            _replace(Path(os.path.realpath(path)), chunks)
    except BrokenPipeError:
        raise
    except OSError as error:
        cause = "its folder does not exist" if error.errno == errno.ENOENT else error.strerror or error
        raise InputError(f"Cannot write {path}: {cause}.") from None


def _replace(path: Path, chunks: Chunks) -> None:
    if path.exists() and not os.access(path, os.W_OK):
        raise PermissionError(errno.EACCES, "the file is read-only")
    draft = path.with_name(f".randdag-{secrets.token_hex(4)}.part")
    try:
        with draft.open("xb") as stream:
            write_chunks(stream, chunks)
            os.fsync(stream.fileno())
        with contextlib.suppress(OSError):
            shutil.copymode(path, draft)
        draft.replace(path)
    finally:
        with contextlib.suppress(OSError):
            draft.unlink()
