"""Whole tables of exact counts: every n up to a size, by edges, by sources or by both."""

import math
from dataclasses import replace

from randdag_gui.base.progress import checkpoint
from randdag_gui.counting.cost import Cost, edge_limit, rough_bits
from randdag_gui.counting.exact import connected, robinson, unlabelled
from randdag_gui.counting.exact.connected import Census
from randdag_gui.counting.exact.table import State, Table
from randdag_gui.graph.models import Model
from randdag_gui.specs.spec import Spec


def _plan(spec: Spec, by_edges: bool, by_sources: bool) -> tuple[Spec, bool]:
    """The family whose table holds all that is needed, and whether the sources must be told apart."""
    base = replace(spec, n=spec.max_n, k=None, connected=False)
    if by_edges or spec.tracks_edges:
        base = replace(base, m=edge_limit(base))
    if spec.needs_connecting and spec.model is Model.EDGE_LABELLED:
        base = replace(base, model=Model.LABELLED)
    return base, by_sources or spec.k is not None or (spec.needs_connecting and spec.model.orders_sources)


def cost(spec: Spec, by_edges: bool = False, by_sources: bool = False) -> Cost:
    base, by_sources = _plan(spec, by_edges, by_sources)
    seconds, memory = unlabelled.cost(base) if spec.by_cycle_index else Table.cost(base)
    n, width = spec.max_n, (base.m or 0) + 1
    seconds = 2 * seconds + n * n * width * 1.5e-6
    if spec.needs_connecting:
        products = n**4 / 24 if by_sources else n * n / 2
        seconds += products * (5e-7 + (rough_bits(base) * width) ** 1.3 * 2e-11)
    return Cost(seconds, 2 * memory)


def census(spec: Spec, by_edges: bool = False, by_sources: bool = False) -> Census:
    """[n][k][m] for the model, the out-degrees and the connectivity of `spec`, up to its n and m.

    Where the sources are not told apart the only k is 0, and likewise for m. They may be told apart unasked.
    """
    base, by_sources = _plan(spec, by_edges, by_sources)
    rows = _all_graphs(base, by_sources)
    if not spec.needs_connecting:
        return rows
    rows = connected.connected_part(rows, base.model, base.m)
    if spec.model is Model.EDGE_LABELLED:  # n!·E = m!·k!·L: both count the graphs with all three orders
        for n, row in enumerate(rows):
            for k, counts in row.items():
                checkpoint()
                row[k] = [
                    c * math.factorial(m) * math.factorial(k) // math.factorial(n)
                    for m, c in enumerate(counts)
                ]
    return rows


def _all_graphs(base: Spec, by_sources: bool) -> Census:
    sizes = range(1, base.max_n + 1)
    if base.by_cycle_index:
        index = unlabelled.CycleIndex(base.max_n, base.m)
        return [{}, *(index.counts_by_sources(n) if by_sources else {0: index.counts(n)} for n in sizes)]
    if base.model is Model.LABELLED and base.unrestricted and base.m is None:
        layers = robinson.by_layers(base.max_n)
        rows = [{k: [layers[n][k]] for k in range(1, n + 1)} for n in sizes]
    else:
        table = Table(base)
        rows = [{k: _by_edges(table, n, n - k, base.m) for k in range(1, n + 1)} for n in sizes]
    return [
        {},
        *(rows if by_sources else ({0: list(map(sum, zip(*row.values(), strict=True)))} for row in rows)),
    ]


def _by_edges(table: Table, n: int, t: int, most: int | None) -> list[int]:
    checkpoint()
    excesses = [0] if most is None else range(-t, most - t + 1)
    return [table.graphs(State(n, t, excess)) for excess in excesses]


def select(row: dict[int, list[int]], m: int | None, k: int | None) -> int:
    """From one n of a census, the number of graphs with m edges and k sources; None is free."""
    lists = [counts for sources, counts in row.items() if k in (None, sources)]
    return int(sum(sum(counts if m is None else counts[m : m + 1]) for counts in lists))


def spread(rows: Census, n: int, spec: Spec, by_edges: bool) -> dict[int, int]:
    """The graphs with n vertices by their m or by their k. The other of the two is as in `spec`."""
    counts = {}
    most = edge_limit(replace(spec, n=n, k=None)) if spec.model.repeats_edges else n * (n - 1) // 2
    for value in range(most + 1) if by_edges else range(1, n + 1):
        checkpoint()
        counts[value] = select(rows[n], value, spec.k) if by_edges else select(rows[n], spec.m, value)
    return counts


def count(spec: Spec) -> int:
    rows = census(spec)
    return sum(select(rows[n], spec.m, spec.k) for n in spec.sizes)
