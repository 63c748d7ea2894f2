"""Connected graphs too rare for plain rejection, which are drawn as components of larger graphs."""

import math
from collections import Counter

import networkx as nx
import numpy as np
import pytest
from brute_force import members
from uniformity import THRESHOLD, p_value, uniformity

from randdag_gui import Family, LimitError
from randdag_gui.counting.exact.census import census
from randdag_gui.counting.tilted import hosts
from randdag_gui.family import samplers
from randdag_gui.family.family import spec_of
from randdag_gui.family.limits import affordable
from randdag_gui.family.samplers import sampler_for
from randdag_gui.graph.dag import from_arrays
from randdag_gui.sampling.burnside import BurnsideSampler
from randdag_gui.sampling.component import ComponentSampler
from randdag_gui.sampling.sampler import Sampler
from randdag_gui.sampling.tilted import TiltedSampler


def component_sampler(model, **options):
    return ComponentSampler(spec_of(Family(model, connected=True, **options)))


def samples_of(sampler, how_many):
    return [from_arrays(sampler.spec.model, *edges) for edges in sampler.batch(1, 0, how_many)]


def uniformity_of(model, **options):
    names = members(model, connected=True, **options)
    samples = samples_of(component_sampler(model, **options), max(600, 12 * len(names)))
    assert set(samples) <= set(Family(model, connected=True, **options)), "a sample is not in normal form"
    return uniformity(samples, names)


def law_of_sources(model, n, m, draws):
    """The p-value of the samples' numbers of sources against their exact law."""
    sampler = component_sampler(model, n=n, m=m)
    counts = {k: int(row[m]) for k, row in census(sampler.spec)[n].items() if len(row) > m}
    seen, total = Counter(len(dag.sources) for dag in samples_of(sampler, draws)), sum(counts.values())
    return p_value([seen[k] for k in counts], [draws * count / total for count in counts.values()])


@pytest.fixture
def large_hosts(monkeypatch):
    """Small graphs are their own best hosts. This forces hosts with room for two of them, or more."""
    usual = hosts._rests

    def only_large(n, host):
        sizes, non_sources = usual(n, host)
        return sizes[sizes >= n], non_sources[sizes >= n]

    monkeypatch.setattr(hosts, "_rests", only_large)


SMALL = [
    ("doag", {"n": 5, "m": 4}),
    ("doag", {"n": 5, "m": 5, "k": 2}),
    ("doag", {"n": 5, "m": 4, "degrees": (0, 2)}),
    ("labelled", {"n": 4, "m": 3}),
    ("labelled", {"n": 4, "m": 4, "k": 2}),
    ("labelled", {"n": 4, "m": 3, "degrees": (0, 1, 3)}),
    ("edge-labelled", {"n": 4, "m": 3}),
    ("edge-labelled", {"n": 4, "m": 4, "k": 2}),
    ("multi-doag", {"n": 4, "m": 4}),
    ("multi-doag", {"n": 4, "m": 5, "k": 2}),
    ("multi-doag", {"n": 4, "m": 5, "degrees": (0, 2, 3)}),
]


@pytest.mark.parametrize(("model", "options"), SMALL, ids=str)
def test_components_are_uniform(model, options):
    assert uniformity_of(model, **options) > THRESHOLD


@pytest.mark.parametrize(("model", "options"), SMALL, ids=str)
def test_components_of_hosts_with_room_for_several_are_uniform(model, options, large_hosts):
    assert component_sampler(model, **options)._hosts.starts[:, 0].min() >= 2 * options["n"]
    assert uniformity_of(model, **options) > THRESHOLD


@pytest.fixture
def uneven_sources(monkeypatch):
    """The biased twin: each host is tried alike, and every component that is found is kept."""
    monkeypatch.setattr(hosts, "_balanced", lambda chances: (np.zeros(len(chances)), np.ones(len(chances))))


@pytest.mark.parametrize(
    ("model", "n"), [("doag", 5), ("labelled", 4), ("edge-labelled", 4), ("multi-doag", 4)]
)
def test_the_test_catches_sources_that_are_not_evened_out(model, n, uneven_sources, large_hosts):
    assert uniformity_of(model, n=n, m=n - 1) < THRESHOLD


@pytest.mark.parametrize(
    ("model", "n", "m"),
    [
        ("doag", 50, 52),
        ("doag", 50, 65),
        ("labelled", 50, 51),
        ("edge-labelled", 50, 52),
        ("multi-doag", 30, 32),
    ],
)
def test_the_number_of_sources_follows_its_exact_law(model, n, m):
    assert law_of_sources(model, n, m, 400) > THRESHOLD


def test_the_law_of_sources_catches_the_biased_twin(uneven_sources):
    assert law_of_sources("doag", 30, 33, 150) < THRESHOLD


@pytest.mark.parametrize(
    ("model", "options"),
    [
        ("doag", {"n": 30, "m": 33}),
        ("doag", {"n": 30, "m": 33, "k": 10}),
        ("labelled", {"n": 40, "m": 42}),
        ("edge-labelled", {"n": 30, "m": 31}),
        ("multi-doag", {"n": 25, "m": 27}),
    ],
    ids=str,
)
def test_the_estimate_is_within_its_error_of_the_count(model, options):
    estimate = component_sampler(model, **options).estimate()
    error = (estimate.log10 - math.log10(Family(model, connected=True, **options).count())) * math.log(10)
    assert abs(error) < 4 * estimate.relative_error


@pytest.mark.parametrize("model", ["doag", "labelled", "edge-labelled", "multi-doag"])
@pytest.mark.parametrize(
    "options",
    [
        {"n": 100, "m": 100},
        {"n": 100, "m": 110},
        {"n": 100, "m": 110, "k": 35},
        {"n": 100, "m": 120, "degrees": "0-3"},
        {"n": 300, "m": 330},
    ],
    ids=str,
)
def test_larger_samples_are_connected_members(model, options):
    family = Family(model, connected=True, **options)
    dag = family.sample(1)
    assert nx.is_weakly_connected(dag.to_networkx())
    assert dag in family


def test_a_large_family_with_few_sources_gets_small_hosts():
    few, many = (spec_of(Family("doag", 1000, 1000, k, connected=True)) for k in (2, 500))
    assert hosts.largest_host(few).max_n < hosts.largest_host(many).max_n / 5
    assert affordable(ComponentSampler.cost(few))


@pytest.mark.parametrize(("n", "m"), [(30, 33), (200, 400)])
def test_the_origin_of_a_component_draws_it_again(n, m):
    family = Family("doag", n, m, connected=True)
    dag = family.sample(1)
    assert family.sample(1, method=dag.origin.method) == dag


def test_a_component_is_uniform_up_to_rounding():
    sampler = sampler_for(spec_of(Family("doag", 100, 110, connected=True)), TiltedSampler)
    assert isinstance(sampler, ComponentSampler)
    assert 0 < sampler.distance < 1e-8


@pytest.mark.parametrize(
    ("family", "sampler", "cause"),
    [
        (Family("doag", 4900, 6300, connected=True), ComponentSampler, "limit is"),
        (Family("doag", 1000, 1100, degrees="0,2", connected=True), ComponentSampler, "too rare"),
        (Family("doag", 3000, 3900, degrees="0,2", connected=True), ComponentSampler, "too rare"),
        (Family("unlabelled", 30, 30, connected=True), BurnsideSampler, "too rare"),
    ],
    ids=str,
)
def test_a_hopeless_family_is_refused_before_its_table_is_built(family, sampler, cause, monkeypatch):
    build = sampler.__init__

    def only_small(self, spec, *more):
        assert spec.n < spec_of(family).n
        build(self, spec, *more)

    monkeypatch.setattr(sampler, "__init__", only_small)
    with pytest.raises(LimitError, match=cause):
        family.sample(1)


def test_a_rare_unlabelled_family_is_not_refused_once_its_slow_table_is_built(monkeypatch):
    spec = spec_of(Family("unlabelled", 24, 24, connected=True))  # one in 1,800 is connected
    monkeypatch.setattr(BurnsideSampler, "__init__", Sampler.__init__)
    monkeypatch.setattr(BurnsideSampler, "draw", lambda *_: pytest.fail("a pilot run used the table"))
    monkeypatch.setattr(samplers, "plain_sampler", lambda spec, method: method(spec))
    assert samplers._connected(spec, BurnsideSampler, forced=False).tries > 1800


def test_no_pilot_run_is_made_in_hosts_that_are_far_too_small(monkeypatch):
    sampler = component_sampler("doag", n=100, m=100, degrees="0,2")
    monkeypatch.setattr(sampler, "_hit", lambda *_: pytest.fail("a try was made"))
    assert sampler.is_cramped
    assert not sampler.finds_one(sampler.usual_seconds / 10)
