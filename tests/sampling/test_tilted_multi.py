"""The tilted sampler where edges may repeat: against brute force, and against exact counts."""

import math
from collections import Counter

import numpy as np
import pytest
from uniformity import THRESHOLD, family_uniformity, p_value

from randdag_gui import Family, LimitError
from randdag_gui.counting.exact.table import Table
from randdag_gui.counting.tilted import tilt_kernel
from randdag_gui.counting.tilted.tilt import Tilts
from randdag_gui.family.cache import TABLES
from randdag_gui.family.parameters import make_spec
from randdag_gui.sampling import tilted
from randdag_gui.sampling.tilted import TiltedSampler

MODEL = "multi-doag"


@pytest.fixture
def fresh_tables():
    TABLES.clear()
    yield
    TABLES.clear()


@pytest.mark.parametrize(
    "options",
    [
        {"n": 2, "m": 3},
        {"n": 3, "m": 5},
        {"n": 4, "m": 4},
        {"n": 4, "m": 5, "k": 2},
        {"n": 4, "m": 4, "connected": True},
        {"n": 4, "degrees": (0, 2)},
        {"n": 3, "degrees": (0, 1, 2, 3)},
        {"n": 4, "m": 5, "degrees": (1, 3)},
        {"n": 4, "k": 1, "degrees": (3,)},
        {"n": 4, "m": 6, "degrees": (2,)},
        {"n": 5, "k": 1, "degrees": (2,), "compacted": True},
        {"m": 4, "k": 1},
        {"m": 4, "degrees": (2,)},
        {"m": 4, "degrees": (1, 2)},
    ],
    ids=str,
)
def test_samples_are_uniform(options):
    assert family_uniformity("tilted", MODEL, 20, **options) > THRESHOLD


def test_the_test_catches_words_that_are_miscounted(monkeypatch, fresh_tables):
    count_words = tilt_kernel.count_words

    def doubled_for_one_letter_twice(longest, letters):
        mantissas, exponents = count_words(longest, letters)
        exponents[2, 1] += 1
        return mantissas, exponents

    monkeypatch.setattr(tilt_kernel, "count_words", doubled_for_one_letter_twice)
    assert family_uniformity("tilted", MODEL, 20, n=4, m=4) < THRESHOLD


def test_the_test_catches_ceilings_that_are_too_low(monkeypatch, fresh_tables):
    ceilings = tilted._degree_ceilings
    monkeypatch.setattr(tilted, "_degree_ceilings", lambda *arguments: ceilings(*arguments) / 3)
    assert family_uniformity("tilted", MODEL, 20, n=4, m=4) < THRESHOLD


@pytest.mark.parametrize(("m", "degrees"), [(48, None), (80, "0,2-3,7"), (None, "0-3"), (78, "2")])
def test_laws_of_sources_and_first_step_at_forty_vertices(m, degrees):
    size, table = 2000, Table(make_spec(MODEL, 40, m, None, degrees))
    total, sources, steps = table.count(), Counter(), Counter()
    for state, graphs in table.starts():
        sources[40 - state.t] += size * int(graphs) / total
        for choice in table.choices(state):
            chance = int(graphs * choice.weight) / int(total * table.weight(state))
            steps[choice.degree, choice.degree - choice.inner] += size * chance

    def first_step(dag):
        children, others = dag.successors(0), dag.targets[dag.offsets[1] :].tolist()
        return len(children), len(set(children) - set(others))

    samples = list(Family(MODEL, 40, m, degrees=degrees).samples(size, 1, method="tilted"))
    seen_sources, seen_steps = Counter(len(dag.sources) for dag in samples), Counter(map(first_step, samples))
    for seen, law in ((seen_sources, sources), (seen_steps, steps)):
        assert set(seen) <= set(law)
        assert len(seen) > 1
        assert p_value([seen[value] for value in law], list(law.values())) > THRESHOLD


def test_the_weight_of_relaxed_ternary_trees_is_their_number():
    spec = make_spec(MODEL, 150, None, 1, "3")
    found = Tilts(spec, [1.0]).fill([0]).bounds(0, np.array([150]), np.array([149])).logarithms()[0]
    assert found == pytest.approx(math.log(Table(spec).count()), abs=1e-11)


@pytest.mark.parametrize("y", [1e-4, 1 / 200, 1 / 120, 3.0])
@pytest.mark.parametrize("degrees", [None, "2-", "0,1,150"])
def test_what_is_left_out_changes_no_weight(degrees, y, monkeypatch):
    spec, t = make_spec(MODEL, 200, 500, None, degrees), np.arange(200)
    pruned = Tilts(spec, [y]).fill([0])
    monkeypatch.setattr(tilt_kernel, "LEAST_DEPTH", 200)
    whole = Tilts(spec, [y]).fill([0])
    assert whole.depths[0] > 150
    found, truth = (tilts.bounds(0, np.full(200, 200), t).logarithms() for tilts in (pruned, whole))
    assert found == pytest.approx(truth, rel=1e-14, abs=1e-12)


@pytest.mark.parametrize(
    ("n", "m", "k", "degrees"),
    [
        (100, 300, None, None),
        (100, 290, None, "0-3"),
        (100, 3000, 1, None),
        (300, 600, None, None),
        (300, 600, None, "0-3"),
        (2000, 5997, 1, "3"),
    ],
)
def test_large_families_need_few_tries(n, m, k, degrees):
    dag = Family(MODEL, n, m, k, degrees=degrees).sample(1)
    assert (dag.n, dag.m, dag.origin.method) == (n, m, "tilted")
    assert k in (None, len(dag.sources))
    sampler = TiltedSampler(make_spec(MODEL, n, m, k, degrees))
    assert sampler._pilot(20)[0] < 100
    assert sampler.distance < 1e-9


@pytest.mark.parametrize(("m", "degrees"), [(48, None), (80, "0-3")])
def test_the_estimated_size_is_near_the_count(m, degrees):
    spec = make_spec(MODEL, 40, m, None, degrees)
    estimate = TiltedSampler(spec).estimate()
    error = abs(estimate.log10 - math.log10(Table(spec).count())) * math.log(10)
    assert error < 3 * estimate.relative_error < 0.2


def test_weights_out_of_range_are_refused_before_any_word_is_counted(monkeypatch):
    monkeypatch.delattr(tilt_kernel, "count_words")
    with pytest.raises(LimitError, match="out of the range"):
        TiltedSampler(make_spec(MODEL, 30_000, 100_000, 29_900, None))
