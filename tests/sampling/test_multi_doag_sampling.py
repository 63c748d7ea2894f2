"""Multi-DOAGs against brute force, and the same tests failing on biased twins."""

import itertools
import math
import random

import pytest
from uniformity import THRESHOLD, family_uniformity, uniformity

from randdag_gui import Dag, Family
from randdag_gui.counting.exact.table import Table
from randdag_gui.family import sizes
from randdag_gui.family.cache import TABLES
from randdag_gui.family.family import spec_of
from randdag_gui.family.provenance import description, origin_record
from randdag_gui.family.samplers import sampler_for
from randdag_gui.sampling import assembly
from randdag_gui.sampling.tilted import TiltedSampler

MODEL = "multi-doag"
FAMILIES = [
    {"n": 4, "m": 4},
    {"n": 3, "m": 6, "k": 1},
    {"n": 4, "degrees": (0, 2)},
    {"m": 4, "degrees": (1, 2)},
    {"n": 4, "m": 4, "connected": True},
    {"n": 4, "k": 1, "degrees": (3,)},
    {"n": 5, "degrees": (2,), "compacted": True},
    {"n": 5, "m": 8, "k": 1, "degrees": (2,), "compacted": True},
]


@pytest.fixture(autouse=True)
def fresh_tables():
    TABLES.clear()
    yield
    TABLES.clear()


@pytest.mark.parametrize("options", FAMILIES, ids=str)
def test_the_recursive_method_is_uniform(options):
    assert family_uniformity("recursive", MODEL, 15, **options) > THRESHOLD


@pytest.mark.parametrize("options", [FAMILIES[0], FAMILIES[4], FAMILIES[7]], ids=str)
def test_the_test_catches_a_sampler_that_favours_one_choice(options, monkeypatch):
    choices = Table.choices

    def skewed(table, state):
        first, *others = choices(table, state)
        return [first._replace(weight=first.weight * 2), *others]

    monkeypatch.setattr(Table, "choices", skewed)
    assert family_uniformity("recursive", MODEL, 15, **options) < THRESHOLD


def word_uniformity(draw, degree, uncovered, letters):
    def ends_in_order(word):
        by_last_edge = list(dict.fromkeys(reversed(word)))[::-1]
        return [letter for letter in by_last_edge if letter < uncovered] == list(range(uncovered))

    words = list(filter(ends_in_order, itertools.product(range(letters), repeat=degree)))
    generator = random.Random(1)
    drawn = [tuple(draw(generator, degree, uncovered, 0, letters)) for _ in range(30 * len(words))]
    return uniformity(drawn, words, name=tuple)


@pytest.mark.parametrize("shape", [(3, 0, 3), (5, 1, 3), (5, 3, 5), (6, 3, 3), (7, 2, 2), (5, 4, 6)])
def test_words_are_uniform(shape):
    assert word_uniformity(assembly.draw_word, *shape) > THRESHOLD


def test_the_test_catches_words_whose_last_edges_take_uniform_places():
    def draw(generator, degree, uncovered, first, n):
        places, word = generator.sample(range(degree), uncovered), []
        for place in range(degree):
            word.append(first if place in places else generator.randrange(first, n))
            first += place in places
        return word

    assert word_uniformity(draw, 5, 3, 5) < THRESHOLD


def test_rejection_from_the_relaxed_graphs_is_uniform():
    assert family_uniformity("tilted", MODEL, 15, n=5, degrees=(2,), compacted=True) > THRESHOLD


def test_the_exact_table_takes_over_where_compacted_graphs_are_rare():
    spec = spec_of(Family(MODEL, 50, k=43, degrees=[2], compacted=True))
    assert sampler_for(spec, TiltedSampler, forced=False).name == "recursive"
    with pytest.raises(ValueError, match="Compacted graphs are too rare"):
        sampler_for(spec, TiltedSampler)


@pytest.mark.parametrize(
    "options",
    [{"m": 200}, {"k": 1, "degrees": "2", "compacted": True}],
    ids=str,
)
def test_estimates_are_near_the_count(options, monkeypatch):
    monkeypatch.setattr(sizes, "_AT_ONCE_SECONDS", 0)
    family = Family(MODEL, 400 if "compacted" in options else 30, **options)
    estimate = sizes.quick_size(spec_of(family))
    assert estimate.exact is None
    assert estimate.log10 == pytest.approx(math.log10(family.count()), abs=0.15)


@pytest.mark.parametrize(
    "options", [{"n": 12, "m": 60}, {"n": 60, "k": 1, "degrees": "2", "compacted": True}], ids=str
)
def test_larger_samples_are_canonical_members_with_ranks_and_origins(options):
    family = Family(MODEL, **options)
    for dag in family.samples(5, 1, method="recursive"):
        assert dag == Dag(map(dag.successors, range(dag.n)), dag.sources, model=MODEL)
        assert dag in family
        assert family.unrank(family.rank(dag)) == dag
        assert Family(**origin_record(description(dag))["family"]) == family


def test_a_graph_with_two_equal_vertices_is_relaxed_but_not_compacted():
    dag = Dag([[1, 2], [3, 3], [3, 3], []], model=MODEL)
    assert dag in Family(MODEL, 4, degrees=[2])
    assert dag not in Family(MODEL, 4, degrees=[2], compacted=True)


def test_the_direct_method_does_not_claim_the_model():
    with pytest.raises(ValueError, match="The direct method samples only"):
        Family(MODEL, 6, 5, connected=True).sample(1, method="direct")
