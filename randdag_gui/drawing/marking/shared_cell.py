"""A cell of the matrix that holds several edges."""

import math
from collections.abc import Sequence

from randdag_gui.base.arrays import Array
from randdag_gui.drawing.marks import Box, Marks, Text, Viewport, centred_box, text_width
from randdag_gui.drawing.themes import Theme, ink_on

_MOST_STRIPES = 24
_MOST_TILES = 400


def worth_drawing(repeats: Array, counts: Array) -> Array:
    """Which edges to draw: in a cell with too many for tiles, only those that begin a stripe."""
    return (counts <= _MOST_TILES) | (repeats * _MOST_STRIPES % counts < _MOST_STRIPES)


class SharedCell:
    """Has a tile for each edge, with its rank; or, where those could not be read, stripes and a count."""

    def __init__(self, area: Box, count: int, highest_rank: int, view: Viewport) -> None:
        self._area, self._count, self._view = area, count, view
        self._least_text = view.least_text * (1 if view.on_paper else 0.7)
        letters = 0.62 * len(str(highest_rank)) + 0.35

        def size(columns: int) -> float:
            return area.width * min(0.55, 0.85 / math.ceil(count / columns), 1 / (columns * letters))

        self._columns = max(range(math.ceil(math.sqrt(count)), 0, -1), key=size)
        self._text_size = size(self._columns)
        self.shows_ranks = count <= _MOST_TILES and self._text_size >= self._least_text

    def place_of(self, repeat: int) -> Box:
        """The tile or the stripe of the edge that has this many before it. Tiles read like a page."""
        if self.shows_ranks:
            rows, (row, column) = math.ceil(self._count / self._columns), divmod(repeat, self._columns)
            columns = min(self._columns, self._count - row * self._columns)
        else:
            rows, row, columns = 1, 0, min(self._count, _MOST_STRIPES)
            column = repeat * columns // self._count
        area = self._area
        width, height = area.width / columns, area.height / rows
        return Box(area.x + column * width, area.y + row * height, width, height, None)

    def marks(self, edges: Sequence[tuple[int, int, str]], theme: Theme) -> Marks:
        """Each of the edges is given by how many come before it, its rank and its colour."""
        for box, (rank, colour) in {self.place_of(edge[0]): edge[1:] for edge in edges}.items():
            side = min(box.width, box.height)
            yield box._replace(
                fill=colour, radius=side / 7, outline=theme.background, outline_width=side / 16
            )
            if self.shows_ranks:
                x, y = box.x + box.width / 2, box.y + box.height / 2
                yield Text(x, y, str(rank), self._text_size, ink_on(colour), bold=True)
        area, text = self._area, f"×{self._count}"
        size = area.width * min(0.45, 0.88 / text_width(text, 1))
        if not self.shows_ranks and size >= self._least_text:
            x, y = area.x + area.width / 2, area.y + area.height / 2
            yield centred_box(x, y, text_width(text, size) + 0.2 * size, 1.2 * size, theme.background)
            yield Text(x, y, text, size, theme.ink, bold=True)
