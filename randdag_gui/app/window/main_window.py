"""The main window. It only arranges the parts and wires them together."""

from PySide6.QtCore import QSettings, QSize, Qt, Signal
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent, QIcon
from PySide6.QtWidgets import QMainWindow

from randdag_gui.app.widgets.commands import MenuKeysFirst, Menus
from randdag_gui.app.widgets.controls import column, holding, row
from randdag_gui.app.window.menu_table import menu_table
from randdag_gui.app.window.parts import WindowParts
from randdag_gui.base.resources import RESOURCES


class MainWindow(QMainWindow):
    """The panel on the left and the tabs on the right, with the menus, the title and the status bar."""

    closing = Signal()
    closed = Signal()

    def __init__(self, settings: QSettings) -> None:
        super().__init__()
        self._closed = self._withholding = False
        self.setWindowTitle("randdag-gui")
        self.setWindowIcon(QIcon(str(RESOURCES / "icon.svg")))
        self.parts = parts = WindowParts(self, settings)
        self.menus = Menus(self)
        self.menus.add(menu_table(self, parts, self.menus))
        self.setStatusBar(parts.status)
        documents = parts.documents
        offers = (
            parts.recovery.offer,
            documents.reload_offer,
            documents.repeats_offer,
            documents.readings_offer,
        )
        main = column(parts.lessons, *offers, parts.tabs, spacing=0, grows=parts.tabs)
        self.setCentralWidget(holding(row(parts.panel, main, spacing=0)))
        parts.editing.add_context_menus(self.menus)
        self.setAcceptDrops(True)
        MenuKeysFirst(self)
        self._connect_parts()
        if not self.restoreGeometry(parts.preferences.state("geometry")):
            self.resize(QSize(1360, 820).boundedTo(self.screen().availableSize() - QSize(8, 36)))
        parts.panel.sample.setFocus()

    def _connect_parts(self) -> None:
        parts, workspace = self.parts, self.parts.workspace
        workspace.shown.connect(self._describe_graph)
        parts.tabs.currentChanged.connect(self._describe_graph)
        parts.presentation.changed.connect(self._describe_graph)
        parts.lessons.changed.connect(self._follow_lesson)
        workspace.queue.changed.connect(self._show_title)
        parts.documents.watch.looked.connect(self._show_title)
        parts.saver.may_close.connect(self._close_now)
        workspace.selection.changed.connect(self._describe_selection)
        workspace.refused.connect(self._refused)
        for signal in (
            workspace.queue.changed,
            workspace.selection.changed,
            workspace.selection.part_changed,
            parts.preferences.changed,
            parts.control.family_changed,
            parts.tabs.currentChanged,
            parts.lessons.changed,
            parts.tabs.sample.bar.moved,
        ):
            signal.connect(self.menus.refresh)
        for speaker in (
            workspace.queue,
            parts.tabs.sample,
            parts.exporter,
            parts.editor,
            parts.inspector,
            parts.documents,
            parts.saver,
            parts.recovery,
            parts.lessons,
        ):
            speaker.said.connect(parts.status.say)

    def _describe_graph(self) -> None:
        parts = self.parts
        described = parts.tabs.current is parts.tabs.sample and not self._withholding
        parts.status.describe(
            parts.workspace.graph if described else None, timed=not parts.presentation.active
        )

    def _follow_lesson(self) -> None:
        if self._withholding != self.parts.lessons.withholds_facts:
            self._withholding = not self._withholding
            tabs = self.parts.tabs
            for widget in (*self.parts.panel.answers, *(pane.facts for pane in tabs.sample.pinned.panes)):
                widget.setVisible(not self._withholding)
            tabs.gallery.withhold_total(self._withholding)
            self._describe_graph()

    def _describe_selection(self) -> None:
        scene, selection = self.parts.workspace.scene, self.parts.workspace.selection
        if scene and not selection.hovered:
            self.parts.status.say(selection.words(scene).replace("\n", " · "))

    def _show_title(self) -> None:
        workspace = self.parts.workspace
        title = workspace.document.title if workspace.document else ""
        if workspace.unsaved:
            title = f"{title or 'Edited graph'} •"
        self.setWindowTitle(f"{title} – randdag-gui" if title else "randdag-gui")

    def _refused(self, message: str) -> None:
        if self.parts.presentation.active:  # the panel, which explains it, is away
            self.parts.tabs.sample.notice.say(message)

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        event.setAccepted(event.mimeData().hasUrls() or event.mimeData().hasText())

    def dropEvent(self, event: QDropEvent) -> None:
        if self.parts.documents.take(event.mimeData()):
            event.setDropAction(Qt.DropAction.CopyAction)  # never a move, which would delete the source
            event.accept()

    def closeEvent(self, event: QCloseEvent) -> None:
        """If there is something to wait for or to save, the window closes later, or not at all."""
        if not self._closed:
            self.parts.saver.quit()
        event.setAccepted(self._closed)

    def _close_now(self) -> None:
        parts, self._closed = self.parts, True
        if parts.presentation.active:
            parts.presentation.toggle()
        parts.tabs.sample.bar.pause()
        parts.preferences.store("geometry", self.saveGeometry())
        parts.preferences.store("splitter", parts.tabs.sample.splitter.saveState())
        parts.lessons.notes.hide()
        self.hide()
        self.closing.emit()
        parts.jobs.close()
        parts.recovery.close()
        parts.preferences.sync()
        self.closed.emit()
