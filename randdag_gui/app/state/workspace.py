"""The graph on screen and how it gets there: sampling, layout and history. It knows no widget."""

import time
from collections.abc import Callable
from dataclasses import replace

from PySide6.QtCore import QObject, Signal

from randdag_gui.app.state.history import History, OpenGraph
from randdag_gui.app.state.jobs import Jobs
from randdag_gui.app.state.preferences import Preferences
from randdag_gui.counting.spec import Spec
from randdag_gui.drawing.placing.layouts import Layout, lay_out, stand_in
from randdag_gui.drawing.placing.scene import Scene
from randdag_gui.family.family import family_of
from randdag_gui.graph.dag import Dag
from randdag_gui.graph.staircase import Staircase


class Workspace(QObject):
    shown = Signal()
    """Another graph, or another scene of the same graph."""
    recalled = Signal()
    """The graph did not come from the panel, which should now follow it."""
    moved = Signal()
    """A vertex is being dragged."""
    refused = Signal(str)

    def __init__(self, jobs: Jobs, preferences: Preferences, parent: QObject) -> None:
        super().__init__(parent)
        self._jobs, self._preferences = jobs, preferences
        self.history = History()
        self.may_leave: Callable[[], bool] = lambda: True
        """Asked before another graph takes the place of this one."""
        preferences.changed.connect(self._preference_changed)

    @property
    def entry(self) -> OpenGraph | None:
        return self.history.current

    @property
    def scene(self) -> Scene | None:
        return self.entry.scene if self.entry else None

    @property
    def layout(self) -> Layout:
        return self._preferences.layout

    def sample(self, spec: Spec, seed: int, method: str | None = None, by_slider: bool = False) -> None:
        def make() -> Dag:
            return family_of(spec).sample(seed, method=method)

        self.show(
            "Sampling", make, lambda entry: replace(entry, spec=spec, method=method, by_slider=by_slider)
        )

    def show(
        self,
        stage: str,
        make: Callable[[], Dag],
        complete: Callable[[OpenGraph], OpenGraph],
        recall: bool = False,
        on_stop: Callable[[], None] = lambda: None,
    ) -> None:
        """Make a graph in the background, lay it out, and show it."""
        layout = self._preferences.layout

        def work() -> OpenGraph:
            start = time.perf_counter()
            dag = make()
            seconds = time.perf_counter() - start
            staircase = Staircase.of(dag)
            first = stand_in(layout, dag, staircase)
            scene = lay_out(dag, first or layout, staircase)
            return complete(OpenGraph(scene, None if first else layout, seconds=seconds))

        def failed(message: str) -> None:
            on_stop()
            self.refused.emit(message)

        def cancelled() -> None:
            on_stop()
            self.recalled.emit()

        self.abandon()
        self._jobs.run("graph", stage, work, lambda entry: self._add(entry, recall), failed, cancelled)

    def show_scene(self, scene: Scene, spec: Spec) -> None:
        self.show_entry(OpenGraph(scene, self.layout, spec))

    def show_entry(self, entry: OpenGraph) -> bool:
        if not self.may_leave():
            return False
        self.abandon()
        self.history.add(entry)
        if entry.view:
            self._preferences.override(entry.view)
        self.announce_and_recall()
        return True

    def announce_and_recall(self) -> None:
        self._announce()
        self.recalled.emit()

    def abandon(self) -> None:
        """Drop whatever was about to take the place of the graph on screen."""
        self._jobs.drop("graph")
        self._jobs.drop("open")

    def stay(self) -> None:
        """The same, and put the panel back."""
        self.abandon()
        self.recalled.emit()

    def step(self, step: int) -> None:
        if self.history.can_step(step) and self.may_leave():
            self.abandon()
            self.history.step(step)
            self.announce_and_recall()

    def _add(self, entry: OpenGraph, recall: bool) -> None:
        self.history.add(entry)
        self._announce()
        if recall:
            self.recalled.emit()

    def _announce(self) -> None:
        self.shown.emit()
        self._follow_layout()

    def _preference_changed(self, key: str) -> None:
        if key == "layout":
            self._follow_layout()

    def _follow_layout(self) -> None:
        entry, layout = self.entry, self._preferences.layout
        self._jobs.drop("layout")
        if entry is None or entry.layout is layout:
            return
        dag, staircase = entry.scene.dag, entry.scene.staircase

        def adopt(scene: Scene) -> None:
            entry.scene, entry.layout, entry.by_hand = scene, layout, False
            self.shown.emit()

        self._jobs.run(
            "layout", "Laying out", lambda: lay_out(dag, layout, staircase), adopt, self.refused.emit
        )
