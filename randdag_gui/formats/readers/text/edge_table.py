"""A list of edges in a grid of cells: a tail and a head on each row, or a vertex alone."""

import csv
import itertools
import re

from randdag_gui.base.errors import InputError
from randdag_gui.base.phrases import quoted
from randdag_gui.base.progress import checkpoint
from randdag_gui.formats.readers.reading import MAX_READ_VERTICES, Builder, Reading, check_size
from randdag_gui.formats.readers.text.edge_columns import ROWS_ABOVE, find_columns, likely_columns
from randdag_gui.formats.readers.text.grid import Grid, lines_of, split, with_plain_integers
from randdag_gui.graph.models import DEFAULT_MODEL


def refuse_oversized(text: str, delimiter: str) -> None:
    """Count the edges and the vertices of a long text without keeping its rows, and refuse too many."""
    if text.count("\n") * 2 <= MAX_READ_VERTICES:
        return
    start = "".join(itertools.islice(lines_of(text), 100))
    try:
        tail, head = likely_columns(split(start, delimiter))
    except InputError:  # cut inside a quoted cell
        tail, head = 0, 1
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
            check_size(len(names) - 2 * ROWS_ABOVE, edges - ROWS_ABOVE)
    except csv.Error:  # reading the rows reports it, with its line
        return


def read(grid: Grid, header: bool | None, is_chosen: bool) -> Reading:
    """The graph whose edges the rows list. If the user has chosen that kind, any text may be a name."""
    rows, notices = [row for row in grid.rows if any(row.cells)], list[str]()
    if not rows:
        raise InputError("Every cell is empty.")
    rows, (_, tail, head, label), promised = find_columns(grid, rows, notices, header, is_chosen)
    if grid.model is None:
        rows = with_plain_integers(rows)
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
