"""The matrix of the graph, with its staircase."""

import math

import numpy as np
from PySide6.QtCore import QPointF, QRectF, QRegularExpression, Qt, Signal
from PySide6.QtGui import QKeyEvent, QRegularExpressionValidator, QWheelEvent

from randdag_gui.app.state.selection import Selection
from randdag_gui.app.tabs.sample.floating_field import FloatingField
from randdag_gui.app.tabs.sample.linked_view import LinkedView
from randdag_gui.app.widgets.controls import named
from randdag_gui.base.arrays import Array
from randdag_gui.drawing.marking.legend import Legend
from randdag_gui.drawing.marking.look import Focus
from randdag_gui.drawing.marking.matrix_marks import CELL, MatrixMarks, header_room, matrix_bounds
from randdag_gui.drawing.marks import Marks, Rect, Viewport
from randdag_gui.drawing.placing.scene import Scene
from randdag_gui.drawing.view_options import VIEWS, Views
from randdag_gui.graph.dag import entries_of
from randdag_gui.graph.measures import edges_between
from randdag_gui.graph.theorem3 import InvalidMatrix
from randdag_gui.teaching.animations import frame_marks

_READABLE_CELL = 6.0
"""In pixels."""


class MatrixView(LinkedView):
    """The cells, the staircase and the headers. It reports the numbers that are typed into cells."""

    entry_typed = Signal(int, int, int)
    largest_fit = 1.6

    def __init__(self, selection: Selection) -> None:
        super().__init__(selection)
        self.typed: InvalidMatrix | None = None
        tip = "Type a number, then Enter; nothing or 0 clears the cell"
        self.field = named(FloatingField(self), "Entry of the matrix", tip)
        self.field.setValidator(QRegularExpressionValidator(QRegularExpression("[0-9]{0,5}"), self))
        self._editing = (0, 0)
        self.field.taken.connect(lambda text: self.entry_typed.emit(*self._editing, int(text or 0)))

    def _edit(self, text: str | None) -> None:
        focus, scene = self.selection.selected, self.scene
        if scene is None or focus is None or focus.head is None or not self.editable:
            return
        self.reveal_focus(focus)
        self._editing = (focus.vertex, focus.head)
        row, column = self._place(scene, focus)
        cell = QRectF(*self._marks().area(range(row, row + 1), range(column, column + 1), None)[:4]).toRect()
        self.field.begin(cell, text or self._entry_text(scene, focus), selected=text is None)

    def _entry_text(self, scene: Scene, focus: Focus) -> str:
        if self.typed:
            return str(self.typed.matrix[focus.vertex, focus.head] or "")
        dag, edge = scene.dag, focus.edge_in(scene.dag)
        return "" if edge is None else str(entries_of(dag, focus.vertex)[edge - dag.offsets[focus.vertex]])

    def clicked(self, point: QPointF) -> None:
        """On the selected cell, it goes to the cell's next edge."""
        scene, focus = self.scene, self.selection.selected
        if scene and focus and focus == self.pointed_at(point):
            count = 0 if focus.head is None else len(edges_between(scene.dag, focus.vertex, focus.head))
            self.choose(focus._replace(repeat=(focus.repeat + 1) % max(count, 1)))
        else:
            self.select_at(point)

    def double_clicked(self, point: QPointF) -> bool:
        self.select_at(point)
        if not self.ask_to_rename(self.selection.selected):
            self._edit(None)
        return True

    def keyPressEvent(self, event: QKeyEvent) -> None:
        focus = self.selection.selected
        on_cell = focus is not None and focus.head is not None
        if event.text().isascii() and event.text().isdigit():
            self._edit(event.text())
        elif event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter) or (
            on_cell and event.key() == Qt.Key.Key_F2
        ):
            self._edit(None)
        else:
            super().keyPressEvent(event)

    def wheelEvent(self, event: QWheelEvent) -> None:
        self.field.finish(True)
        super().wheelEvent(event)

    def words_for(self, scene: Scene, focus: Focus) -> str:
        if self.typed and focus.head is not None:
            return f"Cell ({focus.vertex + 1}, {focus.head + 1}) of the typed matrix"
        return super().words_for(scene, focus)

    def bounds(self) -> Rect | None:
        return matrix_bounds(self.scene.dag.n) if self.scene else None

    def clear_area(self) -> Rect:
        left, top = header_room(self.scene.dag, self.look) if self.scene else (0, 0)
        margin = 22 * self.look.weight
        area = Rect(left + 4, top + 4, self.width() - left - margin, self.height() - top - margin)
        return self.above_legend(area) if self._is_alone else area

    @property
    def _is_alone(self) -> bool:
        return self.look.settings[VIEWS] is Views.MATRIX

    @property
    def legend(self) -> Legend | None:
        """Beside the drawing, that one's legend serves both. Cells with their numbers need none."""
        if self.scene and self._is_alone and not (self.typed or self._marks().spells_out_colours):
            return Legend.of_drawing(self.scene.dag, self.look, marks_sources=False)
        return None

    def _reveal_selection(self, close_up: bool) -> None:
        """A matrix that can be read whole stays still, or its zoom would leap from one match to the next."""
        is_read_whole = not self.in_use and CELL * self.view.scale >= _READABLE_CELL
        super()._reveal_selection(close_up and not is_read_whole)

    def _marks(self, view: Viewport | None = None) -> MatrixMarks:
        assert self.scene
        return MatrixMarks(self.scene.dag, self.scene.staircase, self.look, view or self.view)

    def marks_in(self, view: Viewport) -> Marks:
        marks, part = self._marks(view), self.selection.part
        if self.typed:
            return marks.typed(self.typed)
        if self.frame and not part:
            return frame_marks.in_matrix(self.frame, marks)
        return marks.whole(part, self.scene.subset if self.scene else None)

    def overlay(self) -> Marks:
        if self.scene:
            marks = self._marks()
            for focus in self.selection.lit:
                yield from marks.lit(focus, None if self.typed else self.scene.staircase.lowest)
            if self.typed:
                yield from marks.faults(self.typed.fault.cells)
            yield from marks.headers(self.selection.lit, None if self.typed else self.selection.part)
        yield from super().overlay()

    def focus_at(self, scene: Scene, point: QPointF) -> Focus | None:
        """A header or a cell of the diagonal stands for its vertex. The selected cell keeps its edge."""
        column, row = (math.floor(value / CELL) for value in self.view.scene_point(point.x(), point.y()))
        width, height = header_room(scene.dag, self.look)
        left, top = max(width, self.view.x), max(height, self.view.y)
        if left - width <= point.x() < left and point.y() >= top:
            column = row
        elif top - height <= point.y() < top and point.x() >= left:
            row = column
        if not (0 <= row < scene.dag.n and 0 <= column < scene.dag.n):
            return None
        cell, selected = self._cell(scene, row, column), self.selection.selected
        return selected if selected and selected.ends == cell.ends else cell

    @staticmethod
    def _cell(scene: Scene, row: int, column: int) -> Focus:
        order = scene.staircase.order
        return Focus(int(order[row]), None if row == column else int(order[column]))

    @staticmethod
    def _place(scene: Scene, focus: Focus) -> tuple[int, int]:
        position = scene.staircase.position
        return int(position[focus.vertex]), int(position[focus.vertex if focus.head is None else focus.head])

    def neighbour(self, scene: Scene, focus: Focus, right: int, down: int) -> Focus:
        row, column = self._place(scene, focus)
        return self._cell(
            scene, *(min(max(place, 0), scene.dag.n - 1) for place in (row + down, column + right))
        )

    def points_of(self, scene: Scene, vertices: Array) -> Array:
        """Their cells of the diagonal."""
        return np.repeat((scene.staircase.position[vertices, None] + 0.5) * CELL, 2, axis=1)

    def area_of(self, scene: Scene, focus: Focus) -> Rect:
        row, column = self._place(scene, focus)
        return Rect(column * CELL, row * CELL, CELL, CELL)

    def neighbourhood(self, scene: Scene, vertex: int, parents: Array, children: Array) -> Rect:
        """The entries of the vertex's column and of its row."""
        rows, columns = (
            Rect.around(self.points_of(scene, np.append(ends, vertex))) for ends in (parents, children)
        )
        return Rect(columns.left, rows.top, columns.width, rows.height)
