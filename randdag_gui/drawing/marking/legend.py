"""The legend of a drawing: its colours, and the mark of sources that have no order."""

from randdag_gui.drawing.marking.colours import Colours
from randdag_gui.drawing.marking.look import Look
from randdag_gui.drawing.marks import Box, Marks, Text, centred_box, text_width
from randdag_gui.graph.dag import Dag

_SOURCE = "source"


def as_source(box: Box) -> Box:
    """A vertex with the mark of a source: square corners, which show in any colour and at any size."""
    return box._replace(radius=min(box.width, box.height) / 12)


class Legend:
    """One row of keys, for the screen and for exports."""

    @classmethod
    def of_drawing(cls, dag: Dag, look: Look) -> "Legend":
        return cls(Colours(dag, look.colouring, look.theme), not dag.model.orders_sources)

    def __init__(self, colours: Colours, sources: bool) -> None:
        """`sources` says whether the picture marks its sources."""
        self._colours, self._sources = colours, sources

    def _source_width(self, size: float) -> float:
        return 2.6 * size + text_width(_SOURCE, size) if self._sources else 0

    def width(self, size: float) -> float:
        """0 if there is nothing to explain."""
        return self._source_width(size) + self._colours.legend_width(size)

    def marks(self, x: float, y: float, size: float) -> Marks:
        """The row, starting at x."""
        theme = self._colours.theme
        if self._sources:
            key = centred_box(x + 0.6 * size, y, 1.1 * size, 1.1 * size, theme.vertex)
            yield as_source(key._replace(outline=theme.ink, outline_width=size / 10))
            yield Text(x + 1.6 * size, y, _SOURCE, size, theme.muted, "start")
        yield from self._colours.legend(x + self._source_width(size), y, size)

    def in_corner(self, view_width: float, view_height: float, weight: float) -> Marks:
        """The row over the bottom left corner of a view, shrunk if the view is narrow."""
        size = 12.5 * weight
        size = min(size, size * (view_width - 24) / max(1, self.width(size)))
        if width := self.width(size):
            y, background = view_height - 1.6 * size, self._colours.theme.background
            yield Box(5, y - 1.1 * size, width + 14, 2.2 * size, background, 8, opacity=0.9)
            yield from self.marks(12, y, size)
