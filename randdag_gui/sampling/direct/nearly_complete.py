"""Families a few edges short of the most, in the models that are counted as weighted DOAGs.

The recurrence is the recursive method's, indexed by the missing edges. Few states can be reached: s
vertices that become sources together have no edge between them, which uses up s(s − 1)/2 missing edges.
"""

import math
import random
from collections.abc import Iterator
from typing import Any

import gmpy2
import numpy as np

from randdag_gui.base.arrays import offsets_of
from randdag_gui.base.progress import checkpoint
from randdag_gui.counting.cost import Cost
from randdag_gui.sampling.assembly import assemble
from randdag_gui.sampling.direct.construction import Construction, Paths, rough_product_cost
from randdag_gui.sampling.sampler import Edges
from randdag_gui.specs.spec import Spec

_MOST_MISSING = 200

_State = tuple[int, int, int]
"""The vertices, the sources, and how many edges are missing from the most that these allow."""


def missing_edges(spec: Spec) -> int | None:
    """How many edges short of the most for its n and k a family is. None if n or m is free, if edges
    repeat, or if the family is connected and that many missing edges could cut a graph in two."""
    if spec.n is None or spec.m is None or spec.model.repeats_edges:
        return None
    k = spec.k or 1
    missing = math.comb(spec.n, 2) - math.comb(k, 2) - spec.m
    return None if missing < 0 or (spec.needs_connecting and missing >= spec.n - k) else missing


def source_counts(spec: Spec, missing: int) -> Iterator[tuple[int, int]]:
    """Each possible number of sources, with the edges that are then missing from its most."""
    if spec.k is not None:
        yield spec.k, missing
        return
    for k in range(1, spec.max_n + 1):
        if math.comb(k, 2) > missing:
            return
        yield k, missing - math.comb(k, 2)


class NearlyComplete(Construction):
    """DOAGs, labelled and edge-labelled DAGs with nearly all the edges that n and k allow."""

    def __init__(self, spec: Spec) -> None:
        super().__init__(spec)
        self._most_t = spec.max_n - (spec.k or 1)
        self._paths = Paths((spec.max_n + 1, 0, missing_edges(spec) or 0), self._steps)

    @staticmethod
    def table_cost(spec: Spec) -> Cost | None:
        missing = missing_edges(spec)
        if spec.by_cycle_index or missing is None or missing > _MOST_MISSING:
            return None
        n = spec.max_n
        states = n * (missing + 1) ** 1.5
        steps = states * (missing / 2 + 1) * (missing / 6 + 1) ** 0.5
        bits = missing * (40 if spec.divides_by_degree else n)
        return Cost(steps * (5e-6 + bits**1.3 * 1e-10), steps * 350 + states * bits / 4)

    @staticmethod
    def cost(spec: Spec) -> Cost | None:
        table, m = NearlyComplete.table_cost(spec), spec.m or 0
        seconds, memory = (1e-7, 40) if spec.divides_by_degree else (2e-8, 2)
        return table and Cost(table.seconds + m * seconds, table.memory + m * memory)

    @classmethod
    def count_cost(cls, spec: Spec) -> Cost | None:
        table, size = cls.table_cost(spec), spec.max_n if spec.model.labels_vertices else spec.m or 0
        product = rough_product_cost(size * math.log2(size + 1))
        return table and Cost(table.seconds + product.seconds, table.memory + product.memory)

    def _steps(self, state: _State) -> Iterator[tuple[tuple[int, int], Any, _State | None]]:
        """The first source's out-degree p, and the number s of vertices that it uncovers."""
        spec, (n, k, missing) = self.spec, state
        if k == 0:  # before the first vertex
            for sources, left in source_counts(spec, missing):
                orders = gmpy2.fac(sources) if spec.model.labels_vertices else 1
                yield (0, 0), gmpy2.mpq(1, orders), (n - 1, sources, left)
            return
        if n == 1:
            if missing == 0:
                yield (0, 0), 1, None
            return
        t, most = n - k, min(n - 1, self._most_t)
        for p in range(max(0, t - missing), t + 1):
            if p not in spec.degrees:
                continue
            # A DOAG's p! orders are taken relative to the largest degree's, which keeps the numbers short.
            shared = 1 if spec.divides_by_degree else math.perm(most, most - p)
            for s in range(k == 1, p + 1):
                left = missing - (t - p) - (math.comb(k - 1 + s, 2) - math.comb(k - 1, 2))
                if left < 0:
                    break
                weight = gmpy2.mpq(math.comb(t - s, t - p), math.factorial(s) * shared)
                yield (p, s), weight, (n - 1, k - 1 + s, left)

    def count(self) -> int:
        spec, t = self.spec, self._most_t
        if spec.divides_by_degree:
            return int(self._paths.total * spec.labellings(spec.max_n, spec.m or 0, 0))
        # The product of the largest degrees' factorials, in which j occurs once for each degree from j up.
        factors = [gmpy2.mpz(j) ** (spec.max_n - j) for j in range(1, t + 1)] or [1]
        while len(factors) > 1:
            checkpoint()
            factors = [math.prod(factors[i : i + 2]) for i in range(0, len(factors), 2)]
        return int(self._paths.total * factors[0])

    def log10_count(self) -> float:
        """The count's logarithm, which is quick however long the count is."""
        spec, total = self.spec, gmpy2.mpq(self._paths.total)
        if spec.divides_by_degree:
            factor = math.lgamma(1 + (spec.max_n if spec.model.labels_vertices else spec.m or 0))
        else:
            factor = math.fsum((spec.max_n - j) * math.log(j) for j in range(1, self._most_t + 1))
        return (math.log(int(total.numerator)) - math.log(int(total.denominator)) + factor) / math.log(10)

    def draw(self, generator: random.Random) -> Edges:
        _, *steps = self._paths.draw(generator)
        offsets, uncovered = offsets_of([p for p, _ in steps]), np.array([s for _, s in steps], np.int64)
        return assemble(self.spec.model, generator.getrandbits(63), offsets, uncovered)
