"""Gives the commands that change the open graph to the workspace's queue."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

import numpy as np
from PySide6.QtCore import QObject, Signal

from randdag_gui.app.state import changes
from randdag_gui.app.state.changes import Outcome
from randdag_gui.app.state.command_queue import Kind, in_background
from randdag_gui.app.state.open_document import OpenDocument
from randdag_gui.app.state.open_graph import OpenGraph
from randdag_gui.app.state.workspace import Workspace
from randdag_gui.base.errors import InputError
from randdag_gui.drawing.placing.moving import moved
from randdag_gui.graph.dag import Dag
from randdag_gui.graph.models import Model

HOW_TO_ADD = "Shift+drag from a vertex to another adds an edge, and to empty space adds a child."

Seen = tuple[OpenDocument, OpenGraph]
"""A document, and the state of it in which the user chose some vertices."""


class Editor(QObject):
    """A command that names vertices means those on screen, whatever the commands before it make of them."""

    said = Signal(str)

    def __init__(self, workspace: Workspace, parent: QObject) -> None:
        super().__init__(parent)
        self._workspace = workspace
        self._before_drag: tuple[OpenGraph, list[OpenGraph]] | None = None
        """The state in which the present drag began, and what Redo had to bring back then."""

    @property
    def small_enough(self) -> bool:
        graph = self._workspace.graph
        return graph is not None and changes.small_enough(graph.dag)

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

    def rename(self, vertex: int, name: str, seen: Seen | None = None) -> None:
        self._give(partial(self._apply, partial(changes.rename, name=name)), vertex, seen=seen)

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

    def _give(self, command: Callable[..., object], *vertices: int, seen: Seen | None = None) -> None:
        """In its turn, the command gets the open document and the numbers that the vertices have then."""
        workspace = self._workspace
        on_screen, state = seen or (workspace.document, workspace.graph)

        def in_turn(document: OpenDocument) -> object:
            if not (vertices and on_screen and state):
                return command(document)
            numbers = [on_screen.graph.number_of(vertex, state) for vertex in vertices]
            if None in numbers:
                raise InputError("An earlier command has removed that vertex.")
            workspace.show(on_screen)
            return command(on_screen, *numbers)

        workspace.give(Kind.EDIT, in_turn)

    def _edit(self, change: Callable[..., Outcome], *vertices: int) -> None:
        self._give(partial(self._apply, change), *vertices)

    async def _apply(self, change: Callable[..., Outcome], document: OpenDocument, *vertices: int) -> None:
        before = document.graph
        after, remark = await in_background("Editing", partial(change, before, *vertices))
        if after.dag is before.dag and after.typed is before.typed:
            self._workspace.update(after)
        else:
            self._workspace.push(after)
        if remark:
            self.said.emit(remark)

    def drag_vertex(self, vertex: int, dx: float, dy: float) -> None:
        """The whole drag, up to `end_drag`, is undone as one."""

        def drag(document: OpenDocument, number: int) -> None:
            graph = document.graph
            if not self._is_dragging(document):
                self._before_drag, document.undone = (graph, document.undone), []
                document.earlier.append(graph)
            centres = graph.scene.centres.copy()
            centres[number] += (dx, dy)
            dragged = replace(graph, scene=moved(graph.scene, centres), by_hand=True)
            self._workspace.update(dragged, dragging=True)

        self._give(drag, vertex)

    def end_drag(self) -> None:
        def end(document: OpenDocument) -> None:
            if self._before_drag and self._is_dragging(document):
                before, undone = self._before_drag
                if np.allclose(before.scene.centres, document.graph.scene.centres):  # it was called off
                    document.undone = undone
                    self._workspace.update(document.earlier.pop().seen_as(document.graph))
                elif changes.small_enough(before.dag):
                    self.said.emit(HOW_TO_ADD)
            self._before_drag = None

        self._give(end)

    def _is_dragging(self, document: OpenDocument) -> bool:
        return self._before_drag is not None and document.earlier[-1:] == [self._before_drag[0]]
