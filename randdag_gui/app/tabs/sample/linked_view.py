"""What the drawing and the matrix have in common: a scene, and the shared selection."""

import numpy as np
from PySide6.QtCore import QPointF, Qt, Signal
from PySide6.QtGui import QAccessible, QAccessibleAnnouncementEvent, QKeyEvent
from PySide6.QtWidgets import QToolTip

from randdag_gui.app.canvas.canvas import ARROWS, Canvas
from randdag_gui.app.state.selection import Selection
from randdag_gui.app.widgets.controls import plain_tooltip
from randdag_gui.base.arrays import Array
from randdag_gui.drawing.marking.legend import Legend
from randdag_gui.drawing.marking.look import Focus
from randdag_gui.drawing.marking.picking import describe
from randdag_gui.drawing.marks import Marks, Rect
from randdag_gui.drawing.placing.scene import Scene
from randdag_gui.graph.measures import tails_of
from randdag_gui.teaching.animations.frames import AnimationFrame

_CLOSE_UP = 1.0
"""The zoom at which labels have their true size. Framing a few vertices goes no closer."""
_SEARCHED_EDGES = 5_000_000
"""With more edges, finding the parents is slow, so a close-up holds every vertex down to the last parent."""
MARGIN = 40.0
"""The pixels left around what a view is asked to show."""
_LEGEND_HEIGHT = 26.0


class LinkedView(Canvas):
    """A canvas that shows the open graph, and lights the same selection as the other view."""

    rename_requested = Signal(int)

    has_map = True
    editable = True
    """If not, no gesture or key asks for an edit or moves a vertex."""

    def __init__(self, selection: Selection) -> None:
        super().__init__()
        self.selection = selection
        self.scene: Scene | None = None
        self.frame: AnimationFrame | None = None
        self._choosing = False
        self._announced: Focus | None = None
        selection.changed.connect(self.relight)
        selection.changed.connect(self._announce)
        selection.part_changed.connect(self._show_part)
        selection.reveal_requested.connect(self._reveal_selection)

    @property
    def legend(self) -> Legend | None:
        """The key to the colours, if this is the view that shows it."""
        raise NotImplementedError

    def above_legend(self, area: Rect) -> Rect:
        return area._replace(height=area.height - _LEGEND_HEIGHT * self.look.weight)

    def overlay(self) -> Marks:
        if legend := self.legend:
            yield from legend.in_corner(self.width(), self.height(), self.look.weight)

    def _announce(self) -> None:
        """Tell a screen reader what has been selected."""
        if (focus := self.selection.selected) == self._announced:
            return
        self._announced, words = focus, self.words_for(self.scene, focus) if self.scene and focus else ""
        self.setAccessibleDescription(words)
        if words and self.hasFocus() and QAccessible.isActive():
            QAccessible.updateAccessibility(QAccessibleAnnouncementEvent(self, words))

    def _reveal_selection(self, close_up: bool) -> None:
        if self.selection.selected and not self._choosing:
            self.reveal_focus(self.selection.selected, close_up)

    def _show_part(self) -> None:
        self.redraw(smoothly=True)
        part = self.selection.part
        if self.scene and part and len(part.vertices) and self.in_use:
            area = Rect.around(self.points_of(self.scene, part.vertices))
            if not self.in_sight(area):
                self.show_area(area, self.view.scale, MARGIN)

    def points_of(self, scene: Scene, vertices: Array) -> Array:
        """Where these vertices are in the picture."""
        raise NotImplementedError

    def area_of(self, scene: Scene, focus: Focus) -> Rect:
        """What must be in view for the focus to be in sight."""
        raise NotImplementedError

    def surroundings(self, scene: Scene, focus: Focus) -> Rect:
        """What a close-up shows: an edge's two ends, or a vertex with the neighbours that its lines join."""
        dag, (vertex, head, _) = scene.drawn, focus
        if head is not None:
            return Rect.around(self.points_of(scene, np.array([vertex, head])))
        if dag.m <= _SEARCHED_EDGES:
            parents = tails_of(dag, np.flatnonzero(dag.targets == vertex))
        else:
            staircase = scene.drawn_staircase
            parents = staircase.order[: staircase.lowest[staircase.position[vertex]]]
        return self.neighbourhood(scene, vertex, parents, np.array(dag.successors(vertex), np.int64))

    def neighbourhood(self, scene: Scene, vertex: int, parents: Array, children: Array) -> Rect:
        return Rect.around(self.points_of(scene, np.concatenate([[vertex], parents, children])))

    def reveal_focus(self, focus: Focus, close_up: bool = False) -> None:
        if self.scene and close_up:
            self.show_area(self.surroundings(self.scene, focus), _CLOSE_UP, MARGIN)
        elif self.scene and not self.in_sight(area := self.area_of(self.scene, focus)):
            self.show_area(area, self.view.scale, MARGIN)

    def zoom_to_selection(self) -> None:
        """Frame the lit part, or else the selection with its neighbours."""
        part, focus = self.selection.part, self.selection.selected
        if self.scene and part and len(part.vertices):
            self.show_area(Rect.around(self.points_of(self.scene, part.vertices)), _CLOSE_UP, MARGIN)
        elif focus:
            self.reveal_focus(focus, close_up=True)

    def follow_edge(self) -> None:
        """Go to the selected edge's head; or to its tail, if only the head is in sight."""
        scene, focus = self.scene, self.selection.selected
        if not (scene and focus) or focus.head is None or focus.edge_in(scene.dag) is None:
            return
        tail, head = Focus(focus.vertex), Focus(focus.head)
        sees_tail, sees_head = (self.in_sight(self.area_of(scene, end)) for end in (tail, head))
        self.selection.go_to(tail if sees_head and not sees_tail else head)

    def ask_to_rename(self, focus: Focus | None) -> bool:
        """Returns whether the focus is a vertex that may be renamed."""
        if not (focus and focus.head is None and self.editable and self.interactive):
            return False
        self.rename_requested.emit(focus.vertex)
        return True

    def focus_at(self, scene: Scene, point: QPointF) -> Focus | None:
        raise NotImplementedError

    def neighbour(self, scene: Scene, focus: Focus, right: int, down: int) -> Focus:
        """Where an arrow key takes the selection."""
        raise NotImplementedError

    def words_for(self, scene: Scene, focus: Focus) -> str:
        return self.selection.words(scene) if focus == self.selection.selected else describe(scene, focus)

    def set_scene(self, scene: Scene, keep_view: bool = False, smoothly: bool = False) -> None:
        if self.scene is None or scene.dag is not self.scene.dag:
            self.frame = None
        self.scene = scene
        self.redraw(smoothly)
        if not keep_view:
            self.fit()

    def set_frame(self, frame: AnimationFrame | None) -> None:
        """A step of an animation; or None, for the whole graph."""
        if frame is not self.frame:
            self.frame = frame
            self.selection.hover(None)
            self.redraw(smoothly=True)

    @property
    def interactive(self) -> bool:
        """While part of the graph is hidden, pointing would give it away."""
        return self.frame is None or (
            self.scene is not None and len(self.frame.rows_of) == len(self.frame.edges_of) == self.scene.dag.n
        )

    def pointed_at(self, point: QPointF) -> Focus | None:
        """What is there, unless pointing would give it away."""
        return self.focus_at(self.scene, point) if self.scene and self.interactive else None

    def hovered(self, point: QPointF | None) -> None:
        focus = None if point is None else self.pointed_at(point)
        if self.scene and focus and point is not None:
            QToolTip.showText(
                self.mapToGlobal(point.toPoint()), plain_tooltip(self.words_for(self.scene, focus)), self
            )
        elif self.selection.hovered:
            QToolTip.hideText()
        self.selection.hover(focus)

    def clicked(self, point: QPointF) -> None:
        self.select_at(point)

    def select_at(self, point: QPointF) -> None:
        """Select what is there. The other view brings it into sight, and this one stays still."""
        if not (self.scene and self.interactive):
            return
        if focus := self.focus_at(self.scene, point):
            self.choose(focus)
        else:
            self.selection.select(None)

    def choose(self, focus: Focus) -> None:
        self._choosing = True
        try:
            self.selection.go_to(focus)
        finally:
            self._choosing = False

    def keyPressEvent(self, event: QKeyEvent) -> None:
        step = ARROWS.get(Qt.Key(event.key()))
        if (
            not (self.scene and step and self.interactive)
            or event.modifiers() & Qt.KeyboardModifier.ShiftModifier
        ):
            super().keyPressEvent(event)
            return

        def next_focus(selected: Focus | None) -> Focus:
            assert self.scene
            first = Focus(int(self.scene.staircase.order[0]))
            return self.neighbour(self.scene, selected, *step) if selected else first

        self.selection.walk(next_focus)
