"""What lies under a vertex, over it, or between two, and a part as a graph of its own."""

from collections.abc import Iterator

import numpy as np

from randdag_gui.base.arrays import Array, offsets_of
from randdag_gui.base.errors import InputError
from randdag_gui.base.phrases import quoted
from randdag_gui.base.progress import checkpoint
from randdag_gui.graph.dag import Dag, from_arrays
from randdag_gui.graph.decomposition import EDGES_AT_ONCE
from randdag_gui.graph.measures import tails_of, vertex_name
from randdag_gui.graph.normal_form import target_type
from randdag_gui.graph.part import Part
from randdag_gui.graph.staircase import Staircase


def vertex_in_words(dag: Dag, vertex: int) -> str:
    """As in "vertex 4", or its name in quotes."""
    return quoted(dag.names[vertex]) if dag.names and dag.names[vertex] else f"vertex {vertex + 1}"


def rows_in_turn(dag: Dag, vertices: Array | range) -> Iterator[tuple[int, int, Array]]:
    """Each vertex with the place of its first edge and its children. The loop can be cancelled."""
    bounds, targets = dag.offsets.tolist(), dag.targets
    for vertex in np.asarray(vertices).tolist():
        checkpoint()
        yield vertex, bounds[vertex], targets[bounds[vertex] : bounds[vertex + 1]]


def parents(dag: Dag, vertex: int) -> Array:
    """In increasing order, each once."""
    edges = [np.zeros(0, np.int64)]
    for start in range(0, dag.m, EDGES_AT_ONCE):
        checkpoint()
        edges.append(start + np.flatnonzero(dag.targets[start : start + EDGES_AT_ONCE] == vertex))
    return np.unique(tails_of(dag, np.concatenate(edges)))


def descendants(dag: Dag, vertex: int) -> Part:
    """The vertex, with all that can be reached from it."""
    return Part(f"{vertex_in_words(dag, vertex)} and its descendants", np.flatnonzero(_under(dag, vertex)))


def ancestors(dag: Dag, vertex: int) -> Part:
    """The vertex, with all from which it can be reached."""
    return Part(f"{vertex_in_words(dag, vertex)} and its ancestors", np.flatnonzero(_over(dag, vertex)))


def paths_between(dag: Dag, first: int, second: int) -> Part:
    """All that lies on a path from one of the two vertices to the other."""
    if first == second:
        raise InputError(f"Both ends are {vertex_in_words(dag, first)}. Choose two different vertices.")
    for start, end in ((first, second), (second, first)):
        if (under := _under(dag, start))[end]:
            title = f"the paths from {vertex_in_words(dag, start)} to {vertex_in_words(dag, end)}"
            return Part(title, np.flatnonzero(under & _over(dag, end)))
    ends = f"{vertex_in_words(dag, first)} and {vertex_in_words(dag, second)}"
    raise InputError(f"There is no path between {ends}, in either direction.")


def _under(dag: Dag, vertex: int) -> Array:
    reached, queue = np.zeros(dag.n, bool), [vertex]
    reached[vertex] = True
    offsets, targets = dag.offsets, dag.targets
    for tail in queue:
        checkpoint()
        children = targets[offsets[tail] : offsets[tail + 1]]
        fresh = children[~reached[children]]
        reached[fresh] = True
        queue += fresh.tolist()
    return reached


def _over(dag: Dag, vertex: int) -> Array:
    """One sweep from the sinks upwards, which spares a reversed copy of the edges."""
    reaches = np.zeros(dag.n, bool)
    reaches[vertex] = True
    # Canonical numbers already put every vertex before its children.
    order = np.arange(vertex) if dag.model.orders_sources else Staircase.of(dag).order
    for tail, _, children in rows_in_turn(dag, order[::-1]):
        reaches[tail] |= reaches[children].any()
    return reaches


def subgraph(dag: Dag, part: Part) -> Dag:
    """The part as a graph of the same model. Each vertex keeps its name, or has its old number as its name.

    Out-edges keep their order, sources are ordered by their old numbers, and edge labels close up.
    """
    numbers: Array = np.zeros(dag.n, target_type(len(part.vertices)))
    numbers[part.vertices] = np.arange(len(part.vertices))
    piece = _copied(dag, part, part.vertices, numbers)
    if not dag.model.orders_sources:
        return piece
    order = part.vertices[Staircase.of(piece).order]
    del piece  # on a dense graph, each copy is hundreds of megabytes
    numbers[order] = np.arange(len(order))
    return _copied(dag, part, order, numbers)


def _kept_edges(dag: Dag, part: Part, order: Array) -> Iterator[Array]:
    """For each of these vertices, the places in `dag.targets` of its edges that are in the part."""
    inside = np.zeros(dag.n, bool)
    inside[part.vertices] = True
    for _, start, children in rows_in_turn(dag, order):
        if part.edges is None:
            yield start + np.flatnonzero(inside[children])
        else:
            yield part.edges[slice(*np.searchsorted(part.edges, (start, start + len(children))))]


def _copied(dag: Dag, part: Part, order: Array, numbers: Array) -> Dag:
    """The part with its vertices in this order. `numbers` gives each old vertex's new number."""
    offsets = offsets_of([len(edges) for edges in _kept_edges(dag, part, order)])
    targets, old_labels = np.empty(offsets[-1], numbers.dtype), dag.edge_labels
    labels = np.empty(0 if old_labels is None else offsets[-1], np.int64)
    for vertex, edges in enumerate(_kept_edges(dag, part, order)):
        row = slice(offsets[vertex], offsets[vertex + 1])
        targets[row] = numbers[dag.targets[edges]]
        if old_labels is not None:
            labels[row] = old_labels[edges]
    names = tuple(vertex_name(dag, vertex) for vertex in order.tolist())
    closed = None if old_labels is None else _closed_up(labels, dag.m)
    return from_arrays(dag.model, offsets, targets, closed, None, names)


def _closed_up(labels: Array, most: int) -> Array:
    """Replace each label by its rank among them, from 1."""
    used = np.zeros(most + 1, bool)
    used[labels] = True
    checkpoint()
    return np.cumsum(used)[labels]
