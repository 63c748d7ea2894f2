"""The commands that light a part of the open graph, and the one that opens it."""

from collections.abc import Callable

from PySide6.QtCore import QObject, Signal

from randdag_gui.app.state.command_queue import CommandKind, in_background
from randdag_gui.app.state.open_document import OpenDocument
from randdag_gui.app.state.open_graph import OpenGraph, panel_values
from randdag_gui.app.state.workspace import Workspace
from randdag_gui.base.errors import InputError
from randdag_gui.base.phrases import counted
from randdag_gui.drawing.placing.layouts import first_picture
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

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self._workspace, self._selection = workspace, workspace.selection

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

    def light_paths_to(self, other_end: Callable[[Dag], int | None]) -> None:
        """`other_end` asks the user for the second vertex. With None, nothing is lit."""
        self._light(reach.paths_between, other_end)

    def _light(self, find: Callable[..., Part], other_end: Callable[[Dag], int | None] | None = None) -> None:
        async def light(document: OpenDocument) -> None:
            graph, focus = document.graph, document.graph.view.selected
            if focus is None or focus.head is not None:
                raise InputError("Select a vertex first.")
            ends = [focus.vertex, other_end(graph.dag)] if other_end else [focus.vertex]
            if None in ends:
                return
            part = await in_background("Following the edges", lambda: find(graph.dag, *ends))
            self._workspace.update(graph.with_view(part=part))
            self.said.emit(f"{heading_of(part)}: {size_of(part)}.")

        self._workspace.give(CommandKind.SLOW_VIEW, light)

    def open_part(self) -> None:
        """Show the lit part as a graph of its own. Back returns to the whole."""

        async def open_(document: OpenDocument) -> None:
            whole, part = document.graph, document.graph.view.part
            if part is None:
                raise InputError("Light a part of the graph first.")

            def work() -> OpenGraph:
                dag = reach.subgraph(whole.dag, part)
                return OpenGraph(
                    first_picture(dag, whole.view.options), whole.view.plain(), *panel_values(dag)
                )

            self._workspace.show(
                OpenDocument(await in_background("Opening the part", work), heading_of(part))
            )
            self.said.emit(f"Opened {part.title}. Back returns to the whole graph.")

        self._workspace.give(CommandKind.OPEN, open_)
