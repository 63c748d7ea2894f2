"""A table of exact numbers for Qt, shown as a heat map if they are counts."""

import re
from typing import Any

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QObject, QPersistentModelIndex, Qt
from PySide6.QtGui import QColor

from randdag_gui.base.number_table import NumberTable, TableValue, cell_text
from randdag_gui.base.phrases import log10, power_form, superscript
from randdag_gui.drawing.themes import LIGHT, Theme, along, ink_on

Index = QModelIndex | QPersistentModelIndex
Role = Qt.ItemDataRole

_TOP = QModelIndex()
_EMPTY = NumberTable("", ["n"], [])
_MONOMIAL = re.compile(r"a([0-9]+)(?:\^([0-9]+))?")
_SUBSCRIPTS = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")


def _pretty(power: re.Match[str]) -> str:
    return f"a{power[1].translate(_SUBSCRIPTS)}{superscript(int(power[2])) if power[2] else ''}"


class NumberTableModel(QAbstractTableModel):
    """Feeds a `NumberTable` to a QTableView.

    A heat map is transposed, with n across: m goes much further than n, and tables scroll down.
    """

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.table = _EMPTY
        self.heat = False
        self.theme: Theme = LIGHT
        self._coldest, self._span = 0.0, 1.0

    def load(self, table: NumberTable | None, heat: bool = False) -> None:
        self.beginResetModel()
        self.table, self.heat = table or _EMPTY, heat
        self.endResetModel()

    def spread_colours_over(self, rows: range, columns: range) -> None:
        """Stretch the scale of colours from the least count among these cells to the greatest.

        A whole table spans hundreds of powers of ten, so one scale for it would paint a screenful alike.
        """
        levels = [self._level(self.index(row, column)) for row in rows for column in columns]
        if known := [level for level in levels if level is not None]:
            self._coldest, self._span = min(known), max(known) - min(known) or 1.0

    def _level(self, index: Index) -> float | None:
        """The logarithm of a cell that has a colour. The totals have none, since they dwarf the rest."""
        cell = self.cell(index) if self.heat and index.row() > 0 else None
        return log10(cell) if isinstance(cell, int) and cell else None

    def rowCount(self, _parent: Index = _TOP) -> int:
        return len(self.table.header) - 1 if self.heat else len(self.table.rows)

    def columnCount(self, _parent: Index = _TOP) -> int:
        return len(self.table.rows) if self.heat else len(self.table.header) - 1

    def cell(self, index: Index) -> TableValue:
        row, column = (index.column(), index.row()) if self.heat else (index.row(), index.column())
        return self.table.rows[row][column + 1]

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = Role.DisplayRole) -> Any:
        if role != Role.DisplayRole:
            return None
        if (orientation == Qt.Orientation.Horizontal) == self.heat:
            return f"{self.table.header[0]}={self.table.rows[section][0]}"
        return self.table.header[section + 1]

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        cell = self.cell(index)
        if role == Role.DisplayRole:
            if not isinstance(cell, int):
                return _MONOMIAL.sub(_pretty, cell_text(cell))
            if cell >= 10**7:
                return power_form(log10(cell))
            return f"{cell:,}" if cell or not self.heat else ""
        if role == Role.TextAlignmentRole:
            return Qt.AlignmentFlag.AlignCenter
        if role in (Role.BackgroundRole, Role.ForegroundRole) and (level := self._level(index)) is not None:
            colour = along(self.theme.ramp, min(1, max(0, (level - self._coldest) / self._span)))
            return QColor(colour if role == Role.BackgroundRole else ink_on(colour))
        return None

    def as_text(self, indexes: list[QModelIndex]) -> str:
        """Every digit, with tabs between columns."""
        rows: dict[int, list[str]] = {}
        for index in sorted(indexes, key=lambda index: (index.row(), index.column())):
            rows.setdefault(index.row(), []).append(cell_text(self.cell(index)))
        return "\n".join(map("\t".join, rows.values()))
