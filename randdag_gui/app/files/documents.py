"""Opens files, pasted text and new graphs."""

from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path

from PySide6.QtCore import QMimeData, QObject, Qt, Signal
from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QInputDialog, QWidget

from randdag_gui.app.files.document_files import RefusedFileError, document_of, read_content, read_source
from randdag_gui.app.files.file_watch import FileWatch
from randdag_gui.app.state.command_queue import CommandKind, in_background
from randdag_gui.app.state.file_version import NO_CHOICES
from randdag_gui.app.state.open_document import OpenDocument, Source
from randdag_gui.app.state.open_graph import OpenGraph
from randdag_gui.app.state.preferences import Preferences
from randdag_gui.app.state.workspace import Workspace
from randdag_gui.app.widgets.commands import Command
from randdag_gui.app.widgets.file_dialogs import FileDialogs
from randdag_gui.app.widgets.offer_bar import ChoiceBar, OfferBar
from randdag_gui.base.errors import InputError
from randdag_gui.base.options import Settings
from randdag_gui.base.resources import RESOURCES
from randdag_gui.base.text_files import UnknownEncodingError
from randdag_gui.drawing.marking.view import View
from randdag_gui.drawing.placing.layouts import first_picture
from randdag_gui.family.family import spec_like
from randdag_gui.formats.readers import detect
from randdag_gui.formats.readers.choices import Choices
from randdag_gui.formats.readers.other_readings import OtherReading
from randdag_gui.formats.readers.reading import HOW_TO_KEEP_REPEATS
from randdag_gui.formats.readers.repeated_edges import with_repeats
from randdag_gui.graph.dag import Dag
from randdag_gui.graph.models import DEFAULT_MODEL, Model
from randdag_gui.teaching.lessons.lesson_files import is_lesson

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


Reader = Callable[[Choices], Source]


def _with_repeats(source: Source) -> Source:
    return source._replace(readings=list(map(with_repeats, source.readings)))


class Documents(QObject):
    """The File menu's commands that read graphs."""

    said = Signal(str)
    failed = Signal(str)
    lesson_chosen = Signal(object)
    """The file with this path is no graph, but a lesson."""

    def __init__(
        self, workspace: Workspace, preferences: Preferences, dialogs: FileDialogs, window: QWidget
    ) -> None:
        super().__init__(window)
        self._workspace, self._queue = workspace, workspace.queue
        self._preferences, self._dialogs, self._window = preferences, dialogs, window
        self.watch = FileWatch(workspace, window)
        self.reload_offer = self.watch.offer
        self.reload_offer.accepted.connect(self.reload)
        self.repeats_offer = OfferBar("Keep them all", "Read it again as a multi-DOAG", window)
        self.readings_offer = ChoiceBar("It can also be read:", window)
        self._offered_for: OpenDocument | None = None
        self.repeats_offer.accepted.connect(self._keep_repeats)
        workspace.shown.connect(self._withdraw_offer)

    def _keep_repeats(self) -> None:
        if self._offered_for and (source := self._offered_for.source):
            self._queue.give(CommandKind.OPEN, lambda: self._load(lambda _: _with_repeats(source)))

    def _withdraw_offer(self) -> None:
        if self._workspace.document is not self._offered_for:
            self._offered_for = None
            self.repeats_offer.hide()
            self.readings_offer.hide()

    def new(self, model: Model = DEFAULT_MODEL) -> None:
        """Start a graph from one vertex."""

        def begin() -> None:
            options = self._preferences.view_for_new_graphs
            dag = Dag([[]], model=model, edge_labels=[[]] if model.labels_edges else None)
            graph = OpenGraph(first_picture(dag, options), View(options), spec_like(dag))
            self._workspace.show(OpenDocument(graph, built=True))

        self._queue.give(CommandKind.EDIT, begin)

    def reload(self) -> None:
        """Read the open graph's file again, and show it with the same options."""
        self._workspace.give(
            CommandKind.OPEN, lambda old: old.file and self._read_again(old, old.file.choices.names)
        )

    def is_dot_file(self) -> bool:
        """Whether the open graph was read from a file in DOT, as far as the file's name tells."""
        file = self._workspace.document.file if self._workspace.document else None
        return file is not None and file.path.suffix.lower() in (".dot", ".gv", "")

    def name_vertices_by(self, names: str | None) -> None:
        """Read the open DOT file again, with its "labels" or "identifiers" as names; None lets it decide."""
        self._workspace.give(CommandKind.OPEN, partial(self._read_again, names=names))

    async def _read_again(self, old: OpenDocument, names: str | None) -> None:
        file, graph, place = old.file, old.graph, old.source.place if old.source else 0
        if file is None:
            return

        def read(choices: Choices) -> Source:
            source = read_source(file.path, choices)
            source = source._replace(place=min(place, len(source.readings) - 1))
            return _with_repeats(source) if graph.dag.model.repeats_edges else source

        if await self._load(read, file.choices._replace(names=names), graph.view.options):
            self._workspace.hand_over_file(old)

    def ask_to_open(self) -> None:
        if path := self._dialogs.open_path(
            "Open a graph", {"Graphs": detect.EXTENSIONS, "Lessons": [".toml"]}
        ):
            self.open(path)

    def open(self, path: Path, choices: Choices = NO_CHOICES) -> None:
        if is_lesson(path):
            self.lesson_chosen.emit(path)
        else:
            self._read(partial(read_source, path), choices)

    def _read(self, read: Reader, choices: Choices = NO_CHOICES) -> None:
        self._queue.give(CommandKind.OPEN, lambda: self._load(read, choices))

    def paste(self) -> None:
        if not self.take(QGuiApplication.clipboard().mimeData()):
            self.said.emit("The clipboard holds no text and no file.")

    def take(self, data: QMimeData | None) -> bool:
        """Open a file or a text that was pasted or dropped. Returns False if the data holds neither."""
        if data and (files := [url.toLocalFile() for url in data.urls() if url.isLocalFile()]):
            self.open(Path(files[0]))
        elif data and (text := data.text()):
            self._read(
                partial(read_content, detect.InputFile(text.encode(errors="replace")), title="Pasted graph")
            )
        else:
            return False
        return True

    def can_step(self, step: int) -> bool:
        source = self._workspace.document.source if self._workspace.document else None
        return source is not None and 0 <= source.place + step < len(source.readings)

    def step(self, step: int) -> None:
        """Open the previous (−1) or the next (1) graph of the same file."""

        async def go(document: OpenDocument) -> None:
            if (source := document.source) and self.can_step(step):
                await self._load(lambda _: source._replace(place=source.place + step, other_readings=()))

        self._workspace.give(CommandKind.OPEN, go)

    async def _load(self, read: Reader, choices: Choices = NO_CHOICES, kept: Settings | None = None) -> bool:
        """Returns whether a graph was opened."""
        usual, frame = self._preferences.view_for_new_graphs, self._workspace.pane()

        def work() -> tuple[OpenDocument, Source]:
            source = read(choices)
            return document_of(source, usual, kept, frame), source

        try:
            document, source = await in_background("Reading", work)
        except InputError as error:
            self._refuse(error, read, choices)
            return False
        self._workspace.show(document)
        self._offered_for = document
        if document.file:
            self.remember(document.file.path)
        if repeats := source.readings[source.place].repeats:
            self.repeats_offer.propose(repeats.notice.removesuffix(HOW_TO_KEEP_REPEATS))
        self.readings_offer.propose(self._offers(source.other_readings, read))
        return True

    def _offers(self, others: Sequence[OtherReading], read: Reader) -> dict[str, Callable[[], None]]:
        return {f"{other.title}\n{other.size}": partial(self._read, read, other.choices) for other in others}

    def _refuse(self, error: InputError, read: Reader, asked: Choices) -> None:
        if isinstance(error, UnknownEncodingError):
            self._ask_encoding(read, asked)
        else:
            others = error.other_readings if isinstance(error, RefusedFileError) else ()
            message = f"{error}\n\nIt can be read in other ways." if others else str(error)
            self._dialogs.complain("Cannot open the graph", message, self._offers(others, read))
        self.failed.emit(str(error))

    def _ask_encoding(self, read: Reader, asked: Choices) -> None:
        dialog = QInputDialog(self._window)
        dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        dialog.setWindowTitle("Which code page?")
        dialog.setLabelText("The file is not in UTF-8 and does not say which code page it uses.\nRead it as:")
        dialog.setComboBoxItems(list(_CODE_PAGES))
        dialog.accepted.connect(
            lambda: self._read(read, asked._replace(encoding=_CODE_PAGES[dialog.textValue()]))
        )
        dialog.open()

    def _recent(self) -> list[str]:
        return self._preferences.text("recent").splitlines()[:_MOST_RECENT]

    def remember(self, path: Path) -> None:
        if RESOURCES not in path.parents:
            self._preferences.store(
                "recent", "\n".join(dict.fromkeys([str(path.absolute()), *self._recent()]))
            )

    def _openers(self, paths: Sequence[Path], title: Callable[[Path], str]) -> list[Command]:
        commands = [Command(title(path).replace("&", "&&"), partial(self.open, path)) for path in paths]
        return commands or [Command("None yet", lambda: None, (), lambda: False)]

    def recent_commands(self) -> list[Command]:
        return self._openers(list(map(Path, self._recent())), str)

    def example_commands(self) -> list[Command]:
        return self._openers(sorted((RESOURCES / "examples").iterdir()), lambda path: path.name)
