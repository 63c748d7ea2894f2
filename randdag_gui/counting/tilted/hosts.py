"""The larger graphs, or hosts, in which a connected graph is sought as a component.

A host has N vertices and K sources, and each of its edges weighs y. Components interleave their sources and
nothing else. So a given connected graph with n vertices, m edges and c sources is found with the chance

    y^m · C(K, c) · Z_{N−n}(N − n − K + c) / (⌊N/n⌋ · Z_N(N − K)),

times its own weight, if one of ⌊N/n⌋ places for a component of that size is picked at random. These chances
add up to at most 1, which bounds the number of such graphs. Each c takes the host with the least bound, and
so the best chance of a hit. No random number is needed to find it.
"""

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from randdag_gui.base.arrays import Array
from randdag_gui.base.progress import checkpoint
from randdag_gui.counting.cost import Cost, edge_limit
from randdag_gui.counting.tilted import tuning
from randdag_gui.counting.tilted.tilt import TOLERANCE, Tilts, word_table
from randdag_gui.specs.feasibility import is_empty
from randdag_gui.specs.spec import Spec

_ORDERED_REST = 3.0
"""Beside a giant component, a DOAG has about so many times the vertices that a labelled DAG has."""
_MANY_SOURCES = 5
"""With fewer sources than one in so many vertices, the rest of a host shrinks in proportion."""
_PROBE_LOSS = 0.1
"""The most by which a probe's logarithms are too low."""
_MOST_PROBES, _USUAL_PROBES, _USUAL_TABLES = 40, 12, 3
_GROWTHS, _GROWING_SECONDS = (3, 9, 27), 3.0
_SLACK = 0.15
"""One more table must divide the number of tries by e to this power."""
_BALANCING_ROUNDS = 30
_CRAMPED = 0.85
"""A best host whose rest takes this share of the room in the tables may want more."""


class Hosts(NamedTuple):
    """Where a try may begin, and which of the components that it finds are kept."""

    tilts: Tilts
    starts: Array
    """Rows (N, N − K, the number of a table)."""
    shares: Array
    keep: Array
    """By its number of sources, the chance that a component is kept. It evens out the chances above."""
    log_bound: float
    """The logarithm of the size of the family, times the mean number of tries."""
    dropped: float
    """A bound on the graphs and the terms that were left out, as a share of that bound."""
    is_cramped: bool
    """Whether larger hosts would be better, perhaps by far."""
    largest_logarithm: float
    """Of those that `keep` comes from, which sets its rounding error."""


def largest_host(spec: Spec, growth: int = 1) -> Spec:
    """The family whose tables hold every host worth trying. Its m only limits the number of non-sources.

    A giant component with a share 1 − e^−x of a random graph's vertices has (x/2)·coth(x/2) edges a vertex.
    That gives the usual size of the rest. A family with many sources or sinks may need some `growth` of it.
    """
    n, m = spec.max_n, edge_limit(spec)
    ratio, x = (m + 2) / n, 1.0
    for _ in range(200):
        x = 2 * ratio * math.tanh(x / 2)
    few_sources = min(1, _MANY_SOURCES * (spec.k or n) / n)
    rest = few_sources * n / math.expm1(min(x, 50))
    non_sources = spec.max_t + math.ceil(0.6 * rest * rest / (rest + n) + 6 * math.sqrt(rest)) + 2
    if spec.model.orders_sources:  # the out-degrees of sources are about geometric, so many are 0
        rest = _ORDERED_REST * rest + few_sources * n * n / max(m, 1)
    rest = growth * (math.ceil(1.3 * rest + 4 * math.sqrt(rest)) + 2)
    degrees = spec.degrees.within(0, spec.max_degree)
    return replace(
        spec, n=n + rest, m=max(non_sources, spec.max_degree), k=None, degrees=degrees, connected=False
    )


def cost(spec: Spec, growth: int = 1) -> Cost:
    host = largest_host(spec, growth)
    table, probe_seconds = tuning.table_cost(host)
    search = 2e-8 * len(_rests(spec.max_n, host)[0]) * (spec.max_n if spec.k is None else 1)
    seconds = _USUAL_PROBES * (probe_seconds + search) + 2 * (table.seconds + search)
    return Cost(seconds, _USUAL_TABLES * table.memory)


def quick_growths(spec: Spec) -> list[int]:
    """The usual size of hosts, and the larger ones whose tables do not keep a refusal waiting."""
    return [1, *(growth for growth in _GROWTHS if cost(spec, growth).seconds <= _GROWING_SECONDS)]


def _spread(last: int, step: float) -> Array:
    """Whole numbers from 0 to `last`, each about `step` times its square root from the next."""
    return np.unique(np.round(np.arange(0, math.sqrt(last) + 1e-9, step / 2) ** 2).astype(np.int64))


def _rests(n: int, host: Spec) -> tuple[Array, Array]:
    """The numbers of vertices and of non-sources that are tried for the rest of a host."""
    most = host.max_n - n
    sizes = np.union1d(_spread(most, 1.0), np.arange(n - 1, most + 1, n))
    rows = [_spread(min(max(size - 1, 0), host.max_t, (2 * size + 2) // 3), 0.8) for size in sizes.tolist()]
    return np.repeat(sizes, list(map(len, rows))), np.concatenate(rows)


class _Search:
    """Weighs the hosts of one family."""

    def __init__(self, spec: Spec, growth: int) -> None:
        self.spec, self.host, self.n = spec, largest_host(spec, growth), spec.max_n
        self.words = word_table(self.host)
        self.sources = self.n - np.array(spec.non_source_counts(self.n)[::-1])
        self.sources = self.sources[self.sources < max(self.n, 2)]  # the values of c
        self.is_cramped = False
        """Whether the best host is about the largest that the tables hold."""
        self.log_dropped = 0.0
        """A bound on the graphs whose c does not matter."""
        self._sizes, self._non_sources = _rests(self.n, self.host)
        self._log_factorials = np.array([math.lgamma(j + 1) for j in range(self.host.max_n + 1)])

    def _log_cells(self, tilts: Tilts, number: Array | int, size: Array, t: Array) -> Array:
        """Z_size(t), over the factorial of its number of sources; 0 where there is no such graph."""
        exists = (t >= 0) & (t < size) & (t <= self.host.max_t)
        cells = tilts.z.part((number, np.where(exists, tilts.rows[size] + t, 0))).logarithms()
        cells = cells - self._log_factorials[np.where(exists, size - t, 0)]
        return np.where(exists, cells, np.where((size == 0) & (t == 0), 0.0, -np.inf))

    def log_chances(self, tilts: Tilts, number: Array | int, size: Array, t: Array, c: Array) -> Array:
        """That a try at this host finds a given member with c sources, up to `log_constant`."""
        whole = self._log_cells(tilts, number, size, t)
        rest = self._log_cells(tilts, number, size - self.n, t - self.n + c)
        own = edge_limit(self.spec) * np.log(tilts.ys)[number] - np.log(size // self.n)
        if not self.spec.model.labels_vertices:  # a labelled DAG comes from each order of its sources
            own = own - self._log_factorials[c]
        return own + np.where(whole > -np.inf, rest, -np.inf) - np.where(whole > -np.inf, whole, 0)

    @property
    def log_constant(self) -> float:
        """The labellings of the vertices or of the edges, which are the same for every member."""
        model = self.spec.model
        labels = self.n if model.labels_vertices else edge_limit(self.spec) if model.labels_edges else 0
        return math.lgamma(labels + 1)

    def best_hosts(self, tilts: Tilts, number: int) -> tuple[Array, Array, Array]:
        """For each c: the least bound times the size of its host, as a logarithm; and that host's N and t."""
        n, c, sizes = self.n, self.sources, self._sizes + self.n
        least, best = np.full(len(c), np.inf), np.zeros(len(c), np.int64)
        rests = self._log_cells(tilts, number, self._sizes, self._non_sources)
        for size in np.unique(sizes).tolist():
            checkpoint()
            own = np.flatnonzero((sizes == size) & (rests > -np.inf))
            level = self._log_cells(tilts, number, np.array(size), np.arange(size + n))
            level[level == -np.inf] = np.inf
            bounds = (
                level[self._non_sources[own, None] + n - c] - rests[own, None] + math.log(size * (size // n))
            )
            if len(own):
                better = bounds.min(axis=0) < least
                least[better], best[better] = bounds.min(axis=0)[better], own[bounds.argmin(axis=0)[better]]
        least -= edge_limit(self.spec) * math.log(tilts.ys[number])
        if not self.spec.model.labels_vertices:
            least += self._log_factorials[c]
        # Where the tables have no host at all, they have none for the graph alone, so there is no such graph.
        return np.where(least < np.inf, least, -np.inf), sizes[best], self._non_sources[best] + n - c

    def probes(self) -> dict[float, Array]:
        """The bounds at each θ = log y that was tried. From then on, `sources` has only the c that matter."""
        host, m = self.host, edge_limit(self.spec)
        largest = tuning.largest_theta(host, -math.log(host.max_n))
        guess = math.log(2 * m / self.n / host.max_n) if self.spec.divides_by_degree else -math.log(self.n)
        probes: dict[float, Array] = {}
        sizes: list[Array] = []
        thetas, possible = [guess, guess - 0.3], np.ones(len(self.sources), bool)
        while thetas and len(probes) < _MOST_PROBES:
            tilts = Tilts(
                host, list(map(math.exp, thetas)), tolerance=_PROBE_LOSS / host.max_n, words=self.words
            )
            tilts.fill(range(len(thetas)), "Weighing larger graphs")
            for number, theta in enumerate(thetas):
                probes[theta], size, _ = self.best_hosts(tilts, number)
                sizes.append(size)
            best = np.where(possible, np.min(list(probes.values()), axis=0), -np.inf)
            while best.max() > -np.inf and is_empty(replace(self.spec, k=int(self.sources[best.argmax()]))):
                checkpoint()
                possible[best.argmax()], best[best.argmax()] = False, -np.inf
            thetas = tuning.next_probes(probes, best, largest, batch=2)
        leader = int(best.argmax())
        size = sizes[int(np.argmin([bounds[leader] for bounds in probes.values()]))][leader]
        self.is_cramped = size - self.n > _CRAMPED * (host.max_n - self.n)
        # Each of these bounds is multiplied by the size of its host, which is at least n.
        self.log_dropped = float(best.max()) - tuning.NEGLIGIBLE + math.log(len(best) / self.n)
        live = best > best.max() - tuning.NEGLIGIBLE - 2 * _PROBE_LOSS
        self.sources = self.sources[live]
        return {theta: bounds[live] for theta, bounds in probes.items()}


def choose(spec: Spec, growths: Sequence[int]) -> Hosts:
    """For connected graphs with n and m fixed, of which there are some. The first roomy growth is taken."""
    for growth in growths:
        search = _Search(spec, growth)
        probes = search.probes()
        if not search.is_cramped:
            break
    rows = tuning.few_rows(np.array(list(probes.values())), _SLACK)
    tilts = Tilts(search.host, [math.exp(list(probes)[row]) for row in rows], words=search.words)
    tilts.fill(range(len(rows)))
    found = np.array([search.best_hosts(tilts, number) for number in range(len(rows))])
    least, numbers = found[:, 0].min(axis=0), found[:, 0].argmin(axis=0)
    live = np.flatnonzero(least > -np.inf)
    sizes, t = found[numbers[live], 1:, live].astype(np.int64).T
    starts, c = np.column_stack([sizes, t, numbers[live]]), search.sources[live]
    chances = search.log_chances(tilts, numbers[live, None], sizes[:, None], t[:, None], c)
    log_shares, supply = _balanced(chances)
    keep = np.zeros(search.n + 1)
    keep[c] = supply.min() / supply
    shares = np.exp(log_shares - log_shares.max())
    log_bound = log_shares.max() + math.log(shares.sum() / supply.min())
    dropped = math.exp(search.log_dropped - log_bound) + 4 * search.host.max_n * TOLERANCE
    largest = (
        2 * math.lgamma(search.host.max_n + 1) + abs(log_bound) + edge_limit(spec) * max(map(abs, probes))
    )
    return Hosts(
        tilts, starts, shares, keep, log_bound + search.log_constant, dropped, search.is_cramped, largest
    )


def _balanced(chances: Array) -> tuple[Array, Array]:
    """Shares of the hosts, as logarithms, with which each c is supplied about alike; and those supplies.

    `chances[j, i]` is the logarithm of the chance that host j finds a given graph with the i-th value of c.
    Each host begins with the share that would supply its own c alone, but also supplies the values near it.
    """
    own = np.diagonal(chances)
    relative, factors = np.exp(np.minimum(chances - own[:, None], 300)), np.ones(len(own))
    for _ in range(_BALANCING_ROUNDS):
        checkpoint()
        factors = np.maximum(factors / (factors[:, None] * relative).sum(axis=0), 1e-9)
    factors += np.maximum(1 - (factors[:, None] * relative).sum(axis=0), 0)  # so that none is short
    return np.log(factors) - own, (factors[:, None] * relative).sum(axis=0)
