"""Smooth curves through the lanes of a layering."""

import numpy as np

from randdag_gui.base.arrays import Array, offsets_of
from randdag_gui.base.progress import checkpoint
from randdag_gui.drawing.placing.layered.layering import CLEARANCE, Layering
from randdag_gui.drawing.placing.scene import Routes
from randdag_gui.drawing.placing.shapes import ARROW

_STUB = 8.0
"""An edge first drops this far from its port, so that the order of the ports is plain to see."""
_BEND = 30.0
"""The longest handle of a curve. A wider bend could swing across a neighbouring edge and back."""


def route(layering: Layering, x: Array, row_heights: Array) -> tuple[Array, Routes]:
    """The vertices' centres and the edges' curves.

    Within a row a curve is nearly straight, and steep enough to miss the vertices beside it, so no edge ever
    passes under a vertex. All the curves between two rows descend in step, so two of them cross only where
    their order changes.
    """
    n, upper, lower, shapes = layering.dag.n, layering.upper, layering.lower, layering.shapes
    first, last, tails, heads = layering.first_links, layering.last_links, layering.tails, layering.heads
    y = row_heights[layering.levels]
    centres, slopes = np.column_stack([x, y]), _lane_slopes(layering, x, y)
    checkpoint()

    # Each link leaves a point above at one slope (dx/dy), and reaches a point below at another.
    above, leaving, below, arriving = centres[upper], slopes[upper], centres[lower], slopes[lower]
    offsets = layering.ports if shapes.ported else _spread(layering, tails, x[lower[first]] - x[tails])
    above[first], normals = _meet(layering, centres, tails, offsets, 1)
    leaving[first] = normals[:, 0] / normals[:, 1]
    checkpoint()
    tips, normals = _meet(layering, centres, heads, _spread(layering, heads, above[last, 0] - x[heads]), -1)
    below[last], arriving[last] = tips + normals * ARROW, normals[:, 0] / normals[:, 1]
    # An arrow slants no further than its edge comes from, or the edge would swing out and back.
    chords = 2 * (below[last, 0] - above[last, 0]) / (below[last, 1] - above[last, 1])
    arriving[last] = np.clip(arriving[last], np.minimum(chords, 0), np.maximum(chords, 0))
    top = y[upper] + shapes.height / 2 + (_STUB if shapes.ported else 1)
    bottom = y[lower] - shapes.height / 2 - ARROW - 1
    bend = np.minimum(0.4 * (bottom - top), _BEND)

    # Six points a link: its piece between the rows, then the handles of its piece through the row below.
    onwards = np.roll(top, -1)
    onwards[last] = below[last, 1]
    third, curvatures = (onwards - bottom) / 3, _lane_curvatures(layering, x, y, slopes)
    start, end = (above, leaving, curvatures[upper]), (below, arriving, curvatures[lower])
    points = np.empty((len(upper), 6, 2))
    for place, (parabola, height, handle) in enumerate(
        (
            (start, top, 0),
            (start, top, bend),
            (end, bottom, -bend),
            (end, bottom, 0),
            (end, bottom, third),
            (end, onwards, -third),
        )
    ):
        checkpoint()
        points[:, place, 0], points[:, place, 1] = _on_tangent(*parabola, height, handle), height + handle
    stubs = above[first, None] + (points[first, 0] - above[first])[:, None] * (np.arange(3) / 3)[:, None]

    starts = offsets_of(6 * layering.spans + 4)
    ends = np.column_stack([starts[:-1, None] + np.arange(3), starts[1:] - 1])
    chains, in_links = np.empty((starts[-1], 2)), np.ones(starts[-1], bool)
    chains[ends], in_links[ends] = np.concatenate([stubs, below[last, None]], axis=1), False
    checkpoint()
    # As complex numbers the points are single items, which NumPy moves several times faster.
    chains.view(complex).ravel()[in_links] = points.view(complex).ravel()
    return centres[:n], Routes(layering.edges, starts, chains)


def _on_tangent(through: Array, slope: Array, curvature: Array, height: Array, further: Array | int) -> Array:
    """The x reached by following a parabola from a point to this height, and then its tangent."""
    down = height - through[:, 1]
    return through[:, 0] + (slope + curvature * down / 2) * down + (slope + curvature * down) * further


def _lane_curvatures(layering: Layering, x: Array, y: Array, slopes: Array) -> Array:
    """d²x/dy² of each lane within its row: towards both its neighbours, and never out of its own room."""
    n, into = layering.dag.n, layering.link_into_lane
    up, down = (
        2 * (x[other] - x[n:] - slopes[n:] * (y[other] - y[n:])) / (y[other] - y[n:]) ** 2
        for other in (layering.upper[into], layering.lower[into + 1])
    )
    most = 0.6 * layering.room[n:] / (layering.shapes.height / 2 + ARROW) ** 2
    return np.concatenate([np.zeros(n), np.clip(np.where(up * down > 0, (up + down) / 2, 0), -most, most)])


def _lane_slopes(layering: Layering, x: Array, y: Array) -> Array:
    """dx/dy of each lane within its row; 0 for the vertices."""
    n, into = layering.dag.n, layering.link_into_lane
    above, below = layering.upper[into], layering.lower[into + 1]
    before = (x[n:] - x[above] - layering.link_ports[into]) / (y[n:] - y[above])
    after = (x[below] - x[n:]) / (y[below] - y[n:])
    # The harmonic mean, or 0 at a turn: the curve never overshoots.
    product = np.maximum(before * after, 0)
    slopes = np.concatenate([np.zeros(n), 2 * product / np.where(product > 0, before + after, 1)])

    order = layering.order_of(x)
    checkpoint()
    along = (layering.levels * (np.ptp(x) + 1e4) + x)[order]
    reach = layering.shapes.height / 2 + ARROW
    # Lanes side by side must not cross within their row, so their slopes can differ only so much.
    leeway, slopes = along / (reach + _BEND / 2), slopes[order]
    from_left = (
        np.minimum.accumulate(slopes - leeway) + leeway,
        np.maximum.accumulate(slopes + leeway) - leeway,
    )
    from_right = _least_onwards(slopes + leeway) - leeway, leeway - _least_onwards(leeway - slopes)
    agreed = (np.minimum(from_left[0], from_right[0]) + np.maximum(from_left[1], from_right[1])) / 2

    half = np.where(order < n, layering.room[order] / 2 - CLEARANCE + 7, -np.inf)
    clear = np.minimum(along - np.maximum.accumulate(along + half), _least_onwards(along - half) - along)
    limit = np.maximum(clear, 0) / reach
    slopes[order] = np.clip(agreed, -limit, limit)
    return slopes


def _least_onwards(values: Array) -> Array:
    return np.minimum.accumulate(values[::-1])[::-1]


def _spread(layering: Layering, vertices: Array, towards: Array) -> Array:
    """Offsets along the vertices' sides for edges that lean these ways, in the order of their leaning."""
    n = layering.dag.n
    order = np.lexsort((towards, vertices))
    counts = np.bincount(vertices, minlength=n)
    place = np.empty(len(vertices))
    place[order] = np.arange(len(vertices)) - offsets_of(counts)[vertices[order]]
    usable = layering.shapes.widths[vertices] / 2 - 6
    gaps = counts[vertices] - 1
    pitch = np.minimum(11, 2 * usable / np.maximum(gaps, 1))
    lean = np.bincount(vertices, np.tanh(towards / 90), n)[vertices] / counts[vertices]
    return (place - gaps / 2) * pitch + lean * 0.8 * (usable - gaps * pitch / 2)


def _meet(
    layering: Layering, centres: Array, vertices: Array, offsets: Array, side: int
) -> tuple[Array, Array]:
    """Points on the lower (1) or upper (−1) side of vertices, and the outward directions there."""
    height, sine = layering.shapes.outline(vertices, offsets)
    points = centres[vertices] + np.column_stack([offsets, side * height])
    return points, np.column_stack([sine, side * np.sqrt(1 - sine**2)])
