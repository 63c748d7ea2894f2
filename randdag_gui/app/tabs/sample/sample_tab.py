"""The tab with the drawing and the matrix side by side."""

from functools import partial
from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QBoxLayout, QFrame, QSplitter

from randdag_gui.app.canvas.canvas import Canvas
from randdag_gui.app.files.exporter import Exporter
from randdag_gui.app.state.editor import HOW_TO_ADD
from randdag_gui.app.state.jobs import Jobs
from randdag_gui.app.state.open_document import OpenDocument
from randdag_gui.app.state.open_graph import OpenGraph
from randdag_gui.app.state.pins import Pins
from randdag_gui.app.state.preferences import Preferences
from randdag_gui.app.state.workspace import Workspace
from randdag_gui.app.tabs.sample.drawing_view import DrawingView
from randdag_gui.app.tabs.sample.finder import Finder
from randdag_gui.app.tabs.sample.linked_view import LinkedView
from randdag_gui.app.tabs.sample.matrix_view import MatrixView
from randdag_gui.app.tabs.sample.pinned_column import PinnedColumn
from randdag_gui.app.tabs.sample.player import Player
from randdag_gui.app.tabs.sample.player_bar import PlayerBar
from randdag_gui.app.tabs.tab import Tab
from randdag_gui.app.widgets.controls import button, column, combo_for, holding, label, row, select
from randdag_gui.app.widgets.option_controls import OptionBinding, OptionCombo
from randdag_gui.base.options import Settings
from randdag_gui.drawing.marking.look import Focus
from randdag_gui.drawing.view_options import COLOURING, EDGES_SHOWN, LAYOUT, VIEWS, ViewOption, Views
from randdag_gui.graph.models import Model
from randdag_gui.teaching.animations.frame_marks import board_share
from randdag_gui.teaching.lessons.tab_options import ANIMATION

_HOW_TO_BUILD = f"{HOW_TO_ADD} A plain drag moves a vertex, and a double click names it."


class SampleTab(Tab):
    """Shows the open graph as a drawing and as a matrix, with the step player under them."""

    def __init__(
        self, workspace: Workspace, jobs: Jobs, preferences: Preferences, exporter: Exporter
    ) -> None:
        super().__init__(preferences)
        self._workspace, self._exporter = workspace, exporter
        self.selection = workspace.selection
        self.drawing, self.matrix = DrawingView(self.selection), MatrixView(self.selection)
        self.drawing.setAccessibleName("Drawing of the graph")
        self.matrix.setAccessibleName("Matrix of the graph")
        self.views: tuple[LinkedView, ...] = (self.drawing, self.matrix)
        self.finder = Finder(workspace)
        self.finder.found.connect(self._go_to_match)
        self.finder.pointed.connect(
            lambda focus: self.selection.hover(focus if self.drawing.interactive else None)
        )
        self.finder.said.connect(self.said)
        self.layouts, self.edges, self.colours = (
            OptionCombo(
                self._binding(option), workspace.shown, workspace.view_changed, workspace.queue.finished
            )
            for option in (LAYOUT, EDGES_SHOWN, COLOURING)
        )
        fit = button("Fit", "Show all of both views (Ctrl+0)", self.fit)
        fit.setMaximumWidth(48)
        self.steps = combo_for(ANIMATION)
        self.splitter = QSplitter(Qt.Orientation.Horizontal, childrenCollapsible=False, handleWidth=1)
        self.bar = PlayerBar(preferences)
        self._beside = column(self.matrix, self.bar.board_view, spacing=0)
        self.splitter.addWidget(self.drawing)
        self._side = holding(self._beside)
        self.splitter.addWidget(self._side)
        self.splitter.setSizes([5600, 4400])
        self.splitter.restoreState(preferences.state("splitter"))
        self.pins = Pins(workspace)
        self.pinned = PinnedColumn(self.pins, workspace, jobs, preferences)
        self.pinned.export_requested.connect(exporter.ask_about_pin)
        self._pin_count = 0
        self._body = body = QSplitter(Qt.Orientation.Horizontal, childrenCollapsible=False, handleWidth=1)
        body.addWidget(self.pinned)
        body.addWidget(self.splitter)
        self._last_shown: tuple[OpenDocument, OpenGraph] | None = None
        self._graph_notice = ""
        self.fault = label("", wrap=True)
        self.renumber = button("Renumber", "Take the graph that these entries describe, in canonical order")
        undo = button("Undo", "Take the last entry back (Ctrl+Z)", workspace.undo)
        self.fault_bar = QFrame()
        self.fault_bar.setProperty("role", "problem")
        self.fault_bar.setLayout(row(self.fault, self.renumber, undo, grows=self.fault))
        self.fault_bar.hide()
        workspace.shown.connect(self._show)  # before the player, which needs the views to be up to date
        self.player = Player(self.bar, workspace, jobs, exporter)
        self.arrange(
            [
                label("Layout"),
                self.layouts,
                label(" Edges"),
                self.edges,
                label(" Colours"),
                self.colours,
                self.steps,
                None,
                self.finder,
                fit,
            ],
            body,
            self.fault_bar,
            self.player.offer,
            self.bar,
        )
        workspace.scene_waiting.connect(self._show_notices)
        workspace.may_rearrange = lambda: not self.drawing.in_use
        workspace.pane = self.drawing.pane
        self.drawing.resized.connect(lambda: None if self.drawing.in_use else workspace.fill_pane())
        workspace.moved.connect(self._show_drag)
        self.steps.currentIndexChanged.connect(lambda: self.player.open(self.steps.currentData()))
        workspace.queue.finished.connect(lambda: select(self.steps, self.player.name))
        self.player.refused.connect(self._tell_about_graph)
        self.bar.board_changed.connect(self._place_board)
        self.bar.moved.connect(self._show_frame)
        preferences.changed.connect(self._follow_view)
        workspace.view_changed.connect(self._follow_options)
        self._follow_view()

    def _binding(self, option: ViewOption[Any]) -> OptionBinding:
        return OptionBinding(
            option,
            lambda: self.view_settings()[option],
            partial(self.set_view_option, option),
            self.shown_model,
        )

    def shown_model(self) -> Model | None:
        return self._workspace.graph.dag.model if self._workspace.graph else None

    def view_settings(self) -> Settings:
        return self._workspace.view.options

    def set_view_option(self, option: ViewOption[Any], value: object) -> None:
        self._workspace.set_view_option(option, value)

    @property
    def _views(self) -> Views:
        """Those on screen. Three drawings and a matrix would leave nothing readable."""
        views = self.view_settings()[VIEWS]
        return Views.GRAPH if views is Views.BOTH and len(self.pins.pins) > 1 else views

    def _follow_options(self) -> None:
        if (self.view_settings(), len(self.pins.pins)) != (self.drawing.look.settings, self._pin_count):
            self._follow_view()

    def _follow_view(self) -> None:
        settings = self.view_settings()
        self.drawing.setVisible(self._views is not Views.MATRIX)
        self.matrix.setVisible(self._views is not Views.GRAPH)
        if (count := len(self.pins.pins)) != self._pin_count:
            self._pin_count = count
            self._body.setSizes([3500, 6500] if count < 2 else [6600, 3400])
        for view in self.views:
            view.set_look(self.preferences.look(settings))
        self._place_board()
        self._show_notices()

    def _place_board(self) -> None:
        """The player's board stands under the matrix, or in the place of the view that is hidden."""
        views, view = self._views, self.bar.board_view
        self.bar.set_matrix_shown(views is not Views.GRAPH)
        view.setVisible(view.board.height > 0)
        self._side.setVisible(views is not Views.GRAPH or view.board.height > 0)
        alone = views is Views.MATRIX
        self._beside.setDirection(
            QBoxLayout.Direction.LeftToRight if alone else QBoxLayout.Direction.TopToBottom
        )
        share = 50 if alone else round(100 * board_share(view.board))
        self._beside.setStretch(0, 100 - share)
        self._beside.setStretch(1, share)

    def _show(self) -> None:
        document = self._workspace.document
        assert document
        graph, last = document.graph, self._last_shown
        before = last[1] if last and last[0] is document else None
        self.drawing.renumber(lambda vertex: graph.number_of(vertex, before) if before else None)
        same_size = before is not None and before.dag.n == graph.dag.n
        if not same_size:
            self.matrix.field.finish(False)
        self._last_shown, self.matrix.typed = (document, graph), graph.typed
        if before is None or before.dag is not graph.dag:
            self._graph_notice = "" if before else document.notice
        self.fault.setText(
            f"{graph.typed.fault.message} The drawing shows the last valid graph." if graph.typed else ""
        )
        self.fault_bar.setVisible(graph.typed is not None)
        keep_zoom = before is not None and (
            graph.by_hand
            or graph.scene is self.drawing.scene
            or (graph.dag is not before.dag and self.drawing.in_use)
        )
        self.drawing.leaves_room = document.built
        self.drawing.set_scene(graph.scene, keep_view=keep_zoom)
        self.matrix.set_scene(graph.scene, keep_view=same_size and self.matrix.in_use)
        self._follow_view()

    def _tell_about_graph(self, notice: str) -> None:
        self._graph_notice = notice
        self._show_notices()

    def _show_notices(self) -> None:
        scene, sentences = self._workspace.scene, [self._graph_notice]
        if self._views is not self.view_settings()[VIEWS] and not self.preferences.enlargement:
            sentences.append("The matrix gives way to two pins. View › Show › Matrix shows it.")
        if scene and scene.subset and self._views is Views.MATRIX:
            sentences.append(scene.subset.notice)
        if scene and self._views is not Views.MATRIX:
            sentences.append(
                f"The open graph: {scene.notice}" if scene.notice and self.pins.pins else scene.notice
            )
            if len(scene.routes.edges) < scene.dag.m and not scene.subset:
                sentences.append("Select a vertex to see its own.")
            if self.drawing.leaves_room and not self.preferences.enlargement:
                sentences.append(_HOW_TO_BUILD)
            if self._workspace.waiting_scene:
                sentences.append("A clearer layout is ready. Fit shows it.")
        self.notice.say(" ".join(filter(None, sentences)))

    def _show_drag(self) -> None:
        assert self._workspace.scene
        self.drawing.set_scene(self._workspace.scene, keep_view=True, smoothly=True)

    def _show_frame(self) -> None:
        for view in self.views:
            view.set_frame(self.bar.frame)

    def fit(self) -> None:
        self._workspace.show_waiting_scene()
        super().fit()
        self._workspace.fill_pane(asked=True)

    def canvases(self) -> list[Canvas]:
        return [*self.views, *(pane.drawing for pane in self.pinned.panes)]

    def export(self) -> None:
        self._exporter.ask()

    def copy(self) -> None:
        self._exporter.copy("png")

    def advance(self, step: int) -> bool:
        return self.player.step(step)

    def _go_to_match(self, vertex: int, matches: int) -> None:
        """While there are other matches, the keyboard stays in the field, to step on."""
        self.bar.go_to(len(self.bar.frames))  # the vertex may be hidden at this step
        self.selection.go_to(Focus(vertex), close_up=True)
        if matches == 1:
            self._active_view().setFocus(Qt.FocusReason.ShortcutFocusReason)

    def _active_view(self) -> LinkedView:
        """The view that has the keyboard, or else the first that is shown."""
        shown = [view for view in self.views if not view.isHidden()]
        return next((view for view in shown if view.hasFocus()), shown[0])

    def follow_edge(self) -> None:
        self._active_view().follow_edge()

    def zoom_to_selection(self) -> None:
        for view in self.views:
            view.zoom_to_selection()
