"""The four tabs, and how one leads to another."""

from typing import Any

from PySide6.QtWidgets import QTabWidget

from randdag_gui.app.files.exporter import Exporter
from randdag_gui.app.panel.sampling_control import SamplingControl
from randdag_gui.app.state.jobs import Jobs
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
from randdag_gui.counting.spec import Spec
from randdag_gui.drawing.placing.layouts import first_picture
from randdag_gui.drawing.view_options import ViewOption
from randdag_gui.graph.theorem3 import InvalidMatrix
from randdag_gui.teaching.lessons import LessonPage
from randdag_gui.teaching.tab_options import TAB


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
        self._last_identity: object = None
        self._lesson_matrix: InvalidMatrix | None = None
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
        workspace.shown.connect(self._keep_fault_unsaid)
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

    def show_lesson_page(self, page: LessonPage, backwards: bool) -> None:
        """Show the page's graph or matrix, and ask each tab for the state that the page describes."""
        self.show_tab("sample")  # so that no other tab starts work on a state that is half set
        self._preferences.set_lesson_view(page.view)
        if page.invalid:
            self.sample.player.close()
            self._show_invalid_matrix(page, answered=backwards)
        elif page.given is None and not page.index:
            self._control.show_family(page.spec, page.seed, page.method)
        elif self._workspace.may_leave():
            self._workspace.make_graph("Laying out", page.graph, page.spec, page.method)
        for tab in self.by_name.values():
            tab.set_up_for(page, backwards)
        self.show_tab(page.settings[TAB])

    def show_answer(self, page: LessonPage, answered: bool) -> None:
        """Show what goes with the page's answer, or take it back: a matrix's fault, or the next step."""
        if page.invalid:
            self._show_invalid_matrix(page, answered)
        elif page.holds_animation and self.sample.bar.frames:
            self.sample.bar.go_to(page.opening_step(answered) or 0)
        elif page.holds_animation:  # its steps are still being recorded
            self.sample.set_up_for(page, answered)

    def _show_invalid_matrix(self, page: LessonPage, answered: bool) -> None:
        assert page.invalid and page.given
        matrix, fault = page.invalid
        unmarked = bool(page.answer) and not answered
        self._lesson_matrix = InvalidMatrix(matrix, fault._replace(cells=()) if unmarked else fault)
        scene = first_picture(page.given, page.view)
        self._workspace.show(OpenGraph(scene, page.view, page.spec, typed=self._lesson_matrix))

    def _keep_fault_unsaid(self) -> None:
        """The lesson's own text says what is wrong with its matrix, when the time has come."""
        graph = self._workspace.graph
        if graph and graph.typed is self._lesson_matrix:
            self.sample.fault_bar.hide()

    def end_lesson(self) -> None:
        self.sample.end_lesson()
        self._lesson_matrix = None
        self._preferences.set_lesson_view(DEFAULTS)
        self._workspace.reset_view()

    def _follow_family(self) -> None:
        for tab in (self.gallery, self.statistics, self.counts):
            tab.set_family(self._control.spec, self._control.seed)

    def _bring_opened_file_into_view(self) -> None:
        graph = self._workspace.graph
        assert graph
        if graph.title and graph.identity is not self._last_identity:
            self.show_tab("sample")
        self._last_identity = graph.identity

    def _open_thumbnail(self, graph: OpenGraph) -> None:
        self._workspace.show(graph)
        self.show_tab("sample")

    def _sample_family(self, spec: Spec) -> None:
        self.show_tab("sample")
        self._control.show_family(spec)
