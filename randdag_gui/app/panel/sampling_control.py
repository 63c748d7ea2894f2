"""Keeps the panel and the workspace in step."""

from PySide6.QtCore import QObject, QTimer, Signal

from randdag_gui.app.panel.parameter_panel import ParameterPanel
from randdag_gui.app.state.open_graph import OpenGraph
from randdag_gui.app.state.workspace import Workspace
from randdag_gui.app.widgets.controls import select
from randdag_gui.base.errors import InputError
from randdag_gui.counting.spec import Spec
from randdag_gui.family.family import family_of, spec_like
from randdag_gui.family.listing import unrank
from randdag_gui.graph.models import Model

_THROTTLE_MS = 40
_PATIENCE_MS = 300
"""A sample that comes sooner than this is not announced, so that the panel does not flicker."""


class SamplingControl(QObject):
    """Samples when the panel changes, and sets the panel when the graph does.

    Whenever the panel's fields are not true of the graph on screen, it has the panel say so.
    """

    family_changed = Signal()
    model_change_requested = Signal(object)
    """The `Model` to which the open graph should be converted."""

    def __init__(self, panel: ParameterPanel, workspace: Workspace, parent: QObject) -> None:
        super().__init__(parent)
        self._panel, self._workspace = panel, workspace
        self.spec: Spec | None = None
        """The panel's family, if its fields make sense."""
        self.seed = 0
        """The seed of the last sample that was asked for."""
        self._earlier_change_pending = False
        """Whether a change before the latest had already scheduled a sample."""
        self._throttle = QTimer(self, singleShot=True, interval=_THROTTLE_MS)
        self._throttle.timeout.connect(lambda: self.sample(by_slider=True))
        self._patience = QTimer(self, singleShot=True, interval=_PATIENCE_MS)
        self._patience.timeout.connect(self._show_whether_applied)
        panel.changed.connect(self._changed)
        # These two come after `changed`, and may call off the sample that it has scheduled.
        panel.model.currentIndexChanged.connect(self._model_chosen)
        panel.method.currentIndexChanged.connect(self._method_chosen)
        panel.seed.textEdited.connect(self._show_whether_applied)
        panel.sample_requested.connect(self.sample)
        panel.back_requested.connect(lambda: workspace.step(-1))
        panel.forward_requested.connect(lambda: workspace.step(1))
        panel.rank_box.requested.connect(self._go_to_rank)
        workspace.shown.connect(self._shown)
        workspace.recalled.connect(self._recall)
        workspace.refused.connect(self._refused)

    @property
    def pending(self) -> bool:
        """Whether a change in the panel has yet to start its sample."""
        return self._throttle.isActive()

    def _changed(self) -> None:
        self._earlier_change_pending = self.pending
        if not self.pending:
            self._throttle.start()

    def _spare_own_graph(self) -> bool:
        """Call the next sample off if it would replace a graph of the user's that is meant to stay."""
        graph = self._workspace.graph
        another_is_wanted = self._workspace.awaiting_graph or self._earlier_change_pending
        if graph is None or not graph.is_users_own or another_is_wanted:
            return False
        self._throttle.stop()
        return True

    def _model_chosen(self) -> None:
        if self._spare_own_graph():
            model = Model(self._panel.model.currentData())
            self.model_change_requested.emit(model)
            select(self._panel.model, model)  # starting the edit has put the panel back
            self._patience.start()

    def _method_chosen(self) -> None:
        if self._spare_own_graph():
            self._show_whether_applied()

    def show_family(self, spec: Spec, seed: int | None = None, method: str | None = None) -> None:
        """Set the panel, and sample."""
        self._panel.show_spec(spec, method)
        self._panel.ask_for_seed(seed)
        self.sample()

    def sample(self, by_slider: bool = False) -> None:
        """Draw a graph from the panel's family. The Seed field changes only when that graph arrives."""
        self._throttle.stop()
        try:
            spec = self._panel.spec()
        except InputError as error:
            self._workspace.drop_next_graph()
            self._set_spec(None, str(error))
            self._show_whether_applied()
            return
        seed, method, had_edits = self._panel.next_seed(), self._panel.method_name(), self._workspace.unsaved
        if not self._workspace.may_leave():
            self._recall()
            return
        if had_edits:  # discarding them has put the panel back
            self._panel.show_spec(spec, method)
        self.seed = seed
        self._workspace.make_graph(
            "Sampling",
            lambda: family_of(spec).sample(seed, method=method),
            spec,
            method,
            by_slider,
            from_panel=True,
        )
        self._set_spec(spec)
        if not self._patience.isActive():
            self._patience.start()

    def sample_alike(self) -> None:
        """Sample among the graphs with the open one's model, n, m and k."""
        if scene := self._workspace.scene:
            self.show_family(spec_like(scene.dag))

    def _go_to_rank(self) -> None:
        spec, number = self.spec, self._panel.rank_box.number()
        if spec and self._workspace.may_leave():
            self._panel.show_problem("")
            self._workspace.make_graph("Finding the graph", lambda: unrank(spec, number, first=1), spec)

    def _set_spec(self, spec: Spec | None, problem: str = "") -> None:
        self._panel.show_problem(problem)
        self._panel.size_box.set_spec(spec)
        if spec != self.spec:
            self.spec = spec
            self._panel.rank_box.follow(spec, None)
        self.family_changed.emit()

    def _refused(self, reason: str) -> None:
        self._panel.show_problem(reason)
        self._show_whether_applied()

    def _shown(self) -> None:
        graph, panel = self._workspace.graph, self._panel
        assert graph
        panel.back.setEnabled(self._workspace.can_step(-1))
        panel.forward.setEnabled(self._workspace.can_step(1))
        panel.suggest(graph.dag)
        panel.rank_box.follow(self.spec, graph.dag)
        if (origin := graph.dag.origin) and panel.typed_seed() in (None, origin.seed):
            panel.show_seed(origin.seed)
        if self.pending:  # a slider is still moving
            self._patience.start()
        else:
            self._show_whether_applied()

    def _recall(self) -> None:
        graph = self._workspace.graph
        if graph is None:
            return
        self._throttle.stop()
        origin = graph.dag.origin
        self.seed = origin.seed if origin else self.seed
        self._panel.show_seed(origin.seed if origin else None)
        if graph.spec:
            self._panel.show_spec(graph.spec, graph.method)
            self._set_spec(graph.spec)
            self._panel.rank_box.follow(graph.spec, graph.dag)
        self._show_whether_applied()

    def _show_whether_applied(self) -> None:
        self._patience.stop()
        graph = self._workspace.graph
        self._panel.show_caveat(self._caveat(graph) if graph else "")

    def _caveat(self, graph: OpenGraph) -> str:
        """What a user must know before taking the panel's fields for those of this graph."""
        origin, seed = graph.dag.origin, self._panel.seed.text()
        other_method = self._panel.method_name() != graph.method
        if (
            self.spec is None
            or self.spec != graph.spec
            or self._panel.model.currentData() != graph.dag.model
            or (other_method and not graph.is_users_own)
        ):
            return "Not applied: these are not the parameters of the graph on screen."
        if other_method:
            return "This method is for the next sample. The graph on screen stays."
        if origin is None:
            return "This seed is for the next sample. The graph on screen has none." if seed else ""
        if not seed or int(seed) != origin.seed:
            return f"Not applied: the graph on screen has the seed {origin.seed}."
        return f"The graph on screen is sample {origin.index:,} of this seed." if origin.index else ""
