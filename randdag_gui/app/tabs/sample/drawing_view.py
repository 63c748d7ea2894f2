"""The drawing of the graph."""

from functools import partial

from PySide6.QtCore import QPointF, Qt, Signal
from PySide6.QtGui import QGuiApplication, QKeyEvent

from randdag_gui.app.canvas.canvas import ARROWS
from randdag_gui.app.canvas.gestures import Gesture, MoveVertex
from randdag_gui.app.tabs.sample.linked_view import LinkedView
from randdag_gui.drawing.marking.graph_marks import GraphMarks
from randdag_gui.drawing.marking.labels import headroom, labels_of
from randdag_gui.drawing.marking.legend import Legend
from randdag_gui.drawing.marking.look import Focus
from randdag_gui.drawing.marking.picking import pick_in_view
from randdag_gui.drawing.marks import Marks, Rect, Viewport
from randdag_gui.drawing.placing.scene import Scene
from randdag_gui.teaching import frame_marks

_DRAGGABLE_POINTS = 150_000
_DRAGGABLE_SCALE = 0.25
"""From further away, a vertex with no label in it is too small to aim at, and a drag from it pans."""
_NUDGE = 12.0


class DrawingView(LinkedView):
    """The vertices and edges, with their legend. It reports the edits that gestures ask for."""

    vertex_dragged = Signal(int, float, float)
    vertex_dropped = Signal()
    edge_requested = Signal(int, int)
    child_requested = Signal(int, float, float)
    """A parent, and the point of the scene where its new child was dropped."""
    rename_requested = Signal(int)

    drag_draws_edges = False
    """Whether a plain drag from a vertex draws an edge, and Shift+drag moves it; otherwise the reverse."""

    _lit_marks: GraphMarks | None = None
    """What last drew the selection, with the labels that it added."""

    def bounds(self) -> Rect | None:
        return self.scene.bounds if self.scene else None

    def fit_area(self) -> Rect:
        area = super().fit_area()
        area = area._replace(height=area.height - 26 * self.look.weight)
        if not self.scene:
            return area
        above = headroom(self.scene, self.look, Viewport.fitting(self.scene.bounds, area, self.largest_fit))
        return area._replace(top=area.top + above, height=area.height - above)

    def marks(self) -> Marks:
        assert self.scene
        marks = GraphMarks(self.scene, self.look, self.view)
        return frame_marks.in_drawing(self.frame, marks) if self.frame else marks.whole()

    def lit(self) -> Marks | None:
        self._lit_marks = None
        if not (self.scene and self.selection.lit):
            return None
        marks, selected = GraphMarks(self.scene, self.look, self.view), self.selection.selected
        self._lit_marks = marks
        return (mark for focus in self.selection.lit for mark in marks.lit(focus, veiled=focus == selected))

    def overlay(self) -> Marks:
        if self.scene:
            legend = Legend.of_drawing(self.scene.dag, self.look)
            yield from legend.in_corner(self.width(), self.height(), self.look.weight)

    def focus_at(self, scene: Scene, point: QPointF) -> Focus | None:
        lit = self._lit_marks
        current = lit is not None and lit.scene is scene and lit.view == self.view
        labels = lit.labels if lit and current else labels_of(scene, self.look, self.view)
        return pick_in_view(scene, labels, self.view, point.x(), point.y())

    def _draggable(self, focus: Focus | None) -> bool:
        scene = self.scene
        small = scene is not None and scene.dag.n <= 1000 and len(scene.routes.points) <= _DRAGGABLE_POINTS
        return small and focus is not None and focus.head is None

    def gesture_at(self, point: QPointF) -> Gesture:
        scene, view = self.scene, self.view
        focus = self.focus_at(scene, point) if scene else None
        if (
            scene
            and focus
            and self._draggable(focus)
            and (view.scale >= _DRAGGABLE_SCALE or labels_of(scene, self.look, view).inside[focus.vertex])
        ):
            return MoveVertex(point, partial(self._drag_vertex, focus.vertex), self.vertex_dropped.emit)
        return super().gesture_at(point)

    def _drag_vertex(self, vertex: int, pixels: QPointF) -> None:
        self.vertex_dragged.emit(vertex, pixels.x() / self.view.scale, pixels.y() / self.view.scale)

    def clicked(self, point: QPointF) -> None:
        """With Shift, from a selected vertex to another, it adds an edge."""
        tail, head = self.selection.selected, self.focus_at(self.scene, point) if self.scene else None
        shift = QGuiApplication.keyboardModifiers() & Qt.KeyboardModifier.ShiftModifier
        if shift and tail and head and tail.head is None and head.head is None and tail != head:
            self.edge_requested.emit(tail.vertex, head.vertex)
        else:
            super().clicked(point)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        step, focus = ARROWS.get(Qt.Key(event.key())), self.selection.selected
        if (
            step
            and focus
            and self._draggable(focus)
            and event.modifiers() & Qt.KeyboardModifier.ControlModifier
        ):
            self.vertex_dragged.emit(focus.vertex, step[0] * _NUDGE, step[1] * _NUDGE)
            self.vertex_dropped.emit()
        else:
            super().keyPressEvent(event)

    def neighbour(self, scene: Scene, focus: Focus, right: int, down: int) -> Focus:
        """Left and right go through the vertices, or a vertex's edges; down and up follow an edge."""
        children = scene.dag.successors(focus.vertex)
        if focus.head in children:
            if down:
                return Focus(focus.head if down > 0 else focus.vertex)
            return Focus(focus.vertex, children[(children.index(focus.head) + right) % len(children)])
        order, row = scene.staircase.order, int(scene.staircase.position[focus.vertex])
        if down > 0:
            return Focus(focus.vertex, children[0] if children else None)
        if down < 0:
            parent = int(scene.staircase.lowest[row])
            return Focus(int(order[parent - 1]), focus.vertex) if parent else Focus(focus.vertex)
        return Focus(int(order[(row + right) % len(order)]))

    def reveal_focus(self, focus: Focus, zoom_in: bool = False) -> None:
        if self.scene:
            x, y = self.scene.centres[focus.vertex].tolist()
            self.reveal(x, y, 0.7 if zoom_in else 0)
