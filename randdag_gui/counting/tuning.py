"""The choice of y.

For every y, the number of graphs with n vertices, t non-sources and m edges is at most Z_n(t)/y^m, and a
try of the tilted sampler succeeds with the ratio of the two. The bound's logarithm is convex in
θ = log y, and least where the mean number of edges is m. Tuning searches for that minimum, with no
random numbers.

One y cannot serve all the starts (n, t). Even with only k free, sparse DOAGs have two phases, nearly no
edges and nearly all, and m falls between them: at n = 100, m = 300 the best single y needs 10²⁰ tries.
So each start takes its own y, from a few.
"""

import math
from typing import NamedTuple

import numpy as np

from randdag_gui.base.arrays import Array, ranges
from randdag_gui.base.progress import checkpoint
from randdag_gui.counting.convex_search import next_probe
from randdag_gui.counting.cost import Cost, edge_limit, level_sizes
from randdag_gui.counting.feasibility import is_feasible
from randdag_gui.counting.spec import Spec
from randdag_gui.counting.tilt import Tilts, Wide

_NEGLIGIBLE = 80.0
"""A start whose bound is under e^-80 of the largest is dropped; the rounding bound covers it."""
_SLACK = 1.2
"""One more table must divide the number of tries by e to this power."""
_MAX_PROBES = 80
_FIRST_CAP = 16
_KEPT_BYTES = 300e6


class Tuning(NamedTuple):
    """The edge weights y chosen for a family, and how often a try should begin at each start (n, t)."""

    tilts: Tilts
    starts: Array
    """Rows (n, t, index into `tilts`)."""
    shares: Array
    """In proportion to the starts' bounds."""
    log_bound: float
    """The logarithm of the sum of the bounds, which is at least that of the size of the family."""


def cost(spec: Spec, keeps_tables: bool = True) -> Cost:
    rows, terms = level_sizes(spec)
    cells = float(rows.sum())
    one_table = float(terms.sum() + terms[-1] * (spec.max_degree + 1) / 3) * 7e-10 + cells * 1.5e-9
    memory = 12 * (float(rows[-1]) * (spec.max_degree + 1) + cells * (keeps_tables or spec.n is None))
    if spec.m is None:
        return Cost(one_table, memory)
    starts = cells if spec.n is None and spec.k is None else 0
    quick_table = one_table * min(1, 2 * _FIRST_CAP / (spec.max_degree + 1)) + starts * 1e-7
    tables = 4 if spec.n is None or (spec.k is None and spec.max_degree > _FIRST_CAP) else 1
    return Cost(tables * one_table + 20 * quick_table, memory * tables + starts * 300)


def tune(spec: Spec, keep: bool = False) -> Tuning:
    """Choose y for a family that is not empty. With `keep`, the tuning's tables are fit for sampling."""
    n, t = _starts(spec)
    m = edge_limit(spec)
    if spec.m is None:
        # m!/y^m is log-convex, so with y^M = M! it is largest at both ends, m = 0 and m = M.
        labelled_edges = spec.model.labels_edges and m > 0
        return _settle(spec, n, t, [math.lgamma(m + 1) / m - 1e-12 if labelled_edges else 0.0], keep)
    cap = _FIRST_CAP
    while True:
        probes = _search(spec, n, t, cap)
        logarithms = np.array(list(probes.values()))
        least = _log_sum(logarithms.min(axis=0)) + _log_edge_labellings(spec)
        capped = cap < spec.max_degree
        if least > -1 or not capped:  # else the cap has left no graph with m edges
            # Only true bounds can show that a start is negligible.
            live = capped | (logarithms.min(axis=0) > logarithms.min(axis=0).max() - _NEGLIGIBLE)
            thetas = [list(probes)[row] for row in _few_rows(logarithms[:, live])]
            tuned = _settle(spec, n[live], t[live], thetas, keep)
            # Capped bounds are under the true ones everywhere, so if they meet here, both are least here.
            if not capped or tuned.log_bound - least < 2 * _SLACK + 1:
                return tuned
        cap *= 4


def _starts(spec: Spec) -> tuple[Array, Array]:
    """The pairs (n, t) with room for m edges."""
    sizes = np.array(spec.sizes)
    rows = [spec.non_source_counts(size) for size in spec.sizes]
    lengths = np.array([len(row) for row in rows])
    n, t = np.repeat(sizes, lengths), ranges(np.array([row.start for row in rows]), lengths)
    if spec.m is None:
        return n, t
    largest = np.array([spec.degrees.largest(cap) for cap in range(spec.max_t + 1)])
    roomy = np.cumsum(largest)[t] + (n - 1 - t) * largest[t] >= spec.m
    return n[roomy], t[roomy]


def _search(spec: Spec, n: Array, t: Array, cap: int) -> dict[float, Array]:
    """Each start's bound at each θ tried. It goes on until the largest bounds are near their least."""
    probes: dict[float, Array] = {}
    best = np.full(len(n), np.inf)
    theta: float | None = math.log((edge_limit(spec) + 1) / (float(np.median(n)) ** 2 / 2 + 1))
    while theta is not None and len(probes) < _MAX_PROBES:
        probe = Tilts(spec, [math.exp(theta)], False, cap).fill([0], "Tuning the weight of an edge")
        probes[theta] = probe.bounds(0, n, t).logarithms()
        best, theta = np.minimum(best, probes[theta]), None
        while theta is None and best[leader := int(best.argmax())] + _log_edge_labellings(spec) > -1:
            checkpoint()
            if not is_feasible(int(n[leader]), spec.m, int(n[leader] - t[leader]), spec.degrees):
                for bounds in (best, *probes.values()):
                    bounds[leader] = -np.inf
                continue
            rivals = np.flatnonzero(best > best[leader] - 4)
            for start in (leader, *rivals[:: 1 + len(rivals) // 50].tolist()):
                values = {at: float(bounds[start]) for at, bounds in probes.items()}
                if (theta := next_probe(values, 0.25 if start == leader else 2.0)) is not None:
                    break
            else:
                break
    return probes


def _few_rows(logarithms: Array) -> list[int]:
    """A few rows (values of y) whose column minima add up to nearly as little as those of all rows."""
    least = logarithms.min(axis=0)
    rows = [int(logarithms[:, least.argmax()].argmin())]
    while _log_sum(reached := logarithms[rows].min(axis=0)) > _log_sum(least) + _SLACK:
        rows.append(min(range(len(logarithms)), key=lambda r: _log_sum(np.minimum(reached, logarithms[r]))))
    return rows


def _settle(spec: Spec, n: Array, t: Array, thetas: list[float], keep: bool) -> Tuning:
    """Give each start its y among these, from the true tables."""
    ys = [math.exp(theta) for theta in thetas]
    tilts = Tilts(spec, ys, keep)
    # Large tables are kept only if they are sure to be needed; the sampler fills the others on demand.
    kept = range(len(ys) if len(ys) * tilts.table_bytes < _KEPT_BYTES else 1)
    tilts.fill(kept)
    found = [tilts.bounds(number, n, t) for number in kept]
    for first in range(len(kept), len(ys), 2):
        pair = Tilts(spec, ys[first : first + 2], keep=False)
        pair.fill(range(len(pair.ys)))
        found += [pair.bounds(number, n, t) for number in range(len(pair.ys))]
    bounds = Wide(*(np.array(part) for part in zip(*found, strict=True)))
    logarithms = bounds.logarithms()
    least = logarithms.min(axis=0)
    live = np.flatnonzero(least > least.max() - _NEGLIGIBLE)
    first_is_enough = _log_sum(logarithms[0, live]) <= _log_sum(least) + _SLACK
    chosen = np.zeros_like(live) if first_is_enough else logarithms[:, live].argmin(axis=0)
    exponents = bounds.exponents[chosen, live]
    shares = np.ldexp(bounds.mantissas[chosen, live], (exponents - exponents.max()).astype(np.int32))
    log_bound = _log_sum(logarithms[chosen, live]) + _log_edge_labellings(spec)
    starts = np.column_stack([n[live], t[live], chosen]).astype(np.int64)
    return Tuning(tilts, starts, shares, log_bound)


def _log_edge_labellings(spec: Spec) -> float:
    return math.lgamma(edge_limit(spec) + 1) if spec.model.labels_edges else 0.0


def _log_sum(logarithms: Array) -> float:
    checkpoint()
    top = float(logarithms.max())
    return top if top == -math.inf else top + math.log(np.exp(logarithms - top).sum())
