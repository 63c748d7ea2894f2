"""Lets wires and vertices settle, while every wire keeps its side of each vertex and gains no crossing.

A wire is a function x(y). Its energy is that of its bending, about ∫ x″²/(1 + x′²), and some of its length.
With the slopes in the denominators held at their last values it is quadratic, and banded along the wire.
At each height the items have an order, and least gaps. Steps of the alternating direction method take turns
at the two: one bends the wires towards the allowed places, and the next finds the allowed places nearest to
the wires. The pull between the two grows from round to round.

Two wires may swap at a height only if they cross just over or under it. So a crossing slides to where the
wires would have it, and no new one is made.
"""

from collections.abc import Callable, Iterator
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np

from randdag_gui.base.arrays import Array, offsets_of, ranges
from randdag_gui.base.progress import checkpoint, unreported
from randdag_gui.base.runtime.kernels import Kernel
from randdag_gui.base.runtime.threads import run_tasks
from randdag_gui.drawing.placing.scene import WIRE_GAP
from randdag_gui.drawing.placing.shapes import HEIGHT, Shapes
from randdag_gui.drawing.placing.wires import relaxing_kernel as lines
from randdag_gui.drawing.placing.wires.grid import WireGrid
from randdag_gui.drawing.placing.wires.relaxing_kernel import END_SPRING, HELD
from randdag_gui.drawing.placing.wires.wishes import ARROW_GAP, Spacing, Wishes

_KERNELS = (lines.set_gaps, lines.relax, lines.part_vertices, lines.step_aside)

_TAUT_LENGTHS, _LONGEST_TAUT_LENGTH = 4, 20 * HEIGHT
"""Over more than so many of its own lengths a wire would act as a string, and over fewer it acts as a rod.
So short wires pull hardest, which stands a chain of vertices upright."""
_SOFTENING, _MOST_SOFTENING = 1.25, 16
"""A slanted wire bends more easily, by this power of 1 + x′². With more it would turn in sharp corners."""
_ARROW_ANGLE = 0.3
"""Between two arrowheads at one vertex, in radians as seen from inside it."""
_OPENING = 0.46
"""The tangent of the least angle at which two wires should cross."""
_LEAST_SHARE = 0.4
"""Of each gap, this much is kept without fail. The rest is a wish, which may give way to a calm curve."""
_MANY_POINTS = 50_000
_HOME_PULL = 2e-9
"""It keeps a vertex with no edge from drifting."""
_GUARD_HEIGHT = 2 * HEIGHT
"""A guard is pulled as hard as a stretch of wire this high."""
_END_PULL, _MOST_END_PULL = 0.004, 10
"""Towards the vertical, on the end of a wire that is too level: the first and the greatest."""

_STEPS_A_CALL, _ITEMS_A_TASK = 200_000, 20_000
"""A call of a kernel cannot be cancelled, so it takes about so many steps of single items, or their gaps."""
_INTERPRETED_WORK = 100_000
"""Up to so many steps of single items, the work takes a few tenths of a second in plain Python."""
_interpreted_work = 0
"""Done so far in this process. It decides how the kernels run, which never changes a result."""


class Schedule(NamedTuple):
    """Rounds of a few steps each. Each round works out the slopes and the gaps anew."""

    rounds: int
    steps: int
    first_reach: float
    last_reach: float
    """How far along a wire a push is felt, in the first round and in the last."""
    opening: float
    """The share of the rounds, at the end, in which crossings are kept from glancing."""


def load_kernels() -> None:
    for kernel in _KERNELS:
        kernel.compiled()


def can_run_at_once(work: float) -> bool:
    """Whether so many steps of single items need not wait for the compiler. If they must, it starts."""
    return work <= _INTERPRETED_WORK or lines.relax.ready()


def _runs_interpreted(work: int) -> bool:
    """Small jobs do, until together they have taken as long as loading the compiled kernels would."""
    global _interpreted_work
    if lines.relax.loaded or work > _INTERPRETED_WORK:
        return False
    _interpreted_work += work
    return _interpreted_work <= 2 * _INTERPRETED_WORK or not lines.relax.ready()


def _interpret(kernel: Kernel[Any], *arguments: Any) -> None:
    """Python reads lists several times faster than arrays."""
    lists = [given.tolist() if isinstance(given, np.ndarray) else given for given in arguments]
    kernel.plain(*lists)
    for given, changed in zip(arguments, lists, strict=True):
        if isinstance(given, np.ndarray):
            given[...] = changed


class Relaxation:
    """The wires and the vertices of one picture, on their way to rest."""

    def __init__(
        self,
        grid: WireGrid,
        shapes: Shapes,
        ports: Array,
        vertex_x: Array,
        point_x: Array,
        spacing: Spacing,
        work: int,
    ) -> None:
        """`ports` is how far right of its tail's centre each wire starts. `work` is the steps to come."""
        self._grid, self._shapes, self._spacing = grid, shapes, spacing
        self._call: Callable[..., None] = (
            _interpret if _runs_interpreted(work) else lambda kernel, *given: kernel.compiled()(*given)
        )
        size, n = len(grid.levels), len(vertex_x)
        self._ends = np.array([grid.firsts, grid.lasts])
        self._tails, self._heads = grid.tails[grid.firsts], grid.heads[grid.lasts]
        self._offsets = np.concatenate([np.zeros(grid.points), grid.guard_offsets])
        self._offsets[grid.firsts] = ports
        self._anchors = np.zeros((lines.FORCE + 1, n))
        self._anchors[lines.X] = self._anchors[lines.HOME] = vertex_x
        self._anchors[lines.HOLD] = _HOME_PULL
        self._anchors[lines.HOLD, list(spacing.held)] = HELD
        self._wall = spacing.wall
        self._links = np.array(
            [grid.tails, grid.heads, grid.levels, grid.stand_ins, grid.stand_ins], np.uint32
        )

        x = np.concatenate([point_x, vertex_x[grid.guarded] + grid.guard_offsets])
        self._order, self._level_starts = grid.order_by(x)
        before = x.copy()
        checkpoint()
        self._call(lines.step_aside, *self._sorted, grid.middles, self._offsets, x, grid.points)
        checkpoint()
        self._displaced = np.maximum.reduceat(np.abs(x - before)[: grid.points], grid.firsts) > 2
        if not np.array_equal(x, before):
            self._order, _ = grid.order_by(x)
        self._links[lines.PLACE, self._order] = np.arange(len(self._order))
        checkpoint()
        self._state = np.array([x, x, np.zeros(size), np.ones(size)])
        self._gaps, self._room = np.zeros(len(self._order)), np.zeros(size)
        self._pools = np.zeros((3, np.diff(self._level_starts).max()))
        self._end_pulls = np.zeros((2, len(ports)))
        self._wishes = Wishes(grid, shapes, spacing, busiest=self._pools.shape[1])
        lengths = np.minimum(_TAUT_LENGTHS * (grid.y[grid.lasts] - grid.y[grid.firsts]), _LONGEST_TAUT_LENGTH)
        self._taut_lengths = np.repeat(lengths, grid.counts)
        # A wire must not run along the ports beside its own. Past the last of them, it is free.
        steepest = np.sqrt(np.maximum((shapes.pitches[self._tails] / (shapes.port_radius + 3.5)) ** 2 - 1, 1))
        outermost = np.zeros(n)
        np.maximum.at(outermost, self._tails, np.abs(ports))
        self._leftmost_slopes = np.where(ports > 0.01 - outermost[self._tails], -steepest, -np.inf)
        self._rightmost_slopes = np.where(ports < outermost[self._tails] - 0.01, steepest, np.inf)

    @property
    def _sorted(self) -> tuple[Array, Array, Array]:
        return self._order, self._level_starts, self._links

    @property
    def vertex_x(self) -> Array:
        return self._anchors[lines.X]

    @property
    def point_x(self) -> Array:
        """The allowed places, which keep the order at every height."""
        x = self._state[lines.ALLOWED, : self._grid.points]
        for ends, vertices in zip(self._ends, (self._tails, self._heads), strict=True):
            x[ends] = self.vertex_x[vertices] + self._offsets[ends]
        return x

    def run(self, schedule: Schedule, settled: Array | None) -> None:
        """Wires that are `settled` are held as in the last round throughout, so that they barely move."""
        grid, state = self._grid, self._state
        # A picture with wide gaps, very many wires or rows far apart is seen from afar.
        scale = max(1, (self._spacing.wires / WIRE_GAP) ** 0.75, (grid.points / _MANY_POINTS) ** 0.6)
        scale = max(scale, (grid.pitch / (self._shapes.height + 1.5 * HEIGHT)) ** 0.7)
        reaches = scale * np.geomspace(schedule.first_reach, schedule.last_reach, schedule.rounds)
        held = self._anchors[lines.HOLD, grid.guarded] >= HELD
        for number, reach in enumerate(reaches.tolist()):
            checkpoint("Laying out")
            pulls = np.full(len(grid.counts), reach**-4)
            if settled is not None:
                pulls[settled & ~self._displaced] = reaches[-1] ** -4
            weights = np.append(
                np.repeat(pulls, grid.counts) * grid.shares, np.where(held, HELD, _GUARD_HEIGHT * reach**-4)
            )
            state[lines.PUSH] *= state[lines.WEIGHT] / weights
            state[lines.WEIGHT] = weights
            slopes = grid.slopes(state[lines.SMOOTH])
            self._aim_ends()
            self._set_gaps(slopes, _OPENING if number >= (1 - schedule.opening) * schedule.rounds else 0.0)
            self._relax(self._band(slopes), schedule.steps)

    def finish(self) -> None:
        """Leave the wires as smooth as they are, but for what the least gaps need."""
        grid, state = self._grid, self._state
        if moves_vertices := self._anchors[lines.HOLD].min() < HELD:
            self._set_gaps(grid.slopes(state[lines.SMOOTH]), 0.0, 1.5 * _LEAST_SHARE)
            parted = {way: self.vertex_x.copy() for way in (-1, 1)}
            for way, x in parted.items():
                checkpoint()
                self._call(lines.part_vertices, *self._sorted, self._gaps, self._offsets, x, grid.points, way)
            self._anchors[lines.X] = (parted[-1] + parted[1]) / 2  # the mean of two that fit also fits
            self._anchors[lines.HOLD] = HELD
        self._wall = np.inf  # it must not press a wire under a vertex
        state[lines.WEIGHT, : grid.points], state[lines.WEIGHT, grid.points :] = 1, 1e9
        state[lines.SMOOTH, grid.points :] = self.vertex_x[grid.guarded] + grid.guard_offsets
        # Making room changes the slopes, and so the room needed. A large edit cannot wait for that.
        for _ in range(1 if grid.coarse and not moves_vertices else 2):
            state[lines.PUSH] = 0
            self._set_gaps(grid.slopes(state[lines.SMOOTH]), 0.0, _LEAST_SHARE)
            self._relax(np.zeros((3, 0)), 0)
            state[lines.SMOOTH] = state[lines.ALLOWED]
        if self._shapes.ported:  # a wire that still leaves too level dips under the other ports first
            x, slopes = self.point_x, 1.08 * np.array([self._leftmost_slopes, self._rightmost_slopes])
            x[grid.firsts + 1] = np.clip(
                x[grid.firsts + 1], *(x[grid.firsts] + slopes * grid.drops[grid.firsts])
            )

    def room(self) -> Array:
        """How far each point is from the nearest thing that its wire must not touch."""
        self._measure()
        return self._room

    def _relax(self, band: Array, steps: int) -> None:
        at_once = max(1, _STEPS_A_CALL // len(self._grid.levels))
        for first_step in range(0, max(steps, 1), at_once):
            checkpoint()
            self._call(
                lines.relax,
                *self._sorted,
                self._state,
                self._gaps,
                band,
                self._ends,
                self._offsets,
                self._anchors,
                self._pools,
                self._grid.points,
                self._shapes.ported,
                self._wall,
                first_step,
                min(at_once, steps - first_step),
            )

    def _aim_ends(self) -> None:
        """In a wide vertex a wire aims at a point on its own side, so that several keep apart."""
        x, sides = self._state[lines.ALLOWED], [(self._grid.lasts, -1, self._heads)]
        if not self._shapes.ported:
            sides.append((self._grid.firsts, 1, self._tails))
        for ends, inwards, vertices in sides:
            core = np.maximum(self._shapes.widths[vertices] - HEIGHT, 0.02) / 2
            aside = 0.75 * (x[ends + inwards] - self.vertex_x[vertices])
            leaning = aside / np.sqrt(core * core + aside * aside)
            # The more wires there are, the more evenly they share the vertex out, in their order.
            counts, places = np.bincount(vertices), np.empty(len(ends))
            places[np.lexsort((aside, vertices))] = ranges(np.zeros_like(counts), counts)
            count = counts[vertices]
            evenness = np.clip((count - 3) * ARROW_GAP / (2 * core), 0, 0.9)
            self._offsets[ends] = core * (leaning + evenness * ((2 * places + 1) / count - 1 - leaning))

    def _set_gaps(self, slopes: Array, opening: float, share: float = 1.0) -> None:
        checkpoint()
        self._wishes.update(slopes, opening, share)
        self._measure()
        if self._wall < np.inf:
            self._close_up_between_walls()

    def _close_up_between_walls(self) -> None:
        """At each height, shrink the gaps until they fit in the room that the vertices leave."""
        grid, levels = self._grid, self._grid.levels[self._order]
        taken = np.bincount(grid.levels[grid.points :], np.abs(grid.guard_offsets), len(grid.heights))
        wished = np.bincount(levels, self._gaps, len(grid.heights))
        self._gaps *= np.clip((2 * self._wall - taken) / np.maximum(wished, 1), 0.1, 1)[levels]

    def _measure(self) -> None:
        """Set the gaps and the room. No height depends on another, so the cores share them out."""

        def task(first_level: int, end_level: int) -> Iterator[None]:
            self._call(
                lines.set_gaps,
                self._order,
                self._level_starts[first_level : end_level + 1],
                self._links,
                self._wishes.table,
                self._state[lines.SMOOTH],
                self._anchors,
                self._gaps,
                self._room,
                self._grid.points,
                self._shapes.ported,
            )
            yield

        self._room[:] = np.inf
        shares = np.linspace(0, len(self._order), 2 + len(self._order) // _ITEMS_A_TASK)
        bounds = np.searchsorted(self._level_starts, shares).tolist()
        with unreported():
            run_tasks("Laying out", [task(*levels) for levels in pairwise(bounds)])

    def _leaving_excess(self, slopes: Array) -> Array:
        """How many times too level each wire is as it leaves its tail."""
        if not self._shapes.ported:
            return self._crowding(self._tails, slopes)
        return np.maximum(slopes / self._leftmost_slopes, slopes / self._rightmost_slopes)

    def _crowding(self, vertices: Array, slopes: Array) -> Array:
        """The same, for wires that meet a vertex from the side, where each must be steeper than the next."""
        sides, steepness = 2 * vertices + (slopes > 0), np.abs(slopes)
        order = np.lexsort((-steepness, sides))  # side by side, and from the most level
        sides, counts = sides[order], np.bincount(sides)
        turned = np.minimum(_ARROW_ANGLE, 0.8 / counts[sides]) * (
            np.arange(len(order)) - offsets_of(counts)[sides]
        )
        # With the sides set far apart, one running minimum serves them all.
        apart = np.pi * sides - turned
        most = np.minimum.accumulate(np.arctan(steepness[order]) - apart) + apart
        excess = np.empty(len(order))
        excess[order] = np.where(turned > 0, steepness[order] / np.tan(np.maximum(most, np.pi / 5)), 0)
        return np.where(excess > 1.02, excess, 0.9 * excess)

    def _band(self, slopes: Array) -> Array:
        """The matrix of the wires' energy, with the pull on each point."""
        checkpoint()
        grid, points = self._grid, self._grid.points
        down = 1 / grid.drops
        up, before = np.roll(down, 1), np.roll(slopes, 1)
        bending = 1 / (
            grid.shares * np.minimum(1 + (slopes + before) ** 2 / 4, _MOST_SOFTENING) ** _SOFTENING
        )
        bending[self._ends] = 0
        tension = down / (np.sqrt(1 + slopes * slopes) * self._taut_lengths**2)
        tension[grid.lasts] = 0
        sides = np.array([grid.firsts, grid.lasts - 1])
        excess = np.array(
            [self._leaving_excess(slopes[sides[0]]), self._crowding(self._heads, slopes[sides[1]])]
        )
        # A pull fades more slowly than it grows, or it would come and go from round to round.
        pulls = np.maximum(self._end_pulls, _END_PULL * (excess > 1)) * np.clip(excess, 0.75, 4) ** 1.5
        self._end_pulls = np.minimum(pulls, _MOST_END_PULL)
        tension[sides] += self._end_pulls * down[sides] ** 2
        both = up + down
        band = np.zeros((3, points + 2))
        diagonal, one, two = band[:, :points]
        diagonal += bending * both * both + tension + self._state[lines.WEIGHT, :points]
        diagonal[self._ends] += END_SPRING - self._state[lines.WEIGHT, self._ends]
        diagonal[:-1] += (bending * up * up)[1:]
        diagonal[1:] += (bending * down * down + tension)[:-1]
        one -= bending * both * down + tension
        one[:-1] -= (bending * both * up)[1:]
        two[:-1] = (bending * up * down)[1:]
        return band
