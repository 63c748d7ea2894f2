"""The number of the graph on screen within its family, and the way to any other."""

from PySide6.QtCore import QRegularExpression, Signal
from PySide6.QtGui import QRegularExpressionValidator
from PySide6.QtWidgets import QLineEdit, QWidget

from randdag_gui.app.state.jobs import Channel, Importance, Jobs
from randdag_gui.app.widgets.controls import label, named, row
from randdag_gui.base.words import digits, parse_digits
from randdag_gui.counting.spec import Spec
from randdag_gui.family import listing
from randdag_gui.graph.dag import Dag


class RankBox(QWidget):
    """A field that shows the open graph's number in its family, and takes another to go to."""

    requested = Signal()

    def __init__(self, jobs: Jobs) -> None:
        super().__init__()
        self._ranking = Channel(jobs, Importance.SIDE)
        tip = "The number of this graph in its family. Type another and press Enter to go there (Ctrl+G)"
        self.field = named(QLineEdit(placeholderText="type a number"), "Number of the graph", tip)
        self.field.setValidator(QRegularExpressionValidator(QRegularExpression("[0-9, ]*"), self))
        self.field.returnPressed.connect(self.requested)
        self._length = label("", "hint")
        self.setLayout(row(label("Graph no."), self.field, self._length))

    def number(self) -> int:
        return parse_digits("".join(filter(str.isdigit, self.field.text())) or "0")

    def follow(self, spec: Spec | None, dag: Dag | None) -> None:
        """Show this graph's number in this family, if it has one that is quick to find."""
        self._ranking.drop()
        self.field.setText("")
        self._length.hide()
        self.setVisible(spec is not None and spec.model.has_ranks)
        if spec and dag and listing.ranks_quickly(spec):
            self._ranking.run("Ranking", lambda: listing.rank(spec, dag), self._show, lambda _: None)

    def _show(self, rank: int) -> None:
        if not self.field.isModified():
            self.field.setText(f"{rank + 1:,}" if rank < 10**15 else digits(rank + 1))
            self.field.setCursorPosition(0)
            self._length.setText(f"… {len(self.field.text()):,} digits")
            self._length.setVisible(rank >= 10**20)

    def start_typing(self) -> None:
        self.field.setFocus()
        self.field.selectAll()
