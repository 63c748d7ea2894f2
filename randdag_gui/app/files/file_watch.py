"""Notices when the open graph's file no longer holds what was read from it or saved to it."""

from PySide6.QtCore import QObject, QTimer, Signal
from PySide6.QtWidgets import QWidget

from randdag_gui.app.state.file_version import FileVersion, Stamp, stamp_of
from randdag_gui.app.state.workspace import Workspace
from randdag_gui.app.widgets.offer_bar import OfferBar
from randdag_gui.base.phrases import quoted

_POLL_MS = 400
"""Asking is cheap. Unlike the system's notices, it outlasts a folder or a link that is made again."""


class FileWatch(QObject):
    """Shows `offer` while the open graph's file has another version."""

    looked = Signal()
    """Whether the open graph is saved may have changed."""

    def __init__(self, workspace: Workspace, window: QWidget) -> None:
        super().__init__(window)
        self._workspace = workspace
        self._declined: tuple[FileVersion, Stamp | None] | None = None
        """The version on screen, and the later one that the user chose not to load."""
        self.offer = OfferBar("Reload", "Read the file again", window)
        self.offer.declined.connect(self._decline)
        timer = QTimer(self, interval=_POLL_MS)
        timer.timeout.connect(self._look)
        timer.start()
        workspace.queue.finished.connect(self._look)

    @property
    def _file(self) -> FileVersion | None:
        return self._workspace.document.file if self._workspace.document else None

    def _decline(self) -> None:
        if file := self._file:
            self._declined = file, stamp_of(file.path)

    def _look(self) -> None:
        if self._workspace.queue.busy:  # the change may be our own Save's
            return
        file = self._file
        stamp = stamp_of(file.path) if file else None
        if file and stamp and not file.is_current() and (file, stamp) != self._declined:
            self.offer.propose(f"{quoted(file.path.name)} has changed on disk.")
        else:
            self.offer.hide()
        self.looked.emit()
