"""Unlabelled DAGs, exactly uniformly, by Burnside's lemma."""

import functools
import math
import random
from collections.abc import Iterator, Sequence
from typing import TypeVar

import numpy as np

from randdag_gui.base.blocks import locate
from randdag_gui.base.progress import checkpoint
from randdag_gui.counting.cost import Cost
from randdag_gui.counting.exact import unlabelled
from randdag_gui.counting.exact.cycle_types import CycleType, merged, selections
from randdag_gui.graph.models import Model
from randdag_gui.sampling.assembly import sorted_edges
from randdag_gui.sampling.sampler import Edges, Sampler
from randdag_gui.specs.spec import Spec

T = TypeVar("T")


def _choose(generator: random.Random, options: Sequence[tuple[T, int]]) -> T:
    return locate(options, generator.randrange(int(sum(weight for _, weight in options))))[0]


class BurnsideSampler(Sampler):
    """Exactly uniform over the isomorphism classes, with m and k fixed or free.

    Each class holds exactly n! pairs of a labelled DAG and a permutation that fixes it. So draw such a
    pair uniformly: a cycle type by its term of the cycle index, then a DAG that it fixes, a layer of whole
    cycles at a time. Subtractions occur only in the counts, so nothing is rejected.
    """

    name = "burnside"
    models = (Model.UNLABELLED,)

    def __init__(self, spec: Spec) -> None:
        super().__init__(spec)
        self.index = index = unlabelled.CycleIndex(spec.max_n, spec.m)
        self._ring, self._edges = index.ring, spec.m or 0
        self.nbytes = 2 * index.nbytes
        self._links = functools.lru_cache(20_000)(index.links)
        self._with_sources = functools.lru_cache(20_000)(self._count_with_sources)
        self._next_layers = functools.lru_cache(1000)(self._list_next_layers)

    @staticmethod
    def cost(spec: Spec) -> Cost:
        return unlabelled.cost(spec)

    @functools.cached_property
    def _types(self) -> list[tuple[CycleType, int]]:
        """With n free, a class holds n! pairs, so larger sizes must weigh less."""
        spec, largest = self.spec, math.factorial(self.spec.max_n)
        return [
            (cycles, weight * (largest // math.factorial(n)))
            for n in spec.sizes
            for cycles, term in zip(self.index.types[n], self.index.terms(n, spec.k), strict=True)
            if (weight := self._ring.coefficient(term, self._edges))
        ]

    def _count_with_sources(self, sources: CycleType, others: CycleType) -> int:
        """The fixed DAGs whose sources are exactly these cycles."""
        total = 0
        for more, rest, ways in selections(others):
            checkpoint()
            total += (
                (-1) ** len(more) * ways * self._links(merged(sources, more), rest) * self.index.fixed(rest)
            )
        return self._ring.cut(total)

    def _into(self, layer: CycleType, following: CycleType, rest: CycleType) -> list[int]:
        """For each lower cycle, its sets of orbits from the layer: not empty if it is in the next layer."""
        return [
            self._links(layer, (length,)) - (place < len(following))
            for place, length in enumerate(following + rest)
        ]

    def _list_next_layers(
        self, layer: CycleType, left: CycleType, edges: int
    ) -> list[tuple[tuple[CycleType, CycleType], int]]:
        options = []
        for following, rest, ways in selections(left):
            if following and (layer or self.spec.k in (None, sum(following))):
                links = self._into(layer, following, rest) if layer else []
                weight = functools.reduce(self._ring.times, links, self._with_sources(following, rest))
                options.append(((following, rest), ways * self._ring.coefficient(weight, edges)))
        return options

    def _share(self, generator: random.Random, factors: list[int], edges: int) -> Iterator[int]:
        """Share the edges among some independent parts, in proportion to the ways to do so."""
        ring = self._ring
        after = [1]
        for factor in factors[:0:-1]:
            after.append(ring.times(after[-1], factor))
        for factor, rest in zip(factors, reversed(after), strict=True):
            ways = [
                (own, ring.coefficient(factor, own) * ring.coefficient(rest, edges - own))
                for own in range(edges + 1)
            ]
            own = _choose(generator, ways)
            edges -= own
            yield own

    def _orbits(
        self, generator: random.Random, tails: list[range], head: range, edges: int, needed: bool
    ) -> Iterator[tuple[int, int]]:
        """The edges of a uniform set of orbits into one cycle."""
        orbits = [(tail, shift) for tail in tails for shift in range(math.gcd(len(tail), len(head)))]
        lengths = [math.lcm(len(tail), len(head)) for tail, _ in orbits]
        if self.spec.m is None:
            mask = generator.randrange(needed, 2 ** len(orbits))
            lengths = [length * (mask >> place & 1) for place, length in enumerate(lengths)]
        else:
            lengths = list(
                self._share(generator, [1 + self._ring.monomial(length) for length in lengths], edges)
            )
        for (tail, shift), length in zip(orbits, lengths, strict=True):
            yield from ((tail[step % len(tail)], head[(step + shift) % len(head)]) for step in range(length))

    def _layers(self, generator: random.Random) -> tuple[list[CycleType], list[list[int]]]:
        """The layers' types; and for each layer, its number of edges into each lower cycle."""
        left, edges = _choose(generator, self._types), self._edges
        layers: list[CycleType] = []
        shares = []
        while left:
            layer = layers[-1] if layers else ()
            following, left = _choose(generator, self._next_layers(layer, left, edges))
            if layer:
                factors = [*self._into(layer, following, left), self._with_sources(following, left)]
                *own, edges = self._share(generator, factors, edges) if edges else [0] * len(factors)
                shares.append(own)
            layers.append(following)
        return layers, shares

    def draw(self, key: int) -> Edges:
        generator = random.Random(key)
        layers, shares = self._layers(generator)
        cycles, n = [], 0
        for layer in layers:
            cycles.append([range(n, n := n + length) for length in layer])
        pairs: list[tuple[int, int]] = []
        for depth, own in enumerate(shares):
            checkpoint()
            # The shares of the cycles past the next layer are exchangeable among equal lengths.
            further = sorted(
                (cycle for layer in cycles[depth + 2 :] for cycle in layer), key=len, reverse=True
            )
            for place, (head, edges) in enumerate(zip(cycles[depth + 1] + further, own, strict=True)):
                pairs += self._orbits(generator, cycles[depth], head, edges, place < len(cycles[depth + 1]))
        tails, heads = np.array(pairs, np.int64).reshape(-1, 2).T
        return sorted_edges(n, tails, heads)
