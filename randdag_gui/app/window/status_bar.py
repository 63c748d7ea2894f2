"""What is on screen and how it was made; or the running job, with Cancel."""

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QProgressBar, QStatusBar

from randdag_gui.app.state.jobs import Jobs
from randdag_gui.app.state.open_graph import OpenGraph
from randdag_gui.app.widgets.controls import ElidedLabel, button, holding, label, named, row
from randdag_gui.base.phrases import duration
from randdag_gui.graph.measures import summary

_POLL_MS = 120
"""A job that ends sooner shows no bar, so that quick ones do not flicker."""
_MESSAGE_MS = 7000


def _facts(graph: OpenGraph, timed: bool) -> list[str]:
    dag = graph.dag
    if dag.origin is None:
        return [summary(dag), dag.model.noun, "no seed"]
    method = dag.origin.method.replace("burnside", "Burnside")
    return [
        summary(dag),
        f"{method} method",
        dag.origin.guarantee,
        *([duration(graph.seconds)] if graph.seconds and timed else []),
    ]


class StatusBar(QStatusBar):
    """One line that describes the open graph or carries a passing message, and the progress of the jobs."""

    def __init__(self, jobs: Jobs) -> None:
        super().__init__(sizeGripEnabled=False)
        self._jobs, self._facts = jobs, ""
        self.line, self._stage = ElidedLabel(), label("", "hint")
        self.line.setContentsMargins(8, 0, 0, 0)
        self._bar = named(QProgressBar(textVisible=False), "Progress", "How far the job is")
        self._bar.setFixedSize(140, 12)
        self.cancel = button(
            "Cancel", "Stop the running jobs. Esc does too, but leaves an export", self._cancel
        )
        self.busy = holding(row(self._stage, self._bar, self.cancel))
        self.line.setMinimumHeight(self.cancel.sizeHint().height())
        self.addWidget(self.line, 1)
        self.addPermanentWidget(self.busy)
        self.busy.hide()
        self._poll = QTimer(self, interval=_POLL_MS)
        self._poll.timeout.connect(self._show_progress)
        self._expiry = QTimer(self, singleShot=True, interval=_MESSAGE_MS)
        self._expiry.timeout.connect(lambda: self.line.setText(self._facts))
        jobs.changed.connect(self._jobs_changed)

    def describe(self, graph: OpenGraph | None, timed: bool) -> None:
        """`timed` adds how long its sampling took."""
        self._facts = " · ".join(_facts(graph, timed)) if graph else ""
        self.line.setText(self._facts)

    def say(self, message: str) -> None:
        """For a few seconds; an empty message ends at once."""
        self.line.setText(message or self._facts)
        self._expiry.start()

    def _cancel(self) -> None:
        self._jobs.cancel_all(on_purpose=True)

    def _jobs_changed(self) -> None:
        if not self._jobs.busy:
            self._poll.stop()
            self.busy.hide()
        elif not self._poll.isActive():
            self._poll.start()

    def _show_progress(self) -> None:
        if progress := self._jobs.progress():
            stage, fraction = progress
            self._stage.setText(f"{stage}…")
            self._bar.setRange(0, 0 if fraction is None else 1000)
            self._bar.setValue(round(1000 * (fraction or 0)))
            self.cancel.setEnabled(self._jobs.can_cancel(on_purpose=True))
            self.busy.show()
