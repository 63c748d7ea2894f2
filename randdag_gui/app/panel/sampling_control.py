"""Keeps the panel and the workspace in step."""

from dataclasses import replace

from PySide6.QtCore import QObject, QTimer, Signal

from randdag_gui.app.panel.parameter_panel import ParameterPanel
from randdag_gui.app.state.workspace import Workspace
from randdag_gui.base.errors import InputError
from randdag_gui.counting.spec import Spec
from randdag_gui.family.family import spec_like
from randdag_gui.family.listing import unrank

_THROTTLE_MS = 40


class SamplingControl(QObject):
    family_changed = Signal()

    def __init__(self, panel: ParameterPanel, workspace: Workspace, parent: QObject) -> None:
        super().__init__(parent)
        self._panel, self._workspace = panel, workspace
        self.spec: Spec | None = None
        """The panel's family, if its fields make sense."""
        self.seed = 0
        self._throttle = QTimer(self, singleShot=True, interval=_THROTTLE_MS)
        self._throttle.timeout.connect(lambda: self.sample(by_slider=True))
        panel.changed.connect(self._changed)
        panel.sample_requested.connect(self.sample)
        panel.back_requested.connect(lambda: workspace.step(-1))
        panel.forward_requested.connect(lambda: workspace.step(1))
        panel.rank_box.requested.connect(self._go_to_rank)
        workspace.shown.connect(self._shown)
        workspace.recalled.connect(self._recall)
        workspace.refused.connect(panel.show_problem)

    @property
    def pending(self) -> bool:
        return self._throttle.isActive()

    def _changed(self) -> None:
        if not self._throttle.isActive():
            self._throttle.start()

    def show_family(self, spec: Spec, seed: int | None = None, method: str | None = None) -> None:
        """Set the panel, and sample."""
        self._panel.show_spec(spec, method, seed)
        self._panel.seed.setModified(seed is not None)
        self.sample()

    def sample(self, by_slider: bool = False) -> None:
        self._throttle.stop()
        try:
            spec = self._panel.spec()
        except InputError as error:
            self._workspace.abandon()
            self._set_spec(None, str(error))
            return
        seed, method = self._panel.take_seed(), self._panel.method_name()
        if not self._workspace.may_leave():
            self._recall()
            return
        self.seed = seed
        if (spec, method, str(seed)) != (
            self._panel.spec(),
            self._panel.method_name(),
            self._panel.seed.text(),
        ):
            # discarding edits has put the panel back
            self._panel.show_spec(spec, method, seed)
        self._workspace.sample(spec, seed, method, by_slider)
        self._set_spec(spec)

    def sample_alike(self) -> None:
        if scene := self._workspace.scene:
            self.show_family(spec_like(scene.dag))

    def _go_to_rank(self) -> None:
        spec, number = self.spec, self._panel.rank_box.number()
        if spec and self._workspace.may_leave():
            self._panel.show_problem("")
            self._workspace.show(
                "Finding the graph",
                lambda: unrank(spec, number, first=1),
                lambda entry: replace(entry, spec=spec),
                recall=True,  # discarding edits may have put the panel back
            )

    def _set_spec(self, spec: Spec | None, problem: str = "") -> None:
        self._panel.show_problem(problem)
        self._panel.size_box.set_spec(spec)
        if spec != self.spec:
            self.spec = spec
            self._panel.rank_box.follow(spec, None)
        self.family_changed.emit()

    def _shown(self) -> None:
        self._panel.back.setEnabled(self._workspace.history.can_step(-1))
        self._panel.forward.setEnabled(self._workspace.history.can_step(1))
        if scene := self._workspace.scene:
            self._panel.suggest(scene.dag)
            self._panel.rank_box.follow(self.spec, scene.dag)

    def _recall(self) -> None:
        entry = self._workspace.entry
        if entry and entry.spec:
            self._throttle.stop()
            origin = entry.scene.dag.origin
            self.seed = origin.seed if origin else self.seed
            self._panel.show_spec(entry.spec, entry.method, self.seed)
            if not origin and not self._panel.lock.isChecked():
                self._panel.seed.setText("")
            self._set_spec(entry.spec)
            self._panel.rank_box.follow(entry.spec, entry.scene.dag)
