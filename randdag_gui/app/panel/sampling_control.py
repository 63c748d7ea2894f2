"""Samples what the panel asks for, and keeps the panel true of the graph on screen."""

import contextlib
from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QObject, QTimer, Signal

from randdag_gui.app.panel.parameter_panel import ParameterPanel, Request
from randdag_gui.app.state.command_queue import CommandKind, Turn
from randdag_gui.app.state.open_graph import OpenGraph
from randdag_gui.app.state.workspace import Workspace
from randdag_gui.base.errors import InputError
from randdag_gui.base.streams import fresh_seed
from randdag_gui.drawing.marking.view import View
from randdag_gui.family.family import family_of, spec_like
from randdag_gui.family.listing import unrank
from randdag_gui.specs.spec import Spec
from randdag_gui.teaching.animations.catalogue import ANIMATIONS

_THROTTLE_MS = 40
_PATIENCE_MS = 300
"""A sample that comes sooner than this is not announced, so that the panel does not flicker."""
_ON_ITS_WAY = "This sample is on its way. The graph on screen is still the earlier one."


def caveat(request: Request | None, graph: OpenGraph) -> str:
    """What a user must know before taking the panel's fields for those of this graph."""
    origin = graph.dag.origin
    if (
        request is None
        or (request.spec, request.method) != (graph.spec, graph.method)
        or request.spec.model is not graph.dag.model
    ):
        return "Not applied: these are not the parameters of the graph on screen."
    if origin is None:
        return (
            "" if request.seed is None else "This seed is for the next sample. The graph on screen has none."
        )
    if request.seed != origin.seed:
        return f"Not applied: the graph on screen has the seed {origin.seed}."
    return f"The graph on screen is sample {origin.index:,} of this seed." if origin.index else ""


class SamplingControl(QObject):
    """While the panel is asking for a sample, its fields are left alone. Otherwise they follow the graph."""

    family_changed = Signal()

    def __init__(self, panel: ParameterPanel, workspace: Workspace, parent: QObject) -> None:
        super().__init__(parent)
        self._panel, self._workspace, self._queue = panel, workspace, workspace.queue
        self.spec: Spec | None = None
        """The panel's family, if its fields make sense."""
        self.seed = 0
        """The seed of the last sample that was asked for."""
        self._turn: Turn | None = None
        """That of the panel's last request."""
        self._followed: tuple[object, object] = (None, None)
        """The document and the `Dag` that the panel last took account of."""
        self._throttle = QTimer(self, singleShot=True, interval=_THROTTLE_MS)
        self._throttle.timeout.connect(partial(self.sample, passing=True))
        self._patience = QTimer(self, singleShot=True, interval=_PATIENCE_MS)
        self._patience.timeout.connect(self._show_caveat)
        panel.changed.connect(lambda: self.pending or self._throttle.start())
        panel.seed.textEdited.connect(self._show_caveat)
        panel.sample_requested.connect(self.sample)
        panel.back.clicked.connect(lambda: workspace.step(-1))
        panel.forward.clicked.connect(lambda: workspace.step(1))
        panel.rank_box.field.returnPressed.connect(self._go_to_rank)
        self._queue.giving.connect(self._give_pending)
        self._queue.changed.connect(self._follow)
        workspace.refused.connect(panel.problem.say)

    @property
    def pending(self) -> bool:
        """Whether a change in the panel has yet to join the queue."""
        return self._throttle.isActive()

    def _give_pending(self) -> None:
        if self.pending:
            self.sample(passing=True)

    def show_family(
        self,
        spec: Spec,
        seed: int | None = None,
        method: str | None = None,
        command: Callable[[], object] | None = None,
    ) -> None:
        """Set the panel, and sample; or give this command, which shows the same sample in its own way."""
        self._panel.show_spec(spec, method)
        self._panel.ask_for_seed(seed)
        self.sample(command=command)

    def sample(self, passing: bool = False, command: Callable[[], object] | None = None) -> None:
        """Draw a graph from the panel's family. The Seed field changes only when that graph arrives."""
        self._throttle.stop()
        try:
            request = self._panel.request()
        except InputError as error:
            self._turn = None
            self._set_spec(None, str(error))
            self._queue.drop_sample()
            self._show_caveat()
            return
        if request.seed is None or not self._panel.keeps_seed():
            request = request._replace(seed=fresh_seed())
        self.seed = request.seed or 0
        self._set_spec(request.spec)
        self._ask(command or partial(self._draw, request, passing))

    async def _draw(self, request: Request, passing: bool) -> None:
        spec, method, seed = request
        if animation := ANIMATIONS.get(self._workspace.view.animation or ""):
            with contextlib.suppress(InputError):  # sampling will say what is wrong
                method = animation.method_for(spec, method)
        await self._workspace.make_graph(
            "Sampling", lambda: (family_of(spec).sample(seed, method=method), View()), spec, method, passing
        )

    def sample_alike(self) -> None:
        """Sample among the graphs with the open one's model, n, m and k."""
        seed = self._panel.typed_seed() if self._panel.lock.isChecked() else None

        async def draw() -> None:
            if graph := self._workspace.graph:
                request = Request(spec_like(graph.dag), None, fresh_seed() if seed is None else seed)
                await self._draw(request, passing=False)

        self._queue.give(CommandKind.SAMPLE, draw)

    def _go_to_rank(self) -> None:
        self._give_pending()
        spec, number = self.spec, self._panel.rank_box.number()
        if spec:
            self._panel.problem.say("")
            make = partial(self._workspace.make_graph, "Finding the graph")
            self._ask(lambda: make(lambda: (unrank(spec, number, first=1), View()), spec))

    def _ask(self, command: Callable[[], object]) -> None:
        self._turn = None  # the request that this one supersedes must not put the panel back
        shown = self._panel.caveat.text()
        self._turn = self._queue.give(CommandKind.SAMPLE, command)
        if self._turn.pending:  # `_follow` heard of it before it had a turn, and took it for not applied
            self._panel.caveat.say(shown)
        if not self._patience.isActive():
            self._patience.start()

    def _set_spec(self, spec: Spec | None, problem: str = "") -> None:
        self._panel.problem.say(problem)
        self._panel.size_box.set_spec(spec)
        if spec != self.spec:
            self.spec = spec
            self._panel.rank_box.follow(spec, None)
        self.family_changed.emit()

    def _request(self) -> Request | None:
        try:
            return self._panel.request()
        except InputError:
            return None

    def _follow(self) -> None:
        document, panel, turn = self._workspace.document, self._panel, self._turn
        if document is None:
            return
        panel.back.setEnabled(self._workspace.can_step(-1))
        panel.forward.setEnabled(self._workspace.can_step(1))
        graph, asking = document.graph, self.pending or bool(turn and turn.pending)
        is_new = self._followed[0] is not document or self._followed[1] is not graph.dag
        self._followed = document, graph.dag
        if is_new:
            panel.suggest(graph.dag)
        # Later commands may have brought the same graph back before the panel heard of the sample.
        if is_new or (turn and (turn.dropped or turn.showed_graph)):
            self._show_seed(graph, spare_typed=asking or bool(turn and not turn.dropped))
            if not asking:
                self._show_family(graph)
        if not asking:
            self._turn = None
            self._show_caveat()

    def _show_seed(self, graph: OpenGraph, spare_typed: bool) -> None:
        """A seed that was typed while a sample was on its way is meant for the next."""
        seed = graph.dag.origin.seed if graph.dag.origin else None
        if not (spare_typed and self._panel.seed.isModified() and self._panel.typed_seed() != seed):
            self._panel.show_seed(seed)

    def _show_family(self, graph: OpenGraph) -> None:
        """Fields that mean the graph's family already stay as they were typed."""
        request = self._request()
        self.seed = graph.dag.origin.seed if graph.dag.origin else self.seed
        if graph.spec:
            if request is None or (request.spec, request.method) != (graph.spec, graph.method):
                self._panel.show_spec(graph.spec, graph.method)
            self._set_spec(graph.spec)
        self._panel.rank_box.follow(self.spec, graph.dag)

    def _show_caveat(self) -> None:
        self._patience.stop()
        graph = self._workspace.graph
        words = caveat(self._request(), graph) if graph else ""
        self._panel.caveat.say(_ON_ITS_WAY if words and self._turn and self._turn.pending else words)
