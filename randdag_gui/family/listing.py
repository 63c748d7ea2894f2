"""Every member of a family, once; their ranks; and the test of membership."""

import itertools
from collections.abc import Iterator
from dataclasses import replace
from typing import cast

import numpy as np

from randdag_gui.base.errors import InputError, LimitError
from randdag_gui.base.phrases import counted, short_form
from randdag_gui.base.progress import checkpoint
from randdag_gui.counting.exact.table import State, Table
from randdag_gui.family.limits import require_affordable
from randdag_gui.family.ranking import Ranking
from randdag_gui.family.reversal import reversed_dag
from randdag_gui.family.samplers import plain_sampler
from randdag_gui.family.sizes import count_cost, exact_count
from randdag_gui.graph.dag import Dag, from_rows
from randdag_gui.graph.isomorphism import certificate
from randdag_gui.graph.measures import is_connected, out_degrees
from randdag_gui.graph.models import Model
from randdag_gui.sampling.connected import is_compacted
from randdag_gui.sampling.recursive import RecursiveSampler
from randdag_gui.specs.feasibility import is_empty, is_feasible, most_edges
from randdag_gui.specs.spec import Spec

MAX_UNLABELLED_VERTICES = 9
MAX_UNLABELLED_GRAPHS = 250_000
_QUICK_SECONDS = 0.15
MAX_SIFTED = 100_000
"""Connected DOAGs are ranked by going through the whole family, which may be this large."""


def why_not_member(spec: Spec, dag: Dag) -> str | None:
    if dag.model is not spec.model:
        return f"its model is {dag.model}, not {spec.model}"
    if spec.reverses_edges:
        reason = why_not_member(replace(spec, reverses_edges=False), reversed_dag(dag))
        return reason and spec.worded(reason)
    for wanted, actual, noun in (
        (spec.n, dag.n, "vertex"),
        (spec.m, dag.m, "edge"),
        (spec.k, len(dag.sources), "source"),
    ):
        if wanted not in (None, actual) or (spec.n is None and not dag.n):
            return f"it has {counted(actual, noun)}"
    for degree in np.unique(np.sort(out_degrees(dag))[1:]).tolist():  # one sink is always exempt
        if degree not in spec.degrees:
            return f"it has a vertex of out-degree {degree}" if degree else "it has several sinks"
    if spec.compacted and not is_compacted(dag):
        return "two of its vertices have the same list of children"
    return "it is not connected" if spec.connected and not is_connected(dag) else None


def is_small(spec: Spec, most: int) -> bool:
    """Whether the family has at most `most` members, and they are quick to list."""
    whole = replace(spec, connected=False)
    if spec.by_cycle_index and spec.max_n > MAX_UNLABELLED_VERTICES:
        return False
    if max(RecursiveSampler.cost(whole).seconds, count_cost(spec).seconds) > _QUICK_SECONDS:
        return False
    return exact_count(whole) <= 20 * most and exact_count(spec) <= most


def _ranking(spec: Spec) -> Ranking:
    require_affordable("Numbering this family", spec, RecursiveSampler.cost)
    return Ranking(cast(RecursiveSampler, plain_sampler(spec, RecursiveSampler)).table)


def members(spec: Spec, start: int = 0) -> Iterator[Dag]:
    """The members from the rank `start` on. Limits are checked at once; the graphs come lazily."""
    if spec.reverses_edges:
        return map(reversed_dag, members(replace(spec, reverses_edges=False), start))
    if is_empty(spec):
        return iter(())
    if spec.n == 0:
        return iter([Dag([], model=spec.model, edge_labels=[] if spec.model.labels_edges else None)][start:])
    if spec.by_cycle_index:
        graphs = _unlabelled(spec)
    elif spec.needs_connecting:
        require_affordable("Numbering this family", spec, RecursiveSampler.cost)
        graphs = (dag for part in _parts_with_connected_members(spec) for dag in members(part))
    else:
        ranking = _ranking(spec)
        return map(ranking.unrank, range(start, ranking.count))
    return itertools.islice(filter(is_connected, graphs) if spec.needs_connecting else graphs, start, None)


def _parts_with_connected_members(spec: Spec) -> Iterator[Spec]:
    """By rising k, since the fewer the sources, the fewer graphs are sifted out."""
    repeats = spec.model.repeats_edges
    for n in spec.sizes:
        most = most_edges(n, n - 1, spec.degrees, repeats)
        for k in range(1, n + 1) if spec.k is None else [spec.k]:
            for m in range(n - 1, most + 1) if spec.m is None else [spec.m]:
                checkpoint()
                if is_feasible(n, m, k, spec.degrees, connected=True, repeats=repeats):
                    yield Spec(spec.model, n, m, k, spec.degrees)


def _unlabelled(spec: Spec) -> Iterator[Dag]:
    whole = replace(spec, connected=False)
    if spec.max_n > MAX_UNLABELLED_VERTICES or (total := exact_count(whole)) > MAX_UNLABELLED_GRAPHS:
        raise LimitError(
            f"Unlabelled DAGs are listed up to {MAX_UNLABELLED_VERTICES} vertices and "
            f"{MAX_UNLABELLED_GRAPHS:,} graphs, connected or not. Sample this family instead."
        )

    def distinct() -> Iterator[Dag]:
        table, seen = Table(replace(whole, model=Model.LABELLED)), set()
        for state, _ in table.starts():
            for rows in _shapes(table, state, [], {0}):
                if (form := certificate(rows)) not in seen:
                    seen.add(form)
                    yield from_rows(Model.UNLABELLED, rows)

    return itertools.islice(distinct(), total)


def _shapes(
    table: Table, state: State, rows: list[tuple[int, ...]], firsts: set[int]
) -> Iterator[list[tuple[int, ...]]]:
    """Adjacency lists with a falling staircase, at least one for each isomorphism class.

    Vertices that become sources together may stand in any order, so take them by falling out-degree.
    `firsts` holds the first vertex of each such group.
    """
    checkpoint()
    vertex = len(rows)
    if state.n == 1:
        yield [*rows, ()]
        return
    n = vertex + state.n
    for degree, inner, _, rest in table.choices(state):
        if vertex in firsts or degree <= len(rows[-1]):
            for heads in itertools.combinations(range(n - rest.t, n), inner):
                row = (*range(n - state.t, n - rest.t), *heads)
                yield from _shapes(table, rest, [*rows, row], firsts | {n - state.t})


def _require_ranks(spec: Spec) -> None:
    if not spec.model.has_ranks:
        raise InputError("Only DOAGs have ranks, with or without repeated edges.")
    if spec.needs_connecting and not is_empty(spec) and (size := _ranking(spec).count) > MAX_SIFTED:
        raise LimitError(
            f"Connected DOAGs are ranked by going through all the DOAGs, up to {MAX_SIFTED:,}; here "
            f"there are {short_form(size)}. With one source or one sink, any size has ranks."
        )


def ranks_quickly(spec: Spec) -> bool:
    return (
        spec.model.has_ranks
        and not spec.needs_connecting
        and RecursiveSampler.cost(spec).seconds <= _QUICK_SECONDS
    )


def rank(spec: Spec, dag: Dag) -> int:
    _require_ranks(spec)
    if reason := why_not_member(spec, dag):
        raise InputError(f"The graph is not in the family: {reason}.")
    if spec.needs_connecting or not dag.n:
        return next(place for place, member in enumerate(members(spec)) if member == dag)
    return _ranking(spec).rank(dag)


def unrank(spec: Spec, number: int, first: int = 0) -> Dag:
    """The graph with this number, when the first graph has the number `first`."""
    _require_ranks(spec)
    within = number >= first and (not spec.needs_connecting or number <= MAX_SIFTED)
    if within and (dag := next(members(spec, number - first), None)) is not None:
        return dag
    count = exact_count(spec)
    numbers = f"are numbered from {first} to {short_form(count - 1 + first)}" if count else "do not exist"
    raise InputError(f"There is no such graph: those of this family {numbers}.")
