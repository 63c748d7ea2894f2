"""Tries of the tilted sampler: walks down the table Z that draw each vertex's degrees.

`g`, `z` and `degree` are the stacked tables of `Tilts`, each a pair of mantissas and exponents, and `y`
is the number of one of them. `inverse` holds the inverse factorials.
"""

import numpy as np

from randdag_gui.base.arrays import Array
from randdag_gui.base.kernels import helper, kernel
from randdag_gui.base.streams import derive, unit
from randdag_gui.counting.tilt_kernel import power_of_two

MISSED = -1
UNFILLED = -2

# Arguments are grouped in plain tuples, since the signature of a named tuple would need numba imported.
Pair = tuple[Array, Array]

Tables = tuple[Pair, Pair, Pair, Pair, Array, Array, Array]
"""`degree`, `inverse`, `g` and `z`; where each level starts in `z`; whether each y's tables are filled; and
a likely number of inner edges for each y and each number of non-sources."""
_TABLES = (
    "Tuple((Tuple((f8[:,::1], i4[:,::1])), Tuple((f8[::1], i4[::1])), Tuple((f8[:,:,::1], i4[:,:,::1])), "
    "Tuple((f8[:,::1], i4[:,::1])), i8[::1], b1[::1], i8[:,::1]))"
)

StartLaw = tuple[Array, Array, Array]
"""Where a try may begin: the rows (n, t, y, the first s or −1), their cumulative shares, their ceilings."""
_START_LAW = "Tuple((i8[:,::1], f8[::1], f8[::1]))"

EdgeGoal = tuple[int, bool, Array]
"""The most edges; whether there must be exactly so many; and, if not, the chance to keep a walk that is
d edges short, at index d (the last entry serves all further d)."""
_EDGE_GOAL = "Tuple((i8, b1, f8[::1]))"


@helper
def _at(index: int) -> np.uint64:
    """An unsigned index spares the test for a negative one."""
    return np.uint64(index)


@helper
def _uncovering(g: Pair, z: Pair, y: int, below: int, t: int, s: int, scale: int) -> float:
    """The term s of Z(t), over 2**scale. The level under it starts at z[y, below]."""
    step, rest = (_at(y), _at(s), _at(t - s)), (_at(y), _at(below + t - s))
    return g[0][step] * z[0][rest] * power_of_two(g[1][step] + z[1][rest] - scale)


@helper
def _inner(degree: Pair, inverse: Pair, y: int, a: int, s: int, i: int, scale: int) -> float:
    """The term i of g(a, s)·s!/a!, over 2**scale."""
    p, inner, other = (_at(y), _at(s + i)), _at(i), _at(a - i)
    exponent = degree[1][p] + inverse[1][inner] + inverse[1][other] - scale
    return degree[0][p] * inverse[0][inner] * inverse[0][other] * power_of_two(exponent)


@helper
def _inner_total(g: Pair, inverse: Pair, y: int, a: int, s: int) -> tuple[float, int]:
    """The sum of those terms, and its scale."""
    step = (_at(y), _at(s), _at(a))
    total = g[0][step] * inverse[0][_at(a)] / inverse[0][_at(s)]
    return total, g[1][step] + inverse[1][_at(a)] - inverse[1][_at(s)]


@helper
def draw_start(stream: int, cumulative: Array) -> int:
    ticket, low, high = unit(stream, 0) * cumulative[-1], 0, len(cumulative) - 1
    while low < high:
        middle = (low + high) // 2
        low, high = (low, middle) if ticket < cumulative[middle] else (middle + 1, high)
    return low


@kernel(f"void(i8, i8, i8, f8[::1], f8[::1], {_TABLES})")
def first_steps(n: int, t: int, y: int, chances: Array, ceilings: Array, tables: Tables) -> None:
    """For each s: the chance that the first vertex uncovers s sources, and then that of its likeliest i."""
    degree, inverse, g, z, rows, _, _ = tables
    for s in range(max(0, t - n + 2), min(t + 1, len(chances))):
        chances[s] = _uncovering(g, z, y, rows[n - 1], t, s, z[1][y, rows[n] + t]) / z[0][y, rows[n] + t]
        if chances[s] > 2.0**-90:
            total, scale = _inner_total(g, inverse, y, t - s, s)
            for i in range(min(t - s, degree[0].shape[1] - 1 - s) + 1):
                ceilings[s] = max(ceilings[s], _inner(degree, inverse, y, t - s, s, i, scale) / total)


@kernel(f"UniTuple(i8, 2)(i8, i8, i8, i8[::1], i8[::1], {_START_LAW}, {_EDGE_GOAL}, {_TABLES})")
def walk(
    key: int,
    first_try: int,
    last_try: int,
    offsets: Array,
    uncovered: Array,
    start_law: StartLaw,
    goal: EdgeGoal,
    tables: Tables,
) -> tuple[int, int]:
    """Try until a walk is kept, and return (its try, its n).

    The walk goes into `offsets`, of the out-edges, and `uncovered`, the sources that each vertex uncovers.
    If the number of edges must be exact, the first vertex takes the inner edges that are missing, and the
    walk is kept with their chance over the start's ceiling. Returns (try, UNFILLED) when that try needs a
    table that is not filled, and (last_try, MISSED) when the tries run out.
    """
    starts, cumulative, ceilings = start_law
    most, exactly, keep = goal
    degree, inverse, g, z, rows, filled, likely = tables
    top_degree = degree[0].shape[1] - 1
    for attempt in range(first_try, last_try):
        stream = derive(key, attempt)
        start = draw_start(stream, cumulative)
        n, t, y = starts[start, 0], starts[start, 1], starts[start, 2]
        if not filled[y]:
            return attempt, UNFILLED
        edges, vertex = 0, 0
        while vertex < n - 1:
            s = starts[start, 3]
            if vertex or s < 0:
                here, below = (_at(y), _at(rows[_at(n - vertex)] + t)), rows[_at(n - vertex - 1)]
                ticket = unit(stream, 2 * vertex + 2) * z[0][here]
                s, last = max(0, t - n + vertex + 2) - 1, min(t, top_degree)
                while ticket >= 0 and s < last:
                    s += 1
                    ticket -= _uncovering(g, z, y, below, t, s, z[1][here])
                if ticket >= 0:  # rounding left the ticket unspent
                    break
            t -= s
            i = 0
            if vertex or not exactly:
                # Scan outwards from a likely number of inner edges, one up and one down.
                total, scale = _inner_total(g, inverse, y, t, s)
                ticket, last = unit(stream, 2 * vertex + 3) * total, min(t, top_degree - s)
                up = min(likely[_at(y), _at(t)], last)
                down = up - 1
                while ticket >= 0 and (up <= last or down >= 0):
                    if up <= last:
                        i, up = up, up + 1
                        ticket -= _inner(degree, inverse, y, t, s, i, scale)
                    if ticket >= 0 and down >= 0:
                        i, down = down, down - 1
                        ticket -= _inner(degree, inverse, y, t, s, i, scale)
                if ticket >= 0:
                    break
            edges += s + i
            if edges + t > most:
                break
            uncovered[_at(vertex)] = s
            vertex += 1
            offsets[_at(vertex)] = edges
        if vertex < n - 1:
            continue
        uncovered[vertex], offsets[n], missing = 0, edges, most - edges
        s, a = uncovered[0], starts[start, 1] - uncovered[0]
        if not exactly:
            if unit(stream, 1) < keep[min(missing, len(keep) - 1)]:
                return attempt, n
        elif n == 1:
            return attempt, n
        elif missing <= min(a, top_degree - s):
            total, scale = _inner_total(g, inverse, y, a, s)
            if unit(stream, 1) * ceilings[start] * total < _inner(degree, inverse, y, a, s, missing, scale):
                for vertex in range(1, n + 1):
                    offsets[vertex] += missing
                return attempt, n
    return last_try, MISSED
