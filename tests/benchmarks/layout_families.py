"""The graphs on which layouts are compared: uniform samples, and graphs shaped like real ones."""

import functools
import random

from randdag_gui import Dag, Family

SEEDS = (101, 102, 103)
SIZES = (40, 90, 150)
"""The number of vertices of a shaped graph, for each seed."""

UNIFORM = {
    "DOAG 12/20, one source": Family("doag", 12, 20, 1),
    "DOAG 30/45, one source": Family("doag", 30, 45, 1),
    "DOAG 30/60": Family("doag", 30, 60),
    "DOAG 60/90, one source": Family("doag", 60, 90, 1),
    "DOAG 100/99, one source: plane trees": Family("doag", 100, 99, 1),
    "DOAG 100/200, one source": Family("doag", 100, 200, 1),
    "DOAG 300/400, one source, out-degree ≤ 3": Family("doag", 300, 400, 1, degrees="0-3"),
    "labelled 60/90": Family("labelled", 60, 90),
    "labelled 150/200": Family("labelled", 150, 200),
}


def _pipeline(n, rng):
    """Stages of two to eight tasks. Each needs the stage before, and one in four an earlier stage too."""
    stages, edges = [range(rng.randint(1, 3))], []
    while (first := stages[-1].stop) < n:
        stage = range(first, min(n, first + rng.randint(2, 8)))
        for task in stage:
            needs = rng.sample(stages[-1], min(len(stages[-1]), rng.choice((1, 1, 2, 3))))
            if len(stages) > 1 and rng.random() < 0.25:
                needs.append(rng.choice(rng.choice(stages[-5:-1])))
            edges += [(need, task) for need in needs]
        stages.append(stage)
    return edges


def _series_parallel(n, rng):
    """Each new vertex splits an edge, or makes a path beside it. The order of the edges stays planar."""
    edges = [(0, 1)]
    for vertex in range(2, n):
        place = rng.randrange(len(edges))
        tail, head = edges[place]
        edges[place : place + (rng.random() < 0.6)] = [(tail, vertex), (vertex, head)]
    return edges


def _wide_and_shallow(n, rng):
    """Three rows. A vertex has one to three parents, mostly from the same part of the row above."""
    rows, edges = [range(n // 4), range(n // 4, 2 * n // 3), range(2 * n // 3, n)], []
    for above, below in (rows[:2], rows[1:]):
        for place, vertex in enumerate(below):
            middle = place * len(above) // len(below)
            near = above[max(0, middle - 2) : middle + 3]
            parents = {rng.choice(near if rng.random() < 0.85 else above) for _ in range(rng.randint(1, 3))}
            edges += [(parent, vertex) for parent in sorted(parents)]
    return edges


def _many_components(n, rng):
    """Components of up to 16 vertices, of which some are a lone vertex."""
    first, edges = 0, []
    while first < n:
        end = min(n, first + rng.choice((1, 2, 4, 7, 10, 13, 16)))
        for vertex in range(first + 1, end):
            parents = {rng.randrange(first, vertex) for _ in range(rng.randint(1, 3))}
            edges += [(parent, vertex) for parent in sorted(parents)]
        first = end
    return edges


SHAPES = {
    "pipelines": _pipeline,
    "series-parallel": _series_parallel,
    "wide and shallow": _wide_and_shallow,
    "many components": _many_components,
}


def _shaped(shape, model, n, seed):
    """The numbers are shuffled, so that they give no layout a hint. A DOAG's sources follow them."""
    rng = random.Random(seed)
    edges, numbers = shape(n, rng), rng.sample(range(n), n)
    successors = [[] for _ in range(n)]
    for tail, head in edges:
        successors[numbers[tail]].append(numbers[head])
    return Dag(successors, model=model)


@functools.cache
def families():
    """Three graphs for each title."""
    graphs = {title: [family.sample(seed) for seed in SEEDS] for title, family in UNIFORM.items()}
    for title, shape in SHAPES.items():
        for model, name in (("doag", "DOAG"), ("labelled", "labelled")):
            graphs[f"{title}, {name}"] = [
                _shaped(shape, model, n, seed) for n, seed in zip(SIZES, SEEDS, strict=True)
            ]
    return graphs
