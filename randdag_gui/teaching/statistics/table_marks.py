"""As much of a table of numbers as a room on paper holds."""

from collections.abc import Sequence

from randdag_gui.base.number_table import NumberTable, TableValue, cell_text
from randdag_gui.base.phrases import short_form
from randdag_gui.drawing.marking.look import Look
from randdag_gui.drawing.marking.panels import PaperShare
from randdag_gui.drawing.marks import LEAST_TEXT_ON_PAPER, Box, Figure, Marks, Text, text_width
from randdag_gui.drawing.themes import blend

_LINE, _PADDING = 1.55, 1.3
"""In sizes of the type."""
_LARGEST_TEXT = 13.0


def _fitting(lengths: Sequence[float], room: float, needed: int) -> list[int]:
    """The header, and a run of the others that holds the `needed` one and starts as early as it can."""
    if sum(lengths) > room:
        room -= 2 * _LINE  # for the dots
    first, end = 1, min(max(needed, 1) + 1, len(lengths))
    while first < end - 1 and lengths[0] + sum(lengths[first:end]) > room:
        first += 1
    while end < len(lengths) and lengths[0] + sum(lengths[first : end + 1]) <= room:
        end += 1
    return [0, *[-1] * (first > 1), *range(first, end), *[-1] * (end < len(lengths))]


def table_figure(
    table: NumberTable, look: Look, room: PaperShare, marked: tuple[int, int] | None = None
) -> Figure:
    """Dots stand for the rows and columns that have no room.

    `marked` is a row of a table of counts, and one of its values after the first. Such a table is turned,
    as in the window, so that n goes across.
    """

    def text(value: TableValue) -> str:
        return short_form(value) if isinstance(value, int) else cell_text(value)

    count = len(table.header)
    cells = [[*map(text, row), *[""] * (count - len(row))] for row in (table.header, *table.rows)]
    lit = (marked[1] + 1, marked[0] + 1) if marked else (0, 0)
    if marked:
        cells = [list(column) for column in zip(*cells, strict=True)]
    widths = [_PADDING + max(text_width(cell, 1) for cell in column) for column in zip(*cells, strict=True)]
    size = min(_LARGEST_TEXT, room.width / sum(widths), room.height / (_LINE * len(cells)))
    size = max(size, LEAST_TEXT_ON_PAPER)
    rows = _fitting([_LINE] * len(cells), room.height / size + 1e-6, lit[0])
    columns = _fitting(widths, room.width / size + 1e-6, lit[1])
    shown_widths = [size * (widths[column] if column >= 0 else _LINE) for column in columns]
    theme, line = look.theme, _LINE * size

    def marks() -> Marks:
        yield Box(0, 0, sum(shown_widths), line, theme.grid)
        for down, row in enumerate(rows):
            for across, column in enumerate(columns):
                left, width = sum(shown_widths[:across]), shown_widths[across]
                if marked and (row, column) == lit:
                    yield Box(
                        left, down * line, width, line, blend(theme.background, theme.halo, 0.5), size / 4
                    )
                words, bold = "…" if -1 in (row, column) else cells[row][column], not (row and column)
                yield Text(left + width - size / 2, (down + 0.5) * line, words, size, theme.ink, "end", bold)

    return Figure(sum(shown_widths), line * len(rows), None, marks)
