"""A first row for each vertex."""

from typing import NamedTuple

import numpy as np

from randdag_gui.base.arrays import Array, offsets_of
from randdag_gui.base.progress import checkpoint
from randdag_gui.graph.dag import Dag
from randdag_gui.graph.measures import tails_of
from randdag_gui.graph.staircase import Staircase

_ROUNDS = 4


class Neighbours(NamedTuple):
    """Each vertex's parents and children, by the edges that are drawn."""

    parents: list[list[int]]
    children: list[list[int]]

    @classmethod
    def of(cls, dag: Dag, edges: Array) -> "Neighbours":
        made = cls([[] for _ in range(dag.n)], [[] for _ in range(dag.n)])
        for tail, head in zip(tails_of(dag, edges).tolist(), dag.targets[edges].tolist(), strict=True):
            checkpoint()
            made.children[tail].append(head)
            made.parents[head].append(tail)
        return made


def short_edge_levels(dag: Dag, staircase: Staircase, neighbours: Neighbours) -> Array:
    """Rows that keep the edges short. Ordered sources stay on the first; others sink to their children.

    Each vertex starts at its depth. Then, in turn, all sink and all rise as far as that stretches no more
    edges than it shortens.
    """
    levels, order = staircase.depths().tolist(), staircase.order.tolist()
    free = order[len(dag.sources) :] if dag.model.orders_sources else order
    parents, children = neighbours
    for _ in range(_ROUNDS):
        for vertex in reversed(free):
            checkpoint()
            if children[vertex] and len(parents[vertex]) <= len(children[vertex]):
                levels[vertex] = min(levels[child] for child in children[vertex]) - 1
        for vertex in free:
            checkpoint()
            if parents[vertex] and len(children[vertex]) <= len(parents[vertex]):
                levels[vertex] = max(levels[parent] for parent in parents[vertex]) + 1
    return np.array(levels)


def parts_of(dag: Dag, neighbours: Neighbours) -> Array:
    """The number of each vertex's component. Ordered sources share a row, so they make the graph one part."""
    if dag.model.orders_sources:
        return np.zeros(dag.n, np.int64)
    parts, count = [-1] * dag.n, 0
    for first in range(dag.n):
        if parts[first] >= 0:
            continue
        parts[first], waiting = count, [first]
        while waiting:
            checkpoint()
            vertex = waiting.pop()
            for other in (*neighbours.parents[vertex], *neighbours.children[vertex]):
                if parts[other] < 0:
                    parts[other] = count
                    waiting.append(other)
        count += 1
    return np.array(parts)


def stacked(levels: Array, parts: Array) -> Array:
    """The same rows with none empty, and with each part under the one before, so that they cannot meet."""
    return np.unique(parts * (levels.max() + 1) + levels, return_inverse=True)[1]


def first_rows(levels: Array, parts: Array) -> Array:
    """Of stacked levels: where each part starts, then where the last ends."""
    return offsets_of(np.bincount(parts[np.unique(levels, return_index=True)[1]]))
