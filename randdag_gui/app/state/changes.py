"""What each editing command makes of an open graph. These functions run in the background, and touch nothing.

Each raises InputError, with the reason, if it cannot be done.
"""

from dataclasses import replace
from typing import NamedTuple

from randdag_gui.app.state.open_graph import OpenGraph
from randdag_gui.base.errors import InputError, LimitError
from randdag_gui.drawing.marking.look import Focus
from randdag_gui.drawing.placing.moving import after_edit, drawn_orders, place_among_edges
from randdag_gui.drawing.view_options import Layout
from randdag_gui.family.family import spec_like
from randdag_gui.graph import conversion, edits
from randdag_gui.graph.dag import Dag
from randdag_gui.graph.edits import Edited
from randdag_gui.graph.measures import edges_between, vertex_name
from randdag_gui.graph.models import Model
from randdag_gui.graph.theorem3 import InvalidMatrix, first_fault

MOST_EDITED_VERTICES, MOST_EDITED_EDGES = 1000, 25_000
_RISEN = "New sources go to the top row. If that tangles the picture, take View › Lay out again."


class Outcome(NamedTuple):
    """The graph after a command, and what to tell the user about it."""

    graph: OpenGraph
    remark: str = ""


def small_enough(dag: Dag) -> bool:
    return dag.n <= MOST_EDITED_VERTICES and dag.m <= MOST_EDITED_EDGES


def editable_dag(graph: OpenGraph, typing: bool = False) -> Dag:
    """The graph's `Dag`, if it may be edited. While a typed matrix is invalid, only more `typing` may."""
    if not small_enough(graph.dag):
        raise LimitError(
            f"Graphs can be edited up to {MOST_EDITED_VERTICES:,} vertices and {MOST_EDITED_EDGES:,} edges."
        )
    if graph.typed and not typing:
        raise InputError("First mend the matrix, renumber it, or undo.")
    return graph.dag


def _after(before: OpenGraph, edit: Edited, focus: Focus | None, dropped_x: float | None = None) -> Outcome:
    """`focus` is what to select afterwards, in the old numbers."""
    scene = after_edit(before.scene, edit.dag, edit.numbers, before.view.options, dropped_x)
    ids = before.ids_after(edit.numbers, edit.dag.n)
    graph = replace(
        before, scene=scene, spec=spec_like(edit.dag), method=None, typed=None, edited=True, ids=ids
    )
    graph = graph.with_view(selected=focus and _renumbered(focus, edit), part=None, step=0)
    return Outcome(graph, _RISEN if _has_risen(before, edit) else "")


def _has_risen(before: OpenGraph, edit: Edited) -> bool:
    """Whether a vertex with edges has lost its last parent, and has been pulled up among the sources."""
    old = before.dag
    if not edit.dag.model.orders_sources or before.scene.layout == Layout.ARCS:
        return False
    inner = {edit.numbers.get(vertex) for vertex in set(range(old.n)).difference(old.sources)}
    return any(edit.dag.successors(vertex) for vertex in edit.dag.sources if vertex in inner)


def _renumbered(focus: Focus, edit: Edited) -> Focus:
    """The focus in the edited graph. If its edge was a repeat that is gone, the cell's first stands in."""
    kept = Focus(edit.numbers[focus.vertex], None if focus.head is None else edit.numbers[focus.head])
    repeated = kept._replace(repeat=focus.repeat)
    return kept if repeated.edge_in(edit.dag) is None else repeated


def change_model(graph: OpenGraph, model: Model) -> Outcome:
    """Make it the same graph under another model. Added orders are those of the picture."""
    dag = editable_dag(graph)
    if model is dag.model:
        return Outcome(graph)
    edit = conversion.converted(dag, model, *drawn_orders(graph.scene))
    return _after(graph, edit, graph.view.selected)._replace(remark=conversion.account(dag, model))


def selected_vertex(graph: OpenGraph, purpose: str) -> int:
    focus = graph.view.selected
    if focus is None or focus.head is not None:
        raise InputError(f"Select a vertex to {purpose}.")
    return focus.vertex


def rename(graph: OpenGraph, name: str) -> Outcome:
    """Name the selected vertex. With an empty name, it shows its number."""
    dag, vertex, name = editable_dag(graph), selected_vertex(graph, "name it"), name.strip()
    if name in (vertex_name(dag, vertex), dag.names[vertex] if dag.names else ""):
        return Outcome(graph)
    return _after(graph, edits.rename(dag, vertex, name), Focus(vertex))


def add_child(graph: OpenGraph, parent: int, point: tuple[float, float]) -> Outcome:
    """Under its parent, at this point of the scene. In a DOAG its edge takes the matching rank."""
    dag, x = editable_dag(graph), point[1 if graph.scene.shapes.turned else 0]
    edit = edits.add_vertex(dag, parent, place_among_edges(graph.scene, parent, x))
    return _after(graph, edit, Focus(dag.n), x)


def add_edge(graph: OpenGraph, tail: int, head: int) -> Outcome:
    dag = editable_dag(graph)
    return _after(
        graph, edits.add_edge(dag, tail, head), Focus(tail, head, len(edges_between(dag, tail, head)))
    )


def add_vertex(graph: OpenGraph) -> Outcome:
    """As a child of the selected vertex, or else as a new source."""
    dag, focus = editable_dag(graph), graph.view.selected
    parent = focus.vertex if focus and focus.head is None else None
    return _after(graph, edits.add_vertex(dag, parent), Focus(dag.n))


def remove(graph: OpenGraph) -> Outcome:
    """Remove the selected vertex or edge."""
    if (focus := graph.view.selected) is None:
        raise InputError("Select a vertex or an edge to remove it.")
    vertex, head, repeat = focus
    if head is not None and graph.typed:
        return type_entry(graph, vertex, head, 0)
    dag = editable_dag(graph)
    if head is None:
        return _after(graph, edits.remove_vertex(dag, vertex), None)
    if focus.edge_in(dag) is None:
        return Outcome(graph)
    return _after(graph, edits.remove_edge(dag, vertex, head, repeat), None)


def move_in_order(graph: OpenGraph, step: int) -> Outcome:
    """Move the selected edge or source earlier (−1) or later (1) among its like."""
    dag, focus = editable_dag(graph), graph.view.selected
    if not dag.model.orders_sources:
        raise InputError(f"In a {dag.model.noun}, neither edges nor sources have an order.")
    if focus and focus.head is not None and (edge := focus.edge_in(dag)) is not None:
        if edge + step in edges_between(dag, focus.vertex, focus.head):
            return _past_repeats(graph, focus._replace(repeat=focus.repeat + step))
        return _after(graph, edits.move_edge(dag, focus.vertex, focus.head, step, focus.repeat), focus)
    if focus and focus.head is None and focus.vertex in dag.sources:
        return _after(graph, edits.move_source(dag, focus.vertex, step), focus)
    raise InputError("Select an edge or a source to move it in its order.")


def _past_repeats(graph: OpenGraph, focus: Focus) -> Outcome:
    """An edge that moves past its own repeats alone takes the selection along, and changes nothing."""
    remark = "The edge has only passed edges with the same ends, so the graph is the same."
    return Outcome(graph.with_view(selected=focus), remark)


def _type_rank(graph: OpenGraph, tail: int, head: int, rank: int) -> Outcome:
    """For the cell's selected edge, or for a new one if the cell is empty. With 0, the edge goes."""
    dag, selected, cell = editable_dag(graph), graph.view.selected, Focus(tail, head)
    focus = selected if selected and selected.ends == cell.ends else cell
    edge, alike = focus.edge_in(dag), edges_between(dag, tail, head)
    if not rank:
        if edge is None:
            return Outcome(graph)
        return _after(graph, edits.remove_edge(dag, tail, head, focus.repeat), cell)
    place = int(dag.offsets[tail]) + rank - 1
    others = alike if edge is None else alike[alike != edge] - (alike[alike != edge] > edge)
    after = cell._replace(repeat=int((others < place).sum()))
    if edge is None or place - edge != after.repeat - focus.repeat:
        return _after(graph, edits.set_rank(dag, tail, head, rank, focus.repeat), after)
    return Outcome(graph) if place == edge else _past_repeats(graph, after)


def type_entry(graph: OpenGraph, tail: int, head: int, value: int) -> Outcome:
    """Put a number into a cell of the matrix. A DOAG's matrix may be left invalid for a while."""
    model, focus = graph.dag.model, Focus(tail, head)
    if model.repeats_edges:
        return _type_rank(graph, tail, head, value)
    if not model.orders_edges:
        return _after(graph, edits.set_entry(editable_dag(graph), tail, head, value), focus)
    dag = editable_dag(graph, typing=True)
    matrix = (graph.typed.matrix if graph.typed else dag.matrix()).astype(int)
    if matrix[tail, head] == value:
        return Outcome(graph)
    matrix[tail, head] = value
    if fault := first_fault(matrix):
        return Outcome(
            replace(graph, typed=InvalidMatrix(matrix, fault), edited=True).with_view(selected=focus)
        )
    return _after(graph, edits.with_matrix(dag, matrix), focus)


def renumber(graph: OpenGraph) -> Outcome:
    """Take the graph that an invalid typed matrix describes, in canonical order."""
    if graph.typed is None:
        return Outcome(graph)
    return _after(graph, edits.with_matrix(graph.dag, graph.typed.matrix), None)
