"""Every method against brute force, and the same test failing on a biased twin of each."""

from collections import Counter

import numpy as np
import pytest
from uniformity import THRESHOLD, family_uniformity, p_value

from randdag_gui import Family
from randdag_gui.counting.exact.table import State, Table
from randdag_gui.counting.layer_weights import LayerWeights
from randdag_gui.family.cache import TABLES
from randdag_gui.family.parameters import make_spec
from randdag_gui.sampling import assembly, assembly_kernel, rejection, rejection_kernel, tilted
from randdag_gui.sampling.connected import ConnectedSampler

FAMILIES = [
    ("doag", {"n": 4}),
    ("doag", {"n": 5, "m": 4}),
    ("doag", {"n": 5, "m": 5, "k": 2}),
    ("doag", {"n": 5, "k": 3}),
    ("doag", {"n": 5, "m": 10}),
    ("doag", {"n": 5, "m": 4, "k": 1}),
    ("doag", {"n": 5, "degrees": (0, 2)}),
    ("doag", {"n": 5, "m": 6, "degrees": (1, 3)}),
    ("doag", {"m": 4, "k": 1}),
    ("doag", {"m": 4, "degrees": (1, 2)}),
    ("labelled", {"n": 3}),
    ("labelled", {"n": 4, "m": 3}),
    ("labelled", {"n": 4, "m": 6}),
    ("labelled", {"n": 4, "k": 2, "degrees": (0, 2)}),
    ("labelled", {"m": 3, "k": 1}),
    ("edge-labelled", {"n": 3}),
    ("edge-labelled", {"n": 4, "m": 3}),
    ("edge-labelled", {"n": 4, "degrees": (0, 2)}),
    ("edge-labelled", {"n": 4, "m": 4, "degrees": (1, 2, 3)}),
    ("edge-labelled", {"m": 3, "k": 1}),
]


@pytest.mark.parametrize("method", ["recursive", "tilted"])
@pytest.mark.parametrize(("model", "options"), FAMILIES, ids=str)
def test_general_methods_are_uniform(method, model, options):
    assert family_uniformity(method, model, **options) > THRESHOLD


@pytest.mark.parametrize(
    ("method", "n", "each"),
    [("rejection", 3, 300), ("rejection", 4, 1000), ("rejection", 5, 40), ("naive", 4, 40)],
)
def test_rejection_is_uniform(method, n, each):
    assert family_uniformity(method, "doag", each, n=n) > THRESHOLD


@pytest.mark.parametrize("k", [None, 1, 2, 4])
def test_layers_are_uniform(k):
    assert family_uniformity("layers", "labelled", 15, n=4, k=k) > THRESHOLD


@pytest.mark.parametrize("model", ["doag", "labelled"])
def test_tilted_is_uniform_when_starts_use_different_tables(model, monkeypatch, fresh_tables):
    monkeypatch.setattr("randdag_gui.counting.tilted.tuning._SLACK", 0.01)
    monkeypatch.setattr("randdag_gui.counting.tilted.tuning._KEPT_BYTES", 0)  # so they are filled on demand
    assert len(set(tilted.TiltedSampler(make_spec(model, 4, 3, None, None))._starts[:, 2])) > 1
    assert family_uniformity("tilted", model, 60, n=4, m=3) > THRESHOLD


@pytest.mark.parametrize(
    ("model", "m", "degrees"),
    [("doag", 110, None), ("labelled", 110, None), ("edge-labelled", 100, "0,2-3,7"), ("doag", None, "0-3")],
)
def test_tilted_laws_of_sources_and_first_degree_at_fifty_vertices(model, m, degrees):
    size = 4000
    table = Table(make_spec(model, 50, m, None, degrees))
    total = table.count()
    sources, degree = Counter(), Counter()
    for state, graphs in table.starts():
        sources[50 - state.t] += size * int(graphs) / total
        for choice in table.choices(state):
            degree[choice.degree] += size * int(graphs * choice.weight) / int(total * table.weight(state))
    samples = list(Family(model, 50, m, degrees=degrees).samples(size, 1, method="tilted"))
    # In the labelled model the smallest label among the sources is a uniform source, as the first is.
    seen_degree = Counter(len(dag.successors(dag.sources[0])) for dag in samples)
    for seen, law in ((Counter(len(dag.sources) for dag in samples), sources), (seen_degree, degree)):
        assert set(seen) <= set(law)
        assert len(seen) > 2
        assert p_value([seen[value] for value in law], list(law.values())) > THRESHOLD


@pytest.mark.parametrize(("model", "method"), [("doag", "rejection"), ("labelled", "layers")])
def test_law_of_sources_at_fifty_vertices_by_vertices_alone(model, method):
    table = Table(make_spec(model, 50, None, None, None))
    law = [3000 * int(table.graphs(State(50, 50 - k, 0))) / table.count() for k in range(1, 9)]
    seen = Counter(len(dag.sources) for dag in Family(model, 50).samples(3000, 1, method=method))
    assert p_value([seen[k] for k in range(1, 9)], law) > THRESHOLD


@pytest.fixture
def fresh_tables():
    TABLES.clear()
    yield
    TABLES.clear()


def test_the_test_catches_a_recursive_sampler_that_favours_one_choice(monkeypatch, fresh_tables):
    choices = Table.choices

    def skewed(table, state):
        first, *others = choices(table, state)
        return [first._replace(weight=first.weight * 2), *others]

    monkeypatch.setattr(Table, "choices", skewed)
    assert family_uniformity("recursive", "doag", n=4) < THRESHOLD


def test_the_test_catches_labels_from_a_naive_shuffle(monkeypatch, fresh_tables):
    def swap_with_anyone(key, size):
        items = np.arange(size)
        for j in range(size):
            other = assembly_kernel.below(key, j, size)
            items[[j, other]] = items[[other, j]]
        return items

    monkeypatch.setattr(assembly, "permutation", swap_with_anyone)
    assert family_uniformity("recursive", "labelled", 200, n=4, m=6) < THRESHOLD


def test_the_test_catches_a_tilted_sampler_that_keeps_every_try(monkeypatch, fresh_tables):
    monkeypatch.setattr(tilted.TiltedSampler, "_keep_rule", lambda _: np.ones(1))
    assert family_uniformity("tilted", "edge-labelled", n=3) < THRESHOLD


@pytest.mark.parametrize("method", ["rejection", "naive"])
def test_the_test_catches_rows_with_a_uniform_number_of_zeros(method, monkeypatch, fresh_tables):
    monkeypatch.setattr(rejection, "_INTERPRETED_CELLS", 10**9)
    for kernel in (rejection_kernel.accept, rejection_kernel.draw_degrees, rejection_kernel.fill):
        monkeypatch.setattr(kernel, "_compiled", None)
    uniform = lambda key, length: rejection_kernel.below(key, length, length + 1)  # noqa: E731
    monkeypatch.setattr(rejection_kernel, "_out_degree", uniform)
    assert family_uniformity(method, "doag", n=4) < THRESHOLD


def test_the_test_catches_layers_that_ignore_the_layer_above(monkeypatch, fresh_tables):
    next_layer = LayerWeights.next_layer
    monkeypatch.setattr(LayerWeights, "next_layer", lambda self, left, _: next_layer(self, left, np.inf))
    assert family_uniformity("layers", "labelled", 15, n=4) < THRESHOLD


def test_the_test_catches_a_tilted_sampler_whose_ceilings_are_too_low(monkeypatch, fresh_tables):
    split = tilted.TiltedSampler._with_first_steps

    def lowered(*arguments):
        starts, shares, ceilings = split(*arguments)
        return starts, shares, ceilings / 3

    monkeypatch.setattr(tilted.TiltedSampler, "_with_first_steps", lowered)
    assert family_uniformity("tilted", "doag", 60, n=5, m=5) < THRESHOLD


@pytest.mark.parametrize(
    ("method", "model", "options"),
    [
        ("rejection", "doag", {"n": 4}),
        ("recursive", "doag", {"n": 5, "m": 4}),
        ("tilted", "doag", {"m": 3}),
        ("layers", "labelled", {"n": 4, "k": 2}),
        ("recursive", "edge-labelled", {"n": 4, "m": 3}),
    ],
    ids=str,
)
def test_connected_samples_are_uniform(method, model, options):
    assert family_uniformity(method, model, 20, connected=True, **options) > THRESHOLD


def test_the_test_catches_a_connected_sampler_that_prefers_few_edges(monkeypatch, fresh_tables):
    draw = ConnectedSampler.draw

    def lighter_of_two(sampler, key):
        return min(draw(sampler, key), draw(sampler, key ^ 1), key=lambda edges: len(edges.targets))

    monkeypatch.setattr(ConnectedSampler, "draw", lighter_of_two)
    assert family_uniformity("rejection", "doag", 20, n=4, connected=True) < THRESHOLD
