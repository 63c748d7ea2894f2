"""What the Counts tab can show: each a sheet, and perhaps charts of it."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import NamedTuple, cast

from randdag_gui.counting.spec import Spec
from randdag_gui.family.tables import MAX_ASYMPTOTICS, doag_asymptotics
from randdag_gui.formats import result_sheets
from randdag_gui.formats.result_sheets import By
from randdag_gui.formats.spreadsheet import Sheet
from randdag_gui.teaching import count_charts
from randdag_gui.teaching.charts import Chart

_QUICK_SECONDS = 1.0


class CountResult(NamedTuple):
    sheet: Sheet
    charts: Sequence[Chart] = ()


class CountView(NamedTuple):
    title: str
    make: Callable[[Spec], CountResult]
    """From the panel's family, with n set to the last row's."""
    most: int
    usual: int | None = None


def _growth(spec: Spec) -> CountResult:
    counts = result_sheets.growth_counts(spec.max_n)
    return CountResult(result_sheets.growth_sheet(counts), count_charts.growth(counts))


def _asymptotics(spec: Spec, drawn: bool) -> CountResult:
    rows = doag_asymptotics(spec.max_n)
    return CountResult(result_sheets.asymptotics_sheet(rows), count_charts.convergence(rows) if drawn else ())


VIEWS = {
    "edges": CountView("By edges", lambda spec: CountResult(result_sheets.counts_sheet(spec, "edges")), 60),
    "sources": CountView(
        "By sources", lambda spec: CountResult(result_sheets.counts_sheet(spec, "sources")), 200
    ),
    "growth": CountView("Growth of the four models", _growth, 36, 16),
    "convergence": CountView(
        "Convergence (Figure 7)", lambda spec: _asymptotics(spec, True), MAX_ASYMPTOTICS, 250
    ),
    "asymptotics": CountView(
        "Bounds and laws of DOAGs", lambda spec: _asymptotics(spec, False), MAX_ASYMPTOTICS, 50
    ),
    "cycle-index": CountView(
        "Robinson's cycle index", lambda spec: CountResult(result_sheets.cycle_index_sheet(spec.max_n)), 30, 6
    ),
}


def usual_size(name: str, spec: Spec) -> int:
    """For a table of counts: the family's own n, or less if that would not be quick."""
    if usual := VIEWS[name].usual:
        return usual
    sizes = range(min(spec.max_n, VIEWS[name].most, 40), 2, -1)
    quick = (
        n
        for n in sizes
        if result_sheets.counts_cost(replace(spec, n=n), cast(By, name)).seconds <= _QUICK_SECONDS
    )
    return next(quick, 2)


def cell_family(spec: Spec, by: By, row: int, column: int) -> Spec:
    """The family that a cell of a table of counts counts. Column 0 holds the totals."""
    spec = replace(result_sheets.counts_spec(spec, by), n=row + 1)
    if not column:
        return spec
    return replace(spec, m=column - 1) if by == "edges" else replace(spec, k=column)
