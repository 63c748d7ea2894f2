"""The one owner of the graph on screen. It knows no widget."""

import time
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from typing import TypeVar

import numpy as np
from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QUndoCommand, QUndoStack

from randdag_gui.app.state.history import History
from randdag_gui.app.state.jobs import Channel, Importance, Jobs
from randdag_gui.app.state.open_graph import OpenGraph
from randdag_gui.app.state.preferences import Preferences
from randdag_gui.app.state.selection import Selection
from randdag_gui.counting.spec import Spec
from randdag_gui.drawing.marking.look import Focus
from randdag_gui.drawing.placing.layouts import first_picture, lay_out
from randdag_gui.drawing.placing.scene import Scene
from randdag_gui.drawing.view_options import ViewOption
from randdag_gui.graph.dag import Dag

T = TypeVar("T")


class _UndoableChange(QUndoCommand):
    def __init__(self, text: str, redo: Callable[[], None], undo: Callable[[], None]) -> None:
        super().__init__(text)
        self._redo, self._undo = redo, undo

    def redo(self) -> None:
        self._redo()

    def undo(self) -> None:
        self._undo()


class Workspace(QObject):
    """Holds the open graph, with its history, selection and undo stack. Every change to it is made here.

    The other parts of the window ask for changes, and follow the signals.
    """

    shown = Signal()
    """Another graph is open, or the open one has a new state."""
    view_changed = Signal()
    """Only an option that moves no vertex has changed."""
    scene_waiting = Signal()
    """The final picture is ready, but is held back."""
    moved = Signal()
    """A vertex is being dragged."""
    recalled = Signal()
    """The panel should show the open graph's parameters, whatever has been typed into it."""
    refused = Signal(str)
    """The graph that was asked for cannot be made, for this reason."""
    save_state_changed = Signal()
    """The title, or whether there is something to save, may have changed."""

    def __init__(self, jobs: Jobs, preferences: Preferences, parent: QObject) -> None:
        super().__init__(parent)
        self._preferences = preferences
        self._next_graph, self._layout = Channel(jobs, Importance.MAIN), Channel(jobs)
        self._history = History()
        self._saved: OpenGraph | None = None
        self._before_drag: OpenGraph | None = None
        self._undo_stack = QUndoStack(self)
        self._undo_stack.indexChanged.connect(self.save_state_changed)
        self.selection = Selection(self)
        self.may_leave: Callable[[], bool] = lambda: True
        """Asked before another graph takes the place of this one."""
        self.may_rearrange: Callable[[], bool] = lambda: True
        """Asked before the final picture takes the place of a provisional one."""
        self.waiting_scene: Scene | None = None
        """The final picture, while it is held back so as not to jump under the user."""

    @property
    def graph(self) -> OpenGraph | None:
        """None only until the first graph arrives."""
        return self._history.current

    @property
    def scene(self) -> Scene | None:
        return self.graph.scene if self.graph else None

    @property
    def awaiting_graph(self) -> bool:
        """Whether another graph is being sampled or read."""
        return self._next_graph.running

    # Other graphs

    def make_graph(
        self,
        stage: str,
        make: Callable[[], Dag],
        spec: Spec,
        method: str | None = None,
        by_slider: bool = False,
        from_panel: bool = False,
        on_stop: Callable[[], None] = lambda: None,
    ) -> None:
        """Make a graph in the background, lay it out, and show it with the view for new graphs.

        The caller has asked `may_leave`. `on_stop` runs if the job fails or is cancelled.
        """
        view = self._preferences.view_for_new_graphs

        def work() -> OpenGraph:
            start = time.perf_counter()
            dag = make()
            seconds = time.perf_counter() - start
            return OpenGraph(
                first_picture(dag, view), view, spec, method, seconds=seconds, by_slider=by_slider
            )

        def arrive(graph: OpenGraph) -> None:
            self._history.add(graph.with_view(self._preferences.view_for_new_graphs))
            self._begin_graph(recall=not from_panel)

        def fail(message: str) -> None:
            on_stop()
            self.refused.emit(message)

        def cancel() -> None:
            on_stop()
            self.recalled.emit()

        self._next_graph.run(stage, work, arrive, fail, cancel)

    def prepare_graph(
        self,
        stage: str,
        work: Callable[[], T],
        on_result: Callable[[T], None],
        on_error: Callable[[str], None],
    ) -> None:
        """Run work whose result the caller will `show`, in place of any graph that is on its way."""
        if self.awaiting_graph:  # the panel describes a graph that will not come, should this work fail
            self.keep_graph()
        self._next_graph.run(stage, work, on_result, on_error, self.recalled.emit)

    def show(self, graph: OpenGraph) -> bool:
        """Open a graph that is ready. Returns False if the user prefers to keep the present one."""
        if not self.may_leave():
            return False
        self.drop_next_graph()
        self._history.add(graph)
        self._begin_graph()
        return True

    def can_step(self, step: int) -> bool:
        return self._history.can_step(step)

    def step(self, step: int) -> None:
        """Go back (−1) or forward (1) through the graphs that have been shown."""
        if self.can_step(step) and self.may_leave():
            self.drop_next_graph()
            self._history.step(step)
            self._begin_graph()

    def drop_next_graph(self) -> None:
        """Give up whatever was about to take the place of the open graph."""
        self._next_graph.drop()

    def keep_graph(self) -> None:
        """The user is changing the open graph: let no other replace it, and have the panel describe it."""
        self.drop_next_graph()
        self.recalled.emit()

    def _begin_graph(self, recall: bool = True) -> None:
        self._saved, self._before_drag = self.graph, None
        self._undo_stack.clear()
        self.selection.select(None)
        self._announce()
        if recall:
            self.recalled.emit()

    # The open graph's view

    def set_view_option(self, option: ViewOption[T], value: T) -> None:
        """The user's choice, for the open graph and for new ones. A new layout can be undone."""
        self._preferences.set_value(option, value)
        graph = self.graph
        if graph is None or graph.view[option] == value:
            return
        changed = graph.with_view(graph.view | option.set_to(value))
        if option.moves_vertices:
            self._push("change the layout", graph, changed, self.selection.selected)
        else:
            self._history.update(changed)
            self.view_changed.emit()

    def reset_view(self) -> None:
        """Give the open graph the view for new graphs, unless that could undo some of the user's work."""
        graph = self.graph
        if graph and not (graph.title or graph.by_hand):
            self._history.update(graph.with_view(self._preferences.view_for_new_graphs))
            self._announce()

    def _announce(self) -> None:
        """Tell of the open graph's new state, and lay it out if its scene only stands in."""
        self._layout.drop()
        self.waiting_scene = None
        self.shown.emit()
        self.save_state_changed.emit()
        graph = self.graph
        if graph and not graph.final_scene:
            self._layout.run(
                "Laying out",
                lambda: lay_out(graph.dag, graph.view, graph.scene.staircase),
                self._offer_scene,
                self.refused.emit,
            )

    def _offer_scene(self, scene: Scene) -> None:
        assert self.graph
        self.waiting_scene = scene
        if self.graph.outdated or self.may_rearrange():
            self.show_waiting_scene()
        else:
            self.scene_waiting.emit()

    def show_waiting_scene(self) -> None:
        if self.graph and self.waiting_scene:
            self._history.update(replace(self.graph, scene=self.waiting_scene, outdated=False, by_hand=False))
            self._announce()

    def lay_out_again(self) -> None:
        """Forget the places that edits and drags have kept. This can be undone."""
        if graph := self.graph:
            self._push("lay out again", graph, replace(graph, outdated=True), self.selection.selected)

    # Edits

    def apply_edit(self, text: str, edited: OpenGraph, selected: Focus | None) -> None:
        """Adopt an edited state of the open graph, as one step that can be undone."""
        assert self.graph and edited.identity is self.graph.identity
        self._push(text, self.graph, edited.with_view(self.graph.view), selected)

    def drag_to(self, scene: Scene) -> None:
        """Show a scene in which a vertex has moved. The whole drag, up to `end_drag`, is undone as one."""
        assert self.graph
        self._layout.drop()
        self.waiting_scene = None
        if self._before_drag is None:
            self.keep_graph()
            self._before_drag = self.graph
        self._history.update(replace(self.graph, scene=scene, by_hand=True, outdated=False))
        self.moved.emit()

    def end_drag(self) -> None:
        before, self._before_drag = self._before_drag, None
        if before and self.graph and np.allclose(before.scene.centres, self.graph.scene.centres):
            self._restore(before, self.selection.selected)  # the drag was called off
        elif before and self.graph:
            self._push("move a vertex", before, self.graph, self.selection.selected)

    def _push(self, text: str, before: OpenGraph, after: OpenGraph, selected: Focus | None) -> None:
        selected_before = self.selection.selected
        self._undo_stack.push(
            _UndoableChange(
                text, lambda: self._restore(after, selected), lambda: self._restore(before, selected_before)
            )
        )

    def _restore(self, state: OpenGraph, selected: Focus | None) -> None:
        assert self.graph
        edited = state.dag is not self.graph.dag or state.typed is not self.graph.typed
        self._history.update(self.graph.with_content_of(state))
        if edited:
            self.selection.select(None)
            self.drop_next_graph()
        self._announce()
        if edited:
            self.recalled.emit()
        self.selection.select(selected)

    def can_undo(self) -> bool:
        return self._undo_stack.canUndo()

    def can_redo(self) -> bool:
        return self._undo_stack.canRedo()

    def undo(self) -> None:
        self._undo_stack.undo()

    def redo(self) -> None:
        self._undo_stack.redo()

    # Saving

    @property
    def unsaved(self) -> bool:
        return bool(self.graph and self._saved and self.graph.needs_saving(self._saved))

    def mark_saved(self, saved: OpenGraph, path: Path) -> None:
        """This state has been written to a document. The user may have gone on in the meantime."""
        if latest := self._history.latest_state(saved):
            self._history.update(replace(latest, path=path, title=path.name))
        if self.graph and self.graph.identity is saved.identity:
            self._saved = saved
        self.save_state_changed.emit()

    def discard_edits(self) -> None:
        if self._saved:
            self._undo_stack.clear()
            self._restore(self._saved, None)
