"""Connected graphs with n − 1 edges: trees whose edges have directions."""

import functools
import math
import random
from collections.abc import Iterator

import gmpy2
import numpy as np

from randdag_gui.base.arrays import Array
from randdag_gui.base.blocks import locate
from randdag_gui.base.progress import checkpoint
from randdag_gui.counting.cost import Cost
from randdag_gui.graph.models import Model
from randdag_gui.sampling.assembly import sorted_edges
from randdag_gui.sampling.direct.construction import Construction, Lottery, with_random_orders
from randdag_gui.sampling.sampler import Edges
from randdag_gui.specs.spec import Spec


def _are_all_trees(spec: Spec) -> bool:
    n = spec.max_n
    return spec.connected and spec.n == n > 1 and spec.m == n - 1 and spec.k is None and spec.unrestricted


class LabelledTrees(Construction):
    """A uniform labelled tree, with a fair coin for the direction of each edge."""

    counts = True

    @staticmethod
    def cost(spec: Spec) -> Cost | None:
        served = spec.model is Model.LABELLED and _are_all_trees(spec)
        return Cost(spec.max_n * 1e-5, spec.max_n * 500) if served else None

    def count(self) -> int:
        n = self.spec.max_n
        return int(gmpy2.mpz(n) ** (n - 2) << n - 1)

    def draw(self, generator: random.Random) -> Edges:
        """The edges by which a random walk first enters each vertex form a uniform tree (Aldous, Broder)."""
        n = self.spec.max_n
        successors: list[list[int]] = [[] for _ in range(n)]
        here, seen = 0, {0}
        while len(seen) < n:
            there = generator.randrange(n)
            if there not in seen:
                seen.add(there)
                tail, head = (here, there) if generator.getrandbits(1) else (there, here)
                successors[tail].append(head)
            here = there
        return with_random_orders(self.spec.model, successors, generator)


class OrderedTrees(Construction):
    """DOAGs and edge-labelled DAGs: labelled trees that weigh k!, and for DOAGs also ∏ out-degree!.

    Mark an edge, and hang the tree from its two ends. A vertex is *rising* if its edge towards the mark
    leaves it, and else *falling*. Let every vertex but the two ends pick any parent, with the right weights,
    and start again if that closes a cycle, as all but about one try in n do.

    The sources are the rising vertices that no rising vertex picks. As k! = Σ_j C(k, j)·derangements(j),
    barring j rising vertices from being picked, with the weight derangements(j), gives the weight k!.
    """

    def __init__(self, spec: Spec) -> None:
        super().__init__(spec)
        n = spec.max_n
        self._derangements = [gmpy2.mpz(1)]
        for j in range(1, n):
            self._derangements.append(j * self._derangements[-1] + (-1) ** j)
        risings = []
        self._barred = functools.lru_cache(200)(lambda rising: Lottery(enumerate(self._barrings(rising))))
        for rising in range(1, n):
            checkpoint("Building the counting table", (rising / n) ** 3)
            picks = n - rising - 1
            falling = n**picks if spec.divides_by_degree else math.perm(2 * n - 2, picks)
            ways = math.comb(n, rising) * rising * (n - rising) * falling
            risings.append((rising, ways * sum(self._barrings(rising))))
        self._risings = Lottery(risings)

    @staticmethod
    def cost(spec: Spec) -> Cost | None:
        n = spec.max_n
        if spec.model not in (Model.DOAG, Model.EDGE_LABELLED) or not _are_all_trees(spec):
            return None
        return Cost(n * n * (1e-6 + n**1.5 * 1.2e-10), 1e6 + n * n * 300)

    def _barrings(self, rising: int) -> Iterator[int]:
        """For each j, the weight of barring j vertices and of the rising vertices' picks."""
        n = self.spec.max_n
        for j in range(rising + 1):
            yield self._derangements[j] * gmpy2.comb(rising, j) * gmpy2.mpz(n - j) ** (rising - 1)

    def _parents(self, generator: random.Random) -> tuple[int, Array]:
        """One try. The rising vertices come first; the marked edge goes from the first vertex to the last."""
        n = self.spec.max_n
        rising = self._risings.draw(generator)
        barred = self._barred(rising).draw(generator)
        numbers = np.random.Generator(np.random.PCG64(generator.getrandbits(128)))
        allowed = numbers.permutation(rising)[barred:]
        allowed = np.concatenate([allowed, np.arange(rising, n)])
        picks = n - rising - 1
        if self.spec.divides_by_degree:
            falling = numbers.integers(n, size=picks)
        else:
            # A uniform way to fill ordered lists: one for each vertex, and for a rising vertex a second,
            # of the edges that come after its edge towards the mark.
            places = np.sort(numbers.choice(2 * n - 2, picks, replace=False))
            falling = numbers.permutation((places - np.arange(picks)) % n)
        return rising, np.concatenate([[0], numbers.choice(allowed, rising - 1), falling, [n - 1]])

    def draw(self, generator: random.Random) -> Edges:
        n = self.spec.max_n
        while True:
            checkpoint("Sampling")
            rising, parents = self._parents(generator)
            ancestors = parents
            for _ in range(n.bit_length()):
                ancestors = ancestors[ancestors]
            if not (ancestors % (n - 1)).any():
                break
        successors = [[n - 1], *([] for _ in range(n - 1))]
        for vertex, parent in enumerate(parents[1:-1].tolist(), 1):
            tail, head = (vertex, parent) if vertex < rising else (parent, vertex)
            successors[tail].append(head)
        return with_random_orders(self.spec.model, successors, generator)


class UnlabelledTrees(Construction):
    """Hang the tree from its centroid (Wilf): an edge that halves it, or else a vertex whose branches all
    have under n/2 vertices. Rooted trees are drawn a group of equal branches at a time (Nijenhuis, Wilf).
    """

    counts = True

    def __init__(self, spec: Spec) -> None:
        super().__init__(spec)
        n = spec.max_n
        # forests[s] counts the sets of branches with s vertices, and so the rooted trees with s + 1.
        self._forests = [gmpy2.mpz(1)]
        self._extend(self._forests, n // 2, n)
        self._small_forests = [gmpy2.mpz(1)]
        self._extend(self._small_forests, n - 1, (n - 1) // 2)
        self._halved = 0 if n % 2 else self._forests[n // 2 - 1] ** 2

    @staticmethod
    def cost(spec: Spec) -> Cost | None:
        n = spec.max_n
        served = spec.model is Model.UNLABELLED and _are_all_trees(spec)
        return Cost(n * n * (2e-7 + n**1.5 * 2e-12), 1e5 + 10 * n * n) if served else None

    def _branch_weight(self, size: int) -> int:
        """A branch is a rooted tree and a direction for the edge above it."""
        return size * 2 * self._forests[size - 1]

    def _extend(self, forests: list[int], most: int, largest_branch: int) -> None:
        """The Euler transform, up to `most` vertices."""
        sums = [0] * (most + 1)
        for size in range(1, most + 1):
            checkpoint("Building the counting table", (size / most) ** 3)
            for multiple in range(size, most + 1, size) if size <= largest_branch else ():
                sums[multiple] += self._branch_weight(size)
            forests.append(sum(sums[i] * forests[size - i] for i in range(1, size + 1)) // size)

    def count(self) -> int:
        return int(self._halved + self._small_forests[-1])

    def _rooted(
        self, generator: random.Random, n: int, forests: list[int], largest_branch: int
    ) -> list[tuple[int, int]]:
        """The edges of a uniform tree on n vertices whose root is 0."""
        edges: list[tuple[int, int]] = []
        while left := n - 1 - len(edges):
            checkpoint("Sampling")
            groups = (
                ((size, copies), self._branch_weight(size) * forests[left - size * copies])
                for size in range(1, min(left, largest_branch) + 1)
                for copies in range(1, left // size + 1)
            )
            size, copies = locate(groups, generator.randrange(int(left * forests[left])))[0]
            branch, falls = self._rooted(generator, size, self._forests, size), generator.getrandbits(1)
            for _ in range(copies):
                root = len(edges) + 1
                edges += [(0, root) if falls else (root, 0), *((root + u, root + v) for u, v in branch)]
        return edges

    def draw(self, generator: random.Random) -> Edges:
        n, half = self.spec.max_n, self.spec.max_n // 2
        if generator.randrange(self.count()) < self._halved:
            upper, lower = (self._rooted(generator, half, self._forests, half) for _ in range(2))
            edges = [(0, half), *upper, *((half + u, half + v) for u, v in lower)]
        else:
            edges = self._rooted(generator, n, self._small_forests, (n - 1) // 2)
        return sorted_edges(n, *np.array(edges, np.int64).T)
