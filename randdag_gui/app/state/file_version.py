"""What a file held at one moment, and whether it still does."""

import functools
import hashlib
import stat
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from randdag_gui.formats.readers.choices import Choices

NO_CHOICES = Choices()
"""The reader decides everything."""


class Stamp(NamedTuple):
    """While it stays the same, the file is taken to be unchanged without being read."""

    size: int
    modified: int
    inode: int


def stamp_of(path: Path) -> Stamp | None:
    """None if there is no file, or if it is a pipe or a device, which holds nothing."""
    try:
        status = path.stat()
    except (OSError, ValueError):
        return None
    return Stamp(status.st_size, status.st_mtime_ns, status.st_ino) if stat.S_ISREG(status.st_mode) else None


def digest_of(path: Path) -> str:
    """Empty if the file cannot be read."""
    try:
        with path.open("rb") as stream:
            return hashlib.file_digest(stream, "sha256").hexdigest()
    except OSError:
        return ""


@functools.lru_cache(256)
def _digest_at(path: Path, _stamp: Stamp) -> str:
    return digest_of(path)


@dataclass(frozen=True)
class FileVersion:
    """A file as it was when a graph was read from it or written to it."""

    path: Path
    stamp: Stamp
    digest: str
    is_document: bool = False
    """Whether it is one document of ours, which Save may write to."""
    choices: Choices = NO_CHOICES
    """How it was read."""

    def is_current(self) -> bool:
        """Whether the file holds the same bytes now."""
        stamp = stamp_of(self.path)
        if stamp is None or stamp.size != self.stamp.size:
            return False
        return stamp == self.stamp or _digest_at(self.path, stamp) == self.digest
