"""Keeps a copy of each unsaved graph on disk, and offers back those that a crash or a kill has left.

Each window has a folder of ordinary documents, and holds a lock in it for as long as it lives. A folder
whose lock can be taken is that of a window that did not close.
"""

import contextlib
import itertools
import secrets
import shutil
from collections.abc import Iterable
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

from PySide6.QtCore import QLockFile, QObject, QTimer, Signal
from PySide6.QtWidgets import QWidget

from randdag_gui.app.files.document_files import document_of, read_source, write_document
from randdag_gui.app.state.command_queue import CommandKind, in_background
from randdag_gui.app.state.file_version import FileVersion, Stamp
from randdag_gui.app.state.jobs import Cancelling, Channel, Importance, Jobs
from randdag_gui.app.state.open_document import OpenDocument
from randdag_gui.app.state.open_graph import OpenGraph
from randdag_gui.app.state.workspace import Workspace
from randdag_gui.app.widgets.offer_bar import OfferBar
from randdag_gui.base.errors import InputError
from randdag_gui.base.options import DEFAULTS
from randdag_gui.base.phrases import counted
from randdag_gui.formats.batches import make_folder
from randdag_gui.formats.document import EXTENSION

_INTERVAL_MS = 1500


class _Copy(NamedTuple):
    """A file for recovery, and what it holds of a document."""

    path: Path
    graph: OpenGraph
    title: str
    file: FileVersion | None


def _locked(folder: Path) -> QLockFile | None:
    """None if a living window holds the folder."""
    lock = QLockFile(str(folder / "lock"))
    lock.setStaleLockTime(0)  # only its owner's end frees a lock, never its age
    return lock if lock.tryLock(0) else None


def _copies_in(folder: Path) -> list[Path]:
    return sorted(folder.glob(f"*{EXTENSION}"))


def _delete(paths: Iterable[Path]) -> None:
    for path in paths:
        with contextlib.suppress(OSError):
            path.unlink()


def _remove(folder: Path, lock: QLockFile) -> None:
    """The copies go first, so that no other window can find them unlocked."""
    _delete(_copies_in(folder))
    lock.unlock()
    shutil.rmtree(folder, ignore_errors=True)


def _file_record(file: FileVersion | None) -> dict[str, Any] | None:
    if file is None or not file.is_document:
        return None
    return {"path": str(file.path), "stamp": list(file.stamp), "digest": file.digest}


def _recovered(path: Path) -> OpenDocument:
    """It is unsaved, and Save writes to the document that it came from, if that has not changed."""
    source = read_source(path)
    document = document_of(source._replace(title="", file=None), DEFAULTS)
    document.graph, document.in_file = replace(document.graph, edited=True), None
    with contextlib.suppress(KeyError, TypeError):
        record = source.readings[0].document["copy_of"]
        document.file = FileVersion(Path(record["path"]), Stamp(*record["stamp"]), record["digest"], True)
    return document


class Recovery(QObject):
    """The copies of this window's unsaved graphs, and the offer of those that others have left."""

    said = Signal(str)

    def __init__(self, root: Path, workspace: Workspace, jobs: Jobs, window: QWidget) -> None:
        """`root` holds the folders of all windows."""
        super().__init__(window)
        self._root, self._workspace = root, workspace
        self._folder, self._numbers = root / secrets.token_hex(8), itertools.count(1)
        self._lock: QLockFile | None = None
        self._copies: dict[OpenDocument, _Copy] = {}
        self._restored: list[Path] = []
        """Other windows' copies that are open here. They go once this window has made its own."""
        self._left: dict[Path, QLockFile] = {}
        """The folders on offer. Their locks keep other windows from offering them too."""
        self._writing = Channel(jobs, Importance.SIDE, Cancelling.NEVER)
        self.offer = OfferBar("Restore", "Open them, as they were", window, "Discard", "Delete them for good")
        self.offer.accepted.connect(lambda: workspace.queue.give(CommandKind.EDIT, self._restore))
        self.offer.declined.connect(self._discard_left)
        self._timer = QTimer(self, interval=_INTERVAL_MS)
        self._timer.timeout.connect(self.keep)
        self._timer.start()

    def keep(self) -> None:
        """Bring the copies up to date, in the background."""
        if self._writing.running:
            return
        wanted, restored = self._wanted(), list(self._restored)

        def kept(_: None) -> None:
            self._timer.setInterval(_INTERVAL_MS)
            self._copies, self._restored = wanted, self._restored[len(restored) :]

        if wanted != self._copies or restored:
            work = partial(self._write, wanted, restored)
            self._writing.run("Keeping a copy for recovery", work, kept, self._failed)

    def keep_now(self) -> None:
        """For a program that a signal is ending, once its jobs have. The next start offers the copies."""
        if self._timer.isActive():
            with contextlib.suppress(InputError):
                self._write(self._wanted(), self._restored)
            self._release()

    def _wanted(self) -> dict[OpenDocument, _Copy]:
        def copy_of(document: OpenDocument) -> _Copy:
            known = self._copies.get(document)
            path = known.path if known else self._folder / f"{next(self._numbers):06}{EXTENSION}"
            return _Copy(path, document.graph, document.title, document.file)

        return {document: copy_of(document) for document in self._workspace.history.unsaved()}

    def _write(self, wanted: dict[OpenDocument, _Copy], restored: list[Path]) -> None:
        for document, copy in wanted.items():
            if copy != self._copies.get(document):
                make_folder(self._folder)
                self._lock = self._lock or _locked(self._folder)
                write_document(copy.path, copy.graph, copy.title, copy_of=_file_record(copy.file))
        _delete({*_copies_in(self._folder), *restored} - {copy.path for copy in wanted.values()})

    def _failed(self, message: str) -> None:
        self._timer.setInterval(10 * _INTERVAL_MS)
        self.said.emit(f"Unsaved work would not outlast a crash, as no copy of it can be kept. {message}")

    def close(self) -> None:
        """The user has answered for all unsaved work. What is still on offer stays for the next start."""
        _delete(self._restored)
        if self._lock:
            _remove(self._folder, self._lock)
        self._release()

    def _release(self) -> None:
        self._timer.stop()
        for lock in (self._lock, *self._left.values()):
            if lock:
                lock.unlock()
        self._lock, self._left = None, {}

    def offer_what_was_left(self) -> None:
        for folder in sorted(self._root.glob("*/")):
            if folder == self._folder or not (lock := _locked(folder)):
                continue
            if _copies_in(folder):
                self._left[folder] = lock
            else:
                _remove(folder, lock)
        if count := sum(len(_copies_in(folder)) for folder in self._left):
            self.offer.propose(
                f"A window that did not close properly left {counted(count, 'unsaved graph')}."
            )

    def _discard_left(self) -> None:
        for folder, lock in self._left.items():
            _remove(folder, lock)
        self._left = {}

    async def _restore(self) -> None:
        paths = [path for folder in self._left for path in _copies_in(folder)]
        failures = []
        for path in paths:
            try:
                self._workspace.show(await in_background("Restoring", partial(_recovered, path)))
                self._restored.append(path)
            except InputError as error:
                failures.append(f"{error} It stays in {path.parent}.")
        count = len(paths) - len(failures)
        others = ["Back goes to the others."] if count > 1 else []
        self.said.emit(" ".join([f"Restored {counted(count, 'graph')}.", *others, *failures]))
