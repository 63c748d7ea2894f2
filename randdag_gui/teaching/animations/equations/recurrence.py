"""The recurrence that the decomposition proves, with the term that each of a graph's steps takes."""

import math
from collections.abc import Iterator
from itertools import islice
from typing import NamedTuple

from randdag_gui.base.phrases import short_form
from randdag_gui.counting.exact.child_lists import word_counts
from randdag_gui.counting.exact.table import State, Table
from randdag_gui.family.family import spec_like
from randdag_gui.graph.dag import Dag
from randdag_gui.graph.decomposition import removals
from randdag_gui.graph.models import Model
from randdag_gui.teaching.animations.equations.typeset import (
    Binomial,
    FormulaLine,
    Indexed,
    Lit,
    Piece,
    Sum,
    Word,
    note,
    row,
)

_MOST_SECONDS = 0.5
"""If the table of counts is expected to take longer, the formula goes without its line of values."""


class SourceRemoval(NamedTuple):
    """From n vertices, m edges and k sources, a source leaves that has p edges and uncovers s vertices."""

    n: int
    m: int
    k: int
    p: int
    s: int

    @property
    def rest(self) -> tuple[int, int, int]:
        return self.n - 1, self.m - self.p, self.k - 1 + self.s


class Factor(NamedTuple):
    """A factor of a term: in letters, with a step's numbers, and worked out."""

    in_letters: Piece
    in_numbers: Piece
    value: int


def _binomial(above: str, below: str, total: int, chosen: int) -> Factor:
    return Factor(Binomial(above, below), Binomial(str(total), str(chosen)), math.comb(total, chosen))


def factors(model: Model, step: SourceRemoval) -> list[Factor]:
    """What multiplies the count of the smaller graphs in this step's term."""
    n, m, k, p, s = step
    if model.repeats_edges:
        lists = next(islice(word_counts(n - k), p, None))[s]
        return [Factor(Indexed("R", "n−k,p,s"), Indexed("R", f"{n - k},{p},{s}"), lists)]
    others = _binomial("n−k−s", "p−s", n - k - s, p - s)
    if model.labels_vertices:
        return [Factor(Word("n"), Word(str(n)), n), _binomial("k−1+s", "s", k - 1 + s, s), others]
    orders = Factor(Word("(p−s)!"), Word(f"{p - s}!"), math.factorial(p - s))
    labels = [_binomial("m", "p", m, p)] if model.labels_edges else []
    return [*labels, _binomial("p", "s", p, s), others, orders]


class Recurrence:
    """Writes the recurrence of a graph's model, for the graphs with any out-degrees."""

    def __init__(self, dag: Dag) -> None:
        self._dag, spec = dag, spec_like(dag)
        self._letter = "A" if dag.model.labels_vertices else "E" if dag.model.labels_edges else "D"
        self._table = Table(spec) if Table.cost(spec).seconds < _MOST_SECONDS else None

    def steps(self) -> Iterator[SourceRemoval]:
        dag = self._dag
        left = dag.n, dag.m, len(dag.sources)
        for vertex, uncovered in removals(dag.offsets, dag.targets, dag.sources):
            step = SourceRemoval(*left, len(dag.successors(vertex)), len(uncovered))
            yield step
            left = step.rest

    def _count(self, n: int, m: int, k: int) -> str:
        assert self._table
        return short_form(self._table.graphs(State(n, n - k, m - n + k)))

    def _symbol(self, *numbers: int) -> Indexed:
        return Indexed(self._letter, ",".join(map(str, numbers)))

    def lines(self, step: SourceRemoval, taken: bool = True) -> list[FormulaLine]:
        """The recurrence in letters, in this step's numbers, and in values. A term that is `taken` is lit."""
        model, letter, (n, m, k, *_) = self._dag.model, self._letter, step
        term = factors(model, step)
        # Any of a labelled DAG's k sources could leave first, so the sum counts each graph k times.
        k_times, times = (["k"], [str(k), "·"]) if model.labels_vertices else ([], [])
        rest = Indexed(letter, "n−1,m−p,k−1+s")
        general = row(
            *k_times, Indexed(letter, "n,m,k"), "=", Sum("p,s"), *(f.in_letters for f in term), rest
        )
        in_numbers: list[Piece | str] = [*times, self._symbol(n, m, k), "="]
        in_values: list[Piece | str] = [*times, self._count(n, m, k)] if self._table else []
        if n == 1:
            in_numbers.append(Lit(Word("1"), 1.4))
            in_values = ["A single vertex is a single graph."]
        elif taken:
            in_numbers += ["… +", Lit(row(*(f.in_numbers for f in term), self._symbol(*step.rest))), "+ …"]
            if self._table:
                values = " · ".join([*(short_form(f.value) for f in term), self._count(*step.rest)])
                in_values += ["=", "… +", Lit(Word(values), 1.4), "+ …"]
        else:
            in_numbers.append("a term for each p and s")
            in_values = [f"There are {self._count(n, m, k)} such graphs."] if self._table else []
        return [
            note(f"{letter}: {model.noun}s with n vertices, m edges, k sources."),
            note("The first source has p edges and uncovers s vertices."),
            *([note("R counts the lists of children that do so.")] if model.repeats_edges else []),
            FormulaLine(general),
            FormulaLine(row(*in_numbers)),
            *([FormulaLine(row(*in_values), 1.7)] if self._table else []),
        ]
