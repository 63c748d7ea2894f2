"""The headers of a matrix's rows and columns: as many as have room, in type as large as fits."""

import itertools
import math
from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from randdag_gui.drawing.marking.look import Focus, Look
from randdag_gui.drawing.marks import Box, Line, Marks, Text, Viewport
from randdag_gui.drawing.placing.names import IN_HEADERS, shortened
from randdag_gui.drawing.themes import blend
from randdag_gui.graph.dag import Dag
from randdag_gui.graph.part import Part
from randdag_gui.graph.staircase import Staircase

HEADER_PAD = 7
"""Between a header and the matrix, and as much on its other side."""
_LEAST_HEADER = 6.5
"""The least size of a header on screen."""
_HEADER_PITCH, _HEADER_GAP = 1.05, 0.34
"""In sizes of their type: from one header to the next, and between two that are written in one line."""
_SCALE_PITCH = 3.0
"""Likewise between the numbers of a matrix so large that they are only a scale along its side."""


def header_size(look: Look) -> float:
    return 13 * look.weight


def header_names(names: tuple[str, ...], look: Look, exporting: bool) -> tuple[str, ...]:
    return shortened(names, look.header_letters if exporting else IN_HEADERS)


@dataclass(frozen=True)
class Headers:
    """Those of one matrix, whose cells have this size in pixels and in which a part may be lit."""

    dag: Dag
    staircase: Staircase
    look: Look
    view: Viewport
    cell: float
    part: Part | None

    def marks(self, rows: range, columns: range, bands: tuple[float, float], lit: Iterable[Focus]) -> Marks:
        """`bands` has the width of the rows' headers and the height of the columns'."""
        view, theme = self.view, self.look.theme
        width, height = bands
        longest = (width - 2 * HEADER_PAD) / header_size(self.look)
        right, bottom = max(width, view.x), max(height, view.y)
        if view.x < width - 0.5:
            yield Box(0, 0, width, view.height, theme.background)
        if view.y < height - 0.5:
            yield Box(0, 0, view.width, height, theme.background)
        size, upwards = self._type(longest, height)
        lit = list(lit)
        lit_rows = {int(self.staircase.position[focus.vertex]) for focus in lit}
        lit_columns = {int(self.staircase.position[f.vertex if f.head is None else f.head]) for f in lit}
        for row, label in self._labels(rows, _HEADER_PITCH * size, lit_rows):
            if (y := view.y + (row + 0.5) * self.cell) > height:
                yield label._replace(x=right - HEADER_PAD, y=y, size=size, anchor="end")
                if self.cell < _HEADER_PITCH * size:
                    yield self._tick(right, y, (-1, 0), label.colour)
        room = (_HEADER_PITCH if upwards else longest + _HEADER_GAP) * size
        for column, label in self._labels(columns, room, lit_columns):
            if (x := view.x + (column + 0.5) * self.cell) > width:
                if upwards:
                    yield label._replace(x=x, y=bottom - HEADER_PAD, size=size, anchor="start", upwards=True)
                else:
                    yield label._replace(x=x, y=bottom - HEADER_PAD - size / 2, size=size)
                if self.cell < room:
                    yield self._tick(x, bottom, (0, -1), label.colour)

    def _tick(self, x: float, y: float, outwards: tuple[int, int], colour: str) -> Line:
        """Says which row or column a header belongs to, where it is wider than one."""
        points = np.array([x, y]) + np.outer([0, 0.45], outwards) * HEADER_PAD
        return Line(points, colour, 0.5 if self.view.on_paper else self.look.weight)

    def _type(self, length: float, height: float) -> tuple[float, bool]:
        """The size for headers of this length at size 1, and whether those of the columns read upwards.

        Names and labels cannot be inferred, so they shrink and turn before any is left out.
        """
        size = header_size(self.look)
        upwards, cell = height > size + 2 * HEADER_PAD, self.cell * (1 - 1e-9)
        least = self.view.least_text if self.view.on_paper else 1.5 if self.view.exporting else _LEAST_HEADER
        if self.dag.names or self.dag.model.labels_vertices:
            level, turned = (
                cell / (length + _HEADER_GAP),
                min(cell / _HEADER_PITCH, (height - HEADER_PAD) / length),
            )
            if not upwards and level >= min(size, max(9, turned)):
                return min(size, level), False
            if turned >= least:
                return min(size, turned), True
            if not self.view.on_paper:  # for as many as can be
                size = 10 * self.look.weight
        return size, upwards

    def _spaced(self, part: Part, places: range, room: float) -> list[int]:
        """As many of the part's places among these as have room for a label."""
        own, chosen = np.sort(self.staircase.position[part.vertices]), []
        index = int(np.searchsorted(own, places.start))
        while index < len(own) and own[index] < places.stop:
            chosen.append(int(own[index]))
            index = int(np.searchsorted(own, chosen[-1] + math.ceil(room / self.cell)))
        return chosen

    def _labels(self, places: range, room: float, lit: set[int]) -> Iterable[tuple[int, Text]]:
        """Always the lit labels; then those of the part that fit; then round numbers where there is room.

        Each comes with its place, and has yet to be given a position and a size.
        """
        names, theme, part = self.dag.names or (), self.look.theme, self.part
        texts = header_names(names, self.look, self.view.exporting)
        strides = (digit * 10**power for power in itertools.count() for digit in (1, 2, 5))
        is_scale = not names and room > 2 * self.cell  # not even every second one fits
        pitch = max(room, _SCALE_PITCH * header_size(self.look)) if is_scale else room
        stride = next(stride for stride in strides if stride * self.cell >= pitch)
        rounded = places[(stride - 1 - places.start) % stride :: stride]
        colours = dict.fromkeys(lit, theme.ink)
        for chosen, colour in (
            (self._spaced(part, places, room) if part else [], theme.ink),
            (rounded, blend(theme.background, theme.muted, 0.4) if part else theme.muted),
        ):
            clear = [p for p in chosen if all(abs(p - other) * self.cell >= room for other in colours)]
            colours.update(dict.fromkeys(clear, colour))
        for place, colour in colours.items():
            if place in places:
                vertex = int(self.staircase.order[place])
                text = texts[vertex] if names else str(vertex + 1)
                title = names[vertex] if names and names[vertex] != text else ""
                yield place, Text(0, 0, text, 0, colour, bold=place in lit, title=title)
