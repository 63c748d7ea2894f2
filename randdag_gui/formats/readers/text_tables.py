"""Opens a plain text that is a matrix or a list of edges."""

from randdag_gui.base.errors import InputError
from randdag_gui.formats.readers import edge_table, grid, matrix_table
from randdag_gui.formats.readers.reading import Reading


def read_table(text: str) -> Reading:
    """The graph that the text lists or tabulates."""
    cells = grid.split(text)
    if not cells.rows:
        raise InputError("There is no graph in it.")
    square = matrix_table.find_square(cells)
    return matrix_table.read(square, cells.model) if square else edge_table.read(cells)
