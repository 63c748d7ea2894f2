"""The order of a matrix's rows, and its staircase."""

from typing import NamedTuple

import numpy as np

from randdag_gui.base.arrays import Array
from randdag_gui.graph.dag import Dag
from randdag_gui.graph.decomposition import removals


class Staircase(NamedTuple):
    """The line under the lowest entry of each column of a graph's matrix, with the order of its rows."""

    order: Array
    """The vertex of each row and column: the order of removal. For a DOAG it is 0, 1, 2, …."""
    position: Array
    """The row and column of each vertex."""
    lowest: Array
    """b_j: the lowest row, from 1, with an edge into column j; 0 for a source."""

    @classmethod
    def of(cls, dag: Dag) -> "Staircase":
        order = list(dag.sources)
        lowest = [0] * len(order)
        for row, removal in enumerate(removals(dag.offsets, dag.targets, dag.sources), 1):
            order += removal.uncovered
            lowest += [row] * len(removal.uncovered)
        vertices = np.array(order, np.int64)
        return cls(vertices, np.argsort(vertices), np.array(lowest, np.int64))

    def depths(self) -> Array:
        """The length of the longest path into each vertex: one more than that of its last parent."""
        by_row: list[int] = []
        for parent in self.lowest.tolist():
            by_row.append(by_row[parent - 1] + 1 if parent else 0)
        return np.array(by_row, np.int64)[self.position]
