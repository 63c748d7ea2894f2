"""The commands that add the present view to a lesson, and that export a lesson to hand out."""

import itertools
import re
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

from PySide6.QtWidgets import QDialog, QDialogButtonBox, QFormLayout, QLineEdit, QPlainTextEdit, QWidget

from randdag_gui.app.files.exporter import Exporter
from randdag_gui.app.panel.sampling_control import SamplingControl
from randdag_gui.app.state.command_queue import CommandKind
from randdag_gui.app.state.open_document import OpenDocument
from randdag_gui.app.state.workspace import Workspace
from randdag_gui.app.tabs.tab_set import Tabs
from randdag_gui.app.widgets.commands import Command
from randdag_gui.app.widgets.controls import Notice, combo, select
from randdag_gui.app.widgets.file_dialogs import Button
from randdag_gui.app.window.lessons.lesson_bar import LessonBar
from randdag_gui.base.errors import InputError
from randdag_gui.base.options import Option
from randdag_gui.drawing.marking.view import View
from randdag_gui.formats.lessons import page_writing
from randdag_gui.formats.registry import choose_format
from randdag_gui.teaching.lessons import lesson_files
from randdag_gui.teaching.lessons.tab_options import COMPARE, COUNTS, STATISTICS, TAB


class PageDialog(QDialog):
    """Asks for a new page's words and for its lesson. It stays open, with the words, if adding fails."""

    def __init__(self, keys: dict[str, Any], files: list[Path], chosen: Path | None, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle("Add this view to a lesson")
        self._keys = keys
        self.added: tuple[Path, lesson_files.Lesson] | None = None
        titles = {str(path): lesson_files.title_of(path) for path in files}
        self.lesson = combo("Lesson", "The page goes at its end", {"": "A new lesson", **titles})
        self.title, self.answer = QLineEdit("My lesson"), QLineEdit()
        self.answer.setPlaceholderText("If the text is a question: revealed at the next click")
        self.text = QPlainTextEdit(tabChangesFocus=True)
        self.problem = Notice()
        buttons = QDialogButtonBox(
            QDialogButtonBox.StandardButton.Ok | QDialogButtonBox.StandardButton.Cancel
        )
        form = QFormLayout(self)
        form.addRow("&Lesson", self.lesson)
        form.addRow("T&itle", self.title)
        form.addRow("&Text", self.text)
        form.addRow("&Answer", self.answer)
        form.addRow(self.problem)
        form.addRow(buttons)
        self.lesson.currentIndexChanged.connect(lambda place: form.setRowVisible(self.title, not place))
        if chosen in files:
            select(self.lesson, str(chosen))
            form.setRowVisible(self.title, False)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        self.resize(520, 280)
        self.text.setFocus()

    def accept(self) -> None:
        title = self.title.text().strip() or "My lesson"
        words = {"text": self.text.toPlainText(), "answer": self.answer.text().strip() or None}
        try:
            path = Path(self.lesson.currentData() or _unused_path(title))
            self.added = path, page_writing.add_page(path, title, words | self._keys)
        except (InputError, OSError) as error:
            self.problem.say(f"Nothing was added. {error}")
        else:
            super().accept()


def _unused_path(title: str) -> Path:
    stem = "-".join(re.findall(r"\w+", title.lower()))[:40] or "lesson"
    names = itertools.chain([stem], (f"{stem}-{number}" for number in itertools.count(2)))
    paths = (lesson_files.own_folder() / f"{name}.toml" for name in names)
    return next(path for path in paths if not path.exists())


class LessonAuthor:
    """Turns what the window shows into a page of a lesson, and lessons into slides and web pages."""

    def __init__(
        self, bar: LessonBar, tabs: Tabs, workspace: Workspace, control: SamplingControl, exporter: Exporter
    ) -> None:
        self._bar, self._tabs, self._workspace = bar, tabs, workspace
        self._control, self._exporter = control, exporter
        self._last_path: Path | None = None

    def commands(self) -> list[Command]:
        return [
            Command("&Add this view to a lesson…", self.ask_for_page),
            Command(
                "&Export the lesson…", lambda: self.export(self._bar.path), (), lambda: bool(self._bar.path)
            ),
            Command("Export the whole &course…", lambda: self.export(lesson_files.COURSE)),
        ]

    def ask_for_page(self) -> None:
        self._workspace.give(CommandKind.USE, self._ask_for_page)

    def _ask_for_page(self, document: OpenDocument) -> None:
        try:
            keys = self._present_view(document)
        except InputError as error:
            self._exporter.dialogs.complain("Lesson", str(error))
            return
        known = dict.fromkeys([*lesson_files.all_lessons(), self._bar.path, self._last_path])
        own = [path for path in known if path and path.parent != lesson_files.COURSE]
        chosen = self._bar.path if self._bar.path in own else self._last_path
        dialog = PageDialog(keys, own, chosen, self._bar.window())
        dialog.finished.connect(lambda: self._finish(dialog))
        dialog.open()

    def _finish(self, dialog: PageDialog) -> None:
        dialog.deleteLater()
        if dialog.added:
            self._last_path, lesson = dialog.added
            self._bar.reload()
            self._bar.said.emit(f"Added page {len(lesson.pages)} to {self._last_path}")

    def _present_view(self, document: OpenDocument) -> dict[str, Any]:
        tabs = self._tabs
        states: dict[Option[Any], Any] = {TAB: list(tabs.by_name)[tabs.currentIndex()]}
        graph = document.graph
        if tabs.current is tabs.sample and graph.typed:
            view = replace(graph.view, part=None, animation="")
            keys = {"matrix": graph.typed.matrix.tolist()} | page_writing.view_keys(view)
        elif tabs.current is tabs.sample:
            view = replace(graph.view, step=min(graph.view.step, max(len(tabs.sample.bar.frames) - 1, 0)))
            keys = page_writing.shown_keys(graph.dag, view, from_file=bool(document.title))
        elif self._control.spec:
            keys = {**self._control.spec.arguments(), "seed": self._control.seed}
            keys |= page_writing.view_keys(View(tabs.current.view_settings()))
        else:
            raise InputError("The parameters in the panel do not make a family.")
        if tabs.current is tabs.statistics:
            states[STATISTICS] = tabs.statistics.mode.currentData()
            states[COMPARE] = tabs.statistics.compare.currentData()
        elif tabs.current is tabs.counts:
            states[COUNTS] = tabs.counts.mode.currentData()
        return keys | {option.key: value for option, value in states.items() if value != option.default}

    def export(self, source: Path | None) -> None:
        """Write a lesson's file, or a folder of them, as a web page or as slides."""
        from randdag_gui.formats.lessons import handouts  # not needed to start the window

        if source is None:
            return
        dialogs = self._exporter.dialogs
        try:
            handout = handouts.handout_of(source, self._exporter.look_for_teaching().settings)
        except InputError as error:
            dialogs.complain("Lesson", str(error))
            return
        stem = "course" if source == lesson_files.COURSE else source.stem
        kinds = {"Web page": [".html"], "PDF slides": [".pdf"]}
        if not (path := dialogs.save_path("Export as a web page (.html) or as slides (.pdf)", stem, kinds)):
            return
        choice = Button.Save
        if any(page.answer for lesson in handout.lessons for page in lesson.pages):
            choices = {Button.Save: "&With the answers", Button.No: "With&out them"}
            choice = dialogs.ask("Export", "Should the file have the answers to the questions?", choices)
        if choice != Button.Cancel:
            handout = handout._replace(
                answers=choice == Button.Save, samples=self._tabs.statistics.samples.value()
            )
            self._exporter.write(path, partial(handouts.write, handout, choose_format(None, path).name))
