"""What is under the pointer, and the words for it."""

from collections.abc import Callable

import numpy as np

from randdag_gui.base.arrays import Array, ranges
from randdag_gui.base.phrases import counted
from randdag_gui.drawing.marking.labels import Labels
from randdag_gui.drawing.marking.look import Focus
from randdag_gui.drawing.marks import Viewport
from randdag_gui.drawing.placing.names import WHOLE
from randdag_gui.drawing.placing.scene import Scene, bezier_points
from randdag_gui.drawing.placing.shapes import label_of
from randdag_gui.graph.measures import edges_between, tails_of

_MOST_PIECES = 3000
_SEARCHED_EDGES = 2_000_000


def pick(scene: Scene, x: float, y: float, tolerance: float) -> Focus | None:
    """The vertex or the edge at a point of the scene. A port counts as its edge."""
    outside = (np.abs(scene.centres - (x, y)) - scene.halves).max(axis=1)
    vertex = int(outside.argmin())
    if outside[vertex] <= tolerance / 2:
        on_ports = (
            scene.shapes.ported
            and ((x, y) - scene.centres[vertex]) @ scene.shapes.forwards > scene.shapes.height / 2 - 7
            and tolerance < 12
        )
        return (_pick_edge(scene, np.array([x, y]), 9) if on_ports else None) or Focus(vertex)
    return _pick_edge(scene, np.array([x, y]), tolerance)


def pick_in_view(scene: Scene, labels: Labels, view: Viewport, x: float, y: float) -> Focus | None:
    """What is at a pixel of the view, where vertices may have grown and labels may stand beside them."""
    vertex = labels.vertex_at(x - view.x, y - view.y)
    return pick(scene, *view.scene_point(x, y), 6 / view.scale) if vertex is None else Focus(vertex)


def _near(boxes_low: Array, boxes_high: Array, point: Array, tolerance: float) -> Array:
    return np.flatnonzero(((boxes_low - tolerance <= point) & (point <= boxes_high + tolerance)).all(axis=1))


def _pick_edge(scene: Scene, point: Array, tolerance: float) -> Focus | None:
    routes = scene.routes
    places = _near(scene.edge_boxes[:, :2], scene.edge_boxes[:, 2:], point, tolerance)
    counts = (routes.starts[places + 1] - routes.starts[places]) // 3
    owners = np.repeat(places, counts)
    firsts = routes.starts[owners] + 3 * ranges(np.zeros_like(counts), counts)
    axis = 0 if scene.shapes.turned else 1
    ends = routes.points[firsts, axis], routes.points[firsts + 3, axis]
    slack = scene.shapes.height
    level = (np.minimum(*ends) - slack <= point[axis]) & (point[axis] <= np.maximum(*ends) + slack)
    owners, pieces = owners[level], routes.points[firsts[level, None] + np.arange(4)]
    near = _near(pieces.min(axis=1), pieces.max(axis=1), point, tolerance)[:_MOST_PIECES]
    if not len(near):
        return None
    near = near[np.argsort(_distances(pieces[near], point, 10))[:40]]
    distances = _distances(pieces[near], point, 200)
    if distances.min() > tolerance:
        return None
    place = owners[near[distances.argmin()]]
    if scene.shows_missing:  # which is an empty cell
        return Focus.of_edge(scene.drawn, routes.edges[place])
    return Focus.of_edge(scene.dag, scene.edge_routes.edges[place])


def _distances(pieces: Array, point: Array, chords: int) -> Array:
    corners = bezier_points(pieces, np.linspace(0, 1, chords + 1)) - point
    start, step = corners[:, :-1], np.diff(corners, axis=1)
    share = np.clip(-(start * step).sum(axis=2) / np.maximum((step * step).sum(axis=2), 1e-12), 0, 1)
    return np.linalg.norm(start + share[..., None] * step, axis=2).min(axis=1)


def _listed(values: Array, word: Callable[[int], str]) -> str:
    listed = ", ".join(map(word, values[:12].tolist()))
    return f"{listed}, …" if len(values) > 12 else listed


def describe(scene: Scene, focus: Focus) -> str:
    """Plain text, never markup."""
    dag = scene.dag

    def name(vertex: int) -> str:
        return label_of(dag, vertex, WHOLE)

    tail, head, repeat = focus
    first, end = dag.offsets[tail : tail + 2].tolist()
    row = int(scene.staircase.position[tail])
    if head is None:
        has_name = dag.names and dag.names[tail]
        lines = [f"Vertex {name(tail)} (number {tail + 1})" if has_name else f"Vertex {name(tail)}"]
        if not scene.staircase.lowest[row]:
            lines[0] += (
                f": source {row + 1} of {len(dag.sources)}" if dag.model.orders_sources else ": a source"
            )
        if dag.m <= _SEARCHED_EDGES and len(parents := tails_of(dag, np.flatnonzero(dag.targets == tail))):
            lines.append(f"{counted(len(parents), 'edge')} from {_listed(parents, name)}")
        children = _listed(dag.targets[first:end], name)
        order = ", in order," if dag.model.orders_edges and end - first > 1 else ""
        return "\n".join(
            [*lines, f"{counted(end - first, 'edge')}{order} to {children}" if children else "A sink"]
        )
    edge = focus.edge_in(dag)
    if edge is None:
        return f"No edge from {name(tail)} to {name(head)}"
    lines = [f"Edge {name(tail)} → {name(head)}"]
    if scene.subset and edge not in scene.subset.edges:
        lines.append("Not drawn among the edges that are shown")
    if dag.model.orders_edges:
        lines.append(f"Rank {edge - first + 1} of {end - first} at vertex {name(tail)}")
    if len(alike := edges_between(dag, tail, head)) > 1:
        lines[0] += f" ({repeat + 1:,} of {len(alike):,})"
        lines.append(f"The edges with these ends have the ranks {_listed(alike - first + 1, str)}")
    if dag.edge_labels is not None:
        lines.append(f"Label {dag.edge_labels[edge]}")
    if scene.staircase.lowest[scene.staircase.position[head]] == row + 1 and edge == alike[-1]:
        lines.append(f"On the staircase: the last edge into {name(head)}")
    return "\n".join(lines)
