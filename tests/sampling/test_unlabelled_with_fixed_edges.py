"""The approximate sampler of unlabelled DAGs with m fixed, and the distance that it states."""

import math
import re

import gmpy2
import pytest
from brute_force import members, name_of
from uniformity import THRESHOLD, uniformity

from randdag_gui import Family
from randdag_gui.base.errors import LimitError
from randdag_gui.base.phrases import log10
from randdag_gui.counting.exact import census
from randdag_gui.family import sizes
from randdag_gui.family.family import spec_of
from randdag_gui.graph.dag import from_arrays
from randdag_gui.graph.isomorphism import automorphism_count
from randdag_gui.graph.models import Model
from randdag_gui.sampling import nearly_unlabelled
from randdag_gui.sampling.nearly_unlabelled import (
    MAX_DISTANCE,
    NearlyUnlabelledTiltedSampler,
    rigid_edges,
    twin_bias,
)
from randdag_gui.specs.spec import Spec


def twin_shares(n):
    """For each m, the exact mean number of pairs of twins in a labelled DAG.

    By inclusion and exclusion over the sources, where `doubled` has one more vertex whose edges count twice.
    """
    bits = n * (n + 2 * n.bit_length()) // 2 + 64
    y = gmpy2.mpz(1) << bits

    def times(polynomial, single, double=0):
        return polynomial * (1 + y) ** single * (1 + y * y) ** double

    def marked(table, size, s, double=0):
        return (-1) ** s * math.comb(size, s) * times(table[size - s], s * (size - s), double)

    plain, doubled = [gmpy2.mpz(1)], []
    for size in range(1, n + 1):
        plain.append(-sum(marked(plain, size, s) for s in range(1, size + 1)))
    for size in range(n - 1):
        among_sources = sum(marked(plain, size, s, size - s) for s in range(size + 1))
        doubled.append(among_sources - sum(marked(doubled, size, s, s) for s in range(1, size + 1)))
    pairs = zip(gmpy2.unpack(doubled[-1], bits), gmpy2.unpack(plain[-1], bits), strict=False)
    return [math.comb(n, 2) * int(twins) / int(every) for twins, every in pairs]


def true_shares(n):
    """For each m, the share of Burnside's sum that is not the identity's."""
    labelled, unlabelled = (
        census.census(Spec(model, n), by_edges=True)[n][0] for model in (Model.LABELLED, Model.UNLABELLED)
    )
    wholes = [math.factorial(n) * int(count) for count in unlabelled]
    return [(whole - int(count)) / whole for count, whole in zip(labelled, wholes, strict=True)]


@pytest.mark.parametrize("n", [3, 4, 6, 10, 17])
def test_the_stated_distance_covers_the_true_one_for_every_m(n):
    shares = true_shares(n)
    assert len(shares) == math.comb(n, 2) + 1
    assert all(share <= twin_bias(n, m) for m, share in enumerate(shares))
    assert twin_bias(n, len(shares) // 2) < 5 * shares[len(shares) // 2] or n < 10


def test_it_covers_twice_the_transpositions_exact_share_at_a_larger_size():
    assert twin_shares(3) == [3, 0, 0.5]
    assert all(2 * share <= twin_bias(26, m) * (1 + 1e-9) for m, share in enumerate(twin_shares(26)))


def small_samples(m):
    sampler = NearlyUnlabelledTiltedSampler(Spec(Model.UNLABELLED, 5, m))
    return sampler, [from_arrays(Model.UNLABELLED, *edges) for edges in sampler.batch(1, 0, 1200)]


@pytest.mark.parametrize("m", [3, 9])
def test_small_samples_have_the_bias_for_which_they_are_refused(m):
    sampler, samples = small_samples(m)
    assert uniformity(samples, members("unlabelled", 5, m)) < THRESHOLD
    assert not sampler.serves(sampler.spec)


def test_samples_are_uniform_over_the_graphs_with_no_symmetry():
    def is_rigid(dag):
        return automorphism_count([dag.successors(v) for v in range(dag.n)]) == 1

    rigid = [name_of(dag) for dag in Family("unlabelled", 5, 8) if is_rigid(dag)]
    assert uniformity(filter(is_rigid, small_samples(8)[1]), rigid) > THRESHOLD


@pytest.mark.parametrize("connected", [False, True])
def test_a_refusal_names_the_edges_that_work(connected):
    with pytest.raises(LimitError, match="approximate") as refusal:
        Family("unlabelled", 60, 90, connected=connected).sample(1)
    low, high = (
        int(x.replace(",", "")) for x in re.findall(r"([\d,]+) to ([\d,]+) edges", str(refusal.value))[0]
    )
    for m in (low, high):
        family = Family("unlabelled", 60, m, connected=connected)
        dag = family.sample(1)
        assert dag in family
        assert dag.origin.guarantee == "approximate, within 10⁻³ of uniform"
        assert family.sample(1, method=dag.origin.method).targets.tolist() == dag.targets.tolist()
    for m in (low - 1, high + 1):
        with pytest.raises(LimitError):
            Family("unlabelled", 60, m, connected=connected).sample(1)


def test_the_named_edges_have_no_hole():
    assert rigid_edges(100, False)
    assert all(twin_bias(100, m) <= MAX_DISTANCE for m in rigid_edges(100, False))


@pytest.mark.parametrize(("n", "m", "k"), [(30, 300, 1), (60, 600, 2), (200, 4000, 3), (2000, 14_000, 64)])
def test_a_usual_number_of_sources_is_served_as_approximate(n, m, k):
    family = Family("unlabelled", n, m, k)
    dag = family.sample(1)
    assert dag in family
    assert dag.origin.guarantee.startswith("approximate")


@pytest.mark.parametrize(("n", "m", "k"), [(60, 600, 30), (2000, 40_000, 1000)])
def test_a_rare_number_of_sources_is_refused(n, m, k):
    with pytest.raises(LimitError, match="sources free"):
        Family("unlabelled", n, m, k).sample(1)


@pytest.mark.parametrize("k", [1, 2, 3, 5, 8])
def test_the_distance_with_fixed_sources_covers_the_true_one(k, monkeypatch):
    monkeypatch.setattr(nearly_unlabelled, "MAX_DISTANCE", math.inf)
    n, m = 14, 50
    labelled, unlabelled = (Family(model, n, m, k).count() for model in ("labelled", "unlabelled"))
    true_share = 1 - labelled / (math.factorial(n) * unlabelled)
    assert 0 < true_share < NearlyUnlabelledTiltedSampler(Spec(Model.UNLABELLED, n, m, k)).distance


def test_an_estimated_size_keeps_the_error_of_the_labelled_one():
    labelled, unlabelled = (
        sizes.quick_size(Spec(model, 200, 4000)) for model in (Model.LABELLED, Model.UNLABELLED)
    )
    assert unlabelled.relative_error == labelled.relative_error > 0


def test_the_estimated_size_is_near_the_count(monkeypatch):
    monkeypatch.setattr(sizes, "_AT_ONCE_SECONDS", 0.2)
    family = Family("unlabelled", 18, 95)
    size = sizes.quick_size(spec_of(family))
    assert size.exact is None
    assert size.log10 == pytest.approx(log10(family.count()), abs=0.1)
