"""A graph is saved if it equals what its file holds now. Nothing is replaced or dropped unasked."""

import json
import os

import pytest
from driver import drag
from PySide6.QtCore import QPointF, QTimer
from PySide6.QtWidgets import QApplication, QMessageBox

from randdag_gui.app.files.batch_dialog import BatchDialog
from randdag_gui.app.widgets.file_dialogs import FileDialogs

Button = QMessageBox.StandardButton
REAL_ASK = FileDialogs.ask
OTHER = '{"successors": [[2], []]}'


def vertices_in(path):
    return len(json.loads(path.read_text())["successors"])


def drag_a_vertex(app):
    drag(app.tab.drawing, app.vertex_point(1), app.vertex_point(1) + QPointF(30, 0))
    app.settle()


def quit_(app):
    """Returns whether the window has closed."""
    app.window.close()
    if app.window.isVisible():
        app.settle()
    return not app.window.isVisible()


@pytest.fixture
def path(app, answer_file, tmp_path):
    """The file to which the window's first sample has been saved."""
    path = answer_file(tmp_path / "mine.randdag")
    app.command("Save")
    return path


@pytest.fixture
def overtaken(app, path):
    """The same file, reopened, given three more vertices and saved; with the first graph on screen again."""
    app.open(path)
    app.give(*["Add a vertex"] * 3, "Save")
    app.command("Back")
    return path


def test_a_graph_whose_file_now_holds_a_later_one_is_unsaved(app, overtaken):
    assert app.dag.n == 12
    assert app.is_marked_unsaved


def test_back_then_save_asks_before_it_replaces_the_later_work(app, overtaken, answer):
    asked = answer(Button.Cancel)
    app.command("Save")
    assert (len(asked), vertices_in(overtaken)) == (1, 15)


def test_work_whose_file_was_knowingly_replaced_is_unsaved_again(app, overtaken, answer):
    answer(Button.Discard)
    app.command("Save")
    app.command("Forward")
    assert (vertices_in(overtaken), app.dag.n, app.is_marked_unsaved) == (12, 15, True)
    asked = answer(Button.Cancel)
    assert not quit_(app)
    assert "15 vertices" in asked[-1]


def test_save_does_not_overwrite_another_programs_change(app, path, answer, answer_file):
    app.command("Add a vertex")
    path.write_text(OTHER)
    answer(Button.Save)
    elsewhere = answer_file(path.with_name("other.randdag"))
    app.command("Save")
    assert (path.read_text(), vertices_in(elsewhere)) == (OTHER, 13)


def test_save_sees_a_change_that_keeps_the_size_and_the_time_of_the_file(app, path, answer):
    before, changed = path.stat(), path.read_text().replace('"seed": 1', '"seed": 2')
    path.write_text(changed)
    os.utime(path, ns=(before.st_atime_ns, before.st_mtime_ns))
    answer(Button.Cancel)
    app.command("Save")
    assert path.read_text() == changed


def test_a_file_that_is_only_touched_still_holds_its_graph(app, path):
    os.utime(path, (1, 1))
    assert not app.parts.workspace.unsaved


def test_a_graph_whose_file_is_deleted_is_unsaved_and_save_writes_it_again(app, path):
    path.unlink()
    app.wait(lambda: app.is_marked_unsaved)
    app.command("Save")
    assert vertices_in(path) == 12


def test_the_same_work_saved_from_another_entry_leaves_both_saved(app, path):
    app.open(path)
    app.command("Colours: None")
    app.command("Save")
    assert not app.parts.workspace.history.unsaved()


def test_undoing_back_to_what_the_file_holds_is_saved(app, path):
    app.command("Add a vertex")
    app.command("Undo")
    assert not app.is_marked_unsaved


def test_reloading_leaves_nothing_unsaved_behind(app, path):
    path.write_text(OTHER)
    app.wait(app.parts.documents.reload_offer.isVisible)
    app.parts.documents.reload_offer.accept.click()
    app.settle()
    assert app.dag.n == 2
    assert quit_(app)


@pytest.mark.parametrize("source", ["sample", "dot"])
def test_a_drag_is_work(app, answer, tmp_path, source):
    if source == "dot":
        (tmp_path / "g.dot").write_text("digraph { a -> {b, c} }")
        app.open(tmp_path / "g.dot")
    drag_a_vertex(app)
    answer(Button.Cancel)
    assert app.is_marked_unsaved
    assert not quit_(app)


def test_a_drag_tells_how_to_add_an_edge(app):
    drag_a_vertex(app)
    assert "Shift+drag" in app.status


@pytest.mark.parametrize("change", ["Layout: Arcs", "Direction: Right", "Lay out again"])
def test_a_cancelled_change_of_layout_leaves_the_places_on_screen_and_in_the_file(app, path, held, change):
    drag_a_vertex(app)
    scene = app.tab.drawing.scene
    app.give(change, "Cancel, or deselect")
    app.command("Save")
    assert app.tab.drawing.scene is scene
    assert app.tab.layouts.currentText() == "Automatic"
    assert json.loads(path.read_text())["document"]["positions"] == scene.centres.round(2).tolist()


@pytest.mark.parametrize("stop", ["escape", "cancel", "close"])
def test_nothing_cancels_a_save(app, path, held, stop):
    app.give("Add a vertex", "Save")
    {"escape": app.parts.escape, "cancel": app.parts.status.cancel.click, "close": app.window.close}[stop]()
    app.settle()
    assert vertices_in(path) == 13


def test_a_signal_does_not_cancel_a_save_under_way(app, held, answer_file, tmp_path):
    path = answer_file(tmp_path / "mine.randdag")
    app.give("Save")
    app.parts.jobs.close()
    assert vertices_in(path) == 12


def test_closing_waits_for_an_export(app, held, tmp_path):
    app.parts.exporter.write(tmp_path / "out.txt", lambda _tell: ["all of it"])
    app.parts.escape()
    assert not app.window.close()
    app.settle()
    assert (tmp_path / "out.txt").read_text() == "all of it"
    assert not app.window.isVisible()


def test_an_export_that_fails_keeps_the_window_open(app, held, tmp_path):
    app.parts.exporter.write(tmp_path / "no folder" / "out.txt", lambda _tell: ["all of it"])
    assert not quit_(app)
    app.dialog(QMessageBox).close()


def test_the_cancel_button_stops_an_export_and_says_so(app, held, tmp_path):
    app.parts.exporter.write(tmp_path / "out.txt", lambda _tell: ["all of it"])
    app.parts.status.cancel.click()
    app.settle()
    assert (app.status, (tmp_path / "out.txt").exists()) == ("The export was cancelled.", False)


def test_quitting_asks_once_about_all_that_is_unsaved(app, held, answer):
    app.command("Add a vertex")
    app.show("doag", 5)
    app.give("Add a vertex")  # still under way
    asked = answer(Button.Discard)
    assert quit_(app)
    (question,) = asked
    assert [line.split(" · ")[1] for line in question.splitlines()[2:]] == ["13 vertices", "6 vertices"]


def test_save_all_writes_each_graph_and_then_closes(app, path, answer, answer_file):
    app.command("Add a vertex")
    app.show("doag", 5)
    app.command("Add a vertex")
    answer(Button.Save)
    other = answer_file(path.with_name("other.randdag"))
    assert quit_(app)
    assert (vertices_in(path), vertices_in(other)) == (13, 6)


@pytest.mark.parametrize("name", ["no folder/g.randdag", None])
def test_a_save_that_fails_or_is_declined_does_not_let_you_leave(app, answer, answer_file, tmp_path, name):
    app.command("Add a vertex")
    asked = answer(Button.Save)
    answer_file(name and tmp_path / name)
    assert not quit_(app)
    assert (len(asked), app.is_marked_unsaved) == (1, True)
    if name:
        app.dialog(QMessageBox).close()


def test_a_reopened_pin_of_an_edited_graph_is_unsaved(app):
    app.command("Add a vertex")
    app.command("Pin this graph")
    app.tab.pins.open(app.tab.pins.pins[0])
    assert app.is_marked_unsaved
    assert len(app.parts.workspace.history.unsaved()) == 1  # it is the same work as its original


def test_quitting_asks_about_a_pin_that_is_all_that_is_left_of_an_edit(app, answer):
    app.show("doag", 5)
    app.give("Add a vertex", "Pin this graph", "Undo", "Back")
    app.command("Unpin all")
    answer(Button.Cancel)
    assert not quit_(app)


@pytest.mark.parametrize(("reply", "replaced"), [(Button.Cancel, False), (Button.Discard, True)])
def test_exported_frames_replace_others_only_if_the_user_agrees(
    app, answer, answer_file, tmp_path, reply, replaced
):
    (frame := tmp_path / "fig[1]-0001.png").write_text("mine")
    answer_file(tmp_path / "fig[1].png")
    answer(reply)
    app.show("doag", 2)
    app.command("Decomposition")
    app.command("Export the animation")
    assert (frame.read_bytes() != b"mine") == replaced


def test_a_batch_replaces_no_file_unasked(app, answer, answer_file, tmp_path):
    (sample := tmp_path / "seed-1-000003.png").write_text("mine")
    answer_file(tmp_path)
    asked = answer(Button.Cancel)
    app.command("Export a batch of samples")
    dialog = app.dialog(BatchDialog)
    dialog.save.click()
    dialog.close()
    app.settle()
    assert (len(asked), sample.read_text()) == (1, "mine")


@pytest.mark.parametrize("pressed", [Button.Save, Button.Discard, Button.Cancel])
def test_the_real_question_gives_the_button_that_was_pressed(app, pressed):
    QTimer.singleShot(0, lambda: QApplication.activeModalWidget().button(pressed).click())
    answers = {Button.Save: "Save all", Button.Discard: "Discard"}
    assert REAL_ASK(app.parts.dialogs, "Unsaved work", "<b>", answers) == pressed


def test_save_proposes_the_name_of_the_file_that_the_graph_came_from(app, tmp_path, monkeypatch):
    proposed = []
    monkeypatch.setattr(FileDialogs, "save_path", lambda _self, _title, stem, _kinds: proposed.append(stem))
    (tmp_path / "recipe.dot").write_text("digraph { a -> b }")
    app.open(tmp_path / "recipe.dot")
    app.command("Save")
    assert proposed == ["recipe"]
