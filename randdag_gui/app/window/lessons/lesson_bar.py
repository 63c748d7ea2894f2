"""Shows a lesson's pages, one at a time."""

from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path

from PySide6.QtCore import Qt, QTimer, Signal
from PySide6.QtWidgets import QMenu, QWidget

from randdag_gui.app.state.file_version import Stamp, stamp_of
from randdag_gui.app.state.workspace import Workspace
from randdag_gui.app.tabs.tab_set import Tabs
from randdag_gui.app.widgets.commands import Command
from randdag_gui.app.widgets.controls import ElidedLabel, Notice, button, column, holding, label, row, rule
from randdag_gui.app.widgets.file_dialogs import FileDialogs
from randdag_gui.app.widgets.keys import with_real_keys
from randdag_gui.app.window.lessons.notes_window import NotesWindow
from randdag_gui.base.errors import InputError
from randdag_gui.drawing.marking.look import Focus
from randdag_gui.drawing.marks import one_line
from randdag_gui.teaching.lessons.lesson_files import (
    Lesson,
    LessonPage,
    Page,
    all_lessons,
    neighbour,
    read_lesson,
    title_of,
)

_POLL_MS = 500
_MARGIN_OF_TEXT_ALONE = 40


def _numbered(place: int, text: str) -> str:
    """An item of a menu, which its digit chooses."""
    return f"{'&' * (place < 9)}{place + 1}   {one_line(text, 70).replace('&', '&&')}"


class LessonBar(QWidget):
    """The text and the buttons of the open lesson. For each page, it asks the tabs to show it."""

    changed = Signal()
    stepped = Signal(int)
    """Previous (−1) or Next (1) has been pressed."""
    said = Signal(str)

    def __init__(self, workspace: Workspace, tabs: Tabs, dialogs: FileDialogs) -> None:
        super().__init__()
        self._workspace, self._tabs, self._dialogs = workspace, tabs, dialogs
        self.lesson: Lesson | None = None
        self.path: Path | None = None
        self._stamp: Stamp | None = None
        self.place, self.answered = 0, False
        self._afterwards = ""
        """What the last page's heading says of the next click."""
        self.notes = NotesWindow(self)
        self.answer = label("", "sentence", wrap=True)
        self.answer.setStyleSheet("font-weight: 600;")
        # The answer's room is kept from the start, so that the picture stands still when it is revealed.
        policy = self.answer.sizePolicy()
        policy.setRetainSizeWhenHidden(True)
        self.answer.setSizePolicy(policy)
        self._answer_room = holding(column(self.answer))
        self.heading, self.text = ElidedLabel("heading"), label("", "sentence", wrap=True)
        self.problem = Notice()
        self.earlier = button("Previous", "One step or page back (Page Up)", lambda: self.stepped.emit(-1))
        self.later = button("Next", "The next step or page (Page Down)", lambda: self.stepped.emit(1))
        self._show_notes = button("Notes", "The speaker's notes, in a window of their own", self.notes.show)
        pages = button("Pages…", "Go to any page of the lesson", self.choose_page)
        end = button("End lesson", "Close the lesson, and go back to your own graph", self.end)
        self.controls = holding(row(self._show_notes, pages, self.earlier, self.later, end))
        top = row(self.heading, self.controls, grows=self.heading)
        words = column(top, self.problem, self.text, self._answer_room, margin=10, spacing=4)
        words.addStretch()
        self.setLayout(column(holding(words), rule(), spacing=0))
        self.setFocusPolicy(Qt.FocusPolicy.ClickFocus)
        self.hide()
        self._poll = QTimer(self, interval=_POLL_MS)
        self._poll.timeout.connect(self.reload)
        for signal in (workspace.queue.changed, tabs.sample.bar.moved):
            signal.connect(self._refresh)

    def commands(self) -> list[Command]:
        lessons = [
            Command(_numbered(place, title_of(path)), partial(self.open, path))
            for place, path in enumerate(all_lessons())
        ]
        return [*lessons, Command("&Open a lesson file…", self.ask)]

    def ask(self) -> None:
        if path := self._dialogs.open_path("Open a lesson", {"Lessons": [".toml"]}):
            self.open(path)

    def open(self, path: Path, at_end: bool = False) -> None:
        stamp = stamp_of(path)
        try:
            lesson = read_lesson(path)
        except InputError as error:
            self._dialogs.complain("Lesson", str(error))
            return
        self.lesson, self.path, self._stamp = lesson, path, stamp
        following = neighbour(path, 1)
        self._afterwards = f"next lesson: {title_of(following)}" if following else "the last page"
        self.problem.hide()
        self._poll.start()
        self.go_to(len(lesson.pages) - 1 if at_end else 0, backwards=at_end)
        self.setFocus()  # or Space would press Sample

    def reload(self) -> None:
        """If the file has changed, read it again and stay at this page. A broken file changes nothing."""
        stamp, before = self.path and stamp_of(self.path), self.page
        if not (self.path and before and stamp) or stamp == self._stamp:
            return
        self._stamp = stamp
        try:
            self.lesson = read_lesson(self.path)
        except InputError as error:
            self.problem.say(f"The lesson has changed on disk, and cannot be read. {error}")
            return
        self.problem.hide()
        pages = self.lesson.pages
        # Pages may have come or gone before this one.
        same = [place for place, page in enumerate(pages) if page.text == before.text]
        self.place = min(same or range(len(pages)), key=lambda place: abs(place - self.place))
        page = pages[self.place]
        if (page.picture_keys, bool(page.answer)) == (before.picture_keys, bool(before.answer)):
            self._refresh()
        else:
            self.go_to(self.place)

    def end(self) -> None:
        self.lesson = self.path = None
        self._poll.stop()
        self._tabs.end_lesson()
        self.notes.hide()
        self.hide()
        self.changed.emit()

    @property
    def page(self) -> Page | None:
        return self.lesson.pages[self.place] if self.lesson else None

    @property
    def is_animated(self) -> bool:
        return isinstance(self.page, LessonPage) and bool(self.page.view.animation)

    @property
    def selected_by_page(self) -> Focus | None:
        return self.page.view.selected if isinstance(self.page, LessonPage) else None

    @property
    def withholds_facts(self) -> bool:
        """Whether counts and descriptions could give an answer away, or are of a matrix's stand-in."""
        page = self.page
        if not isinstance(page, LessonPage):
            return page is not None
        return not self._is_changed and bool(page.invalid or (page.answer and not self.answered))

    @property
    def _holds(self) -> bool:
        """Whether the window shows what the page speaks of."""
        return not isinstance(self.page, LessonPage) or self._tabs.shows(self.page)

    @property
    def _is_changed(self) -> bool:
        return not (self._holds or self._workspace.queue.busy)

    def takes_click(self, step: int) -> bool:
        """Whether a clicker's key is for the page's text or question, and not for an animation."""
        page = self.page
        if not isinstance(page, LessonPage):
            return page is not None
        return page.holds_animation or (self.answered and step < 0)

    def advance(self, step: int) -> None:
        """Reveal or hide the answer, else turn the page, else go on to the neighbouring lesson."""
        page = self.page
        if not (self.lesson and page and self.path):
            return
        if page.answer and self.answered != (step > 0) and self._may_answer(page):
            if self._is_changed:
                self.go_to(self.place)
            else:
                self._set_answered(page, step > 0)
        elif 0 <= self.place + step < len(self.lesson.pages):
            self.go_to(self.place + step, backwards=step < 0)
        elif other := neighbour(self.path, step):
            self.open(other, at_end=step < 0)
        elif step > 0:
            self.said.emit(with_real_keys("That was the last page. Ctrl+Shift+L lists the lessons."))

    def _may_answer(self, page: Page) -> bool:
        """Not if the page's graph was refused or cancelled."""
        return not self._is_changed or self._tabs.has_shown(page)

    def _set_answered(self, page: Page, answered: bool) -> None:
        self.answered = answered
        if isinstance(page, LessonPage):
            self._tabs.show_answer(page, answered)
        self._refresh()

    def choose_page(self) -> None:
        if self.lesson:
            pages = [(page.text, partial(self.go_to, place)) for place, page in enumerate(self.lesson.pages)]
            self._choose(pages, self.place)

    def choose_lesson(self) -> None:
        files = all_lessons()
        lessons = [(title_of(path), partial(self.open, path)) for path in files]
        self._choose(lessons, files.index(self.path) if self.path in files else 0)

    def _choose(self, choices: Sequence[tuple[str, Callable[[], None]]], current: int) -> None:
        """A numbered menu, in which a digit chooses at once."""
        menu = QMenu(window := self.window())
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        for place, (text, choose) in enumerate(choices):
            action = menu.addAction(_numbered(place, text))
            action.triggered.connect(lambda _ticked, choose=choose: choose())
        menu.setActiveAction(menu.actions()[current])
        menu.popup(window.mapToGlobal(window.rect().center() / 2))

    def go_to(self, place: int, backwards: bool = False) -> None:
        if not self.lesson:
            return
        self.place = min(place, len(self.lesson.pages) - 1)
        page = self.lesson.pages[self.place]
        self.answered = backwards and bool(page.answer)
        for words in (self.text, self.answer):
            words.setProperty("role", "sentence" if isinstance(page, LessonPage) else "statement")
            words.style().polish(words)
            words.setContentsMargins(*[0 if isinstance(page, LessonPage) else _MARGIN_OF_TEXT_ALONE] * 4)
        self.show()
        self._tabs.show_lesson_page(page, backwards)
        self._refresh()

    def _refresh(self) -> None:
        if not (self.lesson and (page := self.page)):
            return
        pages, asking = self.lesson.pages, bool(page.answer) and not self.answered
        heading = f"{self.lesson.title}  ·  {self.place + 1} of {len(pages)}"
        if page is pages[-1]:
            heading += f"  ·  {self._afterwards}"
        self.heading.setText(heading)
        self.text.setText(page.text)
        if self._is_changed:
            again = " The next click brings that back." * (asking and self._may_answer(page))
            self.answer.setText(f"This is no longer what the page asks about.{again}")
        else:
            self.answer.setText(f"Answer: {page.answer}")
        self.answer.setVisible(self._is_changed or (self.answered and self._holds))
        self._answer_room.setVisible(bool(page.answer))
        steps_first = self._tabs.sample.bar.has_more_steps and not self.takes_click(1)
        self.later.setText("Answer" if asking and not (steps_first or self._is_changed) else "Next")
        self._show_notes.setVisible(any(each.notes for each in pages))
        self.notes.show_page(heading, page, next(iter(pages[self.place + 1 :]), None))
        self.changed.emit()
