"""Keeps an animation in step with the graph on screen, and exports it."""

import sys
from dataclasses import replace

from PySide6.QtCore import QObject, Signal

from randdag_gui.app.files.exporter import Exporter, file_stem
from randdag_gui.app.state.jobs import Channel, Jobs
from randdag_gui.app.state.workspace import Workspace
from randdag_gui.app.tabs.sample.player_bar import PlayerBar
from randdag_gui.app.widgets.offer_bar import OfferBar
from randdag_gui.base.errors import InputError
from randdag_gui.base.streams import fresh_seed
from randdag_gui.counting.spec import Spec
from randdag_gui.drawing.placing.layouts import lay_out
from randdag_gui.family.family import family_of, spec_like
from randdag_gui.family.methods import automatic_method
from randdag_gui.family.provenance import description
from randdag_gui.formats.atomic import write_file
from randdag_gui.graph.dag import Dag
from randdag_gui.teaching import frame_marks
from randdag_gui.teaching.animations import ANIMATIONS, Animation
from randdag_gui.teaching.frames import Frame


class Player(QObject):
    """Records the steps of the chosen animation for each graph that is shown, and hands them to the bar."""

    changed = Signal()
    refused = Signal(str)

    def __init__(self, bar: PlayerBar, workspace: Workspace, jobs: Jobs, exporter: Exporter) -> None:
        super().__init__(bar)
        self._bar, self._workspace, self._exporter = bar, workspace, exporter
        self._recording = Channel(jobs)
        self.name, self._start = "", 0
        self._dag: Dag | None = None
        self.offer = OfferBar("Step through a sample", "Draw a sample with this method", bar.parentWidget())
        self.offer.accepted.connect(self._take_offer)
        self._offered = ""
        workspace.shown.connect(self._follow)
        bar.close_requested.connect(self.close)
        bar.export_requested.connect(self.export)

    def open(self, name: str, at_end: bool = False, step: int | None = None) -> None:
        """Play this animation, from its start, its end, or the frame `step`, counted from 0.

        A plain sample that another method drew is first drawn anew with this one.
        """
        self._set(name)
        self._start = step if step is not None else sys.maxsize if at_end else 0
        if not self._workspace.awaiting_graph:
            self._follow(asked=True)

    def close(self) -> None:
        self._set("")

    def _set(self, name: str) -> None:
        self._recording.drop()
        self.offer.hide()
        self.name, self._dag = name, None
        self._bar.load(())
        self._bar.setVisible(bool(name))
        self.changed.emit()

    def _load(self, frames: list[Frame]) -> None:
        self._bar.load(frames, ANIMATIONS[self.name].algorithm)
        self._bar.go_to(min(self._start, len(frames)))
        self._start = 0

    def _give_up(self, reason: str) -> None:
        self.close()
        self.refused.emit(reason)

    def _follow(self, asked: bool = False) -> None:
        graph = self._workspace.graph
        self.offer.hide()
        if not self.name or graph is None or graph.dag is self._dag:
            return
        animation, dag = ANIMATIONS[self.name], graph.dag
        self._set(self.name)
        self._dag = dag
        spec = graph.spec or spec_like(dag)
        nearest = animation.nearest_family(spec)
        plain_sample = dag.origin is not None and not graph.is_users_own
        if plain_sample and not animation.replays(dag) and (asked or nearest == spec):
            self._resample(animation, dag, nearest)
        elif animation.shows(dag):
            self._recording.run(
                "Recording the steps",
                lambda: animation.frames(dag),
                self._load,
                self._give_up,
                self.close,
            )
        else:
            self._offered = self.name
            self.close()
            self.offer.propose(
                f"“{animation.title}” draws no {dag.model.noun}s, so it cannot show this graph."
            )

    def _take_offer(self) -> None:
        graph, animation = self._workspace.graph, ANIMATIONS[self._offered]
        if graph and self._workspace.may_leave():
            self._set(self._offered)
            self._resample(animation, graph.dag, animation.nearest_family(graph.spec or spec_like(graph.dag)))

    def _resample(self, animation: Animation, dag: Dag, spec: Spec) -> None:
        if not self._workspace.may_leave():
            self.close()
            return
        try:
            animation.check_size(spec.max_n)
            samples = family_of(spec).samples(
                1, dag.origin.seed if dag.origin else fresh_seed(), method=animation.method
            )
        except InputError as error:
            self._give_up(str(error))
            return
        method = None if automatic_method(spec).name == animation.method else animation.method
        self._workspace.make_graph("Sampling", lambda: next(samples), spec, method, on_stop=self.close)

    def export(self) -> None:
        graph, frames, board = self._workspace.graph, self._bar.frames, self._bar.board_view.board
        if graph is None or not frames:
            return
        stem = f"{self.name}-{file_stem(graph.dag)}"
        path = self._exporter.dialogs.save_path(
            "Export the animation", stem, {"Animated GIF": [".gif"], "Numbered frames": [".png"]}
        )
        if path is None:
            return
        look, words, milliseconds = (
            self._exporter.look(graph.view),
            description(graph.dag),
            self._bar.milliseconds,
        )

        def work() -> None:
            from randdag_gui.formats import animation_files  # Pillow is loaded only for this

            scene = graph.final_scene or lay_out(graph.dag, graph.view)
            figures = [
                replace(frame_marks.figure(scene, look, frames, j, board), description=words)
                for j in range(len(frames))
            ]
            if path.suffix.lower() == ".png":
                animation_files.write_frames(path.parent, path.stem, figures, 1.5)
            else:
                write_file(path, animation_files.gif(figures, milliseconds))

        self._exporter.run("Writing the animation", work, f"Wrote {len(frames)} frames into {path.parent}")
