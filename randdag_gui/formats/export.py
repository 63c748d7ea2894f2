"""What is to be written: a graph, and how its pictures should look."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from randdag_gui.base.errors import InputError, LimitError
from randdag_gui.base.options import DEFAULTS, Settings
from randdag_gui.drawing.marking.figures import graph_figure, matrix_figure
from randdag_gui.drawing.marking.look import Focus, Look
from randdag_gui.drawing.marks import Figure, Marks, moved
from randdag_gui.drawing.placing.layouts import lay_out
from randdag_gui.drawing.placing.scene import Scene
from randdag_gui.drawing.view_options import PICTURE, TRANSPARENT, Views
from randdag_gui.family.provenance import description
from randdag_gui.graph.dag import Dag
from randdag_gui.graph.part import Part
from randdag_gui.graph.staircase import Staircase

MOST_ON_A_SHEET = 100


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


def sheet_figure(exports: Sequence[GraphExport]) -> Figure:
    """Several graphs in one figure, with the options of the first."""
    if not exports:
        raise InputError("There is no graph to put on the sheet.")
    if len(exports) > MOST_ON_A_SHEET:
        raise LimitError(f"A sheet holds at most {MOST_ON_A_SHEET} graphs, not {len(exports):,}.")
    figures = [export.figure() for export in exports]

    def marks() -> Marks:
        left = 0.0
        for figure in figures:
            yield from moved(figure.marks(), left, 0)
            left += figure.width

    width, height = sum(figure.width for figure in figures), max(figure.height for figure in figures)
    return replace(figures[0], width=width, height=height, marks=marks)
