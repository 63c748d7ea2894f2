import pytest

from randdag_gui import Dag, InputError


@pytest.mark.parametrize("padding", [0, 10, 60])
def test_a_child_joins_the_queue_with_its_last_edge_at_any_out_degree(padding):
    dag = Dag([[1] * padding + [1, 2, 1], [], []], model="multi-doag", names="rab")
    assert dag.names == ("r", "b", "a")
    assert dag.successors(0) == (2,) * padding + (2, 1, 2)
    assert dag.matrix()[0].tolist() == [0, 1, padding + 2]


def test_no_other_model_takes_a_repeated_edge():
    with pytest.raises(InputError, match="repeated"):
        Dag([[1, 1], []])
