"""The legend of a drawing: its colours, and the mark of sources that have no order."""

import functools
import itertools
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from randdag_gui.drawing.marking.colours import Colours
from randdag_gui.drawing.marking.look import Look
from randdag_gui.drawing.marks import Box, Figure, Marks, Text, centred_box, text_width
from randdag_gui.drawing.themes import PRINT, ink_on
from randdag_gui.drawing.view_options import EDGES_SHOWN, Colouring, EdgesShown
from randdag_gui.graph.dag import Dag

_SOURCE = "source"
_MOST_KEYS = 12
"""A legend of more values shows those past the palette as a bar."""
_MOST_GREYS = 3
"""More cannot be told apart in thin lines, so they get no legend."""
_KEY, _BAR = 1.75, 4.0
"""The width of a key and of half the bar, in sizes of the legend's text."""


class _Piece(NamedTuple):
    """A part of a legend that is never broken between two rows."""

    width: float
    marks: Callable[[float, float], Marks]
    """From the middle of its left side."""


def _in_a_row(pieces: list[_Piece], x: float, y: float) -> Marks:
    for piece in pieces:
        yield from piece.marks(x, y)
        x += piece.width


def _colour_pieces(colours: Colours, size: float) -> list[_Piece]:
    """A title, a key for each of the first values, and a bar for all the others."""
    theme, values = colours.theme, range(colours.low, colours.high + 1)
    too_many_greys = theme is PRINT and len(values) > _MOST_GREYS
    if colours.colouring is Colouring.NONE or not colours.high or too_many_greys:
        return []
    heading = "rank of the edge" if colours.colouring is Colouring.RANK else "out-degree"
    keys = values if len(values) <= _MOST_KEYS else values[: len(theme.palette)]
    # The values that are written before, amid and after the bar.
    ticks = keys.stop, round((keys.stop * colours.high) ** 0.5), colours.high

    def title(x: float, y: float) -> Marks:
        yield Text(x, y, heading, size, theme.muted, "start")

    def key(value: int, x: float, y: float) -> Marks:
        centre, colour = x + 0.75 * size, colours.of_value(value)
        yield centred_box(centre, y, 1.45 * size, 1.45 * size, colour)
        yield Text(centre, y, str(value), 0.94 * size, ink_on(colour), bold=True)

    def bar(x: float, y: float) -> Marks:
        for tick, following in itertools.zip_longest(ticks, ticks[1:]):
            yield Text(x + 0.3 * size, y, str(tick), size, theme.ink, "start")
            x += text_width(str(tick), size) + 0.6 * size
            if following:
                shades = np.geomspace(tick, following, min(24, following - tick + 1)).round().astype(int)
                step = _BAR * size / len(shades)
                for value in shades:
                    yield Box(x, y - size / 2, step + 0.5, size, colours.of_value(value))
                    x += step

    pieces = [_Piece(text_width(heading, size) + 0.6 * size, title)]
    pieces += [_Piece(_KEY * size, functools.partial(key, value)) for value in keys]
    if keys != values:
        texts = sum(text_width(str(tick), size) + 0.6 * size for tick in ticks)
        pieces.append(_Piece(texts + 2 * _BAR * size, bar))
    return pieces


def as_source(box: Box) -> Box:
    """A vertex with the mark of a source: square corners, which show in any colour and at any size."""
    return box._replace(radius=min(box.width, box.height) / 12)


class Legend:
    """The keys, for the screen and for exports."""

    @classmethod
    def of_drawing(cls, dag: Dag, look: Look, marks_sources: bool = True) -> "Legend":
        """Missing pairs have no ranks, so a picture of those has no key to them."""
        shows_ranks = dag.model.orders_edges and look.colouring is Colouring.RANK
        unused = shows_ranks and look.settings[EDGES_SHOWN] is EdgesShown.MISSING
        colours = Colours(dag, Colouring.NONE if unused else look.colouring, look.theme)
        return cls(colours, marks_sources and not dag.model.orders_sources)

    def __init__(self, colours: Colours, sources: bool) -> None:
        """`sources` says whether the picture marks its sources."""
        self._colours, self._sources = colours, sources

    def _pieces(self, size: float) -> list[_Piece]:
        theme = self._colours.theme

        def source(x: float, y: float) -> Marks:
            key = centred_box(x + 0.6 * size, y, 1.1 * size, 1.1 * size, theme.vertex)
            yield as_source(key._replace(outline=theme.ink, outline_width=size / 10))
            yield Text(x + 1.6 * size, y, _SOURCE, size, theme.muted, "start")

        sources = [_Piece(2.6 * size + text_width(_SOURCE, size), source)] if self._sources else []
        return sources + _colour_pieces(self._colours, size)

    def width(self, size: float) -> float:
        """Of one row; 0 if there is nothing to explain."""
        return sum(piece.width for piece in self._pieces(size))

    def marks(self, x: float, y: float, size: float) -> Marks:
        """One row, starting at x."""
        return _in_a_row(self._pieces(size), x, y)

    def in_rows(self, size: float, most: float) -> Figure | None:
        """In as many rows as this width needs. None if there is nothing to explain, or no room."""
        pieces = self._pieces(size)
        if not pieces or max(piece.width for piece in pieces) > most:
            return None
        rows: list[list[_Piece]] = [[]]
        for piece in pieces:
            if sum(other.width for other in rows[-1]) + piece.width > most:
                rows.append([])
            rows[-1].append(piece)
        widths = [sum(piece.width for piece in row) for row in rows]

        def marks() -> Marks:
            for place, (row, width) in enumerate(zip(rows, widths, strict=True)):
                yield from _in_a_row(row, (max(widths) - width) / 2, (0.75 + 1.7 * place) * size)

        return Figure(max(widths), (1.7 * len(rows) - 0.2) * size, None, marks)

    def in_corner(self, view_width: float, view_height: float, weight: float) -> Marks:
        """The row over the bottom left corner of a view, shrunk if the view is narrow."""
        size = 12.5 * weight
        size = min(size, size * (view_width - 24) / max(1, self.width(size)))
        if width := self.width(size):
            y, background = view_height - 1.6 * size, self._colours.theme.background
            yield Box(5, y - 1.1 * size, width + 14, 2.2 * size, background, 8, opacity=0.9)
            yield from self.marks(12, y, size)
