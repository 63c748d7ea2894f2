"""The arc layout fills the view, and routes truly round any saved centres."""

import numpy as np
import pytest

from randdag_gui import Family
from randdag_gui.drawing.marks import Rect, Viewport
from randdag_gui.drawing.placing import arcs
from randdag_gui.drawing.placing.layouts import lay_out
from randdag_gui.drawing.placing.scene import Scene
from randdag_gui.drawing.placing.shapes import NUMBERED_PITCH, Shapes
from randdag_gui.drawing.view_options import LAYOUT, Layout
from randdag_gui.graph.measures import out_degrees
from randdag_gui.graph.staircase import Staircase
from tests.drawing.placing.test_layouts import assert_in_order, assert_true_to_the_graph, curves

DENSE = [Family("doag", 20), Family("doag", 30), Family("doag", 16, None, 4), Family("labelled", 20)]


def in_arcs(family, seed=1):
    return lay_out(family.sample(seed), LAYOUT.set_to(Layout.ARCS))


def routed(dag, centres):
    shapes = arcs.shapes_for(dag, centres)
    routes = arcs.route(dag, shapes, centres, np.arange(dag.m))
    return Scene(dag, Staircase.of(dag), Layout.ARCS, shapes, centres, routes)


@pytest.mark.parametrize("family", DENSE, ids=str)
def test_a_dense_graph_is_about_square_and_true(family):
    scene = in_arcs(family)
    assert 0.7 < scene.bounds.width / scene.bounds.height < 1.2
    assert_true_to_the_graph(scene)


@pytest.mark.parametrize("seed", range(5))
def test_the_ports_of_twenty_vertices_are_numbered_in_the_default_view(seed):
    scene = in_arcs(Family("doag", 20), seed)
    assert scene.shapes.pitches.min() >= NUMBERED_PITCH
    assert Viewport.fitting(scene.bounds, Rect(0, 0, 580, 650), 1).scale > 0.5


def test_first_edges_go_round_on_the_left_and_last_on_the_right():
    scene = in_arcs(Family("doag", 20))
    swings = [curve[6, 0] for curve in curves(scene)[: scene.dag.offsets[1]] if len(curve) > 4]
    sides = np.sign(swings).tolist()
    assert sides == sorted(sides)
    assert abs(sum(sides)) <= 2 < len(sides)


@pytest.mark.parametrize("edges", [[], [0], [3, 40, 41, 100]])
def test_an_edge_has_the_same_curve_in_any_subset(edges):
    scene = in_arcs(Family("doag", 20))
    routes = arcs.route(scene.dag, scene.shapes, scene.centres, np.array(edges, np.int64))
    assert routes.points.tolist() == [point for edge in edges for point in curves(scene)[edge].tolist()]


@pytest.mark.parametrize("family", DENSE, ids=str)
def test_a_tight_diagonal_as_in_older_documents_is_routed_truly(family):
    dag = family.sample(2)
    staircase, k = Staircase.of(dag), len(dag.sources)
    half = Shapes.of(dag, 4).widths[staircase.order] / 2
    x = np.append(0, np.cumsum(half[:-1] + 16 + half[1:]))
    y = 48.0 * np.maximum(np.arange(dag.n) - k + 1, 0)
    scene = routed(dag, np.column_stack([x, y])[staircase.position])
    assert_true_to_the_graph(scene)
    if dag.model.orders_edges:
        assert_in_order(scene)


@pytest.mark.parametrize("family", DENSE, ids=str)
def test_vertices_moved_sideways_are_gone_round(family):
    scene = in_arcs(family)
    moves = np.random.default_rng(1).uniform(-300, 300, scene.dag.n)
    moves[list(scene.dag.sources)] = 0
    assert_true_to_the_graph(routed(scene.dag, scene.centres + np.outer(moves, [1, 0])))


def test_vertices_moved_anywhere_keep_their_edges():
    dag = Family("doag", 12).sample(1)
    scene = routed(dag, np.random.default_rng(1).uniform(0, 600, (dag.n, 2)))
    ends = np.array([curve[[0, -1]] for curve in curves(scene)])
    for end, vertices in enumerate([np.repeat(np.arange(dag.n), out_degrees(dag)), dag.targets]):
        distances = np.linalg.norm(ends[:, end] - scene.centres[vertices], axis=1)
        assert (distances < scene.shapes.widths[vertices] / 2 + 20).all()
    assert np.isfinite(scene.routes.points).all()
