"""Connected graphs however sparse, each as a component of a larger graph. `hosts.py` has the law."""

import itertools
import math
import random
from collections.abc import Sequence

import numpy as np

from randdag_gui.base.arrays import Array, offsets_of
from randdag_gui.base.progress import checkpoint
from randdag_gui.base.streams import below, derive, unit
from randdag_gui.counting.cost import Cost, edge_limit
from randdag_gui.counting.tilted import hosts
from randdag_gui.counting.tilted.tilt import Wide
from randdag_gui.sampling import assembly_kernel, component_kernel, tilted_kernel
from randdag_gui.sampling.assembly import as_sample, draw_word
from randdag_gui.sampling.sampler import Edges, Sampler
from randdag_gui.sampling.tilted import (
    PILOT_DOUBT,
    Estimate,
    TiltedSampler,
    rounding_errors,
    start_compilers,
    walk_tables,
)
from randdag_gui.specs.spec import Spec

_PILOT_KEY = 3
_MANY_ISOLATED = 3
_LONG_ODDS = 5
_ESTIMATE_SECONDS, _ESTIMATE_HITS = 4.0, 100
_ANY_NUMBER_OF_EDGES: tilted_kernel.EdgeGoal = (2**62, False, np.ones(1))


def is_typical(spec: Spec) -> bool:
    """Whether the family is surely that of some host's giant component, so that it needs no pilot run."""
    return spec.k is None and spec.unrestricted


def is_rarely_connected(spec: Spec) -> bool:
    """Whether even a labelled graph of this density has several isolated vertices. A DOAG has more."""
    n, m = spec.max_n, edge_limit(spec)
    return spec.k is None and n * math.exp(-2 * m / n) > _MANY_ISOLATED


def usual_tries(spec: Spec, size: int) -> float:
    """With hosts of this size. A try must hit n and m, and any k, and each varies by about its root."""
    n, m = spec.max_n, edge_limit(spec)
    spread = math.sqrt(
        (m - n + 4) * (1 if spec.divides_by_degree else m / n) * min(spec.k or 1, max(1, n / 9))
    )
    return 4 * spread * math.sqrt(size - n + 1) * (size / n) ** 1.5


def _seconds_a_try(size: float, m: int) -> float:
    return 2e-5 + 6e-8 * size + 2e-8 * m


class ComponentSampler(Sampler):
    """Uniform, up to rounding, over connected graphs with n and m fixed. It is the tilted method on a host.

    A host's edges are drawn as if they could not repeat. Only the component that is picked gets its repeats.
    """

    name, models = TiltedSampler.name, TiltedSampler.models

    def __init__(self, spec: Spec, growths: Sequence[int] = (1,)) -> None:
        """No try is made here. For a family that is not typical, ask `finds_one` before `draw`."""
        super().__init__(spec)
        start_compilers(draws_edges=True)
        component_kernel.find_component.ready()
        self._hosts = chosen = hosts.choose(spec, growths)
        self.is_cramped = chosen.is_cramped
        self._m, tilts, order = edge_limit(spec), chosen.tilts, np.argsort(chosen.shares, kind="stable")
        starts = np.column_stack([chosen.starts[order], np.full(len(order), -1)])
        cumulative = np.cumsum(chosen.shares[order])
        self._start_law: tilted_kernel.StartLaw = (starts, cumulative, np.ones(len(order)))
        self._tables = walk_tables(tilts, tilts.ys, np.arange(len(tilts.ys)))
        nothing = Wide.empty(0, 0).pair()
        self._tables_without_repeats = (*self._tables[:-2], nothing, nothing)
        self._try_seconds = _seconds_a_try(float(starts[-1, 0]), self._m)
        self.nbytes = tilts.nbytes
        self.tries = usual_tries(spec, tilts.spec.max_n)
        self.distance = self.distance_among(1)

    @staticmethod
    def accepts(spec: Spec) -> bool:
        return spec.needs_connecting and spec.n is not None and spec.m is not None

    @staticmethod
    def cost(spec: Spec) -> Cost:
        tables, size = hosts.cost(spec), hosts.largest_host(spec).max_n
        a_sample = usual_tries(spec, size) * _seconds_a_try(size, edge_limit(spec))
        return Cost(tables.seconds + a_sample, 1e8 + tables.memory)

    @property
    def usual_seconds(self) -> float:
        """What a sample is expected to take."""
        return self.tries * self._try_seconds

    def finds_one(self, seconds: float) -> bool:
        """A pilot run, with a fixed key, and as many tries as are expected to take so long."""
        if self.is_cramped and self.usual_seconds > _LONG_ODDS * seconds:  # cramped hosts do no better
            return False
        found = self._hit(derive(_PILOT_KEY, 0), seconds / self._try_seconds)
        if found:
            self.tries = max(self.tries, found[0])
            self.distance = self.distance_among(1)
        return bool(found)

    def distance_among(self, tries: float) -> float:
        """As for the tilted method. The chance to keep a component comes from a cell, and from logarithms."""
        chosen, u = self._hosts, 2.0**-53
        relative, absolute = rounding_errors(chosen.tilts.spec, len(chosen.starts), self._m, sizes_vary=True)
        relative = 3 * relative + 64 * chosen.largest_logarithm * u
        return 2 * relative + (absolute + chosen.dropped + u) * PILOT_DOUBT * self.tries * tries

    def _hit(self, key: int, limit: float = math.inf) -> tuple[int, Edges] | None:
        """The number of tries until one is kept, and its component as a DOAG."""
        walk, draw_edges = tilted_kernel.walk.compiled(), assembly_kernel.draw_edges.compiled()
        find, n = component_kernel.find_component.compiled(), self.spec.max_n
        offsets, uncovered, roots, sizes = np.zeros((4, self._hosts.tilts.spec.max_n + 1), np.int64)
        walks, others, repeats = derive(key, 0), derive(key, 1), self.spec.model.repeats_edges
        law, tables = self._start_law, self._tables_without_repeats
        for attempt in itertools.takewhile(lambda attempt: attempt < limit, itertools.count()):
            checkpoint("Looking for a connected graph")
            _, size = walk(walks, attempt, attempt + 1, offsets, uncovered, law, _ANY_NUMBER_OF_EDGES, tables)
            if size < 0 or offsets[size] < (n - 1 if repeats else self._m):
                continue
            stream = derive(others, attempt)
            bounds, targets = offsets[: size + 1], np.empty(offsets[size], np.uint16)
            draw_edges(derive(stream, 0), bounds, uncovered[:size], targets)
            first = find(bounds, targets, n, below(stream, 1, size // n), roots, sizes)
            if first < 0:
                continue
            members = roots[:size] == first
            sources = n - int(uncovered[:size][members].sum())
            component = _taken_out(members, bounds, targets)
            found: Edges | None = component
            if repeats:
                table = int(law[0][tilted_kernel.draw_start(derive(walks, attempt), law[1]), 2])
                found = self._with_repeats(derive(stream, 2), component, table)
            if found and len(found.targets) == self._m and unit(stream, 3) < self._hosts.keep[sources]:
                return attempt + 1, found
        return None

    def _with_repeats(self, key: int, children: Edges, table: int) -> Edges | None:
        """Each vertex draws its out-degree, and then a word in which its children end in their order."""
        offsets = children.offsets.copy()
        edges = tilted_kernel.repeat_edges.compiled()(derive(key, 0), self._m, offsets, table, self._tables)
        if edges != self._m:
            return None
        generator, targets = random.Random(derive(key, 1)), np.empty(self._m, np.uint16)
        for vertex, own in enumerate(np.split(children.targets, children.offsets[1:-1])):
            start, end = offsets[vertex : vertex + 2].tolist()
            targets[start:end] = own[draw_word(generator, end - start, len(own), 0, len(own))]
        return Edges(offsets, targets)

    def estimate(self) -> Estimate | None:
        """The size of the family: the bound, times the share of tries that are kept. None if that is slow."""
        budget, used, hits = _ESTIMATE_SECONDS / self._try_seconds, 0, 0
        while hits < _ESTIMATE_HITS and (found := self._hit(derive(_PILOT_KEY, hits), budget - used)):
            used, hits = used + found[0], hits + 1
        if not hits:
            return None
        tries = used if hits == _ESTIMATE_HITS else budget
        return Estimate((self._hosts.log_bound - math.log(tries / hits)) / math.log(10), hits**-0.5)

    def draw(self, key: int) -> Edges:
        found = self._hit(derive(key, 0))
        assert found
        return as_sample(self.spec.model, derive(key, 1), found[1].offsets, found[1].targets)


def _taken_out(members: Array, offsets: Array, targets: Array) -> Edges:
    """A component keeps the order of its vertices, which is its own canonical order."""
    degrees = np.diff(offsets)
    heads = (np.cumsum(members) - 1)[targets[np.repeat(members, degrees)]]
    return Edges(offsets_of(degrees[members]), heads.astype(np.uint16))
