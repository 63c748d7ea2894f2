"""Connected graphs too rare for plain rejection, which are drawn with padding."""

import math
from collections import Counter
from dataclasses import replace

import pytest
from brute_force import members
from uniformity import THRESHOLD, p_value, uniformity

from randdag_gui import Family, LimitError
from randdag_gui.counting.census import census
from randdag_gui.family import sizes
from randdag_gui.family.family import spec_of
from randdag_gui.family.samplers import sampler_for
from randdag_gui.graph.dag import from_arrays
from randdag_gui.sampling.burnside import BurnsideSampler
from randdag_gui.sampling.connected import ConnectedSampler
from randdag_gui.sampling.padding import padded
from randdag_gui.sampling.tilted import TiltedSampler


def padded_uniformity(model, options, make_inner=TiltedSampler):
    family, names = Family(model, connected=True, **options), members(model, connected=True, **options)
    spec = spec_of(family)
    sampler = ConnectedSampler(spec, make_inner(padded(spec, 2)))
    samples = [from_arrays(spec.model, *edges) for edges in sampler.batch(1, 0, max(600, 15 * len(names)))]
    assert set(samples) <= set(family), "a sample is not in normal form"
    return uniformity(samples, names)


@pytest.mark.parametrize(
    ("model", "options"),
    [
        ("doag", {"n": 5, "m": 4}),
        ("doag", {"n": 5, "m": 5, "k": 2}),
        ("doag", {"n": 5, "m": 4, "degrees": (0, 2)}),
        ("labelled", {"n": 4, "m": 3}),
        ("labelled", {"n": 4, "m": 4, "k": 2}),
        ("edge-labelled", {"n": 4, "m": 3}),
    ],
    ids=str,
)
def test_padded_samples_are_uniform(model, options):
    assert padded_uniformity(model, options) > THRESHOLD


@pytest.mark.parametrize(("model", "n"), [("doag", 5), ("edge-labelled", 4)])
def test_the_test_catches_padding_whose_places_are_not_divided_out(model, n):
    def unweighted(spec):
        sampler = TiltedSampler(replace(spec, spare=0))
        sampler.spec = spec
        return sampler

    assert padded_uniformity(model, {"n": n, "m": n - 1}, unweighted) < THRESHOLD


@pytest.mark.parametrize(("model", "n", "m"), [("doag", 50, 65), ("edge-labelled", 30, 31)])
def test_law_of_sources_where_padding_is_needed(model, n, m):
    family = Family(model, n, m, connected=True)
    assert sampler_for(spec_of(family), TiltedSampler).inner.spec.spare > 5
    counts = {k: int(row[m]) for k, row in census(spec_of(family))[n].items()}
    total = sum(counts.values())
    seen = Counter(len(dag.sources) for dag in family.samples(500, 1))
    assert p_value([seen[k] for k in counts], [500 * count / total for count in counts.values()]) > THRESHOLD


@pytest.mark.parametrize(("model", "n", "m"), [("doag", 30, 36), ("labelled", 50, 52)])
def test_the_estimate_from_padded_samples_is_near_the_count(model, n, m):
    family = Family(model, n, m, connected=True)
    assert sampler_for(spec_of(family), TiltedSampler).inner.spec.spare
    estimate = sizes._estimate_by_share(spec_of(family))
    assert estimate.log10 == pytest.approx(math.log10(family.count()), abs=0.3)


@pytest.mark.parametrize(("n", "m"), [(30, 33), (200, 400)])
def test_the_origin_of_a_padded_sample_draws_it_again(n, m):
    family = Family("doag", n, m, connected=True)
    dag = family.sample(1)
    assert dag in family and dag.origin.method == "tilted"
    assert family.sample(1, method=dag.origin.method) == dag


@pytest.mark.parametrize(
    ("model", "n", "m", "method"),
    [("doag", 3000, 3100, TiltedSampler), ("unlabelled", 30, 30, BurnsideSampler)],
)
def test_a_hopeless_family_is_refused_before_its_table_is_built(model, n, m, method, monkeypatch):
    build = method.__init__

    def only_small(sampler, spec):
        assert spec.n < n
        build(sampler, spec)

    monkeypatch.setattr(method, "__init__", only_small)
    with pytest.raises(LimitError, match="too rare"):
        Family(model, n, m, connected=True).sample(1)
