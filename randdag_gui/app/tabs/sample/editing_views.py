"""Turns what the user does in the two views into edits."""

from PySide6.QtCore import QObject, QPoint, Qt
from PySide6.QtWidgets import QInputDialog, QMenu

from randdag_gui.app.state.editor import Editor
from randdag_gui.app.state.workspace import Workspace
from randdag_gui.app.tabs.sample.linked_view import LinkedView
from randdag_gui.app.tabs.sample.sample_tab import SampleTab
from randdag_gui.app.widgets.commands import Menus
from randdag_gui.base.words import quoted
from randdag_gui.graph.measures import find_edge, find_vertex

CONTEXT_COMMANDS = ("Add a vertex", "Add an edge", "Remove", "Move earlier", "Move later")


class EditingViews(QObject):
    """Connects the gestures, buttons and context menus of the Sample tab to the editor."""

    def __init__(self, tab: SampleTab, editor: Editor, workspace: Workspace) -> None:
        super().__init__(tab)
        self._tab, self._editor = tab, editor
        tab.drawing.vertex_dragged.connect(editor.drag_vertex)
        tab.drawing.vertex_dropped.connect(workspace.end_drag)
        tab.drawing.edge_requested.connect(editor.add_edge)
        tab.matrix.entry_typed.connect(editor.type_entry)
        tab.renumber.clicked.connect(editor.renumber)
        tab.undo.clicked.connect(workspace.undo)

    def add_context_menus(self, menus: Menus) -> None:
        self._menu = QMenu(self._tab)
        self._menu.addActions([menus.actions[name] for name in CONTEXT_COMMANDS])
        for view in self._tab.views:
            view.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
            view.customContextMenuRequested.connect(lambda point, view=view: self._pop_up(view, point))

    def _pop_up(self, view: LinkedView, point: QPoint) -> None:
        if view.underMouse():
            view.clicked(point.toPointF())
        self._menu.popup(view.mapToGlobal(point))

    def add_edge(self) -> None:
        """In the selected empty cell, or from the selected vertex to one that the user names."""
        scene, focus = self._tab.drawing.scene, self._tab.selection.selected
        if scene is None or focus is None:
            return
        if focus.head is not None and find_edge(scene.dag, focus.vertex, focus.head) is None:
            self._editor.add_edge(focus.vertex, focus.head)
            return
        text, accepted = QInputDialog.getText(
            self._tab, "Add an edge", "From the selected vertex to the vertex:"
        )
        if accepted and text.strip() and self._tab.drawing.scene is scene:
            head = find_vertex(scene.dag, text)
            if head is None:
                self._editor.said.emit(f"There is no vertex {quoted(text)}.")
            else:
                self._editor.add_edge(focus.vertex, head)
