"""Tries of the tilted sampler: walks down the table Z that draw each vertex's degrees.

`g`, `z` and `degree` are the stacked tables of `Tilts`, each a pair of mantissas and exponents, and `y`
is the number of one of them. `inverse` holds the inverse factorials. `words` and `powers` are empty
unless edges can repeat; a vertex then draws its number of children as in a DOAG, and its out-degree after.
"""

import numpy as np

from randdag_gui.base.arrays import Array
from randdag_gui.base.runtime.kernels import helper, kernel, native, subroutine
from randdag_gui.base.streams import derive, unit
from randdag_gui.counting.tilted.tilt_kernel import Pair, power_of_two

MISSED = -1
UNFILLED = -2

# Arguments are grouped in plain tuples, since the signature of a named tuple would need numba imported.
Tables = tuple[Pair, Pair, Pair, Pair, Array, Array, Array, Array, Pair, Pair]
"""`degree`, `inverse`, `g` and `z`; where each level starts in `z`; the number of the table at each value of
y, or −1; each table's number of values of s; a likely number of inner edges for each value of y and
each number of non-sources; `words` and `powers`."""
_TABLES = (
    "Tuple((Tuple((f8[:,::1], i4[:,::1])), Tuple((f8[::1], i4[::1])), Tuple((f8[:,:,::1], i4[:,:,::1])), "
    "Tuple((f8[:,::1], i4[:,::1])), i8[::1], i8[::1], i8[::1], i8[:,::1], "
    "Tuple((f8[:,::1], i4[:,::1])), Tuple((f8[:,::1], i4[:,::1]))))"
)

StartLaw = tuple[Array, Array, Array]
"""Where a try may begin: the rows (n, t, y, the first s or −1), their cumulative shares, their ceilings."""
_START_LAW = "Tuple((i8[:,::1], f8[::1], f8[::1]))"

EdgeGoal = tuple[int, bool, Array]
"""The most edges; whether there must be exactly so many; and, if not, the chance to keep a walk that is
d edges short, at index d (the last entry serves all further d)."""
_EDGE_GOAL = "Tuple((i8, b1, f8[::1]))"


@native(lambda index: np.uint64(index))
def _at(index: int) -> int:
    """Compiled, an unsigned index spares the test for a negative one."""
    return index


@helper
def margin(n: int) -> float:
    """A total times this is sure to exceed the sum of its terms, whatever their rounding."""
    return 1 + (n + 32) * 2.0**-51


@helper
def _ticket(stream: int, number: int) -> tuple[float, float]:
    """A uniform number in [0, 1) with 106 bits, as the sum of two floats."""
    return unit(stream, 2 * number), unit(stream, 2 * number + 1) * 2.0**-53


@helper
def _fraction(stream: int, number: int) -> float:
    """The same in one float, which keeps its precision when it is small."""
    high, low = _ticket(stream, number)
    return high + low


@helper
def _spend(high: float, low: float, chance: float) -> tuple[float, float]:
    """The ticket less the chance. What the subtraction rounds off is kept in the low part."""
    left = high - chance
    return left, low + ((high - left) - chance)


@helper
def _uncovering(g: Pair, z: Pair, y: int, below: int, t: int, s: int, scale: int) -> float:
    """The term s of Z(t), over 2**scale. The level under it starts at z[y, below]."""
    step, rest = (_at(y), _at(s), _at(t - s)), (_at(y), _at(below + t - s))
    return g[0][step] * z[0][rest] * power_of_two(int(g[1][step]) + int(z[1][rest]) - scale)


@helper
def _inner(degree: Pair, inverse: Pair, y: int, a: int, s: int, i: int, scale: int) -> float:
    """The term i of g(a, s)·s!/a!, over 2**scale."""
    p, inner, other = (_at(y), _at(s + i)), _at(i), _at(a - i)
    exponent = int(degree[1][p]) + int(inverse[1][inner] + inverse[1][other]) - scale
    return degree[0][p] * inverse[0][inner] * inverse[0][other] * power_of_two(exponent)


@helper
def _inner_total(g: Pair, inverse: Pair, y: int, a: int, s: int) -> tuple[float, int]:
    """The sum of those terms, and its scale."""
    step = (_at(y), _at(s), _at(a))
    total = g[0][step] * inverse[0][_at(a)] / inverse[0][_at(s)]
    return total, int(g[1][step]) + int(inverse[1][_at(a)] - inverse[1][_at(s)])


@helper
def _degree_chance(degree: Pair, words: Pair, powers: Pair, y: int, q: int, p: int) -> float:
    """The chance that a vertex with q children, which must be possible, has p edges."""
    lists, power, total = (_at(p), _at(q)), (_at(y), _at(p)), (_at(y), _at(q))
    exponent = int(words[1][lists]) + int(powers[1][power]) - int(degree[1][total])
    # The exponent of a zero term is arbitrary, and that of any other is at most 2.
    return words[0][lists] * powers[0][power] / degree[0][total] * power_of_two(min(exponent, 2))


@subroutine
def _draw_degrees(
    stream: int,
    first: int,
    n: int,
    most: int,
    offsets: Array,
    y: int,
    degree: Pair,
    words: Pair,
    powers: Pair,
) -> int:
    """Turn the offsets of the children into those of the edges, for the vertices from `first` on.

    Returns the number of edges, or MISSED if it passes `most` or a ticket falls in the margin.
    """
    longest, edges, children = len(words[0]) - 1, int(offsets[first]), int(offsets[first])
    shrink = 1 / margin(longest)
    for vertex in range(first, n - 1):
        q, children = int(offsets[vertex + 1]) - children, int(offsets[vertex + 1])
        high, low = _ticket(stream, 2 * n + vertex)  # past the tickets of the walk
        p, last = q - 1, min(longest, most - edges)
        while high >= -low and p < last:
            p += 1
            high, low = _spend(high, low, _degree_chance(degree, words, powers, y, q, p) * shrink)
        if high >= -low:
            return MISSED
        edges += p
        offsets[vertex + 1] = edges
    return edges


@kernel(f"i8(i8, i8, i8[::1], i8, {_TABLES})")
def repeat_edges(key: int, most: int, offsets: Array, y: int, tables: Tables) -> int:
    """`_draw_degrees` for a whole graph whose children are drawn already."""
    n = len(offsets) - 1
    offsets[n] = edges = _draw_degrees(key, 0, n, most, offsets, y, tables[0], tables[8], tables[9])
    return edges


@helper
def draw_start(stream: int, cumulative: Array) -> int:
    ticket, low, high = _fraction(stream, 0) * cumulative[-1], 0, len(cumulative) - 1
    while low < high:
        middle = (low + high) // 2
        low, high = (low, middle) if ticket < cumulative[middle] else (middle + 1, high)
    return low


@kernel(f"void(i8, i8, i8, f8[::1], f8[::1], {_TABLES})")
def first_steps(n: int, t: int, y: int, chances: Array, ceilings: Array, tables: Tables) -> None:
    """For each s: the chance that the first vertex uncovers s sources, and a bound on that of any i."""
    degree, inverse, g, z, rows, _, depths, _, _, _ = tables
    here = (y, rows[n] + t)
    for s in range(max(0, t - n + 2), min(t + 1, depths[y])):
        chances[s] = _uncovering(g, z, y, rows[n - 1], t, s, int(z[1][here])) / z[0][here]
        ceilings[s] = 1.0 if 0 < chances[s] <= 2.0**-10 else 0.0
        if chances[s] > 2.0**-10:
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
    degree, inverse, g, z, rows, places, depths, likely, words, powers = tables
    top_degree, longest = degree[0].shape[1] - 1, len(words[0]) - 1
    repeats = longest >= 0
    for attempt in range(first_try, last_try):
        stream = derive(key, attempt)
        start = draw_start(stream, cumulative)
        n, t, tilt = int(starts[start, 0]), int(starts[start, 1]), starts[start, 2]
        y = int(places[tilt])
        if y < 0:
            return attempt, UNFILLED
        edges, vertex, top_s, shrink = 0, 0, int(depths[y]) - 1, 1 / margin(len(uncovered))
        while vertex < n - 1:
            s = int(starts[start, 3])
            if vertex or s < 0:
                here, below = (_at(y), _at(rows[_at(n - vertex)] + t)), rows[_at(n - vertex - 1)]
                (high, low), part, scale = (
                    _ticket(stream, 2 * vertex + 2),
                    shrink / z[0][here],
                    int(z[1][here]),
                )
                s, last = max(0, t - n + vertex + 2) - 1, min(t, top_s)
                while high >= -low and s < last:
                    s += 1
                    high, low = _spend(high, low, _uncovering(g, z, y, below, t, s, scale) * part)
                if high >= -low:  # the ticket fell in the margin
                    break
            t -= s
            i = 0
            if vertex or not exactly:
                # Scan outwards from a likely number of inner edges, one up and one down.
                total, scale = _inner_total(g, inverse, y, t, s)
                (high, low), part, last = (
                    _ticket(stream, 2 * vertex + 3),
                    shrink / total,
                    min(t, top_degree - s),
                )
                up = min(int(likely[_at(tilt), _at(t)]), last)
                down = up - 1
                while high >= -low and (up <= last or down >= 0):
                    if up <= last:
                        i, up = up, up + 1
                        high, low = _spend(high, low, _inner(degree, inverse, y, t, s, i, scale) * part)
                    if high >= -low and down >= 0:
                        i, down = down, down - 1
                        high, low = _spend(high, low, _inner(degree, inverse, y, t, s, i, scale) * part)
                if high >= -low:
                    break
            edges += s + i
            if edges + t > most:
                break
            uncovered[_at(vertex)] = s
            vertex += 1
            offsets[_at(vertex)] = edges
        if vertex < n - 1:
            continue
        if repeats:  # apart from the loop above, which the other models spend their time in
            edges = _draw_degrees(stream, int(exactly), n, most, offsets, y, degree, words, powers)
            if edges == MISSED:
                continue
        uncovered[vertex], offsets[n], missing = 0, edges, most - edges
        s, a = uncovered[0], starts[start, 1] - uncovered[0]
        if not exactly:
            if _fraction(stream, 1) < keep[min(missing, len(keep) - 1)]:
                return attempt, n
        elif n == 1:
            return attempt, n
        elif missing <= (longest - s if repeats else min(a, top_degree - s)):
            total, scale = _inner_total(g, inverse, y, a, s)
            weight = 0.0
            for i in range(0 if repeats else missing, min(missing, a, top_degree - s) + 1):
                term = _inner(degree, inverse, y, a, s, i, scale)
                if repeats and term > 0:
                    term *= _degree_chance(degree, words, powers, y, s + i, s + missing)
                weight += term
            if _fraction(stream, 1) * ceilings[start] * total < weight:
                for vertex in range(1, n + 1):
                    offsets[vertex] += missing
                return attempt, n
    return last_try, MISSED
