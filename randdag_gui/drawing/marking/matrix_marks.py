"""The marks of a graph's matrix: cells or a heat map, the staircase, and headers.

Everything is read from the graph's arrays for the visible region alone; no n × n matrix is ever built.
"""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

import numpy as np

from randdag_gui.base.arrays import Array, ranges
from randdag_gui.drawing.marking.colours import Colours
from randdag_gui.drawing.marking.lit_part import holds_edges, runs, veil
from randdag_gui.drawing.marking.look import Focus, Look
from randdag_gui.drawing.marking.matrix_headers import HEADER_PAD, Headers, header_names, header_size
from randdag_gui.drawing.marking.shared_cell import SharedCell, worth_drawing
from randdag_gui.drawing.marks import (
    Box,
    Line,
    Marks,
    Raster,
    Rect,
    Text,
    Viewport,
    centred_box,
    text_width,
)
from randdag_gui.drawing.placing.subsets import Subset
from randdag_gui.drawing.themes import PRINT, blend, ink_on
from randdag_gui.drawing.view_options import LABELS, Colouring, Labelling
from randdag_gui.graph.dag import Dag
from randdag_gui.graph.measures import (
    edge_keys,
    edges_between,
    out_degrees,
    repeated_edges,
    repeats_of,
    tails_of,
)
from randdag_gui.graph.part import Part
from randdag_gui.graph.staircase import Staircase
from randdag_gui.graph.theorem3 import InvalidMatrix, lowest_entries

CELL = 36.0

_BOXED_CELL = 9.0
"""On screen, smaller cells become pixels of a heat map."""
_VECTOR_EDGES = 10_000
"""An export with more edges holds its heat map as an image."""
_EVERY_ROW_EDGES = 2_000_000
"""With more edges in view, the heat map shows one row for each row of pixels."""
_BAND_EDGES = 150_000


def matrix_bounds(n: int) -> Rect:
    return Rect(0, 0, n * CELL, n * CELL)


def header_room(dag: Dag, look: Look, exporting: bool = False) -> tuple[float, float]:
    """The width of the rows' headers and the height of the columns'."""
    size, pads = header_size(look), 2 * HEADER_PAD
    if not look.numbers:
        return 0, 0
    if dag.names is None:
        return text_width(str(dag.n), size) + pads, size + pads
    longest = max(text_width(name, size) for name in header_names(dag.names, look, exporting)[:2000]) + pads
    return longest, longest if longest > 2 * size + pads else size + pads


class MatrixMarks:
    """Turns the part of a graph's matrix that lies in the viewport into marks."""

    def __init__(self, dag: Dag, staircase: Staircase, look: Look, view: Viewport) -> None:
        self.dag, self.staircase, self.look, self.view = dag, staircase, look, view
        self._theme = look.theme
        self.colours = Colours(dag, look.colouring, look.theme)
        self.cell = CELL * view.scale
        self.rows, self.columns = self._visible(view.y, view.height), self._visible(view.x, view.width)

    def _visible(self, origin: float, extent: float) -> range:
        first, end = math.floor(-origin / self.cell), math.ceil((extent - origin) / self.cell)
        return range(max(0, first), max(0, min(self.dag.n, end)))

    def area(self, rows: range, columns: range, fill: str | None) -> Box:
        """The visible part of a block of cells."""
        left, top = self.view.x + columns.start * self.cell, self.view.y + rows.start * self.cell
        right, bottom = left + len(columns) * self.cell, top + len(rows) * self.cell
        left, top = max(left, -20), max(top, -20)
        right, bottom = min(right, self.view.width + 20), min(bottom, self.view.height + 20)
        return Box(left, top, max(0, right - left), max(0, bottom - top), fill)

    def whole(self, part: Part | None = None, subset: Subset | None = None) -> Marks:
        """The matrix. The cells outside a subset, or outside a lit part, are dimmed."""
        yield from self.paper()
        on_top = self.cell >= 2 * _BOXED_CELL and not part  # over small cells it would hide the entries
        if subset:
            yield from self.entries(self.rows)
            if not part:  # whose own veil is enough: under two, nothing could be seen
                yield veil(self.view, self._theme, 0.72)
        if not on_top:
            yield from self.steps(self.staircase.lowest)
        yield from self._subset(subset) if subset else self.entries(self.rows)
        if on_top:
            yield from self.steps(self.staircase.lowest)
        if part:
            yield veil(self.view, self._theme)
            yield from self._part_bands(part)
            if subset and not subset.are_missing:
                part = replace(part, edges=subset.edges[holds_edges(part, self.dag, subset.edges)])
            yield from self.entries(self.rows, part)

    def _subset(self, subset: Subset) -> Marks:
        if not subset.are_missing:
            yield from self.entries(self.rows, Part("", np.arange(self.dag.n), subset.edges))
            return
        ends = self.staircase.position[np.column_stack([tails_of(subset.lines), subset.lines.targets])]
        seen = (ends >= (self.rows.start, self.columns.start)) & (ends < (self.rows.stop, self.columns.stop))
        side, ink = max(0.62 * self.cell, 2.5), self._theme.ink
        for row, column in ends[seen.all(axis=1)].tolist():  # rings, which no entry looks like
            x, y = self.view.x + (column + 0.5) * self.cell, self.view.y + (row + 0.5) * self.cell
            yield centred_box(x, y, side, side, None)._replace(outline=ink, outline_width=max(1, side / 7))

    def _places_of(self, part: Part) -> Array:
        return np.sort(self.staircase.position[part.vertices])

    def _part_bands(self, part: Part) -> Marks:
        """A tint on the rows and columns of the part's vertices, and a dot where each pair crosses."""
        places, everything = self._places_of(part), range(self.dag.n)
        for run in runs(places, max(1, 1 / self.cell)):
            for block in ((run, everything), (everything, run)):
                box = self.area(*block, self._theme.accent)
                if box.width and box.height:
                    yield box._replace(width=max(box.width, 1), height=max(box.height, 1), opacity=0.07)
        places = places[(places >= self.rows.start) & (places < self.rows.stop)]
        places = places[np.unique(np.floor(places * self.cell), return_index=True)[1]] + 0.5
        side = max(2.5, 0.3 * self.cell)
        for x, y in self._corners(places, places).tolist():
            yield centred_box(x, y, side, side, self._theme.ink)

    def _corners(self, columns: Iterable[float], rows: Iterable[float]) -> Array:
        return self.view.place(np.column_stack([list(columns), list(rows)]) * CELL)

    def paper(self) -> Marks:
        """The frame, the grid, and a tint where there can be no entry: on and under the diagonal."""
        if not (self.rows and self.columns):
            return
        theme, rows, columns = self._theme, self.rows, self.columns
        tint = blend(theme.background, theme.panel, 0.9)
        line = 0.5 if self.view.on_paper else 1
        if self.cell >= _BOXED_CELL or (self.view.on_paper and self.cell >= 4):
            for row in rows:
                yield self.area(range(row, row + 1), range(row + 1), tint)
            for row in rows[1:]:
                yield Line(self._corners((columns.start, columns.stop), (row, row)), theme.grid, line)
            for column in columns[1:]:
                yield Line(self._corners((column, column), (rows.start, rows.stop)), theme.grid, line)
        yield self.area(rows, columns, None)._replace(
            outline=blend(theme.grid, theme.muted, 0.45), outline_width=line, name="matrix"
        )

    def _row_entries(self, rows: Array, part: Part | None) -> tuple[Array, Array, Array, Array]:
        """The row, column, rank and edge of the entries of these rows in the visible columns."""
        tails = self.staircase.order[rows]
        starts = self.dag.offsets[tails]
        lengths = self.dag.offsets[tails + 1] - starts
        edges = ranges(starts, lengths)
        columns = self.staircase.position[self.dag.targets[edges]]
        seen = np.flatnonzero((columns >= self.columns.start) & (columns < self.columns.stop))
        if part:
            seen = seen[holds_edges(part, self.dag, edges[seen])]
        which = np.repeat(np.arange(len(rows)), lengths)[seen]
        return rows[which], columns[seen], edges[seen] - starts[which] + 1, edges[seen]

    def entries(self, rows: range, part: Part | None = None) -> Marks:
        """The entries of these rows; with a part, only those of its edges."""
        rows = range(max(rows.start, self.rows.start), min(rows.stop, self.rows.stop))
        if not (rows and self.columns):
            return
        if (
            self.cell < _BOXED_CELL
            and len(rows) > 1
            and not (self.view.exporting and self.dag.m <= _VECTOR_EDGES)
        ):
            yield from self._heat_map(rows, part)
            return
        labels = self.dag.edge_labels
        for first in rows[::16]:
            band, columns, ranks, edges = self._row_entries(
                np.arange(first, min(first + 16, rows.stop)), part
            )
            entries = self.colours.entries(self.staircase.order[band], ranks)
            values = ranks
            if not self.dag.model.orders_edges:
                values = np.ones_like(ranks) if labels is None else labels[edges]
            shared, fields = defaultdict(list), (band, columns, entries, values, *repeats_of(self.dag, edges))
            drawn = np.column_stack(fields)[worth_drawing(*fields[-2:])]
            for row, column, entry, value, repeat, count in drawn.tolist():
                if count == 1:
                    yield from self.entry(row, column, str(value), self.colours.table[entry])
                else:
                    shared[row, column].append((repeat, value, self.colours.table[entry]))
            for cell, own in shared.items():
                yield from self._shared_cell(*self.staircase.order[list(cell)]).marks(own, self._theme)
            yield None

    def typed(self, typed: InvalidMatrix) -> Marks:
        """A matrix that is not the graph's, with the line under its lowest entries."""
        yield from self.paper()
        seen = typed.matrix[self.rows.start : self.rows.stop, self.columns.start : self.columns.stop]
        for row, column in (np.argwhere(seen) + np.array([self.rows.start, self.columns.start])).tolist():
            value = int(typed.matrix[row, column])
            yield from self.entry(row, column, str(value), self.colours.rank(value))
        yield from self.steps(lowest_entries(typed.matrix))

    def _cell_box(self, row: int, column: int) -> Box:
        cell = self.cell
        x, y = self.view.x + column * cell, self.view.y + row * cell
        inset = 0.07 * cell if cell >= _BOXED_CELL else 0
        if self.view.on_paper:  # an entry stays a dot that can be seen
            inset = min(inset, 0.04 * cell, (cell - 1.5) / 2)
        return Box(x + inset, y + inset, cell - 2 * inset, cell - 2 * inset, None, max(0, 2 * inset))

    def _shared_cell(self, tail: int, head: int) -> SharedCell:
        row, column = self.staircase.position[[tail, head]].tolist()
        ranks = edges_between(self.dag, tail, head) - self.dag.offsets[tail] + 1
        return SharedCell(self._cell_box(row, column), len(ranks), int(ranks[-1]), self.view)

    def entry(self, row: int, column: int, text: str, colour: str) -> Marks:
        yield (box := self._cell_box(row, column)._replace(fill=colour))
        if text and (size := self._entry_size(len(text))):
            yield Text(box.x + box.width / 2, box.y + box.height / 2, text, size, ink_on(colour), bold=True)

    def _entry_size(self, digits: int) -> float:
        """Of an entry's text; 0 if it is not shown."""
        view, size = self.view, min(0.55, 1.15 / digits) * CELL
        if view.on_paper:
            fits = self.cell >= max(1, 0.62 * digits + 0.1) * view.least_text
            return max(size * view.scale, view.least_text) if fits else 0
        return size * view.scale if view.shows_text(size * 0.8) else 0

    @property
    def spells_out_colours(self) -> bool:
        """Whether the colours stand for ranks that the cells also show as numbers."""
        return self.colours.colouring is Colouring.RANK and self._entry_size(len(str(self.colours.high))) > 0

    def left_out(self) -> Iterator[str]:
        """A sentence for each kind of detail that has no room on paper."""
        dag, names = self.dag, self.dag.names
        values = out_degrees(dag) if dag.model.orders_edges else dag.edge_labels
        if dag.m and values is not None and not self._entry_size(len(str(values.max()))):
            which = "Some" if self._entry_size(1) else "The"
            yield f"{which} cells of the matrix have no room for their numbers."
        elif dag.model.repeats_edges:
            pairs = {key[:2] for key in edge_keys(dag, repeated_edges(dag))}
            if not all(self._shared_cell(*pair).shows_ranks for pair in pairs):
                yield "Some cells of the matrix have no room for the ranks of their repeated edges."
        if not self.look.numbers:
            if self.look.settings[LABELS] is not Labelling.NONE:
                yield "The matrix has no room for its headers."
        elif names or dag.model.labels_vertices:
            headers = [mark for mark in self.headers() if isinstance(mark, Text)]
            if len(headers) < 2 * dag.n:
                texts = "names" if names else "labels"
                yield f"Some rows and columns of the matrix have no room for their {texts}."
            if any(header.title for header in headers):
                yield "Some names are shortened in the matrix."

    def _heat_map(self, rows: range, part: Part | None) -> Marks:
        order, columns = self.staircase.order, self.columns
        degrees = out_degrees(self.dag)[order]
        crowded = degrees[rows.start : rows.stop].sum() > _EVERY_ROW_EDGES
        edges = self.dag.m if part is None or part.edges is None else len(part.edges)
        # A lone entry gets a dot that can be seen; a full matrix gets every pixel.
        dot = 2.0 if edges * 20 < self.dag.n**2 and not self.view.exporting else 1.0
        step = max(1, math.ceil(dot / self.cell - 0.3))
        rows = range(rows.start - rows.start % step, rows.stop)
        left = columns.start - columns.start % step
        width = (columns.stop - left - 1) // step + 1
        pixels = np.zeros(((len(rows) - 1) // step + 1, width), np.uint32)
        chosen = np.array(rows[::step] if crowded else rows)
        if part and len(own := np.intersect1d(self._places_of(part), np.array(rows))):
            # One of the part's own rows for each row of pixels, or a path could fall between them.
            chosen = own[np.unique(own // step, return_index=True)[1]] if crowded and len(own) > 500 else own
        for band in np.array_split(chosen, min(len(chosen), 1 + degrees[chosen].sum() // _BAND_EDGES)):
            row, column, rank, _ = self._row_entries(band, part)
            colours = self.colours.pixels[self.colours.entries(order[row], rank)]
            pixels.ravel()[(row - rows.start) // step * width + (column - left) // step] = colours
            yield None
        x, y = self.view.x + left * self.cell, self.view.y + rows.start * self.cell
        size = ((columns.stop - left) * self.cell, len(rows) * self.cell)
        yield Raster(x, y, *size, pixels.view(np.uint8).reshape(-1, width, 4))

    @property
    def _step_width(self) -> float:
        """That of the staircase. On paper it is thinner over small cells, which it would hide."""
        width = self.look.weight * min(5.0, max(2.6, self.cell / 8))
        return min(width, max(0.9, self.cell / 3)) if self.view.on_paper else width

    def steps(self, lowest: Array) -> Marks:
        """The staircase over the first len(lowest) columns. It runs under the cells (b_j, j)."""
        first, end = max(0, self.columns.start - 1), min(len(lowest), self.columns.stop + 1)
        if first >= end:
            return
        stride = max(1, int(2 / self.cell))
        columns = np.append(np.arange(first, end, stride), end)
        rows = np.clip(lowest[columns[:-1]], self.rows.start - 1, self.rows.stop + 1)
        if stride > 1:  # steps under two pixels would only blur
            points = self._corners(columns, np.append(rows, lowest[end - 1]))
        else:
            points = self._corners(np.repeat(columns, 2)[1:-1], np.repeat(rows, 2))
        width = self._step_width
        if self._theme is PRINT and self.cell >= 4:  # with no colour, a white edge parts it from the cells
            yield Line(points, self._theme.background, width + min(2, self.cell / 8))
        # In short pieces: one long stroke is slow to rasterise.
        sides = len(points) if self.view.exporting else 64
        for start in range(0, len(points) - 1, sides):
            yield Line(points[start : start + sides + 1], self._theme.staircase, width, name="staircase")

    def lit(self, focus: Focus, lowest: Array | None) -> Marks:
        position, everything = self.staircase.position, range(self.dag.n)
        row = int(position[focus.vertex])
        column = row if focus.head is None else int(position[focus.head])
        rows, columns = range(row, row + 1), range(column, column + 1)
        yield from self.bands([(rows, everything), (everything, columns)])
        if self.cell >= 2 * _BOXED_CELL and lowest is not None:  # the bands' edges must not hide it
            yield from self.steps(lowest)
        count = 0 if focus.head is None else len(edges_between(self.dag, *focus.ends))
        if self.cell >= _BOXED_CELL and count > max(1, focus.repeat):
            tile = self._shared_cell(*focus.ends).place_of(focus.repeat)
            yield tile._replace(outline=self._theme.ink, outline_width=2 * self.look.weight, radius=2)
        elif focus.head is not None:
            yield from self.frames([(row, column)], self._theme.ink)

    def bands(self, blocks: Iterable[tuple[range, range]]) -> Marks:
        for rows, columns in blocks:
            box = self.area(rows, columns, self._theme.halo)
            box = box._replace(width=max(box.width, 2), height=max(box.height, 2))
            yield box._replace(opacity=0.14)  # faint, so that the cells keep their colours
            yield box._replace(fill=None, outline=self._theme.halo, outline_width=1.8)

    def frames(self, cells: Iterable[tuple[int, int]], colour: str) -> Marks:
        """Where the cells have room, a frame stays clear of the staircase that may run along them."""
        width = 2.5 * self.look.weight
        inside = self.cell - self._step_width - width
        side = inside if inside >= 0.7 * self.cell else max(self.cell, 7)
        for row, column in cells:
            x, y = self._corners([column + 0.5], [row + 0.5])[0].tolist()
            yield Box(x - side / 2, y - side / 2, side, side, None, side / 7, colour, width)

    def faults(self, cells: Sequence[tuple[int, int]]) -> Marks:
        """A red frame, and a cross in the corner for those who see no red."""
        yield from self.frames(cells, self._theme.staircase)
        side = max(9 if self.view.on_paper else 16, 0.4 * self.cell)
        for row, column in cells:
            x, y = self._corners([column + 0.92], [row + 0.08])[0].tolist()
            yield centred_box(x, y, side, side, self._theme.staircase)
            for slope in (1, -1):
                yield Line(np.array([(-1, -slope), (1, slope)]) * 0.2 * side + (x, y), "#ffffff", side / 8)

    def headers(self, lit: Iterable[Focus] = (), part: Part | None = None) -> Marks:
        """Beside the matrix, or along the edges of the view once the matrix has scrolled under them."""
        headers = Headers(self.dag, self.staircase, self.look, self.view, self.cell, part)
        return headers.marks(
            self.rows, self.columns, header_room(self.dag, self.look, self.view.exporting), lit
        )
