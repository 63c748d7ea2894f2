"""The drawing of the graph."""

from collections.abc import Callable

import numpy as np
from PySide6.QtCore import QLineF, QPointF, Qt, Signal
from PySide6.QtGui import QGuiApplication, QKeyEvent, QResizeEvent

from randdag_gui.app.canvas.canvas import ARROWS
from randdag_gui.app.canvas.gestures import DrawEdge, Gesture, MoveVertex
from randdag_gui.app.tabs.sample.linked_view import MARGIN, LinkedView
from randdag_gui.base.arrays import Array
from randdag_gui.drawing.marking.graph_marks import GraphMarks
from randdag_gui.drawing.marking.labels import headroom, labels_of
from randdag_gui.drawing.marking.legend import Legend
from randdag_gui.drawing.marking.lit_part import labels_shown
from randdag_gui.drawing.marking.look import Focus
from randdag_gui.drawing.marking.picking import pick_in_view
from randdag_gui.drawing.marks import Marks, Rect, Viewport, centred_box
from randdag_gui.drawing.placing.scene import Frame, Scene
from randdag_gui.drawing.placing.shapes import HEIGHT
from randdag_gui.graph.measures import edges_between
from randdag_gui.teaching.animations import frame_marks
from randdag_gui.teaching.animations.frames import AnimationFrame

_DRAGGABLE_POINTS = 150_000
_DRAGGABLE_SCALE = 0.25
"""From further away, a vertex with no label in it is too small to aim at, and a drag from it pans."""
_LEAST_LETTERED = 9.4
"""The least type that pictures are laid out for. At a little less, labels no longer fit their vertices."""
_NUDGE = 12.0
_BUILDING_SCALE = 1.2
_BUILDING_ROOM = 70.0
"""The pixels left free around a graph that is being built, to drag new children into."""


class DrawingView(LinkedView):
    """The vertices and edges, with their legend. It reports the edits that gestures ask for."""

    vertex_dragged = Signal(int, float, float)
    vertex_dropped = Signal()
    nudged = Signal(float, float)
    """The selected vertex is to move by so much."""
    edge_requested = Signal(int, int)
    child_requested = Signal(int, float, float)
    """A parent, and the point of the scene where its new child was dropped."""

    resized = Signal()

    leaves_room = False
    """Whether the graph is being built, and so needs room around it."""

    _held = 0
    """The vertex from which the present drag began."""

    _lit_marks: GraphMarks | None = None
    """What last drew the selection, with the labels that it added."""

    def bounds(self) -> Rect | None:
        return frame_marks.drawing_bounds(self.scene, self.frame) if self.scene else None

    @property
    def _on_stage(self) -> bool:
        """Whether a frame shows a graph of its own, in which the open graph's places mean nothing."""
        return bool(self.frame and self.frame.stage)

    def set_frame(self, frame: AnimationFrame | None) -> None:
        before = self.bounds()
        super().set_frame(frame)
        if self.bounds() != before:
            self.fit()

    def clear_area(self) -> Rect:
        return self.above_legend(super().clear_area())

    def fit_area(self) -> Rect:
        area = self.clear_area()
        if not self.scene:
            return area
        if self.leaves_room:
            area = area.inset(min(_BUILDING_ROOM, area.width / 6, area.height / 6))
        above = headroom(self.scene, self.look, Viewport.fitting(self.scene.bounds, area, self.largest_fit))
        return area._replace(top=area.top + above, height=area.height - above)

    def pane(self) -> Frame | None:
        """The frame to lay a picture out for."""
        area, weight = self.clear_area(), self.look.weight
        if not self.isVisible() or min(area.width, area.height) < 1:
            return None
        return Frame(area.width, area.height, _LEAST_LETTERED * weight, LinkedView.largest_fit * weight)

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self.resized.emit()

    def set_scene(self, scene: Scene, keep_view: bool = False, smoothly: bool = False) -> None:
        """A graph that is being built stays where it is, as long as it has room around it."""
        before, scale = self.scene, self.view.scale
        self.largest_fit = _BUILDING_SCALE if self.leaves_room else LinkedView.largest_fit
        stays = (
            self.leaves_room
            and before is not None
            and scene.dag.n > 1
            and abs(scene.dag.n - before.dag.n) <= 1
            and self.in_sight(scene.bounds.inset(-_BUILDING_ROOM / 2 / scale))
        )
        super().set_scene(scene, keep_view or stays, smoothly)

    def renumber(self, number_now: Callable[[int], int | None]) -> None:
        """Another graph or an edit has arrived. A drag goes on with its vertex, if that is still there."""
        if isinstance(self._gesture, DrawEdge | MoveVertex):
            if (vertex := number_now(self._held)) is None:
                self._end_gesture()
            else:
                self._held = vertex

    def marks_in(self, view: Viewport) -> Marks:
        assert self.scene
        marks, part = GraphMarks(self.scene, self.look, view), self.selection.part
        if self.frame and (self._on_stage or not part):
            return frame_marks.in_drawing(self.frame, marks)
        return marks.whole(part)

    def _labelled_marks(self, scene: Scene) -> GraphMarks:
        """Marks whose labels are those on screen under the selection."""
        marks = GraphMarks(scene, self.look, self.view)
        marks.labels = labels_shown(self.selection.part, marks.labels)
        return marks

    def lit(self) -> Marks | None:
        self._lit_marks = None
        if self._on_stage or not (self.scene and self.selection.lit):
            return None
        self._lit_marks = GraphMarks(self.scene, self.look, self.view)
        return self._selection_marks(self._lit_marks)

    def _selection_marks(self, marks: GraphMarks) -> Marks:
        part = self.selection.part
        if part:
            yield from marks.label_part(part)
        for focus in self.selection.lit:
            yield from marks.selection(focus, part) if focus == self.selection.selected else marks.lit(focus)

    @property
    def legend(self) -> Legend | None:
        return Legend.of_drawing(self.scene.dag, self.look) if self.scene else None

    def focus_at(self, scene: Scene, point: QPointF) -> Focus | None:
        if self._on_stage:
            return None
        lit = self._lit_marks
        current = lit is not None and lit.scene is scene and lit.view == self.view
        labels = (lit if lit and current else self._labelled_marks(scene)).labels
        return pick_in_view(scene, labels, self.view, point.x(), point.y())

    @property
    def _draggable(self) -> bool:
        scene = self.scene
        small = scene is not None and scene.dag.n <= 1000 and len(scene.routes.points) <= _DRAGGABLE_POINTS
        return self.editable and small

    def _pixel_of(self, vertex: int) -> QPointF:
        assert self.scene
        return QPointF(*self.view.place(self.scene.centres[vertex]).tolist())

    def _vertex_at(self, point: QPointF) -> int | None:
        """Here a port counts as its vertex, not as its edge."""
        scene = self.scene
        focus = self.focus_at(scene, point) if scene else None
        if scene is None or focus is None:
            return None
        apart = np.abs(scene.centres[focus.vertex] - self.view.scene_point(point.x(), point.y()))
        on_tail = (apart <= scene.halves[focus.vertex] + 7 * scene.shapes.forwards).all()
        return focus.vertex if focus.head is None or on_tail else None

    def gesture_at(self, point: QPointF, shift: bool) -> Gesture:
        scene, view, vertex = self.scene, self.view, self._vertex_at(point)
        if (
            scene
            and self.editable
            and vertex is not None
            and (view.scale >= _DRAGGABLE_SCALE or labels_of(scene, self.look, view).inside[vertex])
        ):
            self._held = vertex
            if shift and self.interactive:
                return DrawEdge(point, lambda: self._pixel_of(self._held), self._edge_target, self._drop_edge)
            if self._draggable:
                return MoveVertex(point, self._drag_vertex, self.vertex_dropped.emit)
        return super().gesture_at(point, shift)

    def _edge_target(self, point: QPointF) -> Marks:
        """The vertex under the pointer, lit; or the outline of the child that a drop would add."""
        assert self.scene
        if (vertex := self._vertex_at(point)) is None:
            side = max(10, HEIGHT * self.view.scale)
            yield centred_box(point.x(), point.y(), side, side, None)._replace(outline=self.look.theme.accent)
        else:
            marks = self._labelled_marks(self.scene)
            yield from marks.halos([vertex])
            yield from marks.vertices([vertex])

    def _drop_edge(self, point: QPointF) -> None:
        """A drop outside the view, or back on the tail, does nothing."""
        if not self.rect().contains(point.toPoint()):
            return
        tail, head = self._held, self._vertex_at(point)
        if head is None:
            self.child_requested.emit(tail, *self.view.scene_point(point.x(), point.y()))
        elif head != tail:
            self.edge_requested.emit(tail, head)

    def double_clicked(self, point: QPointF) -> bool:
        """On a vertex it asks for a name. On an edge it goes to the end that is further away."""
        focus = self.pointed_at(point)
        if focus is None or focus.head is None:
            return self.ask_to_rename(focus)
        far = max((focus.head, focus.vertex), key=lambda end: QLineF(point, self._pixel_of(end)).length())
        self.selection.go_to(Focus(far))
        return True

    def _drag_vertex(self, pixels: QPointF) -> None:
        self.vertex_dragged.emit(self._held, pixels.x() / self.view.scale, pixels.y() / self.view.scale)

    def clicked(self, point: QPointF) -> None:
        """With Shift, from a selected vertex to another, it adds an edge."""
        tail, head = self.selection.selected, self.focus_at(self.scene, point) if self.scene else None
        shift = QGuiApplication.keyboardModifiers() & Qt.KeyboardModifier.ShiftModifier
        adding = self.editable and shift and tail != head
        if adding and tail and head and tail.head is None and head.head is None:
            self.edge_requested.emit(tail.vertex, head.vertex)
        else:
            super().clicked(point)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        step = ARROWS.get(Qt.Key(event.key()))
        if step and self._draggable and event.modifiers() & Qt.KeyboardModifier.ControlModifier:
            self.nudged.emit(step[0] * _NUDGE, step[1] * _NUDGE)
        else:
            super().keyPressEvent(event)

    def neighbour(self, scene: Scene, focus: Focus, right: int, down: int) -> Focus:
        """Left and right go through the vertices, or a vertex's edges; down and up follow an edge.

        Where the edges go right, the keys turn with the picture.
        """
        if scene.shapes.turned:
            right, down = down, right
        dag, children = scene.dag, scene.dag.successors(focus.vertex)
        if (edge := focus.edge_in(dag)) is not None:
            if down:
                return Focus(focus.ends[1 if down > 0 else 0])
            first = int(dag.offsets[focus.vertex])
            return Focus.of_edge(dag, first + (edge - first + right) % len(children))
        order, row = scene.staircase.order, int(scene.staircase.position[focus.vertex])
        if down > 0:
            return Focus(focus.vertex, children[0] if children else None)
        if down < 0:
            parent = int(scene.staircase.lowest[row])
            if not parent:
                return Focus(focus.vertex)
            return Focus.of_edge(dag, edges_between(dag, order[parent - 1], focus.vertex)[-1])
        return Focus(int(order[(row + right) % len(order)]))

    def points_of(self, scene: Scene, vertices: Array) -> Array:
        return scene.centres[vertices]

    def area_of(self, scene: Scene, focus: Focus) -> Rect:
        """Both ends of an edge if they fit at this zoom; otherwise its tail."""
        both = Rect.around(scene.centres[focus.ends])
        room, scale = self.clear_area().inset(MARGIN), self.view.scale
        if both.width * scale <= room.width and both.height * scale <= room.height:
            return both
        return Rect.around(scene.centres[[focus.vertex]])
