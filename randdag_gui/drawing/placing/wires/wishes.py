"""The gaps that wires and vertices wish to keep from each other, which grow as the wires slant."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from randdag_gui.base.arrays import Array
from randdag_gui.drawing.placing.scene import WIRE_GAP
from randdag_gui.drawing.placing.shapes import ARROW, Shapes
from randdag_gui.drawing.placing.wires import relaxing_kernel as lines
from randdag_gui.drawing.placing.wires.fitting import MOST_CORNER_CUT
from randdag_gui.drawing.placing.wires.grid import WireGrid

VERTEX_GAP = 28.0
_CLEARANCE = 9.0
"""Between a wire and a vertex that it passes."""
ARROW_GAP = 9.5
"""Between two arrowheads at one vertex."""
_FANNING = 0.3
"""How fast wires from one vertex, or into one, may be asked to part."""
_MOST_SLANT = 2.2
"""Slanted wires need wider gaps along a row to be as far apart, but get no more than so many times."""
_HAIRLINE, _MOST_LEVEL_SLANT = 4.0, 12
"""Even nearly level wires stay this far apart, up to this slope, unless the picture is too large for that."""
_WIDE_BUNDLE = 20
"""In a bundle of more wires than this, wider gaps would slant the outer ones more, and so grow for ever."""


class Spacing(NamedTuple):
    """The gaps that a picture wishes for."""

    wires: float = WIRE_GAP
    vertices: Array | float = VERTEX_GAP
    """For all the vertices, or for each."""
    wall: float = np.inf
    """Everything should keep between this x and its opposite. Gaps give way to that."""
    held: Sequence[int] = ()
    """Vertices that keep their places."""


class Wishes:
    """Keeps the `table` of what each item of a grid wishes for, in the lines that the kernels read."""

    def __init__(self, grid: WireGrid, shapes: Shapes, spacing: Spacing, busiest: int) -> None:
        """`busiest` is the most items at one height."""
        self._grid, self._shapes, self._spacing = grid, shapes, spacing
        self.table = np.zeros((lines.HEIGHT + 1, len(grid.levels)))
        self.table[lines.HEIGHT] = grid.y
        n, y = len(shapes.widths), grid.y[: grid.points]
        tails, self._heads = grid.tails[grid.firsts], grid.heads[grid.lasts]

        def shared_gap(vertices: Array) -> Array:
            """For the wires that meet a vertex on one side, where there is room for them all."""
            return np.minimum(
                ARROW_GAP, (1.1 * shapes.widths[vertices] + 22) / np.bincount(vertices)[vertices]
            )

        at_tails = shapes.pitches[tails] if shapes.ported else 0.7 * shared_gap(tails)
        at_heads = shared_gap(self._heads)
        self._from_tails = np.repeat(at_tails - _FANNING * y[grid.firsts + 1], grid.counts) + _FANNING * y
        self._from_heads = np.repeat(at_heads + _FANNING * y[grid.lasts - 1], grid.counts) - _FANNING * y
        self._most_slant = 1 + (_MOST_SLANT - 1) * min(1, _WIDE_BUNDLE / busiest) ** 2
        self._vertex_gaps = np.broadcast_to(spacing.vertices, n)[grid.guarded]
        self._guard_sides = 2 * grid.guarded + (grid.guard_offsets > 0)
        self._by_arrows = grid.levels[grid.points :] <= grid.middles[grid.guarded]

    def update(self, slopes: Array, opening: float, share: float) -> None:
        """Ask for this share of each gap, and for crossings whose angle has the tangent `opening`."""
        grid, points = self._grid, self._grid.points
        before = np.roll(slopes, 1)
        squared = 1 + (slopes * slopes + before * before) / 2
        slant = np.minimum(np.sqrt(squared), _MOST_SLANT)
        in_bundles = np.minimum(slant, self._most_slant)
        steepest = np.minimum(np.maximum(np.abs(slopes), np.abs(before)), _MOST_LEVEL_SLANT)
        hairline = _HAIRLINE * steepest * (share + 1) / 2 * (not grid.coarse)
        wishes = self.table[:, :points]
        wishes[lines.FROM_WIRES] = np.maximum(share * self._spacing.wires * in_bundles, hairline)
        # The curve cuts the corner that the wire's points make.
        wishes[lines.FROM_VERTICES] = share * _CLEARANCE * slant + np.minimum(
            np.abs(slopes - before) * grid.shares / 7, MOST_CORNER_CUT
        )
        wishes[lines.FROM_SAME_TAIL] = share * self._from_tails * (1 if self._shapes.ported else slant)
        wishes[lines.FROM_SAME_HEAD] = share * self._from_heads * slant
        for line in (lines.FROM_SAME_TAIL, lines.FROM_SAME_HEAD):
            wishes[line] = np.maximum(
                wishes[line], hairline * np.minimum(1, wishes[line] / (share * ARROW_GAP))
            )
        arrows = grid.lasts - 1  # their gap is an angle, seen from inside the vertex
        wishes[lines.FROM_SAME_HEAD, arrows] *= np.maximum(0.8 * slant[arrows], 1)
        wishes[lines.FROM_WIRES, arrows] = np.maximum(
            wishes[lines.FROM_WIRES, arrows], wishes[lines.FROM_SAME_HEAD, arrows]
        )
        wishes[lines.OPENING] = opening * slant * slant
        self.table[lines.FROM_VERTICES, points:] = share * self._vertex_gaps
        # An arrowhead that comes from the side needs its own room there.
        arriving, sides = slopes[arrows], np.zeros((len(self._shapes.widths), 2))
        np.maximum.at(sides, (self._heads, (arriving < 0) * 1), np.clip(2 * np.abs(arriving) - 1, 0, 1))
        self.table[lines.FROM_WIRES, points:] = (
            share * ARROW * sides.ravel()[self._guard_sides] * self._by_arrows
        )
        self.table[lines.FROM_WIRES, points:] += share * np.maximum(self._vertex_gaps - VERTEX_GAP, 0) / 5
