"""Saves documents, and sees to it that quitting loses nothing."""

from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QMessageBox

from randdag_gui.app.files.document_files import write_document
from randdag_gui.app.files.exporter import file_stem
from randdag_gui.app.state import pins
from randdag_gui.app.state.command_queue import CommandKind, in_background
from randdag_gui.app.state.file_version import FileVersion, digest_of, stamp_of
from randdag_gui.app.state.jobs import Jobs
from randdag_gui.app.state.open_document import OpenDocument
from randdag_gui.app.state.workspace import Workspace
from randdag_gui.app.widgets.file_dialogs import FileDialogs
from randdag_gui.base.errors import InputError
from randdag_gui.base.phrases import quoted
from randdag_gui.drawing.marking.view import Pin
from randdag_gui.formats.document import EXTENSION

Button = QMessageBox.StandardButton

_MOST_LISTED = 10


def _holds_something_else(file: FileVersion) -> bool:
    """By its bytes, since a program can write twice within one tick of the file's clock."""
    return stamp_of(file.path) is not None and digest_of(file.path) != file.digest


class Saver(QObject):
    """Save, Save as and Quit. Each waits for the commands before it, and Cancel stops none of them."""

    said = Signal(str)
    saved = Signal(object)
    """The `Path` of a document that has been written."""
    may_close = Signal()
    """Every write has ended, and all work is saved or knowingly discarded."""

    def __init__(self, workspace: Workspace, jobs: Jobs, dialogs: FileDialogs, parent: QObject) -> None:
        super().__init__(parent)
        self._workspace, self._jobs, self._dialogs = workspace, jobs, dialogs
        self._quits_after_exports = False
        jobs.changed.connect(self._quit_if_written)

    def save(self, ask: bool = False) -> None:
        """Write the open graph as a document. With `ask`, to a file that the user names."""
        self._workspace.give(CommandKind.SAVE, partial(self._save, ask=ask))

    def save_pin(self, pin: Pin) -> None:
        async def save() -> None:
            if await self._save(document := pins.document_of(pin)):
                pins.Pins(self._workspace).note_saved(pin, document.title)

        self._workspace.queue.give(CommandKind.VIEW, save)

    async def _save(self, document: OpenDocument, ask: bool = False) -> bool:
        """Returns whether it was saved. If not, the user has declined, or has been told why."""
        try:
            path = await self._path_for(document, ask)
            if path is None:
                return False
            graph = document.graph
            file = await in_background("Saving", partial(write_document, path, graph))
        except InputError as error:
            self._dialogs.complain("Cannot save", str(error))
            return False
        if file:
            self._workspace.note_saved(document, graph, file)
            self.saved.emit(path)
        self.said.emit(f"Saved {path}")
        return True

    async def _path_for(self, document: OpenDocument, ask: bool) -> Path | None:
        if not ask and (file := document.file) and file.is_document:
            if not await in_background("Saving", partial(_holds_something_else, file)):
                return file.path
            answer = self._dialogs.ask(
                "The file has changed",
                f"{quoted(file.path.name)} has changed since this graph was read from it or saved to it. "
                "Replacing it loses what it holds now.",
                {Button.Save: "Save &as…", Button.Discard: "&Replace it"},
            )
            if answer != Button.Save:
                return file.path if answer == Button.Discard else None
        stem = Path(document.title).stem if document.title else file_stem(document.graph.dag)
        return self._dialogs.save_path("Save", stem, {"randdag-gui document": [EXTENSION]})

    def quit(self) -> None:
        """Finish the edits and the writes, ask once about all that is unsaved, and then emit `may_close`."""
        queue = self._workspace.queue
        queue.giving.emit(CommandKind.SAVE)
        queue.drop_unneeded()
        queue.give(CommandKind.SAVE, self._quit, topic=Saver.quit)

    def stay(self) -> None:
        """An export has failed, so the window must stay for the user to learn of it."""
        self._quits_after_exports = False

    async def _quit(self) -> None:
        if self._workspace.queue.waiting:  # the user has gone on, and that work counts too
            self.quit()
            return
        if self._jobs.exporting:
            self._quits_after_exports = True
            self.said.emit("The window will close when the export has been written.")
            return
        unsaved = self._workspace.history.unsaved()
        answer = self._ask_about(unsaved) if unsaved else Button.Discard
        if answer == Button.Discard:
            self.may_close.emit()
        elif answer == Button.Save:
            for document in unsaved:
                self._workspace.show(document)  # so that the user sees which graph a file is named for
                if not await self._save(document):
                    return
            self.quit()  # one save may have replaced another's file

    def _quit_if_written(self) -> None:
        if self._quits_after_exports and not self._jobs.exporting:
            self._quits_after_exports = False
            self.quit()

    def _ask_about(self, unsaved: list[OpenDocument]) -> Button:
        lines = [f"•  {document.caption}" for document in unsaved[:_MOST_LISTED]]
        if len(unsaved) > _MOST_LISTED:
            lines.append(f"and {len(unsaved) - _MOST_LISTED:,} more")
        one = len(unsaved) == 1
        return self._dialogs.ask(
            "Unsaved work",
            "\n".join(["This graph is not saved:" if one else "These graphs are not saved:", "", *lines]),
            {Button.Save: "&Save" if one else "&Save all", Button.Discard: "&Discard and quit"},
        )
