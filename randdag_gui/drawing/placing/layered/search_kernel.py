"""The search for few crossings: take a few vertices off the board, and put each back at its best place.

A move is kept by the rule of simulated annealing. The energy is the crossings, plus a little for each row
that an edge spans and for its travel sideways.
"""

from randdag_gui.base.arrays import Array
from randdag_gui.base.kernels import accessor, kernel, subroutine
from randdag_gui.base.streams import derive
from randdag_gui.drawing.placing.layered.board_kernel import (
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
    Board,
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
def _degree(board: Board, vertex: int) -> int:
    ins, outs = board.vertices[IN_START], board.vertices[OUT_START]
    return ins[vertex + 1] - ins[vertex] + outs[vertex + 1] - outs[vertex]


@accessor
def _edge_at(board: Board, vertex: int, index: int) -> int:
    """One of a vertex's edges: its in-edges come first."""
    ins = board.vertices[IN_START]
    index += ins[vertex]
    if index < ins[vertex + 1]:
        return board.edges[BY_HEAD][index]
    return board.vertices[OUT_START][vertex] + index - ins[vertex + 1]


@accessor
def _other_end(board: Board, edge: int, vertex: int) -> int:
    return board.edges[TAIL][edge] + board.edges[HEAD][edge] - vertex


@subroutine
def _take_off(board: Board, vertex: int) -> None:
    row_of = board.vertices[ROW]
    for index in range(_degree(board, vertex)):
        edge = _edge_at(board, vertex, index)
        if board.edges[ROUTED][edge]:
            board.edges[ROUTED][edge] = 0
            for row in range(row_of[board.edges[TAIL][edge]] + 1, row_of[board.edges[HEAD][edge]]):
                remove_item(board, row, board.status[VERTICES] + edge)
    remove_item(board, row_of[vertex], vertex)
    row_of[vertex] = ABSENT


@subroutine
def _add_up_costs(board: Board, vertex: int, count: int, first: int, last: int, downwards: bool) -> None:
    """Add to TOTALS, in the rows from `first` to `last`, what the joining in-edges (or out-edges) cost."""
    row_of, joining = board.vertices[ROW], board.scratch[JOINING]
    starts = board.edges[TAIL if downwards else HEAD]
    direction, goal = (1, last) if downwards else (-1, first)
    furthest = 0
    for index in range(count):
        if starts[joining[index]] != vertex:
            furthest = max(furthest, (goal - row_of[starts[joining[index]]]) * direction)
    for near_row in range(goal - furthest * direction, goal, direction):
        far_row = near_row + direction
        read_band(board, min(near_row, far_row))
        for index in range(count):
            edge = joining[index]
            if starts[edge] != vertex and (near_row - row_of[starts[edge]]) * direction >= 0:
                cross_band(board, min(near_row, far_row), edge, index, downwards)
                if first <= far_row <= last:
                    totals, costs = board.grids[TOTALS][far_row], board.costs[index]
                    for gap in range(board.rows[SIZE][far_row] + 1):
                        totals[gap] += costs[gap]


@subroutine
def _put_back(board: Board, vertex: int, near_row: int, key: int) -> bool:
    """Put a vertex at its cheapest place, with its edges. Returns False if no row is open to it."""
    row_of, joining, count = board.vertices[ROW], board.scratch[JOINING], 0
    reach, noise = board.status[REACH], board.status[NOISE]
    first = max(board.vertices[FIRST_ROW][vertex], near_row - reach)
    last = min(board.vertices[LAST_ROW][vertex], near_row + reach)
    for index in range(_degree(board, vertex)):
        edge = _edge_at(board, vertex, index)
        other_row = row_of[_other_end(board, edge, vertex)]
        if other_row != ABSENT:
            if board.edges[HEAD][edge] == vertex:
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
    if vertex < board.status[ORDERED_SOURCES]:
        for place in range(board.rows[SIZE][first]):
            best_gap += board.grids[ITEMS][first][place] < vertex
    else:
        for row in range(first, last + 1):
            for gap in range(board.rows[SIZE][row] + 1):
                board.grids[TOTALS][row][gap] = row * board.status[DEPTH_COST]
        for side in range(2):
            _add_up_costs(board, vertex, count, first, last, side == 0)
        for row in range(first, last + 1):
            totals = board.grids[TOTALS][row]
            for gap in range(board.rows[SIZE][row] + 1):
                if totals[gap] < best:
                    cost = totals[gap] + derive(key, row << 16 | gap) % (noise + 1)
                    if cost < best:
                        best, best_row, best_gap = cost, row, gap
    insert_item(board, best_row, best_gap, vertex)
    row_of[vertex] = best_row
    for index in range(count):
        route_edge(board, joining[index])
    return True


@subroutine
def _take_group_off(board: Board, key: int) -> int:
    """Take off a random vertex and some that are linked to it. Returns how many GROUP now lists."""
    group, row_of = board.scratch[GROUP], board.vertices[ROW]
    vertex, size = derive(key, 0) % board.status[VERTICES], 0
    word, edges = derive(key, 1), 0
    for attempt in range(1 + (word >> 8) % (LARGEST_GROUP if word & 3 == 0 else 3)):
        if size:
            word = derive(key, 2 + attempt)
            member = group[word % size]
            if not 0 < edges < _MOST_EDGES:
                break
            vertex = _other_end(board, _edge_at(board, member, (word >> 16) % _degree(board, member)), member)
        if row_of[vertex] != ABSENT:
            group[size], board.scratch[GROUP_ROWS][size] = vertex, row_of[vertex]
            size, edges = size + 1, edges + _degree(board, vertex)
            _take_off(board, vertex)
    return size


@subroutine
def _next_member(board: Board, size: int, key: int) -> int:
    """Which of the group to put back: a random one, but one with a neighbour on the board if there is any."""
    group, row_of = board.scratch[GROUP], board.vertices[ROW]
    chosen, highest = 0, -1
    for member in range(size):
        vertex = group[member]
        if row_of[vertex] == ABSENT:
            priority = derive(key, member) & 255
            for index in range(_degree(board, vertex)):
                if row_of[_other_end(board, _edge_at(board, vertex, index), vertex)] != ABSENT:
                    priority |= 256
            if priority > highest:
                chosen, highest = member, priority
    return chosen


@accessor
def _changed(board: Board, row: int) -> bool:
    return board.rows[SAVED_IN_MOVE][row] == board.status[MOVE]


@subroutine
def _update_energies(board: Board) -> int:
    """Read the bands beside the rows that this move has changed. Returns the rise of the energy."""
    rows, rise = board.rows, 0
    for row in range(board.status[FIRST_CHANGED] - 1, board.status[LAST_CHANGED] + 1):
        rows[SAVED_ENERGY][row] = rows[ENERGY][row]
        if _changed(board, row) or _changed(board, row + 1):
            rows[ENERGY][row] = read_band(board, row)
            rise += rows[ENERGY][row] - rows[SAVED_ENERGY][row]
    return rise


@subroutine
def _undo_move(board: Board, size: int, energies_too: bool) -> None:
    rows = board.rows
    for row in range(board.status[FIRST_CHANGED] - 1, board.status[LAST_CHANGED] + 1):
        if energies_too:
            rows[ENERGY][row] = rows[SAVED_ENERGY][row]
        if _changed(board, row):
            rows[SIZE][row], rows[WIDTH][row] = rows[SAVED_SIZE][row], rows[SAVED_WIDTH][row]
            items, saved = board.grids[ITEMS][row], board.grids[SAVED_ITEMS][row]
            for place in range(rows[SIZE][row]):
                items[place] = saved[place]
    for member in range(size):
        vertex = board.scratch[GROUP][member]
        board.vertices[ROW][vertex] = board.scratch[GROUP_ROWS][member]
        for index in range(_degree(board, vertex)):
            board.edges[ROUTED][_edge_at(board, vertex, index)] = 1


@subroutine
def _measure(board: Board) -> int:
    """Count the crossings, and work out every band's energy, as is needed after any change of the costs."""
    crossings = 0
    for row in range(len(board.rows[SIZE]) - 1):
        board.rows[ENERGY][row] = read_band(board, row)
        crossings += board.status[SWAPS]
    return crossings


_TABLES = "Tuple((i8[:,::1], i8[:,::1], i8[:,::1], i8[:,:,::1], i8[:,::1], i8[:,::1], i8[::1], i8[::1]))"


@kernel(f"i8({_TABLES}, i8[::1], i8)")
def search(tables: tuple[Array, ...], start_rows: Array, until_work: int) -> int:
    """Make moves until the board's count of work reaches `until_work`, or until a pass ends.

    While TURN is under the number of vertices, a pass is under way: each move takes the next vertex of
    PASS_ORDER, and puts it near its start row if it is not on the board yet. Otherwise moves are random.
    The board's first and last rows stay empty.

    With MEASURE for `until_work`, it makes no move, and returns the crossings. A second kernel for that
    would take another second to compile.
    """
    board = Board(*tables)
    if until_work == MEASURE:
        return _measure(board)
    status, group, group_rows = board.status, board.scratch[GROUP], board.scratch[GROUP_ROWS]
    row_count = len(board.rows[SIZE])
    while status[WORK] < until_work:
        status[MOVE] += 1
        status[WORK] += 100
        status[FIRST_CHANGED], status[LAST_CHANGED] = row_count, 0
        key, in_pass, is_new = derive(status[MOVE], 0), status[TURN] < status[VERTICES], False
        if in_pass:
            size, group[0] = 1, board.vertices[PASS_ORDER][status[TURN]]
            status[TURN] += 1
            is_new = board.vertices[ROW][group[0]] == ABSENT
            group_rows[0] = start_rows[group[0]] if is_new else board.vertices[ROW][group[0]]
            if not is_new:
                _take_off(board, group[0])
        else:
            size = _take_group_off(board, derive(key, 0))
        whole = True
        for turn in range(size):
            member = _next_member(board, size, derive(key, 2 * turn + 2))
            whole = whole and _put_back(board, group[member], group_rows[member], derive(key, 2 * turn + 3))
        if not is_new:
            # At random, a product of two uniform numbers stands in for annealing's exponential law.
            word = derive(key, 1)
            share = 1 << 20 if in_pass else (word & 1023) * (word >> 10 & 1023)
            if not whole or _update_energies(board) > status[TOLERANCE] * share >> 20:
                _undo_move(board, size, whole)
        if in_pass and status[TURN] == status[VERTICES]:
            break
    return 0
