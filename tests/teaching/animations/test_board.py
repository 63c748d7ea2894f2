"""The formulas beside an animation are true, and its sentences use no word that was not given."""

import math
import re
from fractions import Fraction

import pytest

from randdag_gui import Dag, Family, InputError
from randdag_gui.drawing.marking.look import Look
from randdag_gui.drawing.marks import Rect, Text
from randdag_gui.graph.models import Model
from randdag_gui.teaching.animations.board import Board
from randdag_gui.teaching.animations.catalogue import ANIMATIONS
from randdag_gui.teaching.animations.equations.recurrence import Recurrence, SourceRemoval, factors
from randdag_gui.teaching.animations.equations.typeset import Lit, Ratio, Word

MODELS = ["doag", "labelled", "edge-labelled", "multi-doag"]


def count(model, n, m, k):
    try:
        return Family(model, n, m, k).count()
    except InputError:
        return 0


@pytest.mark.parametrize("model", MODELS)
@pytest.mark.parametrize(("n", "m", "k"), [(2, 1, 1), (5, 6, 1), (6, 7, 3)])
def test_the_terms_of_the_recurrence_add_up_to_the_count(model, n, m, k):
    steps = [SourceRemoval(n, m, k, p, s) for p in range(m + 1) for s in range(min(p, n - k) + 1)]
    total = sum(math.prod(f.value for f in factors(Model(model), s)) * count(model, *s.rest) for s in steps)
    assert total == count(model, n, m, k) * (k if model == "labelled" else 1) > 0


@pytest.mark.parametrize("model", MODELS)
def test_the_values_on_show_are_the_exact_counts(model):
    dag = Family(model, 6, 8).sample(1)
    steps, frames = list(Recurrence(dag).steps()), ANIMATIONS["decomposition"].frames(dag)
    assert steps[-1] == (1, 0, 1, 0, 0)
    for step, frame in zip(steps[:-1], frames[1::2], strict=False):
        *_, whole, _equals, _before, term, _after = frame.formula[-1].piece.pieces
        assert whole.text == f"{count(model, *step[:3]):,}"
        assert term.piece.text.endswith(f" · {count(model, *step.rest):,}")
        assert step.p == len(dag.successors(frame.lit_row))
        assert step.k == len(frame.queue)


def numbers(side):
    words = [side] if isinstance(side, Word) else side.pieces
    return [(int(word.text.replace(",", "")), word.struck) for word in words if word.text != "·"]


def value(ratio):
    return Fraction(*(math.prod(x for x, _ in numbers(side)) for side in (ratio.above, ratio.below)))


@pytest.mark.parametrize(
    "family",
    [
        *(Family(model, 4, 4, k) for model in MODELS for k in (None, 2)),
        Family("labelled", 4),
        Family("labelled", 4, in_degrees="0-1"),
        Family("doag", m=3, k=2),
        Family("doag", 1),
        Family("multi-doag", 4, degrees="2", compacted=True),
    ],
    ids=repr,
)
def test_the_product_on_show_is_true_and_ends_at_one_over_the_count(family):
    for dag in family.samples(6, 1, method="recursive"):
        chance = Fraction(1)
        for frame in ANIMATIONS["recursive"].frames(dag):
            pieces = [piece for line in frame.formula[1:] for piece in line.piece.pieces]
            *shown, result = (piece.piece if isinstance(piece, Lit) else piece for piece in pieces)
            product = math.prod(value(piece) for piece in shown if isinstance(piece, Ratio))
            assert product == (value(result) if isinstance(result, Ratio) else 1)
            if frame.bars:
                chance *= next(bar.probability for bar in frame.bars if bar.drawn)
                assert product == chance
        assert product == Fraction(1, family.count())


@pytest.mark.parametrize("name", ANIMATIONS)
def test_each_frame_lights_a_line_and_stays_on_the_board(name):
    animation, area = ANIMATIONS[name], Rect(0, 0, 430, 400)
    frames = animation.frames(Family("doag", 6).sample(11, method=animation.method))
    board = Board(frames, animation.algorithm)
    for place, frame in enumerate(frames):
        assert frame.line in range(len(animation.algorithm))
        assert not re.search("inner|free edge|last source|variation", frame.words(True))
        texts = [mark for mark in board.marks(place, Look(), area) if isinstance(mark, Text)]
        assert texts
        assert all(0 <= text.x <= area.width and 0 <= text.y <= area.height for text in texts)


def test_the_decomposition_speaks_of_the_matrix_only_when_it_is_on_show():
    frames = ANIMATIONS["decomposition"].frames(Dag([[1, 2], [2], []]))
    for with_matrix in (False, True):
        words = " ".join(frame.words(with_matrix) for frame in frames)
        assert bool(re.search("row|staircase|matrix|column", words)) == with_matrix


def test_the_conclusion_keeps_the_bars_of_the_step_before_it():
    frames = ANIMATIONS["recursive"].frames(Family("doag", 6, 8, 1).sample(2, method="recursive"))
    board, area = Board(frames), Rect(0, 0, 600, 600)
    last, before = (
        [
            mark.text
            for mark in board.marks(place, Look(), area)
            if isinstance(mark, Text) and "%" in mark.text
        ]
        for place in (len(frames) - 1, len(frames) - 2)
    )
    assert last == before != ["100%"]
