import copy
import itertools
import pickle

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from randdag_gui import Dag, Family, InputError
from randdag_gui.graph.decomposition import removals
from randdag_gui.graph.staircase import Staircase
from randdag_gui.graph.theorem3 import Condition, first_fault


def test_the_decomposition_queues_new_sources_in_edge_order():
    dag = Dag([[4, 3, 2], [2, 5], [5], [], [5], []], sources=[1, 0], names="abcdef")
    assert dag.names == tuple("baedcf")
    steps = list(removals(dag.offsets, dag.targets, dag.sources))
    assert steps == [(0, []), (1, [2, 3, 4]), (2, []), (3, []), (4, [5]), (5, [])]
    assert Staircase.of(dag).lowest.tolist() == [0, 0, 2, 2, 2, 5]


@given(st.integers(0, 10**6), st.permutations(range(9)), st.integers(0, 36))
def test_a_renamed_doag_is_equal_and_its_matrix_reads_back(seed, renaming, m):
    dag = Family("doag", 9, m).sample(seed)
    successors = [[renaming[child] for child in dag.successors(renaming.index(v))] for v in range(9)]
    renamed = Dag(successors, [renaming[source] for source in dag.sources])
    assert renamed == dag == Dag.from_matrix(dag.matrix())
    assert hash(renamed) == hash(dag)


@given(st.sampled_from(["doag", "labelled", "edge-labelled"]), st.integers(0, 10**6), st.integers(0, 45))
def test_the_staircase_runs_under_the_lowest_entries_and_never_rises(model, seed, m):
    dag = Family(model, 10, m).sample(seed)
    staircase = Staircase.of(dag)
    matrix = dag.matrix()[np.ix_(staircase.order, staircase.order)]
    assert not np.tril(matrix).any()
    lowest = [max((i + 1 for i in range(10) if matrix[i, j]), default=0) for j in range(10)]
    assert staircase.lowest.tolist() == lowest == sorted(lowest)


def test_theorem_3_accepts_exactly_the_matrices_of_doags():
    valid = 0
    for cells in itertools.product(range(4), repeat=6):
        matrix = np.zeros((4, 4), int)
        matrix[np.triu_indices(4, 1)] = cells
        if first_fault(matrix) is None:
            valid += 1
            assert np.array_equal(Dag.from_matrix(matrix).matrix(), matrix)
    assert valid == 95


@pytest.mark.parametrize(
    ("matrix", "condition", "cells"),
    [
        ([[0, 2, 1], [0, 0, 0], [0, 0, 0]], Condition.INCREASING, ((0, 1), (0, 2))),
        ([[0, 1, 0], [0, 0, 0], [0, 0, 0]], Condition.STAIRCASE, ((0, 1), (0, 2))),
        ([[0, 1, 1], [0, 0, 1], [0, 0, 0]], Condition.VARIATION, ((0, 1), (0, 2))),
        ([[0, 1, 3], [0, 0, 1], [0, 0, 0]], Condition.VARIATION, ((0, 2),)),
        ([[0, -1], [0, 0]], Condition.VARIATION, ((0, 1),)),
        ([[0, 0], [1, 0]], Condition.TRIANGULAR, ((1, 0),)),
    ],
)
def test_a_fault_names_its_condition_and_its_cells(matrix, condition, cells):
    fault = first_fault(np.array(matrix))
    assert (fault.condition, fault.cells) == (condition, cells)
    with pytest.raises(InputError, match=rf"\({cells[0][0] + 1}, {cells[0][1] + 1}\)"):
        Dag.from_matrix(matrix)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"successors": [[1], [2], [3], [1]]}, "cycle: 2 -> 3 -> 4 -> 2"),
        ({"successors": [[0]]}, "cycle: 1 -> 1"),
        ({"successors": [[1, 1], []]}, "1 -> 2 is repeated"),
        ({"successors": [[2], []]}, "does not exist"),
        ({"successors": [[0.5], []]}, "whole numbers"),
        ({"successors": [[1], []], "sources": [1]}, "sources must be"),
        ({"successors": [[1], []], "names": ["a"]}, "one name"),
        ({"successors": [[1], []], "model": "edge-labelled", "edge_labels": [[2], []]}, "1 to 1"),
        ({"successors": [[1], []], "model": "edge-labelled"}, "labels are needed"),
    ],
)
def test_a_bad_graph_is_refused_with_its_cause(arguments, message):
    with pytest.raises(InputError, match=message):
        Dag(**arguments)


def test_a_graph_is_immutable_and_survives_pickling():
    dag = Family("edge-labelled", 6, 8).sample(1)
    with pytest.raises(ValueError, match="read-only"):
        dag.targets[0] = 1
    with pytest.raises(AttributeError):
        dag.n = 3
    twin = pickle.loads(pickle.dumps(dag))
    assert twin == dag == copy.deepcopy(dag)
    assert twin.origin == dag.origin
