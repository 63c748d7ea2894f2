"""The facts of one graph, each with the part of it that bears it out."""

from collections.abc import Iterator, Sequence
from enum import StrEnum
from typing import NamedTuple

import numpy as np

from randdag_gui.base.arrays import Array
from randdag_gui.base.progress import checkpoint
from randdag_gui.graph.closure import Closure, closure_fits
from randdag_gui.graph.dag import Dag
from randdag_gui.graph.measures import components, find_edge, out_degrees, repeated_edges
from randdag_gui.graph.part import Part
from randdag_gui.graph.reach import rows_in_turn
from randdag_gui.graph.staircase import Staircase

TOO_COSTLY = "too costly"
_MATCHING_STEPS_PER_VERTEX = 20


class Question(StrEnum):
    """What can be asked of any graph, from the cheapest to the costliest."""

    SOURCES = "sources"
    SINKS = "sinks"
    COMPONENTS = "components"
    LONGEST_PATH = "longest path"
    IMPLIED_EDGES = "implied edges"
    WIDTH = "width"


class Fact(NamedTuple):
    """The answer to a question."""

    question: Question
    value: int | None
    """None if it is too costly to work out."""
    witnesses: Sequence[Part] = ()
    """One part, or one for each component; none if there is nothing to show."""


def facts_of(dag: Dag, seconds: float) -> Iterator[Fact]:
    """Each question's answer in turn. One that the sizes say may take longer than `seconds` is not tried.

    The first four only read the edges a few times, and are always answered.
    """
    yield _vertices(Question.SOURCES, "the sources", np.array(dag.sources, np.int64))
    yield _vertices(Question.SINKS, "the sinks", np.flatnonzero(out_degrees(dag) == 0))
    yield _components(dag)
    staircase = Staircase.of(dag)
    yield _longest_path(dag, staircase)
    step = 4e-7 + 1.2e-10 * dag.n  # seconds for a few operations on sets of n bits
    closing = (dag.m + 4 * dag.n) * step
    if closing > seconds or not closure_fits(dag):
        yield from (Fact(Question.IMPLIED_EDGES, None), Fact(Question.WIDTH, None))
        return
    closure = Closure(dag, staircase.order)
    yield _implied_edges(dag, closure.implied_edges)
    if closing + _MATCHING_STEPS_PER_VERTEX * dag.n * step > seconds:
        yield Fact(Question.WIDTH, None)
    else:
        yield _vertices(Question.WIDTH, "a largest antichain", closure.largest_antichain())


def _vertices(question: Question, title: str, vertices: Array) -> Fact:
    return Fact(question, len(vertices), [Part(title, vertices)] if len(vertices) else [])


def _components(dag: Dag) -> Fact:
    pieces, parts = sorted(components(dag), key=len, reverse=True), []
    for number, piece in enumerate(pieces, 1):
        checkpoint()
        parts.append(Part(f"component {number:,} of {len(pieces):,}", np.sort(piece)))
    return Fact(Question.COMPONENTS, len(parts), parts)


def _longest_path(dag: Dag, staircase: Staircase) -> Fact:
    """The last vertex to be removed is a deepest one, and each vertex's last parent is one level higher."""
    if not dag.n:
        return Fact(Question.LONGEST_PATH, 0)
    rows, edges = [dag.n - 1], []
    while parent := int(staircase.lowest[rows[-1]]):
        checkpoint()
        edges.append(find_edge(dag, staircase.order[parent - 1], staircase.order[rows[-1]]))
        rows.append(parent - 1)
    path = Part("a longest path", np.sort(staircase.order[rows]), np.sort(np.array(edges, np.int64)))
    return Fact(Question.LONGEST_PATH, len(edges), [path])


def _implied_edges(dag: Dag, edges: Array) -> Fact:
    """A repeat is implied by the first edge with its ends, so the others are the transitive reduction."""
    title = "the edges that longer paths imply"
    if len(repeats := repeated_edges(dag)):
        edges, title = np.union1d(edges, repeats), "the edges that longer paths or earlier edges imply"
    bounds = np.searchsorted(edges, dag.offsets)
    ends = np.diff(bounds) > 0
    for tail, start, children in rows_in_turn(dag, np.flatnonzero(ends)):
        ends[children[edges[bounds[tail] : bounds[tail + 1]] - start]] = True
    part = Part(title, np.flatnonzero(ends), edges)
    return Fact(Question.IMPLIED_EDGES, len(edges), [part] if len(edges) else [])
