"""A graph cut into rows, where a long edge holds a lane in each row that it crosses."""

import numpy as np

from randdag_gui.base.arrays import Array, offsets_of, ranges
from randdag_gui.base.progress import checkpoint
from randdag_gui.drawing.placing.scene import WIRE_GAP
from randdag_gui.drawing.placing.shapes import HEIGHT, Shapes
from randdag_gui.drawing.placing.wires.courses import Courses
from randdag_gui.drawing.placing.wires.grid import reach
from randdag_gui.drawing.placing.wires.routing import Wiring
from randdag_gui.drawing.placing.wires.wishes import VERTEX_GAP
from randdag_gui.graph.dag import Dag

_BAND = 34.0
"""The least free space between two rows."""
_NARROWEST_LANE = 2.0


def least_pitch(shapes: Shapes) -> float:
    """The least distance from one row to the next. High vertices need a little more between them."""
    return shapes.height + _BAND + shapes.port_overhang + (shapes.height - HEIGHT) / 8


class Layering:
    """The items of the rows, and the links between them.

    The items are the n vertices, then the lanes, edge by edge and downwards. A link joins two items in
    consecutive rows. Links too come edge by edge and downwards.
    """

    def __init__(self, dag: Dag, shapes: Shapes, levels: Array, edges: Array) -> None:
        """`levels` holds each vertex's row, and `edges` the numbers of the edges that are drawn."""
        self.dag, self.shapes, self.edges = dag, shapes, edges
        self.wiring = wiring = Wiring(dag, shapes, edges)
        self.tails, self.heads, self.ports = wiring.tails, wiring.heads, wiring.ports
        self.spans = levels[self.heads] - levels[self.tails]

        self.lane_edges = np.repeat(np.arange(len(edges)), self.spans - 1)
        self.lane_steps = ranges(np.ones_like(self.spans), self.spans - 1)
        self.levels = np.concatenate([levels, levels[self.tails][self.lane_edges] + self.lane_steps])
        lanes = np.arange(dag.n, len(self.levels))

        checkpoint()
        link_starts = offsets_of(self.spans)
        self.first_links, self.last_links = link_starts[:-1], link_starts[1:] - 1
        link_into_lane = self.first_links[self.lane_edges] + self.lane_steps - 1
        self.upper, self.lower = np.zeros((2, link_starts[-1]), np.int64)
        self.upper[self.first_links], self.upper[link_into_lane + 1] = self.tails, lanes
        self.lower[self.last_links], self.lower[link_into_lane] = self.heads, lanes
        self.link_ports = np.zeros(len(self.upper))
        self.link_ports[self.first_links] = self.ports

        # Where a row holds more lanes than the page has room for, they close up.
        busiest = np.bincount(self.levels[dag.n :]).max(initial=1)
        room = shapes.widths + VERTEX_GAP
        page = max(0.7 * least_pitch(shapes) * (levels.max() + 1), 0.7 * np.bincount(levels, room).max())
        self.lane = float(np.clip(page / busiest, _NARROWEST_LANE, WIRE_GAP))
        self.room = np.concatenate([room, np.full(len(lanes), self.lane)])
        """The width that each item takes in its row."""

    def order_of(self, x: Array) -> Array:
        """The items, row by row and from the left. Ordered sources keep their order."""
        checkpoint()
        low = x.min()
        order = np.argsort(self.levels * (x.max() - low + 1) + (x - low), kind="stable")
        if self.dag.model.orders_sources:
            order[: len(self.dag.sources)] = self.dag.sources
        return order

    def packed(self, order: Array, x: Array | None = None) -> Array:
        """Places in this order that leave each item its room: near to these, or else in the middle."""
        checkpoint()
        room, levels = self.room[order], self.levels[order]
        tight = np.cumsum(room) - room / 2
        if x is None:
            slack = -(np.bincount(levels, tight) / np.maximum(np.bincount(levels), 1))[levels]
        else:
            # With the rows set far apart, there is room enough wherever `slack` never falls.
            slack = x[order] - tight
            apart = levels * (np.ptp(slack) + 1)
            pushed_right = np.maximum.accumulate(slack + apart)
            pushed_left = np.minimum.accumulate((slack + apart)[::-1])[::-1]
            slack = (pushed_right + pushed_left) / 2 - apart
        places = np.empty(len(order))
        places[order] = tight + slack
        return places

    def courses(self, x: Array, row_heights: Array) -> Courses:
        """The edges' ways through items at these places. Each goes straight down through a row."""
        (over, under), y = reach(self.shapes), row_heights[self.levels]
        above, below = x[self.upper] + self.link_ports, x[self.lower]
        # Edges that share an end stand a little apart there, in the order in which they go on.
        if not self.shapes.ported:
            above[self.first_links] += np.arctan((below - above)[self.first_links] / 500)
        below[self.last_links] += np.arctan((above - below)[self.last_links] / 500)
        inner = np.column_stack([above, y[self.upper] + under, below, y[self.lower] - over]).reshape(-1, 2)
        centres = np.column_stack([x, y])
        return Courses.between(centres[self.tails], centres[self.heads], 2 * self.spans, inner)

    def with_straight_lanes(self, x: Array) -> Array:
        """The x of every item if the vertices are at these, and each edge is a straight line."""
        edges = self.lane_edges
        share = self.lane_steps / self.spans[edges]
        start = (x[self.tails] + self.ports)[edges]
        return np.concatenate([x, start + share * (x[self.heads][edges] - start)])
