"""Which colour each edge, cell and vertex takes."""

import functools

import numpy as np

from randdag_gui.base.arrays import Array
from randdag_gui.drawing.themes import PRINT, SCALE_STOPS, Theme, along, channels
from randdag_gui.drawing.view_options import COLOURING, Colouring
from randdag_gui.graph.dag import Dag
from randdag_gui.graph.measures import out_degrees

_SHADES = 32 * (len(SCALE_STOPS) - 1) + 1


@functools.cache
def _table(theme: Theme) -> tuple[str, ...]:
    return theme.palette + tuple(along(theme.scale, shade / (_SHADES - 1)) for shade in range(_SHADES))


def _entries(places: Array, theme: Theme) -> Array:
    """Where in the table the colours of the first, second, … value are."""
    shades = np.interp(np.log(places), np.log(SCALE_STOPS), np.linspace(0, _SHADES - 1, len(SCALE_STOPS)))
    return np.where(places <= len(theme.palette), places - 1, len(theme.palette) + shades.round().astype(int))


class Colours:
    """The colours of one graph's edges, cells and vertices.

    A rank, or an out-degree, has the same colour in every graph.
    """

    def __init__(self, dag: Dag, colouring: Colouring, theme: Theme) -> None:
        self.theme = theme
        self.colouring = COLOURING.in_effect(colouring, dag.model)
        # Greys that nobody asked for only cost contrast.
        if theme is PRINT and self.colouring is not colouring:
            self.colouring = Colouring.NONE
        self._degrees = out_degrees(dag)
        self.low, self.high = int(self.colouring is Colouring.RANK), int(self._degrees.max(initial=0))
        places = np.maximum(np.arange(self.high + 1) - self.low, 0) + 1
        if self.colouring is Colouring.NONE:
            self.table: tuple[str, ...] = (theme.edge,)
            self._entry = np.zeros_like(places)
        else:
            self.table, self._entry = _table(theme), _entries(places, theme)

    def entries(self, tails: Array, ranks: Array) -> Array:
        """Where in `table` these edges' colours are."""
        return self._entry[ranks if self.colouring is Colouring.RANK else self._degrees[tails]]

    def of_value(self, value: int) -> str:
        """The colour of a rank, or of an out-degree, up to `high`."""
        return self.table[self._entry[value]]

    def edge(self, tail: int, rank: int) -> str:
        return self.of_value(rank if self.colouring is Colouring.RANK else self._degrees[tail])

    def rank(self, rank: int) -> str:
        """For an edge that may not be in the graph."""
        if self.colouring is not Colouring.RANK:
            return self.theme.edge
        return self.table[int(_entries(np.array(max(rank, 1)), self.theme))]

    def vertex(self, vertex: int) -> str | None:
        return self.edge(vertex, 0) if self.colouring is Colouring.DEGREE else None

    @functools.cached_property
    def pixels(self) -> Array:
        """`table`, each colour as four RGBA bytes in one word."""
        return np.array([(*channels(colour), 255) for colour in self.table], np.uint8).view(np.uint32).ravel()
