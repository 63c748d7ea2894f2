"""Our JSON: one graph a line, with vertices numbered from 1."""

import functools
import json
import operator
from collections.abc import Iterator
from typing import Any

from randdag_gui.base.arrays import Array
from randdag_gui.formats.export import GraphExport
from randdag_gui.graph.dag import Dag, shared_parts
from randdag_gui.graph.origin import Origin

FORMAT = 1
_PIECE = 10_000
"""About so many vertices and edges are written at a time."""

_last_origin: tuple[Origin, str, str] | None = None
"""With its text before and after the index, which is all that differs between the samples of a batch."""


def write(export: GraphExport) -> Iterator[str]:
    return chunks(export.dag, {})


def chunks(dag: Dag, extra: dict[str, Any]) -> Iterator[str]:
    """The graph as one line of JSON, in pieces, as it can have 10⁸ edges. `extra` holds further keys."""
    offsets, targets, labels, origin = shared_parts(dag)
    sources = [source + 1 for source in dag.sources]
    head = f'{{"format": {FORMAT}, "model": "{dag.model}", "sources": {sources}, "successors": ['
    rest = {"names": dag.names, "origin": origin, **extra}
    tail = "]"
    for key, value in rest.items():
        if value is not None:
            text = _origin_text(value) if isinstance(value, Origin) else json.dumps(value)
            tail += f', "{key}": {text}'
    between, bounds = '], "edge_labels": [', offsets.tolist()
    if len(bounds) + len(targets) < _PIECE:
        form = _form(bounds)
        more = "" if labels is None else between + form % tuple(labels.tolist())
        yield f"{head}{form % tuple([target + 1 for target in targets.tolist()])}{more}{tail}}}\n"
        return
    yield head
    yield from _rows(bounds, targets, 1)
    if labels is not None:
        yield between
        yield from _rows(bounds, labels, 0)
    yield tail + "}\n"


def _origin_text(origin: Origin) -> str:
    global _last_origin
    last = _last_origin
    if not (
        last
        and last[0].family is origin.family
        and last[0][1:4] == origin[1:4]
        and last[0].version == origin.version
    ):
        before, key, after = json.dumps(origin._replace(index=0).as_dict()).rpartition('"index": ')
        last = _last_origin = origin, before + key, after[1:]
    return f"{last[1]}{origin.index}{last[2]}"


@functools.lru_cache(256)
def _row_form(length: int) -> str:
    return f"[{', '.join(['%d'] * length)}]"


def _form(bounds: list[int]) -> str:
    """The rows between these bounds, with %d for each number."""
    return ", ".join(map(_row_form, map(operator.sub, bounds[1:], bounds)))


def _rows(bounds: list[int], values: Array, shift: int) -> Iterator[str]:
    n = len(bounds) - 1
    step = max(1, _PIECE // (len(values) // n + 1))
    for first in range(0, n, step):
        ends = bounds[first : first + step + 1]
        separator = ", " if first > 0 else ""
        yield separator + _form(ends) % tuple((values[ends[0] : ends[-1]] + shift).tolist())
