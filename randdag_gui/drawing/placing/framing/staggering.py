"""Spreads the vertices of a crowded row over several *tiers*, like bricks, with no new crossing."""

import math

import numpy as np

from randdag_gui.base.arrays import Array, offsets_of
from randdag_gui.drawing.placing.layered.layering import Layering


def tiers_for(
    layering: Layering, x: Array, room: Array, lane: float, width: float, most: int
) -> Array | None:
    """Each vertex's tier in its row, so that none is over this width; None if that adds over `most` rows.

    `room` is the width that each vertex takes, and `lane` that of an edge that passes. A vertex's edges pass
    the tiers over and under its own.
    """
    n, levels = layering.dag.n, layering.levels[: layering.dag.n]
    free = width - lane * np.bincount(layering.levels[n:], minlength=levels.max() + 1)
    arriving, leaving = (lane * np.bincount(ends, minlength=n) for ends in (layering.heads, layering.tails))
    tiers = np.zeros(n, np.int64)
    for level in np.flatnonzero(np.bincount(levels, room) > free).tolist():
        row = np.flatnonzero(levels == level)
        row = row[np.argsort(x[row], kind="stable")]
        fewest = math.ceil(room[row].sum() / max(free[level], 1))
        for count in range(fewest, min(len(row), most + 1, 2 * fewest + 2) + 1):
            choices = [(np.arange(len(row)) + first) % count for first in range(min(count, 3))]
            widths = [_widest(choice, room[row], arriving[row], leaving[row]) for choice in choices]
            if min(widths) <= free[level]:
                tiers[row], most = choices[int(np.argmin(widths))], most - count + 1
                break
        else:
            return None
    return tiers


def _widest(tiers: Array, room: Array, arriving: Array, leaving: Array) -> float:
    own, into, out = (np.bincount(tiers, widths) for widths in (room, arriving, leaving))
    return float((own + (into.sum() - into.cumsum()) + (out.cumsum() - out)).max())


def in_tiers(old: Layering, x: Array, tiers: Array) -> tuple[Array, Array]:
    """Each vertex's new row, and the x of each item of the new rows. They keep the order of the old row."""
    n, old_levels = old.dag.n, old.levels[: old.dag.n]
    counts = np.ones(old_levels.max() + 1, np.int64)
    np.maximum.at(counts, old_levels, tiers + 1)
    levels = offsets_of(counts)[old_levels] + tiers
    new = Layering(old.dag, old.shapes, levels, old.edges)
    edges = new.lane_edges
    steps = np.repeat(np.arange(len(counts)), counts)[new.levels[n:]] - old_levels[old.tails][edges]
    at_head = steps == old.spans[edges]
    links = old.first_links[edges] + steps - at_head
    above, below = x[old.upper[links]], x[old.lower[links]]
    # The edges of one vertex pass its other tiers in the order of their ports, or of their further ways.
    onwards = np.where(at_head, above + old.link_ports[links] - below, below - above)
    onwards = np.where((steps == 0) & old.shapes.ported, old.link_ports[links], onwards)
    return levels, np.concatenate([x[:n], np.where(at_head, below, above) + np.arctan(onwards / 500) / 100])
