"""Which families are empty, and why, decided without counting.

In canonical order, vertex v can reach at most min(t, n − 1 − v) others. Any allowed out-degrees under
these caps that sum to m ≥ t are those of some graph: sort them downwards, and let each vertex first
cover the non-sources that still lack a parent. It can be made connected if m ≥ n − 1 and no source is
isolated: swapping the heads of an edge on an undirected cycle and an edge of another component joins the two.

Where edges may repeat (`repeats`) the same holds without the caps: every vertex but the last can have any
out-degree, once there is a non-source.
"""

import bisect
import functools
import math
from dataclasses import replace

import gmpy2

from randdag_gui.base.errors import LimitError
from randdag_gui.base.phrases import counted
from randdag_gui.base.progress import checkpoint
from randdag_gui.specs.degrees import UNBOUNDED, Degrees
from randdag_gui.specs.spec import Spec

MAX_REPEATED_EDGES = 1_000_000
"""The most edges in a family whose edges may repeat, where the number of vertices sets no limit."""
_MAX_BIT_OPERATIONS = 2e10


def most_edges(n: int, t: int, degrees: Degrees, repeats: bool = False) -> int:
    """The sum, over the caps, of the largest allowed degree under each."""
    if repeats:
        return (n - 1) * degrees.largest(UNBOUNDED) if t else 0
    total = (n - 1 - t) * degrees.largest(t)
    runs = degrees.within(0, t).runs
    for (low, high), following in zip(runs, [*(run[0] for run in runs[1:]), t + 1], strict=False):
        total += (low + high) * (high - low + 1) // 2 + high * (following - 1 - high)
    return total


def edge_range(
    n: int, k: int | None, degrees: Degrees, connected: bool = False, repeats: bool = False
) -> tuple[int, int] | None:
    """Bounds on m, or None if no m will do. Only a degree set with gaps leaves holes between them."""
    if n <= 1:
        return (0, 0) if k in (None, n) and (n or not connected) else None
    if k is not None and not 1 <= k <= n:
        return None
    t = n - (k or 1)
    if degrees.one_sink and not repeats:
        return (n - 1, most_edges(n, t, degrees)) if 1 in degrees and t else None
    low, high = n - 1 if connected else 0 if k is None else t, most_edges(n, t, degrees, repeats)
    if repeats:
        busy = n - 1 if degrees.one_sink else n - t if connected else min(low, 1)
        positive = degrees.within(1, UNBOUNDED).runs
        low, high = max(low, busy * positive[0][0] if positive else 0), min(high, MAX_REPEATED_EDGES)
    return (low, high) if low <= high else None


def source_range(
    n: int, m: int | None, degrees: Degrees, connected: bool, repeats: bool = False
) -> tuple[int, int] | None:
    """Bounds on k. More sources need fewer edges, and leave room for fewer."""
    least = 1 if m is None else max(1, n - m)

    def too_many(k: int) -> bool:
        ends = edge_range(n, k, degrees, connected, repeats)
        return ends is None or (m is not None and not ends[0] <= m <= ends[1])

    if m is None and not (degrees.one_sink or connected):
        return next(k for k in range(1, n + 1) if not too_many(k)), n
    if too_many(least):
        return None
    return least, least + bisect.bisect(range(least + 1, n + 1), False, key=too_many)


def vertex_range(
    m: int | None, k: int | None, degrees: Degrees, connected: bool, limit: int, repeats: bool = False
) -> tuple[int, int] | None:
    """Bounds on n, up to the limit."""
    if m is None:
        return (k or 1, limit) if (k or 1) <= limit else None
    most = min(limit, m + 1 if degrees.one_sink or connected else limit if k is None else m + k)
    if repeats and degrees.one_sink:
        most = min(most, m // degrees.runs[0][0] + 1)
    sizes = range(k or 1, most + 1)
    too_small = bisect.bisect(sizes, False, key=lambda n: most_edges(n, n - (k or 1), degrees, repeats) >= m)
    return (sizes[too_small], most) if too_small < len(sizes) else None


@functools.lru_cache(maxsize=4096)
def is_feasible(
    n: int, m: int | None, k: int | None, degrees: Degrees, connected: bool = False, repeats: bool = False
) -> bool:
    bounds = edge_range(n, k, degrees, connected, repeats)
    if bounds is None or m is None:
        return bounds is not None
    if not bounds[0] <= m <= bounds[1]:
        return False
    t = min(m, n - (k or 1))
    if m == 0 or m == most_edges(n, n - (k or 1), degrees, repeats):
        return True
    return _is_sum(m, n, t, degrees.within(0, m if repeats else t), (k or 1) * connected, repeats)


def _is_sum(m: int, n: int, t: int, degrees: Degrees, busy: int, repeats: bool) -> bool:
    """Whether m is a sum of allowed degrees under the caps, of which the first `busy` are not 0."""
    if len(degrees.runs) == 1:
        return m <= most_edges(n, t, degrees, repeats)
    if m % math.gcd(*(low if low == high else 1 for low, high in degrees.runs)):
        return False
    shifts = sum((high - low).bit_length() + 1 for low, high in degrees.runs)
    if n * shifts * m > _MAX_BIT_OPERATIONS:
        raise LimitError(
            f"Degrees with gaps cannot be served at {n:,} vertices and {m:,} edges. "
            "Use one range of degrees, or a smaller size."
        )
    sums = gmpy2.mpz(1)  # bit s is set when s is a sum of the degrees so far
    for later in range(1, n):
        checkpoint()
        grown = gmpy2.mpz(0)
        for low, high in degrees.within(int(later >= n - busy), m if repeats else later).runs:
            spread, covered = sums << low, 1
            while covered <= high - low:
                step = min(covered, high - low + 1 - covered)
                spread, covered = spread | spread << step, covered + step
            grown |= spread
        sums = gmpy2.f_mod_2exp(grown, m + 1)
    return bool(sums.bit_test(m))


def _has_size(spec: Spec, n: int) -> bool:
    """Whether some member has n vertices."""
    if not is_feasible(n, spec.m, spec.k, spec.degrees, spec.connected, spec.model.repeats_edges):
        return False
    if not spec.compacted or n <= 1:
        return True
    # All the vertices but the sink need different words over the non-sources.
    return bool(n - 1 <= (n - (spec.k or 1)) ** min(spec.max_degree, n.bit_length()))


def is_empty(spec: Spec) -> bool:
    return not any(_has_size(spec, n) for n in reversed(spec.sizes))


def why_empty(spec: Spec) -> str | None:
    """One sentence on why no graph has these parameters, or None if some graph does."""
    return spec.worded(_reason(spec)) if is_empty(spec) else None


def _reason(spec: Spec) -> str:
    n, m, k, degrees = spec.n, spec.m, spec.k, spec.degrees
    repeats = spec.model.repeats_edges
    if spec.compacted and not is_empty(replace(spec, compacted=False)):
        return (
            f"With {counted(k or 1, 'source')}, too few vertices are left for every vertex to have "
            "a different list of children. Take fewer sources."
        )
    if k == 0:
        return "Every graph has at least 1 source."
    if n is not None and k is not None and k > n:
        return f"{counted(n, 'vertex')} cannot include {counted(k, 'source')}."
    if degrees.one_sink and 1 not in degrees and spec.max_n > 1 and not repeats:
        return (
            f"Out-degrees {degrees} allow no graph: without 0 there is one sink, and one of its "
            "neighbours has out-degree 1. Allow 0 or 1."
        )
    if n is None:
        return f"No graph has {conditions(spec, counted(m or 0, 'edge'))}."
    limits = conditions(spec)
    subject = counted(n, "vertex") + (f" with {limits}" if limits else "")
    verb = "allows" if n == 1 else "allow"
    bounds = edge_range(n, k, degrees, spec.connected, repeats)
    if bounds is None:
        return f"{subject} {verb} no graph, whatever the number of edges."
    low, high = bounds
    if m is not None and low <= m <= high:
        return f"{subject} cannot have {counted(m, 'edge')}: no such out-degrees add up to {m:,}."
    low = next((edges for edges in range(low, high + 1) if _has_size(replace(spec, m=edges), n)), low)
    if repeats and high == MAX_REPEATED_EDGES:
        return f"{subject} need at least {counted(low, 'edge')}."
    return f"{subject} {verb} {'exactly' if low == high else f'{low:,} to'} {counted(high, 'edge')}."


def conditions(spec: Spec, *first: str) -> str:
    parts = list(first)
    if spec.k is not None:
        parts.append(counted(spec.k, "source"))
    if spec.degrees != Degrees():
        parts.append("one sink" if str(spec.degrees) == "1-" else f"out-degrees {spec.degrees}")
    if spec.compacted:
        parts.append("no list of children twice")
    return " and ".join([*parts, "a single component"] if spec.connected else parts)
