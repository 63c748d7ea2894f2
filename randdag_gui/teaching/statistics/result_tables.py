"""The papers' tables, the counts and the statistics, as tables of numbers to show or export."""

import itertools
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Literal

from randdag_gui.base.errors import InputError
from randdag_gui.base.number_table import NumberTable, TableValue
from randdag_gui.counting.asymptotics import Asymptotics
from randdag_gui.counting.cost import Cost
from randdag_gui.counting.exact import census
from randdag_gui.family.limits import require_affordable
from randdag_gui.family.parameters import require_limited_edges
from randdag_gui.family.provenance import family_words
from randdag_gui.family.tables import cycle_index
from randdag_gui.graph.models import Model
from randdag_gui.specs.spec import Spec
from randdag_gui.teaching.statistics.histograms import MeasuredSamples, shares
from randdag_gui.teaching.statistics.measures import Tallies
from randdag_gui.teaching.statistics.uniformity import Hits

By = Literal["edges", "sources"]

_SOURCE_COLUMNS = 5


def counts_spec(spec: Spec, by: By) -> Spec:
    """The family that a table counts: `spec`, with the parameter along the columns left free.

    Where the rows by edges would have no end, m is kept, and is that of the last column.
    """
    if by == "sources":
        return replace(spec, k=None)
    return spec if replace(spec, m=None, k=None, n=spec.max_n).has_endless_edges else replace(spec, m=None)


def counts_cost(spec: Spec, by: By) -> Cost:
    return census.cost(counts_spec(spec, by), by == "edges", by == "sources")


def counts_table(spec: Spec, by: By) -> NumberTable:
    """A row for each n from 1 to the family's: n, the total, then the counts by m from 0, or by k from 1."""
    if not spec.n:
        raise InputError("A table needs a number of vertices, at least 1, for its last row.")
    if by == "sources" and spec.reverses_edges:
        raise InputError(
            "With a set of in-degrees, the graphs can be counted by edges but not by sources. The table by "
            "sources with the same set as out-degrees counts them by sinks."
        )
    require_limited_edges(replace(counts_spec(spec, by), k=None))
    require_affordable("This table", spec, lambda smaller: counts_cost(smaller, by))
    spec = counts_spec(spec, by)
    rows: list[list[TableValue]] = []
    table = census.census(spec, by == "edges", by == "sources")
    for n in range(1, len(table)):
        counts = list(census.spread(table, n, spec, by == "edges").values())
        while counts and not counts[-1]:
            counts.pop()
        rows.append([n, sum(counts), *counts])
    width = max(map(len, rows))
    columns = [f"m={j}" if by == "edges" else f"k={j + 1}" for j in range(width - 2)]
    title = f"randdag table {by} {family_words(spec.arguments())}"
    total = f"m=0..{spec.m}" if by == "edges" and spec.m is not None else "all"
    return NumberTable(title, ["n", total, *columns], [row + [None] * (width - len(row)) for row in rows])


def cycle_index_table(n: int) -> NumberTable:
    def monomial(cycles: tuple[int, ...]) -> str:
        powers = sorted(Counter(cycles).items())
        factors = [f"a{length}^{times}" if times > 1 else f"a{length}" for length, times in powers]
        return " ".join(factors) or "1"

    rows: list[list[TableValue]] = [
        [sum(cycles), monomial(cycles), c.numerator, c.denominator] for cycles, c in cycle_index(n).items()
    ]
    return NumberTable(
        f"randdag table cycle-index -n {n}", ["weight", "monomial", "numerator", "denominator"], rows
    )


def asymptotics_table(table: Sequence[Asymptotics]) -> NumberTable:
    header = [
        "n",
        "variations",
        "lower bound",
        "upper bound",
        "normalised",
        "normalised, one source",
        "mean edges",
    ]
    header += [f"P(k={k})" for k in range(1, _SOURCE_COLUMNS + 1)]
    zeros = (0.0,) * _SOURCE_COLUMNS
    rows = [[*row[:-1], *(row.sources + zeros)[:_SOURCE_COLUMNS]] for row in table]
    return NumberTable(f"randdag table asymptotics -n {len(table)}", header, rows)


def growth_counts(n: int) -> dict[Model, list[int]]:
    """The counts for 1 to n vertices, in each model that has finitely many graphs of a size."""
    return {
        model: [census.select(row, None, None) for row in _whole_census(Spec(model, n))[1:]]
        for model in Model
        if not model.repeats_edges
    }


def _whole_census(spec: Spec) -> census.Census:
    require_affordable("This table", spec, census.cost)
    return census.census(spec)


def growth_table(counts: dict[Model, list[int]]) -> NumberTable:
    rows = [[n, *row] for n, row in enumerate(zip(*counts.values(), strict=True), 1)]
    return NumberTable("The number of graphs with n vertices", ["n", *counts], rows)


def histograms_table(
    batches: Sequence[MeasuredSamples], laws: Mapping[Spec, Tallies], seed: int
) -> NumberTable:
    rows: list[list[TableValue]] = []
    for batch, name in itertools.product(batches, batches[0].tallies):
        seen, law = batch.tallies[name], shares(laws[batch.spec][name]) if batch.spec in laws else {}
        family, total = family_words(batch.spec.arguments()), seen.total()
        for value in sorted({*seen, *(value for value, share in law.items() if share > 1e-9)}):
            rows.append([family, seed, name, value, seen[value], seen[value] / total, law.get(value)])
    return NumberTable(
        "Histograms", ["family", "seed", "measure", "value", "count", "share", "exact share"], rows
    )


def hits_table(spec: Spec, hits: Hits, seed: int) -> NumberTable:
    family = family_words(spec.arguments())
    rows: list[list[TableValue]] = [
        [family, seed, place, *pair]
        for place, pair in enumerate(zip(hits.uniform, hits.shortcut, strict=True), 1)
    ]
    return NumberTable(
        "Uniformity", ["family", "seed", "graph", "uniform sampler", "shuffled triangular matrix"], rows
    )
