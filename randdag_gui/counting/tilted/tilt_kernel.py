"""The tilted weights g and Z, in floats of unlimited range.

A number is a mantissa in [0.5, 1) and an integer exponent, kept in two arrays. Sums first find the
largest exponent, then add the scaled terms. They use nothing but IEEE products and sums in a fixed order,
so every machine gets the same tables, and so does NumPy, which fills the small ones.

A cell of Z leaves out the terms of large s. They are all weighed once, in the first cell of each column t,
and `_shares_fall` checks at every later level that their share has not grown.
"""

import math

import numpy as np

from randdag_gui.base.arrays import Array
from randdag_gui.base.progress import checkpoint
from randdag_gui.base.runtime.kernels import helper, kernel, native

Pair = tuple[Array, Array]
"""Mantissas and exponents. A plain tuple, since the signature of a named one would need numba imported."""
_ROW = "Tuple((f8[::1], i4[::1]))"
_ROWS = "Tuple((f8[:,::1], i4[:,::1]))"

ZERO = -(2**30)
"""The exponent of zero. Every other exponent must be smaller in size."""
LEAST_DEPTH = 12
"""The terms with s under this are never left out."""
UNPROVED = -1
_BLOCK = 1024
_WORDS_A_BLOCK = 2**15


def _power_from_bits(exponent):  # type: ignore[no-untyped-def]
    return np.int64((max(exponent, -200) + 1023) << 52).view(np.float64)


@native(_power_from_bits)
def power_of_two(exponent: int) -> float:
    """2**exponent, but at least 2**-200: that is as good as zero beside 1, and never subnormal."""
    return math.ldexp(1.0, max(int(exponent), -200))


@helper
def _normalise(mantissas: Array, exponents: Array) -> None:
    for j in range(len(mantissas)):
        value = mantissas[j]
        carry = int(np.float64(value).view(np.int64) >> 52) - 1022
        mantissas[j] = value * power_of_two(-carry)
        exponents[j] = exponents[j] + carry if value > 0 else ZERO


@helper
def _step_weights(t: int, degree: Pair, inverse: Pair, sums: Pair, steps: Pair) -> None:
    """steps[s] = g(t − s, s) for every s. It is called for t = 0, 1, 2 and so on.

    h(a, s) = s!·g(a, s) = Σ_i C(a, i)·degree[s + i] obeys Pascal's rule, h(a, s) = h(a − 1, s) +
    h(a − 1, s + 1). `sums` holds h(t − s, s) from one call to the next.
    """
    sum_m, sum_e = sums
    size = min(t + 1, len(sum_m))
    if t < len(sum_m):
        sum_m[t], sum_e[t] = degree[0][t], degree[1][t]
    mantissa, exponent = sum_m[size - 1], sum_e[size - 1]
    for back in range(2, size + 1):
        s = np.uint64(size - back)
        top = max(exponent, sum_e[s])
        mantissa = mantissa * power_of_two(exponent - top) + sum_m[s] * power_of_two(sum_e[s] - top)
        sum_m[s], sum_e[s], exponent = mantissa, top, top
    _normalise(sum_m[:size], sum_e[:size])
    for j in range(size):
        steps[0][j], steps[1][j] = sum_m[j] * inverse[0][j], sum_e[j] + inverse[1][j]
    _normalise(steps[0][:size], steps[1][:size])


@helper
def _needed_depth(t: int, steps: Pair, old: Pair, tolerance: float) -> int:
    """How many terms the cell Z_{t+1}(t) needs, for the rest to be under `tolerance` times its largest."""
    size, top = min(t + 1, len(steps[0])), ZERO
    for s in range(1, size):
        top = max(top, steps[1][s] + old[1][np.uint64(t - s)])
    if top < ZERO // 2:
        return size
    end = 0
    for s in range(1, size):
        end = max(end, s + 1 if steps[1][s] + old[1][np.uint64(t - s)] > top - 100 else 0)
    tail, size = (size - end) * 2.0**-100, end
    for back in range(1, size):
        s, a = np.uint64(size - back), np.uint64(t - size + back)  # type: ignore[assignment]
        tail += steps[0][s] * old[0][a] * power_of_two(steps[1][s] + old[1][a] - top)
        if tail > tolerance / 4:  # the term with the top exponent is at least a quarter
            return size - back + 1
    return 0


@helper
def _shares_fall(old: Pair, new: Pair, growth: Array, scratch: Array, first: int) -> bool:
    """Whether no term left out of a column t ≥ first has gained on its cell since the level before.

    The term s has grown as Z(t − s) did one level earlier. `growth` keeps, for each t, the most that any
    Z(a) with a ≤ t has just grown, as a broken line through the points (2**e, e), which keeps the order.
    """
    known, failures = len(old[0]), 0
    for t in range(known):
        ratio = new[0][t] / old[0][t]
        rise = new[1][t] - old[1][t] + (ratio - 1 if ratio >= 1 else 2 * ratio - 2)
        scratch[t] = rise if new[0][t] > 0 else -np.inf
    later, earlier = scratch[first:known], growth[first - LEAST_DEPTH :]
    for t in range(len(later)):
        failures += earlier[t] > later[t] + 2.0**-20
    most = -np.inf
    for t in range(known):
        most = scratch[t] if scratch[t] > most else most
        growth[t] = most
    return failures == 0


@helper
def _add_terms(g: Pair, depth: int, old: Pair, new: Pair) -> None:
    """new[t] = Σ g[s, t − s]·old[t − s] over s < depth, in blocks of t that stay in the cache."""
    (step_m, step_e), (old_m, old_e), (total, top) = g, old, new
    for low in range(0, len(total), _BLOCK):
        high = min(low + _BLOCK, len(total))
        total[low:high], top[low:high] = 0.0, ZERO
        for s in range(min(high, depth)):
            for j in range(max(low - s, 0), min(high - s, len(old_m))):
                a, t = np.uint64(j), np.uint64(j + s)
                top[t] = max(top[t], np.int32(step_e[s, a] + old_e[a]))
        for s in range(min(high, depth)):
            for j in range(max(low - s, 0), min(high - s, len(old_m))):
                a, t = np.uint64(j), np.uint64(j + s)
                gap = np.int32(max(np.int32(step_e[s, a] + old_e[a]), np.int32(top[t] - 200)) - top[t])
                total[t] += step_m[s, a] * old_m[a] * np.int64((gap + 1023) << 52).view(np.float64)
    _normalise(new[0], new[1])


@kernel(f"i8(i8, i8, f8, {_ROW}, {_ROW}, {_ROW}, f8[::1], i8[::1], {_ROWS}, i8[::1], {_ROW})")
def fill_levels(
    first: int,
    last: int,
    tolerance: float,
    degree: Pair,
    inverse: Pair,
    sums: Pair,
    growth: Array,
    pruning: Array,
    g: Pair,
    rows: Array,
    z: Pair,
) -> int:
    """Z_n(t) = Σ_s g[s, t − s]·Z_{n−1}(t − s) for first ≤ n < last, and g as far as these need it.

    Z_n starts at z[rows[n]]. What a cell leaves out is under twice `tolerance` times the cell; if that
    cannot be shown, or `g` has too few rows, the result is UNPROVED, and else 0. `sums`, `growth` and
    `pruning` (the number of terms, and the first column that leaves any out) pass from call to call.
    """
    width = g[0].shape[1]
    steps, scratch = (np.empty_like(sums[0]), np.empty_like(sums[1])), np.empty(width)
    for n in range(first, last):
        t, below, here = n - 1, rows[n - 1], rows[n]
        old = z[0][below : below + min(t, width)], z[1][below : below + min(t, width)]
        new = z[0][here : here + min(n, width)], z[1][here : here + min(n, width)]
        if t < width:
            size = min(n, len(sums[0]))
            _step_weights(t, degree, inverse, sums, steps)
            for s in range(min(size, len(g[0]))):
                g[0][s, t - s], g[1][s, t - s] = steps[0][s], steps[1][s]
            if size > pruning[0]:
                pruning[0] = max(pruning[0], _needed_depth(t, steps, old, tolerance))
            if size > pruning[0]:
                pruning[1] = min(pruning[1], t)
        if pruning[0] > len(g[0]):
            return UNPROVED
        if n == 1:
            new[0][0], new[1][0] = 0.5, 1
            continue
        _add_terms(g, pruning[0], old, new)
        if pruning[0] < len(sums[0]) and not _shares_fall(old, new, growth, scratch, pruning[1]):
            return UNPROVED
    return 0


def _scaled(mantissas: Array, gaps: Array) -> Array:
    return mantissas * ((np.maximum(gaps, -200) + 1023) << 52).view(np.float64)


def _normalised(mantissas: Array, exponents: Array) -> Pair:
    mantissas, carries = np.frexp(mantissas)
    return mantissas, np.where(mantissas > 0, exponents + carries, ZERO)


def fill_with_numpy(levels: int, degree: Pair, inverse: Pair, g: Pair, rows: Array, z: Pair) -> None:
    """What `fill_levels` gives when it leaves nothing out, bit for bit, with no compiler."""
    depth, width = g[0].shape
    sum_m, sum_e = np.append(degree[0], 0.0), np.append(degree[1], ZERO).astype(np.int64)
    for a in range(width):
        g[0][:, a], g[1][:, a] = sum_m[:-1], sum_e[:-1]
        top = np.maximum(sum_e[:-1], sum_e[1:])
        total = _scaled(sum_m[:-1], sum_e[:-1] - top) + _scaled(sum_m[1:], sum_e[1:] - top)
        sum_m[:-1], sum_e[:-1] = _normalised(total, top)
    g[0][:], g[1][:] = _normalised(g[0] * inverse[0][:depth, None], g[1] + inverse[1][:depth, None])
    # Indexed by s and t. A spare column of zeros keeps NumPy's sums in the order of s when t has one value.
    s = np.arange(depth)[:, None]
    rest = np.arange(width + 1) - s
    step_m, step_e = g[0][s, rest % width], g[1][s, rest % width]
    rest[(rest < 0) | (rest + s == width)] = width
    old_m, old_e = np.zeros(width + 1), np.full(width + 1, 2 * ZERO, np.int64)
    old_m[0], old_e[0] = z[0][rows[1]], z[1][rows[1]] = 0.5, 1
    for n in range(2, levels + 1):
        size = min(n, width)
        used, cells = np.s_[:size, : size + 1], slice(rows[n], rows[n] + size)
        exponents = step_e[used] + old_e[rest[used]]
        top = np.maximum(exponents.max(axis=0), ZERO)
        total = _scaled(step_m[used] * old_m[rest[used]], exponents - top).sum(axis=0)
        old_m[:size], old_e[:size] = z[0][cells], z[1][cells] = _normalised(total[:size], top[:size])


def count_words(longest: int, letters: int) -> Pair:
    """At [p, q], for p ≤ longest and q ≤ letters: the number of words of length p that use all q letters."""
    mantissas = np.zeros((longest + 1, letters + 1))
    exponents = np.full(mantissas.shape, ZERO, np.int32)
    mantissas[0, 0], exponents[0, 0] = 0.5, 1
    q = np.arange(1.0, letters + 1)
    for p in range(1, longest + 1):
        checkpoint()
        old_m, old_e = mantissas[p - 1], exponents[p - 1].astype(np.int64)
        top = np.maximum(old_e[1:], old_e[:-1])
        # The last letter is one of q, and it has occurred before or it has not.
        total = _scaled(old_m[1:], old_e[1:] - top) + _scaled(old_m[:-1], old_e[:-1] - top)
        mantissas[p, 1:], exponents[p, 1:] = _normalised(q * total, top)
    return mantissas, exponents


def weights_by_children(words: Pair, powers: Pair, count: int) -> Pair:
    """Σ_p powers[p]·words[p, q] for each q < count, in blocks of p that stay in the cache."""
    total, top = np.zeros(count), np.full(count, ZERO, np.int64)
    allowed, step = np.flatnonzero(powers[0]), 1 + _WORDS_A_BLOCK // count
    for first in range(0, len(allowed), step):
        checkpoint()
        p = allowed[first : first + step]
        exponents = words[1][p, :count] + powers[1][p, None].astype(np.int64)
        terms = words[0][p, :count] * powers[0][p, None]
        exponents[terms == 0] = ZERO
        new_top = np.maximum(top, exponents.max(axis=0))
        total, top = _scaled(total, top - new_top) + _scaled(terms, exponents - new_top).sum(axis=0), new_top
    return _normalised(total, top)
