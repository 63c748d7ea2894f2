"""The page with the drawing and the matrix side by side."""

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QLineEdit, QSplitter, QWidget

from randdag_gui.app.drawing_view import DrawingView
from randdag_gui.app.linked_view import LinkedView
from randdag_gui.app.matrix_view import MatrixView
from randdag_gui.app.preferences import Preferences
from randdag_gui.app.selection import Selection
from randdag_gui.app.widgets import PreferenceCombo, button, column, holding, label, named, row, rule
from randdag_gui.app.workspace import Workspace
from randdag_gui.base.words import quoted
from randdag_gui.drawing.colours import Colouring
from randdag_gui.drawing.layouts import Layout
from randdag_gui.drawing.look import Focus
from randdag_gui.graph.measures import find_vertex

LAYOUT_TITLES = {
    Layout.AUTO: "Automatic",
    Layout.GRAPHVIZ: "Graphviz",
    Layout.LAYERED: "Layered",
    Layout.ARCS: "Arcs",
}
COLOURING_TITLES = {Colouring.RANK: "By rank", Colouring.DEGREE: "By out-degree", Colouring.NONE: "None"}


class SamplePage(QWidget):
    said = Signal(str)

    def __init__(self, workspace: Workspace, preferences: Preferences) -> None:
        super().__init__()
        self._workspace, self._preferences = workspace, preferences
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
        self.tools = holding(
            row(label("Layout"), layouts, label("  Colours"), colours, None, self.finder, fit, margin=6)
        )
        self.notice = label("", "problem", wrap=True)
        self.notice.hide()
        self.splitter = QSplitter(Qt.Orientation.Horizontal, childrenCollapsible=False, handleWidth=1)
        for view in self.views:
            self.splitter.addWidget(view)
        self.splitter.setSizes([5600, 4400])
        self.splitter.restoreState(preferences.state("splitter"))
        self.body = column(self.tools, rule(), self.notice, self.splitter, spacing=0)
        self.body.setStretchFactor(self.splitter, 1)
        self.setLayout(self.body)
        workspace.shown.connect(self._show)
        preferences.changed.connect(self._follow_preferences)
        self._follow_preferences()

    def _follow_preferences(self) -> None:
        look, views = self._preferences.look, self._preferences["views"]
        self.drawing.setVisible(views != "matrix")
        self.matrix.setVisible(views != "graph")
        for view in self.views:
            if view.look != look:
                view.set_look(look)

    def _show(self) -> None:
        scene = self._workspace.scene
        assert scene
        same_graph = self.matrix.scene is not None and self.matrix.scene.dag is scene.dag
        if not same_graph:
            self.selection.select(None)
        self.notice.setText(scene.notice)
        self.notice.setVisible(bool(scene.notice))
        self.drawing.set_scene(scene)
        self.matrix.set_scene(scene, keep_view=same_graph)

    def fit(self) -> None:
        for view in self.views:
            view.fit()

    def zoom(self, factor: float) -> None:
        (self.matrix if self.matrix.hasFocus() or not self.drawing.isVisible() else self.drawing).zoom(factor)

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
        self.selection.select(Focus(vertex))
        for view in self.views:
            view.reveal_focus(Focus(vertex), zoom_in=True)
        self.finder.selectAll()
