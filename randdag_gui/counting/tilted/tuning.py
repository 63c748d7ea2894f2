"""The choice of y.

For every y, the number of graphs with n vertices, t non-sources and m edges is at most Z_n(t)/y^m, and a
try of the tilted sampler succeeds with the ratio of the two. The bound's logarithm is convex in
θ = log y, and least where the mean number of edges is m. Tuning searches for that minimum, with no
random numbers.

One y cannot serve all the starts (n, t). Even with only k free, sparse DOAGs have two phases, nearly no
edges and nearly all, and m falls between them: at n = 100, m = 300 the best single y needs 10²⁰ tries.
So each start takes its own y, from a few.
"""

import bisect
import math
from typing import NamedTuple

import numpy as np

from randdag_gui.base.arrays import Array, ranges
from randdag_gui.base.errors import LimitError
from randdag_gui.base.progress import checkpoint
from randdag_gui.counting.cost import Cost, edge_limit, level_sizes
from randdag_gui.counting.tilted.convex_search import next_probe
from randdag_gui.counting.tilted.tilt import DEPTH, TOLERANCE, Tilts, Wide, is_small, word_table
from randdag_gui.specs.feasibility import is_feasible, most_edges
from randdag_gui.specs.spec import Spec

NEGLIGIBLE = 45.0
"""A start whose bound is under e^-45 of the largest is dropped; the rounding bound covers it."""
_SLACK = 1.2
"""One more table must divide the number of tries by e to this power."""
_MAX_PROBES = 80
_PROBE_LOSS = 0.5
"""The most by which a probe's logarithms are too low."""
_KEPT_BYTES = 1.8e9
_MOST_BITS = 2**30 - 2**24
"""The tables' exponents must stay under this."""


class Tuning(NamedTuple):
    """The edge weights y chosen for a family, and how often a try should begin at each start (n, t)."""

    tilts: Tilts
    """Filled at the first few of `ys`, which are the most used."""
    ys: list[float]
    starts: Array
    """Rows (n, t, index into `ys`)."""
    shares: Array
    """In proportion to the starts' bounds."""
    log_bound: float
    """The logarithm of the sum of the bounds, which is at least that of the size of the family."""
    dropped: float
    """A bound on the starts and the terms that were left out, as a share of that sum."""


def table_cost(spec: Spec, keeps_tables: bool = True) -> tuple[Cost, float]:
    """The cost of one table for sampling, and the seconds that one probe takes."""
    rows, terms = level_sizes(spec)
    terms = np.minimum(terms, rows * (rows + 1) / 2)  # a term is a number of children, not of edges
    children = min(spec.max_degree, spec.max_t)
    cells, depth = float(rows.sum()), children + 1
    one_table = probe = float(terms.sum()) * 6e-10 + cells * 1.5e-9
    # With gaps in the degrees, the check that lets terms be left out may fail.
    if depth > DEPTH and (spec.model.repeats_edges or len(spec.degrees.up_to(children)) >= children):
        one_table = cells * (2.5e-8 if spec.divides_by_degree else 5e-8)
        probe, depth = cells * 2e-8, DEPTH
    memory = 12 * (float(rows[-1]) * depth + cells * (keeps_tables or spec.n is None))
    weighing = _cost_of_repeats(spec)[1]
    return Cost(one_table + weighing, memory), probe + weighing


def cost(spec: Spec, keeps_tables: bool = True) -> Cost:
    ((one_table, memory), probe), words = table_cost(spec, keeps_tables), _cost_of_repeats(spec)[0]
    cells, children = float(level_sizes(spec)[0].sum()), min(spec.max_degree, spec.max_t)
    if not needs_search(spec):
        return Cost(words.seconds + one_table, words.memory + memory)
    starts = cells if spec.n is None and spec.k is None else 0
    two_phases = spec.k is None and children > 16 and not spec.divides_by_degree
    tables = 4 if spec.n is None else 3 if two_phases else 1
    probes, fills = (35, 12) if two_phases else (20, tables)
    seconds = fills * one_table + probes * (probe + starts * 1e-7)
    return Cost(words.seconds + seconds, words.memory + memory * tables + starts * 300)


def _cost_of_repeats(spec: Spec) -> tuple[Cost, float]:
    """The cost of `word_table`, and the seconds that summing them adds to each table."""
    if not spec.model.repeats_edges:
        return Cost(0, 0), 0
    lengths, letters = spec.max_degree + 1, min(spec.max_degree, spec.max_t) + 1
    allowed = sum(high - low + 1 for low, high in spec.degrees.within(0, spec.max_degree).runs)
    words = Cost(lengths * (1e-5 + letters * 1.5e-8), lengths * (300 + letters * 12))
    return words, lengths * 1.5e-6 + allowed * letters * 8e-9


def needs_search(spec: Spec) -> bool:
    """Whether a try can miss m. With repeated edges and a single out-degree, n fixes m."""
    return spec.m is not None and not (spec.model.repeats_edges and spec.degrees.single is not None)


def tune(spec: Spec, keep: bool = False) -> Tuning:
    """Choose y for a family that is not empty. With `keep`, the tuning's tables are fit for sampling."""
    n, t = _starts(spec)
    m = edge_limit(spec)
    if not needs_search(spec):
        # m!/y^m is log-convex, so with y^M = M! it is largest at both ends, m = 0 and m = M.
        theta = math.lgamma(m + 1) / m - 1e-12 if spec.model.labels_edges and m > 0 else 0.0
        largest_theta(spec, theta)
        return _settle(spec, n, t, [theta], keep, len(n), word_table(spec))
    largest, words = largest_theta(spec), word_table(spec)
    probes = _search(spec, n, t, largest, words)
    logarithms = np.array(list(probes.values()))
    least = logarithms.min(axis=0)
    live = least > least.max() - NEGLIGIBLE - _PROBE_LOSS
    thetas = [list(probes)[row] for row in few_rows(logarithms[:, live], _slack(spec))]
    return _settle(spec, n[live], t[live], thetas, keep, len(n), words)


def largest_theta(spec: Spec, needed: float | None = None) -> float:
    """The largest θ whose tables fit their exponents. Raises if the family needs a larger one."""
    if spec.model.repeats_edges:
        return _largest_theta_with_repeats(spec, needed)
    most = max(1, most_edges(spec.max_n, spec.max_t, spec.degrees))
    if needed is None:  # nearly complete graphs miss about 1/y edges for each vertex, or for each edge
        needed = math.log((most if spec.divides_by_degree else spec.max_n) / (most - edge_limit(spec) + 3))
    # A vertex orders its edges in at most d! ways, unless its weight divides them out.
    orders = 0 if spec.divides_by_degree else math.lgamma(spec.max_degree + 1) / max(1, spec.max_degree)
    largest = _MOST_BITS * math.log(2) / most - orders
    if largest < max(needed, 0) + (math.log(2) if spec.divides_by_degree and needed < 3 else 0):
        raise LimitError(
            f"Graphs of this kind have up to {most:,} edges, and their weights are out of the range of the "
            "tilted method. Take fewer vertices, or bound the out-degree."
        )
    return min(largest, 200.0)


def _largest_theta_with_repeats(spec: Spec, needed: float | None) -> float:
    """The tables let every vertex have the largest out-degree, and each edge weighs at most y·t."""
    most, choices = max(1, (spec.max_n - 1) * spec.max_degree), math.log(spec.max_t + 1)
    if needed is None:  # with y·t = e^x, a vertex falls short of the largest out-degree by about e^−x
        needed = math.log1p(spec.max_n / (most - edge_limit(spec) + 3)) - choices
    largest = _MOST_BITS * math.log(2) / most - choices
    if largest < needed + math.log(2):
        raise LimitError(
            f"With {spec.max_n:,} vertices and out-degrees up to {spec.max_degree:,}, the weights are out of "
            "the range of the tilted method. Take fewer vertices, or a lower bound on the out-degree."
        )
    return min(largest, 200.0)


def _starts(spec: Spec) -> tuple[Array, Array]:
    """The pairs (n, t) with room for m edges."""
    sizes = np.array(spec.sizes)
    rows = [spec.non_source_counts(size) for size in spec.sizes]
    lengths = np.array([len(row) for row in rows])
    n, t = np.repeat(sizes, lengths), ranges(np.array([row.start for row in rows]), lengths)
    if spec.m is None:
        return n, t
    if spec.model.repeats_edges:  # every vertex but the last can take any out-degree
        roomy = (n - 1) * (t > 0) * spec.max_degree >= spec.m
        roomy &= (n - 1) * spec.degrees.runs[0][0] <= spec.m
        return n[roomy], t[roomy]
    largest = np.array([spec.degrees.largest(cap) for cap in range(spec.max_t + 1)])
    roomy = np.cumsum(largest)[t] + (n - 1 - t) * largest[t] >= spec.m
    return n[roomy], t[roomy]


def _search(spec: Spec, n: Array, t: Array, largest: float, words: Wide) -> dict[float, Array]:
    """Each start's bound at each θ tried. It goes on until the largest bounds are near their least."""
    probes: dict[float, Array] = {}
    best = np.full(len(n), np.inf)
    thetas = [min(theta, largest) for theta in _first_guesses(spec, float(np.median(n)))]
    # Two at a time on any number of cores, since the result must not depend on it.
    batch = 1 if is_small(spec) or spec.n is None else 2
    while thetas and len(probes) < _MAX_PROBES:
        ys = [math.exp(theta) for theta in thetas]
        probe = Tilts(spec, ys, False, _PROBE_LOSS / spec.max_n, words=words)
        probe.fill(range(len(thetas)), "Tuning the weight of an edge")
        for number, at in enumerate(thetas):
            probes[at] = probe.bounds(number, n, t).logarithms()
            best = np.minimum(best, probes[at])
        thetas = []
        while best[leader := int(best.argmax())] + _log_edge_labellings(spec) > -1:
            checkpoint()
            size, sources = int(n[leader]), int(n[leader] - t[leader])
            if is_feasible(size, spec.m, sources, spec.degrees, repeats=spec.model.repeats_edges):
                thetas = next_probes(probes, best, largest, batch)
                break
            for bounds in (best, *probes.values()):
                bounds[leader] = -np.inf
    return probes


def _first_guesses(spec: Spec, n: float) -> list[float]:
    m = edge_limit(spec)
    if not spec.divides_by_degree and spec.max_degree > n / 2 and n < m < n**1.5:
        return [-math.log(n), 0.7 - math.log(n)]  # sparse DOAGs change phase where t·y is about 1
    return [math.log((m + 1) / (n**2 / 2 + 1))]


def next_probes(probes: dict[float, Array], best: Array, largest: float, batch: int) -> list[float]:
    """Values of θ that may lower the largest bounds, no two of them between the same earlier probes."""
    leader, known = int(best.argmax()), sorted(probes)
    rivals = np.flatnonzero(best > best[leader] - 4)
    wanted: dict[int, float] = {}
    for start in (leader, *rivals[:: 1 + len(rivals) // 50].tolist()):
        values = {at: float(bounds[start]) for at, bounds in probes.items()}
        theta = next_probe(values, 0.25 if start == leader else 2.0)
        if theta is not None and (theta := min(theta, largest)) not in probes:
            wanted.setdefault(bisect.bisect(known, theta), theta)
            if len(wanted) == batch:
                break
    return list(wanted.values())


def _slack(spec: Spec) -> float:
    """Tries cost more than tables if these are small."""
    return _SLACK / 12 if is_small(spec) else _SLACK


def few_rows(logarithms: Array, slack: float) -> list[int]:
    """A few rows (values of y) whose column minima add up to nearly as little as those of all rows."""
    least = logarithms.min(axis=0)
    rows = [int(logarithms[:, least.argmax()].argmin())]
    while _log_sum(reached := logarithms[rows].min(axis=0)) > _log_sum(least) + slack:
        rows.append(min(range(len(logarithms)), key=lambda r: _log_sum(np.minimum(reached, logarithms[r]))))
    # The rows that most tries will use come first, since their tables are the ones kept.
    chosen, reached = logarithms[rows].argmin(axis=0), logarithms[rows].min(axis=0)
    use = np.bincount(chosen, np.exp(reached - reached.max()), len(rows))
    return [rows[place] for place in np.argsort(-use, kind="stable")]


def _settle(
    spec: Spec, n: Array, t: Array, thetas: list[float], keep: bool, considered: int, words: Wide
) -> Tuning:
    """Give each start its y among these, from the true tables."""
    ys = [math.exp(theta) for theta in thetas]
    max_t = int(t.max())
    room = max(1, int(_KEPT_BYTES / Tilts(spec, ys[:1], keep, max_t=max_t, words=words).table_bytes))
    kept = range(min(len(ys), room))
    tilts = Tilts(spec, ys[: len(kept)], keep, max_t=max_t, words=words).fill(kept)
    found = [tilts.bounds(number, n, t) for number in kept]
    for first in range(len(kept), len(ys), 2):
        pair = Tilts(spec, ys[first : first + 2], keep=False, max_t=max_t, words=words)
        pair.fill(range(len(pair.ys)))
        found += [pair.bounds(number, n, t) for number in range(len(pair.ys))]
    bounds = Wide(*(np.array(part) for part in zip(*found, strict=True)))
    logarithms = bounds.logarithms()
    least = logarithms.min(axis=0)
    live = np.flatnonzero(least > least.max() - NEGLIGIBLE)
    first_is_enough = _log_sum(logarithms[0, live]) <= _log_sum(least) + _slack(spec)
    # A try whose table is not kept waits for it to be filled, which takes as long as about n tries.
    delays = np.where(np.arange(len(ys)) < len(kept), 0, math.log1p(spec.max_n**2 / (spec.max_n + 100)))
    chosen = (
        np.zeros_like(live) if first_is_enough else (logarithms[:, live] + delays[:, None]).argmin(axis=0)
    )
    exponents = bounds.exponents[chosen, live]
    shares = np.ldexp(bounds.mantissas[chosen, live], (exponents - exponents.max()).astype(np.int32))
    log_bound = _log_sum(logarithms[chosen, live]) + _log_edge_labellings(spec)
    starts = np.column_stack([n[live], t[live], chosen]).astype(np.int64)
    dropped = (considered - len(live)) * math.exp(-NEGLIGIBLE) + 2 * spec.max_n * TOLERANCE
    return Tuning(tilts, ys, starts, shares, log_bound, dropped)


def _log_edge_labellings(spec: Spec) -> float:
    return math.lgamma(edge_limit(spec) + 1) if spec.model.labels_edges else 0.0


def _log_sum(logarithms: Array) -> float:
    checkpoint()
    top = float(logarithms.max())
    return top if top == -math.inf else top + math.log(np.exp(logarithms - top).sum())
