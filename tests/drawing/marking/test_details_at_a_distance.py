"""Arrowheads, frames and headers, as a room sees them on a projector."""

import numpy as np
import pytest

from randdag_gui import Family
from randdag_gui.base.options import DEFAULTS
from randdag_gui.drawing.marking.graph_marks import GraphMarks
from randdag_gui.drawing.marking.look import Look
from randdag_gui.drawing.marking.matrix_marks import CELL, MatrixMarks
from randdag_gui.drawing.marks import Line, Polygon, Rect, Text, Viewport
from randdag_gui.drawing.placing.layouts import lay_out
from randdag_gui.graph.staircase import Staircase


def matrix_marks(n, side, weight):
    dag = Family("doag", n).sample(1)
    view = Viewport(side / (n * CELL), 80, 80, side + 100, side + 100)
    return MatrixMarks(dag, Staircase.of(dag), Look(weight=weight), view)


@pytest.mark.parametrize("weight", [1, 1.6, 2.4])
def test_an_arrowhead_is_about_three_times_as_wide_as_its_edge(weight):
    scene = lay_out(Family("doag", 6, 8).sample(1), DEFAULTS)
    view = Viewport.fitting(scene.bounds, Rect(0, 0, 900, 900), 1.5)
    marks = list(GraphMarks(scene, Look(weight=weight), view).whole())
    edge = max(mark.width for mark in marks if isinstance(mark, Line) and mark.name.startswith("edge"))
    heads = [np.linalg.norm(mark.points[1] - mark.points[2]) for mark in marks if isinstance(mark, Polygon)]
    assert min(heads) >= 2.9 * edge


@pytest.mark.parametrize("weight", [1, 1.6])
def test_the_frame_of_a_large_cell_stays_clear_of_the_staircase(weight):
    marks = matrix_marks(6, 420, weight)
    (frame,), (stairs,) = marks.frames([(0, 1)], "#000000"), marks.steps(marks.staircase.lowest)
    assert frame.width + frame.outline_width + stairs.width <= marks.cell + 1e-9


@pytest.mark.parametrize("n", [100, 300, 1000])
def test_the_rows_and_the_columns_of_a_large_matrix_have_the_same_numbers(n):
    headers = [mark for mark in matrix_marks(n, 560, 1.6).headers() if isinstance(mark, Text)]
    rows, columns = ([mark.text for mark in headers if mark.anchor == side] for side in ("end", "middle"))
    assert len(rows) >= 5
    assert rows == columns


@pytest.mark.parametrize(("n", "has_ticks"), [(6, False), (100, True)])
def test_a_header_that_is_wider_than_its_row_or_column_has_a_tick(n, has_ticks):
    marks = list(matrix_marks(n, 560, 1).headers())
    ticks, texts = (sum(isinstance(mark, kind) for mark in marks) for kind in (Line, Text))
    assert ticks == texts * has_ticks
