"""Numbers the graphs of a family, in the models that share the recursive table.

Graphs are ordered by their start (n, m and k), then by each vertex's degrees in turn, and last by a
number in mixed radix that picks the inner edges and the labels.
"""

import bisect
import functools
import math
from collections import Counter
from collections.abc import Callable, Iterator, Sequence

from randdag_gui.base.blocks import locate
from randdag_gui.base.progress import checkpoint
from randdag_gui.counting.exact.child_lists import endings
from randdag_gui.counting.exact.table import SourceDegrees, State, Table
from randdag_gui.graph.dag import Dag, from_rows
from randdag_gui.graph.models import Model, PerModel
from randdag_gui.graph.staircase import Staircase


class _Digits:
    """Reads one choice after another off a number."""

    def __init__(self, number: int) -> None:
        self._number = number

    def digit(self, radix: int) -> int:
        self._number, digit = divmod(self._number, radix)
        return digit

    def arrangement(self, pool: list[int], size: int) -> list[int]:
        """Take `size` items out of the pool, in the order that the next digits give."""
        return [pool.pop(self.digit(len(pool))) for _ in range(size)]

    def subset(self, pool: list[int], size: int) -> list[int]:
        """Take `size` items out of the pool, in the pool's order, by the combinatorial number system."""
        digit = self.digit(math.comb(len(pool), size))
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


class _Words:
    """Numbers the lists of children that one vertex can have once its degrees are chosen, with repeats.

    `taken` holds the words that it must avoid. They matter only if it uncovers nothing.
    """

    def __init__(self, n: int, step: SourceDegrees, taken: list[list[int]]) -> None:
        checkpoint()
        self._n, self._inner, self._uncovered = n, step.inner, step.degree - step.inner
        self._staying = step.rest.t
        self._endings = endings(self._staying, self._uncovered, self._inner)
        self._taken = [] if self._uncovered else taken
        self.count = self._endings[-1][-1] - len(self._taken)

    def _place(self, word: list[int]) -> int:
        """Among all the words. At each letter, those that close a vertex there come last."""
        place, s, i = 0, self._uncovered, self._inner
        last = {head: position for position, head in enumerate(word)}
        for position, head in enumerate(word):
            letters, block = self._staying + s, self._endings[s][i - 1] if i else 0
            if s and head == self._n - letters and last[head] == position:
                place, s = place + letters * block, s - 1
            else:
                place, i = place + (head - self._n + letters) * block, i - 1
        return place

    def rank(self, word: list[int]) -> int:
        return self._place(word) - bisect.bisect(self._taken, word)

    def unrank(self, rank: int) -> list[int]:
        def free_before(index: int) -> int:
            return self._place(self._taken[index]) - index

        place = rank + bisect.bisect(range(len(self._taken)), rank, key=free_before)
        word, s, i = [], self._uncovered, self._inner
        while s or i:
            letters, block = self._staying + s, self._endings[s][i - 1] if i else 0
            if place >= letters * block:
                letter, place, s = 0, place - letters * block, s - 1
            else:
                (letter, place), i = divmod(place, block), i - 1
            word.append(self._n - letters + letter)
        return word


def _build_with_repeats(
    n: int, k: int, path: Sequence[SourceDegrees], digits: _Digits, compacted: bool = False
) -> Dag:
    """From the sink upwards, since a compacted graph's words depend on those below them."""
    rows: list[list[int]] = [[]]
    taken: list[list[int]] = []
    for step in reversed(path):
        words = _Words(n, step, taken)
        rows.append(words.unrank(digits.digit(words.count)))
        if compacted:
            bisect.insort(taken, rows[-1])
    return from_rows(Model.MULTI_DOAG, rows[::-1])


def _number_with_repeats(dag: Dag, path: Sequence[SourceDegrees], compacted: bool) -> int:
    """The number from which `_build_with_repeats` reads this graph."""
    number, radix = 0, 1
    taken: list[list[int]] = []
    for vertex in reversed(range(len(path))):
        words, word = _Words(dag.n, path[vertex], taken), list(dag.successors(vertex))
        number, radix = number + radix * words.rank(word), radix * words.count
        if compacted:
            bisect.insort(taken, word)
    return number


def _number_of_doag(dag: Dag, path: Sequence[SourceDegrees]) -> int:
    """The number from which `_ordered_rows` reads this graph."""
    number, radix = 0, 1
    for vertex, step in enumerate(path):
        checkpoint()
        heads, pool = dag.successors(vertex), list(range(dag.n - step.rest.t, dag.n))
        places = [place for place, head in enumerate(heads) if head >= dag.n - step.rest.t]
        number += radix * sum(math.comb(place, left) for left, place in enumerate(places, 1))
        radix *= math.comb(len(heads), len(places))
        for place in places:
            number += radix * pool.index(heads[place])
            radix *= len(pool)
            pool.remove(heads[place])
    return number


_BUILDERS: PerModel[Callable[[int, int, Sequence[SourceDegrees], _Digits], Dag]] = PerModel(
    "the ways to build a graph from its number",
    {
        Model.DOAG: _build_doag,
        Model.LABELLED: _build_labelled,
        Model.EDGE_LABELLED: _build_edge_labelled,
        Model.MULTI_DOAG: _build_with_repeats,
    },
)


class Ranking:
    """Turns a number from 0 to `count` − 1 into a graph of the table's family, and a DOAG into its number."""

    def __init__(self, table: Table) -> None:
        self._table, self._build = table, _BUILDERS[table.spec.model]
        if table.spec.compacted:
            self._build = functools.partial(_build_with_repeats, compacted=True)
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
        uncovered, path = Counter(Staircase.of(dag).lowest.tolist()), []
        for vertex in range(n - 1):
            degree = len(dag.successors(vertex))
            for choice, block in self._blocks(state, graphs):
                if (choice.degree, choice.inner) == (degree, degree - uncovered[vertex + 1]):
                    state, graphs = choice.rest, block
                    path.append(choice)
                    break
                rank += block
        if dag.model.repeats_edges:
            return int(rank + _number_with_repeats(dag, path, self._table.spec.compacted))
        return int(rank + _number_of_doag(dag, path))
