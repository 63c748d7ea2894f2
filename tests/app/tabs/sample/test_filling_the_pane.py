"""The drawing's spacing follows its pane, but never under the user's hands, and never in an export."""

import json

import numpy as np
import pytest

from randdag_gui.drawing.marking.look import Focus
from randdag_gui.drawing.marks import Text
from randdag_gui.drawing.placing.layouts import lay_out
from randdag_gui.drawing.view_options import VIEWS, Views
from randdag_gui.formats.export import GraphExport


def filled_share(view):
    """Of the side of the pane that the picture fills less."""
    return min(np.array(view.scene.bounds[2:]) * view.view.scale / view.clear_area()[2:])


def widen(app):
    app.parts.workspace.set_view_option(VIEWS, Views.GRAPH)
    app.settle()
    app.settle()


@pytest.fixture
def thirty(app):
    app.show("doag", 30, 45, 1, seed=5)
    return app


def test_thirty_vertices_show_legible_port_digits(thirty):
    drawing = thirty.tab.drawing
    sizes = [mark.size for mark in drawing.marks_in(drawing.view) if isinstance(mark, Text)]
    assert len(sizes) >= 30 + 45
    assert min(sizes) >= 9


def test_the_picture_fills_a_wider_pane_and_counts_as_no_change(thirty):
    before = thirty.tab.drawing.scene
    widen(thirty)
    assert thirty.tab.drawing.scene.bounds.width > 1.3 * before.bounds.width
    assert filled_share(thirty.tab.drawing) > 0.85
    assert not thirty.parts.workspace.unsaved
    assert not thirty.parts.workspace.can_undo()


def test_nothing_moves_while_the_user_is_zoomed_in_until_fit(thirty):
    before = thirty.tab.drawing.scene
    thirty.tab.drawing.zoom(2)
    widen(thirty)
    assert thirty.tab.drawing.scene is before
    thirty.command("Fit")
    assert filled_share(thirty.tab.drawing) > 0.85


def test_an_export_does_not_depend_on_the_pane(thirty):
    widen(thirty)
    exported = GraphExport(thirty.dag, ready_scene=thirty.parts.workspace.scene).scene()
    assert np.array_equal(exported.centres, lay_out(thirty.dag).centres)


def test_a_saved_picture_reopens_as_it_was_with_its_large_ports(thirty, tmp_path, answer_file):
    before, path = thirty.tab.drawing.scene, tmp_path / "thirty.randdag"
    answer_file(path)
    thirty.command("Save")
    widen(thirty)
    assert not thirty.parts.workspace.unsaved
    assert "lettering" in json.loads(path.read_text())["document"]
    thirty.parts.documents.open(path)
    thirty.settle()
    after = thirty.tab.drawing.scene
    assert after.shapes.widths == pytest.approx(before.shapes.widths)
    assert after.routes.points == pytest.approx(before.routes.points, abs=0.01)


def test_a_long_name_does_not_push_the_matrix_under_its_headers(app):
    app.tab.selection.go_to(Focus(0))
    app.parts.editor.rename("compile step")
    app.settle()
    assert app.dag.names[0] == "compile step"
    assert app.tab.matrix.in_sight(app.tab.matrix.bounds())


def test_a_name_of_two_lines_has_the_picture_spaced_for_its_pane_again(thirty):
    thirty.tab.selection.select(Focus(4))
    thirty.parts.editor.rename("a name of two lines or more")
    thirty.settle()
    thirty.settle()
    assert filled_share(thirty.tab.drawing) > 0.85


def test_that_spacing_leaves_a_graph_saved_that_was_saved_meanwhile(thirty, answer_file, tmp_path):
    path, held = answer_file(tmp_path / "named.randdag"), thirty.hold_jobs()
    thirty.tab.selection.select(Focus(4))
    thirty.parts.editor.rename("a name of two lines or more")
    thirty.parts.saver.save()
    while others := [stage for stage in held.stages if stage != "Laying out"]:
        held.finish(others[0])
    assert (path.exists(), held.stages) == (True, ["Laying out"])
    thirty.settle()
    assert not thirty.is_marked_unsaved
