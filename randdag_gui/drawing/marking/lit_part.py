"""What the drawing and the matrix need to know to light a part of a graph."""

import weakref
from collections.abc import Generator

import numpy as np

from randdag_gui.base.arrays import Array, ranges
from randdag_gui.drawing.marking.labels import Labels
from randdag_gui.drawing.marks import Box, Viewport
from randdag_gui.drawing.themes import Theme
from randdag_gui.graph.dag import Dag
from randdag_gui.graph.measures import tails_of
from randdag_gui.graph.part import Part

_MOST_LABELS = 150
"""With more of a part's vertices in view, only those that have room get a label."""
_SEARCHED_EDGES = 1_000_000

_kept: "weakref.WeakKeyDictionary[Part, tuple[Labels, bytes, Labels]]" = weakref.WeakKeyDictionary()


def veil(view: Viewport, theme: Theme, opacity: float = 0.8) -> Box:
    """Dims all that was drawn before it."""
    if view.exporting:  # print would lose anything paler
        opacity = min(opacity, 0.62)
    return Box(0, 0, view.width, view.height, theme.background, opacity=opacity)


def holds_edges(part: Part, dag: Dag, edges: Array) -> Array:
    """Which of these edges belong to the part."""
    if part.edges is None:
        inside = np.zeros(dag.n, bool)
        inside[part.vertices] = True
        return inside[tails_of(dag, edges)] & inside[dag.targets[edges]]
    if not len(part.edges):
        return np.zeros(len(edges), bool)
    # With two types, NumPy would convert the part's edges, of which there may be millions.
    places = np.searchsorted(part.edges, edges.astype(part.edges.dtype))
    return part.edges[np.minimum(places, len(part.edges) - 1)] == edges


def few_edges(part: Part, dag: Dag, most: int) -> Array:
    """All the edges of the part; or none, if there are more than `most` or finding them would be slow."""
    edges = part.edges
    if edges is None:
        starts = dag.offsets[part.vertices]
        degrees = dag.offsets[part.vertices + 1] - starts
        if degrees.sum() > _SEARCHED_EDGES:
            return np.zeros(0, np.int64)
        edges = ranges(starts, degrees)
        edges = edges[np.isin(dag.targets[edges], part.vertices, kind="table")]
    return (edges if len(edges) <= most else edges[:0]).astype(np.int64)


def with_labels_of(part: Part, labels: Labels, visible: Array) -> Generator[None, None, Labels]:
    """These labels, and those of the part's visible vertices. The last answer is kept, for hovering."""
    vertices = np.intersect1d(part.vertices, visible)
    if len(vertices) > _MOST_LABELS:
        return labels
    kept = _kept.get(part)
    if kept is None or kept[0] is not labels or kept[1] != vertices.tobytes():
        more = yield from labels.including(vertices)
        kept = _kept[part] = labels, vertices.tobytes(), more
    return kept[2]


def labels_shown(part: Part | None, labels: Labels) -> Labels:
    """These labels, with those that were last added to them for the part."""
    kept = _kept.get(part) if part else None
    return kept[2] if kept and kept[0] is labels else labels


def runs(places: Array, gap: float) -> list[range]:
    """Increasing places as ranges. Those that are no more than `gap` apart share a range."""
    groups = np.split(places, np.flatnonzero(np.diff(places) > gap) + 1)
    return [range(int(group[0]), int(group[-1]) + 1) for group in groups if len(group)]
