"""What the entries of a matrix in text mean: ranks, labels, weights or plain edges."""

import numpy as np

from randdag_gui.base.arrays import Array
from randdag_gui.base.errors import InputError, LimitError
from randdag_gui.base.phrases import counted, quoted
from randdag_gui.base.progress import checkpoint
from randdag_gui.formats.readers.reading import (
    ADJACENCY_NOTICE,
    Reading,
    check_size,
    named_graph,
    numbers_as_names,
)
from randdag_gui.formats.readers.text.grid import number
from randdag_gui.formats.readers.text.matrix_table import Square
from randdag_gui.graph.dag import successors_of_matrix
from randdag_gui.graph.models import DEFAULT_MODEL, Model
from randdag_gui.graph.theorem3 import first_fault, variation_fault

_MOST_ROWS = 7745
"""Sixty million cells, which are all held in memory."""


def _entries(square: Square, model: Model | None) -> tuple[Array, bool]:
    """The matrix, and whether it had entries that can only be weights. Those become ones."""
    weighted, edges = False, 0
    n = len(square.rows)
    if n > _MOST_ROWS:
        raise LimitError(
            f"The matrix has more than {_MOST_ROWS:,} rows, the most that can be opened as text. Save it as "
            ".npy or as a list of edges."
        )
    matrix = np.zeros((n, n), np.int32)
    for i, row in enumerate(square.rows):
        checkpoint("Reading", i / n)
        for j, cell in enumerate(row.cells):
            if cell in ("", "0"):
                continue
            value = number(cell)
            if j >= n or value is None:
                cause = "lies beyond the last column" if j >= n else "is not a number"
                raise InputError(f"Line {row.line}: the entry {quoted(cell)} {cause}.")
            if not value.is_integer() or not 0 <= value < 10**9:
                if model:
                    raise InputError(
                        f"Line {row.line}: the entry {quoted(cell)} is not a whole number from 0 up."
                    )
                weighted, value = True, 1
            matrix[i, j] = value
        edges += int(np.count_nonzero(matrix[i]))
        check_size(n, edges)
    return matrix, weighted


def read(square: Square, model: Model | None) -> Reading:
    """The graph of a matrix. With no model given, the entries decide between a DOAG and a labelled DAG."""
    (matrix, weighted), notices = _entries(square, model), list(square.notices)
    if model is None and (weighted or (matrix.max() > 1 and variation_fault(matrix))):
        matrix, model = np.minimum(matrix, 1), Model.LABELLED
        notices.append(
            "The rows do not number their edges 1, 2, 3, …, so the entries are taken for weights. The "
            "weights are dropped, and the graph is read as a labelled DAG."
        )
    names = square.names or numbers_as_names(len(matrix))
    if len(names) != len(matrix):
        raise InputError(f"The matrix has {counted(len(names), 'header')} but {counted(len(matrix), 'row')}.")
    if model is None and names == [str(vertex) for vertex in range(len(matrix))]:  # a data frame's own index
        names = numbers_as_names(len(matrix))
    successors = successors_of_matrix(matrix)
    if model is None and matrix.max() == 1 and matrix.sum(axis=1).max() > 1:
        model = Model.LABELLED
        notices.append(ADJACENCY_NOTICE)
    model = model or DEFAULT_MODEL
    if model.orders_edges and (fault := variation_fault(matrix)):
        raise InputError(
            f"{fault.message} A row must hold 1, 2, 3, … once each, or else only zeros and ones."
        )
    labels = None
    if model.labels_edges:
        labels = [matrix[tail, heads].tolist() for tail, heads in enumerate(successors)]
    dag = named_graph(successors, names, model, labels)
    if model.orders_edges and (fault := first_fault(matrix)):
        notices.append(f"{fault.message} The graph is renumbered, and its vertices keep their old names.")
    return Reading(dag, notices)
