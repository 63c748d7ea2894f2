"""Changes to a graph. Each gives a new graph, with no origin, and says where the vertices went."""

import itertools
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from randdag_gui.base.arrays import Array
from randdag_gui.base.errors import InputError
from randdag_gui.base.phrases import quoted
from randdag_gui.graph.dag import Dag, from_arrays, relabelled, successors_of_matrix
from randdag_gui.graph.measures import find_edge, vertex_name
from randdag_gui.graph.models import Model
from randdag_gui.graph.normal_form import CycleError, normal_form


class Edited(NamedTuple):
    """The result of an edit: the new graph, and where the old graph's vertices are in it."""

    dag: Dag
    numbers: dict[int, int]
    """The new number of each old vertex that is left. An added vertex had the number n."""


def renumbered(
    model: Model,
    successors: Sequence[Sequence[int]],
    sources: Sequence[int],
    labels: Sequence[Sequence[int]] | None,
    names: Sequence[str] | None,
) -> Edited:
    """The graph with these edges, checked, and numbered as its model demands."""
    shown = [name or str(number) for number, name in enumerate(names, 1)] if names else None
    form = normal_form(model, successors, sources, labels, shown)
    order = form.order.tolist()
    renamed = tuple(names[j] for j in order) if names and any(names) else None
    dag = from_arrays(model, form.offsets, form.targets, form.edge_labels, None, renamed)
    return Edited(dag, {old: number for number, old in enumerate(order)})


class _Edge(NamedTuple):
    head: int
    label: int
    """It counts only in a model that labels edges."""


class _Draft:
    """Out-edges as a list for each vertex, in their order."""

    def __init__(self, dag: Dag) -> None:
        self.dag, self.sources = dag, list(dag.sources)
        self.names = dict(enumerate(dag.names)) if dag.names else None
        labels = np.zeros(dag.m, np.int64) if dag.edge_labels is None else dag.edge_labels
        edges, bounds = list(map(_Edge, dag.targets.tolist(), labels.tolist())), dag.offsets.tolist()
        self.rows = {vertex: edges[bounds[vertex] : bounds[vertex + 1]] for vertex in range(dag.n)}

    def take_out(self, tail: int, head: int, repeat: int) -> _Edge | None:
        """Remove one of the edges that the graph had, if there is such a one."""
        edge = find_edge(self.dag, tail, head, repeat)
        return None if edge is None else self.rows[tail].pop(edge - int(self.dag.offsets[tail]))

    def finish(self) -> Edited:
        vertices = list(self.rows)
        place = {vertex: j for j, vertex in enumerate(vertices)}
        covered = {head for row in self.rows.values() for head, _ in row}
        sources = [
            place[v] for v in dict.fromkeys(self.sources + vertices) if v in place and v not in covered
        ]
        labels = None
        if self.dag.edge_labels is not None:  # closed up, so that they stay 1 to m
            closed = {
                old: new for new, old in enumerate(sorted(x for row in self.rows.values() for _, x in row), 1)
            }
            labels = [[closed[label] for _, label in row] for row in self.rows.values()]
        names = self.names and [self.names[vertex] for vertex in vertices]
        successors = [[place[head] for head, _ in row] for row in self.rows.values()]
        try:
            dag, numbers = renumbered(self.dag.model, successors, sources, labels, names or None)
        except CycleError as error:
            raise InputError(f"That edge is not added, since it would make a cycle: {error.cycle}.") from None
        return Edited(dag, {vertices[j]: number for j, number in numbers.items()})


def add_edge(dag: Dag, tail: int, head: int) -> Edited:
    """As its vertex's last edge. Where the model allows it, it may repeat another."""
    if head in dag.successors(tail) and not dag.model.repeats_edges:
        message = f"There already is an edge from {vertex_name(dag, tail)} to {vertex_name(dag, head)}."
        if dag.model.orders_edges:
            message += f" To repeat it, choose Edit › Same graph as › {Model.MULTI_DOAG.heading}."
        raise InputError(message)
    draft = _Draft(dag)
    draft.rows[tail].append(_Edge(head, dag.m + 1))
    return draft.finish()


def remove_edge(dag: Dag, tail: int, head: int, repeat: int = 0) -> Edited:
    """If that uncovers the head, it becomes the last source."""
    draft = _Draft(dag)
    draft.take_out(tail, head, repeat)
    return draft.finish()


def set_entry(dag: Dag, tail: int, head: int, value: int) -> Edited:
    """A number typed in the matrix of a model without ranks. An edge that had that label takes the old."""
    if not value:
        return remove_edge(dag, tail, head)
    draft = _Draft(dag)
    old = draft.take_out(tail, head, 0) or _Edge(head, dag.m + 1)
    for row in draft.rows.values():
        row[:] = [edge._replace(label=old.label) if edge.label == value else edge for edge in row]
    draft.rows[tail].append(_Edge(head, value))
    return draft.finish()


def set_rank(dag: Dag, tail: int, head: int, rank: int, repeat: int = 0) -> Edited:
    """Give an edge this rank, or add an edge with it if there is none. The vertex's others make room."""
    draft = _Draft(dag)
    edge = draft.take_out(tail, head, repeat) or _Edge(head, dag.m + 1)
    if not 1 <= rank <= (most := len(draft.rows[tail]) + 1):
        raise InputError(
            f"The rank can be at most {most:,}: that is the last edge of {vertex_name(dag, tail)}."
        )
    draft.rows[tail].insert(rank - 1, edge)
    return draft.finish()


def add_vertex(dag: Dag, parent: int | None, place: int | None = None) -> Edited:
    """As the parent's last child, or else as the last source. In a DOAG, `place` edges come before its own.

    It has no name, and so shows its number, unless that could be taken for another vertex's name.
    """
    draft = _Draft(dag)
    draft.rows[dag.n] = []
    if parent is not None:
        edges = draft.rows[parent]
        edges.insert(
            place if place is not None and dag.model.orders_edges else len(edges), _Edge(dag.n, dag.m + 1)
        )
    if draft.names:
        taken = set(draft.names.values())
        free = (name for j in itertools.count(1) if (name := f"new {j}") not in taken)
        draft.names[dag.n] = next(free) if any(map(str.isdecimal, taken)) else ""
    return draft.finish()


def rename(dag: Dag, vertex: int, name: str) -> Edited:
    """A vertex with an empty name shows its number."""
    names = list(dag.names or [""] * dag.n)
    others = names[:vertex] + names[vertex + 1 :]
    if name and name in others:
        raise InputError(f"Another vertex is already called {quoted(name)}.")
    if name.isdecimal() and "" in others:
        raise InputError(f"The name {quoted(name)} could be taken for the number of a vertex with no name.")
    if not name and any(map(str.isdecimal, others)):
        raise InputError("This vertex needs a name: its number could be taken for another vertex's name.")
    names[vertex] = name
    renamed = relabelled(dag, names=tuple(names) if any(names) else None, origin=None)
    return Edited(renamed, {same: same for same in range(dag.n)})


def remove_vertex(dag: Dag, vertex: int) -> Edited:
    if dag.n == 1:
        raise InputError("A graph needs at least one vertex.")
    draft = _Draft(dag)
    draft.sources += [edge.head for edge in draft.rows.pop(vertex)]
    for row in draft.rows.values():
        row[:] = [edge for edge in row if edge.head != vertex]
    return draft.finish()


def _shifted(items: list[int], place: int, step: int, what: str) -> list[int]:
    if not 0 <= place + step < len(items):
        raise InputError(f"This {what} is already the {'first' if step < 0 else 'last'}.")
    items.insert(place + step, items.pop(place))
    return items


def move_edge(dag: Dag, tail: int, head: int, step: int, repeat: int = 0) -> Edited:
    """Earlier or later among its vertex's edges. Labels stay in place, so edge-labelled edges swap theirs."""
    draft = _Draft(dag)
    row = draft.rows[tail]
    place = [place for place, edge in enumerate(row) if edge.head == head][repeat]
    heads = _shifted([edge.head for edge in row], place, step, "edge")
    row[:] = map(_Edge, heads, [edge.label for edge in row])
    return draft.finish()


def move_source(dag: Dag, source: int, step: int) -> Edited:
    draft = _Draft(dag)
    _shifted(draft.sources, draft.sources.index(source), step, "source")
    return draft.finish()


def with_matrix(dag: Dag, matrix: Array) -> Edited:
    """The DOAG whose edges are a typed matrix's, ordered by their entries, and renumbered if need be."""
    draft = _Draft(dag)
    draft.rows = {
        tail: [_Edge(head, 0) for head in heads] for tail, heads in enumerate(successors_of_matrix(matrix))
    }
    draft.sources = []
    return draft.finish()
