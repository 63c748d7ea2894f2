"""Places the vertices of a graph so that they keep an earlier picture, as after an edit. All is upright."""

import bisect

import numpy as np

from randdag_gui.base.arrays import Array
from randdag_gui.base.progress import checkpoint
from randdag_gui.drawing.placing.layered.layering import least_pitch
from randdag_gui.drawing.placing.wires.routing import LEAST_DROP, Wiring
from randdag_gui.drawing.placing.wires.wishes import VERTEX_GAP
from randdag_gui.graph.staircase import Staircase

_LEAST_GAP = 6.0


def places_like(wiring: Wiring, staircase: Staircase, old: Array, excused: Array | None = None) -> Array:
    """Centres that are true to the graph, and as near to the old ones as that allows.

    A vertex with no place yet has NaN there; with an x alone, it goes as near to that as there is room.
    A vertex changes its row only where an edge would not go down. The edges that are `excused` need not.
    """
    dag, order = wiring.dag, staircase.order.tolist()
    binding = slice(None) if excused is None else ~excused
    y = _downward_heights(wiring, order, wiring.tails[binding], wiring.heads[binding], old[:, 1])
    x = old[:, 0].copy()
    right = float(np.nan_to_num(x).max()) + wiring.shapes.widths.max() + VERTEX_GAP
    for vertex in (vertex for vertex in order if np.isnan(x[vertex])):  # under its parent, or on the right
        edges = np.flatnonzero(wiring.heads == vertex)
        x[vertex] = x[wiring.tails[edges[0]]] + 2.5 * wiring.ports[edges[0]] if len(edges) else right
    if dag.model.orders_sources and excused is None:
        sources = list(dag.sources)
        x[sources] = (
            np.sort(x[sources]) if (y == old[:, 1])[sources].all() else np.maximum.accumulate(x[sources])
        )
    return np.column_stack([_with_room(wiring, x, y, (x != old[:, 0]) | (y != old[:, 1])), y])


def _downward_heights(wiring: Wiring, order: list[int], tails: Array, heads: Array, old: Array) -> Array:
    """Where an edge does not go down, sink its head or raise its tail: whichever moves fewer vertices."""
    dag, rows = wiring.dag, np.unique(old[~np.isnan(old)]).tolist() or [0.0]
    drop = wiring.shapes.height + LEAST_DROP
    pitch = max(least_pitch(wiring.shapes), float(np.median(np.diff(rows))) if len(rows) > 1 else 0)
    first = np.where(np.isnan(old), rows[0], old)
    if dag.model.orders_sources and len(tails) == len(wiring.edges):
        first[list(dag.sources)] = rows[0]
    if (first[heads] - first[tails] >= drop).all():
        return first
    downwards = np.argsort(np.argsort(order)[tails], kind="stable")
    edges = list(zip(tails[downwards].tolist(), heads[downwards].tolist(), strict=True))
    sunk, raised = first.tolist(), first.tolist()
    for tail, head in edges:
        if sunk[head] < sunk[tail] + drop:
            row = bisect.bisect_left(rows, sunk[tail] + drop)
            sunk[head] = rows[row] if row < len(rows) else max(sunk[tail], rows[-1]) + pitch
    checkpoint()
    for tail, head in reversed(edges):
        if raised[tail] > raised[head] - drop:
            row = bisect.bisect_right(rows, raised[head] - drop) - 1
            raised[tail] = rows[row] if row >= 0 else -np.inf
    choices = [sunk] if min(raised) < rows[0] else [sunk, raised]
    return min(map(np.array, choices), key=lambda y: (y != old).sum())


def _with_room(wiring: Wiring, x: Array, y: Array, placed_anew: Array) -> Array:
    """Vertices that stand too close move apart along their row, as little as they can."""
    widths, x, rank = wiring.shapes.widths.tolist(), x.copy(), np.zeros(len(x))
    rank[list(wiring.dag.sources)] = np.arange(len(wiring.dag.sources))
    order = np.lexsort((rank, x, y))
    for row in np.split(order, np.flatnonzero(np.diff(y[order])) + 1):
        checkpoint()
        gaps = np.where(placed_anew[row[:-1]] | placed_anew[row[1:]], VERTEX_GAP, _LEAST_GAP)
        halves = np.array([widths[vertex] for vertex in row.tolist()]) / 2
        tight = np.concatenate([[0], np.cumsum(halves[:-1] + halves[1:] + gaps)])
        slack = x[row] - tight
        if (np.diff(slack) < 0).any():
            x[row] = tight + _never_falling(slack.tolist(), np.where(placed_anew[row], 1e-3, 1).tolist())
    return x


def _never_falling(values: list[float], weights: list[float]) -> Array:
    """The nearest such sequence: each run that falls is pooled at its weighted mean."""
    pools: list[tuple[float, float, int]] = []
    for mean, weight in zip(values, weights, strict=True):
        count = 1
        while pools and pools[-1][0] > mean:
            earlier, its_weight, its_count = pools.pop()
            mean = (mean * weight + earlier * its_weight) / (weight + its_weight)
            weight, count = weight + its_weight, count + its_count
        pools.append((mean, weight, count))
    return np.repeat([pool[0] for pool in pools], [pool[2] for pool in pools])
