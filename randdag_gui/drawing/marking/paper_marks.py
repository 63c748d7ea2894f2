"""A drawing at its final size on paper, where a detail either keeps a legible size or is left out."""

import functools
from collections.abc import Iterator, Mapping

import numpy as np

from randdag_gui.base.arrays import Array
from randdag_gui.drawing.marking.graph_marks import GraphMarks
from randdag_gui.drawing.marking.labels import Labels, overlap
from randdag_gui.drawing.marking.look import Focus
from randdag_gui.drawing.marks import Box, Marks, Rect, Text, Viewport, centred_box, text_width
from randdag_gui.drawing.placing.names import WHOLE
from randdag_gui.drawing.placing.scene import Routes, Scene, bezier_points, pieces_of
from randdag_gui.drawing.placing.shapes import ARROW, BADGE_RISE
from randdag_gui.graph.measures import out_degrees
from randdag_gui.graph.part import Part

_MOST_EDGE_LABELS = 1000
_MOST_BADGES = 1000
_SHARES = 0.5 + np.array([0, *(side * step / 20 for step in range(1, 9) for side in (-1, 1))])
"""How far along its edge a label may stand, the middle first."""


def _edge_label_half(label: int, size: float) -> Array:
    return np.array([text_width(str(label), size) / 2 + 0.1 * size, 0.5 * size])


def _place_edge_labels(scene: Scene, labels: Labels, view: Viewport, size: float) -> dict[int, Array]:
    """The centre of each edge's label that has room, in the coordinates of `Labels`.

    None has, if that holds for under two thirds: a scattering of labels would tell nothing of the order.
    """
    routes, numbers = scene.routes, scene.dag.edge_labels
    if numbers is None or not 0 < len(routes.edges) <= _MOST_EDGE_LABELS:
        return {}
    centres, halves = labels.taken(np.arange(scene.dag.n))
    halves = halves + 0.15 * size
    curves = np.split(routes.points * view.scale, routes.starts[1:-1])
    places = {}
    # Short edges first, since they have the least choice.
    for place in np.argsort([np.linalg.norm(curve[-1] - curve[0]) for curve in curves], kind="stable"):
        points = bezier_points(pieces_of(curves[place]), np.linspace(0, 1, 9)).reshape(-1, 2)
        along = np.append(0, np.linalg.norm(np.diff(points, axis=0), axis=1).cumsum())
        clear = max(along[-1] - 0.5 * size, 0)  # of the arrowhead
        choices = np.column_stack([np.interp(_SHARES * clear, along, values) for values in points.T])
        edge = int(routes.edges[place])
        half = _edge_label_half(int(numbers[edge]), size)
        free = ~overlap(choices, half, centres, halves).any(axis=1)
        if free.any():
            places[edge] = choices[free.argmax()]
            centres, halves = (
                np.vstack([centres, places[edge]]),
                np.vstack([halves, half + np.array([0.3 * size, 0])]),
            )
    return places if 3 * len(places) >= 2 * len(routes.edges) else {}


def _place_badges(scene: Scene, labels: Labels, view: Viewport, size: float) -> tuple[Array, Array] | None:
    """The centres and half sizes of the sources' badges, if all of them have room."""
    sources, forwards = np.array(scene.dag.sources), scene.shapes.forwards
    if len(sources) > _MOST_BADGES or labels.dots[sources].any():
        return None
    down = max(10 * view.scale, 0.62 * size)
    across = [max(down, text_width(str(place + 1), size) / 2 + 0.2 * size) for place in range(len(sources))]
    halves = np.column_stack([across, np.full(len(sources), down)])
    gap = max(1, (BADGE_RISE - 10) * view.scale)
    centres = labels.centres[sources] - forwards * (labels.halves[sources] + halves + gap)
    clear = overlap(centres, halves, centres, halves).sum() == len(sources)
    return (centres, halves) if clear and not overlap(centres, halves, *labels.taken(sources)).any() else None


class PaperMarks(GraphMarks):
    """The marks of a scene in a viewport that is on paper, with their extent and what they leave out."""

    def _arrow_length(self) -> float:
        return max(ARROW * self.view.scale, 2.6 if self._all_dots else 3.8)

    @functools.cached_property
    def _all_dots(self) -> bool:
        return bool(self.labels.dots.all())

    def _port_detail(self, vertex: int) -> tuple[bool, bool]:
        shapes, offsets = self.scene.shapes, self._dag.offsets
        if not shapes.ported or self.labels.dots[vertex]:
            return False, False
        pitch, digits = (
            shapes.pitches[vertex] * self.view.scale,
            len(str(offsets[vertex + 1] - offsets[vertex])),
        )
        return pitch >= 2.4, pitch >= (0.5 + 0.6 * digits) * self.view.least_text

    @functools.cached_property
    def _edge_label_places(self) -> dict[int, Array]:
        return _place_edge_labels(self.scene, self.labels, self.view, self._text_size(11))

    def _edge_labels(self, routes: Routes, places: Array, labels: Array, opacity: float) -> Marks:
        size, centres = self._text_size(11), self._edge_label_places
        for edge in filter(centres.__contains__, routes.edges[places].tolist()):
            x, y = (centres[edge] + self._origin).tolist()
            width, height = (2 * _edge_label_half(labels[edge], size)).tolist()
            yield centred_box(x, y, width, height, self._theme.background)
            yield Text(x, y, str(labels[edge]), size, self._theme.ink)

    @functools.cached_property
    def _badge_boxes(self) -> tuple[Array, Array] | None:
        wanted = self._wants_badges
        return _place_badges(self.scene, self.labels, self.view, self._text_size(12)) if wanted else None

    def badges(self, places: Mapping[int, int]) -> Marks:
        if self._badge_boxes:
            centres, halves = self._badge_boxes
            for place in places.values():
                (x, y), (width, height) = (
                    (centres[place - 1] + self._origin).tolist(),
                    (2 * halves[place - 1]).tolist(),
                )
                yield centred_box(x, y, width, height, self._theme.ink)
                yield Text(x, y, str(place), self._text_size(12), self._theme.background, bold=True)

    def extent(self, part: Part | None, selected: Focus | None) -> Rect:
        """What the picture covers when these are lit."""
        scene, view = self.scene, self.view
        badges, corners = self._badge_boxes, [view.place(scene.edge_boxes.reshape(-1, 2))]
        for mark in (*(self.label_part(part) if part else ()), *(self.lit(selected) if selected else ())):
            if isinstance(mark, Box):
                corners.append(np.array([(mark.x, mark.y), (mark.x + mark.width, mark.y + mark.height)]))
        for centres, halves in filter(None, [self.labels.taken(np.arange(self._dag.n)), badges]):
            corners += [centres + side * halves + self._origin for side in (-1, 1)]
        # Ports, arrowheads, halos and edge labels stand a little out of what they belong to.
        reach = 1 + 8 * view.scale + (6 if self._dag.edge_labels is not None and self._dag.m < 1000 else 0)
        return Rect.around(np.vstack(corners)).inset(-reach)

    def left_out(self) -> Iterator[str]:
        """A sentence for each kind of detail that has no room."""
        dag, labels = self._dag, self.labels
        first = "top to bottom" if self.scene.shapes.turned else "left to right"
        if self.look.numbers and labels.far:
            shown = [*np.flatnonzero(labels.inside).tolist(), *labels.beside]
            if len(shown) < dag.n:
                texts = "names" if dag.names else "numbers"
                yield f"{_some(len(shown))} vertices have no room for their {texts}."
            if dag.names and any(dag.names[v] not in ("", labels.text(v)) for v in shown):
                yield "Some names are shortened in the drawing."
        elif self.look.numbers and dag.names and max(map(len, dag.names)) > WHOLE:
            yield "Some names are shortened in the drawing."
        if self.scene.shapes.ported:
            numbered = [self._port_detail(v)[1] for v in np.flatnonzero(out_degrees(dag)).tolist()]
            if not all(numbered):
                yield f"{_some(sum(numbered))} ports have no room for their ranks, which go from {first}."
        if dag.edge_labels is not None and len(self._edge_label_places) < len(self.scene.routes.edges):
            yield f"{_some(len(self._edge_label_places))} edges have no room for their labels."
        if self._wants_badges and not self._badge_boxes:
            yield "The sources have no room for their badges."


def _some(shown: int) -> str:
    return "Some" if shown else "The"
