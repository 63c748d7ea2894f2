"""A list of edges in a grid of cells: a tail and a head on each row, or a vertex alone."""

import csv
import itertools
import re
from collections import Counter
from typing import NamedTuple

from randdag_gui.base.errors import InputError
from randdag_gui.base.phrases import counted, quoted
from randdag_gui.base.progress import checkpoint
from randdag_gui.formats.readers.reading import (
    MAX_READ_VERTICES,
    Builder,
    Reading,
    check_size,
    direction_mark,
    direction_notices,
)
from randdag_gui.formats.readers.text.grid import (
    Grid,
    Row,
    are_numbers,
    lines_of,
    number,
    split,
    whole_number_text,
    without_first_column,
)
from randdag_gui.formats.readers.text.names import (
    TOTALS,
    are_symbols,
    foreign_kind,
    letters,
    not_a_graph,
    sounds_like_caption,
)
from randdag_gui.graph.models import DEFAULT_MODEL

_TITLE = "(?:{})(?:node|vertex)?(?:id|name)?"
_TAIL = re.compile(_TITLE.format("from|source|tail|parent|src|predecessor|before|node1|cause|upstream"))
_HEAD = re.compile(
    _TITLE.format("to|target|head|child|dst|dest|destination|successor|after|node2|effect|downstream")
)
_DECIMAL = re.compile(r"-?\d+\.\d*[1-9]")
_DEFAULT_TITLES = (["V1", "V2"], ["X1", "X2"], ["Var1", "Var2"], ["Column1", "Column2"])
_KEYWORDS = {
    "import",
    "def",
    "return",
    "package",
    "using",
    "include",
    "echo",
    "cd",
    "export",
    "class",
    "FROM",
    "RUN",
}
_ROWS_ABOVE = 10
_JUDGED_ROWS = 1000
"""So many rows are looked at to tell a list of edges from other tables."""
_TWO_COLUMNS_ONLY = "Only the first two columns are read, as tail and head. Any weights are dropped."


class Columns(NamedTuple):
    """The place of the header among the rows, and the columns of the tails, the heads and the labels."""

    place: int
    tail: int
    head: int
    label: int | None


def is_tail_title(cell: str) -> bool:
    return bool(_TAIL.fullmatch(letters(cell)))


def is_head_title(cell: str) -> bool:
    return bool(_HEAD.fullmatch(letters(cell)))


def _header(rows: list[Row]) -> Columns | None:
    for place, row in enumerate(rows[:_ROWS_ABOVE]):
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


def names_its_columns(grid: Grid) -> bool:
    return _header(grid.rows) is not None


def refuse_oversized(text: str, delimiter: str) -> None:
    """Count the edges and the vertices of a long text without keeping its rows, and refuse too many."""
    if text.count("\n") * 2 <= MAX_READ_VERTICES:
        return
    start = "".join(itertools.islice(lines_of(text), 100))
    try:
        rows = split(start, delimiter).rows
    except InputError:  # cut inside a quoted cell
        rows = []
    _, tail, head, _ = _header(rows) or Columns(0, 0, 1, None)
    last, edges, names = max(tail, head), 0, set[str]()
    lines = (raw for raw in lines_of(text.replace("\t", " ") if delimiter == " " else text) if raw[0] != "#")
    reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=True)
    try:
        while batch := list(itertools.islice(reader, 500)):
            checkpoint()
            pairs = [cells for cells in batch if len(cells) > last and cells[head]]
            edges += len(pairs)
            names.update([cells[tail] for cells in batch if len(cells) > tail], [c[head] for c in pairs])
            # Titles and headers are counted too, so the exact limit is left to the builder.
            check_size(len(names) - 2 * _ROWS_ABOVE, edges - _ROWS_ABOVE)
    except csv.Error:  # reading the rows reports it, with its line
        return


def _without_index(grid: Grid, rows: list[Row], notices: list[str]) -> tuple[list[Row], int]:
    """The rows without a first column that only numbers them, and the header's line if that shows it."""
    top = next((j for j, row in enumerate(rows[:_ROWS_ABOVE]) if len(row.filled) > 1), 0)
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
    elif len(first.cells) == width == 3 and named and not _header(rows):
        titles, header = first.cells[1:], header if first.cells[0].isdecimal() else first.line
    else:
        return rows, header
    notices.append("The first column is taken for the numbers of the rows.")
    return [*rows[:top], Row(first.line, titles), *without_first_column(body)], header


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


def _check_shape(rows: list[Row], head: int) -> None:
    """With no header, all edges must have the same cells: a tail, a head, and perhaps weights."""
    edges = [row for row in rows if len(row.cells) > head and row.cells[head]]
    if not edges:
        raise InputError(
            f"Line {rows[0].line} is not an edge: no line has two cells. This looks like text or a list of "
            "words, not like a graph."
        )
    if not _has_other_columns(rows, head):
        return
    for row in rows:
        if not all(number(cell) is not None or cell.startswith("{") for cell in row.filled[2:3]):
            raise InputError(
                f"Line {row.line} has more than a tail and a head, and looks like text or another kind of "
                "table. For a list of edges, head two columns “from” and “to”. For a matrix, give its rows "
                "and its columns the same headers."
            )
    if odd := next((row for row in edges if not row.cells[head - 1]), None):
        raise InputError(
            f"Line {odd.line} has no tail. If it heads a matrix, the rows need the same headers."
        )
    width = len(edges[0].filled)
    if odd := next((row for row in edges if len(row.filled) != width), None):
        raise InputError(
            f"Line {odd.line} has {counted(len(odd.filled), 'cell')}, but line {edges[0].line} has {width}. "
            "If these are lists of successors, put a colon after each line's first vertex."
        )


def _check_names(grid: Grid, rows: list[Row], uses: Counter[str], tail: int) -> None:
    """Refuse what has two cells on a line only by chance."""
    in_quotes = set(re.findall(r'"([^"\n]*)"', grid.text))
    foreign = {name: kind for name in uses if name not in in_quotes and (kind := foreign_kind(name))}
    for row in rows if foreign else []:
        for cell in row.cells[tail : tail + 2]:
            if cell in foreign:
                raise not_a_graph(row.line, cell, foreign[cell])
    if kind := _other_kind_of_table(rows, uses, grid.delimiter):
        raise not_a_graph(rows[0].line, " ".join(rows[0].filled), kind)


def _other_kind_of_table(rows: list[Row], uses: Counter[str], delimiter: str) -> str | None:
    """What the rows look like as a whole, if not like edges."""
    pairs = [row.filled[:2] for row in rows[:_JUDGED_ROWS] if len(row.filled) > 1]
    names, heads = [name for pair in pairs for name in pair], [head for _, head in pairs]
    has_words, is_short = not are_symbols(filter(None, uses)), len(rows) <= _JUDGED_ROWS
    if delimiter == " " and all(tail in _KEYWORDS for tail, _ in pairs):
        return "source code"
    if has_words and is_short and len(pairs) * 2 < len(rows):
        return "a list of words"
    if len(rows) > 1 and any(map(_DECIMAL.fullmatch, heads)) and max(uses[head] for head in heads) == 1:
        return "a table of measurements"
    if not has_words or len(pairs) < 2:
        return None
    joins_words = not are_symbols(names)
    if joins_words and are_numbers(heads) and all(number(tail) is None for tail, _ in pairs):
        return "a table of values"
    if is_short and len(set(names)) == len(names) > (2 if delimiter == " " and joins_words else 4):
        return "text or a table in which no name occurs twice"
    return None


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


def _with_plain_integers(rows: list[Row]) -> list[Row]:
    """If every cell is a whole number, 2, 2.0 and 2e+00 are one vertex."""
    values = {}
    for row in rows:
        checkpoint()
        for cell in row.cells:
            if cell and not (cell.isascii() and cell.isdigit()):
                if (text := whole_number_text(cell)) is None:
                    return rows
                values[cell] = text
    return [Row(row.line, [values.get(cell, cell) for cell in row.cells]) for row in rows] if values else rows


def _guessed_columns(
    grid: Grid, rows: list[Row], notices: list[str], is_chosen: bool
) -> tuple[list[Row], Columns, list[str]]:
    """The rows of edges, their columns, and the vertices that a line of counts promises."""
    header_line = 0
    if grid.model is None:
        rows, header_line = _without_index(grid, _without_totals(rows, notices), notices)
    columns = _header(rows)
    if header_line and not columns:
        place = next((j for j, row in enumerate(rows) if row.line == header_line), None)
        if place is not None and len(rows[place].cells) > 1:
            _check_shape(rows[place + 1 :] or rows, 1)
            notices.append(rows[place].notice("is taken for a header, over tails and then heads"))
            columns = Columns(place, 0, 1, None)
    if columns:
        return _under_header(grid, rows, columns, notices), columns, []
    if blank := next((row for row in rows if not any(row.cells)), None):  # it held only its own number
        raise InputError(f"Line {blank.line} has no tail.")
    uses = Counter(itertools.chain.from_iterable(row.cells for row in rows))
    rows, promised = _without_counts(_without_captions(rows, uses, notices), notices)
    tail = min(0 if row.cells[0] else row.cells.index(row.filled[0]) for row in rows)
    if _has_other_columns(rows, tail + 1):
        notices.append(_TWO_COLUMNS_ONLY)
    if not is_chosen:
        _check_shape(rows, tail + 1)
        _check_names(
            grid, _with_plain_integers(rows[: _JUDGED_ROWS + 1]) + rows[_JUDGED_ROWS + 1 :], uses, tail
        )
        if len(rows) == 1 and not are_symbols(rows[0].filled):
            notices.append(rows[0].notice("is read as an edge"))
    return rows, Columns(0, tail, tail + 1, None), promised


def _has_other_columns(rows: list[Row], head: int) -> bool:
    return any(any(row.cells[head + 1 :]) for row in rows)


def read(grid: Grid, header: bool | None, is_chosen: bool) -> Reading:
    """The graph whose edges the rows list. If the user has chosen that kind, any text may be a name."""
    rows, notices, promised = [row for row in grid.rows if any(row.cells)], list[str](), list[str]()
    if not rows:
        raise InputError("Every cell is empty.")
    if header is None:
        rows, columns, promised = _guessed_columns(grid, rows, notices, is_chosen)
    elif header and (titled := _header(rows[:1])):
        rows, columns = _under_header(grid, rows, titled, notices), titled
    else:
        skipped = int(header and not rows[0].cells[0])  # an empty corner stands over the rows' numbers
        rows, columns = rows[header:], Columns(0, skipped, skipped + 1, None)
        if _has_other_columns(rows, columns.head):
            notices.append(_TWO_COLUMNS_ONLY)
    _, tail, head, label = columns
    if grid.model is None:
        rows = _with_plain_integers(rows)
    builder, lone = Builder(), {}
    for line, cells in rows:
        first, second = cells[tail] if tail < len(cells) else "", cells[head] if head < len(cells) else ""
        if first and second:
            if first == second:
                raise InputError(
                    f"Line {line} would be an edge from {quoted(first)} to itself, which is a cycle."
                )
            builder.edge(first, second, cells[label] if label is not None and label < len(cells) else "")
        elif not first:
            raise InputError(f"Line {line} has no tail.")
        elif len(cells) == 1 and re.search(r"[\s,;|]", first) and f'"{first}"' not in grid.text:
            raise InputError(
                f"Line {line}, {quoted(first)}, lacks the separator of the other lines. If it names a "
                "vertex, put it in quotation marks."
            )
        else:
            builder.vertex(first)
            lone[first] = line
    for name in promised:
        builder.vertex(name)
    if lone and grid.model is None:
        name, line = next(iter(lone.items()))
        more = f" So do {len(lone) - 1:,} more." if len(lone) > 1 else ""
        notices.append(f"Line {line} has no head, so it only names the vertex {quoted(name)}.{more}")
    return builder.finish_typed(grid.model or DEFAULT_MODEL, notices)
