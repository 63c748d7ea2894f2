import numpy as np
import pytest
from driver import click, drag, paste, pixels
from PySide6.QtCore import QPointF
from PySide6.QtTest import QTest

from randdag_gui import Dag
from randdag_gui.drawing.marking.look import Focus


def type_cell(app, row, column, text):
    click(app.tab.matrix, app.cell_point(row, column))
    QTest.keyClicks(app.tab.matrix, text[0])
    QTest.keyClicks(app.tab.matrix.field, text[1:] + "\r")


def test_edits_drop_the_seed_and_can_be_undone_and_redone(app):
    app.show("doag", 3, 3)
    graphs = [app.dag]
    for focus, command in (
        (Focus(2), "Add a vertex"),
        (Focus(0, 3), "Add an edge"),
        (Focus(0, 3), "Move earlier"),
        (Focus(0, 1), "Remove"),
        (Focus(1), "Move earlier"),
        (Focus(2), "Remove"),
    ):
        app.tab.selection.select(focus)
        app.command(command)
        assert app.dag != graphs[-1]
        assert app.dag.origin is None
        graphs.append(app.dag)
    assert [(dag.n, dag.m) for dag in graphs] == [(3, 3), (4, 4), (4, 5), (4, 5), (4, 4), (4, 4), (3, 1)]
    assert graphs[3].successors(0)[1] == 3
    assert "no seed" in app.status
    for expected in graphs[-2::-1]:
        app.command("Undo")
        assert app.dag is expected
    assert app.dag.origin.seed == 1
    app.command("Redo")
    assert app.dag is graphs[1]


def test_an_edge_that_closes_a_cycle_is_refused(app):
    app.show("labelled", 3, 3)
    before, order = app.dag, app.tab.matrix.scene.staircase.order
    type_cell(app, 1, 0, "1")
    app.settle()
    assert app.dag is before
    assert "cycle" in app.status
    type_cell(app, 0, 1, "0")
    app.settle()
    assert order[1] not in app.dag.successors(order[0])


def test_an_invalid_typed_matrix_is_marked_explained_and_can_be_renumbered(app):
    paste(app, "0 1 2\n0 0 0\n0 0 0")
    clean = pixels(app.tab.matrix)
    type_cell(app, 0, 1, "2")
    type_cell(app, 0, 2, "1")  # before the first has been answered
    app.settle()
    assert "second condition" in app.tab.fault.text()
    assert app.tab.matrix.typed.fault.cells == (
        (0, 1),
        (0, 2),
    )
    assert app.tab.fault_bar.isVisible()
    assert not np.array_equal(clean, pixels(app.tab.matrix))
    type_cell(app, 1, 2, "1")
    app.settle()
    assert app.dag.matrix().tolist() == [[0, 2, 1], [0, 0, 1], [0, 0, 0]]
    assert not app.tab.fault_bar.isVisible()
    app.command("Undo")
    app.tab.renumber.click()
    app.settle()
    assert app.dag == Dag([[1, 2], [], []])
    assert not app.tab.fault_bar.isVisible()


def test_a_dragged_vertex_takes_its_edges_along(app):
    scene, start = app.tab.drawing.scene, app.vertex_point(2)
    drag(app.tab.drawing, start, start + QPointF(40, 10))
    assert (app.vertex_point(2) - start - QPointF(40, 10)).manhattanLength() < 1e-6
    moved = app.tab.drawing.scene
    port = scene.routes.starts[scene.dag.offsets[2]]
    assert moved.routes.points[port] - moved.centres[2] == pytest.approx(
        scene.routes.points[port] - scene.centres[2]
    )
    app.command("Undo")
    assert app.tab.drawing.scene is scene
