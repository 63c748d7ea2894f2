"""Works out edits of the open graph in the background, and hands them to the workspace."""

from collections.abc import Callable
from dataclasses import replace

from PySide6.QtCore import QObject, Signal

from randdag_gui.app.state.jobs import Channel, Jobs
from randdag_gui.app.state.open_graph import OpenGraph
from randdag_gui.app.state.workspace import Workspace
from randdag_gui.base.arrays import Array
from randdag_gui.drawing.marking.look import Focus
from randdag_gui.drawing.placing.moving import after_edit, drawn_orders, moved, place_among_edges
from randdag_gui.family.family import spec_like
from randdag_gui.graph import conversion, edits
from randdag_gui.graph.dag import Dag
from randdag_gui.graph.edits import Edited
from randdag_gui.graph.measures import edges_between, vertex_name
from randdag_gui.graph.models import Model
from randdag_gui.graph.theorem3 import InvalidMatrix, first_fault

MAX_VERTICES, MAX_EDGES = 1000, 25_000


def _after_edit(before: OpenGraph, edit: Edited, dropped_x: float | None) -> OpenGraph:
    scene = after_edit(before.scene, edit.dag, edit.numbers, before.view, before.by_hand, dropped_x)
    return replace(before, scene=scene, spec=spec_like(edit.dag), method=None, typed=None, edited=True)


def _renumbered(focus: Focus, edit: Edited) -> Focus:
    """The focus in the edited graph. If its edge was a repeat that is gone, the cell's first stands in."""
    kept = Focus(edit.numbers[focus.vertex], None if focus.head is None else edit.numbers[focus.head])
    repeated = kept._replace(repeat=focus.repeat)
    return kept if repeated.edge_in(edit.dag) is None else repeated


class Editor(QObject):
    """The commands that change the open graph. Each checks that it can be done, and says why if not."""

    said = Signal(str)

    def __init__(self, workspace: Workspace, jobs: Jobs, parent: QObject) -> None:
        super().__init__(parent)
        self._workspace, self._selection, self._edit = workspace, workspace.selection, Channel(jobs)
        self._edited_state: OpenGraph | None = None
        self._matrix_under_way: Array | None = None
        self._converting = False
        workspace.shown.connect(self._drop_outdated_edit)

    def _drop_outdated_edit(self) -> None:
        """After Undo, or with another graph or a pinned copy, the edit under way is of one that is gone."""
        before, now = self._edited_state, self._graph
        if before and not (
            now.identity is before.identity and now.dag is before.dag and now.typed is before.typed
        ):
            self._edit.drop()
            self._edited_state = None

    @property
    def _graph(self) -> OpenGraph:
        assert self._workspace.graph
        return self._workspace.graph

    @property
    def small_enough(self) -> bool:
        graph = self._workspace.graph
        return graph is not None and graph.dag.n <= MAX_VERTICES and graph.dag.m <= MAX_EDGES

    def ready(self, typing: bool = False) -> bool:
        """Whether an edit can start now. If the graph forbids it, the user is told why."""
        if not self.small_enough:
            self.said.emit(f"Graphs can be edited up to {MAX_VERTICES:,} vertices and {MAX_EDGES:,} edges.")
        elif not typing and self._graph.typed:
            self.said.emit("First mend the matrix, renumber it, or undo.")
        else:
            return typing or not self._edit.running
        return False

    def _apply(
        self,
        text: str,
        change: Callable[[Dag], Edited | InvalidMatrix],
        focus: Focus | None,
        dropped_x: float | None = None,
        account: Callable[[Dag], str] | None = None,
    ) -> None:
        """`text` names the step for Undo. `focus` is what to select afterwards, in the old numbers.

        `account` works out, from the graph as it was, what to tell the user afterwards.
        """
        before = self._edited_state = self._graph

        def work() -> tuple[OpenGraph, Focus | None, str]:
            result = change(before.dag)
            if isinstance(result, InvalidMatrix):
                return replace(before, typed=result), focus, ""
            renumbered = focus and _renumbered(focus, result)
            return _after_edit(before, result, dropped_x), renumbered, account(before.dag) if account else ""

        def arrive(result: tuple[OpenGraph, Focus | None, str]) -> None:
            after, selected, words = result
            self._workspace.apply_edit(text, after, selected)
            if words:
                self.said.emit(words)

        self._matrix_under_way, self._converting = None, False
        self._workspace.keep_graph()
        self._edit.run("Laying out", work, arrive, self.said.emit, self._workspace.recalled.emit)

    def change_model(self, model: Model) -> None:
        """Make it the same graph under another model. Added orders are those of the picture."""
        if self._converting:  # the user has gone on through the list of models
            self._edit.drop()
        if not self.ready():
            return
        if model is self._graph.dag.model:
            self._workspace.keep_graph()
            return
        scene = self._graph.scene
        self._apply(
            "change the model",
            lambda dag: conversion.converted(dag, model, *drawn_orders(scene)),
            self._selection.selected,
            account=lambda dag: conversion.account(dag, model),
        )
        self._converting = True

    def rename(self, vertex: int, name: str) -> None:
        """With an empty name, the vertex shows its number."""
        if not self.ready():
            return
        dag, name = self._graph.dag, name.strip()
        if name not in (vertex_name(dag, vertex), dag.names[vertex] if dag.names else ""):
            self._apply("rename a vertex", lambda dag: edits.rename(dag, vertex, name), Focus(vertex))

    def add_child(self, parent: int, scene_x: float, scene_y: float) -> None:
        """Under its parent, at this point of the scene. In a DOAG its edge takes the matching rank."""
        if self.ready():
            x = scene_y if self._graph.scene.shapes.turned else scene_x
            place = place_among_edges(self._graph.scene, parent, x)
            self._apply(
                "add a vertex", lambda dag: edits.add_vertex(dag, parent, place), Focus(self._graph.dag.n), x
            )

    def add_edge(self, tail: int, head: int) -> None:
        if self.ready():
            added = Focus(tail, head, len(edges_between(self._graph.dag, tail, head)))
            self._apply("add an edge", lambda dag: edits.add_edge(dag, tail, head), added)

    def add_vertex(self) -> None:
        """As a child of the selected vertex, or else as a new source."""
        if self.ready():
            focus = self._selection.selected
            parent = focus.vertex if focus and focus.head is None else None
            self._apply("add a vertex", lambda dag: edits.add_vertex(dag, parent), Focus(self._graph.dag.n))

    def remove(self) -> None:
        """Remove the selected vertex or edge."""
        focus = self._selection.selected
        if focus is None:
            return
        vertex, head, repeat = focus
        if head is not None and self._graph.typed:
            self.type_entry(vertex, head, 0)
        elif not self.ready():
            return
        elif head is None:
            self._apply("remove a vertex", lambda dag: edits.remove_vertex(dag, vertex), None)
        elif focus.edge_in(self._graph.dag) is not None:
            self._apply("remove an edge", lambda dag: edits.remove_edge(dag, vertex, head, repeat), None)

    def move_in_order(self, step: int) -> None:
        """Move the selected edge or source earlier (−1) or later (1) among its like."""
        focus = self._selection.selected
        if focus is None or not self.ready():
            return
        model, (vertex, head, repeat) = self._graph.dag.model, focus
        if not model.orders_sources:
            self.said.emit(f"In a {model.noun}, neither edges nor sources have an order.")
        elif head is not None and (edge := focus.edge_in(self._graph.dag)) is not None:
            if edge + step in edges_between(self._graph.dag, vertex, head):
                self._pass_repeats(focus._replace(repeat=repeat + step))
            else:
                self._apply(
                    "move an edge", lambda dag: edits.move_edge(dag, vertex, head, step, repeat), focus
                )
        elif head is None and vertex in self._graph.dag.sources:
            self._apply("move a source", lambda dag: edits.move_source(dag, vertex, step), focus)
        else:
            self.said.emit("Select an edge or a source to move it in its order.")

    def _pass_repeats(self, focus: Focus) -> None:
        """An edge that moves past its own repeats alone takes the selection along, and changes nothing."""
        self._selection.select(focus)
        self.said.emit("The edge has only passed edges with the same ends, so the graph is the same.")

    def _type_rank(self, tail: int, head: int, rank: int) -> None:
        """For the cell's selected edge, or for a new one if the cell is empty. With 0, the edge goes."""
        dag, selected, cell = self._graph.dag, self._selection.selected, Focus(tail, head)
        focus = selected if selected and selected.ends == cell.ends else cell
        edge, alike, text = focus.edge_in(dag), edges_between(dag, tail, head), "type in the matrix"
        if not rank:
            if edge is not None:
                self._apply(text, lambda dag: edits.remove_edge(dag, tail, head, focus.repeat), cell)
            return
        place = int(dag.offsets[tail]) + rank - 1
        others = alike if edge is None else alike[alike != edge] - (alike[alike != edge] > edge)
        after = cell._replace(repeat=int((others < place).sum()))
        if edge is None or place - edge != after.repeat - focus.repeat:
            self._apply(text, lambda dag: edits.set_rank(dag, tail, head, rank, focus.repeat), after)
        elif place != edge:
            self._pass_repeats(after)

    def type_entry(self, tail: int, head: int, value: int) -> None:
        """Put a number into a cell of the matrix. A DOAG's matrix may be left invalid for a while."""
        if not self.ready(typing=True):
            return
        graph, focus = self._graph, Focus(tail, head)
        if graph.dag.model.repeats_edges:
            if self.ready():
                self._type_rank(tail, head, value)
            return
        if not graph.dag.model.orders_edges:
            if self.ready():
                self._apply("type in the matrix", lambda dag: edits.set_entry(dag, tail, head, value), focus)
            return
        if self._edit.running:  # a keystroke may come before the last one's layout is done
            base = self._matrix_under_way
        else:
            base = graph.typed.matrix if graph.typed else graph.dag.matrix()
        if base is None or base[tail, head] == value:
            return
        matrix = base.astype(int)
        matrix[tail, head] = value

        def change(dag: Dag) -> Edited | InvalidMatrix:
            fault = first_fault(matrix)
            return InvalidMatrix(matrix, fault) if fault else edits.with_matrix(dag, matrix)

        self._apply("type in the matrix", change, focus)
        self._matrix_under_way = matrix

    def renumber(self) -> None:
        """Take the graph that an invalid typed matrix describes, in canonical order."""
        if self._workspace.graph and (typed := self._graph.typed):
            self._apply("renumber", lambda dag: edits.with_matrix(dag, typed.matrix), None)

    def drag_vertex(self, vertex: int, dx: float, dy: float) -> None:
        scene = self._workspace.scene
        if scene is None or vertex >= scene.dag.n or self._edit.running:
            return
        centres = scene.centres.copy()
        centres[vertex] += (dx, dy)
        self._workspace.drag_to(moved(scene, centres))
