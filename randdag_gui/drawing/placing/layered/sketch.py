"""A quick order for the rows, in near-linear time and with no kernel.

It stands in while the search runs, and it is the final order of a graph too large to search, or of a forest.
"""

from typing import NamedTuple

import numpy as np

from randdag_gui.base.arrays import Array
from randdag_gui.base.progress import checkpoint
from randdag_gui.drawing.placing.layered.layering import Layering
from randdag_gui.graph.staircase import Staircase


class _Side(NamedTuple):
    """The left or the right side of some subtrees: an x for each depth, the deepest first, less `shift`."""

    places: list[float]
    shift: float

    def over(self, other: "_Side") -> "_Side":
        """This side, continued by the other where that goes deeper. Both are used up."""
        depth = len(self.places)
        if depth >= len(other.places):
            return self
        other.places[-depth:] = [x + self.shift - other.shift for x in self.places]
        return other


def tree_places(layering: Layering, staircase: Staircase) -> Array:
    """The edges on the staircase form a forest. These places draw it tidily, in order, with no crossing.

    Each subtree stands as close to those before it as their outlines allow, and a parent over the middle.
    """
    parents, room = (staircase.lowest - 1).tolist(), layering.room[staircase.order].tolist()
    children: list[list[int]] = [[] for _ in range(len(parents) + 1)]  # the last entry serves the root, −1
    for row, parent in enumerate(parents):
        children[parent].append(row)
    x = [0.0] * (len(parents) + 1)
    outlines: dict[int, tuple[_Side, _Side]] = {}
    for row in range(len(parents) - 1, -2, -1):
        checkpoint()
        left, right = outlines.pop(children[row][0]) if children[row] else (_Side([], 0.0), _Side([], 0.0))
        for child in children[row][1:]:
            its_left, its_right = outlines.pop(child)
            overlaps = (
                a - b for a, b in zip(reversed(right.places), reversed(its_left.places), strict=False)
            )
            x[child] = max(overlaps) + right.shift - its_left.shift
            left = left.over(_Side(its_left.places, its_left.shift + x[child]))
            right = _Side(its_right.places, its_right.shift + x[child]).over(right)
        middle = x[children[row][-1]] / 2 if children[row] else 0.0
        for child in children[row]:
            x[child] -= middle
        left.places.append(middle - room[row] / 2 - left.shift)
        right.places.append(middle + room[row] / 2 - right.shift)
        outlines[row] = _Side(left.places, left.shift - middle), _Side(right.places, right.shift - middle)
    for row, parent in enumerate(parents):  # so far, each x is from the parent's
        x[row] += x[parent]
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
        x = layering.packed(layering.order_of(x), x)
    return x
