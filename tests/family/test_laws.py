"""One suite of laws over every model and every option."""

import itertools

import pytest
from brute_force import members, name_of
from hypothesis import given
from hypothesis import strategies as st

from randdag_gui import Dag, EmptyFamilyError, Family, InputError, LimitError
from randdag_gui.family.family import spec_of
from randdag_gui.graph.measures import rows_of
from randdag_gui.specs.feasibility import is_empty

MODELS = ["doag", "labelled", "edge-labelled", "unlabelled"]
OPTIONS = [
    *({"n": 4, "m": m, "k": k} for m in (None, 0, 3, 4, 6) for k in (None, 1, 2, 4)),
    *({"n": 4, "m": m, "degrees": degrees} for m in (None, 3, 4) for degrees in ((0, 2), (1, 2), (0, 1))),
    *({"n": n} for n in (1, 2, 3)),
    {"m": 3, "k": 1},
    {"m": 2, "k": 2},
    {"m": 3, "degrees": (1, 3)},
]
CASES = [
    (model, {**options, "connected": connected})
    for model, options, connected in itertools.product(MODELS, OPTIONS, (False, True))
    if not (model == "unlabelled" and "degrees" in options)
] + [(model, {"m": 3, "connected": True}) for model in MODELS]


@pytest.mark.parametrize(("model", "options"), CASES, ids=str)
def test_count_list_membership_and_samples_agree_with_brute_force(model, options):
    family, expected = Family(model, **options), members(model, **options)
    listed = list(family)
    assert len(listed) == len(set(listed)) == family.count()
    assert sorted(map(name_of, listed)) == sorted(expected)
    assert [dag in family for dag in listed] == [True] * len(listed)
    others = list(itertools.islice(Family(model, 4), 0, None, 7))
    assert [dag in family for dag in others] == [dag in set(listed) for dag in others]
    if not listed:
        with pytest.raises(EmptyFamilyError):
            family.sample(1)
        return
    assert set(family.samples(10, 1)) <= set(listed)
    for dag in listed[:20]:
        labels = None if dag.edge_labels is None else rows_of(dag, dag.edge_labels)
        assert Dag(rows_of(dag, dag.targets), model=model, edge_labels=labels) == dag
    if model == "doag":
        assert [family.rank(dag) for dag in listed] == list(range(len(listed)))
        assert [family.unrank(rank) for rank in range(len(listed))] == listed


@pytest.mark.parametrize("model", ["doag", "labelled", "unlabelled"])
@pytest.mark.parametrize("degrees", [None, (0, 2), (0, 3), (0, 1, 4)])
def test_connected_counts_equal_brute_force_at_five_vertices(model, degrees):
    degrees = None if model == "unlabelled" else degrees
    for m, k in itertools.product([None, *range(11)], [None, *range(1, 6)]):
        family = Family(model, 5, m, k, degrees=degrees, connected=True)
        expected = len(members(model, 5, m, k, degrees, True))
        assert family.count() == expected
        assert is_empty(spec_of(family)) == (expected == 0)


def test_connected_doags():
    counts = [Family("doag", n, connected=True).count() for n in range(1, 8)]
    assert counts == [1, 1, 5, 79, 4640, 1325521, 2304648777]


@given(
    st.data(),
    st.sampled_from([Family("doag", 25), Family("doag", 20, 45), Family("doag", m=25, k=2, degrees="0,2-4")]),
)
def test_rank_and_unrank_are_inverse_on_large_families(data, family):
    rank = data.draw(st.integers(0, family.count() - 1))
    assert family.rank(family.unrank(rank)) == rank
    dag = family.sample(rank % 1000)
    assert family.unrank(family.rank(dag)) == dag


def test_listing_is_lazy():
    for model in MODELS[:3]:
        assert len(set(itertools.islice(Family(model, 25, 60), 5))) == 5


@pytest.mark.parametrize(
    ("job", "error", "message"),
    [
        (lambda: Family("doag", 4).unrank(95), InputError, "from 0 to 94"),
        (lambda: Family("doag", 4, 3).rank(Dag([[], [], [], []])), InputError, "it has 0 edges"),
        (lambda: Family("doag", 4, 9, connected=True).unrank(0), InputError, "do not exist"),
        (lambda: Family("labelled", 4).unrank(0), InputError, "Only DOAGs"),
        (lambda: Family("doag", 9, connected=True).unrank(0), LimitError, "one source or one sink"),
        (lambda: iter(Family("unlabelled", 8)), LimitError, "250,000 graphs"),
        (lambda: iter(Family("doag", 500, 1500)), LimitError, "works up to"),
        (lambda: Family("unlabelled", 4, degrees="0-2"), InputError, "do not follow degrees"),
        (lambda: Family("unlabelled", 4).sample(1, method="tilted"), InputError, "samples only"),
        (lambda: Family("unlabelled", 4).sample(1, method="layers"), InputError, "symmetries are rare"),
        (lambda: Family("unlabelled", 60, 90).sample(1), LimitError, "any size works"),
        (lambda: Family("doag", 1000, 1100, degrees="0,2", connected=True).sample(1), LimitError, "too rare"),
        (lambda: Family("doag", 6, 3, connected=True).sample(1), EmptyFamilyError, "allow 5 to 15 edges"),
    ],
)
def test_refusals(job, error, message):
    with pytest.raises(error, match=message):
        job()
