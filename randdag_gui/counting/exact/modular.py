"""Exact counts on all cores: the recurrence modulo many primes, put together by Chinese remainders."""

import math
from collections import defaultdict
from collections.abc import Iterator

import gmpy2
import numpy as np

from randdag_gui.base.arrays import Array
from randdag_gui.base.progress import checkpoint
from randdag_gui.base.runtime.threads import core_count, run_tasks
from randdag_gui.counting.cost import Cost, edge_limit, level_widths, rough_bits, table_sizes
from randdag_gui.counting.exact import modular_kernel
from randdag_gui.counting.tilted import tuning
from randdag_gui.specs.spec import Spec

# Short rows are interleaved, several primes to a task, so that the vector loops stay long.
_COLUMNS = 1024


def cost(spec: Spec) -> Cost:
    spec = spec.without_implied_edges()
    rows, terms = table_sizes(spec)
    widths = level_widths(spec)
    primes = rough_bits(spec) / _prime_bits(spec)
    seconds = float((terms + rows) @ widths) * primes * (6e-10 if spec.divides_by_degree else 4e-10)
    if spec.n is None and spec.k is None:  # every cell on a diagonal of every level is a member
        seconds += float(rows.sum()) * primes * 2e-6
    if spec.model.repeats_edges:  # the bound needs no tuning
        passes = 2 if spec.open_degree is None else 8  # an open range's sum does not vectorise
        seconds, bound = passes * seconds, Cost(primes * 2e-5, 0)
    else:
        bound = tuning.cost(spec, keeps_tables=False)
    return Cost(seconds + bound.seconds, bound.memory + 64 * rows[-1] * max(widths[-1], _COLUMNS))


def _prime_bits(spec: Spec) -> int:
    """A sum of n + 2 residues must stay exact in a double."""
    return 53 - (spec.max_n + 2).bit_length()


def _log_bound(spec: Spec) -> float:
    """The logarithm of a number that is at least the count."""
    if not spec.model.repeats_edges:
        return tuning.tune(spec).log_bound
    # A graph is fixed by n, its out-degrees and the head of each edge, which is never the first vertex.
    n, m = spec.max_n, edge_limit(spec)
    degrees = (
        0
        if spec.degrees.single is not None
        else math.lgamma(m + n + 1) - math.lgamma(m + 1) - math.lgamma(n + 1)
    )
    return math.log(n) + degrees + m * math.log(max(1, n - 1))


def count(spec: Spec) -> int:
    """The size of a family that is not empty."""
    spec = spec.without_implied_edges()
    bits = _prime_bits(spec)
    needed = _log_bound(spec) / math.log(2)
    primes = [gmpy2.next_prime(2**bits - 2**28)]
    while (len(primes) - 1) * math.log2(primes[0]) < needed + 1:  # one prime more than needed, as a check
        checkpoint()
        primes.append(gmpy2.next_prime(primes[-1]))
    run = _Run(spec)
    step = max(1, min(_COLUMNS // run.width, len(primes) // (2 * core_count())))
    residues: dict[int, int] = {}
    batches = [[int(q) for q in primes[i : i + step]] for i in range(0, len(primes), step)]
    run_tasks("Counting", [run.task(batch, residues) for batch in batches])
    total = _combine([(gmpy2.mpz(residue), gmpy2.mpz(q)) for q, residue in residues.items()])
    if total.bit_length() > needed + 2:
        raise ArithmeticError("The residues of the count do not agree.")
    return int(total)


def _combine(pairs: list[tuple[int, int]]) -> int:
    """The least number with these (residue, modulus) pairs, merged two by two."""
    while len(pairs) > 1:
        merged = []
        for (r, p), (s, q) in zip(pairs[::2], pairs[1::2], strict=False):
            checkpoint()
            merged.append((r + p * ((s - r) * gmpy2.invert(p, q) % q), p * q))
        pairs = merged + pairs[2 * len(merged) :]
    return pairs[0][0]


class _Run:
    """What the tasks of one count share."""

    def __init__(self, spec: Spec) -> None:
        self.spec = spec
        self.width = int(level_widths(spec)[-1])
        self._advance = modular_kernel.advance.compiled()
        self._advance_with_repeats = modular_kernel.advance_with_repeats.compiled()
        self._allowed = np.zeros(spec.max_degree + 1, bool)
        self._allowed[spec.degrees.up_to(spec.max_degree)] = True
        self._single_column = np.repeat([[0], [1]], spec.max_t + 1, axis=1)
        self._bands = {n: self._band(n) for n in range(2, spec.max_n + 1)}

    def _band(self, n: int) -> tuple[Array, Array]:
        """For each t, the excesses at level n that can be non-zero and can still lead to m edges."""
        checkpoint()
        spec = self.spec
        t = np.arange(min(n - 1, spec.max_t) + 1)
        if not spec.tracks_edges:
            return self._single_column[0, : len(t)], self._single_column[1, : len(t)]
        if spec.model.repeats_edges:
            return np.zeros_like(t), np.full_like(t, min(self.width, (n - 1) * spec.max_degree + 1))
        cap = np.minimum(t, spec.max_degree)
        most = np.minimum(cap * (cap + 1) // 2 + (n - 1 - cap) * cap, edge_limit(spec))
        least = 0
        if spec.n is not None and spec.m is not None:
            least = spec.m - (spec.n - n + 1) * spec.max_degree
            most = np.minimum(most, spec.m - (spec.n - n) * spec.degrees.one_sink)
        return np.maximum(least - t, 0), np.clip(most - t + 1, 0, self.width)

    def task(self, primes: list[int], residues: dict[int, int]) -> Iterator[None]:
        spec, lanes = self.spec, len(primes)
        shift, divides, sizes = lanes * spec.tracks_edges, spec.divides_by_degree, spec.sizes
        moduli = np.tile(np.array(primes, float), self.width + spec.tracks_edges)
        inverses = 1 / moduli
        old, new = np.zeros((2, spec.max_t + 1, len(moduli)))
        old[0, shift : shift + lanes] = 1
        # totals[i] / scales[i] is the count so far, modulo primes[i].
        totals, scales = [0] * lanes, [1] * lanes
        for n in range(1, spec.max_n + 1):
            if n > 1 and spec.model.repeats_edges:
                stops = self._bands[n][1]
                # A compacted graph's source avoids n − 2 words. Its table has no column for each m.
                own_factor = 2.0 - n if spec.compacted else float(self._allowed[0])
                size = len(stops), lanes * int(stops[0])
                degrees = self._allowed[: spec.last_summed_degree + 1], spec.open_degree is not None
                self._advance_with_repeats(old, new, moduli, inverses, shift, *size, *degrees, own_factor)
                old, new = new, old
            elif n > 1:
                allowed, (starts, stops) = self._allowed[:n], self._bands[n]
                self._advance(old, new, moduli, inverses, lanes, shift, starts, stops, allowed, divides)
                old, new = new, old
                if divides:
                    scale = gmpy2.fac(len(allowed) - 1)
                    totals = [total * scale % q for total, q in zip(totals, primes, strict=True)]
                    scales = [value * scale % q for value, q in zip(scales, primes, strict=True)]
            yield
            if n in sizes:
                for factor, values in self._members(n, old[:, shift:].reshape(len(old), -1, lanes)):
                    terms = zip(totals, values.tolist(), primes, strict=True)
                    totals = [(total + factor % q * int(value)) % q for total, value, q in terms]
                    yield
        for total, scale, q in zip(totals, scales, primes, strict=True):
            residues[q] = total * gmpy2.invert(scale, q) % q

    def _members(self, n: int, level: Array) -> Iterator[tuple[int, Array]]:
        """The cells of level n that belong to the family, summed by their number of labellings."""
        spec = self.spec
        rows = spec.non_source_counts(n)
        if spec.m is None and spec.tracks_edges:
            by_edges = np.zeros((len(level) + self.width, level.shape[2]))
            for t in rows:
                by_edges[t : t + self.width] += level[t]
            yield from ((spec.labellings(n, m, 0), by_edges[m]) for m in range(edge_limit(spec) + 1))
            return
        sums: dict[int, Array] = defaultdict(lambda: np.zeros(level.shape[2]))
        for t in rows:
            excess = 0 if spec.m is None else spec.m - t
            if excess < self.width and (n == 1 or excess < self._bands[n][1][t]):
                sums[n - t if spec.model.labels_vertices else 0] += level[t, excess]
        yield from ((spec.labellings(n, spec.m or 0, k), values) for k, values in sums.items())
