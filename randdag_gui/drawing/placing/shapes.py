"""The size of each vertex, and where edges meet it. Scene units are pixels at a zoom of 100%."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from randdag_gui.base.arrays import Array
from randdag_gui.base.progress import checkpoint
from randdag_gui.drawing.marks import text_width
from randdag_gui.drawing.placing.names import FROM_AFAR, WHOLE, shortened, wrapped
from randdag_gui.graph.dag import Dag
from randdag_gui.graph.measures import out_degrees, repeats_of

HEIGHT = 38.0
"""Of a vertex with one line of text."""
LINE_HEIGHT = 20.0
LABEL_SIZE = 17.0
PITCH = 17.0
"""Between ports, where there is room."""
NUMBERED_PITCH = 13.0
"""Closer ports do not show their ranks."""
PORT_RADIUS = 7.5
ARROW = 9.0
BADGE_RISE = 15.0
"""From a source's top to the centre of its badge."""

_WIDEST_PORTS = 190.0
_MOST_SEARCHED_EDGES = 50_000
"""With more, repeated edges are not drawn, and need no room."""


def label_of(dag: Dag, vertex: int, most: int = 24) -> str:
    """A vertex's number, or its name on one line, shortened so that it stays distinct."""
    return str(vertex + 1) if dag.names is None else shortened(dag.names, most)[vertex]


def label_lines(dag: Dag) -> Callable[[int], list[str]]:
    """What gives the lines of text in a vertex of full size."""
    texts = None if dag.names is None else shortened(dag.names, WHOLE)
    return lambda vertex: [str(vertex + 1)] if texts is None else wrapped(texts[vertex])


@dataclass(frozen=True)
class Shapes:
    """Capsules with ports where out-edges are ordered; circles elsewhere, stretched to hold a name.

    Layouts always work upright, with the edges going down, and these sizes are upright too. A picture whose
    edges go right is the upright one with x and y exchanged, which puts the first port on top.
    """

    widths: Array
    pitches: Array
    radius: float
    ported: bool
    height: float = HEIGHT
    """Of every vertex."""
    turned: bool = False
    """Whether the edges go right in the picture."""

    @classmethod
    def of(cls, dag: Dag, pitch: float = PITCH, turned: bool = False) -> "Shapes":
        labels, heights, lines_of = np.empty(dag.n), np.empty(dag.n), label_lines(dag)
        for vertex in range(dag.n):
            checkpoint()
            lines = lines_of(vertex)
            labels[vertex] = max(text_width(line, LABEL_SIZE) for line in lines)
            heights[vertex] = HEIGHT + (len(lines) - 1) * LINE_HEIGHT
        if dag.names:
            for most in FROM_AFAR:  # worked out here, off the window's thread
                shortened(dag.names, most)
        gaps = np.maximum(out_degrees(dag) - 1, 1)
        ported = dag.model.orders_edges
        if ported:
            widths = np.maximum(labels * (1.08 if dag.names else 1) + (22 if turned else 14), 40)
        else:
            widths = np.where(labels + 6 <= HEIGHT, HEIGHT, 1.08 * labels + 18)
        along_row, across_row = (heights, widths) if turned else (widths, heights)
        height = float(across_row.max(initial=HEIGHT))
        if not ported:
            return cls(along_row, np.minimum(pitch, 20 / gaps), HEIGHT / 2, False, height, turned)
        pitches = np.minimum(pitch, _WIDEST_PORTS / gaps)
        ports = (out_degrees(dag) - 1) * pitches + 28
        if dag.model.repeats_edges and dag.m <= _MOST_SEARCHED_EDGES:  # room for their arrowheads
            arrivals = np.minimum(ARROW * repeats_of(dag, np.arange(dag.m))[0], _WIDEST_PORTS) + 28
            np.maximum.at(ports, dag.targets, arrivals)
        return cls(np.maximum(along_row, ports), pitches, 13.0, True, height, turned)

    def turn(self, points: Array) -> Array:
        """Upright points as they are in the picture, or the reverse."""
        return np.ascontiguousarray(points[..., ::-1]) if self.turned else points

    @property
    def forwards(self) -> Array:
        """The way that the edges go in the picture."""
        return self.turn(np.array([0.0, 1.0]))

    def port_offsets(self, dag: Dag, edges: Array, tails: Array) -> Array:
        """How far right of its tail's centre each edge's port is."""
        first, end = dag.offsets[tails], dag.offsets[tails + 1]
        return (edges - (first + end - 1) / 2) * self.pitches[tails]

    def outline(self, vertices: Array, offsets: Array) -> tuple[Array, Array]:
        """At these distances right of the centres: the half-height, and the sideways part of the normal."""
        into_corner = np.maximum(np.abs(offsets) - (self.widths[vertices] / 2 - self.radius), 0)
        sine = np.minimum(into_corner / self.radius, 1)
        return self.height / 2 - self.radius * (1 - np.sqrt(1 - sine**2)), sine * np.sign(offsets)
