"""Shows charts with pyqtgraph. Importing it is slow, so `ChartArea` does that in the background."""

import html
from collections.abc import Sequence
from typing import Any

import pyqtgraph as pg
from PySide6.QtCore import Qt
from PySide6.QtGui import QFont, QPaintEvent

from randdag_gui.app.state.jobs import foreground
from randdag_gui.drawing.marking.look import Look
from randdag_gui.teaching.charts import Chart, Series, grid_places


class _WholeAxis(pg.AxisItem):
    """An axis with ticks at whole numbers only."""

    def tickSpacing(self, low: float, high: float, size: float) -> list[tuple[float, float]]:
        return [(max(1, super().tickSpacing(low, high, size)[0][0]), 0)]


class PlotGrid(pg.GraphicsLayoutWidget):
    """A grid of plots, which are reused from one set of charts to the next."""

    def __init__(self) -> None:
        super().__init__()
        self.setAntialiasing(True)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.setFrameShape(self.Shape.NoFrame)
        self._plots: list[Any] = []
        self._placed = 0
        self._styled: dict[int, tuple[object, ...]] = {}

    def add_plot(self, wanted: int) -> bool:
        """Make one more plot if there are too few; each takes a good part of a frame."""
        if len(self._plots) >= wanted:
            return False
        plot = pg.PlotItem(enableMenu=False, axisItems={"bottom": _WholeAxis("bottom")})
        plot.setMouseEnabled(False, False)
        plot.hideButtons()
        plot.getAxis("left").enableAutoSIPrefix(False)
        plot.getAxis("left").setStyle(maxTickLevel=0)
        self._plots.append(plot)
        return True

    def set_charts(self, charts: Sequence[Chart], look: Look) -> None:
        self.setBackground(look.theme.background)
        if len(charts) != self._placed:
            self.ci.clear()
            for plot, (row, column, span) in zip(self._plots, grid_places(len(charts)), strict=False):
                self.ci.addItem(plot, row, column, 1, span)
            self._placed = len(charts)
        for place, (plot, chart) in enumerate(zip(self._plots, charts, strict=False)):
            if self._styled.get(place) != (style := (chart.title, chart.x_title, chart.y_title, look)):
                self._styled[place] = style
                self._style(plot, chart, look)
            plot.clear()
            for series in chart.series:
                if len(series.x):
                    plot.addItem(self._item(series, look))
            left, low, width, height = chart.extent()
            plot.setRange(xRange=(left, left + width), yRange=(low, low + height), padding=0)

    @staticmethod
    def _style(plot: Any, chart: Chart, look: Look) -> None:
        size, theme = round(12 * look.weight**0.7), look.theme
        plot.setTitle(html.escape(chart.title), color=theme.ink, size=f"{size + 1}px", bold=True)
        plot.titleLabel.setMinimumWidth(0)
        font = QFont()
        font.setPixelSize(size)
        for side, title in (("left", chart.y_title), ("bottom", chart.x_title)):
            axis = plot.getAxis(side)
            axis.setLabel(title, **{"color": theme.muted, "font-size": f"{size}px"})
            axis.setPen(theme.muted)
            axis.setTextPen(theme.muted)
            axis.setTickFont(font)

    @staticmethod
    def _item(series: Series, look: Look) -> Any:
        colour, weight = series.colour(look), look.weight
        fill = look.theme.background if series.hollow else colour
        if series.kind == "bars":
            pen = pg.mkPen(colour, width=1.5 * weight) if series.hollow else pg.mkPen(None)
            return pg.BarGraphItem(x=series.x, height=series.y, width=series.width, brush=fill, pen=pen)
        if series.kind == "points":
            return pg.ScatterPlotItem(
                series.x, series.y, size=6 * weight, brush=fill, pen=colour, antialias=True
            )
        style = Qt.PenStyle.DashLine if series.dashed else Qt.PenStyle.SolidLine
        dots = (
            {"symbol": "o", "symbolSize": 7 * weight, "symbolBrush": colour, "symbolPen": None}
            if series.dotted
            else {}
        )
        return pg.PlotDataItem(
            series.x, series.y, pen=pg.mkPen(colour, width=2 * weight, style=style), antialias=True, **dots
        )

    def paintEvent(self, event: QPaintEvent) -> None:
        with foreground():
            super().paintEvent(event)
