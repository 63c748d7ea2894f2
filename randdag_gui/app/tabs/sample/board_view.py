"""The board of the step player, on screen."""

from PySide6.QtCore import QEvent
from PySide6.QtGui import QColor, QHelpEvent, QPainter, QPaintEvent
from PySide6.QtWidgets import QToolTip, QWidget

from randdag_gui.app.state.jobs import foreground
from randdag_gui.app.state.preferences import Preferences
from randdag_gui.app.widgets.controls import plain_tooltip
from randdag_gui.base.phrases import digits
from randdag_gui.drawing.marks import Rect
from randdag_gui.painting.painter import MarkPainter
from randdag_gui.teaching.animations.board import Board


class BoardView(QWidget):
    """Shows the algorithm, the queue, the bars and the formula of the frame on screen."""

    def __init__(self, preferences: Preferences) -> None:
        super().__init__()
        self._preferences = preferences
        self.board, self.place = Board(()), 0
        self.setAccessibleName("The working of this step")
        self.setMinimumWidth(200)

    def _area(self) -> Rect:
        return Rect(10, 2, self.width() - 20, self.height() - 4)

    def paintEvent(self, _event: QPaintEvent) -> None:
        look = self._preferences.look()
        with foreground(), QPainter(self) as painter:
            painter.fillRect(self.rect(), QColor(look.theme.background))
            if self.board.height:
                MarkPainter(painter).draw_all(self.board.marks(self.place, look, self._area()))

    def event(self, event: QEvent) -> bool:
        """A bar's tooltip gives its probability exactly."""
        if event.type() != QEvent.Type.ToolTip or not isinstance(event, QHelpEvent):
            return super().event(event)
        if bar := self.board.bar_at(self.place, self._preferences.look(), self._area(), event.x(), event.y()):
            exact = " / ".join(map(digits, bar.probability.as_integer_ratio()))
            QToolTip.showText(event.globalPos(), plain_tooltip(f"Probability {exact}"), self)
        return True
