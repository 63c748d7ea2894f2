"""Opens a plain text: a matrix, a list of edges, arrows or lists of successors."""

from randdag_gui.base.errors import InputError
from randdag_gui.formats.readers.reading import Reading
from randdag_gui.formats.readers.text import edge_table, grid, matrix_table, printed, typed_lists


def read_table(text: str) -> Reading:
    """The graph in the text. A line that is no part of it is refused, or else a notice names it."""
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
