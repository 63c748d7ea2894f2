"""The direct method's constructions, against brute force and the general counts."""

import itertools
import math
import random
from collections import Counter

import pytest
from brute_force import members
from uniformity import THRESHOLD, p_value, uniformity

from randdag_gui import Family
from randdag_gui.counting.exact.census import census, select
from randdag_gui.family import sizes
from randdag_gui.family.family import spec_of
from randdag_gui.graph.dag import from_arrays
from randdag_gui.sampling.direct.free_size import OrientedGraphs, SourcesOnTop
from randdag_gui.sampling.direct.nearly_complete import NearlyComplete
from randdag_gui.sampling.direct.trees import LabelledTrees, OrderedTrees, UnlabelledTrees
from randdag_gui.sampling.direct.unlabelled_ends import FewEdges, FewMissing

CASES = [
    (NearlyComplete, "doag", {"n": 4, "m": 4}),
    (NearlyComplete, "doag", {"n": 5, "m": 5, "k": 3, "degrees": (1, 2)}),
    (NearlyComplete, "labelled", {"n": 4, "m": 4}),
    (NearlyComplete, "edge-labelled", {"n": 4, "m": 3}),
    (FewMissing, "unlabelled", {"n": 5, "m": 6}),
    (FewMissing, "unlabelled", {"n": 5, "m": 4, "k": 3}),
    (FewMissing, "unlabelled", {"n": 5, "m": 8, "k": 2}),
    (FewMissing, "unlabelled", {"n": 5, "m": 6, "k": 3}),
    (FewEdges, "unlabelled", {"n": 5, "m": 2}),
    (LabelledTrees, "labelled", {"n": 4, "m": 3, "connected": True}),
    (OrderedTrees, "doag", {"n": 5, "m": 4, "connected": True}),
    (OrderedTrees, "edge-labelled", {"n": 4, "m": 3, "connected": True}),
    (UnlabelledTrees, "unlabelled", {"n": 5, "m": 4, "connected": True}),
    (UnlabelledTrees, "unlabelled", {"n": 4, "m": 3, "connected": True}),
    (OrientedGraphs, "labelled", {"m": 3, "connected": True}),
    (SourcesOnTop, "doag", {"m": 4, "connected": True}),
    (SourcesOnTop, "doag", {"m": 4, "connected": True, "degrees": (0, 2)}),
    (SourcesOnTop, "edge-labelled", {"m": 3, "connected": True}),
]


def direct_uniformity(kind, model, options):
    family, names = Family(model, **options), members(model, **options)
    spec, generator = spec_of(family), random.Random(1)
    assert kind.cost(spec)
    built = kind(spec)
    samples = [from_arrays(spec.model, *built.draw(generator)) for _ in range(max(500, 12 * len(names)))]
    assert set(samples) <= set(family), "a sample is not in normal form"
    return uniformity(samples, names)


@pytest.mark.parametrize(("kind", "model", "options"), CASES, ids=str)
def test_each_construction_is_uniform(kind, model, options):
    assert direct_uniformity(kind, model, options) > THRESHOLD


@pytest.mark.parametrize("kind", dict.fromkeys(kind for kind, _, _ in CASES))
def test_the_test_catches_a_biased_twin(kind, monkeypatch):
    """The twin draws each number twice, and keeps the smaller."""
    fair = random.Random.randrange
    monkeypatch.setattr(random.Random, "randrange", lambda *given: min(fair(*given), fair(*given)))
    assert direct_uniformity(*next(case for case in CASES if case[0] is kind)) < THRESHOLD


@pytest.mark.parametrize("model", ["doag", "labelled", "edge-labelled", "unlabelled"])
def test_counts_equal_the_general_ones(model):
    compared = 0
    degree_sets = [None] if model == "unlabelled" else [None, "1-", "0,2-4"]
    for n, connected, degrees in itertools.product((1, 2, 7), (False, True), degree_sets):
        for m, k in itertools.product([None, 0, 1, 2, 3, 6, 9, 12, 17, 19, 21], [None, 1, 2, 5, 6, 7]):
            spec = spec_of(Family(model, n, m, k, degrees=degrees, connected=connected))
            for kind in (NearlyComplete, FewMissing, FewEdges, LabelledTrees, UnlabelledTrees):
                if kind.count_cost(spec) and not sizes.is_empty(spec):
                    assert kind(spec).count() == sizes._general_route(spec)[0](spec), spec
                    if kind is NearlyComplete:
                        assert kind(spec).log10_count() == pytest.approx(math.log10(kind(spec).count()))
                    compared += 1
    assert compared > 30


@pytest.mark.parametrize(
    ("family", "count"),
    [
        (Family("unlabelled", 100, 0), 1),
        (Family("unlabelled", 30_000, k=30_000), 1),
        (Family("unlabelled", 1000, 2), 4),
        (Family("unlabelled", 300, 44_850), 1),
        (Family("unlabelled", 300, 44_849), math.comb(300, 2)),
        (Family("unlabelled", 100, 3725, 50), 1),
        (Family("labelled", 200, 19_900, connected=True), math.factorial(200)),
        (Family("doag", 200, 19_900), math.prod(map(math.factorial, range(200)))),
        (Family("labelled", 2000, 1999, connected=True), 2**1999 * 2000**1998),
    ],
    ids=lambda value: repr(value) if isinstance(value, Family) else "",
)
def test_large_families_at_the_ends_of_m(family, count):
    dag = family.sample(1)
    assert family.count() == count
    assert dag in family


@pytest.mark.parametrize("model", ["doag", "labelled", "edge-labelled"])
def test_law_of_the_number_of_vertices(model):
    family = Family(model, m=16, connected=True)
    rows, total = census(spec_of(family)), family.count()
    seen = Counter(dag.n for dag in family.samples(300, 1))
    expected = [300 * select(rows[n], 16, None) / total for n in range(1, 18)]
    assert p_value([seen[n] for n in range(1, 18)], expected) > THRESHOLD


@pytest.mark.parametrize("model", ["doag", "edge-labelled"])
def test_law_of_the_sources_of_trees(model):
    family = Family(model, 20, 19, connected=True)
    counts = {k: int(row[19]) for k, row in census(spec_of(family))[20].items()}
    seen, total = Counter(len(dag.sources) for dag in family.samples(400, 1)), family.count()
    assert p_value([seen[k] for k in counts], [400 * count / total for count in counts.values()]) > THRESHOLD


@pytest.mark.parametrize("model", ["doag", "labelled", "edge-labelled", "unlabelled"])
def test_trees_are_served_at_every_size(model):
    for n in (*range(2, 50, 3), 40, 150):
        family = Family(model, n, n - 1, connected=True)
        dag = family.sample(1)
        assert dag in family
        assert dag == family.sample(1, method=dag.origin.method)
