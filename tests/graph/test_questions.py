"""The facts and the parts of a graph, against NetworkX."""

import itertools

import networkx as nx
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from randdag_gui import Dag, Family
from randdag_gui.base.errors import InputError
from randdag_gui.cli.facts import facts
from randdag_gui.graph.measures import tails_of
from randdag_gui.graph.models import Model
from randdag_gui.graph.questions import Question, facts_of
from randdag_gui.graph.reach import ancestors, descendants, parents, paths_between, subgraph


@st.composite
def dags(draw):
    n, model = draw(st.integers(1, 40)), draw(st.sampled_from(Model))
    random, density = draw(st.randoms(use_true_random=True)), draw(st.sampled_from([0.03, 0.1, 0.25, 0.9]))
    edges = [
        pair for pair in itertools.combinations(random.sample(range(n), n), 2) if random.random() < density
    ]
    random.shuffle(edges)
    labels = [[label for label, edge in enumerate(edges, 1) if edge[0] == tail] for tail in range(n)]
    rows = [[edges[label - 1][1] for label in row] for row in labels]
    return Dag(rows, model=model, edge_labels=labels if model.labels_edges else None)


def pairs(dag, edges):
    return set(zip(tails_of(dag, edges).tolist(), dag.targets[edges].tolist(), strict=True))


def check_subgraph(dag, part):
    graph, piece = nx.DiGraph(dag.to_networkx()), subgraph(dag, part)
    kept = set(graph.subgraph(part.vertices.tolist()).edges) if part.edges is None else pairs(dag, part.edges)
    old = [int(name) - 1 for name in piece.names]
    assert sorted(old) == part.vertices.tolist()
    for new, tail in enumerate(old):
        heads = [head for head in dag.successors(tail) if (tail, head) in kept]
        assert [old[head] for head in piece.successors(new)] == heads
    assert Dag.from_networkx(piece.to_networkx(), piece.model).targets.tolist() == piece.targets.tolist()
    if dag.model.labels_edges:
        by_label = sorted(piece.to_networkx().edges(data="label"), key=lambda edge: edge[2])
        assert [label for *_, label in by_label] == list(range(1, len(kept) + 1))
        assert [(old[a], old[b]) for a, b, _ in by_label] == sorted(
            kept, key=lambda e: graph.edges[e]["label"]
        )


@settings(max_examples=80, deadline=None, derandomize=True)
@given(dags())
def test_the_facts_and_their_witnesses_agree_with_networkx(dag):
    graph, found = nx.DiGraph(dag.to_networkx()), {fact.question: fact for fact in facts_of(dag, 10)}
    assert list(found) == list(Question)
    shown = {question: [p.vertices.tolist() for p in fact.witnesses] for question, fact in found.items()}
    for question, degrees in ((Question.SOURCES, graph.in_degree), (Question.SINKS, graph.out_degree)):
        assert shown[question] == [[vertex for vertex in range(dag.n) if not degrees[vertex]]]
        assert found[question].value == len(shown[question][0])
    assert sorted(shown[Question.COMPONENTS]) == sorted(map(sorted, nx.weakly_connected_components(graph)))
    assert found[Question.COMPONENTS].value == nx.number_weakly_connected_components(graph)

    _, length, (path,) = found[Question.LONGEST_PATH]
    steps = nx.DiGraph(list(pairs(dag, path.edges)))
    assert length == nx.dag_longest_path_length(graph) == nx.dag_longest_path_length(steps)
    assert length == len(path.edges) == len(path.vertices) - 1

    implied = set(graph.edges) - set(nx.transitive_reduction(graph).edges)
    assert found[Question.IMPLIED_EDGES].value == len(implied)
    assert [pairs(dag, p.edges) for p in found[Question.IMPLIED_EDGES].witnesses] == (
        [implied] if implied else []
    )

    closure, (antichain,) = nx.transitive_closure_dag(graph), shown[Question.WIDTH]
    split = nx.Graph((tail, ~head) for tail, head in closure.edges)
    matching = nx.bipartite.maximum_matching(split, [vertex for vertex in split if vertex >= 0])
    assert found[Question.WIDTH].value == len(antichain) == dag.n - len(matching) // 2
    assert not closure.subgraph(antichain).edges
    for part in (path, *found[Question.IMPLIED_EDGES].witnesses):
        check_subgraph(dag, part)


@settings(max_examples=80, deadline=None, derandomize=True)
@given(dags(), st.integers(0, 999), st.integers(0, 999))
def test_what_a_vertex_reaches_agrees_with_networkx(dag, a, b):
    graph, a, b = nx.DiGraph(dag.to_networkx()), a % dag.n, b % dag.n
    under, over = ({v: walk(graph, v) | {v} for v in (a, b)} for walk in (nx.descendants, nx.ancestors))
    assert parents(dag, a).tolist() == sorted(graph.predecessors(a))
    assert descendants(dag, a).vertices.tolist() == sorted(under[a])
    assert ancestors(dag, a).vertices.tolist() == sorted(over[a])
    check_subgraph(dag, descendants(dag, a))
    check_subgraph(dag, ancestors(dag, a))
    between = under[a] & over[b] | under[b] & over[a]
    if len(between) > 1:
        assert paths_between(dag, a, b).vertices.tolist() == sorted(between)
    else:
        with pytest.raises(InputError, match=r"no path between|two different vertices"):
            paths_between(dag, a, b)


def test_info_gives_the_components_the_width_and_the_implied_edges():
    assert "components: 2\nwidth: 3\nimplied edges: 1\n" in facts(Dag([[1, 2, 3], [2], [], [], []]))


def test_a_fact_that_is_too_costly_is_not_tried():
    untried = [f.question for f in facts_of(Family("doag", 12, 20).sample(1), 1e-9) if f.value is None]
    assert untried == [Question.IMPLIED_EDGES, Question.WIDTH]
