import numpy as np
import pytest
from driver import paste, type_into
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

from randdag_gui.drawing.view_options import LAYOUT, Layout
from randdag_gui.graph.models import Model

DIAMOND = "digraph { a -> {b, c}; b -> d; c -> d }"


@pytest.mark.parametrize("model", Model)
def test_a_new_graph_grows_where_children_are_dropped(app, model):
    app.parts.documents.new(model)
    app.settle()
    assert (app.dag.n, app.dag.model) == (1, model)
    assert app.parts.workspace.document.built
    for offset in (90, -90, 0, 5):
        x, y = app.tab.drawing.scene.centres[0].tolist()
        app.tab.drawing.child_requested.emit(0, x + offset, y + 80)
        app.settle()
        centres, child = app.tab.drawing.scene.centres, app.tab.selection.selected.vertex
        assert offset == 5 or abs(centres[child, 0] - centres[0, 0] - offset) < 20
    across = centres[list(app.dag.successors(0)), 0]
    assert np.diff(across if model.orders_edges else np.sort(across)).min() >= 30


def test_a_vertex_is_named_in_a_field_with_undo(app):
    before, field = app.dag, app.parts.editing.name_field
    for key, names in ((Qt.Key.Key_Escape, None), (Qt.Key.Key_Return, ("", "", "oven", *[""] * 9))):
        app.tab.drawing.rename_requested.emit(2)
        assert field.isVisible()
        assert field.geometry().contains(app.vertex_point(2).toPoint())
        type_into(field, "oven")
        QTest.keyClick(field, key)
        app.settle()
        assert app.dag.names == names
        assert app.dag == before
    app.command("Undo")
    assert app.dag is before


def test_the_model_list_only_sets_the_family(app):
    paste(app, DIAMOND)
    before = app.dag
    for _ in range(3):
        QTest.keyClick(app.panel.model, Qt.Key.Key_Down)
        app.settle()
    assert app.dag.origin.family["model"] == "unlabelled"
    assert app.parts.workspace.history.documents[1].graph.dag is before


def test_same_graph_as_converts_in_place_and_can_be_undone(app):
    paste(app, DIAMOND)
    before, places = app.dag, app.tab.drawing.scene.centres
    app.command("Labelled DAG")
    assert (app.dag.model, app.dag.names, app.panel.model.currentData()) == (
        "labelled",
        before.names,
        "labelled",
    )
    assert "1 DOAG" in app.status or "labelled DAGs" in app.status
    assert np.abs(app.tab.drawing.scene.centres - places).max() < 10
    app.command("Undo")
    assert app.dag is before
    assert app.panel.model.currentData() == "doag"


def test_the_player_leaves_an_own_graph(app):
    paste(app, DIAMOND)
    before, offer = app.dag, app.tab.player.offer
    for title in ("Recursive sampling", "Anticipated rejection"):
        app.command(title)
        assert app.dag is before
        assert "this graph" in app.tab.bar.frames[0].sentence
    app.parts.editor.change_model(Model.UNLABELLED)
    app.settle()
    assert offer.isVisible()
    assert app.dag.names == before.names
    assert not app.tab.bar.frames
    offer.accept.click()
    app.settle()
    assert app.dag.origin.method == "rejection"
    assert app.tab.bar.frames
    assert not offer.isVisible()


def test_a_file_that_changes_is_offered_again(app, tmp_path, answer_file):
    path, draft, offer = tmp_path / "g.dot", tmp_path / "draft", app.parts.documents.reload_offer
    path.write_text(DIAMOND)
    app.parts.documents.open(path)
    app.settle()
    app.parts.workspace.set_view_option(LAYOUT, Layout.ARCS)
    for text, n in (("digraph { a -> b }", 2), ("digraph { a -> b -> c }", 3)):
        draft.write_text(text)
        draft.replace(path)
        app.wait(offer.isVisible)
        offer.accept.click()
        app.settle()
        assert app.dag.n == n
        assert app.tab.drawing.scene.layout == Layout.ARCS
        assert not offer.isVisible()
    app.command("Add a vertex")
    path.write_text(DIAMOND + "\n")
    app.wait(offer.isVisible)
    edited = app.parts.workspace.document
    offer.accept.click()
    app.settle()
    assert app.dag.n == 4
    assert app.parts.workspace.history.unsaved() == [edited]
    answer_file(tmp_path / "g.randdag")
    for _ in range(2):
        app.parts.saver.save()
        app.settle()
    app.qtbot.wait(500)
    assert not offer.isVisible()


def test_choosing_a_method_does_not_call_off_the_sample_that_a_new_size_asked_for(app):
    app.parts.documents.example_commands()[0].run()
    app.settle()
    panel = app.parts.panel
    n = app.dag.n + 1
    panel.vertices.box.setValue(n)
    panel.method.setCurrentIndex(panel.method.findData("recursive"))
    app.settle()
    assert app.dag.n == n
    assert not panel.caveat.text()
