"""Numbers the graphs of a family, in the three models that share the recursive table.

Graphs are ordered by their start (n, m and k), then by each vertex's degrees in turn, and last by a
number in mixed radix that picks the inner edges and the labels.
"""

import math
from collections.abc import Callable, Iterator, Sequence

from randdag_gui.base.blocks import locate
from randdag_gui.base.progress import checkpoint
from randdag_gui.counting.table import SourceDegrees, State, Table
from randdag_gui.graph.dag import Dag, from_rows
from randdag_gui.graph.models import Model, PerModel
from randdag_gui.graph.staircase import Staircase


class _Digits:
    """Reads one choice after another off a number."""

    def __init__(self, number: int) -> None:
        self._number = number

    def arrangement(self, pool: list[int], size: int) -> list[int]:
        """Take `size` items out of the pool, in the order that the next digits give."""
        taken = []
        for _ in range(size):
            self._number, place = divmod(self._number, len(pool))
            taken.append(pool.pop(place))
        return taken

    def subset(self, pool: list[int], size: int) -> list[int]:
        """Take `size` items out of the pool, in the pool's order, by the combinatorial number system."""
        self._number, digit = divmod(self._number, math.comb(len(pool), size))
        taken, place = [], len(pool)
        for left in range(size, 0, -1):
            place -= 1
            while math.comb(place, left) > digit:
                place -= 1
            digit -= math.comb(place, left)
            taken.append(pool.pop(place))
        return taken[::-1]


def _ordered_rows(n: int, k: int, path: Sequence[SourceDegrees], digits: _Digits) -> list[list[int]]:
    """Each vertex's children in order, with the inner edges' places and heads read from the digits."""
    successors, boundary = [], k
    for degree, inner, *_ in path:
        row = list(range(boundary, boundary + degree - inner))
        boundary += degree - inner
        places = digits.subset(list(range(degree)), inner)
        for place, head in zip(places, digits.arrangement(list(range(boundary, n)), inner), strict=True):
            row.insert(place, head)
        successors.append(row)
    return [*successors, []]


def _build_doag(n: int, k: int, path: Sequence[SourceDegrees], digits: _Digits) -> Dag:
    return from_rows(Model.DOAG, _ordered_rows(n, k, path, digits))


def _build_edge_labelled(n: int, k: int, path: Sequence[SourceDegrees], digits: _Digits) -> Dag:
    successors = _ordered_rows(n, k, path, digits)
    pool = list(range(1, sum(map(len, successors)) + 1))
    return from_rows(Model.EDGE_LABELLED, successors, [digits.subset(pool, len(row)) for row in successors])


def _build_labelled(n: int, k: int, path: Sequence[SourceDegrees], digits: _Digits) -> Dag:
    successors, boundary = [], k
    for degree, inner, *_ in path:
        uncovered = list(range(boundary, boundary + degree - inner))
        boundary += degree - inner
        successors.append(uncovered + digits.subset(list(range(boundary, n)), inner))
    successors.append([])
    # Vertices that become sources together take their labels in increasing order.
    pool, sizes = list(range(n)), [k, *(step.degree - step.inner for step in path)]
    labels = [label for size in sizes for label in digits.subset(pool, size)]
    rows = dict(zip(labels, successors, strict=True))
    return from_rows(Model.LABELLED, [sorted(labels[head] for head in rows[label]) for label in range(n)])


_BUILDERS: PerModel[Callable[[int, int, Sequence[SourceDegrees], _Digits], Dag]] = PerModel(
    "the ways to build a graph from its number",
    {Model.DOAG: _build_doag, Model.LABELLED: _build_labelled, Model.EDGE_LABELLED: _build_edge_labelled},
)


class Ranking:
    """Turns a number from 0 to `count` − 1 into a graph of the table's family, and a DOAG into its number."""

    def __init__(self, table: Table) -> None:
        self._table, self._build = table, _BUILDERS[table.spec.model]
        self._starts = list(table.starts())
        self.count = int(sum(graphs for _, graphs in self._starts))

    def _blocks(self, state: State, graphs: int) -> Iterator[tuple[SourceDegrees, int]]:
        """How the graphs that agree so far divide among the next vertex's choices."""
        checkpoint()
        whole = self._table.weight(state)
        return ((choice, graphs * choice.weight // whole) for choice in self._table.choices(state))

    def unrank(self, rank: int) -> Dag:
        state, graphs, rank = locate(self._starts, rank)
        n, k, path = state.n, state.n - state.t, []
        while state.n > 1:
            choice, graphs, rank = locate(self._blocks(state, graphs), rank)
            path.append(choice)
            state = choice.rest
        return self._build(n, k, path, _Digits(int(rank)))

    def rank(self, dag: Dag) -> int:
        """The place of a DOAG of the family among its members, from 0."""
        n, t = dag.n, dag.n - len(dag.sources)
        state = State(n, t, dag.m - t if self._table.spec.tracks_edges else 0)
        place = [start for start, _ in self._starts].index(state)
        rank, graphs = sum(graphs for _, graphs in self._starts[:place]), self._starts[place][1]
        lowest = Staircase.of(dag).lowest.tolist()
        number, radix = 0, 1
        for vertex in range(n - 1):
            heads = dag.successors(vertex)
            places = [place for place, head in enumerate(heads) if lowest[head] != vertex + 1]
            for choice, block in self._blocks(state, graphs):
                if (choice.degree, choice.inner) == (len(heads), len(places)):
                    state, graphs = choice.rest, block
                    break
                rank += block
            number += radix * sum(math.comb(place, left) for left, place in enumerate(places, 1))
            radix *= math.comb(len(heads), len(places))
            pool = list(range(n - state.t, n))
            for place in places:
                number += radix * pool.index(heads[place])
                radix *= len(pool)
                pool.remove(heads[place])
        return int(rank + number)
