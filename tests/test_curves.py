"""The measures by which layouts are judged, on drawings whose answers are known."""

import itertools

import curves
import numpy as np
import pytest
from curves import Drawing, count_crossings, flatten, mean_edge_length, read_svg

from randdag_gui import Family
from randdag_gui.formats.export import GraphExport
from randdag_gui.formats.writers.svg import write_figure

UPRIGHT = [(0, 0), (0, 100)]
CASES = {
    "a cross": ([(-9, 0), (9, 100)], 1),
    "a level line": ([(-9, 50), (9, 50)], 1),
    "side by side": ([(1, 0), (1, 100)], 0),
    "a shared tail": ([(0, 0), (30, 100)], 0),
    "a shared head": ([(30, 0), (0, 100)], 0),
    "end to end": ([(0, 100), (0, 200)], 0),
    "a shared tail, then a crossing": ([(0, 0), (20, 30), (-20, 90)], 1),
    "a crossing, then a shared head": ([(20, 0), (-20, 60), (0, 100)], 1),
    "a shared stretch from the tail": ([(0, 0), (0, 40), (20, 100)], 0),
    "a shared stretch, left on the other side": ([(-9, 0), (0, 20), (0, 40), (9, 100)], 1),
    "a touch at a corner": ([(9, 0), (0, 50), (9, 100)], 0),
    "a crossing at a corner": ([(9, 0), (0, 50), (-30, 100)], 1),
    "an end on the line": ([(9, 0), (0, 50)], 0),
    "there and back": (flatten([(10, 0), (-40, 30), (-40, 70), (10, 100)]), 2),
    "only the control points cross": (flatten([(10, 0), (-3, 30), (-3, 70), (10, 100)]), 0),
    "a curve that barely crosses": (flatten([(10, 0), (-3.5, 30), (-3.5, 70), (10, 100)]), 2),
    "a line that crosses itself": ([(5, 0), (20, 20), (20, 0), (5, 20)], 0),
}


@pytest.mark.parametrize("case", CASES)
def test_crossings_with_an_upright_line(case):
    line, expected = CASES[case]
    for mirror in ((1, 1), (-1, 1), (1, -1)):
        pair = [np.multiply(UPRIGHT, mirror), np.multiply(line, mirror)]
        assert count_crossings(pair) == count_crossings(pair[::-1]) == expected


@pytest.mark.parametrize("heads", [np.arange(60)[::-1], np.random.default_rng(1).permutation(60)])
def test_curves_between_two_rows_cross_once_for_each_inversion(heads, monkeypatch):
    monkeypatch.setattr(curves, "_PAIRS_AT_ONCE", 500)
    lines = [
        flatten([(a, 0), (a, 50), (b, 50), (b, 100)])
        for a, b in zip(range(0, 600, 10), 10 * heads, strict=True)
    ]
    assert count_crossings(lines) == sum(a > b for a, b in itertools.combinations(heads, 2))


def test_length_is_from_centre_to_centre_in_mean_row_heights():
    centres = np.array([(0, 0), (0, 20), (80, 60), (200, 60)], float)
    lines = {(0, 1): np.array([(0, 5), (0, 12)]), (0, 2): np.array([(8, 6), (40, 30)])}
    assert mean_edge_length(Drawing(centres, lines)) == pytest.approx((20 + 100) / 2 / 30)


def test_an_exported_svg_gives_back_every_edge_between_its_ends():
    dag = Family("doag", 12, 20, 1).sample(1)
    export = GraphExport(dag)
    drawing = read_svg("".join(write_figure(export.figure())))
    assert set(drawing.lines) == {(tail, head) for tail in range(dag.n) for head in dag.successors(tail)}
    for (tail, head), line in drawing.lines.items():
        outside = (np.abs(drawing.centres - end) - export.scene().halves for end in (line[0], line[-1]))
        nearest = [gaps.max(axis=1).argmin() for gaps in outside]
        assert nearest == [tail, head]
