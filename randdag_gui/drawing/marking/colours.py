"""Which colour each edge, cell and vertex takes, and the legend that says so."""

import functools

import numpy as np

from randdag_gui.base.arrays import Array
from randdag_gui.drawing.marks import Box, Marks, Text, centred_box, text_width
from randdag_gui.drawing.themes import Theme, along, channels, ink_on
from randdag_gui.drawing.view_options import COLOURING, Colouring
from randdag_gui.graph.dag import Dag
from randdag_gui.graph.measures import out_degrees

_SHADES = 128


@functools.cache
def _shades(ramp: tuple[str, ...]) -> tuple[str, ...]:
    return tuple(along(ramp, shade / (_SHADES - 1)) for shade in range(_SHADES))


class Colours:
    """The colours of one graph's edges, cells and vertices, and their legend."""

    def __init__(self, dag: Dag, colouring: Colouring, theme: Theme) -> None:
        self.theme = theme
        self.colouring = COLOURING.in_effect(colouring, dag.model)
        self._degrees = out_degrees(dag)
        self.low, self.high = int(self.colouring is Colouring.RANK), int(self._degrees.max(initial=0))
        self._few = self.high - self.low < len(theme.palette)
        values = np.maximum(np.arange(self.high + 1) - self.low, 0)
        if self.colouring is Colouring.NONE:
            self.table: tuple[str, ...] = (theme.edge,)
            self._entry = np.zeros_like(values)
        elif self._few:
            self.table, self._entry = theme.palette, values
        else:
            self.table = _shades(theme.ramp)
            # Low ranks are by far the most common, so they get more of the map.
            shares = (values / (self.high - self.low)) ** (0.65 if self.colouring is Colouring.RANK else 1)
            self._entry = (shares * (_SHADES - 1)).round().astype(int)

    def entries(self, tails: Array, ranks: Array) -> Array:
        """Where in `table` these edges' colours are."""
        return self._entry[ranks if self.colouring is Colouring.RANK else self._degrees[tails]]

    def edge(self, tail: int, rank: int) -> str:
        return self.table[self._entry[rank if self.colouring is Colouring.RANK else self._degrees[tail]]]

    def rank(self, rank: int) -> str:
        """For an edge that may not be in the graph."""
        by_rank = self.colouring is Colouring.RANK and self.high
        return self.table[self._entry[min(rank, self.high)]] if by_rank else self.theme.edge

    def vertex(self, vertex: int) -> str | None:
        return self.edge(vertex, 0) if self.colouring is Colouring.DEGREE else None

    @functools.cached_property
    def pixels(self) -> Array:
        """`table`, each colour as four RGBA bytes in one word."""
        return np.array([(*channels(colour), 255) for colour in self.table], np.uint8).view(np.uint32).ravel()

    @property
    def _title(self) -> str:
        return "rank of the edge" if self.colouring is Colouring.RANK else "out-degree"

    def legend_width(self, size: float) -> float:
        """0 if there is no legend."""
        if self.colouring is Colouring.NONE or not self.high:
            return 0
        keys = (
            (self.high - self.low + 1) * 1.75 * size
            if self._few
            else text_width(f"{self.high}", size) + 10 * size
        )
        return text_width(self._title, size) + 0.6 * size + keys

    def legend(self, x: float, y: float, size: float) -> Marks:
        """One row that starts at x."""
        if not self.legend_width(size):
            return
        yield Text(x, y, self._title, size, self.theme.muted, "start")
        x += text_width(self._title, size) + 0.6 * size
        if self._few:
            for place, value in enumerate(range(self.low, self.high + 1)):
                centre, colour = x + (place * 1.75 + 0.75) * size, self.table[self._entry[value]]
                yield centred_box(centre, y, 1.45 * size, 1.45 * size, colour)
                yield Text(centre, y, str(value), 0.9 * size, ink_on(colour), bold=True)
            return
        yield Text(x, y, str(self.low), size, self.theme.ink, "start")
        steps = min(32, self.high - self.low + 1)
        for step in range(steps):
            colour = self.table[self._entry[self.low + step * (self.high - self.low) // (steps - 1)]]
            yield Box(
                x + size * (1.1 + 8.4 * step / steps), y - size / 2, size * 8.4 / steps + 0.5, size, colour
            )
        yield Text(x + 10 * size, y, str(self.high), size, self.theme.ink, "start")
