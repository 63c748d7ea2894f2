"""What is to be written: a graph, and how its pictures should look."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from randdag_gui.base.errors import InputError, LimitError
from randdag_gui.base.options import DEFAULTS, Settings
from randdag_gui.base.phrases import counted
from randdag_gui.drawing.marking.figures import graph_figure, sheet
from randdag_gui.drawing.marking.look import Look
from randdag_gui.drawing.marking.panels import Depicted, as_labelled
from randdag_gui.drawing.marking.view import View, caption_of
from randdag_gui.drawing.marks import Figure
from randdag_gui.drawing.placing.layouts import lay_out
from randdag_gui.drawing.placing.scene import Scene
from randdag_gui.drawing.placing.subsets import subset_of
from randdag_gui.drawing.view_options import EDGES_SHOWN, KEEP_LIT, LABELS, PICTURE, Labelling, Views
from randdag_gui.family.provenance import description
from randdag_gui.graph.dag import Dag, entries_of
from randdag_gui.graph.staircase import Staircase

MOST_ON_A_SHEET = 100


@dataclass(frozen=True)
class GraphExport:
    """What every writer takes: a graph, with the values of the view options."""

    dag: Dag
    settings: Settings = DEFAULTS
    ready_scene: Scene | None = None
    """The scene on screen or in a document, so that the export shows the same rows and orders."""
    view: View = field(default_factory=View)
    """What is lit, pinned or played stays so in a picture, unless the settings say otherwise."""

    @property
    def kept_view(self) -> View:
        return self.view if self.settings[KEEP_LIT] else self.view.plain()

    @property
    def look(self) -> Look:
        return Look.for_export(self.settings)

    def scene(self) -> Scene:
        return self.ready_scene.natural if self.ready_scene else lay_out(self.dag, self.settings)

    def staircase(self) -> Staircase:
        return self.ready_scene.staircase if self.ready_scene else Staircase.of(self.dag)

    def depicted(self, look: Look) -> Depicted:
        """The graph, laid out if this look shows its drawing."""
        if not self.dag.n:
            raise InputError("The graph has no vertex, so there is nothing to draw.")
        dag, view = as_labelled(self.dag, look), self.kept_view
        if look.settings[PICTURE] is Views.MATRIX:
            staircase = self.staircase()
            subset = subset_of(dag, staircase, self.settings[EDGES_SHOWN])
            graph = Depicted(dag, staircase, None, view.part, view.selected, subset=subset)
        else:
            scene = self.ready_scene or lay_out(dag, self.settings)
            graph = Depicted.of_scene(scene, look, view.part, view.selected)
        if not view.animation:
            return graph
        from randdag_gui.teaching.animations import catalogue, frame_marks

        frame = catalogue.frame_of(view, self.dag)
        return frame_marks.at_frame(graph, frame) if frame else graph

    def pinned(self) -> list[tuple["GraphExport", str]]:
        """The graphs that stand beside this one, with their captions."""
        exports = []
        for pin in self.kept_view.pins or ():
            scene = None if pin.scene.provisional else pin.scene
            exports.append(
                (GraphExport(pin.scene.dag, self.settings | pin.view.placing, scene, pin.view), pin.caption)
            )
        return exports

    def figure(self) -> Figure:
        look, pins = self.look, self.kept_view.pins
        if not pins:
            return replace(graph_figure(self.depicted(look), look), description=description(self.dag))
        if look.settings[LABELS] is Labelling.AUTO:  # a sheet would leave the numbers out
            look = replace(look, settings=look.settings | LABELS.set_to(Labelling.NAMES))
        exports, captions = zip(*self.pinned(), (self, caption_of(self.dag)), strict=True)
        figure = sheet([export.depicted(look) for export in exports], look, captions)
        return replace(figure, description=description(self.dag))


def out_edges(dag: Dag, tail: int) -> list[tuple[int, int]]:
    """The head of each of a vertex's edges, in order, and what the edge carries. A head may come again."""
    return list(zip(dag.successors(tail), entries_of(dag, tail).tolist(), strict=True))


def refuse_repeats(export: GraphExport) -> None:
    """The check of a format that has one number for each pair of vertices."""
    if export.dag.model.repeats_edges:
        raise InputError(
            f"This format has one number for each pair of vertices, so it cannot hold the repeated edges of "
            f"a {export.dag.model.noun} and their order. Use a list of edges, JSON, DOT or GraphML."
        )


def sheet_figure(exports: Sequence[GraphExport]) -> Figure:
    """Several graphs in one figure, with the options of the first."""
    if not exports:
        raise InputError("There is no graph to put on the sheet.")
    if len(exports) > MOST_ON_A_SHEET:
        raise LimitError(f"A sheet holds at most {MOST_ON_A_SHEET} graphs, not {len(exports):,}.")
    look, first = exports[0].look, description(exports[0].dag)
    figure = sheet([export.depicted(look) for export in exports], look)
    return replace(figure, description=f"{counted(len(exports), 'graph')}, the first: {first}")
