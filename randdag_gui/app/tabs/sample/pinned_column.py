"""Shows the pinned graphs, one above the other, each with its facts."""

from collections.abc import Callable

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QMenu, QSplitter, QWidget

from randdag_gui.app.panel.facts_box import FactsBox
from randdag_gui.app.state.jobs import Jobs
from randdag_gui.app.state.open_graph import OpenGraph
from randdag_gui.app.state.pins import MOST_PINNED, Pins
from randdag_gui.app.state.preferences import Preferences
from randdag_gui.app.state.selection import Selection
from randdag_gui.app.tabs.sample.drawing_view import DrawingView
from randdag_gui.app.widgets.controls import ElidedLabel, button, column, holding, row, rule
from randdag_gui.base.words import counted


def _title_of(graph: OpenGraph) -> str:
    dag = graph.dag
    name = graph.title or (f"Seed {dag.origin.seed}" if dag.origin else dag.model.heading)
    return f"{name} · {counted(dag.n, 'vertex')} · {counted(dag.m, 'edge')}"


class PinnedPane(QWidget):
    """One pinned graph. It can be zoomed and asked questions, but not edited."""

    def __init__(self, jobs: Jobs, commands: dict[str, Callable[[OpenGraph], None]]) -> None:
        super().__init__()
        self.graph: OpenGraph | None = None
        self.selection = Selection(self)
        self.title, self.drawing = ElidedLabel("hint"), DrawingView(self.selection)
        self.drawing.editable = False
        self.drawing.setAccessibleName("Drawing of a pinned graph")
        self.facts = FactsBox(jobs, self.selection)
        self.menu = QMenu(self)
        for title, command in commands.items():
            self.menu.addAction(title).triggered.connect(
                lambda _, run=command: self.graph and run(self.graph)
            )
        self.more = button(
            "Pinned ▾", "Open, save, export or unpin this graph", self._show_menu, "Pinned graph"
        )
        top = row(self.more, self.title, margin=6)
        top.setStretch(1, 1)
        self.setLayout(
            column(holding(top), self.drawing, rule(), holding(row(self.facts, margin=6)), spacing=0)
        )

    def _show_menu(self) -> None:
        self.menu.popup(self.more.mapToGlobal(self.more.rect().bottomLeft()))

    def show_graph(self, graph: OpenGraph | None, preferences: Preferences) -> None:
        before, self.graph = self.graph, graph
        self.setVisible(graph is not None)
        if graph is None:
            self.facts.follow(None)
            return
        self.title.setText(_title_of(graph))
        self.drawing.set_look(preferences.look(graph.view))
        if before is None or before.scene is not graph.scene:
            self.selection.select(None)
            self.drawing.set_scene(graph.scene)
            self.facts.follow(graph.dag)


class PinnedColumn(QSplitter):
    """Stands beside the open graph's views, and is hidden while nothing is pinned."""

    save_requested = Signal(object)
    export_requested = Signal(object)

    def __init__(self, pins: Pins, jobs: Jobs, preferences: Preferences) -> None:
        super().__init__(Qt.Orientation.Vertical, childrenCollapsible=False, handleWidth=1)
        self._pins, self._preferences = pins, preferences
        commands: dict[str, Callable[[OpenGraph], None]] = {
            "&Open": pins.open,
            "&Save as…": self.save_requested.emit,
            "&Export…": self.export_requested.emit,
            "&Unpin": pins.unpin,
        }
        self.panes = [PinnedPane(jobs, commands) for _ in range(MOST_PINNED)]
        for pane in self.panes:
            self.addWidget(pane)
        pins.changed.connect(self._follow)
        preferences.changed.connect(self._follow)
        self._follow()

    def _follow(self) -> None:
        graphs = self._pins.graphs
        for place, pane in enumerate(self.panes):
            pane.show_graph(graphs[place] if place < len(graphs) else None, self._preferences)
        self.setVisible(bool(graphs))
