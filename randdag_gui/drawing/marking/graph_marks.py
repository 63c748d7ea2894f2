"""The marks of a scene: edges, arrowheads, vertices, ports and badges, with levels of detail."""

import math
from collections.abc import Iterable, Iterator, Mapping

import numpy as np

from randdag_gui.base.arrays import Array
from randdag_gui.drawing.marking.colours import Colours
from randdag_gui.drawing.marking.look import Focus, Look
from randdag_gui.drawing.marks import Box, Line, Marks, Polygon, Text, Viewport, centred_box, text_width
from randdag_gui.drawing.placing.layouts import EDGE_BUDGET, direct_routes
from randdag_gui.drawing.placing.scene import Routes, Scene, bezier_points, pieces_of
from randdag_gui.drawing.placing.shapes import ARROW, BADGE_RISE, HEIGHT, LABEL_SIZE, NUMBERED_PITCH, label_of
from randdag_gui.drawing.themes import ink_on
from randdag_gui.drawing.view_options import Layout
from randdag_gui.graph.measures import find_edge, tails_of

_EDGE_WIDTH = 2.0
_SEARCH_CHUNK = 1 << 22


class GraphMarks:
    """Turns a scene into marks, with as much detail as the zoom of the viewport allows."""

    def __init__(self, scene: Scene, look: Look, view: Viewport) -> None:
        self.scene, self.look, self.view = scene, look, view
        self._dag, self._theme = scene.dag, look.theme
        self.colours = Colours(scene.dag, look.colouring, look.theme)
        self._centres = view.place(scene.centres)
        # Many edges share the ink: they thin out, and from afar they fade, so that density shows.
        drawn = len(scene.routes.edges)
        self._width = (
            _EDGE_WIDTH * look.weight * view.scale * min(1, max(0.45, (drawn / 100 + 1e-9) ** -0.35))
        )
        self._opacity = 1.0
        self._far = HEIGHT * view.scale < (5 if view.exporting else 10)
        self._dot = (
            max(2.5, min(7.0, 170 / math.sqrt(scene.dag.n))) * (1 + 0.7 * view.exporting) * look.weight
        )
        self._crowded = scene.dag.n if scene.layout == Layout.ARCS else len(scene.dag.sources)
        if self._width < (least := look.weight * (0.9 if drawn < 600 else 0.7)):
            crowding = drawn * 110 / (max(scene.bounds.width, scene.bounds.height) * view.scale) ** 1.7
            self._width, self._opacity = least, min(1, max(0.25, (crowding + 1e-9) ** -0.5))

    def whole(self) -> Marks:
        yield from self.edges(self.scene.routes, self._visible_routes())
        yield from self.vertices(self._visible_vertices().tolist())
        if self._dag.model.orders_sources:
            yield from self.badges({source: place for place, source in enumerate(self._dag.sources, 1)})

    def _visible_routes(self) -> Array:
        low, high = (self.view.place(self.scene.edge_boxes[:, part]) for part in (slice(2), slice(2, 4)))
        size, margin = (self.view.width, self.view.height), 20 * self.view.scale
        return np.flatnonzero((high > -margin).all(axis=1) & (low - margin < size).all(axis=1))

    def _visible_vertices(self) -> Array:
        size = np.array([self.view.width, self.view.height])
        margin = (self.scene.shapes.widths[:, None] + HEIGHT) * self.view.scale
        return np.flatnonzero((np.abs(self._centres - size / 2) < size / 2 + margin).all(axis=1))

    def edges(self, routes: Routes, places: Array, opacity: float | None = None, halo: bool = False) -> Marks:
        """The edges at these places of `routes`."""
        dag, view, scale = self._dag, self.view, self.view.scale
        edges = routes.edges[places]
        tails = tails_of(dag, edges)
        entries = self.colours.entries(tails, edges - dag.offsets[tails] + 1)
        opacity = self._opacity if opacity is None else opacity
        width = max(1.35 * self._width, 1.5) if halo else self._width
        columns = (routes.starts[places], routes.starts[places + 1], tails, dag.targets[edges], entries)
        for start, end, tail, head, entry in zip(*(column.tolist() for column in columns), strict=True):
            points, colour = view.place(routes.points[start:end]), self.colours.table[entry]
            if halo:
                yield Line(points, self._theme.halo, width + 8, 0.6, True)
                yield Line(points, self._theme.background, width + 2.5, 1.0, True)
            if scale < 0.08 and len(points) > 30 and not view.exporting:  # the bends are under a pixel
                yield Line(np.vstack([points[:1], points[3::6], points[-1:]]), colour, width, opacity)
            else:
                yield Line(points, colour, width, opacity, True, f"edge-{tail + 1}-{head + 1}")
            if ARROW * scale > 1.6 or view.exporting:
                yield self.arrowhead(points, colour, width, opacity)
        if dag.edge_labels is not None and view.shows_text(11):
            for place, label in zip(places.tolist(), dag.edge_labels[edges].tolist(), strict=True):
                yield from self._edge_label(
                    routes.points[routes.starts[place] : routes.starts[place + 1]], label, opacity
                )

    def arrowhead(self, points: Array, colour: str, width: float, opacity: float) -> Polygon:
        (x0, y0), (x, y) = points[-2:].tolist()
        length = ARROW * self.view.scale
        stretch = length / (math.hypot(x - x0, y - y0) or 1)
        dx, dy, barb = (x - x0) * stretch, (y - y0) * stretch, min(0.5, max(0.36, 1.5 * width / length))
        corners = [
            (dx, dy),
            (barb * dy - 0.1 * dx, -barb * dx - 0.1 * dy),
            (-barb * dy - 0.1 * dx, barb * dx - 0.1 * dy),
        ]
        return Polygon(np.array(corners) + points[-1], colour, opacity)

    def _edge_label(self, points: Array, label: int, opacity: float) -> Marks:
        pieces, size = pieces_of(points), 11 * self.view.scale
        middle = bezier_points(pieces[len(pieces) // 2 :][:1], np.array([0.5]))
        x, y = self.view.place(middle[0, 0]).tolist()
        box = centred_box(x, y, text_width(str(label), size) + 0.6 * size, 1.3 * size, self._theme.background)
        yield box._replace(outline=self._theme.grid, opacity=opacity)
        yield Text(x, y, str(label), size, self._theme.ink, opacity=opacity)

    def _box(self, vertex: int, grown: float = 0) -> Box:
        scale = self.view.scale
        x, y = self._centres[vertex].tolist()
        # From afar a vertex stays a visible dot, but one of a crowded row must not swallow its neighbours.
        in_row = self.scene.staircase.position[vertex] < self._crowded
        least = self._far * (min(self._dot, max(2.5, 1.2 * HEIGHT * scale)) if in_row else self._dot)
        width, height = max(self.scene.shapes.widths[vertex] * scale, least), max(HEIGHT * scale, least)
        radius = height / 2 if height == least else self.scene.shapes.radius * scale
        return Box(
            x - width / 2 - grown,
            y - height / 2 - grown,
            width + 2 * grown,
            height + 2 * grown,
            None,
            radius + grown,
        )

    def vertices(self, vertices: Iterable[int], opacity: float = 1.0, ports: bool = True) -> Marks:
        theme, scale, shapes = self._theme, self.view.scale, self.scene.shapes
        far = self._far
        for vertex in vertices:
            colour = self.colours.vertex(vertex)
            fill = colour or (theme.ink if far else theme.vertex)
            outline = theme.background if far else theme.ink
            line = 0.5 if far else max(0.3 if self.view.exporting else 0.8, 1.5 * scale * self.look.weight)
            name = f"vertex-{vertex + 1}"
            yield self._box(vertex)._replace(
                fill=fill, outline=outline, outline_width=line, opacity=opacity, name=name
            )
            numbered = (
                shapes.ported and shapes.pitches[vertex] >= NUMBERED_PITCH and self.view.shows_text(10.5)
            )
            if self.view.shows_text(LABEL_SIZE) and self.look.numbers:
                x, y = self._centres[vertex].tolist()
                raised = numbered and self._dag.offsets[vertex + 1] > self._dag.offsets[vertex]
                ink = ink_on(fill) if colour or far else theme.ink
                label = label_of(self._dag, vertex)
                yield Text(
                    x, y - 2.5 * scale * raised, label, LABEL_SIZE * scale, ink, bold=True, opacity=opacity
                )
            if ports and shapes.ported and shapes.pitches[vertex] * scale >= 3.5:
                yield from self._ports(vertex, numbered, opacity)

    def _ports(self, vertex: int, numbered: bool, opacity: float) -> Marks:
        scale, shapes = self.view.scale, self.scene.shapes
        edges = np.arange(self._dag.offsets[vertex], self._dag.offsets[vertex + 1])
        centre, y = (self._centres[vertex] + (0, HEIGHT / 2 * scale)).tolist()
        offsets = shapes.port_offsets(self._dag, edges, np.full(len(edges), vertex))
        size = scale * (
            min(15, shapes.pitches[vertex] - 0.5) if numbered else min(7, 0.8 * shapes.pitches[vertex])
        )
        for rank, x in enumerate((centre + offsets * scale).tolist(), 1):
            if -size < x < self.view.width + size:
                colour = self.colours.edge(vertex, rank)
                disc = centred_box(x, y, size, size, colour)
                yield disc._replace(outline=self._theme.background, outline_width=size / 16, opacity=opacity)
                if numbered:
                    text_size = size * (0.72 if rank < 10 else 0.58)
                    yield Text(x, y, str(rank), text_size, ink_on(colour), bold=True, opacity=opacity)

    def badges(self, places: Mapping[int, int]) -> Marks:
        """Each of these sources' places in the order of the sources."""
        scale = self.view.scale
        if not self.view.shows_text(12):
            return
        for vertex, place in places.items():
            x, y = (self._centres[vertex] - (0, (HEIGHT / 2 + BADGE_RISE) * scale)).tolist()
            width = max(20, text_width(str(place), 12) + 8) * scale
            yield centred_box(x, y, width, 20 * scale, self._theme.ink)
            yield Text(x, y, str(place), 12 * scale, self._theme.background, bold=True)

    def halos(self, vertices: Iterable[int]) -> Marks:
        for vertex in vertices:
            yield self._box(vertex, 3 + 3 * min(1, self.view.scale))._replace(
                fill=self._theme.halo, opacity=0.8
            )

    def lit(self, focus: Focus, veiled: bool = False) -> Marks:
        """What goes over the picture to light a vertex with its edges, or one edge."""
        dag, routes = self._dag, self.scene.routes
        if veiled:
            yield Box(0, 0, self.view.width, self.view.height, self._theme.background, opacity=0.62)
        found = []
        for edges in self._edges_of(focus):
            found.append(edges)
            yield None
        edges = np.sort(np.concatenate(found))[:EDGE_BUDGET]
        few = len(edges) <= 60
        routed = np.isin(edges, routes.edges)
        yield from self.edges(routes, np.searchsorted(routes.edges, edges[routed]), 1.0, few)
        others = direct_routes(self.scene, edges[~routed])
        yield from self.edges(others, np.arange(len(others.edges)), 1.0 if few else 0.5, few)
        ends = [vertex for vertex in focus if vertex is not None]
        yield from self.halos(ends)
        yield from self.vertices(
            np.unique(np.concatenate([ends, tails_of(dag, edges), dag.targets[edges]])).tolist()
        )

    def _edges_of(self, focus: Focus) -> Iterator[Array]:
        dag = self._dag
        if focus.head is not None:
            edge = find_edge(dag, focus.vertex, focus.head)
            yield np.array([] if edge is None else [edge], np.int64)
            return
        yield np.arange(dag.offsets[focus.vertex], dag.offsets[focus.vertex + 1])
        for start in range(0, dag.m, _SEARCH_CHUNK):
            yield start + np.flatnonzero(dag.targets[start : start + _SEARCH_CHUNK] == focus.vertex)
