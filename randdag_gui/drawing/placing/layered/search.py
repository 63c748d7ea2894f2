"""Finds rows and orders with few crossings. The effort depends on the graph alone, never on a clock."""

import heapq
from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from randdag_gui.base.arrays import Array, offsets_of
from randdag_gui.base.progress import checkpoint
from randdag_gui.drawing.placing.layered import arrangement_kernel as lines
from randdag_gui.drawing.placing.layered.arrangement_kernel import Arrangement
from randdag_gui.drawing.placing.layered.levels import Neighbours, first_rows, stacked
from randdag_gui.drawing.placing.layered.search_kernel import LARGEST_GROUP, MEASURE, search
from randdag_gui.graph.dag import Dag
from randdag_gui.graph.measures import out_degrees, tails_of
from randdag_gui.graph.staircase import Staircase

_SPARE_ROWS = 1.55
"""The arrangement has so many rows for each level, since spare rows let edges pass round vertices."""
_ROW_COST, _LAST_ROW_COST, _SIDEWAYS_COST = 150, 200, 14
_TEMPERATURE, _LAST_TEMPERATURE = 1000, 250
"""Like the costs, in thousandths of a crossing. The last ones hold after the spare rows are closed up."""

_EFFORTS = {0: 0, 10: 5e4, 20: 2.2e5, 40: 8e5, 41: 5e6, 100: 2e7, 300: 5e7, 700: 2.3e8, 1200: 3.5e8}
"""The work to spend on a graph with so many vertices and edges. Compiled, a unit takes about 5 ns."""
_INTERPRETED_EFFORT = 8e5
"""Up to here the search is quick enough in plain Python, where a unit takes about 350 ns."""
_EFFORT_WHILE_COMPILING = 3e7
"""A greater search would get too little of the way in plain Python before the compiler is done."""
_MOST_PASS_WORK = 10**9
_MOST_EDGES = 6000
_STAGES = 30
_REACH = 4

_interpreted_work = 0
"""Done so far in this process. It decides how the kernel runs, which never changes a result."""


class Found(NamedTuple):
    """The result of a search."""

    levels: Array
    """The row of each vertex, with the parts stacked."""
    places: Array
    """The place of each item in its row, with the items numbered as in a `Layering`."""


def effort_for(dag: Dag, staircase: Staircase) -> int:
    """The work that the search spends on this graph; 0 for a forest, and for one too large or too dense."""
    # Only repeats give more than n²/2 edges. A move reroutes all of a vertex's, and cannot be cut short.
    few = min(600, max(64, dag.n**2 // 2))
    if dag.m == dag.n - len(dag.sources) or dag.m > min(_MOST_EDGES, max(few, 8 * dag.n)):
        return 0
    depths = staircase.depths()
    size = depths.max() + 1
    links = np.cumsum(
        np.bincount(depths[tails_of(dag)], None, size) - np.bincount(depths[dag.targets], None, size)
    )
    if dag.n > _MOST_EDGES or 12.0 * (links**2).sum() > _MOST_PASS_WORK:
        return 0
    return int(np.interp(dag.n + dag.m, list(_EFFORTS), list(_EFFORTS.values())))


def can_run_at_once(effort: int) -> bool:
    """Whether a search of this effort need not wait for the kernel to be loaded."""
    return search.loaded or effort <= _INTERPRETED_EFFORT


def kernels_are_cached() -> bool:
    return search.cached


def load_kernels() -> None:
    search.compiled()


def _runs_interpreted(effort: int) -> bool:
    """Small searches do, until together they have taken as long as loading the compiled kernel would."""
    global _interpreted_work
    if search.loaded or effort > _INTERPRETED_EFFORT:
        return False
    _interpreted_work += effort
    return _interpreted_work <= _INTERPRETED_EFFORT * 2


def _empty_arrangement(dag: Dag, open_rows: tuple[Array, Array], widest: int) -> Arrangement:
    n, m = dag.n, dag.m
    heads = dag.targets.astype(np.int64)
    in_degrees = np.bincount(heads, minlength=n)
    height, width = int(open_rows[1].max()) + 2, widest + LARGEST_GROUP
    vertices = np.zeros((lines.PASS_ORDER + 1, n + 1), np.int64)
    vertices[lines.ROW] = lines.ABSENT
    vertices[lines.FIRST_ROW, :n], vertices[lines.LAST_ROW, :n] = open_rows
    vertices[lines.OUT_START], vertices[lines.IN_START] = dag.offsets, offsets_of(in_degrees)
    status = np.zeros(lines.LAST_CHANGED + 1, np.int64)
    status[lines.VERTICES], status[lines.PORTED] = n, dag.model.orders_edges
    status[lines.ORDERED_SOURCES] = len(dag.sources) if dag.model.orders_sources else 0
    return Arrangement(
        vertices,
        np.array([tails_of(dag), heads, np.zeros(m), np.argsort(heads, kind="stable")], np.int64),
        np.zeros((lines.SAVED_IN_MOVE + 1, height), np.int64),
        np.zeros((lines.TOTALS + 1, height, width), np.int64),
        np.zeros((lines.JOINING + 1, n + m + LARGEST_GROUP), np.int64),
        np.zeros((int((in_degrees + out_degrees(dag)).max()) + 1, width), np.int64),
        np.zeros(m * m // 2 + 1, np.int64),
        status,
    )


def _best_linked_first(
    first: list[int], rest: list[int], neighbours: Neighbours, newest_first: bool
) -> list[int]:
    """The vertices of `first`, and then always the one with the most edges to those before it."""
    links, order, seen = dict.fromkeys([*first, *rest], 0), [], 0
    waiting = [(-len(links), place, vertex) for place, vertex in enumerate(first)]
    waiting += [(0, place, vertex) for place, vertex in enumerate(rest)]
    while waiting:
        checkpoint()
        vertex = heapq.heappop(waiting)[2]
        if links.pop(vertex, None) is None:
            continue
        order.append(vertex)
        for other in (*neighbours.parents[vertex], *neighbours.children[vertex]):
            if other in links:
                links[other], seen = links[other] + 1, seen + 1
                heapq.heappush(waiting, (-links[other], -seen if newest_first else seen, other))
    return order


def _found(dag: Dag, arrangement: Arrangement, parts: Array) -> Found:
    """Rows without a vertex are dropped, which never adds a crossing."""
    rows, sizes = np.array(arrangement.vertices[lines.ROW][: dag.n]), arrangement.rows[lines.SIZE]
    levels = stacked(rows, parts)
    tail_levels = levels[tails_of(dag)]
    lane_starts = dag.n + offsets_of(levels[dag.targets] - tail_levels - 1)
    places = np.zeros(lane_starts[-1])
    for level, row in enumerate(np.unique(rows).tolist()):
        items = np.array(arrangement.grids[lines.ITEMS][row][: sizes[row]])
        edges = items[items >= dag.n] - dag.n
        items[items >= dag.n] = lane_starts[edges] + level - tail_levels[edges] - 1
        places[items] = np.arange(len(items))
    return Found(levels, places)


class _Search:
    """Drives the kernel on one arrangement, in slices between which it can be cancelled.

    One that is not to stay `interpreted` may yet begin so, and changes over when the kernel is compiled.
    """

    def __init__(self, arrangement: Arrangement, start_rows: Array, effort: int, interpreted: bool) -> None:
        self._awaits_kernel = not interpreted and effort <= _EFFORT_WHILE_COMPILING and not search.ready()
        self._use(arrangement, start_rows, interpreted or self._awaits_kernel)

    def _use(self, arrangement: Arrangement, start_rows: Array, interpreted: bool) -> None:
        self._start_rows: Any = start_rows
        if interpreted:  # Python reads lists several times faster than arrays
            arrangement = Arrangement(*(table.tolist() for table in arrangement))
            self._start_rows = start_rows.tolist()
        self.arrangement = arrangement
        self._search = search.plain if interpreted else search.compiled()
        self._slice = 10_000 if interpreted else 1_000_000

    @property
    def work(self) -> int:
        return int(self.arrangement.status[lines.WORK])

    def crossings(self) -> int:
        return self._search(tuple(self.arrangement), self._start_rows, MEASURE)

    def _set_rules(self, row: int, sideways: int, depth: int, reach: int) -> None:
        """Set the costs of a row spanned, a step sideways and a vertex's depth; and a move's reach."""
        self.arrangement.status[lines.ROW_COST : lines.DEPTH_COST + 1] = row, sideways, depth
        self.arrangement.status[lines.REACH] = reach

    def _run(self, until_work: int) -> None:
        if self._awaits_kernel and search.ready():
            self._awaits_kernel = False
            arrangement = Arrangement(*(np.array(table, np.int64) for table in self.arrangement))
            self._use(arrangement, np.array(self._start_rows, np.int64), interpreted=False)
        reason = " while the fast kernels compile (first use only)" if self._awaits_kernel else ""
        checkpoint(f"Untangling the edges{reason}")
        self._search(tuple(self.arrangement), self._start_rows, min(until_work, self.work + self._slice))

    def _pass(self, order: list[int], tolerance: int = 0) -> bool:
        """Put each vertex in turn at its best place. Returns False if that is too much work."""
        status, limit = self.arrangement.status, self.work + _MOST_PASS_WORK
        self.arrangement.vertices[lines.PASS_ORDER][:-1] = order
        status[lines.TURN], status[lines.NOISE], status[lines.TOLERANCE] = 0, 0, tolerance
        while self.arrangement.status[lines.TURN] < len(order) and self.work < limit:
            self._run(limit)
        status = self.arrangement.status  # the arrangement is a new one if the kernel has taken over
        finished, status[lines.TURN] = status[lines.TURN] == len(order), len(order)
        return bool(finished)

    def start(self, order: list[int]) -> bool:
        """Put the vertices into the empty rows in this order. Returns False if that is too much work."""
        self._set_rules(_ROW_COST, _SIDEWAYS_COST, 0, reach=0)
        return self._pass(order)

    def anneal(self, effort: int, temperature: int, row_cost: int) -> None:
        """Make random moves, while the temperature falls from this one to 0."""
        first, crossings = self.work, self.crossings()
        for stage in range(1, _STAGES + 1):
            # The fewer the crossings, the more each is seen, and the less length is worth one.
            share = min(1, 0.08 + 5 * crossings / len(self.arrangement.edges[lines.TAIL]))
            self._set_rules(round(row_cost * share), round(_SIDEWAYS_COST * share), 0, _REACH)
            crossings = self.crossings()
            heat = (temperature if crossings else 20) * (_STAGES - stage) // _STAGES
            self.arrangement.status[lines.NOISE] = 2 * heat + 20
            self.arrangement.status[lines.TOLERANCE] = 4 * heat
            while self.work < (goal := first + effort * stage // _STAGES):
                self._run(goal)

    def compact(self) -> None:
        """Close up the spare rows that save no crossing, which no move of a few vertices could do.

        From the top, every vertex rises as far as it can for free. Then, from the bottom, those sink again
        whose edges get no longer by it, and then they rise once more.
        """
        rows = len(self.arrangement.rows[lines.SIZE])
        lift, sink, rise = (0, 1, 20), (_LAST_ROW_COST, 2, -40), (_LAST_ROW_COST, 2, 40)
        for row_cost, sideways_cost, depth_cost in (lift, lift, lift, sink, rise):
            self._set_rules(row_cost, sideways_cost, depth_cost, rows)
            self.crossings()
            order = np.argsort(
                np.array(self.arrangement.vertices[lines.ROW][:-1]) * depth_cost, kind="stable"
            )
            self._pass(order.tolist(), tolerance=lines.CROSSING // 2)


def _start_orders(staircase: Staircase, neighbours: Neighbours, fixed: int) -> Iterator[list[int]]:
    """Orders in which to put the vertices into an empty arrangement. Each suits other graphs."""
    downwards = staircase.order.tolist()
    yield _best_linked_first(downwards[:fixed], downwards[fixed:], neighbours, newest_first=False)
    yield downwards
    yield _best_linked_first(downwards[:fixed], downwards[fixed:], neighbours, newest_first=True)


def find_order(
    dag: Dag, staircase: Staircase, neighbours: Neighbours, levels: Array, parts: Array, effort: int
) -> Found | None:
    """Search from these stacked levels. Returns None if even the start turns out to be too much work."""
    bounds = (first_rows(levels, parts) * _SPARE_ROWS).astype(np.int64) + np.arange(parts.max() + 2) + 1
    start_rows: Any = (levels * _SPARE_ROWS).astype(np.int64) + parts + 1
    open_rows = bounds[parts], bounds[parts + 1] - 1
    fixed = len(dag.sources) if dag.model.orders_sources else 0
    if fixed:
        open_rows[0][fixed:], open_rows[1][:fixed] = 2, 1
    widest = int(np.bincount(parts, 1 + out_degrees(dag)).max())
    interpreted = _runs_interpreted(effort)
    starts: list[_Search] = []
    for order in _start_orders(staircase, neighbours, fixed):
        starts.append(_Search(_empty_arrangement(dag, open_rows, widest), start_rows, effort, interpreted))
        if not starts[-1].start(order):
            return None
        if starts[-1].work > effort / 12:
            break
    best = min(starts, key=_Search.crossings)
    cheap_passes = best.work < effort / 25
    best.anneal(effort * 85 // 100, _TEMPERATURE, _ROW_COST)
    if cheap_passes:
        best.compact()
    best.anneal(effort * 15 // 100, _LAST_TEMPERATURE, _LAST_ROW_COST)
    return _found(dag, best.arrangement, parts)
