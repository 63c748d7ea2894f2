"""The papers' tables, and the tables of counts, as sheets."""

from collections import Counter
from dataclasses import replace
from typing import Literal

from randdag_gui.base.errors import InputError
from randdag_gui.counting import census
from randdag_gui.counting.cost import Cost
from randdag_gui.counting.spec import Spec
from randdag_gui.family.limits import require_affordable
from randdag_gui.family.tables import cycle_index, doag_asymptotics
from randdag_gui.formats.provenance import family_words
from randdag_gui.formats.spreadsheet import Cell, Sheet

By = Literal["edges", "sources"]

_SOURCE_COLUMNS = 5


def counts_spec(spec: Spec, by: By) -> Spec:
    """What a table keeps of a family: all but the parameter along its columns."""
    return replace(spec, m=None) if by == "edges" else replace(spec, k=None)


def counts_cost(spec: Spec, by: By) -> Cost:
    return census.cost(counts_spec(spec, by), by == "edges", by == "sources")


def counts_sheet(spec: Spec, by: By) -> Sheet:
    """A row for each n from 1 to the family's: n, the total, then the counts by m from 0, or by k from 1."""
    if not spec.n:
        raise InputError("A table needs a number of vertices, at least 1, for its last row.")
    require_affordable("This table", spec, lambda smaller: counts_cost(smaller, by))
    spec = counts_spec(spec, by)
    rows: list[list[Cell]] = []
    for n, row in list(enumerate(census.census(spec, by == "edges", by == "sources")))[1:]:
        if by == "edges":
            counts = [census.select(row, m, spec.k) for m in range(n * (n - 1) // 2 + 1)]
        else:
            counts = [census.select(row, spec.m, k) for k in range(1, n + 1)]
        while counts and not counts[-1]:
            counts.pop()
        rows.append([n, sum(counts), *counts])
    width = max(map(len, rows))
    columns = [f"m={j}" if by == "edges" else f"k={j + 1}" for j in range(width - 2)]
    title = f"randdag table {by} {family_words(spec.arguments())}"
    return Sheet(title, ["n", "all", *columns], [row + [None] * (width - len(row)) for row in rows])


def cycle_index_sheet(n: int) -> Sheet:
    def monomial(cycles: tuple[int, ...]) -> str:
        powers = sorted(Counter(cycles).items())
        return " ".join(f"a{length}" + f"^{times}" * (times > 1) for length, times in powers) or "1"

    rows: list[list[Cell]] = [
        [sum(cycles), monomial(cycles), c.numerator, c.denominator] for cycles, c in cycle_index(n).items()
    ]
    return Sheet(
        f"randdag table cycle-index -n {n}", ["weight", "monomial", "numerator", "denominator"], rows
    )


def asymptotics_sheet(n: int) -> Sheet:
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
    rows = [[*row[:-1], *(row.sources + zeros)[:_SOURCE_COLUMNS]] for row in doag_asymptotics(n)]
    return Sheet(f"randdag table asymptotics -n {n}", header, rows)
