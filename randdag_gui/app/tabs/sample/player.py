"""Plays the animation that the open graph's view names, and exports it."""

import glob
import re
from dataclasses import replace
from functools import partial

from PySide6.QtCore import QObject, Signal

from randdag_gui.app.files.exporter import Exporter, file_stem
from randdag_gui.app.state.command_queue import CommandKind
from randdag_gui.app.state.jobs import Channel, Jobs
from randdag_gui.app.state.open_document import OpenDocument
from randdag_gui.app.state.workspace import Workspace
from randdag_gui.app.tabs.sample.player_bar import PlayerBar
from randdag_gui.app.widgets.offer_bar import OfferBar
from randdag_gui.base.errors import InputError
from randdag_gui.base.streams import fresh_seed
from randdag_gui.drawing.marking.view import View
from randdag_gui.drawing.marking.view_keys import LAST_STEP
from randdag_gui.drawing.placing.layouts import lay_out
from randdag_gui.drawing.view_options import SHOW_ALGORITHM, SHOW_FORMULA
from randdag_gui.family.family import family_of, spec_like
from randdag_gui.family.provenance import description
from randdag_gui.formats.atomic import write_file
from randdag_gui.formats.registry import Tell
from randdag_gui.graph.dag import Dag
from randdag_gui.teaching.animations import frame_marks
from randdag_gui.teaching.animations.catalogue import ANIMATIONS
from randdag_gui.teaching.animations.frames import AnimationFrame

_FRAME_SCALE = 1.5
"""The pixels of a numbered frame for each unit of its figure."""


class Player(QObject):
    """Records the animation's steps for each graph that is shown, and keeps the bar at the view's step."""

    refused = Signal(str)

    def __init__(self, bar: PlayerBar, workspace: Workspace, jobs: Jobs, exporter: Exporter) -> None:
        super().__init__(bar)
        self._bar, self._workspace, self._exporter = bar, workspace, exporter
        self._recording = Channel(jobs)
        self._loaded: tuple[str, Dag | None] = ("", None)
        """The animation and the graph whose frames the bar has, or is about to have."""
        self._offered = ""
        self.offer = OfferBar("Step through a sample", "Draw a sample with this method", bar.parentWidget())
        self.offer.accepted.connect(
            lambda: workspace.give(CommandKind.SAMPLE, partial(self._resample, self._offered))
        )
        workspace.shown.connect(self.offer.hide)
        workspace.shown.connect(self._follow)
        workspace.view_changed.connect(self._follow)
        bar.stepped.connect(lambda step: workspace.change_view(step=step, selected=None, part=None))
        bar.show_algorithm.clicked.connect(lambda ticked: workspace.set_view_option(SHOW_ALGORITHM, ticked))
        bar.leave.clicked.connect(self.close)
        bar.export.clicked.connect(self.export)

    @property
    def name(self) -> str:
        """That of the open animation; empty if there is none."""
        name = self._workspace.view.animation
        return name if name in ANIMATIONS else ""

    def open(self, name: str) -> None:
        """Play this animation. A plain sample that another method drew is first drawn anew with this one."""

        async def open_(document: OpenDocument) -> None:
            graph = document.graph
            plain_sample = graph.dag.origin and not (document.title or graph.by_hand or graph.typed)
            if plain_sample and not ANIMATIONS[name].replays(graph.dag):
                await self._resample(name, document)
            else:
                self._workspace.update(graph.with_view(animation=name, step=0, selected=None, part=None))

        self.offer.hide()
        if name:
            self._workspace.give(CommandKind.USE, open_)
        else:
            self.close()

    def step(self, step: int) -> bool:
        """Go to the next frame (1) or the one before (−1). Returns whether there may be one."""
        if not self._recording.running:
            return self._bar.step(step)

        def move(document: OpenDocument) -> None:
            self._workspace.update(document.graph.with_view(step=max(document.graph.view.step + step, 0)))

        self._workspace.give(CommandKind.VIEW, move)
        return True

    def skip(self) -> None:
        """Go to the last frame."""
        self._bar.pause()
        self._workspace.change_view_then(CommandKind.USE, step=LAST_STEP)

    def close(self) -> None:
        self._workspace.change_view_then(CommandKind.VIEW, animation="", step=0)

    async def _resample(self, name: str, document: OpenDocument) -> None:
        animation, dag = ANIMATIONS[name], document.graph.dag
        spec = animation.nearest_family(document.graph.spec or spec_like(dag))
        try:
            animation.check_size(spec.max_n)
            method = animation.method_for(spec, None)
        except InputError as error:
            self.refused.emit(str(error))
            return
        seed = dag.origin.seed if dag.origin else fresh_seed()
        await self._workspace.make_graph(
            "Sampling",
            lambda: (family_of(spec).sample(seed, method=method), View(animation=name)),
            spec,
            method,
        )

    def _follow(self) -> None:
        graph, name = self._workspace.graph, self.name
        if graph is None:
            return
        self._bar.show_algorithm.setChecked(graph.view.options[SHOW_ALGORITHM])
        self._bar.set_formula_shown(graph.view.options[SHOW_FORMULA])
        if name == self._loaded[0] and graph.dag is self._loaded[1]:
            self._bar.show_step(graph.view.step)
            return
        self._loaded, animation = (name, graph.dag), ANIMATIONS.get(name)
        self._recording.drop()
        self._bar.load(())
        self._bar.setVisible(animation is not None)
        if animation is None:
            return
        if animation.shows(graph.dag):
            record = partial(animation.frames, graph.dag)
            self._recording.run("Recording the steps", record, self._load, self._give_up, self._stop)
        else:
            self._offered, noun = name, graph.dag.model.noun
            self._stop()
            self.offer.propose(f"“{animation.title}” draws no {noun}s, so it cannot show this graph.")

    def _load(self, frames: list[AnimationFrame]) -> None:
        self._bar.load(frames, ANIMATIONS[self.name].algorithm, self._workspace.view.step)

    def _stop(self) -> None:
        """Close the player of the graph on screen, whichever graph is to come."""
        self._workspace.change_view(animation="", step=0)

    def _give_up(self, reason: str) -> None:
        self._stop()
        self.refused.emit(reason)

    def export(self) -> None:
        self._workspace.give(CommandKind.USE, self._export)

    def _export(self, document: OpenDocument) -> None:
        graph, animation, dialogs = document.graph, ANIMATIONS.get(self.name), self._exporter.dialogs
        if animation is None:
            return
        kinds = {"Animated GIF": [".gif"], "Numbered frames": [".png"]}
        path = dialogs.save_path("Export the animation", f"{self.name}-{file_stem(graph.dag)}", kinds)
        if path is None:
            return
        as_frames, frame_name = path.suffix.lower() == ".png", re.compile(r".*-\d{4,}\.png")
        if as_frames and not dialogs.may_replace(
            path.parent, f"{glob.escape(path.stem)}-*", frame_name.fullmatch
        ):
            return
        options, milliseconds = graph.view.options, self._bar.milliseconds
        look = self._exporter.look_for_teaching(options)

        def work(_tell: Tell) -> str:
            from randdag_gui.formats import animation_files  # Pillow is loaded only for this

            scene, frames = graph.final_scene or lay_out(graph.dag, options), animation.frames(graph.dag)
            board, words = animation.board(frames, options), description(graph.dag)
            figures = [
                replace(frame_marks.figure(scene, look, frames, j, board), description=words)
                for j in range(len(frames))
            ]
            if as_frames:
                animation_files.write_frames(path.parent, path.stem, figures, _FRAME_SCALE)
            else:
                write_file(path, animation_files.gif(figures, milliseconds))
            return f"Wrote {len(frames)} frames into {path.parent if as_frames else path}"

        self._exporter.run("Writing the animation", path, work)
