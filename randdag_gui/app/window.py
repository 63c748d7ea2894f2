"""The main window. It only wires the parts together."""

from PySide6.QtCore import QSettings, QSize, Signal
from PySide6.QtGui import QCloseEvent, QIcon
from PySide6.QtWidgets import QMainWindow

from randdag_gui.app.appearance import apply_theme, style_sheet
from randdag_gui.app.commands import MenuKeysFirst, Menus
from randdag_gui.app.exporter import Exporter
from randdag_gui.app.jobs import Jobs
from randdag_gui.app.menu_table import menu_table
from randdag_gui.app.parameter_panel import ParameterPanel
from randdag_gui.app.preferences import Preferences
from randdag_gui.app.sample_page import SamplePage
from randdag_gui.app.sampling_control import SamplingControl
from randdag_gui.app.status_bar import StatusBar
from randdag_gui.app.widgets import holding, row
from randdag_gui.app.workspace import Workspace
from randdag_gui.base.resources import RESOURCES
from randdag_gui.drawing.picking import describe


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
        self.page = SamplePage(self.workspace, self.preferences)
        self.exporter = Exporter(self.workspace, self.jobs, self.preferences, self)
        self.status = StatusBar(self.jobs)
        self.menus = Menus(self, self.preferences, menu_table(self))
        self.setStatusBar(self.status)
        self.setCentralWidget(holding(row(self.panel, self.page, spacing=0)))
        MenuKeysFirst(self)

        self.workspace.shown.connect(self._shown)
        self.page.selection.changed.connect(self._selected)
        self.preferences.changed.connect(self._follow_theme)
        self.preferences.changed.connect(self.menus.refresh)
        for speaker in (self.page, self.exporter):
            speaker.said.connect(self.status.say)

        if not self.restoreGeometry(self.preferences.state("geometry")):
            self.resize(QSize(1360, 820).boundedTo(self.screen().availableSize() - QSize(8, 36)))
        self.panel.sample.setFocus()

    @property
    def settled(self) -> bool:
        """Whether all that was asked for is on screen."""
        return not (self.control.pending or self.jobs.running()) and all(
            view.settled for view in self.page.views
        )

    def _follow_theme(self, key: str) -> None:
        if key == "theme":
            apply_theme(self.preferences.look.theme)
            self.setStyleSheet(style_sheet(self.preferences.look.theme))

    def _shown(self) -> None:
        assert self.workspace.entry
        self.status.describe(self.workspace.entry)
        self.menus.refresh()

    def _selected(self) -> None:
        scene, selection = self.workspace.scene, self.page.selection
        if scene and not selection.hovered:
            self.status.say(
                describe(scene, selection.selected).replace("\n", " · ") if selection.selected else ""
            )
        self.menus.refresh()

    def escape(self) -> None:
        if self.jobs.running():
            self.jobs.cancel_all()
        else:
            self.page.selection.select(None)

    def closeEvent(self, event: QCloseEvent) -> None:
        self.preferences.store("geometry", self.saveGeometry())
        self.preferences.store("splitter", self.page.splitter.saveState())
        self.hide()
        self.closing.emit()
        self.jobs.close()
        self.preferences.sync()
        event.accept()
