"""Some charts with their legend."""

import importlib
import time
from collections.abc import Sequence
from functools import partial
from typing import TYPE_CHECKING

from PySide6 import QtCore, QtGui, QtWidgets
from PySide6.QtCore import QTimer, Signal
from PySide6.QtWidgets import QWidget

from randdag_gui.app.state.jobs import Cancelling, Channel, Jobs, foreground
from randdag_gui.app.state.preferences import Preferences
from randdag_gui.app.widgets.controls import column
from randdag_gui.app.widgets.strip import Strip
from randdag_gui.drawing.marking.look import Look
from randdag_gui.drawing.marks import Marks, Rect, text_width
from randdag_gui.teaching.statistics.charts import Chart, legend_entries, legend_marks

if TYPE_CHECKING:
    from randdag_gui.app.tabs.numbers.plot_grid import PlotGrid

_SLICE_SECONDS = 0.012


class ChartArea(QWidget):
    """Shows charts over their legend. The plots are made one at a time, so that the window never stalls."""

    failed = Signal(str)

    def __init__(self, jobs: Jobs, preferences: Preferences) -> None:
        super().__init__()
        self._preferences = preferences
        self.charts: Sequence[Chart] = ()
        self.grid: PlotGrid | None = None
        self._unmade = [(module, name) for module in (QtCore, QtGui, QtWidgets) for name in dir(module)]
        self._loading = Channel(jobs, cancelling=Cancelling.NEVER)
        self._legend = Strip(preferences, 30, self._legend_marks)
        self._column = column(None, self._legend, spacing=0)
        self.setLayout(self._column)
        self._soon = QTimer(self, singleShot=True, interval=1)
        self._soon.timeout.connect(self._show)
        preferences.changed.connect(self._show_soon)

    @property
    def settled(self) -> bool:
        return not self._soon.isActive()

    def set_charts(self, charts: Sequence[Chart]) -> None:
        self.charts = charts
        self._show_soon()

    def _show_soon(self) -> None:
        if not self._soon.isActive():
            self._soon.start()

    def _load_plotting(self) -> None:
        """Take a step towards importing pyqtgraph, which is too slow for the window's thread.

        pyqtgraph asks for every class of Qt. PySide makes a class at its first use, and crashes if the window
        meets one that another thread has half made. So they are all made here first, a few at a time.
        """
        deadline = time.perf_counter() + _SLICE_SECONDS
        while self._unmade and time.perf_counter() < deadline:
            getattr(*self._unmade.pop())
        if self._unmade:
            self._soon.start()
        elif not self._loading.running:
            load = partial(importlib.import_module, "randdag_gui.app.tabs.numbers.plot_grid")
            self._loading.run(
                "Loading the plots", load, lambda module: self._add_grid(module.PlotGrid()), self.failed.emit
            )

    def _add_grid(self, grid: "PlotGrid") -> None:
        self.grid = grid
        grid.setAccessibleName("Charts")
        self._column.takeAt(0)
        self._column.insertWidget(0, grid, 1)
        self._show_soon()

    def _show(self) -> None:
        with foreground():
            if self.grid is None and self.charts:
                self._load_plotting()
            if self.grid is not None and self.grid.add_plot(len(self.charts)):
                self._soon.start()
            elif self.grid is not None:
                self.grid.set_charts(self.charts, self._preferences.look())
            self._legend.update()

    def _legend_marks(self, look: Look, area: Rect) -> Marks:
        entries = legend_entries(self.charts)
        size = min(
            12.5 * look.weight, area.width / max(1, sum(text_width(series.name, 1) + 4 for series in entries))
        )
        return legend_marks(entries, look, area.left + area.width / 2, area.top + area.height / 2, size)
