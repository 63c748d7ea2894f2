import numpy as np
import pytest
from driver import click, drag, hover, is_blank, paste, pixels, type_into, wheel
from PySide6.QtCore import QPointF, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QToolTip

from randdag_gui.drawing.marking.look import Focus
from randdag_gui.drawing.view_options import EDGES_SHOWN, VIEWS, EdgesShown, Views


def test_hovering_in_one_view_lights_both_and_tells_what_it_is(app):
    head = app.dag.successors(0)[1]
    for view, point, focus, words in (
        (app.tab.drawing, app.vertex_point(2), Focus(2), "Vertex 3"),
        (app.tab.matrix, app.cell_point(0, head), Focus(0, head), "Rank 2"),
        (app.tab.matrix, app.cell_point(4, -0.8), Focus(4), "Vertex 5"),
    ):
        app.settle()
        before = [pixels(each) for each in app.tab.views]
        hover(view, point)
        assert app.tab.selection.hovered == focus
        assert words in QToolTip.text()
        app.settle()
        assert not any(
            np.array_equal(pixels(each), old) for each, old in zip(app.tab.views, before, strict=True)
        )


def test_a_click_selects_until_escape_or_a_new_graph(app):
    click(app.tab.drawing, app.vertex_point(3))
    assert app.tab.selection.selected == Focus(3)
    assert app.status.startswith("Vertex 4")
    app.press("Esc")
    assert app.tab.selection.selected is None
    click(app.tab.matrix, app.cell_point(11, 11))
    app.show("doag", 3)
    assert app.tab.selection.selected is None


def test_arrow_keys_walk_along_the_edges(app):
    for key in (Qt.Key.Key_Down, Qt.Key.Key_Down, Qt.Key.Key_Right, Qt.Key.Key_Down):
        QTest.keyClick(app.tab.drawing, key)
    assert app.tab.selection.selected == Focus(app.dag.successors(0)[1])


def test_zoom_keeps_the_point_under_the_pointer_and_fit_restores_the_view(app):
    fitted, point = app.tab.drawing.view, app.vertex_point(5)
    wheel(app.tab.drawing, point, 3)
    assert app.tab.drawing.view.scale > 1.5 * fitted.scale
    assert (app.vertex_point(5) - point).manhattanLength() < 1e-6
    drag(app.tab.drawing, QPointF(5, 5), QPointF(45, 35))
    assert (app.vertex_point(5) - point - QPointF(40, 30)).manhattanLength() < 1e-6
    app.command("Fit")
    assert app.tab.drawing.view == fitted


@pytest.mark.parametrize(("views", "owners"), [(Views.BOTH, [True, False]), (Views.MATRIX, [False, True])])
def test_one_view_on_screen_paints_the_legend(app, views, owners):
    app.show("doag", 100)
    app.tab.set_view_option(VIEWS, views)
    app.settle()
    texts = [[getattr(mark, "text", "") for mark in view.overlay()] for view in app.tab.views]
    shown = [view.isVisible() for view in app.tab.views]
    assert [seen and "rank of the edge" in own for seen, own in zip(shown, texts, strict=True)] == owners


@pytest.mark.parametrize(("model", "has_legend"), [("doag", False), ("labelled", True)])
def test_a_small_matrix_has_a_legend_unless_its_numbers_explain_its_colours(app, model, has_legend):
    app.show(model, 6)
    app.tab.set_view_option(VIEWS, Views.MATRIX)
    app.settle()
    assert bool(app.tab.matrix.legend) == has_legend


def test_find_frames_the_neighbours_along_the_edges_that_are_shown(app):
    app.show("doag", 200)
    app.tab.set_view_option(EDGES_SHOWN, EdgesShown.ESSENTIAL)
    app.settle()
    fitted = app.tab.drawing.view.scale
    type_into(app.tab.finder.field, "150\r")
    assert app.tab.drawing.view.scale > 3 * fitted


def test_the_legend_covers_no_cell_of_a_matrix_that_is_alone(app):
    app.show("doag", 100)
    app.tab.set_view_option(VIEWS, Views.MATRIX)
    app.settle()
    matrix = app.tab.matrix
    backdrop = next(matrix.legend.in_corner(matrix.width(), matrix.height(), matrix.look.weight))
    assert app.cell_point(100, 100).y() < backdrop.y


def test_find_leaves_a_matrix_that_can_be_read_whole_as_it_is(app):
    paste(app, "".join(f"{v} -> {v + 1}\n" for v in range(1, 40)))
    before = app.tab.matrix.view
    type_into(app.tab.finder.field, "30\r")
    assert app.tab.selection.selected == Focus(29)
    assert app.tab.matrix.view == before


def test_find_frames_a_vertex_with_its_neighbours(app):
    # The parents of most vertices lie all over the picture. In this graph they are near, so Find zooms in.
    paste(app, "".join(f"{v} -> {v + step}\n" for v in range(1, 199) for step in (1, 2)))
    fitted = [view.view.scale for view in app.tab.views]
    type_into(app.tab.finder.field, "180\r")
    assert app.tab.selection.selected == Focus(179)
    parents = [vertex for vertex in range(200) if 179 in app.dag.successors(vertex)]
    children = app.dag.successors(179)
    for vertex in (179, *parents, *children):
        assert app.tab.drawing.rect().contains(app.vertex_point(vertex).toPoint())
    for cell in [(parent, 179) for parent in parents] + [(179, child) for child in children]:
        assert app.tab.matrix.rect().contains(app.cell_point(*cell).toPoint())
    assert all(view.view.scale > scale for view, scale in zip(app.tab.views, fitted, strict=True))
    type_into(app.tab.finder.field, "201\r")
    assert app.status == "There is no vertex “201”."


@pytest.mark.parametrize("layout", ["Graphviz", "Layered", "Arcs"])
def test_each_layout_can_be_chosen(app, layout):
    app.command(f"Layout: {layout}")
    assert app.tab.drawing.scene.layout == layout.lower()
    assert not is_blank(app.tab.drawing)


def test_a_graph_past_the_edge_budget_says_so_and_still_shows_a_selections_edges(app):
    app.show("doag", 600)
    assert "staircase" in app.tab.notice.text()
    assert not is_blank(app.tab.matrix)
    inked = (pixels(app.tab.drawing) != 255).any(axis=2).sum()
    app.tab.selection.select(Focus(300))
    app.tab.drawing.repaint()
    app.settle()
    assert (pixels(app.tab.drawing) != 255).any(axis=2).sum() > 3 * inked


def test_the_keyboard_alone_reaches_a_number_a_vertex_and_its_edges(app):
    app.press("Alt+V")
    type_into(QApplication.focusWidget(), "14")
    app.settle()
    typed = app.dag
    app.press("Return")
    app.settle()
    assert app.dag is typed
    assert typed.n == 14
    unfocused = pixels(app.tab.drawing)[0]
    app.press("Ctrl+F")
    type_into(QApplication.focusWidget(), "14\r")
    app.press("Up")
    assert app.tab.selection.selected.head == 13
    assert not np.array_equal(unfocused, pixels(app.tab.drawing)[0])


def test_the_colours_control_says_what_the_legend_says(app):
    actions = app.window.menus.actions
    app.show("labelled", 12, 20)
    assert "out-degree" in [getattr(mark, "text", "") for mark in app.tab.drawing.overlay()]
    assert app.tab.colours.currentText() == "By out-degree"
    assert actions["Colours: By out-degree"].isChecked()
    assert not actions["Colours: By rank"].isEnabled()
    app.show("doag", 12, 20)
    assert app.tab.colours.currentText() == "By rank"
    assert actions["Colours: By rank"].isChecked()


def test_a_close_up_that_would_gain_little_leaves_the_whole_matrix_in_view(app):
    app.show("doag", 30, 45)
    matrix = app.tab.matrix
    fitted, whole = matrix.view, matrix.bounds()
    matrix.show_area(whole.inset(0.1 * whole.width), margin=1)
    assert matrix.view == fitted
