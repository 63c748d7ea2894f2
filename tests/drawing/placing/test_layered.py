"""What the layered layout promises beyond a true picture: few crossings, and always the same one."""

import itertools
import random

import numpy as np
import pytest
from curves import count_crossings, crossings, flatten, read_svg
from hypothesis import given
from hypothesis import strategies as st

from randdag_gui import Dag, Family
from randdag_gui.drawing.placing import layouts
from randdag_gui.drawing.placing.layered import search
from randdag_gui.drawing.placing.layouts import first_picture, lay_out
from randdag_gui.drawing.placing.wires import relaxing
from randdag_gui.drawing.view_options import LAYOUT, Layout
from randdag_gui.formats.export import GraphExport
from randdag_gui.formats.registry import FORMATS
from randdag_gui.graph.measures import tails_of

MODELS = ["doag", "labelled", "edge-labelled", "unlabelled"]


def crossings_of(scene):
    routes = scene.routes
    return count_crossings([flatten(routes.points[a:b]) for a, b in itertools.pairwise(routes.starts)])


def forest(n, roots, bushiness, seed, model):
    """The numbers and the orders are shuffled. The greater the bushiness, the more hubs it has."""
    rng = random.Random(seed)
    numbers, successors = rng.sample(range(n), n), [[] for _ in range(n)]
    for vertex in range(roots, n):
        children = successors[numbers[int(vertex * rng.random() ** bushiness)]]
        children.insert(rng.randint(0, len(children)), numbers[vertex])
    labels = iter(rng.sample(range(1, n - roots + 1), n - roots))
    edge_labels = [[next(labels) for _ in row] for row in successors] if model == "edge-labelled" else None
    return Dag(successors, model=model, edge_labels=edge_labels)


@given(
    st.integers(4, 120),
    st.integers(1, 4),
    st.sampled_from([0.1, 1, 3]),
    st.integers(),
    st.sampled_from(MODELS),
)
def test_no_forest_has_a_crossing(n, roots, bushiness, seed, model):
    assert crossings_of(lay_out(forest(n, roots, bushiness, seed, model))) == 0


@pytest.mark.parametrize("model", ["doag", "labelled"])
@pytest.mark.parametrize(("n", "bushiness"), [(300, 4), (2000, 0.02), (2000, 1)])
def test_nor_has_the_export_of_a_large_tree(model, n, bushiness):
    drawing = read_svg("".join(FORMATS["svg"].write(GraphExport(forest(n, 1, bushiness, 1, model)))))
    assert len(drawing.lines) == n - 1
    assert crossings(drawing) == 0


@pytest.mark.parametrize("family", [Family("doag", 60, 90, 1), Family("labelled", 60, 90)], ids=str)
def test_the_search_has_far_fewer_crossings_than_graphviz_and_the_sketch(family):
    dag = family.sample(7)
    ours = crossings_of(lay_out(dag))
    assert ours < 0.75 * crossings_of(lay_out(dag, LAYOUT.set_to(Layout.GRAPHVIZ)))
    assert ours < 0.6 * crossings_of(lay_out(dag, most_effort=0))


@pytest.mark.parametrize("model", ["doag", "labelled"])
def test_the_picture_is_the_same_interpreted_and_compiled(model, monkeypatch):
    dag, pictures = Family(model, 12, 20).sample(3), []
    for interpreted in (True, False):
        monkeypatch.setattr(search, "_runs_interpreted", lambda _, answer=interpreted: answer)
        monkeypatch.setattr(relaxing, "_runs_interpreted", lambda _, answer=interpreted: answer)
        pictures.append(lay_out(dag).routes.points)
    assert np.array_equal(*pictures)


def test_a_first_picture_that_is_not_the_final_one_says_so():
    small, large = Family("doag", 12, 20).sample(1), Family("doag", 100, 200).sample(1)
    assert np.array_equal(first_picture(small, LAYOUT.set_to(Layout.AUTO)).centres, lay_out(small).centres)
    for hasty in (first_picture, layouts.thumbnail):
        assert hasty(large, LAYOUT.set_to(Layout.AUTO)).provisional
    assert not lay_out(large).provisional


def test_components_do_not_overlap_and_fill_a_page_and_sources_sit_near_their_children():
    triangles = [[3 * (v // 3) + w for w in range(v % 3 + 1, 3)] for v in range(120)]
    scene = lay_out(Dag(triangles, model="labelled"))
    assert crossings_of(scene) == 0
    assert 0.6 < scene.bounds.width / scene.bounds.height < 1.6
    chain_with_feeders = [[v + 1] for v in range(9)] + [[]] + [[v] for v in range(1, 10)]
    scene = lay_out(Dag(chain_with_feeders, model="labelled"))
    rows = np.unique(scene.centres[:, 1], return_inverse=True)[1]
    assert set(rows[scene.dag.targets] - rows[tails_of(scene.dag)]) == {1}
