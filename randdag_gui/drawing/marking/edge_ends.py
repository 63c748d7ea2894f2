"""The ends of edges at vertices that have grown, moved aside or shrunk to dots."""

import numpy as np

from randdag_gui.base.arrays import Array, offsets_of, ranges
from randdag_gui.drawing.marking.labels import Labels
from randdag_gui.drawing.placing.scene import Routes, Scene, bezier_points
from randdag_gui.drawing.placing.shapes import ARROW

_LAST_PIECES = 3
_TIMES = 1 - np.linspace(1, 0, 10) ** 2
"""Closer together near the end of a piece, where the edge meets its head."""


def _unit(vectors: Array) -> Array:
    return vectors / np.maximum(np.linalg.norm(vectors, axis=1, keepdims=True), 1e-9)


def attached(
    scene: Scene, labels: Labels, scale: float, routes: Routes, places: Array, ends: tuple[Array, Array]
) -> Routes:
    """The edges at these places, bent near their ends to run from their tails' boxes into their heads'.

    They are in the coordinates of `Labels`.
    Where the boxes cover the vertices' true shapes, as in an export, the edges keep their exact course.
    """
    lengths = routes.starts[places + 1] - routes.starts[places]
    starts = offsets_of(lengths)
    points = routes.points.take(ranges(routes.starts[places], lengths), axis=0) * scale
    if labels.cover_true_shapes:
        return Routes(routes.edges[places], starts, points)
    first, last = points[starts[:-1]], points[starts[1:] - 1]
    tips = last + _unit(last - points[starts[1:] - 2]) * ARROW * scale
    span, bent = np.linalg.norm(last - first, axis=1), points.copy()
    for vertices, end, on_outline in zip(ends, (first, last), (first, tips), strict=True):
        ratio = labels.halves[vertices] / labels.true_halves[vertices]
        squeeze = np.minimum(1, ratio * np.where(labels.dots[vertices], 0.6, 1)[:, None])
        shift = labels.centres[vertices] + (on_outline - scene.centres[vertices] * scale) * squeeze - end
        reach = np.minimum(np.maximum(4 * np.linalg.norm(shift, axis=1), 16), span) + 1e-9
        across, down = (points - np.repeat(end, lengths, axis=0)).T
        distance = np.sqrt(across * across + down * down)
        share = np.maximum(1 - distance / np.repeat(reach, lengths), 0)
        bent += share[:, None] * np.repeat(shift, lengths, axis=0)
    return Routes(routes.edges[places], starts, bent)


def _outside(labels: Labels, vertices: Array, points: Array, radius: float) -> Array:
    """How far points [vertex, sample] are outside the vertices' boxes; negative inside."""
    corner = labels.radii(vertices, radius)[:, None]
    beyond = np.abs(points - labels.centres[vertices, None]) - (labels.halves[vertices] - corner)[:, None]
    return np.linalg.norm(np.maximum(beyond, 0), axis=2) + np.minimum(beyond.max(axis=2), 0) - corner


def arrow_tips(
    curves: Routes, labels: Labels, ends: tuple[Array, Array], radius: float, length: float
) -> tuple[Array, Array, Array]:
    """Where each curve enters its head's box, its direction there, and whether an arrowhead has room."""
    tails, heads = ends
    firsts = curves.starts[1:, None] - 1 - 3 * np.arange(_LAST_PIECES, 0, -1)
    # A chain of fewer pieces repeats its first point.
    controls = np.maximum(firsts[..., None] + np.arange(4), curves.starts[:-1, None, None])
    samples = bezier_points(curves.points[controls.reshape(-1, 4)], _TIMES).reshape(len(heads), -1, 2)
    if labels.cover_true_shapes:  # such a curve stops at the base of its arrowhead, maybe short of the box
        last = curves.points[curves.starts[1:] - 1]
        beyond = last + _unit(last - curves.points[curves.starts[1:] - 2]) * length
        samples = np.concatenate([samples, beyond[:, None]], axis=1)
    outside, rows = _outside(labels, heads, samples, radius), np.arange(len(heads))

    def last_point_at(distance: float) -> Array:
        before = (outside[:, :-1] > distance).cumsum(axis=1).argmax(axis=1)
        high, low = outside[rows, before], outside[rows, before + 1]
        share = np.clip((high - distance) / np.maximum(high - low, 1e-9), 0, 1)[:, None]
        return samples[rows, before] * (1 - share) + samples[rows, before + 1] * share

    tips = last_point_at(0.3)
    directions = _unit(tips - last_point_at(0.8 * length))
    room = _outside(labels, tails, (tips - 0.8 * length * directions)[:, None], radius)[:, 0] > 0
    return tips, directions, room & directions.any(axis=1)
