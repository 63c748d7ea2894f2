import json

import pytest
from driver import click
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

from randdag_gui.drawing.marking.look import Focus
from randdag_gui.drawing.placing.moving import saved_curves, scene_at
from randdag_gui.formats import document
from randdag_gui.formats.readers.reading import Reading
from randdag_gui.graph.models import Model


@pytest.fixture
def repeats(app):
    """The first vertex's children are 1, 2, 2, 1, 2."""
    app.show("doag", 3, 3)
    editor = app.parts.editor
    editor.change_model(Model.MULTI_DOAG)
    app.settle()
    if app.dag.successors(0) != (1, 2):
        app.tab.selection.select(Focus(0, 1))
        app.command("Move earlier")
    for head in (2, 1, 2):
        editor.add_edge(0, head)
        app.settle()
    assert app.dag.successors(0) == (1, 2, 2, 1, 2)
    assert app.tab.selection.selected == Focus(0, 2, 2)
    return app


def test_each_repeat_can_be_selected_moved_typed_and_removed(repeats):
    app, selection = repeats, repeats.tab.selection
    for repeat in (0, 1, 2, 0):
        click(app.tab.matrix, app.cell_point(0, 2))
        assert selection.selected == Focus(0, 2, repeat)
    for focus in (Focus(0, 2, 1), Focus(0, 1, 1), Focus(0, 2, 2), Focus(0, 1), Focus(0, 2)):
        QTest.keyClick(app.tab.drawing, Qt.Key.Key_Right)
        assert selection.selected == focus
    before = app.dag
    app.command("Move later")
    assert app.dag is before
    assert selection.selected == Focus(0, 2, 1)
    app.command("Move later")
    assert app.dag.successors(0) == (1, 2, 1, 2, 2)
    assert selection.selected == Focus(0, 2, 1)
    QTest.keyClicks(app.tab.matrix, "1")
    QTest.keyClicks(app.tab.matrix.field, "\r")
    app.settle()
    assert app.dag.successors(0) == (2, 1, 2, 1, 2)
    assert selection.selected == Focus(0, 2, 0)
    selection.select(Focus(0, 2, 1))
    app.command("Remove")
    assert app.dag.successors(0) == (2, 1, 1, 2)
    selection.select(Focus(0, 2, 1))
    app.parts.editor.change_model(Model.DOAG)
    app.settle()
    assert app.dag.successors(0) == (2, 1)
    assert selection.selected == Focus(0, 2)
    assert "2 repeated edges dropped" in app.status


def test_a_document_keeps_the_course_of_each_repeat(repeats):
    graph = repeats.parts.workspace.graph
    extras = document.Extras(positions=graph.scene.centres, curves=saved_curves(graph.scene))
    record = json.loads("".join(document.write(graph.dag, extras)))["document"]
    read = document.extras_of(Reading(graph.dag, document=record))
    assert len({tuple(points) for points in record["curves"]["points"]}) == graph.dag.m
    again = scene_at(graph.dag, graph.view.options, read.positions, read.curves)
    assert again.routes.points == pytest.approx(graph.scene.routes.points, abs=0.5)
