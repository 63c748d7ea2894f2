"""From the numbers of all graphs to those of the connected ones.

A graph is a set of components. Split off one of them: the one with vertex 1 in a labelled DAG, and the
one with the first source in a DOAG, whose components interleave their sources and nothing else. So

    C(n, k) = D(n, k) − Σ_{a < n} ways · C(a, c) · D(n − a, k − c),

with C(n − 1, a − 1) or C(k − 1, c − 1) ways, as polynomials in the edges. Unlabelled DAGs take the inverse
Euler transform (Robinson, equation 27), which has the same shape.
"""

import math
from collections import defaultdict
from collections.abc import Callable

from randdag_gui.base.progress import checkpoint
from randdag_gui.counting.exact.polynomials import Polynomials
from randdag_gui.graph.models import Model, PerModel

Census = list[dict[int, list[int]]]
"""The numbers of graphs, indexed by vertices, sources and edges: [n][k][m]."""

_WAYS: PerModel[Callable[[int, int, int, int], int]] = PerModel(
    "the ways to split off a component",
    {
        Model.DOAG: lambda n, a, k, c: math.comb(k - 1, c - 1),
        Model.MULTI_DOAG: lambda n, a, k, c: math.comb(k - 1, c - 1),
        Model.LABELLED: lambda n, a, k, c: math.comb(n - 1, a - 1),
        Model.UNLABELLED: lambda n, a, k, c: 1,
    },
)
"""For a component with a of the n vertices and c of the k sources. Edge-labelled DAGs need no entry:
`census` derives their numbers from the labelled ones."""


def connected_part(graphs: Census, model: Model, most_edges: int | None) -> Census:
    ways, euler_transform = _WAYS[model], not model.numbers_vertices
    largest = max(count for row in graphs for counts in row.values() for count in counts)
    ring = Polynomials(most_edges, largest * len(graphs))
    whole = [{k: ring.pack(counts) for k, counts in row.items()} for row in graphs]
    parts: list[dict[int, int]] = [{}]
    for n in range(1, len(graphs)):
        part = defaultdict(int, {k: total * (n if euler_transform else 1) for k, total in whole[n].items()})
        for a in range(1, n):
            for c, component in parts[a].items():
                checkpoint("Counting the connected graphs", (n / len(graphs)) ** 4)
                for others, rest in whole[n - a].items():
                    part[c + others] -= ways(n, a, c + others, c) * component * rest
        parts.append({k: ring.cut(total) for k, total in part.items()})
    rows = [{k: ring.coefficients(total) for k, total in part.items()} for part in parts]
    return _without_repeats(rows) if euler_transform else rows


def _without_repeats(rows: Census) -> Census:
    """Row n holds Σ_{d | n} d·C_d, each component taken n/d times over. Solve for C, in place."""
    for n, row in enumerate(rows):
        for k, counts in row.items():
            checkpoint()
            row[k] = counts = [count // n for count in counts]
            for times in range(2, (len(rows) - 1) // n + 1):
                target = rows[n * times][k * times]
                for m in range((len(target) - 1) // times + 1):
                    target[m * times] -= n * counts[m]
    return rows
