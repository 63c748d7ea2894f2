"""Opens a plain text: a matrix, a list of edges, arrows or lists of successors."""

from randdag_gui.base.errors import InputError, LimitError
from randdag_gui.formats.readers.reading import MAX_READ_EDGES, MAX_READ_VERTICES, Reading
from randdag_gui.formats.readers.text import (
    edge_columns,
    edge_table,
    grid,
    matrix_entries,
    matrix_table,
    printed,
    typed_lists,
)

_MOST_LINES = MAX_READ_EDGES + MAX_READ_VERTICES + 1000  # with room for comments and titles


def read_table(text: str, kind: str | None = None, header: bool | None = None) -> Reading:
    """The graph in the text. A line that is no part of it is refused, or else a notice names it.

    What the user has said of the text's `kind` and of its `header` is not guessed.
    """
    if text.count("\n") - text.count("\n\n") > _MOST_LINES:
        raise LimitError(
            f"It has too many lines: at most {MAX_READ_EDGES:,} edges and {MAX_READ_VERTICES:,} vertices "
            "can be opened."
        )
    is_ours = grid.stated_model(text) is not None
    cells = None if is_ours else printed.markdown_table(text)
    typed = kind or (None if is_ours or cells else typed_lists.kind_of(text))
    if typed in ("arrows", "successors"):
        return typed_lists.read(text, typed, header, is_chosen=kind is not None)
    if not is_ours:
        text = printed.without_decoration(text)
        cells = cells or printed.bracketed_rows(text)
    if cells is None:
        text, delimiter = grid.find_delimiter(text)
        edge_table.refuse_oversized(text, delimiter)
        cells = grid.split(text, delimiter)
    if not cells.rows:
        raise InputError("There is no graph in it.")
    printed.refuse_abridged(cells)
    if kind != "edges":
        try:
            if square := matrix_table.find_square(cells, header, is_chosen=kind is not None):
                return matrix_entries.read(square, cells.model)
        except InputError as error:
            # Numbers look like entries, until they prove to be those of no matrix.
            if header is not None or isinstance(error, LimitError):
                raise
            if kind or not edge_columns.find_header(cells.rows):
                if square := matrix_table.under_numbers(cells):
                    return matrix_entries.read(square, cells.model)
                raise
    return edge_table.read(cells, header, is_chosen=kind is not None)
