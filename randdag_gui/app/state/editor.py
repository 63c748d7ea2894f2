"""Edits the graph on screen, with undo and redo."""

from collections.abc import Callable
from dataclasses import dataclass, replace

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QUndoCommand, QUndoStack

from randdag_gui.app.state.history import OpenGraph
from randdag_gui.app.state.jobs import Jobs
from randdag_gui.app.state.selection import Selection
from randdag_gui.app.state.workspace import Workspace
from randdag_gui.base.arrays import Array
from randdag_gui.counting.spec import Spec
from randdag_gui.drawing.marking.look import Focus
from randdag_gui.drawing.placing.layouts import Layout, lay_out
from randdag_gui.drawing.placing.moving import moved
from randdag_gui.drawing.placing.scene import Scene
from randdag_gui.family.family import spec_like
from randdag_gui.graph import edits
from randdag_gui.graph.dag import Dag
from randdag_gui.graph.edits import Edited
from randdag_gui.graph.measures import find_edge
from randdag_gui.graph.theorem3 import InvalidMatrix, first_fault

MAX_VERTICES, MAX_EDGES = 1000, 25_000


@dataclass(frozen=True, eq=False)
class _State:
    """The part of an entry that edits change."""

    scene: Scene
    layout: Layout | None
    spec: Spec | None
    by_hand: bool
    typed: InvalidMatrix | None
    selected: Focus | None


class _Change(QUndoCommand):
    def __init__(self, text: str, before: _State, after: _State, restore: Callable[[_State], None]) -> None:
        super().__init__(text)
        self._before, self._after, self._restore = before, after, restore

    def redo(self) -> None:
        self._restore(self._after)

    def undo(self) -> None:
        self._restore(self._before)


class Editor(QObject):
    said = Signal(str)

    def __init__(self, workspace: Workspace, selection: Selection, jobs: Jobs, parent: QObject) -> None:
        super().__init__(parent)
        self._workspace, self._selection, self._jobs = workspace, selection, jobs
        self.stack = QUndoStack(self)
        self._entry: OpenGraph | None = None
        self._saved: tuple[Dag, InvalidMatrix | None] | None = None
        self._typing: Array | None = None
        self._before_drag: _State | None = None
        workspace.shown.connect(self._follow)

    def _follow(self) -> None:
        if self._workspace.entry is not self._entry:
            self._jobs.drop("edit")
            self._entry, self._before_drag = self._workspace.entry, None
            self.stack.clear()
            self.mark_saved()

    def mark_saved(self) -> None:
        assert self._entry
        self._saved = (self._entry.scene.dag, self._entry.typed)
        self.stack.setClean()

    @property
    def unsaved(self) -> bool:
        """Moving a sample's vertices does not count: the history keeps that, and there is no file to differ
        from.
        """
        entry = self._entry
        if entry is None or self._saved is None or self.stack.isClean():
            return False
        return (
            entry.path is not None
            or entry.scene.dag is not self._saved[0]
            or entry.typed is not self._saved[1]
        )

    def discard(self) -> None:
        self._jobs.drop("edit")
        self.stack.setIndex(max(0, self.stack.cleanIndex()))
        self.mark_saved()

    def undo(self) -> None:
        self._jobs.drop("edit")
        self.stack.undo()

    def redo(self) -> None:
        self._jobs.drop("edit")
        self.stack.redo()

    def _state(self) -> _State:
        entry = self._entry
        assert entry
        return _State(
            entry.scene, entry.layout, entry.spec, entry.by_hand, entry.typed, self._selection.selected
        )

    def _restore(self, state: _State) -> None:
        entry = self._entry
        assert entry
        entry.scene, entry.layout, entry.spec = state.scene, state.layout, state.spec
        entry.by_hand, entry.typed = state.by_hand, state.typed
        self._workspace.abandon()
        self._workspace.announce_and_recall()
        self._selection.select(state.selected)

    @property
    def fits(self) -> bool:
        return (
            self._entry is not None
            and self._entry.scene.dag.n <= MAX_VERTICES
            and self._entry.scene.dag.m <= MAX_EDGES
        )

    def _ready(self, typing: bool = False) -> bool:
        if not self.fits:
            self.said.emit(f"Graphs can be edited up to {MAX_VERTICES:,} vertices and {MAX_EDGES:,} edges.")
        elif not typing and self._state().typed:
            self.said.emit("First mend the matrix, renumber it, or undo.")
        else:
            return typing or not self._jobs.running("edit")
        return False

    def _apply(self, text: str, change: Callable[[], Edited | InvalidMatrix], focus: Focus | None) -> None:
        """`focus` is what to select afterwards, in the old numbers."""
        before, layout = self._state(), self._workspace.layout

        def work() -> _State:
            result = change()
            if isinstance(result, InvalidMatrix):
                return replace(before, typed=result, selected=focus)
            scene = lay_out(result.dag, layout)
            if before.by_hand:
                centres = scene.centres.copy()
                kept = [old for old in result.numbers if old < before.scene.dag.n]
                centres[[result.numbers[old] for old in kept]] = before.scene.centres[kept]
                scene = moved(scene, centres)
            selected = focus and Focus(
                result.numbers[focus.vertex], None if focus.head is None else result.numbers[focus.head]
            )
            return _State(scene, layout, spec_like(result.dag), before.by_hand, None, selected)

        self._typing = None
        self._workspace.stay()
        self._jobs.run(
            "edit", "Laying out", work, lambda after: self._push(text, before, after), self.said.emit
        )

    def _push(self, text: str, before: _State, after: _State) -> None:
        self.stack.push(_Change(text, before, after, self._restore))

    def add_edge(self, tail: int, head: int) -> None:
        if self._ready():
            dag = self._state().scene.dag
            self._apply("add an edge", lambda: edits.add_edge(dag, tail, head), Focus(tail, head))

    def add_vertex(self) -> None:
        if self._ready():
            dag, focus = self._state().scene.dag, self._selection.selected
            parent = focus.vertex if focus and focus.head is None else None
            self._apply("add a vertex", lambda: edits.add_vertex(dag, parent), Focus(dag.n))

    def remove(self) -> None:
        focus = self._selection.selected
        if focus is None:
            return
        dag, (vertex, head) = self._state().scene.dag, focus
        if head is not None and self._state().typed:
            self.type_entry(vertex, head, 0)
        elif not self._ready():
            return
        elif head is None:
            self._apply("remove a vertex", lambda: edits.remove_vertex(dag, vertex), None)
        elif find_edge(dag, vertex, head) is not None:
            self._apply("remove an edge", lambda: edits.remove_edge(dag, vertex, head), None)

    def shift(self, step: int) -> None:
        focus = self._selection.selected
        if focus is None or not self._ready():
            return
        dag, (vertex, head) = self._state().scene.dag, focus
        if not dag.model.orders_sources:
            self.said.emit(f"In a {dag.model.noun}, neither edges nor sources have an order.")
        elif head is not None and find_edge(dag, vertex, head) is not None:
            self._apply("move an edge", lambda: edits.move_edge(dag, vertex, head, step), focus)
        elif head is None and vertex in dag.sources:
            self._apply("move a source", lambda: edits.move_source(dag, vertex, step), focus)
        else:
            self.said.emit("Select an edge or a source to move it in its order.")

    def type_entry(self, tail: int, head: int, value: int) -> None:
        if not self._ready(typing=True):
            return
        state, focus = self._state(), Focus(tail, head)
        dag = state.scene.dag
        if not dag.model.orders_edges:
            if self._ready():
                self._apply("type in the matrix", lambda: edits.set_entry(dag, tail, head, value), focus)
            return
        # A keystroke may come before the last one's layout is done, so build on that one's matrix.
        base = (
            self._typing
            if self._jobs.running("edit")
            else state.typed.matrix
            if state.typed
            else dag.matrix()
        )
        if base is None or base[tail, head] == value:
            return
        matrix = base.astype(int)
        matrix[tail, head] = value

        def change() -> Edited | InvalidMatrix:
            fault = first_fault(matrix)
            return InvalidMatrix(matrix, fault) if fault else edits.with_matrix(dag, matrix)

        self._apply("type in the matrix", change, focus)
        self._typing = matrix

    def renumber(self) -> None:
        if self._entry and (typed := self._entry.typed):
            dag = self._entry.scene.dag
            self._apply("renumber", lambda: edits.with_matrix(dag, typed.matrix), None)

    def drag_vertex(self, vertex: int, dx: float, dy: float) -> None:
        entry = self._entry
        if entry is None or vertex >= entry.scene.dag.n or self._jobs.running("edit"):
            return
        self._jobs.drop("layout")
        if self._before_drag is None:
            self._workspace.stay()
            self._before_drag = self._state()
        centres = entry.scene.centres.copy()
        centres[vertex] += (dx, dy)
        entry.scene, entry.by_hand, entry.layout = moved(entry.scene, centres), True, self._workspace.layout
        self._workspace.moved.emit()

    def drop_vertex(self) -> None:
        before, self._before_drag = self._before_drag, None
        if before:
            self._push("move a vertex", before, self._state())
