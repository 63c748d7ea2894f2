"""The marks of a scene's vertices: their bodies, labels, ports, badges and halos."""

from collections.abc import Iterable, Mapping

import numpy as np

from randdag_gui.base.arrays import Array
from randdag_gui.drawing.marking.colours import Colours
from randdag_gui.drawing.marking.labels import labels_of
from randdag_gui.drawing.marking.legend import as_source
from randdag_gui.drawing.marking.look import Look
from randdag_gui.drawing.marks import Box, Line, Marks, Text, Viewport, centred_box
from randdag_gui.drawing.placing.scene import Scene
from randdag_gui.drawing.placing.shapes import (
    BADGE_GAP,
    HEIGHT,
    NUMBERED_PITCH,
    PITCH,
    PORT,
    RANK_SIZE,
)
from randdag_gui.drawing.themes import blend, ink_on
from randdag_gui.drawing.view_options import BADGES, ORDERS, Orders
from randdag_gui.graph.dag import entries_of

_LEAST_PITCH, _LEAST_PITCH_ON_PAPER = 3.5, 2.4
"""In pixels. Closer ports are not drawn."""
_BLANK_PORT, _BLANK_PORT_SHARE = 13, 0.8
"""The most that a port with no rank on it takes: in the scene, and as a share of its pitch."""
_OFF_PORTS, _OFF_PORTS_TURNED = 0.36, 0.53
"""How far a label moves away from numbered ports, in their radii."""
_OUTLINE = 1.5
"""A vertex's, in the scene."""
_SOURCE_WEIGHT = 1.5
"""A marked source's outline is so many times as thick."""


def allows_badges(scene: Scene, look: Look) -> bool:
    chosen = look.settings[BADGES] and look.settings[ORDERS] in (Orders.AUTO, Orders.BOTH)
    return chosen and scene.drawn.model.orders_sources


class VertexMarks:
    """Turns a scene's vertices into marks, with as much detail as the zoom of the viewport allows."""

    def __init__(self, scene: Scene, look: Look, view: Viewport) -> None:
        self.scene, self.look, self.view = scene, look, view
        self._dag, self._theme = scene.dag, look.theme
        self.colours = Colours(scene.dag, look.colouring, look.theme)
        self.labels = labels_of(scene, look, view)
        self._origin = np.array([view.x, view.y])
        self._lettering = scene.shapes.lettering
        self._lines_of = self._lettering.lines_of(scene.dag)
        # Ports and badges give way as soon as a label of the least size needs the whole vertex.
        self._detailed = HEIGHT * view.scale >= 1.25 * view.least_text or (
            view.exporting and not self.labels.inside.any()
        )
        self._halo = 0.45 if view.on_paper else 1.0
        """The width of halos, as a share of that on screen."""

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
        return pitch * view.scale >= (_LEAST_PITCH_ON_PAPER if view.on_paper else _LEAST_PITCH), numbered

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
        line = max(min(0.8, box.height / 14), _OUTLINE * self.view.scale * self.look.weight)
        if self.view.exporting and not self.view.on_paper:  # a large picture is seen shrunk
            line = max(line, min(box.height / 8, max(self.view.width, self.view.height) / 1200))
        if self._is_marked_source(vertex):
            line *= _SOURCE_WEIGHT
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
            shapes = self.scene.shapes
            radii = _OFF_PORTS_TURNED if shapes.turned else _OFF_PORTS
            back = shapes.forwards * shapes.port_radius * scale * radii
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
        if numbered:
            size = scale * min(max(PORT, pitch - PITCH + PORT), pitch - 0.5)
        else:
            size = scale * min(_BLANK_PORT, _BLANK_PORT_SHARE * pitch)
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
        if not (allows_badges(self.scene, self.look) and self._shows_badges):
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
