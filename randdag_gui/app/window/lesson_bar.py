"""Shows a lesson's pages, one at a time."""

from functools import partial
from pathlib import Path

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QWidget

from randdag_gui.app.tabs.tab_set import Tabs
from randdag_gui.app.widgets.commands import Command
from randdag_gui.app.widgets.controls import ElidedLabel, button, column, holding, label, row, rule
from randdag_gui.app.widgets.file_dialogs import FileDialogs
from randdag_gui.app.widgets.keys import with_real_keys
from randdag_gui.base.errors import InputError
from randdag_gui.teaching.lessons import Lesson, LessonPage, lesson_files, neighbour, read_lesson, title_of


class LessonBar(QWidget):
    """The text and the buttons of the open lesson. For each page, it asks the tabs to show it."""

    changed = Signal()
    said = Signal(str)

    def __init__(self, tabs: Tabs, dialogs: FileDialogs) -> None:
        super().__init__()
        self._tabs, self._dialogs = tabs, dialogs
        self.lesson: Lesson | None = None
        self.path: Path | None = None
        self.place, self.answered = 0, False
        self.answer = label("", "lesson", wrap=True)
        self.answer.setStyleSheet("font-weight: 600;")
        # The answer's room is kept from the start, so that the picture stands still when it is revealed.
        policy = self.answer.sizePolicy()
        policy.setRetainSizeWhenHidden(True)
        self.answer.setSizePolicy(policy)
        self._answer_room = holding(column(self.answer))
        self.heading, self.text = ElidedLabel("heading"), label("", "lesson", wrap=True)
        self.earlier = button("Previous", "The previous page (Page Up)", lambda: self.advance(-1))
        self.later = button("Next", "The next page (Page Down)", lambda: self.advance(1))
        self.controls = holding(
            row(self.earlier, self.later, button("End lesson", "Close the lesson", self.end))
        )
        top = row(self.heading, self.controls)
        top.setStretch(0, 1)
        self.setLayout(
            column(
                holding(column(top, self.text, self._answer_room, margin=10, spacing=4)), rule(), spacing=0
            )
        )
        self.hide()

    def commands(self) -> list[Command]:
        lessons = [
            Command(title_of(path).replace("&", "&&"), partial(self.open, path)) for path in lesson_files()
        ]
        return [*lessons, Command("&Open a lesson file…", self.ask)]

    def ask(self) -> None:
        if path := self._dialogs.open_path("Open a lesson", {"Lessons": [".toml"]}):
            self.open(path)

    def open(self, path: Path, at_end: bool = False) -> None:
        try:
            lesson = read_lesson(path)
        except InputError as error:
            self._dialogs.complain("Lesson", str(error))
            return
        self.lesson, self.path = lesson, path
        self._go_to(len(lesson.pages) - 1 if at_end else 0, backwards=at_end)

    def end(self) -> None:
        self.lesson = self.path = None
        self._tabs.end_lesson()
        self.hide()
        self.changed.emit()

    @property
    def page(self) -> LessonPage | None:
        return self.lesson.pages[self.place] if self.lesson else None

    def takes_click(self, step: int) -> bool:
        """Whether a clicker's key is for the page's question, and not for its animation."""
        return bool(self.page and self.page.holds_animation) or (self.answered and step < 0)

    def advance(self, step: int) -> None:
        """Reveal or hide the answer, else turn the page, else go on to the neighbouring lesson."""
        if not (self.lesson and self.page and self.path):
            return
        if self.page.answer and self.answered != (step > 0):
            self._tabs.show_answer(self.page, step > 0)
            self._set_answered(step > 0)
        elif 0 <= self.place + step < len(self.lesson.pages):
            self._go_to(self.place + step, backwards=step < 0)
        elif other := neighbour(self.path, step):
            self.open(other, at_end=step < 0)
        elif step > 0:
            self.said.emit(with_real_keys("That was the last page. Ctrl+Shift+L lists the lessons."))

    def adopt(self, path: Path, lesson: Lesson) -> None:
        """Pages have been added to this file. If it is the open lesson, they can be reached at once."""
        if path == self.path and self.place < len(lesson.pages):
            self.lesson = lesson
            self._set_answered(self.answered)

    def _go_to(self, place: int, backwards: bool = False) -> None:
        assert self.lesson
        self.place, page = place, self.lesson.pages[place]
        self._set_answered(backwards and bool(page.answer))
        self.show()
        self._tabs.show_lesson_page(page, backwards)
        self.changed.emit()

    def _set_answered(self, answered: bool) -> None:
        assert self.lesson and self.page and self.path
        self.answered, page, count = answered, self.page, len(self.lesson.pages)
        self.heading.setText(f"{self.lesson.title}  ·  {self.place + 1} of {count}")
        self.text.setText(page.text)
        self.answer.setText(f"Answer: {page.answer}")
        self.answer.setVisible(answered)
        self._answer_room.setVisible(bool(page.answer))
        asking = bool(page.answer) and not answered
        self.later.setText("Answer" if asking else "Next")
        self.earlier.setEnabled(bool(answered or self.place or neighbour(self.path, -1)))
        self.later.setEnabled(bool(asking or self.place + 1 < count or neighbour(self.path, 1)))
