"""Each open graph owns its view, and no work is lost on the way from one to another."""

import json
import shutil
import threading
from pathlib import Path

import numpy as np
import pytest

from randdag_gui.drawing.marking.look import Focus
from randdag_gui.drawing.placing.layouts import lay_out

RELEASE = Path(__file__).parents[2] / "fixtures" / "release-0.1.0"


@pytest.fixture
def open_document(app, tmp_path):
    def open_(name):
        path = Path(shutil.copy(RELEASE / f"{name}.randdag", tmp_path))
        app.parts.documents.open(path)
        app.settle()
        return path

    return open_


def saved(path):
    return json.loads(path.read_text())["document"]


def test_going_back_to_a_document_keeps_its_view_and_its_positions(app, open_document):
    first = open_document("placed-by-hand")
    before, scene = saved(first), app.tab.drawing.scene
    open_document("arcs")
    assert app.tab.drawing.scene.layout == "arcs"
    assert not app.tab.matrix.isVisible()
    app.command("Back")
    assert app.tab.drawing.scene is scene
    assert app.tab.matrix.isVisible()
    assert (app.tab.layouts.currentText(), app.tab.colours.currentText()) == ("Layered", "None")
    app.command("Save")
    assert {key: saved(first)[key] for key in ("positions", "by_hand")} == {
        key: before[key] for key in ("positions", "by_hand")
    }
    assert saved(first)["view"].items() >= before["view"].items()


def test_new_samples_do_not_inherit_a_documents_view(app, open_document):
    open_document("arcs")
    app.show("doag", 12, 20)
    assert app.tab.drawing.scene.layout != "arcs"
    assert app.tab.matrix.isVisible()
    assert app.tab.drawing.look.colouring == "rank"


def test_another_layout_marks_a_document_as_unsaved_and_can_be_undone(app, open_document):
    open_document("placed-by-hand")
    scene = app.tab.drawing.scene
    app.command("Layout: Arcs")
    app.command("Colours: By rank")
    assert app.is_marked_unsaved
    assert app.tab.drawing.scene.layout == "arcs"
    app.command("Undo")
    assert app.tab.drawing.scene is scene
    assert app.tab.layouts.currentText() == "Layered"
    assert "•" not in app.window.windowTitle()
    assert app.tab.drawing.look.colouring == "rank"


def test_a_lesson_and_the_gallery_leave_a_documents_view_alone(app, open_document):
    open_document("placed-by-hand")
    scene = app.tab.drawing.scene
    app.command("Gallery tab")
    app.command("Layout: Arcs")
    app.parts.lessons.open(RELEASE / "lesson.toml")
    app.settle()
    app.command("Back")
    app.parts.lessons.end()
    app.settle()
    assert app.tab.drawing.scene is scene
    assert not app.parts.workspace.unsaved


def test_an_edit_made_while_a_save_is_under_way_stays_unsaved(app, open_document):
    open_document("placed-by-hand")
    app.parts.saver.save()
    app.parts.editor.drag_vertex(0, 30, 0)
    app.parts.editor.end_drag()
    app.settle()
    assert app.parts.workspace.unsaved


def test_the_final_picture_waits_for_a_user_who_has_begun_to_look_around(app, monkeypatch):
    workspace, go_on = app.parts.workspace, threading.Event()
    monkeypatch.setattr(
        "randdag_gui.app.state.workspace.lay_out", lambda *given: go_on.wait() and lay_out(*given)
    )
    app.show("doag", 100, 200, wait=False)
    app.wait(lambda: app.dag.n == 100)
    stand_in = workspace.scene
    app.tab.drawing.zoom(2)
    go_on.set()
    app.settle()
    assert stand_in.provisional
    assert workspace.scene is stand_in
    assert "Fit shows it" in app.tab.notice.text()
    app.command("Fit")
    assert np.array_equal(workspace.scene.natural.centres, lay_out(app.dag).centres)
    assert not app.tab.notice.text()
    app.show("doag", 100, 199)
    assert not workspace.scene.provisional


def test_a_document_from_before_there_were_directions_still_goes_down(app, open_document):
    app.command("Direction: Right")
    assert app.tab.drawing.scene.shapes.turned
    path = open_document("placed-by-hand")
    scene = app.tab.drawing.scene
    assert not scene.shapes.turned
    assert scene.centres.tolist() == saved(path)["positions"]


def test_a_smaller_graph_may_arrive_while_one_vertex_is_selected_and_another_hovered(app):
    selection = app.parts.workspace.selection
    selection.select(Focus(11))
    selection.hover(Focus(0))
    app.show("doag", 3, 2)
    assert selection.lit == []
    assert app.status.startswith("3 vertices")
