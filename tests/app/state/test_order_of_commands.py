"""Commands take effect in the order given, every one, however slow their jobs."""

import json

import pytest
from driver import LEFT, drag, mouse, paste, type_into
from PySide6.QtCore import QEvent, QPointF, Qt
from PySide6.QtGui import QGuiApplication
from PySide6.QtTest import QTest

from randdag_gui.app.files.export_dialog import ExportDialog
from randdag_gui.app.state import history
from randdag_gui.app.state.command_queue import CommandKind
from randdag_gui.app.widgets.controls import choose
from randdag_gui.drawing.marking.look import Focus

CHAIN = "digraph { a -> b -> c -> d -> e }"


def sizes_in_history(app):
    return [document.graph.dag.n for document in app.parts.workspace.history.documents]


def test_ten_quick_presses_add_ten_vertices(app, held):
    app.give(*["Add a vertex"] * 10)
    app.settle()
    assert (app.dag.n, app.dag.m) == (22, 29)


def test_save_straight_after_an_edit_writes_the_edit(app, held, answer_file, tmp_path):
    path = answer_file(tmp_path / "g.randdag")
    app.give("Add a vertex", "Save")
    app.settle()
    assert len(json.loads(path.read_text())["successors"]) == 13
    assert not app.is_marked_unsaved


def test_add_add_undo_keeps_one_and_redo_restores_the_other(app, held):
    app.give("Add a vertex", "Add a vertex", "Undo")
    app.settle()
    assert app.dag.n == 13
    app.command("Redo")
    assert app.dag.n == 14


def test_an_edit_and_then_a_sample_both_take_effect(app, held):
    app.give("Add a vertex", "New sample")
    app.settle()
    assert sizes_in_history(app) == [13, 12]


@pytest.mark.parametrize(("command", "sizes"), [("Add a vertex", [12, 6]), ("Back", [12, 5])])
def test_an_edit_or_back_stops_a_pending_sample(app, held, command, sizes):
    app.show("doag", 5)
    app.show("doag", 7, wait=False)
    app.command(command)
    assert sizes_in_history(app) == sizes
    assert app.panel.vertices.value() == app.dag.n


def test_a_selection_neither_waits_for_a_pending_sample_nor_stops_it(app, held):
    first = app.parts.workspace.document
    app.show("doag", 7, wait=False)
    app.tab.selection.select(Focus(3))
    assert first.graph.view.selected == Focus(3)
    app.settle()
    assert app.dag.n == 7


def test_a_layout_chosen_during_sampling_holds_for_the_sample(app, held):
    app.show("doag", 9, 9, wait=False)
    app.command("Layout: Arcs")
    assert (app.dag.n, app.tab.drawing.scene.layout) == (9, "arcs")


def test_copy_takes_the_sample_that_was_asked_for_even_if_another_follows(app, held):
    app.panel.vertices.box.setValue(7)  # the panel holds this back for a moment
    app.give("Copy as command line")
    app.show("doag", 5)
    assert "-n 7" in QGuiApplication.clipboard().text()


def test_export_takes_the_edited_graph(app, held):
    app.give("Add a vertex", "Export")
    app.settle()
    dialog = app.dialog(ExportDialog)
    assert dialog.choice()[0].dag.n == 13
    dialog.close()


def test_clicks_mean_the_vertices_on_screen_though_earlier_edits_renumber_them(app, held):
    paste(app, CHAIN)
    for vertex in (0, 2, 3):
        app.tab.selection.select(Focus(vertex))
        app.give("Remove")
    app.settle()
    assert sorted(app.dag.names) == ["b", "e"]


def test_an_edge_drawn_to_a_vertex_that_is_being_removed_is_refused_aloud(app, held):
    paste(app, CHAIN)
    app.tab.selection.select(Focus(4))
    app.give("Remove")
    app.parts.editor.add_edge(0, 4)
    app.settle()
    assert (app.dag.m, app.status) == (3, "An earlier command has removed that vertex.")


def test_a_drag_keeps_its_vertex_when_an_edit_arrives_under_it(app, held):
    paste(app, CHAIN)
    app.tab.selection.select(Focus(0))
    app.give("Remove")
    shift = Qt.KeyboardModifier.ShiftModifier
    mouse(app.tab.drawing, QEvent.Type.MouseButtonPress, app.vertex_point(1), LEFT, LEFT, shift)
    app.settle()
    end = app.vertex_point(app.dag.names.index("e"))
    mouse(app.tab.drawing, QEvent.Type.MouseMove, end, held=LEFT, keys=shift)
    mouse(app.tab.drawing, QEvent.Type.MouseButtonRelease, end, LEFT, keys=shift)
    app.settle()
    assert [app.dag.names[head] for head in app.dag.successors(app.dag.names.index("b"))] == ["c", "e"]


def test_a_name_typed_straight_after_an_edit_goes_to_the_new_vertex(app, held):
    app.give("Add a vertex", "Rename a vertex")
    type_into(app.parts.editing.name_field, "oven\r")
    app.settle()
    assert app.dag.names[app.tab.selection.selected.vertex] == "oven"
    assert app.dag.n == 13


def test_a_name_that_is_being_typed_is_saved(app, answer_file, tmp_path):
    path = answer_file(tmp_path / "g.randdag")
    app.tab.drawing.rename_requested.emit(3)
    type_into(app.parts.editing.name_field, "oven")
    app.command("Save")
    assert json.loads(path.read_text())["names"][3] == "oven"


def test_an_arrow_key_steps_from_what_the_edit_before_it_selects(app, held):
    app.tab.selection.select(Focus(0))
    app.give("Add a vertex")
    QTest.keyClick(app.tab.drawing, Qt.Key.Key_Up)
    app.command("Remove")
    assert (app.dag.n, app.dag.m) == (13, 20)


@pytest.mark.parametrize(("text", "cancelled"), [(CHAIN, True), ("digraph { a -> a }", False)])
def test_commands_for_a_graph_that_never_comes_spare_the_one_on_screen(app, held, tmp_path, text, cancelled):
    (tmp_path / "g.dot").write_text(text)
    app.parts.documents.open(tmp_path / "g.dot")
    app.give("Add a vertex", *["Cancel, or deselect"] * cancelled)
    app.settle()
    assert app.dag.n == 12
    assert "left undone" in app.status


def test_the_clicker_steps_through_an_animation_that_is_still_being_recorded(app, held):
    dag = app.dag
    app.give("Decomposition")
    for _ in range(3):
        app.parts.clicker.advance(1)
    app.settle()
    assert (app.dag, app.tab.bar.slider.value()) == (dag, 3)


def test_escape_stops_no_edit(app, held):
    app.give("Add a vertex", "Add a vertex", "New sample", "Cancel, or deselect")
    app.settle()
    assert sizes_in_history(app) == [14]


def test_an_animation_chosen_during_sampling_and_cancelled_leaves_no_player(app, held):
    app.show("doag", 7, wait=False)
    choose(app.tab.steps, "decomposition")
    app.command("Cancel, or deselect")
    assert not app.tab.bar.isVisible()
    assert app.tab.steps.currentData() == ""


def test_a_command_that_crashes_does_not_hold_up_the_next(app, held, monkeypatch):
    crashes = []
    monkeypatch.setattr("sys.excepthook", lambda kind, *_: crashes.append(kind))
    app.give("Add a vertex")
    app.parts.workspace.queue.give(CommandKind.EDIT, lambda: 1 / 0)
    app.command("Add a vertex")
    assert (crashes, app.dag.n) == ([ZeroDivisionError], 14)


def test_a_graph_that_is_left_keeps_its_undo_stack(app):
    app.command("Add a vertex")
    app.command("New sample")
    app.command("Back")
    app.command("Undo")
    assert app.dag.n == 12


def test_a_new_graph_does_not_drop_those_further_on(app):
    app.show("doag", 5)
    app.command("Add a vertex")
    app.command("Back")
    app.show("doag", 7)
    assert sizes_in_history(app) == [12, 7, 6]


def test_back_from_an_opened_part_finds_the_graph_that_was_built(app, held):
    app.give("New", *["Add a vertex"] * 3, "Light the descendants", "Open the lit part", "Back")
    app.settle()
    assert sizes_in_history(app) == [12, 4, 1]
    assert app.dag.n == 4
    assert app.is_marked_unsaved


@pytest.mark.parametrize(("limit", "value"), [("_MOST_BYTES", 1), ("_MOST_DOCUMENTS", 2)])
def test_a_full_history_forgets_samples_but_never_unsaved_work(app, monkeypatch, limit, value):
    monkeypatch.setattr(history, limit, value)
    app.command("Add a vertex")
    for n in (5, 6, 7):
        app.show("doag", n)
    assert sizes_in_history(app) == [13, 7]


def test_the_history_keeps_within_its_memory_with_its_real_limit(app, monkeypatch):
    monkeypatch.setattr("randdag_gui.drawing.placing.scene.Scene.nbytes", 150e6)
    for n in (5, 6, 7):
        app.show("doag", n)
    assert sizes_in_history(app) == [6, 7]


def test_a_graph_that_was_dragged_is_kept_when_a_slider_moves_on(app):
    app.panel.vertices.box.setValue(8)
    app.settle()
    drag(app.tab.drawing, app.vertex_point(2), app.vertex_point(2) + QPointF(30, 0))
    app.parts.workspace.document.passing_since += 1000  # as if the next came at once
    app.panel.vertices.box.setValue(9)
    app.settle()
    assert sizes_in_history(app) == [12, 8, 9]


def test_the_panel_follows_a_graph_that_comes_back_straight_after_a_sample(app, held):
    before = app.panel.spec()
    app.show("doag", 5, 6, wait=False)
    app.give("Pin this graph", "Back")
    app.settle()
    assert app.dag.n == 12
    assert app.panel.spec() == before
