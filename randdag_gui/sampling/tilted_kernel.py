"""Tries of the tilted sampler: walks down the table Z that draw each vertex's degrees."""

import numpy as np

from randdag_gui.base.arrays import Array
from randdag_gui.base.kernels import helper, kernel
from randdag_gui.base.streams import derive, unit
from randdag_gui.counting.tilt_kernel import power_of_two

MISSED = -1
OTHER_TABLE = -2

_WIDE = "f8[::1], i4[::1]"


@helper
def draw_start(stream: int, cumulative: Array) -> int:
    return int(np.searchsorted(cumulative[:-1], unit(stream, 0) * cumulative[-1], side="right"))


@kernel(
    "UniTuple(i8, 2)(i8, i8, i8, i8[::1], i8[::1], f8[::1], i8[:,::1], i8, f8[::1], f8, "
    f"i8, {_WIDE}, {_WIDE}, f8[:,::1], i4[:,::1], i8[::1], {_WIDE}, i8[::1])"
)
def walk(
    key: int,
    first_try: int,
    last_try: int,
    offsets: Array,
    uncovered: Array,
    cumulative: Array,
    starts: Array,
    most: int,
    keep: Array,
    keep_rest: float,
    table: int,
    degree_m: Array,
    degree_e: Array,
    inverse_m: Array,
    inverse_e: Array,
    g_m: Array,
    g_e: Array,
    rows: Array,
    z_m: Array,
    z_e: Array,
    likely: Array,
) -> tuple[int, int]:
    """Try until a walk is kept, and return (its try, its n) with `offsets` and `uncovered` filled.

    A try draws a row (n, t, table) of `starts` by `cumulative`. A walk with `most` − d edges is kept with
    probability keep[d], or `keep_rest` past that array. Returns (try, OTHER_TABLE) when that try needs
    another table, and (last_try, MISSED) when the tries run out.
    """
    for attempt in range(first_try, last_try):
        stream = derive(key, attempt)
        start = draw_start(stream, cumulative)
        n, t = starts[start, 0], starts[start, 1]
        if starts[start, 2] != table:
            return attempt, OTHER_TABLE
        edges, vertex = 0, 0
        while vertex < n - 1:
            level = n - vertex
            here, below = rows[level] + t, rows[level - 1]
            ticket, scale = unit(stream, 2 * vertex + 2) * z_m[here], z_e[here]
            s, last = max(0, t - level + 2), min(t, len(g_m) - 1)
            while s <= last:
                a = t - s
                ticket -= g_m[s, a] * z_m[below + a] * power_of_two(g_e[s, a] + z_e[below + a] - scale)
                if ticket < 0:
                    break
                s += 1
            if s > last:  # rounding left the ticket unspent
                break
            t -= s

            # Scan outwards from a likely number of inner edges: up one, down one.
            ticket = unit(stream, 2 * vertex + 3) * g_m[s, t] * inverse_m[t] / inverse_m[s]
            scale = g_e[s, t] + inverse_e[t] - inverse_e[s]
            last = min(t, len(degree_m) - 1 - s)
            up = min(likely[t], last)
            down, i = up - 1, -1
            while ticket >= 0 and (up <= last or down >= 0):
                if up <= last and (down < 0 or i != up - 1):
                    i, up = up, up + 1
                else:
                    i, down = down, down - 1
                exponent = degree_e[s + i] + inverse_e[i] + inverse_e[t - i] - scale
                ticket -= degree_m[s + i] * inverse_m[i] * inverse_m[t - i] * power_of_two(exponent)
            edges += s + i
            if ticket >= 0 or edges + t > most:
                break
            uncovered[vertex] = s
            vertex += 1
            offsets[vertex] = edges
        if vertex == n - 1:
            deficit = most - edges
            if unit(stream, 1) < (keep[deficit] if deficit < len(keep) else keep_rest):
                uncovered[vertex], offsets[n] = 0, edges
                return attempt, n
    return last_try, MISSED
