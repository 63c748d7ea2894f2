"""The decomposition, step by step (Pépin–Viola, Figures 2 and 4)."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from randdag_gui.base.phrases import counted
from randdag_gui.drawing.placing.shapes import label_of
from randdag_gui.graph.dag import Dag
from randdag_gui.graph.decomposition import removals
from randdag_gui.teaching.animations.equations.recurrence import Recurrence
from randdag_gui.teaching.animations.frames import AnimationFrame, places, whole_frame

ALGORITHM = (
    "Put the sources in a queue.",
    "Until the queue is empty:",
    "   take its first vertex, and note its edges;",
    "   remove it, and queue the new sources.",
)


def _names(dag: Dag, vertices: Sequence[int]) -> str:
    names = ", ".join(label_of(dag, vertex) for vertex in vertices[:10])
    return f"{names}, …" if len(vertices) > 10 else names


def frames(dag: Dag) -> Iterator[AnimationFrame]:
    """Two frames for each vertex: its row enters the matrix, then it leaves the drawing."""
    queue, left = list(dag.sources), list(range(dag.n))
    gone: list[int] = []
    lowest = [0] * len(queue)

    recurrence = Recurrence(dag) if dag.model.numbers_vertices else None
    steps = recurrence.steps() if recurrence else iter(())
    formula = recurrence.lines(next(recurrence.steps()), taken=False) if recurrence else []
    names = [label_of(dag, vertex, 12) for vertex in range(dag.n)]

    def frame(line: int, sentence: str, about_matrix: str, lit: Sequence[int]) -> AnimationFrame:
        return AnimationFrame(
            sentence,
            tuple(left),
            tuple(left),
            tuple(gone),
            ghost_edges=True,
            staircase=tuple(lowest),
            badges=places(queue),
            lit=lit,
            queue=[(vertex, names[vertex]) for vertex in queue],
            formula=formula,
            line=line,
            about_matrix=about_matrix,
            tally=f"{len(left)} of {counted(dag.n, 'vertex')} left",
        )

    opening = "The sources, which no edge enters, wait in a queue."
    if dag.model.repeats_edges:
        opening += " A child that is named several times joins the queue with its last edge."
    if not recurrence:
        opening += f" These steps give no formula for {dag.model.noun}s, which can have symmetries."
    yield frame(0, opening, "The staircase starts along the top of their columns.", dag.sources)
    for vertex, uncovered in removals(dag.offsets, dag.targets, dag.sources):
        name, degree = label_of(dag, vertex), len(dag.successors(vertex))
        gone.append(vertex)
        if recurrence:
            formula = recurrence.lines(next(steps))
        edges = counted(degree, "edge") if degree else "no edge"
        row = "Its row records where each edge leads." if degree else "Its row is empty."
        sentence = f"Vertex {name} is first in the queue, and has {edges}."
        is_example = bool(uncovered) and len(lowest) == len(dag.sources)  # the first to uncover any
        yield replace(frame(2, sentence, row, [vertex]), lit_row=vertex, is_key=is_example)
        left.remove(vertex)
        queue[:] = queue[1:] + uncovered
        lowest += [len(gone)] * len(uncovered)
        if uncovered:
            joins = "it joins" if len(uncovered) == 1 else "they join"
            effect = f"uncovers {_names(dag, uncovered)}: with no parent left, {joins} the queue"
        else:
            effect = "uncovers no vertex: there is no new source"
        stairs = "The staircase gains a step." if uncovered else ""
        yield replace(frame(3, f"Vertex {name} leaves and {effect}.", stairs, uncovered), is_key=is_example)
    last = whole_frame(dag, lowest, "The queue is empty: every vertex has left, one at a time.")
    yield replace(
        last, queue=(), formula=formula, line=1, about_matrix="The matrix now holds the whole graph."
    )
