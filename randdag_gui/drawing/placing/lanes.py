"""Smooth curves through the lanes of a layering."""

import numpy as np

from randdag_gui.base.arrays import Array, offsets_of
from randdag_gui.base.progress import checkpoint
from randdag_gui.drawing.placing.layering import ROW_PITCH, Layering
from randdag_gui.drawing.placing.scene import Routes
from randdag_gui.drawing.placing.shapes import ARROW, HEIGHT

_STUB = 8.0


def route(layering: Layering, x: Array) -> tuple[Array, Routes]:
    """The vertices' centres and the edges' curves.

    A curve bends only between rows. Within a row it runs straight, steeply enough to miss the vertices
    beside it, so no edge ever passes under a vertex.
    """
    n, upper, lower, shapes = layering.dag.n, layering.upper, layering.lower, layering.shapes
    y = _row_heights(layering, x)[layering.levels]
    slopes = _lane_slopes(layering, x, y)
    checkpoint()

    # Each link is one piece, from `start` along `leaving` to `end` along `arriving`.
    steep = np.column_stack([slopes, np.ones_like(slopes)])
    centres = np.column_stack([x, y])
    leaving, arriving = steep[upper], steep[lower]
    start, end = centres[upper] + leaving * (HEIGHT / 2), centres[lower] - arriving * (HEIGHT / 2)
    first, last, tails, heads = layering.first_links, layering.last_links, layering.tails, layering.heads
    checkpoint()
    offsets = layering.ports if shapes.ported else _spread(layering, tails, x[lower[first]] - x[tails])
    start[first], leaving[first] = _meet(layering, centres, tails, offsets, 1)
    tips, normals = _meet(layering, centres, heads, _spread(layering, heads, start[last, 0] - x[heads]), -1)
    end[last], arriving[last] = tips + normals * ARROW, -normals
    checkpoint()
    # An edge first drops straight, clear of its port, so that the order of the ports is plain to see.
    stubs = (
        start[first, None]
        + leaving[first, None] * np.arange(3)[:, None] * (stub := _STUB if shapes.ported else 1) / 3
    )
    start[first] += leaving[first] * stub

    reach = (end[:, 1:] - start[:, 1:]) * 0.45
    # Two pieces a link: its own, then the straight one through the row under it, which the last lacks.
    points = np.empty((len(upper), 6, 2))
    points[:, 0], points[:, 1], points[:, 2], points[:, 3] = (
        start,
        start + leaving * reach,
        end - arriving * reach,
        end,
    )
    checkpoint()
    points[:, 4], points[:, 5] = end + arriving * (HEIGHT / 3), end + arriving * (2 * HEIGHT / 3)
    checkpoint()
    kept = np.ones((len(upper), 6), bool)
    kept[last, 4:] = False
    starts = offsets_of(6 * layering.spans + 1)
    in_stub = np.zeros(starts[-1], bool)
    in_stub[starts[:-1, None] + np.arange(3)] = True
    checkpoint()
    chains = np.empty((starts[-1], 2))
    chains[in_stub] = stubs.reshape(-1, 2)
    # As complex numbers the points are single items, which NumPy moves several times faster.
    chains.view(complex).ravel()[~in_stub] = points.view(complex).ravel()[kept.ravel()]
    return centres[:n], Routes(layering.edges, starts, chains)


def _row_heights(layering: Layering, x: Array) -> Array:
    """Rows stand further apart where edges travel far sideways between them."""
    travel = np.zeros(layering.levels.max() + 1)
    sideways = np.abs(x[layering.lower] - x[layering.upper] - layering.link_ports)
    np.maximum.at(travel, layering.levels[layering.lower], sideways)
    most = max(24, 0.4 * np.ptp(x) / len(travel))
    flattest = 0.3 * np.ptp(x) / (ROW_PITCH * len(travel))
    heights = np.cumsum(ROW_PITCH + np.minimum(0.16 * travel, most))
    return heights * np.clip(
        0.8 * np.ptp(x) / heights[-1], 1, max(1 + layering.dag.n / 40, flattest)
    )  # no flat strips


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
    half = np.where(order < n, layering.room[order] / 2 - 8, -np.inf)
    clear = np.empty_like(x)
    clear[order] = np.minimum(
        along - np.maximum.accumulate(along + half), np.minimum.accumulate((along - half)[::-1])[::-1] - along
    )
    limit = np.maximum(clear, 0) / (HEIGHT / 2)
    return np.clip(slopes, -limit, limit)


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
