"""Finds the tails and heads of a list of edges among titles, headers, counts, row numbers and totals."""

import itertools
from collections import Counter
from typing import NamedTuple

from randdag_gui.base.errors import InputError
from randdag_gui.base.phrases import quoted
from randdag_gui.formats.readers.reading import check_size, direction_mark, direction_notices
from randdag_gui.formats.readers.text.edge_lookalikes import check_names, check_shape
from randdag_gui.formats.readers.text.grid import (
    Grid,
    Row,
    are_numbers,
    has_cells_past,
    number,
    without_first_column,
)
from randdag_gui.formats.readers.text.names import (
    TOTALS,
    are_symbols,
    is_head_title,
    is_tail_title,
    letters,
    not_a_graph,
    sounds_like_caption,
)

_DEFAULT_TITLES = (["V1", "V2"], ["X1", "X2"], ["Var1", "Var2"], ["Column1", "Column2"])
ROWS_ABOVE = 10
_TWO_COLUMNS_ONLY = "Only the first two columns are read, as tail and head. Any weights are dropped."


class Columns(NamedTuple):
    """The place of the header among the rows, and the columns of the tails, the heads and the labels."""

    place: int
    tail: int
    head: int
    label: int | None


def find_header(rows: list[Row]) -> Columns | None:
    for place, row in enumerate(rows[:ROWS_ABOVE]):
        tail, head, label = (
            next((j for j, cell in enumerate(row.cells) if fits(cell)), None)
            for fits in (is_tail_title, is_head_title, lambda cell: letters(cell) == "label")
        )
        if tail is None or head is None:
            continue
        # Vertices may well be called source and target.
        titles = {row.cells[tail], row.cells[head]}
        plain = place == 0 and (letters(row.cells[tail]), letters(row.cells[head])) == ("from", "to")
        if plain or all(titles.isdisjoint(other.cells) or other.cells == row.cells for other in rows):
            return Columns(place, tail, head, label)
    return None


def _without_index(grid: Grid, rows: list[Row], notices: list[str]) -> tuple[list[Row], int]:
    """The rows without a first column that only numbers them, and the header's line if that shows it."""
    top = next((j for j, row in enumerate(rows[:ROWS_ABOVE]) if len(row.filled) > 1), 0)
    first, body, header = rows[top], rows[top + 1 :], grid.header_line
    width = len(body[0].cells) if body else 0
    if width < 3 or not all(len(row.cells) == width and row.cells[0].isdecimal() for row in body):
        return rows, header
    if len({row.cells[0] for row in body}) < len(body):
        return rows, header
    named = not any(are_numbers(row.cells[1:2]) or are_numbers(row.cells[2:3]) for row in body[:50])
    if len(first.cells) == width - 1 and (named or grid.is_set_off(first.line)):
        titles, header = first.cells, first.line
    elif len(first.cells) == width and not first.cells[0]:
        titles, header = first.cells[1:], first.line
    elif len(first.cells) == width == 3 and named and not find_header(rows):
        titles, header = first.cells[1:], header if first.cells[0].isdecimal() else first.line
    else:
        return rows, header
    notices.append("The first column is taken for the numbers of the rows.")
    return [*rows[:top], Row(first.line, titles), *without_first_column(body)], header


def likely_columns(start: Grid) -> tuple[int, int]:
    """The columns of the tails and of the heads, as far as the first rows of a table show them."""
    rows = [row for row in start.rows if any(row.cells)]
    if not rows:
        return 0, 1
    unnumbered, _ = _without_index(start, rows, [])
    skipped = len(rows[-1].cells) - len(unnumbered[-1].cells)
    _, tail, head, _ = find_header(unnumbered) or Columns(0, 0, 1, None)
    return skipped + tail, skipped + head


def _without_totals(rows: list[Row], notices: list[str]) -> list[Row]:
    word, *rest = rows[-1].filled
    if len(rows) < 3 or letters(word) not in TOTALS or not rest or not are_numbers(rest):
        return rows
    if any(word in row.cells for row in rows[:-1]):
        return rows
    notices.append(rows[-1].notice("is taken for totals"))
    return rows[:-1]


def _without_counts(rows: list[Row], notices: list[str]) -> tuple[list[Row], list[str]]:
    """The rows without the numbers of vertices and edges above them, and the vertices that those promise."""
    top = 2 if len(rows) > 2 and len(rows[0].filled) == len(rows[1].filled) == 1 else 1
    cells, body = [cell for row in rows[:top] for cell in row.filled], rows[top:]
    if not body or len(cells) > 2 or not all(cell.isdecimal() and len(cell) < 10 for cell in cells):
        return rows, []
    counts = list(map(int, cells))
    if len(counts) == 2 and len(body) not in counts:
        return rows, []
    names, n = {cell for row in body for cell in row.filled[:2]}, counts[0]
    low = 0 if "0" in names else 1
    numbered = all(name.isdecimal() and len(name) < 10 and int(name) < n + low for name in names)
    if counts == [len(body)] and not (numbered and len(names) == n):
        notices.append(rows[0].notice("is taken for the number of edges"))
        return body, []
    if counts[1:] in ([], [len(body)]) and (numbered or (len(names) == n and not are_numbers(list(names)))):
        what = "the numbers of vertices and edges" if len(counts) == 2 else "the number of vertices"
        notices.append(
            Row(rows[0].line, cells).notice(f"is taken for {what}. If it is an edge, use --header no")
        )
        check_size(n, 0)
        return body, [str(low + j) for j in range(n)] if numbered else []
    if len(counts) == 2 < len(body) and (
        counts[1] == len(body) <= 2 * n or counts == [len(body), len(names)]
    ):
        notices.append(
            f"Line {rows[0].line} is read as an edge, but may be the numbers of vertices and edges."
        )
    return rows, []


def _without_captions(rows: list[Row], uses: Counter[str], notices: list[str]) -> list[Row]:
    """The rows of a table with no known header, less those at the top that look like a title or a header.

    This is a guess, so a notice says how each doubtful row was read.
    """
    for _ in range(3):
        first, last_rows = rows[0], rows[max(1, len(rows) - 50) :]
        if not last_rows:
            break
        unused = all(uses[cell] == 1 for cell in first.filled)
        numbers = [are_numbers(row.filled[:2]) for row in last_rows]
        words = not any(number(cell) is not None for cell in first.filled[:2])
        title = len(first.filled) != len(rows[-1].filled) > 1 and (
            len(first.filled) > 1 or " " in first.filled[0] or first.filled[0].endswith(":")
        )
        over_weights = not are_numbers(first.filled[2:3]) and all(
            row.filled[2:] and are_numbers(row.filled[2:]) for row in last_rows
        )
        default = first.filled[:2] in _DEFAULT_TITLES and not last_rows[0].filled[0].startswith(("V", "X"))
        default = default or (first.filled in (["0", "1"], ["0", "1", "2"]) and not any(numbers))
        strangers = [cell for cell in first.filled if uses[cell] == 1 and number(cell) is None]
        caption = (unused or all(numbers)) and sounds_like_caption(" ".join(strangers))
        header = unused and (default or (all(numbers) and number(first.filled[0]) is None))
        title = title and (unused or (all(numbers) and words)) and not are_numbers(first.filled)
        if over_weights or caption or header or title:
            notices.append(first.notice("is taken for a title or a header"))
            rows = rows[1:]
            continue
        counts = are_numbers(first.filled) and first.filled[1:] in ([], [str(len(rows) - 1)])
        if not counts and ((unused and (words or not all(numbers))) or (strangers and all(numbers))):
            notices.append(first.notice("is read as part of the graph. If it is a header, use --header yes"))
        break
    return rows


def _under_header(grid: Grid, rows: list[Row], columns: Columns, notices: list[str]) -> list[Row]:
    titles = rows[columns.place]
    if columns.place:
        notices.append(f"The header is on line {titles.line}, and what stands above it is skipped.")
    rows = rows[columns.place + 1 :]
    # Files that were joined repeat their header; but vertices may be called from and to.
    body = [row for row in rows if row.cells != titles.cells]
    words = set(titles.filled)
    if grid.model is None and len(body) < len(rows) and all(words.isdisjoint(row.cells) for row in body):
        notices.append(f"The header of line {titles.line} is repeated, and is skipped each time.")
        rows = body
    width = len(titles.cells)
    if wide := next((row for row in rows if len(row.cells) > width and any(row.cells[width:])), None):
        raise InputError(
            f"Line {wide.line} has more cells than the header. A name with a separator in it needs "
            "quotation marks."
        )
    if grid.delimiter == " " and width > 2:  # with spaces, a missing cell shifts the others
        odd = next((row for row in rows if len(row.cells) != width), None)
        if odd and {columns.tail, columns.head} != {0, 1}:
            raise not_a_graph(odd.line, " ".join(odd.cells), "prose, or a row that lacks a cell")
        if abs(columns.tail - columns.head) > 1 and not all(are_numbers(row.cells[1:2]) for row in rows):
            raise not_a_graph(titles.line, " ".join(titles.cells), "prose")
    marks = (direction_mark(*pair) for row in rows for pair in zip(titles.cells, row.cells, strict=False))
    notices += direction_notices(filter(None, marks)) if width > 2 else []
    others = [c for j, c in enumerate(titles.cells) if c and j not in (columns.tail, columns.head)]
    if others and grid.model is None:
        notices.append(f"Weights and other columns are dropped: {quoted(', '.join(others))}.")
    return rows


def _guessed_columns(
    grid: Grid, rows: list[Row], notices: list[str], is_chosen: bool
) -> tuple[list[Row], Columns, list[str]]:
    header_line = 0
    if grid.model is None:
        rows, header_line = _without_index(grid, _without_totals(rows, notices), notices)
    columns = find_header(rows)
    if header_line and not columns:
        place = next((j for j, row in enumerate(rows) if row.line == header_line), None)
        if place is not None and len(rows[place].cells) > 1:
            check_shape(rows[place + 1 :] or rows, 1)
            notices.append(rows[place].notice("is taken for a header, over tails and then heads"))
            columns = Columns(place, 0, 1, None)
    if columns:
        return _under_header(grid, rows, columns, notices), columns, []
    if blank := next((row for row in rows if not any(row.cells)), None):  # it held only its own number
        raise InputError(f"Line {blank.line} has no tail.")
    uses = Counter(itertools.chain.from_iterable(row.cells for row in rows))
    rows, promised = _without_counts(_without_captions(rows, uses, notices), notices)
    tail = min(0 if row.cells[0] else row.cells.index(row.filled[0]) for row in rows)
    if has_cells_past(rows, tail + 1):
        notices.append(_TWO_COLUMNS_ONLY)
    if not is_chosen:
        check_shape(rows, tail + 1)
        check_names(grid, rows, uses, tail)
        if len(rows) == 1 and not are_symbols(rows[0].filled):
            notices.append(rows[0].notice("is read as an edge"))
    return rows, Columns(0, tail, tail + 1, None), promised


def find_columns(
    grid: Grid, rows: list[Row], notices: list[str], header: bool | None, is_chosen: bool
) -> tuple[list[Row], Columns, list[str]]:
    """The rows of edges, their columns, and the vertices that a line of counts promises."""
    if header is None:
        return _guessed_columns(grid, rows, notices, is_chosen)
    if header and (columns := find_header(rows[:1])):
        return _under_header(grid, rows, columns, notices), columns, []
    tail = int(header and not rows[0].cells[0])  # an empty corner stands over the rows' numbers
    rows = rows[header:]
    if has_cells_past(rows, tail + 1):
        notices.append(_TWO_COLUMNS_ONLY)
    return rows, Columns(0, tail, tail + 1, None), []
