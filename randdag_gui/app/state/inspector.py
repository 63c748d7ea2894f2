"""The commands that light a part of the open graph, and the one that opens it."""

from collections.abc import Callable

from PySide6.QtCore import QObject, Signal

from randdag_gui.app.state.jobs import Channel, Jobs
from randdag_gui.app.state.open_graph import OpenGraph
from randdag_gui.app.state.workspace import Workspace
from randdag_gui.base.words import counted
from randdag_gui.drawing.placing.layouts import first_picture
from randdag_gui.family.family import spec_like
from randdag_gui.family.limits import MAX_VERTICES
from randdag_gui.graph import reach
from randdag_gui.graph.dag import Dag
from randdag_gui.graph.part import Part


def heading_of(part: Part) -> str:
    return part.title[:1].upper() + part.title[1:]


def size_of(part: Part) -> str:
    vertices = counted(len(part.vertices), "vertex")
    return vertices if part.edges is None else f"{vertices}, {counted(len(part.edges), 'edge')}"


class Inspector(QObject):
    """Finds, in the background, what the selected vertex reaches, and opens the lit part as a graph."""

    said = Signal(str)

    def __init__(self, workspace: Workspace, jobs: Jobs) -> None:
        super().__init__(workspace)
        self._workspace, self._selection = workspace, workspace.selection
        self._searching = Channel(jobs)
        self._selection.part_changed.connect(self._searching.drop)

    @property
    def vertex(self) -> int | None:
        """The selected vertex, which the commands that light a part start from."""
        focus, scene = self._selection.selected, self._workspace.scene
        if focus and scene and focus.head is None and focus.vertex < scene.dag.n:
            return focus.vertex
        return None

    def light_descendants(self) -> None:
        self._light(reach.descendants)

    def light_ancestors(self) -> None:
        self._light(reach.ancestors)

    def light_paths_to(self, vertex: int) -> None:
        self._light(lambda dag, selected: reach.paths_between(dag, selected, vertex))

    def _light(self, find: Callable[[Dag, int], Part]) -> None:
        graph, vertex = self._workspace.graph, self.vertex
        if graph is None or vertex is None:
            self.said.emit("Select a vertex first.")
            return

        def arrive(part: Part) -> None:
            if self._is_open(graph.dag):
                self._selection.light(part)
                self.said.emit(f"{heading_of(part)}: {size_of(part)}.")

        self._searching.run("Following the edges", lambda: find(graph.dag, vertex), arrive, self.said.emit)

    def _is_open(self, dag: Dag) -> bool:
        return self._workspace.graph is not None and self._workspace.graph.dag is dag

    def open_part(self) -> None:
        """Show the lit part as a graph of its own. Back returns to the whole."""
        graph, part = self._workspace.graph, self._selection.part
        if graph is None or part is None:
            self.said.emit("Light a part of the graph first.")
            return

        def work() -> OpenGraph:
            dag = reach.subgraph(graph.dag, part)
            spec = spec_like(dag) if dag.n <= MAX_VERTICES else None
            return OpenGraph(first_picture(dag, graph.view), graph.view, spec, title=heading_of(part))

        def arrive(opened: OpenGraph) -> None:
            if self._workspace.show(opened):
                self.said.emit(f"Opened {part.title}. Back returns to the whole graph.")

        self._workspace.prepare_graph("Opening the part", work, arrive, self.said.emit)
