"""A graph with a place for each vertex and a curve for each edge: plain data."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from randdag_gui.base.arrays import Array, ranges
from randdag_gui.drawing.marks import Rect
from randdag_gui.drawing.placing.shapes import BADGE_RISE, Shapes
from randdag_gui.graph.dag import Dag
from randdag_gui.graph.staircase import Staircase

WIRE_GAP = 11.0
"""The gap between edges that run side by side, in a picture that is neither crowded nor very large."""


class Routes(NamedTuple):
    """Some edges, by increasing number, each a chain of Bézier pieces from its tail to its arrowhead."""

    edges: Array
    starts: Array
    """The points of edges[i] are points[starts[i]:starts[i + 1]]."""
    points: Array

    @classmethod
    def of_equal_length(cls, edges: Array, points: Array) -> "Routes":
        return cls(edges, np.arange(len(edges) + 1) * points.shape[1], points.reshape(-1, 2))

    def turned(self, shapes: Shapes) -> "Routes":
        """Upright routes as they are in the picture, or the reverse."""
        return self._replace(points=shapes.turn(self.points))

    def pieces(self) -> tuple[Array, Array]:
        """All the pieces, as [piece, 4 control points], and the place of each one's edge."""
        counts = np.diff(self.starts) // 3
        firsts = np.repeat(self.starts[:-1], counts) + 3 * ranges(np.zeros_like(counts), counts)
        return self.points[firsts[:, None] + np.arange(4)], np.repeat(np.arange(len(counts)), counts)

    def boxes(self) -> Array:
        """Rows (left, top, right, bottom)."""
        if not len(self.edges):
            return np.zeros((0, 4))
        ends = [bound.reduceat(self.points, self.starts[:-1]) for bound in (np.minimum, np.maximum)]
        return np.hstack(ends)


@dataclass(frozen=True, eq=False)
class Scene:
    """The geometry of one drawing. It holds no colour, so it serves any look and any output."""

    dag: Dag
    staircase: Staircase
    layout: str
    shapes: Shapes
    centres: Array
    routes: Routes
    notice: str = ""
    """What the viewer should be told about this picture."""
    provisional: bool = False
    """Whether it was laid out in haste, and only stands in for the graph's true picture."""
    wire_gap: float = WIRE_GAP
    """The gap that its edges keep where they can, which those of an edit keep too."""

    @classmethod
    def of_upright(
        cls,
        dag: Dag,
        staircase: Staircase,
        layout: str,
        shapes: Shapes,
        centres: Array,
        routes: Routes,
        notice: str = "",
        wire_gap: float = WIRE_GAP,
    ) -> "Scene":
        """From what a layout gives, in which the edges go down."""
        return cls(
            dag,
            staircase,
            layout,
            shapes,
            shapes.turn(centres),
            routes.turned(shapes),
            notice,
            wire_gap=wire_gap,
        )

    @cached_property
    def upright_centres(self) -> Array:
        return self.shapes.turn(self.centres)

    @cached_property
    def halves(self) -> Array:
        """Half the width and half the height of each vertex, as it is drawn."""
        shapes = self.shapes
        return shapes.turn(np.column_stack([shapes.widths, np.full(self.dag.n, shapes.height)]) / 2)

    @cached_property
    def edge_boxes(self) -> Array:
        return self.routes.boxes()

    @cached_property
    def bounds(self) -> Rect:
        half = self.halves
        above = half + self.shapes.forwards * (BADGE_RISE + 10)
        low = np.vstack([self.centres - above, self.edge_boxes[:, :2]]).min(axis=0) - 6
        high = np.vstack([self.centres + half, self.edge_boxes[:, 2:]]).max(axis=0) + 6
        return Rect(*low.tolist(), *(high - low).tolist())

    @property
    def nbytes(self) -> int:
        return self.dag.targets.nbytes + self.routes.points.nbytes + 200 * self.dag.n


def bezier_points(pieces: Array, times: Array) -> Array:
    """Points [piece, time] on pieces given as [piece, 4 control points]."""
    t, u = times, 1 - times
    return np.einsum("ct,pcx->ptx", np.array([u**3, 3 * u * u * t, 3 * u * t * t, t**3]), pieces)


def pieces_of(points: Array) -> Array:
    return points[np.arange(0, len(points) - 1, 3)[:, None] + np.arange(4)]
