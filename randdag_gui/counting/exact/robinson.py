"""Robinson's recurrences for labelled DAGs with no constraint on the out-degrees.

By inclusion and exclusion over the sets of sources (his equation 8), with w = 1 + y marking the edges:

    a_n = Σ_{s ≥ 1} (−1)^(s+1) · C(n, s) · w^(s(n−s)) · a_{n−s}

With m free, w is 2. Otherwise it is a large power of 2, so that one long integer holds the polynomial.
"""

import math
from dataclasses import replace

import gmpy2

from randdag_gui.base.progress import checkpoint
from randdag_gui.counting.cost import Cost
from randdag_gui.graph.models import Model
from randdag_gui.specs.degrees import Degrees
from randdag_gui.specs.spec import Spec


def _equivalent(spec: Spec) -> Spec:
    """Reversing the edges turns one sink into one source."""
    low, high = spec.degrees.runs[0]
    only_one_sink = spec.k is None and low == 1 and high >= spec.max_t
    return replace(spec, k=1, degrees=Degrees()) if only_one_sink else spec


def applies(spec: Spec) -> bool:
    return spec.model is Model.LABELLED and spec.n is not None and _equivalent(spec).unrestricted


def _bits(spec: Spec) -> int:
    """log2 of w. A coefficient of the polynomial is under n!·8^n in absolute value."""
    return 1 if spec.m is None else gmpy2.fac(spec.max_n).bit_length() + 3 * spec.max_n + 1


def cost(spec: Spec) -> Cost:
    n = spec.max_n
    longest = n * n / 16 * _bits(spec)
    return Cost(n * n / 2 * (1e-6 + longest * (8e-11 + n * 5e-13)), longest * (n / 3 + 8))


def _marked(counts: list[int], n: int, s: int, bits: int) -> int:
    """The DAGs on n vertices with s of their sources marked."""
    checkpoint()
    return gmpy2.comb(n, s) * counts[n - s] << bits * s * (n - s)


def count(spec: Spec) -> int:
    spec = _equivalent(spec)
    n, k, bits = spec.max_n, spec.k, _bits(spec)
    counts = [gmpy2.mpz(1)]
    for size in range(1, n + 1):
        checkpoint("Counting", (size / n) ** 4)
        counts.append(-sum((-1) ** s * _marked(counts, size, s, bits) for s in range(1, size + 1)))
    total = counts[n]
    if k is not None:
        total = sum((-1) ** (s - k) * gmpy2.comb(s, k) * _marked(counts, n, s, bits) for s in range(k, n + 1))
    if spec.m is None:
        return int(total)
    half, powers = gmpy2.mpz(1) << (bits - 1), math.comb(n, 2) + 1
    shifted = gmpy2.unpack(total + gmpy2.pack([half] * powers, bits), bits)  # no negative digits
    answer, binomial = 0, gmpy2.mpz(1)
    for power in range(spec.m, powers):
        checkpoint()
        answer += (shifted[power] - half) * binomial
        binomial = binomial * (power + 1) // (power + 1 - spec.m)
    return int(answer)


def by_layers(most: int) -> list[list[int]]:
    """[n][k]: the labelled DAGs with k sources, for all n up to `most`, by his equation 4."""
    table = [[1]]
    for n in range(1, most + 1):
        row = [0]
        for k in range(1, n + 1):
            checkpoint()
            # Each of the s sources of the rest needs a parent among the k; its other vertices are free.
            terms = enumerate(table[n - k])
            row.append(math.comb(n, k) * sum((2**k - 1) ** s * rest << k * (n - k - s) for s, rest in terms))
        table.append(row)
    return table
