"""A matrix in a grid of cells: finds it among titles and headers, then reads it as a graph."""

from typing import NamedTuple

import numpy as np

from randdag_gui.base.arrays import Array
from randdag_gui.base.errors import InputError
from randdag_gui.base.progress import checkpoint
from randdag_gui.base.words import counted, quoted
from randdag_gui.formats.readers.grid import Grid, Row, number, whole_number_text
from randdag_gui.formats.readers.reading import Reading, check_size, named_graph
from randdag_gui.graph.dag import successors_of_matrix
from randdag_gui.graph.models import DEFAULT_MODEL, Model
from randdag_gui.graph.theorem3 import first_fault, variation_fault


class Square(NamedTuple):
    """The rows of a matrix without its titles and headers, and the vertices' names if it had headers."""

    rows: list[Row]
    names: list[str] | None


def _is_caption(row: Row) -> bool:
    return len(row.filled) == 1 and number(row.filled[0]) is None


def _plain_spelling(cell: str) -> str:
    return whole_number_text(cell) or cell


def _as_names(cells: list[str]) -> list[str]:
    """The headers as they are written, or as plain digits if they only number the rows (1.0, 2.0, …)."""
    keys = [_plain_spelling(cell) for cell in cells]
    return keys if _is_counting(keys) else cells


def _is_counting(keys: list[str]) -> bool:
    return any(keys == [str(first + j) for j in range(len(keys))] for first in (0, 1))


def _are_headers(cells: list[str]) -> bool:
    """Whether the cells can be headers: distinct words, or the numbers from 0 or from 1."""
    keys = [_plain_spelling(cell) for cell in cells]
    return (
        all(cells)
        and len(set(keys)) == len(keys)
        and (_is_counting(keys) or any(number(cell) is None for cell in cells))
    )


def _with_both_headers(rows: list[Row]) -> Square | None:
    """Some row names the columns, and the rows under it start with the same names."""
    for top, header in enumerate(rows[:10]):
        left = min(
            (next(j for j, cell in enumerate(row.cells) if cell) for row in rows[top + 1 : top + 2]),
            default=0,
        )
        # R leaves out the corner cell.
        for names in (Row(0, header.cells[left + 1 :]).filled, header.filled):
            keys, body = [_plain_spelling(name) for name in names], rows[top + 1 : top + 1 + len(names)]
            by_name = {_plain_spelling(row.cells[left]): row for row in body if len(row.cells) > left}
            # A number in the corner, or a single name, is more likely an entry or a list of edges.
            corner = header.filled[0] if len(names) < len(header.filled) else ""
            doubtful = corner and len(names) < (2 if number(corner) is None else 3)
            if not names or doubtful or len(by_name) != len(names) or set(by_name) != set(keys):
                continue
            if all(map(_is_caption, rows[top + 1 + len(names) :])) and all(
                len(row.filled) <= 2 for row in rows[:top]
            ):
                square = [Row(by_name[key].line, by_name[key].cells[left + 1 :]) for key in keys]
                zero_diagonal = not any(
                    number(cell) for j, row in enumerate(square) for cell in row.cells[j : j + 1]
                )
                if len(names) > 2 or (
                    zero_diagonal and _is_numeric(square) and all(row.cells for row in square)
                ):
                    return Square(square, _as_names(names))
    return None


def _is_numeric(rows: list[Row]) -> bool:
    return all(number(cell) is not None for row in rows[:50] for cell in row.filled[:50])


def _our_headed_matrix(rows: list[Row]) -> Square | None:
    """Our own export needs no guessing, whatever the names in it."""
    names = rows[0].cells[1:]
    if rows[0].cells[0] or [row.cells[0] for row in rows[1:]] != names:
        return None
    return Square([Row(row.line, row.cells[1:]) for row in rows[1:]], names)


def find_square(grid: Grid) -> Square | None:
    """The matrix among the cells, or None if they are no matrix and so may be a list of edges."""
    filled = [row for row in grid.rows if row.filled]
    if grid.model and filled and filled[0].cells[:2] == ["from", "to"]:
        return None
    if grid.model and filled and (square := _our_headed_matrix(filled)):
        return square
    if (
        len(filled) > 2
        and filled[0].filled == [str(len(filled) - 1)]
        and len(filled[-1].filled) == len(filled) - 1
    ):
        filled = filled[1:]  # the size, on a line of its own
    if square := _with_both_headers(filled):
        return square
    first = next((j for j, row in enumerate(filled) if not _is_caption(row) and len(row.cells) > 1), 0)
    while (
        len(filled) > first + 3
        and len(filled[first].cells) != len(filled[-1].cells)
        and _is_numeric(filled[-1:])
        and not _is_numeric([filled[first]])
    ):
        first += 1  # a title of several words, cut at its spaces
    if first and not all(number(row.filled[0]) is None for row in filled[:first]):
        return None
    body = filled[first:]
    while body and _is_caption(body[-1]):
        body.pop()
    if not body:
        return Square(grid.rows, None) if not filled and len(grid.rows) == len(grid.rows[0].cells) else None
    if len({len(row.filled) for row in body}) == 1 and any(
        number(cell) == 0 for row in body for cell in row.filled
    ):
        return _written_in_full([Row(row.line, row.filled) for row in body])
    return _with_blank_zeros(grid, body, filled[first - 1].line if first else 0)


def _written_in_full(rows: list[Row]) -> Square | None:
    height, width = len(rows), len(rows[0].cells)
    column = [row.cells[0] for row in rows]
    if height == width + 1 and _are_headers(rows[0].cells):
        square = Square(rows[1:], _as_names(rows[0].cells))
    elif width == height + 1 and _are_headers(column):
        square = Square([Row(row.line, row.cells[1:]) for row in rows], _as_names(column))
    else:
        square = Square(rows, None)
    size = len(square.rows[0].cells)
    if size <= 3 and not (len(square.rows) == size and _could_be_small_matrix(square.rows)):
        has_loop = any(len(row.cells) > 1 and row.cells[0] == row.cells[1] for row in rows)
        if size < 3 or not has_loop:
            return None
    if not _is_numeric(square.rows[1:]) and not _is_numeric(square.rows[-1:]):
        return None
    if len(square.rows) != size:
        raise InputError(
            f"The matrix is not square: it has {counted(height, 'row')} and {counted(width, 'column')}."
        )
    return square


def _could_be_small_matrix(rows: list[Row]) -> bool:
    """Two or three columns are also what a list of edges has; but a DAG's matrix has a row of zeros."""
    return any(all(number(cell) == 0 for cell in row.cells) for row in rows)


def _with_blank_zeros(grid: Grid, body: list[Row], title_line: int) -> Square | None:
    width = max(len(row.cells) for row in body)
    has_blanks = any("" in row.cells[: len(row.filled)] for row in body)
    has_zero_row = any(len(row.filled) > 1 and all(number(cell) == 0 for cell in row.filled) for row in body)
    if width == 2 < len(body) - 1 or not (has_blanks or has_zero_row) or not _is_numeric(body[1:] or body):
        return None
    rows = [row for row in grid.rows if row.line > title_line and not _is_caption(row)]
    names = None
    if not _is_numeric(body[:1]) and _are_headers(rows[0].cells):
        names, rows = rows[0].cells, rows[1:]
    if (
        len(rows) == width
        and (rows[0].filled or not title_line)
        and (has_blanks or all(len(r.cells) == width for r in rows))
    ):
        return Square(rows, names)
    if not has_blanks:
        odd = next(row for row in body if len(row.filled) != len(body[-1].filled))
        raise InputError(
            f"Line {odd.line} has {counted(len(odd.filled), 'cell')}, but line {body[-1].line} has "
            f"{len(body[-1].filled)}."
        )
    raise InputError(
        f"The size of the matrix is ambiguous: it has {counted(width, 'column')} but "
        f"{counted(len(rows), 'row')}, "
        "and with a title or blank rows, empty cells may or may not be zeros. Write the zeros, or add "
        "headers."
    )


def _entries(square: Square) -> Array:
    n = len(square.rows)
    check_size(n * n // 100, 0)
    matrix = np.zeros((n, n), np.int32)
    for i, row in enumerate(square.rows):
        checkpoint("Reading", i / n)
        for j, cell in enumerate(row.cells):
            if cell in ("", "0"):
                continue
            value = number(cell)
            if j >= n or value is None or not value.is_integer() or not 0 <= value < 10**9:
                cause = "lies beyond the last column" if j >= n else "is not a whole number from 0 up"
                raise InputError(f"Line {row.line}: the entry {quoted(cell)} {cause}.")
            matrix[i, j] = value
    check_size(n, int(np.count_nonzero(matrix)))
    return matrix


def read(square: Square, model: Model | None) -> Reading:
    """The graph of a matrix. With no model given, the entries decide between a DOAG and a labelled DAG."""
    matrix, notices = _entries(square), []
    names = square.names or [str(vertex + 1) for vertex in range(len(matrix))]
    if len(names) != len(matrix):
        raise InputError(f"The matrix has {counted(len(names), 'header')} but {counted(len(matrix), 'row')}.")
    if model is None and names == [str(vertex) for vertex in range(len(matrix))]:  # a data frame's own index
        names = [str(vertex + 1) for vertex in range(len(matrix))]
    successors = successors_of_matrix(matrix)
    if model is None and matrix.max() == 1 and matrix.sum(axis=1).max() > 1:
        model = Model.LABELLED
        notices.append("A 0/1 adjacency matrix has no order of edges, so it is read as a labelled DAG.")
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
