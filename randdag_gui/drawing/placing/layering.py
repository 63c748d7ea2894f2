"""A graph cut into rows, where a long edge holds a lane in each row that it crosses."""

import numpy as np

from randdag_gui.base.arrays import Array, offsets_of, ranges
from randdag_gui.base.progress import checkpoint
from randdag_gui.drawing.placing.shapes import Shapes
from randdag_gui.graph.dag import Dag
from randdag_gui.graph.measures import tails_of

ROW_PITCH = 84.0
MANY_VERTICES = 80

_CLEARANCE = 16.0
"""On each side of a vertex."""


class Layering:
    """The items of the rows are the n vertices, then the lanes, edge by edge and downwards.

    A link joins two items in consecutive rows. Links too come edge by edge and downwards.
    """

    def __init__(self, dag: Dag, shapes: Shapes, levels: Array, edges: Array) -> None:
        self.dag, self.shapes, self.edges = dag, shapes, edges
        self.tails, self.heads = tails_of(dag, edges), dag.targets[edges].astype(np.int64)
        self.spans = levels[self.heads] - levels[self.tails]
        self.ports = shapes.port_offsets(dag, edges, self.tails) * shapes.ported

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

        # Deep graphs get wide lanes and busy ones narrow lanes, so that the whole fits a page.
        busiest = np.bincount(self.levels[dag.n :]).max(initial=1)
        room = shapes.widths + 2 * _CLEARANCE
        page = max(0.8 * ROW_PITCH * (levels.max() + 1), 0.9 * room[levels == 0].sum())
        lane = float(np.clip(page / busiest, 2, 18 if dag.n < MANY_VERTICES else 60))
        self.room = np.concatenate([room, np.full(len(lanes), lane)])

    def order_of(self, x: Array) -> Array:
        """The items, row by row and from the left. Ordered sources keep their order."""
        checkpoint()
        low = x.min()
        order = np.argsort(self.levels * (x.max() - low + 1) + (x - low), kind="stable")
        if self.dag.model.orders_sources:
            order[: len(self.dag.sources)] = self.dag.sources
        return order

    def pack(self, x: Array, order: Array) -> Array:
        """The places nearest to x at which the items, in this order, do not overlap."""
        checkpoint()
        room = self.room[order]
        tight = np.cumsum(room) - room / 2
        slack = x[order] - tight
        # With the rows set far apart, one running maximum and minimum serves them all.
        apart = self.levels[order] * (np.ptp(slack) + 1)
        slack += apart
        even = (np.maximum.accumulate(slack) + np.minimum.accumulate(slack[::-1])[::-1]) / 2
        even -= apart
        self._close_up_top_row(even[: len(self.dag.sources)], tight, (even + tight)[len(self.dag.sources) :])
        packed = np.empty_like(x)
        packed[order] = even + tight
        return packed

    @staticmethod
    def _close_up_top_row(slack: Array, tight: Array, below: Array) -> None:
        """Sources that must keep their order push each other apart; keep them over the rest."""
        spare = max(0, (np.ptp(below) if len(below) else 0) - (tight[len(slack) - 1] - tight[0]))
        middle = slack[len(slack) // 2]
        if (spread := slack[-1] - slack[0]) > spare:
            slack[:] = middle + (slack - middle) * spare / spread

    def pulled(self, x: Array) -> Array:
        """Where each item's links would have it."""
        checkpoint()
        size = len(x)
        pull = np.bincount(self.lower, x[self.upper] + self.link_ports, size)
        pull += np.bincount(self.upper, x[self.lower] - self.link_ports, size)
        links = np.bincount(self.lower, minlength=size) + np.bincount(self.upper, minlength=size)
        pulled = (pull + 0.7 * x) / (links + 0.7)
        # A vertex with no edge leans on its row, lest it stray.
        top_row = np.flatnonzero(self.levels[: self.dag.n] == 0)
        lone = top_row[links[top_row] == 0]
        pulled[lone] += np.clip(x[top_row].mean() - x[lone], -self.room[lone], self.room[lone]) * 0.3
        return pulled

    def relax(self, x: Array, rounds: int) -> Array:
        """Straighten the edges, but keep the order in each row."""
        order = self.order_of(x)
        for _ in range(rounds):
            x = self.pack(self.pulled(x), order)
        return x
