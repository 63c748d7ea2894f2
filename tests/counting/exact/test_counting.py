import itertools
import math

import pytest
from brute_force import members
from hypothesis import assume, given
from hypothesis import strategies as st

from randdag_gui import Family
from randdag_gui.base.runtime import threads
from randdag_gui.counting.exact import modular, robinson
from randdag_gui.counting.exact.table import Table
from randdag_gui.family.parameters import make_spec
from randdag_gui.family.sizes import exact_count, quick_size
from randdag_gui.specs.feasibility import is_empty

MODELS = ["doag", "labelled", "edge-labelled"]
DEGREE_SETS = [None, (0,), (1,), (2,), (0, 1), (0, 2), (1, 2), (1, 3), (0, 3), (0, 2, 3), (1, 2, 3, 4)]


@pytest.mark.parametrize("model", MODELS)
@pytest.mark.parametrize("degrees", DEGREE_SETS)
def test_counts_equal_brute_force(model, degrees):
    for n in range(1, 5 if model == "edge-labelled" else 6):
        for m, k in itertools.product([None, *range(n * (n - 1) // 2 + 2)], [None, *range(n + 2)]):
            assert Family(model, n, m, k, degrees=degrees).count() == len(members(model, n, m, k, degrees))


@pytest.mark.parametrize("model", MODELS)
@pytest.mark.parametrize(("m", "k", "degrees"), [(3, 1, None), (2, 2, None), (3, None, (1, 2)), (0, 3, None)])
def test_counts_by_edges_alone_equal_brute_force(model, m, k, degrees):
    assert Family(model, None, m, k, degrees=degrees).count() == len(members(model, None, m, k, degrees)) > 0


@st.composite
def specs(draw):
    n = draw(st.integers(1, 14))
    m = draw(st.none() | st.integers(0, n * (n - 1) // 2))
    k = draw(st.none() | st.integers(1, min(n, 4)))
    degrees = draw(st.none() | st.sets(st.integers(0, 7), min_size=1))
    free = m is not None and m < 25 and k is not None and draw(st.booleans())
    return make_spec(draw(st.sampled_from(MODELS)), None if free else n, m, k, degrees)


@given(st.lists(specs(), min_size=5, max_size=5))
def test_emptiness_is_decided_as_the_table_decides_it(some):
    assert [is_empty(spec) for spec in some] == [Table(spec).count() == 0 for spec in some]


@given(st.lists(specs(), min_size=5, max_size=5))
def test_modular_counts_equal_the_table(some):
    some = [spec for spec in some if not is_empty(spec)]
    assume(some)
    assert [modular.count(spec) for spec in some] == [Table(spec).count() for spec in some]


@pytest.mark.parametrize("model", MODELS)
@pytest.mark.parametrize(
    "options",
    [
        (30, 70, None, None),
        (24, 0, None, None),
        (24, 276, None, None),
        (30, 29, 1, None),
        (60, 116, None, "0,2"),
        (40, 90, 5, "1,3-4,9"),
        (20, None, None, None),
        (None, 50, 1, "1-4"),
    ],
)
def test_modular_counts_equal_the_table_with_many_primes(model, options):
    spec = make_spec(model, *options)
    assert modular.count(spec) == Table(spec).count() > 0


def test_robinsons_two_recurrences_equal_the_engine():
    layers = robinson.by_layers(25)
    for n, k in itertools.product((1, 2, 7, 25), (None, 1, 2, 7)):
        spec = make_spec("labelled", n, None, k, None)
        by_layers = sum(layers[n]) if k is None else sum(layers[n][k : k + 1])
        assert robinson.count(spec) == Table(spec).count() == by_layers


@pytest.mark.parametrize(("k", "degrees"), [(None, None), (1, None), (9, None), (None, "1-")])
def test_inclusion_exclusion_by_edges_equals_the_engine(k, degrees):
    for m in (0, 19, 40, 150, 190):
        spec = make_spec("labelled", 20, m, k, degrees)
        assert robinson.applies(spec)
        assert robinson.count(spec) == Table(spec).count()


def test_the_count_is_the_same_on_any_number_of_cores(monkeypatch):
    spec = make_spec("doag", 40, 120, None, None)
    counts = set()
    for cores in (1, 5):
        monkeypatch.setattr(threads, "core_count", lambda cores=cores: cores)
        counts.add(modular.count(spec))
    assert len(counts) == 1


def test_no_recursion_limit_on_the_number_of_vertices():
    path = Family("labelled", 1500, 1499, 1, degrees="1")
    assert path.count() == math.factorial(1500)
    assert Family("doag", 3000, 2).sample(1, method="recursive").n == 3000


@pytest.mark.parametrize(
    "options",
    [("doag", 100, 300, None, None), ("doag", 190, None, None, None), ("labelled", 330, None, 3, None)],
)
def test_estimates_are_marked_and_near_the_count(options, monkeypatch):
    monkeypatch.setattr("randdag_gui.family.sizes._AT_ONCE_SECONDS", 0)
    spec = make_spec(*options)
    estimate = quick_size(spec)
    assert estimate.exact is None
    assert str(estimate).startswith("≈")
    assert estimate.basis
    assert estimate.log10 == pytest.approx(math.log10(exact_count(spec)), abs=0.08)
