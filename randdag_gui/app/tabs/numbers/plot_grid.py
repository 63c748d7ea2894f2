"""Shows charts with pyqtgraph. Importing it is slow, so `ChartArea` does that in the background."""

import html
from collections.abc import Sequence
from typing import Any

import pyqtgraph as pg
from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QFont, QFontMetrics, QPainter, QPaintEvent, QResizeEvent

from randdag_gui.app.state.jobs import foreground
from randdag_gui.drawing.marking.look import Look
from randdag_gui.drawing.marks import Rect
from randdag_gui.painting.painter import MarkPainter
from randdag_gui.teaching.statistics.charts import Chart, Series, grid_places, ticks

_SMALLEST_TYPE = 10


def _font(size: int, bold: bool = False) -> QFont:
    font = QFont()
    font.setPixelSize(size)
    font.setBold(bold)
    return font


def _fitted(text: str, size: int, room: int, bold: bool = False) -> tuple[str, str]:
    """A title as HTML, and its size for CSS: shrunk to fit `room` pixels, and cut if that is not enough."""
    while size > _SMALLEST_TYPE and QFontMetrics(_font(size, bold)).horizontalAdvance(text) >= room:
        size -= 1
    shown = QFontMetrics(_font(size, bold)).elidedText(text, Qt.TextElideMode.ElideRight, room)
    return html.escape(shown), f"{size}px"


class _WholeAxis(pg.AxisItem):
    """An axis with ticks at whole numbers only."""

    def tickSpacing(self, low: float, high: float, size: float) -> list[tuple[float, float]]:
        return [(max(1, super().tickSpacing(low, high, size)[0][0]), 0)]


class PlotGrid(pg.GraphicsLayoutWidget):
    """A grid of plots, which are reused from one set of charts to the next."""

    _shown: tuple[Sequence[Chart], Look] | None = None
    """A default of the class, since pyqtgraph sends a resize event from its constructor."""

    def __init__(self) -> None:
        super().__init__()
        self.setAntialiasing(True)
        self.setViewportUpdateMode(self.ViewportUpdateMode.FullViewportUpdate)  # insets are no items of it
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
        self._shown = charts, look
        self._letter(charts, look)
        for plot, chart in zip(self._plots, charts, strict=False):
            plot.clear()
            for series in chart.series:
                if len(series.x):
                    plot.addItem(self._item(series, look))
            left, low, width, height = chart.extent()
            plot.setRange(xRange=(left, left + width), yRange=(low, low + height), padding=0)

    def _letter(self, charts: Sequence[Chart], look: Look) -> None:
        """Set the titles and the ticks of each plot to suit its share of the widget."""
        size, places = round(12 * look.weight**0.7), grid_places(len(charts))
        metrics = QFontMetrics(_font(size))
        for place, (plot, chart, (_, _, span)) in enumerate(zip(self._plots, charts, places, strict=False)):
            rows, columns = places[-1][0] + 1, places[-1][1] + places[-1][2]
            width, height = self.width() * span // columns, self.height() // rows
            axis_length, extent = max(1, height - 4 * size), chart.extent()
            marks = ticks(extent.top, extent.height, min(7, max(3, axis_length // (2 * size))))
            margin = max(metrics.horizontalAdvance(text) for _, text in marks) + metrics.height() + 10
            plot.getAxis("left").setTicks([marks])
            plot.getAxis("left").setWidth(margin)
            room = (max(1, width - margin - 24), axis_length)
            if self._styled.get(place) != (style := (chart.title, chart.x_title, chart.y_title, look, room)):
                self._styled[place] = style
                self._style(plot, chart, look, size, room)

    @staticmethod
    def _style(plot: Any, chart: Chart, look: Look, size: int, room: tuple[int, int]) -> None:
        theme, (across, up) = look.theme, room
        text, text_size = _fitted(chart.title, size + 1, across, bold=True)
        plot.setTitle(text, color=theme.ink, size=text_size, bold=True)
        plot.titleLabel.setMinimumWidth(0)
        for side, title, length in (("left", chart.y_title, up), ("bottom", chart.x_title, across)):
            axis = plot.getAxis(side)
            text, text_size = _fitted(title, size, length)
            axis.setLabel(text, **{"color": theme.muted, "font-size": text_size})
            axis.setPen(theme.muted)
            axis.setTextPen(theme.muted)
            axis.setTickFont(_font(size))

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

    def resizeEvent(self, event: QResizeEvent | None) -> None:
        if self._shown:
            self._letter(*self._shown)
        super().resizeEvent(event)

    def paintEvent(self, event: QPaintEvent) -> None:
        with foreground():
            super().paintEvent(event)
            if self._shown:
                self._paint_insets(*self._shown)

    def _paint_insets(self, charts: Sequence[Chart], look: Look) -> None:
        for plot, chart in zip(self._plots, charts, strict=False):
            if chart.inset:
                area = self.mapFromScene(plot.vb.sceneBoundingRect()).boundingRect()
                top = self.mapFromScene(plot.vb.mapViewToScene(QPointF(chart.inset.x, chart.inset.y)))
                with QPainter(self.viewport()) as painter:
                    MarkPainter(painter).draw_all(
                        chart.inset.marks(look, Rect(*area.getRect()), top.toTuple())
                    )
