import numpy as np
import pytest

from randdag_gui import Family
from randdag_gui.base.options import DEFAULTS
from randdag_gui.drawing.marking.graph_marks import GraphMarks
from randdag_gui.drawing.marking.look import Look
from randdag_gui.drawing.marks import Line, Viewport
from randdag_gui.drawing.placing.layouts import lay_out
from randdag_gui.drawing.placing.scene import points_along
from randdag_gui.drawing.view_options import LAYOUT, Layout
from randdag_gui.teaching.animations.catalogue import ANIMATIONS
from randdag_gui.teaching.animations.frame_marks import in_drawing


@pytest.mark.parametrize("layout", [Layout.LAYERED, Layout.ARCS])
@pytest.mark.parametrize("n", [5, 8])
def test_the_edges_of_an_attempt_keep_clear_of_other_vertices(layout, n):
    for dag in Family("doag", n).samples(6, seed=1, method="rejection"):
        scene = lay_out(dag, LAYOUT.set_to(layout))
        marks = GraphMarks(scene, Look.for_export(DEFAULTS), Viewport(1, 0, 0, 5000, 5000))
        halves = np.column_stack([scene.shapes.widths, np.full(n, scene.shapes.height)]) / 2
        for frame in ANIMATIONS["rejection"].frames(dag):
            cells = [cell for cell in frame.revealed or () if cell.entry and cell.row not in frame.edges_of]
            lines = [mark for mark in in_drawing(frame, marks) if isinstance(mark, Line) and mark.dashed]
            for cell, line in zip(cells, lines, strict=True):
                gaps = np.abs(points_along(line.points, 100)[:, None] - scene.centres) - halves
                assert np.delete(gaps.max(axis=2), [cell.row, cell.column], axis=1).min() > 3
