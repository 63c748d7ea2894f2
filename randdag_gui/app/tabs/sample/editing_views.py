"""Turns what the user does in the two views into edits."""

from functools import partial

import numpy as np
from PySide6.QtCore import QObject, QPoint, QRect, Qt
from PySide6.QtWidgets import QInputDialog, QMenu

from randdag_gui.app.state.editor import Editor
from randdag_gui.app.state.workspace import Workspace
from randdag_gui.app.tabs.sample.cell_editor import FloatingField
from randdag_gui.app.tabs.sample.linked_view import LinkedView
from randdag_gui.app.tabs.sample.sample_tab import SampleTab
from randdag_gui.app.widgets.commands import Menus
from randdag_gui.app.widgets.controls import named
from randdag_gui.base.words import quoted
from randdag_gui.drawing.marking.look import Focus
from randdag_gui.drawing.marking.matrix_marks import CELL
from randdag_gui.graph.dag import Dag
from randdag_gui.graph.measures import find_vertex, vertex_name

CONTEXT_COMMANDS = (
    "Light the descendants",
    "Light the ancestors",
    "Follow the edge",
    "Pin this graph",
    "Add a vertex",
    "Add an edge",
    "Rename a vertex",
    "Remove",
    "Move earlier",
    "Move later",
)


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
        tab.drawing.child_requested.connect(editor.add_child)
        self.name_field = named(
            FloatingField(tab), "Name of the vertex", "Type a name, then Enter; with none it shows its number"
        )
        self.name_field.taken.connect(self._take_name)
        self._naming: tuple[Dag, int] | None = None
        for view in tab.views:
            view.rename_requested.connect(partial(self._begin_naming, view))
        workspace.shown.connect(self._drop_outdated_name)

    def rename(self) -> None:
        """Open the field for the selected vertex's name."""
        focus, shown = self._tab.selection.selected, [view for view in self._tab.views if view.isVisible()]
        if focus is None or focus.head is not None:
            self._editor.said.emit("Select a vertex to name it.")
        elif shown:
            self._begin_naming(next((view for view in shown if view.hasFocus()), shown[0]), focus.vertex)

    def _begin_naming(self, view: LinkedView, vertex: int) -> None:
        scene = view.scene
        if scene is None or not self._editor.ready():
            return
        self._tab.selection.go_to(Focus(vertex))
        on_diagonal = np.full(2, (scene.staircase.position[vertex] + 0.5) * CELL)
        x, y = view.view.place(scene.centres[vertex] if view is self._tab.drawing else on_diagonal).tolist()
        name = vertex_name(scene.dag, vertex)
        width = min(max(120, view.fontMetrics().horizontalAdvance(name) + 30), view.width())
        left = min(max(round(x) - width // 2, 0), view.width() - width)
        top = min(max(round(y) - 14, 0), view.height() - 28)
        self._naming = scene.dag, vertex
        self.name_field.setParent(view)  # which gets the keyboard back afterwards
        self.name_field.begin(QRect(left, top, width, 28), name, selected=True)

    def _take_name(self, name: str) -> None:
        if self._naming and self.name_field.isModified():
            self._editor.rename(self._naming[1], name)

    def _drop_outdated_name(self) -> None:
        scene = self._tab.drawing.scene
        if self._naming and scene and scene.dag is not self._naming[0]:
            self._naming = None
            self.name_field.finish(False)

    def add_context_menus(self, menus: Menus) -> None:
        self._menu = QMenu(self._tab)
        self._menu.addActions([menus.actions[name] for name in CONTEXT_COMMANDS])
        for view in self._tab.views:
            view.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
            view.customContextMenuRequested.connect(lambda point, view=view: self._pop_up(view, point))

    def _pop_up(self, view: LinkedView, point: QPoint) -> None:
        if view.underMouse():
            view.select_at(point.toPointF())
        self._menu.popup(view.mapToGlobal(point))

    def add_edge(self) -> None:
        """In the selected cell if it has room, or from the selected vertex to one that the user names."""
        scene, focus = self._tab.drawing.scene, self._tab.selection.selected
        if scene is None or focus is None:
            return
        if focus.head is not None and (scene.dag.model.repeats_edges or focus.edge_in(scene.dag) is None):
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
