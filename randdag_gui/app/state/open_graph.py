"""One state of a graph in the window: its picture, its view, and its family."""

import itertools
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from randdag_gui.drawing.marking.look import Focus
from randdag_gui.drawing.marking.view import View
from randdag_gui.drawing.placing.scene import Scene
from randdag_gui.family.family import origin_spec, spec_like
from randdag_gui.family.limits import MAX_FAMILY_VERTICES
from randdag_gui.family.methods import automatic_method
from randdag_gui.graph.dag import Dag, written_alike
from randdag_gui.graph.theorem3 import InvalidMatrix
from randdag_gui.specs.feasibility import why_empty
from randdag_gui.specs.spec import Spec

_new_vertex_ids = itertools.count(-1, -1)
"""They are negative, so that they differ from the numbers that serve as ids before any edit."""


def panel_values(
    dag: Dag, spec: Spec | None = None, method: str | None = None
) -> tuple[Spec | None, str | None]:
    """The family and the method to show with a graph, given those that were saved with it, if any.

    With a sample's seed, they must give that sample again.
    """
    if dag.origin:
        spec = origin_spec(dag.origin)
        automatic = not why_empty(spec) and automatic_method(spec).name == dag.origin.method
        return spec, method if automatic else dag.origin.method
    return spec or (spec_like(dag) if dag.n <= MAX_FAMILY_VERTICES else None), None


@dataclass(frozen=True, eq=False)
class OpenGraph:
    """It is immutable: only the `Workspace` replaces it."""

    scene: Scene
    view: View
    spec: Spec | None = None
    """The family that the panel shows with it."""
    method: str | None = None
    """The sampling method that the panel shows with it; None is the automatic one."""
    edited: bool = False
    """Whether an edit has changed it since it was sampled or read."""
    typed: InvalidMatrix | None = None
    """A matrix that is being typed. The scene shows the last valid one."""
    seconds: float | None = None
    """How long the sampling took."""
    ids: tuple[int, ...] = ()
    """Edits renumber the vertices, but each keeps its id. Empty before any edit."""

    @property
    def dag(self) -> Dag:
        return self.scene.dag

    @property
    def by_hand(self) -> bool:
        """Whether vertices have been dragged."""
        return self.scene.by_hand

    @property
    def final_scene(self) -> Scene | None:
        """The scene in its natural form, unless it only stands in for one that is still to be laid out."""
        return None if self.scene.provisional else self.scene.natural

    def with_view(self, **changes: Any) -> "OpenGraph":
        """With other values for these fields of its `View`."""
        return replace(self, view=replace(self.view, **changes))

    def seen_as(self, present: "OpenGraph") -> "OpenGraph":
        """This state as Undo brings it back: the colours, the pins and the player stay as they are."""
        view = present.view
        options = view.options | self.view.placing
        return self.with_view(options=options, pins=view.pins, animation=view.animation)

    @property
    def _vertex_ids(self) -> Sequence[int]:
        return self.ids or range(self.dag.n)

    def ids_after(self, numbers: Mapping[int, int], n: int) -> tuple[int, ...]:
        """The ids of the n vertices of an edited graph, given the new number of each old vertex."""
        ids = self._vertex_ids
        kept = {new: ids[old] for old, new in numbers.items() if old < len(ids)}
        return tuple(kept[vertex] if vertex in kept else next(_new_vertex_ids) for vertex in range(n))

    def number_of(self, vertex: int, other: "OpenGraph") -> int | None:
        """The number here of a vertex of another state of this graph; None if it has been removed."""
        if other.dag is self.dag:
            return vertex
        try:
            return self._vertex_ids.index(other._vertex_ids[vertex])
        except (ValueError, IndexError):
            return None

    def same_focus(self, focus: Focus | None, other: "OpenGraph") -> Focus | None:
        """Like `number_of`, for a vertex or a cell."""
        ends = [self.number_of(vertex, other) for vertex in focus.ends] if focus else [None]
        if focus is None or ends[0] is None or ends[-1] is None:
            return None
        return Focus(ends[0]) if focus.head is None else Focus(ends[0], ends[-1], focus.repeat)

    def same_work(self, other: "OpenGraph", with_layout: bool = False) -> bool:
        """Whether the graph, a typed matrix and the places set by hand are the same. The view is no work.

        `with_layout` compares the places that a layout gave too.
        """
        typed, other_typed = (graph.typed.matrix if graph.typed else () for graph in (self, other))
        if not (written_alike(self.dag, other.dag) and np.array_equal(typed, other_typed)):
            return False
        if with_layout and self.view.placing != other.view.placing:
            return False
        if self.by_hand or other.by_hand or (with_layout and self.final_scene and other.final_scene):
            # The spacing that a pane gives a picture is no work.
            pairs = itertools.product(*((graph.scene, graph.scene.natural) for graph in (self, other)))
            return any(
                one is another or np.allclose(one.centres, another.centres, 0, 0.01) for one, another in pairs
            )
        return True
