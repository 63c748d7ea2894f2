"""The graphs that are pinned beside the open one, for comparing."""

from dataclasses import replace
from pathlib import Path

from PySide6.QtCore import QObject, Signal

from randdag_gui.app.state.jobs import Channel, Jobs
from randdag_gui.app.state.open_graph import OpenGraph
from randdag_gui.app.state.workspace import Workspace
from randdag_gui.drawing.placing.layouts import lay_out
from randdag_gui.drawing.placing.scene import Scene

MOST_PINNED = 2


class Pins(QObject):
    """Holds copies of graphs as they were when pinned. Later edits of the open graph do not reach them."""

    changed = Signal()
    said = Signal(str)

    def __init__(self, workspace: Workspace, jobs: Jobs, parent: QObject) -> None:
        super().__init__(parent)
        self._workspace, self._jobs = workspace, jobs
        self.graphs: list[OpenGraph] = []

    def pin(self) -> None:
        """Pin the open graph."""
        graph = self._workspace.graph
        if graph is None:
            return
        if any(pinned.scene is graph.scene for pinned in self.graphs):
            self.said.emit("This graph is pinned already.")
            return
        if len(self.graphs) == MOST_PINNED:
            self.said.emit(f"At most {MOST_PINNED} graphs can be pinned. Unpin one first.")
            return
        # It has no file of its own, so saving it can never overwrite later work on the open graph.
        copy = replace(graph, identity=object(), path=None, by_slider=False)
        self.graphs.append(copy)
        self.changed.emit()
        if not copy.final_scene:

            def adopt(scene: Scene) -> None:
                self._update(copy, scene=scene, outdated=False, by_hand=False)

            Channel(self._jobs).run("Laying out", lambda: lay_out(copy.dag, copy.view), adopt, self.said.emit)

    def unpin(self, graph: OpenGraph) -> None:
        self.graphs = [pinned for pinned in self.graphs if pinned.identity is not graph.identity]
        self.changed.emit()

    def unpin_all(self) -> None:
        self.graphs = []
        self.changed.emit()

    def open(self, graph: OpenGraph) -> None:
        """Make a copy of a pinned graph the open one."""
        self._workspace.show(replace(graph, identity=object()))

    def mark_saved(self, graph: OpenGraph, path: Path) -> None:
        self._update(graph, title=path.name)

    def _update(self, graph: OpenGraph, **changes: object) -> None:
        self.graphs = [
            replace(pinned, **changes) if pinned.identity is graph.identity else pinned  # type: ignore[arg-type]
            for pinned in self.graphs
        ]
        self.changed.emit()
