"""Carries out exports, to files and to the clipboard, in the background."""

import io
from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path

from PySide6.QtCore import QMimeData, QObject, Signal
from PySide6.QtGui import QGuiApplication, QImage
from PySide6.QtWidgets import QWidget

from randdag_gui.app.files.batch_dialog import BatchDialog
from randdag_gui.app.files.export_dialog import ExportChoices, ExportDialog, settings_for
from randdag_gui.app.state import pins
from randdag_gui.app.state.command_queue import CommandKind
from randdag_gui.app.state.file_version import FileVersion
from randdag_gui.app.state.jobs import Cancelling, Channel, Jobs
from randdag_gui.app.state.open_document import OpenDocument
from randdag_gui.app.state.preferences import Preferences
from randdag_gui.app.state.workspace import Workspace
from randdag_gui.app.widgets.file_dialogs import FileDialogs
from randdag_gui.base.errors import InputError, LimitError
from randdag_gui.base.number_table import NumberTable
from randdag_gui.base.options import DEFAULTS, Settings
from randdag_gui.base.phrases import counted, quoted
from randdag_gui.drawing.marking.look import Look
from randdag_gui.drawing.marking.view import Pin
from randdag_gui.drawing.marks import Figure
from randdag_gui.drawing.view_options import PICTURE, THEME, Views
from randdag_gui.family.provenance import command_line, python_code
from randdag_gui.formats.atomic import Chunks, write_chunks, write_file
from randdag_gui.formats.batches import sample_stem, sheet, write_folder
from randdag_gui.formats.export import GraphExport
from randdag_gui.formats.registry import FORMATS, Format, Tell
from randdag_gui.formats.saving import format_for
from randdag_gui.formats.writers.png import pixels_a_unit
from randdag_gui.formats.writers.spreadsheet import write_csv, write_latex
from randdag_gui.graph.dag import Dag
from randdag_gui.painting.devices import render
from randdag_gui.specs.spec import Spec

_CLIPBOARD_EDGES = 1_000_000


def file_stem(dag: Dag) -> str:
    stem = f"{dag.model}-{dag.n}-{dag.m}"
    return f"{stem}-seed-{dag.origin.seed}" if dag.origin else stem


def _export_stem(file: FileVersion | None, export: GraphExport, file_format: Format) -> str:
    """A picture is named after the graph's file. A file of the graph is not, since it could replace that."""
    stem = file.path.stem.lstrip("-") if file and file_format.drawn else ""
    matrix = export.settings[PICTURE] is Views.MATRIX and file_format.takes(PICTURE)
    return (stem or file_stem(export.dag)) + ("-matrix" if matrix else "")


def _format_of(path: Path, chosen: Format, picture: Views) -> Format:
    """A name typed with another format's extension means that format."""
    extension = path.suffix.lower()
    return chosen if not extension or extension in chosen.extensions else format_for(None, path, picture)


def _with_notices(done: str, notices: Sequence[str]) -> str:
    return " ".join([f"{done.removesuffix('.')}.", *dict.fromkeys(notices)]) if notices else done


class Exporter(QObject):
    """The commands that write pictures, graphs and tables to files or to the clipboard."""

    said = Signal(str)
    failed = Signal()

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
        self._writers: dict[Path, Channel] = {}

    def look(self, view: Settings = DEFAULTS) -> Look:
        """The look in which a picture that is shown with this view is exported."""
        return Look.for_export(self._preferences.export_settings(view))

    def look_for_teaching(self, view: Settings = DEFAULTS) -> Look:
        """In the window's theme, whatever the last figure had, since lessons and steps speak of colours."""
        return Look.for_export(view | THEME.set_to(self._preferences.theme.name))

    def save_results(self, stem: str, figure: Figure | None, table: NumberTable | None) -> None:
        """A tab's picture, its numbers, or either, as the file's extension says."""
        writers: dict[tuple[str, str], Callable[[], Chunks]] = {}
        if figure:
            for file_format in (FORMATS[name] for name in ("png", "svg", "pdf")):
                assert file_format.write_figure
                settings = settings_for(file_format, self._preferences, DEFAULTS)
                writers[file_format.title, file_format.extensions[0]] = partial(
                    file_format.write_figure, figure, settings
                )
        if table:
            writers["CSV table", ".csv"] = partial(write_csv, table)
            writers["LaTeX table", ".tex"] = partial(write_latex, table)
        if not writers:
            self.said.emit("There is nothing to export yet.")
            return
        kinds = {title: [extension] for title, extension in writers}
        if path := self.dialogs.save_path("Export", stem, kinds):
            by_extension = {extension: writer for (_, extension), writer in writers.items()}
            if writer := by_extension.get(path.suffix.lower()):
                self.write(path, lambda _tell: writer())
            else:
                self._failed(f"The name {path.name} must end in one of {', '.join(by_extension)}.")

    def copy_figure(self, figure: Figure) -> None:
        """A tab's picture, at the resolution that its PNG would have."""
        scale = pixels_a_unit(settings_for(FORMATS["png"], self._preferences, DEFAULTS))
        self._clipboard.run("Copying", lambda: render(figure, scale), self._put_image, self._failed)

    def _put_image(self, image: QImage, notices: Sequence[str] = ()) -> None:
        QGuiApplication.clipboard().setImage(image)
        self.said.emit(_with_notices("Copied the picture.", notices))

    def ask(self) -> None:
        """Show the export dialog for the graph that the commands so far lead to."""
        self._workspace.give(CommandKind.USE, self._ask_about)

    def ask_about_pin(self, pin: Pin) -> None:
        self._ask_about(pins.document_of(pin))

    def _ask_about(self, document: OpenDocument) -> None:
        dialog = ExportDialog(document.exported, self._jobs, self._preferences, self._window)

        def save() -> None:
            if target := self._ask_for_file(
                dialog, _export_stem(document.file, *dialog.choice()), self._preferences[PICTURE]
            ):
                export, file_format = dialog.choice(target[1])
                self.write(target[0], partial(file_format.write, export))
                dialog.accept()

        def copy() -> None:
            self._copy(*dialog.choice())
            dialog.accept()

        dialog.save.clicked.connect(save)
        dialog.copy.clicked.connect(copy)
        dialog.copy_command.clicked.connect(
            lambda: dialog.copy_command_for(document.file, _export_stem(document.file, *dialog.choice()))
        )
        dialog.open()

    def ask_batch(self, spec: Spec | None, seed: int, method: str | None) -> None:
        if spec is None:
            self.said.emit("The parameters in the panel do not make a family.")
            return
        dialog = BatchDialog(spec, seed, method, self._jobs, self._preferences, self._window)

        def save_sheet() -> None:
            # On a sheet, matrices too are TikZ, not a LaTeX array.
            if target := self._ask_for_file(dialog, f"{spec.model}-sheet-seed-{seed}", Views.BOTH):
                batch = dialog.choice(target[1])
                self.write(
                    target[0], lambda tell: sheet(batch.exports(), batch.size, batch.file_format, tell)
                )
                dialog.accept()

        def save_each() -> None:
            batch = dialog.choice()
            extension = batch.file_format.extensions[0]
            names = {sample_stem(seed, index) + extension for index in range(batch.size)}
            folder = self.dialogs.folder_path("Export a batch into a folder")
            if folder and self.dialogs.may_replace(folder, "seed-*", names.__contains__):

                def work(tell: Tell) -> str:
                    write_folder(folder, batch.exports(), batch.size, batch.file_format, tell)
                    return f"Wrote {counted(batch.size, 'file')} into {folder}"

                self.run("Writing", None, work)
                dialog.accept()

        dialog.save.clicked.connect(lambda: save_sheet() if dialog.as_sheet else save_each())
        dialog.open()

    def copy_command_line(self) -> None:
        def copy(document: OpenDocument) -> None:
            if (origin := document.graph.dag.origin) is None:
                raise InputError("This graph has no seed, so no command line gives it.")
            self._clipboard.drop()
            self._put_text(command_line(origin))

        self._workspace.give(CommandKind.USE, copy)

    def copy_python(self) -> None:
        def copy(document: OpenDocument) -> None:
            self._clipboard.run(
                "Copying", partial(python_code, document.graph.dag), self._put_text, self._failed
            )

        self._workspace.give(CommandKind.USE, copy)

    def _put_text(self, text: str) -> None:
        QGuiApplication.clipboard().setText(text)
        self.said.emit(f"Copied {quoted(text.strip().splitlines()[-1], 90)}")

    def _ask_for_file(self, dialog: ExportChoices, stem: str, picture: Views) -> tuple[Path, Format] | None:
        """None if no file was chosen, or one that cannot be written: then the dialog says why."""
        chosen = dialog.file_format
        path = self.dialogs.save_path("Export", stem, {chosen.title: chosen.extensions})
        try:
            return (path, _format_of(path, chosen, picture)) if path else None
        except InputError as error:
            dialog.tell(f"Nothing was saved. {error}")
            return None

    def write(self, path: Path, chunks: Callable[[Tell], Chunks]) -> None:
        def work(tell: Tell) -> str:
            write_file(path, chunks(tell))
            return f"Wrote {path}"

        self.run(f"Writing {path.name}", path, work)

    def run(self, stage: str, path: Path | None, work: Callable[[Tell], str]) -> None:
        """Exports run side by side. One to the same path as an earlier one takes its place.

        The work returns what to say when it is done. The notices that it tells are said after that.
        """
        notices: list[str] = []
        self._writers = {target: channel for target, channel in self._writers.items() if channel.running}
        fresh = Channel(self._jobs, cancelling=Cancelling.ON_PURPOSE)
        (self._writers.setdefault(path, fresh) if path else fresh).run(
            stage,
            lambda: work(notices.append),
            lambda done: self.said.emit(_with_notices(done, notices)),
            self._failed,
            lambda: self.said.emit("The export was cancelled."),
        )

    def _failed(self, message: str) -> None:
        self.failed.emit()
        self.dialogs.complain("Export", message)

    def copy(self, name: str, picture: Views = Views.GRAPH) -> None:
        """Put the graph that the commands so far lead to on the clipboard, in the format with this name."""

        def copy(document: OpenDocument) -> None:
            graph = document.exported
            settings = settings_for(FORMATS[name], self._preferences, graph.view.options) | PICTURE.set_to(
                picture
            )
            self._copy(GraphExport(graph.dag, settings, graph.final_scene, graph.view), FORMATS[name])

        self._workspace.give(CommandKind.USE, copy)

    def _copy(self, export: GraphExport, file_format: Format) -> None:
        def paint() -> tuple[QImage, Sequence[str]]:
            figure = export.figure()
            return render(figure, pixels_a_unit(export.settings)), figure.notices

        if file_format.name == "png":
            self._clipboard.run("Copying", paint, lambda painted: self._put_image(*painted), self._failed)
            return

        def work() -> tuple[bytes, Sequence[str]]:
            if export.dag.m > _CLIPBOARD_EDGES and not file_format.drawn:
                raise LimitError(f"The clipboard takes at most {_CLIPBOARD_EDGES:,} edges. Export to a file.")
            stream = io.BytesIO()
            notices: list[str] = []
            write_chunks(stream, file_format.write(export, notices.append))
            return stream.getvalue(), notices

        def put(written: tuple[bytes, Sequence[str]]) -> None:
            content, notices = written
            if file_format.name == "svg":
                data = QMimeData()
                data.setText(content.decode())
                data.setData("image/svg+xml", content)
                QGuiApplication.clipboard().setMimeData(data)
            else:
                QGuiApplication.clipboard().setText(content.decode())
            self.said.emit(_with_notices(f"Copied: {file_format.title}.", notices))

        self._clipboard.run("Copying", work, put, self._failed)
