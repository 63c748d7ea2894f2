"""The search for few crossings: take a few vertices out, and put each back at its best place.

A move is kept by the rule of simulated annealing. The energy is the crossings, plus a little for each row
that an edge spans and for its travel sideways.
"""

from randdag_gui.base.arrays import Array
from randdag_gui.base.runtime.kernels import accessor, kernel, subroutine
from randdag_gui.base.streams import derive
from randdag_gui.drawing.placing.layered.arrangement_kernel import (
    ABSENT,
    BY_HEAD,
    DEPTH_COST,
    ENERGY,
    FIRST_CHANGED,
    FIRST_ROW,
    GROUP,
    GROUP_ROWS,
    HEAD,
    IMPOSSIBLE,
    IN_START,
    ITEMS,
    JOINING,
    LAST_CHANGED,
    LAST_ROW,
    MOVE,
    NOISE,
    ORDERED_SOURCES,
    OUT_START,
    PASS_ORDER,
    REACH,
    ROUTED,
    ROW,
    SAVED_ENERGY,
    SAVED_IN_MOVE,
    SAVED_ITEMS,
    SAVED_SIZE,
    SAVED_WIDTH,
    SIZE,
    SWAPS,
    TAIL,
    TOLERANCE,
    TOTALS,
    TURN,
    VERTICES,
    WIDTH,
    WORK,
    Arrangement,
    cross_band,
    insert_item,
    read_band,
    remove_item,
    route_edge,
)

MEASURE = -1
LARGEST_GROUP = 8
_MOST_EDGES = 24
"""A group with so many edges grows no further, so that every move is short."""


@accessor
def _degree(arrangement: Arrangement, vertex: int) -> int:
    ins, outs = arrangement.vertices[IN_START], arrangement.vertices[OUT_START]
    return ins[vertex + 1] - ins[vertex] + outs[vertex + 1] - outs[vertex]


@accessor
def _edge_at(arrangement: Arrangement, vertex: int, index: int) -> int:
    """One of a vertex's edges: its in-edges come first."""
    ins = arrangement.vertices[IN_START]
    index += ins[vertex]
    if index < ins[vertex + 1]:
        return arrangement.edges[BY_HEAD][index]
    return arrangement.vertices[OUT_START][vertex] + index - ins[vertex + 1]


@accessor
def _other_end(arrangement: Arrangement, edge: int, vertex: int) -> int:
    return arrangement.edges[TAIL][edge] + arrangement.edges[HEAD][edge] - vertex


@subroutine
def _take_off(arrangement: Arrangement, vertex: int) -> None:
    row_of = arrangement.vertices[ROW]
    for index in range(_degree(arrangement, vertex)):
        edge = _edge_at(arrangement, vertex, index)
        if arrangement.edges[ROUTED][edge]:
            arrangement.edges[ROUTED][edge] = 0
            for row in range(
                row_of[arrangement.edges[TAIL][edge]] + 1, row_of[arrangement.edges[HEAD][edge]]
            ):
                remove_item(arrangement, row, arrangement.status[VERTICES] + edge)
    remove_item(arrangement, row_of[vertex], vertex)
    row_of[vertex] = ABSENT


@subroutine
def _add_up_costs(
    arrangement: Arrangement, vertex: int, count: int, first: int, last: int, downwards: bool
) -> None:
    """Add to TOTALS, in the rows from `first` to `last`, what the joining in-edges (or out-edges) cost."""
    row_of, joining = arrangement.vertices[ROW], arrangement.scratch[JOINING]
    starts = arrangement.edges[TAIL if downwards else HEAD]
    direction, goal = (1, last) if downwards else (-1, first)
    furthest = 0
    for index in range(count):
        if starts[joining[index]] != vertex:
            furthest = max(furthest, (goal - row_of[starts[joining[index]]]) * direction)
    for near_row in range(goal - furthest * direction, goal, direction):
        far_row = near_row + direction
        read_band(arrangement, min(near_row, far_row))
        for index in range(count):
            edge = joining[index]
            if starts[edge] != vertex and (near_row - row_of[starts[edge]]) * direction >= 0:
                cross_band(arrangement, min(near_row, far_row), edge, index, downwards)
                if first <= far_row <= last:
                    totals, costs = arrangement.grids[TOTALS][far_row], arrangement.costs[index]
                    for gap in range(arrangement.rows[SIZE][far_row] + 1):
                        totals[gap] += costs[gap]


@subroutine
def _put_back(arrangement: Arrangement, vertex: int, near_row: int, key: int) -> bool:
    """Put a vertex at its cheapest place, with its edges. Returns False if no row is open to it."""
    row_of, joining, count = arrangement.vertices[ROW], arrangement.scratch[JOINING], 0
    reach, noise = arrangement.status[REACH], arrangement.status[NOISE]
    first = max(arrangement.vertices[FIRST_ROW][vertex], near_row - reach)
    last = min(arrangement.vertices[LAST_ROW][vertex], near_row + reach)
    for index in range(_degree(arrangement, vertex)):
        edge = _edge_at(arrangement, vertex, index)
        other_row = row_of[_other_end(arrangement, edge, vertex)]
        if other_row != ABSENT:
            if arrangement.edges[HEAD][edge] == vertex:
                first = max(first, other_row + 1)
            else:
                last = min(last, other_row - 1)
            other = derive(key, -1 - index) % (count + 1)  # the edges are routed in a random order
            joining[count] = joining[other]
            joining[other] = edge
            count += 1
    if first > last:
        return False

    best, best_row, best_gap = IMPOSSIBLE, first, 0
    if vertex < arrangement.status[ORDERED_SOURCES]:
        for place in range(arrangement.rows[SIZE][first]):
            best_gap += arrangement.grids[ITEMS][first][place] < vertex
    else:
        for row in range(first, last + 1):
            for gap in range(arrangement.rows[SIZE][row] + 1):
                arrangement.grids[TOTALS][row][gap] = row * arrangement.status[DEPTH_COST]
        for side in range(2):
            _add_up_costs(arrangement, vertex, count, first, last, side == 0)
        for row in range(first, last + 1):
            totals = arrangement.grids[TOTALS][row]
            for gap in range(arrangement.rows[SIZE][row] + 1):
                if totals[gap] < best:
                    cost = totals[gap] + derive(key, row << 16 | gap) % (noise + 1)
                    if cost < best:
                        best, best_row, best_gap = cost, row, gap
    insert_item(arrangement, best_row, best_gap, vertex)
    row_of[vertex] = best_row
    for index in range(count):
        route_edge(arrangement, joining[index])
    return True


@subroutine
def _take_group_off(arrangement: Arrangement, key: int) -> int:
    """Take off a random vertex and some that are linked to it. Returns how many GROUP now lists."""
    group, row_of = arrangement.scratch[GROUP], arrangement.vertices[ROW]
    vertex, size = derive(key, 0) % arrangement.status[VERTICES], 0
    word, edges = derive(key, 1), 0
    for attempt in range(1 + (word >> 8) % (LARGEST_GROUP if word & 3 == 0 else 3)):
        if size:
            word = derive(key, 2 + attempt)
            member = group[word % size]
            if not 0 < edges < _MOST_EDGES:
                break
            vertex = _other_end(
                arrangement,
                _edge_at(arrangement, member, (word >> 16) % _degree(arrangement, member)),
                member,
            )
        if row_of[vertex] != ABSENT:
            group[size], arrangement.scratch[GROUP_ROWS][size] = vertex, row_of[vertex]
            size, edges = size + 1, edges + _degree(arrangement, vertex)
            _take_off(arrangement, vertex)
    return size


@subroutine
def _next_member(arrangement: Arrangement, size: int, key: int) -> int:
    """Which of the group to put back: a random one, but one with a placed neighbour if there is any."""
    group, row_of = arrangement.scratch[GROUP], arrangement.vertices[ROW]
    chosen, highest = 0, -1
    for member in range(size):
        vertex = group[member]
        if row_of[vertex] == ABSENT:
            priority = derive(key, member) & 255
            for index in range(_degree(arrangement, vertex)):
                if row_of[_other_end(arrangement, _edge_at(arrangement, vertex, index), vertex)] != ABSENT:
                    priority |= 256
            if priority > highest:
                chosen, highest = member, priority
    return chosen


@accessor
def _changed(arrangement: Arrangement, row: int) -> bool:
    return arrangement.rows[SAVED_IN_MOVE][row] == arrangement.status[MOVE]


@subroutine
def _update_energies(arrangement: Arrangement) -> int:
    """Read the bands beside the rows that this move has changed. Returns the rise of the energy."""
    rows, rise = arrangement.rows, 0
    for row in range(arrangement.status[FIRST_CHANGED] - 1, arrangement.status[LAST_CHANGED] + 1):
        rows[SAVED_ENERGY][row] = rows[ENERGY][row]
        if _changed(arrangement, row) or _changed(arrangement, row + 1):
            rows[ENERGY][row] = read_band(arrangement, row)
            rise += rows[ENERGY][row] - rows[SAVED_ENERGY][row]
    return rise


@subroutine
def _undo_move(arrangement: Arrangement, size: int, energies_too: bool) -> None:
    rows = arrangement.rows
    for row in range(arrangement.status[FIRST_CHANGED] - 1, arrangement.status[LAST_CHANGED] + 1):
        if energies_too:
            rows[ENERGY][row] = rows[SAVED_ENERGY][row]
        if _changed(arrangement, row):
            rows[SIZE][row], rows[WIDTH][row] = rows[SAVED_SIZE][row], rows[SAVED_WIDTH][row]
            items, saved = arrangement.grids[ITEMS][row], arrangement.grids[SAVED_ITEMS][row]
            for place in range(rows[SIZE][row]):
                items[place] = saved[place]
    for member in range(size):
        vertex = arrangement.scratch[GROUP][member]
        arrangement.vertices[ROW][vertex] = arrangement.scratch[GROUP_ROWS][member]
        for index in range(_degree(arrangement, vertex)):
            arrangement.edges[ROUTED][_edge_at(arrangement, vertex, index)] = 1


@subroutine
def _measure(arrangement: Arrangement) -> int:
    """Count the crossings, and work out every band's energy, as is needed after any change of the costs."""
    crossings = 0
    for row in range(len(arrangement.rows[SIZE]) - 1):
        arrangement.rows[ENERGY][row] = read_band(arrangement, row)
        crossings += arrangement.status[SWAPS]
    return crossings


_TABLES = "Tuple((i8[:,::1], i8[:,::1], i8[:,::1], i8[:,:,::1], i8[:,::1], i8[:,::1], i8[::1], i8[::1]))"


@kernel(f"i8({_TABLES}, i8[::1], i8)")
def search(tables: tuple[Array, ...], start_rows: Array, until_work: int) -> int:
    """Make moves until the arrangement's count of work reaches `until_work`, or until a pass ends.

    While TURN is under the number of vertices, a pass is under way: each move takes the next vertex of
    PASS_ORDER, and puts it near its start row if it is not placed yet. Otherwise moves are random.
    The arrangement's first and last rows stay empty.

    With MEASURE for `until_work`, it makes no move, and returns the crossings. A second kernel for that
    would take another second to compile.
    """
    arrangement = Arrangement(*tables)
    if until_work == MEASURE:
        return _measure(arrangement)
    status, group, group_rows = (
        arrangement.status,
        arrangement.scratch[GROUP],
        arrangement.scratch[GROUP_ROWS],
    )
    row_count = len(arrangement.rows[SIZE])
    while status[WORK] < until_work:
        status[MOVE] += 1
        status[WORK] += 100
        status[FIRST_CHANGED], status[LAST_CHANGED] = row_count, 0
        key, in_pass, is_new = derive(status[MOVE], 0), status[TURN] < status[VERTICES], False
        if in_pass:
            size, group[0] = 1, arrangement.vertices[PASS_ORDER][status[TURN]]
            status[TURN] += 1
            is_new = arrangement.vertices[ROW][group[0]] == ABSENT
            group_rows[0] = start_rows[group[0]] if is_new else arrangement.vertices[ROW][group[0]]
            if not is_new:
                _take_off(arrangement, group[0])
        else:
            size = _take_group_off(arrangement, derive(key, 0))
        whole = True
        for turn in range(size):
            member = _next_member(arrangement, size, derive(key, 2 * turn + 2))
            whole = whole and _put_back(
                arrangement, group[member], group_rows[member], derive(key, 2 * turn + 3)
            )
        if not is_new:
            # At random, a product of two uniform numbers stands in for annealing's exponential law.
            word = derive(key, 1)
            share = 1 << 20 if in_pass else (word & 1023) * (word >> 10 & 1023)
            if not whole or _update_energies(arrangement) > status[TOLERANCE] * share >> 20:
                _undo_move(arrangement, size, whole)
        if in_pass and status[TURN] == status[VERTICES]:
            break
    return 0
