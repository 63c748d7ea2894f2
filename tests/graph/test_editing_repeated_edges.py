import networkx as nx
import numpy as np
import pytest

from randdag_gui import Dag, InputError
from randdag_gui.graph import conversion, edits, reach
from randdag_gui.graph.measures import edge_keys
from randdag_gui.graph.models import Model
from randdag_gui.graph.questions import Question, facts_of

DAG = Dag([[1, 2, 1, 2], [2], []], model="multi-doag", names="rab")


def children(dag):
    return "".join(dag.names[child] for child in dag.successors(dag.names.index("r")))


def test_an_edit_touches_one_of_the_repeats():
    assert children(edits.remove_edge(DAG, 0, 1, 0).dag) == "bab"
    assert children(edits.remove_edge(DAG, 0, 1, 1).dag) == "abb"
    assert children(edits.move_edge(DAG, 0, 1, 1, repeat=1).dag) == "abba"
    assert children(edits.set_rank(DAG, 0, 2, 1, repeat=1).dag) == "baba"
    assert children(edits.add_edge(DAG, 0, 1).dag) == "ababa"
    assert children(edits.remove_vertex(DAG, 1).dag) == "bb"
    with pytest.raises(InputError, match="at most 4"):
        edits.set_rank(DAG, 0, 2, 5)


@pytest.mark.parametrize("model", [model for model in Model if not model.repeats_edges])
def test_conversion_drops_the_repeats_and_says_so(model):
    simple = conversion.converted(DAG, model, [], []).dag
    assert children(simple) == "ab"
    assert "2 repeated edges dropped" in conversion.account(DAG, model)
    back = conversion.converted(simple, DAG.model, [simple.successors(v) for v in range(3)], [0]).dag
    assert back == Dag([[1, 2], [2], []], model="multi-doag")
    assert "may now be repeated" in conversion.account(simple, DAG.model)


def test_a_doag_offers_the_model_that_can_repeat_an_edge():
    with pytest.raises(InputError, match="Same graph as › Multi-DOAG"):
        edits.add_edge(Dag([[1], []]), 0, 1)


@pytest.mark.parametrize("seed", range(30))
def test_facts_and_parts_agree_with_networkx(seed):
    rng, n = np.random.default_rng(seed), 10
    rows = [rng.integers(v + 1, n, rng.choice([0, 1, 2, 3, 30])).tolist() for v in range(n - 1)]
    dag = Dag([*rows, []], model="multi-doag")
    keys = edge_keys(dag, np.arange(dag.m))
    graph = nx.MultiDiGraph()
    graph.add_nodes_from(range(n))
    graph.add_edges_from(keys)
    simple, facts = nx.DiGraph(graph), {fact.question: fact for fact in facts_of(dag, 10)}
    needed = {(*ends, 0) for ends in nx.transitive_reduction(simple).edges}
    implied = [keys[edge] for part in facts[Question.IMPLIED_EDGES].witnesses for edge in part.edges]
    assert implied == [key for key in keys if key not in needed]
    assert facts[Question.WIDTH].value == max(map(len, nx.antichains(simple)))
    assert facts[Question.LONGEST_PATH].value == nx.dag_longest_path_length(simple)
    assert facts[Question.COMPONENTS].value == nx.number_weakly_connected_components(graph)
    assert reach.parents(dag, n - 1).tolist() == sorted(graph.predecessors(n - 1))
    part = reach.subgraph(dag, reach.descendants(dag, 1))
    assert part.m == graph.subgraph({1, *nx.descendants(graph, 1)}).number_of_edges()
    assert part == Dag([part.successors(v) for v in range(part.n)], model="multi-doag")
