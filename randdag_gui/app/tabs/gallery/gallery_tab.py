"""The Gallery tab."""

from PySide6.QtCore import Signal

from randdag_gui.app.canvas.canvas import Canvas
from randdag_gui.app.files.exporter import Exporter
from randdag_gui.app.state.jobs import Jobs
from randdag_gui.app.state.preferences import Preferences
from randdag_gui.app.tabs.gallery.gallery_view import GalleryView
from randdag_gui.app.tabs.tab import FamilyTab
from randdag_gui.app.widgets.controls import ElidedLabel, button, combo, label, set_quietly, spin_box
from randdag_gui.counting.spec import Spec
from randdag_gui.drawing.marks import Figure
from randdag_gui.family.provenance import family_words
from randdag_gui.teaching.gallery import GalleryPage, make_page

_MODES = {"": "Automatic", "members": "Every member", "samples": "Samples"}
_LAST_PAGE = 10**8


class GalleryTab(FamilyTab):
    channel = "gallery"
    opened = Signal(object, object)
    """A scene, and its family."""

    def __init__(self, jobs: Jobs, preferences: Preferences, exporter: Exporter) -> None:
        super().__init__(jobs, preferences, exporter)
        self.view, self.title = GalleryView(), ElidedLabel("tally")
        self.mode = combo("Show", "Every member of a small family, or samples of a large one", _MODES)
        self.number = spin_box("Page", "The page on show", 1, _LAST_PAGE)
        self.number.setFixedWidth(90)
        earlier = button("‹", "The previous page (Page Up)", lambda: self.advance(-1), "Previous page")
        later = button("›", "The next page (Page Down)", lambda: self.advance(1), "Next page")
        for arrow in (earlier, later):
            arrow.setProperty("role", "arrow")
        export = button("Export…", "Save this sheet as PNG, SVG or PDF", self.export)
        self.arrange(
            [label("Show"), self.mode, label("  Page"), earlier, self.number, later, None, export],
            self.view,
            self.title,
        )
        self.mode.currentIndexChanged.connect(self._restart)
        self.number.valueChanged.connect(self.refresh)
        self.view.opened.connect(self._open)
        preferences.changed.connect(self._preference_changed)
        self.view.set_look(preferences.look)

    def _preference_changed(self, key: str) -> None:
        self.view.set_look(self.preferences.look)
        if key == "layout":
            self.refresh()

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
        request = (spec, members, self.number.value() - 1, self.seed, self.preferences.layout)
        self.jobs.run(
            self.channel,
            "Drawing the thumbnails",
            lambda: make_page(*request),
            self._show,
            self.show_notice,
            self.cancelled,
        )

    def _show(self, page: GalleryPage) -> None:
        set_quietly(self.number, page.number + 1, min(page.pages or _LAST_PAGE, _LAST_PAGE))
        self.view.set_page(page)
        self.title.setText(f"{page.title}. Click one to open it.")

    def _open(self, place: int) -> None:
        assert self.view.sheet
        self.opened.emit(self.view.sheet.page.scenes[place], self.view.sheet.page.spec)

    def canvases(self) -> list[Canvas]:
        return [self.view]

    def advance(self, step: int) -> bool:
        before = self.number.value()
        self.number.setValue(before + step)
        return self.number.value() != before

    def _figure(self) -> Figure | None:
        if not (sheet := self.view.sheet):
            return None
        return sheet.figure(
            self.exporter.look, f"{family_words(sheet.page.spec.arguments())}: {sheet.page.title}"
        )

    def export(self) -> None:
        self.exporter.save_results("gallery", self._figure(), None)

    def copy(self) -> None:
        self.exporter.copy_figure(self._figure())
