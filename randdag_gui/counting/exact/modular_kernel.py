"""One level of the counting recurrence, modulo primes, in doubles.

With D = T/t!, let K_0 = D_{n−1} and K_p(u) = (u + 1)·y·K_{p−1}(u + 1) + K_{p−1}(u), where y marks an edge
off the staircase. Then D_n(t) = Σ_p φ(p)·K_p(t − p). Every multiplier is below n, so the primes can be
nearly as long as a double's mantissa, and K can overwrite the old level.
"""

import numpy as np

from randdag_gui.base.arrays import Array
from randdag_gui.base.runtime.kernels import kernel


@kernel("void(f8[:,::1], f8[:,::1], f8[::1], f8[::1], i8, i8, i8[::1], i8[::1], b1[::1], b1)", fused=True)
def advance(
    old: Array,
    new: Array,
    primes: Array,
    inverses: Array,
    lanes: int,
    shift: int,
    starts: Array,
    stops: Array,
    allowed: Array,
    divides: bool,
) -> None:
    """Fill the excesses starts[t] to stops[t] − 1 of each new[t], with zeros after them, and spoil `old`.

    An excess takes `lanes` columns, and column c works modulo primes[c]. Multiplying by y moves `shift`
    columns on, and that many columns of zeros come first.
    If `divides`, φ(p) is P!/p! for the last p = P of `allowed`, by Horner's rule.
    """
    for t in range(len(starts)):
        a, b = shift + lanes * starts[t], shift + lanes * stops[t]
        spoilt = b
        for later in range(t, min(t + len(allowed), len(stops))):
            spoilt = max(spoilt, shift + lanes * stops[later])
        beyond = new[t, b:spoilt]
        for c in range(len(beyond)):
            beyond[c] = 0.0
        if a >= b:
            continue
        total, q, inverse, first = new[t, a:b], primes[a:b], inverses[a:b], old[t, a:b]
        keep = 1.0 if allowed[0] else 0.0
        for c in range(b - a):
            total[c] = keep * first[c]
        for p in range(1, len(allowed)):
            if p > t:
                if not divides:
                    break
                for c in range(b - a):
                    x = total[c] * p
                    total[c] = x - q[c] * np.rint(x * inverse[c])
                continue
            row, above = old[t - p, a:b], old[t - p + 1, a - shift : b - shift]
            factor, keep = float(t - p + 1), 1.0 if allowed[p] else 0.0
            if divides:
                for c in range(b - a):
                    x = factor * above[c] + row[c]
                    x -= q[c] * np.rint(x * inverse[c])
                    row[c] = x
                    x = total[c] * p + keep * x
                    total[c] = x - q[c] * np.rint(x * inverse[c])
            else:
                for c in range(b - a):
                    x = factor * above[c] + row[c]
                    x -= q[c] * np.rint(x * inverse[c])
                    row[c] = x
                    total[c] += keep * x
        if not divides:
            for c in range(b - a):
                total[c] -= q[c] * np.rint(total[c] * inverse[c])


@kernel("void(f8[:,::1], f8[:,::1], f8[::1], f8[::1], i8, i8, i8, b1[::1], b1, f8)", fused=True)
def advance_with_repeats(
    old: Array,
    new: Array,
    primes: Array,
    inverses: Array,
    shift: int,
    rows: int,
    columns: int,
    allowed: Array,
    is_open: bool,
    own_factor: float,
) -> None:
    """As `advance`, for the first rows and columns, with K_p(t) = t·y·K_{p−1}(t) + K_{p−1}(t − 1).

    D_n is `own_factor`·K_0, plus K_p for each allowed p > 0. If `is_open`, the last p of `allowed` is
    allowed, and so are all the degrees past it.
    """
    q, inverse = primes[shift : shift + columns], inverses[shift : shift + columns]
    longer = np.empty(columns)
    for t in range(rows):
        total, row = new[t, shift : shift + columns], old[t, shift : shift + columns]
        for c in range(columns):
            x = own_factor * row[c]
            total[c] = x - q[c] * np.rint(x * inverse[c])
    for p in range(1, len(allowed)):
        for t in range(rows - 1, 0, -1):
            total, row = new[t, shift : shift + columns], old[t, shift : shift + columns]
            inner, fewer = old[t, :columns], old[t - 1, shift : shift + columns]
            for c in range(columns):
                x = t * inner[c] + fewer[c]
                longer[c] = x - q[c] * np.rint(x * inverse[c])
            keep = 1.0 if allowed[p] else 0.0
            for c in range(columns):
                row[c] = longer[c]
                x = total[c] + keep * longer[c]
                total[c] = x - q[c] * np.rint(x * inverse[c])
        for c in range(shift, shift + columns):
            old[0, c] = 0.0
    if not is_open:
        return
    # Solve S = K_p + t·y·S + S(t − 1) in place. All of S but K_p itself is still to be added.
    for t in range(1, rows):
        total, row = new[t, shift : shift + columns], old[t, shift : shift + columns]
        inner, fewer = old[t, :columns], old[t - 1, shift : shift + columns]
        for c in range(columns):
            x = t * inner[c] + fewer[c]
            more = x - q[c] * np.rint(x * inverse[c])
            x = row[c] + more
            row[c] = x - q[c] * np.rint(x * inverse[c])
            x = total[c] + more
            total[c] = x - q[c] * np.rint(x * inverse[c])
