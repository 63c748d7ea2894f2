"""Turns what the user does in the two views into edits."""

from functools import partial

import numpy as np
from PySide6.QtCore import QObject, QPoint, QRect, QSize, Qt
from PySide6.QtWidgets import QMenu

from randdag_gui.app.state.changes import editable_dag, small_enough
from randdag_gui.app.state.command_queue import CommandKind
from randdag_gui.app.state.editor import Editor
from randdag_gui.app.state.workspace import Workspace
from randdag_gui.app.tabs.sample.floating_field import FloatingField
from randdag_gui.app.tabs.sample.linked_view import LinkedView
from randdag_gui.app.tabs.sample.sample_tab import SampleTab
from randdag_gui.app.widgets.commands import Menus
from randdag_gui.app.widgets.controls import named
from randdag_gui.app.widgets.vertex_question import ask_for_vertex
from randdag_gui.drawing.marking.look import Focus
from randdag_gui.graph.measures import vertex_name

_FIELD_WIDTH, _FIELD_HEIGHT = 120, 28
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
        self._tab, self._editor, self._workspace = tab, editor, workspace
        tab.drawing.vertex_dragged.connect(editor.drag_vertex)
        tab.drawing.vertex_dropped.connect(editor.end_drag)
        tab.drawing.edge_requested.connect(editor.add_edge)
        tab.matrix.entry_typed.connect(editor.type_entry)
        tab.renumber.clicked.connect(editor.renumber)
        tab.drawing.child_requested.connect(editor.add_child)
        self.name_field = named(
            FloatingField(tab), "Name of the vertex", "Type a name, then Enter; with none it shows its number"
        )
        self.name_field.taken.connect(self._take_name)
        tab.drawing.nudged.connect(editor.nudge)
        for view in tab.views:
            view.rename_requested.connect(partial(self._rename_in, view))
        workspace.queue.changed.connect(self._place_name_field)
        workspace.queue.giving.connect(self._take_what_is_typed)

    def rename(self) -> None:
        """Open the field for the selected vertex's name."""
        if shown := [view for view in self._tab.views if view.isVisible()]:
            self._begin_naming(next((view for view in shown if view.hasFocus()), shown[0]))

    def _rename_in(self, view: LinkedView, vertex: int) -> None:
        self._tab.selection.go_to(Focus(vertex))
        self._begin_naming(view)

    def _begin_naming(self, view: LinkedView) -> None:
        """The field opens at once, so that no key goes astray while earlier commands settle the selection."""
        self._workspace.give(CommandKind.EDIT, lambda document: editable_dag(document.graph))
        graph = self._workspace.graph
        if self._workspace.queue.busy or (graph and small_enough(graph.dag) and not graph.typed):
            self.name_field.setParent(view)  # which gets the keyboard back afterwards
            self.name_field.begin(
                QRect(view.rect().center(), QSize(_FIELD_WIDTH, _FIELD_HEIGHT)), "", selected=True
            )
            self._place_name_field()

    def _place_name_field(self) -> None:
        """Over the selected vertex, with its name unless the user has begun to type."""
        field, view, focus = self.name_field, self.name_field.parentWidget(), self._workspace.view.selected
        if (
            not (field.isVisible() and isinstance(view, LinkedView) and view.scene and focus)
            or focus.head is not None
        ):
            return
        scene, vertex = view.scene, focus.vertex
        x, y = view.view.place(view.points_of(scene, np.array([vertex]))[0]).tolist()
        name = vertex_name(scene.dag, vertex)
        width = min(max(_FIELD_WIDTH, view.fontMetrics().horizontalAdvance(name) + 30), view.width())
        left = min(max(round(x) - width // 2, 0), view.width() - width)
        top = min(max(round(y) - _FIELD_HEIGHT // 2, 0), view.height() - _FIELD_HEIGHT)
        field.setGeometry(left, top, width, _FIELD_HEIGHT)
        if not field.isModified() and field.text() != name:
            field.setText(name)
            field.selectAll()

    def _take_name(self, name: str) -> None:
        if self.name_field.isModified():
            self._editor.rename(name)

    def _take_what_is_typed(self, kind: CommandKind) -> None:
        """A name or an entry counts as given before the next command, such as Save or Quit."""
        if kind is not CommandKind.VIEW:
            self.name_field.finish(True)
            self._tab.matrix.field.finish(True)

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
        question = "From the selected vertex to the vertex:"
        self._editor.add_edge_from_selection(partial(ask_for_vertex, self._tab, "Add an edge", question))
