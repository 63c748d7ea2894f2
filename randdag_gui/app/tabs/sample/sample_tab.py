"""The page with the drawing and the matrix side by side."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFrame, QLineEdit, QPushButton, QSplitter

from randdag_gui.app.canvas.canvas import Canvas
from randdag_gui.app.files.exporter import Exporter
from randdag_gui.app.state.history import OpenGraph
from randdag_gui.app.state.jobs import Jobs
from randdag_gui.app.state.preferences import Preferences
from randdag_gui.app.state.selection import Selection
from randdag_gui.app.state.workspace import Workspace
from randdag_gui.app.tabs.sample.drawing_view import DrawingView
from randdag_gui.app.tabs.sample.linked_view import LinkedView
from randdag_gui.app.tabs.sample.matrix_view import MatrixView
from randdag_gui.app.tabs.sample.player import Player
from randdag_gui.app.tabs.sample.player_bar import PlayerBar
from randdag_gui.app.tabs.tab import Tab
from randdag_gui.app.widgets.controls import PreferenceCombo, button, combo, label, named, row, select
from randdag_gui.base.words import quoted
from randdag_gui.drawing.marking.colours import Colouring
from randdag_gui.drawing.marking.look import Focus
from randdag_gui.drawing.placing.layouts import Layout
from randdag_gui.graph.measures import find_vertex
from randdag_gui.teaching.animations import ANIMATIONS

LAYOUT_TITLES = {
    Layout.AUTO: "Automatic",
    Layout.GRAPHVIZ: "Graphviz",
    Layout.LAYERED: "Layered",
    Layout.ARCS: "Arcs",
}
COLOURING_TITLES = {Colouring.RANK: "By rank", Colouring.DEGREE: "By out-degree", Colouring.NONE: "None"}


class SampleTab(Tab):
    def __init__(
        self, workspace: Workspace, jobs: Jobs, preferences: Preferences, exporter: Exporter
    ) -> None:
        super().__init__(preferences)
        self._workspace, self._exporter = workspace, exporter
        self.selection = Selection(self)
        self.drawing, self.matrix = DrawingView(self.selection), MatrixView(self.selection)
        self.drawing.setAccessibleName("Drawing of the graph")
        self.matrix.setAccessibleName("Matrix of the graph")
        self.views: tuple[LinkedView, ...] = (self.drawing, self.matrix)
        self.finder = named(
            QLineEdit(placeholderText="Find a vertex"),
            "Find a vertex",
            "Type a number or a name, then Enter (Ctrl+F)",
        )
        self.finder.setMaximumWidth(140)
        self.finder.returnPressed.connect(self._find)
        layouts = named(
            PreferenceCombo(preferences, "layout", LAYOUT_TITLES), "Layout", "How the vertices are placed"
        )
        colours = named(
            PreferenceCombo(preferences, "colouring", COLOURING_TITLES), "Colours", "What the colours show"
        )
        fit = button("Fit", "Show all of both views (Ctrl+0)", self.fit)
        fit.setMaximumWidth(48)
        titles = {"": "Step through…", **{name: animation.title for name, animation in ANIMATIONS.items()}}
        self.steps = combo("Step through", "Play an algorithm, step by step", titles)
        self.splitter = QSplitter(Qt.Orientation.Horizontal, childrenCollapsible=False, handleWidth=1)
        for view in self.views:
            self.splitter.addWidget(view)
            view.walked.connect(self._reveal_selection)
        self.splitter.setSizes([5600, 4400])
        self.splitter.restoreState(preferences.state("splitter"))
        self._entry: OpenGraph | None = None
        self._file_notice = ""
        self.fault = label("", wrap=True)
        self.renumber = named(
            QPushButton("Renumber"),
            "Renumber",
            "Take the graph that these entries describe, in canonical order",
        )
        self.undo = named(QPushButton("Undo"), "Undo", "Take the last entry back (Ctrl+Z)")
        self.fault_bar = QFrame()
        self.fault_bar.setProperty("role", "problem")
        faults = row(self.fault, self.renumber, self.undo)
        faults.setStretch(0, 1)
        self.fault_bar.setLayout(faults)
        self.fault_bar.hide()
        self.bar = PlayerBar(preferences)
        self.arrange(
            [label("Layout"), layouts, label(" Colours"), colours, self.steps, None, self.finder, fit],
            self.splitter,
            self.fault_bar,
            self.bar,
        )
        workspace.shown.connect(self._show)
        workspace.moved.connect(self._show_drag)
        self.player = Player(self.bar, workspace, jobs, exporter)
        self.steps.currentIndexChanged.connect(lambda: self.player.open(self.steps.currentData()))
        self.player.changed.connect(lambda: select(self.steps, self.player.name))
        self.player.refused.connect(self.show_notice)
        self.bar.moved.connect(self._show_frame)
        preferences.changed.connect(self._follow_preferences)
        self._follow_preferences()

    def _follow_preferences(self) -> None:
        look, views = self.preferences.look, self.preferences["views"]
        self.drawing.setVisible(views != "matrix")
        self.matrix.setVisible(views != "graph")
        for view in self.views:
            view.set_look(look)
        self._show_notices()

    def _show(self) -> None:
        entry, before = self._workspace.entry, self.drawing.scene
        assert entry
        scene = entry.scene
        same_graph, same_entry = before is not None and before.dag is scene.dag, entry is self._entry
        same_size = same_entry and before is not None and before.dag.n == scene.dag.n
        if not same_size:
            self.matrix.field.finish(False)
        if not same_graph:
            self.selection.select(None)
        self._entry, self.matrix.typed = entry, entry.typed
        self._file_notice = entry.notice if not same_entry or same_graph else ""
        self._show_notices()
        self.fault.setText(
            f"{entry.typed.fault.message} The drawing shows the last valid graph." if entry.typed else ""
        )
        self.fault_bar.setVisible(entry.typed is not None)
        self.drawing.set_scene(scene, keep_view=same_entry and (entry.by_hand or scene is before))
        self.matrix.set_scene(scene, keep_view=same_size)

    def _show_notices(self) -> None:
        scene, parts = self._workspace.scene, [self._file_notice]
        if scene and self.preferences["views"] != "matrix":
            partial = len(scene.routes.edges) < scene.dag.m
            parts += [scene.notice, "Select a vertex to see its own." * partial]
        self.show_notice(" ".join(filter(None, parts)))

    def _show_drag(self) -> None:
        assert self._workspace.scene
        self.drawing.set_scene(self._workspace.scene, keep_view=True, smoothly=True)

    def _show_frame(self) -> None:
        for view in self.views:
            view.set_frame(self.bar.frame)

    def canvases(self) -> list[Canvas]:
        return list(self.views)

    def export(self) -> None:
        self._exporter.ask()

    def copy(self) -> None:
        self._exporter.copy("png")

    def advance(self, step: int) -> bool:
        return self.bar.step(step)

    def start_finding(self) -> None:
        self.finder.setFocus()
        self.finder.selectAll()

    def _find(self) -> None:
        scene, text = self._workspace.scene, self.finder.text()
        if scene is None or not text.strip():
            return
        vertex = find_vertex(scene.dag, text)
        if vertex is None:
            self.said.emit(f"There is no vertex {quoted(text.strip())}.")
            return
        self.bar.go_to(len(self.bar.frames))  # the vertex may be hidden at this step
        self.selection.select(Focus(vertex))
        for view in self.views:
            view.reveal_focus(Focus(vertex), zoom_in=True)
        next(view for view in self.views if view.isVisible()).setFocus(Qt.FocusReason.ShortcutFocusReason)

    def _reveal_selection(self) -> None:
        if focus := self.selection.selected:
            for view in self.views:
                view.reveal_focus(focus)
