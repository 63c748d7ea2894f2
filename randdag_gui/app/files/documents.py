"""Opens files and pasted text, saves documents, and asks before edits are dropped."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from PySide6.QtCore import QMimeData, QObject, Qt, Signal
from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QInputDialog, QMessageBox, QWidget

from randdag_gui.app.files.exporter import file_stem
from randdag_gui.app.files.file_watch import FileVersion, FileWatch, stamp_of
from randdag_gui.app.state.jobs import Channel, Jobs
from randdag_gui.app.state.open_graph import OpenGraph, PlaceInFile
from randdag_gui.app.state.preferences import Preferences
from randdag_gui.app.state.workspace import Workspace
from randdag_gui.app.widgets.commands import Command
from randdag_gui.app.widgets.file_dialogs import FileDialogs
from randdag_gui.app.widgets.offer_bar import OfferBar
from randdag_gui.base.errors import InputError
from randdag_gui.base.options import Settings
from randdag_gui.base.resources import RESOURCES
from randdag_gui.base.text_files import UnknownEncodingError
from randdag_gui.counting.feasibility import why_empty
from randdag_gui.counting.spec import Spec
from randdag_gui.drawing.placing.layouts import first_picture
from randdag_gui.drawing.placing.moving import saved_skeleton
from randdag_gui.drawing.view_options import placing_options
from randdag_gui.family.family import origin_spec, spec_like
from randdag_gui.family.limits import MAX_VERTICES
from randdag_gui.family.methods import automatic_method
from randdag_gui.formats import document
from randdag_gui.formats.atomic import write_file
from randdag_gui.formats.readers import detect
from randdag_gui.formats.readers.reading import HOW_TO_KEEP_REPEATS, Reading
from randdag_gui.formats.readers.repeated_edges import with_repeats
from randdag_gui.graph.dag import Dag
from randdag_gui.graph.models import DEFAULT_MODEL, Model
from randdag_gui.graph.theorem3 import InvalidMatrix, first_fault

Button = QMessageBox.StandardButton

_MOST_RECENT = 8
_CODE_PAGES = {
    "Western European (Windows-1252)": "cp1252",
    "Central European (Windows-1250)": "cp1250",
    "Cyrillic (Windows-1251)": "cp1251",
    "Greek (Windows-1253)": "cp1253",
    "Turkish (Windows-1254)": "cp1254",
    "Western European (Mac)": "mac_roman",
    "Japanese (Shift JIS)": "cp932",
    "Simplified Chinese (GBK)": "gbk",
    "Traditional Chinese (Big5)": "big5",
    "Korean (Windows-949)": "cp949",
}


def _open_graph(
    readings: list[Reading], place: int, source: Path | None, usual_view: Settings, kept_view: Settings | None
) -> OpenGraph:
    reading = readings[place]
    dag, extras = reading.dag, document.extras_of(reading)
    own_view = usual_view | extras.view
    if extras.positions is not None:  # they were made under the default of any option that the file omits
        own_view |= extras.view.only(placing_options())
    view = own_view if kept_view is None else kept_view
    same_layout = view.only(placing_options()) == own_view.only(placing_options())
    saved_scene = document.saved_scene(dag, extras, view) if same_layout else None
    fault = None if extras.typed is None or not dag.model.orders_edges else first_fault(extras.typed)
    offered = reading.repeats.notice if reading.repeats else None  # the offer bar says that one
    notices = [notice for notice in dict.fromkeys(reading.notices) if notice != offered]
    if len(readings) > 1:
        notices.append(
            f"This is graph {place + 1:,} of {len(readings):,} in the file; the File menu has the others."
        )
    return OpenGraph(
        saved_scene or first_picture(dag, view),
        view,
        *_panel_values(dag, extras),
        by_hand=extras.by_hand and same_layout,
        typed=InvalidMatrix(extras.typed, fault) if fault and extras.typed is not None else None,
        path=source if reading.document is not None and len(readings) == 1 else None,
        title=source.name if source else "Pasted graph",
        notice=" ".join(notices),
        place_in_file=PlaceInFile(readings, place, source) if len(readings) > 1 else None,
    )


def _extras_of(graph: OpenGraph) -> document.Extras:
    extras = document.Extras(graph.spec, graph.method, view=graph.view)
    extras.typed = graph.typed.matrix if graph.typed else None
    if scene := graph.final_scene:
        extras.positions, extras.skeleton, extras.by_hand = (
            scene.centres,
            saved_skeleton(scene),
            graph.by_hand,
        )
    return extras


def _panel_values(dag: Dag, extras: document.Extras) -> tuple[Spec | None, str | None]:
    """The family and the method to show. With a sample's seed, they must give that sample again."""
    if dag.origin:
        spec = origin_spec(dag.origin)
        automatic = not why_empty(spec) and automatic_method(spec).name == dag.origin.method
        return spec, extras.method if automatic else dag.origin.method
    return extras.spec or (spec_like(dag) if dag.n <= MAX_VERTICES else None), None


class Documents(QObject):
    """The File menu's commands that read graphs and save them."""

    said = Signal(str)
    failed = Signal(str)
    saved = Signal(object, object)
    """The `OpenGraph` that has been written, and the `Path` of its document."""

    def __init__(
        self,
        workspace: Workspace,
        jobs: Jobs,
        preferences: Preferences,
        dialogs: FileDialogs,
        window: QWidget,
    ) -> None:
        super().__init__(window)
        self._workspace, self._jobs = workspace, jobs
        self._saves: dict[Path, Channel] = {}
        self._preferences, self._dialogs, self._window = preferences, dialogs, window
        self._asking = False
        workspace.may_leave = self._ask_about_edits
        self._watch = FileWatch(workspace, lambda: any(save.running for save in self._saves.values()), window)
        self.reload_offer = self._watch.offer
        self.reload_offer.accepted.connect(self.reload)
        self.repeats_offer = OfferBar("Keep them all", "Read it again as a multi-DOAG", window)
        self._repeats: tuple[object, Callable[[], None]] | None = None
        """The identity of the graph that the offer is about, and what accepting it does."""
        self.repeats_offer.accepted.connect(self._keep_repeats)
        workspace.shown.connect(self._withdraw_offer)

    def _keep_repeats(self) -> None:
        if self._repeats:
            self._repeats[1]()

    def _withdraw_offer(self) -> None:
        graph = self._workspace.graph
        if self._repeats and not (graph and graph.identity == self._repeats[0]):
            self._repeats = None
            self.repeats_offer.hide()

    def open_file(self) -> FileVersion | None:
        """The file that the open graph was read from or saved to."""
        return self._watch.version

    def new(self, model: Model | None = None) -> None:
        """Start a graph from one vertex: by default, in the open graph's model."""
        graph, view = self._workspace.graph, self._preferences.view_for_new_graphs
        model = model or (graph.dag.model if graph else DEFAULT_MODEL)
        dag = Dag([[]], model=model, edge_labels=[[]] if model.labels_edges else None)
        self._workspace.show(OpenGraph(first_picture(dag, view), view, spec_like(dag), built=True))

    def reload(self) -> None:
        """Read the open graph's file again, and show it with the same view."""
        if version := self._watch.version:
            self.name_vertices_by(version.names)

    def is_dot_file(self) -> bool:
        """Whether the open graph was read from a file in DOT, as far as the file's name tells."""
        version = self._watch.version
        return version is not None and version.path.suffix.lower() in (".dot", ".gv", "")

    def name_vertices_by(self, names: str | None) -> None:
        """Read the open DOT file again, with its "labels" or "identifiers" as names; None lets it decide."""
        graph, version = self._workspace.graph, self._watch.version
        if graph and version:
            place = graph.place_in_file.place if graph.place_in_file else 0
            self._read(
                version.path, version.encoding, names, place, graph.view, graph.dag.model.repeats_edges
            )

    def ask_to_open(self) -> None:
        if path := self._dialogs.open_path("Open a graph", {"Graphs": detect.EXTENSIONS}):
            self.open(path)

    def open(self, path: Path, encoding: str | None = None, names: str | None = None) -> None:
        self._read(path, encoding, names, 0, None)

    def _read(
        self,
        path: Path,
        encoding: str | None,
        names: str | None,
        place: int,
        kept_view: Settings | None,
        keep_repeats: bool = False,
    ) -> None:
        version = FileVersion(path, stamp_of(path), encoding, names)

        def read() -> list[Reading]:
            readings = detect.read_file(path, encoding, names)
            return list(map(with_repeats, readings)) if keep_repeats else readings

        self._load(read, place, version, kept_view)

    def paste(self) -> None:
        if not self.take(QGuiApplication.clipboard().mimeData()):
            self.said.emit("The clipboard holds no text and no file.")

    def take(self, data: QMimeData | None) -> bool:
        """Open a file or a text that was pasted or dropped. Returns False if the data holds neither."""
        if data and (files := [url.toLocalFile() for url in data.urls() if url.isLocalFile()]):
            self.open(Path(files[0]))
        elif data and (text := data.text()):
            self._load(lambda: detect.read_data(text.encode(errors="replace")), 0, None)
        else:
            return False
        return True

    def can_step(self, step: int) -> bool:
        at = self._workspace.graph.place_in_file if self._workspace.graph else None
        return at is not None and 0 <= at.place + step < len(at.readings)

    def step(self, step: int) -> None:
        """Open the previous (−1) or the next (1) graph of the same file."""
        graph = self._workspace.graph
        if graph and (at := graph.place_in_file) and self.can_step(step):
            version = self._watch.version
            if version is None or version.path != at.file:  # it has been saved elsewhere since
                version = FileVersion(at.file, stamp_of(at.file)) if at.file else None
            self._load(lambda: at.readings, at.place + step, version)

    def _load(
        self,
        read: Callable[[], list[Reading]],
        place: int,
        version: FileVersion | None,
        kept_view: Settings | None = None,
    ) -> None:
        view, source = self._preferences.view_for_new_graphs, version.path if version else None
        readings: list[Reading] = []

        def work() -> OpenGraph | UnknownEncodingError:
            try:
                readings[:] = read()
                return _open_graph(readings, min(place, len(readings) - 1), source, view, kept_view)
            except UnknownEncodingError as error:
                return error

        def read_with_repeats() -> None:
            self._load(lambda: list(map(with_repeats, readings)), place, version, kept_view)

        def arrive(result: OpenGraph | UnknownEncodingError) -> None:
            if isinstance(result, UnknownEncodingError):
                assert version
                self._ask_encoding(version.path, version.names)
            elif self._workspace.show(result):
                if version:
                    self._remember(version.path)
                    self._watch.follow(result, version)
                if repeats := readings[min(place, len(readings) - 1)].repeats:
                    self._repeats = result.identity, read_with_repeats
                    self.repeats_offer.propose(repeats.notice.removesuffix(HOW_TO_KEEP_REPEATS))

        self._workspace.prepare_graph("Reading", work, arrive, self._fail)

    def _fail(self, message: str) -> None:
        self._dialogs.complain("Cannot open the graph", message)
        self.failed.emit(message)

    def _ask_encoding(self, path: Path, names: str | None) -> None:
        dialog = QInputDialog(self._window)
        dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        dialog.setWindowTitle("Which code page?")
        dialog.setLabelText("The file is not in UTF-8 and does not say which code page it uses.\nRead it as:")
        dialog.setComboBoxItems(list(_CODE_PAGES))
        dialog.accepted.connect(lambda: self.open(path, _CODE_PAGES[dialog.textValue()], names))
        dialog.open()
        self.failed.emit(f"{path.name} is not in UTF-8.")

    def _recent(self) -> list[str]:
        return self._preferences.text("recent").splitlines()[:_MOST_RECENT]

    def _remember(self, path: Path) -> None:
        if RESOURCES not in path.parents:
            self._preferences.store(
                "recent", "\n".join(dict.fromkeys([str(path.absolute()), *self._recent()]))
            )

    def _openers(self, paths: list[Path], titles: list[str]) -> list[Command]:
        pairs = zip(paths, titles, strict=True)
        commands = [Command(title.replace("&", "&&"), partial(self.open, path)) for path, title in pairs]
        return commands or [Command("None yet", lambda: None, (), lambda: False)]

    def recent_commands(self) -> list[Command]:
        return self._openers(list(map(Path, self._recent())), self._recent())

    def example_commands(self) -> list[Command]:
        paths = sorted((RESOURCES / "examples").iterdir())
        return self._openers(paths, [path.name for path in paths])

    def save(self, ask: bool = False, wait: bool = False, graph: OpenGraph | None = None) -> bool:
        """Write a graph as a document: by default the open one. With `ask`, to a file that the user names.

        With `wait` it is written on this thread, and the answer says whether that worked. That serves the
        question about unsaved edits, and edited graphs are small.
        """
        is_open = graph is None or graph is self._workspace.graph
        graph = graph or self._workspace.graph
        if graph is None:
            return False
        # Another program's version of the file is not overwritten unasked.
        path = None if ask or (is_open and self._watch.changed) else graph.path
        stem = Path(graph.title).stem if graph.title else file_stem(graph.dag)
        path = path or self._dialogs.save_path("Save", stem, {"randdag-gui document": [document.EXTENSION]})
        if path is None:
            return False

        def work() -> FileVersion:
            write_file(path, document.write(graph.dag, _extras_of(graph)))
            return FileVersion(path, stamp_of(path))

        def done(version: FileVersion) -> None:
            self._watch.note_own_save(version)
            if is_open:
                self._watch.follow(graph, version)
                self._workspace.mark_saved(graph, path)
            self._remember(path)
            self.saved.emit(graph, path)
            self.said.emit(f"Saved {path}")

        failed = partial(self._dialogs.complain, "Cannot save")
        if not wait:
            self._saves.setdefault(path, Channel(self._jobs, saves=True)).run("Saving", work, done, failed)
            return True
        try:
            written = work()
        except InputError as error:
            failed(str(error))
            return False
        done(written)
        return True

    def _ask_about_edits(self) -> bool:
        """Whether the open graph may be left."""
        if self._asking or not self._workspace.unsaved:
            return not self._asking
        self._asking = True
        try:
            buttons = Button.Save | Button.Discard | Button.Cancel
            answer = QMessageBox.question(
                self._window, "Unsaved edits", "Save your edits to this graph?", buttons, Button.Save
            )
            if answer == Button.Discard:
                self._workspace.discard_edits()
            return answer == Button.Discard or (answer == Button.Save and self.save(wait=True))
        finally:
            self._asking = False
