"""Connected graphs with m edges and any number of vertices."""

import math
import random
from dataclasses import replace

import gmpy2
import numpy as np

from randdag_gui.base.arrays import offsets_of
from randdag_gui.base.errors import InputError
from randdag_gui.base.progress import checkpoint
from randdag_gui.counting.cost import Cost
from randdag_gui.counting.exact.polynomials import Polynomials
from randdag_gui.counting.exact.table import State, Table
from randdag_gui.graph.dag import from_arrays
from randdag_gui.graph.measures import is_connected
from randdag_gui.graph.models import Model
from randdag_gui.sampling.assembly import assemble
from randdag_gui.sampling.direct.construction import Construction, Lottery, choose, with_random_orders
from randdag_gui.sampling.sampler import Edges
from randdag_gui.specs.spec import Spec


def _only_edges_are_fixed(spec: Spec) -> bool:
    return spec.n is None and spec.k is None and spec.needs_connecting and bool(spec.m)


class OrientedGraphs(Construction):
    """Labelled DAGs: a uniform connected undirected graph with m edges, and a fair coin for each edge's
    direction, until there is no cycle. Most such graphs are nearly trees, so few tries fail.

    The graph is drawn as a breadth-first search meets it. The first vertex of the queue is joined to some
    unseen vertices, which enter the queue, and to any others of the queue, which adds to the excess.
    """

    def __init__(self, spec: Spec) -> None:
        super().__init__(spec)
        m = spec.max_n - 1
        # ways[unseen, queued] counts the ends of a search by their excess, as far as m edges allow.
        self._ring = ring = Polynomials(m, (m + 2) ** (2 * m))
        self._ways = {(0, 0): gmpy2.mpz(1)}
        for size in range(1, m + 2):
            checkpoint("Building the counting table", (size / m) ** 3)
            length = ring.bits * (m + 2 - size)
            for unseen in range(size):
                queued = size - unseen
                total = sum(ways * self._ways[rest] for rest, ways in self._discoveries(unseen, queued))
                total *= gmpy2.f_mod_2exp(ring.pack(math.comb(queued - 1, i) for i in range(queued)), length)
                self._ways[unseen, queued] = gmpy2.f_mod_2exp(total, length)
        self._sizes = Lottery((n, self._count(n - 1, 1, m - n + 1)) for n in spec.sizes)

    @staticmethod
    def cost(spec: Spec) -> Cost | None:
        if spec.model is not Model.LABELLED or not _only_edges_are_fixed(spec) or not spec.unrestricted:
            return None
        return Cost(spec.max_n**3 * 3e-7 + spec.max_n**5 * 1e-10, spec.max_n**4 * 0.4)

    @staticmethod
    def _discoveries(unseen: int, queued: int) -> list[tuple[tuple[int, int], int]]:
        """The states after the first vertex of the queue. The queue may be empty only at the end."""
        least = int(queued == 1 and unseen > 0)
        return [((unseen - s, queued - 1 + s), gmpy2.comb(unseen, s)) for s in range(least, unseen + 1)]

    def _count(self, unseen: int, queued: int, excess: int) -> int:
        return self._ring.coefficient(self._ways[unseen, queued], excess)

    def _undirected(self, generator: random.Random) -> tuple[int, list[tuple[int, int]]]:
        n = self._sizes.draw(generator)
        order = [0, *generator.sample(range(1, n), n - 1)]
        unseen, queued, excess = n - 1, 1, self.spec.max_n - n
        pairs = []
        for place, vertex in enumerate(order):
            checkpoint("Sampling")
            options = (
                ((rest, i), ways * math.comb(queued - 1, i) * self._count(*rest, excess - i))
                for rest, ways in self._discoveries(unseen, queued)
                for i in range(min(queued - 1, excess) + 1)
            )
            rest, inner = choose(generator, options)
            others = generator.sample(order[place + 1 : place + queued], inner)
            # Sorted, so that each graph comes from one search alone.
            found = order[n - unseen : n - rest[0]] = sorted(order[n - unseen : n - rest[0]])
            pairs += [(vertex, other) for other in others + found]
            (unseen, queued), excess = rest, excess - inner
        return n, pairs

    def draw(self, generator: random.Random) -> Edges:
        while True:
            n, pairs = self._undirected(generator)
            successors: list[list[int]] = [[] for _ in range(n)]
            for pair in pairs:
                tail, head = pair if generator.getrandbits(1) else pair[::-1]
                successors[tail].append(head)
            try:
                return with_random_orders(self.spec.model, successors, generator)
            except InputError:  # the directions close a cycle
                continue


class SourcesOnTop(Construction):
    """DOAGs and edge-labelled DAGs: draw a graph with m edges and no isolated vertex until it is connected.

    Such a graph is a row of sources, each with at least one edge, over a smaller graph. Draw the two apart,
    and start again unless each source of the lower graph gets a parent. The order of these c sources is
    then forgotten, so the lower graph's weight is divided by c!.
    """

    def __init__(self, spec: Spec) -> None:
        super().__init__(spec)
        m = spec.max_n - 1
        self._table = table = Table(self._lower_family(spec))
        self._degrees = spec.degrees.within(1, m).up_to(m)
        # rows[n][e] is the weight of the rows of sources with e edges in all, over n vertices.
        self._rows = [[1] for _ in range(m + 1)]
        starts = []
        for n in range(1, m + 1):
            checkpoint("Building the counting table", n / m)
            for edges in range(1, m + 1):
                self._rows[n].append(sum(weight for _, weight in self._first_sources(n, edges)))
            for t in range(n):
                orders = gmpy2.fac(t) * gmpy2.fac(n - t)
                for excess in range(m - n + 1):  # the row needs an edge for each of the n − t sources
                    if weight := table.weight(State(n, t, excess)) * self._rows[n][m - t - excess]:
                        starts.append((State(n, t, excess), weight * (gmpy2.fac(m) // orders)))
        self._starts = Lottery(starts)

    @staticmethod
    def _lower_family(spec: Spec) -> Spec:
        return replace(spec, n=spec.m, connected=False)

    @staticmethod
    def cost(spec: Spec) -> Cost | None:
        if spec.model not in (Model.DOAG, Model.EDGE_LABELLED) or not _only_edges_are_fixed(spec):
            return None
        if 1 in spec.degrees and 2 not in spec.degrees:  # most graphs are then forests of many trees
            return None
        table, cells = Table.cost(SourcesOnTop._lower_family(spec)), spec.max_n**3
        # Fitted to edge-labelled DAGs, which are connected least often: about 400 tries at 100 edges.
        tries = 12 * math.exp(min(spec.max_n, 1000) / 28)
        seconds = 2.5 * table.seconds + cells * 1e-6 + tries * spec.max_n**2 * 3e-7
        return Cost(seconds, table.memory + cells * (40 + spec.max_n / 2))

    def _first_sources(self, n: int, edges: int) -> list[tuple[int, int]]:
        """The out-degrees that the first source of a row can have, with the weights of such rows."""
        ways = math.comb if self.spec.divides_by_degree else math.perm
        return [(p, ways(n, p) * self._rows[n][edges - p]) for p in self._degrees if p <= min(n, edges)]

    def _lower_graph(self, generator: random.Random, state: State) -> list[list[int]]:
        degrees, uncovered = [], []
        while state.n > 1:
            step = choose(generator, ((step, step.weight) for step in self._table.choices(state)))
            degrees.append(step.degree)
            uncovered.append(step.degree - step.inner)
            state = step.rest
        offsets, key = offsets_of([*degrees, 0]), generator.getrandbits(63)
        targets = assemble(Model.DOAG, key, offsets, np.array([*uncovered, 0], np.int64)).targets
        return [row.tolist() for row in np.split(targets, offsets[1:-1])]

    def draw(self, generator: random.Random) -> Edges:
        while True:
            checkpoint("Looking for a connected graph")
            state = self._starts.draw(generator)
            row, edges = [], self.spec.max_n - 1 - state.t - state.excess
            while edges:
                degree = choose(generator, self._first_sources(state.n, edges))
                row.append(generator.sample(range(state.n), degree))
                edges -= degree
            # In canonical order, the lower graph's sources are its first vertices.
            if set(range(state.n - state.t)) <= {head for heads in row for head in heads}:
                drawn = with_random_orders(
                    self.spec.model, self._lower_graph(generator, state) + row, generator
                )
                if is_connected(from_arrays(self.spec.model, *drawn)):
                    return drawn
