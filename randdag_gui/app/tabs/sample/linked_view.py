"""What the drawing and the matrix have in common: a scene, and the shared selection."""

from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QToolTip

from randdag_gui.app.canvas.canvas import ARROWS, Canvas
from randdag_gui.app.state.selection import Selection
from randdag_gui.app.widgets.controls import plain_tooltip
from randdag_gui.drawing.marking.look import Focus
from randdag_gui.drawing.marking.picking import describe
from randdag_gui.drawing.placing.scene import Scene
from randdag_gui.teaching.frames import Frame


class LinkedView(Canvas):
    """A canvas that shows the open graph, and lights the same selection as the other view."""

    def __init__(self, selection: Selection) -> None:
        super().__init__()
        self.selection = selection
        self.scene: Scene | None = None
        self.frame: Frame | None = None
        selection.changed.connect(self.relight)
        selection.reveal_requested.connect(self._reveal_selection)

    def _reveal_selection(self, close_up: bool) -> None:
        if self.selection.selected:
            self.reveal_focus(self.selection.selected, close_up)

    def focus_at(self, scene: Scene, point: QPointF) -> Focus | None:
        raise NotImplementedError

    def neighbour(self, scene: Scene, focus: Focus, right: int, down: int) -> Focus:
        """Where an arrow key takes the selection."""
        raise NotImplementedError

    def reveal_focus(self, focus: Focus, zoom_in: bool = False) -> None:
        raise NotImplementedError

    def words_for(self, scene: Scene, focus: Focus) -> str:
        return describe(scene, focus)

    def set_scene(self, scene: Scene, keep_view: bool = False, smoothly: bool = False) -> None:
        if self.scene is None or scene.dag is not self.scene.dag:
            self.frame = None
        self.scene = scene
        self.redraw(smoothly)
        if not keep_view:
            self.fit()

    def set_frame(self, frame: Frame | None) -> None:
        """A step of an animation; or None, for the whole graph."""
        if frame is not self.frame:
            self.frame = frame
            self.selection.select(None)
            self.redraw(smoothly=True)

    @property
    def interactive(self) -> bool:
        """While part of the graph is hidden, pointing would give it away."""
        return self.frame is None or (
            self.scene is not None and len(self.frame.rows_of) == len(self.frame.edges_of) == self.scene.dag.n
        )

    def hovered(self, point: QPointF | None) -> None:
        focus = (
            self.focus_at(self.scene, point)
            if self.scene and self.interactive and point is not None
            else None
        )
        if self.scene and focus and point is not None:
            QToolTip.showText(
                self.mapToGlobal(point.toPoint()), plain_tooltip(self.words_for(self.scene, focus)), self
            )
        elif self.selection.hovered:
            QToolTip.hideText()
        self.selection.hover(focus)

    def clicked(self, point: QPointF) -> None:
        if self.scene and self.interactive:
            self.selection.select(self.focus_at(self.scene, point))

    def keyPressEvent(self, event: QKeyEvent) -> None:
        step = ARROWS.get(Qt.Key(event.key()))
        if (
            not (self.scene and step and self.interactive)
            or event.modifiers() & Qt.KeyboardModifier.ShiftModifier
        ):
            super().keyPressEvent(event)
            return
        selected = self.selection.selected
        focus = (
            self.neighbour(self.scene, selected, *step)
            if selected
            else Focus(int(self.scene.staircase.order[0]))
        )
        self.selection.go_to(focus)
