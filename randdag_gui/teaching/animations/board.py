"""The board beside an animation's graph. Its parts keep their places and their size throughout."""

from collections.abc import Sequence
from dataclasses import replace

from randdag_gui.drawing.marking.look import Look
from randdag_gui.drawing.marks import LEAST_TEXT_ON_PAPER, Box, Marks, Rect, Text, centred_box, text_width
from randdag_gui.drawing.themes import blend
from randdag_gui.teaching.animations.equations.typeset import SMALL, FormulaLine, Pen, Word, lit_ground
from randdag_gui.teaching.animations.frames import AnimationFrame, Bar

# Lengths in units of the type's size.
_LINE = 1.45
_QUEUE = 2.6
_BARS = 4.2
_BAR_PITCH = 2.5
_NOTE = 0.82
_WIDTHS = (20, 30)
"""The least and the most that the type's size is reckoned for. A wider line shrinks by itself."""


def _width(line: FormulaLine) -> float:
    return line.piece.width * (_NOTE if line.is_note else 1)


def _fitting_bars(bars: Sequence[Bar], most: int) -> list[Bar]:
    """The likeliest, with the one drawn, in their own order; the others as one."""
    if len(bars) <= most:
        return list(bars)
    kept = set(sorted(bars, key=lambda bar: (bar.drawn, bar.probability))[-(most - 1) :])
    shown = [bar for bar in bars if bar in kept]
    return [*shown, Bar((), 1 - sum(bar.probability for bar in shown), False)]  # type: ignore[arg-type]


class Board:
    """What these frames show beside the graph, from the top: algorithm, queue, bars and formula."""

    def __init__(
        self, frames: Sequence[AnimationFrame], algorithm: Sequence[str] = (), formulas: bool = True
    ) -> None:
        if not formulas:
            frames = [replace(frame, formula=()) for frame in frames]
        self._frames, self._algorithm = frames, algorithm if frames else ()
        self._heights = {
            "algorithm": _LINE * len(self._algorithm),
            "queue": _QUEUE * any(frame.queue is not None for frame in frames),
            "bars": max((_BARS + 1.15 * len(frame.bar_rows) for frame in frames if frame.bars), default=0),
            "formula": max((sum(line.height for line in frame.formula) for frame in frames), default=0),
        }
        self.height = sum(height + 0.5 for height in self._heights.values() if height)
        """In units of the type's size; 0 if there is nothing to show."""
        widths = [_width(line) for frame in frames for line in frame.formula]
        widths += [text_width(line, 1) + 2 for line in self._algorithm]
        self.width = min(max([_WIDTHS[0], *widths]), _WIDTHS[1])
        self.least_width = self.width * LEAST_TEXT_ON_PAPER / (SMALL if self._heights["formula"] else _NOTE)
        """In pixels on paper, for its smallest type to be legible."""

    def _layout(self, look: Look, area: Rect) -> tuple[Pen, dict[str, Rect]]:
        size = max(1, min(22 * look.weight, area.width / self.width, area.height / (self.height or 1)))
        heights = {name: height * size for name, height in self._heights.items() if height}
        if "bars" in heights:
            heights["bars"] += min(6 * size, 0.7 * (area.height - self.height * size))
        gap = (area.height - sum(heights.values())) / (len(heights) + 1)
        top, parts = area.top + gap, {}
        for name, height in heights.items():
            parts[name] = area._replace(top=top, height=height)
            top += height + gap
        return Pen(size, look.theme.ink, look.theme), parts

    def marks(self, place: int, look: Look, area: Rect) -> Marks:
        frame, (pen, parts) = self._frames[place], self._layout(look, area)
        if "algorithm" in parts:
            yield from self._algorithm_marks(frame, pen, parts["algorithm"])
        if "queue" in parts:
            yield from _queue_marks(frame, pen, parts["queue"])
        if "bars" in parts:
            yield from self._bar_marks(place, pen, parts["bars"])
        if "formula" in parts:
            yield from _formula_marks(frame, pen, self._column(pen, parts["formula"]))

    def _column(self, pen: Pen, area: Rect) -> Rect:
        """Where lines of text go. They start at its left, so that one that grows does not move."""
        margin = (area.width - self.width * pen.size) / 2
        return area._replace(left=area.left + margin, width=area.width - margin)

    def _algorithm_marks(self, frame: AnimationFrame, pen: Pen, area: Rect) -> Marks:
        size, left = pen.size, self._column(pen, area).left
        for place, line in enumerate(self._algorithm):
            top, indent = area.top + place * _LINE * size, len(line) - len(line.lstrip())
            if place == frame.line:
                yield lit_ground(left, top, self.width * size, _LINE * size, pen)
            y = top + _LINE * size / 2
            yield Text(left + 0.7 * size, y, str(place + 1), _NOTE * size, pen.theme.muted)
            yield Text(left + (1.5 + 0.4 * indent) * size, y, line.lstrip(), size, pen.colour, "start")

    def _frame_with_bars(self, place: int) -> int:
        """A frame with no choice of its own recalls its vertex's, or else shows the nearest one."""
        frames = self._frames
        vertex = list(frames[place].lit)
        if place and not (vertex or frames[place].bars):  # the conclusion keeps the bars that were there
            return self._frame_with_bars(place - 1)
        return min(
            (other for other, frame in enumerate(frames) if frame.bars),
            key=lambda other: (list(frames[other].lit) != vertex, abs(other - place)),
        )

    def _placed_bars(self, place: int, size: float, area: Rect) -> list[tuple[Bar, float, float]]:
        """Each bar with its centre and its width. The names of the rows of numbers stand to their left."""
        frame = self._frames[self._frame_with_bars(place)]
        room = area.width - 6 * size
        bars = _fitting_bars(frame.bars, max(3, int(room / (_BAR_PITCH * size))))
        pitch = min(1.5 * _BAR_PITCH * size, room / len(bars))
        return [(bar, area.left + 6 * size + (j + 0.5) * pitch, pitch) for j, bar in enumerate(bars)]

    def bar_at(self, place: int, look: Look, area: Rect, x: float, y: float) -> Bar | None:
        pen, parts = self._layout(look, area)
        part = parts.get("bars")
        if part is None or not 0 <= y - part.top <= part.height:
            return None
        placed = self._placed_bars(place, pen.size, part)
        return next((bar for bar, centre, pitch in placed if abs(x - centre) <= pitch / 2), None)

    def _bar_marks(self, place: int, pen: Pen, area: Rect) -> Marks:
        size, theme, source = pen.size, pen.theme, self._frame_with_bars(place)
        rows, bars = self._frames[source].bar_rows, self._placed_bars(place, pen.size, area)
        floor = area.top + area.height - (self._heights["bars"] - _BARS) * size
        unit = (floor - area.top - 1.2 * size) / float(max(bar.probability for bar, *_ in bars))
        lines = [floor + (0.7 + 1.15 * line) * size for line in range(len(rows))]
        for name, y in zip(rows, lines, strict=True):
            yield Text(area.left + 5.8 * size, y, name, _NOTE * size, theme.muted, "end")
        for bar, x, pitch in bars:
            chance, drawn = float(bar.probability), bar.drawn and source <= place
            height, ink = max(1, unit * chance), theme.ink if drawn else theme.muted
            fill = theme.accent if drawn else blend(theme.grid, theme.muted, 0.35)
            opacity = 1.0 if source == place else 0.5
            yield Box(x - 0.36 * pitch, floor - height, 0.72 * pitch, height, fill, opacity=opacity)
            percent = "<1%" if chance < 0.01 else f"{chance:.0%}"
            yield Text(x, floor - height - 0.6 * size, percent, _NOTE * size, ink, bold=drawn)
            for value, y in zip(bar.values or ["other"], lines, strict=False):
                yield Text(x, y, str(value), size, ink, bold=drawn)


def _queue_marks(frame: AnimationFrame, pen: Pen, area: Rect) -> Marks:
    size, theme, y = pen.size, pen.theme, area.top + area.height / 2
    yield Box(*area, theme.panel, 0.5 * size)
    yield Text(area.left + 0.5 * size, y, "Queue", size, theme.ink, "start", bold=True)
    x, queue = area.left + 4.6 * size, frame.queue or ()
    if not queue:
        yield Text(x, y, "empty", size, theme.muted, "start")
    for place, (vertex, name) in enumerate(queue):
        width = max(2 * size, text_width(name, 1.1 * size) + size)
        if x + width + 2.6 * size * (place < len(queue) - 1) > area.left + area.width:
            yield Text(x, y, f"+{len(queue) - place}", size, theme.muted, "start")
            return
        fill = blend(theme.background, theme.halo, 0.5) if vertex in frame.lit else theme.vertex
        body = centred_box(x + width / 2, y, width, 2 * size, fill)
        yield body._replace(outline=theme.ink, outline_width=size / 10)
        yield Text(x + width / 2, y, name, 1.1 * size, theme.ink, bold=True)
        x += width + 0.35 * size


def _formula_marks(frame: AnimationFrame, pen: Pen, area: Rect) -> Marks:
    top = area.top
    for line in frame.formula:
        size, y = min(pen.size, area.width / _width(line)), top + line.height * pen.size / 2
        own = Pen(_NOTE * size, pen.theme.muted, pen.theme) if line.is_note else pen._replace(size=size)
        if line.is_note and isinstance(line.piece, Word):
            yield Text(area.left, y, line.piece.text, own.size, own.colour, "start")
        else:
            yield from line.piece.marks(area.left, y, own)
        top += line.height * pen.size
