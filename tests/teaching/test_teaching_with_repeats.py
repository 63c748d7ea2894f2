import math
import random

import pytest

from randdag_gui import Dag, Family, InputError, LimitError
from randdag_gui.family.family import spec_of
from randdag_gui.graph.models import Model
from randdag_gui.teaching.animations.catalogue import ANIMATIONS
from randdag_gui.teaching.statistics import histograms, measures, uniformity

FAMILIES = [
    Family("multi-doag", 3, 4),
    Family("multi-doag", 3, degrees="0-2"),
    Family("multi-doag", 4, degrees="2", compacted=True),
]


@pytest.mark.parametrize("family", FAMILIES, ids=repr)
def test_the_laws_from_the_counts_are_those_of_the_list(family, monkeypatch):
    listed = measures.exact_laws(spec_of(family))
    monkeypatch.setattr(measures.listing, "is_small", lambda *_: False)
    counted = measures.exact_laws(spec_of(family))
    for name in ("edges", "sources"):
        assert histograms.shares(counted[name]) == histograms.shares(listed[name])


@pytest.mark.parametrize("family", FAMILIES, ids=repr)
def test_the_shortcut_reaches_every_graph(family):
    generator = random.Random(1)
    drawn = [uniformity.shortcut_sample(spec_of(family), generator) for _ in range(3000)]
    assert set(family) <= set(drawn)


def test_the_shortcut_is_biased_and_the_sampler_is_not():
    *_, hits = uniformity.run_trial(spec_of(FAMILIES[0]), 3000, 1)
    assert uniformity.p_value(hits.shortcut) < 1e-6
    assert uniformity.p_value(hits.uniform) > 0.01


@pytest.mark.parametrize("family", FAMILIES, ids=repr)
def test_the_recursive_steps_uncover_what_the_graph_does(family):
    for dag in family.samples(8, 1, method="recursive"):
        steps = [
            frame for frame in ANIMATIONS["recursive"].frames(dag) if "draws out-degree" in frame.sentence
        ]
        assert len(steps) == dag.n - 1
        for vertex, frame in enumerate(steps):
            later = {head for tail in range(vertex + 1, dag.n) for head in dag.successors(tail)}
            children = dag.successors(vertex)
            assert (
                f"out-degree {len(children)}, uncovering {len(set(children) - later)} vert" in frame.sentence
            )
            assert math.isclose(sum(bar[1] for bar in frame.bars), 1)


def test_a_graph_with_no_seed_is_played_up_to_a_limit():
    frames = ANIMATIONS["recursive"].frames(Dag([[1, 2, 1], [], []], model="multi-doag"))
    assert "3 edges: one of the 3 lists of children" in frames[-2].sentence
    with pytest.raises(LimitError, match="150 edges"):
        ANIMATIONS["recursive"].frames(Dag([[1] * 151, []], model="multi-doag"))


@pytest.mark.parametrize(
    ("family", "other", "words"),
    [
        (Family("doag", 4), Model.MULTI_DOAG, "no comparison with multi-DOAGs.*infinite"),
        (Family("multi-doag", 3, 9), Model.DOAG, "no comparison with DOAGs.*3 edges"),
        (FAMILIES[2], Model.DOAG, "no comparison with DOAGs.*allow no graph"),
    ],
)
def test_a_comparison_that_cannot_be_made_names_its_model(family, other, words):
    with pytest.raises(InputError, match=words):
        next(histograms.run_batches(histograms.compared_families(spec_of(family), other), 10, 1))
