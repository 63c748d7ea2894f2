"""The canonical decomposition (Pépin–Viola §2.1), on out-edges held as compact arrays."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from randdag_gui.base.arrays import Array
from randdag_gui.base.progress import checkpoint

# Below this out-degree a Python loop beats the overhead of NumPy's calls.
_SHORT_ROW = 32
EDGES_AT_ONCE = 1 << 20
"""A pass over all the edges can be cancelled after so many."""


class Removal(NamedTuple):
    """One step of the decomposition: the source that is taken away, and the new sources that it leaves."""

    vertex: int
    uncovered: list[int]
    """The children that have just become sources, in the order of the vertex's last edges to them."""


def in_degrees(n: int, targets: Array) -> Array:
    degrees = np.zeros(n, np.int64)
    for start in range(0, len(targets), EDGES_AT_ONCE):
        checkpoint()
        degrees += np.bincount(targets[start : start + EDGES_AT_ONCE], minlength=n)
    return degrees


def removals(offsets: Array, targets: Array, sources: Sequence[int]) -> Iterator[Removal]:
    """Remove the first source again and again. Vertices on or under a cycle are never reached."""
    waiting = in_degrees(len(offsets) - 1, targets)
    # A memoryview reads and writes single entries several times faster than its array does.
    bounds, heads, counts = offsets.tolist(), np.ascontiguousarray(targets).data, waiting.data
    queue = list(sources)
    for position, vertex in enumerate(queue):
        if position % 64 == 63:
            checkpoint()
        start, end = bounds[vertex], bounds[vertex + 1]
        if end - start < _SHORT_ROW:
            uncovered = []
            for child in heads[start:end]:
                counts[child] -= 1
                if not counts[child]:
                    uncovered.append(child)
        else:
            children = targets[start:end].astype(np.intp)
            np.subtract.at(waiting, children, 1)
            # A child that is named several times joins the queue with its last edge.
            uncovered = list(dict.fromkeys(children[waiting[children] == 0].tolist()[::-1]))[::-1]
        queue += uncovered
        yield Removal(vertex, uncovered)


def find_cycle(offsets: Array, targets: Array, stuck: Array) -> list[int]:
    """A cycle, with its first vertex repeated last. `stuck` marks the vertices that were never removed."""
    tails = np.repeat(np.arange(len(stuck)), np.diff(offsets))
    parent = np.zeros(len(stuck), np.int64)
    parent[targets[stuck[tails]]] = tails[stuck[tails]]
    # Every stuck vertex has a stuck parent, so walking upwards must close a loop.
    seen: dict[int, int] = {}
    vertex = int(np.argmax(stuck))
    while vertex not in seen:
        seen[vertex] = len(seen)
        vertex = int(parent[vertex])
    cycle = list(seen)[seen[vertex] :][::-1]
    first = cycle.index(min(cycle))
    return cycle[first:] + cycle[: first + 1]
