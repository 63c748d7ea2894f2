"""Which method samples a family, how it reaches connected graphs, and what a refusal offers instead."""

import re

import pytest

from randdag_gui import Family, InputError, LimitError
from randdag_gui.family import samplers
from randdag_gui.family.advice import for_a_large_family, surely_samples
from randdag_gui.family.cache import TABLES
from randdag_gui.family.family import spec_of
from randdag_gui.family.methods import METHODS, choose_method
from randdag_gui.sampling.component import ComponentSampler
from randdag_gui.sampling.connected import CompactedSampler, ConnectedSampler
from randdag_gui.sampling.tilted import RarelyHitError, TiltedSampler


def refusal(family, method=None):
    with pytest.raises(InputError) as caught:
        choose_method(spec_of(family), method)
    return str(caught.value)


def sampler_of(family):
    TABLES.clear()
    spec = spec_of(family)
    return samplers.sampler_for(spec, choose_method(spec), forced=False)


@pytest.mark.parametrize(
    ("family", "method"),
    [
        (Family("doag", 500), "rejection"),
        (Family("doag", 12, 20), "recursive"),
        (Family("doag", 100, 300), "tilted"),
        (Family("labelled", 8), "recursive"),
        (Family("labelled", 500), "layers"),
        (Family("doag", 8, 7, connected=True), "recursive"),
        (Family("doag", 13, 12, connected=True), "direct"),
        (Family("doag", 13, 13, connected=True), "recursive"),
        (Family("doag", 300, 44_848), "direct"),
        (Family("doag", 100, 4_920), "tilted"),
        (Family("doag", 6, 14), "recursive"),
        (Family("unlabelled", 33), "burnside"),
        (Family("unlabelled", 34), "layers"),
        (Family("unlabelled", 34, k=12), "burnside"),
        (Family("unlabelled", 20, 95), "burnside"),
        (Family("unlabelled", 60, 600), "tilted"),
        (Family("unlabelled", 1000, 5), "direct"),
    ],
    ids=str,
)
def test_the_automatic_method(family, method):
    assert choose_method(spec_of(family)).name == method


@pytest.mark.parametrize(
    ("family", "kind"),
    [
        (Family("doag", 12, 20, connected=True), ConnectedSampler),
        (Family("labelled", 300, 1500, connected=True), ConnectedSampler),
        (Family("doag", 300, 600, 3, connected=True), ConnectedSampler),
        (Family("doag", 300, 600, connected=True), ComponentSampler),
        (Family("doag", 300, 330, 100, connected=True), ComponentSampler),
        (Family("doag", 24, 24, connected=True), ComponentSampler),
        (Family("multi-doag", 1000, k=1, degrees="3", compacted=True), CompactedSampler),
    ],
    ids=str,
)
def test_the_way_to_a_connected_or_compacted_graph(family, kind):
    assert type(sampler_of(family)) is kind


@pytest.mark.parametrize("options", [{"m": 330}, {"m": 330, "k": 100}, {"m": 900}], ids=str)
def test_no_table_is_built_for_a_rejection_that_is_hopeless(options, monkeypatch):
    build, sizes = TiltedSampler.__init__, []
    monkeypatch.setattr(
        TiltedSampler, "__init__", lambda self, spec: sizes.append(spec.n) or build(self, spec)
    )
    sampler_of(Family("doag", 300, connected=True, **options))
    assert 300 not in sizes


def test_hosts_take_over_where_the_tilted_method_finds_no_graph(monkeypatch):
    def fail(_self, _spec):
        raise RarelyHitError("no graph")

    monkeypatch.setattr(TiltedSampler, "__init__", fail)
    family = Family("doag", 30, 44, degrees="0,2", connected=True)
    TABLES.clear()
    assert family.sample(1, method="tilted") in family
    TABLES.clear()


def test_a_named_exact_method_never_turns_to_hosts():
    with pytest.raises(LimitError, match="too rare"):
        Family("doag", 40, 40, connected=True).sample(1, method="recursive")


def test_a_family_that_is_mostly_connected_is_not_charged_for_hosts():
    assert choose_method(spec_of(Family("doag", 12_000, 36_000, 2, connected=True))) is TiltedSampler


@pytest.mark.parametrize(
    ("family", "method", "is_sure"),
    [
        (Family("doag", 50, 100), "tilted", True),
        (Family("doag", 50, 100), "rejection", False),
        (Family("doag", 50, 60, degrees="0,2"), "tilted", False),
        (Family("doag", 50, 60, degrees="0,2"), "recursive", True),
        (Family("doag", 50, degrees="0,2"), "tilted", True),
        (Family("multi-doag", 50, k=1, degrees="2", compacted=True), "tilted", True),
        (Family("multi-doag", 50, k=9, degrees="2", compacted=True), "tilted", False),
        (Family("multi-doag", 50, k=9, degrees="2", compacted=True), "recursive", True),
        (Family("doag", 50, 55, connected=True), "tilted", True),
        (Family("doag", 50, 55, 9, connected=True), "tilted", False),
        (Family("doag", 50, 55, connected=True), "recursive", False),
        (Family("doag", 50, 300, connected=True), "recursive", True),
        (Family("doag", 50, 300, 9, connected=True), "recursive", False),
        (Family("doag", 50, 49, connected=True), "direct", True),
    ],
    ids=str,
)
def test_a_method_is_recommended_only_if_no_pilot_run_can_refuse(family, method, is_sure):
    assert surely_samples(METHODS[method], spec_of(family)) == is_sure


@pytest.mark.parametrize(
    ("family", "is_advised"),
    [
        (Family("doag", 20_000, 60_000), True),
        (Family("doag", 20_000, 60_000, degrees="0-15"), False),
        (Family("doag", 20_000, 600_000), False),
        (Family("doag", 20_000, 60_000, degrees="0,2,4-"), False),
    ],
    ids=str,
)
def test_a_bound_on_the_out_degree_is_advised_where_it_helps(family, is_advised):
    assert ("bound on the out-degree" in for_a_large_family(spec_of(family))) == is_advised


@pytest.mark.parametrize(("k", "ending"), [(None, " edges."), (5, " sources free, or usual.")])
def test_sparse_unlabelled_graphs_are_told_the_edges_that_work(k, ending):
    sentences = refusal(Family("unlabelled", 60, 100, k)).split("An approximate sample")
    assert sentences[1].partition(" With")[0].endswith(ending)


def test_a_slow_method_points_to_the_automatic_one():
    assert refusal(Family("doag", 1000, 3000), "recursive").endswith("The tilted method can sample this one.")


def test_a_slow_method_points_to_no_other_that_is_slow_too():
    assert "can sample this one" not in refusal(Family("doag", 30_000, 90_000), "recursive")


@pytest.mark.parametrize(
    ("family", "cause"),
    [(Family("unlabelled", 60, 100), "would take"), (Family("doag", 12_000, 36_000), "of memory")],
    ids=str,
)
def test_a_refusal_names_the_limit_that_is_passed(family, cause):
    assert cause in refusal(family)


def test_a_family_with_n_free_is_told_a_number_of_edges_that_works():
    assert re.search(
        r"works up to about [\d,]{3,} edges", refusal(Family("doag", m=25_000, k=1, degrees="1-10"))
    )


def test_a_stand_in_that_finds_no_graph_refuses_its_family(monkeypatch):
    monkeypatch.setattr(ComponentSampler, "finds_one", lambda *_: False)
    with pytest.raises(LimitError, match="too rare"):
        sampler_of(Family("doag", 300, 330, 100, connected=True))
    TABLES.clear()
