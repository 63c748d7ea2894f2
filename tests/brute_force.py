"""Every small graph, by exhaustive search. It shares no code and no idea with the package.

A graph of an ordered model is named by a depth-first numbering, where the package uses a queue.
"""

import functools
import itertools
from typing import NamedTuple

from randdag_gui.graph.measures import rows_of


class Graph(NamedTuple):
    name: tuple
    m: int
    k: int
    degrees: tuple
    connected: bool


def _depth_first_name(successors, sources, labels=None):
    number = {}

    def visit(vertex):
        if vertex not in number:
            number[vertex] = len(number)
            for child in successors[vertex]:
                visit(child)

    for source in sources:
        visit(source)
    return tuple((tuple(number[c] for c in successors[v]), labels and tuple(labels[v])) for v in number)


def _edge_set(successors, renaming):
    return tuple(sorted((renaming[u], renaming[v]) for u, row in enumerate(successors) for v in row))


def _least_edge_set(successors):
    return len(successors), min(
        _edge_set(successors, p) for p in itertools.permutations(range(len(successors)))
    )


def name_of(dag):
    successors = [dag.successors(v) for v in range(dag.n)]
    if dag.model == "labelled":
        return dag.n, _edge_set(successors, range(dag.n))
    if dag.model == "unlabelled":
        return _least_edge_set(successors)
    labels = None if dag.edge_labels is None else rows_of(dag, dag.edge_labels)
    return _depth_first_name(successors, dag.sources, labels)


def _names(model, successors, sources):
    n, m = len(successors), sum(map(len, successors))
    if model == "labelled":
        yield from ((n, _edge_set(successors, p)) for p in itertools.permutations(range(n)))
    elif model == "unlabelled":
        yield _least_edge_set(successors)
    elif model == "doag":
        for ordered in itertools.product(*map(itertools.permutations, successors)):
            yield from (_depth_first_name(ordered, order) for order in itertools.permutations(sources))
    else:
        for labelling in map(iter, itertools.permutations(range(1, m + 1))):
            rows = [sorted((next(labelling), child) for child in row) for row in successors]
            ordered, labels = [[c for _, c in row] for row in rows], [[x for x, _ in row] for row in rows]
            yield from (
                _depth_first_name(ordered, order, labels) for order in itertools.permutations(sources)
            )


def _is_connected(n, edges):
    reached = {0}
    for _ in range(n):
        reached |= {end for edge in edges if reached & set(edge) for end in edge}
    return len(reached) == n


@functools.cache
def all_graphs(model, n):
    graphs = {}
    pairs = list(itertools.combinations(range(n), 2))
    for chosen in itertools.product((False, True), repeat=len(pairs)):
        edges = list(itertools.compress(pairs, chosen))
        successors = [[v for u, v in edges if u == tail] for tail in range(n)]
        sources = sorted(set(range(n)) - {v for _, v in edges})
        facts = (len(edges), len(sources), tuple(sorted(map(len, successors))), _is_connected(n, edges))
        graphs.update((name, Graph(name, *facts)) for name in _names(model, successors, sources))
    return list(graphs.values())


@functools.cache
def multigraphs(n, most_edges, longest):
    """The multi-DOAGs with at most so many edges, and no longer list of children than `longest`."""
    graphs = {}

    def rows_from(vertex, room):
        if vertex == n:
            yield ()
            return
        for length in range(min(room, longest) + 1):
            for row in itertools.product(range(vertex + 1, n), repeat=length):
                yield from ((row, *rest) for rest in rows_from(vertex + 1, room - length))

    for successors in rows_from(0, most_edges):
        edges = [(u, v) for u, row in enumerate(successors) for v in row]
        sources = set(range(n)) - {v for _, v in edges}
        facts = (len(edges), len(sources), tuple(sorted(map(len, successors))), _is_connected(n, edges))
        names = (_depth_first_name(successors, order) for order in itertools.permutations(sources))
        graphs.update((name, Graph(name, *facts)) for name in names)
    return list(graphs.values())


def _candidates(model, n, m, degrees):
    if model != "multi-doag":
        return all_graphs(model, n)
    longest = m if degrees is None else max(degrees)
    return multigraphs(n, n * longest if m is None else m, longest)


def members(model, n=None, m=None, k=None, degrees=None, connected=False, compacted=False):
    """The names of a family's graphs. `degrees` is a collection; without 0 in it, one sink is exempt."""
    if n is None:
        return [
            name
            for n in range(1, m + (k or 1) + 1)
            for name in members(model, n, m, k, degrees, connected, compacted)
        ]
    return [
        graph.name
        for graph in _candidates(model, n, m, degrees)
        if m in (None, graph.m)
        and k in (None, graph.k)
        and (degrees is None or all(degree in degrees for degree in graph.degrees[1:]))
        and (graph.connected or not connected)
        and (not compacted or len(set(graph.name)) == n)
    ]
