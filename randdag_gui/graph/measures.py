"""What can be read off a graph."""

import numpy as np

from randdag_gui.base.arrays import Array, offsets_of, ranges
from randdag_gui.base.phrases import counted
from randdag_gui.base.progress import checkpoint
from randdag_gui.graph.dag import Dag

EdgeKey = tuple[int, int, int]
"""Names an edge by its tail, its head, and how many edges with the same ends come before it."""


def out_degrees(dag: Dag) -> Array:
    return np.diff(dag.offsets)


def tails_of(dag: Dag, edges: Array | None = None) -> Array:
    """The tail of each edge. Edges are numbered by their place in `dag.targets`."""
    if edges is None:
        return np.repeat(np.arange(dag.n), out_degrees(dag))
    return np.searchsorted(dag.offsets, edges, side="right") - 1


def edges_between(dag: Dag, tail: int, head: int) -> Array:
    """In the order of their ranks. There can be several only in a model that repeats edges."""
    start = int(dag.offsets[tail])
    return start + np.flatnonzero(dag.targets[start : dag.offsets[tail + 1]] == head)


def find_edge(dag: Dag, tail: int, head: int, repeat: int = 0) -> int | None:
    """The edge that has `repeat` others with the same ends before it."""
    found = edges_between(dag, tail, head)
    return int(found[repeat]) if repeat < len(found) else None


def with_siblings(dag: Dag, edges: Array) -> Array:
    """All the out-edges of these edges' tails, in increasing order."""
    tails = np.unique(tails_of(dag, edges))
    return ranges(dag.offsets[tails], dag.offsets[tails + 1] - dag.offsets[tails])


def places_among_equals(keys: Array) -> tuple[Array, Array]:
    """For each key, how many equal ones come before it, and how many there are in all."""
    _, groups, counts = np.unique(keys, return_inverse=True, return_counts=True)
    order, places = np.argsort(groups, kind="stable"), np.empty(len(keys), np.int64)
    places[order] = np.arange(len(keys)) - offsets_of(counts)[groups[order]]
    return places, counts[groups]


def repeats_of(dag: Dag, edges: Array) -> tuple[Array, Array]:
    """For each of these edges, how many with the same ends come before it, and how many there are in all."""
    if not (dag.model.repeats_edges and len(edges)):
        return np.zeros(len(edges), np.int64), np.ones(len(edges), np.int64)
    every = with_siblings(dag, edges)
    repeats, counts = places_among_equals(tails_of(dag, every) * dag.n + dag.targets[every])
    asked = np.searchsorted(every, edges)
    return repeats[asked], counts[asked]


def edge_keys(dag: Dag, edges: Array) -> list[EdgeKey]:
    columns = tails_of(dag, edges), dag.targets[edges], repeats_of(dag, edges)[0]
    return list(zip(*(column.tolist() for column in columns), strict=True))


def repeated_edges(dag: Dag) -> Array:
    """The edges that have the same ends as an earlier one."""
    if not dag.model.repeats_edges:
        return np.zeros(0, np.int64)
    return np.flatnonzero(repeats_of(dag, np.arange(dag.m))[0])


def rows_of(dag: Dag, values: Array) -> list[list[int]]:
    """One value per edge, as a list for each vertex."""
    flat, bounds = values.tolist(), dag.offsets.tolist()
    return [flat[bounds[vertex] : bounds[vertex + 1]] for vertex in range(dag.n)]


def vertex_name(dag: Dag, vertex: int) -> str:
    """A vertex with no name, or with an empty one, goes by its number from 1."""
    return (dag.names and dag.names[vertex]) or str(vertex + 1)


def summary(dag: Dag) -> str:
    return f"{counted(dag.n, 'vertex')} · {counted(dag.m, 'edge')} · {counted(len(dag.sources), 'source')}"


def find_vertices(dag: Dag, text: str) -> list[int]:
    """Those with this name, then the one with this number from 1, then those whose names hold the text."""
    names, text = dag.names or (), text.strip()
    found = [vertex for vertex, name in enumerate(names) if name == text]
    if text.isascii() and text.isdigit() and len(text) < 10 and 1 <= int(text) <= dag.n:
        found.append(int(text) - 1)
    folded = text.casefold()
    found += [vertex for vertex, name in enumerate(names) if folded in name.casefold()]
    return list(dict.fromkeys(found))


def components(dag: Dag) -> list[list[int]]:
    """The vertices of each piece of the graph, when the edges' directions are ignored."""
    pieces = {vertex: [vertex] for vertex in range(dag.n)}
    piece_of, bounds, targets = np.arange(dag.n), dag.offsets.tolist(), dag.targets
    for tail in range(dag.n):
        if len(pieces) == 1:
            break
        checkpoint()
        met, own = piece_of[targets[bounds[tail] : bounds[tail + 1]]], int(piece_of[tail])
        for other in set(met[met != own].tolist()):
            if len(pieces[other]) > len(pieces[own]):  # the smaller piece is the one to be renumbered
                own, other = other, own
            piece_of[pieces[other]] = own
            pieces[own] += pieces.pop(other)
    return list(pieces.values())


def is_connected(dag: Dag) -> bool:
    return len(components(dag)) == 1
