"""The recursive method, step by step, from the sampler's own choices or from those that a graph implies."""

import re
from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction
from typing import cast

from randdag_gui.base.errors import LimitError
from randdag_gui.base.streams import sample_key
from randdag_gui.base.words import counted, short_form
from randdag_gui.counting.spec import Spec
from randdag_gui.counting.table import SourceDegrees, State, Table
from randdag_gui.drawing.placing.shapes import label_of
from randdag_gui.family.family import origin_spec, spec_like
from randdag_gui.family.reversal import reversed_dag
from randdag_gui.family.samplers import plain_sampler
from randdag_gui.graph.dag import Dag
from randdag_gui.graph.decomposition import removals
from randdag_gui.graph.measures import summary
from randdag_gui.graph.staircase import Staircase
from randdag_gui.sampling.recursive import RecursiveSampler
from randdag_gui.teaching.frames import Bar, Frame, places, whole_frame

MOST_EDGES_WITH_REPEATS = 150
"""Where edges may repeat, the number of vertices does not limit the table or the bars."""


def _chance(probability: Fraction) -> str:
    return str(probability) if probability.denominator < 10**6 else f"{float(probability):.3g}"


def _path_to(dag: Dag, table: Table) -> tuple[list[tuple[State, SourceDegrees]], list[int]]:
    """The choices that lead to this graph, and the vertex of each step: they are its decomposition."""
    steps, inner_vertices = list(removals(dag.offsets, dag.targets, dag.sources)), dag.n - len(dag.sources)
    path, state = [], State(dag.n, inner_vertices, dag.m - inner_vertices)
    for vertex, uncovered in steps[:-1]:
        degree = len(dag.successors(vertex))
        choice = next(
            c for c in table.choices(state) if (c.degree, c.inner) == (degree, degree - len(uncovered))
        )
        path.append((state, choice))
        state = choice.rest
    return path, [step.vertex for step in steps]


def frames(dag: Dag) -> Iterator[Frame]:
    """How the recursive method draws this graph: first the degrees, then the edges.

    A sample is replayed from its seed. Any other graph is drawn among those with its n, m and k.
    """
    if dag.model.repeats_edges and dag.m > MOST_EDGES_WITH_REPEATS:
        raise LimitError(
            f"The recursive method is played on {dag.model.noun}s with up to {MOST_EDGES_WITH_REPEATS} "
            f"edges, not {dag.m:,}."
        )
    spec = origin_spec(dag.origin) if dag.origin else spec_like(dag)
    if not spec.reverses_edges:
        return _frames(dag, spec)
    return (_turned_round(frame, dag, spec) for frame in _frames(reversed_dag(dag), spec))


def _turned_round(frame: Frame, dag: Dag, spec: Spec) -> Frame:
    """A frame of the reversed graph, told of the graph itself: each vertex chooses its parents."""
    arrived = set(frame.rows_of)
    return replace(
        frame,
        sentence=spec.worded(re.sub(r"(edges?|\d) to (?=inner|the last)", r"\1 from ", frame.sentence)),
        rows_of=[vertex for vertex in frame.rows_of if arrived.issuperset(dag.successors(vertex))],
        staircase=Staircase.of(dag).lowest.tolist() if frame.staircase and arrived else (),
        lit_row=None,
        lit_head=frame.lit_row,
        bars_title=spec.worded(frame.bars_title.replace("edges to", "edges from")),
        tally=spec.worded(frame.tally),
    )


def _arrival_with_repeats(name: str, drawn: SourceDegrees, compacted: bool) -> str:
    """With repeats, a vertex draws its whole list of children at once."""
    if uncovered := drawn.degree - drawn.inner:
        reached = "the last source" if uncovered == 1 else f"the last {uncovered} sources"
        lists = f"that cover {reached} and no other"
    else:
        lists = "of inner vertices that no other vertex has" if compacted else "of inner vertices"
    edges = counted(drawn.degree, "edge")
    return f"Vertex {name} arrives with {edges}, chosen uniformly among the lists {lists}."


def _frames(dag: Dag, spec: Spec) -> Iterator[Frame]:
    origin = dag.origin
    sampler = cast(RecursiveSampler, plain_sampler(spec, RecursiveSampler))
    table = sampler.table
    if origin:
        key = sample_key(origin.seed, origin.index)
        path, vertices = list(sampler.path(key)), sampler.vertex_numbers(key, dag.n)
    else:
        path, vertices = _path_to(dag, table)
    k, whole = len(dag.sources), Staircase.of(dag).lowest.tolist()
    # A labelled DAG's matrix has its own order of rows, so its staircase is known only at the end.
    order_is_known = dag.model.orders_sources
    repeats = dag.model.repeats_edges

    def second_number(choice: SourceDegrees) -> int:
        """A repeated edge may go to a vertex that is uncovered, so `inner` would mislead there."""
        return choice.degree - choice.inner if repeats else choice.inner

    start = _start(sampler, path[0][0] if path else State(1, 0, 0), whole[:k])
    if not origin:
        # A labelled DAG comes from each way to order its sources and edges.
        way = "how" if order_is_known else "one way in which"
        opening = f"This is {way} the method would draw this graph, among those with {summary(dag)}."
        start = replace(start, sentence=f"{opening.replace(' ·', ',')} {start.sentence}")
    yield start
    for step, (state, drawn) in enumerate(path):
        total = int(table.weight(state))
        bars = [
            Bar(f"{c.degree},{second_number(c)}", Fraction(int(c.weight), total), c == drawn)
            for c in table.choices(state)
        ]
        if repeats:
            detail = f"uncovering {counted(second_number(drawn), 'vertex')}"
        else:
            detail = f"with {counted(drawn.inner, 'edge')} to inner vertices"
        sentence = (
            f"Vertex {label_of(dag, vertices[step])} draws out-degree {drawn.degree}, {detail}: probability "
            f"{_chance(Fraction(int(drawn.weight), total))}, the share of the graphs that go on this way."
        )
        yield Frame(
            sentence,
            vertices[: step + 1],
            staircase=whole[: dag.n - drawn.rest.t] if order_is_known else (),
            lit=[vertices[step]],
            lit_row=vertices[step],
            bars=bars,
            bars_title=f"out-degree, {'vertices uncovered' if repeats else 'edges to inner vertices'}",
            tally=f"{counted(state.n, 'vertex')} to go, with {counted(state.n - state.t, 'source')}",
        )
    for step in reversed(range(dag.n)):
        name, grown = label_of(dag, vertices[step]), vertices[step:]
        if step == dag.n - 1:
            sentence = f"The degrees are settled, and the graph now grows from its last vertex, {name}."
            sources = 1
        else:
            state, (degree, inner, *_) = path[step]
            sources = state.n - state.t
            if degree and repeats:
                sentence = _arrival_with_repeats(name, path[step][1], spec.compacted)
            elif degree:
                sentence = (
                    f"Vertex {name} arrives with {counted(degree - inner, 'edge')} to the last sources and "
                    f"{inner} to inner vertices chosen uniformly."
                )
            else:
                sentence = f"Vertex {name} arrives with no edge."
        badges = places(grown[:sources]) if order_is_known else {}
        yield Frame(
            sentence,
            grown,
            grown,
            grown,
            staircase=whole if order_is_known else (),
            badges=badges,
            lit=grown[:1],
            lit_row=grown[0],
        )
    noun, members = "sample" if origin else "graph", counted(table.count(), "graph")
    yield whole_frame(dag, whole, f"This is the {noun}, as likely as any of the family's {members}.")


def _start(sampler: RecursiveSampler, drawn: State, staircase: list[int]) -> Frame:
    """The first frame, in which any of n, m and k that the family leaves free are drawn."""
    spec, starts = sampler.spec, list(sampler.table.starts())
    total = int(sum(graphs for _, graphs in starts))
    free = (spec.n is None, spec.m is None and spec.tracks_edges, spec.k is None)
    names = [name for name, is_free in zip(("vertices", "edges", "sources"), free, strict=True) if is_free]

    def values(state: State) -> list[str]:
        every = (state.n, state.t + state.excess, state.n - state.t)
        return [str(value) for value, is_free in zip(every, free, strict=True) if is_free]

    if not names:
        return Frame(
            f"The table has counted all {short_form(total)} graphs, and will guide each choice.",
            staircase=staircase,
        )
    bars = [
        Bar(",".join(values(state)), Fraction(int(graphs), total), state == drawn) for state, graphs in starts
    ]
    result = " and ".join(
        f"the number of {name}, {value}," for name, value in zip(names, values(drawn), strict=True)
    )
    sentence = f"First {result} {'is' if len(names) == 1 else 'are'} drawn in proportion to the counts."
    return Frame(sentence, staircase=staircase, bars=bars, bars_title=", ".join(names))
