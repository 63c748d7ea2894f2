"""The steps of the layered layout, from a graph to its centres and curves."""

import numpy as np

from randdag_gui.base.arrays import Array
from randdag_gui.drawing.placing.layered import lanes, packing, search, sketch
from randdag_gui.drawing.placing.layered.layering import Layering
from randdag_gui.drawing.placing.layered.levels import (
    Neighbours,
    first_rows,
    parts_of,
    short_edge_levels,
    stacked,
)
from randdag_gui.drawing.placing.layered.straightening import RowConstraints, straighten
from randdag_gui.drawing.placing.scene import Routes
from randdag_gui.drawing.placing.shapes import Shapes
from randdag_gui.graph.dag import Dag
from randdag_gui.graph.staircase import Staircase

_NARROWEST, _WIDEST = 0.7, 1.15
"""The picture's width over its height is brought between these, as far as that looks natural."""
_MOST_EXTRA = 15.0
"""The most room that a vertex gains on each side."""
_STEEPEST = 0.55
"""A picture is not widened past this mean travel sideways of a link, in row heights."""


def arrange(
    dag: Dag, staircase: Staircase, shapes: Shapes, edges: Array, effort: int
) -> tuple[Array, Routes]:
    """The centres, and the curves of these edges. With no effort, the sketch takes the search's place."""
    neighbours = Neighbours.of(dag, edges)
    is_forest = len(edges) == dag.n - len(dag.sources)
    parts = parts_of(dag, neighbours)
    levels = stacked(
        staircase.depths() if is_forest else short_edge_levels(dag, staircase, neighbours), parts
    )
    found = search.find_order(dag, staircase, neighbours, levels, parts, effort) if effort else None
    layering = Layering(dag, shapes, found.levels if found else levels, edges)
    if found:
        rows = RowConstraints(layering, layering.order_of(found.places))
        x = rows.packed_and_centred()
    else:
        x = sketch.tree_places(layering, staircase)
        x = x if is_forest else sketch.untangled(layering, x)
        rows = RowConstraints(layering, layering.order_of(x))
    return finish(rows, x, parts, quickly=not (found or is_forest))


def finish(
    rows: RowConstraints, x: Array, parts: Array | None = None, quickly: bool = False
) -> tuple[Array, Routes]:
    """From the order of the rows to the picture: straighten it, shape it, and draw its curves."""
    layering = rows.layering
    steps = int(np.clip((2e5 if quickly else 2e6) / len(x), 1, 15 if quickly else 90))
    x = straighten(rows, x, steps)
    several = parts is not None and parts.any()
    if not several:
        x = _widened(rows, x)
    rows.clear_slanted_lanes(x, layering.least_pitch if several else _pitch(layering, x))
    x = straighten(rows, x, steps)
    if parts is not None and several:
        layering, x = _side_by_side(layering, x, parts)
    return lanes.route(layering, x, np.arange(layering.levels.max() + 1) * _pitch(layering, x))


def _widened(rows: RowConstraints, x: Array) -> Array:
    """A picture too narrow for the view gets more room: first between its vertices, and then throughout."""
    layering, n = rows.layering, rows.layering.dag.n
    width = np.ptp(x) + 60
    lacking = max(0.0, _NARROWEST * layering.least_pitch * (layering.levels.max() + 1) - width)
    fullest = np.bincount(layering.levels[:n]).max()
    extra = min(lacking / (2 * fullest), _MOST_EXTRA * min(1, n / 80))
    travel = np.abs(x[layering.lower] - x[layering.upper]).sum() / max(1, len(layering.upper))
    most = min(1 + n / 60, _STEEPEST * layering.least_pitch / max(travel, 1))
    stretch = max(1.0, min(most, 1 + (lacking - 2 * fullest * extra) / width))
    rows.widen(stretch, extra)
    return x * stretch


def _pitch(layering: Layering, x: Array) -> float:
    """Rows stand further apart if edges travel far sideways, or if the picture would be a flat strip."""
    if not len(layering.upper):
        return layering.least_pitch
    travel = np.abs(x[layering.lower] - x[layering.upper] - layering.link_ports)
    filling = np.ptp(x) / _WIDEST / (layering.levels.max() + 0.5)
    least = layering.least_pitch + 0.1 * float(np.quantile(travel, 0.9))
    return max(least, min(filling, max(least * (1 + layering.dag.n / 40), filling / 3)))


def _side_by_side(layering: Layering, x: Array, parts: Array) -> tuple[Layering, Array]:
    n = layering.dag.n
    of_items = np.concatenate([parts, parts[layering.tails][layering.lane_edges]])
    lefts, rights = np.full(parts.max() + 1, np.inf), np.full(parts.max() + 1, -np.inf)
    np.minimum.at(lefts, of_items, x - layering.room / 2)
    np.maximum.at(rights, of_items, x + layering.room / 2)
    starts = first_rows(layering.levels[:n], parts)
    new_lefts, new_starts = packing.pack(rights - lefts, np.diff(starts), 1.1 * layering.least_pitch)
    levels = layering.levels[:n] + (new_starts - starts[:-1])[parts]
    return Layering(layering.dag, layering.shapes, levels, layering.edges), x + (new_lefts - lefts)[of_items]
