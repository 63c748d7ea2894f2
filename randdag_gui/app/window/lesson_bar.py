"""Shows a lesson's pages, one at a time."""

from functools import partial
from pathlib import Path

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QWidget

from randdag_gui.app.state.workspace import Workspace
from randdag_gui.app.tabs.tab_set import Tabs
from randdag_gui.app.widgets.commands import Command
from randdag_gui.app.widgets.controls import ElidedLabel, button, column, holding, label, row, rule
from randdag_gui.app.widgets.file_dialogs import FileDialogs
from randdag_gui.app.widgets.keys import with_real_keys
from randdag_gui.base.errors import InputError
from randdag_gui.teaching.lessons import Lesson, lesson_files, read_lesson, title_of


class LessonBar(QWidget):
    """The text and the buttons of the open lesson. For each page, it asks the tabs to show it."""

    changed = Signal()
    said = Signal(str)

    def __init__(self, tabs: Tabs, workspace: Workspace, dialogs: FileDialogs) -> None:
        super().__init__()
        self._tabs, self._workspace, self._dialogs = tabs, workspace, dialogs
        self.lesson: Lesson | None = None
        self.place = 0
        self.heading, self.text = ElidedLabel("heading"), label("", "lesson", wrap=True)
        self.earlier = button("Previous", "The previous page (Page Up)", lambda: self.advance(-1))
        self.later = button("Next", "The next page (Page Down)", lambda: self.advance(1))
        self.controls = holding(
            row(self.earlier, self.later, button("End lesson", "Close the lesson", self.end))
        )
        top = row(self.heading, self.controls)
        top.setStretch(0, 1)
        self.setLayout(column(holding(column(top, self.text, margin=10, spacing=4)), rule(), spacing=0))
        self.hide()

    def commands(self) -> list[Command]:
        lessons = [
            Command(title_of(path).replace("&", "&&"), partial(self.open, path)) for path in lesson_files()
        ]
        return [*lessons, Command("&Open a lesson file…", self.ask)]

    def ask(self) -> None:
        if path := self._dialogs.open_path("Open a lesson", {"Lessons": [".toml"]}):
            self.open(path)

    def open(self, path: Path) -> None:
        try:
            lesson = read_lesson(path)
        except InputError as error:
            self._dialogs.complain("Lesson", str(error))
            return
        if self._workspace.may_leave():
            self.lesson = lesson
            self._go_to(0)

    def end(self) -> None:
        self.lesson = None
        self._tabs.end_lesson()
        self.hide()
        self.changed.emit()

    def advance(self, step: int) -> None:
        if self.lesson and self.place + step == len(self.lesson.pages):
            self.said.emit(with_real_keys("That was the last page. Ctrl+Shift+L lists the lessons."))
        elif self.lesson and self.place + step >= 0 and self._workspace.may_leave():
            self._go_to(self.place + step, backwards=step < 0)

    def _go_to(self, place: int, backwards: bool = False) -> None:
        assert self.lesson
        self.place, page = place, self.lesson.pages[place]
        self.heading.setText(f"{self.lesson.title}  ·  {place + 1} of {len(self.lesson.pages)}")
        self.text.setText(page.text)
        self.earlier.setEnabled(place > 0)
        self.later.setEnabled(place + 1 < len(self.lesson.pages))
        self.show()
        self._tabs.show_lesson_page(page, backwards)
        self.changed.emit()
