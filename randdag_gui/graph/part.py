"""A part of a graph, such as the answer to a question about it."""

from dataclasses import dataclass

from randdag_gui.base.arrays import Array


@dataclass(frozen=True, eq=False)
class Part:
    """Some vertices of one graph, and some of the edges between them."""

    title: str
    """What it is, in plain words, as in "the descendants of vertex 4"."""
    vertices: Array
    """In increasing order."""
    edges: Array | None = None
    """Their places in `dag.targets`, in increasing order; None for every edge between the vertices."""
