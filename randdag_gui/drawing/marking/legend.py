"""The legend of a drawing: its colours, and the mark of sources that have no order."""

from randdag_gui.drawing.marking.colours import Colours, LegendPiece, in_a_row
from randdag_gui.drawing.marking.look import Look
from randdag_gui.drawing.marks import Box, Figure, Marks, Text, centred_box, text_width
from randdag_gui.drawing.view_options import EDGES_SHOWN, Colouring, EdgesShown
from randdag_gui.graph.dag import Dag

_SOURCE = "source"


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

    def _pieces(self, size: float) -> list[LegendPiece]:
        theme = self._colours.theme

        def source(x: float, y: float) -> Marks:
            key = centred_box(x + 0.6 * size, y, 1.1 * size, 1.1 * size, theme.vertex)
            yield as_source(key._replace(outline=theme.ink, outline_width=size / 10))
            yield Text(x + 1.6 * size, y, _SOURCE, size, theme.muted, "start")

        sources = [LegendPiece(2.6 * size + text_width(_SOURCE, size), source)] if self._sources else []
        return sources + self._colours.legend_pieces(size)

    def width(self, size: float) -> float:
        """Of one row; 0 if there is nothing to explain."""
        return sum(piece.width for piece in self._pieces(size))

    def marks(self, x: float, y: float, size: float) -> Marks:
        """One row, starting at x."""
        return in_a_row(self._pieces(size), x, y)

    def in_rows(self, size: float, most: float) -> Figure | None:
        """In as many rows as this width needs. None if there is nothing to explain, or no room."""
        pieces = self._pieces(size)
        if not pieces or max(piece.width for piece in pieces) > most:
            return None
        rows: list[list[LegendPiece]] = [[]]
        for piece in pieces:
            if sum(other.width for other in rows[-1]) + piece.width > most:
                rows.append([])
            rows[-1].append(piece)
        widths = [sum(piece.width for piece in row) for row in rows]

        def marks() -> Marks:
            for place, (row, width) in enumerate(zip(rows, widths, strict=True)):
                yield from in_a_row(row, (max(widths) - width) / 2, (0.75 + 1.7 * place) * size)

        return Figure(max(widths), (1.7 * len(rows) - 0.2) * size, None, marks)

    def in_corner(self, view_width: float, view_height: float, weight: float) -> Marks:
        """The row over the bottom left corner of a view, shrunk if the view is narrow."""
        size = 12.5 * weight
        size = min(size, size * (view_width - 24) / max(1, self.width(size)))
        if width := self.width(size):
            y, background = view_height - 1.6 * size, self._colours.theme.background
            yield Box(5, y - 1.1 * size, width + 14, 2.2 * size, background, 8, opacity=0.9)
            yield from self.marks(12, y, size)
