"""A drawing at its final size on paper, where a detail either keeps a legible size or is left out."""

import functools
from collections.abc import Iterator

import numpy as np

from randdag_gui.base.arrays import Array
from randdag_gui.drawing.marking.graph_marks import EDGE_LABEL_SIZE, GraphMarks
from randdag_gui.drawing.marking.labels import Labels, overlap
from randdag_gui.drawing.marks import Marks, Text, Viewport, centred_box, text_width
from randdag_gui.drawing.placing.scene import Routes, Scene, points_along
from randdag_gui.drawing.placing.shapes import ARROW
from randdag_gui.drawing.view_options import ORDERS, Orders
from randdag_gui.graph.measures import out_degrees

_MOST_EDGE_LABELS = 1000
_SHARES = 0.5 + np.array([0, *(side * step / 20 for step in range(1, 9) for side in (-1, 1))])
"""How far along its edge a label may stand, the middle first."""


def _edge_label_half(label: int, size: float) -> Array:
    return np.array([text_width(str(label), size) / 2 + 0.1 * size, 0.5 * size])


def _place_edge_labels(scene: Scene, labels: Labels, view: Viewport, size: float) -> dict[int, Array]:
    """The centre of each edge's label that has room, in the coordinates of `Labels`.

    None has, if that holds for under two thirds: a scattering of labels would tell nothing of the order.
    """
    routes, numbers = scene.edge_routes, scene.dag.edge_labels
    if numbers is None or not 0 < len(routes.edges) <= _MOST_EDGE_LABELS:
        return {}
    centres, halves = labels.taken(np.arange(scene.dag.n))
    halves = halves + 0.15 * size + scene.shapes.forwards * scene.shapes.port_radius * view.scale / 2
    centres = centres + scene.shapes.forwards * scene.shapes.port_radius * view.scale / 2
    curves = np.split(routes.points * view.scale, routes.starts[1:-1])
    places, extent = {}, np.array([view.width, view.height]) / 2
    # Short edges first, since they have the least choice.
    for place in np.argsort([np.linalg.norm(curve[-1] - curve[0]) for curve in curves], kind="stable"):
        points = points_along(curves[place], 9)
        along = np.append(0, np.linalg.norm(np.diff(points, axis=0), axis=1).cumsum())
        clear = max(along[-1] - 0.5 * size, 0)  # of the arrowhead
        choices = np.column_stack([np.interp(_SHARES * clear, along, values) for values in points.T])
        edge = int(routes.edges[place])
        half = _edge_label_half(int(numbers[edge]), size)
        free = ~overlap(choices, half, centres, halves).any(axis=1)
        free &= (np.abs(view.place(choices / view.scale) - extent) <= extent - half).all(axis=1)
        if free.any():
            places[edge] = choices[free.argmax()]
            centres = np.vstack([centres, places[edge]])
            halves = np.vstack([halves, half + np.array([0.3 * size, 0])])
    return places if 3 * len(places) >= 2 * len(routes.edges) else {}


class PaperMarks(GraphMarks):
    """The marks of a scene in a viewport that is on paper, and what they leave out."""

    def _arrow_length(self) -> float:
        return max(ARROW * self.view.scale, 2.8 if self._lettering.dot else 5)

    @property
    def _edge_label_size(self) -> float:
        return max(EDGE_LABEL_SIZE * self.view.scale, self.view.least_text)

    @functools.cached_property
    def _edge_label_places(self) -> dict[int, Array]:
        return _place_edge_labels(self.scene, self.labels, self.view, self._edge_label_size)

    def _edge_labels(self, routes: Routes, places: Array, labels: Array, opacity: float) -> Marks:
        size, centres = self._edge_label_size, self._edge_label_places
        for edge in filter(centres.__contains__, routes.edges[places].tolist()):
            x, y = (centres[edge] + self._origin).tolist()
            width, height = (2 * _edge_label_half(labels[edge], size)).tolist()
            yield centred_box(x, y, width, height, self._theme.background)
            yield Text(x, y, str(labels[edge]), size, self._theme.ink)

    def left_out(self) -> Iterator[str]:
        """A sentence for each kind of detail that has no room."""
        dag, lettering = self._dag, self._lettering
        if self.look.numbers and lettering.dot:
            yield f"The vertices have no room for their {'names' if dag.names else 'numbers'}."
        elif self.look.numbers and dag.names and not lettering.names:
            yield "The vertices have no room for their names, and show their numbers."
        if self.scene.shapes.ported and self.look.settings[ORDERS] is not Orders.NONE:
            numbered = [
                self._port_detail(v)[1] for v in np.flatnonzero(out_degrees(self.scene.drawn)).tolist()
            ]
            if not all(numbered):
                first = "top to bottom" if self.scene.shapes.turned else "left to right"
                yield f"{_some(sum(numbered))} ports have no room for their ranks, which go from {first}."
        if dag.edge_labels is not None and len(self._edge_label_places) < len(self.scene.edge_routes.edges):
            yield f"{_some(len(self._edge_label_places))} edges have no room for their labels."
        if self._wants_badges and not self._shows_badges:
            yield "The sources have no room for their badges."


def _some(shown: int) -> str:
    return "Some" if shown else "The"
