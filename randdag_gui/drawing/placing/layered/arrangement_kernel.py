"""The arrangement on which the search works, and the cheapest way for a new edge across it.

An arrangement is a list of rows. A row lists *items* from the left: vertex v is item v, and a lane of edge e
is item n + e. The *gaps* of a row are numbered from 0, left of its first item. Between two rows lies a
*band*, which every edge in it crosses as one *link*. The *slots* are the spaces between a band's links.

Everything is a whole number, so that interpreted and compiled runs agree exactly.
"""

from typing import NamedTuple

from randdag_gui.base.arrays import Array
from randdag_gui.base.runtime.kernels import accessor, subroutine

ABSENT = -1
IMPOSSIBLE = 1 << 60

CROSSING = 1000
"""The cost of one crossing. The other costs are in `Arrangement.status`."""

_LANE_WIDTH, _VERTEX_WIDTH = 1, 3
_GAP_BITS = 16
"""While a cost crosses a band, its low bits remember the gap from which it set out."""

# The lines of each table of an arrangement.
ROW, FIRST_ROW, LAST_ROW, OUT_START, IN_START, PASS_ORDER = range(6)
TAIL, HEAD, ROUTED, BY_HEAD = range(4)
SIZE, WIDTH, ENERGY, SAVED_SIZE, SAVED_WIDTH, SAVED_ENERGY, SAVED_IN_MOVE = range(7)
ITEMS, SAVED_ITEMS, CAME_FROM, TOTALS = range(4)
PLACE, KEYS, SLOT_COSTS, UPPER_X, LOWER_X, UPPER_SLOTS, LOWER_SLOTS, GROUP, GROUP_ROWS, JOINING = range(10)
VERTICES, PORTED, ORDERED_SOURCES, ROW_COST, SIDEWAYS_COST, DEPTH_COST, NOISE, TOLERANCE, REACH = range(9)
LINKS, SWAPS, WORK, TURN, MOVE, FIRST_CHANGED, LAST_CHANGED = range(9, 16)


class Arrangement(NamedTuple):
    """All the state of a search, as a few tables, since each array costs time in every compiled call."""

    vertices: Array
    """[line][vertex]: its row or ABSENT; the rows open to it; where its out-edges start, and where its
    in-edges start in BY_HEAD; and the order in which a pass takes the vertices."""
    edges: Array
    """[line][edge]: its ends and whether it is placed; and the edges in the order of their heads."""
    rows: Array
    """[line][row]: its number of items, their width, and the energy of the band under it; the same before
    the present move, and the move in which they were saved."""
    grids: Array
    """[line][row][place]: the items, and the items before the present move; the gap in the row above on the
    cheapest way to each gap; the cost of putting a vertex into each gap."""
    scratch: Array
    """[line][index]: what `read_band` finds, and the lists of a move."""
    costs: Array
    """[edge being followed][gap]: the cost of reaching each gap of the row that the edge has come to."""
    swaps: Array
    """The crossings of the band that was read last, from the top: the slot that each closes and reopens."""
    status: Array
    """The settings and the counters, from VERTICES to LAST_CHANGED."""


@accessor
def _width(item: int, n: int) -> int:
    return _VERTEX_WIDTH if item < n else _LANE_WIDTH


@accessor
def _save_row(arrangement: Arrangement, row: int) -> None:
    rows, status = arrangement.rows, arrangement.status
    if rows[SAVED_IN_MOVE][row] != status[MOVE]:
        rows[SAVED_IN_MOVE][row] = status[MOVE]
        rows[SAVED_SIZE][row], rows[SAVED_WIDTH][row] = rows[SIZE][row], rows[WIDTH][row]
        items, saved = arrangement.grids[ITEMS][row], arrangement.grids[SAVED_ITEMS][row]
        for place in range(rows[SIZE][row]):
            saved[place] = items[place]
        status[FIRST_CHANGED] = min(status[FIRST_CHANGED], row)
        status[LAST_CHANGED] = max(status[LAST_CHANGED], row)


@subroutine
def insert_item(arrangement: Arrangement, row: int, gap: int, item: int) -> None:
    _save_row(arrangement, row)
    items = arrangement.grids[ITEMS][row]
    for place in range(arrangement.rows[SIZE][row], gap, -1):
        items[place] = items[place - 1]
    items[gap] = item
    arrangement.rows[SIZE][row] += 1
    arrangement.rows[WIDTH][row] += _width(item, arrangement.status[VERTICES])


@subroutine
def remove_item(arrangement: Arrangement, row: int, item: int) -> None:
    _save_row(arrangement, row)
    items, kept = arrangement.grids[ITEMS][row], 0
    for place in range(arrangement.rows[SIZE][row]):
        items[kept] = items[place]
        kept += items[place] != item
    arrangement.rows[SIZE][row] = kept
    arrangement.rows[WIDTH][row] -= _width(item, arrangement.status[VERTICES])


@subroutine
def read_band(arrangement: Arrangement, row: int) -> int:
    """Work out the band under a row into the scratch tables, and return its energy.

    That gives each gap of both rows its slot and its x (doubled, with the rows centred), and the band's
    crossings in order: they are the swaps that sort the links from their order above to their order below.
    """
    status, scratch, routed = arrangement.status, arrangement.scratch, arrangement.edges[ROUTED]
    n, place_of, keys = status[VERTICES], scratch[PLACE], scratch[KEYS]

    items, size = arrangement.grids[ITEMS][row + 1], arrangement.rows[SIZE][row + 1]
    lower_x, slots = scratch[LOWER_X], scratch[LOWER_SLOTS]
    starts, by_head = arrangement.vertices[IN_START], arrangement.edges[BY_HEAD]
    x, links = -arrangement.rows[WIDTH][row + 1], 0
    for place in range(size):
        item = items[place]
        place_of[item], lower_x[place], slots[place] = place, x, links
        x += 2 * _width(item, n)
        if item >= n:
            links += 1
        else:
            for index in range(starts[item], starts[item + 1]):
                place_of[n + by_head[index]] = place
                links += routed[by_head[index]]
    lower_x[size], slots[size] = x, links

    items, size = arrangement.grids[ITEMS][row], arrangement.rows[SIZE][row]
    upper_x, slots, starts = scratch[UPPER_X], scratch[UPPER_SLOTS], arrangement.vertices[OUT_START]
    x, links, sideways = -arrangement.rows[WIDTH][row], 0, 0
    for place in range(size):
        item = items[place]
        upper_x[place], slots[place] = x, links
        if item >= n:
            keys[links] = key = place_of[item]
            sideways += abs(lower_x[key] - x)
            links += 1
        else:
            place_of[item] = place
            for edge in range(starts[item], starts[item + 1]):
                if routed[edge]:
                    key, index = place_of[n + edge], links
                    # Without ports, a vertex's edges leave in the order that makes them not cross.
                    while not status[PORTED] and index > slots[place] and keys[index - 1] > key:
                        keys[index] = keys[index - 1]
                        index -= 1
                    keys[index] = key
                    sideways += abs(lower_x[key] - x)
                    links += 1
        x += 2 * _width(item, n)
    upper_x[size], slots[size] = x, links

    swaps, count = arrangement.swaps, 0
    for link in range(1, links):
        key, index = keys[link], link
        while index > 0 and keys[index - 1] > key:
            keys[index] = keys[index - 1]
            swaps[count] = index
            count += 1
            index -= 1
        keys[index] = key
    status[LINKS], status[SWAPS] = links, count
    status[WORK] += 12 + links + size + count // 2
    return count * CROSSING + links * status[ROW_COST] + sideways * status[SIDEWAYS_COST]


@subroutine
def cross_band(arrangement: Arrangement, row: int, edge: int, line: int, downwards: bool) -> None:
    """Carry `costs[line]`, for a new edge, across the band that was read last, which lies under this row.

    The edge starts here if the row that it leaves holds its tail (or, going up, its head). The slots are
    the faces of an arrangement of lines, so at each crossing the face that opens costs one crossing more
    than the cheaper of its two neighbours.
    """
    status, scratch, costs = arrangement.status, arrangement.scratch, arrangement.costs[line]
    near_row, far_row = (row, row + 1) if downwards else (row + 1, row)
    near_slots, near_x = scratch[UPPER_SLOTS + near_row - row], scratch[UPPER_X + near_row - row]
    far_slots, far_x = scratch[UPPER_SLOTS + far_row - row], scratch[UPPER_X + far_row - row]
    slot_costs, links, step = scratch[SLOT_COSTS], status[LINKS], CROSSING << _GAP_BITS
    for slot in range(links + 1):
        slot_costs[slot] = IMPOSSIBLE

    start = arrangement.edges[TAIL if downwards else HEAD][edge]
    if arrangement.vertices[ROW][start] == near_row:
        place = scratch[PLACE][start]
        first, last = near_slots[place], near_slots[place + 1]
        if downwards and status[PORTED]:
            for earlier in range(arrangement.vertices[OUT_START][start], edge):
                first += arrangement.edges[ROUTED][earlier]
            last = first
        for slot in range(first, last + 1):
            slot_costs[slot] = place
    else:
        for gap in range(arrangement.rows[SIZE][near_row] + 1):
            slot_costs[near_slots[gap]] = min(slot_costs[near_slots[gap]], costs[gap] << _GAP_BITS | gap)

    for slot in range(links):
        slot_costs[slot + 1] = min(slot_costs[slot + 1], slot_costs[slot] + step)
    for slot in range(links, 0, -1):
        slot_costs[slot - 1] = min(slot_costs[slot - 1], slot_costs[slot] + step)
    swaps, count = arrangement.swaps, status[SWAPS]
    for index in range(count):
        slot = swaps[index if downwards else count - 1 - index]
        slot_costs[slot] = min(slot_costs[slot - 1], slot_costs[slot + 1]) + step

    came_from, row_cost, sideways_cost = (
        arrangement.grids[CAME_FROM][far_row],
        status[ROW_COST],
        status[SIDEWAYS_COST],
    )
    for gap in range(arrangement.rows[SIZE][far_row] + 1):
        reached = slot_costs[far_slots[gap]]
        came_from[gap] = origin = reached & ((1 << _GAP_BITS) - 1)
        costs[gap] = (reached >> _GAP_BITS) + row_cost + sideways_cost * abs(far_x[gap] - near_x[origin])
    status[WORK] += 12 + 2 * links + count // 2


@subroutine
def route_edge(arrangement: Arrangement, edge: int) -> None:
    """Put an edge whose ends are in the arrangement along its cheapest way."""
    head = arrangement.edges[HEAD][edge]
    top, bottom = arrangement.vertices[ROW][arrangement.edges[TAIL][edge]], arrangement.vertices[ROW][head]
    if bottom > top + 1:
        for row in range(top, bottom):
            read_band(arrangement, row)
            cross_band(
                arrangement, row, edge, 0, row >= 0
            )  # always downwards; a literal would be compiled apart
        scratch, best, gap = arrangement.scratch, IMPOSSIBLE, 0
        place = scratch[PLACE][head]
        for slot in range(scratch[LOWER_SLOTS][place], scratch[LOWER_SLOTS][place + 1] + 1):
            reached = scratch[SLOT_COSTS][slot]
            origin = reached & ((1 << _GAP_BITS) - 1)
            sideways = abs(scratch[LOWER_X][place] - scratch[UPPER_X][origin])
            cost = (reached >> _GAP_BITS) + arrangement.status[SIDEWAYS_COST] * sideways
            if cost < best:
                best, gap = cost, origin
        for row in range(bottom - 1, top, -1):
            insert_item(arrangement, row, gap, arrangement.status[VERTICES] + edge)
            gap = arrangement.grids[CAME_FROM][row][gap]
    arrangement.edges[ROUTED][edge] = 1
