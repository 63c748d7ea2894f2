"""A graph with a place for each vertex and a curve for each edge: plain data."""

from dataclasses import dataclass, replace
from enum import Enum, auto
from functools import cached_property
from typing import NamedTuple

import numpy as np

from randdag_gui.base.arrays import Array, ranges
from randdag_gui.drawing.marks import Rect
from randdag_gui.drawing.placing.shapes import Shapes
from randdag_gui.drawing.placing.subsets import Subset
from randdag_gui.graph.dag import Dag, relabelled
from randdag_gui.graph.staircase import Staircase

BORDER = 6.0
"""Between a picture's ink and its bounds."""
WIRE_GAP = 11.0
"""The gap between edges that run side by side, in a picture that is neither crowded nor very large."""


class Routes(NamedTuple):
    """Some edges, by increasing number, each a chain of Bézier pieces from its tail to its arrowhead."""

    edges: Array
    starts: Array
    """The points of edges[i] are points[starts[i]:starts[i + 1]]."""
    points: Array

    @classmethod
    def empty(cls) -> "Routes":
        return cls(np.zeros(0, np.int64), np.zeros(1, np.int64), np.zeros((0, 2)))

    def curve(self, place: int) -> Array:
        return self.points[self.starts[place] : self.starts[place + 1]]

    def turned(self, shapes: Shapes) -> "Routes":
        """Upright routes as they are in the picture, or the reverse."""
        return self._replace(points=shapes.turn(self.points))

    def pieces(self) -> tuple[Array, Array]:
        """All the pieces, as [piece, 4 control points], and the place of each one's edge."""
        counts = np.diff(self.starts) // 3
        firsts = np.repeat(self.starts[:-1], counts) + 3 * ranges(np.zeros_like(counts), counts)
        pieces = self.points.take(firsts[:, None] + np.arange(4), axis=0)
        return pieces, np.repeat(np.arange(len(counts)), counts)


class Placing(Enum):
    """Where the places of a picture's vertices come from."""

    LAID_OUT = auto()
    KEPT = auto()
    """From a document, or from the picture before an edit."""
    BY_HAND = auto()


class Frame(NamedTuple):
    """The room that a picture is shown in, and the type that it is shown with. Lengths are in pixels."""

    width: float
    height: float
    least_text: float
    largest_scale: float
    text: float = 0.0
    """The size of the labels, if that is not left free."""
    on_paper: bool = False
    """There the height is only a limit, and nobody can zoom."""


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
    arcs_width: float | None = None
    """The width that its longest arcs aim at, if a frame has set that."""
    placing: Placing = Placing.LAID_OUT
    fitted_from: "tuple[Scene, Frame] | None" = None
    """If it was laid out again for a frame: its natural form, and that frame."""

    subset: Subset | None = None
    """What it draws, if that is not the graph's own edges."""

    @cached_property
    def drawn(self) -> Dag:
        """The graph that the shapes and the routes belong to."""
        return relabelled(self.subset.lines, names=self.dag.names) if self.subset else self.dag

    @property
    def drawn_staircase(self) -> Staircase:
        return self.subset.staircase if self.subset else self.staircase

    @property
    def shows_missing(self) -> bool:
        """Whether its routes join the pairs that have no edge."""
        return bool(self.subset and self.subset.are_missing)

    @cached_property
    def edge_routes(self) -> Routes:
        """The routes under the numbers that their edges have in `dag`."""
        if self.subset is None:
            return self.routes
        if self.subset.are_missing:
            return Routes.empty()
        return self.routes._replace(edges=self.subset.edges[self.routes.edges])

    def as_subset(self, dag: Dag, staircase: Staircase, subset: Subset | None) -> "Scene":
        """This scene of a subset's lines, as one of the whole graph."""
        if subset is None:
            return self
        notice = f"{subset.notice} {self.notice}".strip()
        return replace(self, dag=dag, staircase=staircase, subset=subset, notice=notice)

    @property
    def by_hand(self) -> bool:
        return self.placing is Placing.BY_HAND

    @property
    def natural(self) -> "Scene":
        """Its form in no particular frame. It is itself once it has been edited or dragged."""
        return self.fitted_from[0] if self.fitted_from else self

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
        centres, routes = shapes.turn(centres), routes.turned(shapes)
        return cls(dag, staircase, layout, shapes, centres, routes, notice, wire_gap=wire_gap)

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
        """Rows (left, top, right, bottom)."""
        _, starts, points = self.routes
        return np.hstack([bound.reduceat(points, starts[:-1]) for bound in (np.minimum, np.maximum)])

    @cached_property
    def bounds(self) -> Rect:
        return self.bounds_with(badges=True)

    def bounds_with(self, badges: bool) -> Rect:
        half = self.halves
        above = half + self.shapes.forwards * self.shapes.badge_room * badges
        low = np.vstack([self.centres - above, self.edge_boxes[:, :2]]).min(axis=0) - BORDER
        below = half + self.shapes.forwards * self.shapes.port_overhang
        high = np.vstack([self.centres + below, self.edge_boxes[:, 2:]]).max(axis=0) + BORDER
        return Rect(*low.tolist(), *(high - low).tolist())

    @cached_property
    def edge_density(self) -> float:
        """About the length of edge in each unit of the picture's area."""
        sides = self.edge_boxes[:, 2:] - self.edge_boxes[:, :2]
        return float(np.hypot(*sides.T).sum()) / (self.bounds.width * self.bounds.height)

    @property
    def nbytes(self) -> int:
        return self.dag.targets.nbytes + (1 + bool(self.fitted_from)) * (
            self.routes.points.nbytes + 200 * self.dag.n
        )


def bezier_points(pieces: Array, times: Array) -> Array:
    """Points [piece, time] on pieces given as [piece, 4 control points]."""
    t, u = times, 1 - times
    return np.einsum("ct,pcx->ptx", np.array([u**3, 3 * u * u * t, 3 * u * t * t, t**3]), pieces)


def pieces_of(points: Array) -> Array:
    return points[np.arange(0, len(points) - 1, 3)[:, None] + np.arange(4)]


def points_along(curve: Array, per_piece: int) -> Array:
    """A chain of pieces as a polyline."""
    return bezier_points(pieces_of(curve), np.linspace(0, 1, per_piece)).reshape(-1, 2)
