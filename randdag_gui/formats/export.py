"""What is to be written: a graph, and how its pictures should look."""

from dataclasses import dataclass, replace

from randdag_gui.base.errors import InputError
from randdag_gui.base.options import DEFAULTS, Settings
from randdag_gui.drawing.marking.figures import graph_figure, matrix_figure
from randdag_gui.drawing.marking.look import Focus, Look
from randdag_gui.drawing.marks import Figure
from randdag_gui.drawing.placing.layouts import lay_out
from randdag_gui.drawing.placing.scene import Scene
from randdag_gui.drawing.view_options import PICTURE, TRANSPARENT, Views
from randdag_gui.family.provenance import description
from randdag_gui.graph.dag import Dag
from randdag_gui.graph.part import Part
from randdag_gui.graph.staircase import Staircase


@dataclass(frozen=True)
class GraphExport:
    """What every writer takes: a graph, with the values of the view options."""

    dag: Dag
    settings: Settings = DEFAULTS
    ready_scene: Scene | None = None
    """The scene on screen or in a document, so that the export shows the same places."""
    part: Part | None = None
    """A part of the graph that stays lit, with the rest dimmed."""
    selected: Focus | None = None
    """A vertex or an edge that stays lit."""

    @property
    def look(self) -> Look:
        return Look.for_export(self.settings)

    def scene(self) -> Scene:
        return self.ready_scene or lay_out(self.dag, self.settings)

    def staircase(self) -> Staircase:
        return self.ready_scene.staircase if self.ready_scene else Staircase.of(self.dag)

    def figure(self) -> Figure:
        if not self.dag.n:
            raise InputError("The graph has no vertex, so there is nothing to draw.")
        if self.settings[PICTURE] is Views.MATRIX:
            figure = matrix_figure(self.dag, self.staircase(), self.look)
        else:
            figure = graph_figure(self.scene(), self.look)
        background = None if self.settings[TRANSPARENT] else figure.background
        return replace(figure, background=background, description=description(self.dag))
