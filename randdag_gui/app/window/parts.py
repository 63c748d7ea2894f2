"""The parts of one window, each made with the parts that it needs."""

from pathlib import Path

from PySide6.QtCore import QSettings
from PySide6.QtWidgets import QMainWindow

from randdag_gui.app.files.documents import Documents
from randdag_gui.app.files.exporter import Exporter
from randdag_gui.app.files.formula_dialog import FormulaDialog
from randdag_gui.app.files.recovery import Recovery
from randdag_gui.app.files.saver import Saver
from randdag_gui.app.panel.facts_box import FactsBox
from randdag_gui.app.panel.parameter_panel import ParameterPanel
from randdag_gui.app.panel.sampling_control import SamplingControl
from randdag_gui.app.panel.selection_box import SelectionBox
from randdag_gui.app.state.editor import Editor
from randdag_gui.app.state.inspector import Inspector
from randdag_gui.app.state.jobs import Importance, Jobs
from randdag_gui.app.state.preferences import Preferences
from randdag_gui.app.state.workspace import Workspace
from randdag_gui.app.tabs.sample.editing_views import EditingViews
from randdag_gui.app.tabs.tab_set import Tabs
from randdag_gui.app.widgets.appearance import ThemeFollower
from randdag_gui.app.widgets.file_dialogs import FileDialogs
from randdag_gui.app.window.lessons.clicker import Clicker
from randdag_gui.app.window.lessons.lesson_author import LessonAuthor
from randdag_gui.app.window.lessons.lesson_bar import LessonBar
from randdag_gui.app.window.presentation import Presentation
from randdag_gui.app.window.status_bar import StatusBar


class WindowParts:
    """What the menus act on and the main window arranges, with the key that serves several parts."""

    def __init__(self, window: QMainWindow, settings: QSettings) -> None:
        self.preferences = Preferences(settings, window)
        ThemeFollower(self.preferences, window)
        self.jobs = Jobs(window)
        self.workspace = Workspace(self.jobs, self.preferences, window)
        self.editor = Editor(self.workspace, window)
        self.dialogs = FileDialogs(self.preferences, window)
        self.documents = Documents(self.workspace, self.preferences, self.dialogs, window)
        self.saver = Saver(self.workspace, self.jobs, self.dialogs, window)
        self.recovery = Recovery(
            Path(settings.fileName()).with_name("recovery"), self.workspace, self.jobs, window
        )
        self.exporter = Exporter(self.workspace, self.jobs, self.preferences, self.dialogs, window)
        self.inspector = Inspector(self.workspace)
        self.facts = FactsBox(self.jobs, self.workspace.selection)
        self.selection_box = SelectionBox(self.workspace, self.inspector, self.jobs)
        self.panel = ParameterPanel(self.jobs, self.selection_box, self.facts)
        self.control = SamplingControl(self.panel, self.workspace, window)
        self.tabs = Tabs(self.workspace, self.control, self.jobs, self.preferences, self.exporter)
        self.editing = EditingViews(self.tabs.sample, self.editor, self.workspace)
        self.lessons = LessonBar(self.workspace, self.tabs, self.dialogs)
        self.author = LessonAuthor(self.lessons, self.tabs, self.workspace, self.control, self.exporter)
        self.formula = FormulaDialog(self.workspace, self.preferences, window)
        self.formula.folding_requested.connect(lambda: self.tabs.sample.player.open("folding"))
        self.status = StatusBar(self.jobs)
        self.workspace.shown.connect(self._show_facts)
        self.tabs.sample.pinned.save_requested.connect(self.saver.save_pin)
        self.saver.saved.connect(self.documents.remember)
        self.exporter.failed.connect(self.saver.stay)
        hidden_when_presenting = [
            window.menuBar(),
            self.panel,
            self.tabs.tabBar(),
            self.lessons.controls,
            self.tabs.sample.bar.controls,
            *(pane.more for pane in self.tabs.sample.pinned.panes),
            *(tab.tools for tab in self.tabs.by_name.values()),
        ]
        self.presentation = Presentation(window, self.preferences, hidden_when_presenting)
        self.clicker = Clicker(
            window, self.workspace, self.control, self.tabs, self.lessons, self.presentation
        )
        self.documents.lesson_chosen.connect(self.lessons.open)

    def _show_facts(self) -> None:
        graph = self.workspace.graph
        self.facts.follow(graph.dag if graph else None)

    @property
    def settled(self) -> bool:
        """Whether all that was asked for is on screen."""
        return not (self.control.pending or self.workspace.queue.busy or self.jobs.busy) and self.tabs.settled

    def escape(self) -> None:
        """Leave presentation mode, else cancel what can be, else deselect. No edit or write is stopped."""
        if self.clicker.curtain.isVisible():
            self.clicker.curtain.hide()
        elif self.presentation.active:
            self.presentation.toggle()
        elif self.jobs.can_cancel(least=Importance.USUAL) or self.workspace.queue.can_cancel:
            self.jobs.cancel_all()
        else:  # whether the panel is still counting must not decide what is selected
            self.jobs.cancel_all()
            self.workspace.selection.select(None)
            if self.jobs.exporting:
                self.status.say("The export goes on. To stop it, press Cancel.")
