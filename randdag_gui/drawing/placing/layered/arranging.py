"""The steps of the layered layout, from a graph to its centres and curves."""

from typing import NamedTuple

import numpy as np

from randdag_gui.base.arrays import Array
from randdag_gui.drawing.placing.layered import packing, search, sketch
from randdag_gui.drawing.placing.layered.layering import Layering, least_pitch
from randdag_gui.drawing.placing.layered.levels import (
    Neighbours,
    first_rows,
    parts_of,
    short_edge_levels,
    stacked,
)
from randdag_gui.drawing.placing.scene import Routes
from randdag_gui.drawing.placing.shapes import Shapes
from randdag_gui.drawing.placing.wires.courses import Courses
from randdag_gui.drawing.placing.wires.grid import reach
from randdag_gui.drawing.placing.wires.wishes import VERTEX_GAP, Spacing
from randdag_gui.graph.dag import Dag
from randdag_gui.graph.staircase import Staircase

_NARROWEST, _WIDEST = 0.6, 1.45
"""The picture's width over its height is brought between these, as far as that looks natural."""
_ROOMY_SIDE = 1400.0
"""A picture with a longer side is seen from so far that its items need more room, in proportion."""
_USUAL_WIDENING = 1.3
"""The most by which the gaps of a smaller picture grow."""
_STRETCHES = (0, 25), (1, 1.7)
"""The numbers of lanes in the busiest row, and how far such pictures may be stretched."""
_STRETCHED_ASPECT = 1.1
"""No row is stretched past this width, as a share of the picture's height."""
_FULLY_STRETCHED_LANES = 0.25
"""A row gets all its stretch if lanes take this share of its width."""
_GAP_POWER = 1.3
"""The gaps between vertices grow by this power of the widening, so faster than the lanes."""
_FILLED_SHARE = 0.8
"""Of the page's width, what a row may take by sharing out spare room."""
_SHARING_SIDES = 1.5
"""Rows share out room only on a page of more than so many times `_ROOMY_SIDE`."""
_EXTRA_SHARE, _EXTRA_DAMPING = 0.13, 0.8
"""Once rows part by this share of their least pitch on average, they part less, by this power."""
_DOUBLING_VERTICES = 50
"""A flat picture of so many vertices may double its pitch, and a larger one may do more."""
_FLATTEST = 3
"""Whatever its size, a picture is at most so many times as flat as `_WIDEST`."""
_USUAL_PITCH = 1.3
"""In least pitches. The components are packed before the rows' heights are known, and this stands in."""
_FREE_TRAVEL, _PITCH_FOR_TRAVEL = 30.0, 0.12
"""Two rows part by this share of the distance that edges travel sideways between them, past the first."""


class UprightPicture(NamedTuple):
    """What a layout in rows gives."""

    centres: Array
    routes: Routes
    wire_gap: float


def arrange(
    dag: Dag, staircase: Staircase, shapes: Shapes, edges: Array, effort: int, rigid: bool = False
) -> UprightPicture:
    """The picture of these edges. With no effort, the sketch takes the search's place.

    A `rigid` picture has straight edges, whatever is in their way. It needs no kernel.
    """
    neighbours = Neighbours.of(dag, edges)
    is_forest = len(edges) == dag.n - len(dag.sources)
    parts = parts_of(dag, neighbours)
    levels = stacked(
        staircase.depths() if is_forest else short_edge_levels(dag, staircase, neighbours), parts
    )
    found = search.find_order(dag, staircase, neighbours, levels, parts, effort) if effort else None
    layering = Layering(dag, shapes, found.levels if found else levels, edges)
    if found:
        x = layering.packed(layering.order_of(found.places))
    elif is_forest:
        x = sketch.tree_places(layering, staircase)
    else:
        x = sketch.untangled(layering, sketch.tree_places(layering, staircase))
    if rigid:
        centres = np.column_stack([x[: dag.n], row_heights(layering, x)[layering.levels[: dag.n]]])
        return UprightPicture(centres, layering.wiring.direct(centres), layering.lane)
    return finish(layering, x, parts, quickly=not found)


def finish(layering: Layering, x: Array, parts: Array | None = None, quickly: bool = False) -> UprightPicture:
    """From a place for each item, which gives the order of its row, to the picture."""
    wiring, n = layering.wiring, layering.dag.n
    parts = np.zeros(n, np.int64) if parts is None else parts
    # The part with the most vertices decides the shape, unless it is only one among many.
    main = parts == np.bincount(parts).argmax()
    widening = _widening(layering, layering.levels[:n][main]) if main.mean() > 0.5 else 1.0
    spacing = Spacing(
        layering.lane * widening, np.where(main, vertex_gaps(layering, x, widening), VERTEX_GAP)
    )
    x = (x - x.mean()) * widening * _stretches(layering, x * widening, widening)[layering.levels]
    heights = (
        np.arange(layering.levels.max() + 1) * least_pitch(layering.shapes)
        if parts.any()
        else row_heights(layering, x)
    )
    centres, courses = np.column_stack([x[:n], heights[layering.levels[:n]]]), layering.courses(x, heights)
    if parts.any() or not quickly:
        centres, courses = wiring.settle_roughly(centres, courses, spacing)
        x = np.concatenate([centres[:, 0], courses.x_at(layering.lane_edges, heights[layering.levels[n:]])])
    # Only now is it known how wide each part is, and how far the edges travel between two rows.
    moved, x = _side_by_side(layering, x, parts) if parts.any() else (layering, x)
    new_heights = row_heights(moved, x)
    new_centres = np.column_stack([x[:n], new_heights[moved.levels[:n]]])
    shifts = np.column_stack([x[:n] - centres[:, 0], (moved.levels - layering.levels)[:n]])[wiring.tails]
    courses = _carried(courses, layering.shapes, heights, new_heights, shifts)
    return UprightPicture(*wiring.settle(new_centres, courses, spacing, quickly), spacing.wires)


def _carried(courses: Courses, shapes: Shapes, heights: Array, new_heights: Array, shifts: Array) -> Courses:
    """The courses through rows that have new heights, with each moved by some x and some number of rows."""
    over, under = reach(shapes)
    old, new = ((rows[:, None] + [-over, under]).ravel() for rows in (heights, new_heights))
    across, down = np.repeat(shifts, courses.lengths, axis=0).T
    places = np.interp(courses.points[:, 1], old, np.arange(len(old))) + 2 * down
    y = np.interp(places, np.arange(len(new)), new)
    return courses._replace(points=np.column_stack([courses.points[:, 0] + across, y]))


def _widening(layering: Layering, levels: Array) -> float:
    """How much wider the gaps should be, if the part in these rows would leave the page empty."""
    widest = np.bincount(layering.levels, layering.room)[levels.min() : levels.max() + 1].max()
    height = least_pitch(layering.shapes) * (np.ptp(levels) + 1)
    return float(np.clip(_NARROWEST * height / widest, 1, max(_USUAL_WIDENING, height / _ROOMY_SIDE)))


def vertex_gaps(layering: Layering, x: Array, widening: float) -> Array:
    """In a picture that is seen from afar, the vertices of a row share out the room that it has to spare."""
    levels, widths = layering.levels[: layering.dag.n], widening * np.bincount(layering.levels, layering.room)
    page = max(widths.max(), _NARROWEST * row_heights(layering, x)[-1])
    spare = (_FILLED_SHARE * page - widths)[levels] / np.bincount(levels)[levels]
    least = VERTEX_GAP * widening**_GAP_POWER
    return np.clip(least + spare, least, max(least, 2 * VERTEX_GAP * (page / _ROOMY_SIDE - _SHARING_SIDES)))


def _stretches(layering: Layering, x: Array, widening: float) -> Array:
    """How far to stretch each row at the start, since the relaxation moves vertices only so far.

    Edges come out calmer if they start with too much room, and if the width changes slowly from row to row.
    Rows with few lanes gain nothing by it.
    """
    n, heights = layering.dag.n, row_heights(layering, x)
    widths = widening * np.bincount(layering.levels, layering.room)
    lanes = np.bincount(layering.levels[n:], minlength=len(widths))
    most = float(np.interp(lanes.max(), *_STRETCHES))
    wanted = np.minimum(most * widths, np.maximum(widths, _STRETCHED_ASPECT * heights[-1]))
    # The picture narrows by at most one pixel for each one of height.
    from_above = np.maximum.accumulate(wanted + heights) - heights
    from_below = np.maximum.accumulate((wanted - heights)[::-1])[::-1] + heights
    of_lanes = np.clip(widening * layering.lane * lanes / widths / _FULLY_STRETCHED_LANES, 0, 1)
    return np.minimum(np.maximum(from_above, from_below) / widths, most**2) ** of_lanes


def row_heights(layering: Layering, x: Array) -> Array:
    """Two rows stand further apart if edges travel far sideways there, and all do in a flat picture."""
    bands, least = layering.levels.max(), least_pitch(layering.shapes)
    travel = np.abs(x[layering.lower] - x[layering.upper] - layering.link_ports)
    band = layering.levels[layering.upper]
    links = np.maximum(np.bincount(band, minlength=bands), 1)
    typical = (np.bincount(band, travel**3, bands) / links) ** (1 / 3)
    extras = _PITCH_FOR_TRAVEL * np.maximum(typical - _FREE_TRAVEL, 0)
    # Where edges travel far between all the rows, more height gains less.
    pitches = least + extras / max(1, extras.sum() / (_EXTRA_SHARE * least * max(bands, 1))) ** _EXTRA_DAMPING
    filling = np.ptp(x) / _WIDEST / (bands + 0.5)
    mean = pitches.mean() if bands else least
    most = max(mean * (1 + layering.dag.n / _DOUBLING_VERTICES), filling / _FLATTEST)
    wanted = max(mean, min(filling, most))
    return np.concatenate([[0], np.cumsum(pitches * wanted / mean)])


def _side_by_side(layering: Layering, x: Array, parts: Array) -> tuple[Layering, Array]:
    n = layering.dag.n
    of_items = np.concatenate([parts, parts[layering.tails][layering.lane_edges]])
    lefts, rights = np.full(parts.max() + 1, np.inf), np.full(parts.max() + 1, -np.inf)
    np.minimum.at(lefts, of_items, x - layering.room / 2)
    np.maximum.at(rights, of_items, x + layering.room / 2)
    starts = first_rows(layering.levels[:n], parts)
    pitch = _USUAL_PITCH * least_pitch(layering.shapes)
    new_lefts, new_starts = packing.pack(rights - lefts, np.diff(starts), pitch)
    levels = layering.levels[:n] + (new_starts - starts[:-1])[parts]
    return Layering(layering.dag, layering.shapes, levels, layering.edges), x + (new_lefts - lefts)[of_items]
