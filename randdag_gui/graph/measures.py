"""What can be read off a graph."""

import numpy as np

from randdag_gui.base.arrays import Array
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
    return str(vertex + 1) if dag.names is None else dag.names[vertex]


def summary(dag: Dag) -> str:
    return f"{counted(dag.n, 'vertex')} · {counted(dag.m, 'edge')} · {counted(len(dag.sources), 'source')}"
