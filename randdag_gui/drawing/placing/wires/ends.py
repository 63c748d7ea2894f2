"""Cuts curves that run from inside one vertex to inside another, and leaves room for their arrowheads."""

from collections.abc import Callable

import numpy as np

from randdag_gui.base.arrays import Array, offsets_of, ranges
from randdag_gui.base.progress import checkpoint
from randdag_gui.drawing.placing.scene import Routes
from randdag_gui.drawing.placing.shapes import ARROW, Shapes

_HALVINGS = 11


def cut_at_outlines(
    shapes: Shapes, centres: Array, edges: Array, tails: Array, heads: Array, pieces: Array, owners: Array
) -> Routes:
    """`pieces` are those of the edges in order, and `owners` gives each one's place among the edges.

    A curve ends where an arrowhead that goes straight on from it just touches its head.
    """
    if not len(edges):
        return Routes.empty()
    if not shapes.ported:
        backwards, last = pieces[::-1, ::-1], len(edges) - 1
        backwards, owners = _cut_ends(shapes, centres, tails[::-1], backwards, last - owners[::-1], 0.0)
        pieces, owners = backwards[::-1, ::-1], last - owners[::-1]
    pieces, owners = _cut_ends(shapes, centres, heads, pieces, owners, ARROW)
    checkpoint()
    counts = np.bincount(owners)
    starts = offsets_of(3 * counts + 1)
    points = np.empty((starts[-1], 2))
    points[starts[:-1]] = pieces[offsets_of(counts)[:-1], 0]
    points[ranges(starts[:-1] + 1, 3 * counts)] = pieces[:, 1:].reshape(-1, 2)
    return Routes(edges, starts, points)


def meet_their_vertices(routes: Routes, shapes: Shapes, centres: Array, tails: Array, heads: Array) -> bool:
    """Whether every curve starts on its tail's outline, and has an arrowhead that touches its head's."""
    points, firsts, lasts = routes.points @ [1, 1j], routes.starts[:-1], routes.starts[1:] - 1
    starts = _distance_to(shapes, centres, tails, 0)(points[firsts], points[firsts])
    tips = _distance_to(shapes, centres, heads, ARROW)(points[lasts], points[lasts] - points[lasts - 1])
    return bool((np.abs(np.concatenate([starts, tips])) < 1).all())


def _distance_to(
    shapes: Shapes, centres: Array, vertices: Array, ahead: float
) -> Callable[[Array, Array], Array]:
    """What tells how far outside these vertices some points are, once they have gone `ahead`.

    Points and directions are complex numbers, which NumPy handles as single items.
    """
    middles = centres[vertices, 0] + 1j * centres[vertices, 1]
    across, down = shapes.widths[vertices] / 2 - shapes.radius, shapes.height / 2 - shapes.radius

    def outside(points: Array, directions: Array) -> Array:
        apart = points + ahead * directions / (np.abs(directions) + 1e-12) - middles
        beyond = np.maximum(np.abs(apart.real) - across, 0), np.maximum(np.abs(apart.imag) - down, 0)
        return np.hypot(*beyond) - shapes.radius

    return outside


def _cut_ends(
    shapes: Shapes, centres: Array, vertices: Array, pieces: Array, owners: Array, short_by: float
) -> tuple[Array, Array]:
    """Each chain without what lies past the point that is `short_by` short of its vertex."""
    checkpoint()
    controls = np.ascontiguousarray(pieces).view(complex)[..., 0]
    numbers, firsts = np.arange(len(pieces)), offsets_of(np.bincount(owners))[:-1]
    distance = _distance_to(shapes, centres, vertices[owners], short_by)
    begins_outside = distance(controls[:, 0], controls[:, 1] - controls[:, 0]) > 0
    lasts = np.maximum(np.maximum.reduceat(numbers * begins_outside, firsts), firsts)
    (a, b, c, d), outside = controls[lasts].T, _distance_to(shapes, centres, vertices, short_by)
    first, second, third = 3 * (b - a), 3 * (a - 2 * b + c), d - a + 3 * (b - c)
    t = np.full(len(lasts), 0.5)
    # A long piece needs more halvings to come within a twentieth of a pixel.
    for halving in range(2, _HALVINGS + int(np.log2(1 + np.abs(d - a).max() / 25))):
        point = a + t * (first + t * (second + t * third))
        direction = first + t * (2 * second + 3 * t * third)
        t += np.copysign(0.5**halving, outside(point, direction))
    cut = [
        a,
        a + t * first / 3,
        a + t * (2 * first + t * second) / 3,
        a + t * (first + t * (second + t * third)),
    ]
    checkpoint()
    kept = np.flatnonzero(numbers <= lasts[owners])
    controls = controls.take(kept, axis=0)
    controls[np.searchsorted(kept, lasts)] = np.column_stack(cut)
    return controls.view(float).reshape(-1, 4, 2), owners[kept]
