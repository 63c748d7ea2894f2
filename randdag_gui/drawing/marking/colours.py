"""Which colour each edge, cell and vertex takes, and the legend that says so."""

import functools
import itertools
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from randdag_gui.base.arrays import Array
from randdag_gui.drawing.marks import Box, Marks, Text, centred_box, text_width
from randdag_gui.drawing.themes import PRINT, SCALE_STOPS, Theme, along, channels, ink_on
from randdag_gui.drawing.view_options import COLOURING, Colouring
from randdag_gui.graph.dag import Dag
from randdag_gui.graph.measures import out_degrees

_SHADES = 32 * (len(SCALE_STOPS) - 1) + 1
_MOST_KEYS = 12
"""A legend of more values shows those past the palette as a bar."""
_MOST_GREYS = 3
"""More cannot be told apart in thin lines, so they get no legend."""
_KEY, _BAR = 1.75, 4.0
"""The width of a key and of half the bar, in sizes of the legend's text."""


class LegendPiece(NamedTuple):
    """A part of a legend that is never broken between two rows."""

    width: float
    marks: Callable[[float, float], Marks]
    """From the middle of its left side."""


def in_a_row(pieces: list[LegendPiece], x: float, y: float) -> Marks:
    for piece in pieces:
        yield from piece.marks(x, y)
        x += piece.width


@functools.cache
def _table(theme: Theme) -> tuple[str, ...]:
    return theme.palette + tuple(along(theme.scale, shade / (_SHADES - 1)) for shade in range(_SHADES))


def _entries(places: Array, theme: Theme) -> Array:
    """Where in the table the colours of the first, second, … value are."""
    shades = np.interp(np.log(places), np.log(SCALE_STOPS), np.linspace(0, _SHADES - 1, len(SCALE_STOPS)))
    return np.where(places <= len(theme.palette), places - 1, len(theme.palette) + shades.round().astype(int))


class Colours:
    """The colours of one graph's edges, cells and vertices, and their legend.

    A rank, or an out-degree, has the same colour in every graph. Only the legend varies.
    """

    def __init__(self, dag: Dag, colouring: Colouring, theme: Theme) -> None:
        self.theme = theme
        self.colouring = COLOURING.in_effect(colouring, dag.model)
        if (
            theme is PRINT and self.colouring is not colouring
        ):  # greys that nobody asked for only cost contrast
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

    def edge(self, tail: int, rank: int) -> str:
        return self.table[self._entry[rank if self.colouring is Colouring.RANK else self._degrees[tail]]]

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

    @property
    def _title(self) -> str:
        return "rank of the edge" if self.colouring is Colouring.RANK else "out-degree"

    @property
    def _keys(self) -> range:
        """The values that the legend shows one by one."""
        values = range(self.low, self.high + 1)
        return values if len(values) <= _MOST_KEYS else values[: len(self.theme.palette)]

    @property
    def _ticks(self) -> tuple[int, ...]:
        """The values written before, amid and after the bar of all the others."""
        first = self._keys.stop
        return (first, round((first * self.high) ** 0.5), self.high) if first <= self.high else ()

    def legend_width(self, size: float) -> float:
        """0 if there is no legend."""
        return sum(piece.width for piece in self.legend_pieces(size))

    def legend(self, x: float, y: float, size: float) -> Marks:
        """One row that starts at x."""
        return in_a_row(self.legend_pieces(size), x, y)

    def legend_pieces(self, size: float) -> list[LegendPiece]:
        too_many_greys = self.theme is PRINT and self.high - self.low >= _MOST_GREYS
        if self.colouring is Colouring.NONE or not self.high or too_many_greys:
            return []

        def title(x: float, y: float) -> Marks:
            yield Text(x, y, self._title, size, self.theme.muted, "start")

        def key(value: int, x: float, y: float) -> Marks:
            centre, colour = x + 0.75 * size, self.table[self._entry[value]]
            yield centred_box(centre, y, 1.45 * size, 1.45 * size, colour)
            yield Text(centre, y, str(value), 0.94 * size, ink_on(colour), bold=True)

        def bar(x: float, y: float) -> Marks:
            for tick, following in itertools.zip_longest(self._ticks, self._ticks[1:]):
                yield Text(x + 0.3 * size, y, str(tick), size, self.theme.ink, "start")
                x += text_width(str(tick), size) + 0.6 * size
                if following:
                    values = np.geomspace(tick, following, min(24, following - tick + 1)).round().astype(int)
                    step = _BAR * size / len(values)
                    for entry in self._entry[values]:
                        yield Box(x, y - size / 2, step + 0.5, size, self.table[entry])
                        x += step

        pieces = [LegendPiece(text_width(self._title, size) + 0.6 * size, title)]
        pieces += [LegendPiece(_KEY * size, functools.partial(key, value)) for value in self._keys]
        if self._ticks:
            ticks = sum(text_width(str(tick), size) + 0.6 * size for tick in self._ticks)
            pieces.append(LegendPiece(ticks + len(self._ticks[1:]) * _BAR * size, bar))
        return pieces
