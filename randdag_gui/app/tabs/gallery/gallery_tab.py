"""The Gallery tab."""

from PySide6.QtCore import Signal

from randdag_gui.app.canvas.canvas import Canvas
from randdag_gui.app.files.exporter import Exporter
from randdag_gui.app.state.jobs import Jobs
from randdag_gui.app.state.open_graph import OpenGraph
from randdag_gui.app.state.preferences import Preferences
from randdag_gui.app.tabs.gallery.gallery_view import GalleryView
from randdag_gui.app.tabs.tab import FamilyTab
from randdag_gui.app.widgets.controls import ElidedLabel, button, choose, combo, label, set_quietly, spin_box
from randdag_gui.drawing.marking.view import View
from randdag_gui.drawing.marks import Figure
from randdag_gui.drawing.placing.subsets import MEANINGS
from randdag_gui.drawing.view_options import EDGES_SHOWN, placing_options
from randdag_gui.family.provenance import family_words
from randdag_gui.specs.spec import Spec
from randdag_gui.teaching.gallery.pages import GalleryPage, make_pages
from randdag_gui.teaching.lessons.lesson_files import LessonPage

_MODES = {"": "Automatic", "members": "Every member", "samples": "Samples"}
_LAST_PAGE = 10**8


class GalleryTab(FamilyTab):
    """Pages through the members of a small family, or through samples of a large one."""

    opened = Signal(object)
    """An `OpenGraph` for the thumbnail that was clicked."""

    def __init__(self, jobs: Jobs, preferences: Preferences, exporter: Exporter) -> None:
        super().__init__(jobs, preferences, exporter)
        self.view, self.title = GalleryView(), ElidedLabel("tally")
        self._tells_total = True
        self.mode = combo("Show", "Every member of a small family, or samples of a large one", _MODES)
        self.number = spin_box("Page", "The page on show", 1, _LAST_PAGE)
        self.number.setFixedWidth(90)
        earlier = button(
            "‹", "The previous page (Page Up)", lambda: self.advance(-1), "Previous page", role="arrow"
        )
        later = button("›", "The next page (Page Down)", lambda: self.advance(1), "Next page", role="arrow")
        export = button("Export…", "Save this sheet as PNG, SVG or PDF", self.export)
        self.arrange(
            [label("Show"), self.mode, label("  Page"), earlier, self.number, later, None, export],
            self.view,
            self.title,
        )
        self.mode.currentIndexChanged.connect(self._restart)
        self.number.valueChanged.connect(self.refresh)
        self.view.opened.connect(self._open)
        self._placing = self.view_settings().only(placing_options())
        preferences.changed.connect(self._follow_view)
        self._follow_view()

    def _follow_view(self) -> None:
        settings = self.view_settings()
        self.view.set_look(self.preferences.look(settings))
        if (placing := settings.only(placing_options())) != self._placing:
            self._placing = placing
            self.refresh()

    def set_up_for(self, page: LessonPage) -> None:
        choose(self.mode, "")

    def set_family(self, spec: Spec | None, seed: int) -> None:
        if spec != self.spec:
            self._first_page()
        super().set_family(spec, seed)

    def _first_page(self) -> None:
        set_quietly(self.number, 1, _LAST_PAGE)

    def _restart(self) -> None:
        self._first_page()
        self.refresh()

    def clear(self) -> None:
        self.view.set_page(None)
        self.title.setText("")

    def start(self, spec: Spec) -> None:
        members = {"members": True, "samples": False}.get(self.mode.currentData())
        request = (spec, members, self.number.value() - 1, self.seed, self._placing)
        self.fill("Drawing the thumbnails", lambda: make_pages(*request), self._show)

    def _show(self, page: GalleryPage) -> None:
        set_quietly(self.number, page.number + 1, min(page.pages or _LAST_PAGE, _LAST_PAGE))
        self.view.set_page(page)
        self.notice.say(MEANINGS[self._placing[EDGES_SHOWN]])
        self._show_title()

    def withhold_total(self, withheld: bool) -> None:
        self._tells_total = not withheld
        self._show_title()

    def _show_title(self) -> None:
        if grid := self.view.grid:
            title = grid.page.title if self._tells_total else grid.page.title_without_total
            self.title.setText(". ".join(filter(None, [title, "Click one to open it."])))

    def _open(self, place: int) -> None:
        assert self.view.grid
        page = self.view.grid.page
        self.opened.emit(OpenGraph(page.scenes[place], View(self.view_settings()), page.spec))

    def canvases(self) -> list[Canvas]:
        return [self.view]

    def advance(self, step: int) -> bool:
        before = self.number.value()
        self.number.setValue(before + step)
        return self.number.value() != before

    def figure(self) -> Figure | None:
        if not (grid := self.view.grid):
            return None
        return grid.figure(
            self._exporter.look(self.view_settings()),
            f"{family_words(grid.page.spec.arguments())}: {grid.page.title}",
        )

    def export(self) -> None:
        self._exporter.save_results("gallery", self.figure(), None)
