"""Checks a graph given by lists, and numbers it as its model demands."""

import itertools
import operator
from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

import numpy as np

from randdag_gui.base.arrays import Array, offsets_of, ranges
from randdag_gui.base.errors import InputError
from randdag_gui.base.phrases import quoted
from randdag_gui.base.progress import checkpoint
from randdag_gui.graph.decomposition import find_cycle, in_degrees, removals
from randdag_gui.graph.models import Model


class CycleError(InputError):
    """The edges that were given make a cycle."""

    cycle = ""
    """Its vertices, with arrows between them. Like any InputError, this one is made from its message."""


class NormalForm(NamedTuple):
    """The arrays of a checked graph, numbered so that equal graphs of a numbered model have equal arrays."""

    offsets: Array
    targets: Array
    edge_labels: Array | None
    order: Array
    """The caller's number of each vertex."""


def target_type(n: int) -> type:
    return np.uint16 if n <= 65535 else np.uint32


def _flatten(rows: Iterable[Iterable[Any]], what: str) -> tuple[Array, Array]:
    try:
        lists = [row if type(row) is list else list(row) for row in rows]
        checkpoint()
        flat = np.array(list(map(operator.index, itertools.chain.from_iterable(lists))), np.int64)
    except (TypeError, OverflowError):
        raise InputError(f"The {what} must be whole numbers of a usual size, in lists.") from None
    return offsets_of([len(row) for row in lists]), flat


def normal_form(
    model: Model,
    successors: Iterable[Iterable[int]],
    sources: Iterable[int] | None,
    edge_labels: Iterable[Iterable[int]] | None,
    names: Sequence[str] | None,
) -> NormalForm:
    offsets, targets = _flatten(successors, "successors")
    n, degrees = len(offsets) - 1, np.diff(offsets)
    if names is not None and (len(names) != n or not all(isinstance(name, str) for name in names)):
        raise InputError(f"There must be one name, a string, for each of the {n} vertices.")

    def name(vertex: int) -> str:
        return str(vertex + 1) if names is None else quoted(" ".join(names[vertex].split()), 100)[1:-1]

    tails = np.repeat(np.arange(n), degrees)
    outside = np.flatnonzero((targets < 0) | (targets >= n))
    if len(outside):
        raise InputError(f"Vertex {name(tails[outside[0]])} has an edge to a vertex that does not exist.")
    pairs = np.sort(tails * n + targets)
    repeated = pairs[1:][pairs[1:] == pairs[:-1]]
    if len(repeated) and not model.repeats_edges:
        raise InputError(f"The edge {name(repeated[0] // n)} -> {name(repeated[0] % n)} is repeated.")

    labels = _checked_labels(model, edge_labels, offsets)
    if labels is not None:
        by_label = np.lexsort((labels, tails))
        targets, labels = targets[by_label], labels[by_label]

    true_sources = np.flatnonzero(in_degrees(n, targets) == 0).tolist()
    order = np.array(
        [r.vertex for r in removals(offsets, targets, _checked_sources(sources, true_sources))], np.int64
    )
    if len(order) < n:
        stuck = np.ones(n, bool)
        stuck[order] = False
        cycle = [name(vertex) for vertex in find_cycle(offsets, targets, stuck)]
        shown = cycle if len(cycle) <= 40 else [*cycle[:20], "…", *cycle[-10:]]
        spelled = " -> ".join(shown)
        error = CycleError(f"The graph has a cycle: {spelled}.")
        error.cycle = spelled
        raise error

    if not model.orders_sources:
        return NormalForm(offsets, (pairs % max(n, 1)).astype(target_type(n)), None, np.arange(n))
    edges = ranges(offsets[order], degrees[order])
    targets = np.argsort(order)[targets[edges]].astype(target_type(n))
    return NormalForm(offsets_of(degrees[order]), targets, None if labels is None else labels[edges], order)


def _checked_sources(sources: Iterable[int] | None, true_sources: list[int]) -> list[int]:
    if sources is None:
        return true_sources
    given = _flatten([sources], "sources")[1].tolist()
    if sorted(given) != true_sources:
        raise InputError("The sources must be the vertices without an in-edge, each of them once.")
    return given


def _checked_labels(
    model: Model, edge_labels: Iterable[Iterable[int]] | None, offsets: Array
) -> Array | None:
    if (edge_labels is None) == model.labels_edges:
        raise InputError("Edge labels are needed in the edge-labelled model, and in no other.")
    if edge_labels is None:
        return None
    shape, labels = _flatten(edge_labels, "edge labels")
    if not np.array_equal(shape, offsets) or not np.array_equal(np.sort(labels), np.arange(len(labels)) + 1):
        raise InputError(f"The edge labels must be 1 to {offsets[-1]}, shaped like the successors.")
    return labels
