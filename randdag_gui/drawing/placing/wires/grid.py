"""The points at which wires are followed, and the guards that keep them off the vertices."""

import numpy as np

from randdag_gui.base.arrays import Array, offsets_of, ranges
from randdag_gui.base.progress import checkpoint
from randdag_gui.drawing.placing.shapes import HEIGHT, Shapes

_MARGIN = 5.0
"""Over and under a vertex, its guards reach this much further than it does."""
_CORNER_CUT = 0.45
"""At its top and its bottom, a vertex's guards move in by this share of its corners' radius."""
_CLOSEST_HEIGHTS = 4.0
_FURTHEST_HEIGHTS = 34.0
_MOST_PARTS, _MOST_DIVIDED_LINKS = 5, 60_000
"""The space between two rows is cut into at most so many parts, unless the wires pass more rows than that."""
_MOST_FINE_LINKS = 2500
"""If the wires pass more rows than this in all, they are followed only at the top and the bottom of each."""


def reach(shapes: Shapes) -> tuple[float, float]:
    """How far over and under a vertex's centre other edges must keep to one side of it."""
    return shapes.height / 2 + _MARGIN, shapes.height / 2 + _MARGIN + shapes.ported * (shapes.port_radius + 1)


def end_depths(shapes: Shapes) -> tuple[float, float]:
    """How far under its tail's centre a wire starts, and how far over its head's centre it ends."""
    inside = max(shapes.height - HEIGHT, 0) / 2
    return shapes.height / 2 if shapes.ported else inside, inside


def _heights(shapes: Shapes, y: Array, tops: Array, coarse: bool, most_parts: int) -> Array:
    """A few heights through each row of vertices, and more where the rows are far apart. `tops` are added."""
    (over, under), (start, end) = reach(shapes), end_depths(shapes)
    through = np.unique(y)[:, None] + ([-over, under] if coarse else [-over, -end, start, under])
    wanted = np.union1d(through, tops).tolist()
    heights = [wanted[0]]
    for height in wanted[1:]:
        if height >= heights[-1] + _CLOSEST_HEIGHTS:
            heights.append(height)
    gaps = np.diff(heights)
    furthest = 2 * (over + under) if coarse else _FURTHEST_HEIGHTS
    parts = np.minimum(np.ceil(gaps / furthest), most_parts).astype(np.int64)
    steps = ranges(np.zeros_like(parts), parts) * np.repeat(gaps / parts, parts)
    return np.append(np.repeat(heights[:-1], parts) + steps, heights[-1])


class WireGrid:
    """Every wire is an x at each of some heights, which all wires share.

    The *items* are the wires' points, wire by wire and downwards, and then the guards. At each height that a
    vertex covers it has a guard on its left and one on its right. A wire's two ends are inside its vertices.
    """

    def __init__(self, shapes: Shapes, y: Array, tails: Array, heads: Array) -> None:
        """`y` is that of each vertex. Every wire's head must be well under its tail."""
        rows = np.unique(y, return_inverse=True)[1]
        self.pitch = float(np.ptp(y) / max(rows.max(), 1))
        """The mean distance from one row to the next."""
        links = int((rows[heads] - rows[tails]).sum())
        self.coarse = coarse = links > _MOST_FINE_LINKS
        (over, under), (start, end), slack = reach(shapes), end_depths(shapes), _CLOSEST_HEIGHTS - 0.01
        has_parents = np.bincount(heads, minlength=len(y)) > 0
        highest = y - over - shapes.badge_room * (~has_parents & (rows > 0))
        most_parts = 1 if links > _MOST_DIVIDED_LINKS else _MOST_PARTS
        self.heights = heights = _heights(shapes, y, highest, coarse, most_parts)
        above_first = np.searchsorted(heights, y[tails] + start + slack) - 1
        self.counts = np.searchsorted(heights, y[heads] - end - slack) - above_first + 1
        starts = offsets_of(self.counts)
        self.firsts, self.lasts, self.points = starts[:-1], starts[1:] - 1, int(starts[-1])
        self.wires = np.repeat(np.arange(len(tails)), self.counts)
        """The wire of each point."""

        checkpoint()
        tops = np.searchsorted(heights, highest - slack)
        covered = np.searchsorted(heights, y + under + 0.01) - tops
        guard_starts = self.points + offsets_of(2 * covered)
        self.guarded = np.repeat(np.arange(len(y)), 2 * covered)
        """The vertex of each guard."""
        guard_levels = np.repeat(ranges(tops, covered), 2)
        depths = heights[guard_levels] - y[self.guarded]
        cut = 0 if coarse else _CORNER_CUT * shapes.radius
        narrowing = np.interp(depths, (-over, -end, start + 0.01, under), (cut, 0, 0, cut))
        narrowing *= has_parents[self.guarded]  # a source may be drawn square
        self.guard_offsets = (shapes.widths[self.guarded] / 2 - narrowing) * np.tile(
            [-1, 1], len(depths) // 2
        )

        self.levels = np.concatenate([ranges(above_first, self.counts), guard_levels])
        """The number of each item's height."""
        self.y = heights[self.levels]
        self.y[self.firsts], self.y[self.lasts] = y[tails] + start, y[heads] - end
        self.tails = np.concatenate([tails[self.wires], self.guarded])
        self.heads = np.concatenate([heads[self.wires], self.guarded])
        """The two vertices of each point's wire; for a guard, its vertex both times."""

        self.stand_ins = np.arange(len(self.levels))
        """The item whose place in its height's order counts for each: itself, or for an end, a guard."""
        for ends, vertices in ((self.firsts, tails), (self.lasts, heads)):
            step = np.clip(self.levels[ends] - tops[vertices], 0, covered[vertices] - 1)
            self.stand_ins[ends] = guard_starts[vertices] + 2 * step
        self.middles = np.minimum(np.searchsorted(heights, y - end - slack), len(heights) - 1)
        """For each vertex, the height at which it is decided on which side the wires pass it."""

        self.drops = np.diff(self.y[: self.points], append=0)
        """From each point to the next. After a wire's last it means nothing, and is 1."""
        self.drops[self.lasts] = 1
        self.shares = (self.drops + np.roll(self.drops, 1)) / 2
        """The height that each point stands for."""

    def order_by(self, x: Array) -> tuple[Array, Array]:
        """All items but the wires' ends, height by height and from the left; and where each height starts."""
        checkpoint()
        items = np.flatnonzero(self.stand_ins == np.arange(len(x)))
        levels, low = self.levels[items], x.min()
        order = items[np.argsort(levels * (x.max() - low + 1) + (x[items] - low), kind="stable")]
        return order.astype(np.uint32), offsets_of(np.bincount(levels, minlength=len(self.heights)))

    def slopes(self, x: Array) -> Array:
        """dx/dy from each point to the next, given the items' x. A wire's last has the slope into it."""
        slopes = (x[1 : self.points + 1] - x[: self.points]) / self.drops
        slopes[self.lasts] = slopes[self.lasts - 1]
        return slopes
