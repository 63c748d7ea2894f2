"""Gives the commands that change the open graph to the workspace's queue."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

import numpy as np
from PySide6.QtCore import QObject, Signal

from randdag_gui.app.state import changes
from randdag_gui.app.state.changes import Outcome
from randdag_gui.app.state.command_queue import CommandKind, in_background
from randdag_gui.app.state.open_document import OpenDocument
from randdag_gui.app.state.open_graph import OpenGraph
from randdag_gui.app.state.workspace import Workspace
from randdag_gui.base.errors import InputError
from randdag_gui.drawing.placing.moving import dragged, dropped
from randdag_gui.graph.dag import Dag
from randdag_gui.graph.models import Model

HOW_TO_ADD = "Shift+drag from a vertex to another adds an edge, and to empty space adds a child."


class Editor(QObject):
    """A command that names vertices means those on screen, whatever the commands before it make of them."""

    said = Signal(str)

    def __init__(self, workspace: Workspace, parent: QObject) -> None:
        super().__init__(parent)
        self._workspace = workspace
        self._before_drag: tuple[OpenGraph, list[OpenGraph]] | None = None
        """The state in which the present drag began, and what Redo had to bring back then."""

    def add_vertex(self) -> None:
        self._edit(changes.add_vertex)

    def add_child(self, parent: int, scene_x: float, scene_y: float) -> None:
        self._edit(partial(changes.add_child, point=(scene_x, scene_y)), parent)

    def add_edge(self, tail: int, head: int) -> None:
        self._edit(changes.add_edge, tail, head)

    def add_edge_from_selection(self, ask_for_head: Callable[[Dag], int | None]) -> None:
        """In the selected cell if it has room, or else to the vertex that the user names when asked."""

        async def add(document: OpenDocument) -> None:
            dag, focus = changes.editable_dag(document.graph), document.graph.view.selected
            if focus is None:
                raise InputError("Select the vertex that the edge is to leave.")
            has_room = focus.head is not None and (dag.model.repeats_edges or focus.edge_in(dag) is None)
            if (head := focus.head if has_room else ask_for_head(dag)) is not None:
                await self._apply(changes.add_edge, document, focus.vertex, head)

        self._give(add)

    def rename(self, name: str) -> None:
        self._edit(partial(changes.rename, name=name))

    def remove(self) -> None:
        self._edit(changes.remove)

    def move_in_order(self, step: int) -> None:
        self._edit(partial(changes.move_in_order, step=step))

    def type_entry(self, tail: int, head: int, value: int) -> None:
        self._edit(partial(changes.type_entry, value=value), tail, head)

    def renumber(self) -> None:
        self._edit(changes.renumber)

    def change_model(self, model: Model) -> None:
        self._edit(partial(changes.change_model, model=model))

    def _give(self, command: Callable[..., object], *vertices: int) -> None:
        """In its turn, the command gets the document and the numbers that the vertices have then."""
        workspace = self._workspace
        on_screen, seen = workspace.document, workspace.graph
        if not (vertices and on_screen and seen):
            workspace.give(CommandKind.EDIT, command)
            return

        def in_turn() -> object:
            numbers = [on_screen.graph.number_of(vertex, seen) for vertex in vertices]
            if None in numbers:
                raise InputError("An earlier command has removed that vertex.")
            workspace.show(on_screen)
            return command(on_screen, *numbers)

        workspace.queue.give(CommandKind.EDIT, in_turn)

    def _edit(self, change: Callable[..., Outcome], *vertices: int) -> None:
        self._give(partial(self._apply, change), *vertices)

    async def _apply(self, change: Callable[..., Outcome], document: OpenDocument, *vertices: int) -> None:
        before = document.graph
        after, remark = await in_background("Editing", partial(change, before, *vertices))
        if after.dag is before.dag and after.typed is before.typed:
            self._workspace.update(after)
        else:
            self._workspace.push(after)
        if after.scene.shapes.height > before.scene.shapes.height:  # or it would shrink, and lose its labels
            self._workspace.fill_pane(asked=True)
        if remark:
            self.said.emit(remark)

    def drag_vertex(self, vertex: int, dx: float, dy: float) -> None:
        """The whole drag, up to `end_drag`, is undone as one."""
        self._give(partial(self._drag, by=(dx, dy)), vertex)

    def end_drag(self) -> None:
        self._give(self._drop)

    def nudge(self, dx: float, dy: float) -> None:
        """Move the selected vertex."""

        async def nudge(document: OpenDocument) -> None:
            self._drag(document, changes.selected_vertex(document.graph, "move it"), (dx, dy))
            await self._drop(document)

        self._give(nudge)

    def _drag(self, document: OpenDocument, vertex: int, by: tuple[float, float]) -> None:
        graph = document.graph
        if not self._is_dragging(document):
            self._before_drag, document.undone = (graph, document.undone), []
            document.earlier.append(graph)
        centres = graph.scene.centres.copy()
        centres[vertex] += by
        self._workspace.update(replace(graph, scene=dragged(graph.scene, centres)), dragging=True)

    async def _drop(self, document: OpenDocument) -> None:
        began, self._before_drag = self._before_drag if self._is_dragging(document) else None, None
        if began is None:
            return
        if np.allclose(began[0].scene.centres, document.graph.scene.centres):  # it was called off
            document.undone = began[1]
            self._workspace.update(document.earlier.pop().seen_as(document.graph))
        else:
            graph = document.graph
            scene = await in_background("Laying out", partial(dropped, began[0].scene, graph.scene.centres))
            self._workspace.update(replace(graph, scene=scene), dragging=True)
            self.said.emit(HOW_TO_ADD)

    def _is_dragging(self, document: OpenDocument) -> bool:
        return self._before_drag is not None and document.earlier[-1:] == [self._before_drag[0]]
