"""The size of each vertex, and where edges meet it. Scene units are pixels at a zoom of 100%."""

import functools
from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from randdag_gui.base.arrays import Array
from randdag_gui.base.progress import checkpoint
from randdag_gui.drawing.marks import text_width
from randdag_gui.drawing.placing.names import FROM_AFAR, LINE, WHOLE, shortened, wrapped
from randdag_gui.graph.dag import Dag
from randdag_gui.graph.measures import out_degrees, repeats_of, tails_of

HEIGHT = 38.0
"""Of a vertex with one line of text."""
LABEL_SIZE = 17.0
RANK_SIZE = 10.8
"""Of the digit on a port."""
PITCH = 17.0
"""Between ports, where there is room."""
NUMBERED_PITCH = 13.0
"""Closer ports do not show their ranks."""
PORT = 15.0
"""The diameter of a port."""
ARROW = 9.0
BADGE_GAP = 5.0
"""Between a source and its badge."""

_WIDEST_PORTS = 190.0
_MOST_SEARCHED_EDGES = 50_000
"""With more, repeated edges are not drawn, and need no room."""


def label_of(dag: Dag, vertex: int, most: int = 24) -> str:
    """A vertex's number, or its name on one line, shortened so that it stays distinct."""
    return str(vertex + 1) if dag.names is None else shortened(dag.names, most)[vertex]


class Lettering(NamedTuple):
    """The type that the vertices are sized for. A picture that is seen small is laid out for larger type."""

    size: float = LABEL_SIZE
    """Of the labels."""
    least: float = 0.0
    """The least legible size, which the badges and the ranks on the ports keep."""
    ranks: bool = True
    """Whether the ports grow for their ranks."""
    names: bool = True
    """If not, vertices show their numbers."""
    line: int = LINE
    """A name of more letters is wrapped."""
    dot: float = 0.0
    """Unless it is 0, every vertex is a dot of this diameter, with no text and no ports."""

    @property
    def bold(self) -> bool:
        """Type near the least size is clearer, and narrower, if it is not."""
        return self.size > 1.25 * self.least

    @property
    def line_height(self) -> float:
        return self.size + 3

    @property
    def badge_size(self) -> float:
        return max(12, self.least)

    @property
    def badge_height(self) -> float:
        return max(20, 1.3 * self.least)

    def badge_width(self, place: int) -> float:
        return max(self.badge_height, text_width(str(place), self.badge_size) + 8)

    def port_sizes(self, dag: Dag) -> Array:
        """The diameter of each vertex's ports, where they have room. A subset has its ranks as labels."""
        highest = out_degrees(dag).copy()
        if dag.model.orders_edges and dag.edge_labels is not None:
            np.maximum.at(highest, tails_of(dag), dag.edge_labels)
        return np.maximum(
            PORT, self.ranks * self.least * np.select([highest < 10, highest < 100], [1.2, 1.65], 2.3)
        )

    def lines_of(self, dag: Dag) -> Callable[[int], list[str]]:
        """What gives the lines of text in a vertex."""
        texts = shortened(dag.names, WHOLE) if dag.names and self.names else None
        return lambda vertex: [str(vertex + 1)] if texts is None else wrapped(texts[vertex], self.line)


USUAL_LETTERING = Lettering()


def number_widths(n: int) -> Array:
    """The widths of the numbers from 1 to n, in type of size 1."""
    return (np.floor(np.log10(np.arange(n) + 1.5)) + 1) * text_width("0", 1)


@functools.lru_cache(maxsize=4)
def _label_extents(names: tuple[str, ...] | None, n: int, line: int) -> tuple[Array, Array]:
    """Each label's width in type of size 1, and its number of lines."""
    if names is None:
        return number_widths(n), np.ones(n)
    widths, counts = np.empty(n), np.empty(n)
    for vertex, name in enumerate(shortened(names, WHOLE)):
        checkpoint()
        lines = wrapped(name, line)
        widths[vertex], counts[vertex] = max(text_width(text, 1) for text in lines), len(lines)
    for most in FROM_AFAR:  # worked out here, off the window's thread
        shortened(names, most)
    return widths, counts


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
    lettering: Lettering = USUAL_LETTERING
    port_radius: float = 0.0
    """Of the largest port."""
    badge_room: float = 0.0
    """How far a source's badge reaches over it, if sources have badges."""

    @classmethod
    def of(
        cls, dag: Dag, spread: bool = True, turned: bool = False, lettering: Lettering = USUAL_LETTERING
    ) -> "Shapes":
        """Unless they are to `spread`, the ports take no room."""
        degrees, ported = out_degrees(dag), dag.model.orders_edges
        gaps = np.maximum(degrees - 1, 1)
        if dot := lettering.dot:
            return cls(np.full(dag.n, dot), dot / 2 / gaps, dot / 2, ported, dot, turned, lettering)
        names = dag.names if lettering.names else None
        labels, lines = _label_extents(names, dag.n, lettering.line)
        labels, heights = labels * lettering.size, HEIGHT + (lines - 1) * lettering.line_height
        sizes, weight = lettering.port_sizes(dag), 1.08 if lettering.bold else 1
        port_radius = ported * float(sizes.max(initial=PORT)) / 2
        # Large ports and a large label must not meet.
        intrusion = ported * (port_radius - PORT / 2 + max(lettering.size - LABEL_SIZE, 0) / 2)
        if ported:
            widths = np.maximum(labels * (weight if names else 1) + (22 + intrusion if turned else 14), 40)
        else:
            widths = np.where(labels + 6 <= HEIGHT, HEIGHT, weight * labels + 18)
        along_row, across_row = (heights, widths) if turned else (widths, heights + intrusion)
        height = float(across_row.max(initial=HEIGHT))
        badge_room = 0.0
        if dag.model.orders_sources:
            badge_room = BADGE_GAP + (
                lettering.badge_width(len(dag.sources)) if turned else lettering.badge_height
            )
        rest = (height, turned, lettering, port_radius, badge_room)
        if not ported:
            return cls(along_row, np.minimum(PITCH, 20 / gaps), HEIGHT / 2, False, *rest)
        pitches = spread * (sizes + PITCH - PORT)
        if not (lettering.ranks and lettering.least):
            pitches = np.minimum(pitches, _WIDEST_PORTS / gaps)
        ports = (degrees - 1) * pitches + sizes + 13
        if dag.model.repeats_edges and dag.m <= _MOST_SEARCHED_EDGES:  # room for their arrowheads
            arrivals = np.minimum(ARROW * repeats_of(dag, np.arange(dag.m))[0], _WIDEST_PORTS) + 28
            np.maximum.at(ports, dag.targets, arrivals)
        return cls(np.maximum(along_row, ports), pitches, 13.0, True, *rest)

    @property
    def port_overhang(self) -> float:
        """How much further the ports reach out of a vertex than the usual ones."""
        return max(self.port_radius - PORT / 2, 0)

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
