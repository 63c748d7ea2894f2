"""Our own layered layout. It takes time near-linear in the number of vertices and lanes."""

import numpy as np

from randdag_gui.base.arrays import Array
from randdag_gui.base.progress import checkpoint
from randdag_gui.drawing.placing.layering import MANY_VERTICES, Layering
from randdag_gui.graph.dag import Dag
from randdag_gui.graph.measures import tails_of
from randdag_gui.graph.staircase import Staircase

_FEW_LINKS = 260
"""Up to here, several starts are tried and the one with the fewest crossings is kept."""


def compact_levels(dag: Dag, staircase: Staircase, edges: Array) -> Array:
    """Each vertex's row: its depth, or lower where that shortens more edges than it stretches."""
    levels = staircase.depths().tolist()
    children: list[list[int]] = [[] for _ in levels]
    for tail, head in zip(tails_of(dag, edges).tolist(), dag.targets[edges].tolist(), strict=True):
        children[tail].append(head)
    parents = np.bincount(dag.targets[edges], minlength=dag.n).tolist()
    for vertex in staircase.order[::-1].tolist():
        if 0 < parents[vertex] < len(children[vertex]):
            levels[vertex] = min(levels[child] for child in children[vertex]) - 1
    return np.array(levels)


def place(layering: Layering, staircase: Staircase) -> Array:
    """The x of each item."""
    small = len(layering.upper) <= _FEW_LINKS and layering.dag.n < MANY_VERTICES
    starts = [_tree_places(layering, staircase)]
    if small:
        generator = np.random.default_rng(0)
        starts += [generator.normal(0, 100, layering.dag.n) for _ in range(7)]
    results = [_untangle(layering, start) for start in starts]
    best = min(results, key=lambda x: _crossings(layering, x)) if small else results[0]
    return layering.relax(best, 40 if small else 4)


def _tree_places(layering: Layering, staircase: Staircase) -> Array:
    """The edges on the staircase form a forest. Draw it tidily, in order: a start with no crossing in it."""
    parents = (staircase.lowest - 1).tolist()
    own = layering.room[staircase.order].tolist()
    below = [0.0] * (len(parents) + 1)  # the last entry serves the root, −1
    for row in reversed(range(len(parents))):
        below[parents[row]] += max(own[row], below[row])
    x, free = [0.0] * len(parents), [0.0] * (len(parents) + 1)
    for row, parent in enumerate(parents):
        width = max(own[row], below[row])
        x[row] = free[parent] + width / 2
        free[row] = x[row] - below[row] / 2
        free[parent] += width
    return np.array(x)[staircase.position]


def _untangle(layering: Layering, x: Array) -> Array:
    """Move vertices towards their neighbours, lay the edges straight between them, and make room."""
    n, tails, heads, ports = layering.dag.n, layering.tails, layering.heads, layering.ports
    weights = 1 / layering.spans
    total = np.bincount(tails, weights, n) + np.bincount(heads, weights, n) + 0.3
    for _ in range(12 if len(layering.levels) < 100_000 else 5):
        checkpoint("Laying out")
        x = 0.85 * (x[:n] - x[:n].mean())  # draws separate components together
        for _ in range(3):
            pull = np.bincount(heads, weights * (x[tails] + 3 * ports), n)
            x = (pull + np.bincount(tails, weights * (x[heads] - 3 * ports), n) + 0.3 * x) / total
        x = _with_straight_lanes(layering, x)
    if n >= MANY_VERTICES:
        # Wide lanes have spread the vertices over the page. Narrow ones let the edges run straight.
        layering.room[n:] /= 5
        x = _with_straight_lanes(layering, x[:n])
    for _ in range(6):
        checkpoint()
        x = layering.pulled(x)
        x = layering.pack(x, layering.order_of(x))
    return x


def _with_straight_lanes(layering: Layering, x: Array) -> Array:
    share = layering.lane_steps / layering.spans[layering.lane_edges]
    share = (share + share * share * (3 - 2 * share)) / 2
    start = (x[layering.tails] + layering.ports)[layering.lane_edges]
    x = np.concatenate([x, start + share * (x[layering.heads][layering.lane_edges] - start)])
    return layering.pack(x, layering.order_of(x))


def _crossings(layering: Layering, x: Array) -> int:
    top, bottom = x[layering.upper] + layering.link_ports, x[layering.lower]
    rows = layering.levels[layering.upper]
    return int(((rows[:, None] == rows) & (top[:, None] < top) & (bottom[:, None] > bottom)).sum())
