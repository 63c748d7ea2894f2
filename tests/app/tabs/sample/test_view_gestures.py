import numpy as np
import pytest
from driver import LEFT, PLAIN, click, drag, pixels, wheel
from PySide6.QtCore import QPointF, Qt
from PySide6.QtTest import QTest

from randdag_gui import Dag
from randdag_gui.app.state.selection import Selection
from randdag_gui.app.tabs.sample.drawing_view import DrawingView
from randdag_gui.base.options import DEFAULTS
from randdag_gui.drawing.marking.look import Focus
from randdag_gui.drawing.placing.moving import scene_at
from randdag_gui.graph.part import Part

SHIFT, CONTROL = Qt.KeyboardModifier.ShiftModifier, Qt.KeyboardModifier.ControlModifier


def drag_with(keys, view, start, end, escape=False):
    QTest.mousePress(view, LEFT, keys, start.toPoint())
    QTest.mouseMove(view, end.toPoint())
    view.repaint()
    if escape:
        QTest.keyClick(view, Qt.Key.Key_Escape)
    QTest.mouseRelease(view, LEFT, PLAIN, end.toPoint())


def sees(view, point):
    return view.rect().contains(point.toPoint())


def repaint(app):
    for view in app.tab.views:
        view.repaint()
    app.settle()


@pytest.fixture
def lone(app, qtbot):
    """A drawing like the window's, whose requests are only recorded."""
    view = DrawingView(Selection(app.window))
    qtbot.addWidget(view)
    view.resize(app.tab.drawing.size())
    view.set_scene(app.tab.drawing.scene)
    view.view, view.asked = app.tab.drawing.view, []
    for name in ("edge_requested", "child_requested", "rename_requested", "vertex_dragged", "nudged"):
        getattr(view, name).connect(lambda *values, name=name: view.asked.append((name, *values)))
    return view


@pytest.mark.parametrize("building", [True, False])
def test_in_every_graph_shift_and_a_drag_adds_and_a_plain_drag_moves(app, lone, building):
    lone.leaves_room, start, empty = building, app.vertex_point(2), QPointF(4, 4)
    drag_with(SHIFT, lone, start, app.vertex_point(7), escape=True)
    drag_with(SHIFT, lone, start, QPointF(-30, 4))
    drag_with(SHIFT, lone, start, app.vertex_point(7))
    drag_with(SHIFT, lone, start, empty)
    assert lone.asked == [("edge_requested", 2, 7), ("child_requested", 2, *lone.view.scene_point(4, 4))]
    drag_with(PLAIN, lone, start, empty)
    assert lone.asked[2][:2] == ("vertex_dragged", 2)


@pytest.mark.parametrize("editable", [True, False])
def test_only_an_editable_drawing_asks_for_edits(app, lone, editable):
    lone.editable = editable
    QTest.mouseDClick(lone, LEFT, PLAIN, app.vertex_point(3).toPoint())
    lone.selection.select(Focus(4))
    assert lone.asked == ([("rename_requested", 3)] if editable else [])
    QTest.keyClick(lone, Qt.Key.Key_Left, CONTROL)
    for keys in (SHIFT, PLAIN):
        drag_with(keys, lone, app.vertex_point(2), app.vertex_point(7))
    assert len(lone.asked) == (4 if editable else 0)


def test_the_map_shows_only_when_zoomed_in_and_leads_elsewhere(app):
    for view in app.tab.views:
        assert view.map.box.isEmpty()
        wheel(view, QPointF(100, 100), 6)
        view.redraw()
        repaint(app)
        box, bounds = view.map.box, view.bounds()
        inside = pixels(view)[int(box.top()) : int(box.bottom()), int(box.left()) : int(box.right())]
        assert len(np.unique(inside.reshape(-1, 3), axis=0)) > 100
        drag(view, box.center(), box.bottomRight())
        assert view.in_sight(
            bounds._replace(
                left=bounds.left + bounds.width, top=bounds.top + bounds.height, width=0, height=0
            )
        )


def test_a_rubber_band_zooms_and_the_other_view_follows_a_click(app):
    matrix, drawing = app.tab.matrix, app.tab.drawing
    drag_with(CONTROL, matrix, app.cell_point(0, 0), app.cell_point(2, 2))
    assert sees(matrix, app.cell_point(1, 1))
    assert not sees(matrix, app.cell_point(11, 11))
    still = drawing.view
    click(drawing, app.vertex_point(11))
    assert sees(matrix, app.cell_point(11, 11))
    assert drawing.view == still


def test_following_an_edge_goes_to_the_end_that_is_out_of_sight(app):
    drawing, head = app.tab.drawing, app.dag.successors(0)[0]
    for near, far in ((0, head), (head, 0)):
        drawing.zoom(100)
        drawing.centre_on(*drawing.scene.centres[near].tolist())
        app.tab.selection.select(Focus(0, head))
        drawing.follow_edge()
        assert app.tab.selection.selected == Focus(far)
        assert sees(drawing, app.vertex_point(far))


def test_a_lit_part_dims_the_rest_and_comes_into_sight(app):
    def colour(row):
        point = app.cell_point(row - 0.3, app.dag.successors(row)[0] - 0.3)
        return pixels(app.tab.matrix)[int(point.y()), int(point.x())].astype(int)

    other = next(vertex for vertex in range(1, 12) if app.dag.successors(vertex))
    lit, dimmed, ink = colour(0), colour(other), (pixels(app.tab.drawing) < 128).sum()
    app.tab.selection.light(Part("an edge", np.array([0, app.dag.successors(0)[0]])))
    repaint(app)
    assert (colour(0) == lit).all()
    assert colour(other).sum() > dimmed.sum() + 150
    assert 0 < (pixels(app.tab.drawing) < 128).sum() < ink / 2
    wheel(app.tab.drawing, app.vertex_point(0), 9)
    assert not sees(app.tab.drawing, app.vertex_point(11))
    app.tab.selection.light(Part("a vertex", np.array([11])))
    assert sees(app.tab.drawing, app.vertex_point(11))


def test_a_graph_being_built_stays_still_until_it_needs_room(lone):
    def build(*centres):
        dag = Dag([[vertex] for vertex in range(1, len(centres))] + [[]])
        lone.set_scene(scene_at(dag, DEFAULTS, np.array(centres, float)))
        assert lone.in_sight(lone.scene.bounds.inset(-30 / lone.view.scale))
        return lone.view

    lone.leaves_room = True
    first = build((0, 0))
    assert build((0, 0), (0, 90)) == first
    assert build((0, 0), (0, 90), (0, 900)).scale < first.scale
