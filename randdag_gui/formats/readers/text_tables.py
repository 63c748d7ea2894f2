"""Opens a plain text: a matrix, a list of edges, arrows or lists of successors."""

from randdag_gui.base.errors import InputError, LimitError
from randdag_gui.formats.readers.reading import MAX_EDGES, MAX_VERTICES, Reading
from randdag_gui.formats.readers.text import edge_table, grid, matrix_table, printed, typed_lists

_MOST_LINES = MAX_EDGES + MAX_VERTICES + 1000  # with room for comments and titles


def read_table(text: str) -> Reading:
    """The graph in the text. A line that is no part of it is refused, or else a notice names it."""
    if text.count("\n") - text.count("\n\n") > _MOST_LINES:
        raise LimitError(
            f"It has too many lines: at most {MAX_EDGES:,} edges and {MAX_VERTICES:,} vertices can be opened."
        )
    cells = None
    if grid.stated_model(text) is None:
        cells = printed.markdown_table(text)
        if cells is None and (reading := typed_lists.read(text)):
            return reading
        text = printed.without_decoration(text)
        cells = cells or printed.bracketed_rows(text)
    if cells is None:
        text, delimiter = grid.find_delimiter(text)
        edge_table.refuse_oversized(text, delimiter)
        cells = grid.split(text, delimiter)
    if not cells.rows:
        raise InputError("There is no graph in it.")
    printed.refuse_abridged(cells)
    square = matrix_table.find_square(cells)
    return matrix_table.read(square, cells.model) if square else edge_table.read(cells)
