"""Draws a graph so that it keeps an earlier picture: after an edit, or from a document's saved places."""

from typing import NamedTuple

import numpy as np

from randdag_gui.base.arrays import Array
from randdag_gui.base.progress import checkpoint
from randdag_gui.drawing.placing.layered import lanes
from randdag_gui.drawing.placing.layered.layering import Layering
from randdag_gui.drawing.placing.layered.levels import Neighbours
from randdag_gui.drawing.placing.layered.straightening import RowConstraints, straighten
from randdag_gui.drawing.placing.scene import Routes, Scene
from randdag_gui.drawing.placing.shapes import Shapes
from randdag_gui.graph.dag import Dag
from randdag_gui.graph.measures import EdgeKey, edge_keys
from randdag_gui.graph.staircase import Staircase

_SAME_ROW = 30.0
"""Vertices that are closer in height than this share a row."""
_FIRM, _WISHED, _LOOSE = 1000.0, 20.0, 0.05


class Skeleton(NamedTuple):
    """What is known of a layered picture, upright."""

    centres: Array
    """NaN for a vertex that has no place yet. With an x alone, it goes as near to that as there is room."""
    bends: dict[EdgeKey, Array]
    """The points (x, y) at which each edge crosses the rows between its ends."""


def skeleton_of(scene: Scene) -> Skeleton:
    """Of a scene whose vertices stand on rows."""
    heights, levels = np.unique(scene.upright_centres[:, 1], return_inverse=True)
    routes, bends = scene.routes.turned(scene.shapes), {}
    for place, (tail, head, repeat) in enumerate(edge_keys(scene.dag, routes.edges)):
        checkpoint()
        points = routes.points[routes.starts[place] : routes.starts[place + 1]]
        crossed = heights[levels[tail] + 1 : levels[head]]
        bends[tail, head, repeat] = np.column_stack([_x_at(points, crossed), crossed])
    return Skeleton(scene.upright_centres, bends)


def _x_at(points: Array, heights: Array) -> Array:
    """Where a chain of Bézier pieces is at these heights. Exact within a row, where it descends evenly."""
    if not len(heights):
        return heights
    pieces = len(points) // 3
    along = np.interp(heights, points[::3, 1], np.arange(pieces + 1))
    piece = np.minimum(along.astype(int), pieces - 1)
    t, (a, b, c, d) = along - piece, points[3 * piece + np.arange(4)[:, None], 0]
    return a * (1 - t) ** 3 + 3 * t * (1 - t) * (b * (1 - t) + c * t) + d * t**3


def draw_like(
    dag: Dag, staircase: Staircase, shapes: Shapes, edges: Array, old: Skeleton
) -> tuple[Array, Routes]:
    """Centres and curves that are true to the graph, and as near to the skeleton as that allows.

    A vertex changes its row only where an edge would not go down. Edges with no known way run straight.
    """
    neighbours = Neighbours.of(dag, edges)
    old_levels, heights = _rows_of(old.centres[:, 1])
    levels = _downward_levels(dag, staircase, neighbours, old_levels)
    stayed = levels == old_levels
    x = _first_places(dag, staircase, neighbours, old.centres[:, 0], stayed)
    stayed &= x == old.centres[:, 0]

    pitch = max(shapes.height + 44, float(np.median(np.diff(heights))) if len(heights) > 1 else 0)
    heights = np.append(heights, heights[-1] + pitch * np.arange(1, levels.max() + 1))
    used, levels = np.unique(levels, return_inverse=True)
    least = (shapes.height + 30) * np.arange(len(used))
    heights = np.maximum.accumulate(heights[used] - least) + least

    layering = Layering(dag, shapes, levels, edges)
    x, held = layering.with_straight_lanes(x, heights), np.zeros(len(layering.levels), bool)
    held[: dag.n], lane = stayed, dag.n
    for tail, head, repeat in edge_keys(dag, edges):
        checkpoint()
        crossed, known = heights[levels[tail] + 1 : levels[head]], (tail, head, repeat) in old.bends
        # A new repeat of an edge sets out just right of the one before it.
        bends = old.bends.get((tail, head, repeat if known else repeat - 1), ())
        if len(bends) and stayed[tail] and stayed[head]:
            x[lane : lane + len(crossed)] = np.interp(crossed, *np.array(bends).T[::-1]) + (0 if known else 1)
            held[lane : lane + len(crossed)] = known
        lane += len(crossed)
    rows = RowConstraints(layering, layering.order_of(x))
    rows.fit_between(x, held)
    holds = np.where(held, _FIRM, np.where(np.arange(len(x)) < dag.n, _LOOSE, 0))
    holds[: dag.n][(old_levels < 0) & ~np.isnan(old.centres[:, 0])] = _WISHED
    steps = 0 if held.all() else int(np.clip(1e6 / len(x), 2, 60))
    return lanes.route(layering, straighten(rows, x, steps, holds), heights)


def _rows_of(y: Array) -> tuple[Array, Array]:
    """The row of each vertex (−1 if it has no place), and the height of each row."""
    heights: list[float] = []
    for height in np.unique(y[~np.isnan(y)]).tolist():
        if not heights or height > heights[-1] + _SAME_ROW:
            heights.append(height)
    return np.where(np.isnan(y), -1, np.searchsorted(heights, y, "right") - 1), np.array(heights or [0.0])


def _downward_levels(dag: Dag, staircase: Staircase, neighbours: Neighbours, old: Array) -> Array:
    """Where an edge does not go down, sink its head or raise its tail: whichever moves fewer vertices."""
    order, first = staircase.order.tolist(), np.maximum(old, 0)
    if dag.model.orders_sources:
        first[list(dag.sources)] = 0
    sunk, raised = first.tolist(), first.tolist()
    for vertex in order:
        checkpoint()
        sunk[vertex] = max([sunk[vertex], *(sunk[parent] + 1 for parent in neighbours.parents[vertex])])
    for vertex in reversed(order):
        checkpoint()
        raised[vertex] = min([raised[vertex], *(raised[child] - 1 for child in neighbours.children[vertex])])
    choices = [sunk] if min(raised) < 0 else [sunk, raised]
    return min(map(np.array, choices), key=lambda levels: (levels != old).sum())


def _first_places(dag: Dag, staircase: Staircase, neighbours: Neighbours, old: Array, stayed: Array) -> Array:
    """A new vertex goes under its parent, or else on the right. Ordered sources get into their order."""
    x, right = old.copy(), float(old[~np.isnan(old)].max(initial=0))
    for vertex in staircase.order[np.isnan(old[staircase.order])].tolist():
        parents = neighbours.parents[vertex]
        x[vertex] = x[parents[0]] + 20 * (len(neighbours.children[parents[0]]) - 1) if parents else right + 70
    if dag.model.orders_sources:
        sources = list(dag.sources)
        x[sources] = np.sort(x[sources]) if stayed[sources].all() else np.maximum.accumulate(x[sources])
    return x
