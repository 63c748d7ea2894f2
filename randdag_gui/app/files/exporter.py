"""Carries out exports, to files and to the clipboard, in the background."""

import io
from collections.abc import Callable
from functools import partial
from pathlib import Path

from PySide6.QtCore import QMimeData, QObject, Signal
from PySide6.QtGui import QGuiApplication, QImage
from PySide6.QtWidgets import QWidget

from randdag_gui.app.files.export_dialog import ExportDialog
from randdag_gui.app.state.jobs import Channel, Jobs
from randdag_gui.app.state.open_graph import OpenGraph
from randdag_gui.app.state.preferences import Preferences
from randdag_gui.app.state.workspace import Workspace
from randdag_gui.app.widgets.file_dialogs import FileDialogs
from randdag_gui.base.errors import LimitError
from randdag_gui.base.number_table import NumberTable
from randdag_gui.base.options import DEFAULTS, Settings
from randdag_gui.base.words import counted, quoted
from randdag_gui.counting.spec import Spec
from randdag_gui.drawing.marking.look import Look
from randdag_gui.drawing.marks import Figure
from randdag_gui.drawing.view_options import PICTURE, SCALE, Views
from randdag_gui.family.family import family_of
from randdag_gui.family.provenance import command_line, python_code
from randdag_gui.formats.atomic import Chunks, write_chunks, write_file
from randdag_gui.formats.batches import write_folder
from randdag_gui.formats.export import GraphExport
from randdag_gui.formats.png import pixels_a_unit
from randdag_gui.formats.spreadsheet import write_csv, write_latex
from randdag_gui.formats.table import FORMATS, Format, choose_format
from randdag_gui.graph.dag import Dag
from randdag_gui.painting.devices import render

_CLIPBOARD_EDGES = 1_000_000


def file_stem(dag: Dag) -> str:
    stem = f"{dag.model}-{dag.n}-{dag.m}"
    return f"{stem}-seed-{dag.origin.seed}" if dag.origin else stem


class Exporter(QObject):
    """The commands that write pictures, graphs and tables to files or to the clipboard."""

    said = Signal(str)

    def __init__(
        self,
        workspace: Workspace,
        jobs: Jobs,
        preferences: Preferences,
        dialogs: FileDialogs,
        window: QWidget,
    ) -> None:
        super().__init__(window)
        self._workspace, self._jobs, self._preferences, self._window = workspace, jobs, preferences, window
        self.dialogs = dialogs
        self._clipboard = Channel(jobs)

    def look(self, view: Settings = DEFAULTS) -> Look:
        """The look in which a picture that is shown with this view is exported."""
        return Look.for_export(self._preferences.export_settings(view))

    def save_results(self, stem: str, figure: Figure | None, table: NumberTable | None) -> None:
        """A tab's picture, its numbers, or either, as the file's extension says."""
        writers: dict[tuple[str, str], Callable[[], Chunks]] = {}
        if figure:
            settings = SCALE.set_to(self._preferences[SCALE])
            for file_format in (FORMATS[name] for name in ("png", "svg", "pdf")):
                assert file_format.write_figure
                writers[file_format.title, file_format.extensions[0]] = partial(
                    file_format.write_figure, figure, settings
                )
        if table:
            writers["CSV table", ".csv"] = partial(write_csv, table)
            writers["LaTeX table", ".tex"] = partial(write_latex, table)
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
            scale = self._preferences[SCALE]
            self._clipboard.run("Copying", lambda: render(figure, scale), self._put_image, self._failed)

    def _put_image(self, image: QImage) -> None:
        QGuiApplication.clipboard().setImage(image)
        self.said.emit("Copied the picture.")

    def ask(self, graph: OpenGraph | None = None) -> None:
        """Show the export dialog for this graph, by default the open one."""
        graph = graph or self._workspace.graph
        if graph is None:
            return
        dialog = ExportDialog(graph, self._preferences, self._window)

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
        if spec is None or self._workspace.graph is None:
            self.said.emit("The parameters in the panel do not make a family.")
            return
        dialog = ExportDialog(self._workspace.graph, self._preferences, self._window, batch=True)

        def finish() -> None:
            file_format, size = dialog.choice()[1], dialog.samples.value()
            settings = self._preferences.export_settings(self._preferences.view_for_new_graphs)
            if folder := self.dialogs.folder_path("Export a batch into a folder"):
                dialog.accept()

                def work() -> None:
                    samples = family_of(spec).samples(size, seed, method=method)
                    write_folder(folder, (GraphExport(dag, settings) for dag in samples), size, file_format)

                self.run("Writing", work, f"Wrote {counted(size, 'file')} into {folder}")

        dialog.save_requested.connect(finish)
        dialog.open()

    def copy_command_line(self) -> None:
        if (scene := self._workspace.scene) and scene.dag.origin:
            self._put_text(command_line(scene.dag.origin))

    def copy_python(self) -> None:
        if scene := self._workspace.scene:
            self._clipboard.run("Copying", lambda: python_code(scene.dag), self._put_text, self._failed)

    def _put_text(self, text: str) -> None:
        QGuiApplication.clipboard().setText(text)
        self.said.emit(f"Copied {quoted(text.strip().splitlines()[-1], 90)}")

    def _save(self, export: GraphExport, file_format: Format) -> bool:
        """Ask for a file, and write it. Returns whether one was chosen."""
        stem, picture = file_stem(export.dag), export.settings[PICTURE]
        if picture is Views.MATRIX and file_format.drawn:
            stem += "-matrix"
        if path := self.dialogs.save_path("Export", stem, {file_format.title: file_format.extensions}):
            # A name typed with another format's extension means that format.
            other = choose_format(None, path, picture)
            chosen = (
                other
                if path.suffix.lower() in set(other.extensions) - set(file_format.extensions)
                else file_format
            )
            self.write(path, lambda: chosen.write(export))
        return path is not None

    def write(self, path: Path, chunks: Callable[[], Chunks]) -> None:
        self.run(f"Writing {path.name}", lambda: write_file(path, chunks()), f"Wrote {path}")

    def run(self, stage: str, work: Callable[[], None], done: str) -> None:
        """Run an export on a channel of its own, since one must not supersede another."""
        Channel(self._jobs).run(
            stage,
            work,
            lambda _: self.said.emit(done),
            self._failed,
            lambda: self.said.emit("The export was cancelled."),
        )

    def _failed(self, message: str) -> None:
        self.dialogs.complain("Export", message)

    def copy(self, name: str, picture: Views = Views.GRAPH) -> None:
        """Put the open graph on the clipboard, in the format with this name."""
        if graph := self._workspace.graph:
            settings = self._preferences.export_settings(graph.view) | PICTURE.set_to(picture)
            self._copy(GraphExport(graph.dag, settings, graph.final_scene), FORMATS[name])

    def _copy(self, export: GraphExport, file_format: Format) -> None:
        if file_format.name == "png":
            scale = pixels_a_unit(export.settings)
            self._clipboard.run(
                "Copying", lambda: render(export.figure(), scale), self._put_image, self._failed
            )
            return

        def work() -> bytes:
            if export.dag.m > _CLIPBOARD_EDGES and file_format.write_figure is None:
                raise LimitError(f"The clipboard takes at most {_CLIPBOARD_EDGES:,} edges. Export to a file.")
            stream = io.BytesIO()
            write_chunks(stream, file_format.write(export))
            return stream.getvalue()

        def put(content: bytes) -> None:
            if file_format.name == "svg":
                data = QMimeData()
                data.setText(content.decode())
                data.setData("image/svg+xml", content)
                QGuiApplication.clipboard().setMimeData(data)
            else:
                QGuiApplication.clipboard().setText(content.decode())
            self.said.emit(f"Copied: {file_format.title}.")

        self._clipboard.run("Copying", work, put, self._failed)
