import itertools
import math
from collections import Counter

import networkx as nx
import pytest
from brute_force import all_graphs

from randdag_gui import Dag, Family
from randdag_gui.graph import conversion, edits
from randdag_gui.graph.isomorphism import automorphism_count
from randdag_gui.graph.measures import vertex_name
from randdag_gui.graph.models import Model


def rows(dag):
    return [dag.successors(vertex) for vertex in range(dag.n)]


def convert(dag, model):
    return conversion.converted(dag, Model(model), rows(dag), dag.sources)


def every_graph(model, n):
    for graph in all_graphs(model, n):
        if model in ("labelled", "unlabelled"):
            yield Dag([[v for u, v in graph.name[1] if u == tail] for tail in range(n)], model=model)
        else:
            labels = [labels for _, labels in graph.name] if model == "edge-labelled" else None
            yield Dag([children for children, _ in graph.name], model=model, edge_labels=labels)


@pytest.mark.parametrize("model", [model for model in Model if not model.repeats_edges])
def test_the_graphs_of_each_shape_are_counted_as_by_brute_force(model):
    shapes = Counter(convert(dag, "unlabelled").dag for dag in every_graph(model, 4))
    assert len(shapes) == 31
    for shape, graphs in shapes.items():
        assert conversion.graphs_of_shape(shape, model, automorphism_count(rows(shape))) == graphs


def test_the_edge_labellings_of_each_doag_are_counted_as_by_brute_force():
    doags = Counter(convert(dag, "doag").dag for dag in every_graph("edge-labelled", 4))
    assert len(doags) == 95
    assert all(conversion.edge_labellings(dag) == graphs for dag, graphs in doags.items())


def test_automorphisms_agree_with_networkx_and_costly_ones_are_not_guessed():
    cycles = [[5, 6], [5, 6], [7, 8], [8, 9], [9, 7], [], [], [], [], []]
    samples = [rows(dag) for m in (4, 6, 9) for dag in Family("unlabelled", 8, m).samples(25, seed=m)]
    for successors in [cycles, *samples]:
        graph = nx.DiGraph(dict(enumerate(map(list, successors))))
        matches = nx.isomorphism.DiGraphMatcher(graph, graph).isomorphisms_iter()
        assert automorphism_count(successors) == sum(1 for _ in matches)
    assert automorphism_count([[]] * 500) == math.factorial(500)
    pairs = Dag([[v + 1] if v % 2 == 0 else [] for v in range(1000)])
    assert conversion.account(pairs, Model.UNLABELLED) == "Now an unlabelled DAG: orders forgotten."


@pytest.mark.parametrize(("old", "new"), list(itertools.permutations(Model, 2)))
def test_a_conversion_keeps_edges_and_names(old, new):
    dag = edits.rename(Family(old, 7, 10).sample(3), 4, "x").dag
    after, numbers = convert(dag, new)
    assert after.model is new
    assert after.names[numbers[4]] == "x"
    for tail in range(7):
        expected, found = [numbers[v] for v in dag.successors(tail)], list(after.successors(numbers[tail]))
        expected = expected if new.repeats_edges else list(dict.fromkeys(expected))
        assert found == (expected if new.orders_sources else sorted(expected))


def test_no_two_vertices_come_to_show_the_same_text():
    dag = edits.add_vertex(edits.rename(Dag([[1], []]), 1, "x").dag, 0, place=0).dag
    assert [vertex_name(dag, vertex) for vertex in range(3)] == ["1", "2", "x"]
    assert edits.rename(dag, 2, "").dag.names is None
    for name in ("x", "2"):
        with pytest.raises(ValueError, match=name):
            edits.rename(dag, 0, name)
    assert edits.add_vertex(Dag([[1], []], names=["3", "7"]), 1).dag.names == ("3", "7", "new 1")
