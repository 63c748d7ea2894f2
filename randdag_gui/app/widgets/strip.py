"""A small, fixed picture made of marks."""

from collections.abc import Callable

from PySide6.QtGui import QColor, QPainter, QPaintEvent
from PySide6.QtWidgets import QWidget

from randdag_gui.app.state.jobs import foreground
from randdag_gui.app.state.preferences import Preferences
from randdag_gui.drawing.marking.look import Look
from randdag_gui.drawing.marks import Marks, Rect
from randdag_gui.painting.painter import MarkPainter


class Strip(QWidget):
    """A band of fixed height that shows a few marks, such as a legend."""

    def __init__(self, preferences: Preferences, height: int, marks: Callable[[Look, Rect], Marks]) -> None:
        super().__init__()
        self._preferences, self._height, self._marks = preferences, height, marks
        preferences.changed.connect(self._follow_look)
        self._follow_look()

    def _follow_look(self) -> None:
        self.setFixedHeight(round(self._height * (1 + self._preferences.look().weight) / 2))
        self.update()

    def area(self) -> Rect:
        return Rect(8, 2, self.width() - 16, self.height() - 4)

    def paintEvent(self, _event: QPaintEvent) -> None:
        look = self._preferences.look()
        with foreground(), QPainter(self) as painter:
            painter.fillRect(self.rect(), QColor(look.theme.background))
            MarkPainter(painter).draw_all(self._marks(look, self.area()))
