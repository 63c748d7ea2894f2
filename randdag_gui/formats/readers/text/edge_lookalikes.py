"""Refuses text and tables that could pass for a list of edges, where no header vouches for them."""

import re
from collections import Counter

from randdag_gui.base.errors import InputError
from randdag_gui.base.phrases import counted
from randdag_gui.formats.readers.text.grid import (
    Grid,
    Row,
    are_numbers,
    has_cells_past,
    number,
    with_plain_integers,
)
from randdag_gui.formats.readers.text.names import are_symbols, foreign_kind, not_a_graph

_DECIMAL = re.compile(r"-?\d+\.\d*[1-9]")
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
_JUDGED_ROWS = 1000
"""So many rows are looked at to tell a list of edges from other tables."""


def check_shape(rows: list[Row], head: int) -> None:
    """With no header, all edges must have the same cells: a tail, a head, and perhaps weights."""
    edges = [row for row in rows if len(row.cells) > head and row.cells[head]]
    if not edges:
        raise InputError(
            f"Line {rows[0].line} is not an edge: no line has two cells. This looks like text or a list of "
            "words, not like a graph."
        )
    if not has_cells_past(rows, head):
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


def check_names(grid: Grid, rows: list[Row], uses: Counter[str], tail: int) -> None:
    """Refuse what has two cells on a line only by chance."""
    rows = with_plain_integers(rows[: _JUDGED_ROWS + 1]) + rows[_JUDGED_ROWS + 1 :]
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
