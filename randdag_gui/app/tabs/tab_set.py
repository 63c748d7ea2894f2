"""The four tabs, and how one leads to another."""

from functools import partial
from typing import Any

from PySide6.QtWidgets import QTabWidget

from randdag_gui.app.files.exporter import Exporter
from randdag_gui.app.panel.sampling_control import SamplingControl
from randdag_gui.app.state.command_queue import CommandKind
from randdag_gui.app.state.jobs import Jobs
from randdag_gui.app.state.open_document import OpenDocument
from randdag_gui.app.state.open_graph import OpenGraph
from randdag_gui.app.state.preferences import Preferences
from randdag_gui.app.state.workspace import Workspace
from randdag_gui.app.tabs.gallery.gallery_tab import GalleryTab
from randdag_gui.app.tabs.numbers.counts_tab import CountsTab
from randdag_gui.app.tabs.numbers.statistics_tab import StatisticsTab
from randdag_gui.app.tabs.sample.sample_tab import SampleTab
from randdag_gui.app.tabs.tab import Tab
from randdag_gui.app.widgets.option_controls import OptionBinding
from randdag_gui.base.options import DEFAULTS
from randdag_gui.drawing.view_options import ViewOption
from randdag_gui.graph.theorem3 import InvalidMatrix
from randdag_gui.specs.spec import Spec
from randdag_gui.teaching.lessons.lesson_files import LessonPage, Page
from randdag_gui.teaching.lessons.tab_options import TAB


class Tabs(QTabWidget):
    """Holds the tabs, passes the panel's family on to them, and brings the right one to the front."""

    def __init__(
        self,
        workspace: Workspace,
        control: SamplingControl,
        jobs: Jobs,
        preferences: Preferences,
        exporter: Exporter,
    ) -> None:
        super().__init__(documentMode=True)
        self._workspace, self._control, self._preferences = workspace, control, preferences
        self._last_document: OpenDocument | None = None
        self._lesson_matrix: InvalidMatrix | None = None
        self._lesson_graph: tuple[Page, OpenGraph] | None = None
        """The last page whose graph has come, and that graph."""
        self._lesson_document: OpenDocument | None = None
        self._before_lesson: OpenDocument | None = None
        """The last document on screen that no lesson had put there."""
        self.sample = SampleTab(workspace, jobs, preferences, exporter)
        self.gallery = GalleryTab(jobs, preferences, exporter)
        self.statistics = StatisticsTab(jobs, preferences, exporter)
        self.counts = CountsTab(jobs, preferences, exporter)
        self.by_name: dict[str, Tab] = dict(
            zip(TAB.choices, (self.sample, self.gallery, self.statistics, self.counts), strict=True)
        )
        for name, tab in self.by_name.items():
            self.addTab(tab, TAB.choices[name])
        self.tabBar().setAccessibleName("Tabs")
        self.tabBar().setDrawBase(False)
        control.family_changed.connect(self._follow_family)
        workspace.shown.connect(self._bring_opened_file_into_view)
        workspace.shown.connect(self._hide_fault_of_lesson)
        self.gallery.opened.connect(self._open_thumbnail)
        self.counts.chosen.connect(self._sample_family)

    @property
    def current(self) -> Tab:
        return list(self.by_name.values())[self.currentIndex()]

    @property
    def settled(self) -> bool:
        return all(tab.settled for tab in self.by_name.values())

    def show_tab(self, name: str) -> None:
        self.setCurrentWidget(self.by_name[name])

    def binding(self, option: ViewOption[Any]) -> OptionBinding:
        """Ties a view option to whichever tab is in front."""
        return OptionBinding(
            option,
            lambda: self.current.view_settings()[option],
            lambda value: self.current.set_view_option(option, value),
            lambda: self.current.shown_model(),
        )

    def show_lesson_page(self, page: Page, backwards: bool) -> None:
        """Show the page's graph or matrix, and ask each tab for the state that the page describes."""
        self.setVisible(isinstance(page, LessonPage))
        self._lesson_graph = None
        if not isinstance(page, LessonPage):
            self.sample.bar.pause()
            return
        self.show_tab("sample")  # so that no other tab starts work on a state that is half set
        self._preferences.set_lesson_view(page.view.options)
        show = partial(self._show_graph_of, page, backwards)
        if page.given is None:
            self._control.show_family(page.spec, page.seed, page.method, show)
        else:
            self._workspace.queue.give(CommandKind.SAMPLE, show)
        for tab in self.by_name.values():
            tab.set_up_for(page)
        self.show_tab(page.settings[TAB])

    def show_answer(self, page: LessonPage, answered: bool) -> None:
        """Show what goes with the page's answer, or take it back: a matrix's fault, or the next step."""
        if page.invalid:
            self._workspace.queue.give(CommandKind.SAMPLE, partial(self._show_graph_of, page, answered))
        elif page.holds_animation:
            self._workspace.change_view_then(CommandKind.USE, step=page.opening_step(answered))

    async def _show_graph_of(self, page: LessonPage, answered: bool) -> None:
        typed = None
        if page.invalid:
            matrix, fault = page.invalid
            unmarked = bool(page.answer) and not answered
            typed = self._lesson_matrix = InvalidMatrix(
                matrix, fault._replace(cells=()) if unmarked else fault
            )
        stage, before = "Laying out" if page.given else "Sampling", self._workspace.document
        await self._workspace.make_graph(
            stage, partial(page.shown, answered), page.spec, page.method, typed=typed
        )
        if self._workspace.graph and self._workspace.document is not before:
            self._lesson_graph = page, self._workspace.graph
            if before is not self._lesson_document:
                self._before_lesson = before
            self._lesson_document = self._workspace.document

    def has_shown(self, page: Page) -> bool:
        return self._lesson_graph is not None and self._lesson_graph[0].picture_keys == page.picture_keys

    def shows(self, page: LessonPage) -> bool:
        """Whether the open graph is the page's own, and where another tab shows it, the family too."""
        graph = self._workspace.graph
        if not (graph and self._lesson_graph and self.has_shown(page)):
            return False
        own = self._lesson_graph[1]
        has_family = page.settings[TAB] == "sample" or self._control.spec == page.spec
        return graph.dag is own.dag and graph.typed is own.typed and has_family

    def _hide_fault_of_lesson(self) -> None:
        """The lesson's own text says what is wrong with its matrix, when the time has come."""
        graph = self._workspace.graph
        if graph and graph.typed is self._lesson_matrix:
            self.sample.fault_bar.hide()

    def end_lesson(self) -> None:
        self.sample.player.close()
        self._lesson_matrix = self._lesson_graph = None
        self.show()
        self._preferences.set_lesson_view(DEFAULTS)
        self._workspace.reset_view()
        self._workspace.give(CommandKind.EDIT, self._return_from_lesson)

    def _return_from_lesson(self, document: OpenDocument) -> None:
        """Back to the user's graph, unless the page's graph has been worked on or left already."""
        is_the_pages = document is self._lesson_document and not (document.is_changed or document.file)
        before, self._before_lesson, self._lesson_document = self._before_lesson, None, None
        if is_the_pages and before and before in self._workspace.history.documents:
            self._workspace.show(before)
            self.show_tab("sample")

    def _follow_family(self) -> None:
        for tab in (self.gallery, self.statistics, self.counts):
            tab.set_family(self._control.spec, self._control.seed)

    def _bring_opened_file_into_view(self) -> None:
        document = self._workspace.document
        if document and document.title and document is not self._last_document:
            self.show_tab("sample")
        self._last_document = document

    def _open_thumbnail(self, graph: OpenGraph) -> None:
        self._workspace.open(OpenDocument(graph))
        self.show_tab("sample")

    def _sample_family(self, spec: Spec) -> None:
        self.show_tab("sample")
        self._control.show_family(spec)
