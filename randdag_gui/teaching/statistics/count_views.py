"""What the Counts tab can show: each a table, and perhaps charts of it."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import NamedTuple, cast

from randdag_gui.base.number_table import NumberTable
from randdag_gui.base.phrases import counted
from randdag_gui.family.tables import MAX_ASYMPTOTICS, doag_asymptotics
from randdag_gui.specs.feasibility import conditions
from randdag_gui.specs.spec import Spec
from randdag_gui.teaching.statistics import count_charts, result_tables
from randdag_gui.teaching.statistics.charts import Chart
from randdag_gui.teaching.statistics.result_tables import By

_QUICK_SECONDS = 1.0
_SECONDS_FOR_OWN_CELL = 5.0
"""A table that reaches the family's own cell is worth a longer wait than one that stops short anyway."""


class CountResult(NamedTuple):
    """A table with its caption. If it has charts, they are shown in its place."""

    table: NumberTable
    caption: str
    charts: Sequence[Chart] = ()


class CountView(NamedTuple):
    """One choice of the Counts tab."""

    title: str
    make: Callable[[Spec], CountResult]
    """From the panel's family, with n set to the last row's."""
    most: int
    """The largest n that can be asked for."""
    usual: int | None = None
    """The n that it opens with, if that does not depend on the family."""


def _counts(spec: Spec, by: By) -> CountResult:
    kept = result_tables.counts_spec(spec, by)
    edges = [] if kept.m is None else [counted(kept.m, "edge")]
    limits = kept.worded(conditions(kept, *(f"up to {text}" if by == "edges" else text for text in edges)))
    graphs = f"{spec.model.noun}s with {limits}" if limits else f"{spec.model.noun}s"
    caption = f"The numbers of {graphs}. Double-click one to sample it."
    return CountResult(result_tables.counts_table(spec, by), caption)


def _cycle_index(spec: Spec) -> CountResult:
    return CountResult(result_tables.cycle_index_table(spec.max_n), "The terms of Z(A), for unlabelled DAGs.")


def _growth(spec: Spec) -> CountResult:
    counts = result_tables.growth_counts(spec.max_n)
    return CountResult(
        result_tables.growth_table(counts),
        "All the graphs of each model, with no constraint. With repeated edges there are infinitely many.",
        count_charts.growth(counts),
    )


def _asymptotics(spec: Spec, drawn: bool) -> CountResult:
    rows = doag_asymptotics(spec.max_n)
    return CountResult(
        result_tables.asymptotics_table(rows),
        "All DOAGs, as in Pépin and Viola, §5.",
        count_charts.convergence(rows) if drawn else (),
    )


COUNT_VIEWS = {
    "edges": CountView("By edges", lambda spec: _counts(spec, "edges"), 60),
    "sources": CountView("By sources", lambda spec: _counts(spec, "sources"), 200),
    "growth": CountView("Growth of the counts", _growth, 36, 16),
    "convergence": CountView(
        "Convergence (Pépin–Viola, Fig. 7)", lambda spec: _asymptotics(spec, True), MAX_ASYMPTOTICS, 250
    ),
    "asymptotics": CountView(
        "Bounds and laws of DOAGs", lambda spec: _asymptotics(spec, False), MAX_ASYMPTOTICS, 50
    ),
    "cycle-index": CountView("Robinson's cycle index", _cycle_index, 30, 6),
}


def usual_size(name: str, spec: Spec) -> int:
    """For a table of counts: the family's own n, or less if that would not be quick."""
    if usual := COUNT_VIEWS[name].usual:
        return usual

    def seconds(n: int) -> float:
        return result_tables.counts_cost(replace(spec, n=n), cast(By, name)).seconds

    most = COUNT_VIEWS[name].most
    if spec.n and 2 <= spec.n <= most and seconds(spec.n) <= _SECONDS_FOR_OWN_CELL:
        return spec.n
    return next((n for n in range(min(spec.max_n, most, 40), 2, -1) if seconds(n) <= _QUICK_SECONDS), 2)


def family_cell(spec: Spec, by: By) -> tuple[int, int]:
    """The row and the column at which a table of counts has this family: the reverse of `cell_family`."""
    if by == "edges":
        return spec.max_n - 1, 0 if spec.m is None else spec.m + 1
    return spec.max_n - 1, spec.k or 0


def cell_family(spec: Spec, by: By, row: int, column: int) -> Spec:
    """The family that a cell of a table of counts counts. Column 0 holds the totals."""
    spec = replace(result_tables.counts_spec(spec, by), n=row + 1)
    if not column:
        return replace(spec, m=None) if by == "edges" else spec
    return replace(spec, m=column - 1) if by == "edges" else replace(spec, k=column)
