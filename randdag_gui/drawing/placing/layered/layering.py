"""A graph cut into rows, where a long edge holds a lane in each row that it crosses."""

import numpy as np

from randdag_gui.base.arrays import Array, offsets_of, ranges
from randdag_gui.base.progress import checkpoint
from randdag_gui.drawing.placing.shapes import Shapes
from randdag_gui.graph.dag import Dag
from randdag_gui.graph.measures import tails_of

CLEARANCE = 14.0
"""The free space on each side of a vertex."""

_BAND = 46.0
"""The least free space between two rows."""
_LANE = 14.0
_NARROWEST_LANE = 2.0


class Layering:
    """The items of the rows, and the links between them.

    The items are the n vertices, then the lanes, edge by edge and downwards. A link joins two items in
    consecutive rows. Links too come edge by edge and downwards.
    """

    def __init__(self, dag: Dag, shapes: Shapes, levels: Array, edges: Array) -> None:
        """`levels` holds each vertex's row, and `edges` the numbers of the edges that are drawn."""
        self.dag, self.shapes, self.edges = dag, shapes, edges
        self.tails, self.heads = tails_of(dag, edges), dag.targets[edges].astype(np.int64)
        self.spans = levels[self.heads] - levels[self.tails]
        self.ports = shapes.port_offsets(dag, edges, self.tails) if shapes.ported else np.zeros(len(edges))

        self.lane_edges = np.repeat(np.arange(len(edges)), self.spans - 1)
        self.lane_steps = ranges(np.ones_like(self.spans), self.spans - 1)
        self.levels = np.concatenate([levels, levels[self.tails][self.lane_edges] + self.lane_steps])
        lanes = np.arange(dag.n, len(self.levels))

        checkpoint()
        link_starts = offsets_of(self.spans)
        self.first_links, self.last_links = link_starts[:-1], link_starts[1:] - 1
        self.link_into_lane = self.first_links[self.lane_edges] + self.lane_steps - 1
        self.upper, self.lower = np.zeros((2, link_starts[-1]), np.int64)
        self.upper[self.first_links], self.upper[self.link_into_lane + 1] = self.tails, lanes
        self.lower[self.last_links], self.lower[self.link_into_lane] = self.heads, lanes
        self.link_ports = np.zeros(len(self.upper))
        self.link_ports[self.first_links] = self.ports

        # Where a row holds more lanes than the page has room for, they close up.
        busiest = np.bincount(self.levels[dag.n :]).max(initial=1)
        room = shapes.widths + 2 * CLEARANCE
        page = max(0.7 * self.least_pitch * (levels.max() + 1), 0.7 * np.bincount(levels, room).max())
        lane = float(np.clip(page / busiest, _NARROWEST_LANE, _LANE))
        self.room = np.concatenate([room, np.full(len(lanes), lane)])
        """The width that each item takes in its row."""

    @property
    def least_pitch(self) -> float:
        """The least distance from one row to the next."""
        return self.shapes.height + _BAND

    def order_of(self, x: Array) -> Array:
        """The items, row by row and from the left. Ordered sources keep their order."""
        checkpoint()
        low = x.min()
        order = np.argsort(self.levels * (x.max() - low + 1) + (x - low), kind="stable")
        if self.dag.model.orders_sources:
            order[: len(self.dag.sources)] = self.dag.sources
        return order

    def with_straight_lanes(self, x: Array, row_heights: Array | None = None) -> Array:
        """The x of every item if the vertices are at these, and each edge is a straight line."""
        edges = self.lane_edges
        if row_heights is None:
            share = self.lane_steps / self.spans[edges]
        else:
            y = row_heights[self.levels]
            share = (y[self.dag.n :] - y[self.tails][edges]) / (y[self.heads] - y[self.tails])[edges]
        start = (x[self.tails] + self.ports)[edges]
        return np.concatenate([x, start + share * (x[self.heads][edges] - start)])
