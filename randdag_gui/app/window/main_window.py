"""The main window. It only wires the parts together."""

from PySide6.QtCore import QSettings, QSize, Qt, Signal
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent, QIcon
from PySide6.QtWidgets import QMainWindow

from randdag_gui.app.files.documents import Documents
from randdag_gui.app.files.exporter import Exporter
from randdag_gui.app.panel.parameter_panel import ParameterPanel
from randdag_gui.app.panel.sampling_control import SamplingControl
from randdag_gui.app.state.editor import Editor
from randdag_gui.app.state.jobs import Jobs
from randdag_gui.app.state.preferences import Preferences
from randdag_gui.app.state.workspace import Workspace
from randdag_gui.app.tabs.sample.editing_views import EditingViews
from randdag_gui.app.tabs.tab_set import Tabs
from randdag_gui.app.widgets.appearance import apply_theme, style_sheet
from randdag_gui.app.widgets.commands import MenuKeysFirst, Menus
from randdag_gui.app.widgets.controls import column, holding, row
from randdag_gui.app.window.lesson_bar import LessonBar
from randdag_gui.app.window.menu_table import menu_table
from randdag_gui.app.window.presentation import Presentation
from randdag_gui.app.window.status_bar import StatusBar
from randdag_gui.base.resources import RESOURCES
from randdag_gui.drawing.marking.picking import describe


class MainWindow(QMainWindow):
    closing = Signal()

    def __init__(self, settings: QSettings) -> None:
        super().__init__()
        self.setWindowTitle("randdag-gui")
        self.setWindowIcon(QIcon(str(RESOURCES / "icon.svg")))
        self.preferences = Preferences(settings, self)
        self._follow_theme("theme")
        self.jobs = Jobs(self)
        self.workspace = Workspace(self.jobs, self.preferences, self)
        self.panel = ParameterPanel(self.jobs)
        self.control = SamplingControl(self.panel, self.workspace, self)
        self.exporter = Exporter(self.workspace, self.jobs, self.preferences, self)
        self.tabs = Tabs(self.workspace, self.control, self.jobs, self.preferences, self.exporter)
        self.page = self.tabs.sample
        self.lessons = LessonBar(
            self.tabs, self.control, self.workspace, self.preferences, self.exporter.dialogs
        )
        self.editor = Editor(self.workspace, self.page.selection, self.jobs, self)
        self.editing = EditingViews(self.page, self.editor)
        self.documents = Documents(
            self.workspace, self.editor, self.jobs, self.preferences, self.exporter.dialogs, self
        )
        self.status = StatusBar(self.jobs)
        furniture = [
            self.menuBar(),
            self.panel,
            self.tabs.tabBar(),
            self.lessons.controls,
            self.page.bar.controls,
        ]
        self.presentation = Presentation(
            self, self.preferences, furniture + [page.tools for page in self.tabs.pages.values()]
        )
        self.menus = Menus(self, self.preferences, menu_table(self))
        self.setStatusBar(self.status)
        main = column(self.lessons, self.tabs, spacing=0)
        main.setStretch(1, 1)
        self.setCentralWidget(holding(row(self.panel, main, spacing=0)))
        self.editing.add_context_menus(self.menus)
        self.setAcceptDrops(True)
        MenuKeysFirst(self)

        self.workspace.shown.connect(self._shown)
        self.page.selection.changed.connect(self._selected)
        self.preferences.changed.connect(self._follow_theme)
        for signal in (
            self.preferences.changed,
            self.tabs.currentChanged,
            self.lessons.changed,
            self.page.player.changed,
        ):
            signal.connect(self.menus.refresh)
        self.editor.stack.indexChanged.connect(self._show_title)
        self.documents.saved.connect(self._show_title)
        self.tabs.currentChanged.connect(self._shown)
        self.workspace.refused.connect(self._refused)
        for speaker in (self.page, self.exporter, self.editor, self.documents, self.lessons):
            speaker.said.connect(self.status.say)

        if not self.restoreGeometry(self.preferences.state("geometry")):
            self.resize(QSize(1360, 820).boundedTo(self.screen().availableSize() - QSize(8, 36)))
        self.panel.sample.setFocus()

    @property
    def settled(self) -> bool:
        """Whether all that was asked for is on screen."""
        return not (self.control.pending or self.jobs.running()) and self.tabs.settled

    def _follow_theme(self, key: str) -> None:
        if key == "theme":
            apply_theme(self.preferences.look.theme)
            self.setStyleSheet(style_sheet(self.preferences.look.theme, self.preferences.enlargement))

    def _shown(self) -> None:
        self.status.describe(self.workspace.entry if self.tabs.page is self.page else None)
        self._show_title()

    def _show_title(self) -> None:
        title = self.workspace.entry.title if self.workspace.entry else ""
        self.setWindowTitle(
            f"{title or 'Edited graph'}{' •' * self.editor.unsaved} – randdag-gui"
            if title or self.editor.unsaved
            else "randdag-gui"
        )
        self.menus.refresh()

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        event.setAccepted(event.mimeData().hasUrls() or event.mimeData().hasText())

    def dropEvent(self, event: QDropEvent) -> None:
        if self.documents.take(event.mimeData()):
            event.setDropAction(Qt.DropAction.CopyAction)  # never a move, which would delete the source
            event.accept()

    def _selected(self) -> None:
        scene, selection = self.workspace.scene, self.page.selection
        if scene and not selection.hovered:
            self.status.say(
                describe(scene, selection.selected).replace("\n", " · ") if selection.selected else ""
            )
        self.menus.refresh()

    def _refused(self, message: str) -> None:
        if self.presentation.active:  # the panel, which explains it, is away
            self.page.show_notice(message)

    def advance(self, step: int) -> None:
        """A clicker's key: through the steps or the pages on show, then the lesson, else through samples."""
        # A gallery of samples has no last page, so in a lesson it must not keep the clicker.
        if (self.tabs.page is self.page or not self.lessons.lesson) and self.tabs.page.advance(step):
            return
        if self.lessons.lesson:
            self.lessons.advance(step)
        elif self.workspace.history.can_step(step):
            self.workspace.step(step)
        elif step > 0:
            self.control.sample()

    def choose_lesson(self) -> None:
        self.menus.menus["Lessons"].popup(self.mapToGlobal(self.rect().center() / 2))

    def escape(self) -> None:
        if self.presentation.active:
            self.presentation.toggle()
        elif self.jobs.running():
            self.jobs.cancel_all()
        else:
            self.page.selection.select(None)

    def closeEvent(self, event: QCloseEvent) -> None:
        if not self.documents.may_leave():
            event.ignore()
            return
        if self.presentation.active:
            self.presentation.toggle()
        self.page.bar.pause()
        self.preferences.store("geometry", self.saveGeometry())
        self.preferences.store("splitter", self.page.splitter.saveState())
        self.hide()
        self.closing.emit()
        self.jobs.close()
        self.preferences.sync()
        event.accept()
