"""Whole figures for export: one graph or a sheet of several, with margins, a legend and notes."""

import math
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial

from randdag_gui.base.errors import InputError
from randdag_gui.base.lengths import pixels_of
from randdag_gui.base.options import Settings
from randdag_gui.base.progress import checkpoint
from randdag_gui.drawing.marking.legend import Legend
from randdag_gui.drawing.marking.look import Look
from randdag_gui.drawing.marking.panels import Depicted, PaperShare, joined, panel
from randdag_gui.drawing.marks import (
    LEAST_LINE_ON_PAPER,
    Box,
    Figure,
    Line,
    Marks,
    Text,
    moved,
    text_width,
)
from randdag_gui.drawing.placing.shapes import LABEL_SIZE
from randdag_gui.drawing.view_options import (
    FACE,
    HEIGHT,
    LABELS,
    LEGEND,
    PICTURE,
    TRANSPARENT,
    WIDTH,
    Labelling,
    ViewOption,
    Views,
)
from randdag_gui.graph.measures import out_degrees

MARGIN = 16.0
_MARGIN_ON_PAPER = 1.0
_PAGE_HEIGHT = pixels_of("22cm")
"""It leaves room for a caption on a page of A4 or letter paper."""
_LONGEST_SHEET = 2400.0
_LEAST_HEIGHT = 20.0
_TEXT = 13.0
"""The size of legends and captions at a weight of 1, which is also that of the matrix's headers."""
_ADVISED_LENGTHS = (4, 5, 6, 7, 8.5, 10, 12, 14, 17.5, 21, 25, 30, 36, 44, 54, 66, 80, 100, 125, 160, 200)
"""In centimetres."""


def graph_figure(graph: Depicted, look: Look, advise: bool = True) -> Figure:
    """One graph's drawing, its matrix, or both. To `advise` on its size takes some time."""

    def make(surround: _Surround) -> Figure:
        return surround.around(panel(graph, surround.look, surround.room, surround.largest))

    return _figure(make, [graph], look, "", advise)


def _figure(
    make: Callable[["_Surround"], Figure], graphs: Sequence[Depicted], look: Look, title: str, advise: bool
) -> Figure:
    """If it leaves something out, the advice is a notice with a size at which it was found to hold all."""
    figure = make(_Surround(graphs, look, title))
    if not (advise and figure.lacks_room):
        return figure

    def least(option: ViewOption[str], settings: Settings, over: float, under: float = math.inf) -> str:
        for length in (f"{centimetres}cm" for centimetres in _ADVISED_LENGTHS):
            if over - 1 < pixels_of(length) < under:
                tried = replace(look, settings=settings | option.set_to(length))
                if not make(_Surround(graphs, tried, title, all_or_nothing=True)).lacks_room:
                    return length
        return ""

    given, most_height = look.settings, _most_height(look.settings)
    width = least(WIDTH, given, figure.width + 2, 3 * figure.width if given[HEIGHT] else math.inf)
    height = least(HEIGHT, given, most_height + 2, 2 * _PAGE_HEIGHT)
    sizes = [f"a {name} of {length}" for name, length in (("width", width), ("height", height)) if length]
    if not sizes and given[HEIGHT] and (width := least(WIDTH, given.without(HEIGHT), figure.width)):
        sizes = [f"a width of {width}, with no limit on the height,"]
    advice = [f"{' or '.join(sizes).capitalize()} would hold everything."] if sizes else []
    scenes = [graph.scene for graph in graphs if graph.scene]
    if any(scene.by_hand for scene in scenes):
        advice.append(
            "Vertices that were placed by hand are only scaled. Laid out again, they need less room."
        )
    elif any(scene.shapes.turned for scene in scenes):
        advice.append("Edges that go down need less width.")
    return replace(figure, notices=(*figure.notices, *advice))


def _most_height(settings: Settings) -> float:
    return pixels_of(settings[HEIGHT]) or max(_PAGE_HEIGHT, 1.4 * pixels_of(settings[WIDTH]))


def best_columns(count: int, width: float, height: float, aspect: float) -> int:
    """The columns in which so many cells of this size best fill an area of this aspect ratio."""
    return min(range(1, count + 1), key=lambda c: max(c * width / aspect, math.ceil(count / c) * height))


def sheet(
    graphs: Sequence[Depicted], look: Look, captions: Sequence[str] = (), title: str = "", advise: bool = True
) -> Figure:
    """Several graphs in a grid, at one scale. Unless asked to, it writes only labels that mean something."""
    if look.settings[LABELS] is Labelling.AUTO and look.settings[PICTURE] is Views.GRAPH:
        look = replace(look, numbers=any(g.dag.names or g.dag.model.numbers_vertices for g in graphs))
    return _figure(partial(_sheet_in, graphs=graphs, captions=captions), graphs, look, title, advise)


def _sheet_in(surround: "_Surround", graphs: Sequence[Depicted], captions: Sequence[str]) -> Figure:
    look, count = surround.look, len(graphs)
    width, height = (max(lengths) for lengths in zip(*(graph.size(look) for graph in graphs), strict=True))
    size, room, pad = surround.text_size(), None, 16.0
    under = 1.6 * size if captions else 0
    if surround.room:
        whole, pad = surround.room, min(5.0, surround.room.width / (8 * math.sqrt(count)))

        def room_in(columns: int) -> PaperShare:
            rows = math.ceil(count / columns)
            return whole._replace(
                width=whole.width / columns - 2 * pad, height=whole.height / rows - 2 * pad - under
            )

        def scale_in(columns: int) -> float:
            return min(surround.largest, room_in(columns).width / width, room_in(columns).height / height)

        # A little scale is given up for a sheet that takes less of the page.
        best = max(map(scale_in, range(1, count + 1)))
        enough = min(0.9 * best, 0.72 * surround.largest)
        columns = max(columns for columns in range(1, count + 1) if scale_in(columns) >= enough)
        columns = math.ceil(count / math.ceil(count / columns))
        room, scale = room_in(columns), scale_in(columns)
    else:
        columns = best_columns(count, width + 2 * pad, height + 2 * pad, 1.5)
        scale = min(1, _LONGEST_SHEET / max(columns * width, math.ceil(count / columns) * height))
    panels: list[Figure] = []
    for graph in graphs:
        checkpoint("Drawing the sheet", len(panels) / count)
        panels.append(panel(graph, look, room, scale))
        if room and room.all_or_nothing and panels[-1].lacks_room:
            return panels[-1]
    widest = max((text_width(caption, size) for caption in captions), default=0)
    notices = tuple(dict.fromkeys(notice for part in panels for notice in part.notices))
    if room and widest > room.width + 2 * pad:
        captions, under, notices = (), 0, (*notices, "The captions have no room, and are left out.")
    cell_width = (room.width if room else max(widest, *(part.width for part in panels))) + 2 * pad
    rows = [panels[first : first + columns] for first in range(0, count, columns)]
    heights = [max(part.height for part in row) + 2 * pad + under for row in rows]

    def marks() -> Marks:
        for place, part in enumerate(panels):
            row, column = divmod(place, columns)
            x, y, cell_height = column * cell_width, sum(heights[:row]), heights[row]
            yield Box(x, y, cell_width, cell_height, None, 0, look.theme.grid, 0.5 if room else 1)
            for mark in moved(part.marks(), x + (cell_width - part.width) / 2, y + pad):
                named = isinstance(mark, Line | Box) and mark.name  # names would repeat from graph to graph
                yield mark._replace(name=f"graph-{place + 1}-{named}") if named else mark  # type: ignore[union-attr, call-arg]
            if captions:
                yield Text(
                    x + cell_width / 2, y + cell_height - size, captions[place], size, look.theme.muted
                )

    lacks_room = any(part.lacks_room for part in panels)
    return surround.around(
        Figure(columns * cell_width, sum(heights), None, marks, notices=notices, lacks_room=lacks_room)
    )


class _Surround:
    """What surrounds a figure's pictures, and the room that this leaves them on paper."""

    def __init__(
        self, graphs: Sequence[Depicted], look: Look, title: str, all_or_nothing: bool = False
    ) -> None:
        self._width, self.look, self.largest = pixels_of(look.settings[WIDTH]), look, 1.0
        if look.font_size:
            self.look = replace(look, weight=look.font_size / _TEXT)
            self.largest = look.font_size / LABEL_SIZE
        elif self._width:  # type and lines are a journal's, and grow only for a slide or a poster
            self.look = replace(look, weight=max(0.66, self._width / 1050))
            self.largest = 1.2 * self.look.weight
        drawn = look.settings[PICTURE] is not Views.MATRIX
        notes = []
        for graph in graphs:
            noted = graph.scene if drawn else graph.subset
            # Among several graphs, the number of one's lines would say nothing.
            extent = graph.subset.extent if graph.subset and len(graphs) > 1 else ""
            notes.append(noted.notice.replace(extent, "").strip() if noted else "")
        self._title, self._notes = title, tuple(dict.fromkeys(filter(None, notes)))
        # The graph with the greatest out-degree has all the colours of the others.
        dag = max((graph.dag for graph in graphs), key=lambda dag: out_degrees(dag).max())
        self._legend = Legend.of_drawing(dag, look, marks_sources=drawn)
        self.room = None
        if self._width:
            width, size = self._width - 2 * _MARGIN_ON_PAPER, self.text_size()
            parts = [*self._text(title, size, width, look.theme.ink), *self._foot(size, width)]
            height = _most_height(look.settings)
            height -= sum(part.height + size / 2 for part in parts) + 2 * _MARGIN_ON_PAPER
            if height < _LEAST_HEIGHT:
                raise InputError(
                    "The legend and the notes leave the picture no room. "
                    "Give a greater height or smaller type, or leave the legend out."
                )
            self.room = PaperShare(width, height, all_or_nothing)

    def text_size(self, side: float = 0) -> float:
        """Off paper, it grows with the shorter side of what is surrounded."""
        return _TEXT * self.look.weight if self._width else max(_TEXT, side / 70)

    @staticmethod
    def _text(text: str, size: float, width: float, colour: str) -> list[Figure]:
        """One panel with the text broken into lines, or none for no text."""
        lines: list[str] = []
        for word in text.split():
            if lines and text_width(f"{lines[-1]} {word}", size) <= width:
                lines[-1] += f" {word}"
            else:
                lines.append(word)
        if not lines:
            return []
        width = min(width, max(text_width(line, size) for line in lines))

        def marks() -> Marks:
            for place, line in enumerate(lines):
                yield Text(width / 2, (place + 0.5) * 1.3 * size, line, size, colour)

        return [Figure(width, 1.3 * size * len(lines), None, marks)]

    def _foot(self, size: float, width: float) -> list[Figure]:
        legend = self._legend.in_rows(size, width) if self.look.settings[LEGEND] else None
        # A sheet may have a note for each graph. The first few stand for all, which are in the notices.
        notes = self._text(" ".join(self._notes[:3]), size, width, self.look.theme.muted)
        return [legend, *notes] if legend else notes

    def around(self, body: Figure) -> Figure:
        look, size = self.look, self.text_size(min(body.width, body.height))
        most, margin = (self.room.width, _MARGIN_ON_PAPER) if self.room else (math.inf, MARGIN)
        title = self._text(self._title, size if self.room else 1.3 * size, most, look.theme.ink)
        whole = joined([*title, body, *self._foot(size, most)], size / 2 if self.room else size, False)
        width, notices = self._width or whole.width + 2 * margin, self._notes + whole.notices
        if look.settings[LEGEND] and self._legend.width(size) and not self._legend.in_rows(size, most):
            notices += ("The legend has no room, and is left out.",)

        def marks() -> Marks:
            placed = moved(whole.marks(), (width - whole.width) / 2, margin)
            return _printable(placed) if self.room else placed

        background = None if look.settings[TRANSPARENT] else look.theme.background
        height, face = whole.height + 2 * margin, look.settings[FACE]
        return Figure(width, height, background, marks, "", notices, face, body.lacks_room)


def _printable(marks: Marks) -> Marks:
    """With no line so thin that a press would lose it."""
    for mark in marks:
        if isinstance(mark, Line) and mark.width < LEAST_LINE_ON_PAPER:
            yield mark._replace(width=LEAST_LINE_ON_PAPER)
        elif isinstance(mark, Box) and mark.outline_width < LEAST_LINE_ON_PAPER:
            yield mark._replace(outline_width=LEAST_LINE_ON_PAPER)
        else:
            yield mark
