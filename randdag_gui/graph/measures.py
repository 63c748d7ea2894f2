"""What can be read off a graph."""

import numpy as np

from randdag_gui.base.arrays import Array
from randdag_gui.base.progress import checkpoint
from randdag_gui.base.words import counted
from randdag_gui.graph.dag import Dag


def out_degrees(dag: Dag) -> Array:
    return np.diff(dag.offsets)


def tails_of(dag: Dag, edges: Array | None = None) -> Array:
    """The tail of each edge. Edges are numbered by their place in `dag.targets`."""
    if edges is None:
        return np.repeat(np.arange(dag.n), out_degrees(dag))
    return np.searchsorted(dag.offsets, edges, side="right") - 1


def find_edge(dag: Dag, tail: int, head: int) -> int | None:
    start = int(dag.offsets[tail])
    found = np.flatnonzero(dag.targets[start : dag.offsets[tail + 1]] == head)
    return start + int(found[0]) if len(found) else None


def rows_of(dag: Dag, values: Array) -> list[list[int]]:
    """One value per edge, as a list for each vertex."""
    flat, bounds = values.tolist(), dag.offsets.tolist()
    return [flat[bounds[vertex] : bounds[vertex + 1]] for vertex in range(dag.n)]


def vertex_name(dag: Dag, vertex: int) -> str:
    """A vertex with no name, or with an empty one, goes by its number from 1."""
    return (dag.names and dag.names[vertex]) or str(vertex + 1)


def summary(dag: Dag) -> str:
    return f"{counted(dag.n, 'vertex')} · {counted(dag.m, 'edge')} · {counted(len(dag.sources), 'source')}"


def find_vertex(dag: Dag, text: str) -> int | None:
    """The vertex with this name, else with this number from 1, else the first whose name holds the text."""
    names, text = dag.names or (), text.strip()
    if text in names:
        return names.index(text)
    if text.isascii() and text.isdigit() and len(text) < 10 and 1 <= int(text) <= dag.n:
        return int(text) - 1
    return next((vertex for vertex, name in enumerate(names) if text.casefold() in name.casefold()), None)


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
