"""Where the thumbnails of a gallery page go, and their marks."""

import math
from dataclasses import replace

from randdag_gui.drawing.marking.figures import best_columns, sheet
from randdag_gui.drawing.marking.graph_marks import GraphMarks
from randdag_gui.drawing.marking.legend import Legend
from randdag_gui.drawing.marking.look import Look
from randdag_gui.drawing.marking.panels import Depicted
from randdag_gui.drawing.marks import Box, Figure, Marks, Rect, Text, Viewport
from randdag_gui.graph.measures import out_degrees
from randdag_gui.teaching.gallery.pages import GalleryPage


class ThumbnailGrid:
    """The page's graphs in a grid, all at one scale, in the shape that best fills a given aspect ratio."""

    def __init__(self, page: GalleryPage, aspect: float) -> None:
        self.page = page
        widest = max(scene.bounds.width for scene in page.scenes)
        tallest = max(scene.bounds.height for scene in page.scenes)
        self._gap = max(22.0, 0.05 * max(widest, tallest))
        self._width, self._height = max(widest, 80) + 2 * self._gap, tallest + 2.6 * self._gap
        size = len(page.scenes)
        self.columns = best_columns(size, self._width, self._height, aspect)
        self.bounds = Rect(0, 0, self.columns * self._width, math.ceil(size / self.columns) * self._height)

    def legend(self, look: Look) -> Legend:
        """That of the graph with the greatest out-degree, which covers the whole page."""
        dag = max((scene.dag for scene in self.page.scenes), key=lambda dag: out_degrees(dag).max())
        return Legend.of_drawing(dag, look)

    def place_at(self, x: float, y: float) -> int | None:
        place = int(y // self._height) * self.columns + int(x // self._width)
        return place if 0 <= x < self.bounds.width and y >= 0 and place < len(self.page.scenes) else None

    def card(self, place: int, view: Viewport) -> Box:
        row, column = divmod(place, self.columns)
        inset, scale = 0.25 * self._gap, view.scale
        x, y = view.x + (column * self._width + inset) * scale, view.y + (row * self._height + inset) * scale
        return Box(x, y, (self._width - 2 * inset) * scale, (self._height - 2 * inset) * scale, None, 8)

    def marks(self, look: Look, view: Viewport) -> Marks:
        look = replace(look, numbers=self.page.spec.model.numbers_vertices)
        for place, scene in enumerate(self.page.scenes):
            card, gap = self.card(place, view), self._gap * view.scale
            yield card._replace(outline=look.theme.grid)
            x = card.x + card.width / 2 - (scene.bounds.left + scene.bounds.width / 2) * view.scale
            own = view._replace(x=x, y=card.y + 0.55 * gap - scene.bounds.top * view.scale)
            yield from GraphMarks(scene, look, own).whole()
            size = min(14 * look.weight, max(9, 0.75 * gap))
            yield Text(
                card.x + card.width / 2,
                card.y + card.height - size,
                self.page.caption(place),
                size,
                look.theme.muted,
            )

    def figure(self, look: Look, description: str) -> Figure:
        """The page as a sheet for export."""
        page = self.page
        graphs = [Depicted.of_scene(scene, look) for scene in page.scenes]
        captions = [page.caption(place) for place in range(len(graphs))]
        return replace(sheet(graphs, look, captions, page.title), description=description)
