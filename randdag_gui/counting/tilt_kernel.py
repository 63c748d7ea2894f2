"""The tilted weights g and Z, in floats of unlimited range.

A number is a mantissa in [0.5, 1) and an integer exponent, kept in two arrays. Sums first find the
largest exponent, then add the scaled terms. Both passes vectorise, and they use nothing but IEEE
products and sums in a fixed order, so every machine gets the same tables.
"""

import numpy as np

from randdag_gui.base.arrays import Array
from randdag_gui.base.kernels import helper, kernel

ZERO = -(2**30)
"""The exponent of zero."""
_NEGLIGIBLE = -80
"""A row of terms that are all this many binary places under an earlier term would change no sum."""


@helper
def power_of_two(exponent: int) -> float:
    """2**exponent, but at least 2**-200: that is as good as zero beside 1, and never subnormal."""
    return np.int64((max(exponent, -200) + 1023) << 52).view(np.float64)


@helper
def _normalise(mantissas: Array, exponents: Array) -> None:
    for j in range(len(mantissas)):
        value = mantissas[j]
        carry = int(np.float64(value).view(np.int64) >> 52) - 1022
        mantissas[j] = value * power_of_two(-carry)
        exponents[j] = exponents[j] + carry if value > 0 else ZERO


@kernel("void(i8, f8[::1], i4[::1], f8[::1], i4[::1], f8[::1], i4[::1])")
def fill_step_weights(
    s: int, degree_m: Array, degree_e: Array, inverse_m: Array, inverse_e: Array, g_m: Array, g_e: Array
) -> None:
    """g[a] = a!/s! · Σ_i degree[s + i] / (i!·(a − i)!), where inverse[j] = 1/j!."""
    size = len(g_m)
    terms = min(size, len(degree_m) - s)
    for a in range(size):
        g_m[a], g_e[a] = 0.0, ZERO
    matters = np.empty(terms, np.bool_)
    for i in range(terms):
        matters[i] = False
        if degree_m[s + i] > 0:
            exponent, top, lead = degree_e[s + i] + inverse_e[i], g_e[i:], np.int32(ZERO)
            for j in range(size - i):
                term = np.int32(exponent + inverse_e[j])
                lead, top[j] = max(lead, np.int32(term - top[j])), max(top[j], term)
            matters[i] = lead > _NEGLIGIBLE
    for i in range(terms):
        if matters[i]:
            mantissa, exponent = degree_m[s + i] * inverse_m[i], degree_e[s + i] + inverse_e[i]
            total, top = g_m[i:], g_e[i:]
            for j in range(size - i):
                total[j] += mantissa * inverse_m[j] * power_of_two(exponent + inverse_e[j] - top[j])
    for a in range(size):
        g_m[a] *= inverse_m[s] / inverse_m[a]
        g_e[a] += inverse_e[s] - inverse_e[a]
    _normalise(g_m, g_e)


@kernel("void(i8, i8, i8, f8[:,::1], i4[:,::1], i8[::1], f8[::1], i4[::1])")
def fill_levels(
    first: int, last: int, width: int, g_m: Array, g_e: Array, rows: Array, z_m: Array, z_e: Array
) -> None:
    """Z_n(t) = Σ_s g[s, t − s]·Z_{n−1}(t − s), for first ≤ n < last. Z_n starts at z[rows[n]]."""
    matters = np.empty(len(g_m), np.bool_)
    for n in range(first, last):
        size, known = min(n, width), min(n - 1, width)
        old_m, old_e = z_m[rows[n - 1] : rows[n - 1] + known], z_e[rows[n - 1] : rows[n - 1] + known]
        new_m, new_e = z_m[rows[n] : rows[n] + size], z_e[rows[n] : rows[n] + size]
        for t in range(size):
            new_m[t], new_e[t] = 0.0, ZERO
        for s in range(min(size, len(g_m))):
            top, step_e, lead = new_e[s:], g_e[s], np.int32(ZERO)
            for a in range(min(known, size - s)):
                term = max(np.int32(step_e[a] + old_e[a]), np.int32(ZERO))
                lead, top[a] = max(lead, np.int32(term - top[a])), max(top[a], term)
            matters[s] = lead > _NEGLIGIBLE
        for s in range(min(size, len(g_m))):
            if matters[s]:
                total, top, step_m, step_e = new_m[s:], new_e[s:], g_m[s], g_e[s]
                for a in range(min(known, size - s)):
                    total[a] += step_m[a] * old_m[a] * power_of_two(step_e[a] + old_e[a] - top[a])
        _normalise(new_m, new_e)
