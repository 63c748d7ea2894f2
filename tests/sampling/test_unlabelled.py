"""Isomorphism is judged here by NetworkX, never by the package's own canonical form."""

import math
import random
from collections import Counter, defaultdict

import networkx as nx
import pytest
from uniformity import THRESHOLD, p_value

from randdag_gui import Dag, Family
from randdag_gui.family.family import spec_of
from randdag_gui.family.methods import choose_method
from randdag_gui.graph.measures import rows_of
from randdag_gui.sampling.nearly_unlabelled import MAX_DISTANCE, symmetry_bias


def digraph(rows):
    return nx.DiGraph(dict(enumerate(map(list, rows))))


def class_sizes(dags):
    buckets = defaultdict(list)
    for rows, times in Counter(tuple(map(tuple, rows_of(dag, dag.targets))) for dag in dags).items():
        graph = digraph(rows)
        degrees = {v: (graph.in_degree(v), graph.out_degree(v)) for v in graph}
        bucket = buckets[tuple(sorted((degrees[u], degrees[v]) for u, v in graph.edges))]
        same = next((entry for entry in bucket if nx.is_isomorphic(entry[0], graph)), None)
        if same:
            same[1] += times
        else:
            bucket.append([graph, times])
    return [times for bucket in buckets.values() for _, times in bucket]


def uniformity(dags, classes):
    sizes = class_sizes(dags)
    assert len(sizes) <= classes
    return p_value(sizes + [0] * (classes - len(sizes)), [sum(sizes) / classes] * classes)


@pytest.mark.parametrize(
    ("options", "classes"),
    [
        ({"n": 3}, 6),
        ({"n": 4}, 31),
        ({"n": 5}, 302),
        ({"n": 5, "k": 3}, 25),
        ({"n": 6, "k": 4}, 47),
        ({"n": 7, "m": 3}, 13),
        ({"n": 6, "m": 4}, 51),
        ({"n": 7, "m": 5}, 215),
        ({"n": 6, "m": 13}, 85),
        ({"n": 4, "connected": True}, 24),
        ({"n": 6, "m": 6, "k": 2}, None),
        ({"n": 8, "m": 6, "k": 5}, None),
        ({"m": 4, "k": 2}, None),
        ({"m": 4, "connected": True}, None),
    ],
    ids=str,
)
def test_samples_are_uniform_over_isomorphism_classes(options, classes):
    family = Family("unlabelled", **options)
    assert classes in (None, family.count())
    assert len(class_sizes(family)) == family.count()
    samples = list(family.samples(max(1500, 15 * family.count()), 1))
    assert samples[0].origin.guarantee == "exact"
    assert all(dag in family for dag in samples)
    assert uniformity(samples, family.count()) > THRESHOLD


@pytest.mark.parametrize(("n", "m", "classes"), [(4, None, 31), (7, 3, 13)])
def test_the_test_catches_labelled_samples_passed_off_as_unlabelled(n, m, classes):
    assert uniformity(Family("labelled", n, m).samples(1500, 1), classes) < THRESHOLD


def test_equality_is_isomorphism():
    generator = random.Random(1)
    pairs = [[v + 1] if v % 2 == 0 else [] for v in range(30)]
    two_hexagons = [[6 + v // 3 * 3 + v % 3, 6 + v // 3 * 3 + (v + 1) % 3] for v in range(6)] + [[]] * 6
    one_dodecagon = [[6 + v, 6 + (v + 1) % 6] for v in range(6)] + [[]] * 6
    graphs = [rows_of(dag, dag.targets) for dag in Family("unlabelled", 9, 6).samples(40, 1)]
    graphs += [pairs, two_hexagons, one_dodecagon]  # refinement alone cannot tell the last two apart
    dags = [Dag(rows, model="unlabelled") for rows in graphs]
    for rows, dag in zip(graphs, dags, strict=True):
        renaming = generator.sample(range(len(rows)), len(rows))
        renamed = [[renaming[head] for head in rows[renaming.index(v)]] for v in range(len(rows))]
        assert Dag(renamed, model="unlabelled") == dag
        assert [other == dag for other in dags] == [
            nx.is_isomorphic(digraph(o), digraph(rows)) for o in graphs
        ]


@pytest.mark.parametrize(("n", "k"), [(17, None), (22, None), (22, 1), (22, 4), (24, 6)])
def test_the_stated_distance_covers_the_true_one_and_is_not_far_above(n, k):
    labelled, unlabelled = (Family(model, n, k=k) for model in ("labelled", "unlabelled"))
    whole = math.factorial(n) * unlabelled.count()
    true = (whole - labelled.count()) / whole
    assert true < symmetry_bias(spec_of(unlabelled)) < 2.2 * true
    assert true < MAX_DISTANCE


def test_every_size_is_served_and_the_approximate_ones_say_so():
    methods = [choose_method(spec_of(Family("unlabelled", n))).name for n in (*range(1, 80), 1000, 30_000)]
    assert methods == ["burnside"] * 33 + ["layers"] * 48
    dag = Family("unlabelled", 34).sample(1)
    assert dag.origin.guarantee == "approximate, within 10⁻⁸ of uniform"
    assert dag in Family("unlabelled", 34)
