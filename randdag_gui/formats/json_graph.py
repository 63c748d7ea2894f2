"""Our JSON: one graph a line, with vertices numbered from 1."""

import itertools
import json
from collections.abc import Iterator
from typing import Any

from randdag_gui.base.arrays import Array
from randdag_gui.formats.export import GraphExport
from randdag_gui.graph.dag import Dag

FORMAT = 1


def write(export: GraphExport) -> Iterator[str]:
    return chunks(export.dag, {})


def chunks(dag: Dag, extra: dict[str, Any]) -> Iterator[str]:
    """The graph as one line of JSON, in pieces, as it can have 10⁸ edges. `extra` holds further keys."""
    head = {"format": FORMAT, "model": dag.model, "sources": [source + 1 for source in dag.sources]}
    yield json.dumps(head)[:-1]
    yield from _rows("successors", dag, dag.targets, 1)
    if dag.edge_labels is not None:
        yield from _rows("edge_labels", dag, dag.edge_labels, 0)
    rest = {"names": dag.names, "origin": dag.origin and dag.origin.as_dict(), **extra}
    text = json.dumps({key: value for key, value in rest.items() if value is not None})
    yield "}\n" if text == "{}" else f", {text[1:]}\n"


def _rows(key: str, dag: Dag, values: Array, shift: int) -> Iterator[str]:
    bounds = dag.offsets.tolist()
    step = max(1, 20_000 // max(1, dag.m // max(1, dag.n) * 2 + 1))
    yield f', "{key}": ['
    for first in range(0, dag.n, step):
        ends = bounds[first : first + step + 1]
        flat = (values[ends[0] : ends[-1]] + shift).tolist()
        rows = [flat[start - ends[0] : end - ends[0]] for start, end in itertools.pairwise(ends)]
        separator = ", " if first > 0 else ""
        yield separator + str(rows)[1:-1]
    yield "]"
