"""Charts as plain data. The window hands them to pyqtgraph; exports draw them as marks."""

import math
import textwrap
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Literal, NamedTuple

import numpy as np

from randdag_gui.base.arrays import Array
from randdag_gui.drawing.marking.graph_marks import GraphMarks
from randdag_gui.drawing.marking.look import Look
from randdag_gui.drawing.marks import Box, Figure, Line, Marks, Rect, Text, Viewport, centred_box, text_width
from randdag_gui.drawing.placing.scene import Scene
from randdag_gui.drawing.view_options import FACE

LEAST_TEXT = 12.0
"""The size of the smallest type in a figure of charts."""


@dataclass(frozen=True, eq=False)
class Series:
    """One set of bars or points, or one curve, with its name in the legend.

    The series of a chart differ in shape as well as in colour: by `kind`, and by `style` within a kind.
    """

    name: str
    kind: Literal["bars", "points", "curve"]
    x: Array
    y: Array
    style: int = 0
    width: float = 0.8

    @property
    def hollow(self) -> bool:
        return self.style % 2 == 1

    @property
    def dashed(self) -> bool:
        return self.style % 2 == 1

    @property
    def dotted(self) -> bool:
        """Whether a curve also marks its points."""
        return self.style >= 2

    def colour(self, look: Look) -> str:
        return look.theme.ink if self.kind == "points" else look.theme.palette[self.style]


class Inset(NamedTuple):
    """A small picture of the graph that the bar with its top at (x, y) stands for."""

    scene: Scene
    x: float
    y: float

    def marks(self, look: Look, area: Rect, top: tuple[float, float]) -> Marks:
        """In an upper corner of a chart's plotting area, with a line to the bar's top. All is in pixels."""
        height = 0.44 * area.height
        width = min(0.36 * area.width, height * self.scene.bounds.width / self.scene.bounds.height + 16)
        on_left = top[0] > area.left + area.width / 2
        left = max(area.left + 6, top[0] - width - 28) if on_left else top[0] + 28
        card = Rect(min(left, area.left + area.width - width), area.top, width, height)
        start = (card.left + width * on_left, min(max(top[1], card.top + 8), card.top + height))
        yield Line(np.array([start, top]), look.theme.ink, 1.2)
        yield Box(*card, look.theme.background, 6, look.theme.muted)
        view = Viewport.fitting(self.scene.bounds, card.inset(5), 1.2 * look.weight)
        marks = GraphMarks(self.scene, replace(look, numbers=False), view).whole()
        yield from (mark for mark in marks if not isinstance(mark, Text))  # the colours tell the ranks


@dataclass(frozen=True, eq=False)
class Chart:
    """Series on one pair of axes. `y_top` fixes the top of the y axis, so that charts can share a scale."""

    title: str
    series: Sequence[Series]
    x_title: str = ""
    y_title: str = ""
    y_top: float | None = None
    inset: Inset | None = None

    def extent(self) -> Rect:
        """The range of both axes, in the units of the data, with a margin."""
        drawn = [series for series in self.series if len(series.x)]
        if not drawn:
            return Rect(0, 0, 1, 1)
        bars = [series.width for series in drawn if series.kind == "bars"]
        x, y = np.concatenate([s.x for s in drawn]), np.concatenate([s.y for s in drawn])
        if bars:
            margin, low = max(1.3 * max(bars), (4 - np.ptp(x)) / 2), 0
        else:
            margin, low = 0.02 * np.ptp(x) or 1, y.min() - 0.05 * np.ptp(y)
        top = self.y_top or y.max()
        height = float(top - low) * 1.06 or 1
        return Rect(float(x.min() - margin), float(low), float(np.ptp(x) + 2 * margin), height)


def ticks(low: float, span: float, most: int, whole: bool = False) -> list[tuple[float, str]]:
    """The values and labels of about `most` round ticks or fewer. With `whole`, only integers from 0 up."""
    power = 10.0 ** math.floor(math.log10(span / most))
    step = max(next(power * digit for digit in (1, 2, 5, 10) if span / (power * digit) <= most), int(whole))
    decimals = max(0, -math.floor(math.log10(step) + 1e-9))
    values = np.arange(math.ceil(low / step - 1e-9), math.floor((low + span) / step) + 1) * step
    return [(value, f"{value + 0:,.{decimals}f}") for value in values.tolist() if value >= 0 or not whole]


def legend_entries(charts: Sequence[Chart]) -> list[Series]:
    """One series for each distinct name in the charts."""
    return list({series.name: series for chart in charts for series in chart.series}.values())


def _series_marks(series: Series, points: Array, floor: float, bar: float, look: Look) -> Marks:
    colour, background = series.colour(look), look.theme.background
    if series.kind == "curve":
        yield Line(points, colour, 2 * look.weight, dashed=series.dashed)
    for x, y in points.tolist():
        if series.kind == "bars":
            box = Box(x - bar / 2, y, bar, floor - y, colour)
            yield (
                box._replace(fill=background, outline=colour, outline_width=1.5)
                if series.hollow and bar > 3
                else box
            )
        elif series.kind == "points":
            yield centred_box(x, y, 6, 6, background if series.hollow else colour)._replace(outline=colour)
        elif series.dotted:
            yield centred_box(x, y, 7, 7, colour)


def _legend_widths(entries: Sequence[Series], size: float) -> list[float]:
    return [text_width(series.name, size) + 4 * size for series in entries]


def legend_marks(entries: Sequence[Series], look: Look, centre: float, y: float, size: float) -> Marks:
    widths = _legend_widths(entries, size)
    x = centre - sum(widths) / 2
    for series, width in zip(entries, widths, strict=True):
        along = [0, 1.1, 2.2] if series.kind == "curve" else [1.5]
        top = y - 0.5 * size if series.kind == "bars" else y
        points = np.array([(x + step * size, top) for step in along])
        yield from _series_marks(series, points, y + 0.5 * size, size, look)
        yield Text(x + 2.7 * size, y, series.name, size, look.theme.ink, "start")
        x += width


def _chart_marks(chart: Chart, look: Look, cell: Rect) -> Marks:
    theme, extent = look.theme, chart.extent()
    height = cell.height - 92
    y_ticks = ticks(extent.top, extent.height, min(6, max(3, int(height / 26))))
    margin = 36 + max(text_width(text, LEAST_TEXT) for _, text in y_ticks)
    area = Rect(cell.left + margin, cell.top + 38, cell.width - margin - 20, height)
    floor = area.top + area.height
    stretch = np.array([area.width / extent.width, -area.height / extent.height])

    def place(x: Array | float, y: Array | float) -> Array:
        return (np.column_stack([x, y]) - extent[:2]) * stretch + (area.left, floor)

    title_size = max(LEAST_TEXT, min(15, cell.width / text_width(chart.title, 1.1)))
    yield Text(cell.left + cell.width / 2, cell.top + 18, chart.title, title_size, theme.ink, bold=True)
    for value, text in y_ticks:
        y = float(place(0, value)[0, 1])
        yield Line(np.array([(area.left, y), (area.left + area.width, y)]), theme.grid, 1)
        yield Text(area.left - 6, y, text, LEAST_TEXT, theme.muted, "end")
    for value, text in ticks(extent.left, extent.width, int(area.width / 55), whole=True):
        yield Text(float(place(value, 0)[0, 0]), floor + 14, text, LEAST_TEXT, theme.muted)
    for series in chart.series:
        if len(series.x):
            yield from _series_marks(
                series, place(series.x, series.y), floor, series.width * float(stretch[0]), look
            )
    yield Line(
        np.array([(area.left, area.top), (area.left, floor), (area.left + area.width, floor)]), theme.muted, 1
    )
    yield Text(area.left + area.width / 2, floor + 36, chart.x_title, 13, theme.muted)
    yield Text(cell.left + 14, area.top + area.height / 2, chart.y_title, 13, theme.muted, upwards=True)
    if chart.inset:
        yield from chart.inset.marks(look, area, tuple(place(chart.inset.x, chart.inset.y)[0]))


def single_figure(chart: Chart, look: Look, width: float, height: float) -> Figure:
    """One chart of this size, over a legend of as many rows as it needs."""
    rows: list[list[Series]] = [[]]
    for series in legend_entries([chart]):
        if rows[-1] and sum(_legend_widths([*rows[-1], series], LEAST_TEXT)) > width:
            rows.append([])
        rows[-1].append(series)
    line = 1.5 * LEAST_TEXT
    bottom = height - line * len(rows) - 4 * bool(chart.x_title)

    def marks() -> Marks:
        # With no title under the axis, the legend moves up into its place.
        yield from _chart_marks(chart, look, Rect(0, 0, width, bottom + (8 if chart.x_title else 26)))
        for place, entries in enumerate(rows):
            yield from legend_marks(
                entries, look, width / 2, height - line * (len(rows) - place - 0.5), LEAST_TEXT
            )

    return Figure(width, height, None, marks)


def _columns(charts: int) -> int:
    return 3 if charts > 4 else min(2, charts)


def grid_places(charts: int) -> list[tuple[int, int, int]]:
    """The row, the column and the number of columns of each chart. The first takes any room to spare."""
    if not charts:
        return []
    columns = _columns(charts)
    spare = -charts % columns
    others = [(*divmod(place + spare, columns), 1) for place in range(1, charts)]
    return [(0, 0, 1 + spare), *others]


def figure(charts: Sequence[Chart], look: Look, caption: str, description: str) -> Figure:
    """The charts in a grid, above one legend and a caption, for export."""
    columns = _columns(len(charts))
    width, height = {1: (900, 520), 2: (600, 420), 3: (420, 320)}[columns]
    bottom = math.ceil(len(charts) / columns) * height
    lines = textwrap.wrap(caption, int(columns * width / (0.58 * LEAST_TEXT)))

    def marks() -> Marks:
        for chart, (row, column, span) in zip(charts, grid_places(len(charts)), strict=True):
            yield from _chart_marks(chart, look, Rect(column * width, row * height, span * width, height))
        yield from legend_marks(legend_entries(charts), look, columns * width / 2, bottom + 12, 13)
        for place, line in enumerate(lines):
            yield Text(columns * width / 2, bottom + 40 + 16 * place, line, LEAST_TEXT, look.theme.muted)

    background, face = look.theme.background, look.settings[FACE]
    return Figure(columns * width, bottom + 44 + 16 * len(lines), background, marks, description, face=face)
