"""A table of exact numbers, as plain data."""

from collections.abc import Sequence
from dataclasses import dataclass

from randdag_gui.base.phrases import digits

TableValue = int | float | str | None
"""What one cell holds. None is an empty cell."""


@dataclass(frozen=True)
class NumberTable:
    """Rows of values under a header, ready to be shown or to be written as CSV or LaTeX."""

    title: str
    header: Sequence[str]
    rows: Sequence[Sequence[TableValue]]


def cell_text(cell: TableValue) -> str:
    """Every digit of a whole number, and nine significant ones of any other."""
    if cell is None or isinstance(cell, str):
        return cell or ""
    return f"{cell:.9g}" if isinstance(cell, float) else digits(cell)
