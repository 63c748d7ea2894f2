"""The recursive method, step by step, from the sampler's own choices or from those that a graph implies."""

from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction
from typing import cast

from randdag_gui.base.errors import LimitError
from randdag_gui.base.phrases import counted, short_form
from randdag_gui.base.streams import sample_key
from randdag_gui.counting.exact.table import SourceDegrees, State, Table
from randdag_gui.drawing.placing.shapes import label_of
from randdag_gui.family.family import origin_spec, spec_like
from randdag_gui.family.reversal import reversed_dag
from randdag_gui.family.samplers import plain_sampler
from randdag_gui.graph.dag import Dag
from randdag_gui.graph.decomposition import removals
from randdag_gui.graph.measures import summary
from randdag_gui.graph.staircase import Staircase
from randdag_gui.sampling.recursive import RecursiveSampler
from randdag_gui.specs.spec import Spec
from randdag_gui.teaching.animations.equations.product import RunningProduct
from randdag_gui.teaching.animations.frames import AnimationFrame, Bar, places, whole_frame

MOST_EDGES_WITH_REPEATS = 150
"""Where edges may repeat, the number of vertices does not limit the table or the bars."""
ALGORITHM = (
    "Count the graphs, and settle the size.",
    "For each vertex, from the first:",
    "   draw its two numbers, by the counts.",
    "For each vertex, from the last:",
    "   draw its edges, all ways alike.",
    "Hand over the graph.",
)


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


def frames(dag: Dag) -> Iterator[AnimationFrame]:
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


def _turned_round(frame: AnimationFrame, dag: Dag, spec: Spec) -> AnimationFrame:
    """A frame of the reversed graph, told of the graph itself: each vertex chooses its parents."""
    arrived = set(frame.rows_of)
    return replace(
        frame,
        sentence=spec.worded(frame.sentence.replace("children", "parents")),
        rows_of=[vertex for vertex in frame.rows_of if arrived.issuperset(dag.successors(vertex))],
        staircase=Staircase.of(dag).lowest.tolist() if frame.staircase and arrived else (),
        lit_row=None,
        lit_head=frame.lit_row,
        bar_rows=[spec.worded(name) for name in frame.bar_rows],
        tally=spec.worded(frame.tally),
    )


def _arrival(name: str, drawn: SourceDegrees, lists: int) -> str:
    if not drawn.degree:
        return f"Vertex {name} arrives with no edge."
    arrives = f"Vertex {name} arrives with {counted(drawn.degree, 'edge')}"
    if lists == 1:
        return f"{arrives}. Only one list of children fits its two numbers."
    return f"{arrives}: one of the {short_form(lists)} lists of children that fit, all as likely."


def _frames(dag: Dag, spec: Spec) -> Iterator[AnimationFrame]:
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
    product = RunningProduct(table, path)
    start = _start(sampler, path[0][0] if path else State(1, 0, 0), whole[:k])
    if not origin:
        # A labelled DAG comes from each way to order its sources and edges.
        way = "how" if order_is_known else "one way in which"
        opening = f"This is {way} the method would draw this graph, among those with {summary(dag)}."
        start = replace(start, sentence=f"{opening.replace(' ·', ',')} {start.sentence}")
    yield replace(start, line=0, formula=product.lines(0))
    for step, (state, drawn) in enumerate(path):
        total = int(table.weight(state))
        bars = [
            Bar((c.degree, c.degree - c.inner), Fraction(int(c.weight), total), c == drawn)
            for c in table.choices(state)
        ]
        uncovered = counted(drawn.degree - drawn.inner, "vertex")
        lists, rests = (
            counted(product.choices[step].lists, "list"),
            counted(product.choices[step].after, "graph"),
        )
        sentence = (
            f"Vertex {label_of(dag, vertices[step])} draws out-degree {drawn.degree}, uncovering {uncovered} "
            f"(left with no parent once it goes): {lists} of children, times {rests} for the rest."
        )
        yield AnimationFrame(
            sentence,
            vertices[: step + 1],
            staircase=whole[: dag.n - drawn.rest.t] if order_is_known else (),
            lit=[vertices[step]],
            lit_row=vertices[step],
            bars=bars,
            bar_rows=("out-degree", "uncovers"),
            formula=product.lines(step + 1),
            line=2,
            is_key=step < 2,  # the first choices, and then the first factors that cancel
            tally=f"{counted(state.n, 'vertex')} to go, with {counted(state.n - state.t, 'source')}",
        )
    for step in reversed(range(dag.n)):
        name, grown = label_of(dag, vertices[step]), vertices[step:]
        if step == dag.n - 1:
            sentence = f"The degrees are settled, and the graph now grows from its last vertex, {name}."
            sources = 1
        else:
            state, drawn = path[step]
            sources = state.n - state.t
            sentence = _arrival(name, drawn, product.choices[step].lists)
        badges = places(grown[:sources]) if order_is_known else {}
        yield AnimationFrame(
            sentence,
            grown,
            grown,
            grown,
            staircase=whole if order_is_known else (),
            badges=badges,
            lit=grown[:1],
            lit_row=grown[0],
            formula=product.lines(len(path), len(path) - step),
            line=3 if step == dag.n - 1 else 4,
            is_key=step in (dag.n - 1, 0),  # where the graph begins to grow, and the last factor
        )
    noun, members = "sample" if origin else "graph", counted(table.count(), "graph")
    sentence = f"All else cancels: this is the {noun}, as likely as any of the family's {members}."
    if product.labelling:
        good, every = map(short_form, product.labelling)
        sentence = (
            f"Labels are dealt in one of {every} ways, and the orders, {good} in all, forgotten. {sentence}"
        )
    formula = product.lines(len(path), len(path), finished=True)
    yield replace(whole_frame(dag, whole, sentence), formula=formula, line=5)


def _start(sampler: RecursiveSampler, drawn: State, staircase: list[int]) -> AnimationFrame:
    """The first frame, in which any of n, m and k that the family leaves free are drawn."""
    spec, starts = sampler.spec, list(sampler.table.starts())
    total = sampler.table.count()
    free = (spec.n is None, spec.m is None and spec.tracks_edges, spec.k is None)
    names = [name for name, is_free in zip(("vertices", "edges", "sources"), free, strict=True) if is_free]

    def values(state: State) -> list[int]:
        every = (state.n, state.t + state.excess, state.n - state.t)
        return [value for value, is_free in zip(every, free, strict=True) if is_free]

    if not names:
        return AnimationFrame(
            f"The table has counted all {short_form(total)} graphs, and will guide each choice.",
            staircase=staircase,
        )
    bars = [
        Bar(tuple(values(state)), Fraction(int(graphs), total), state == drawn) for state, graphs in starts
    ]
    result = " and ".join(
        f"the number of {name}, {value}," for name, value in zip(names, values(drawn), strict=True)
    )
    sentence = f"First {result} {'is' if len(names) == 1 else 'are'} drawn in proportion to the counts."
    return AnimationFrame(sentence, staircase=staircase, bars=bars, bar_rows=names)
