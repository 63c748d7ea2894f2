"""The number of the graph on screen within its family, and the way to any other."""

from PySide6.QtCore import QRegularExpression
from PySide6.QtGui import QRegularExpressionValidator
from PySide6.QtWidgets import QLineEdit, QWidget

from randdag_gui.app.state.jobs import Channel, Importance, Jobs
from randdag_gui.app.widgets.controls import label, named, row
from randdag_gui.base.phrases import digits, parse_digits
from randdag_gui.family import listing
from randdag_gui.graph.dag import Dag
from randdag_gui.specs.spec import Spec

_MOST_DIGITS = 15
"""A longer number would not fit the field."""


class RankBox(QWidget):
    """A field that shows the open graph's number in its family, if that is short, and takes another."""

    def __init__(self, jobs: Jobs) -> None:
        super().__init__()
        self._ranking = Channel(jobs, Importance.SIDE)
        tip = "The number of this graph in its family. Type another and press Enter to go there (Ctrl+G)"
        self.field = named(QLineEdit(placeholderText="type a number"), "Number of the graph", tip)
        self.field.setValidator(QRegularExpressionValidator(QRegularExpression("[0-9, ]*"), self))
        self.setLayout(row(label("Graph no."), self.field))
        self.rank_digits = ""
        """The open graph's number, however long; empty if it is not known."""
        self._has_ranks = False
        self.hide()

    def number(self) -> int:
        return parse_digits("".join(filter(str.isdigit, self.field.text())) or "0")

    def follow(self, spec: Spec | None, dag: Dag | None) -> None:
        """Show this graph's number in this family, if it has one that is quick to find."""
        self._ranking.drop()
        self.field.setText("")
        self.rank_digits, self._has_ranks = "", spec is not None and spec.model.has_ranks
        quick = spec is not None and listing.ranks_quickly(spec)
        if spec and dag and quick:
            self._ranking.run(
                "Ranking", lambda: digits(listing.rank(spec, dag) + 1), self._show, lambda _: None
            )
        elif not (quick or self.field.hasFocus()) or not self._has_ranks:
            self.hide()

    def _show(self, number: str) -> None:
        self.rank_digits, short = number, len(number) <= _MOST_DIGITS
        if not self.field.isModified():
            self.field.setText(f"{int(number):,}" if short else "")
            self.setVisible(short or self.field.hasFocus())

    def start_typing(self) -> None:
        self.setVisible(self._has_ranks)
        self.field.setFocus()
        self.field.selectAll()
