"""A list of edges in a grid of cells: a tail and a head on each row, or a vertex alone."""

from collections import Counter

from randdag_gui.base.errors import InputError
from randdag_gui.base.progress import checkpoint
from randdag_gui.base.words import quoted
from randdag_gui.formats.readers.grid import Grid, Row, number, whole_number_text
from randdag_gui.formats.readers.reading import Builder, Reading, check_size
from randdag_gui.graph.models import DEFAULT_MODEL

_TAILS = {"from", "source", "tail", "parent", "src", "predecessor", "before", "node1"}
_HEADS = {"to", "target", "head", "child", "dst", "dest", "destination", "successor", "after", "node2"}


def _header(rows: list[Row]) -> tuple[int, int, int, int | None] | None:
    """The place of the header, and the columns of the tails, the heads and the labels."""
    for place, row in enumerate(rows[:10]):
        words = ["".join(filter(str.isalnum, cell.lower())) for cell in row.cells]
        tail, head, label = (
            next((j for j, w in enumerate(words) if w in kind), None) for kind in (_TAILS, _HEADS, {"label"})
        )
        if tail is None or head is None:
            continue
        # Vertices may well be called source and target.
        titles = {row.cells[tail], row.cells[head]}
        plain = place == 0 and (words[tail], words[head]) == ("from", "to")
        if plain or not any(other.cells != row.cells and titles.intersection(other.cells) for other in rows):
            return place, tail, head, label
    return None


def _without_captions(rows: list[Row], notices: list[str]) -> list[Row]:
    """The rows of a table with no known header, less those at the top that look like a title or a header.

    This is a guess, so a notice says how each doubtful row was read.
    """
    uses = Counter(cell for row in rows for cell in row.filled)
    while len(rows) > 1 and all(uses[cell] == 1 for cell in rows[0].filled):
        first, text = rows[0], quoted(" ".join(rows[0].filled))
        last_rows = rows[1:][-50:]
        numbered = all(number(cell) is not None for row in last_rows for cell in row.filled)
        title = len(first.filled) != len(rows[-1].filled) > 1 and (
            len(first.filled) > 1 or " " in first.filled[0]
        )
        if title or (numbered and number(first.filled[0]) is None):
            notices.append(f"Line {first.line}, {text}, is taken for a title or a header.")
            rows = rows[1:]
            continue
        if number(first.filled[0]) is None:
            notices.append(
                f"Line {first.line}, {text}, is read as part of the graph. If it is not, put from,to "
                "over the edges."
            )
        break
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


def read(grid: Grid) -> Reading:
    """The graph whose edges the rows list."""
    rows, notices = [row for row in grid.rows if row.filled], list[str]()
    check_size(0, len(rows) // 2)
    if not rows:
        raise InputError("Every cell is empty.")
    if header := _header(rows):
        place, tail, head, label = header
        titles = rows[place]
        if any(len(row.filled) > 1 for row in rows[:place]):
            notices.append(f"What stands above the header, on line {titles.line}, is skipped.")
        rows = [row for row in rows[place + 1 :] if grid.model or row.cells != titles.cells]
        if wide := next((row for row in rows if any(row.cells[len(titles.cells) :])), None):
            raise InputError(
                f"Line {wide.line} has more cells than the header. A name with a separator in it needs "
                "quotation marks."
            )
    else:
        rows = _without_captions(rows, notices)
        tail = min(next(j for j, cell in enumerate(row.cells) if cell) for row in rows)
        head, label = tail + 1, None
        if not any(len(row.filled) > 1 for row in rows):
            raise InputError(
                "This is neither DOT, JSON, a matrix nor a list of edges: no line has two cells."
            )
        if wide := next((row for row in rows if any(row.cells[head + 1 :])), None):
            if any(number(cell) is None and not cell.startswith("{") for cell in wide.filled[2:3]):
                raise InputError(
                    f"Line {wide.line} has more than a tail and a head. For a list of edges, name two "
                    "columns from and to. For a matrix, give its rows and its columns the same headers, "
                    "and no others."
                )
            notices.append("Only the first two columns are read, as tail and head.")
    if grid.model is None:
        rows = _with_plain_integers(rows)
    builder, lone = Builder(), {}
    for row in rows:
        first, second, text = (
            row.cells[j] if j is not None and j < len(row.cells) else "" for j in (tail, head, label)
        )
        if first and second:
            builder.edge(first, second, text)
        elif first:
            builder.vertex(first)
            lone[first] = row.line
        else:
            raise InputError(f"Line {row.line} has no tail.")
    if lone and grid.model is None:
        name, line = lone.popitem()
        notices.append(f"Line {line} has no head, so it only names the vertex {quoted(name)}.")
    if notice := builder.similar_names_notice():
        notices.append(notice)
    reading = builder.finish(grid.model or DEFAULT_MODEL)
    reading.notices[:0] = notices
    return reading
