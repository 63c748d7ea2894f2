"""The geometry of every layout, over random graphs."""

import sys
from dataclasses import replace
from functools import partial

import numpy as np
import pytest
from curves import arrow_tip
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from randdag_gui import Dag, Family
from randdag_gui.base.errors import InputError
from randdag_gui.base.options import DEFAULTS
from randdag_gui.drawing.marking.look import Focus
from randdag_gui.drawing.marking.picking import describe, pick
from randdag_gui.drawing.placing import engine, layouts
from randdag_gui.drawing.placing.layouts import lay_out
from randdag_gui.drawing.placing.moving import after_edit, dropped, saved_curves, scene_at
from randdag_gui.drawing.placing.scene import bezier_points, pieces_of
from randdag_gui.drawing.view_options import DIRECTION, LAYOUT, Direction, Layout
from randdag_gui.graph import edits
from randdag_gui.graph.measures import edge_keys, tails_of

LAYOUTS = [Layout.GRAPHVIZ, Layout.LAYERED, Layout.ARCS]


@st.composite
def with_repeats(draw):
    """Mostly with few edges to a vertex, and at times with 40."""
    n = draw(st.integers(2, 9))
    degrees = [draw(st.sampled_from([0, 1, 2, 2, 3, 3, 4, 6, 9, 40])) for _ in range(n - 1)]
    rng = np.random.default_rng(draw(st.integers(0, 999)))
    rows = [rng.integers(tail + 1, n, degree).tolist() for tail, degree in enumerate(degrees)]
    return Dag([*rows, []], model="multi-doag")


@st.composite
def graphs(draw, models=("doag", "multi-doag")):
    if (model := draw(st.sampled_from(models))) == "multi-doag":
        return draw(with_repeats())
    n = draw(st.integers(1, 20))
    m = draw(st.integers(0, min(70, n * (n - 1) // 2)))
    return Family(model, n, m).sample(draw(st.integers(0, 999)))


def curves(scene):
    routes = scene.routes
    return [routes.points[a:b] for a, b in zip(routes.starts, routes.starts[1:], strict=False)]


def assert_in_order(scene):
    dag, drawn = scene.dag, curves(scene)
    assert not scene.notice
    assert len(drawn) == dag.m
    for vertex in range(dag.n):
        own = drawn[dag.offsets[vertex] : dag.offsets[vertex + 1]]
        x, y = scene.centres[vertex]
        starts = [curve[0, 0] for curve in own]
        assert all(np.diff(starts) > 0)
        for curve in own:
            assert abs(curve[0, 0] - x) < scene.shapes.widths[vertex] / 2
            assert curve[0, 1] == pytest.approx(y + scene.shapes.height / 2)
            assert curve[1, 1] > curve[0, 1]
    sources = scene.centres[list(dag.sources)]
    assert all(np.diff(sources[:, 0]) > 0)
    assert all(sources[:, 1] == scene.centres[:, 1].min())


def assert_true_to_the_graph(scene):
    """Each arrow touches its head; no edge passes under a third vertex; no two vertices overlap."""
    dag, centres = scene.dag, scene.centres
    core = (
        np.column_stack([scene.shapes.widths / 2, np.full(dag.n, scene.shapes.height / 2)])
        - scene.shapes.radius
    )

    def outside(points, vertices):
        gaps = np.maximum(np.abs(points[:, None] - centres[vertices]) - core[vertices], 0)
        return np.hypot(gaps[..., 0], gaps[..., 1]) - scene.shapes.radius

    reach = core + scene.shapes.radius + 1
    for curve, tail, head in zip(curves(scene), tails_of(dag), dag.targets, strict=True):
        assert outside(curve[:1], [tail]).item() == pytest.approx(0, abs=0.2)
        assert outside(arrow_tip(curve)[None], [head]).item() == pytest.approx(0, abs=1)
        points = bezier_points(pieces_of(curve), np.linspace(0, 1, 60))
        low, high = points.min(axis=1)[:, None], points.max(axis=1)[:, None]
        near = ((low <= centres + reach) & (high >= centres - reach)).all(axis=2)  # by piece and vertex
        near[:, [tail, head]] = False
        assert outside(points[near.any(axis=1)].reshape(-1, 2), near.any(axis=0)).min(initial=9) > 1
    apart = np.abs(centres[:, None] - centres) - (core[:, None] + core + 2 * scene.shapes.radius)
    assert (apart.max(axis=2) + np.eye(dag.n) * 999).min() > 0


@pytest.mark.parametrize("layout", LAYOUTS)
@given(dag=graphs())
def test_edges_leave_in_order_and_sources_read_in_theirs(layout, dag):
    assert_in_order(lay_out(dag, LAYOUT.set_to(layout)))


@pytest.mark.parametrize("layout", LAYOUTS)
@settings(max_examples=50)
@given(dag=graphs(("doag", "labelled", "edge-labelled", "multi-doag")))
def test_the_picture_is_true(layout, dag):
    assert_true_to_the_graph(lay_out(dag, LAYOUT.set_to(layout)))


@pytest.mark.parametrize("layout", [Layout.LAYERED, Layout.ARCS])
@pytest.mark.parametrize(
    "family", [Family("doag", 45), Family("doag", 150, 400), Family("doag", 150, 400, 1)], ids=str
)
def test_larger_graphs_too(layout, family):
    scene = lay_out(family.sample(1), LAYOUT.set_to(layout))
    assert_in_order(scene)
    assert_true_to_the_graph(scene)


@pytest.mark.parametrize("layout", LAYOUTS)
@settings(max_examples=15)
@given(dag=with_repeats())
def test_repeated_edges_run_apart_and_each_can_be_picked(layout, dag):
    scene = lay_out(dag, LAYOUT.set_to(layout))
    keys, drawn = edge_keys(dag, np.arange(dag.m)), curves(scene)
    assert [pick(scene, *curve[0], 4) for curve in drawn] == [Focus(*key) for key in keys]
    points = {
        key: bezier_points(pieces_of(curve), np.linspace(0, 1, 40)).reshape(-1, 2)
        for key, curve in zip(keys, drawn, strict=True)
    }
    for (tail, head, repeat), own in points.items():
        if repeat:
            other = points[tail, head, repeat - 1]
            assert np.linalg.norm(own[-1] - other[-1]) > (0.3 if (dag.targets == head).sum() > 20 else 1)
            middle = own[len(own) // 4 : -len(own) // 4]
            assert np.linalg.norm(middle[:, None] - other, axis=2).min(axis=1).max() > 2


def test_repeats_are_not_density_and_the_staircase_takes_the_last_of_them():
    rows = [[vertex + 1] * 12 for vertex in range(9)] + [[]]
    assert lay_out(Dag(rows, model="multi-doag")).layout == Layout.LAYERED
    dag = Dag([[1] * layouts.EDGE_BUDGET, [2, 2], []], model="multi-doag")
    scene = lay_out(dag)
    assert scene.routes.edges.tolist() == [dag.m - 3, dag.m - 1]
    assert ["staircase" in describe(scene, Focus(1, 2, repeat)) for repeat in (0, 1)] == [False, True]


def test_few_vertices_with_very_many_edges_are_not_searched():
    dag = Dag([[1, 2, 3] * 100, [2, 3] * 100, [3], []], model="multi-doag")
    scene = lay_out(dag, LAYOUT.set_to(Layout.LAYERED), most_effort=0)
    assert not scene.provisional
    assert_in_order(scene)


def test_the_systems_dot_serves_as_well(monkeypatch, system_dot):
    monkeypatch.setenv("RANDDAG_DOT", system_dot)
    for dag in Family("doag", 12, 22).samples(8, 1):
        scene = lay_out(dag, LAYOUT.set_to(Layout.GRAPHVIZ))
        assert scene.layout == Layout.GRAPHVIZ
        assert_in_order(scene)


@pytest.mark.skipif(sys.platform == "win32", reason="needs a shell script")
@pytest.mark.parametrize(
    ("script", "cause"),
    [
        (None, "could not be started"),
        ("kill -SEGV $$", "failed"),
        ("echo node 0 x y", "could not be read"),
        ("true", "could not be read"),
        ("exec sleep 60", "took more than"),
    ],
)
def test_a_broken_engine_gives_way_to_the_layered_layout(script, cause, tmp_path, monkeypatch):
    program = tmp_path / "dot"
    if script:
        program.write_text(f"#!/bin/sh\n{script}\n")
        program.chmod(0o755)
    monkeypatch.setenv("RANDDAG_DOT", str(program))
    monkeypatch.setattr(engine, "TIME_LIMIT", 0.3 if "sleep" in str(script) else 60)
    scene = lay_out(Family("doag", 12, 20).sample(1), LAYOUT.set_to(Layout.GRAPHVIZ))
    assert scene.layout == Layout.LAYERED
    assert cause in scene.notice


@pytest.mark.parametrize("layout", list(Layout))
def test_past_the_budget_only_the_staircase_is_drawn_and_the_scene_says_so(layout):
    dag = Family("doag", 330).sample(1)
    assert dag.m > layouts.EDGE_BUDGET
    scene = lay_out(dag, LAYOUT.set_to(layout))
    heads = dag.targets[scene.routes.edges]
    assert sorted(heads) == list(range(len(dag.sources), 330))
    assert "staircase" in scene.notice
    assert np.array_equal(tails_of(dag, scene.routes.edges) + 1, scene.staircase.lowest[heads])


@pytest.mark.parametrize("layout", LAYOUTS)
def test_every_vertex_and_every_port_can_be_picked(layout):
    scene = lay_out(Family("doag", 12, 20).sample(1), LAYOUT.set_to(layout))
    dag = scene.dag
    assert [pick(scene, x, y, 4) for x, y in scene.centres] == [Focus(v) for v in range(12)]
    edges = [Focus(tail, head) for tail, head in zip(tails_of(dag), dag.targets, strict=True)]
    assert [pick(scene, *curve[0], 4) for curve in curves(scene)] == edges
    assert pick(scene, -999, -999, 4) is None
    assert f"Rank 1 of {len(dag.successors(0))}" in describe(scene, edges[0])


@pytest.mark.parametrize("model", ["doag", "labelled", "multi-doag"])
@given(data=st.data())
def test_after_any_edits_the_picture_is_still_true(model, data):
    scene = lay_out(data.draw(graphs((model,))), LAYOUT.set_to(Layout.LAYERED))
    for _ in range(4):
        dag = scene.dag
        tail, head = (data.draw(st.integers(0, dag.n - 1)) for _ in range(2))
        changes = [
            partial(edits.add_edge, dag, tail, head),
            partial(edits.remove_edge, dag, tail, (*dag.successors(tail), head)[0]),
            partial(edits.add_vertex, dag, tail if head % 3 else None),
            partial(edits.remove_vertex, dag, tail),
            partial(edits.move_source, dag, dag.sources[0], 1),
        ]
        try:
            edit = data.draw(st.sampled_from(changes))()
        except InputError:
            continue
        scene = after_edit(scene, *edit, DEFAULTS)
        assert_true_to_the_graph(scene)
        if dag.model.orders_edges:
            assert_in_order(scene)


@pytest.mark.parametrize("model", ["doag", "labelled"])
def test_an_edit_leaves_the_rest_of_the_picture_where_it_was(model):
    scene = lay_out(Family(model, 60, 90, 1).sample(1))
    dag, order = scene.dag, np.argsort(scene.centres[:, 1]).tolist()
    tail, head = next(
        (t, h) for t, h in zip(tails_of(dag), dag.targets, strict=True) if (dag.targets == h).sum() > 1
    )
    for edit, most in (
        (edits.remove_edge(dag, int(tail), int(head)), 0.01),
        (edits.add_edge(dag, order[5], order[-1]), 12),
        (edits.add_vertex(dag, order[30]), 80),
    ):
        after = after_edit(scene, *edit, DEFAULTS)
        shifts = np.abs(after.centres[[edit.numbers[v] for v in range(dag.n)]] - scene.centres).max(axis=1)
        assert shifts.max() <= most
        assert np.quantile(shifts, 0.8) < 1


@pytest.mark.parametrize("direction", Direction)
@pytest.mark.parametrize("model", ["doag", "labelled"])
def test_a_long_name_moves_the_rows_apart_and_shortens_no_edge_to_a_stub(model, direction):
    def least_gap(scene):
        y = scene.upright_centres[:, 1]
        return (y[scene.dag.targets] - y[tails_of(scene.dag)]).min() - scene.shapes.height

    view = DIRECTION.set_to(direction)
    scene = lay_out(Family(model, 20, 26, 1).sample(1), view)
    after = after_edit(scene, *edits.rename(scene.dag, 5, "a name that needs two lines"), view)
    assert least_gap(after) >= 0.95 * least_gap(scene)
    assert len(set(after.upright_centres[:, 1])) == len(set(scene.upright_centres[:, 1]))
    assert_true_to_the_graph(
        replace(
            after,
            centres=after.upright_centres,
            routes=after.routes.turned(after.shapes),
            shapes=replace(after.shapes, turned=False),
        )
    )


@given(dag=graphs(("doag", "labelled", "multi-doag")), seed=st.integers(0, 99))
def test_any_saved_positions_are_kept_exactly(dag, seed):
    centres = np.random.default_rng(seed).integers(0, 400, (dag.n, 2)).astype(float)
    scene = scene_at(dag, LAYOUT.set_to(Layout.LAYERED), centres)
    assert np.array_equal(scene.centres, centres)
    for curve, tail, head in zip(curves(scene), tails_of(dag), dag.targets, strict=True):
        assert np.abs(curve[[0, -1]] - centres[[tail, head]]).max() < scene.shapes.widths.max() / 2 + 30


@pytest.mark.parametrize("layout", LAYOUTS)
@settings(max_examples=25)
@given(dag=graphs(("doag", "labelled", "multi-doag")))
def test_a_picture_that_goes_right_is_an_upright_one_turned(layout, dag):
    """So the first port is on top, and the sources read from the top of the left column."""
    view = LAYOUT.set_to(layout) | DIRECTION.set_to(Direction.RIGHT)
    scene = lay_out(dag, view)
    upright = replace(scene, centres=scene.centres[:, ::-1], routes=scene.routes.turned(scene.shapes))
    assert_true_to_the_graph(upright)
    if dag.model.orders_edges:
        assert_in_order(upright)
    assert [pick(scene, x, y, 4) for x, y in scene.centres] == [Focus(v) for v in range(dag.n)]
    again = scene_at(dag, view, scene.centres, saved_curves(scene))
    assert again.routes.points == pytest.approx(scene.routes.points)


@pytest.mark.parametrize("model", ["doag", "labelled"])
@given(data=st.data())
def test_edges_settle_round_a_vertex_that_is_dropped_in_a_free_place(model, data):
    scene = lay_out(data.draw(graphs((model,))), LAYOUT.set_to(Layout.LAYERED))
    vertex, centres = data.draw(st.integers(0, scene.dag.n - 1)), scene.centres.copy()
    centres[vertex] += data.draw(st.integers(-200, 200)), data.draw(st.integers(-15, 15))
    gaps = np.abs(centres - centres[vertex]) - scene.halves - scene.halves[vertex]
    assume(np.delete(gaps, vertex, axis=0).max(axis=1).min(initial=99) > 24)
    after = dropped(scene, centres)
    assert np.array_equal(after.centres, centres)
    assert_true_to_the_graph(after)


@pytest.mark.parametrize(
    ("family", "layout"),
    [
        (Family("labelled", 20, 89), Layout.LAYERED),
        (Family("doag", 20, 89), Layout.LAYERED),
        (Family("doag", 10), Layout.LAYERED),
        (Family("doag", 30), Layout.ARCS),
        (Family("labelled", 60), Layout.ARCS),
    ],
    ids=str,
)
def test_automatic_takes_arcs_only_for_a_graph_too_dense_to_follow(family, layout):
    assert lay_out(family.sample(1), most_effort=0).layout == layout
