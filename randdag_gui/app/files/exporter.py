"""Carries out exports, to files and to the clipboard, in the background."""

import io
import itertools
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path

from PySide6.QtCore import QMimeData, QObject, Signal
from PySide6.QtGui import QGuiApplication, QImage
from PySide6.QtWidgets import QWidget

from randdag_gui.app.files.export_dialog import ExportDialog, export_look, subject_of
from randdag_gui.app.state.jobs import Jobs
from randdag_gui.app.state.preferences import Preferences
from randdag_gui.app.state.workspace import Workspace
from randdag_gui.app.widgets.file_dialogs import FileDialogs
from randdag_gui.base.errors import LimitError
from randdag_gui.base.number_table import NumberTable
from randdag_gui.base.words import counted, quoted
from randdag_gui.counting.spec import Spec
from randdag_gui.drawing.marking.look import Look
from randdag_gui.drawing.marks import Figure
from randdag_gui.family.family import family_of
from randdag_gui.family.provenance import command_line, python_code
from randdag_gui.formats.atomic import Chunks, write_chunks, write_file
from randdag_gui.formats.batches import write_folder
from randdag_gui.formats.export import GraphExport, View
from randdag_gui.formats.spreadsheet import write_csv, write_latex
from randdag_gui.formats.table import FORMATS, Format, choose_format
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

    @property
    def look(self) -> Look:
        return export_look(self._preferences)

    def save_results(self, stem: str, figure: Figure | None, sheet: NumberTable | None) -> None:
        """A tab's picture, its numbers, or either, as the file's extension says."""
        writers: dict[tuple[str, str], Callable[[], Chunks]] = {}
        if figure:
            scale = float(self._preferences["export/scale"])
            for entry in (FORMATS[name] for name in ("png", "svg", "pdf")):
                assert entry.write_figure
                writers[entry.title, entry.extensions[0]] = partial(entry.write_figure, figure, scale)
        if sheet:
            writers["CSV table", ".csv"] = partial(write_csv, sheet)
            writers["LaTeX table", ".tex"] = partial(write_latex, sheet)
        if not writers:
            self.said.emit("There is nothing to export yet.")
        elif path := self.dialogs.save_path(
            "Export", stem, {title: [extension] for title, extension in writers}
        ):
            by_extension = {extension: writer for (_, extension), writer in writers.items()}
            if path.suffix.lower() in by_extension:
                self.write(path, by_extension[path.suffix.lower()])
            else:
                self._failed(f"The name {path.name} must end in one of {', '.join(by_extension)}.")

    def copy_figure(self, figure: Figure | None) -> None:
        if figure:
            scale = float(self._preferences["export/scale"])
            self._jobs.run(
                "clipboard", "Copying", lambda: render(figure, scale), self._put_image, self._failed
            )

    def _put_image(self, image: QImage) -> None:
        QGuiApplication.clipboard().setImage(image)
        self.said.emit("Copied the picture.")

    def ask(self) -> None:
        if self._workspace.scene is None:
            return
        dialog = ExportDialog(self._workspace.scene, self._preferences, self._window)

        def save() -> None:
            if self._save(*dialog.choice()):
                dialog.accept()

        def copy() -> None:
            self._copy(*dialog.choice())
            dialog.accept()

        dialog.save_requested.connect(save)
        dialog.copy_requested.connect(copy)
        dialog.open()

    def ask_batch(self, spec: Spec | None, seed: int, method: str | None) -> None:
        if spec is None or self._workspace.scene is None:
            self.said.emit("The parameters in the panel do not make a family.")
            return
        dialog = ExportDialog(self._workspace.scene, self._preferences, self._window, batch=True)

        def finish() -> None:
            (export, entry), size = dialog.choice(), dialog.samples.value()
            style = replace(export, layout=self._preferences.layout, ready_scene=None)
            if folder := self.dialogs.folder_path("Export a batch into a folder"):
                dialog.accept()

                def work() -> None:
                    samples = family_of(spec).samples(size, seed, method=method)
                    write_folder(folder, (replace(style, dag=dag) for dag in samples), size, entry)

                self.run("Writing", work, f"Wrote {counted(size, 'file')} into {folder}")

        dialog.save_requested.connect(finish)
        dialog.open()

    def copy_command_line(self) -> None:
        if (scene := self._workspace.scene) and scene.dag.origin:
            self._put_text(command_line(scene.dag.origin))

    def copy_python(self) -> None:
        if scene := self._workspace.scene:
            self._jobs.run(
                "clipboard", "Copying", lambda: python_code(scene.dag), self._put_text, self._failed
            )

    def _put_text(self, text: str) -> None:
        QGuiApplication.clipboard().setText(text)
        self.said.emit(f"Copied {quoted(text.strip().splitlines()[-1], 90)}")

    def _save(self, export: GraphExport, entry: Format) -> bool:
        """Whether a file was chosen."""
        stem = file_stem(export.dag) + "-matrix" * (export.view is View.MATRIX and entry.drawn)
        if path := self.dialogs.save_path("Export", stem, {entry.title: entry.extensions}):
            # A name typed with another format's extension means that format.
            other = choose_format(None, path, export.view)
            chosen = other if path.suffix.lower() in set(other.extensions) - set(entry.extensions) else entry
            self.write(path, lambda: chosen.write(export))
        return path is not None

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

    def _copy(self, export: GraphExport, entry: Format) -> None:
        if entry.name == "png":
            self.copy_figure(export.figure())
            return

        def work() -> bytes:
            if export.dag.m > _CLIPBOARD_EDGES and entry.write_figure is None:
                raise LimitError(f"The clipboard takes at most {_CLIPBOARD_EDGES:,} edges. Export to a file.")
            stream = io.BytesIO()
            write_chunks(stream, entry.write(export))
            return stream.getvalue()

        def put(content: bytes) -> None:
            if entry.name == "svg":
                data = QMimeData()
                data.setText(content.decode())
                data.setData("image/svg+xml", content)
                QGuiApplication.clipboard().setMimeData(data)
            else:
                QGuiApplication.clipboard().setText(content.decode())
            self.said.emit(f"Copied: {entry.title}.")

        self._jobs.run("clipboard", "Copying", work, put, self._failed)
