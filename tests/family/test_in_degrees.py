"""Labelled DAGs limited by in-degree, against a search that counts each vertex's parents."""

import itertools
from collections import Counter

import pytest
from brute_force import members, name_of
from uniformity import THRESHOLD, uniformity

from randdag_gui import Family
from randdag_gui.base.errors import InputError
from randdag_gui.family import listing
from randdag_gui.family.family import family_of, spec_of
from randdag_gui.family.provenance import description, origin_record, python_code
from randdag_gui.teaching.animations.catalogue import ANIMATIONS
from randdag_gui.teaching.statistics import measures, result_tables


def searched(in_degrees, n=None, m=None, k=None, degrees=None, connected=False):
    def fits(size, edges):
        parents = sorted(sum(head == v for _, head in edges) for v in range(size))
        return all(count in in_degrees for count in parents[1:])

    return [name for name in members("labelled", n, m, k, degrees and range(1, 9), connected) if fits(*name)]


@pytest.mark.parametrize("in_degrees", [(0, 1), (0, 2), (1, 2), (0, 1, 2), (0, 1, 3), (2,)], ids=str)
def test_counts_lists_and_membership(in_degrees):
    everything = list(Family("labelled", 4))
    for m, k, degrees, connected in itertools.product((None, 3, 4), (None, 1), (None, "1-"), (False, True)):
        family = Family("labelled", 4, m, k, degrees=degrees, connected=connected, in_degrees=in_degrees)
        names = sorted(searched(in_degrees, 4, m, k, degrees, connected))
        assert family.count() == len(names)
        assert sorted(map(name_of, family)) == names
        assert family_of(spec_of(family)) == family
        if m is None and not connected:
            assert sorted(name_of(dag) for dag in everything if dag in family) == names


@pytest.mark.parametrize(
    ("method", "in_degrees", "options"),
    [
        ("recursive", (0, 1), {"n": 4}),
        ("recursive", (0, 1, 2), {"m": 3, "k": 1}),
        ("tilted", (0, 1, 2), {"n": 4, "m": 4, "degrees": "1-"}),
        ("tilted", (0, 2), {"n": 4, "connected": True}),
        ("layers", (0, 1, 2), {"n": 3, "degrees": "1-"}),
    ],
    ids=str,
)
def test_samples_are_uniform(method, in_degrees, options):
    names = searched(in_degrees, **options)
    samples = Family("labelled", in_degrees=in_degrees, **options).samples(20 * len(names), 1, method=method)
    assert uniformity(samples, names) > THRESHOLD


def test_the_test_catches_a_sampler_that_draws_the_number_of_edges_evenly():
    families = [Family("labelled", 4, m, in_degrees="0-1") for m in range(4)]
    samples = [dag for family in families for dag in family.samples(600, 1)]
    assert uniformity(samples, searched((0, 1), 4)) < THRESHOLD


def test_one_parent_at_most_gives_cayleys_forests_and_trees():
    assert Family("labelled", 60, in_degrees="0-1").count() == 61**59
    assert Family("labelled", 60, k=1, in_degrees="0-1").count() == 60**59
    table = result_tables.counts_table(spec_of(Family("labelled", 4, in_degrees="0-1")), "edges")
    assert table.rows[-1] == [4, 125, 1, 12, 48, 64]


def test_exact_laws_are_of_the_members_and_not_of_their_reversals(monkeypatch):
    spec = spec_of(Family("labelled", 4, in_degrees="0-1"))
    monkeypatch.setattr(listing, "is_small", lambda *_: False)
    laws = measures.exact_laws(spec)
    sinks = Counter(4 - len({tail for tail, _ in edges}) for _, edges in searched((0, 1), 4))
    assert +laws["sinks"] == sinks
    assert not laws["sources"]


@pytest.mark.parametrize("in_degrees", ["1", "0-2", "0,2"])
def test_an_origin_repeats_its_sample(in_degrees):
    dag = Family("labelled", 7, in_degrees=in_degrees).sample(3)
    assert f"--in-degrees {in_degrees} " in description(dag)
    assert Family(**origin_record(description(dag))["family"]).sample(3) == dag
    exec(python_code(dag), made := {})
    assert made["dag"] == dag


def test_the_player_tells_the_in_degrees_that_were_drawn():
    dag = Family("labelled", 6, 7, in_degrees="0-2").sample(1, method="recursive")
    parents = Counter(dag.targets.tolist())
    draws = [frame for frame in ANIMATIONS["recursive"].frames(dag) if " draws " in frame.sentence]
    assert len(draws) == 5
    assert all(f"draws in-degree {parents[frame.lit[0]]}," in frame.sentence for frame in draws)


@pytest.mark.parametrize(
    ("model", "options", "message"),
    [
        ("doag", {"in_degrees": "0-2"}, "Only labelled DAGs"),
        ("unlabelled", {"in_degrees": "0-2"}, "Only labelled DAGs"),
        ("labelled", {"in_degrees": "0-2", "k": 2}, "1 or free, not 2"),
        ("labelled", {"in_degrees": "0-2", "degrees": "0-3"}, "cannot both be limited"),
        ("labelled", {"in_degrees": "0", "k": 1}, "none of the in-degrees"),
        ("labelled", {"in_degrees": "x"}, "as an in-degree"),
        ("labelled", {"in_degrees": "2"}, "In-degrees 2 allow no graph: without 0 there is one source"),
        ("labelled", {"in_degrees": "0-1", "m": 9, "degrees": "1-"}, "with 1 sink and in-degrees 0-1"),
    ],
    ids=str,
)
def test_refusals_speak_of_in_degrees(model, options, message):
    with pytest.raises(InputError, match=message):
        Family(model, 5, **options).sample(1)
