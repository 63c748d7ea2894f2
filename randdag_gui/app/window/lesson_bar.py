"""Shows a lesson's pages, and sets the views up for each."""

from functools import partial
from pathlib import Path

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QWidget

from randdag_gui.app.panel.sampling_control import SamplingControl
from randdag_gui.app.state.preferences import Preferences
from randdag_gui.app.state.workspace import Workspace
from randdag_gui.app.tabs.tab_set import Tabs
from randdag_gui.app.widgets.commands import Command
from randdag_gui.app.widgets.controls import ElidedLabel, button, column, holding, label, row, rule
from randdag_gui.app.widgets.file_dialogs import FileDialogs
from randdag_gui.base.errors import InputError
from randdag_gui.drawing.marking.look import Focus
from randdag_gui.teaching.lessons import Lesson, lesson_files, read_lesson, title_of


class LessonBar(QWidget):
    changed = Signal()
    said = Signal(str)

    def __init__(
        self,
        tabs: Tabs,
        control: SamplingControl,
        workspace: Workspace,
        preferences: Preferences,
        dialogs: FileDialogs,
    ) -> None:
        super().__init__()
        self._tabs, self._control, self._workspace = tabs, control, workspace
        self._preferences, self._dialogs = preferences, dialogs
        self.lesson: Lesson | None = None
        self.place = 0
        self._to_select: int | None = None
        self.heading, self.text = ElidedLabel("heading"), label("", "lesson", wrap=True)
        self.earlier = button("Previous", "The previous page (Page Up)", lambda: self.advance(-1))
        self.later = button("Next", "The next page (Page Down)", lambda: self.advance(1))
        self.controls = holding(
            row(self.earlier, self.later, button("End lesson", "Close the lesson", self.end))
        )
        top = row(self.heading, self.controls)
        top.setStretch(0, 1)
        self.setLayout(column(holding(column(top, self.text, margin=10, spacing=4)), rule(), spacing=0))
        workspace.shown.connect(self._select)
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
        self.lesson = self._to_select = None
        self._tabs.sample.player.close()
        self._preferences.override({})
        self.hide()
        self.changed.emit()

    def advance(self, step: int) -> None:
        if self.lesson and self.place + step == len(self.lesson.pages):
            self.said.emit("That was the last page. Ctrl+Shift+L lists the lessons.")
        elif self.lesson and self.place + step >= 0 and self._workspace.may_leave():
            self._go_to(self.place + step, backwards=step < 0)

    def _go_to(self, place: int, backwards: bool = False) -> None:
        assert self.lesson
        self.place, page, tabs = place, self.lesson.pages[place], self._tabs
        self.heading.setText(f"{self.lesson.title}  ·  {place + 1} of {len(self.lesson.pages)}")
        self.text.setText(page.text)
        self.earlier.setEnabled(place > 0)
        self.later.setEnabled(place + 1 < len(self.lesson.pages))
        self.show()
        tabs.show_page("sample")
        self._preferences.override({key: page.choices[key] for key in ("views", "layout", "colouring")})
        for box, value in (
            (tabs.gallery.mode, ""),
            (tabs.statistics.mode, page.choices["statistics"]),
            (tabs.statistics.compare, page.choices["compare"]),
            (tabs.counts.mode, page.choices["counts"]),
        ):
            box.setCurrentIndex(box.findData(value))
        self._to_select = page.select
        self._control.show_family(page.spec, page.seed)
        tabs.sample.player.open(page.choices["animation"], at_end=backwards)
        tabs.show_page(page.choices["tab"])
        self.changed.emit()

    def _select(self) -> None:
        vertex, scene = self._to_select, self._workspace.scene
        if vertex is not None and scene:
            self._to_select = None
            self._tabs.sample.selection.select(Focus(vertex) if vertex < scene.dag.n else None)
