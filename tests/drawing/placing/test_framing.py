"""A picture that is laid out for a frame fits it, stays true, and keeps its rows and orders."""

from dataclasses import replace

import numpy as np
import pytest
from curves import arrow_tip, count_crossings, flatten, resampled
from hypothesis import given, settings
from hypothesis import strategies as st

from randdag_gui import Dag, Family
from randdag_gui.base.lengths import pixels_of
from randdag_gui.drawing.placing.framing.choosing import in_pane, on_paper
from randdag_gui.drawing.placing.layouts import lay_out
from randdag_gui.drawing.placing.moving import dropped
from randdag_gui.drawing.placing.scene import Frame
from randdag_gui.drawing.view_options import DIRECTION, LAYOUT, Direction, Layout
from randdag_gui.graph.dag import relabelled
from randdag_gui.graph.measures import tails_of

WORDS = ["fetch", "unit tests", "link", "Wollongong", "sign and ship", "a", "lint all", "v4.1", "cross-check"]
COLUMN = Frame(pixels_of("8.3cm"), pixels_of("21cm"), 8, 0.8, on_paper=True)


def named(dag):
    return relabelled(dag, names=tuple(WORDS[vertex * 4 % len(WORDS)] for vertex in range(dag.n)))


def pane(width, height):
    return Frame(width, height, 9.4, 1.7)


@st.composite
def scenes(draw, layouts=(Layout.LAYERED, Layout.LAYERED, Layout.ARCS)):
    model, n = (
        draw(st.sampled_from(["doag", "labelled", "edge-labelled", "multi-doag"])),
        draw(st.integers(2, 40)),
    )
    dag = Family(model, n, draw(st.integers(0, min(2 * n, n * (n - 1) // 2)))).sample(
        draw(st.integers(0, 999))
    )
    view = LAYOUT.set_to(draw(st.sampled_from(layouts))) | DIRECTION.set_to(draw(st.sampled_from(Direction)))
    return lay_out(named(dag) if draw(st.booleans()) else dag, view, most_effort=200_000)


def chains(scene):
    return np.split(scene.routes.points, scene.routes.starts[1:-1])[: scene.dag.m]


def assert_nothing_is_covered(scene):
    core = scene.halves - scene.shapes.radius

    def outside(points):
        beyond = np.maximum(np.abs(points[:, None] - scene.centres) - core, 0)
        return np.linalg.norm(beyond, axis=2) - scene.shapes.radius

    apart = np.abs(scene.centres[:, None] - scene.centres) - (scene.halves[:, None] + scene.halves)
    assert (apart.max(axis=2) + 1e9 * np.eye(scene.dag.n)).min() > 0, "two boxes overlap"
    for chain, tail, head in zip(chains(scene), tails_of(scene.dag), scene.dag.targets, strict=True):
        distances = outside(resampled(np.vstack([flatten(chain), arrow_tip(chain)]), 2))
        assert np.delete(distances, [tail, head], axis=1).min(initial=9) > 0, "an edge is under a box"
        assert abs(outside(arrow_tip(chain)[None])[0, head]) < 1.5, "an arrow misses its head"


def assert_within(frame, scene, scale):
    assert scene.bounds.width * scale <= frame.width + 0.01
    assert scene.bounds.height * scale <= frame.height + 0.01


def orders_in_rows(scene):
    x, y = scene.upright_centres.T
    return [sorted(np.flatnonzero(y == row), key=x.__getitem__) for row in np.unique(y)]


@settings(max_examples=60)
@given(scenes(), st.floats(2, 20), st.floats(3, 22), st.sampled_from([0, 0, 11]))
def test_at_any_size_no_boxes_overlap_and_no_edge_is_under_one(scene, width, height, text):
    frame = Frame(width * pixels_of("1cm"), height * pixels_of("1cm"), 8, 0.8, text, on_paper=True)
    fitted, scale = on_paper(scene, frame)
    assert_within(frame, fitted, scale)
    assert_nothing_is_covered(fitted)
    if scene.dag.model.orders_sources:
        assert (np.diff(fitted.upright_centres[list(scene.dag.sources), 0]) > 0).all()
    if not fitted.shapes.lettering.dot:
        assert fitted.shapes.lettering.size * scale >= (text or 8) - 1e-6


@pytest.mark.parametrize("seed", range(6))
def test_one_column_holds_fifty_names(seed):
    dag = named(Family("labelled", 50, 60, connected=True).sample(seed))
    lettering = on_paper(lay_out(dag), COLUMN).scene.shapes.lettering
    assert (lettering.names, lettering.dot) == (True, 0)


def test_a_long_row_of_sources_is_staggered_in_its_order_with_no_new_crossing():
    dag = Dag([*([20 + source // 4] for source in range(20)), *[[]] * 5])
    fitted = on_paper(lay_out(dag), COLUMN).scene
    x, y = fitted.centres[:20].T
    assert len(set(y)) > 1
    assert (np.diff(x) > 0).all()
    assert count_crossings([flatten(chain) for chain in chains(fitted)]) == 0


def test_vertices_placed_by_hand_keep_their_arrangement():
    scene = lay_out(Family("doag", 14, 18).sample(3))
    centres = scene.centres.copy()
    centres[-1] += (300, 45)
    fitted, scale = on_paper(dropped(scene, centres), COLUMN)
    assert_within(COLUMN, fitted, scale)
    assert fitted.centres == pytest.approx(centres * np.ptp(fitted.centres) / np.ptp(centres))
    assert_nothing_is_covered(fitted)


@settings(max_examples=25)
@given(scenes([Layout.LAYERED]), st.floats(200, 1300), st.floats(200, 900))
def test_in_a_pane_rows_and_orders_stay(scene, width, height):
    fitted = in_pane(replace(scene, provisional=False), pane(width, height))
    assert orders_in_rows(fitted) == orders_in_rows(scene)
    assert_nothing_is_covered(fitted)


@pytest.mark.parametrize("size", [(560, 640), (1000, 640), (400, 640)])
def test_a_picture_fills_its_pane_both_ways(size):
    bounds = in_pane(lay_out(Family("doag", 30, 45, 1).sample(5)), pane(*size)).bounds
    shares = np.array(bounds[2:]) / size
    assert shares.min() / shares.max() > 0.85


def test_a_slight_change_of_the_pane_moves_nothing():
    fitted = in_pane(lay_out(Family("doag", 12, 20).sample(1)), pane(560, 640))
    assert in_pane(fitted, pane(560, 615)) is fitted
    assert in_pane(fitted, pane(900, 640)).natural is fitted.natural
