"""What is hovered and what is selected, shared by the drawing and the matrix."""

from collections.abc import Callable

from PySide6.QtCore import QObject, Signal

from randdag_gui.drawing.marking.look import Focus
from randdag_gui.drawing.marking.picking import describe
from randdag_gui.drawing.placing.scene import Scene
from randdag_gui.graph.part import Part


class Selection(QObject):
    """The vertex or edge under the pointer, the one that was chosen, and the part that is lit."""

    changed = Signal()
    part_changed = Signal()
    chosen = Signal()
    """The user has selected or lit something else."""
    reveal_requested = Signal(bool)
    """The views should bring the selection into sight; if True, close up and with its neighbours."""

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.hovered: Focus | None = None
        self.selected: Focus | None = None
        self._words = ""
        self.part: Part | None = None
        """While there is one, the rest of the graph is dimmed."""
        self.walk: Callable[[Callable[[Focus | None], Focus]], None] = lambda step: self.go_to(
            step(self.selected)
        )
        """Takes a step from the selection. The workspace has that wait for the commands before it."""

    def hover(self, focus: Focus | None) -> None:
        if focus != self.hovered:
            self.hovered = focus
            self.changed.emit()

    def show(self, selected: Focus | None, part: Part | None) -> None:
        """Take these values, which the user did not choose just now."""
        if part is not self.part:
            self.part = part
            self.part_changed.emit()
        if selected != self.selected:
            self.selected, self.hovered, self._words = selected, None, ""
            self.changed.emit()

    def light(self, part: Part | None) -> None:
        self.show(self.selected, part)
        self.chosen.emit()

    def go_to(self, focus: Focus, close_up: bool = False) -> None:
        """Select it, and have the views show it."""
        self.select(focus)
        self.reveal_requested.emit(close_up)

    def select(self, focus: Focus | None) -> None:
        """Selecting nothing also puts out the lit part."""
        self.hover(None)
        self.show(focus, self.part if focus else None)
        self.chosen.emit()

    def words(self, scene: Scene) -> str:
        """What is selected in this scene. That takes a pass over the edges, so it is found only once."""
        if self.selected and not self._words:
            self._words = describe(scene, self.selected)
        return self._words

    @property
    def lit(self) -> list[Focus]:
        return [focus for focus in dict.fromkeys((self.selected, self.hovered)) if focus]
