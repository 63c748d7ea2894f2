"""The decomposition, step by step (Pépin–Viola, Figures 2 and 4)."""

from collections.abc import Iterator, Sequence

from randdag_gui.base.words import counted
from randdag_gui.drawing.placing.shapes import label_of
from randdag_gui.graph.dag import Dag
from randdag_gui.graph.decomposition import removals
from randdag_gui.teaching.frames import Frame, places, whole_frame


def _names(dag: Dag, vertices: Sequence[int]) -> str:
    names = ", ".join(label_of(dag, vertex) for vertex in vertices[:10])
    return f"{names}, …" if len(vertices) > 10 else names


def frames(dag: Dag) -> Iterator[Frame]:
    """Two frames for each vertex: its row enters the matrix, then it leaves the drawing."""
    queue, left = list(dag.sources), list(range(dag.n))
    gone: list[int] = []
    lowest = [0] * len(queue)

    def frame(sentence: str, lit: Sequence[int], lit_row: int | None = None) -> Frame:
        return Frame(
            sentence,
            tuple(left),
            tuple(left),
            tuple(gone),
            ghost_edges=True,
            staircase=tuple(lowest),
            badges=places(queue),
            lit=lit,
            lit_row=lit_row,
            tally=f"Queue of sources: {_names(dag, queue) or 'empty'}",
        )

    opening = "The sources wait in a queue, and the staircase starts along the top of their columns."
    if dag.model.repeats_edges:
        opening += " A child that is named several times joins the queue with its last edge."
    yield frame(opening, dag.sources)
    for vertex, uncovered in removals(dag.offsets, dag.targets, dag.sources):
        name, degree = label_of(dag, vertex), len(dag.successors(vertex))
        gone.append(vertex)
        row = (
            f"its row records its {counted(degree, 'edge')}"
            if degree
            else "it has no edge, so its row is empty"
        )
        yield frame(f"Vertex {name} is the smallest source: {row}.", [vertex], vertex)
        left.remove(vertex)
        queue[:] = queue[1:] + uncovered
        lowest += [len(gone)] * len(uncovered)
        if uncovered:
            joins = "joins" if len(uncovered) == 1 else "join"
            effect = f"uncovers {_names(dag, uncovered)}, which {joins} the queue: the staircase gains a step"
        else:
            effect = "uncovers no vertex"
        yield frame(f"Vertex {name} leaves and {effect}.", uncovered)
    yield whole_frame(dag, lowest, "Every vertex has left, and the matrix now holds the whole graph.")
