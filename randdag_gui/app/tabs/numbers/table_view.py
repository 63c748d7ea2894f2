"""The view of a table of numbers, which suits its type and its colours to what is on screen."""

from PySide6.QtCore import QModelIndex
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QHeaderView, QTableView

from randdag_gui.app.state.preferences import Preferences
from randdag_gui.app.tabs.numbers.table_model import NumberTableModel

# These four are in multiples of the size of the type.
_ROW_HEIGHT = 1.7
_COUNT_WIDTH = 6.2
_OTHER_WIDTH = 14
_HEADER_WIDTH = 5

_USUAL_TYPE = 12
_LARGEST_TYPE = 64


class NumberTableView(QTableView):
    """Shows a `NumberTableModel`. In presentation mode, a small table grows until it fills the screen."""

    def __init__(self, numbers: NumberTableModel, preferences: Preferences) -> None:
        super().__init__(wordWrap=False)
        self._numbers, self._preferences = numbers, preferences
        self.setModel(numbers)
        self.setTabKeyNavigation(False)
        self.setFrameShape(QTableView.Shape.NoFrame)
        self.horizontalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Stretch)
        self.verticalHeader().setMinimumSectionSize(1)
        numbers.modelReset.connect(self._fit)
        preferences.changed.connect(self._fit)
        self._fit()

    def open_on(self, index: QModelIndex) -> None:
        """Select a cell, and bring it to the middle of the view."""
        self.setCurrentIndex(index)
        self.doItemsLayout()
        self.scrollTo(index, QTableView.ScrollHint.PositionAtCenter)

    def _fit(self) -> None:
        look, numbers = self._preferences.look(), self._numbers
        numbers.theme = look.theme
        column = _COUNT_WIDTH if numbers.heat else _OTHER_WIDTH
        size = round(_USUAL_TYPE * look.weight)
        if self._preferences.enlargement:
            across = self.width() / (numbers.columnCount() * column + _HEADER_WIDTH)
            down = self.height() / ((numbers.rowCount() + 1) * _ROW_HEIGHT)
            size = max(size, int(min(across, down, _LARGEST_TYPE)))
        # A frame marks the selection, since any fill could be taken for a colour of the scale.
        style = (
            f"QTableView, QHeaderView {{ font-size: {size}px; }}"
            f"QTableView::item:selected {{ color: {look.theme.ink}; background: {look.theme.background};"
            f" border: {size // 6}px solid {look.theme.staircase}; }}"
        )
        if style != self.styleSheet():
            self.setStyleSheet(style)
        self.horizontalHeader().setMinimumSectionSize(int(column * size))
        self.verticalHeader().setDefaultSectionSize(int(_ROW_HEIGHT * size))
        self._colour_what_is_in_view()

    def _colour_what_is_in_view(self) -> None:
        def in_view(header: QHeaderView, pixels: int) -> range:
            last = header.logicalIndexAt(pixels - 1)
            return range(max(0, header.logicalIndexAt(0)), header.count() if last < 0 else last + 1)

        area = self.viewport()
        self._numbers.spread_colours_over(
            in_view(self.verticalHeader(), area.height()), in_view(self.horizontalHeader(), area.width())
        )
        area.update()

    def scrollContentsBy(self, dx: int, dy: int) -> None:
        super().scrollContentsBy(dx, dy)
        self._colour_what_is_in_view()

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._fit()
