"""Which matrices are labelled transition matrices (Pépin–Viola, Theorem 3)."""

from enum import Enum, auto
from typing import NamedTuple

import numpy as np

from randdag_gui.base.arrays import Array


class Condition(Enum):
    """The rules that a labelled transition matrix obeys, to say which one a matrix breaks."""

    TRIANGULAR = auto()
    """Every cell on or under the diagonal is zero."""
    VARIATION = auto()
    """The non-zero entries of a row are 1, 2, 3, … in some order. The paper calls such a row a variation."""
    STAIRCASE = auto()
    """The theorem's first condition: b_j never decreases."""
    INCREASING = auto()
    """Its second: along one step of the staircase the entries increase. It needs b_j > 0."""


class Fault(NamedTuple):
    """Why a matrix is not that of a DOAG: the rule, the cells to mark, and a sentence for the user."""

    condition: Condition
    cells: tuple[tuple[int, int], ...]
    """(row, column), from 0."""
    message: str


class InvalidMatrix(NamedTuple):
    """A matrix that someone is typing, and why it is not valid yet."""

    matrix: Array
    fault: Fault


def first_fault(matrix: Array) -> Fault | None:
    """Why a square matrix of integers is no labelled transition matrix, or None if it is one."""
    return variation_fault(matrix) or _triangular_fault(matrix) or staircase_fault(matrix)


def _name(cell: tuple[int, int]) -> str:
    return f"({cell[0] + 1}, {cell[1] + 1})"


def _triangular_fault(matrix: Array) -> Fault | None:
    cells = tuple((i, j) for i, j in np.argwhere(np.tril(matrix))[:100].tolist())
    if not cells:
        return None
    message = f"Cell {_name(cells[0])} is not zero, but the matrix must be strictly upper triangular."
    return Fault(Condition.TRIANGULAR, cells, message)


def variation_fault(matrix: Array) -> Fault | None:
    """The first row whose non-zero entries are not 1, 2, 3, … in some order."""
    for i, row in enumerate(matrix):
        columns = np.flatnonzero(row)
        columns = columns[np.argsort(row[columns], kind="stable")]
        wrong = np.flatnonzero(row[columns] != np.arange(1, len(columns) + 1))
        if not len(wrong):
            continue
        place = int(wrong[0])
        cell, value = (i, int(columns[place])), row[columns[place]]
        cells: tuple[tuple[int, int], ...] = (cell,)
        if value < 0:
            cause = f"cell {_name(cell)} is negative"
        elif value == place:
            cells = ((i, int(columns[place - 1])), cell)
            cause = f"cells {_name(cells[0])} and {_name(cell)} both hold {value}"
        else:
            cause = f"cell {_name(cell)} holds {value}, but no cell of the row holds {place + 1}"
        message = f"Row {i + 1} must number its edges 1, 2, 3, … with no repeat and no gap: {cause}."
        return Fault(Condition.VARIATION, cells, message)
    return None


def lowest_entries(matrix: Array) -> Array:
    """b_j for each column."""
    filled = matrix != 0
    return np.where(filled.any(axis=0), len(matrix) - filled[::-1].argmax(axis=0), 0)


def staircase_fault(matrix: Array) -> Fault | None:
    """The first column of a variation matrix that breaks one of the theorem's two conditions."""
    n = len(matrix)
    if n < 2:
        return None
    b = lowest_entries(matrix)
    entries = matrix[b - 1, np.arange(n)]
    rises = b[1:] < b[:-1]
    falls = (b[1:] == b[:-1]) & (b[1:] > 0) & (entries[1:] < entries[:-1])
    broken = np.flatnonzero(rises | falls)
    if not len(broken):
        return None
    j = int(broken[0])
    left, right = (int(b[j]) - 1, j), (int(b[j]) - 1, j + 1)
    if rises[j]:
        message = (
            "The first condition of Pépin–Viola's Theorem 3 fails: the staircase goes up after cell "
            f"{_name(left)}, as column {j + 2} is zero from cell {_name(right)} down."
        )
        return Fault(Condition.STAIRCASE, (left, right), message)
    message = (
        f"The second condition of Pépin–Viola's Theorem 3 fails in row {b[j]}: cells {_name(left)} and "
        f"{_name(right)} lie on one step of the staircase, but {entries[j]} comes before {entries[j + 1]}."
    )
    return Fault(Condition.INCREASING, (left, right), message)
