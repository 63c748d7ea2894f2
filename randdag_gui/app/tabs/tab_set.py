"""The four tabs, and how one leads to another."""

from PySide6.QtWidgets import QTabWidget

from randdag_gui.app.files.exporter import Exporter
from randdag_gui.app.panel.sampling_control import SamplingControl
from randdag_gui.app.state.history import OpenGraph
from randdag_gui.app.state.jobs import Jobs
from randdag_gui.app.state.preferences import Preferences
from randdag_gui.app.state.workspace import Workspace
from randdag_gui.app.tabs.gallery.gallery_tab import GalleryTab
from randdag_gui.app.tabs.numbers.counts_tab import CountsTab
from randdag_gui.app.tabs.numbers.statistics_tab import StatisticsTab
from randdag_gui.app.tabs.sample.sample_tab import SampleTab
from randdag_gui.app.tabs.tab import Tab
from randdag_gui.counting.spec import Spec
from randdag_gui.drawing.placing.scene import Scene


class Tabs(QTabWidget):
    def __init__(
        self,
        workspace: Workspace,
        control: SamplingControl,
        jobs: Jobs,
        preferences: Preferences,
        exporter: Exporter,
    ) -> None:
        super().__init__(documentMode=True)
        self._workspace, self._control = workspace, control
        self._opened: OpenGraph | None = None
        self.sample = SampleTab(workspace, jobs, preferences, exporter)
        self.gallery = GalleryTab(jobs, preferences, exporter)
        self.statistics = StatisticsTab(jobs, preferences, exporter)
        self.counts = CountsTab(jobs, preferences, exporter)
        self.pages: dict[str, Tab] = {
            "sample": self.sample,
            "gallery": self.gallery,
            "statistics": self.statistics,
            "counts": self.counts,
        }
        for name, page in self.pages.items():
            self.addTab(page, name.capitalize())
        self.tabBar().setAccessibleName("Tabs")
        self.tabBar().setDrawBase(False)
        control.family_changed.connect(self._follow_family)
        workspace.shown.connect(self._follow_entry)
        self.gallery.opened.connect(self._open_scene)
        self.counts.chosen.connect(self._sample_family)

    @property
    def page(self) -> Tab:
        return list(self.pages.values())[self.currentIndex()]

    @property
    def settled(self) -> bool:
        canvases = (canvas for page in self.pages.values() for canvas in page.canvases())
        return (
            all(canvas.settled for canvas in canvases)
            and self.statistics.area.settled
            and self.counts.area.settled
        )

    def show_page(self, name: str) -> None:
        self.setCurrentWidget(self.pages[name])

    def _follow_family(self) -> None:
        for page in (self.gallery, self.statistics, self.counts):
            page.set_family(self._control.spec, self._control.seed)

    def _follow_entry(self) -> None:
        """A graph that was opened is there to be looked at."""
        entry = self._workspace.entry
        if entry and entry.title and entry is not self._opened:
            self._opened = entry
            self.show_page("sample")

    def _open_scene(self, scene: Scene, spec: Spec) -> None:
        self._workspace.show_scene(scene, spec)
        self.show_page("sample")

    def _sample_family(self, spec: Spec) -> None:
        self.show_page("sample")
        self._control.show_family(spec)
