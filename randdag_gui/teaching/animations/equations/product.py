"""The probability of the recursive method's choices so far, as a product whose factors cancel."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple

from randdag_gui.base.phrases import short_form
from randdag_gui.counting.exact.table import SourceDegrees, State, Table
from randdag_gui.teaching.animations.equations.typeset import (
    FormulaLine,
    Lit,
    Piece,
    Ratio,
    SideBySide,
    Word,
    note,
    row,
)

_ROW_WIDTH = 30
"""A longer row of factors shows only its first one and those next to the current one."""


class Number(NamedTuple):
    """A number above or below a fraction's line."""

    value: int
    cancelled: bool = False


@dataclass(frozen=True)
class Chance:
    """The probability of one choice, unreduced."""

    above: Sequence[Number]
    below: Sequence[Number]

    def piece(self) -> Piece:
        def side(numbers: Sequence[Number]) -> SideBySide:
            words = [Word(short_form(value), cancelled) for value, cancelled in numbers]
            return row(*[piece for word in words for piece in (Word("·"), word)][1:])

        return Ratio(side(self.above), side(self.below))


class Choice(NamedTuple):
    """A vertex's draw. Its probability is lists · labels · after / before."""

    before: int
    """The graphs that were still possible."""
    after: int
    """The graphs that the other vertices can make."""
    lists: int
    """The lists of children with the degrees that were drawn."""
    labels: Fraction
    """What the labels of a model add to the count; 1 if it has none."""


class RunningProduct:
    """The factors of one run of the recursive method: its degrees, its edges, and then any labels."""

    def __init__(self, table: Table, path: Sequence[tuple[State, SourceDegrees]]) -> None:
        self.count, model = table.count(), table.spec.model
        self.choices: list[Choice] = []
        orders = 1
        for state, drawn in path:
            before, after = int(table.graphs(state)), int(table.graphs(drawn.rest))
            ways = math.factorial(drawn.degree) if table.spec.divides_by_degree else 1
            orders *= ways
            scale = int(table.weight(drawn.rest)) * math.perm(state.t, drawn.degree - drawn.inner)
            lists = int(drawn.weight) * ways // scale
            chance = Fraction(int(drawn.weight), int(table.weight(state)))
            self.choices.append(Choice(before, after, lists, chance * before / (after * lists)))
        n, t, excess = path[0][0] if path else State(1, 0, 0)
        self._start = int(table.graphs(State(n, t, excess)))
        # Random labels give this graph in one way for each order that its model forgets.
        self.labelling: tuple[int, int] | None = None
        if model.labels_vertices:
            self.labelling = orders * math.factorial(n - t), math.factorial(n)
        elif model.labels_edges:
            self.labelling = orders, math.factorial(t + excess)

    def chances(self, drawn: int, joined: int, labelled: bool) -> tuple[list[Chance], list[Chance]]:
        """The two rows of factors, once `drawn` vertices have their degrees and `joined` their edges."""
        sized, first_joined = self._start != self.count, len(self.choices) - joined
        degrees = [Chance([Number(self._start, drawn > 0)], [Number(self.count)])] if sized else []
        for place, (before, after, lists, labels) in enumerate(self.choices[:drawn]):
            more, fewer = ([Number(x, labelled)] if x > 1 else [] for x in labels.as_integer_ratio())
            above = [Number(lists, place >= first_joined), *more, Number(after, place < drawn - 1)]
            degrees.append(Chance(above, [*fewer, Number(before, sized or place > 0)]))
        edges = [Chance([Number(1)], [Number(c.lists, True)]) for c in self.choices[first_joined:][::-1]]
        if labelled and self.labelling:
            edges.append(Chance(*([Number(value, True)] for value in self.labelling)))
        return degrees, edges

    def lines(self, drawn: int, joined: int = 0, finished: bool = False) -> list[FormulaLine]:
        degrees, edges = self.chances(drawn, joined, finished)
        above, below = (
            math.prod(number.value for side in sides for number in side if not number.cancelled)
            for sides in ([c.above for c in degrees + edges], [c.below for c in degrees + edges])
        )
        result: Piece = Ratio(Word(short_form(above)), Word(short_form(below)))
        first = _factors(degrees, len(degrees) - max(1, joined), _ROW_WIDTH, not finished)
        second = _factors(edges, len(edges) - 1, _ROW_WIDTH - result.width - 3, not finished)
        if not degrees:
            first, result = [Ratio(*[Word(short_form(self.count))] * 2)], Word("1")
        return [
            note("The probability of all the choices so far"),
            FormulaLine(row(*first)),
            FormulaLine(
                row(*([Word("×"), *second] if second else []), "=", Lit(result) if finished else result)
            ),
        ]


def _factors(chances: Sequence[Chance], current: int, room: float, lit: bool) -> list[Piece]:
    """The first factor, the current one, and as many of its neighbours as there is room for."""
    pieces: dict[int, Piece] = {}
    for place in sorted(range(len(chances)), key=lambda place: (place > 0, abs(place - current))):
        piece = chances[place].piece()
        room -= piece.width + 1.1
        if room < 0 and len(pieces) > 1:
            break
        pieces[place] = Lit(piece) if lit and place == current else piece
    shown: list[Piece] = []
    for place in range(len(chances)):
        if place in pieces or place - 1 in pieces:
            shown += [Word("×"), pieces.get(place, Word("…"))]
    return shown[1:]
