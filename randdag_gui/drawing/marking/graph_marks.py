"""The marks of a scene: its edges and arrowheads, its vertices over them, and what is lit over all."""

import itertools
import math
from collections.abc import Iterator

import numpy as np

from randdag_gui.base.arrays import Array
from randdag_gui.drawing.marking.edge_ends import arrow_tips, attached
from randdag_gui.drawing.marking.lit_part import few_edges, holds_edges, veil, with_labels_of
from randdag_gui.drawing.marking.look import Focus, Look
from randdag_gui.drawing.marking.vertex_marks import VertexMarks, allows_badges
from randdag_gui.drawing.marks import Line, Marks, Polygon, Text, Viewport, centred_box, text_width
from randdag_gui.drawing.placing.layouts import direct_routes
from randdag_gui.drawing.placing.scene import Routes, Scene, points_along
from randdag_gui.drawing.placing.shapes import ARROW
from randdag_gui.drawing.placing.subsets import EDGE_BUDGET
from randdag_gui.drawing.themes import PRINT, blend
from randdag_gui.drawing.view_options import ORDERS, Orders
from randdag_gui.graph.measures import edge_keys, tails_of
from randdag_gui.graph.part import Part

EDGE_LABEL_SIZE = 11

_EDGE_WIDTH = 2.0
_FULL_WIDTH_EDGES, _THINNING, _THINNEST = 100, 0.35, 0.45
"""Past so many, edges thin out by this power of their number, down to this share of their width."""
_HAIRLINE_EDGES, _HAIRLINE_OF_FEW, _HAIRLINE_OF_MANY = (150, 700), 1.2, 0.75
"""Between these numbers of edges, their least width in pixels falls from the one to the other."""
_PALEST, _PALEST_ON_PAPER = 0.07, 0.16
"""The least opacity of an edge. Pale hairlines print badly."""
_FULL_INK_COVER = 0.1
"""Edges that cover a greater share of the picture fade."""
_SEARCH_CHUNK = 1 << 22
_POINTS_AT_ONCE = 8000
_ARROWED_EDGES = 400
"""From afar, the arrowheads of more edges than this would be a blot."""
_ARROW_IN_WIDTHS = 4.0
"""An arrowhead is at least so many times as long as its edge is wide."""
_VISIBLE_ARROW = 1.6
"""In pixels. Arrowheads of a greater true length are drawn however many they are."""
_LIT_LABELS = 150
"""No more of a lit vertex's neighbours than this are given labels."""
_PART_EDGES = 3000
"""A lit part with more edges shows only those that the layout routed."""
_BOLD_EDGES = 60
"""Up to this many lit edges are drawn with a halo."""
_DARKENING = 0.6
"""In print, a lit edge moves this far towards black. Its own grey may be as pale as a dimmed edge."""


def wants_badges(scene: Scene, look: Look) -> bool:
    """A source's own number is its place among them, so unless asked for, a badge does not repeat that."""
    shows_numbers = look.numbers and not (scene.dag.names and scene.shapes.lettering.names)
    adds_something = len(scene.dag.sources) > 1 and not shows_numbers
    return allows_badges(scene, look) and (adds_something or look.settings[ORDERS] is Orders.BOTH)


def _stroke(scene: Scene, look: Look, view: Viewport) -> tuple[float, float]:
    """The edges' width and opacity. Many share the ink: they thin out, and fade so that density shows."""
    drawn = len(scene.routes.edges)
    share = min(1, max(_THINNEST, (drawn / _FULL_WIDTH_EDGES + 1e-9) ** -_THINNING))
    width = _EDGE_WIDTH * look.weight * view.scale * share
    hairlines = _HAIRLINE_OF_FEW * look.weight, _HAIRLINE_OF_MANY * look.weight**0.3
    least = float(np.interp(drawn, _HAIRLINE_EDGES, hairlines))
    if width >= least:
        return width, 1.0
    cover = scene.edge_density * least / view.scale
    palest = _PALEST_ON_PAPER if view.on_paper else _PALEST
    return least, min(1, max(palest, (_FULL_INK_COVER / (cover + 1e-9)) ** 0.8))


class GraphMarks(VertexMarks):
    """Turns a scene into marks, with as much detail as the zoom of the viewport allows."""

    def __init__(self, scene: Scene, look: Look, view: Viewport) -> None:
        super().__init__(scene, look, view)
        self._wants_badges = wants_badges(scene, look)
        self._part_labels = np.zeros(0, np.int64)
        self._width, self._opacity = _stroke(scene, look, view)

    def whole(self, part: Part | None = None) -> Marks:
        """The picture; with a part, that part lit and the rest dimmed."""
        if self.scene.shows_missing:
            yield from self.missing_pairs()
        else:
            yield from self.edges(self.scene.edge_routes, self._visible_routes())
        visible = self._visible_vertices().tolist()
        yield from self.leaders(visible)
        yield from self.vertices(visible)
        if self._wants_badges:
            yield from self.badges({source: place for place, source in enumerate(self._dag.sources, 1)})
        if part:
            yield veil(self.view, self._theme)
            yield from self._part(part)

    def label_part(self, part: Part) -> Marks:
        """From now on, the part's vertices have labels too, unless there are too many in view."""
        visible = self._visible_vertices()
        labels = yield from with_labels_of(part, self.labels, visible)
        if labels is not self.labels:
            self.labels, self._part_labels = labels, np.intersect1d(part.vertices, visible)

    def _part(self, part: Part) -> Marks:
        dag, routes = self._dag, self.scene.edge_routes
        yield from self.label_part(part)
        edges = few_edges(part, dag, _PART_EDGES)
        bold = part.edges is not None and 0 < len(edges) <= _BOLD_EDGES
        yield None
        places = np.zeros(0, np.int64) if self.scene.shows_missing else self._visible_routes()
        places = places[holds_edges(part, dag, routes.edges[places])]
        yield from self.edges(routes, places, 1.0 if len(places) <= _PART_EDGES else None, bold, lit=True)
        others = direct_routes(self.scene, np.setdiff1d(edges, routes.edges))
        opacity = 1.0 if len(edges) <= _ARROWED_EDGES else 0.5
        yield from self.edges(others, np.arange(len(others.edges)), opacity, bold, lit=True)
        shown = np.intersect1d(part.vertices, self._visible_vertices())
        if part.edges is not None and not len(part.edges):
            yield from self.halos(shown.tolist())
        yield from self._labelled_vertices(shown)
        if self._wants_badges:
            lit = set(shown.tolist())
            yield from self.badges({v: place for place, v in enumerate(dag.sources, 1) if v in lit})

    def _labelled_vertices(self, shown: Array) -> Marks:
        yield from self.leaders(shown.tolist())
        # Dots first, so that none of them lies on a label.
        labelled = self.labels.inside[shown] | np.isin(shown, list(self.labels.beside))
        yield from self.vertices([*shown[~labelled].tolist(), *shown[labelled].tolist()])

    def _visible_routes(self) -> Array:
        low, high = (self.view.place(self.scene.edge_boxes[:, part]) for part in (slice(2), slice(2, 4)))
        size, margin = (self.view.width, self.view.height), 20 * self.view.scale
        return np.flatnonzero((high > -margin).all(axis=1) & (low - margin < size).all(axis=1))

    def _visible_vertices(self) -> Array:
        size = np.array([self.view.width, self.view.height])
        seen = np.abs(self.labels.centres + self._origin - size / 2) < size / 2 + self.labels.halves + 20
        return np.union1d(np.flatnonzero(seen.all(axis=1)), np.array(list(self.labels.beside), np.int64))

    def edges(
        self,
        routes: Routes,
        places: Array,
        opacity: float | None = None,
        halo: bool = False,
        lit: bool = False,
    ) -> Marks:
        """The edges at these places of `routes`. They are `lit` if they must stand out from dimmed ones."""
        table = self.colours.table
        if lit and self._theme is PRINT:
            table = tuple(blend(grey, PRINT.ink, _DARKENING) for grey in table)
        opacity = self._opacity if opacity is None else opacity
        points = int((routes.starts[places + 1] - routes.starts[places]).sum())
        if len(places):
            for some in np.array_split(places, min(len(places), 1 + points // _POINTS_AT_ONCE)):
                yield from self._some_edges(routes, some, table, opacity, halo)
        if self._dag.edge_labels is not None:
            yield from self._edge_labels(routes, places, self._dag.edge_labels, opacity)

    def missing_pairs(self, lit: Array | None = None) -> Marks:
        """Dashed, in one colour and with no arrowhead, so that nobody takes them for edges."""
        places, opacity = (self._visible_routes(), self._opacity) if lit is None else (lit, 1.0)
        routes = self.scene.routes
        keys = edge_keys(self.scene.drawn, routes.edges[places])
        for place, (tail, head, _) in zip(places.tolist(), keys, strict=True):
            points, name = self.view.place(routes.curve(place)), f"missing-{tail + 1}-{head + 1}"
            yield Line(points, self._theme.ink, self._width, opacity, True, name, dashed=True)

    def _edge_labels(self, routes: Routes, places: Array, labels: Array, opacity: float) -> Marks:
        if not self.view.shows_text(EDGE_LABEL_SIZE):
            return
        size, theme = EDGE_LABEL_SIZE * self.view.scale, self._theme
        for place, label in zip(places.tolist(), labels[routes.edges[places]].tolist(), strict=True):
            along = points_along(routes.curve(place), 9)
            lengths = np.cumsum(np.linalg.norm(np.diff(along, axis=0), axis=1))
            x, y = self.view.place(along[1 + np.searchsorted(lengths, 0.49 * lengths[-1])]).tolist()
            box = centred_box(x, y, text_width(str(label), size) + 0.6 * size, 1.3 * size, theme.background)
            yield box._replace(outline=theme.grid, opacity=opacity)
            yield Text(x, y, str(label), size, theme.ink, opacity=opacity)

    def _some_edges(
        self, routes: Routes, places: Array, table: tuple[str, ...], opacity: float, halo: bool
    ) -> Marks:
        dag = self._dag
        edges = routes.edges[places]
        tails = tails_of(dag, edges)
        entries = self.colours.entries(tails, edges - dag.offsets[tails] + 1)
        width = max(1.35 * self._width, 1.5) if halo else self._width
        columns = (edge_keys(dag, edges), entries.tolist(), self._curves(routes, places, halo))
        for (tail, head, repeat), entry, (points, arrow) in zip(*columns, strict=True):
            colour = table[entry]
            if halo:
                yield Line(points, self._theme.halo, width + 8 * self._halo, 0.6, True)
                yield Line(points, self._theme.background, width + 2.5 * self._halo, 1.0, True)
            name = f"edge-{tail + 1}-{head + 1}" + (f"-{repeat + 1}" if repeat else "")
            yield Line(points, colour, width, opacity, True, name)
            if arrow is not None:
                yield self.arrowhead(arrow, colour, width, opacity)

    def _curves(self, routes: Routes, places: Array, lit: bool) -> Iterator[tuple[Array, Array | None]]:
        """Each edge's points; and if it has an arrowhead, two points that lead to that one's base."""
        view, labels = self.view, self.labels
        if not labels.far:
            overlap = self._arrow_length() - ARROW * view.scale  # a long arrowhead starts further back
            for place in places.tolist():
                points = view.place(routes.curve(place))
                step = points[-1] - points[-2]
                yield points, points[-2:] - step * overlap / (math.hypot(*step) or 1)
            return
        edges = routes.edges[places]
        ends = tails_of(self._dag, edges), self._dag.targets[edges]
        curves = attached(self.scene, labels, view.scale, routes, places, ends)
        arrows: list[Array | None] = [None] * len(places)
        few = len(self.scene.edge_routes.edges) <= _ARROWED_EDGES
        if few or lit or view.exporting or ARROW * view.scale > _VISIBLE_ARROW:
            radius, length = self.scene.shapes.radius * view.scale, self._arrow_length()
            tips, directions, room = arrow_tips(curves, labels, ends, radius, length)
            bases = np.stack([tips - (length + 1) * directions, tips - length * directions], axis=1)
            arrows = [base if fits else None for base, fits in zip(bases + self._origin, room, strict=True)]
        placed, bounds = curves.points + self._origin, itertools.pairwise(curves.starts.tolist())
        yield from zip((placed[start:end] for start, end in bounds), arrows, strict=True)

    def _arrow_length(self) -> float:
        """It grows with edges that are thickened for a projector, and stays visible from afar."""
        least = (0.6 if self.view.exporting else 0.47) * self.view.least_text
        return max(ARROW * self.view.scale, _ARROW_IN_WIDTHS * self._width, least)

    def arrowhead(self, points: Array, colour: str, width: float, opacity: float) -> Polygon:
        """The arrowhead whose base is at the last of these points."""
        (x0, y0), (x, y) = points[-2:].tolist()
        length = self._arrow_length()
        stretch = length / (math.hypot(x - x0, y - y0) or 1)
        dx, dy, barb = (x - x0) * stretch, (y - y0) * stretch, min(0.5, max(0.36, 1.5 * width / length))
        corners = [
            (dx, dy),
            (barb * dy - 0.1 * dx, -barb * dx - 0.1 * dy),
            (-barb * dy - 0.1 * dx, barb * dx - 0.1 * dy),
        ]
        return Polygon(np.array(corners) + points[-1], colour, opacity)

    def selection(self, focus: Focus, part: Part | None) -> Marks:
        """Alone it dims the rest, and lights its neighbours. Over a lit part it must light nothing more."""
        if part is None:
            yield veil(self.view, self._theme, 0.62)
            yield from self.lit(focus)
            return
        for vertex in focus.ends:
            ring = self._box(vertex, 2.5 * self._halo + 1.5 * min(1, self.view.scale))
            yield ring._replace(outline=self._theme.halo, outline_width=3 * self._halo)
        yield from self._labelled_vertices(np.intersect1d(focus.ends, part.vertices))  # ports over the ring

    def lit(self, focus: Focus) -> Marks:
        """What goes over the picture to light a vertex with its edges, or one edge."""
        dag, routes = self._dag, self.scene.edge_routes
        found = []
        for edges in self._edges_of(focus):
            found.append(edges)
            yield None
        edges = np.sort(np.concatenate(found))
        edges = (np.intersect1d(edges, routes.edges) if self.scene.subset else edges)[:EDGE_BUDGET]
        few = len(edges) <= _BOLD_EDGES
        ends = focus.ends
        neighbours = np.setdiff1d(np.concatenate([tails_of(dag, edges), dag.targets[edges]]), ends)
        if self.scene.shows_missing:
            pairs = np.column_stack([tails_of(self.scene.drawn), self.scene.drawn.targets])
            own = np.flatnonzero(np.isin(pairs, ends).sum(axis=1) == len(ends))
            neighbours = np.setdiff1d(pairs[own], ends)
            yield from self.missing_pairs(own)
        shown = np.concatenate([ends, np.intersect1d(neighbours, self._visible_vertices())]).astype(np.int64)
        self.labels = yield from self.labels.including(shown[:_LIT_LABELS])
        yield None
        routed = np.isin(edges, routes.edges)
        yield from self.edges(routes, np.searchsorted(routes.edges, edges[routed]), 1.0, few, lit=True)
        others = direct_routes(self.scene, edges[~routed])
        yield from self.edges(others, np.arange(len(others.edges)), 1.0 if few else 0.5, few, lit=True)
        # The lit edges must not hide the labels of a lit part.
        yield from self.vertices(np.setdiff1d(self._part_labels, shown).tolist())
        yield from self.halos(ends)
        yield from self._labelled_vertices(shown)

    def _edges_of(self, focus: Focus) -> Iterator[Array]:
        dag = self._dag
        if focus.head is not None:
            edge = focus.edge_in(dag)
            yield np.array([] if edge is None else [edge], np.int64)
            return
        yield np.arange(dag.offsets[focus.vertex], dag.offsets[focus.vertex + 1])
        for start in range(0, dag.m, _SEARCH_CHUNK):
            yield start + np.flatnonzero(dag.targets[start : start + _SEARCH_CHUNK] == focus.vertex)
