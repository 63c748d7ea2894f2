from dataclasses import replace

import pytest

from randdag_gui import Dag, Family
from randdag_gui.graph.dag import relabelled
from randdag_gui.teaching.animations.catalogue import ANIMATIONS


def steps_without_seed(name, dag):
    return ANIMATIONS[name].frames(relabelled(dag, origin=None))


@pytest.mark.parametrize("model", ["doag", "edge-labelled"])
def test_a_graph_implies_the_choices_that_the_recursive_method_made(model):
    for dag in Family(model, 7, 11, 2).samples(10, seed=1, method="recursive"):
        assert steps_without_seed("recursive", dag)[1:-1] == ANIMATIONS["recursive"].frames(dag)[1:-1]


def test_a_labelled_graph_is_shown_one_way_with_its_own_degrees():
    dag = Family("labelled", 7, 11).sample(1)
    frames = steps_without_seed("recursive", dag)
    assert "one way" in frames[0].sentence
    for frame in frames[1:7]:
        (drawn,) = (bar for bar in frame.bars if bar.drawn)
        assert drawn.values[0] == len(dag.successors(frame.lit_row))


def test_a_doag_implies_the_attempt_that_passed():
    for dag in Family("doag", 5).samples(20, seed=1, method="rejection"):
        implied = [replace(frame, tally="") for frame in steps_without_seed("rejection", dag)[1:-1]]
        real = [replace(frame, tally="") for frame in ANIMATIONS["rejection"].frames(dag)[:-1]]
        assert implied == real[-len(implied) :]


def test_the_copies_of_a_vertex_with_no_name_show_its_number():
    dag = Dag([[1, 2], [3], [3], []], names=["top", "", "", ""])
    assert ANIMATIONS["folding"].frames(dag)[0].stage.dag.names == ("top", "2", "3", "4", "4")
