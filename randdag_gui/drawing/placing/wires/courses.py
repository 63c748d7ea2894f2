"""Rough courses of edges. All that counts in one is the side on which it passes each vertex and edge."""

from typing import NamedTuple

import numpy as np

from randdag_gui.base.arrays import Array, offsets_of, ranges
from randdag_gui.base.progress import checkpoint
from randdag_gui.drawing.placing.scene import Routes

_STRAY = 0.4
"""A curve is followed by chords that stray from it by about this much at most."""
_PIECES_A_BLOCK = 30_000
"""NumPy holds the GIL while it repeats items, so more at once would stall the window."""


def _chords(pieces: Array) -> tuple[Array, Array]:
    """How many points it takes to follow each piece from end to end, and all those points."""
    checkpoint()
    # As complex numbers, points are single items.
    a, b, c, d = np.ascontiguousarray(pieces).view(complex)[..., 0].T
    bend, change = 3 * (a - 2 * b + c), d - a + 3 * (b - c)
    steps = np.sqrt(np.maximum(np.abs(bend), np.abs(bend + 3 * change)) / (4 * _STRAY)).astype(np.int64) + 2
    t = ranges(np.zeros_like(steps), steps) / np.repeat(steps - 1, steps)
    points = np.zeros(len(t), complex)
    for coefficient in (change, bend, 3 * (b - a), a):
        points = points * t + np.repeat(coefficient, steps)
    return steps, points.view(float).reshape(-1, 2)


class Courses(NamedTuple):
    """For each of some edges, an upright polyline that goes down from its tail's centre to its head's."""

    starts: Array
    """The points of course i are points[starts[i]:starts[i + 1]]."""
    points: Array

    @classmethod
    def between(
        cls, tails: Array, heads: Array, counts: Array | None = None, inner: Array | None = None
    ) -> "Courses":
        """From these points to those, each through so many of the inner points; with none, straight."""
        counts = np.zeros(len(tails), np.int64) if counts is None else counts
        starts = offsets_of(counts + 2)
        points = np.empty((starts[-1], 2))
        points[starts[:-1]], points[starts[1:] - 1] = tails, heads
        if inner is not None:
            points.view(complex)[ranges(starts[:-1] + 1, counts)] = np.ascontiguousarray(inner).view(complex)
        return cls(starts, points)

    @classmethod
    def along(cls, routes: Routes, tails: Array, heads: Array) -> "Courses":
        """The courses that upright curves take, continued to these centres."""
        pieces, owners = routes.pieces()
        blocks = np.array_split(pieces, 1 + len(pieces) // _PIECES_A_BLOCK)
        steps, inner = (np.concatenate(parts) for parts in zip(*map(_chords, blocks), strict=True))
        checkpoint()
        return cls.between(tails, heads, np.bincount(owners, steps, len(tails)).astype(np.int64), inner)

    @property
    def lengths(self) -> Array:
        return np.diff(self.starts)

    def taken(self, places: Array) -> "Courses":
        lengths = self.lengths[places]
        return Courses(offsets_of(lengths), self.points.take(ranges(self.starts[places], lengths), axis=0))

    def followed_by(self, others: "Courses") -> "Courses":
        starts = offsets_of(np.concatenate([self.lengths, others.lengths]))
        return Courses(starts, np.vstack([self.points, others.points]))

    def with_ends(self, tails: Array, heads: Array) -> "Courses":
        """Sheared and stretched, so that they run between these points."""
        old_tails, old_heads = self.points[self.starts[:-1]], self.points[self.starts[1:] - 1]
        lengths = self.lengths
        if np.array_equal(old_tails, tails) and np.array_equal(old_heads, heads):
            return self
        drops = np.maximum(old_heads[:, 1] - old_tails[:, 1], 1)
        share = np.clip(
            (self.points[:, 1] - np.repeat(old_tails[:, 1], lengths)) / np.repeat(drops, lengths), 0, 1
        )
        share[self.starts[1:] - 1] = 1
        first, last = (np.repeat(shift, lengths, axis=0) for shift in (tails - old_tails, heads - old_heads))
        return self._replace(points=self.points + first + share[:, None] * (last - first))

    def x_at(self, places: Array, heights: Array) -> Array:
        """Where the course at each of these places is at the matching height."""
        if not len(places):
            return np.zeros(0)
        checkpoint()
        # With the courses set one under the other, a single interpolation serves them all.
        y = self.points[:, 1]
        low = min(y.min(), heights.min())
        apart = max(y.max(), heights.max()) - low + 1
        owners = np.repeat(np.arange(len(self.starts) - 1), self.lengths)
        return np.interp(
            places * apart + heights - low, np.maximum.accumulate(owners * apart + y - low), self.points[:, 0]
        )
