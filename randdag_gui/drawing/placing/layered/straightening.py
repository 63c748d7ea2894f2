"""Gives each item its x, once the rows and their orders are known.

The edges are pulled taut and stiff: x minimises the squares of the links' travel sideways and of the lanes'
bends, while the items of a row keep their order and their room. That is a convex problem, solved here by
accelerated gradient steps, each followed by a projection onto the rows' constraints.
"""

import numpy as np

from randdag_gui.base.arrays import Array
from randdag_gui.base.progress import checkpoint
from randdag_gui.drawing.placing.layered.layering import Layering

_STIFFNESS = 4.0
"""The weight of a bend, against that of travel sideways."""
_CENTRING = 0.001
"""A weak pull to the middle, without which parts that no edge joins could stay far apart."""
_MOST_POOLINGS = 14


class RowConstraints:
    """The order of the items in their rows, and the least distance from each to the next."""

    def __init__(self, layering: Layering, order: Array) -> None:
        self.layering, self.order = layering, order
        self._levels = layering.levels[order]
        room = layering.room[order]
        self.distances = (room[:-1] + room[1:]) / 2

    def packed_and_centred(self) -> Array:
        tight = self._tight()
        middles = np.bincount(self._levels, tight) / np.maximum(np.bincount(self._levels), 1)
        return self._by_item(tight - middles[self._levels])

    def _tight(self) -> Array:
        return np.concatenate([[0], np.cumsum(self.distances)])

    def _by_item(self, values: Array) -> Array:
        x = np.empty_like(values)
        x[self.order] = values
        return x

    def project(self, x: Array, weights: Array | None = None) -> Array:
        """The places nearest to x that keep the constraints. Without weights, only roughly the nearest."""
        checkpoint()
        tight = self._tight()
        slack = x[self.order] - tight
        # With the rows set far apart, the constraints just say that `slack` never falls.
        apart = self._levels * (np.ptp(slack) + 1)
        slack += apart
        rising = _roughly_rising(slack) if weights is None else _rising(slack, weights[self.order])
        return self._by_item(rising - apart + tight)

    def row_widths(self) -> Array:
        """Of each row, with its items as close as they may be."""
        return np.bincount(self._levels, self.layering.room[self.order])

    def widen(self, factors: Array) -> None:
        """Multiply the room of each row's vertices by its factor. Lanes gain less, or they would snake."""
        # In a very deep picture nearly every item is a lane, so they must fill the page.
        for_lanes = factors ** float(np.interp(len(factors), (150, 350), (0.45, 1.15)))
        gains = np.where(self.order < self.layering.dag.n, factors[self._levels], for_lanes[self._levels])
        room = self.layering.room[self.order] * gains
        self.distances = (room[:-1] + room[1:]) / 2

    def fit_between(self, x: Array, held: Array) -> None:
        """Close up the items between two that are held at their x, as far as is needed and possible."""
        layering, x, held = self.layering, x[self.order], held[self.order]
        bare = np.concatenate([layering.shapes.widths + 8, np.zeros(len(x) - layering.dag.n)])[self.order]
        least = (bare[:-1] + bare[1:]) / 2 + 0.5
        stretches = np.cumsum(held | (np.diff(self._levels, prepend=-1) > 0)) - 1
        firsts = np.flatnonzero(np.diff(stretches, prepend=-1))
        left, right = firsts[:-1], firsts[1:]
        closed = held[left] & held[right] & (self._levels[left] == self._levels[right])
        needed, spare = (
            np.bincount(stretches[:-1], d, len(firsts))[:-1] for d in (least, self.distances - least)
        )
        shares = np.where(closed, np.clip((x[right] - x[left] - needed) / np.maximum(spare, 1e-9), 0, 1), 1)
        # A new vertex gets its full room, even if others must give way.
        shares[np.isin(np.arange(len(shares)), stretches[~held & (self.order < layering.dag.n)])] = 1
        self.distances = least + (self.distances - least) * np.append(shares, 1)[stretches[:-1]]

    def clear_slanted_lanes(self, x: Array, pitch: float) -> None:
        """Keep lanes further from the vertices beside them, as far as they slant."""
        layering, n = self.layering, self.layering.dag.n
        into = layering.link_into_lane
        slopes = np.concatenate([np.zeros(n), np.abs(x[layering.lower[into + 1]] - x[layering.upper[into]])])
        slopes = np.minimum(slopes / (2 * pitch), 1.5)[self.order]
        is_vertex = self.order < n
        beside_vertex = is_vertex[:-1] != is_vertex[1:]
        self.distances += beside_vertex * (slopes[:-1] + slopes[1:]) * 0.6 * layering.shapes.height


def _roughly_rising(values: Array) -> Array:
    return (np.maximum.accumulate(values) + np.minimum.accumulate(values[::-1])[::-1]) / 2


def _rising(values: Array, weights: Array) -> Array:
    """The nearest sequence that never falls: pool every falling run into its mean, again and again."""
    size, starts, sums = len(values), np.arange(len(values)), values * weights
    for _ in range(_MOST_POOLINGS):
        rises = np.flatnonzero(np.concatenate([[True], values[1:] >= values[:-1]]))
        if len(rises) == len(values):
            break
        starts, sums, weights = starts[rises], np.add.reduceat(sums, rises), np.add.reduceat(weights, rises)
        values = sums / weights
    else:
        values = _roughly_rising(values)
    return np.repeat(values, np.diff(starts, append=size))


def straighten(rows: RowConstraints, x: Array, steps: int, holds: Array | None = None) -> Array:
    """Better places than x, after so many steps. `holds` says how firmly each item is tied to its x."""
    layering, size = rows.layering, len(x)
    upper, lower, into = layering.upper, layering.lower, layering.link_into_lane
    links = np.bincount(upper, minlength=size) + np.bincount(lower, minlength=size)
    if holds is None:
        holds, anchors = np.full(size, _CENTRING), np.full(size, x.mean())
        holds[layering.dag.n :] = 0
    else:
        anchors = x
    # Each weight bounds the item's row of the Hessian, so that no step overshoots.
    bends = np.bincount(upper[into], minlength=size) + np.bincount(lower[into + 1], minlength=size)
    bends[layering.dag.n :] += 2
    weights = 2 * links + 4 * _STIFFNESS * bends + holds + 0.02
    x = ahead = rows.project(x, weights)
    for step in range(steps):
        tension = ahead[lower] - ahead[upper] - layering.link_ports
        bend = _STIFFNESS * (tension[into + 1] - tension[into])
        tension[into + 1] += bend
        tension[into] -= bend
        gradient = np.bincount(lower, tension, size) - np.bincount(upper, tension, size)
        gradient = gradient + holds * (ahead - anchors)
        x, before = rows.project(ahead - gradient / weights, weights), x
        ahead = x + (x - before) * min(0.97, step / (step + 3))
    return x
