"""Carries out exports, to files and to the clipboard, in the background."""

import io
import itertools
from collections.abc import Callable
from pathlib import Path

from PySide6.QtCore import QMimeData, QObject, Signal
from PySide6.QtGui import QGuiApplication, QImage
from PySide6.QtWidgets import QWidget

from randdag_gui.app.export_dialog import ExportDialog, subject_of
from randdag_gui.app.file_dialogs import FileDialogs
from randdag_gui.app.jobs import Jobs
from randdag_gui.app.preferences import Preferences
from randdag_gui.app.workspace import Workspace
from randdag_gui.base.errors import LimitError
from randdag_gui.formats.atomic import Chunks, write_chunks, write_file
from randdag_gui.formats.subject import Subject, View
from randdag_gui.formats.table import FORMATS, Format
from randdag_gui.graph.dag import Dag
from randdag_gui.painting.devices import render

_CLIPBOARD_EDGES = 1_000_000


def file_stem(dag: Dag) -> str:
    return f"{dag.model}-{dag.n}-{dag.m}" + (f"-seed-{dag.origin.seed}" if dag.origin else "")


class Exporter(QObject):
    said = Signal(str)

    def __init__(self, workspace: Workspace, jobs: Jobs, preferences: Preferences, window: QWidget) -> None:
        super().__init__(window)
        self._workspace, self._jobs, self._preferences, self._window = workspace, jobs, preferences, window
        self.dialogs = FileDialogs(preferences, window)
        self._numbers = itertools.count()

    def ask(self) -> None:
        if self._workspace.scene is None:
            return
        dialog = ExportDialog(self._workspace.scene, self._preferences, self._window)

        def finish(act: Callable[[Subject, Format], None]) -> None:
            choice = dialog.choice()
            dialog.accept()
            act(*choice)

        dialog.save_requested.connect(lambda: finish(self._save))
        dialog.copy_requested.connect(lambda: finish(self._copy))
        dialog.open()

    def _save(self, subject: Subject, entry: Format) -> None:
        stem = file_stem(subject.dag) + "-matrix" * (
            subject.view is View.MATRIX and entry.write_figure is not None
        )
        if path := self.dialogs.save_path("Export", stem, {entry.title: entry.extensions}):
            # A name typed with another format's extension means that format.
            others = (other for other in FORMATS.values() if path.suffix.lower() in other.extensions)
            chosen = entry if path.suffix.lower() in entry.extensions else next(others, entry)
            self.write(path, lambda: chosen.write(subject))

    def write(self, path: Path, chunks: Callable[[], Chunks]) -> None:
        self.run(f"Writing {path.name}", lambda: write_file(path, chunks()), f"Wrote {path}")

    def run(self, stage: str, work: Callable[[], None], done: str) -> None:
        """Each on a channel of its own: one export must not supersede another."""
        self._jobs.run(
            f"export-{next(self._numbers)}",
            stage,
            work,
            lambda _: self.said.emit(done),
            self._failed,
            lambda: self.said.emit("The export was cancelled."),
        )

    def _failed(self, message: str) -> None:
        self.dialogs.complain("Export", message)

    def copy(self, name: str, view: View = View.GRAPH) -> None:
        if scene := self._workspace.scene:
            self._copy(subject_of(scene, view, self._preferences), FORMATS[name])

    def _copy(self, subject: Subject, entry: Format) -> None:
        def work() -> QImage | bytes:
            if entry.name == "png":
                return render(subject.figure(), subject.scale)
            if subject.dag.m > _CLIPBOARD_EDGES and entry.write_figure is None:
                raise LimitError(f"The clipboard takes at most {_CLIPBOARD_EDGES:,} edges. Export to a file.")
            stream = io.BytesIO()
            write_chunks(stream, entry.write(subject))
            return stream.getvalue()

        def paste(content: QImage | bytes) -> None:
            clipboard = QGuiApplication.clipboard()
            if isinstance(content, QImage):
                clipboard.setImage(content)
            elif entry.name == "svg":
                data = QMimeData()
                data.setText(content.decode())
                data.setData("image/svg+xml", content)
                clipboard.setMimeData(data)
            else:
                clipboard.setText(content.decode())
            self.said.emit(f"Copied: {entry.title}.")

        self._jobs.run("clipboard", "Copying", work, paste, self._failed)
