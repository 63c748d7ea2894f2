"""Notices when another program changes the file that the open graph came from."""

from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from PySide6.QtCore import QFileSystemWatcher, QObject, QTimer
from PySide6.QtWidgets import QWidget

from randdag_gui.app.state.open_graph import OpenGraph
from randdag_gui.app.state.workspace import Workspace
from randdag_gui.app.widgets.offer_bar import OfferBar
from randdag_gui.base.words import quoted

_QUIET_MS = 150
"""An editor may save in several steps, so the file is looked at a little after the first."""

Stamp = tuple[int, int, int] | None


def stamp_of(path: Path) -> Stamp:
    """What tells one version of a file from the next; None if there is no file."""
    try:
        status = path.stat()
    except (OSError, ValueError):
        return None
    return status.st_mtime_ns, status.st_size, status.st_ino


@dataclass
class FileVersion:
    """A file as it was when a graph was read from it or written to it."""

    path: Path
    stamp: Stamp
    encoding: str | None = None
    names: str | None = None
    """Whether "labels" or "identifiers" were asked to name the vertices of a DOT file."""
    declined: Stamp = None
    """A later version that the user chose not to load."""


class FileWatch(QObject):
    """Remembers each graph's file, and shows `offer` while the open graph's file has a newer version."""

    def __init__(self, workspace: Workspace, saving: Callable[[], bool], window: QWidget) -> None:
        super().__init__(window)
        self._workspace, self._saving = workspace, saving
        self._versions: dict[object, FileVersion] = {}
        self.offer = OfferBar("Reload", "Read the file again", window)
        self.offer.declined.connect(self._decline)
        self.offer.accepted.connect(self._look_soon)  # the offer stands until the file has been read
        self._watcher = QFileSystemWatcher(self)
        self._quiet = QTimer(self, singleShot=True, interval=_QUIET_MS)
        self._quiet.timeout.connect(self._look)
        self._watcher.fileChanged.connect(self._look_soon)
        self._watcher.directoryChanged.connect(self._look_soon)
        workspace.shown.connect(self._look)

    @property
    def version(self) -> FileVersion | None:
        """That of the open graph."""
        graph = self._workspace.graph
        return self._versions.get(graph.identity) if graph else None

    @property
    def changed(self) -> bool:
        """Whether the open graph's file now holds something else."""
        version = self.version
        return version is not None and stamp_of(version.path) not in (None, version.stamp)

    def follow(self, graph: OpenGraph, version: FileVersion) -> None:
        self._versions[graph.identity] = version
        self._look()

    def note_own_save(self, saved: FileVersion) -> None:
        for version in self._versions.values():
            if version.path.absolute() == saved.path.absolute():
                version.stamp = saved.stamp

    def _decline(self) -> None:
        if version := self.version:
            version.declined = stamp_of(version.path)

    def _look_soon(self) -> None:
        if not self._quiet.isActive():
            self._quiet.start()

    def _look(self) -> None:
        version = self.version
        if watched := self._watcher.files() + self._watcher.directories():
            self._watcher.removePaths(watched)
        if version is None:
            self.offer.hide()
            return
        # A file that is replaced by renaming drops out of the watcher, but its folder tells of that.
        for path in (version.path, version.path.absolute().parent):
            if stamp_of(path):
                self._watcher.addPath(str(path))
        if self._saving():
            self._look_soon()
        elif stamp_of(version.path) in (None, version.stamp, version.declined):
            self.offer.hide()
        else:
            self.offer.propose(f"{quoted(version.path.name)} has changed on disk.")
