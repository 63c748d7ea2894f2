"""Calm edges: what the curves of the layered and the Graphviz layout promise, on their geometry."""

import itertools

import numpy as np
import pytest
from curves import arrow_tip, count_crossings, flatten, resampled, wiggles_and_turning
from hypothesis import given, settings
from hypothesis import strategies as st

from randdag_gui import Dag, Family
from randdag_gui.base.options import DEFAULTS
from randdag_gui.base.progress import monitored
from randdag_gui.drawing.placing.layered import arranging
from randdag_gui.drawing.placing.layouts import first_picture, lay_out
from randdag_gui.drawing.placing.moving import after_edit, dropped
from randdag_gui.drawing.placing.shapes import ARROW
from randdag_gui.drawing.placing.wires import courses, relaxing, relaxing_kernel
from randdag_gui.drawing.view_options import LAYOUT, Layout
from randdag_gui.graph import edits
from randdag_gui.graph.measures import tails_of

LAYERED = LAYOUT.set_to(Layout.LAYERED)


@st.composite
def sparse_graphs(draw, models=("doag", "labelled", "multi-doag")):
    n = draw(st.integers(5, 19))
    return Family(draw(st.sampled_from(models)), n, draw(st.integers(n - 1, 2 * n))).sample(
        draw(st.integers(0, 999))
    )


def chains(scene):
    return [scene.routes.points[a:b] for a, b in itertools.pairwise(scene.routes.starts)]


def lines(scene):
    return [flatten(chain) for chain in chains(scene)]


@given(sparse_graphs())
def test_edges_that_do_not_cross_never_touch(dag):
    flat = [np.vstack([flatten(chain), arrow_tip(chain)]) for chain in chains(lay_out(dag, LAYERED))]
    drawn = [resampled(line, 1.5) @ [1, 1j] for line in flat]
    for (a, one), (b, other) in itertools.combinations(enumerate(drawn), 2):
        if np.abs(one[:, None] - other).min() < 1.5:
            assert count_crossings([flat[a], flat[b]])


@given(sparse_graphs(("doag", "multi-doag")))
def test_an_edge_keeps_off_the_other_ports_of_its_vertex(dag):
    scene = lay_out(dag, LAYERED)
    ports, tails = scene.routes.points[scene.routes.starts[:-1]] @ [1, 1j], tails_of(dag)
    for edge, line in enumerate(lines(scene)):
        others = ports[(tails == tails[edge]) & (np.arange(dag.m) != edge)]
        radius = min(scene.shapes.port_radius, scene.shapes.pitches[tails[edge]] / 2)
        assert np.abs((resampled(line, 1) @ [1, 1j])[:, None] - others).min(initial=99) > radius + 1


@given(sparse_graphs())
def test_an_arrow_points_into_its_vertex_and_clears_the_others_where_there_is_room(dag):
    scene = lay_out(dag, LAYERED)
    bases, before = (scene.routes.points[scene.routes.starts[1:] - back] @ [1, 1j] for back in (1, 2))
    ways = (bases - before) / np.abs(bases - before)
    beyond = bases + 2 * ARROW * ways - scene.centres[dag.targets] @ [1, 1j]
    assert (np.abs(np.column_stack([beyond.real, beyond.imag])) < scene.halves[dag.targets] - 2).all()
    for head in np.flatnonzero(np.bincount(dag.targets) <= 4):
        for one, other in itertools.combinations(bases[dag.targets == head], 2):
            assert abs(one - other) > 0.6 * ARROW


@settings(max_examples=30)
@given(sparse_graphs())
def test_the_curves_cross_no_more_often_than_the_rows_orders_do(dag):
    courses, finish = [], arranging.finish

    def spy(layering, x, *rest, **options):
        courses.append(layering.courses(x, 100.0 * np.arange(layering.levels.max() + 1)))
        return finish(layering, x, *rest, **options)

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(arranging, "finish", spy)
        scene = lay_out(dag, LAYERED)
    ((starts, points),) = courses
    assert count_crossings(lines(scene)) <= count_crossings(
        [points[a + 1 : b - 1] for a, b in itertools.pairwise(starts)]
    )


@pytest.mark.parametrize("model", ["doag", "labelled"])
def test_edges_with_nothing_in_their_way_are_one_straight_piece(model):
    diamonds = Dag([[1, 2], [3], [3], [4, 5], [6], [6], []], model=model)
    for a, b, c, d in (chain @ [1, 1j] for chain in chains(lay_out(diamonds))):
        assert abs(((b - a) / (d - a)).imag) + abs(((c - a) / (d - a)).imag) < 1e-9


@pytest.mark.parametrize("layout", [Layout.LAYERED, Layout.GRAPHVIZ])
def test_edges_rarely_wiggle_and_have_few_pieces(layout):
    scene = lay_out(Family("doag", 30, 50).sample(159229649), LAYOUT.set_to(layout))
    wiggles, turning = wiggles_and_turning(lines(scene))
    assert wiggles < 0.4
    assert turning < 50
    assert len(scene.routes.pieces()[0]) < 3 * scene.dag.m


def test_the_bundles_of_a_deep_picture_do_not_wobble():
    scene = lay_out(Family("doag", m=500, k=1, degrees="1-2").sample(1))
    assert wiggles_and_turning(lines(scene))[0] < 1


def test_edges_stay_as_calm_through_edits_and_drags():
    scene = lay_out(Family("doag", 30, 45, 1).sample(5))
    before = wiggles_and_turning(lines(scene))[1]
    for vertex in range(0, 20, 2):
        scene = after_edit(scene, *edits.add_vertex(scene.dag, vertex), DEFAULTS)
        scene = dropped(scene, scene.centres + np.eye(scene.dag.n)[vertex, :, None] * [9, 4])
    wiggles, turning = wiggles_and_turning(lines(scene))
    assert wiggles < 0.6
    assert turning < 2 * before


def test_while_the_kernel_compiles_straight_edges_stand_in(monkeypatch):
    monkeypatch.setattr(relaxing_kernel.relax, "ready", lambda: False)
    scene = first_picture(Family("labelled", 400, 399, 1).sample(1), DEFAULTS)
    assert scene.provisional
    assert len(scene.routes.points) == 4 * 399


@pytest.mark.parametrize("model", ["doag", "labelled"])
@pytest.mark.parametrize(
    ("module", "limit", "value"),
    [(relaxing, "_STEPS_A_CALL", 1), (relaxing, "_ITEMS_A_TASK", 100), (courses, "_PIECES_A_BLOCK", 7)],
)
def test_work_in_smaller_pieces_can_be_cancelled_more_often_and_gives_the_same_curves(
    model, module, limit, value, monkeypatch
):
    dag = Family(model, 30, 60).sample(1, method="recursive")
    relaxing.load_kernels()
    scene = lay_out(dag, LAYERED)

    def curves_and_checkpoints():
        checkpoints = []
        with monitored(lambda *report: checkpoints.append(report)):
            return dropped(scene, scene.centres + 3).routes.points, len(checkpoints)

    whole, few = curves_and_checkpoints()
    monkeypatch.setattr(module, limit, value)
    pieced, many = curves_and_checkpoints()
    assert np.array_equal(pieced, whole)
    assert many > few
