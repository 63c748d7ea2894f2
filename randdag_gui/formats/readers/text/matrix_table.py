"""A matrix in a grid of cells: finds it among titles, headers and totals."""

import itertools
import math
import re
from typing import NamedTuple

from randdag_gui.base.errors import InputError
from randdag_gui.base.phrases import counted, quoted
from randdag_gui.formats.readers.text.grid import (
    Grid,
    Row,
    are_numbers,
    number,
    whole_number_text,
    without_first_column,
)
from randdag_gui.formats.readers.text.names import TOTALS, letters

_MOST_CAPTIONS = 10


class Square(NamedTuple):
    """The rows of a matrix without its titles and headers, and the vertices' names if it had headers."""

    rows: list[Row]
    names: list[str] | None
    header_line: int = 0
    notices: tuple[str, ...] = ()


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
    return all(cells) and len(set(keys)) == len(keys) and (_is_counting(keys) or not are_numbers(cells))


def _with_both_headers(rows: list[Row]) -> Square | None:
    """Some row names the columns, and the rows under it start with the same names."""
    for top, (header, below) in enumerate(itertools.pairwise(rows[: _MOST_CAPTIONS + 1])):
        left = below.cells.index(below.filled[0])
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
                    return Square(square, _as_names(names), header.line)
    return None


def _only_number(cells: list[str]) -> bool:
    """Whether the headers are a program's own: 0, 1, 2 or V1, V2, V3."""
    return _is_counting([re.sub(r"^(?:V|X|Var|Column)(?=\d)", "", _plain_spelling(cell)) for cell in cells])


def _with_unlike_headers(rows: list[Row]) -> Square | None:
    """The rows and the columns both have headers, but only one side names the vertices, or they disagree."""
    size = len(rows[-1].cells) - 1
    if not 2 <= size < len(rows) <= size + 4:
        return None
    header, body = rows[-size - 1], rows[-size:]
    if len(header.filled) == 1 and len(rows) > size + 1:  # pandas prints the index's name on its own line
        header = rows[-size - 2]
    columns, labels = header.cells[-size:], [row.cells[0] for row in body]
    square = without_first_column(body)
    if (
        len(header.cells) not in (size, size + 1)
        or (len(header.cells) > size and number(header.cells[0]) is not None)
        or not (_are_headers(columns) and all(labels) and len(set(labels)) == size and _is_numeric(square))
        or any(len(row.cells) != size or number(row.cells[j]) for j, row in enumerate(square))
        or not any(all(not number(cell) for cell in row.cells) for row in square)
    ):
        return None
    if len(header.filled) > size and are_numbers(columns):
        _refuse_missing_columns(rows, size)
    if _only_number(labels) or _only_number(columns):
        named = [side for side in (labels, columns) if not _only_number(side)]
        if named and _is_title(named[0]):
            return Square(square, None)
        return Square(square, named[0] if named else None, header.line)
    for row, label, column in zip(body, labels, columns, strict=True):
        if letters(column) not in (letters(label), "x" + letters(label)):  # R turns 2 a into X2.a
            odd = next((other for other in body if other.cells[0] not in columns), row)
            raise InputError(
                f"Line {odd.line}: the row {quoted(odd.cells[0])} matches no column of the matrix. In its "
                f"place, line {header.line} has {quoted(columns[body.index(odd)])}."
            )
    notices = (f"The headers on line {header.line} are spelt otherwise than the rows', which are kept.",)
    return Square(square, labels, header.line, notices if labels != columns else ())


def _refuse_missing_columns(rows: list[Row], width: int) -> None:
    """Entries such as 0, 1, 2 can pass for headers, but not under a row that has the names of the rows."""
    for top, header in enumerate(rows[: -width - 1]):
        body = rows[top + 1 :]
        named = {row.cells[0] for row in body}.intersection(header.filled[-width:])
        if len(named) == width and all(len(row.cells) == width + 1 for row in body):
            raise _not_square(header.line, len(body), width)


def _not_square(line: int, height: int, width: int) -> InputError:
    return InputError(
        f"Line {line} starts a matrix that is not square: it has {counted(height, 'row')} and "
        f"{counted(width, 'column')}."
    )


def _is_title(cells: list[str]) -> bool:
    """Whether the cells are the words of a title, which happen to be as many as the columns."""
    numbers = sum(number(cell) is not None for cell in cells)
    return 0 < numbers < len(cells) or any(
        cell.lower() in ("matrix", "adjacency", "graph", "digraph", "dag", "=") or cell.endswith((",", ":"))
        for cell in cells
    )


def _is_sum(total: str, cells: list[str]) -> bool:
    return math.isclose(number(total) or 0, sum(number(cell) or 0 for cell in cells), abs_tol=1e-6)


def _without_totals(rows: list[Row]) -> tuple[list[Row], list[str]]:
    """The rows without a last row and a last column that are headed Total or the like, and do add up."""
    if len(rows) < 3 or not 3 <= len(rows[-1].cells) <= len(rows) + 2 <= len(rows[-1].cells) + 8:
        return rows, []
    width, notices = len(rows[-1].cells), []
    top = next(j for j, row in enumerate(rows) if len(row.filled) > 1 or j == len(rows) - 1)
    header, body = rows[top], rows[top + 1 :]
    has_row, has_column = letters(rows[-1].cells[0]) in TOTALS, letters(header.cells[-1]) in TOTALS
    if not (has_row or has_column) or any(len(row.cells) != width for row in body):
        return rows, []
    if len(body) - has_row != width - 1 - has_column:
        return rows, []
    inner = body[:-1] if has_row else body
    # A vertex may be called total, so the sums decide.
    if has_row and not all(
        _is_sum(body[-1].cells[j], [row.cells[j] for row in inner]) for j in range(1, width - has_column)
    ):
        return rows, []
    if has_column:
        if not all(_is_sum(row.cells[-1], row.cells[1:-1]) for row in inner):
            return rows, []
        header, *inner = (Row(row.line, row.cells[:-1]) for row in (header, *inner))
        notices.append("The last column is taken for totals.")
    if has_row:
        notices.append(f"Line {rows[-1].line} is taken for totals.")
    return [*rows[:top], header, *inner], notices


def _is_numeric(rows: list[Row]) -> bool:
    return all(are_numbers(row.filled[:50]) for row in rows[:50])


def _our_headed_matrix(rows: list[Row]) -> Square | None:
    """Our own export needs no guessing, whatever the names in it."""
    names = rows[0].cells[1:]
    if rows[0].cells[0] or [row.cells[0] for row in rows[1:]] != names:
        return None
    return Square(without_first_column(rows[1:]), names, rows[0].line)


def find_square(grid: Grid, header: bool | None, is_chosen: bool) -> Square | None:
    """The matrix among the cells. None if they may be a list of edges, unless a matrix was chosen."""
    if header is None and (square := _guessed_square(grid)):
        return square
    if header is None and not is_chosen:
        return None
    rows = _without_padding(grid.rows)
    square, size = _as_it_stands(rows, bool(header)), len(rows) - bool(header)
    wrong = [row for row in square.rows if len(row.cells) != size]
    if not is_chosen and (wrong or not _could_be_small_matrix(square.rows) or not _is_numeric(square.rows)):
        return None
    if wrong or not size:
        odd = wrong[0] if wrong else grid.rows[0]
        raise InputError(
            f"The matrix is not square: it has {counted(size, 'row')}, but line {odd.line} has "
            f"{counted(len(odd.cells), 'cell')}."
        )
    return square


def under_numbers(grid: Grid) -> Square | None:
    """The matrix that is left of cells that are not square, if their first row or column is headers."""
    rows = _without_padding(grid.rows)
    has_header = len(rows) > len(rows[-1].cells)
    square = find_square(grid, has_header, is_chosen=False)
    if not (square and square.names and len(set(square.names) - {""}) == len(square.names) > 2):
        return None
    first = "row" if has_header else "column"
    return square._replace(notices=(f"The numbers of the first {first} are taken for the matrix's headers.",))


def _without_padding(rows: list[Row]) -> list[Row]:
    """Where zeros are written out, the empty rows and last cells that a spreadsheet adds are no entries."""
    written = [Row(row.line, row.cells[: len(row.filled)]) for row in rows if row.filled]
    is_full = len({len(row.cells) for row in written}) == 1 and all(all(row.cells) for row in written)
    return written if is_full and _could_be_small_matrix(written) else rows


def _as_it_stands(rows: list[Row], has_header: bool) -> Square:
    """With no guess: one more column than there are rows means that the first names them."""
    body = rows[has_header:]
    has_labels = bool(body) and all(len(row.cells) == len(body) + 1 for row in body)
    names = [row.cells[0] for row in body] if has_labels else None
    if has_header and body:
        columns = rows[0].cells[-len(body) :]
        if names and set(names) == set(columns):
            body = sorted(body, key=lambda row: columns.index(row.cells[0]))
        names = names if names and _only_number(columns) and set(names) != set(columns) else columns
    return Square(without_first_column(body) if has_labels else body, names and _as_names(names))


def _guessed_square(grid: Grid) -> Square | None:
    filled = [row for row in grid.rows if any(row.cells)]
    if not filled:  # a matrix of zeros, all left blank
        return Square(grid.rows, None) if len(grid.rows) == len(grid.rows[0].cells) else None
    if filled[0].cells[:2] == ["from", "to"] and (grid.model or len(filled[0].cells) == 2):
        return None
    if (grid.model or len(filled) == 2) and (square := _our_headed_matrix(filled)):
        return square
    if len(filled) > 1000 and all(len(row.cells) <= 3 for row in filled):
        return None
    filled, notices = (filled, []) if grid.model else _without_totals(filled)
    square = _among_captions(grid, filled)
    if square is None:
        return None
    used = {square.header_line, *(row.line for row in square.rows)}
    skipped = [row for row in filled if row.line not in used]
    if len(skipped) > _MOST_CAPTIONS:
        raise InputError(
            f"Line {skipped[0].line} is no part of the matrix, and there is too much text for a title."
        )
    notices += [row.notice("is no part of the matrix, and is skipped") for row in skipped]
    return square._replace(notices=(*notices, *square.notices))


def _among_captions(grid: Grid, filled: list[Row]) -> Square | None:
    size = str(len(filled) - 1)
    if (
        len(filled) > 2
        and filled[0].filled[0] == size
        and len(filled[0].filled) <= 2
        and _is_numeric(filled[:1])
        and len(filled[-1].filled) == len(filled) - 1
        and (len(filled) > 3 or filled[0].filled in ([size], [size, size]))
        and (len(filled) > 4 or _could_be_small_matrix(filled[1:]))
    ):
        filled = filled[1:]  # the size, on a line of its own
    if square := _with_both_headers(filled) or _with_unlike_headers(filled):
        return square
    first = next((j for j, row in enumerate(filled) if not _is_caption(row) and len(row.cells) > 1), 0)
    while (
        len(filled) > first + 2
        and first < _MOST_CAPTIONS
        and (
            (len(filled) > first + 3 and len(filled[first].cells) != len(filled[-1].cells))
            or (grid.delimiter == " " and _is_title(filled[first].cells))
        )
        and _is_numeric(filled[-1:])
        and not _is_numeric([filled[first]])
    ):
        first += 1  # a title of several words, cut at its spaces
    if any(_is_numeric([row]) for row in filled[:first]):
        return None
    body = filled[first:]
    while body and _is_caption(body[-1]):
        body.pop()
    if not body:
        return None
    if len({len(row.filled) for row in body}) == 1 and any(
        number(cell) == 0 for row in body for cell in row.filled
    ):
        return _written_in_full([Row(row.line, row.filled) for row in body])
    return _with_blank_zeros(grid, body, filled[first - 1].line if first else 0)


def _written_in_full(rows: list[Row]) -> Square | None:
    height, width = len(rows), len(rows[0].cells)
    column = [row.cells[0] for row in rows]
    if height == width + 1 and _are_headers(rows[0].cells):
        names = None if _only_number(rows[0].cells) else rows[0].cells
        notice = f"Line {rows[0].line} is taken for the headers of the matrix's columns."
        square = Square(rows[1:], names, rows[0].line, (notice,))
    elif width == height + 1 and _are_headers(column):
        notice = "The first column is taken for the headers of the matrix's rows."
        square = Square(without_first_column(rows), _as_names(column), 0, (notice,))
    else:
        square = Square(rows, None)
    size = len(square.rows[0].cells)
    if size <= 3 and not (len(square.rows) == size and _could_be_small_matrix(square.rows)):
        has_loop = size == 3 and any(row.cells[0] == row.cells[1] for row in rows)
        if not has_loop:
            return None
    if not _is_numeric(square.rows[1:]) and not _is_numeric(square.rows[-1:]):
        return None
    if len(square.rows) != size:
        raise _not_square(rows[0].line, height, width)
    return square


def _could_be_small_matrix(rows: list[Row]) -> bool:
    """Two or three columns are also what a list of edges has; but a DAG's matrix has a row of zeros."""
    return any(all(not cell or number(cell) == 0 for cell in row.cells) for row in rows)


def _with_blank_zeros(grid: Grid, body: list[Row], title_line: int) -> Square | None:
    width = max(len(row.cells) for row in body)
    has_blanks = any("" in row.cells[: len(row.filled)] for row in body)
    has_zero_row = any(len(row.filled) > 1 and all(number(cell) == 0 for cell in row.filled) for row in body)
    if len(body) > 1 and not has_zero_row and all(len(row.filled) == width for row in body[1:]):
        return None  # only the corner is blank, over the index of a list of edges
    if width == 2 < len(body) - 1 or not (has_blanks or has_zero_row) or not _is_numeric(body[1:] or body):
        return None
    rows = [row for row in grid.rows if row.line > title_line and not _is_caption(row)]
    names, header_line = None, 0
    if not _is_numeric(body[:1]) and _are_headers(rows[0].cells):
        names, header_line, rows = rows[0].cells, rows[0].line, rows[1:]
    if (
        len(rows) == width
        and (rows[0].filled or not title_line)
        and (has_blanks or all(len(r.cells) == width for r in rows))
    ):
        return Square(rows, names, header_line)
    if not has_blanks:
        odd = next((row for row in body if len(row.filled) != len(body[-1].filled)), body[0])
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
