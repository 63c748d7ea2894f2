"""Unlabelled DAGs with few edges, or with few edges missing."""

import functools
import math
import random
from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import gmpy2
import numpy as np

from randdag_gui.base.arrays import offsets_of
from randdag_gui.base.progress import checkpoint
from randdag_gui.counting.cost import Cost
from randdag_gui.counting.exact import unlabelled
from randdag_gui.counting.exact.cycle_types import CycleType, cycle_types, merged, permutations_of_type
from randdag_gui.counting.exact.polynomials import Polynomials
from randdag_gui.sampling.burnside import BurnsideSampler
from randdag_gui.sampling.direct.construction import Construction, Paths, choose
from randdag_gui.sampling.direct.nearly_complete import missing_edges, source_counts
from randdag_gui.sampling.sampler import Edges
from randdag_gui.specs.spec import Spec

_MOST_MISSING = 40

_State = tuple[int, int, CycleType, CycleType]
"""The vertices to come, the edges still to leave out, the last layer, and the longer cycles above that."""


def _core(spec: Spec) -> Spec | None:
    """The family without the vertices that are isolated in every member, if there are any."""
    n, m = spec.n, 0 if spec.k == spec.n else spec.m
    if not spec.by_cycle_index or n is None or m is None or spec.connected:
        return None
    # Each edge touches at most one source, and the other vertices with an edge are not sources.
    size = max(1, m + (m if spec.k is None else min(m, n - spec.k)))
    return replace(spec, n=size, m=m, k=spec.k and spec.k - (n - size)) if size < n else None


class FewEdges(Construction):
    """m edges touch at most 2m vertices, so the graphs are those of a smaller family with isolated
    vertices added."""

    counts = True

    def __init__(self, spec: Spec) -> None:
        super().__init__(spec)
        self._core = BurnsideSampler(_core(spec) or spec)

    @staticmethod
    def cost(spec: Spec) -> Cost | None:
        core = _core(spec)
        return None if core is None else BurnsideSampler.cost(core)

    def count(self) -> int:
        return unlabelled.count(self._core.spec, self._core.index)

    def draw(self, generator: random.Random) -> Edges:
        offsets, targets, _ = self._core.draw(generator.getrandbits(63))
        return Edges(np.pad(offsets, (0, self.spec.max_n + 1 - len(offsets)), "edge"), targets)


class FewMissing(Construction):
    """Burnside's lemma, a layer of sources at a time from the top. A symmetry keeps each layer, and a
    layer has no edge inside it, so with few edges missing the layers and their cycles are few and small.

    Sources that miss no edge are all alike. If k is fixed, one of them stands for the rest.
    """

    def __init__(self, spec: Spec) -> None:
        super().__init__(spec)
        missing = missing_edges(spec) or 0
        self._copies = max(0, (spec.k or 0) - missing - 1)
        self._n = spec.max_n - self._copies
        self._ring = Polynomials(missing, (self._n**2 + 2) ** missing)
        self._orbit_sets = functools.lru_cache(10_000)(self._count_orbit_sets)
        start: _State = (self._n, missing, (), ())
        self._paths = Paths(start, self._steps)

    @classmethod
    def count_cost(cls, spec: Spec) -> Cost | None:
        missing = missing_edges(spec)
        if not spec.by_cycle_index or missing is None or missing > _MOST_MISSING:
            return None
        steps = (spec.max_n - (spec.k or 1) + 1) * (missing + 1) ** 2 * 1.2**missing
        steps *= 1 + min(spec.k or 0, missing + 1) ** 2 / 4
        return Cost(steps * 6e-5, steps * 1200)

    @staticmethod
    def cost(spec: Spec) -> Cost | None:
        table, m = FewMissing.count_cost(spec), spec.m or 0
        return table and Cost(table.seconds + m * 5e-9, table.memory + m * 4)

    def _count_orbit_sets(self, tails: CycleType, fixed_points: int, head: int) -> int:
        """The sets of orbits of edges into one cycle, from these cycles and further fixed points."""
        ring = self._ring
        product = ring.power(1 + ring.monomial(head), fixed_points)
        for tail in tails:
            orbits = ring.power(1 + ring.monomial(math.lcm(tail, head)), math.gcd(tail, head))
            product = ring.times(product, orbits)
        return product

    def _steps(self, state: _State) -> Iterator[tuple[tuple[CycleType, int], Any, _State | None]]:
        """The next layer's cycles, and how many edges into it are left out."""
        (to_come, missing, last, above), ring = state, self._ring
        if last:
            sizes = [(size, missing - math.comb(size, 2)) for size in range(1, min(to_come, missing + 1) + 1)]
        else:
            sizes = [(k - self._copies, left) for k, left in source_counts(self.spec, missing)]
        fixed_points = self._n - to_come - sum(last) - sum(above)
        for size, left in sizes:
            for layer in cycle_types(size) if left >= 0 else ():
                ways = 1
                for head in layer if last else ():
                    # A vertex must keep a parent in the last layer.
                    near = self._orbit_sets(last, 0, head) - ring.monomial(sum(last) * head)
                    ways = ring.times(ways, near * self._orbit_sets(above, fixed_points, head))
                share = gmpy2.mpq(permutations_of_type(layer), math.factorial(size))
                longer = merged(above, tuple(length for length in last if length > 1))
                for own, sets in enumerate(ring.coefficients(ways)[: left + 1]):
                    if sets and (size < to_come or own == left):
                        rest = (to_come - size, left - own, layer, longer) if size < to_come else None
                        yield (layer, own), share * sets, rest

    def count(self) -> int:
        return int(self._paths.total)

    def _left_out(
        self, generator: random.Random, layers: list[list[range]], edges: int
    ) -> set[tuple[int, int]]:
        """A uniform set of whole orbits into the last layer, with so many edges, that orphans no vertex."""
        *upper, layer = layers
        orbits = defaultdict(list)
        for tail in (cycle for cycles in upper for cycle in cycles):
            for head in layer:
                for shift in range(math.gcd(len(tail), len(head))):
                    orbits[math.lcm(len(tail), len(head))].append((tail, head, shift))
        splits = [Counter(lengths) for lengths in cycle_types(edges, max(orbits))]
        options = [
            (split, math.prod(math.comb(len(orbits[length]), times) for length, times in split.items()))
            for split in splits
        ]
        parents = range(upper[-1][0].start, layer[0].start)
        while True:
            checkpoint()
            pairs = {
                (tail[step % len(tail)], head[(step + shift) % len(head)])
                for length, times in choose(generator, options).items()
                for tail, head, shift in generator.sample(orbits[length], times)
                for step in range(length)
            }
            if all(any((parent, head[0]) not in pairs for parent in parents) for head in layer):
                return pairs

    def draw(self, generator: random.Random) -> Edges:
        layers: list[list[range]] = []
        left_out, end = defaultdict(list), 0
        for layer, own in self._paths.draw(generator):
            layers.append([range(end, end := end + length) for length in layer])
            for tail, head in self._left_out(generator, layers, own) if own else ():
                left_out[tail].append(head)
        vertices = np.arange(self._copies, self.spec.max_n, dtype=np.uint16)
        rows = [vertices[layers[0][-1].stop :]] * self._copies
        for cycles in layers:
            below = cycles[-1].stop
            for tail in range(cycles[0].start, below):
                gaps = [head - below for head in left_out[tail]]
                rows.append(np.delete(vertices[below:], gaps) if gaps else vertices[below:])
        return Edges(offsets_of([len(row) for row in rows]), np.concatenate(rows))
