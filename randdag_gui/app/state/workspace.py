"""The one owner of the graph on screen. It knows no widget."""

import time
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any, TypeVar

from PySide6.QtCore import QObject, Signal

from randdag_gui.app.state.command_queue import CommandKind, CommandQueue, Turn, in_background
from randdag_gui.app.state.file_version import FileVersion
from randdag_gui.app.state.history import History
from randdag_gui.app.state.jobs import Channel, Jobs
from randdag_gui.app.state.open_document import OpenDocument
from randdag_gui.app.state.open_graph import OpenGraph
from randdag_gui.app.state.preferences import Preferences
from randdag_gui.app.state.selection import Selection
from randdag_gui.base.errors import InputError
from randdag_gui.base.options import Settings
from randdag_gui.drawing.marking.look import Focus
from randdag_gui.drawing.marking.view import View
from randdag_gui.drawing.placing.framing.choosing import in_pane, suits_pane
from randdag_gui.drawing.placing.layouts import first_picture, lay_out
from randdag_gui.drawing.placing.scene import Frame, Placing, Scene
from randdag_gui.drawing.view_options import ViewOption
from randdag_gui.graph.dag import Dag
from randdag_gui.graph.theorem3 import InvalidMatrix
from randdag_gui.specs.spec import Spec

T = TypeVar("T")


def _final_picture(graph: OpenGraph, frame: Frame | None) -> Scene:
    return in_pane(lay_out(graph.dag, graph.view.options, graph.scene.staircase), frame)


class Workspace(QObject):
    """Holds the history of documents, and the queue through which every change to them goes.

    The methods under "Commands" join the queue, and may be called at any time. Those under "In a
    command's turn" act at once, and only a command may call them. The rest of the window follows the signals.
    """

    shown = Signal()
    """Another graph is open, or the open one has a new picture."""
    view_changed = Signal()
    """Its view has changed, in a way that moves no vertex."""
    scene_waiting = Signal()
    """The final picture is ready, but is held back."""
    moved = Signal()
    """A vertex is being dragged."""
    refused = Signal(str)
    """The graph that was asked for cannot be made, for this reason."""

    def __init__(self, jobs: Jobs, preferences: Preferences, parent: QObject) -> None:
        super().__init__(parent)
        self._preferences = preferences
        self._layout = Channel(jobs)
        self.queue, self.history = CommandQueue(jobs, self), History()
        self.selection = Selection(self)
        """What the views light. It follows a click at once, and the open graph's view takes it in turn."""
        self.selection.chosen.connect(self._take_selection)
        self.selection.walk = self._walk_selection
        self.may_rearrange: Callable[[], bool] = lambda: True
        """Asked before the final picture takes the place of a provisional one."""
        self.pane: Callable[[], Frame | None] = lambda: None
        """Gives the frame that pictures are laid out for, if the drawing is shown."""
        self.waiting_scene: Scene | None = None
        """The final picture, while it is held back so as not to jump under the user."""

    @property
    def document(self) -> OpenDocument | None:
        """None only until the first graph arrives."""
        return self.history.current

    @property
    def graph(self) -> OpenGraph | None:
        return self.document.graph if self.document else None

    @property
    def scene(self) -> Scene | None:
        return self.graph.scene if self.graph else None

    @property
    def view(self) -> View:
        return self.graph.view if self.graph else View(self._preferences.view_for_new_graphs)

    @property
    def unsaved(self) -> bool:
        return bool(self.document and self.history.holds_work(self.document))

    def can_step(self, step: int) -> bool:
        return self.history.neighbour(step) is not None

    def can_undo(self) -> bool:
        return bool(self.document and self.document.earlier)

    def can_redo(self) -> bool:
        return bool(self.document and self.document.undone)

    # Commands

    def give(
        self, kind: CommandKind, command: Callable[[OpenDocument], object], topic: object = None
    ) -> Turn:
        """A command for the document that the commands before it lead to. If that never comes, it lapses."""
        awaited = None

        def in_turn() -> object:
            if awaited and not awaited.showed_graph:
                raise InputError("The graph did not come, so what you asked to do with it was left undone.")
            return self.document and command(self.document)

        turn = self.queue.give(kind, in_turn, topic)
        awaited = self.queue.awaited_graph(turn)
        return turn

    def open(self, document: OpenDocument) -> None:
        self.queue.give(CommandKind.EDIT, lambda: self.show(document))

    def step(self, step: int) -> None:
        """Go back (−1) or forward (1) through the graphs that have been shown."""
        self.give(CommandKind.EDIT, lambda document: self.show(self.history.neighbour(step) or document))

    def undo(self) -> None:
        self.give(CommandKind.EDIT, lambda document: self._bring_back(document.earlier, document.undone))

    def redo(self) -> None:
        self.give(CommandKind.EDIT, lambda document: self._bring_back(document.undone, document.earlier))

    def set_view_option(self, option: ViewOption[T], value: T) -> None:
        """The user's choice, for the open graph and for new ones. A new layout can be undone."""

        async def choose() -> None:
            await self._take_options(option.set_to(value))
            self._preferences.set_value(option, value)

        self.queue.give(CommandKind.SLOW_VIEW, choose, topic=option)

    def reset_view(self) -> None:
        """Give the open graph the view for new graphs, unless that could undo some of the user's work."""
        self.give(
            CommandKind.SLOW_VIEW,
            lambda document: (
                not (document.title or document.graph.by_hand)
                and self._take_options(self._preferences.view_for_new_graphs)
            ),
        )

    def lay_out_again(self) -> None:
        """Forget the places that edits and drags have kept. This can be undone."""
        self.give(CommandKind.SLOW_VIEW, lambda document: self._lay_out(document.graph))

    def change_view(self, **changes: Any) -> None:
        """Give these fields of the `View` other values, in the graph that is on screen now."""
        if document := self.document:
            self.queue.give(
                CommandKind.VIEW, lambda: self.update(document.graph.with_view(**changes), document)
            )

    def change_view_then(self, kind: CommandKind, **changes: Any) -> None:
        """Like `change_view`, in the graph that the commands before this one lead to."""
        self.give(kind, lambda document: self.update(document.graph.with_view(**changes)))

    def fill_pane(self, asked: bool = False) -> None:
        """Lay the picture out for the pane as it is now, in the background.

        A picture that was saved or edited stays as it is, unless the user has `asked`.
        """
        graph, frame = self.graph, self.pane()
        if graph is None or (self.document and self.document.built and not graph.scene.provisional):
            return
        scene = graph.scene
        follows = asked or scene.placing is Placing.LAID_OUT or scene.fitted_from
        lay_out_meanwhile = partial(self._layout.run, "Laying out", on_error=self.refused.emit)
        if scene.provisional:
            if not (self._layout.running or self.waiting_scene):
                lay_out_meanwhile(
                    partial(_final_picture, graph, frame), partial(self._offer_scene, graph.view)
                )
        elif frame and follows and not suits_pane(scene, frame):
            lay_out_meanwhile(partial(in_pane, scene, frame), partial(self._take_spacing, scene))
        else:
            self._layout.drop()

    def show_waiting_scene(self) -> None:
        if self.scene and self.waiting_scene:
            self._adopt(self.scene, self.waiting_scene)

    def _adopt(self, old: Scene, new: Scene) -> None:
        """The user gave no such command, so nothing is said if it comes too late."""

        def adopt() -> None:
            if self.graph and self.graph.scene is old:
                self.update(replace(self.graph, scene=new))

        self.queue.give(CommandKind.VIEW, adopt)

    def _take_spacing(self, old: Scene, new: Scene) -> None:
        """Unlike a final picture it does not wait, since Fit can make it again."""
        if self.may_rearrange():
            self._adopt(old, new)

    def _walk_selection(self, next_focus: Callable[[Focus | None], Focus]) -> None:
        def walk(document: OpenDocument) -> None:
            self.update(document.graph.with_view(selected=next_focus(document.graph.view.selected)))
            self.selection.reveal_requested.emit(False)

        self.give(CommandKind.VIEW, walk)

    def _take_selection(self) -> None:
        document, seen = self.document, self.graph
        if document is None or seen is None:
            return
        selected, part = self.selection.selected, self.selection.part

        def take() -> None:
            graph = document.graph
            lit = part if graph.dag is seen.dag else None
            self.update(graph.with_view(selected=graph.same_focus(selected, seen), part=lit), document)

        self.queue.give(CommandKind.VIEW, take)

    # In a command's turn

    async def make_graph(
        self,
        stage: str,
        make: Callable[[], tuple[Dag, View]],
        spec: Spec,
        method: str | None = None,
        passing: bool = False,
        typed: InvalidMatrix | None = None,
    ) -> None:
        """Make a graph in the background, lay it out and show it. If that fails, `refused` says why.

        The options that its view lacks are those for new graphs. A `passing` graph stays in the history
        only if the next does not follow at once.
        """
        usual, frame = self._preferences.view_for_new_graphs, self.pane()

        def work() -> OpenGraph:
            start = time.perf_counter()
            dag, view = make()
            seconds = time.perf_counter() - start
            scene = in_pane(first_picture(dag, usual | view.options), frame)
            return OpenGraph(scene, view, spec, method, typed=typed, seconds=seconds)

        try:
            graph = await in_background(stage, work)
            while usual != (latest := self._preferences.view_for_new_graphs):  # an option went ahead of it
                if View(usual).placing != View(latest).placing:
                    picture = partial(first_picture, graph.dag, latest | graph.view.options)
                    graph = replace(graph, scene=await in_background("Laying out", picture))
                usual = latest
        except InputError as error:
            self.refused.emit(str(error))
            return
        graph = graph.with_view(options=usual | graph.view.options)
        self.show(OpenDocument(graph, passing_since=time.monotonic() if passing else None))

    def show(self, document: OpenDocument) -> None:
        """Make this the open document. The one that is left stays in the history, as it is."""
        self.queue.note_graph_shown()
        if document is not self.document:
            document.graph = replace(document.graph, view=document.graph.view.following(self.view))
            self.history.go_to(document)
            self._announce()

    def push(self, graph: OpenGraph) -> None:
        """Give the open document a new state, as one step that can be undone."""
        assert self.document
        self.document.earlier.append(self.document.graph)
        self.document.undone = []
        self.update(graph)

    def update(self, graph: OpenGraph, document: OpenDocument | None = None, dragging: bool = False) -> None:
        """Put a new state in the place of the present one, in the open document unless another is given."""
        document = document or self.document
        assert document
        before, document.graph = document.graph, graph
        if document is not self.document:
            return
        if dragging:
            self._forget_final_scene()
            self.moved.emit()
        elif graph.scene is not before.scene or graph.typed is not before.typed:
            self._announce()
        else:
            self.selection.show(graph.view.selected, graph.view.part)
            self.view_changed.emit()

    def note_saved(self, document: OpenDocument, graph: OpenGraph, file: FileVersion) -> None:
        """Other documents of this file take its new version too, if they had this very work in it."""
        for other in self.history.documents:
            of_this_file = other.file is not None and other.file.path.resolve() == file.path.resolve()
            if of_this_file and graph.same_work(other.in_file or other.graph, with_layout=True):
                other.file, other.in_file = file, graph
        document.file, document.in_file, document.title = file, graph, file.path.name

    @staticmethod
    def hand_over_file(old: OpenDocument) -> None:
        """Its file has been read again at the user's wish. Unless it was worked on, it is not missed."""
        if old.file and not old.file.is_current() and not old.is_changed:
            old.file = None

    def _bring_back(self, source: list[OpenGraph], destination: list[OpenGraph]) -> None:
        assert self.graph
        if source:
            destination.append(self.graph)
            self.update(source.pop().seen_as(self.graph))

    async def _take_options(self, options: Settings) -> None:
        if graph := self.graph:
            changed = graph.with_view(options=graph.view.options | options)
            if changed.view.placing == graph.view.placing:
                self.update(changed)
            else:
                await self._lay_out(changed)

    async def _lay_out(self, graph: OpenGraph) -> None:
        """Nothing changes until the new picture is whole, so Cancel leaves the old one with its places."""
        self._forget_final_scene()
        work = partial(_final_picture, graph, self.pane())
        self.push(replace(graph, scene=await in_background("Laying out", work)))

    def _forget_final_scene(self) -> None:
        self._layout.drop()
        self.waiting_scene = None

    def _announce(self) -> None:
        """Tell of the new picture, and lay it out again if it only stands in or does not suit the pane."""
        graph = self.graph
        assert graph
        self._forget_final_scene()
        # The selection goes first: whoever hears that the hover has ended looks it up in the new scene.
        self.selection.show(None, None)
        self.selection.hover(None)
        self.shown.emit()
        self.selection.show(graph.view.selected, graph.view.part)
        self.fill_pane()

    def _offer_scene(self, opened_with: View, scene: Scene) -> None:
        self.waiting_scene, lit = scene, (self.selection.selected, self.selection.part)
        if self.may_rearrange() and lit in ((None, None), (opened_with.selected, opened_with.part)):
            self.show_waiting_scene()
        else:
            self.scene_waiting.emit()
