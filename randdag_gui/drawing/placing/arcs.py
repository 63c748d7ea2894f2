"""The arc layout, for dense graphs: the vertices go down a diagonal in canonical order.

Each edge drops from its port and turns right into its head, under the diagonal, as in the transposed matrix.
"""

import numpy as np

from randdag_gui.base.arrays import Array
from randdag_gui.drawing.placing.scene import Routes
from randdag_gui.drawing.placing.shapes import ARROW, HEIGHT, PITCH, Shapes
from randdag_gui.graph.dag import Dag
from randdag_gui.graph.measures import out_degrees, tails_of
from randdag_gui.graph.staircase import Staircase

_ROUNDNESS = 0.72


def shapes_for(dag: Dag) -> Shapes:
    """The ports of all the vertices stand side by side, so they close up as the graph grows."""
    gaps = np.maximum(out_degrees(dag) - 1, 0).sum()
    return Shapes.of(dag, min(PITCH, max(760, 16 * dag.n) / max(gaps, 1)))


def place(dag: Dag, staircase: Staircase, shapes: Shapes) -> Array:
    order, k = staircase.order, len(dag.sources)
    half = shapes.widths[order] / 2
    last_port = (np.maximum(out_degrees(dag) - 1, 0) / 2 * shapes.pitches)[order]
    across = last_port[:-1] + ARROW + 12 + half[1:]
    down = np.maximum(HEIGHT + 10, 0.8 * across)
    across[: k - 1], down[: k - 1] = (half[:-1] + 16 + half[1:])[: k - 1], 0
    # Under many sources, leave the arcs room to turn.
    room = 0.3 * across[: k - 1].sum()
    down[k - 1 : k] += room
    across[k - 1 : k] += 0.7 * room
    steps = np.vstack([np.zeros((1, 2)), np.column_stack([across, down])])
    return np.cumsum(steps, axis=0)[staircase.position]


def route(dag: Dag, shapes: Shapes, centres: Array, edges: Array) -> Routes:
    tails, heads = tails_of(dag, edges), dag.targets[edges]
    offsets = shapes.port_offsets(dag, edges, tails) * (1 if shapes.ported else -1)
    start = centres[tails] + np.column_stack([offsets, shapes.outline(tails, offsets)[0]])
    end = centres[heads] - np.column_stack([shapes.widths[heads] / 2 + ARROW, np.zeros(len(edges))])
    corner = np.column_stack([start[:, 0], end[:, 1]])
    handles = (start + _ROUNDNESS * (corner - start), end + _ROUNDNESS * (corner - end))
    return Routes.of_equal_length(edges, np.stack([start, *handles, end], axis=1))
