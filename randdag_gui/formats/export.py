"""What is to be written: a graph, and how its pictures should look."""

from dataclasses import dataclass, field, replace
from enum import StrEnum

from randdag_gui.base.errors import InputError
from randdag_gui.drawing.marking.figures import graph_figure, matrix_figure
from randdag_gui.drawing.marking.look import Look
from randdag_gui.drawing.marks import Figure
from randdag_gui.drawing.placing.layouts import Layout, lay_out
from randdag_gui.drawing.placing.scene import Scene
from randdag_gui.family.provenance import description
from randdag_gui.graph.dag import Dag
from randdag_gui.graph.staircase import Staircase


class View(StrEnum):
    GRAPH = "graph"
    MATRIX = "matrix"


@dataclass(frozen=True)
class GraphExport:
    dag: Dag
    view: View = View.GRAPH
    layout: Layout = Layout.AUTO
    look: Look = field(default_factory=Look)
    scale: float = 2.0
    transparent: bool = False
    ready_scene: Scene | None = None
    """The scene on screen, so that the export shows the same places."""

    def scene(self) -> Scene:
        return self.ready_scene or lay_out(self.dag, self.layout)

    def staircase(self) -> Staircase:
        return self.ready_scene.staircase if self.ready_scene else Staircase.of(self.dag)

    def figure(self) -> Figure:
        if not self.dag.n:
            raise InputError("The graph has no vertex, so there is nothing to draw.")
        if self.view is View.MATRIX:
            figure = matrix_figure(self.dag, self.staircase(), self.look)
        else:
            figure = graph_figure(self.scene(), self.look)
        background = None if self.transparent else figure.background
        return replace(figure, background=background, description=description(self.dag))
