"""A quick order for the rows, in near-linear time and with no kernel.

It stands in while the search runs, and it is the final order of a graph too large to search, or of a forest.
"""

import numpy as np

from randdag_gui.base.arrays import Array
from randdag_gui.base.progress import checkpoint
from randdag_gui.drawing.placing.layered.layering import Layering
from randdag_gui.drawing.placing.layered.straightening import RowConstraints
from randdag_gui.graph.staircase import Staircase


def tree_places(layering: Layering, staircase: Staircase) -> Array:
    """The edges on the staircase form a forest. These places draw it tidily, in order, with no crossing."""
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


def untangled(layering: Layering, x: Array) -> Array:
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
        x = layering.with_straight_lanes(x)
        x = RowConstraints(layering, layering.order_of(x)).project(x)
    return x
