"""Finding, touchpads, other keyboards and screen readers."""

import shutil

import numpy as np
import pytest
from driver import NO_BUTTON, PLAIN, type_into, wheel
from PySide6.QtCore import QPoint, QPointF, Qt
from PySide6.QtGui import QWheelEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QComboBox, QInputDialog, QLabel, QWidget

from randdag_gui import Dag, Family
from randdag_gui.app.panel.size_box import DigitsDialog
from randdag_gui.drawing.marking.look import Focus
from randdag_gui.drawing.view_options import EDGES_SHOWN, EdgesShown
from randdag_gui.graph.part import Part


@pytest.fixture
def family_tree(app, tmp_path):
    path = tmp_path / "built" / "unix.json"
    path.parent.mkdir()
    Dag([[1, 2], [3], [], []], names=["Unix", "1 BSD", "Xenix", "2 BSD"]).write(path)
    app.parts.documents.open(path)
    app.settle()
    return path


def test_find_counts_the_matches_and_steps_through_them(app, family_tree):
    finder, seen = app.tab.finder, []
    type_into(finder.field, "bsd")
    for _ in range(3):
        QTest.keyClick(finder.field, Qt.Key.Key_Return)
        app.settle()
        seen.append((finder.count.text(), app.dag.names[app.tab.selection.selected.vertex]))
    assert seen == [("1 of 2", "1 BSD"), ("2 of 2", "2 BSD"), ("1 of 2", "1 BSD")]


@pytest.mark.parametrize(("text", "count"), [("bsd", "2 found"), ("plan 9", "0 found"), (" ", "")])
def test_find_counts_the_matches_before_enter(app, family_tree, text, count):
    type_into(app.tab.finder.field, text)
    assert app.tab.finder.count.text() == count


@pytest.mark.parametrize(("text", "hovered"), [("xen", Focus(2)), ("xenon", None)])
def test_find_points_at_the_first_match_before_enter(app, family_tree, text, hovered):
    type_into(app.tab.finder.field, text)
    assert (app.tab.selection.hovered, app.tab.selection.selected) == (hovered, None)


def test_find_does_not_point_at_a_vertex_that_an_animation_still_hides(app):
    app.tab.player.open("recursive")
    app.settle()
    type_into(app.tab.finder.field, "3")
    assert app.tab.selection.hovered is None


def test_find_counts_again_once_a_match_is_removed(app, family_tree):
    type_into(app.tab.finder.field, "bsd\r")
    app.settle()
    app.parts.editor.remove()
    app.settle()
    assert app.tab.finder.count.text() == "1 found"


def test_finding_the_previous_starts_from_the_last_match(app, family_tree):
    type_into(app.tab.finder.field, "bsd")
    app.command("Find the previous")
    assert app.dag.names[app.tab.selection.selected.vertex] == "2 BSD"


@pytest.mark.parametrize(
    ("answer", "lit", "status"),
    [("2 bsd", 3, "paths"), ("xen", 2, "paths"), ("4", 3, "paths"), ("bsd", 0, "2 names hold “bsd”")],
)
def test_a_vertex_that_is_asked_for_must_be_singled_out(app, family_tree, monkeypatch, answer, lit, status):
    monkeypatch.setattr(QInputDialog, "getText", lambda *_: (answer, True))
    app.tab.selection.select(Focus(0))
    app.command("Light the paths to")
    part = app.tab.selection.part
    assert (len(part.vertices) if part else 0) == lit
    assert status in app.status


@pytest.mark.parametrize(("vertex", "advised"), [(0, True), (1, False), (3, False)])
def test_laying_out_again_is_advised_when_an_edit_pulls_edges_to_the_top(app, family_tree, vertex, advised):
    app.tab.selection.select(Focus(vertex))
    app.parts.editor.remove()
    app.settle()
    assert ("Lay out again" in app.status) == advised


def test_the_panel_has_room_for_the_whole_title_of_a_part(app):
    app.tab.selection.light(Part("the paths from “The Sixth Edition” to “The Eleventh Ultrix”", np.arange(2)))
    app.settle()
    title = app.parts.selection_box.part_title
    assert title.height() >= title.heightForWidth(title.width()) > 1.5 * title.fontMetrics().height()


def test_find_clears_with_a_new_graph(app, family_tree):
    type_into(app.tab.finder.field, "bsd\r")
    app.command("New sample")
    assert (app.tab.finder.field.text(), app.tab.finder.count.text()) == ("", "")


def test_reloading_is_offered_after_the_folder_is_made_again(app, family_tree):
    shutil.rmtree(family_tree.parent)
    app.qtbot.wait(500)
    family_tree.parent.mkdir()
    Dag([[]]).write(family_tree)
    app.wait(app.parts.documents.watch.offer.isVisible)


def test_a_refused_edge_does_not_say_that_the_graph_has_a_cycle(app, family_tree):
    app.tab.drawing.edge_requested.emit(3, 0)
    app.settle()
    assert (
        app.status == "That edge is not added, since it would make a cycle: Unix -> 1 BSD -> 2 BSD -> Unix."
    )


def test_a_long_graph_number_is_behind_digits(app):
    app.show("doag", 30, 45)
    assert not app.panel.rank_box.isVisible()
    app.panel.size_box.exact.click()
    app.settle()
    app.dialog(DigitsDialog).copy_number.click()
    assert int(QApplication.clipboard().text()) == Family("doag", 30, 45).rank(app.dag) + 1


def test_the_slider_of_vertices_ends_where_its_caption_says(app):
    app.show("doag", 5)
    field = app.panel.vertices
    assert field.hint.text().endswith(f"to {field._value_at(field.slider.maximum()):,}")


def test_the_matrix_gives_way_to_two_pins_and_comes_back(app):
    for _ in range(2):
        app.command("Pin this graph")
        app.command("New sample")
    assert not app.tab.matrix.isVisible()
    assert min(canvas.width() for canvas in app.tab.canvases() if canvas.isVisible()) > 300
    app.command("Unpin all")
    assert app.tab.matrix.isVisible()


@pytest.mark.parametrize("shown", [EdgesShown.ESSENTIAL, EdgesShown.MISSING])
def test_a_subset_of_the_edges_survives_an_edit_and_saving(app, shown, tmp_path, answer_file):
    app.show("doag", 12)
    app.parts.workspace.set_view_option(EDGES_SHOWN, shown)
    app.command("Add a vertex")
    before = app.parts.workspace.scene
    answer_file(tmp_path / "dense.randdag")
    app.command("Save")
    app.parts.documents.open(tmp_path / "dense.randdag")
    app.settle()
    after = app.parts.workspace.scene
    assert (after.dag, after.notice) == (before.dag, before.notice)
    assert after.drawn.m < after.dag.m
    assert np.allclose(after.routes.points, before.routes.points, atol=0.05)


def test_the_gallery_and_a_pin_say_which_edges_they_show(app):
    app.parts.workspace.set_view_option(EDGES_SHOWN, EdgesShown.STAIRCASE)
    app.command("Pin this graph")
    assert app.tab.pinned.panes[0].title.text().startswith("Staircase edges")
    app.command("Gallery tab")
    assert app.parts.tabs.gallery.notice.text() == "Only the last edge into each vertex is shown."


def scroll_with_two_fingers(view, keys=PLAIN):
    point, by = QPointF(100, 100), QPoint(12, 30)
    event = QWheelEvent(point, point, by, 2 * by, NO_BUTTON, keys, Qt.ScrollPhase.ScrollUpdate, False)
    QApplication.sendEvent(view, event)


def test_two_fingers_pan(app):
    before = app.tab.drawing.view
    scroll_with_two_fingers(app.tab.drawing)
    assert app.tab.drawing.view == before._replace(x=before.x + 12, y=before.y + 30)


def test_two_fingers_with_ctrl_zoom_and_so_does_a_wheel(app):
    view = app.tab.drawing
    scales = [view.view.scale]
    scroll_with_two_fingers(view, Qt.KeyboardModifier.ControlModifier)
    scales.append(view.view.scale)
    wheel(view, QPointF(100, 100), 1)
    assert scales[0] < scales[1] < view.view.scale


def test_every_key_that_needs_shift_in_french_has_a_twin_that_does_not(app):
    for name, action in app.window.menus.actions.items():
        keys = [key.toString() for key in action.shortcuts()]
        if any(key[-1] in "0123456789." and key[-2] == "+" for key in keys):
            assert any(key[-1] in "&É\"'ÇÀ;" for key in keys), name


def test_no_screen_reader_gets_html(app):
    with_tips = [widget for widget in app.window.findChildren(QWidget) if widget.toolTip()]
    assert len(with_tips) > 30
    assert [
        widget for widget in with_tips if "<p" in (widget.accessibleDescription() or widget.toolTip())
    ] == []


def test_every_list_has_a_label(app):
    buddies = {label.buddy() for label in app.window.findChildren(QLabel)}
    assert [box.accessibleName() for box in app.window.findChildren(QComboBox) if box not in buddies] == []


def test_the_views_describe_what_is_selected(app, family_tree):
    app.tab.selection.select(Focus(0, 1))
    assert [view.accessibleDescription().split("\n")[0] for view in app.tab.views] == [
        "Edge Unix → 1 BSD"
    ] * 2
