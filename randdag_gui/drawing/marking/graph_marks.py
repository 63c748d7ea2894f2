"""The marks of a scene: edges, arrowheads, vertices, ports and badges, with levels of detail."""

import itertools
import math
from collections.abc import Iterable, Iterator, Mapping

import numpy as np

from randdag_gui.base.arrays import Array
from randdag_gui.drawing.marking.colours import Colours
from randdag_gui.drawing.marking.edge_ends import arrow_tips, attached
from randdag_gui.drawing.marking.labels import labels_of
from randdag_gui.drawing.marking.legend import as_source
from randdag_gui.drawing.marking.lit_part import few_edges, holds_edges, veil, with_labels_of
from randdag_gui.drawing.marking.look import Focus, Look
from randdag_gui.drawing.marks import Box, Line, Marks, Polygon, Text, Viewport, centred_box, text_width
from randdag_gui.drawing.placing.layouts import direct_routes
from randdag_gui.drawing.placing.scene import Routes, Scene, bezier_points, pieces_of
from randdag_gui.drawing.placing.shapes import (
    ARROW,
    BADGE_GAP,
    HEIGHT,
    NUMBERED_PITCH,
    PITCH,
    PORT,
    RANK_SIZE,
)
from randdag_gui.drawing.placing.subsets import EDGE_BUDGET
from randdag_gui.drawing.themes import blend, ink_on
from randdag_gui.drawing.view_options import BADGES, ORDERS, Orders
from randdag_gui.graph.dag import entries_of
from randdag_gui.graph.measures import edge_keys, tails_of
from randdag_gui.graph.part import Part

_EDGE_WIDTH = 2.0
_FULL_INK_COVER = 0.1
"""Edges that cover a greater share of the picture fade."""
_SEARCH_CHUNK = 1 << 22
_POINTS_AT_ONCE = 8000
_ARROWED_EDGES = 400
"""From afar, the arrowheads of more edges than this would be a blot."""
_LIT_LABELS = 150
"""No more of a lit vertex's neighbours than this are given labels."""
_PART_EDGES = 3000
"""A lit part with more edges shows only those that the layout routed."""
_BOLD_EDGES = 60
"""Up to this many lit edges are drawn with a halo."""


def _allows_badges(scene: Scene, look: Look) -> bool:
    chosen = look.settings[BADGES] and look.settings[ORDERS] in (Orders.AUTO, Orders.BOTH)
    return chosen and scene.drawn.model.orders_sources


def wants_badges(scene: Scene, look: Look) -> bool:
    """A source's own number is its place among them, so unless asked for, a badge does not repeat that."""
    shows_numbers = look.numbers and not (scene.dag.names and scene.shapes.lettering.names)
    adds_something = len(scene.dag.sources) > 1 and not shows_numbers
    return _allows_badges(scene, look) and (adds_something or look.settings[ORDERS] is Orders.BOTH)


class GraphMarks:
    """Turns a scene into marks, with as much detail as the zoom of the viewport allows."""

    def __init__(self, scene: Scene, look: Look, view: Viewport) -> None:
        self.scene, self.look, self.view = scene, look, view
        self._dag, self._theme = scene.dag, look.theme
        self.colours = Colours(scene.dag, look.colouring, look.theme)
        self.labels = labels_of(scene, look, view)
        self._wants_badges = wants_badges(scene, look)
        self._part_labels = np.zeros(0, np.int64)
        self._origin = np.array([view.x, view.y])
        self._lettering = scene.shapes.lettering
        self._lines_of = self._lettering.lines_of(scene.dag)
        # Ports and badges give way as soon as a label of the least size needs the whole vertex.
        self._detailed = HEIGHT * view.scale >= 1.25 * view.least_text or (
            view.exporting and not self.labels.inside.any()
        )
        # Many edges share the ink: they thin out, and from afar they fade, so that density shows.
        drawn = len(scene.routes.edges)
        self._width = (
            _EDGE_WIDTH * look.weight * view.scale * min(1, max(0.45, (drawn / 100 + 1e-9) ** -0.35))
        )
        self._opacity = 1.0
        if self._width < (
            least := float(np.interp(drawn, (150, 700), (1.2 * look.weight, 0.75 * look.weight**0.3)))
        ):
            cover = scene.edge_density * least / view.scale
            palest = 0.16 if view.on_paper else 0.07  # pale hairlines print badly
            self._width, self._opacity = least, min(1, max(palest, (_FULL_INK_COVER / (cover + 1e-9)) ** 0.8))
        self._halo = 0.45 if view.on_paper else 1.0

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
        yield from self.edges(routes, places, 1.0 if len(places) <= _PART_EDGES else None, bold)
        others = direct_routes(self.scene, np.setdiff1d(edges, routes.edges))
        opacity = 1.0 if len(edges) <= _ARROWED_EDGES else 0.5
        yield from self.edges(others, np.arange(len(others.edges)), opacity, bold)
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

    def edges(self, routes: Routes, places: Array, opacity: float | None = None, halo: bool = False) -> Marks:
        """The edges at these places of `routes`."""
        opacity = self._opacity if opacity is None else opacity
        points = int((routes.starts[places + 1] - routes.starts[places]).sum())
        if len(places):
            for some in np.array_split(places, min(len(places), 1 + points // _POINTS_AT_ONCE)):
                yield from self._some_edges(routes, some, opacity, halo)
        if self._dag.edge_labels is not None:
            yield from self._edge_labels(routes, places, self._dag.edge_labels, opacity)

    def missing_pairs(self, lit: Array | None = None) -> Marks:
        """Dashed, in one colour and with no arrowhead, so that nobody takes them for edges."""
        places, opacity = (self._visible_routes(), self._opacity) if lit is None else (lit, 1.0)
        routes = self.scene.routes
        for place, (tail, head, _) in zip(
            places.tolist(), edge_keys(self.scene.drawn, routes.edges[places]), strict=True
        ):
            points = routes.points[routes.starts[place] : routes.starts[place + 1]]
            name = f"missing-{tail + 1}-{head + 1}"
            yield Line(
                self.view.place(points), self._theme.ink, self._width, opacity, True, name, dashed=True
            )

    def _edge_labels(self, routes: Routes, places: Array, labels: Array, opacity: float) -> Marks:
        if self.view.shows_text(11):
            for place, label in zip(places.tolist(), labels[routes.edges[places]].tolist(), strict=True):
                points = routes.points[routes.starts[place] : routes.starts[place + 1]]
                yield from self._edge_label(points, label, opacity)

    def _some_edges(self, routes: Routes, places: Array, opacity: float, halo: bool) -> Marks:
        dag = self._dag
        edges = routes.edges[places]
        tails = tails_of(dag, edges)
        entries = self.colours.entries(tails, edges - dag.offsets[tails] + 1)
        width = max(1.35 * self._width, 1.5) if halo else self._width
        columns = (edge_keys(dag, edges), entries.tolist(), self._curves(routes, places, halo))
        for (tail, head, repeat), entry, (points, arrow) in zip(*columns, strict=True):
            colour = self.colours.table[entry]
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
            for start, end in zip(routes.starts[places], routes.starts[places + 1], strict=True):
                points = view.place(routes.points[start:end])
                step = points[-1] - points[-2]
                yield points, points[-2:] - step * overlap / (math.hypot(*step) or 1)
            return
        edges = routes.edges[places]
        ends = tails_of(self._dag, edges), self._dag.targets[edges]
        curves = attached(self.scene, labels, view.scale, routes, places, ends)
        arrows: list[Array | None] = [None] * len(places)
        few = len(self.scene.edge_routes.edges) <= _ARROWED_EDGES
        if few or lit or view.exporting or ARROW * view.scale > 1.6:
            radius, length = self.scene.shapes.radius * view.scale, self._arrow_length()
            tips, directions, room = arrow_tips(curves, labels, ends, radius, length)
            bases = np.stack([tips - (length + 1) * directions, tips - length * directions], axis=1)
            arrows = [base if fits else None for base, fits in zip(bases + self._origin, room, strict=True)]
        placed, bounds = curves.points + self._origin, itertools.pairwise(curves.starts.tolist())
        yield from zip((placed[start:end] for start, end in bounds), arrows, strict=True)

    def _arrow_length(self) -> float:
        return max(ARROW * self.view.scale, (0.6 if self.view.exporting else 0.47) * self.view.least_text)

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

    def _edge_label(self, points: Array, label: int, opacity: float) -> Marks:
        along, size = (
            bezier_points(pieces_of(points), np.linspace(0, 1, 9)).reshape(-1, 2),
            11 * self.view.scale,
        )
        lengths = np.cumsum(np.linalg.norm(np.diff(along, axis=0), axis=1))
        x, y = self.view.place(along[1 + np.searchsorted(lengths, 0.49 * lengths[-1])]).tolist()
        box = centred_box(x, y, text_width(str(label), size) + 0.6 * size, 1.3 * size, self._theme.background)
        yield box._replace(outline=self._theme.grid, opacity=opacity)
        yield Text(x, y, str(label), size, self._theme.ink, opacity=opacity)

    def _is_marked_source(self, vertex: int) -> bool:
        """Sources with an order stand on the top row. Others may stand anywhere, so they need a mark."""
        dag = self._dag
        return not dag.model.orders_sources and self.scene.staircase.position[vertex] < len(dag.sources)

    def _box(self, vertex: int, grown: float = 0) -> Box:
        labels = self.labels
        x, y = (labels.centres[vertex] + self._origin).tolist()
        across, down = labels.halves[vertex].tolist()
        radius = down
        if not labels.dots[vertex]:
            radius = min(across, down * self.scene.shapes.radius / self.scene.halves[vertex, 1])
        across, down = across + grown, down + grown
        box = Box(x - across, y - down, 2 * across, 2 * down, None, radius + grown)
        return as_source(box) if self._is_marked_source(vertex) else box

    def leaders(self, vertices: Iterable[int]) -> Marks:
        """Thin lines from these vertices to those of their labels that stand beside them."""
        labels, colour = self.labels, blend(self._theme.background, self._theme.muted, 0.7)
        for vertex in vertices:
            if vertex in labels.beside:
                ends = np.array([labels.centres[vertex], labels.beside[vertex]]) + self._origin
                yield Line(ends, colour, 0.07 * labels.size)

    def vertices(self, vertices: Iterable[int], opacity: float = 1.0, ports: bool = True) -> Marks:
        for vertex in vertices:
            body = self._body(vertex)._replace(opacity=opacity)
            yield body
            ported, numbered = self._port_detail(vertex)
            if self.look.numbers:
                yield from self._label(vertex, body, numbered)
            if ports and ported:
                yield from self._ports(vertex, numbered, opacity)

    def _port_detail(self, vertex: int) -> tuple[bool, bool]:
        """Whether the vertex shows its ports, and whether they show their ranks."""
        shapes, view = self.scene.shapes, self.view
        wanted = shapes.ported and self.look.settings[ORDERS] is not Orders.NONE
        if not (wanted and self._detailed) or self.labels.dots[vertex]:
            return False, False
        pitch = shapes.pitches[vertex]
        rank = entries_of(self.scene.drawn, vertex).max(initial=1) if view.on_paper else 1
        numbered = pitch >= NUMBERED_PITCH and view.shows_text(self._rank_size(rank))
        return pitch * view.scale >= (2.4 if view.on_paper else 3.5), numbered

    def _rank_size(self, rank: int) -> float:
        """In the scene."""
        return max(
            RANK_SIZE * (1 if rank < 10 else 0.8 if rank < 100 else 0.62),
            self._lettering.ranks * self._lettering.least,
        )

    def _body(self, vertex: int) -> Box:
        dag, theme, colour = self._dag, self._theme, self.colours.vertex(vertex)
        box = self._box(vertex)._replace(
            name=f"vertex-{vertex + 1}", title=dag.names[vertex] if dag.names else ""
        )
        if self.labels.dots[vertex]:
            rim = theme.background if box.height >= 3 else None  # it would leave little of a smaller dot
            return box._replace(fill=colour or theme.ink, outline=rim, outline_width=0.5)
        line = max(min(0.8, box.height / 14), 1.5 * self.view.scale * self.look.weight)
        if self.view.exporting and not self.view.on_paper:  # a large picture is seen shrunk
            line = max(line, min(box.height / 8, max(self.view.width, self.view.height) / 1200))
        if self._is_marked_source(vertex):
            line *= 1.5
        return box._replace(fill=colour or theme.vertex, outline=theme.ink, outline_width=line)

    def _label(self, vertex: int, body: Box, over_ports: bool) -> Marks:
        labels, theme, scale, opacity = self.labels, self._theme, self.view.scale, body.opacity
        if vertex in labels.beside:
            x, y = (labels.beside[vertex] + self._origin).tolist()
            width, height = (2 * labels.bare_halves[vertex]).tolist()
            plate = centred_box(x, y, width - 1, height - 1, theme.background)
            yield plate._replace(radius=height / 4, opacity=0.9 * opacity)
            yield Text(x, y, labels.text(vertex), labels.size, theme.ink, opacity=opacity)
            return
        x, y = body.x + body.width / 2, body.y + body.height / 2
        if over_ports and len(entries_of(self.scene.drawn, vertex)):
            back = (
                self.scene.shapes.forwards
                * self.scene.shapes.port_radius
                * scale
                * (0.53 if self.scene.shapes.turned else 0.36)
            )
            x, y = x - float(back[0]), y - float(back[1])
        lettering = self._lettering
        ink = ink_on(body.fill) if body.fill and body.fill != theme.vertex else theme.ink
        if labels.inside[vertex]:
            yield Text(x, y, labels.text(vertex), labels.size, ink, opacity=opacity)
        elif not labels.far or (
            self.view.exporting and not self.view.on_paper and self.view.shows_text(lettering.size)
        ):
            lines = self._lines_of(vertex)
            for place, line in enumerate(lines):
                down = (place - (len(lines) - 1) / 2) * lettering.line_height * scale
                yield Text(
                    x, y + down, line, lettering.size * scale, ink, bold=lettering.bold, opacity=opacity
                )

    def _beside_box(self, box: Box, side: int, distance: float = 0) -> Array:
        """A point off the middle of the side where edges leave (1) or of the one where they arrive (−1)."""
        half = np.array([box.width, box.height]) / 2
        return (box.x, box.y) + half + side * self.scene.shapes.forwards * (half + distance)

    def _ports(self, vertex: int, numbered: bool, opacity: float) -> Marks:
        scale, shapes = self.view.scale, self.scene.shapes
        edges = np.arange(*self.scene.drawn.offsets[vertex : vertex + 2])
        box = self._box(vertex)
        offsets = shapes.port_offsets(self.scene.drawn, edges, np.full(len(edges), vertex))
        pitch = shapes.pitches[vertex]
        size = scale * (
            min(max(PORT, pitch - PITCH + PORT), pitch - 0.5) if numbered else min(13, 0.8 * pitch)
        )
        centres = self._beside_box(box, 1) + shapes.turn(np.column_stack([offsets * scale, 0 * offsets]))
        for rank, (x, y) in zip(entries_of(self.scene.drawn, vertex).tolist(), centres.tolist(), strict=True):
            if -size < x < self.view.width + size and -size < y < self.view.height + size:
                colour = self.colours.edge(vertex, rank)
                disc = centred_box(x, y, size, size, colour)
                yield disc._replace(outline=self._theme.background, outline_width=size / 16, opacity=opacity)
                if numbered:
                    text_size = self._rank_size(rank) * min(scale, size / PORT)
                    yield Text(x, y, str(rank), text_size, ink_on(colour), bold=True, opacity=opacity)

    def badges(self, places: Mapping[int, int]) -> Marks:
        """Each of these sources' places in the order of the sources."""
        scale, lettering = self.view.scale, self._lettering
        if not (_allows_badges(self.scene, self.look) and self._shows_badges):
            return
        for vertex, place in places.items():
            width, height = lettering.badge_width(place) * scale, lettering.badge_height * scale
            rise = BADGE_GAP * scale + (width if self.scene.shapes.turned else height) / 2
            x, y = self._beside_box(self._box(vertex), -1, rise).tolist()
            yield centred_box(x, y, width, height, self._theme.ink)
            yield Text(x, y, str(place), lettering.badge_size * scale, self._theme.background, bold=True)

    @property
    def _shows_badges(self) -> bool:
        legible = self._detailed and self.view.shows_text(self._lettering.badge_size)
        return legible and not (self.labels.beside or self._lettering.dot)

    def halos(self, vertices: Iterable[int]) -> Marks:
        for vertex in vertices:
            yield self._box(vertex, 3 * self._halo + 3 * min(1, self.view.scale))._replace(
                fill=self._theme.halo, opacity=0.8
            )

    def selection(self, focus: Focus, part: Part | None) -> Marks:
        """Alone it dims the rest, and lights its neighbours. Over a lit part it must light nothing more."""
        if part is None:
            yield from self.lit(focus, veiled=True)
            return
        for vertex in focus.ends:
            ring = self._box(vertex, 2.5 * self._halo + 1.5 * min(1, self.view.scale))
            yield ring._replace(outline=self._theme.halo, outline_width=3 * self._halo)

    def lit(self, focus: Focus, veiled: bool = False) -> Marks:
        """What goes over the picture to light a vertex with its edges, or one edge."""
        dag, routes = self._dag, self.scene.edge_routes
        if veiled:
            yield veil(self.view, self._theme, 0.62)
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
        yield from self.edges(routes, np.searchsorted(routes.edges, edges[routed]), 1.0, few)
        others = direct_routes(self.scene, edges[~routed])
        yield from self.edges(others, np.arange(len(others.edges)), 1.0 if few else 0.5, few)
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
