"""The drawing of the graph."""

from PySide6.QtCore import QPointF

from randdag_gui.app.linked_view import LinkedView
from randdag_gui.drawing.colours import Colours
from randdag_gui.drawing.graph_marks import GraphMarks
from randdag_gui.drawing.look import Focus
from randdag_gui.drawing.marks import Box, Marks, Rect
from randdag_gui.drawing.picking import pick
from randdag_gui.drawing.scene import Scene
from randdag_gui.teaching import frame_marks


class DrawingView(LinkedView):
    def bounds(self) -> Rect | None:
        return self.scene.bounds if self.scene else None

    def fit_area(self) -> Rect:
        area = super().fit_area()
        return area._replace(height=area.height - 26 * self.look.weight)

    def marks(self) -> Marks:
        assert self.scene
        marks = GraphMarks(self.scene, self.look, self.view)
        return frame_marks.in_drawing(self.frame, marks) if self.frame else marks.whole()

    def lit(self) -> Marks | None:
        if not (self.scene and self.selection.lit):
            return None
        marks, selected = GraphMarks(self.scene, self.look, self.view), self.selection.selected
        return (mark for focus in self.selection.lit for mark in marks.lit(focus, veiled=focus == selected))

    def overlay(self) -> Marks:
        if not self.scene:
            return
        colours = Colours(self.scene.dag, self.look.colouring, self.look.theme)
        size = 12.5 * self.look.weight
        size = min(size, size * (self.width() - 24) / max(1, colours.legend_width(size)))
        if width := colours.legend_width(size):
            y = self.height() - 1.6 * size
            yield Box(5, y - 1.1 * size, width + 14, 2.2 * size, self.look.theme.background, 8, opacity=0.9)
            yield from colours.legend(12, y, size)

    def focus_at(self, scene: Scene, point: QPointF) -> Focus | None:
        return pick(scene, *self.view.scene_point(point.x(), point.y()), 6 / self.view.scale)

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
            self.reveal(x, y, 0.7 * zoom_in)
