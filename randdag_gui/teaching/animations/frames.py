"""An animation is a list of frames: what shows of one scene at each step, and a sentence."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from typing import NamedTuple

from randdag_gui.graph.dag import Dag
from randdag_gui.teaching.animations.equations.typeset import FormulaLine
from randdag_gui.teaching.animations.stages import Stage


class Bar(NamedTuple):
    """One outcome of a random choice, as a bar: its probability, and whether the sampler drew it."""

    values: tuple[int, ...]
    """The numbers that it gives, one for each of the frame's `bar_rows`."""
    probability: Fraction
    drawn: bool


class RevealedCell(NamedTuple):
    """A cell of the matrix that the rejection sampler has drawn. Rows and columns count from 0."""

    row: int
    column: int
    entry: int


@dataclass(frozen=True)
class AnimationFrame:
    """One step of an animation: what is shown of the graph and its matrix, and a sentence about it.

    The three lists of vertices need not agree: in the decomposition, a vertex leaves the drawing as its
    row enters the matrix.
    """

    sentence: str
    vertices: Sequence[int] = ()
    """Drawn in full. The others are ghosts, so that every vertex keeps its place."""
    edges_of: Sequence[int] = ()
    """The vertices whose ports and out-edges are drawn."""
    rows_of: Sequence[int] = ()
    """The vertices whose rows are in the matrix."""
    ghost_edges: bool = False
    staircase: Sequence[int] = ()
    """b_j for the first columns."""
    badges: Mapping[int, int] = field(default_factory=dict)
    lit: Sequence[int] = ()
    lit_row: int | None = None
    """A vertex whose row and out-edges are lit."""
    lit_head: int | None = None
    """A vertex whose in-edges are lit. With it, an edge is drawn only if its head is among `vertices`."""
    revealed: Sequence[RevealedCell] | None = None
    """If given, the other cells of the missing rows are grey: not drawn yet."""
    framed: Sequence[tuple[int, int]] = ()
    faulty: bool = False
    """Whether the framed cells break a condition."""
    bars: Sequence[Bar] = ()
    bar_rows: Sequence[str] = ()
    """What each of the numbers under a bar is."""
    queue: Sequence[tuple[int, str]] | None = None
    """The waiting vertices with their names, in an animation that has a queue."""
    formula: Sequence[FormulaLine] = ()
    line: int | None = None
    """The line of the algorithm that this step carries out, from 0."""
    about_matrix: str = ""
    """A second sentence, for when the matrix is on show."""
    tally: str = ""
    stage: Stage | None = None
    """If given, the drawing shows all of this graph instead, and `lit` names vertices of it."""
    is_key: bool = False
    """Whether slides show it. They also have the first frame and the last."""
    finished: bool = False
    """Whether it is the graph's plain picture, which has badges only if the view wants them."""

    def words(self, with_matrix: bool) -> str:
        return f"{self.sentence} {self.about_matrix}".strip() if with_matrix else self.sentence


def whole_frame(dag: Dag, staircase: Sequence[int], sentence: str, tally: str = "") -> AnimationFrame:
    """A frame that shows all of the graph and of its matrix."""
    everything = range(dag.n)
    badges = places(dag.sources) if dag.model.orders_sources else {}
    return AnimationFrame(
        sentence,
        everything,
        everything,
        everything,
        staircase=staircase,
        badges=badges,
        tally=tally,
        finished=True,
    )


def places(queue: Sequence[int]) -> dict[int, int]:
    """Each vertex's place in the queue, counted from 1."""
    return {vertex: place for place, vertex in enumerate(queue, 1)}
