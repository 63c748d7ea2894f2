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

_NARROWEST, _WIDEST = 0.68, 1.15
"""The picture's width over its height is brought between these, as far as that looks natural."""
_ROOMY_SIDE = 1400.0
"""A picture with a longer side is seen from so far that its items need more room, in proportion."""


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
    # The part with the most vertices decides the shape, unless it is only one among many.
    main = np.ones(layering.dag.n, bool) if parts is None else parts == np.bincount(parts).argmax()
    pitch = layering.least_pitch
    if main.mean() > 0.5:
        first, last = (
            layering.levels[: layering.dag.n][main].min(),
            layering.levels[: layering.dag.n][main].max(),
        )
        pitch = _pitch(layering, x, last - first + 1)
        x = _widened(rows, x, slice(first, last + 1), pitch)
    rows.clear_slanted_lanes(x, pitch)
    x = straighten(rows, x, steps)
    if parts is not None and several:
        layering, x = _side_by_side(layering, x, parts)
    row_count = layering.levels.max() + 1
    return lanes.route(layering, x, np.arange(row_count) * _pitch(layering, x, row_count))


def _widened(rows: RowConstraints, x: Array, which: slice, pitch: float) -> Array:
    """Spread out those rows that leave much of the page empty."""
    widths = rows.row_widths()
    height, factors = pitch * len(widths[which]), np.ones(len(widths))
    page = max(widths[which].max(), _NARROWEST * height)
    free = np.clip(0.85 * page / widths[which], 1, max(1, max(page, height) / _ROOMY_SIDE))
    # The factor changes slowly from row to row, or bundles of edges would swell and shrink.
    climb = 1.5 * np.arange(len(free)) / len(free)
    logs = np.log(free)
    from_above = np.minimum.accumulate(logs - climb) + climb
    from_below = np.minimum.accumulate((logs + climb)[::-1])[::-1] - climb
    factors[which] = np.exp(np.minimum(from_above, from_below))
    rows.widen(factors)
    return (x - x.mean()) * factors[which].min() ** 0.5


def _pitch(layering: Layering, x: Array, row_count: int) -> float:
    """Rows stand further apart if edges travel far sideways, or if the picture would be a flat strip."""
    if not len(layering.upper):
        return layering.least_pitch
    travel = np.abs(x[layering.lower] - x[layering.upper] - layering.link_ports)
    filling = np.ptp(x) / _WIDEST / (row_count - 0.5)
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
