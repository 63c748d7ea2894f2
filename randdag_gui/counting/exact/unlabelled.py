"""Unlabelled DAGs by Burnside's lemma (Robinson, equations 12, 13, 20, 24 and 25).

N(σ) counts the labelled DAGs that a permutation of cycle type σ fixes. By inclusion and exclusion over
the cycles τ that consist of sources, with ν the other cycles,

    N(σ) = Σ_{τ ≠ ∅} (−1)^(|τ|+1) · (ways to choose τ) · links(τ, ν) · N(ν),

where links is the product of (1 + y^lcm(a, b))^gcd(a, b) over the cycles a of τ and b of ν. The table
holds N(σ)·n!/z_σ, which makes the number of ways a plain binomial.
"""

import functools
import math
from collections import defaultdict
from collections.abc import Iterator
from fractions import Fraction

import gmpy2

from randdag_gui.base.progress import checkpoint
from randdag_gui.counting.cost import Cost
from randdag_gui.counting.exact.cycle_types import (
    CycleType,
    cycle_types,
    partition_numbers,
    permutations_of_type,
)
from randdag_gui.counting.exact.polynomials import Polynomials
from randdag_gui.specs.spec import Spec

_LARGEST_ESTIMATE = 120


def _coefficient_bound(n: int, m: int) -> int:
    pairs = math.comb(n, 2)
    return math.factorial(n) * math.comb(pairs, min(m, pairs // 2))


def cost(spec: Spec) -> Cost:
    n = min(spec.max_n, _LARGEST_ESTIMATE)
    types = partition_numbers(n)
    pairs = sum(types[a] * types[b] for a in range(1, n + 1) for b in range(n + 1 - a))
    bits = 100 if spec.m is None else _coefficient_bound(n, spec.m).bit_length() * min(spec.m + 1, n * n / 2)
    passes = 1 if spec.k is None else 1.6 if spec.n else 5  # counting by sources goes over the pairs again
    return Cost(passes * pairs * (7e-7 + bits**1.4 * 2e-11), sum(types) * (400 + bits / 2))


class CycleIndex:
    """The terms of Z(A) up to weight n, as polynomials in y up to degree m, or at y = 1."""

    def __init__(self, n: int, m: int | None) -> None:
        self.n = n
        self.ring = Polynomials(m, 0 if m is None else _coefficient_bound(n, m))
        self.types = [list(cycle_types(size)) for size in range(n + 1)]
        # A type's code holds its number of cycles of each length in a byte, so codes add as types merge.
        self._codes = [[self._code(cycles) for cycles in types] for types in self.types]
        self._orbits = {
            (a, b): self.ring.power(1 + self.ring.monomial(math.lcm(a, b)), math.gcd(a, b))
            for a in range(1, n)
            for b in range(1, n + 1 - a)
        }
        self._permutations = functools.cache(permutations_of_type)
        self._terms: dict[int, int] = defaultdict(int, {0: gmpy2.mpz(1)})
        numbers = partition_numbers(n)
        work = [numbers[size] * sum(numbers[: n - size + 1]) for size in range(n)]
        for size in range(n):
            checkpoint("Summing over the symmetries", sum(work[:size]) / sum(work))
            for code in self._codes[size]:
                self._terms[code] = self.ring.cut(self._terms[code])
            for sources, products in self._extensions(size, n - size):
                self._spread(self._terms, sources, size, products, (-1) ** (len(sources) + 1))
        self.nbytes = len(self._terms) * (400 + self._terms[n].bit_length() // 8)

    @staticmethod
    def _code(cycles: CycleType) -> int:
        return sum(1 << 8 * (length - 1) for length in cycles)

    def links(self, tails: CycleType, heads: CycleType) -> int:
        """The sets of edges from some cycles to others that the permutation fixes."""
        product = gmpy2.mpz(1)
        for a in tails:
            for b in heads:
                product = self.ring.times(product, self._orbits[a, b])
        return product

    def _extensions(self, size: int, room: int) -> Iterator[tuple[CycleType, list[int]]]:
        """Each τ of weight up to `room`, with links(τ, ν)·term(ν) for every ν of this size."""
        factors = {}
        for length in range(1, room + 1):
            checkpoint()
            factors[length] = [self.links((length,), cycles) for cycles in self.types[size]]
        times = self.ring.times if self.ring.bits else gmpy2.mul
        stack: list[tuple[CycleType, list[int]]] = [((), [self._terms[code] for code in self._codes[size]])]
        while stack:
            cycles, products = stack.pop()
            for length in range(1, min(room - sum(cycles), cycles[-1] if cycles else room) + 1):
                checkpoint()
                stack.append(((*cycles, length), list(map(times, products, factors[length]))))
                yield stack[-1]

    def _ways(self, sources: CycleType, size: int) -> int:
        return self._permutations(sources) * math.comb(sum(sources) + size, size)

    def _spread(
        self, terms: dict[int, int], sources: CycleType, size: int, products: list[int], factor: int
    ) -> None:
        factor, shift = gmpy2.mpz(factor * self._ways(sources, size)), self._code(sources)
        for code, product in zip(self._codes[size], products, strict=True):
            terms[code + shift] += factor * product

    def term(self, cycles: CycleType) -> int:
        return self.ring.cut(self._terms[self._code(cycles)])

    def fixed(self, cycles: CycleType) -> int:
        """N(σ)."""
        return self.term(cycles) // permutations_of_type(cycles)

    def _whole_extensions(self, n: int, least: int = 1) -> Iterator[tuple[CycleType, int, list[int]]]:
        for size in range(n - least + 1):
            checkpoint("Counting by sources", size / n)
            yield from (
                (tau, size, products)
                for tau, products in self._extensions(size, n - size)
                if sum(tau) == n - size
            )

    def terms(self, n: int, k: int | None) -> list[int]:
        """For each type of weight n, its term among the DAGs with k sources (equation 20)."""
        if k is None:
            return [self.term(cycles) for cycles in self.types[n]]
        terms: dict[int, int] = defaultdict(int)
        for sources, size, products in self._whole_extensions(n, k):
            self._spread(terms, sources, size, products, _source_signs(sources)[k])
        return [self.ring.cut(gmpy2.mpz(terms[code])) for code in self._codes[n]]

    def counts(self, n: int, k: int | None = None) -> list[int]:
        """The number of unlabelled DAGs on n vertices, by edges."""
        return self.ring.coefficients(self.ring.cut(sum(self.terms(n, k))) // math.factorial(n))

    def counts_by_sources(self, n: int) -> dict[int, list[int]]:
        totals = [gmpy2.mpz(0)] * (n + 1)
        for sources, size, products in self._whole_extensions(n):
            total = sum(products) * self._ways(sources, size)
            for k, sign in enumerate(_source_signs(sources)):
                totals[k] += sign * total
        return {
            k: self.ring.coefficients(self.ring.cut(totals[k]) // math.factorial(n)) for k in range(1, n + 1)
        }

    def coefficients(self, n: int) -> dict[CycleType, Fraction]:
        """The terms of weight n of Z(A), as in Robinson's Table 1."""
        return {
            cycles: Fraction(int(self.term(cycles)), math.factorial(n)) for cycles in reversed(self.types[n])
        }


@functools.lru_cache(maxsize=100_000)
def _source_signs(cycles: CycleType) -> list[int]:
    """The coefficients of ∏ (u^length − 1): each marked cycle is counted among the sources, or cancels."""
    signs = [1]
    for length in cycles:
        padding = [0] * length
        signs = [high - low for high, low in zip(padding + signs, signs + padding, strict=True)]
    return signs


def count(spec: Spec, index: CycleIndex) -> int:
    sizes = [n for n in spec.sizes if spec.non_source_counts(n)]
    return int(sum(index.counts(n, spec.k)[-1] for n in sizes))
