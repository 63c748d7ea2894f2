"""The four tabs, and how one leads to another."""

from PySide6.QtWidgets import QTabWidget

from randdag_gui.app.counts_page import CountsPage
from randdag_gui.app.exporter import Exporter
from randdag_gui.app.gallery_page import GalleryPage
from randdag_gui.app.history import Entry
from randdag_gui.app.jobs import Jobs
from randdag_gui.app.page import Page
from randdag_gui.app.preferences import Preferences
from randdag_gui.app.sample_page import SamplePage
from randdag_gui.app.sampling_control import SamplingControl
from randdag_gui.app.statistics_page import StatisticsPage
from randdag_gui.app.workspace import Workspace
from randdag_gui.counting.spec import Spec
from randdag_gui.drawing.scene import Scene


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
        self._opened: Entry | None = None
        self.sample = SamplePage(workspace, jobs, preferences, exporter)
        self.gallery = GalleryPage(jobs, preferences, exporter)
        self.statistics = StatisticsPage(jobs, preferences, exporter)
        self.counts = CountsPage(jobs, preferences, exporter)
        self.pages: dict[str, Page] = {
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
    def page(self) -> Page:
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
