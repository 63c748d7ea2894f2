"""The curves of a picture's edges, from their rough courses. Everything here is upright."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from randdag_gui.base.arrays import Array
from randdag_gui.drawing.placing.scene import Routes
from randdag_gui.drawing.placing.shapes import HEIGHT, Shapes
from randdag_gui.drawing.placing.wires.courses import Courses
from randdag_gui.drawing.placing.wires.ends import cut_at_outlines
from randdag_gui.drawing.placing.wires.fitting import fitted
from randdag_gui.drawing.placing.wires.grid import WireGrid
from randdag_gui.drawing.placing.wires.relaxing import Relaxation, Schedule, can_run_at_once
from randdag_gui.drawing.placing.wires.wishes import Spacing
from randdag_gui.graph.dag import Dag
from randdag_gui.graph.measures import tails_of

LEAST_DROP = 18.0
"""An edge is a wire if its head's top is at least this far under its tail's bottom."""

_ROUGH = Schedule(4, 10, 140, 90, opening=0)
_FREE = Schedule(14, 10, 90, 42, opening=0.6)
_QUICK = Schedule(4, 6, 90, 50, opening=0.6)
_MENDING = Schedule(8, 8, 110, 42, opening=1)
_QUICK_MENDING = Schedule(1, 5, 60, 60, opening=1)
_POINTS_AN_ITEM = 5
_FULL_EFFORT_POINTS = 30_000
"""A picture with more points gets fewer steps."""
_FEW_POINTS = 600
"""With fewer, a round costs more to set up than to run, so there are fewer and longer ones."""


def can_settle_at_once(items: float) -> bool:
    """Whether so many vertices and lanes need not wait for the compiler. If they must, it starts."""
    return can_run_at_once(_POINTS_AN_ITEM * items * _FREE.rounds * _FREE.steps)


@dataclass(frozen=True)
class Wiring:
    """Some edges of a graph, with all that their curves depend on but the places."""

    dag: Dag
    shapes: Shapes
    edges: Array
    """Their places in `dag.targets`, in increasing order."""

    @cached_property
    def tails(self) -> Array:
        return tails_of(self.dag, self.edges)

    @cached_property
    def heads(self) -> Array:
        return self.dag.targets[self.edges].astype(np.int64)

    @cached_property
    def ports(self) -> Array:
        """How far right of its tail's centre each edge starts."""
        return self.shapes.port_offsets(self.dag, self.edges, self.tails) * self.shapes.ported

    def direct(self, centres: Array) -> Routes:
        """One piece for each edge, with no regard for what is in its way."""
        return self._cut(centres, self._direct_pieces(centres), np.arange(len(self.edges)))

    def settle_roughly(self, centres: Array, courses: Courses, spacing: Spacing) -> tuple[Array, Courses]:
        """Nearly the final x of the vertices, and courses to match. Every edge must be a wire."""
        if not len(self.edges):
            return centres, courses
        grid, wires = self._relaxed(centres, courses, spacing, _ROUGH)
        centres = np.column_stack([wires.vertex_x, centres[:, 1]])
        points = np.column_stack([wires.point_x, grid.y[: grid.points]])
        return centres, Courses.between(centres[self.tails], centres[self.heads], grid.counts, points)

    def settle(
        self, centres: Array, courses: Courses, spacing: Spacing, quickly: bool = False
    ) -> tuple[Array, Routes]:
        """The centres, moved along their rows to calm the edges, and the curves. All edges must be wires."""
        if not len(self.edges):
            return centres, Routes.empty()
        grid, wires = self._relaxed(centres, courses, spacing, _QUICK if quickly else _FREE)
        centres = np.column_stack([wires.vertex_x, centres[:, 1]])
        return centres, self._cut(centres, *fitted(grid, wires.point_x, wires.room(), self.shapes.ported))

    def are_wires(self, centres: Array) -> Array:
        """Whether each edge goes far enough down. Only a user's drag makes one that does not."""
        return centres[self.heads, 1] - centres[self.tails, 1] >= self.shapes.height + LEAST_DROP

    def route(
        self, centres: Array, courses: Courses, wire_gap: float, settled: Array | None = None
    ) -> Routes:
        """The curves between vertices that stay where they are. Edges that are `settled` barely move."""
        is_wire = self.are_wires(centres)
        chosen, others = np.flatnonzero(is_wire), np.flatnonzero(~is_wire)
        if not len(chosen):
            return self.direct(centres)
        wiring = Wiring(self.dag, self.shapes, self.edges[chosen])
        spacing = Spacing(wire_gap, held=range(self.dag.n))
        schedule, settled = (_FREE, None) if settled is None else (_MENDING, settled[chosen])
        grid, wires = wiring._relaxed(centres, courses.taken(chosen), spacing, schedule, settled)
        pieces, owners = fitted(grid, wires.point_x, wires.room(), self.shapes.ported)
        pieces = np.vstack([pieces, self._direct_pieces(centres)[others]])
        owners = np.append(chosen[owners], others)
        order = np.argsort(owners, kind="stable")
        return self._cut(centres, pieces[order], owners[order])

    def _relaxed(
        self,
        centres: Array,
        courses: Courses,
        spacing: Spacing,
        schedule: Schedule,
        settled: Array | None = None,
    ) -> tuple[WireGrid, Relaxation]:
        grid = WireGrid(self.shapes, centres[:, 1], self.tails, self.heads)
        x = courses.x_at(grid.wires, grid.y[: grid.points])
        work = len(grid.levels) * schedule.rounds * schedule.steps
        wires = Relaxation(grid, self.shapes, self.ports, centres[:, 0], x, spacing, work)
        wires.run(_within_budget(schedule, grid), settled)
        wires.finish()
        return grid, wires

    def _cut(self, centres: Array, pieces: Array, owners: Array) -> Routes:
        return cut_at_outlines(self.shapes, centres, self.edges, self.tails, self.heads, pieces, owners)

    def _direct_pieces(self, centres: Array) -> Array:
        """Straight, unless an edge has to get away from its port first, or round its own vertex."""
        starts, ends = centres[self.tails], centres[self.heads]
        if self.shapes.ported:
            starts = starts + np.column_stack([self.ports, np.full(len(self.edges), self.shapes.height / 2)])
        along = ends - starts
        out, back = starts + along / 3, ends - along / 3
        if self.shapes.ported:
            across, down = along.T
            dip = np.clip((np.abs(across) / 2 - down) / HEIGHT, 0, 1)[:, None]
            side = np.where(across + self.ports < 0, -1, 1)
            rise = np.clip(-down / HEIGHT, 0, 1)
            past = side * rise * np.maximum(self.shapes.widths[self.tails] + 2.5 * HEIGHT - np.abs(across), 0)
            depth = 1.2 * HEIGHT + 0.3 * np.maximum(-down, 0)
            out += dip * (starts + np.column_stack([0.6 * side * depth, depth]) - out)
            back += dip * np.column_stack([past, np.maximum(-0.5 * down, 0.5 * HEIGHT)])
        return np.stack([starts, out, back, ends], axis=1)


def _within_budget(schedule: Schedule, grid: WireGrid) -> Schedule:
    if schedule is _MENDING and grid.coarse:  # somebody is waiting to see an edit
        return _QUICK_MENDING
    if grid.points < _FEW_POINTS:
        return schedule._replace(rounds=max(3, schedule.rounds // 2), steps=schedule.steps * 3 // 2)
    share = min(1, _FULL_EFFORT_POINTS / grid.points) ** 0.4
    return schedule._replace(
        rounds=max(2, round(schedule.rounds * share)), steps=max(3, round(schedule.steps * share))
    )
