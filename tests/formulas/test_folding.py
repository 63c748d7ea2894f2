import itertools

import numpy as np
import pytest

from randdag_gui import Dag, Family
from randdag_gui.base.errors import LimitError
from randdag_gui.formulas.compaction import compact
from randdag_gui.teaching.animations.catalogue import ANIMATIONS

fold = ANIMATIONS["folding"].frames
GRAPHS = [
    compact("(a-b)*(a-b) + sqrt(a-b)/b").dag,
    *(Family("doag", 7, 10).sample(seed) for seed in range(12)),
]


def unfolded(dag, vertex):
    name = dag.names[vertex] if dag.names else str(vertex + 1)
    return (name, *(unfolded(dag, child) for child in dag.successors(vertex)))


@pytest.mark.parametrize("dag", GRAPHS)
def test_each_step_merges_two_equal_subtrees_and_keeps_the_rows(dag):
    *frames, last = fold(dag)
    assert last.stage is None
    assert frames[-1].stage.dag == dag
    tree = frames[0].stage
    assert tree.dag.m == tree.dag.n - len(dag.sources)
    for lit, merged in zip(frames[1::2], frames[2::2], strict=True):
        before, after = lit.stage.dag, merged.stage.dag
        roots = set(lit.lit).difference(itertools.chain(*map(before.successors, lit.lit)))
        one, other = (unfolded(before, root) for root in roots)
        assert one == other
        assert len(lit.lit) == 2 * len(merged.lit) == 2 * (before.n - after.n)
        assert [unfolded(after, root) for root in after.sources] == [
            unfolded(dag, root) for root in dag.sources
        ]
        moves = merged.stage.scene(False).centres - tree.scene(False).centres[merged.stage.first_numbers]
        assert np.abs(moves[:, 1]).max() < 1
        assert np.abs(moves[:, 0]).max() < 20


def test_too_large_a_tree_is_refused():
    with pytest.raises(LimitError, match="300 nodes"):
        fold(Dag([[vertex + 1] * 2 for vertex in range(100)] + [[]], model="multi-doag"))


@pytest.mark.parametrize("model", ["labelled", "edge-labelled", "unlabelled"])
def test_the_other_models_fold_too(model):
    dag = Family(model, 6, 8).sample(1)
    stage = fold(dag)[-2].stage
    assert [(scene.dag.n, scene.dag.m) for scene in map(stage.scene, (False, True))] == [(6, 8)] * 2
