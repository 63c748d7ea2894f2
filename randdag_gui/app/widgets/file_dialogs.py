"""Asks for files and folders, starting where the user last was."""

from collections.abc import Callable, Mapping, Sequence
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication, QFileDialog, QLineEdit, QListView, QMessageBox, QWidget

from randdag_gui.app.state.preferences import Preferences
from randdag_gui.app.widgets.controls import warning_box
from randdag_gui.base.phrases import counted, quoted

Button = QMessageBox.StandardButton


def _filters(kinds: Mapping[str, Sequence[str]]) -> dict[str, str]:
    """Each kind as Qt's name filter, with its first extension."""
    return {
        f"{kind} ({' '.join('*' + e for e in extensions)})": extensions[0]
        for kind, extensions in kinds.items()
    }


class FileDialogs:
    """The dialogs that ask for a file or a folder, and those that ask or complain about one."""

    def __init__(self, preferences: Preferences, parent: QWidget) -> None:
        self._preferences, self._parent = preferences, parent

    def _dialog(self, title: str) -> QFileDialog:
        over = QApplication.activeModalWidget() or self._parent
        return QFileDialog(over, title, self._preferences.text("folder"))

    def _answer(self, dialog: QFileDialog) -> Path | None:
        # While a full path is typed, Qt's own dialog selects a folder on the way, and would then take that.
        field, files = dialog.findChild(QLineEdit, "fileNameEdit"), dialog.findChild(QListView, "listView")
        if field and files:
            field.textEdited.connect(files.clearSelection)
        path = Path(dialog.selectedFiles()[0]) if dialog.exec() else None
        dialog.deleteLater()
        if path:
            self._preferences.store("folder", str(path.parent))
        return path

    def save_path(self, title: str, stem: str, kinds: Mapping[str, Sequence[str]]) -> Path | None:
        """`kinds` gives the extensions of each kind of file. A name with none gets the chosen kind's."""
        filters = _filters(kinds)
        dialog, first = self._dialog(title), next(iter(filters.values()))
        dialog.setAcceptMode(QFileDialog.AcceptMode.AcceptSave)
        dialog.setNameFilters(list(filters))
        dialog.setDefaultSuffix(first)
        dialog.filterSelected.connect(lambda chosen: dialog.setDefaultSuffix(filters[chosen]))
        dialog.selectFile(stem + first)
        return self._answer(dialog)

    def open_path(self, title: str, kinds: Mapping[str, Sequence[str]]) -> Path | None:
        dialog = self._dialog(title)
        dialog.setFileMode(QFileDialog.FileMode.ExistingFile)
        dialog.setNameFilters([*_filters(kinds), "All files (*)"])
        return self._answer(dialog)

    def folder_path(self, title: str) -> Path | None:
        dialog = self._dialog(title)
        dialog.setFileMode(QFileDialog.FileMode.Directory)
        return self._answer(dialog)

    def complain(
        self, title: str, message: str, offers: Mapping[str, Callable[[], None]] | None = None
    ) -> None:
        """Each of the `offers` is a button that closes the message, and does something else instead."""
        box = warning_box(title, message, self._parent)
        for text, action in (offers or {}).items():
            box.addButton(text, QMessageBox.ButtonRole.ActionRole).clicked.connect(
                lambda _=False, action=action: action()
            )
        if offers:
            box.setDefaultButton(box.addButton(Button.Cancel))
        box.open()

    def ask(self, title: str, question: str, answers: Mapping[Button, str]) -> Button:
        """One of these buttons, which have these texts; or Cancel. Enter never takes Discard."""
        box = warning_box(title, question, QApplication.activeModalWidget() or self._parent)
        box.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose, False)
        if Button.Discard not in answers:
            box.setIcon(QMessageBox.Icon.Question)
        for answer, text in answers.items():
            box.addButton(answer).setText(text)
        box.addButton(Button.Cancel)
        box.setDefaultButton(Button.Save if Button.Save in answers else Button.Cancel)
        pressed = box.exec()
        box.deleteLater()
        return next((answer for answer in answers if answer.value == pressed), Button.Cancel)

    def may_replace(self, folder: Path, pattern: str, is_written: Callable[[str], object]) -> bool:
        """For an export of many files: ask, if the folder has any that match and that it would write."""
        taken = sorted(path.name for path in folder.glob(pattern) if is_written(path.name))
        if not taken:
            return True
        more = f" and {counted(len(taken) - 1, 'more file')}" if len(taken) > 1 else ""
        question = f"The folder already holds {quoted(taken[0])}{more}, which this export would replace."
        return self.ask("Replace files", question, {Button.Discard: "&Replace"}) == Button.Discard
